//! The web worker.

fn main() {
    throng_worker::serve();
}
