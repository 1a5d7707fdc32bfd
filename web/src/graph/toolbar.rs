//! The controls above the picture. The rarely used ones are behind one button.

use leptos::prelude::*;
use throng_worker::messages::Colouring;

use super::colouring::{ColourSelect, LinkSelect, SizeSelect};
use super::search::Search;
use super::surface::Surface;
use super::{GraphState, caption, story};
use crate::browser::focus_soon;
use crate::forms::Icon;
use crate::state::{App, app};

#[component]
pub(super) fn Toolbar(
    state: GraphState,
    pinned_surface: StoredValue<Option<Surface>>,
) -> impl IntoView {
    let App { results, view, scoring, .. } = app();
    let is_open = RwSignal::new(false);
    let action = move |icon: &'static str, text: &'static str, act: Callback<()>| {
        view! {
            <button type="button" on:click=move |_| act.run(())>
                <Icon name=icon />
                {text}
            </button>
        }
    };
    let saving = move |save: fn(Surface, &str, &str)| {
        let save = move |surface: Surface, name: &str| {
            let paint = surface.last_paint();
            let caption = untrack(|| caption(view, results, scoring, paint.as_deref()));
            let explored = paint.as_ref().map_or("", |paint| &paint.explored);
            let when = paint.as_ref().map_or(String::new(), |paint| match paint.colouring {
                Colouring::Contagion(run, Some(day)) => format!("Day {day} of run {}.", run + 1),
                Colouring::Contagion(run, None) => format!("The end of run {}.", run + 1),
                _ => String::new(),
            });
            save(surface, name, &format!("{when} {explored} {caption}"));
        };
        Callback::new(move |()| {
            if let Some(pinned) = pinned_surface.get_value().filter(|_| results.is_comparing()) {
                save(pinned, "graph-before");
            }
            save(state.surface, "graph");
        })
    };
    let explain = move |()| {
        is_open.set(false);
        story::toggle(view, state);
    };
    let explore = move |()| {
        is_open.set(false);
        view.is_exploring.set(true);
        focus_soon("hide-users".into());
    };
    view! {
        <div class="toolbar">
            <ColourSelect />
            <Search />
            <label class="check">
                <input
                    type="checkbox"
                    role="switch"
                    prop:checked=view.is_grouped
                    on:change=move |_| {
                        view.is_grouped.update(|is| *is = !*is);
                        view.is_on_map.set(false);
                    }
                />
                "Group by community"
            </label>
            <button
                type="button"
                class="plain square more"
                title="More about the picture"
                aria-label="More about the picture"
                aria-expanded=move || is_open.get().to_string()
                on:click=move |_| is_open.update(|is| *is = !*is)
            >
                <Icon name="more" />
            </button>
        </div>
        <div class="toolbar further" hidden=move || !is_open.get()>
            <SizeSelect />
            <LinkSelect />
            {action("explore", "Explore", Callback::new(explore))}
            {action("play", "How it was made", Callback::new(explain))}
            {action("image", "Save as PNG", saving(Surface::save_png))}
            {action("download", "Save as SVG", saving(Surface::save_svg))}
        </div>
    }
}
