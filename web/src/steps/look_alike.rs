//! Imitating a loaded network.

use leptos::prelude::*;
use throng::{FitModel, FitOptions};
use throng_core::fit::{PRIVACY_NOTE, SCALING_NOTE, disclosures};

use crate::forms::{Checkbox, Fold};
use crate::state::{App, app};

#[component]
pub fn LookAlikeButton() -> impl IntoView {
    let app = app();
    let (is_pooled, is_grown) = (RwSignal::new(true), RwSignal::new(false));
    let start = move |_| {
        let mut options = FitOptions::default();
        match is_grown.get() {
            true => options.model = FitModel::Growth,
            false => options.exact = !is_pooled.get(),
        }
        app.imitate(options);
    };
    view! {
        <div class="field">
            <div class="row wrapping">
                <button type="button" on:click=start>
                    "Make a look-alike"
                </button>
                <Checkbox
                    label="Pool rare figures"
                    is_checked=is_pooled
                    toggle=move || is_pooled.update(|is| *is ^= true)
                    is_disabled=is_grown
                />
                <Checkbox
                    label="With a history"
                    is_checked=is_grown
                    toggle=move || is_grown.update(|is| *is ^= true)
                />
            </div>
            <p class="help">
                "A look-alike is an invented network with the same overall figures as yours, to \
                 share or scale up. Pooling averages any figure that would describe only a few \
                 people. A look-alike with a history comes from the growth model, and matches less \
                 closely."
            </p>
        </div>
    }
}

/// What to know about a look-alike, for as long as the work is one.
#[component]
pub fn AboutLookAlike() -> impl IntoView {
    let App { document, doubles, .. } = app();
    let is_one = Memo::new(move |_| document.work().read().is_look_alike());
    let notes = move || {
        let source = doubles.source.get()?;
        (source.people == document.work().read().recipe.people).then(|| source.notes.join(" "))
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
                <p>"The Measures tab compares it with the real one. Edit a target below to see \
                    what changes."</p>
                <p>{notes}</p>
                <Fold title="What the recipe reveals">
                    <Disclosures />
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
