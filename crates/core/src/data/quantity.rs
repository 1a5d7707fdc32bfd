//! Numbers and dates, as recipes and files write them.

use std::fmt;

use serde_json::Value;
use time::{Date, Month};

const JULIAN_DAY_OF_1970: i32 = 2_440_588;
/// Past this, a floating-point number has no room for decimals.
const GREATEST_NUMBER: f64 = 1e15;

/// A number or a date.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Quantity {
    /// A number.
    Number(f64),
    /// A date, as its days since 1 January 1970.
    Date(i32),
}

impl Quantity {
    /// Reads a number with a decimal point, or a date such as `2024-01-31`.
    pub fn parse(text: &str) -> Option<Self> {
        let number = text.trim().parse().ok().filter(|n: &f64| n.abs() <= GREATEST_NUMBER);
        number.map(Self::Number).or_else(|| {
            let (year, rest) = text.trim().split_once('-').filter(|(year, _)| year.len() == 4)?;
            let (month, day) = rest.split_once('-')?;
            day_number(year.parse().ok()?, month.parse().ok()?, day.parse().ok()?).map(Self::Date)
        })
    }

    /// The number, or the date's days since 1970.
    pub fn value(self) -> f64 {
        match self {
            Self::Number(number) => number,
            Self::Date(day) => day.into(),
        }
    }

    /// Whether it is a date.
    pub fn is_date(self) -> bool {
        matches!(self, Self::Date(_))
    }

    /// How many decimals it is written with.
    pub(crate) fn decimals(self) -> u32 {
        self.to_string().split_once('.').map_or(0, |(_, end)| end.len() as u32)
    }

    pub(crate) fn new(value: f64, is_date: bool) -> Self {
        if is_date { Self::Date(value.round() as i32) } else { Self::Number(value) }
    }
}

impl From<Quantity> for Value {
    fn from(quantity: Quantity) -> Self {
        match quantity {
            Quantity::Number(number) if number.fract() == 0.0 => (number as i64).into(),
            Quantity::Number(number) => number.into(),
            date => date.to_string().into(),
        }
    }
}

impl fmt::Display for Quantity {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        match *self {
            Self::Number(number) => write!(formatter, "{number}"),
            Self::Date(day) => {
                let (year, month, day) = calendar_date(day);
                write!(formatter, "{year:04}-{month:02}-{day:02}")
            }
        }
    }
}

pub(crate) fn day_number(year: i32, month: u8, day: u8) -> Option<i32> {
    let date = Date::from_calendar_date(year, Month::try_from(month).ok()?, day).ok()?;
    Some(date.to_julian_day() - JULIAN_DAY_OF_1970)
}

/// The year, the month and the day of the month.
pub(crate) fn calendar_date(day: i32) -> (i32, u8, u8) {
    let date = Date::from_julian_day(day.saturating_add(JULIAN_DAY_OF_1970)).unwrap_or(Date::MAX);
    let (year, month, day) = date.to_calendar_date();
    (year, month.into(), day)
}

/// The bounds of a range written as `18-25`, `18 to 25`, `65+` or `7`, or likewise with dates.
pub(crate) fn range_in(label: &str, is_date: bool) -> Option<[f64; 2]> {
    let number = |text: &str| {
        Quantity::parse(text).filter(|quantity| quantity.is_date() == is_date).map(Quantity::value)
    };
    let ends = |mark| {
        let (least, greatest) = label.split_once(mark)?;
        Some([number(least)?, number(greatest)?])
    };
    let open = || Some([number(label.strip_suffix('+')?)?, f64::INFINITY]);
    [" to ", "–", "-"].into_iter().find_map(ends).or_else(open).or(number(label).map(|n| [n; 2]))
}

#[test]
fn quantities_read_back_as_they_are_written() {
    for text in ["-2.5", "18000", "1969-12-31", "2024-02-29", "0001-01-01"] {
        assert_eq!(Quantity::parse(text).unwrap().to_string(), text);
    }
    assert_eq!(Quantity::parse("1970-01-02"), Some(Quantity::Date(1)));
    for text in ["", "NaN", "inf", "1e99", "2023-02-29", "24-01-01", "18-25"] {
        assert_eq!(Quantity::parse(text), None, "{text}");
    }
    let ranges = ["18-25", "-5 to -1", "65+", "-3", "old"].map(|label| range_in(label, false));
    let ends = [[18.0, 25.0], [-5.0, -1.0], [65.0, f64::INFINITY], [-3.0; 2]].map(Some);
    assert_eq!((&ranges[..4], ranges[4]), (&ends[..], None));
}
