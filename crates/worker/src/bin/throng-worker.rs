//! The worker that makes the data set, and answers the page's questions about it.

fn main() {
    throng_worker::serve();
}
