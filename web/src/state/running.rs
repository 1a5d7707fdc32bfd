//! The long tasks, one at a time: runs and downloads.

use std::sync::Arc;

use gloo::timers::future::TimeoutFuture;
use leptos::prelude::*;
use leptos::task::spawn_local;
use throng_core::Problem;
use throng_formats::Export;
use throng_worker::ask::{self, Question};
use throng_worker::messages::{Download, Failure, Job, Progress};

use super::{App, Shown, Tone, Work};
use crate::browser;

/// How long an outdated run may go on before ending it beats waiting for it.
const PATIENCE_MILLISECONDS: u32 = 400;
/// In bytes. Below this, starting a fresh worker is not worth the memory that it would free.
const MOST_REUSED_MEMORY: f64 = 2e8;

#[derive(Clone, PartialEq)]
pub struct Task {
    pub progress: Progress,
    is_run: bool,
    id: u64,
}

impl App {
    /// Whether the result on screen is not that of the present work.
    pub fn is_stale(self) -> bool {
        self.shown.read().as_ref().is_none_or(|shown| {
            self.work.with(|work| {
                work.recipe != shown.work.recipe || work.used_files() != shown.job.files
            })
        })
    }

    /// Whether a result is on screen that is not about to be replaced, and is of other settings.
    pub fn is_outdated(self) -> bool {
        let is_catching_up = self.is_busy() && self.work.read().is_small();
        self.shown.read().is_some() && self.is_stale() && !is_catching_up
    }

    /// Whether a task is going on, or a run is about to follow one.
    pub fn is_busy(self) -> bool {
        self.task.read().is_some() || self.is_run_due.get()
    }

    /// Runs small work at once. Large work waits for Generate.
    pub(super) fn follow_edit(self) {
        self.failure.set(None);
        if self.work.read_untracked().is_small() {
            self.generate();
        }
    }

    pub fn generate(self) {
        self.failure.set(None);
        if !self.recipe_problems.read_untracked().is_empty() {
            return;
        }
        if let Some(task) = self.task.get_untracked() {
            self.is_run_due.set(true);
            return spawn_local(async move {
                TimeoutFuture::new(PATIENCE_MILLISECONDS).await;
                if task.is_run
                    && self.task.get_untracked().is_some_and(|present| present.id == task.id)
                {
                    self.side.cancel();
                }
            });
        }
        let work = self.work.get_untracked();
        self.begin("Generating", true);
        self.make_room(&work);
        spawn_local(async move {
            // A failure shows in the status line.
            let _ = self.run(work).await;
            self.end();
        });
    }

    /// A worker never gives memory back, so one that held much starts afresh for a new network.
    fn make_room(self, work: &Work) {
        let is_outgrown = |shown: &Arc<Shown>| {
            shown.work.memory() > MOST_REUSED_MEMORY
                && (shown.work.recipe.seed, &shown.work.recipe.network)
                    != (work.recipe.seed, &work.recipe.network)
        };
        if self.shown.read_untracked().as_ref().is_some_and(is_outgrown) {
            self.side.cancel();
        }
    }

    /// Runs work as part of the present task, and shows its result.
    async fn run(self, work: Work) -> Result<Job, Failure> {
        let job = work.job();
        match self.perform(job.clone(), ask::Run).await {
            Ok(summary) => {
                self.shown.set(Some(Arc::new(Shown { work, job: job.clone(), summary })));
                Ok(job)
            }
            Err(failure) => {
                if !self.is_run_due.get_untracked() && *self.work.read_untracked() == work {
                    self.failure.set(Some(failure.clone()));
                }
                Err(failure)
            }
        }
    }

    /// The job of the settings on screen, which is run first if the result is of others.
    async fn present_job(self) -> Result<Job, Failure> {
        // A box keeps text that it has refused, and which the recipe therefore lacks.
        let has_refused_text = document()
            .query_selector(".steps [aria-invalid=true]")
            .is_ok_and(|found| found.is_some());
        if has_refused_text || !self.recipe_problems.read_untracked().is_empty() {
            let message = "The settings have a problem, and so no result. Mend it first.";
            return Err(Problem::new("", message).into());
        }
        let work = self.work.get_untracked();
        if !untrack(|| self.is_stale()) {
            return Ok(work.job());
        }
        self.failure.set(None);
        self.make_room(&work);
        self.run(work).await
    }

    pub fn cancel(self) {
        self.is_run_due.set(false);
        self.side.cancel();
    }

    /// Saves one file for the settings on screen, or all as a zip.
    pub fn download(self, export: Export, name: Option<String>) {
        spawn_local(async move {
            let question = ask::Download { export, name: name.clone() };
            if let Some(Download { blob }) = self.work_on_result("Writing files", question).await {
                browser::save(name.as_deref().unwrap_or("throng.zip"), &blob);
            }
        });
    }

    /// A task about the present work's result, after any other. A failure is told to the user.
    pub async fn work_on_result<Q: Question>(
        self,
        activity: &str,
        question: Q,
    ) -> Option<Q::Answer> {
        self.begin_when_free(activity).await;
        let outcome = async { self.perform(self.present_job().await?, question).await }.await;
        self.end();
        outcome.map_err(|failure| self.tell_of(failure)).ok()
    }

    pub fn tell_of(self, failure: Failure) {
        match failure {
            Failure::Refused(problem) | Failure::Unclear(problem, _) => {
                self.notify(Tone::Warning, problem.to_string())
            }
            Failure::Died(reason) => self.notify(Tone::Warning, reason),
            Failure::Cancelled => {}
        }
    }

    pub(super) async fn begin_when_free(self, activity: &str) {
        while self.task.read_untracked().is_some() {
            TimeoutFuture::new(20).await;
        }
        self.begin(activity, false);
    }

    pub(super) fn begin(self, activity: &str, is_run: bool) {
        let progress = Progress { activity: activity.into(), done: 0.0 };
        self.task.set(Some(Task { progress, is_run, id: browser::random_number() }));
    }

    async fn perform<Q: Question>(self, job: Job, question: Q) -> Result<Q::Answer, Failure> {
        let report = move |progress| {
            self.task.update(|task| _ = task.as_mut().map(|task| task.progress = progress))
        };
        self.side.ask(job, question, report).await
    }

    pub(super) fn end(self) {
        self.task.set(None);
        if self.is_run_due.get_untracked() {
            spawn_local(async move {
                // The picture and the charts ask first, or a long drag would never show in them.
                TimeoutFuture::new(0).await;
                if self.is_run_due.try_update(std::mem::take) == Some(true) {
                    self.generate();
                }
            });
        }
    }
}
