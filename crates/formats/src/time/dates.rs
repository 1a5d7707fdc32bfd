//! Dates as people and programs write them, as their seconds since 1970 in UTC.

use throng_core::network::Dates;
use time::format_description::BorrowedFormatItem;
use time::macros::format_description;
use time::parsing::Parsed;
use time::{Date, Time, UtcOffset};

pub(super) const DAY: f64 = 86_400.0;
const JULIAN_DAY_OF_1970: i32 = 2_440_588;
/// The most bytes that a date can have.
const LONGEST: usize = 64;

type Layout = &'static [BorrowedFormatItem<'static>];

macro_rules! layouts {
    ($($layout:tt),+) => { &[$(format_description!(version = 2, $layout)),+] };
}

// These are for a calendar date whose parts have been joined by spaces.
const YEAR_FIRST: &[Layout] = layouts!(
    "[year] [month padding:none] [day padding:none]",
    "[year] [month repr:short case_sensitive:false] [day padding:none]"
);
const YEAR_AND_MONTH: &[Layout] = layouts!("[year] [month padding:none]");
const NAMED_MONTH: &[Layout] = layouts!(
    "[day padding:none] [month repr:short case_sensitive:false] [first [[year]] [[year repr:last_two]]]",
    "[month repr:short case_sensitive:false] [day padding:none] [first [[year]] [[year repr:last_two]]]"
);
const DAY_FIRST: &[Layout] =
    layouts!("[day padding:none] [month padding:none] [first [[year]] [[year repr:last_two]]]");
const MONTH_FIRST: &[Layout] =
    layouts!("[month padding:none] [day padding:none] [first [[year]] [[year repr:last_two]]]");

// These are for a time of day in capitals and without spaces.
const CLOCKS: &[Layout] = layouts!(
    "[hour repr:12 padding:none]:[minute padding:none][optional [:[second][optional [.[subsecond]]]]][period]",
    "[hour padding:none]:[minute padding:none][optional [:[second padding:none][optional [.[subsecond]]]]]"
);
const ZONES: &[Layout] = layouts!(
    "[optional [[first [UTC] [GMT]]]][offset_hour sign:mandatory padding:none][optional [[optional [:]][offset_minute]]][optional [UTC]]",
    "[optional [[first [UTC] [GMT] [Z]]]]"
);

/// Whether the text is a date in some order.
pub(crate) fn is_date(text: &str) -> bool {
    date_order(text).is_some()
}

/// The order that a date shows by itself: `Auto` when it does not tell, and `None` for no date.
pub(crate) fn date_order(text: &str) -> Option<Dates> {
    match [Dates::DayFirst, Dates::MonthFirst].map(|order| date(text, order)) {
        [None, None] => None,
        [Some(_), None] => Some(Dates::DayFirst),
        [None, Some(_)] => Some(Dates::MonthFirst),
        [Some(_), Some(_)] => Some(Dates::Auto),
    }
}

/// A date as `2024-01-31`, followed by its time of day if that is not midnight.
pub(crate) fn standard_date(text: &str, order: Dates) -> Option<String> {
    date(text, order).map(|(moment, _)| written(moment, moment % DAY != 0.0))
}

/// A date's seconds as its clock shows them, and its zone's offset from UTC if it has one. With
/// the order `Auto`, a date is read only if the order makes no difference.
pub(super) fn date(text: &str, order: Dates) -> Option<(f64, Option<f64>)> {
    if text.len() > LONGEST || !text.contains(|c: char| c.is_ascii_digit()) {
        return None;
    }
    let Some(colon) = text.find(':') else { return Some((day(text, order)?, None)) };
    let (calendar, clock) = text.split_at(text[..colon].rfind([' ', 'T'])?);
    // Twitter and Unix's `date` end with the year.
    let (day, clock) = match (day(calendar, order), clock.rsplit_once(' ')) {
        (Some(day), _) => (day, clock),
        (None, Some((clock, year))) => (day(&format!("{calendar} {year}"), order)?, clock),
        (None, None) => return None,
    };
    let clock = clock.get(1..)?.replace([' ', '\u{202f}'], "").to_ascii_uppercase();
    CLOCKS.iter().find_map(|layout| {
        let mut parsed = Parsed::new();
        let zone = parsed.parse_items(clock.as_bytes(), layout).ok()?;
        let offset = if zone.is_empty() { None } else { Some(offset(str::from_utf8(zone).ok()?)?) };
        Some((day + (Time::try_from(parsed).ok()? - Time::MIDNIGHT).as_seconds_f64(), offset))
    })
}

