use leptos::prelude::*;

use crate::state::app;

/// The mean degree of the presets, which is about that of a small social network.
const USUAL_FRIENDS: u64 = 14;

/// Warns beside the links when there are too few to hold the users together, and offers more.
#[component]
pub fn Sparseness() -> impl IntoView {
    let document = app().document;
    let size = Memo::new(move |_| document.work().read().recipe.network.size());
    let friends = move || USUAL_FRIENDS.min(size.get().users.saturating_sub(1));
    view! {
        <Show when=move || size.get().links + 1 < size.get().users>
            <div class="caution stack">
                <p>"With fewer links than users, the network falls into pieces."</p>
                <button
                    type="button"
                    on:click=move |_| _ = document.set("network.mean_degree", friends().into())
                >
                    {move || format!("Give users {} friends on average", friends())}
                </button>
            </div>
        </Show>
    }
}
