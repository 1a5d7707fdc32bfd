//! Some of a column's values, as a rule names them.

use serde_json::{Value, json};

use crate::Problem;
use crate::data::{ColumnKind, Quantity, TypedColumn, range_in};
use crate::people::BLANK_LEVEL;
use crate::problem::require;
use crate::words::{listed, quoted, shortened, suggestion};

/// Some of a column's values.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Selection {
    /// These. Of a set, any one is enough. Numbers and dates go by a range such as `18-25`.
    Values(Vec<String>),
    /// The numbers or dates from the first to the second, both included. `None` is open.
    Range(Option<Quantity>, Option<Quantity>),
}

impl Selection {
    /// A single value.
    pub fn of(name: &str) -> Self {
        Self::Values(vec![name.into()])
    }

    /// As in "Student or Retired" and "up to 35".
    pub fn in_words(&self) -> String {
        match self {
            Self::Values(names) => listed(names.iter().map(|name| shortened(name, 40)), "or"),
            Self::Range(Some(least), Some(greatest)) => format!("{least} to {greatest}"),
            Self::Range(Some(least), None) if least.is_date() => format!("{least} or later"),
            Self::Range(Some(least), None) => format!("{least} or more"),
            Self::Range(None, Some(greatest)) => format!("up to {greatest}"),
            Self::Range(None, None) => "anything".into(),
        }
    }

    pub(super) fn to_value(&self) -> Value {
        match self {
            Self::Values(names) => json!(names),
            Self::Range(least, greatest) => {
                let ends = [("min", least), ("max", greatest)].into_iter();
                ends.filter_map(|(key, end)| Some((key, Value::from((*end)?)))).collect()
            }
        }
    }

    pub(crate) fn check(&self, path: &str, column: &TypedColumn) -> Result<(), Problem> {
        let (name, is_date) = (quoted(column.name), column.kind() == ColumnKind::Date);
        match self {
            Self::Values(values) => {
                require!(!values.is_empty(), path, "no value of {name} is chosen");
                let is_known = |value: &&String| {
                    *value == BLANK_LEVEL
                        || column.levels().contains(value)
                        || column.is_quantity() && range_in(value, is_date).is_some()
                        || column.texts().iter().any(|text| text == **value)
                };
                let Some(unknown) = values.iter().find(|value| !is_known(value)) else {
                    return Ok(());
                };
                let advice = suggestion(unknown, column.levels().iter().map(String::as_str));
                Err(Problem::new(
                    path,
                    format!("{name} has no value {}; {advice}", quoted(unknown)),
                ))
            }
            Self::Range(least, greatest) => {
                let has_numbers = column.is_quantity() || !column.schema.numbers.is_empty();
                require!(has_numbers, path, "{name} is no number or date; list its values instead");
                require!(
                    least.iter().chain(greatest).all(|end| end.is_date() == is_date),
                    path,
                    "the limits for {name} must be {}",
                    if is_date { "dates such as 2024-01-31" } else { "numbers" }
                );
                let is_empty = least.zip(*greatest).is_some_and(|(a, b)| a.value() > b.value());
                require!(!is_empty, path, "no {name} is {}", self.in_words());
                Ok(())
            }
        }
    }

    /// For each value of the column, and lastly for a blank, whether it is selected.
    pub(crate) fn select(&self, column: &TypedColumn) -> Vec<bool> {
        let (names, ranges): (&[String], Vec<[f64; 2]>) = match self {
            Self::Values(names) => {
                let range = |name: &String| range_in(name, column.kind() == ColumnKind::Date);
                (names, names.iter().filter(|_| column.is_quantity()).filter_map(range).collect())
            }
            Self::Range(least, greatest) => {
                let least = least.map_or(f64::MIN, Quantity::value);
                (&[], vec![[least, greatest.map_or(f64::MAX, Quantity::value)]])
            }
        };
        let has_level: Vec<bool> =
            column.levels().iter().map(|level| names.contains(level)).collect();
        let schema = &column.schema;
        let has = |at: u32| {
            let is_within = |number: &f64| ranges.iter().any(|[a, b]| (a..=b).contains(&number));
            schema.numbers.get(at as usize).is_some_and(is_within)
                || at < schema.levels_of.count()
                    && schema.levels_of.of(at).iter().any(|&level| has_level[level as usize])
                || !column.is_invented && names.iter().any(|name| *name == column.texts().get(at))
        };
        let has_blank = names.iter().any(|name| name == BLANK_LEVEL)
            && !column.levels().iter().any(|level| level == BLANK_LEVEL);
        (0..column.texts().count()).map(has).chain([has_blank]).collect()
    }
}
