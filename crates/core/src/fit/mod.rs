//! Recipes that resemble real data: a look-alike of a network, or people like a table's rows.

mod choices;
mod cross_tables;
mod fidelity;
mod growth;
mod identifiers;
mod look_alike;
mod review;
mod suppression;
mod survey;
mod trees;

use serde::{Deserialize, Serialize};

use crate::Recipe;
pub use growth::fit;
pub use look_alike::{Curves, Pooling, SCALING_NOTE, SideBySide, disclosures, look_alike};
pub use survey::{Learnt, learn};
// The crate `throng` documents these.
#[doc(hidden)]
pub use {
    choices::{ColumnChoices, LearningMethod, LearntKind},
    fidelity::{ColumnFidelity, Fidelity, PairFidelity},
    review::{ColumnReview, Review},
};

const NO_ATTRIBUTES: &str = "The users have no attributes to learn, so the look-alike has \
    MEDICI's, such as Age and Religion. They are invented, and say nothing about your users.";

const WEAK_PAIRS: &str = "There are too many columns for so few rows, or for one recipe, so only \
    the strongest pairs keep their correlations.";

/// What every look-alike's user is told.
pub const PRIVACY_NOTE: &str = "The recipe holds no user or link of the original, only totals such as sizes and frequencies. That is not a formal privacy guarantee.";

/// What everyone who learns from a table is told.
pub const SURVEY_PRIVACY_NOTE: &str = "The recipe holds no row of the table, only counts of \
    groups and figures about them. That is not a formal privacy guarantee.";

/// A recipe that resembles a network, and how closely.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct LookAlike {
    /// An ordinary recipe, which can be edited and scaled up.
    pub recipe: Recipe,
    /// The real network's measures beside those of the recipe's, on random numbers that the
    /// fit did not use.
    pub comparison: Vec<Comparison>,
    /// Which attributes were learnt, and which were left out and why.
    pub notes: Vec<String>,
}

/// One measure of the real network and of its look-alike.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Comparison {
    /// The measure's name.
    pub name: String,
    /// The value in the real network.
    pub real: f64,
    /// The value in the look-alike.
    pub synthetic: f64,
    /// Whether the look-alike is further from its target than is aimed for.
    pub is_missed: bool,
    /// Whether the measure was steered, and to what.
    #[serde(default)]
    pub treatment: Treatment,
}

/// How a look-alike arrives at a measure's value.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub enum Treatment {
    /// It is copied, or steered to the real figure.
    #[default]
    Steered,
    /// It is steered to a figure that was edited.
    Edited,
    /// Nothing steers it, so it is a test of the likeness.
    Unsteered,
    /// It changes with the number of users, which is not the real one.
    OfSize,
}

impl Treatment {
    /// In the order in which they are shown.
    pub const ALL: [Self; 4] = [Self::Steered, Self::Edited, Self::Unsteered, Self::OfSize];

    /// A heading for the measures that have it.
    pub fn heading(self) -> &'static str {
        match self {
            Self::Steered => "Copied or steered",
            Self::Edited => "Steered to your own target",
            Self::Unsteered => "Not steered: the honest test",
            Self::OfSize => "Not carried over to this size",
        }
    }
}
