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
    let forget =
        move |_| _ = document.set("contagion.first_cases.ids", Vec::<String>::new().into());
    view! {
        <label class="check">
            <input type="checkbox" prop:checked=is_on on:change=switch />
            "Let a disease, a rumour or a habit spread"
        </label>
        <Show when=move || is_on.get()>
            <ParameterFields stage="contagion" parameters=Recipe::parameters_of("contagion")>
                <div class="note" hidden=move || first_cases().is_none()>
                    <p>"It starts from the ids "{first_cases}", so no first cases are chosen."</p>
                    <button type="button" on:click=forget>
                        "Choose them instead"
                    </button>
                </div>
            </ParameterFields>
        </Show>
    }
}
