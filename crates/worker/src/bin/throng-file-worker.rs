//! The worker with the readers, which are half of its size. It is fetched for the first file.

fn main() {
    throng_worker::serve::<true>();
}
