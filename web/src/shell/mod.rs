//! The workbench's frame: header, status line, notices and dialogs.

mod contagion_dials;
mod dialogs;
mod dials;
mod gallery;
mod header;
mod lesson;
mod notices;
mod readings;
mod review;
mod sharing;
mod status;

use gloo::events::{EventListener, EventListenerOptions};
use leptos::prelude::*;
use wasm_bindgen::JsCast;
use web_sys::{DragEvent, Element, Event, KeyboardEvent};

use crate::browser;
use crate::experiment::ExperimentView;
use crate::forms::Icon;
use crate::graph::GraphPane;
use crate::results::ResultsPane;
use crate::state::{App, Mode, Pane, ViewState, app};
use crate::steps::Steps;

/// Each pane with its name and its icon.
const PANES: [(Pane, &str, &str); 3] = [
    (Pane::Picture, "Picture", "graph"),
    (Pane::Settings, "Settings", "sliders"),
    (Pane::Results, "Results", "chart"),
];

#[component]
pub fn Workbench() -> impl IntoView {
    let app = App::start();
    let App { runner, view, .. } = app;
    browser::element::<Element>("loading").inspect(|loading| loading.remove());
    listen("keydown", move |event: &KeyboardEvent| on_shortcut(app, event));
    let is_outdated = Memo::new(move |_| runner.is_outdated());
    Effect::new(move || {
        let mode = match view.mode.get() {
            Mode::Workbench => "workbench",
            Mode::Present => "present",
            Mode::Embedded => "embed",
        };
        document().body().map(|body| body.set_attribute("data-mode", mode));
    });
    // In full screen, the browser takes the Escape key, so this event has to end the presentation.
    listen("fullscreenchange", move |_: &Event| {
        if document().fullscreen_element().is_none() {
            stop_presenting(view);
        }
    });
    let is_experimenting = Memo::new(move |_| view.experiment.read().is_some());
    let pane = move || PANES.iter().find(|entry| entry.0 == view.pane.get()).map(|entry| entry.1);
    view! {
        <header::Header />
        <main class:outdated=is_outdated data-pane=pane>
            <Steps />
            <section class="stage" aria-label="Network">
                <status::Status />
                <readings::Readings />
                <readings::TableUses />
                <div class="showing">
                    <div class="showing" inert=is_experimenting>
                        <GraphPane />
                    </div>
                    <Show when=move || is_experimenting.get()>
                        <ExperimentView />
                    </Show>
                </div>
                <div class="beside">
                    <dials::Dials />
                    <lesson::LessonPanel />
                </div>
            </section>
            <ResultsPane />
        </main>
        <PaneBar />
        <review::ReviewDialog />
        <notices::NoticeList />
        <DropZone />
    }
}

/// A phone shows one part of the workbench at a time.
#[component]
fn PaneBar() -> impl IntoView {
    let view = app().view;
    // A user who is chosen in the table is shown on the graph.
    Effect::new(move || {
        if view.selected.read().is_some() {
            view.pane.set(Pane::Picture);
        }
    });
    let button = move |(pane, name, icon): (Pane, &'static str, &'static str)| {
        view! {
            <button
                type="button"
                class="plain"
                aria-pressed=move || (view.pane.get() == pane).to_string()
                on:click=move |_| view.pane.set(pane)
            >
                <Icon name=icon />
                {name}
            </button>
        }
    };
    view! {
        <nav class="panes" aria-label="Parts of the page">
            {PANES.map(button)}
        </nav>
    }
}

fn stop_presenting(view: ViewState) {
    if view.mode.get_untracked() == Mode::Present {
        view.mode.set(Mode::Workbench);
        browser::set_full_screen(false);
    }
}

/// Listens on the window for as long as the page lives.
fn listen<T: JsCast>(name: &'static str, handle: impl Fn(&T) + 'static) {
    let handle = move |event: &Event| _ = event.dyn_ref().map(&handle);
    EventListener::new_with_options(
        &window(),
        name,
        EventListenerOptions::enable_prevent_default(),
        handle,
    )
    .forget();
}

fn on_shortcut(app: App, event: &KeyboardEvent) {
    let App { document, view, .. } = app;
    // A text box has an undo of its own.
    let target = event.target().and_then(|target| target.dyn_into::<Element>().ok());
    let is_typing = target.is_some_and(|target| {
        target.matches("input[type=text], input[type=search], textarea").unwrap_or_default()
    });
    match (event.key().to_lowercase().as_str(), event.shift_key()) {
        ("escape", _) if !is_closing_something() => return stop_presenting(view),
        ("pagedown" | "pageup", _) if view.mode.get_untracked() == Mode::Present => {
            let Some((_, at)) = view.lesson.get_untracked() else { return };
            app.go_to_scene(if event.key() == "PageUp" { at.saturating_sub(1) } else { at + 1 });
        }
        _ if is_typing || !(event.ctrl_key() || event.meta_key()) => return,
        ("z", false) => document.undo(),
        ("z", true) | ("y", _) => document.redo(),
        _ => return,
    }
    event.prevent_default();
}

/// Whether Escape is meant for a dialog or a user's card.
fn is_closing_something() -> bool {
    document().query_selector("dialog[open], .card.pinned").is_ok_and(|found| found.is_some())
}

/// Lets files be dropped anywhere.
#[component]
fn DropZone() -> impl IntoView {
    let app = app();
    let is_over = RwSignal::new(false);
    let has_files = |event: &DragEvent| {
        event.data_transfer().is_some_and(|data| data.types().includes(&"Files".into(), 0))
    };
    listen("dragover", move |event: &DragEvent| {
        if has_files(event) {
            event.prevent_default();
            is_over.set(true);
        }
    });
    listen("dragleave", move |event: &DragEvent| {
        is_over.set(is_over.get_untracked() && event.related_target().is_some())
    });
    listen("drop", move |event: &DragEvent| {
        is_over.set(false);
        if has_files(event) {
            event.prevent_default();
            app.open_files(event.data_transfer().and_then(|data| data.files()), None);
        }
    });
    view! {
        <div class="drop-zone" hidden=move || !is_over.get()>
            <p>
                "Drop a network, communities, a table of users, or a recipe. Nothing leaves this \
                 device."
            </p>
        </div>
    }
}
