//! Links to the work and to how it is shown. Opening one never harms the visitor's own work.

use std::sync::Arc;

use leptos::prelude::*;
use leptos::task::spawn_local;
use throng_core::Recipe;
use throng_core::words::{listed, quoted, shortened};
use throng_formats::lesson::Lesson;
use throng_formats::{ReadError, share};
use wasm_bindgen::JsValue;

use super::{App, Mode, ResultTab, Tone, Work, tab};
use crate::browser;
use crate::wording::sentence;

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
    let _ = history.map(|own| own.replace_state_with_url(&JsValue::NULL, "", Some(address)));
}

pub(super) fn mode_of_link() -> Mode {
    match share::part(&fragment(), "view").as_deref() {
        Some("present") => Mode::Present,
        Some("embed") => Mode::Embedded,
        _ => Mode::Workbench,
    }
}

impl App {
    /// The address must not go on promising a recipe that has since been edited. It keeps up with
    /// a lesson, so that a reload returns to the step.
    pub fn update_address(self) {
        if self.view.mode.get_untracked() == Mode::Embedded {
            return;
        }
        if self.view.lesson.read_untracked().is_some() {
            show_address(&untrack(|| self.link(false)));
        } else if !fragment().is_empty() {
            show_address(&address());
        }
    }

    /// Shows what the address asks for, if anything. Nothing is saved until it is edited.
    pub(super) fn follow_link(self) -> bool {
        match self.view_link(&fragment()) {
            Ok(None) => false,
            Ok(Some(recipe)) => {
                let own = self.work.get_untracked();
                if own.recipe != recipe {
                    if tab::own().is_some() && self.view.mode.get_untracked() != Mode::Embedded {
                        self.remember();
                        self.is_visiting.set(true);
                    }
                    self.work.set(Work { recipe, ..own });
                }
                self.follow_edit();
                true
            }
            Err(error) => {
                let text = format!(
                    "{} Ask for it again; nothing of yours has changed.",
                    sentence(&format!("the link could not be opened: {error}"))
                );
                self.notify(Tone::Warning, text);
                false
            }
        }
    }

    /// Takes over how a link shows its recipe, and returns that.
    fn view_link(self, fragment: &str) -> Result<Option<Recipe>, ReadError> {
        let part = |key: &str| share::part(fragment, key).unwrap_or_default();
        let recipe = if let Some(code) = share::part(fragment, "lesson") {
            let lesson = Arc::new(Lesson::from_code(&code)?);
            let step = part("step").parse().unwrap_or(1).clamp(1, lesson.scenes.len() / 2);
            self.set_scene(lesson.clone(), 2 * (step - 1));
            lesson.scenes[2 * (step - 1)].recipe.clone()
        } else {
            let Some(recipe) = share::decode(fragment).transpose()? else { return Ok(None) };
            let experiment = share::experiment(fragment, &recipe)?;
            self.view.reset();
            self.view.experiment.set(experiment);
            self.view.column.set(part("attribute"));
            self.view.colour_by(part("colour"));
            self.view.tab.set(ResultTab::named(&part("tab")));
            self.view.is_grouped.set(part("grouped") == "yes");
            recipe
        };
        self.view.title.set(shortened(&part("title"), LONGEST_TITLE));
        self.view.mode.set(mode_of_link());
        Ok(Some(recipe))
    }

    /// The link to what is on screen, or to the step of an open lesson.
    pub fn link(self, is_embedded: bool) -> String {
        let (view, lesson) = (self.view, self.view.lesson.get());
        let only_if = |is: bool, text: &str| if is { text.to_owned() } else { String::new() };
        let mut parts = vec![("view", only_if(is_embedded, "embed")), ("title", view.title.get())];
        let (colour, column, tab) = (view.colour.get(), view.column.get(), view.tab.get());
        match &lesson {
            Some((lesson, scene)) => parts.extend([
                ("step", only_if(*scene > 1, &(scene / 2 + 1).to_string())),
                ("lesson", lesson.code.clone()),
            ]),
            None => parts.extend([
                ("colour", only_if(colour != "community", &colour)),
                ("attribute", only_if(column != colour, &column)),
                ("tab", only_if(tab != ResultTab::default(), tab.key())),
                ("grouped", only_if(view.is_grouped.get(), "yes")),
            ]),
        }
        let experiment = view.experiment.get().filter(|_| lesson.is_none());
        parts.extend(experiment.iter().flat_map(share::experiment_parts));
        parts.retain(|(_, text)| !text.is_empty());
        let fragment = match lesson {
            Some(_) => share::join(&parts),
            None => share::shortest(&self.work.read().recipe, &parts),
        };
        format!("{}#{fragment}", address())
    }

    /// Says which files a link needs and lacks, if any.
    pub fn files_to_send(self) -> Option<String> {
        let work = self.work.read();
        let files = Vec::from_iter(work.file_names().into_iter().filter(|own| !own.is_empty()));
        let names = listed(files.iter().copied().map(quoted), "and");
        files.first().map(|_| format!("Loaded files are not part of it, so send {names} along."))
    }

    /// Shares the recipe at once, unless it is a look-alike's.
    pub fn after_disclosure(self, share: fn(Self)) {
        match self.work.read_untracked().is_look_alike() {
            true => self.to_share.set(Some(share)),
            false => share(self),
        }
    }

    pub fn export_recipe(self) {
        let json = self.work.read_untracked().recipe.to_json();
        browser::text_blob(&json, "application/json")
            .inspect(|own| browser::save("recipe.json", own));
    }

    pub fn copy_link(self) {
        let (link, files) = untrack(|| (self.link(false), self.files_to_send()));
        let copying = browser::copy(&link);
        show_address(&link);
        spawn_local(async move {
            let (tone, outcome) = match copying.await {
                true => (Tone::Passing, "Link copied."),
                false => (Tone::Warning, "The link is in the address bar; copy it from there."),
            };
            match files {
                None => self.notify(tone, outcome),
                Some(files) => self.notify(Tone::Warning, format!("{outcome} {files}")),
            }
        });
    }
}
