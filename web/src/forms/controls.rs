use leptos::prelude::*;
use throng_core::words::thousands;
use throng_worker::messages::{Emphasis, PAGE};

use super::IconButton;
use crate::palette::Colour;

/// A box to tick, with its label.
#[component]
pub fn Checkbox(
    #[prop(into)] label: String,
    #[prop(into)] is_checked: Signal<bool>,
    #[prop(into)] toggle: Callback<()>,
    #[prop(into, optional)] is_disabled: Signal<bool>,
) -> impl IntoView {
    view! {
        <label class="check">
            <input
                type="checkbox"
                prop:checked=is_checked
                disabled=is_disabled
                on:change=move |_| toggle.run(())
            />
            {label}
        </label>
    }
}

/// A drop-down list of keys with their names.
#[component]
pub fn Select(
    #[prop(into)] options: Signal<Vec<(String, String)>>,
    #[prop(into)] value: Signal<String>,
    #[prop(into)] choose: Callback<(String,)>,
    /// Its accessible name, for when it has no `<label>`.
    #[prop(into, optional)]
    label: MaybeProp<String>,
    #[prop(into, optional)] id: Option<String>,
) -> impl IntoView {
    let (options, value) = (Memo::new(move |_| options.get()), Memo::new(move |_| value.get()));
    let option = move |place: usize| {
        let entry = move || options.read().get(place).cloned().unwrap_or_default();
        view! {
            <option value=move || entry().0 prop:selected=move || *value.read() == entry().0>
                {move || entry().1}
            </option>
        }
    };
    view! {
        <select
            id=id
            aria-label=move || label.get()
            on:change=move |event| choose.run((event_target_value(&event),))
        >
            <For each=move || 0..options.read().len() key=Clone::clone children=option />
        </select>
    }
}

/// A section that is folded away. Its content is only built while it is open.
#[component]
pub fn Fold(
    #[prop(into)] title: String,
    /// Opens it whenever this turns true.
    #[prop(into, optional)]
    needs_attention: Signal<bool>,
    children: ChildrenFn,
) -> impl IntoView {
    let is_open = RwSignal::new(false);
    Effect::new(move || {
        if needs_attention.get() {
            is_open.set(true);
        }
    });
    view! {
        <div class="fold">
            <button
                type="button"
                class="plain disclosure"
                aria-expanded=move || is_open.get().to_string()
                on:click=move |_| is_open.update(|open| *open = !*open)
            >
                {title}
            </button>
            <Show when=move || is_open.get()>
                <div class="stack">{children()}</div>
            </Show>
        </div>
    }
}

/// Steps through the pages of a long list. It hides when there is only one.
#[component]
pub fn Pager(
    page: RwSignal<u32>,
    #[prop(into)] total: Signal<u32>,
    noun: &'static str,
) -> impl IntoView {
    let last = move || total.get().saturating_sub(1) / PAGE;
    Effect::new(move || {
        if page.get() > last() {
            page.set(last());
        }
    });
    let range = move || {
        let (first, total) = (page.get() * PAGE, total.get());
        format!(
            "{}–{} of {}",
            thousands(first + 1),
            thousands(total.min(first + PAGE)),
            thousands(total)
        )
    };
    view! {
        <div class="pager" hidden=move || last() == 0>
            <IconButton
                icon="left"
                label=format!("Previous {noun}")
                disabled=move || page.get() == 0
                press=move || *page.write() -= 1
            />
            <span>{range}</span>
            <IconButton
                icon="right"
                label=format!("Next {noun}")
                disabled=move || { page.get() >= last() }
                press=move || *page.write() += 1
            />
        </div>
    }
}

/// The positions on one page of a list.
pub fn positions(page: u32, total: usize) -> std::ops::Range<usize> {
    (page * PAGE) as usize..total.min(((page + 1) * PAGE) as usize)
}

#[component]
pub fn Swatch(
    colour: Colour,
    /// The `Emphasis` of the dots that it stands for.
    #[prop(optional)]
    shape: u8,
) -> impl IntoView {
    view! {
        <span
            class="swatch"
            class:ringed=Emphasis::is_ringed(shape)
            class:half=Emphasis::is_half(shape)
            style:background-color=colour.to_string()
        ></span>
    }
}
