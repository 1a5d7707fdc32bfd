//! Links to the work and to how it is shown, and the recipe as a file.

use std::sync::Arc;

use leptos::prelude::*;
use leptos::task::spawn_local;
use throng_core::Recipe;
use throng_core::words::{listed, quoted, shortened};
use throng_formats::lesson::Lesson;
use throng_formats::share::exploration::Exploration;
use throng_formats::{ReadError, share};
use wasm_bindgen::JsValue;

use super::{CONTAGION, Document, Mode, Notices, ResultTab, Tone, ViewState};
use crate::browser;

const LONGEST_TITLE: usize = 120;

fn address() -> String {
    let address = window().location().href().unwrap_or_default();
    address.split('#').next().unwrap_or_default().into()
}

fn fragment() -> String {
    window().location().hash().unwrap_or_default().trim_start_matches('#').into()
}

fn show_address(address: &str) {
    let history = window().history();
    let _ =
        history.map(|history| history.replace_state_with_url(&JsValue::NULL, "", Some(address)));
}

pub(super) fn mode_of_link() -> Mode {
    match share::part(&fragment(), "view").as_deref() {
        Some("present") => Mode::Present,
        Some("embed") => Mode::Embedded,
        _ => Mode::Workbench,
    }
}

/// What a link leads to.
pub(super) struct Link {
    pub recipe: Recipe,
    /// A lesson, and the number of the scene to open.
    pub scene: Option<(Arc<Lesson>, usize)>,
    pub exploration: Exploration,
    /// A sentence for each of the link's parts that does nothing.
    pub unused: Vec<String>,
}

pub(super) fn has_link() -> bool {
    !fragment().is_empty()
}

#[derive(Clone, Copy)]
pub struct Sharing {
    /// A way of sharing a look-alike, which waits until the user has read what that reveals.
    pending: RwSignal<Option<fn(Self)>>,
    document: Document,
    view: ViewState,
    notices: Notices,
}

impl Sharing {
    pub(super) fn new(document: Document, view: ViewState, notices: Notices) -> Self {
        Self { pending: RwSignal::new(None), document, view, notices }
    }

    /// Removes a link from the address, since its recipe may have been edited. In a lesson, the
    /// address follows the step instead, so that a reload returns there.
    pub fn update_address(self) {
        if self.view.mode.get_untracked() == Mode::Embedded {
            return;
        }
        if self.view.lesson.read_untracked().is_some() {
            show_address(&untrack(|| self.link(false)));
        } else if has_link() {
            show_address(&address());
        }
    }

    /// Returns what the address links to, if anything, and sets the view as the link asks. The view
    /// of a lesson's scene is left to the caller.
    pub(super) fn read_address(self) -> Result<Option<Link>, ReadError> {
        let (view, fragment) = (self.view, &fragment());
        let part = |key: &str| share::part(fragment, key).unwrap_or_default();
        let (mut unused, mut exploration) = (Vec::new(), Exploration::default());
        let (recipe, scene) = if let Some(code) = share::part(fragment, "lesson") {
            let lesson = Arc::new(Lesson::from_code(&code)?);
            let (asked, steps) = (part("step"), lesson.scenes.len() / 2);
            let step = asked.parse().unwrap_or(1).clamp(1, steps);
            unused.extend((!asked.is_empty() && asked != step.to_string()).then(|| {
                format!("The lesson has no step {}, so it opens at step {step}.", quoted(&asked))
            }));
            let scene = 2 * (step - 1);
            (share::changed(&lesson.scenes[scene].recipe, fragment)?, Some((lesson, scene)))
        } else {
            let Some(recipe) = share::decode(fragment).transpose()? else { return Ok(None) };
            let experiment = share::experiment(fragment, &recipe)?;
            exploration = Exploration::of_link(fragment)?;
            view.reset();
            view.size.set(part("size"));
            view.links.set(part("links"));
            view.experiment.set(experiment);
            view.column.set(part("attribute"));
            view.colour_by(part("colour"));
            view.tab.set(ResultTab::named(&part("tab")));
            let is_on_map = part("map") == "yes" && recipe.is_society();
            view.is_on_map.set(is_on_map);
            view.is_grouped.set(part("grouped") == "yes" && !is_on_map);
            (recipe, None)
        };
        view.title.set(shortened(&part("title"), LONGEST_TITLE));
        view.mode.set(mode_of_link());
        unused.extend(share::unused_parts(fragment, &recipe));
        Ok(Some(Link { recipe, scene, exploration, unused }))
    }

