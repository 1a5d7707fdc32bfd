//! Carries out an experiment in a worker of its own, one run at a time.

use gloo::timers::future::TimeoutFuture;
use leptos::prelude::*;
use leptos::task::spawn_local;
use throng_core::Problem;
use throng_core::sweep::{Experiment, Sweep};
use throng_formats::{Export, SWEEP_TABLE, SweepRow};
use throng_worker::ask;
use throng_worker::messages::{Download, Progress};

use crate::browser;
use crate::engine::Side;
use crate::state::{Notices, Work};

/// A slider that is still being dragged should not start one experiment after another.
const PAUSE_MILLISECONDS: u32 = 250;

/// All that decides an experiment's rows.
#[derive(Clone)]
pub(super) struct Plan {
    pub experiment: Experiment,
    pub sweep: Sweep,
    work: Work,
}

impl Plan {
    pub fn new(experiment: Experiment, work: Work) -> Result<Self, Problem> {
        let plan = Self { sweep: experiment.sweep(&work.recipe)?, experiment, work };
        let problem = plan.ends().flat_map(|work| work.problems()).next();
        problem.map_or(Ok(plan), Err)
    }

    fn work(&self, run: u32) -> Option<Work> {
        Some(Work { recipe: self.sweep.recipe(run).ok()?, ..self.work.clone() })
    }

    /// The work of the first run and the last. One of these is the largest of all.
    fn ends(&self) -> impl Iterator<Item = Work> {
        [0, self.sweep.runs() - 1].into_iter().filter_map(|run| self.work(run))
    }
}

/// Neither the measure nor the recipe's own value of the varied setting changes a row.
impl PartialEq for Plan {
    fn eq(&self, other: &Self) -> bool {
        let (sweep, others) = (&self.sweep, &other.sweep);
        (sweep.variations(), sweep.seeds()) == (others.variations(), others.seeds())
            && self.work(0).map(|work| work.job()) == other.work(0).map(|work| work.job())
    }
}

#[derive(Clone, Copy)]
pub(super) struct Runs {
    notices: Notices,
    plan: Memo<Result<Plan, Problem>>,
    /// The rows of the runs that have finished, in order.
    pub rows: RwSignal<Vec<SweepRow>>,
    /// What the worker is doing, if anything.
    pub progress: RwSignal<Option<Progress>>,
    /// Counts the tasks, so that one can tell when it has been replaced.
    task: StoredValue<u32>,
}

impl Runs {
    /// Small work starts by itself, and again whenever the plan changes.
    pub fn follow(notices: Notices, plan: Memo<Result<Plan, Problem>>) -> Self {
        let (rows, progress) = Default::default();
        let runs = Self { notices, plan, rows, progress, task: StoredValue::new(0) };
        Effect::new(move || {
            let is_small =
                plan.read().as_ref().is_ok_and(|plan| plan.ends().all(|work| work.is_small()));
            runs.cancel();
            runs.rows.write().clear();
            if is_small {
                runs.resume();
            }
        });
        on_cleanup(|| Side::Experiment.stop());
        runs
    }

    /// Stops the present task, and keeps the finished rows.
    pub fn cancel(self) {
        *self.task.write_value() += 1;
        if self.progress.try_update(Option::take).flatten().is_some() {
            Side::Experiment.stop();
        }
    }

    /// Starts a task, and returns a function that tells whether it is still the present one.
    fn begin(self, activity: &str) -> impl Fn() -> bool + Copy + use<> {
        self.cancel();
        self.progress.set(Some(Progress { activity: activity.into(), done: 0.0 }));
        let number = self.task.get_value();
        move || self.task.try_get_value() == Some(number)
    }

    /// Makes the runs that are still missing.
    pub fn resume(self) {
        let Ok(plan) = self.plan.get_untracked() else { return };
        let (is_current, first) = (self.begin("Starting"), self.rows.read_untracked().len() as u32);
        spawn_local(async move {
            TimeoutFuture::new(PAUSE_MILLISECONDS).await;
            let all = plan.sweep.runs();
            for run in first..all {
                let Some(work) = plan.work(run).filter(|_| is_current()) else { break };
                let activity = format!("Run {} of {all}", run + 1);
                self.progress
                    .set(Some(Progress { activity, done: f64::from(run) / f64::from(all) }));
                match Side::Experiment.ask(work.job(), ask::Figures, |_| {}).await {
                    Ok(row) if is_current() => self.rows.write().push(row),
                    Ok(_) => break,
                    Err(failure) => {
                        self.notices.report(failure);
                        break;
                    }
                }
            }
            self.end_if(is_current());
        });
    }

    /// Saves the table of the finished runs, or a zip that has their data sets too.
    pub fn download(self, export: Export, has_data: bool) {
        let Ok(Plan { experiment, work, .. }) = self.plan.get_untracked() else { return };
        let (is_current, rows) = (self.begin("Writing"), self.rows.get_untracked());
        spawn_local(async move {
            let question = ask::DownloadExperiment { experiment, rows, export, has_data };
            let report = move |progress| _ = self.progress.try_set(Some(progress));
            match Side::Experiment.ask(work.job(), question, report).await {
                Ok(Download { blob }) => {
                    browser::save(if has_data { "sweep.zip" } else { SWEEP_TABLE }, &blob)
                }
                Err(failure) => self.notices.report(failure),
            }
            self.end_if(is_current());
        });
    }

    fn end_if(self, is_current: bool) {
        if is_current {
            self.progress.set(None);
        }
    }
}
