//! A column of users' values with its type, whether it was generated or loaded.
//!
//! Every column is dictionary encoded: a user has the *position* of their value. For charts,
//! colours and frequencies, values fall into a few *levels*: a category is its own level, a set has
//! several, a number or date has its band, and text has none.

use std::borrow::Cow;

use serde::{Deserialize, Serialize};

use super::bands::Bands;
use crate::graph::{Groups, Labels};
use crate::sorting::sort_by;

/// The position of a user who has no value.
pub(crate) const BLANK: u32 = u32::MAX;
/// Separates the members of a set in its text.
pub(crate) const BETWEEN_PICKS: &str = "|";

/// What a column holds.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum ColumnKind {
    /// One of a few values.
    Category,
    /// Several of a few values.
    Set,
    /// A number.
    Number,
    /// A day.
    Date,
    /// Anything else, such as a name.
    #[default]
    Text,
}

/// A column's type, and the numbers and levels that its values stand for.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct ColumnSchema {
    pub kind: ColumnKind,
    pub is_ordered: bool,
    /// The number at each position, if every value is a number or a date.
    pub numbers: Vec<f64>,
    pub levels: Vec<String>,
    /// The levels of each position, unless the column is text.
    pub levels_of: Groups,
}

impl ColumnSchema {
    pub fn of_categories(levels: Vec<String>, is_ordered: bool) -> Self {
        let mut levels_of = Groups::default();
        (0..levels.len() as u32).for_each(|level| levels_of.push([level]));
        let numbers = levels.iter().map(|level| level.parse().ok().filter(|n: &f64| n.is_finite()));
        let numbers = numbers.collect::<Option<_>>().unwrap_or_default();
        Self { kind: ColumnKind::Category, is_ordered, numbers, levels, levels_of }
    }

    pub fn of_numbers(numbers: Vec<f64>, bands: Bands, is_date: bool) -> Self {
        let mut levels_of = Groups::default();
        numbers.iter().for_each(|&number| levels_of.push([bands.position(number)]));
        let kind = if is_date { ColumnKind::Date } else { ColumnKind::Number };
        Self { kind, is_ordered: true, numbers, levels: bands.names, levels_of }
    }
}

/// The data behind a [`TypedColumn`], for columns that nothing else stores.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Cells {
    pub texts: Labels,
    pub schema: ColumnSchema,
    pub positions: Vec<u32>,
}

impl Cells {
    pub fn column<'a>(&'a self, name: &'a str) -> TypedColumn<'a> {
        TypedColumn {
            name,
            is_invented: true,
            texts: Cow::Borrowed(&self.texts),
            schema: Cow::Borrowed(&self.schema),
            positions: Positions::Wide(&self.positions),
        }
    }
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum Positions<'a> {
    /// For a categorical column without blanks, whose positions are its levels.
    Narrow(&'a [u16]),
    Wide(&'a [u32]),
}

/// A column with a value for every user, either loaded or invented.
///
/// ```
/// use throng_core::{ColumnKind, Inputs, Pipeline, Recipe};
///
/// let data = Pipeline::default().run(&Recipe::preset("town")?, &Inputs::default(), &mut |_| {})?;
/// let age = data.columns().into_iter().find(|column| column.name == "Age").unwrap();
/// assert_eq!(age.kind(), ColumnKind::Number);
/// assert!(age.number(0) >= Some(18.0));
/// # Ok::<(), throng_core::Problem>(())
/// ```
#[derive(Clone, Debug)]
pub struct TypedColumn<'a> {
    /// The attribute's name, or the column's in its file.
    pub name: &'a str,
    /// Whether Throng made the values up, rather than loading them.
    pub is_invented: bool,
    pub(crate) texts: Cow<'a, Labels>,
    pub(crate) schema: Cow<'a, ColumnSchema>,
    pub(crate) positions: Positions<'a>,
}

impl TypedColumn<'_> {
    /// What it holds.
    pub fn kind(&self) -> ColumnKind {
        self.schema.kind
    }

    /// Whether it holds numbers or dates, rather than categories that may look like them.
    pub fn is_quantity(&self) -> bool {
        matches!(self.kind(), ColumnKind::Number | ColumnKind::Date)
    }

