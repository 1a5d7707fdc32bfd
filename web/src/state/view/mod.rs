//! What is open, selected and coloured. None of it changes the data.

mod columns;
mod panels;

use std::sync::Arc;

use leptos::prelude::*;
use throng_core::sweep::Experiment;
use throng_formats::Export;
use throng_formats::lesson::Lesson;
use throng_worker::messages::LoadedFile;

pub use columns::{CONTAGION, Named, Sizing, attributes_of, columns_of, numbers_of, rankings_of};
pub use panels::{ResultTab, Step};

use super::{Drafts, Results};
use crate::browser::StorageArea;
use crate::palette::Theme;

/// The key in local storage, which `boot.js` reads.
const THEME_KEY: &str = "throng.theme";
/// The keys of the drafts.
const EXPORT: &str = "format";
const EXPERIMENT: &str = "experiment";

#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub enum Mode {
    #[default]
    Workbench,
    /// The graph and its sliders, in large type.
    Present,
    /// Like `Present`, but inside another site's page. Nothing is saved.
    Embedded,
}

/// How the dots are placed.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Arrangement {
    ByLinks,
    Grouped,
    Map,
}

/// What a phone shows.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub enum Pane {
    #[default]
    Picture,
    Settings,
    Results,
}

/// The fields are public because controls are bound to them, and any value of each is valid.
#[derive(Clone, Copy)]
pub struct ViewState {
    pub title: RwSignal<String>,
    /// The key of the colouring. If the result has no such colouring, communities are shown.
    pub colour: RwSignal<String>,
    /// The key of the sizing. If the result has no such sizing, dots are sized by degree.
    pub size: RwSignal<String>,
    /// The column of links that decides their width and colour, or empty.
    pub links: RwSignal<String>,
    /// Whether the controls for exploring are open.
    pub is_exploring: RwSignal<bool>,
    /// The id and the name of the user whom a path is to start from, until its end is chosen.
    pub path_start: RwSignal<Option<(String, String)>>,
    /// The run of the contagion that is shown, from 0.
    pub run: RwSignal<u32>,
    /// The day of it that is shown, unless that is the last.
    pub day: RwSignal<Option<u32>>,
    /// Whether it is to play as soon as its result is there.
    pub is_play_due: RwSignal<bool>,
    /// The key of the chosen column, which the first chart and the slider for likeness are about.
    pub column: RwSignal<String>,
    /// The step that is open.
    pub step: RwSignal<Step>,
    pub tab: RwSignal<ResultTab>,
    pub is_grouped: RwSignal<bool>,
    /// Whether the dots are at their homes, if the network has a map.
    pub is_on_map: RwSignal<bool>,
    pub mode: RwSignal<Mode>,
    pub pane: RwSignal<Pane>,
    /// The format that downloads are written in.
    pub export: RwSignal<Export>,
    /// Whether learning from a table starts a new recipe, instead of replacing only the people.
    pub learns_new_recipe: RwSignal<bool>,
    /// What is shown in place of the picture.
    pub experiment: RwSignal<Option<Experiment>>,
    /// The post whose spread the picture shows, and after how many steps.
    pub spread: RwSignal<Option<(u32, u32)>>,
    /// A table of people that was opened, until the user says what it is for.
    pub unplaced_table: RwSignal<Option<LoadedFile>>,
    /// The open lesson, and the number of its scene. It follows the work's.
    pub lesson: RwSignal<Option<(Arc<Lesson>, usize)>>,
    /// The id of the user whose card is pinned.
    pub selected: RwSignal<Option<String>>,
    /// The snapshot in view, unless that is the last.
    pub snapshot: RwSignal<Option<u16>>,
    theme: RwSignal<Theme>,
    drafts: Drafts,
}

