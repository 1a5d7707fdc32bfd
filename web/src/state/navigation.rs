//! Follows links, the browser's Back, and the scenes of a lesson.

use std::sync::Arc;

use gloo::events::EventListener;
use leptos::prelude::*;
use leptos::task::spawn_local;
use throng_formats::lesson::Lesson;
use wasm_bindgen::JsCast;
use web_sys::HashChangeEvent;

use super::sharing::{Link, has_link};
use super::{App, Mode, Pane, Tone, Work};
use crate::browser::focus_soon;
use crate::wording::sentence;

impl App {
    pub(super) fn open_first_work(self) {
        if self.view.mode.get_untracked() == Mode::Embedded {
            self.follow_link();
            return self.runner.run_if_small();
        }
        let open = self.view.last_experiment().filter(|(_, is_open)| *is_open);
        self.runner.begin("Starting");
        self.saving.watch_other_tabs();
        spawn_local(async move {
            self.saving.resume().await;
            self.runner.end();
            self.watch_address();
            if !self.follow_link() {
                self.view.experiment.set(open.map(|(experiment, _)| experiment));
                self.runner.run_if_small();
            }
        });
    }

    /// Follows each new link. Back to an address without one returns to the work that was there.
    fn watch_address(self) {
        let present = move || self.document.work().get_untracked();
        let mut before_link = has_link().then(present);
        let on_change = move |event: &web_sys::Event| {
            let old = event.unchecked_ref::<HashChangeEvent>().old_url();
            let had_link = old.split_once('#').is_some_and(|(_, fragment)| !fragment.is_empty());
            if has_link() {
                before_link = before_link.take().filter(|_| had_link).or(Some(present()));
                self.follow_link();
            } else if let Some(work) = before_link.take().filter(|_| had_link) {
                self.view.mode.set(Mode::Workbench);
                self.results.unpin();
                self.saving.replace(work);
            }
        };
        EventListener::new(&window(), "hashchange", on_change).forget();
    }

    /// Shows what the address asks for, and returns whether it asks for anything. Nothing is saved
    /// until the first edit, so opening a link never harms the visitor's own work.
    fn follow_link(self) -> bool {
        let Link { recipe, scene, exploration, unused } = match self.sharing.read_address() {
            Ok(None) => return false,
            Ok(Some(link)) => link,
            Err(error) => {
                let text = format!(
                    "{} Ask its sender for the link again. Your work has not changed.",
                    sentence(&format!("the link could not be opened: {error}"))
                );
                self.notices.notify(Tone::Warning, text);
                return false;
            }
        };
        let is_lesson = scene.is_some();
        let work = Work { exploration, ..self.document.with_recipe(recipe.clone()) };
        self.saving.begin_visit(match scene {
            Some((lesson, number)) => work.at_scene(lesson, number),
            None => work,
        });
        self.follow_scene();
        unused.into_iter().for_each(|text| self.notices.notify(Tone::Warning, text));
        if !is_lesson {
            self.link_to_check.set(Some(recipe));
        }
        self.runner.run_if_small();
        true
    }

    /// Says when a link's colouring or attribute is not among those of its result.
    pub(super) fn check_links(self) {
        Effect::new(move || {
            let Some(shown) = self.results.shown().get() else { return };
            if self.link_to_check.read().as_ref() == Some(&shown.work.recipe) {
                self.link_to_check.set(None);
                let unknown = self.view.unknown_choices(&shown).into_iter();
                unknown.for_each(|text| self.notices.notify(Tone::Warning, text));
            }
        });
    }

    /// Sets the present work aside for a lesson.
    pub fn start_lesson(self, lesson: Lesson) {
        let work = self.document.with_recipe(lesson.scenes[0].recipe.clone());
        self.saving.replace(work.at_scene(Arc::new(lesson), 0));
        self.follow_scene();
        self.sharing.update_address();
        self.view.pane.set(Pane::Picture);
        focus_soon("lesson-next".into());
    }

    /// Past the last scene, the lesson ends and leaves its result to play with.
    pub fn go_to_scene(self, number: usize) {
        let mut work = self.document.work().get_untracked();
        let Some((lesson, _)) = work.scene.take() else { return };
        let earlier = work.recipe.clone();
        if let Some(scene) = lesson.scenes.get(number) {
            work = Work { recipe: scene.recipe.clone(), ..work }.at_scene(lesson.clone(), number);
        } else {
            focus_soon("graph".into());
            self.view.lesson.set(None);
        }
        // Turning the page is no edit, so a visitor's own work stays where it is.
        if work.recipe == earlier {
            self.document.visit(work);
            self.follow_scene();
            self.sharing.update_address();
        } else {
            self.document.adopt(work);
        }
    }

    /// Shows everything that the work's scene asks for, or ends a lesson that the work has left.
    pub(super) fn follow_scene(self) {
        let scene = self.document.work().read_untracked().scene.clone();
        let address = |scene: &Option<(Arc<Lesson>, usize)>| {
            scene.as_ref().map(|(lesson, number)| (Arc::as_ptr(lesson), *number))
        };
        if address(&scene) == address(&self.view.lesson.read_untracked()) {
            return;
        }
        match scene.as_ref().and_then(|(lesson, number)| lesson.scenes[*number].pinned.as_ref()) {
            Some(recipe) => self.results.pin_recipe(recipe),
            None => self.results.unpin(),
        }
        match scene {
            Some((lesson, number)) => self.view.show_scene(lesson, number),
            None => self.view.reset(),
        }
    }
}
