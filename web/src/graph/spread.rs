//! Posts, and how one spread over the graph.

use leptos::prelude::*;
use throng_worker::ask;
use throng_worker::messages::ShownPost;

use super::player::Player;
use crate::browser::{focus_soon, prefers_stillness};
use crate::forms::{Icon, IconButton};
use crate::state::{App, Pane, ViewState, app};

/// Posts, each with a button that plays its reactions.
pub fn post_list(view: ViewState, posts: &[ShownPost]) -> impl IntoView + use<> {
    let item = move |ShownPost { id, byline, text, reactions }: ShownPost| {
        let play = move |_| {
            view.selected.set(None);
            view.snapshot.set(None);
            view.experiment.set(None);
            view.spread.set(Some((id, 1)));
            view.pane.set(Pane::Picture);
            focus_soon("spread".into());
        };
        let button = |words: String| {
            view! {
                <button
                    type="button"
                    class="plain"
                    aria-label=format!("Play {words}")
                    on:click=play
                >
                    <Icon name="play" />
                    {words.clone()}
                </button>
            }
        };
        view! {
            <li>
                <small>{byline}</small>
                <p>{text}</p>
                {reactions.map(button)}
            </li>
        }
    };
    view! { <ul class="posts">{posts.iter().cloned().map(item).collect_view()}</ul> }
}

#[component]
pub(super) fn Spread() -> impl IntoView {
    let App { results, view, .. } = app();
    let spread = view.spread;
    let post = Memo::new(move |_| spread.get().map(|(post, _)| post));
    let lines = results.query(move || post.get().map(|post| ask::Spread { post }));
    let last = move || lines.get().map_or(0, |all| all.len() as u32);
    let at = move || spread.get().map_or(0, |(_, steps)| steps);
    let go = move |steps: u32| spread.write().iter_mut().for_each(|playing| playing.1 = steps);
    // Close the post when the result changes, since that has other posts, and when the user chooses
    // a colouring, since the post's colours would hide it.
    Effect::new(move || {
        results.shown().track();
        view.colour.track();
        spread.set(None);
    });
    let is_playing = RwSignal::new(false);
    Effect::new(move || match (last(), prefers_stillness()) {
        (last @ 1.., true) => go(last),
        (last, _) => is_playing.set(last > 0),
    });
    let line = move || lines.get()?.get((at() as usize).checked_sub(1)?).cloned();
    let close = move || {
        spread.set(None);
        focus_soon("graph".into());
    };
    view! {
        <div
            class="timeline of-post"
            role="group"
            aria-label="How the post spread"
            hidden=move || post.read().is_none()
        >
            <Player
                label="Reactions so far"
                id="spread"
                at=move || at().saturating_sub(1)
                last=move || last().saturating_sub(1)
                go=move |step: u32| go(step + 1)
                text=line
                is_playing=is_playing
            />
            <p>{line}</p>
            <IconButton icon="close" label="Close the post" press=close />
        </div>
    }
}
