//! The parts of the state together, and the actions that span several of them.

use leptos::prelude::*;
use leptos::task::spawn_local;
use throng::Recipe;
use throng_formats::FileKind;
use web_sys::{Blob, FileList};

use super::opening::{self, Opened};
use super::sharing::mode_of_link;
use super::{
    Document, Doubles, Drafts, Mode, Notices, Results, Runner, Saving, Scoring, Sharing, Tone,
    ViewState, Work,
};

#[derive(Clone, Copy)]
pub struct App {
    pub notices: Notices,
    pub document: Document,
    pub runner: Runner,
    pub results: Results,
    pub drafts: Drafts,
    pub view: ViewState,
    pub scoring: Scoring,
    pub doubles: Doubles,
    pub sharing: Sharing,
    pub saving: Saving,
    /// The recipe of a link whose view has yet to be checked against its result.
    pub(super) link_to_check: RwSignal<Option<Recipe>>,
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
        let mode = mode_of_link();
        let drafts = Drafts::new(mode != Mode::Embedded);
        let view = ViewState::new(mode, drafts);
        let scoring = Scoring::new(runner, view, notices);
        let sharing = Sharing::new(document, view, notices);
        let saving = Saving::new(document, view, notices);
        let app = Self {
            notices,
            document,
            runner,
            results,
            drafts,
            view,
            scoring,
            doubles: Doubles::default(),
            sharing,
            saving,
            link_to_check: RwSignal::default(),
        };
        document.after_each_edit(move || {
            notices.clear_warnings();
            app.follow_scene();
            sharing.update_address();
            saving.save();
            runner.run_if_small();
        });
        view.follow_renaming(results);
        view.remember_experiments();

        app.check_links();
        provide_context(app);
        app.open_first_work();
        app
    }

    /// Makes an edit to the attributes, and says what else it took along.
    pub fn edit_attributes(self, change: impl FnOnce(&mut Work)) {
        let mut work = self.document.work().get_untracked();
        let earlier = work.recipe.clone();
        change(&mut work);
        let lost = work.recipe.lost_since(&earlier);
        self.document.adopt(work);
        if let Some(lost) = lost {
            self.notices
                .notify(Tone::Warning, format!("That also removed {lost}. Undo reverses it."));
        }
    }

    /// Opens files as `kind`, or as what each turns out to be.
    pub fn open_files(self, list: Option<FileList>, kind: Option<FileKind>) {
        let files = list.iter().flat_map(|list| (0..list.length()).filter_map(|at| list.get(at)));
        let files = Vec::from_iter(files.map(|file| (file.name(), file.into())));
        if !files.is_empty() {
            spawn_local(async move { _ = self.open(files, kind).await });
        }
    }

    /// Returns whether the files were taken.
    pub async fn open(self, files: Vec<(String, Blob)>, kind: Option<FileKind>) -> bool {
        let steps = async move {
            self.view.unplaced_table.set(None);
            let mut remarks = Vec::new();
            match opening::read(files, kind, self.document, self.view, &mut remarks).await? {
                Opened::Files(work) => self.document.adopt(work),
                Opened::People(work) => self.saving.supersede(work),
                Opened::Recipe(work) => self.saving.replace(work),
                Opened::Lesson(lesson) => self.start_lesson(lesson),
                Opened::Result(file) => {
                    self.scoring.score(file, String::new());
                    return Ok(());
                }
                Opened::Survey(file) => {
                    self.review_table(file);
                    return Ok(());
                }
                Opened::Table(file) => {
                    self.view.unplaced_table.set(Some(file));
                    return Ok(());
                }
            }
            remarks.into_iter().for_each(|(tone, text)| self.notices.notify(tone, text));
            // A file that has just been opened is shown however large it is.
            self.runner.generate();
            Ok(())
        };
        let outcome = self.runner.as_task("Opening", steps).await;
        outcome.map_err(|failure| self.notices.report(failure)).is_ok()
    }

    /// Gives the attribute at `place` a pasted cross-table, and returns whether it was taken.
    pub async fn open_cross_table(self, blob: Blob, place: usize) -> bool {
        let steps = async move {
            let table = opening::read_cross_table(blob).await?;
            self.document.edit(|recipe| {
                if let Some(attribute) = recipe.people.attributes.get_mut(place) {
                    attribute.table = Some(table);
                }
            });
            Ok(())
        };
        let outcome = self.runner.as_task("Opening", steps).await;
        outcome.map_err(|failure| self.notices.report(failure)).is_ok()
    }
}
