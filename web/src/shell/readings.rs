use leptos::prelude::*;
use throng_formats::Choice;
use throng_worker::messages::Failure;

use crate::state::{App, app};
use crate::wording::sentence;

/// The likely readings of an ambiguous file, side by side, to pick from.
#[component]
pub fn Readings() -> impl IntoView {
    let App { document, runner, .. } = app();
    let choices = Memo::new(move |_| match runner.failure().get() {
        Some(Failure::Unclear(_, choices)) => choices,
        _ => Vec::new(),
    });
    let tile = move |Choice { description, settings, outcome, .. }: Choice| {
        let pick = move |_| {
            document.edit(|recipe| {
                for (key, value) in &settings {
                    let path = format!("network.{key}");
                    *recipe = recipe.with(&path, value.as_str().into()).unwrap_or(recipe.clone());
                }
            });
            // The user opened the file to see it, so it runs however large it is.
            if runner.task().read_untracked().is_none() {
                runner.generate();
            }
        };
        view! {
            <button type="button" class="tile" on:click=pick>
                <strong>{sentence(&outcome).trim_end_matches('.').to_owned()}</strong>
                <span>{description}</span>
            </button>
        }
    };
    view! {
        <Show when=move || !choices.read().is_empty()>
            <div class="tiles readings" role="group" aria-label="Ways to read the file">
                {move || choices.get().into_iter().map(tile).collect_view()}
            </div>
        </Show>
    }
}
