//! Before and after: an earlier result is kept beside the present one.

use std::sync::Arc;

use leptos::prelude::*;
use leptos::task::spawn_local;
use throng_core::Recipe;
use throng_worker::ask;

use super::{App, Shown, Work};
use crate::engine::Side;

impl App {
    /// The same state with the pinned result as the one shown, so that anything which draws a
    /// result can draw that one too.
    pub fn before(self) -> Self {
        Self { shown: self.pinned, side: Side::Pinned, ..self }
    }

    /// Something about the pinned result, and the same about the present one.
    pub fn both<T>(self, make: impl Fn(Self) -> T) -> [T; 2] {
        [make(self.before()), make(self)]
    }

    pub fn is_comparing(self) -> bool {
        self.pinned.read().is_some()
    }

    /// What to call the pinned result and the present one.
    pub fn side_names(self) -> [&'static str; 2] {
        let is_real = self.pinned.read().as_ref().is_some_and(|own| own.summary.reading.is_some());
        let is_double = self.shown.read().as_ref().is_some_and(|own| own.work.is_look_alike());
        if is_real && is_double { ["Real", "Look-alike"] } else { ["Before", "Now"] }
    }

    /// Pins the result on screen.
    pub fn pin(self) {
        self.to_pin.set_value(None);
        self.pinned.set(self.shown.get_untracked());
    }

    pub fn unpin(self) {
        self.to_pin.set_value(None);
        self.pinned.set(None);
        Side::Pinned.stop();
    }

    /// Pins the result of a recipe, which need not be on screen.
    pub(super) fn pin_recipe(self, recipe: &Recipe) {
        let is_it = |own: RwSignal<Option<Arc<Shown>>>| {
            own.get_untracked().is_some_and(|own| own.work.recipe == *recipe)
        };
        if is_it(self.pinned) {
            return self.to_pin.set_value(None);
        } else if is_it(self.shown) {
            return self.pin();
        }
        let work = Work { recipe: recipe.clone(), ..self.work.get_untracked() };
        self.to_pin.set_value(Some(recipe.clone()));
        spawn_local(async move {
            let job = work.job();
            match Side::Pinned.ask(job.clone(), ask::Run, |_| {}).await {
                Ok(_) if self.to_pin.read_value().as_ref() != Some(&work.recipe) => {}
                Ok(summary) => self.pinned.set(Some(Arc::new(Shown { work, job, summary }))),
                Err(failure) => self.tell_of(failure),
            }
        });
    }
}
