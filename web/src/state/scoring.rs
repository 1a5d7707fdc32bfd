//! The result of the user's own method, scored against the ground truth.

use std::sync::Arc;

use leptos::prelude::*;
use leptos::task::spawn_local;
use throng::Error;
use throng_worker::ask;
use throng_worker::messages::{Failure, LoadedFile, Scored};
use web_sys::File;

use super::opening::copy_file;
use super::{Notices, Pane, ResultTab, Results, RunResult, Runner, ViewState, Work};
use crate::browser::focus_soon;

/// The communities that the user's own method found, with their scores.
#[derive(Clone)]
pub struct MethodScores {
    pub file: LoadedFile,
    /// The column that the user chose, or empty.
    column: String,
    pub scored: Arc<Scored>,
    /// Whether the picture singles out the misplaced users.
    pub is_drawn: bool,
    /// The work whose ground truth it was scored against.
    work: Work,
}

impl PartialEq for MethodScores {
    fn eq(&self, other: &Self) -> bool {
        (&self.file, &self.column, self.is_drawn) == (&other.file, &other.column, other.is_drawn)
    }
}

#[derive(Clone, Copy)]
pub struct Scoring {
    latest: RwSignal<Option<MethodScores>>,
    /// A file that cannot be scored until the user says which column to take.
    question: RwSignal<Option<(LoadedFile, Error)>>,
    runner: Runner,
    view: ViewState,
    notices: Notices,
}

impl Scoring {
    pub(super) fn new(runner: Runner, view: ViewState, notices: Notices) -> Self {
        Self { latest: RwSignal::new(None), question: RwSignal::new(None), runner, view, notices }
    }

    pub fn score_file(self, file: File) {
        spawn_local(async move {
            match copy_file(file.name(), file.into()).await {
                Ok(file) => self.score(file, String::new()),
                Err(failure) => self.notices.report(failure),
            }
        });
    }

    /// Scores one of a file's columns. If `column` is empty, it is detected or asked for.
    pub fn score(self, file: LoadedFile, column: String) {
        let Self { latest, question, runner, view, notices } = self;
        spawn_local(async move {
            let request = ask::Score { name: file.name.clone(), column: column.clone() };
            match runner.try_as_task("Scoring", Some(file.clone()), request).await {
                Ok(scored) => {
                    let Some(shown) = runner.latest().get_untracked() else { return };
                    let (is_drawn, work) = (scored.misplaced > 0, shown.work.clone());
                    if !column.is_empty() {
                        // The card is built anew, and the control that chose the column goes.
                        focus_soon("scored-column".into());
                    }
                    let scored = Arc::new(scored);
                    latest.set(Some(MethodScores { file, column, scored, is_drawn, work }));
                    question.set(None);
                }
                Err(Failure::Refused(error)) if !error.answers.is_empty() => {
                    latest.set(None);
                    question.set(Some((file, error)));
                }
                Err(failure) => return notices.report(failure),
            }
            view.experiment.set(None);
            view.colour_by(String::new());
            view.tab.set(ResultTab::Measures);
            view.pane.set(Pane::Results);
        });
    }

    pub fn question(self) -> Option<(LoadedFile, Error)> {
        self.question.get()
    }

    /// The scores, for as long as `results` has the network and ground truth that they are about.
    pub fn scored(self, results: Results) -> Memo<Option<MethodScores>> {
        results.memo(move |shown| self.scores_of(shown))
    }

    pub fn scores_of(self, shown: &RunResult) -> Option<MethodScores> {
        self.latest.get().filter(|scores| scores.work.structure() == shown.work.structure())
    }

    /// Sets whether the picture singles out the misplaced users.
    pub fn set_drawn(self, is_drawn: bool) {
        self.latest.write().iter_mut().for_each(|scores| scores.is_drawn = is_drawn);
    }

    pub fn clear(self) {
        self.latest.set(None);
        self.question.set(None);
    }
}
