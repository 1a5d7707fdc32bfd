//! Starting points: lessons, presets, and the work that was set aside.

use leptos::prelude::*;
use throng_core::Recipe;
use throng_core::recipe::{GALLERY, Preset, presets};
use throng_core::words::{counted, listed};
use throng_formats::FileKind;
use throng_formats::lesson::{BUILT_IN, Lesson};

use crate::browser;
use crate::forms::{FileButton, Fold, IconButton};
use crate::state::{App, Pane, SavedWork, app};

fn picture(name: &str) -> impl IntoView + use<> {
    view! { <img src=browser::asset(&format!("gallery/{name}.webp")) alt="" /> }
}

/// The usual experiment on the LFR benchmark. It invents no people, so it gives no warnings about
/// them.
const EXPERIMENT: &str = "#vary=network.mixing&from=0.1&to=0.8&steps=8&seeds=3&measure=nmi\
    &set=network:%7B%22model%22:%22lfr%22%7D&set=people.invent:false&preset=default";

#[component]
pub fn Lessons(is_open: RwSignal<bool>) -> impl IntoView {
    let app = app();
    let lesson = move |(name, _): (&str, _)| {
        let lesson = Lesson::from_code(name).ok()?;
        let (title, about) = (lesson.title.clone(), lesson.about.clone());
        let start = move |_| {
            is_open.set(false);
            app.start_lesson(lesson.clone());
        };
        Some(view! {
            <button type="button" class="tile" on:click=start>
                {picture(name)}
                <strong>{title}</strong>
                <span>{about}</span>
            </button>
        })
    };
    view! {
        <div class="row spread wrapping" on:change=move |_| is_open.set(false)>
            <p class="help">
                "Each takes a few minutes. Your own work is kept in the gallery. "
                <a href="manual/classroom.html" target="_blank">"A course of ten weeks"</a>
            </p>
            <FileButton text="Open your own" label="Open your own lesson" kind=FileKind::Lesson />
        </div>
        <div class="tiles pictured">{BUILT_IN.map(lesson)}</div>
    }
}

#[component]
pub fn Gallery(is_open: RwSignal<bool>) -> impl IntoView {
    let App { document, view, saving, .. } = app();
    let preset = move |preset: &'static Preset| {
        let has_picture = GALLERY.iter().any(|listed| listed.name == preset.name);
        let choose = move |_| {
            saving.replace(document.with_recipe(preset.recipe()));
            view.pane.set(Pane::Picture);
            is_open.set(false);
        };
        view! {
            <button type="button" class="tile" on:click=choose>
                {has_picture.then(|| picture(preset.name))}
                <strong>{preset.title}</strong>
                <span>{preset.description}</span>
            </button>
        }
    };
    let shelved = move |saved: SavedWork| {
        let (title, description) = saved
            .recipe()
            .map_or_else(|reason| ("Cannot be opened".into(), reason), |recipe| describe(&recipe));
        let to_restore = saved.clone();
        let restore = move |_| {
            saving.restore(to_restore.clone());
            is_open.set(false);
        };
        view! {
            <div class="row">
                <button type="button" class="tile" on:click=restore>
                    <strong>{title.clone()}</strong>
                    <span>{description}</span>
                </button>
                <IconButton
                    icon="close"
                    label=format!("Delete {title}")
                    press=move || saving.discard(&saved)
                />
            </div>
        }
    };
    view! {
        <p class="help">"Opening one replaces your settings. Your earlier work is kept below."</p>
        <div class="row spread">
            <h3>"Networks"</h3>
            <a href=EXPERIMENT on:click=move |_| is_open.set(false)>
                "Plot NMI against mixing"
            </a>
        </div>
        <div class="tiles pictured">{GALLERY.iter().map(preset).collect_view()}</div>
        <Fold title="The papers' own experiments">
            <div class="tiles">{presets().skip(GALLERY.len()).map(preset).collect_view()}</div>
        </Fold>
        <h3 hidden=move || saving.shelf().is_empty()>"Your earlier work"</h3>
        <div class="tiles">{move || saving.shelf().into_iter().map(shelved).collect_view()}</div>
    }
}

fn describe(recipe: &Recipe) -> (String, String) {
    let generated = || {
        format!(
            "{}, {}",
            recipe.network.variant().label,
            counted(recipe.network.size().users, "user")
        )
    };
    let attributes =
        listed(recipe.people.attributes.iter().map(|attribute| &attribute.name), "and");
    (
        recipe.network_file().cloned().unwrap_or_else(generated),
        format!("Random seed {}. Attributes: {attributes}.", recipe.seed),
    )
}
