//! Guards against formula injection. A leading apostrophe keeps spreadsheets from running users'
//! text, and reading removes it again.

use std::borrow::Cow;

/// Whether an apostrophe has to go before `text`. Text that already looks guarded gets another,
/// so that reading it back gives the same.
pub(crate) fn needs_guard(text: &str) -> bool {
    let bare = text.trim_start_matches('\'');
    let is_number = || bare.parse::<f64>().is_ok_and(f64::is_finite);
    bare.starts_with(['\t', '\r'])
        || bare.trim_start().starts_with(['=', '+', '-', '@']) && !is_number()
}

#[inline]
pub(super) fn unguarded(cell: Cow<'_, str>) -> Cow<'_, str> {
    if cell.starts_with('\'') && needs_guard(&cell) { cell[1..].to_owned().into() } else { cell }
}
