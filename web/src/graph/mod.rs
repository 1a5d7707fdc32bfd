//! The graph view.

mod arranging;
mod camera;
mod canvas;
mod card;
mod card_actions;
mod clusters;
mod colouring;
mod contagion;
mod drawing;
mod exploring;
mod gestures;
mod labels;
mod legend;
mod overlay;
mod picture;
mod player;
mod search;
mod society;
mod spread;
mod story;
mod surface;
mod svg;
mod timeline;
mod toolbar;
mod webgl;

use std::collections::BTreeSet;

use leptos::html::Div;
use leptos::prelude::*;
use throng_core::words::{counted, shortened};
use throng_worker::messages::{Colouring, Paint};

pub use colouring::ColumnSelect;
pub use spread::post_list;

use crate::browser;
use crate::state::{App, Arrangement, Results, Scoring, ViewState, app};
use colouring::colour_scale;
use drawing::{drawing, painted};
use surface::Surface;

/// What the parts of the graph view share.
#[derive(Clone, Copy)]
struct GraphState {
    surface: Surface,
    /// The categories that the legend has singled out; none means all.
    filter: RwSignal<BTreeSet<u32>>,
    /// The index of the dot under the pointer, and whether the pointer is in the left half of the
    /// view.
    hovered: RwSignal<Option<(u32, bool)>>,
    /// The step of "How it was made", while that is open.
    story: RwSignal<Option<usize>>,
}

#[component]
pub fn GraphPane() -> impl IntoView {
    let App { results, view, scoring, .. } = app();
    let state = GraphState {
        surface: Surface::new(),
        filter: RwSignal::default(),
        hovered: RwSignal::new(None),
        story: RwSignal::new(None),
    };
    let paint = painted(results, state);
    let structure = Memo::new(move |_| results.shown().get().map(|shown| shown.work.structure()));
    Effect::new(move || {
        // The memo has to be read, because a memo that is only tracked never runs.
        structure.with(|_| {});
        view.selected.set(None);
        view.snapshot.set(None);
        state.filter.write().clear();
    });
    // The legend's choice outlasts the days of a contagion.
    let colouring = Memo::new(move |_| {
        paint.get().map(|paint| match paint.colouring {
            Colouring::Contagion(..) => Colouring::Contagion(0, None),
            colouring => colouring,
        })
    });
    Effect::new(move || {
        colouring.with(|_| {});
        state.filter.write().clear();
    });
    // The pinned picture is made at the first pin and then kept, because a browser allows only a
    // few WebGL contexts.
    let was_pinned =
        Memo::new(move |was: Option<&bool>| results.is_comparing() || was == Some(&true));
    let pinned_surface = StoredValue::new(None);
    let before = move || {
        let pinned = GraphState { surface: Surface::new(), hovered: RwSignal::new(None), ..state };
        pinned_surface.set_value(Some(pinned.surface));
        let earlier = results.before();
        drawing(earlier, pinned, painted(earlier, pinned), Some((results, state.surface)))
    };
    // A container query would do, but would also confine the user's card to the container.
    let (frame, is_upright) = (NodeRef::<Div>::new(), RwSignal::new(false));
    frame.on_load(move |frame| {
        let element = frame.clone();
        browser::on_resize(&frame, move || {
            is_upright.set(element.client_height() > element.client_width())
        });
    });
    view! {
        <toolbar::Toolbar state=state pinned_surface=pinned_surface />
        <society::SocietyControls />
        <exploring::Controls />
        <exploring::Outcome paint=paint />
        <div class="pictures" node_ref=frame class:upright=is_upright>
            <div>
                <Show when=move || was_pinned.get()>{untrack(before)}</Show>
                {drawing(results, state, paint, None)}
            </div>
        </div>
        <p class="caption">{move || caption(view, results, scoring, paint.get().as_deref())}</p>
        <story::Story state=state />
        <spread::Spread />
        <contagion::DayPlayer paint=paint />
        <timeline::Timeline state=state paint=paint />
        <legend::Legend state=state paint=paint />
    }
}

/// What a reader has to know about the picture.
fn caption(view: ViewState, results: Results, scoring: Scoring, paint: Option<&Paint>) -> String {
    let grouping = match view.arrangement(results) {
        Arrangement::Grouped => {
            "Communities are pulled together, so the gaps say nothing about the links. "
        }
        Arrangement::Map => "Each dot is at its home, in a ring with the others who live there. ",
        Arrangement::ByLinks => "",
    };
    let scored = results.shown().get().and_then(|shown| scoring.scores_of(&shown));
    let misplaced = scored.filter(|scores| scores.is_drawn).map_or(String::new(), |scores| {
        let users = counted(scores.scored.misplaced, "user");
        format!(
            "In colour: the {users} whom {} puts in the wrong community. ",
            shortened(&scores.file.name, 40)
        )
    });
    paint.map(|paint| format!("{misplaced}{grouping}{}", paint.caption)).unwrap_or_default()
}
