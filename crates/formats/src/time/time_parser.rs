//! Parses a file's times onto one numeric scale. They must be all numbers or all dates.

use throng_core::network::{Dates, Decimal};
use throng_core::words::quoted;

use super::dates::{DAY, date, date_order, offset};
use crate::ReadError;
use crate::error::Result;
use crate::table::numbers::{self, is_missing};

/// A spreadsheet's number for 1 January 1970.
const SPREADSHEET_1970: f64 = 25_569.0;

/// How the numbers in a column of dates stand for days.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum DayNumbers {
    /// As `45306`, counted from 1900.
    Spreadsheet,
    /// As `20240115`.
    Digits,
}

impl DayNumbers {
    /// The notation in which all of these cells are plausible days: from 1954 to 2119 as a
    /// spreadsheet's numbers, or else from 1800 to 2199 as digits.
    pub fn of<'a>(cells: impl Iterator<Item = &'a str> + Clone) -> Option<Self> {
        let all_within = |range: std::ops::Range<f64>| {
            let mut present = cells.clone().filter(|cell| !is_missing(cell)).peekable();
            present.peek().is_some()
                && present.all(|cell| number(cell).is_some_and(|n| range.contains(&n)))
        };
        [(Self::Spreadsheet, 2e4..8e4), (Self::Digits, 1.8e7..2.2e7)]
            .into_iter()
            .find_map(|(way, range)| all_within(range).then_some(way))
    }

    /// The day as `2024-01-31`, if there is such a day.
    pub fn standard_date(self, day: u32) -> Option<String> {
        self.seconds(day.into()).map(|moment| super::dates::written(moment, false))
    }

    fn seconds(self, day: f64) -> Option<f64> {
        match (self, day as u32) {
            (Self::Spreadsheet, _) => Some(((day - SPREADSHEET_1970) * DAY).round()),
            (Self::Digits, day) => {
                let text = format!("{}-{}-{}", day / 10_000, day / 100 % 100, day % 100);
                date(&text, Dates::Auto).map(|(seconds, _)| seconds)
            }
        }
    }
}

#[derive(Default)]
pub(crate) struct TimeParser {
    pub order: Dates,
    pub day_numbers: Option<DayNumbers>,
    /// The zone of dates that name none; blank for UTC.
    pub zone: String,
    /// What was assumed.
    pub notes: Vec<String>,
    pub(super) are_dates: Option<bool>,
}

fn number(text: &str) -> Option<f64> {
    numbers::parse(text, Decimal::Point)
        .or_else(|| numbers::parse(text, Decimal::Comma).filter(|_| !text.contains('.')))
        .filter(|number| number.abs() < 1e18)
}

impl TimeParser {
    /// `None` for a missing value.
    pub fn read(&mut self, text: &str) -> Result<Option<f64>> {
        let text = text.trim();
        if is_missing(text) {
            return Ok(None);
        }
        let (moment, is_date) = match (number(text), self.day_numbers) {
            (Some(number), None) => (Some(number), false),
            (Some(number), Some(way)) => (way.seconds(number), true),
            (None, _) => (self.date(text), true),
        };
        match moment {
            Some(_) if *self.are_dates.get_or_insert(is_date) == is_date => Ok(moment),
            None if self.order == Dates::Auto && date_order(text).is_some() => {
                let message =
                    format!("does the date {} start with the day or the month?", quoted(text));
                let answers = [("day-first", "The day first"), ("month-first", "The month first")];
                Err(ReadError::new(message).ask_among("dates", &answers))
            }
            _ => {
                let message =
                    format!("the time {} is not a number or a date like the others", quoted(text));
                let answer = [("none", "The links without their times")];
                Err(ReadError::new(message).ask_among("time", &answer))
            }
        }
    }

    fn date(&mut self, text: &str) -> Option<f64> {
        let is_dotted = text.split([' ', 'T']).next().is_some_and(|day| day.contains('.'));
        let (seconds, stated_offset) = match date(text, self.order) {
            None if self.order == Dates::Auto && is_dotted => {
                self.order = Dates::DayFirst;
                self.notes.push(format!("Dates such as {} were read day first.", quoted(text)));
                date(text, self.order)
            }
            found => found,
        }?;
        let offset = stated_offset.or_else(|| offset(&self.zone));
        if offset.is_none() {
            let zone = quoted(&std::mem::take(&mut self.zone));
            self.notes.push(format!(
                "The time zone {zone} is not known, so times without an offset were taken as UTC."
            ));
        }
        Some(seconds - offset.unwrap_or_default())
    }
}
