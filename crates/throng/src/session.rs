//! Runs recipes, and reuses what an earlier run has computed.

use std::sync::Arc;

use throng_core::communities::{Communities, CommunityMethod};
use throng_core::network::Network;
use throng_core::people::NameSource;
use throng_core::words::counted;
use throng_core::{Dataset, Pipeline, Recipe, Warning, WarningCode};

use crate::loading::Readers;
use crate::{Files, Loaded, Outcome, Progress, Result};

/// A large skill matrix can have hundreds of conflicts. The data set's report has them all.
const MOST_SKILL_CONFLICTS: usize = 10;

/// Runs recipes. It keeps the files that it has read and the last result of each stage, so a run
/// after a small change repeats only the stages that the change touches. What it keeps is only a
/// cache: a new session gives the same results.
#[derive(Debug)]
pub struct Session {
    readers: Readers,
    loaded: Loaded,
    pipeline: Pipeline,
}

impl Default for Session {
    fn default() -> Self {
        Self::new()
    }
}

impl Session {
    /// A session that has kept nothing yet.
    pub fn new() -> Self {
        Self { readers: Readers::ALL, loaded: Loaded::default(), pipeline: Pipeline::default() }
    }

    /// A session that refuses every file, and gets other countries' names from `names`. The readers
    /// are half of a web worker's size, and the worker that the page starts with leaves them out.
    #[doc(hidden)]
    pub fn without_readers(names: NameSource) -> Self {
        let pipeline = Pipeline::with_names_from(names);
        Self { readers: Readers::NONE, loaded: Loaded::default(), pipeline }
    }

    /// The same session for a caller who will write `report.json` after each run. Its measures are
    /// then computed during the run, where there is a core to spare.
    #[must_use]
    pub fn expecting_report(mut self) -> Self {
        self.pipeline.expect_measures();
        self
    }

    /// Reads the files that a recipe names, without running it. The other calls do this first.
    ///
    /// # Errors
    ///
    /// If a file is missing or faulty, or raises a question.
    pub fn load(
        &mut self,
        recipe: &Recipe,
        files: &dyn Files,
        progress: &mut dyn FnMut(Progress),
    ) -> Result<Outcome<&Loaded>> {
        self.loaded.update(recipe, files, self.readers, progress)?;
        let warnings = self.loaded.network().map(|network| network.coded_warnings());
        Ok(Outcome::new(&self.loaded, self.loaded.notes(), warnings.unwrap_or_default()))
    }

    /// What the last call read.
    pub fn loaded(&self) -> &Loaded {
        &self.loaded
    }

    /// Makes the data set that a recipe asks for.
    ///
    /// # Errors
    ///
    /// The recipe's first problem, or else as for [`Session::load`].
    pub fn run(
        &mut self,
        recipe: &Recipe,
        files: &dyn Files,
        progress: &mut dyn FnMut(Progress),
    ) -> Result<Outcome<Dataset>> {
        // The pipeline checks the recipe too, but only after a large file has been read in vain.
        if recipe.network_file().is_some() || matches!(recipe.communities, CommunityMethod::File(_))
        {
            recipe.check()?;
        }
        let notes = self.load(recipe, files, progress)?.notes;
        let steps = &mut |stage, done| progress(Progress::Stage(stage, done));
        let data = self.pipeline.run_in_steps(recipe, &self.loaded.inputs(), steps)?;
        let warnings = with_few_conflicts(data.coded_warnings());
        Ok(Outcome::new(data, notes, warnings))
    }

    /// The network and the communities of a recipe whose files have been loaded.
    pub(crate) fn structure(
        &mut self,
        recipe: &Recipe,
        progress: &mut dyn FnMut(Progress),
    ) -> Result<(Arc<Network>, Arc<Communities>)> {
        let steps = &mut |stage| progress(Progress::Stage(stage, 0.0));
        Ok(self.pipeline.structure(recipe, &self.loaded.inputs(), steps)?)
    }
}

/// Puts the skills' conflicts last, keeps the first of them, and says how many more there are.
fn with_few_conflicts(warnings: Vec<Warning>) -> Vec<Warning> {
    let (conflicts, mut kept): (Vec<_>, Vec<_>) =
        warnings.into_iter().partition(|warning| warning.code == WarningCode::SkillConflict);
    let more = conflicts.len().saturating_sub(MOST_SKILL_CONFLICTS) as u64;
    kept.extend(conflicts.into_iter().take(MOST_SKILL_CONFLICTS));
    kept.extend((more > 0).then(|| {
        let message =
            format!("report.json names {} among the skills.", counted(more, "more conflict"));
        Warning::new(WarningCode::SkillConflict, "endorsements.matrix", message)
    }));
    kept
}
