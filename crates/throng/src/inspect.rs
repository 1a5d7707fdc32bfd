//! Measures a network without inventing its people.

use serde_json::Value;
use throng_core::measures::{Measures, triangles};
use throng_core::{Recipe, Warning};
use throng_formats::Reading;

use crate::{Files, Outcome, Progress, Result, Session};

/// A network's measures, and how its file was read.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Inspection {
    /// The measures of the network and of its communities.
    pub measures: Measures,
    /// How its file was understood, if it has one.
    pub reading: Option<Reading>,
}

impl Session {
    /// Measures the network and the communities of a recipe.
    ///
    /// # Errors
    ///
    /// As for [`Session::run`].
    pub fn inspect(
        &mut self,
        recipe: &Recipe,
        files: &dyn Files,
        progress: &mut dyn FnMut(Progress),
    ) -> Result<Outcome<Inspection>> {
        let Outcome { value: loaded, notes, .. } = self.load(recipe, files, progress)?;
        let reading = loaded.reading().cloned();
        let (network, communities) = self.structure(recipe, progress)?;
        let (triangles, method) = (triangles(&network.graph), &recipe.communities);
        let measures = Measures::of(&network, &triangles, &communities, method, recipe.seed);
        let warnings = [network.coded_warnings(), communities.coded_warnings()].concat();
        Ok(Outcome::new(Inspection { measures, reading }, notes, warnings))
    }
}

impl Outcome<Inspection> {
    /// What `throng inspect` prints: the measures, the warnings, and the reading under `file`.
    pub fn to_value(&self) -> Value {
        let mut summary = serde_json::to_value(&self.value.measures).unwrap_or_default();
        summary["warnings"] = self.warnings.iter().map(Warning::to_string).collect();
        summary["file"] = serde_json::to_value(&self.value.reading).unwrap_or_default();
        summary
    }
}
