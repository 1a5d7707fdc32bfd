use gloo::timers::callback::Timeout;
use leptos::prelude::*;

use crate::forms::IconButton;
use crate::state::app;
use crate::wording::sentence;

const TRANSIENT_MILLISECONDS: u32 = 5000;

#[component]
pub fn NoticeList() -> impl IntoView {
    let notices = app().notices;
    let notice = move |message: String| {
        let is_warning = notices.is_warning(&message);
        let text = sentence(&message);
        let dismiss = move || notices.dismiss(&message);
        StoredValue::new_local(
            (!is_warning).then(|| Timeout::new(TRANSIENT_MILLISECONDS, dismiss.clone())),
        );
        view! {
            <div class="notice" class:warning=is_warning>
                <p role=is_warning.then_some("alert")>{text}</p>
                <IconButton icon="close" label="Dismiss" press=dismiss />
            </div>
        }
    };
    view! {
        <aside class="notices" aria-label="Notices" aria-live="polite">
            <For each=move || notices.texts() key=Clone::clone children=notice />
        </aside>
    }
}
