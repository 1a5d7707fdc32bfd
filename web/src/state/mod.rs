//! The page's state: the work being edited, and the result on screen.

mod lessons;
mod links;
mod opening;
mod panels;
mod pinning;
mod queries;
mod running;
mod saving;
mod scoring;
mod storage;
mod tab;
mod undo;
mod view;
mod work;

use std::sync::Arc;

use leptos::prelude::*;
use serde_json::Value;
use throng_core::recipe::PeopleSettings;
use throng_core::{Problem, Recipe};
use throng_worker::messages::{Failure, Job, Summary};

pub use opening::PASTED;
pub use panels::{ResultTab, Step};
pub use running::Task;
pub use scoring::OwnResult;
pub use storage::Shelved;
pub use view::{Mode, Named, Pane, ViewState, columns_of};
pub use work::{Work, strength_setting};

use crate::engine::Side;
use crate::palette::Theme;
use undo::UndoSteps;

/// A result, with the work that gave it.
pub struct Shown {
    pub work: Work,
    pub job: Job,
    pub summary: Summary,
}

impl PartialEq for Shown {
    fn eq(&self, other: &Self) -> bool {
        self.job == other.job
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Tone {
    /// Goes away by itself.
    Passing,
    Warning,
}

#[derive(Clone, PartialEq, Eq)]
pub struct Notice {
    pub tone: Tone,
    pub text: String,
}

#[derive(Clone, Copy)]
pub struct App {
    pub work: RwSignal<Work>,
    /// The recipe as JSON, which the forms read by path.
    pub json: Memo<Value>,
    pub shown: RwSignal<Option<Arc<Shown>>>,
    /// Whose result `shown` is. See [`App::before`].
    pub side: Side,
    /// An earlier result, to compare with.
    pub pinned: RwSignal<Option<Arc<Shown>>>,
    pub view: ViewState,
    pub task: RwSignal<Option<Task>>,
    /// Why the present work gave no result.
    pub failure: RwSignal<Option<Failure>>,
    pub notices: RwSignal<Vec<Notice>>,
    pub theme: RwSignal<Theme>,
    /// The step that is open.
    pub step: RwSignal<Step>,
    /// The id of the user whose card is pinned.
    pub selected: RwSignal<Option<String>>,
    /// The snapshot in view, unless that is the last.
    pub snapshot: RwSignal<Option<u16>>,
    /// The people of the last look-alike that was made, and what was learnt of them.
    pub learnt: RwSignal<Option<(PeopleSettings, Vec<String>)>>,
    /// A way of sharing a look-alike, which waits for the user to read what that reveals.
    pub to_share: RwSignal<Option<fn(App)>>,
    /// The communities that the user's own method found, with their scores.
    pub own_result: RwSignal<Option<OwnResult>>,
    /// Whether the work is a link's that has not been edited, and so is not saved.
    pub is_visiting: RwSignal<bool>,
    /// Saved work that was displaced: by a link, a preset, a recipe or another tab.
    pub shelf: RwSignal<Vec<Shelved>>,
    steps: RwSignal<UndoSteps>,
    /// The recipe that was last asked to be pinned.
    to_pin: StoredValue<Option<Recipe>>,
    recipe_problems: Memo<Vec<Problem>>,
    /// Whether to run again as soon as the present task ends.
    is_run_due: RwSignal<bool>,
}

/// The state, from inside any component.
pub fn app() -> App {
    expect_context()
}

impl App {
    /// Provides the state, and starts on the link's recipe, the saved work or the first preset.
    pub fn start() -> Self {
        let work = RwSignal::new(Work::first());
        let is_dark = document()
            .document_element()
            .and_then(|root| root.get_attribute("data-theme"))
            .as_deref()
            == Some("dark");
        let app = Self {
            work,
            json: Memo::new(move |_| work.read().recipe.to_value()),
            shown: RwSignal::new(None),
            side: Side::Present,
            pinned: RwSignal::new(None),
            view: ViewState::default(),
            task: RwSignal::new(None),
            failure: RwSignal::new(None),
            notices: RwSignal::default(),
            theme: RwSignal::new(if is_dark { Theme::DARK } else { Theme::LIGHT }),
            step: RwSignal::new(Step::Network),
            selected: RwSignal::new(None),
            snapshot: RwSignal::new(None),
            learnt: RwSignal::new(None),
            to_share: RwSignal::new(None),
            own_result: RwSignal::new(None),
            is_visiting: RwSignal::new(false),
            shelf: RwSignal::new(storage::shelf()),
            steps: RwSignal::default(),
            to_pin: StoredValue::new(None),
            recipe_problems: Memo::new(move |_| work.read().problems()),
            is_run_due: RwSignal::new(false),
        };
        provide_context(app);
        app.follow_renaming();
        app.resume();
        app
    }

    /// Makes `work` the present one, as a step that can be undone.
    pub fn adopt(self, mut work: Work) {
        if self.work.with_untracked(|present| *present != work) {
            work.keep_settings_of(&self.work.read_untracked().recipe);
            self.remember();
            self.switch_to(work);
        }
    }

    fn switch_to(self, work: Work) {
        self.work.set(work);
        self.save();
        self.follow_edit();
    }

    pub fn edit(self, change: impl FnOnce(&mut Recipe)) {
        let mut work = self.work.get_untracked();
        change(&mut work.recipe);
        self.adopt(work);
    }

    /// An edit that may be refused, with the reason.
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

    /// The value at a path of the recipe.
    pub fn value(self, path: &str) -> Value {
        self.json
            .read()
            .pointer(&format!("/{}", path.replace('.', "/")))
            .cloned()
            .unwrap_or_default()
    }

    /// A part of the people's settings, which only announces a change when that part changes.
    pub fn people<T: PartialEq + Send + Sync + 'static>(
        self,
        part: impl Fn(&PeopleSettings) -> T + Send + Sync + 'static,
    ) -> Memo<T> {
        Memo::new(move |_| part(&self.work.read().recipe.people))
    }

    /// A part of the result on screen, or its default while there is none.
    pub fn result<T: Default + PartialEq + Send + Sync + 'static>(
        self,
        part: impl Fn(&Shown) -> T + Send + Sync + 'static,
    ) -> Memo<T> {
        Memo::new(move |_| self.shown.read().as_deref().map(&part).unwrap_or_default())
    }

    /// What is wrong with the present work: in the recipe itself, or as the worker found.
    pub fn problems(self) -> Vec<Problem> {
        let mut problems = self.recipe_problems.get();
        if let Some(Failure::Refused(problem) | Failure::Unclear(problem, _)) = self.failure.get() {
            problems.push(problem);
        }
        problems
    }

    /// `field` may enter a list as `a.0.b` or as `a[0].b`.
    pub fn problem_at(self, field: &str) -> Option<String> {
        self.problems()
            .into_iter()
            .find(|problem| {
                problem.field == field || problem.field.replace('[', ".").replace(']', "") == field
            })
            .map(|problem| problem.message)
    }

    pub fn notify(self, tone: Tone, text: impl Into<String>) {
        let notice = Notice { tone, text: text.into() };
        self.notices.update(|notices| {
            notices.retain(|other| *other != notice);
            notices.push(notice);
            notices.drain(..notices.len().saturating_sub(4));
        });
    }

    pub fn set_theme(self, theme: Theme) {
        let name = if theme.is_dark { "dark" } else { "light" };
        document().document_element().map(|root| root.set_attribute("data-theme", name));
        storage::save_theme(name);
        self.theme.set(theme);
    }
}
