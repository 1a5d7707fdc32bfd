//! A time to the second.

use std::fmt;

use super::{Quantity, calendar_date};
use crate::history::{History, TimeFormat};

pub(crate) const HOUR: u32 = 3600;
pub(crate) const DAY: u32 = 24 * HOUR;

/// Seconds since 1970 in UTC. It is written as `2026-01-31T18:05:00`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Moment(pub i64);

impl Moment {
    /// Parses the format that it is written in, or a date without a time.
    pub fn parse(text: &str) -> Option<Self> {
        let (day, time) = text.split_once('T').unwrap_or((text, "0"));
        let day = Quantity::parse(day).filter(|quantity| quantity.is_date())?.value() as i64;
        let parts = time.split(':').zip([HOUR, 60, 1]);
        let seconds = parts.map(|(part, unit)| Some(part.parse::<f64>().ok()? * f64::from(unit)));
        Some(Self(day * i64::from(DAY) + seconds.sum::<Option<f64>>()? as i64))
    }

    /// When each snapshot of a history is. It is empty unless the history has dates.
    pub(crate) fn of_snapshots(history: &History) -> Vec<Self> {
        let is_dated = matches!(history.times.format, TimeFormat::Date | TimeFormat::DateTime);
        let labels = history.times.labels.iter().filter(|_| is_dated);
        labels.map(|label| Self::parse(label)).collect::<Option<_>>().unwrap_or_default()
    }

    /// The day, counted from 1 January 1970.
    pub fn day(self) -> i32 {
        self.0.div_euclid(DAY.into()) as i32
    }

    /// The same text as `Display` gives, ten times as fast as the standard formatter would make it.
    pub fn digits(self) -> [u8; 19] {
        let ((year, month, day), second) =
            (calendar_date(self.day()), self.0.rem_euclid(DAY.into()) as i32);
        let pairs = [
            year / 100,
            year,
            month.into(),
            day.into(),
            second / 3600,
            second / 60 % 60,
            second % 60,
        ];
        let mut digits = *b"0000-00-00T00:00:00";
        for (pair, at) in pairs.into_iter().zip([0, 2, 5, 8, 11, 14, 17]) {
            digits[at] += (pair / 10).rem_euclid(10) as u8;
            digits[at + 1] += pair.rem_euclid(10) as u8;
        }
        digits
    }

    /// The hour of the week, from 0 at the start of Monday to 167.
    pub fn hour_of_week(self) -> usize {
        // 1970 began on a Thursday.
        (self.0.div_euclid(HOUR.into()) + 3 * 24).rem_euclid(168) as usize
    }
}

impl fmt::Display for Moment {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str(&String::from_utf8_lossy(&self.digits()))
    }
}

#[test]
fn a_moment_reads_back_and_knows_its_weekday() {
    for text in ["2026-01-05T00:00:00", "1969-12-31T23:59:59"] {
        assert_eq!(Moment::parse(text).unwrap().to_string(), text);
    }
    assert_eq!(Moment::parse("2026-01-01").unwrap().day(), 20_454);
    assert_eq!(Moment::parse("2026-01-06T07:30:00").unwrap().hour_of_week(), 24 + 7);
}
