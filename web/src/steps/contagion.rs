//! The settings of a contagion.

use leptos::prelude::*;
use throng_core::Recipe;
use throng_core::words::{listed, quoted};

use crate::forms::ParameterFields;
use crate::state::{App, app};

#[component]
pub fn ContagionForm() -> impl IntoView {
    let App { document, view, .. } = app();
    let is_on = Memo::new(move |_| document.work().read().recipe.contagion.is_some());
    let switch = move |_| {
        document.edit(|recipe| {
            recipe.contagion = recipe.contagion.take().xor(Some(Default::default()))
        });
        if is_on.get() {
            view.play_contagion();
        }
    };
    let first_cases = move || {
        let work = document.work().read();
        let ids =
            Some(&work.recipe.contagion.as_ref()?.first_cases.ids).filter(|ids| !ids.is_empty())?;
        Some(listed(ids.iter().map(|id| quoted(id)), "and"))
    };
    let forget = move |_| {
        document.edit(|recipe| {
            recipe.contagion.iter_mut().for_each(|it| it.first_cases = Default::default())
        })
    };
    view! {
        <label class="check">
            <input type="checkbox" prop:checked=is_on on:change=switch />
            "Let a disease, a rumour or a habit spread"
        </label>
        <Show when=move || is_on.get()>
            <div class="note" hidden=move || first_cases().is_none()>
                <p>"The first cases are given by id: "{first_cases}"."</p>
                <button type="button" on:click=forget>
                    "Pick them at random instead"
                </button>
            </div>
            <ParameterFields stage="contagion" parameters=Recipe::parameters_of("contagion") />
        </Show>
    }
}
