//! The open lesson's question or reveal.

use leptos::prelude::*;
use throng_worker::ask;
use throng_worker::messages::Quoted;

use super::dials::{LIKENESS, STRENGTH, likeness, rounded};
use crate::browser::focus_soon;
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
    let question = Memo::new(move |_| {
        let (lesson, at) = view.lesson.get()?;
        let scene = &lesson.scenes[at];
        let names = scene.text.split('{').skip(1).filter_map(|piece| piece.split_once('}'));
        let names = names.map(|(name, _)| measure_named(name).into()).collect();
        Some(ask::Quote { names, exploration: scene.exploration.clone() })
    });
    let (quoted, likeness) =
        (results.query_exactly(move || question.get()), likeness(view, results)[1]);
    let text = RwSignal::new(String::new());
    let mut filled_for = None;
    Effect::new(move || {
        let scene = view.lesson.get();
        let Some((lesson, at)) = scene.as_ref().filter(|_| scene != filled_for) else { return };
        let is_about_scene = |Quoted { figures, exploration }: &Quoted| {
            question.read().as_ref().is_some_and(|asked| {
                asked.exploration == *exploration
                    && asked.names.iter().eq(figures.iter().map(|it| &it.0))
            })
        };
        let quoted =
            quoted.get().filter(|it| is_about_scene(it) && !runner.is_stale() && !runner.is_busy());
        text.set(filled_in(&lesson.scenes[*at].text, |name| match &quoted {
            None => Some("…".into()),
            Some(_) if name == LIKENESS => likeness.get().map(rounded),
            Some(quoted) => {
                let value =
                    quoted.figures.iter().find(|it| it.0 == measure_named(name))?.1.clone()?;
                // Round as the figures beside the sliders are rounded.
                let is_fraction = value.contains('.') && !name.starts_with("Highest ");
                Some(value.parse().ok().filter(|_| is_fraction).map_or(value, rounded))
            }
        }));
        filled_for = quoted.and(scene);
    });
    text
}

/// The first slider's name stands for its figure.
fn measure_named(name: &str) -> &str {
    if name == STRENGTH { "Modularity" } else { name }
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
    // The last guess, with the number of the scene that answers it.
    let guess = RwSignal::new(None::<(usize, String)>);
    let guess_button = move |words: String| {
        let guessed = words.clone();
        let choose = move |_| {
            guess.set(Some((at() + 1, guessed.clone())));
            app.go_to_scene(at() + 1);
            focus_soon("lesson-next".into());
        };
        view! {
            <button type="button" on:click=choose>
                {words}
            </button>
        }
    };
    let guesses = move || {
        let guesses = view.lesson.get().map(|(lesson, at)| lesson.scenes[at].guesses.clone());
        guesses.unwrap_or_default()
    };
    let guessed = move || {
        let (_, words) = guess.get().filter(|(answer, _)| *answer == at())?;
        Some(view! { <em>{format!("You guessed “{words}”. ")}</em> })
    };
    Effect::new(move || {
        if at() % 2 == 0 {
            guess.set(None);
        }
    });
    view! {
        <section class="story lesson" aria-label="Lesson" class:revealed=move || { at() % 2 == 1 }>
            <div aria-live="polite">
                <h2>{heading}</h2>
                <p>{guessed}{text}</p>
                <div
                    class="row wrapping guesses"
                    role="group"
                    aria-label="Your guess"
                    hidden=move || guesses().is_empty()
                >
                    {move || guesses().into_iter().map(guess_button).collect_view()}
                </div>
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