    /// Whether its levels have an order.
    pub fn is_ordered(&self) -> bool {
        self.schema.is_ordered
    }

    /// How many users it is about.
    pub fn users(&self) -> u32 {
        match self.positions {
            Positions::Narrow(all) => all.len() as u32,
            Positions::Wide(all) => all.len() as u32,
        }
    }

    /// Its values as text.
    pub fn texts(&self) -> &Labels {
        &self.texts
    }

    /// The position of a user's value among [`TypedColumn::texts`], unless it is blank.
    #[inline]
    pub fn position(&self, user: u32) -> Option<u32> {
        match self.positions {
            Positions::Narrow(all) => Some(all[user as usize].into()),
            Positions::Wide(all) => all.get(user as usize).copied().filter(|&at| at != BLANK),
        }
    }

    /// A user's position, with a blank counted as one past the last position.
    #[inline]
    pub(crate) fn slot(&self, user: u32) -> usize {
        self.position(user).unwrap_or(self.texts.count()) as usize
    }

    /// A user's value as text, unless it is blank.
    pub fn text(&self, user: u32) -> Option<&str> {
        self.texts.stored(self.position(user)?)
    }

    /// A user's number, or their date's days since 1970.
    pub fn number(&self, user: u32) -> Option<f64> {
        self.schema.numbers.get(self.position(user)? as usize).copied()
    }

    /// The names of its categories, of its sets' members, or of its bands. Text has none.
    pub fn levels(&self) -> &[String] {
        &self.schema.levels
    }

    /// A user's levels: one, several for a set, and none for a blank or for text.
    #[inline]
    pub fn levels_of(&self, user: u32) -> &[u32] {
        let position = self.position(user).filter(|_| self.kind() != ColumnKind::Text);
        position.map_or(&[], |position| self.schema.levels_of.of(position))
    }

    /// How many of `users` have each level, and lastly how many are blank.
    pub fn counts(&self, users: &[u32]) -> Vec<u32> {
        let blank = self.levels().len();
        let mut counts = vec![0; blank + 1];
        if let Positions::Narrow(levels) = self.positions {
            users.iter().for_each(|&user| counts[usize::from(levels[user as usize])] += 1);
            return counts;
        }
        for &user in users {
            self.levels_of(user).iter().for_each(|&level| counts[level as usize] += 1);
            counts[blank] += u32::from(self.position(user).is_none());
        }
        counts
    }

    /// The sum of the users' figures for each level, and lastly for those who are blank.
    pub(crate) fn sums(&self, figures: impl Iterator<Item = u32>) -> Vec<u64> {
        let blank = self.levels().len();
        let mut sums = vec![0; blank + 1];
        let mut add = |level: usize, figure: u32| sums[level] += u64::from(figure);
        match self.positions {
            _ if self.kind() == ColumnKind::Text => {}
            Positions::Narrow(levels) => {
                levels.iter().zip(figures).for_each(|(&level, figure)| add(level.into(), figure));
            }
            Positions::Wide(_) => {
                for (figure, user) in figures.zip(0..) {
                    match self.levels_of(user) {
                        [] => add(blank, figure),
                        levels => levels.iter().for_each(|&level| add(level as usize, figure)),
                    }
                }
            }
        }
        sums
    }

    /// The rank of each position: by size for numbers, in listed order for invented categories, and
    /// otherwise by text.
    pub fn ranks(&self) -> Vec<u32> {
        let mut order: Vec<u32> = (0..self.texts.count()).collect();
        let (numbers, is_listed) = (&self.schema.numbers, self.kind() == ColumnKind::Category);
        if !self.is_invented || !is_listed {
            sort_by(&mut order, |&a, &b| {
                match numbers.get(a as usize).zip(numbers.get(b as usize)) {
                    Some((a, b)) => a.total_cmp(b),
                    None => crate::graph::label_order(&self.texts.get(a), &self.texts.get(b)),
                }
            });
        }
        let mut ranks = vec![0; order.len()];
        order.into_iter().zip(0..).for_each(|(at, rank)| ranks[at as usize] = rank);
        ranks
    }
}
