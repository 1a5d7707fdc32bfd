//! The review of real people's columns, and the double or look-alike that is learnt after it.

use leptos::prelude::*;
use leptos::task::spawn_local;
use throng::{Answer, Error, FitModel, FitOptions, LearnOptions, Recipe};
use throng_core::fit::PRIVACY_NOTE;
use throng_core::people::PeopleSettings;
use throng_worker::ask;
use throng_worker::messages::{Failure, Job, LoadedFile, Original, Reviewed};

use super::{App, Pane, ResultTab, Step, Tone};
use crate::browser::focus_soon;

/// Whose columns are being reviewed.
#[derive(Clone, PartialEq)]
pub enum Subject {
    Table(LoadedFile),
    /// The users of the present network, which is to be imitated in this way.
    Network(FitOptions),
}

/// What was last learnt. The real file is held only in memory, so this ends with a reload.
#[derive(Clone, PartialEq)]
pub struct Source {
    pub original: Original,
    pub options: LearnOptions,
    /// The people as they were learnt, and the notes on how.
    pub people: PeopleSettings,
    pub notes: Vec<String>,
}

#[derive(Clone, Copy, Default)]
pub struct Doubles {
    pub is_reviewing: RwSignal<bool>,
    pub subject: RwSignal<Option<Subject>>,
    pub options: RwSignal<LearnOptions>,
    /// The last review, or why there is none.
    pub reviewed: RwSignal<Option<Result<Reviewed, Error>>>,
    pub source: RwSignal<Option<Source>>,
}

impl App {
    /// Opens the review of a table. If it is the file that was reviewed last, the choices stay.
    pub fn review_table(self, file: LoadedFile) {
        let subject = Some(Subject::Table(file));
        if self.doubles.subject.get_untracked() != subject {
            self.doubles.options.set(LearnOptions::default());
        }
        self.doubles.subject.set(subject);
        spawn_local(async move { self.doubles.is_reviewing.set(self.review().await) });
    }

    /// Makes a look-alike of the present network, after a review if its users have columns.
    pub fn imitate(self, options: FitOptions) {
        let Self { doubles, document, .. } = self;
        let files = document.work().read_untracked().job().files;
        let is_same = |source: &Source| match &source.original {
            Original::Network(job) => job.files == files,
            Original::Table(_) => false,
        };
        let earlier = doubles.source.get_untracked().filter(is_same);
        doubles.options.set(earlier.map(|source| source.options).unwrap_or_default());
        doubles.subject.set(Some(Subject::Network(options)));
        spawn_local(async move {
            if !self.review().await {
                return;
            }
            match doubles.reviewed.get_untracked() {
                Some(Ok(reviewed)) if reviewed.columns.is_empty() => self.learn(),
                _ => doubles.is_reviewing.set(true),
            }
        });
    }

    /// Changes the choices, and reviews the columns again.
    pub fn change_review(self, change: impl FnOnce(&mut LearnOptions)) {
        self.doubles.options.update(change);
        spawn_local(async move { _ = self.review().await });
    }

    pub fn answer_review(self, answer: &Answer) {
        if let Some(Subject::Network(_)) = self.doubles.subject.get_untracked() {
            self.document.edit(|recipe| *recipe = answer.apply(recipe).unwrap_or(recipe.clone()));
        }
        self.change_review(|options| _ = options.apply(answer));
    }

    /// Returns whether there is something to show, which there is not after Cancel.
    async fn review(self) -> bool {
        let Self { doubles, runner, notices, .. } = self;
        let steps = async move {
            let (job, table) = match doubles.subject.get_untracked() {
                Some(Subject::Table(file)) => {
                    (Job { opened: Some(file.clone()), ..Job::default() }, Some(file.name))
                }
                _ => (runner.present_job().await?, None),
            };
            runner
                .perform(job, ask::Review { table, options: doubles.options.get_untracked() })
                .await
        };
        let outcome = match runner.as_task("Reading the columns", steps).await {
            Ok(reviewed) => Ok(reviewed),
            Err(Failure::Refused(error)) => Err(error),
            Err(failure) => {
                notices.report(failure);
                return false;
            }
        };
        doubles.reviewed.set(Some(outcome));
        true
    }

