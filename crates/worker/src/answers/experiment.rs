//! An experiment's runs, and its downloads.

use std::io;

use throng_core::Recipe;
use throng_formats::{SweepRow, write_sweep};

use super::download::written;
use crate::ask;
use crate::messages::{Failure, Job};
use crate::session::{Context, Handler};

impl Handler for ask::Figures {
    fn answer(self, context: Context) -> Result<Self::Answer, Failure> {
        Ok(SweepRow::of(&match context.run() {
            Ok(outcome) => Ok(outcome.data.clone()),
            Err(Failure::Refused(problem)) => Err(problem),
            Err(failure) => return Err(failure),
        }))
    }
}

impl Handler for ask::DownloadExperiment {
    fn answer(self, Context { session, job, progress }: Context) -> Result<Self::Answer, Failure> {
        let Self { experiment, rows, export, has_data } = self;
        let sweep = experiment.sweep(&Recipe::from_json(&job.recipe)?)?;
        if !has_data {
            return written(|out| write_sweep(&sweep, &rows, export.separator, out));
        }
        let runs = rows.len() as f64;
        let make = &mut |run: u32| {
            progress("Writing the data sets", f64::from(run) / runs);
            let recipe = sweep.recipe(run).map_err(io::Error::other)?.to_value().to_string();
            let job = Job { recipe, files: job.files.clone() };
            let progress = &mut |_: &str, _| {};
            let outcome = Context { session, job, progress }.run().ok();
            outcome.map(|own| own.data.clone()).ok_or(io::Error::other("a run gave no data"))
        };
        written(|out| export.write_sweep_zip(&sweep, rows, make, out))
    }
}
