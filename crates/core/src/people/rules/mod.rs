//! Rules between attributes: what a recipe may say, and how it is met.

mod constraints;
mod fitting;
mod read;
mod selection;
mod transport;

use std::collections::BTreeMap;

pub use constraints::RuleReport;
pub(super) use constraints::{Constraints, RuleMatch};
pub(super) use fitting::{ContingencyTable, ValueClass};
pub(super) use read::{read_rule, read_table};
pub use selection::Selection;

use crate::Problem;
use crate::data::{ColumnKind, TypedColumn};
use crate::problem::require;
use crate::sorting::Inserted;
use crate::words::{counted, decimal, percent, quoted, shortened};

/// The most rules that an attribute may have.
pub const MAX_RULES: usize = 64;

/// How some values of an attribute go with those of earlier attributes, or of loaded columns.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Rule {
    /// The values that it is about.
    pub value: Selection,
    /// What it asks of them.
    pub demand: Demand,
    /// The users that it is about: those who meet every one of these conditions.
    pub among: BTreeMap<String, Selection>,
}

/// What a rule asks. `Never` and `Only` always hold. The others are soft: they give way to those
/// two and to the totals.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Demand {
    /// None of these users has the value.
    Never,
    /// Nobody else has the value.
    Only,
    /// This share of these users has the value.
    Share(f64),
    /// The value is so many times as common among these users as among all.
    Times(f64),
}

/// How an attribute's values are shared out within each value of another.
#[derive(Clone, Debug, Default, PartialEq, serde::Serialize, serde::Deserialize)]
#[non_exhaustive]
pub struct CrossTable {
    /// The other attribute.
    pub by: String,
    /// Its values. Those of numbers are ranges such as `18-25` or `65+`.
    pub rows: Vec<String>,
    /// This attribute's values.
    pub columns: Vec<String>,
    /// By row and then column: counts or shares, which are scaled within each row.
    pub cells: Vec<Vec<f64>>,
}

impl Demand {
    /// Its key in a recipe.
    pub fn key(self) -> &'static str {
        match self {
            Self::Never => "never",
            Self::Only => "only",
            Self::Share(_) => "share",
            Self::Times(_) => "times",
        }
    }

    /// Its share or factor, if it is a soft rule.
    pub fn amount(self) -> Option<f64> {
        match self {
            Self::Never | Self::Only => None,
            Self::Share(amount) | Self::Times(amount) => Some(amount),
        }
    }
}

impl Rule {
    /// A rule with one condition.
    pub fn new(value: Selection, demand: Demand, parent: &str, among: Selection) -> Self {
        Self { value, demand, among: [(parent.into(), among)].into_iter().inserted() }
    }

    /// The rule in plain words, as in "Student only where Age is up to 35".
    pub fn sentence(&self) -> String {
        let condition = |(name, selection): (&String, &Selection)| {
            format!("{} is {}", shortened(name, 40), selection.in_words())
        };
        let among = self.among.iter().map(condition).collect::<Vec<_>>().join(" and ");
        let (value, is_range) = (self.value.in_words(), matches!(self.value, Selection::Range(..)));
        let subject = if is_range {
            value.replacen("up", "Up", 1).replacen("any", "Any", 1)
        } else {
            value.clone()
        };
        match self.demand {
            Demand::Never => format!("Never {value} where {among}"),
            Demand::Only => format!("{subject} only where {among}"),
            Demand::Share(share) => {
                format!("{subject} for {} of users where {among}", percent(share))
            }
            Demand::Times(times) => {
                format!("{subject} {} times as often where {among}", decimal(times, 3))
            }
        }
    }

    /// Checks the values that the rule is about against its attribute's column. The conditions are
    /// checked with the parents.
    pub(super) fn check(&self, path: &str, column: &TypedColumn) -> Result<(), Problem> {
        self.value.check(path, column)?;
        require!(!self.among.is_empty(), path, "a rule needs a condition on an earlier attribute");
        let is_several = matches!(&self.value, Selection::Values(names) if names.len() > 1);
        require!(
            !is_several || column.kind() != ColumnKind::Set || self.demand.amount().is_none(),
            path,
            "with several picks, a {} rule is about a single value",
            quoted(self.demand.key())
        );
        Ok(())
    }
}

impl CrossTable {
    /// Checks the table's shape and columns, against its attribute's column.
    pub(super) fn check(&self, path: &str, column: &TypedColumn) -> Result<(), Problem> {
        require!(column.kind() != ColumnKind::Set, path, "several picks take rules, but no table");
        require!(
            self.cells.len() == self.rows.len()
                && self.cells.iter().all(|row| row.len() == self.columns.len()),
            path,
            "the cells must be {} of {}",
            counted(self.rows.len() as u64, "row"),
            counted(self.columns.len() as u64, "number")
        );
        Selection::Values(self.columns.clone()).check(path, column)
    }
}