impl ViewState {
    pub(super) fn new(mode: Mode, drafts: Drafts) -> Self {
        // `boot.js` has set the theme already, so that the page never flashes in the wrong one.
        let theme = document().document_element().and_then(|root| root.get_attribute("data-theme"));
        let is_dark = theme.as_deref() == Some("dark");
        Self {
            title: RwSignal::default(),
            colour: RwSignal::default(),
            size: RwSignal::default(),
            links: RwSignal::default(),
            is_exploring: RwSignal::default(),
            path_start: RwSignal::default(),
            run: RwSignal::default(),
            day: RwSignal::default(),
            is_play_due: RwSignal::default(),
            column: RwSignal::default(),
            step: RwSignal::default(),
            tab: RwSignal::default(),
            is_grouped: RwSignal::default(),
            is_on_map: RwSignal::default(),
            mode: RwSignal::new(mode),
            pane: RwSignal::default(),
            export: RwSignal::new(drafts.get(EXPORT).unwrap_or_default()),
            unplaced_table: RwSignal::default(),
            drafts,
            learns_new_recipe: RwSignal::default(),
            experiment: RwSignal::default(),
            spread: RwSignal::default(),
            lesson: RwSignal::default(),
            selected: RwSignal::default(),
            snapshot: RwSignal::default(),
            theme: RwSignal::new(if is_dark { Theme::DARK } else { Theme::LIGHT }),
        }
    }

    /// How the dots of a result are placed.
    pub fn arrangement(self, results: Results) -> Arrangement {
        let has_map = || results.shown().get().is_some_and(|it| it.work.recipe.is_society());
        match () {
            () if self.is_on_map.get() && has_map() => Arrangement::Map,
            () if self.is_grouped.get() => Arrangement::Grouped,
            () => Arrangement::ByLinks,
        }
    }

    pub fn choose_export(self, export: Export) {
        self.drafts.set_for_new_tabs(EXPORT, &export);
        self.export.set(export);
    }

    /// The experiment that was last open outside a lesson, and whether it still is.
    pub fn last_experiment(self) -> Option<(Experiment, bool)> {
        untrack(|| self.drafts.get(EXPERIMENT))
    }

    /// Keeps [`ViewState::last_experiment`] up to date from now on.
    pub(super) fn remember_experiments(self) {
        Effect::new(move || {
            let open = self.experiment.get().filter(|_| self.lesson.read().is_none());
            let closed = || Some((self.last_experiment()?.0, false));
            if let Some(last) = open.map(|experiment| (experiment, true)).or_else(closed) {
                self.drafts.set(EXPERIMENT, &last);
            }
        });
    }

    pub fn theme(self) -> Theme {
        self.theme.get()
    }

    pub fn set_theme(self, theme: Theme) {
        let name = if theme.is_dark { "dark" } else { "light" };
        document().document_element().map(|root| root.set_attribute("data-theme", name));
        // Losing the theme is not worth a warning.
        let _ = StorageArea::Shared.write(THEME_KEY, name);
        self.theme.set(theme);
    }

    /// Turns the picture and the results to the contagion, and plays it from its start.
    pub fn play_contagion(self) {
        self.colour_by(CONTAGION.into());
        self.tab.set(ResultTab::Charts);
        self.selected.set(None);
        self.snapshot.set(None);
        self.is_play_due.set(true);
    }

    /// Whether a lesson's question waits at the start of a contagion, whose curves and figures
    /// would give the answer away.
    pub fn hides_outcome(self) -> bool {
        let is_asking =
            |(lesson, at): &(Arc<Lesson>, usize)| at % 2 == 0 && lesson.scenes[*at].day == Some(0);
        self.lesson.read().as_ref().is_some_and(is_asking) && self.day.get() == Some(0)
    }

    /// Shows things as a scene of a lesson asks.
    pub(super) fn show_scene(self, lesson: Arc<Lesson>, number: usize) {
        let scene = &lesson.scenes[number];
        self.colour_by(scene.colour.clone());
        self.size.set(scene.size.clone());
        self.links.set(scene.links.clone());
        self.run.set(0);
        self.day.set(scene.day);
        self.is_play_due.set(scene.plays);
        self.is_grouped.set(scene.is_grouped);
        self.is_on_map.set(scene.is_on_map);
        self.tab.set(ResultTab::named(&scene.tab));
        self.experiment.set(scene.experiment.clone());
        self.selected.set(None);
        self.lesson.set(Some((lesson, number)));
    }

    /// Resets the view for work that has nothing to do with the previous work.
    pub fn reset(self) {
        for text in [self.title, self.colour, self.size, self.links, self.column] {
            text.set(String::new());
        }
        self.path_start.set(None);
        self.run.set(0);
        self.day.set(None);
        self.is_grouped.set(false);
        self.is_on_map.set(false);
        self.lesson.set(None);
        self.experiment.set(None);
        self.unplaced_table.set(None);
    }
}
