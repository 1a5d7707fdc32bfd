//! One result's picture: the present one's, or the pinned one's beside it.

use std::sync::Arc;

use leptos::html::Canvas;
use leptos::prelude::*;
use throng_core::words::listed;
use throng_worker::ask;
use throng_worker::messages::{Colouring, Paint, Who};

use super::camera::Camera;
use super::picture::Style;
use super::surface::{Progress, Surface};
use super::{GraphState, card, gestures, story};
use crate::engine::Side;
use crate::forms::IconButton;
use crate::state::{App, Arrangement, ResultTab, Results, Sizing, app};

/// How many of the best-connected users are named for screen readers.
const SPOKEN_HUBS: usize = 5;

/// Keeps a surface painted, and returns what it shows.
pub(super) fn painted(results: Results, state: GraphState) -> ReadSignal<Option<Arc<Paint>>> {
    let App { view, scoring, .. } = app();
    let chosen = view.colouring(results);
    let of_choice = move || match chosen.get().map(|colouring| colouring.what).unwrap_or_default() {
        Colouring::Contagion(..) => Colouring::Contagion(view.run.get(), view.day.get()),
        colouring => colouring,
    };
    let colouring =
        Memo::new(move |_| match view.spread.get().filter(|_| results.side() == Side::Present) {
            Some((post, steps)) => Colouring::Spread(post, steps),
            None => story::colouring(state.story.get(), of_choice()),
        });
    let snapshot = move || view.snapshot.get().filter(|_| results.side() == Side::Present);
    let chosen_sizing = view.sizing(results);
    let sizing = Memo::new(move |_| chosen_sizing.get().map_or(Sizing::Degree, |named| named.what));
    let paint = results.query(move || {
        let size_by = if let Sizing::Column(column) = sizing.get() { Some(column) } else { None };
        let like = view.imitated_column(results).and_then(|it| serde_json::to_string(&it.0).ok());
        let (colouring, snapshot) = (colouring.get(), snapshot());
        let (links_by, exploration) = (view.links.get(), results.exploration());
        Some(ask::Paint { colouring, size_by, snapshot, like, links_by, exploration })
    });
    let scored = scoring.scored(results);
    Effect::new(move || match paint.get() {
        Some(paint) => {
            let (theme, sizing, filter) = (view.theme(), sizing.get(), state.filter.get());
            let singled_out =
                scored.get().filter(|scores| scores.is_drawn).map(|scores| scores.scored);
            state.surface.paint(paint, Style { theme, sizing, filter, singled_out });
        }
        None => state.surface.clear(),
    });
    paint
}

/// Lays the graph out anew whenever the network, the communities or the arrangement change.
fn arrange(results: Results, state: GraphState, twin: Option<(Results, Surface)>) {
    let view = app().view;
    let structure_of = |side: Results| side.shown().get().map(|shown| shown.work.structure());
    let structure = Memo::new(move |_| structure_of(results));
    let arrangement = Memo::new(move |_| view.arrangement(results));
    let is_wanted = RwSignal::new(true);
    // A newly pinned result copies the present picture's positions, so that it looks as it did.
    let is_twin = StoredValue::new(false);
    Effect::new(move |earlier: Option<Arrangement>| {
        let (structure, arrangement) = (structure.get(), arrangement.get());
        let twin = twin.filter(|_| earlier.is_none_or(|earlier| earlier == arrangement));
        is_twin.set_value(twin.is_some_and(|(other, surface)| {
            untrack(|| structure.is_some() && structure_of(other) == structure)
                && state.surface.copy(surface)
        }));
        is_wanted.set(true);
        state.hovered.set(None);
        arrangement
    });
    let scene = results.query_exactly(move || is_wanted.get().then_some(ask::Scene));
    Effect::new(move || {
        if let Some(scene) = scene.get() {
            state.surface.show(&scene, arrangement.get_untracked(), is_twin.get_value());
            is_wanted.set(false);
        }
    });
}

/// Tells how far a slow measure is, and lets the user give it up.
#[component]
fn Measuring() -> impl IntoView {
    let App { document, runner, results, view, .. } = app();
    let text = move || {
        let progress = results.measuring.get()?;
        Some(format!("{}… {:.0}%", progress.activity, 100.0 * progress.done))
    };
    // Whatever asked for the measure is closed, or it would ask again.
    let cancel = move |_| {
        for key in [view.colour, view.size, view.links, view.column] {
            key.set(String::new());
        }
        view.tab.set(ResultTab::Charts);
        document.explore(|exploration| *exploration = Default::default());
        runner.cancel();
    };
    view! {
        <p class="arranging measuring" hidden=move || results.measuring.read().is_none()>
            {text}
            <button type="button" class="plain" on:click=cancel>
                "Stop"
            </button>
        </p>
    }
}

