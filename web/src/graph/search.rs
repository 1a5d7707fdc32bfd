use leptos::ev::KeyboardEvent;
use leptos::prelude::*;
use throng_core::words::thousands;
use throng_worker::ask;
use throng_worker::messages::Found;

use super::card::person_button;
use crate::browser::focus_soon;
use crate::state::{App, app};

fn remark(found: &Found) -> Option<String> {
    match found.more {
        0 => found.people.is_empty().then(|| "No such user".into()),
        more => Some(format!("and {} more", thousands(more))),
    }
}

/// Finds users by id or name. Enter takes the first.
#[component]
pub fn Search() -> impl IntoView {
    let App { results, view, .. } = app();
    let text = RwSignal::new(String::new());
    let answer = results.query(move || {
        Some(text.get()).filter(|text| !text.trim().is_empty()).map(|text| ask::Search { text })
    });
    // Enter may come before the answer does.
    let wants_first = RwSignal::new(false);
    Effect::new(move || {
        if let (true, Some(Found { text: asked, people, .. })) =
            (wants_first.get(), answer.get().as_deref())
            && *asked == text.get()
        {
            wants_first.set(false);
            if let Some(first) = people.first() {
                view.selected.set(Some(first.id.clone()));
                text.set(String::new());
            }
        }
    });
    let on_key = move |event: KeyboardEvent| match event.key().as_str() {
        "Enter" => wants_first.set(!text.read().trim().is_empty()),
        "Escape" => view.selected.set(None),
        _ => {}
    };
    let finish = move |_| {
        text.set(String::new());
        focus_soon("graph".into());
    };
    view! {
        <div class="search">
            <input
                type="search"
                aria-label="Find a user"
                placeholder="Find a user"
                autocomplete="off"
                prop:value=text
                on:input=move |event| text.set(event_target_value(&event))
                on:keydown=on_key
            />
            <div class="found" aria-live="polite" on:click=finish>
                {move || {
                    answer
                        .get()
                        .map(|answer| {
                            let buttons = answer
                                .people
                                .iter()
                                .map(|person| person_button(view, person))
                                .collect_view();
                            (buttons, remark(&answer))
                        })
                }}
            </div>
        </div>
    }
}
