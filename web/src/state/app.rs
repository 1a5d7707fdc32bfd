//! The parts of the state together, and the actions that span several of them.

use std::sync::Arc;

use gloo::events::EventListener;
use leptos::prelude::*;
use leptos::task::spawn_local;
use throng_formats::FileKind;
use throng_formats::lesson::Lesson;
use web_sys::{Blob, FileList};

use super::opening::{self, Opened};
use super::sharing::{Link, mode_of_link};
use super::{
    Document, Mode, Notices, Pane, Results, Runner, Saving, Scoring, Sharing, Tone, ViewState, Work,
};
use crate::browser::focus_soon;
use crate::wording::sentence;

#[derive(Clone, Copy)]
pub struct App {
    pub notices: Notices,
    pub document: Document,
    pub runner: Runner,
    pub results: Results,
    pub view: ViewState,
    pub scoring: Scoring,
    pub sharing: Sharing,
    pub saving: Saving,
}

/// The state, from inside any component. A component keeps only the parts that it needs.
pub fn app() -> App {
    expect_context()
}

impl App {
    /// Provides the state, and starts on the link's recipe, the saved work or the first preset.
    pub fn start() -> Self {
        let notices = Notices::default();
        let document = Document::new(Work::first());
        let runner = Runner::new(document, notices);
        let results = Results::new(document, runner, notices);
        let view = ViewState::new(mode_of_link());
        let scoring = Scoring::new(runner, view, notices);
        let sharing = Sharing::new(document, view, notices);
        let saving = Saving::new(document, view, notices);
        document.after_each_edit(move || {
            sharing.update_address();
            saving.save();
            runner.run_if_small();
        });
        view.follow_renaming(results);

        let app = Self { notices, document, runner, results, view, scoring, sharing, saving };
        provide_context(app);
        app.open_first_work();
        app
    }

    fn open_first_work(self) {
        if self.view.mode.get_untracked() == Mode::Embedded {
            self.follow_link();
            return self.runner.run_if_small();
        }
        self.runner.begin("Starting");
        self.saving.watch_other_tabs();
        spawn_local(async move {
            self.saving.resume().await;
            self.runner.end();
            if !self.follow_link() {
                self.runner.run_if_small();
            }
            EventListener::new(&window(), "hashchange", move |_| _ = self.follow_link()).forget();
        });
    }

    /// Shows what the address asks for, and returns whether it asks for anything. Nothing is saved
    /// until the first edit, so opening a link never harms the visitor's own work.
    fn follow_link(self) -> bool {
        let recipe = match self.sharing.read_address() {
            Ok(None) => return false,
            Ok(Some(Link::Recipe(recipe))) => *recipe,
            Ok(Some(Link::Lesson(lesson, scene))) => {
                self.set_scene(lesson.clone(), scene);
                lesson.scenes[scene].recipe.clone()
            }
            Err(error) => {
                let text = format!(
                    "{} Ask for it again; nothing of yours has changed.",
                    sentence(&format!("the link could not be opened: {error}"))
                );
                self.notices.notify(Tone::Warning, text);
                return false;
            }
        };
        self.saving.begin_visit(recipe);
        self.runner.run_if_small();
        true
    }

    /// Sets the present work aside for a lesson.
    pub fn start_lesson(self, lesson: Lesson) {
        self.saving.replace(self.document.with_recipe(lesson.scenes[0].recipe.clone()));
        self.set_scene(Arc::new(lesson), 0);
        self.sharing.update_address();
        self.view.pane.set(Pane::Picture);
        focus_soon("lesson-next".into());
    }

    /// Past the last scene, the lesson ends and leaves its result to play with.
    pub fn go_to_scene(self, number: usize) {
        let Some((lesson, _)) = self.view.lesson.get_untracked() else { return };
        if let Some(scene) = lesson.scenes.get(number) {
            self.set_scene(lesson.clone(), number);
            self.document.edit(|recipe| *recipe = scene.recipe.clone());
        } else {
            focus_soon("graph".into());
            self.view.lesson.set(None);
        }
        self.sharing.update_address();
    }

    /// Applies everything in a scene except its recipe.
    fn set_scene(self, lesson: Arc<Lesson>, number: usize) {
        match &lesson.scenes[number].pinned {
            Some(recipe) => self.results.pin_recipe(recipe),
            None => self.results.unpin(),
        }
        self.view.show_scene(lesson, number);
    }

    /// Opens files as `kind`, or as what each turns out to be.
    pub fn open_files(self, list: Option<FileList>, kind: Option<FileKind>) {
        let files = list.iter().flat_map(|list| (0..list.length()).filter_map(|at| list.get(at)));
        self.open(files.map(|file| (file.name(), file.into())).collect(), kind);
    }

    pub fn open(self, files: Vec<(String, Blob)>, kind: Option<FileKind>) {
        if files.is_empty() {
            return;
        }
        spawn_local(self.runner.as_task("Opening", async move {
            match opening::read(files, kind, self.document, self.view, self.notices).await {
                Ok(Opened::Files(work)) => self.document.adopt(work),
                Ok(Opened::Recipe(work)) => self.saving.replace(work),
                Ok(Opened::Lesson(lesson)) => self.start_lesson(lesson),
                Ok(Opened::Result(file)) => return self.scoring.score(file, String::new()),
                Err(failure) => return self.notices.report(failure),
            }
            // A file that has just been opened is shown however large it is.
            self.runner.generate();
        }));
    }

    /// Gives the attribute at `place` a pasted cross-table.
    pub fn open_cross_table(self, blob: Blob, place: usize) {
        spawn_local(self.runner.as_task("Opening", async move {
            match opening::read_cross_table(blob).await {
                Ok(table) => self.document.edit(|recipe| {
                    if let Some(attribute) = recipe.people.attributes.get_mut(place) {
                        attribute.table = Some(table);
                    }
                }),
                Err(failure) => self.notices.report(failure),
            }
        }));
    }
}
