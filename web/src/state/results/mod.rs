//! The results on screen: the present one, and an earlier one that is pinned beside it.

mod queries;

use std::sync::Arc;

use leptos::prelude::*;
use leptos::task::spawn_local;
use throng_core::Recipe;
use throng_core::people::Attribute;
use throng_formats::share::exploration::Exploration;
use throng_worker::ask;
use throng_worker::messages::{ColumnOf, Progress};

use super::{Document, Notices, RunResult, Runner};
use crate::engine::Side;

/// A handle that reads one of the two results. It is the present one, except in the handle that
/// [`Results::before`] returns.
#[derive(Clone, Copy)]
pub struct Results {
    side: Side,
    pinned: ReadSignal<Option<Arc<RunResult>>>,
    set_pinned: WriteSignal<Option<Arc<RunResult>>>,
    /// What the picture showed of that result when it was pinned.
    pinned_exploration: RwSignal<Exploration>,
    /// The recipe that is to be pinned once it has run.
    to_pin: StoredValue<Option<Recipe>>,
    /// How far the worker is with a slow question, such as one about a measure.
    pub measuring: RwSignal<Option<Progress>>,
    document: Document,
    runner: Runner,
    notices: Notices,
}

impl Results {
    pub(super) fn new(document: Document, runner: Runner, notices: Notices) -> Self {
        let ((pinned, set_pinned), to_pin) = (signal(None), StoredValue::new(None));
        let measuring = RwSignal::new(None);
        Self {
            side: Side::Present,
            pinned,
            set_pinned,
            pinned_exploration: RwSignal::default(),
            to_pin,
            measuring,
            document,
            runner,
            notices,
        }
    }

    /// Which result this handle reads.
    pub fn side(self) -> Side {
        self.side
    }

    pub fn shown(self) -> ReadSignal<Option<Arc<RunResult>>> {
        if self.side == Side::Pinned { self.pinned } else { self.runner.latest() }
    }

    /// What the picture shows of the result.
    pub fn exploration(self) -> Exploration {
        match self.side {
            Side::Pinned => self.pinned_exploration.get(),
            _ => self.document.exploration().get(),
        }
    }

    /// A part of the result, or its default while there is none.
    pub fn memo<T: Default + PartialEq + Send + Sync + 'static>(
        self,
        part: impl Fn(&RunResult) -> T + Send + Sync + 'static,
    ) -> Memo<T> {
        let shown = self.shown();
        Memo::new(move |_| shown.read().as_deref().map(&part).unwrap_or_default())
    }

    /// A handle that reads the pinned result, so that whatever draws a result can draw that too.
    pub fn before(self) -> Self {
        Self { side: Side::Pinned, ..self }
    }

    /// Calls `make` for the pinned result, and then for the present one.
    pub fn both<T>(self, make: impl Fn(Self) -> T) -> [T; 2] {
        [make(self.before()), make(self)]
    }

    pub fn is_comparing(self) -> bool {
        self.pinned.read().is_some()
    }

    /// What to call the pinned result and the present one.
    pub fn side_names(self) -> [&'static str; 2] {
        let (pinned, present) = (self.pinned.read(), self.runner.latest().read());
        let is_real = pinned.as_ref().is_some_and(|pinned| pinned.summary.reading.is_some());
        let is_look_alike = present.as_ref().is_some_and(|present| present.work.is_look_alike());
        if is_real && is_look_alike { ["Real", "Look-alike"] } else { ["Before", "Now"] }
    }

    /// Beside its look-alike, a network is labelled "Real", so its invented columns must be hidden.
    pub(super) fn would_pass_for_real(self, shown: &RunResult, column: ColumnOf) -> bool {
        self.side == Side::Pinned
            && shown.summary.reading.is_some()
            && matches!(column, ColumnOf::Recipe(_))
            && self.document.work().read().is_look_alike()
    }

    /// The attributes of the present result, if this handle reads the real network that it
    /// imitates.
    pub(super) fn look_alike_attributes(self) -> Option<Vec<Attribute>> {
        let is_real = self.side == Side::Pinned && self.side_names()[0] == "Real";
        let present = self.runner.latest().get().filter(|_| is_real)?;
        Some(present.work.recipe.people.attributes.clone())
    }

    /// Pins the present result.
    pub fn pin(self) {
        self.to_pin.set_value(None);
        self.set_pinned.set(self.runner.latest().get_untracked());
        self.pinned_exploration.set(self.document.exploration().get_untracked());
    }

    pub fn unpin(self) {
        self.to_pin.set_value(None);
        self.set_pinned.set(None);
        Side::Pinned.stop();
    }

    /// Pins the whole result of a recipe, which need not be on screen.
    pub(super) fn pin_recipe(self, recipe: &Recipe) {
        let has_recipe = |result: ReadSignal<Option<Arc<RunResult>>>| {
            result.get_untracked().is_some_and(|result| result.work.recipe == *recipe)
        };
        self.to_pin.set_value(None);
        self.pinned_exploration.set(Exploration::default());
        if has_recipe(self.pinned) {
            return;
        } else if has_recipe(self.runner.latest()) {
            return self.set_pinned.set(self.runner.latest().get_untracked());
        }
        let work = self.document.with_recipe(recipe.clone());
        self.to_pin.set_value(Some(recipe.clone()));
        spawn_local(async move {
            let job = work.job();
            match Side::Pinned.ask(job.clone(), ask::Run, |_| {}).await {
                Ok(_) if self.to_pin.read_value().as_ref() != Some(&work.recipe) => {}
                Ok(summary) => {
                    self.set_pinned.set(Some(Arc::new(RunResult { work, job, summary })))
                }
                Err(failure) => self.notices.report(failure),
            }
        });
    }
}
