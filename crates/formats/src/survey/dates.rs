//! Columns of dates, as people write them.

use std::ops::Range;

use throng_core::fit::LearntKind;
use throng_core::network::Dates;
use throng_core::words::quoted;

use super::cells::Cells;
use crate::time::{DayNumbers, date_order, is_date, standard_date};

/// With more times of day than this, a column holds timestamps rather than dates.
const FEW_CLOCKS: usize = 3;

/// The words of a heading under which whole numbers may be days.
const DATE_WORDS: [&str; 9] =
    ["date", "datum", "fecha", "dob", "born", "birthday", "joined", "hired", "started"];
/// A spreadsheet's numbers for the days from 1927 to 2064. A chosen column may have others.
const USUAL_DAYS: Range<u32> = 10_000..60_000;

/// Turns a spreadsheet's day numbers into dates, if the heading or the user says that they are.
/// Days that are written as `20240131` need no such heading.
pub(super) fn from_day_numbers(cells: &mut Cells) {
    let name = cells.column.name.replace("Date", " date ").to_lowercase();
    let is_called_so = name.split(|c: char| !c.is_alphabetic()).any(|it| DATE_WORDS.contains(&it));
    let days = match cells.kind {
        Some(LearntKind::Date) => 3000..100_000,
        None if is_called_so => USUAL_DAYS,
        None => 0..0,
        _ => return,
    };
    let date = |text: &str| match text.parse().ok()? {
        day @ 19_000_101..21_000_000 => DayNumbers::Digits.standard_date(day),
        day if days.contains(&day) => DayNumbers::Spreadsheet.standard_date(day),
        _ => None,
    };
    if !cells.are_all_but_strays(&|text| date(text).is_some(), false) {
        return;
    }
    let dates = Vec::from_iter(cells.texts.iter().map(|text| date(text)));
    if dates.iter().any(Option::is_some) {
        cells.remarks.notes.push("numbers were read as dates".into());
    }
    let changes = cells.texts.iter_mut().zip(dates);
    changes.filter_map(|(text, date)| Some((text, date?))).for_each(|(text, date)| *text = date);
}

/// Writes the cells as `2024-01-31`, and returns whether they are dates. Timestamps keep their time
/// of day, by which they are known to identify people, unless the column `is_wanted`.
pub(super) fn tidy(cells: &mut Cells, is_wanted: bool) -> bool {
    if !cells.are_all_but_strays(&is_date, false) {
        return false;
    }
    let orders = Vec::from_iter(cells.texts.iter().map(|text| date_order(text)));
    let order = order(cells, &orders);
    cells.blank_out(&|text| standard_date(text, order).is_none());
    let mut clocks = Vec::new();
    for text in &mut cells.texts {
        *text = standard_date(text, order).unwrap_or_default();
        let clock = text.split_once('T').map_or("", |(_, clock)| clock);
        if clocks.len() <= FEW_CLOCKS && !clocks.iter().any(|other| other == clock) {
            clocks.push(clock.to_owned());
        }
    }
    if clocks.len() <= FEW_CLOCKS || is_wanted {
        cells.texts.iter_mut().for_each(|text| text.truncate(text.find('T').unwrap_or(text.len())));
        cells
            .remarks
            .notes
            .extend((clocks.len() > FEW_CLOCKS).then(|| "the time of day was dropped".into()));
    }
    true
}

/// Whether the dates start with the day or the month. `orders` has what each cell shows.
fn order(cells: &mut Cells, orders: &[Option<Dates>]) -> Dates {
    let differs = |text: &String| {
        standard_date(text, Dates::DayFirst) != standard_date(text, Dates::MonthFirst)
    };
    let Some(example) = cells.texts.iter().position(differs) else { return Dates::DayFirst };
    if cells.reading.dates != Dates::Auto {
        cells.remarks.used.push("dates");
        return cells.reading.dates;
    }
    let text = quoted(&cells.texts[example]);
    let is_dotted =
        cells.texts[example].split([' ', 'T']).next().is_some_and(|day| day.contains('.'));
    match [Dates::DayFirst, Dates::MonthFirst].map(|order| orders.contains(&Some(order))) {
        [true, false] => {}
        [false, true] => return Dates::MonthFirst,
        [false, false] if is_dotted => {
            cells.remarks.notes.push("dates were read with the day first".into())
        }
        _ => {
            let answers = [("day-first", "The day first"), ("month-first", "The month first")];
            cells.ask(
                example,
                &format!("does the date {text} start with the day or the month?"),
                "dates",
                &answers,
            );
        }
    }
    Dates::DayFirst
}
