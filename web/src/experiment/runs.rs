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
use crate::state::{Drafts, Notices, Work};

/// A slider that is still being dragged should not start one experiment after another.
const PAUSE_MILLISECONDS: u32 = 250;
/// The key of the draft that has the latest rows, with the fingerprint of their plan.
const ROWS: &str = "experiment.rows";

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

    /// The same for two plans exactly when they give the same rows. Neither the measure nor the
    /// recipe's own value of the varied setting changes a row, but a later release may correct one.
    fn fingerprint(&self) -> String {
        let job = self.work(0).map(|work| work.job()).unwrap_or_default();
        let files = Vec::from_iter(job.files.each().map(|file| &file.key));
        let varied = self.sweep.variations().iter().map(|each| (&each.path, &each.values));
        let (release, varied) = (env!("CARGO_PKG_VERSION"), Vec::from_iter(varied));
        serde_json::json!([release, self.sweep.seeds(), varied, files, job.recipe]).to_string()
    }
}

impl PartialEq for Plan {
    fn eq(&self, other: &Self) -> bool {
        self.fingerprint() == other.fingerprint()
    }
}

#[derive(Clone, Copy)]
pub(super) struct Runs {
    notices: Notices,
    drafts: Drafts,
    plan: Memo<Result<Plan, Problem>>,
    /// The rows of the runs that have finished, in order.
    pub rows: RwSignal<Vec<SweepRow>>,
    /// What the worker is doing, if anything.
    pub progress: RwSignal<Option<Progress>>,
    /// Counts the tasks, so that one can tell when it has been replaced.
    task: StoredValue<u32>,
}

impl Runs {
    /// Small work starts by itself, and again whenever the plan changes. Runs that the plan
    /// has had are not made again.
    pub fn follow(notices: Notices, drafts: Drafts, plan: Memo<Result<Plan, Problem>>) -> Self {
        let (rows, progress) = Default::default();
        let runs = Self { notices, drafts, plan, rows, progress, task: StoredValue::new(0) };
        Effect::new(move || {
            let is_small =
                plan.read().as_ref().is_ok_and(|plan| plan.ends().all(|work| work.is_small()));
            runs.cancel();
            let kept = untrack(|| drafts.get::<(String, Vec<SweepRow>)>(ROWS)).zip(plan.get().ok());
            let kept = kept.filter(|((fingerprint, _), plan)| *fingerprint == plan.fingerprint());
            let is_finished = kept
                .as_ref()
                .is_some_and(|((_, rows), plan)| rows.len() as u32 >= plan.sweep.runs());
            runs.rows.set(kept.map(|((_, rows), _)| rows).unwrap_or_default());
            if is_small && !is_finished {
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
            let (all, fingerprint) = (plan.sweep.runs(), plan.fingerprint());
            for run in first..all {
                let Some(work) = plan.work(run).filter(|_| is_current()) else { break };
                let activity = format!("Run {} of {all}", run + 1);
                self.progress
                    .set(Some(Progress { activity, done: f64::from(run) / f64::from(all) }));
                match Side::Experiment.ask(work.job(), ask::Figures, |_| {}).await {
                    Ok(row) if is_current() => {
                        self.rows.write().push(row);
                        self.drafts.set(ROWS, &(&fingerprint, &*self.rows.read_untracked()));
                    }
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
