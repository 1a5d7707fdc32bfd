//! Hands a table's arrays to PyArrow, which uses their memory as it is.

use std::any::Any;

use pyo3::prelude::*;
use throng::calls::{Array, ArrayValues, TextArray};

/// Keeps the memory of a buffer for as long as PyArrow refers to it.
#[pyclass(frozen)]
struct Memory {
    _values: Box<dyn Any + Send + Sync>,
}

struct PyArrow<'py>(Bound<'py, PyModule>);

type Object<'py> = PyResult<Bound<'py, PyAny>>;

pub fn table<'py>(py: Python<'py>, names: Vec<&str>, arrays: Vec<Array>) -> Object<'py> {
    let pyarrow = PyArrow(py.import("pyarrow")?);
    let arrays = arrays.into_iter().map(|array| pyarrow.column(array));
    let arrays = arrays.collect::<PyResult<Vec<_>>>()?;
    pyarrow.0.getattr("Table")?.call_method1("from_arrays", (arrays, names))
}

impl<'py> PyArrow<'py> {
    fn buffer<T: Send + Sync + 'static>(&self, values: Vec<T>) -> Object<'py> {
        let values = values.into_boxed_slice();
        let (address, size) = (values.as_ptr().expose_provenance(), size_of_val(&*values));
        if size == 0 {
            // An empty list has no real address.
            return self.0.call_method1("allocate_buffer", (0,));
        }
        self.0.call_method1("foreign_buffer", (address, size, Memory { _values: Box::new(values) }))
    }

    fn text_buffers(&self, texts: TextArray) -> PyResult<Vec<Bound<'py, PyAny>>> {
        Ok(vec![self.buffer(texts.offsets)?, self.buffer(texts.joined.into_bytes())?])
    }

    fn array(
        &self,
        data_type: Bound<'py, PyAny>,
        len: usize,
        validity: Vec<u8>,
        values: Vec<Bound<'py, PyAny>>,
    ) -> Object<'py> {
        let validity = (!validity.is_empty()).then(|| self.buffer(validity)).transpose()?;
        let buffers = Vec::from_iter([validity].into_iter().chain(values.into_iter().map(Some)));
        self.0.getattr("Array")?.call_method1("from_buffers", (data_type, len, buffers))
    }

    fn column(&self, Array { len, validity, values }: Array) -> Object<'py> {
        let named = |name: &str| self.0.call_method0(name);
        let (data_type, buffers) = match values {
            ArrayValues::Integers(all) => (named("int64")?, vec![self.buffer(all)?]),
            ArrayValues::Floats(all) => (named("float64")?, vec![self.buffer(all)?]),
            ArrayValues::Dates(all) => (named("date32")?, vec![self.buffer(all)?]),
            ArrayValues::Booleans(bits) => (named("bool_")?, vec![self.buffer(bits)?]),
            ArrayValues::Texts(all) => (named("large_string")?, self.text_buffers(all)?),
            ArrayValues::Timestamps(all) => {
                (self.0.call_method1("timestamp", ("us", "UTC"))?, vec![self.buffer(all)?])
            }
            ArrayValues::Categories(codes, names, is_ordered) => {
                let codes =
                    self.array(named("int32")?, len, validity, vec![self.buffer(codes)?])?;
                let (count, names) = (names.offsets.len() - 1, self.text_buffers(names)?);
                let names = self.array(named("large_string")?, count, Vec::new(), names)?;
                let arguments = (codes, names, self.0.py().None(), is_ordered);
                return self.0.getattr("DictionaryArray")?.call_method1("from_arrays", arguments);
            }
        };
        self.array(data_type, len, validity, buffers)
    }
}
