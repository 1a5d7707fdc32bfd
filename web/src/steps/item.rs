//! What the lists of attributes, values and profiles have in common.

use leptos::prelude::*;

use crate::browser::focus_soon;
use crate::forms::IconButton;

/// Buttons that move and remove the item at `place` of a list.
#[component]
pub fn ItemButtons(
    /// A name for the list, which makes the buttons' ids unique.
    list: &'static str,
    place: usize,
    #[prop(into)] count: Signal<usize>,
    #[prop(into)] name: Signal<String>,
    /// Swaps the item with the one at the given place.
    #[prop(into)]
    swap: Callback<(usize,)>,
    #[prop(into)] remove: Callback<()>,
    /// How many items have to remain.
    #[prop(optional)]
    least: usize,
) -> impl IntoView {
    let id = move |direction: &str, place: usize| format!("{list}-{direction}-{place}");
    // The focus follows the item, so that it can be moved on.
    let go = move |direction: &str, to: usize| {
        swap.run((to,));
        focus_soon(id(direction, to));
    };
    view! {
        <span class="item-buttons">
            <IconButton
                icon="up"
                id=id("up", place)
                label=move || format!("Move {} up", name.get())
                disabled=place == 0
                press=move || go("up", place - 1)
            />
            <IconButton
                icon="down"
                id=id("down", place)
                label=move || format!("Move {} down", name.get())
                disabled=move || { place + 1 >= count.get() }
                press=move || go("down", place + 1)
            />
            <IconButton
                icon="close"
                label=move || format!("Remove {}", name.get())
                disabled=move || { count.get() <= least }
                press=remove
            />
        </span>
    }
}

/// An item that opens into its editor. One item of a list is open at a time.
#[component]
pub fn Item(
    list: &'static str,
    place: usize,
    #[prop(into)] count: Signal<usize>,
    /// The place of the open item.
    open: RwSignal<Option<usize>>,
    #[prop(into)] name: Signal<String>,
    #[prop(into)] summary: Signal<String>,
    #[prop(into)] has_problem: Signal<bool>,
    /// Swaps the item with the one at the given place, in a list whose order matters.
    #[prop(into, optional)]
    swap: Option<Callback<(usize,)>>,
    #[prop(into)] remove: Callback<()>,
    children: ChildrenFn,
) -> impl IntoView {
    let is_open = Memo::new(move |_| open.get() == Some(place));
    let is_ordered = swap.is_some();
    let swap = move |to: usize| {
        swap.inspect(|swap| swap.run((to,)));
        open.update(|open| {
            *open = open.map(|at| {
                if at == place {
                    to
                } else if at == to {
                    place
                } else {
                    at
                }
            })
        });
    };
    let remove = move || {
        open.update(|open| {
            *open = open.filter(|&at| at != place).map(|at| at - usize::from(at > place))
        });
        remove.run(());
        focus_soon("steps-panel".into());
    };
    view! {
        <li class="item" class:open=is_open class:faulty=has_problem>
            <div class="row">
                <button
                    type="button"
                    class="plain disclosure"
                    aria-expanded=move || is_open.get().to_string()
                    on:click=move |_| open.set((!is_open.get()).then_some(place))
                >
                    <span class="item-title">
                        <strong>{name}</strong>
                        <small>{summary}</small>
                    </span>
                </button>
                {match is_ordered {
                    true => {
                        view! {
                            <ItemButtons
                                list=list
                                place=place
                                count=count
                                name=name
                                swap=swap
                                remove=remove
                            />
                        }
                            .into_any()
                    }
                    false => {
                        view! {
                            <IconButton
                                icon="close"
                                label=move || format!("Remove {}", name.get())
                                press=remove
                            />
                        }
                            .into_any()
                    }
                }}
            </div>
            <Show when=move || is_open.get()>
                <div class="stack">{children()}</div>
            </Show>
        </li>
    }
}