/// `results` is the side to draw. The pinned one has the present one as its `twin`.
pub(super) fn drawing(
    results: Results,
    state: GraphState,
    paint: ReadSignal<Option<Arc<Paint>>>,
    twin: Option<(Results, Surface)>,
) -> impl IntoView {
    let view = app().view;
    let (surface, is_present) = (state.surface, twin.is_none());
    let (drawing, overlay) = (NodeRef::<Canvas>::new(), NodeRef::<Canvas>::new());
    Effect::new(move || {
        if let Some((drawing, overlay)) = drawing.get().zip(overlay.get()) {
            surface.attach(drawing, overlay.clone());
            gestures::listen(&overlay, results, state);
        }
    });
    arrange(results, state, twin);
    let card = results.look_up(move || {
        let hovered = state.hovered.get().map(|(place, _)| Who::Dot(place));
        let snapshot = view.snapshot.get().filter(|_| is_present);
        view.selected.get().map(Who::Id).or(hovered).map(|who| ask::Card { who, snapshot })
    });
    Effect::new(move || surface.highlight(card.get()));

    let description = results.memo(move |shown| {
        let hubs = paint
            .get()
            .map(|paint| listed(paint.names.iter().take(SPOKEN_HUBS).map(|(_, name)| name), "and"));
        format!(
            "Graph of {}. Largest dots: {}. Arrow keys pan, plus and minus zoom, 0 fits.",
            shown.summary.report.headline(),
            hubs.unwrap_or_default()
        )
    });
    let when = move || results.side_names()[results.side().index()];
    let (id, name) = match is_present {
        true => ("graph", "Network picture"),
        false => ("graph-before", "Pinned picture"),
    };
    // The legend and the line about exploring belong to the present picture, so the pinned one says
    // where it differs.
    let present = twin.map_or(results, |(other, _)| other);
    let colourings = [results, present].map(|side| view.colouring(side));
    let colour_aside = move || {
        let [this, other] = colourings.map(|memo| memo.get());
        let this = this.filter(|this| other.is_none_or(|other| other.key != this.key))?;
        let name = if this.what == Colouring::Community { "community" } else { &this.name };
        view.imitated_column(results).is_none().then(|| format!(", coloured by {name}"))
    };
    let exploration_aside = move || match results.exploration() {
        same if same == present.exploration() => "",
        whole if whole.is_empty() => ", whole",
        _ => ", as explored then",
    };
    let zoom = move |factor: f32| surface.move_camera(|camera| camera.zoom(factor, None));
    let progress = move || surface.progress.get();
    let is_arranging = move || results.shown().read().is_some() && progress() != Progress::AtRest;
    // While a user's card is pinned, only the present picture shows it; a second would be in the
    // way.
    let shown_card = move || card.get().filter(|_| is_present || view.selected.read().is_none());
    view! {
        <div class="graph" hidden=move || !is_present && !results.is_comparing()>
            <canvas node_ref=drawing aria-hidden="true"></canvas>
            <canvas
                node_ref=overlay
                id=id
                tabindex="0"
                role="img"
                aria-label=move || format!("{name}. {}", description.get())
            ></canvas>
            <p class="when" hidden=move || !results.is_comparing()>
                {when}
                {exploration_aside}
                {colour_aside}
            </p>
            <p
                class="arranging"
                class:alone=move || progress() == Progress::Blank
                hidden=move || !is_arranging()
            >
                "Arranging…"
            </p>
            {is_present
                .then(|| {
                    view! {
                        <p class="outdated-mark">"Outdated: this result is of earlier settings."</p>
                        <Measuring />
                        <div class="view-buttons">
                            <IconButton icon="plus" label="Zoom in" press=move || zoom(1.5) />
                            <IconButton
                                icon="minus"
                                label="Zoom out"
                                press=move || zoom(1.0 / 1.5)
                            />
                            <IconButton
                                icon="fit"
                                label="Fit to view"
                                press=move || surface.move_camera(Camera::refit)
                            />
                        </div>
                    }
                })}
            {move || shown_card().map(|card| card::card(results, state, card))}
        </div>
    }
}
