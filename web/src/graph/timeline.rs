use std::sync::Arc;

use leptos::prelude::*;
use throng_worker::messages::Paint;

use super::GraphState;
use super::player::Player;
use crate::state::{App, ResultTab, app};

/// Plays and scrubs through a network's snapshots.
#[component]
pub(super) fn Timeline(state: GraphState, paint: ReadSignal<Option<Arc<Paint>>>) -> impl IntoView {
    let App { results, view, .. } = app();
    let times = results.memo(|shown| shown.summary.times.clone());
    let last = move || times.read().len().saturating_sub(1) as u16;
    let at = move || view.snapshot.get().map_or(last(), |snapshot| snapshot.min(last()));
    let go = move |snapshot: u16| {
        view.snapshot.set(Some(snapshot).filter(|&snapshot| snapshot < last()))
    };
    // A growth model's history is a detail, so its timeline shows only with the Time tab or while
    // an earlier snapshot is in view.
    let is_about_time = results.memo(move |shown| {
        !shown.work.recipe.network.only_grows()
            || view.tab.get() == ResultTab::Time
            || view.snapshot.read().is_some()
    });
    let time = move || times.read().get(usize::from(at())).cloned();
    view! {
        <div
            class="timeline"
            role="group"
            aria-label="Timeline"
            hidden=move || {
                last() == 0 || !is_about_time.get() || state.story.read().is_some()
                    || view.spread.read().is_some()
                    || view.snapshot.read().is_none()
                        && paint.get().is_some_and(|paint| !paint.curve.is_empty())
            }
        >
            <Player
                label="Time"
                id="play"
                at=move || u32::from(at())
                last=move || u32::from(last())
                go=move |snapshot: u32| go(snapshot as u16)
                text=time
            />
            <p>
                <strong>{time}</strong>
                <small>{move || paint.get().map(|paint| paint.counts.clone())}</small>
            </p>
        </div>
    }
}
