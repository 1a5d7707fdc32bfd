//! Programs written against a release must keep working. Each module uses all that one release of
//! the three libraries made public, so a break is a compile error here.

use throng::WarningCode;

// A line for each release. `tests/releases/write_api.py` writes the file.
#[rustfmt::skip] #[path = "../../../tests/releases/0.3.0/api.rs"] mod release_0_3_0;

/// The packages know a warning only by this text.
#[test]
fn every_released_code_of_a_warning_keeps_its_name() {
    for code in include_str!("../../../tests/releases/0.3.0/warning-codes.txt").lines() {
        assert!(WarningCode::ALL.iter().any(|known| known.key() == code), "{code}");
    }
}
