//! Carries out the long tasks, such as runs and downloads, one at a time.

use std::sync::Arc;

use gloo::timers::future::TimeoutFuture;
use leptos::prelude::*;
use leptos::task::spawn_local;
use throng::{Error, Export, Problem};
use throng_worker::ask::{self, Question};
use throng_worker::messages::{Download, Failure, Job, LoadedFile, Progress, Summary};

use super::{Document, Notices, Work};
use crate::browser;
use crate::engine::Side;

/// How long an outdated run may go on before its worker is ended.
const GRACE_MILLISECONDS: u32 = 400;
/// A worker that needed fewer bytes than this is reused, since a fresh one would free too little.
const MOST_REUSED_MEMORY: f64 = 2e8;

/// A result, with the work that gave it.
pub struct RunResult {
    pub work: Work,
    pub job: Job,
    pub summary: Summary,
}

impl PartialEq for RunResult {
    fn eq(&self, other: &Self) -> bool {
        self.job == other.job
    }
}

#[derive(Clone, PartialEq)]
pub struct Task {
    pub progress: Progress,
    is_run: bool,
    id: u64,
}

#[derive(Clone, Copy)]
pub struct Runner {
    task: ReadSignal<Option<Task>>,
    set_task: WriteSignal<Option<Task>>,
    latest: ReadSignal<Option<Arc<RunResult>>>,
    set_latest: WriteSignal<Option<Arc<RunResult>>>,
    failure: ReadSignal<Option<Failure>>,
    set_failure: WriteSignal<Option<Failure>>,
    /// Whether to run again as soon as the present task ends.
    is_run_due: RwSignal<bool>,
    document: Document,
    notices: Notices,
}

impl Runner {
    pub(super) fn new(document: Document, notices: Notices) -> Self {
        let (task, set_task) = signal(None);
        let (latest, set_latest) = signal(None);
        let (failure, set_failure) = signal(None);
        let is_run_due = RwSignal::new(false);
        Self {
            task,
            set_task,
            latest,
            set_latest,
            failure,
            set_failure,
            is_run_due,
            document,
            notices,
        }
    }

    /// The task that is going on, if any.
    pub fn task(self) -> ReadSignal<Option<Task>> {
        self.task
    }

    /// The result of the last run that succeeded. Components read it through `Results`.
    pub(super) fn latest(self) -> ReadSignal<Option<Arc<RunResult>>> {
        self.latest
    }

    /// Why the present work gave no result.
    pub fn failure(self) -> ReadSignal<Option<Failure>> {
        self.failure
    }

    /// What is wrong with the present work: in the recipe itself, or as the worker found.
    pub fn problems(self) -> Vec<Problem> {
        let mut problems = self.document.problems().get();
        if let Some(Failure::Refused(error)) = self.failure.get() {
            problems.push(self.in_form(error));
        }
        problems
    }

    /// Where the form shows an error. A question with answers stands at its file and not at its
    /// setting, because the answers are offered as tiles.
    fn in_form(self, error: Error) -> Problem {
        let is_about_table =
            || self.document.work().read_untracked().file_names()[1] == error.place.file;
        let field = match error.place.field.as_str() {
            field if error.answers.is_empty() => field,
            field if field.starts_with("communities.") => "communities.name",
            _ if is_about_table() => "network.table",
            _ => "network.name",
        };
        match error.place.file.is_empty() {
            true => Problem::new(field, &error.message),
            false => Problem::new(field, error.to_string()),
        }
    }

    /// The problem with one field. An item of a list may be written as `a.0.b` or as `a[0].b`.
    pub fn problem_at(self, field: &str) -> Option<String> {
        let is_about_field = |problem: &Problem| {
            problem.field == field || problem.field.replace('[', ".").replace(']', "") == field
        };
        self.problems().into_iter().find(is_about_field).map(|problem| problem.message)
    }

    /// Whether the result on screen is not that of the present work.
    pub fn is_stale(self) -> bool {
        self.latest.read().as_ref().is_none_or(|shown| {
            self.document.work().with(|work| {
                work.recipe != shown.work.recipe || work.used_files() != shown.job.files
            })
        })
    }

    /// Whether the result on screen is of earlier settings, and is not about to be replaced.
    pub fn is_outdated(self) -> bool {
        let is_catching_up = self.is_busy() && self.document.work().read().is_small();
        self.latest.read().is_some() && self.is_stale() && !is_catching_up
    }

    /// Whether a task is going on, or a run is about to follow one.
    pub fn is_busy(self) -> bool {
        self.task.read().is_some() || self.is_run_due.get()
    }

    /// Runs small work at once. Large work waits for Generate.
    pub(super) fn run_if_small(self) {
        self.set_failure.set(None);
        if self.document.work().read_untracked().is_small() {
            self.generate();
        }
    }

    pub fn generate(self) {
        self.set_failure.set(None);
        if !self.document.problems().read_untracked().is_empty() {
            return;
        }
        if let Some(task) = self.task.get_untracked() {
            self.is_run_due.set(true);
            return spawn_local(async move {
                TimeoutFuture::new(GRACE_MILLISECONDS).await;
                if task.is_run
                    && self.task.get_untracked().is_some_and(|present| present.id == task.id)
                {
                    Side::Present.cancel();
                }
            });
        }
        let work = self.document.work().get_untracked();
        self.begin_task("Generating", true);
        self.make_room(&work);
        spawn_local(async move {
            // A failure shows in the status line.
            let _ = self.run(work).await;
            self.end();
        });
    }

