//! Runs one recipe over several values and seeds.

use throng_core::sweep::Sweep;
use throng_core::{Dataset, Recipe, Warning};
use throng_formats::SweepRow;

use crate::{ErrorCode, Files, Outcome, Result, Session};

/// One run of a [`Sweep`].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct SweepRun {
    /// Its row of the table that [`write_sweep`](crate::write_sweep) writes.
    pub row: SweepRow,
    /// Its data set with its warnings, or else why the recipe was refused.
    pub outcome: Result<Outcome<Dataset>>,
}

impl Session {
    /// Makes the runs of a sweep in turn, each when it is asked for. A run whose recipe is refused
    /// still has a row, which says why. An item is an error only if a file cannot be read.
    ///
    /// ```
    /// use throng::{Figure, NoFiles, Recipe, Session, Sweep, Variation};
    ///
    /// let recipe = Recipe::default().with("network.model", "lfr".into())?;
    /// let sweep = Sweep::new(recipe, vec![Variation::parse("network.mixing=0.1,0.8")?], 1)?;
    /// let nmi = Figure::ALL.iter().position(|figure| figure.key == "nmi_leiden").unwrap();
    /// let mut scores = Vec::new();
    /// for run in Session::new().sweep(&sweep, &NoFiles) {
    ///     scores.extend(run?.row.figure(nmi));
    /// }
    /// assert!(scores[0] > 0.95 && scores[1] < 0.3);
    /// # Ok::<(), throng::Error>(())
    /// ```
    pub fn sweep<'a>(
        &'a mut self,
        sweep: &'a Sweep,
        files: &'a dyn Files,
    ) -> impl Iterator<Item = Result<SweepRun>> + 'a {
        (0..sweep.runs()).map(move |run| self.sweep_run(&sweep.recipe(run)?, files))
    }

    /// One item of [`Session::sweep`], for a caller who schedules the runs.
    ///
    /// # Errors
    ///
    /// As for [`Session::load`].
    pub fn sweep_run(&mut self, recipe: &Recipe, files: &dyn Files) -> Result<SweepRun> {
        let (outcome, mut row) = (self.run(recipe, files, &mut |_| {}), SweepRow::default());
        match &outcome {
            Ok(Outcome { value: data, warnings, .. }) => {
                row = SweepRow::of(&Ok(data.clone()));
                row.warnings = warnings.iter().map(Warning::to_string).collect();
            }
            Err(error) if error.code == ErrorCode::InvalidRecipe => {
                row.warnings.push(error.to_string());
            }
            Err(error) => return Err(error.clone()),
        }
        Ok(SweepRun { row, outcome })
    }
}
