//! What the user edits: the recipe and its files, with undo and redo.

mod history;

use leptos::prelude::*;
use serde_json::Value;
use throng_core::recipe::PeopleSettings;
use throng_core::{Problem, Recipe};
use throng_formats::share::exploration::Exploration;

use super::Work;
use history::History;

#[derive(Clone, Copy)]
pub struct Document {
    history: History,
    /// The recipe as JSON, which the forms read by path.
    json: Memo<Value>,
    problems: Memo<Vec<Problem>>,
    exploration: Memo<Exploration>,
    after_edit: StoredValue<Option<Callback<()>>>,
}

impl Document {
    pub(super) fn new(work: Work) -> Self {
        let history = History::new(work);
        let work = history.present();
        Self {
            history,
            json: Memo::new(move |_| work.read().recipe.to_value()),
            problems: Memo::new(move |_| work.read().problems()),
            exploration: Memo::new(move |_| work.read().exploration.clone()),
            after_edit: StoredValue::new(None),
        }
    }

    /// Sets what happens after each edit, undo and redo. Unlike an effect, it runs at once, so an
    /// edit is saved even if the tab closes straight after it.
    pub(super) fn after_each_edit(self, listener: impl Fn() + Send + Sync + 'static) {
        self.after_edit.set_value(Some(Callback::new(move |()| listener())));
    }

    fn announce_edit(self) {
        if let Some(listener) = self.after_edit.get_value() {
            listener.run(());
        }
    }

    pub fn work(self) -> ReadSignal<Work> {
        self.history.present()
    }

    /// The present work with another recipe, which may use the same files.
    pub fn with_recipe(self, recipe: Recipe) -> Work {
        self.work().get_untracked().with_recipe(recipe)
    }

    /// The value at a path of the recipe.
    pub fn value(self, path: &str) -> Value {
        let pointer = format!("/{}", path.replace('.', "/"));
        self.json.read().pointer(&pointer).cloned().unwrap_or_default()
    }

    /// A part of the people's settings, which only announces a change when that part changes.
    pub fn people<T: PartialEq + Send + Sync + 'static>(
        self,
        part: impl Fn(&PeopleSettings) -> T + Send + Sync + 'static,
    ) -> Memo<T> {
        let work = self.work();
        Memo::new(move |_| part(&work.read().recipe.people))
    }

    /// The problems that can be found without running the work.
    pub(super) fn problems(self) -> Memo<Vec<Problem>> {
        self.problems
    }

    /// Makes `work` the present one, as a step that can be undone.
    pub fn adopt(self, mut work: Work) {
        if self.work().with_untracked(|present| *present != work) {
            work.keep_settings_of(&self.work().read_untracked().recipe);
            self.history.push(work);
            self.announce_edit();
        }
    }

    pub fn edit(self, change: impl FnOnce(&mut Recipe)) {
        let mut work = self.work().get_untracked();
        change(&mut work.recipe);
        self.adopt(work);
    }

    /// Makes an edit that may be refused, and returns the reason if it is.
    pub fn try_edit(
        self,
        change: impl FnOnce(&mut Recipe) -> Result<(), Problem>,
    ) -> Result<(), String> {
        let mut outcome = Ok(());
        self.edit(|recipe| outcome = change(recipe));
        outcome.map_err(|problem| problem.message)
    }

    /// Changes the value at a path of the recipe.
    pub fn set(self, path: &str, value: Value) -> Result<(), String> {
        self.try_edit(|recipe| recipe.with(path, value).map(|changed| *recipe = changed))
    }

    /// Sets the work that the page starts with. This is neither an edit nor an undo step.
    pub(super) fn load(self, work: Work) {
        self.history.overwrite(work);
    }

    /// Shows a link's work or a lesson's next words in place of the present ones. This can be
    /// undone, but it is not an edit, so nothing is saved.
    pub(super) fn visit(self, work: Work) {
        self.history.push(work);
    }

    /// Changes what the picture shows of the network. Like a visit, this can be undone but is no
    /// edit.
    pub fn explore(self, change: impl FnOnce(&mut Exploration)) {
        let mut work = self.work().get_untracked();
        change(&mut work.exploration);
        if work.exploration != self.work().read_untracked().exploration {
            self.visit(work);
        }
    }

    pub fn exploration(self) -> Memo<Exploration> {
        self.exploration
    }

    /// Makes an edit one undo step with those that the same control made just before, so that
    /// dragging a slider or typing a text is undone as a whole.
    pub fn merging_edits<T>(self, control: &str, edit: impl FnOnce() -> T) -> T {
        self.history.merging(control, edit)
    }

    /// Ends the step that [`Document::merging_edits`] adds to.
    pub fn end_merging(self) {
        self.history.close_step();
    }

    pub fn can_undo(self) -> bool {
        self.history.can_undo()
    }

    pub fn can_redo(self) -> bool {
        self.history.can_redo()
    }

    pub fn undo(self) {
        if self.history.undo() {
            self.announce_edit();
        }
    }

    pub fn redo(self) {
        if self.history.redo() {
            self.announce_edit();
        }
    }
}
