//! Experiments: one recipe, run over several values of its settings and several seeds.
//!
//! ```
//! use throng_core::sweep::{Figure, Sweep, Variation};
//! use throng_core::{Inputs, Pipeline, Recipe};
//!
//! let recipe = Recipe::default().with("network.model", "lfr".into())?;
//! let sweep = Sweep::new(recipe, vec![Variation::parse("network.mixing=0.1,0.8")?], 1)?;
//! let score = Figure::ALL.iter().find(|figure| figure.key == "nmi_leiden").unwrap();
//! let mut scores = Vec::new();
//! for run in 0..sweep.runs() {
//!     let data = Pipeline::default().run(&sweep.recipe(run)?, &Inputs::default(), &mut |_| {})?;
//!     scores.extend(score.of(&data));
//! }
//! assert!(scores[0] > 0.95 && scores[1] < 0.3);
//! # Ok::<(), throng_core::Problem>(())
//! ```

mod experiment;
mod figure;

use serde_json::Value;

pub use experiment::{Experiment, Setting};
pub use figure::Figure;

use crate::communities::CommunityMethod;
use crate::network::NetworkModel;
use crate::problem::require;
use crate::words::{json_or_text, quoted, thousands};
use crate::{Problem, Recipe};

/// The most runs that a sweep may have.
pub const MAX_RUNS: u32 = 100_000;

/// A setting, and the values that it takes in turn.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Variation {
    /// Its path in the recipe, as for [`Recipe::with`].
    pub path: String,
    /// The values.
    pub values: Vec<Value>,
}

impl Variation {
    /// The setting at a path, with its values.
    pub fn new(path: impl Into<String>, values: Vec<Value>) -> Self {
        Self { path: path.into(), values }
    }

    /// Reads `KEY=A,B,C`. Each value is JSON, or else plain text.
    pub fn parse(text: &str) -> Result<Self, Problem> {
        let Some((path, list)) = text.split_once('=') else {
            return Err(Problem::new("vary", format!("it needs KEY=A,B,C, not {}", quoted(text))));
        };
        let each = |item: &str| json_or_text(item.trim());
        let values = serde_json::from_str(&format!("[{list}]"))
            .unwrap_or_else(|_| list.split(',').map(each).collect());
        Ok(Self::new(path.trim(), values))
    }
}

/// Every combination of the variations, each with the recipe's seed and those that follow it.
#[derive(Clone, Debug, PartialEq)]
pub struct Sweep {
    recipe: Recipe,
    variations: Vec<Variation>,
    seeds: u32,
}

impl Sweep {
    /// # Errors
    ///
    /// If there are no runs or too many, or for the first combination that has a problem, so that a
    /// long sweep does not fail near its end.
    pub fn new(recipe: Recipe, variations: Vec<Variation>, seeds: u32) -> Result<Self, Problem> {
        require!(seeds > 0, "seeds", "there must be at least one");
        let mut runs = u64::from(seeds);
        for (at, Variation { path, values }) in variations.iter().enumerate() {
            require!(!values.is_empty(), path.as_str(), "it needs at least one value");
            require!(path != "seed", "seed", "it cannot be varied; ask for a number of seeds");
            require!(
                variations[..at].iter().all(|earlier| earlier.path != *path),
                path.as_str(),
                "it is varied twice"
            );
            runs = runs.saturating_mul(values.len() as u64);
        }
        require!(
            runs <= MAX_RUNS.into(),
            "seeds",
            "a sweep has at most {} runs",
            thousands(MAX_RUNS)
        );
        let sweep = Self { recipe, variations, seeds };
        for run in (0..sweep.runs()).step_by(seeds as usize) {
            sweep.check(run).map_err(|problem| {
                let message = format!("{} (with {})", problem.message, sweep.describe(run));
                Problem::new(problem.field, message)
            })?;
        }
        Ok(sweep)
    }

    fn check(&self, run: u32) -> Result<(), Problem> {
        let recipe = self.recipe(run)?;
        // Each run gets the same files, so under another name it would silently read the same one.
        if let NetworkModel::File(file) = &recipe.network {
            let is_same = matches!(&self.recipe.network, NetworkModel::File(given)
                if file.name == given.name && (file.table == given.table || file.table.is_empty()));
            require!(is_same, "vary", "every run must read the same files");
        }
        require!(
            !matches!(recipe.communities, CommunityMethod::File(_))
                || recipe.communities == self.recipe.communities,
            "vary",
            "the settings of a community file cannot be varied"
        );
        recipe.check()
    }

    /// What is varied. The seed changes fastest, and then the last variation.
    pub fn variations(&self) -> &[Variation] {
        &self.variations
    }

    /// The recipe that the runs are variations of.
    pub fn base(&self) -> &Recipe {
        &self.recipe
    }

    /// How many runs there are.
    pub fn runs(&self) -> u32 {
        self.variations
            .iter()
            .fold(self.seeds, |runs, variation| runs * variation.values.len() as u32)
    }

    /// How many seeds each combination has.
    pub fn seeds(&self) -> u32 {
        self.seeds
    }

    /// The name of the folder that a run's data set is kept in.
    pub fn folder(&self, run: u32) -> String {
        format!("run-{:0digits$}", run + 1, digits = self.runs().to_string().len())
    }

    /// A run's seed.
    pub fn seed(&self, run: u32) -> u64 {
        self.recipe.seed.wrapping_add((run % self.seeds).into())
    }

    /// Each varied path with its value in a run.
    pub fn settings(&self, run: u32) -> impl Iterator<Item = (&str, &Value)> {
        let mut stride = self.runs();
        self.variations.iter().map(move |Variation { path, values }| {
            stride /= values.len() as u32;
            (path.as_str(), &values[(run / stride) as usize % values.len()])
        })
    }

    /// A run's varied settings as text, such as `network.mixing=0.3`.
    pub fn describe(&self, run: u32) -> String {
        Vec::from_iter(self.settings(run).map(|(path, value)| format!("{path}={value}"))).join(", ")
    }

    /// A run's recipe.
    pub fn recipe(&self, run: u32) -> Result<Recipe, Problem> {
        let mut recipe = self.recipe.clone();
        for (path, value) in self.settings(run) {
            recipe = recipe.with(path, value.clone())?;
        }
        recipe.seed = self.seed(run);
        Ok(recipe)
    }
}
