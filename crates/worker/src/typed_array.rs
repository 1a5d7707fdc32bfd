//! For `#[serde(with)]`: sends a long list of numbers as one typed array, instead of one JavaScript
//! value for each.

use js_sys::{Float32Array, Uint8Array, Uint32Array};
use serde::{Deserializer, Serializer};
use serde_wasm_bindgen::preserve;
use wasm_bindgen::JsCast;

pub trait Element: Sized {
    type Array: JsCast;
    fn pack(numbers: &[Self]) -> Self::Array;
    fn unpack(array: Self::Array) -> Vec<Self>;
}

macro_rules! elements {
    ($($number:ty: $array:ty),+) => {$(
        impl Element for $number {
            type Array = $array;

            fn pack(numbers: &[Self]) -> $array {
                numbers.into()
            }

            fn unpack(array: $array) -> Vec<Self> {
                array.to_vec()
            }
        }
    )+};
}
elements!(u8: Uint8Array, u32: Uint32Array, f32: Float32Array);

pub fn serialize<T: Element, S: Serializer>(numbers: &[T], out: S) -> Result<S::Ok, S::Error> {
    preserve::serialize(&T::pack(numbers), out)
}

pub fn deserialize<'de, T: Element, D: Deserializer<'de>>(input: D) -> Result<Vec<T>, D::Error> {
    preserve::deserialize(input).map(T::unpack)
}
