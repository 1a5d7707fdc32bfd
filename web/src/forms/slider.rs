use leptos::prelude::*;
use throng_core::recipe::Kind;

use crate::state::app;

/// A whole number with more possible values than this gets no slider, since typing is easier.
const MOST_NOTCHES: u64 = 100;
/// A number that moves in hundredths gets no slider if its range is wider than this.
const WIDEST_RANGE: f64 = 5.0;

/// A slider's ends, and its step.
#[derive(Clone, Copy, PartialEq)]
pub struct Track(pub f64, pub f64, pub f64);

impl Track {
    /// The track for a setting, if its bounds are close enough for a slider.
    pub fn of(kind: Kind) -> Option<Self> {
        match kind {
            Kind::Whole(least, most) if most - least <= MOST_NOTCHES => {
                Some(Self(least as f64, most as f64, 1.0))
            }
            Kind::Number(least, most) | Kind::NumberOrNull(least, most) => {
                (most - least <= WIDEST_RANGE).then_some(Self(least, most, 0.01))
            }
            _ => None,
        }
    }
}

/// Edits the number at `path` of the recipe while it moves.
#[component]
pub fn Slider(
    #[prop(into)] path: Signal<String>,
    #[prop(into)] track: Signal<Track>,
    #[prop(into)] label: Signal<String>,
    /// The slider's position while the setting has no value.
    #[prop(into)]
    resting: Signal<Option<f64>>,
    /// Whether it shows 1 minus the setting.
    #[prop(into, optional)]
    is_reversed: Signal<bool>,
    /// Runs before each edit.
    #[prop(into, optional)]
    on_move: Option<Callback<()>>,
) -> impl IntoView {
    let document = app().document;
    // Rounded, or 1 − 0.7 would be saved as 0.30000000000000004.
    let turned = move |value: f64| {
        if is_reversed.get() { ((1.0 - value) * 1e6).round() / 1e6 } else { value }
    };
    let position = move || {
        let Track(least, ..) = track.get();
        document
            .value(&path.read())
            .as_f64()
            .map(turned)
            .or(resting.get())
            .unwrap_or(least.max(0.0))
            .to_string()
    };
    let slide = move |event| {
        let (path, number) = (path.get(), event_target_value(&event).parse().ok().map(turned));
        on_move.inspect(|on_move| on_move.run(()));
        _ = document.merging_edits(&path, || document.set(&path, number.into()));
    };
    view! {
        <input
            type="range"
            min=move || track.get().0
            max=move || track.get().1
            step=move || track.get().2
            aria-label=label
            prop:value=position
            on:input=slide
            on:change=move |_| document.end_merging()
        />
    }
}
