//! Cuts a file's times into snapshots.

use throng_core::history::{MAX_SNAPSHOTS, TimeFormat, Times};
use throng_core::network::{NetworkFile, Period};
use throng_core::words::thousands;
use time::{Date, Month};

use super::dates::{DAY, day_of, midnight, written};
use crate::ReadError;
use crate::error::Result;

/// More snapshots than this are only made on request.
const MAX_AUTO_SNAPSHOTS: f64 = 120.0;
const EQUAL_PARTS: u32 = 50;

/// When each snapshot starts. `times` are the file's distinct times, in ascending order.
pub(super) fn starts(
    times: &[f64],
    are_dates: bool,
    is_exact: bool,
    settings: &NetworkFile,
) -> Result<Vec<f64>> {
    let (first, last) = (times[0], times[times.len() - 1]);
    let most = if is_exact { MAX_SNAPSHOTS.into() } else { MAX_AUTO_SNAPSHOTS };
    let lengths = [
        (Period::Hour, 3600.0),
        (Period::Day, DAY),
        (Period::Week, 7.0 * DAY),
        (Period::Month, 30.5 * DAY),
        (Period::Year, 365.25 * DAY),
    ];
    let is_whole = times.iter().all(|time| time.fract() == 0.0);
    let equal = |parts: u32| {
        let exact =
            (0..parts).map(|part| first + (last - first) * f64::from(part) / f64::from(parts));
        let mut starts: Vec<f64> =
            exact.map(|start| if is_whole || are_dates { start.floor() } else { start }).collect();
        starts.dedup();
        starts
    };
    Ok(match (settings.snapshots, settings.period) {
        (Some(parts), _) => equal(parts),
        (None, Period::Auto) if !are_dates && is_whole && last - first < most => {
            (0..=(last - first) as u32).map(|step| first + f64::from(step)).collect()
        }
        (None, Period::Auto)
            if times.len() as f64 <= most
                && (is_whole || !are_dates)
                && (is_exact || !are_dates || times.iter().all(|time| time % DAY == 0.0)) =>
        {
            times.to_vec()
        }
        (None, Period::Auto) => match lengths
            .iter()
            .find(|(_, length)| are_dates && (last - first) / length < MAX_AUTO_SNAPSHOTS)
        {
            Some(&(period, _)) => periods(first, last, period)?,
            None => equal(EQUAL_PARTS),
        },
        (None, _) if !are_dates => {
            return Err(ReadError::new(
                "the times are plain numbers, so give a number of snapshots rather than a period",
            )
            .ask("period"));
        }
        (None, period) => periods(first, last, period)?,
    })
}

fn periods(first: f64, last: f64, period: Period) -> Result<Vec<f64>> {
    let start_of = |moment: f64| {
        let day = day_of(moment);
        let first_of =
            |month: Month| midnight(Date::from_calendar_date(day.year(), month, 1).unwrap_or(day));
        match period {
            Period::Day => midnight(day),
            Period::Week => {
                midnight(day) - f64::from(day.weekday().number_days_from_monday()) * DAY
            }
            Period::Month => first_of(day.month()),
            Period::Year => first_of(Month::January),
            _ => (moment / 3600.0).floor() * 3600.0,
        }
    };
    let backwards = std::iter::successors(Some(start_of(last)), |&start| {
        (start > first).then(|| start_of(start - 1.0))
    });
    let mut starts: Vec<f64> = backwards.take(MAX_SNAPSHOTS as usize + 1).collect();
    if starts.len() > MAX_SNAPSHOTS as usize {
        return Err(ReadError::new(format!(
            "this period gives more than {} snapshots",
            thousands(MAX_SNAPSHOTS)
        ))
        .ask("period"));
    }
    starts.reverse();
    Ok(starts)
}

pub(super) fn labelled(starts: &[f64], are_dates: bool) -> Times {
    let all_multiples_of = |unit: f64| starts.iter().all(|start| start % unit == 0.0);
    let format = match are_dates {
        true if all_multiples_of(DAY) => TimeFormat::Date,
        true => TimeFormat::DateTime,
        false if all_multiples_of(1.0) && starts.iter().all(|start| start.abs() < 2e9) => {
            TimeFormat::Integer
        }
        false => TimeFormat::Double,
    };
    let label = |&start: &f64| {
        if are_dates { written(start, format == TimeFormat::DateTime) } else { start.to_string() }
    };
    Times {
        labels: starts.iter().map(label).collect(),
        format,
        unit: if are_dates { "" } else { "Time" },
    }
}