    /// Ends the review, and learns what it says. If that fails or is cancelled, the review returns.
    pub fn learn(self) {
        let doubles = self.doubles;
        let was_reviewing = doubles.is_reviewing.try_update(std::mem::take) == Some(true);
        spawn_local(async move {
            let options = doubles.options.get_untracked();
            let outcome = match doubles.subject.get_untracked() {
                Some(Subject::Table(file)) => self.learn_table(file, options).await,
                Some(Subject::Network(fit)) => self.make_look_alike(fit, options).await,
                None => return,
            };
            match outcome {
                Ok(source) => {
                    doubles.source.set(Some(source));
                    self.view.tab.set(ResultTab::Measures);
                    // What has just been learnt is shown however large it is.
                    self.runner.generate();
                }
                Err(failure) => {
                    self.notices.report(failure);
                    doubles.is_reviewing.set(was_reviewing);
                }
            }
        });
    }

    async fn learn_table(self, file: LoadedFile, options: LearnOptions) -> Result<Source, Failure> {
        let Self { document, runner, view, .. } = self;
        let (name, is_new_recipe) = (file.name.clone(), view.learns_new_recipe.get_untracked());
        let job = Job { opened: Some(file.clone()), ..document.work().read_untracked().job() };
        let question = ask::Learn { name: name.clone(), is_new_recipe, options: options.clone() };
        let learnt = runner.as_task("Learning", runner.perform(job, question)).await?;
        let mut work = document.work().get_untracked();
        // A lesson's words are not about the user's table.
        (work.recipe, work.scene) = (Recipe::from_json(&learnt.recipe)?, None);
        work.forget_idle_people();
        let people = work.recipe.people.clone();
        self.saving.supersede(work);
        view.step.set(Step::Attributes);
        self.notices.notify(Tone::Warning, format!("Opened {name}. {}", learnt.notes.join(" ")));
        Ok(Source { original: Original::Table(file), options, people, notes: learnt.notes })
    }

    /// Pins the real network, and shows its look-alike beside it.
    async fn make_look_alike(
        self,
        mut fit: FitOptions,
        options: LearnOptions,
    ) -> Result<Source, Failure> {
        let Self { document, runner, results, view, .. } = self;
        let (is_grown, job) =
            (fit.model == FitModel::Growth, document.work().read_untracked().job());
        fit.columns = options.columns.clone();
        let found = runner.try_as_task("Measuring", None, ask::Fit { options: fit }).await?;
        let look_alike = Recipe::from_json(&found.recipe)?;
        results.pin();
        view.colour_like_the_file(&look_alike.people);
        let people = look_alike.people.clone();
        self.saving.supersede(document.work().get_untracked().into_look_alike(look_alike));
        if is_grown {
            // This recipe is an ordinary one, so no note in the form will say what it holds.
            self.notices.notify(Tone::Warning, format!("{} {PRIVACY_NOTE}", found.notes.join(" ")));
        }
        view.pane.set(Pane::Picture);
        focus_soon(if is_grown { "graph" } else { "look-alike" }.into());
        Ok(Source { original: Original::Network(job), options, people, notes: found.notes })
    }

    /// What the present people were learnt from, while that is at hand.
    pub fn source_of_people(self) -> Memo<Option<Source>> {
        let source = self.doubles.source;
        self.document.people(move |people| {
            source.get().filter(|source| {
                let learnt = &source.people.attributes;
                // Attributes from cross-tables are ordinary ones, so only their names tell.
                let is_kept = |attribute: &throng_core::people::Attribute| {
                    learnt.iter().any(|it| {
                        it.name == attribute.name
                            && it.learnt.is_some() == attribute.learnt.is_some()
                    })
                };
                people.attributes.iter().filter(|it| is_kept(it)).count() * 2
                    > people.attributes.len()
            })
        })
    }
}
