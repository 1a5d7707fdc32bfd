//! The controls that a society adds above the picture.

use leptos::prelude::*;

use crate::forms::SphereBoxes;
use crate::state::{App, app};

#[component]
pub(super) fn SocietyControls() -> impl IntoView {
    let App { document, results, view, .. } = app();
    let is_society = results.memo(|shown| shown.summary.report.society.is_some());
    let toggle_map = move |_| {
        view.is_on_map.update(|is| *is = !*is);
        view.is_grouped.set(false);
    };
    view! {
        <Show when=move || is_society.get()>
            <div class="toolbar spheres">
                <label class="check">
                    <input
                        type="checkbox"
                        role="switch"
                        prop:checked=view.is_on_map
                        on:change=toggle_map
                    />
                    "Map"
                </label>
                <small aria-hidden="true">"Draw"</small>
                <SphereBoxes
                    label="Links shown"
                    left_out=move || document.exploration().get().hide_kinds
                    leave_out=move |kinds| document.explore(|all| all.hide_kinds = kinds)
                />
            </div>
        </Show>
    }
}
