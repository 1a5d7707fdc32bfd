//! The settings of a contagion.

use leptos::prelude::*;
use throng_core::Recipe;
use throng_core::contagion::VISITS;
use throng_core::words::{listed, quoted};

use crate::forms::{Checkbox, ParameterFields, SphereBoxes};
use crate::state::{App, app};

#[component]
pub fn ContagionForm() -> impl IntoView {
    let App { document, view, .. } = app();
    let is_on = Memo::new(move |_| document.work().read().recipe.contagion.is_some());
    let switch = move || {
        document.edit(|recipe| {
            recipe.contagion = recipe.contagion.take().xor(Some(recipe.usual_contagion()))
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
    let is_society = Memo::new(move |_| document.work().read().recipe.is_society());
    view! {
        <Checkbox
            label="Let a disease, a rumour or a habit spread"
            is_checked=is_on
            toggle=switch
        />
        <Show when=move || is_on.get()>
            <div class="note" hidden=move || first_cases().is_none()>
                <p>"The first cases are given by id: "{first_cases}"."</p>
                <button type="button" on:click=forget>
                    "Pick them at random instead"
                </button>
            </div>
            <Show when=move || is_society.get()>
                <WhoStillMeets />
            </Show>
            <ParameterFields stage="contagion" parameters=Recipe::parameters_of("contagion") />
        </Show>
    }
}

/// The links of a society that the contagion can use.
#[component]
fn WhoStillMeets() -> impl IntoView {
    let document = app().document;
    let closed = move || {
        let work = document.work().read();
        work.recipe.contagion.as_ref().map(|it| it.without.clone()).unwrap_or_default()
    };
    let close = move |kinds: Vec<String>| _ = document.set("contagion.without", kinds.into());
    let has_visits = move || closed().iter().all(|kind| kind != VISITS);
    let toggle_visits = move || {
        let others = closed().into_iter().filter(|kind| kind != VISITS);
        close(others.chain(has_visits().then(|| VISITS.into())).collect());
    };
    let help = move || match document.value("network.view") == "online" {
        true => {
            "The online view leaves out the schools. To close them, set View to \"Everyone\" in \
             the Network step."
        }
        false => "Untick School to close the schools. Classmates who are friends then still meet.",
    };
    view! {
        <div class="field">
            <span class="label">"Who still meets"</span>
            <SphereBoxes label="Who still meets" left_out=closed leave_out=close />
            <Checkbox
                label="Family who live apart"
                is_checked=Signal::derive(has_visits)
                toggle=toggle_visits
            />
            <p class="help">{help}</p>
        </div>
    }
}
