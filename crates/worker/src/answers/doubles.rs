//! Reviewing real people's columns, learning a table's double, and comparing the two.

use throng::{Outcome, Recipe, Session};

use super::opening::texts;
use crate::ask;
use crate::messages::{Failure, Job, Opened, Original, Reviewed};
use crate::worker::{Context, Handler, relay};

impl Handler for ask::Review {
    fn answer(self, context: Context) -> Result<Self::Answer, Failure> {
        let recipe = self.table.is_none().then(|| context.recipe()).transpose()?;
        let Context { worker, files, progress, .. } = context;
        let progress = &mut relay(progress);
        let Outcome { value: columns, notes, warnings, .. } = match recipe {
            Some(recipe) => {
                worker.session().review(&recipe, files, &self.options.columns, progress)?
            }
            None => {
                throng::review(&self.table.unwrap_or_default(), files, &self.options, progress)?
            }
        };
        // The network's own warnings are on the page already.
        let warnings = warnings.into_iter().filter(|warning| !warning.field.starts_with("network"));
        Ok(Reviewed {
            columns,
            notes: texts(notes),
            warnings: warnings.map(|it| it.message).collect(),
        })
    }
}

impl Handler for ask::Learn {
    fn answer(self, context: Context) -> Result<Self::Answer, Failure> {
        let Self { name, is_new_recipe, mut options } = self;
        let into = (!is_new_recipe).then(|| context.recipe()).transpose()?;
        // The page runs the recipe next, and compares that.
        options.skip_comparison = true;
        let progress = &mut relay(context.progress);
        let outcome = throng::learn(&name, context.files, into.as_ref(), &options, progress)?;
        let (recipe, notes) = (outcome.value.recipe.to_json(), texts(outcome.notes));
        Ok(Opened { recipe, is_medici: false, attributes: Vec::new(), notes })
    }
}

impl Handler for ask::CompareDouble {
    fn answer(self, context: Context) -> Result<Self::Answer, Failure> {
        let (Self { original, options }, data) = (self, context.run()?.data);
        Ok(match *original {
            Original::Table(file) => {
                let name = file.name.clone();
                let files = Job { opened: Some(file), ..Job::default() };
                throng::compare_with_table(data, &name, &files, &options)?
            }
            Original::Network(job) => {
                let real = Recipe::from_json(&job.recipe)?;
                Session::new().compare_with_network(data, &real, &job, &options.columns)?
            }
        })
    }
}
