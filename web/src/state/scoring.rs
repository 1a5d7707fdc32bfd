//! The result of the user's own method, scored against the ground truth.

use std::sync::Arc;

use leptos::prelude::*;
use leptos::task::spawn_local;
use throng_worker::ask;
use throng_worker::messages::{LoadedFile, Scored};
use web_sys::File;

use super::opening::snapshot;
use super::{App, Pane, ResultTab, Shown, Work};

#[derive(Clone)]
pub struct OwnResult {
    pub file: LoadedFile,
    pub scored: Arc<Scored>,
    /// Whether the picture singles out the misplaced users.
    pub is_drawn: bool,
    /// The work whose ground truth it was scored against.
    work: Work,
}

impl PartialEq for OwnResult {
    fn eq(&self, other: &Self) -> bool {
        (&self.file, self.is_drawn) == (&other.file, other.is_drawn)
    }
}

impl App {
    pub fn score_file(self, file: File) {
        spawn_local(async move {
            match snapshot(file.name(), file.into()).await {
                Ok(file) => self.score(file),
                Err(failure) => self.tell_of(failure),
            }
        });
    }

    pub(super) fn score(self, file: LoadedFile) {
        spawn_local(async move {
            let question = ask::Score { file: file.clone() };
            let Some(scored) = self.work_on_result("Scoring", question).await else { return };
            let Some(work) = self.shown.get_untracked().map(|own| own.work.clone()) else { return };
            let is_drawn = scored.misplaced > 0;
            self.own_result.set(Some(OwnResult { file, scored: Arc::new(scored), is_drawn, work }));
            self.view.experiment.set(None);
            self.view.colour_by(String::new());
            self.view.tab.set(ResultTab::Measures);
            self.view.pane.set(Pane::Results);
        });
    }

    /// The user's own result, while the network and the ground truth on screen are its own.
    pub fn scored(self) -> Memo<Option<OwnResult>> {
        self.result(move |shown| self.own_result_of(shown))
    }

    pub fn own_result_of(self, shown: &Shown) -> Option<OwnResult> {
        self.own_result.get().filter(|own| own.work.structure() == shown.work.structure())
    }
}
