//! The worker that the page starts with. It does everything but read files.

/// `start.js` calls this once the program has loaded.
#[wasm_bindgen::prelude::wasm_bindgen]
pub fn serve() {
    throng_worker::serve::<false>();
}

fn main() {}
