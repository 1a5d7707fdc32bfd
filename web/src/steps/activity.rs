//! The Activity step: what users do along their links.

use leptos::prelude::*;
use throng_core::activity::ActivitySettings;
use throng_core::words::counted;

use super::contagion::ContagionForm;
use super::skills::Skills;
use crate::forms::{Checkbox, ParameterFields};
use crate::state::{App, ResultTab, app};

#[component]
pub fn ActivityStep() -> impl IntoView {
    let App { document, runner, results, view, .. } = app();
    let is_on = Memo::new(move |_| document.work().read().recipe.activity.is_some());
    let switch = move || {
        document.edit(|recipe| {
            recipe.activity = recipe.activity.take().xor(Some(ActivitySettings::default()))
        });
        view.tab.set(ResultTab::Charts);
    };
    let estimate = move || {
        // How many users and days there are may only show in the result.
        if let Some(shown) = results.shown().get().filter(|_| !runner.is_stale()) {
            let totals = shown.summary.activity.as_ref()?.totals();
            let events: f64 = totals.iter().map(|(_, target)| target.achieved).sum();
            return Some(format!("That makes {}.", counted(events as u64, "event")));
        }
        let work = document.work().read();
        let events = work.recipe.activity.as_ref()?.events(work.recipe.network.size().users);
        (events > 0).then(|| format!("That will make about {}.", counted(events, "event")))
    };
    view! {
        <p class="lead">
            "Users post, comment, like and write to each other, with a time and a place."
        </p>
        <Checkbox label="Give users posts and messages" is_checked=is_on toggle=switch />
        <Show when=move || is_on.get()>
            <ParameterFields stage="activity" parameters=ActivitySettings::PARAMETERS>
                <p class="note">{estimate}</p>
            </ParameterFields>
        </Show>
        <h2>"Contagion"</h2>
        <ContagionForm />
        <h2>"Skills"</h2>
        <Skills />
    }
}
