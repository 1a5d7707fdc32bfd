//! A box for each sphere of life that a society's links come from.

use leptos::prelude::*;
use throng_core::network::{LinkKind, LinkKinds};

use crate::state::app;

/// A box is ticked unless all of its kinds are left out. Other entries of the list are kept.
#[component]
pub fn SphereBoxes(
    label: &'static str,
    #[prop(into)] left_out: Signal<Vec<String>>,
    #[prop(into)] leave_out: Callback<(Vec<String>,)>,
) -> impl IntoView {
    let checkbox = move |(name, kinds): (&'static str, LinkKinds)| {
        let is_ticked = move || !kinds.is_within(LinkKinds::named(&left_out.read()));
        let is_partial = move || is_ticked() && kinds.meets(LinkKinds::named(&left_out.read()));
        let toggle = move |_| {
            let mut list = left_out.get();
            list.retain(|key| kinds.iter().all(|kind| kind.key() != key));
            list.extend(kinds.iter().filter(|_| is_ticked()).map(|kind| kind.key().to_owned()));
            leave_out.run((list,));
        };
        view! {
            <label class="check">
                <input
                    type="checkbox"
                    prop:checked=is_ticked
                    prop:indeterminate=is_partial
                    on:change=toggle
                />
                {name}
            </label>
        }
    };
    let (document, fans) = (app().document, LinkKinds::of(&[LinkKind::Fan]));
    let has_fans = move || {
        document.work().read().recipe.follows.is_some()
            || fans.meets(LinkKinds::named(&left_out.read()))
    };
    view! {
        <div class="row wrapping" role="group" aria-label=label>
            {LinkKinds::SPHERES.map(checkbox)}
            <Show when=has_fans>{checkbox(("Fans", fans))}</Show>
        </div>
    }
}
