use gloo::timers::callback::Timeout;
use leptos::prelude::*;

use crate::forms::IconButton;
use crate::state::app;
use crate::wording::sentence;

const TRANSIENT_MILLISECONDS: u32 = 5000;
/// A notice with more characters starts folded, so that it does not cover the results.
const LONGEST_UNFOLDED: usize = 200;

#[component]
pub fn NoticeList() -> impl IntoView {
    let notices = app().notices;
    let notice = move |message: String| {
        let is_warning = notices.is_warning(&message);
        let text = sentence(&message);
        let is_folded = RwSignal::new(text.chars().count() > LONGEST_UNFOLDED);
        let dismiss = move || notices.dismiss(&message);
        StoredValue::new_local(
            (!is_warning).then(|| Timeout::new(TRANSIENT_MILLISECONDS, dismiss.clone())),
        );
        view! {
            <div class="notice" class:warning=is_warning>
                <div class:folded=is_folded>
                    <p role=is_warning.then_some("alert")>{text}</p>
                    <button
                        type="button"
                        class="plain"
                        hidden=move || !is_folded.get()
                        on:click=move |_| is_folded.set(false)
                    >
                        "Read all"
                    </button>
                </div>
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