/// The seconds by which a zone such as `+05:30` or `UTC` is ahead of UTC.
pub(super) fn offset(zone: &str) -> Option<f64> {
    let parsed = whole(zone, ZONES).next()?;
    Some(UtcOffset::try_from(parsed).map_or(0.0, |offset| offset.whole_seconds().into()))
}

fn whole(text: &str, layouts: &[Layout]) -> impl Iterator<Item = Parsed> {
    layouts.iter().filter_map(|layout| {
        let mut parsed = Parsed::new();
        parsed.parse_items(text.as_bytes(), layout).ok()?.is_empty().then_some(parsed)
    })
}

fn day(calendar: &str, order: Dates) -> Option<f64> {
    const WEEKDAYS: [&str; 7] = ["mon", "tue", "wed", "thu", "fri", "sat", "sun"];
    let parts = calendar.split(['-', '/', '.', ' ', ',']).filter(|part| !part.is_empty());
    let is_word = |part: &str| part.starts_with(char::is_alphabetic);
    let parts = parts.map(|part| part.get(..3).filter(|_| is_word(part)).unwrap_or(part));
    let parts = parts.skip_while(|part| WEEKDAYS.iter().any(|day| day.eq_ignore_ascii_case(part)));
    let text = parts.collect::<Vec<_>>().join(" ");
    let read = |layouts| whole(&text, layouts).find_map(calendar_day);
    read(YEAR_FIRST)
        .or_else(|| read(YEAR_AND_MONTH).filter(|_| calendar.contains('-')))
        .or_else(|| read(NAMED_MONTH))
        .or_else(|| match order {
            Dates::DayFirst => read(DAY_FIRST),
            Dates::MonthFirst => read(MONTH_FIRST),
            _ => read(DAY_FIRST).filter(|&day| Some(day) == read(MONTH_FIRST)),
        })
}

fn calendar_day(parsed: Parsed) -> Option<f64> {
    // A year of two digits is read as spreadsheets read it.
    let century = |year: u8| i32::from(year) + if year < 30 { 2000 } else { 1900 };
    let year = parsed.year().or(parsed.year_last_two().map(century))?;
    let day = parsed.day().map_or(1, u8::from);
    Date::from_calendar_date(year, parsed.month()?, day).ok().map(midnight)
}

pub(super) fn midnight(date: Date) -> f64 {
    f64::from(date.to_julian_day() - JULIAN_DAY_OF_1970) * DAY
}

pub(super) fn day_of(moment: f64) -> Date {
    Date::from_julian_day(((moment / DAY).floor() as i32).saturating_add(JULIAN_DAY_OF_1970))
        .unwrap_or(Date::MAX)
}

pub(super) fn written(moment: f64, with_clock: bool) -> String {
    let (date, second) = (day_of(moment), moment.rem_euclid(DAY) as u32);
    let day = format!("{:04}-{:02}-{:02}", date.year(), u8::from(date.month()), date.day());
    if with_clock {
        format!("{day}T{:02}:{:02}:{:02}", second / 3600, second / 60 % 60, second % 60)
    } else {
        day
    }
}

#[test]
fn dates_are_read_as_people_write_them() {
    for text in [
        "2004-05-17T13:30:00Z",
        "2004-05-17 13:30:00.000 UTC",
        "2004/5/17 13:30",
        "17.05.2004 13:30:00",
        "05.17.2004 13:30:00",
        "5/17/04 1:30 PM",
        "5/17/04, 2:30:00 pm +0100",
        "17 May 2004 15:30+02:00",
        "May 17, 2004 08:00-0530",
        "2004-05-17T19:00:00+5:30",
        "2004-05-17T13:00:00-00:30",
        "Mon, 17 May 2004 13:30:00 GMT",
        "Mon May 17 13:30:00 +0000 2004",
    ] {
        let (seconds, offset) = date(text, date_order(text).expect(text)).unwrap();
        assert_eq!(seconds - offset.unwrap_or(0.0), 1_084_800_600.0, "{text}");
    }
    assert_eq!(written(1_084_800_600.0, true), "2004-05-17T13:30:00");
    for text in
        ["2004-02-30", "17", "1.2.3", "a:b", "é:é1", "2004-05-17 25:00", "2004-05-17 1:00 X"]
    {
        assert_eq!(date_order(text), None, "{text}");
    }
}
