//! Columns of durations and times of day, which are learnt as numbers.

use throng_core::fit::LearntKind;

use super::cells::Cells;

/// With up to this many different times, they are categories, such as the starts of shifts.
const FEW_TIMES: usize = 12;
/// The date that a spreadsheet gives to a time of day alone.
const NO_DATE: &str = "1899-12-31T";

/// `1:30`, `1:30:00` and `1h 30m` are all 1.5.
fn hours(text: &str) -> Option<f64> {
    let text = text.trim_end_matches("min").trim_end_matches('m');
    let (whole, rest) = text.split_once([':', 'h'])?;
    let (minutes, seconds) = rest.trim().split_once(':').unwrap_or((rest.trim(), "0"));
    // A ratio such as 16:9 has no second digit.
    if text.contains(':') && minutes.len() != 2 {
        return None;
    }
    let sixtieths = |text: &str| text.parse::<u8>().ok().filter(|&it| it < 60).map(f64::from);
    let fraction = sixtieths(minutes)? / 60.0 + sixtieths(seconds)? / 3600.0;
    Some(((f64::from(whole.trim().parse::<u16>().ok()?) + fraction) * 1e4).round() / 1e4)
}

/// Makes the cells plain numbers, and returns whether they are times.
pub(super) fn tidy(cells: &mut Cells) -> bool {
    for text in cells.texts.iter_mut().filter(|text| text.starts_with(NO_DATE)) {
        text.drain(..NO_DATE.len());
    }
    let is_wanted = match cells.kind {
        None => cells.filled().count() > FEW_TIMES,
        Some(kind) => kind == LearntKind::Number,
    };
    if !is_wanted || !cells.are_all_but_strays(&|text| hours(text).is_some(), true) {
        return false;
    }
    cells.blank_out(&|text| hours(text).is_none());
    for text in &mut cells.texts {
        *text = hours(text).map(|hours| hours.to_string()).unwrap_or_default();
    }
    cells.remarks.notes.push("times were read as numbers, so that 1:30 is 1.5".into());
    true
}
