use leptos::prelude::*;
use throng_core::Problem;
use throng_core::activity::ActivitySettings;
use throng_worker::messages::Failure;

use crate::browser::focus_soon;
use crate::forms::Icon;
use crate::state::{App, Pane, app};
use crate::steps::step_of;
use crate::wording::sentence;

/// The state's name for styles and tests, and its text.
fn state(app: App) -> (&'static str, String) {
    let headline = app.shown.get().map(|shown| shown.summary.report.headline());
    match (app.task.get(), app.failure.get(), headline) {
        (Some(task), ..) => ("busy", format!("{}…", task.progress.activity)),
        _ if app.is_busy() => ("busy", "Generating…".into()),
        (_, _, Some(headline)) if !app.is_stale() && app.problems().is_empty() => {
            ("done", headline)
        }
        (_, Some(Failure::Cancelled), _) => {
            ("waiting", "Cancelled. Press Generate to start again.".into())
        }
        (_, failure, headline) if failure.is_some() || !app.problems().is_empty() => (
            "refused",
            headline.map_or("Nothing generated yet".into(), |headline| {
                format!("Last good result: {headline}")
            }),
        ),
        _ => ("waiting", "This network is large. Press Generate when you are ready.".into()),
    }
}

/// A problem with the name that its field has in the form.
fn described(app: App, problem: &Problem) -> String {
    let recipe = &app.work.read().recipe;
    let parameters = match problem.field.split_once('.') {
        Some(("network", key)) => Some((recipe.network.variant().parameters, key)),
        Some(("communities", key)) => Some((recipe.communities.variant().parameters, key)),
        Some(("activity", key)) => Some((ActivitySettings::PARAMETERS, key)),
        _ => None,
    };
    match parameters
        .and_then(|(parameters, key)| parameters.iter().find(|parameter| parameter.key == key))
    {
        Some(parameter) => sentence(&format!("{}: {}", parameter.label, problem.message)),
        None => sentence(&problem.message),
    }
}

#[component]
pub fn Status() -> impl IntoView {
    let app = app();
    let state = Memo::new(move |_| state(app));
    let is_busy = Memo::new(move |_| state.read().0 == "busy");
    let alert = Memo::new(move |_| match (app.failure.get(), app.problems().into_iter().next()) {
        (Some(Failure::Died(reason)), _) => Some((reason, None)),
        (_, problem) => problem.map(|problem| (described(app, &problem), Some(problem))),
    });
    // Not where it would only give the same result, or the same refusal.
    let can_generate = move || {
        state.read().0 == "waiting"
            || !is_busy.get() && matches!(app.failure.get(), Some(Failure::Died(_)))
    };
    let show = move |problem: Problem| {
        let go = move |_| {
            app.view.pane.set(Pane::Settings);
            app.step.set(step_of(&problem));
            focus_soon("steps-panel".into());
            focus_soon(problem.field.clone());
        };
        view! {
            <button type="button" class="plain" on:click=go>
                "Show"
            </button>
        }
    };
    // The service worker waits for this, so that its downloads do not hold up the first result.
    Effect::new(move || {
        if !is_busy.get() {
            let _ = web_sys::Event::new("throng-idle").map(|event| window().dispatch_event(&event));
        }
    });
    view! {
        <div class="status" data-state=move || state.read().0>
            <p role="status">{move || state.get().1}</p>
            <button
                type="button"
                class="cancel"
                hidden=move || !is_busy.get()
                on:click=move |_| app.cancel()
            >
                "Cancel"
            </button>
            <button
                type="button"
                class="primary"
                hidden=move || !can_generate()
                on:click=move |_| {
                    app.generate();
                    focus_soon("graph".into());
                }
            >
                "Generate"
            </button>
            <button
                type="button"
                title="Keep this result beside the next ones"
                hidden=move || app.shown.read().is_none()
                on:click=move |_| if app.is_comparing() { app.unpin() } else { app.pin() }
            >
                <Icon name=move || if app.is_comparing() { "close" } else { "pin" } />
                <span>
                    {move || if app.is_comparing() { "Unpin" } else { "Pin" }}
                    <span class="roomy" hidden=move || app.is_comparing()>
                        " to compare"
                    </span>
                </span>
            </button>
            <progress
                aria-label="Progress"
                hidden=move || !is_busy.get()
                value=move || app.task.get().map_or(0.0, |task| task.progress.done)
            ></progress>
        </div>
        {move || {
            alert
                .get()
                .map(|(text, problem)| {
                    view! {
                        <div class="strip faulty">
                            <p role="alert">{text}</p>
                            {problem.map(show)}
                        </div>
                    }
                })
        }}
        <Show when=move || app.is_visiting.get()>
            <div class="strip">
                <p>"This came from a link. Your own work is kept."</p>
                <button type="button" class="plain" on:click=move |_| app.end_visit()>
                    "Back to my work"
                </button>
            </div>
        </Show>
    }
}