    /// The link to what is on screen, or to the step of an open lesson.
    pub fn link(self, is_embedded: bool) -> String {
        let (view, lesson) = (self.view, self.view.lesson.get());
        let only_if = |is: bool, text: &str| if is { text.to_owned() } else { String::new() };
        let mut parts = vec![("view", only_if(is_embedded, "embed")), ("title", view.title.get())];
        let (mut colour, column, tab) = (view.colour.get(), view.column.get(), view.tab.get());
        if colour == CONTAGION && self.document.work().read().recipe.contagion.is_none() {
            colour.clear();
        }
        let is_society = self.document.work().read().recipe.is_society();
        match &lesson {
            Some((lesson, scene)) => {
                parts.push(("step", only_if(*scene > 1, &(scene / 2 + 1).to_string())));
                // The link opens at the step's question, with whatever the user has changed.
                let recipe = &self.document.work().read().recipe;
                if *recipe != lesson.scenes[*scene].recipe {
                    parts.extend(share::changes(&lesson.scenes[scene / 2 * 2].recipe, recipe));
                }
                parts.push(("lesson", lesson.code.clone()));
            }
            None => parts.extend([
                ("colour", only_if(colour != "community", &colour)),
                ("size", only_if(view.size.get() != "column:degree", &view.size.get())),
                ("links", view.links.get()),
                ("explore", self.document.exploration().read().to_part()),
                ("attribute", only_if(column != colour, &column)),
                ("tab", only_if(tab != ResultTab::default(), tab.key())),
                ("grouped", only_if(view.is_grouped.get(), "yes")),
                ("map", only_if(view.is_on_map.get() && is_society, "yes")),
            ]),
        }
        let experiment = view.experiment.get().filter(|_| lesson.is_none());
        parts.extend(experiment.iter().flat_map(share::experiment_parts));
        parts.retain(|(_, text)| !text.is_empty());
        let fragment = match lesson {
            Some(_) => share::join(&parts),
            None => share::shortest(&self.document.work().read().recipe, &parts),
        };
        format!("{}#{fragment}", address())
    }

    /// Says which files a link needs and lacks, if any.
    pub fn files_to_send(self) -> Option<String> {
        let work = self.document.work().read();
        let files = Vec::from_iter(work.file_names().into_iter().filter(|name| !name.is_empty()));
        let names = listed(files.iter().copied().map(quoted), "and");
        files.first().map(|_| format!("Loaded files are not part of it, so send {names} along."))
    }

    /// Shares the recipe at once, unless it is a look-alike's.
    pub fn after_disclosure(self, share: fn(Self)) {
        match self.document.work().read_untracked().is_look_alike() {
            true => self.pending.set(Some(share)),
            false => share(self),
        }
    }

    /// Whether the user has yet to agree to sharing a look-alike.
    pub fn awaits_consent(self) -> bool {
        self.pending.read().is_some()
    }

    /// Carries out what [`Sharing::after_disclosure`] held back.
    pub fn consent(self) {
        if let Some(share) = self.pending.try_update(Option::take).flatten() {
            share(self);
        }
    }

    pub fn export_recipe(self) {
        let json = self.document.work().read_untracked().recipe.to_json();
        browser::text_blob(&json).inspect(|blob| browser::save("recipe.json", blob));
    }

    pub fn copy_link(self) {
        let (link, files) = untrack(|| (self.link(false), self.files_to_send()));
        let copying = browser::copy(&link);
        show_address(&link);
        spawn_local(async move {
            let (tone, outcome) = match copying.await {
                true => (Tone::Transient, "Link copied."),
                false => (Tone::Warning, "The link is in the address bar; copy it from there."),
            };
            match files {
                None => self.notices.notify(tone, outcome),
                Some(files) => self.notices.notify(Tone::Warning, format!("{outcome} {files}")),
            }
        });
    }
}
