//! Imitating a loaded network.

use leptos::prelude::*;
use leptos::task::spawn_local;
use throng_core::Recipe;
use throng_core::fit::PRIVACY_NOTE;
use throng_worker::ask;
use throng_worker::messages::LookAlike;

use crate::browser::focus_soon;
use crate::charts::{Table, TableView};
use crate::forms::IconButton;
use crate::state::app;

#[component]
pub fn LookAlikeButton() -> impl IntoView {
    let app = app();
    let search = move |_| {
        spawn_local(async move {
            let Some(found) = app.work_on_result("Searching", ask::Fit).await else {
                return;
            };
            if let Ok(recipe) = Recipe::from_json(&found.recipe) {
                app.edit(|own| *own = recipe.clone());
                app.generate();
                app.look_alike.set(Some((recipe, found)));
                focus_soon("look-alike".into());
            }
        });
    };
    view! {
        <div class="field">
            <div class="row">
                <button type="button" on:click=search>
                    "Make a look-alike"
                </button>
            </div>
            <p class="help">
                "Searches for an invented network with the same size, clustering, communities and \
                 degrees."
            </p>
        </div>
    }
}

/// How close the look-alike came, for as long as the network is that one.
#[component]
pub fn LookAlikeComparison() -> impl IntoView {
    let app = app();
    let is_current = Memo::new(move |_| {
        app.look_alike
            .read()
            .as_ref()
            .is_some_and(|(recipe, _)| recipe.network == app.work.read().recipe.network)
    });
    let comparison = move |(_, found): (Recipe, LookAlike)| {
        let table = Table {
            columns: ["Measure", "Real", "Look-alike"].map(String::from).into(),
            rows: found.rows,
        };
        view! {
            <div
                class="note"
                id="look-alike"
                tabindex="-1"
                role="group"
                aria-label="The look-alike"
            >
                <div class="row spread">
                    <strong>"A look-alike of your network"</strong>
                    <IconButton
                        icon="close"
                        label="Hide the comparison"
                        press=move || app.look_alike.set(None)
                    />
                </div>
                <TableView label="Real beside look-alike" table=table />
                <p>{found.notes.join(" ")}</p>
                <p>{PRIVACY_NOTE}" Edit or scale it like any other; Undo brings back your file."</p>
            </div>
        }
    };
    move || app.look_alike.get().filter(|_| is_current.get()).map(comparison)
}
