//! The open lesson's question or reveal.

use leptos::prelude::*;
use throng_worker::ask;

use super::dials::{LIKENESS, STRENGTH, likeness, rounded};
use crate::forms::IconButton;
use crate::state::{App, Results, Runner, ViewState, app};

#[component]
pub fn LessonPanel() -> impl IntoView {
    let view = app().view;
    let is_open = Memo::new(move |_| view.lesson.read().is_some());
    view! {
        <Show when=move || is_open.get()>
            <Scene />
        </Show>
    }
}

/// The scene's text with its figures filled in. That happens only once, so that the figures still
/// match the words after a slider has been moved.
fn scene_text(view: ViewState, runner: Runner, results: Results) -> RwSignal<String> {
    let (measures, likeness) =
        (results.query_exactly(|| Some(ask::Measures)), likeness(view, results)[1]);
    let text = RwSignal::new(String::new());
    let mut filled_for = None;
    Effect::new(move || {
        let scene = view.lesson.get();
        let Some((lesson, at)) = scene.as_ref().filter(|_| scene != filled_for) else { return };
        let measures = measures.get().filter(|_| !runner.is_stale() && !runner.is_busy());
        text.set(filled_in(&lesson.scenes[*at].text, |name| match &measures {
            None => Some("…".into()),
            Some(_) if name == LIKENESS => likeness.get().map(rounded),
            Some(all) => {
                let name = if name == STRENGTH { "Modularity" } else { name };
                let value = &all.rows.iter().find(|row| row[0] == name)?[1];
                // Round as the figures beside the sliders are rounded.
                Some(
                    value
                        .parse()
                        .ok()
                        .filter(|_| value.contains('.'))
                        .map_or(value.clone(), rounded),
                )
            }
        }));
        filled_for = measures.and(scene);
    });
    text
}

/// A name between braces that has no figure stays as it is, for its author to see.
fn filled_in(text: &str, figure: impl Fn(&str) -> Option<String>) -> String {
    let mut pieces = text.split('{');
    let start = pieces.next().unwrap_or_default().to_owned();
    pieces.fold(start, |text, piece| {
        let known = piece.split_once('}').and_then(|(name, rest)| Some(figure(name)? + rest));
        text + &known.unwrap_or_else(|| format!("{{{piece}"))
    })
}

#[component]
fn Scene() -> impl IntoView {
    let app = app();
    let App { runner, results, view, .. } = app;
    let at = move || view.lesson.read().as_ref().map_or(0, |(_, at)| *at);
    let count = move || view.lesson.read().as_ref().map_or(0, |(lesson, _)| lesson.scenes.len());
    let text = scene_text(view, runner, results);
    let heading = move || {
        let (lesson, at) = view.lesson.get()?;
        Some(format!("{} ({} of {})", lesson.title, at / 2 + 1, lesson.scenes.len() / 2))
    };
    let next = move || match at() {
        at if at % 2 == 0 => "Reveal",
        at if at + 1 < count() => "Next",
        _ => "Done",
    };
    view! {
        <section class="story lesson" aria-label="Lesson" class:revealed=move || { at() % 2 == 1 }>
            <div aria-live="polite">
                <h2>{heading}</h2>
                <p>{text}</p>
            </div>
            <div class="row">
                <IconButton
                    icon="close"
                    label="Leave the lesson"
                    press=move || app.go_to_scene(count())
                />
                <IconButton
                    icon="left"
                    label="Back"
                    disabled=move || at() == 0
                    press=move || app.go_to_scene(at() - 1)
                />
                <button
                    type="button"
                    class="primary"
                    id="lesson-next"
                    on:click=move |_| app.go_to_scene(at() + 1)
                >
                    {next}
                </button>
            </div>
        </section>
    }
}
