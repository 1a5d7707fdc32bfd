use gloo::timers::callback::Timeout;
use leptos::prelude::*;

use crate::forms::IconButton;
use crate::state::{Tone, app};
use crate::wording::sentence;

const PASSING_MILLISECONDS: u32 = 5000;

#[component]
pub fn Notices() -> impl IntoView {
    let app = app();
    let notice = move |own: String| {
        let is_warning = app
            .notices
            .read_untracked()
            .iter()
            .any(|notice| notice.text == own && notice.tone == Tone::Warning);
        let text = sentence(&own);
        let dismiss =
            move || app.notices.update(|notices| notices.retain(|other| other.text != own));
        StoredValue::new_local(
            (!is_warning).then(|| Timeout::new(PASSING_MILLISECONDS, dismiss.clone())),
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
            <For
                each=move || app.notices.get().into_iter().map(|notice| notice.text)
                key=Clone::clone
                children=notice
            />
        </aside>
    }
}
