//! The worker with the readers, which are half of its size. It is fetched for the first file. The
//! package for JavaScript is this same program, which it loads without calling `serve`.

mod package;

/// `start.js` calls this once the program has loaded.
#[wasm_bindgen::prelude::wasm_bindgen]
pub fn serve() {
    throng_worker::serve::<true>();
}

fn main() {}
