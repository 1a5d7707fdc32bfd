//! What the worker says of measures and of a contagion.

use serde::{Deserialize, Serialize};
use throng::ContagionReport;
use throng_formats::share::exploration::Exploration;

use super::{Line, Lines};

#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub struct ContagionSummary {
    /// Without its communities.
    pub report: ContagionReport,
    /// The outcome in a few sentences.
    pub sentence: String,
    /// For each day, over the runs: how many are infectious, and how many have ever had it.
    pub infectious: Line,
    pub reached: Line,
    /// The last day on which anything changes in any run.
    pub last_day: u32,
    /// The names of the largest communities, with the share that was reached in each.
    pub communities: Vec<(String, f64)>,
}

/// Two columns against each other.
#[derive(Serialize, Deserialize)]
pub struct Scatter {
    pub chart: Lines,
    /// Those who are highest in the second column.
    pub leaders: Vec<Leader>,
}

/// A user or a link, with its values in two columns.
#[derive(Clone, Serialize, Deserialize)]
pub struct Leader {
    /// The user's id, or those of the link's two users.
    pub ids: Vec<String>,
    pub name: String,
    pub values: [String; 2],
}

/// Figures by name.
#[derive(Serialize, Deserialize)]
pub struct Quoted {
    /// Each name that was asked for, with its value if there is one.
    pub figures: Vec<(String, Option<String>)>,
    /// The view that they are about.
    pub exploration: Exploration,
}
