//! What a user may choose about learning from real people.

use serde::{Deserialize, Serialize};

use crate::Problem;
use crate::problem::require;
use crate::settings::choices;
use crate::words::{quoted, suggestion};

const MAX_MIN_GROUP: u32 = 10_000;

choices! {
    /// How columns are learnt.
    LearningMethod {
        Trees "trees" "Decision trees, bounds and correlations",
        CrossTables "cross-tables" "One cross-table for each column",
    }
}

choices! {
    /// What a column is learnt as. The last three are not learnt, but replaced by invented values.
    LearntKind {
        Category "category" "Categories",
        Ordered "ordered" "Ordered",
        Number "number" "Numbers",
        Date "date" "Dates",
        Picks "picks" "Several picks",
        Text "text" "Free text",
        Name "name" "Invented names",
        Email "email" "Invented emails",
        Handle "handle" "Invented handles",
    }
}

/// Which columns are learnt, and how.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct ColumnChoices {
    /// Columns to learn even if they may identify people.
    pub keep: Vec<String>,
    /// Columns to leave out.
    pub drop: Vec<String>,
    /// Columns to learn as another kind than they seem to be. They are kept too.
    pub kinds: Vec<(String, LearntKind)>,
    /// The fewest people that a count in the recipe may be about. By default it is 5, or 3 for
    /// [`LearningMethod::CrossTables`].
    pub min_group: Option<u32>,
    /// The method.
    pub method: LearningMethod,
}

impl LearntKind {
    /// Its name in flags and in JSON.
    pub fn key(self) -> String {
        serde_json::to_value(self).unwrap_or_default().as_str().unwrap_or_default().into()
    }

    /// The kind of this name. A recipe's `unordered` is accepted for `category`.
    ///
    /// # Errors
    ///
    /// Advice, if there is no such kind.
    pub fn parse(name: &str) -> Result<Self, String> {
        let name = match name {
            "unordered" | "code" => "category",
            name => name,
        };
        let key = Self::KIND.accept(&name.into())?;
        serde_json::from_value(key).map_err(|error| error.to_string())
    }

    /// Whether its values are made up without regard to the real ones.
    pub fn is_invented(self) -> bool {
        matches!(self, Self::Name | Self::Email | Self::Handle)
    }
}

impl ColumnChoices {
    /// The choices of the functions that were released before there were any.
    pub(super) fn cross_tables() -> Self {
        Self { method: LearningMethod::CrossTables, ..Self::default() }
    }

    /// The least group, whether it was chosen or not.
    pub fn least_group(&self) -> u32 {
        self.min_group.unwrap_or(if self.method == LearningMethod::Trees { 5 } else { 3 })
    }

    /// The kind that was last chosen for a column.
    pub fn kind_of(&self, column: &str) -> Option<LearntKind> {
        self.kinds.iter().rfind(|(name, _)| name == column).map(|&(_, kind)| kind)
    }

    /// `columns` are the names of the table's columns.
    pub(super) fn check(&self, columns: &[&str]) -> Result<(), Problem> {
        require!(
            (2..=MAX_MIN_GROUP).contains(&self.least_group()),
            "min_group",
            "the least group must be from 2 to 10,000 people, not {}",
            self.least_group()
        );
        let kinds = Vec::from_iter(self.kinds.iter().map(|(name, _)| name.clone()));
        for (option, names) in [("keep", &self.keep), ("drop", &self.drop), ("kind", &kinds)] {
            for name in names {
                let advice = || suggestion(name, columns.iter().copied());
                let is_known = columns.contains(&name.as_str());
                require!(is_known, option, "there is no column {}; {}", quoted(name), advice());
            }
        }
        match self.keep.iter().chain(&kinds).find(|name| self.drop.contains(name)) {
            Some(name) => {
                Err(Problem::new("drop", format!("{} is both dropped and kept", quoted(name))))
            }
            None => Ok(()),
        }
    }
}
