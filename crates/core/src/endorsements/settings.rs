//! The `endorsements` part of a recipe.

use serde::{Deserialize, Serialize};

use crate::Problem;
use crate::problem::require;
use crate::settings::{Fields, Kind, Parameter, check_names, settings};
use crate::words::{counted, quoted};

/// The most skills that a recipe may have.
pub const MAX_SKILLS: usize = 64;

/// The default skills are the five that Pérez-Rosés and Sebé measured on LinkedIn.
const LINKEDIN_SKILLS: [&str; 5] =
    ["Programming", "C++", "Java", "Mathematical Modelling", "Statistics"];
const LINKEDIN_MATRIX: [[f64; 5]; 5] = [
    [0.12, 0.42, 0.42, 0.5, 0.33],
    [0.62, 0.08, 0.62, 0.25, 0.12],
    [0.62, 0.62, 0.08, 0.12, 0.12],
    [0.75, 0.25, 0.12, 0.08, 0.5],
    [0.5, 0.12, 0.12, 0.5, 0.08],
];

settings! {
    /// Which skills there are, and how they occur together. The default is the five that
    /// Pérez-Rosés and Sebé measured on LinkedIn.
    #[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
    #[non_exhaustive]
    pub struct SkillSettings {
        /// The skills' names.
        #[setting(skip)]
        pub skills: Vec<String> = LINKEDIN_SKILLS.map(String::from).into(),
        /// On the diagonal, the share of users who hold a skill. Elsewhere, the share of the row's
        /// holders who also hold the column's.
        #[setting(skip)]
        pub matrix: Vec<Vec<f64>> = LINKEDIN_MATRIX.map(Vec::from).into(),
        /// How much each cell counts in δ. Empty for all 1.
        #[setting(skip)]
        pub weights: Vec<Vec<f64>>,
        /// Higher puts each skill's own share before the overlaps.
        ///
        /// Multiplies the weights on the diagonal.
        #[setting("Weight of the diagonal", Kind::Number(0.001, 1000.0), symbol("W"), expert)]
        pub diagonal_weight: f64 = 1.0,
        /// The search stops at this mean squared difference.
        #[setting("Good enough", Kind::SHARE, symbol("δ"), expert)]
        pub threshold: f64 = 1e-6,
        /// The search stops after this many trials without a gain.
        #[setting("Patience", Kind::Whole(1, 100_000), expert)]
        pub trials: u32 = 500,
        /// The chance that a friend endorses a skill that a user holds. One always does.
        #[setting("Endorsing", Kind::SHARE)]
        pub endorsing: f64 = 0.3,
        /// How far a skill's holders gather in communities. The matrix stays the same.
        #[setting("Gathering", Kind::SHARE)]
        pub gathering: f64 = 0.0,
    }
    form_starts_with: ["gathering", "endorsing"]
}

impl SkillSettings {
    /// Its single-valued keys.
    pub const PARAMETERS: &[Parameter] = Self::FIELDS;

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
