//! The `endorsements` part of a recipe.

use serde::{Deserialize, Serialize};

use crate::Problem;
use crate::problem::require;
use crate::settings::{Kind, Parameter, check_names};
use crate::words::{counted, quoted};

/// The most skills that a recipe may have.
pub const MAX_SKILLS: usize = 64;

/// Which skills there are, and how they occur together.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct SkillSettings {
    /// The skills' names.
    pub skills: Vec<String>,
    /// On the diagonal, the share of users who hold a skill. Elsewhere, the share of the row's
    /// holders who also hold the column's.
    pub matrix: Vec<Vec<f64>>,
    /// How much each cell counts in δ. Empty for all 1.
    pub weights: Vec<Vec<f64>>,
    /// Multiplies the weights on the diagonal.
    pub diagonal_weight: f64,
    /// The search stops at this δ.
    pub threshold: f64,
    /// The search stops after this many trials without a gain.
    pub trials: u32,
    /// The chance that a friend endorses a skill that a user holds.
    pub endorsing: f64,
    /// How far a skill's holders gather in communities.
    pub gathering: f64,
}

impl Default for SkillSettings {
    /// The five skills that Pérez-Rosés and Sebé measured on LinkedIn.
    fn default() -> Self {
        let matrix = [
            [0.12, 0.42, 0.42, 0.5, 0.33],
            [0.62, 0.08, 0.62, 0.25, 0.12],
            [0.62, 0.62, 0.08, 0.12, 0.12],
            [0.75, 0.25, 0.12, 0.08, 0.5],
            [0.5, 0.12, 0.12, 0.5, 0.08],
        ];
        Self {
            skills: ["Programming", "C++", "Java", "Mathematical Modelling", "Statistics"]
                .map(String::from)
                .into(),
            matrix: matrix.map(Vec::from).into(),
            weights: Vec::new(),
            diagonal_weight: 1.0,
            threshold: 1e-6,
            trials: 500,
            endorsing: 0.3,
            gathering: 0.0,
        }
    }
}

impl SkillSettings {
    /// Its single-valued keys.
    pub const PARAMETERS: &[Parameter] = &[
        Parameter::new(
            "gathering",
            "Gathering",
            Kind::SHARE,
            "How far a skill's holders gather in communities. The matrix stays the same.",
        ),
        Parameter::new(
            "endorsing",
            "Endorsing",
            Kind::SHARE,
            "The chance that a friend endorses a skill that a user holds. One always does.",
        ),
        Parameter::new(
            "diagonal_weight",
            "Weight of the diagonal",
            Kind::Number(0.001, 1000.0),
            "Higher puts each skill's own share before the overlaps.",
        )
        .symbol("W")
        .expert(),
        Parameter::new(
            "threshold",
            "Good enough",
            Kind::SHARE,
            "The search stops at this mean squared difference.",
        )
        .symbol("δ")
        .expert(),
        Parameter::new(
            "trials",
            "Patience",
            Kind::Whole(1, 100_000),
            "The search stops after this many trials without a gain.",
        )
        .expert(),
    ];

    pub(crate) fn check(&self) -> Result<(), Problem> {
        let count = self.skills.len();
        require!(
            (1..=MAX_SKILLS).contains(&count),
            "endorsements.skills",
            "there must be from 1 to {MAX_SKILLS} skills, not {count}"
        );
        check_names("endorsements.skills", "skill", self.skills.iter())?;
        for (key, rows) in [("matrix", &self.matrix), ("weights", &self.weights)]
            .into_iter()
            .filter(|(key, rows)| *key == "matrix" || !rows.is_empty())
        {
            let skills = counted(count as u64, "skill");
            require!(
                rows.len() == count,
                format!("endorsements.{key}"),
                "it has {} for {skills}",
                counted(rows.len() as u64, "row")
            );
            for (place, row) in rows.iter().enumerate() {
                let (field, name) =
                    (format!("endorsements.{key}[{place}]"), quoted(&self.skills[place]));
                require!(
                    row.len() == count,
                    field,
                    "the row of {name} has {} for {skills}",
                    counted(row.len() as u64, "number")
                );
            }
        }
        Ok(())
    }

    pub(super) fn weight(&self, row: usize, column: usize) -> f64 {
        self.weights.get(row).map_or(1.0, |weights| weights[column])
            * if row == column { self.diagonal_weight } else { 1.0 }
    }
}
