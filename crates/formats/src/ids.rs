//! Users' ids: the spellings that mean the same user, and the words that mean nobody.

use std::borrow::Cow;
use std::collections::BTreeMap;

use icu_normalizer::ComposingNormalizerBorrowed;
use throng_core::graph::Labels;
use throng_core::sorting::Inserted;

use crate::text::plain_name;

/// Past this, a floating-point number no longer tells all whole numbers apart.
const MAX_EXACT_INTEGER: f64 = 9e15;
/// From this size on Excel drops digits, as in `1.23457E+11`. Such ids are left as they are, so
/// that the damage stays visible.
const MAX_EXCEL_INTEGER: f64 = 1e11;

/// The canonical spelling of an id: `1` for `1.0` and `1e+00`, with composed accents and ordinary
/// spaces.
pub(crate) fn canonical(id: &str) -> Cow<'_, str> {
    if id.is_ascii() {
        return whole_number(id).unwrap_or(id.into());
    }
    let is_invisible = |c: &char| matches!(c, '\u{200b}' | '\u{2060}' | '\u{feff}');
    let is_odd_space = |c: char| c.is_whitespace() && !c.is_ascii();
    let visible = id.chars().filter(|c| !is_invisible(c));
    let spaced = visible.map(|c| if is_odd_space(c) { ' ' } else { c });
    let composed: String = ComposingNormalizerBorrowed::new_nfc().normalize_iter(spaced).collect();
    if composed == id || composed.is_empty() { id.into() } else { composed.into() }
}

/// The integer that an id in floating-point notation stands for. pandas writes `7.0` in a column
/// with gaps, R writes `1e+05`, and NumPy `7.000000e+00`.
fn whole_number(id: &str) -> Option<Cow<'_, str>> {
    let (whole, rest) = id.split_at(id.bytes().position(|byte| !byte.is_ascii_digit())?);
    if whole.is_empty() || whole.len() > 1 && whole.starts_with('0') {
        return None;
    }
    if rest.strip_prefix(".0").is_some_and(|zeros| zeros.bytes().all(|byte| byte == b'0')) {
        return Some(whole.into());
    }
    let limits = [("e+", MAX_EXACT_INTEGER), ("E+", MAX_EXCEL_INTEGER)];
    let (_, limit) = limits.into_iter().find(|(exponent, _)| rest.contains(exponent))?;
    let number: f64 = id.parse().ok()?;
    (number.fract() == 0.0 && number < limit).then(|| number.to_string().into())
}

/// Whether the cell is how R, pandas, a database or a respondent would write a missing user. Case
/// matters, since Na and Nan are names.
#[inline]
pub(crate) fn means_nobody(cell: &str) -> bool {
    matches!(
        cell,
        "NA" | "N/A" | "n/a" | "<NA>" | "NaN" | "nan" | "NULL" | "null" | "None" | "none" | "-"
    )
}

/// Whether this labels a spreadsheet's row or column of sums.
pub(crate) fn is_total(label: &str) -> bool {
    let words = ["total", "totals", "grandtotal", "sum", "mean", "average", "summe", "gesamt"];
    words.contains(&plain_name(label).as_str())
}

/// A network's users, found by any spelling of their ids.
pub(crate) struct KnownUsers<'a> {
    pub ids: &'a Labels,
    /// The users whose ids a file declared in another spelling than the canonical one.
    respelt: BTreeMap<String, u32>,
}

impl<'a> KnownUsers<'a> {
    pub fn new(ids: &'a Labels) -> Self {
        let respelt = (0..ids.count()).filter_map(|user| {
            let id = ids.stored(user)?;
            Some(canonical(id)).filter(|plain| plain != id).map(|plain| (plain.into_owned(), user))
        });
        Self { ids, respelt: respelt.inserted() }
    }

    pub fn find(&self, cell: &str) -> Option<u32> {
        self.ids.find(cell).or_else(|| {
            let plain = canonical(cell);
            self.ids.find(&plain).or_else(|| self.respelt.get(&*plain).copied())
        })
    }

    /// The id as the network spells it, or else its canonical spelling.
    pub fn spelling<'b>(&'b self, cell: &'b str) -> Cow<'b, str> {
        self.find(cell).map_or_else(|| canonical(cell), |user| self.ids.get(user))
    }
}

#[test]
fn only_the_same_id_gets_the_same_spelling() {
    for (typed, plain) in [
        ("7.0", "7"),
        ("0.00", "0"),
        ("1e+05", "100000"),
        ("1.2E+01", "12"),
        ("1.200000000000000000e+01", "12"),
        ("Zoe\u{308}", "Zoë"),
        ("Al\u{a0}B\u{200b}", "Al B"),
    ] {
        assert_eq!(canonical(typed), plain);
    }
    for id in [
        "007",
        "07.0",
        "7.",
        "7.10",
        "1e5",
        "1.5e+00",
        "1e+30",
        "1.23457E+11",
        ".0",
        "ada",
        "\u{200b}",
    ] {
        assert_eq!(canonical(id), id);
    }
}