    /// A worker never gives memory back, so one that held much starts afresh for a new network.
    fn make_room(self, work: &Work) {
        let is_outgrown = |shown: &Arc<RunResult>| {
            shown.work.memory() > MOST_REUSED_MEMORY
                && (shown.work.recipe.seed, &shown.work.recipe.network)
                    != (work.recipe.seed, &work.recipe.network)
        };
        if self.latest.read_untracked().as_ref().is_some_and(is_outgrown) {
            Side::Present.cancel();
        }
    }

    /// Runs work as part of the present task, and shows its result.
    async fn run(self, work: Work) -> Result<Job, Failure> {
        let job = work.job();
        match self.perform(job.clone(), ask::Run).await {
            Ok(summary) => {
                self.set_latest.set(Some(Arc::new(RunResult { work, job: job.clone(), summary })));
                Ok(job)
            }
            Err(failure) => {
                if !self.is_run_due.get_untracked()
                    && *self.document.work().read_untracked() == work
                {
                    self.set_failure.set(Some(failure.clone()));
                }
                Err(failure)
            }
        }
    }

    /// The job of the settings on screen. It is run first if the result is of other settings.
    pub(super) async fn present_job(self) -> Result<Job, Failure> {
        // A text box keeps text that it has refused, so the recipe may differ from what is on
        // screen.
        let has_refused_text = document()
            .query_selector(".steps [aria-invalid=true]")
            .is_ok_and(|found| found.is_some());
        if has_refused_text || !self.document.problems().read_untracked().is_empty() {
            let message = "There is no result, because a setting has a problem. Correct it first.";
            return Err(Problem::new("", message).into());
        }
        let work = self.document.work().get_untracked();
        if !untrack(|| self.is_stale()) {
            return Ok(work.job());
        }
        self.set_failure.set(None);
        self.make_room(&work);
        self.run(work).await
    }

    pub fn cancel(self) {
        self.is_run_due.set(false);
        Side::Present.cancel();
    }

    /// Saves one file for the settings on screen, or all as a zip.
    pub fn download(self, export: Export, name: Option<String>) {
        let saved_as = name.clone().unwrap_or_else(|| "throng.zip".into());
        self.save(ask::Download { export, name }, saved_as);
    }

    /// Saves the users and the links that the exploration leaves, as CSV files in a zip.
    pub fn download_shown(self, export: Export) {
        let exploration = self.document.exploration().get_untracked();
        self.save(ask::DownloadShown { export, exploration }, "throng-shown.zip".into());
    }

    fn save(self, question: impl Question<Answer = Download>, name: String) {
        spawn_local(async move {
            if let Some(Download { blob }) = self.ask_as_task("Writing files", question).await {
                browser::save(&name, &blob);
            }
        });
    }

    /// Asks about the present work's result, once any other task has ended. A failure is shown as a
    /// notice.
    pub async fn ask_as_task<Q: Question>(self, activity: &str, question: Q) -> Option<Q::Answer> {
        let outcome = self.try_as_task(activity, None, question).await;
        outcome.map_err(|failure| self.notices.report(failure)).ok()
    }

    /// The same for a question that may be about a further file, and with the failure returned.
    pub(super) async fn try_as_task<Q: Question>(
        self,
        activity: &str,
        opened: Option<LoadedFile>,
        question: Q,
    ) -> Result<Q::Answer, Failure> {
        let steps = async {
            let job = Job { opened, ..self.present_job().await? };
            self.perform(job, question).await
        };
        self.as_task(activity, steps).await
    }

    /// Waits until no other task is going on, and then carries out `steps` as the present one.
    pub(super) async fn as_task<T>(self, activity: &str, steps: impl Future<Output = T>) -> T {
        while self.task.read_untracked().is_some() {
            TimeoutFuture::new(20).await;
        }
        self.begin(activity);
        self.notices.clear_warnings();
        let outcome = steps.await;
        self.end();
        outcome
    }

    /// Starts a task at once. It lasts until [`Runner::end`].
    pub(super) fn begin(self, activity: &str) {
        self.begin_task(activity, false);
    }

    fn begin_task(self, activity: &str, is_run: bool) {
        let progress = Progress { activity: activity.into(), done: 0.0 };
        self.set_task.set(Some(Task { progress, is_run, id: browser::random_number() }));
    }

    pub(super) async fn perform<Q: Question>(
        self,
        job: Job,
        question: Q,
    ) -> Result<Q::Answer, Failure> {
        let report = move |progress| {
            self.set_task.update(|task| _ = task.as_mut().map(|task| task.progress = progress))
        };
        Side::Present.ask(job, question, report).await
    }

    pub(super) fn end(self) {
        self.set_task.set(None);
        if self.is_run_due.get_untracked() {
            spawn_local(async move {
                // Let the picture and the charts ask their questions first, or they would never
                // update during a long drag.
                TimeoutFuture::new(0).await;
                if self.is_run_due.try_update(std::mem::take) == Some(true) {
                    self.generate();
                }
            });
        }
    }
}
