//! A button that plays through steps, and a slider that picks one.

use gloo::timers::callback::Interval;
use leptos::prelude::*;

use crate::forms::IconButton;

/// About how long playing all steps takes.
const WHOLE_MILLISECONDS: u32 = 9000;

#[component]
pub(super) fn Player(
    /// The slider's name.
    label: &'static str,
    /// The button's id.
    id: &'static str,
    /// The step in view, from 0 to `last`.
    #[prop(into)]
    at: Signal<u32>,
    #[prop(into)] last: Signal<u32>,
    #[prop(into)] go: Callback<(u32,)>,
    /// What to call the step in view.
    #[prop(into)]
    text: Signal<Option<String>>,
    #[prop(optional)] is_playing: RwSignal<bool>,
) -> impl IntoView {
    let mut clock = None;
    Effect::new(move || {
        let pace = (WHOLE_MILLISECONDS / (last.get() + 1)).clamp(60, 900);
        let tick = move || match at.get_untracked() {
            at if at < last.get_untracked() => untrack(|| go.run((at + 1,))),
            _ => is_playing.set(false),
        };
        drop(std::mem::replace(&mut clock, is_playing.get().then(|| Interval::new(pace, tick))));
    });
    let toggle = move || {
        if !is_playing.get() && at.get() == last.get() {
            go.run((0,));
        }
        is_playing.update(|is| *is = !*is);
    };
    let scrub = move |event| {
        is_playing.set(false);
        go.run((event_target_value(&event).parse().unwrap_or_default(),));
    };
    view! {
        <IconButton
            id=id
            icon=move || if is_playing.get() { "pause" } else { "play" }
            label=move || if is_playing.get() { "Pause" } else { "Play" }.to_owned()
            press=toggle
        />
        <input
            type="range"
            aria-label=label
            min="0"
            max=last
            aria-valuetext=text
            prop:value=move || (last.get(), at.get()).1
            on:input=scrub
        />
    }
}
