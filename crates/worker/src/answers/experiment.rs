//! An experiment's runs, and its downloads.

use std::io;

use super::download::{cannot_write, written};
use crate::ask;
use crate::messages::Failure;
use crate::worker::{Context, Handler};

impl Handler for ask::Figures {
    fn answer(self, context: Context) -> Result<Self::Answer, Failure> {
        let recipe = context.recipe()?;
        Ok(context.worker.session().sweep_run(&recipe, context.files)?.row)
    }
}

impl Handler for ask::DownloadExperiment {
    fn answer(self, context: Context) -> Result<Self::Answer, Failure> {
        let Self { experiment, rows, export, has_data } = self;
        let sweep = experiment.sweep(&context.recipe()?)?;
        if !has_data {
            return written(|out| export.write_sweep(&sweep, &rows, out).map_err(cannot_write));
        }
        let (Context { worker, files, progress, .. }, runs) = (context, rows.len() as f64);
        let make = &mut |run: u32| {
            progress("Writing the data sets", f64::from(run) / runs);
            let recipe = sweep.recipe(run).map_err(io::Error::other)?;
            let outcome = worker.session().run(&recipe, files, &mut |_| {});
            outcome.map(|outcome| outcome.value).map_err(io::Error::other)
        };
        written(|out| export.write_sweep_zip(&sweep, rows, make, out).map_err(cannot_write))
    }
}
