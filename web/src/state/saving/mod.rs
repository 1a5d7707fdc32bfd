//! Saves the work in the browser, restores it, and keeps displaced work on a shelf.

mod open_files;
mod storage;
mod tab;

use gloo::events::EventListener;
use leptos::prelude::*;
use leptos::task::spawn_local;
use throng_core::recipe::presets;

pub use storage::SavedWork;

use super::{Document, Mode, Notices, Tone, ViewState, Work};
use crate::browser::StorageError;

const UNSAVED: &str = "The browser's storage is full or blocked, so this work will not survive a \
    reload. Export the recipe to keep it.";
const FILES_UNSAVED: &str = "The browser's storage is full or blocked, so the loaded files will \
    have to be opened again after a reload.";

#[derive(Clone, Copy)]
pub struct Saving {
    is_visiting: RwSignal<bool>,
    shelf: RwSignal<Vec<SavedWork>>,
    document: Document,
    view: ViewState,
    notices: Notices,
}

impl Saving {
    pub(super) fn new(document: Document, view: ViewState, notices: Notices) -> Self {
        let (is_visiting, shelf) = (RwSignal::new(false), RwSignal::new(storage::shelf()));
        Self { is_visiting, shelf, document, view, notices }
    }

    /// Whether the work came from a link and has not been edited, and so is not saved.
    pub fn is_visiting(self) -> bool {
        self.is_visiting.get()
    }

    /// Saved work that was displaced by a link, a preset, a recipe or another tab.
    pub fn shelf(self) -> Vec<SavedWork> {
        self.shelf.get()
    }

    /// Tells other tabs when this one opens and closes, and follows their changes to the shelf.
    pub(super) fn watch_other_tabs(self) {
        EventListener::new(&window(), "pagehide", |_| tab::announce(false)).forget();
        EventListener::new(&window(), "pageshow", |_| tab::announce(true)).forget();
        EventListener::new(&window(), "storage", move |_| self.refresh_shelf()).forget();
    }

    /// Loads the saved work into the document, if there is any.
    pub(super) async fn resume(self) {
        let Some(saved) = tab::resume() else { return };
        match saved.open().await {
            Ok(work) => self.document.load(work),
            Err(reason) => {
                let text = format!(
                    "The saved work could not be opened, as {reason}. It is kept in the gallery."
                );
                self.notices.notify(Tone::Warning, text);
                let _ = tab::shelve(saved);
                self.refresh_shelf();
            }
        }
    }

    /// Shows a link's work without saving it. If the tab has saved work, undo leads back to that.
    pub(super) fn begin_visit(self, work: Work) {
        let present = self.document.work().get_untracked();
        if present.recipe == work.recipe {
            let Work { scene, exploration, .. } = work;
            return self.document.load(Work { scene, exploration, ..present });
        }
        if tab::saved_work().is_some() && self.view.mode.get_untracked() != Mode::Embedded {
            self.is_visiting.set(true);
            self.document.visit(work);
        } else {
            self.document.load(work);
        }
    }

    /// Leaves a link's recipe, and returns to the tab's saved work.
    pub fn end_visit(self) {
        if let Some(saved) = tab::saved_work() {
            self.is_visiting.set(false);
            self.restore(saved);
        }
    }

    pub(super) fn save(self) {
        if self.view.mode.get_untracked() == Mode::Embedded {
            return;
        }
        let work = self.document.work().get_untracked();
        let kept = if self.is_visiting.get_untracked() { self.set_aside(&work) } else { Ok(()) };
        let Ok(has_displaced) = kept.and_then(|()| tab::save(&work)) else {
            return self.notices.notify(Tone::Warning, UNSAVED);
        };
        self.is_visiting.set(false);
        self.refresh_shelf();
        // Firefox puts the question to the user, so it waits until there is something to lose.
        if work.files.each().next().is_some() || !self.shelf.read_untracked().is_empty() {
            storage::ask_to_persist();
        }
        if has_displaced {
            self.notices.notify(Tone::Transient, "The work of another tab is kept in the gallery.");
        }
        if work.files.each().next().is_some() {
            spawn_local(async move {
                if storage::save_files(work.files).await.is_err() {
                    self.notices.notify(Tone::Warning, FILES_UNSAVED);
                }
            });
        }
    }

    /// Puts this tab's saved work on the shelf, unless `next` or the gallery has it anyway.
    fn set_aside(self, next: &Work) -> Result<(), StorageError> {
        let is_preset = |saved: &SavedWork| {
            saved.recipe().is_ok_and(|recipe| presets().any(|preset| preset.recipe() == recipe))
        };
        let Some(saved) = tab::saved_work()
            .filter(|saved| !saved.is_same_work(&SavedWork::of(next)) && !is_preset(saved))
        else {
            return Ok(());
        };
        tab::shelve(saved)?;
        self.notices.notify(Tone::Transient, "Your earlier work is kept in the gallery.");
        Ok(())
    }

    /// Adopts work that has nothing to do with the present one, which goes to the shelf.
    pub fn replace(self, work: Work) {
        self.view.reset();
        self.supersede(work);
    }

    /// Adopts work that lacks a part of the present one, which therefore goes to the shelf.
    pub fn supersede(self, work: Work) {
        let kept = self.set_aside(&work);
        self.document.adopt(work);
        if kept.is_err() {
            self.notices.notify(Tone::Warning, UNSAVED);
        }
    }

    fn refresh_shelf(self) {
        let shelf = storage::shelf();
        if *self.shelf.read_untracked() != shelf {
            self.shelf.set(shelf);
        }
    }

    pub fn restore(self, saved: SavedWork) {
        spawn_local(async move {
            match saved.open().await {
                Ok(work) => self.replace(work),
                Err(reason) => self
                    .notices
                    .notify(Tone::Warning, format!("That work could not be opened, as {reason}.")),
            }
        });
    }

    pub fn discard(self, saved: &SavedWork) {
        let mut shelf = storage::shelf();
        shelf.retain(|other| other != saved);
        if storage::save_shelf(&shelf).is_ok() {
            self.shelf.set(shelf);
            // Files that stay are deleted the next time that any are saved.
            spawn_local(async { _ = storage::save_files(Default::default()).await });
        }
    }
}
