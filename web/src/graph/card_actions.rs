//! What can be explored or started from a user's card.

use leptos::prelude::*;
use throng_formats::share::exploration::Neighbourhood;
use throng_worker::messages::Card;

use crate::browser::focus_soon;
use crate::state::{App, app};
use crate::wording::capitalised;

/// `noun` is what the user at the other end of a link is called.
pub(super) fn actions(card: &Card, noun: &'static str) -> impl IntoView + use<> {
    let App { document, view, .. } = app();
    let user = StoredValue::new((card.person.id.clone(), card.label.clone()));
    let id = move || user.get_value().0;
    // The card closes, since its veil would hide the outcome.
    let close = move || {
        view.selected.set(None);
        view.snapshot.set(None);
        focus_soon("graph".into());
    };
    let around = move |steps: u32| {
        let around = Some(Neighbourhood { user: id(), steps });
        document.explore(|exploration| (exploration.around, exploration.path) = (around, None));
        close();
    };
    let start = move || view.path_start.get().filter(|(start, _)| *start != id());
    let path = move |_| {
        let start = start();
        view.path_start.set(start.is_none().then(|| user.get_value()));
        document.explore(|exploration| exploration.path = start.map(|(start, _)| [start, id()]));
        close();
    };
    let path_text =
        move || start().map_or("Path from here".into(), |(_, name)| format!("Path from {name}"));
    let infect = move |_| {
        document.edit(|recipe| {
            let usual = recipe.usual_contagion();
            let first_cases = &mut recipe.contagion.get_or_insert(usual).first_cases;
            *first_cases = Default::default();
            first_cases.ids.push(id());
        });
        view.play_contagion();
        focus_soon("graph".into());
    };
    view! {
        <div class="row wrapping actions">
            <button type="button" on:click=move |_| around(1)>
                {format!("Only {noun}s")}
            </button>
            <button type="button" on:click=move |_| around(2)>
                {capitalised(&format!("{noun}s of {noun}s"))}
            </button>
            <button type="button" class:primary=move || start().is_some() on:click=path>
                {path_text}
            </button>
            <button type="button" on:click=infect>
                "Start a contagion here"
            </button>
        </div>
    }
}
