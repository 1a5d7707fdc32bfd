//! The worker that the page starts with. It does everything but read files.

fn main() {
    throng_worker::serve::<false>();
}
