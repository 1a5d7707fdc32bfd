//! Imitating a loaded network.

use leptos::prelude::*;
use leptos::task::spawn_local;
use throng::{FitModel, FitOptions, Recipe};
use throng_core::fit::{PRIVACY_NOTE, SCALING_NOTE, disclosures};
use throng_core::people::PeopleSettings;
use throng_worker::ask;

use crate::browser::focus_soon;
use crate::forms::Fold;
use crate::state::{App, Pane, ResultTab, Tone, app};

/// The people of the last look-alike that was made, and the notes on how they were learnt.
#[derive(Clone, Copy, Default)]
pub struct Learnt(RwSignal<Option<(PeopleSettings, Vec<String>)>>);

/// Pins the real network, and shows its look-alike beside it.
async fn make(app: App, Learnt(learnt): Learnt, options: FitOptions) {
    let App { document, runner, results, view, saving, notices, .. } = app;
    let Some(found) = runner.ask_as_task("Measuring", ask::Fit { options }).await else {
        return;
    };
    let Ok(look_alike) = Recipe::from_json(&found.recipe) else { return };
    results.pin();
    let people = look_alike.people.clone();
    saving.supersede(document.work().get_untracked().into_look_alike(look_alike));
    if options.model == FitModel::Growth {
        // This recipe is an ordinary one, so no note in the form will say what it holds.
        notices.notify(Tone::Warning, format!("{} {PRIVACY_NOTE}", found.notes.join(" ")));
    }
    learnt.set(Some((people, found.notes)));
    runner.generate();
    view.colour_by(String::new());
    view.tab.set(ResultTab::Measures);
    view.pane.set(Pane::Picture);
    focus_soon(if options.model == FitModel::Growth { "graph" } else { "look-alike" }.into());
}

#[component]
pub fn LookAlikeButton() -> impl IntoView {
    let app = app();
    let learnt: Learnt = expect_context();
    let (is_pooled, is_grown) = (RwSignal::new(true), RwSignal::new(false));
    let start = move |_| {
        let mut options = FitOptions::default();
        match is_grown.get() {
            true => options.model = FitModel::Growth,
            false => options.exact = !is_pooled.get(),
        }
        spawn_local(make(app, learnt, options));
    };
    view! {
        <div class="field">
            <div class="row wrapping">
                <button type="button" on:click=start>
                    "Make a look-alike"
                </button>
                <label class="check">
                    <input
                        type="checkbox"
                        prop:checked=is_pooled
                        disabled=is_grown
                        on:change=move |event| is_pooled.set(event_target_checked(&event))
                    />
                    "Pool rare figures"
                </label>
                <label class="check">
                    <input
                        type="checkbox"
                        prop:checked=is_grown
                        on:change=move |event| is_grown.set(event_target_checked(&event))
                    />
                    "With a history"
                </label>
            </div>
            <p class="help">
                "An invented network and people with the same totals, to share or scale up. \
                 Pooling averages what would describe a single person. One with a history is made \
                 by the growth model, which matches less closely."
            </p>
        </div>
    }
}

/// What to know about a look-alike, for as long as the work is one.
#[component]
pub fn AboutLookAlike() -> impl IntoView {
    let document = app().document;
    let is_one = Memo::new(move |_| document.work().read().is_look_alike());
    let Learnt(learnt) = expect_context();
    let notes = move || {
        let (people, notes) = learnt.get()?;
        (people == document.work().read().recipe.people).then(|| notes.join(" "))
    };
    view! {
        <Show when=move || is_one.get()>
            <div
                class="note"
                id="look-alike"
                tabindex="-1"
                role="group"
                aria-label="The look-alike"
            >
                <strong>"A look-alike of a real network"</strong>
                <p>"Measures compares the two. Edit a target below, and see what follows."</p>
                <Fold title="What the recipe reveals">
                    <Disclosures />
                    <p>{notes}</p>
                </Fold>
                <Fold title="At another size">
                    <p>"Change Users below. " {SCALING_NOTE}</p>
                </Fold>
            </div>
        </Show>
    }
}

/// What a look-alike's recipe gives away.
#[component]
pub fn Disclosures() -> impl IntoView {
    let document = app().document;
    let lines = move || disclosures(&document.work().read().recipe).into_iter();
    view! {
        <ul class="findings">
            {move || lines().map(|line| view! { <li>{line}</li> }).collect_view()}
        </ul>
        <p>{PRIVACY_NOTE}</p>
    }
}
