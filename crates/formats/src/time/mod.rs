//! Times in files: reading them, and cutting them into snapshots.

mod cutting;
mod dates;
mod time_parser;
mod timeline;

pub(crate) use dates::{date_order, is_date, standard_date};
pub(crate) use time_parser::DayNumbers;
pub(crate) use timeline::{Interval, Timeline};
