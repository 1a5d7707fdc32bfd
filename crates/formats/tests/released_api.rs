//! Programs written against a release must keep compiling. Each module uses all that one release
//! of `throng-core` and `throng-formats` made public, so a break is a compile error here.

// A line for each release. `tests/releases/write_api.py` writes the file.
#[rustfmt::skip] #[path = "../../../tests/releases/0.1.0/api.rs"] mod release_0_1_0;
#[rustfmt::skip] #[path = "../../../tests/releases/0.2.0/api.rs"] mod release_0_2_0;
