use std::sync::Arc;

use leptos::prelude::*;
use throng_core::words::{shortened, thousands};
use throng_worker::messages::{Colouring, Emphasis, Paint};

use super::picture::Style;
use super::{GraphState, colour_scale};
use crate::forms::Swatch;
use crate::palette::Colour;
use crate::state::app;

const FOLDED_ENTRIES: usize = 12;

fn is_listed(paint: &Paint, (name, size): &(String, u32)) -> bool {
    match paint.colouring {
        Colouring::Community => *size > 0,
        Colouring::Contagion(..) => !name.is_empty(),
        _ => true,
    }
}

/// The names of the colours. Pressing entries shows only the users of those colours.
#[component]
pub(super) fn Legend(state: GraphState, paint: ReadSignal<Option<Arc<Paint>>>) -> impl IntoView {
    let view = app().view;
    let is_unfolded = RwSignal::new(false);
    let entries = Memo::new(move |_| {
        let Some(paint) = paint.get() else { return Vec::new() };
        let colour = colour_scale(&paint, view.theme());
        let shown = paint
            .legend
            .iter()
            .zip(0..)
            .filter(|(entry, _)| is_listed(&paint, entry))
            .take(if is_unfolded.get() { usize::MAX } else { FOLDED_ENTRIES });
        let look = |category: u32| match paint.colouring {
            Colouring::Contagion(..) => {
                (colour(category), Emphasis::OF_STATES[category as usize] as u8)
            }
            _ => (colour(category), Emphasis::Plain as u8),
        };
        shown
            .map(|((name, size), category)| (category, name.clone(), *size, look(category)))
            .collect()
    });
    let entry = move |(category, name, size, (colour, shape)): (u32, String, u32, _)| {
        let toggle = move |_| {
            state.filter.update(|filter| _ = filter.remove(&category) || filter.insert(category))
        };
        view! {
            <button
                type="button"
                class="chip"
                aria-pressed=move || state.filter.read().contains(&category).to_string()
                on:click=toggle
            >
                <Swatch colour=colour shape=shape />
                {shortened(&name, 28)}
                <small>{format!("({})", thousands(size))}</small>
            </button>
        }
    };
    let unlisted = move || {
        paint
            .get()
            .map_or(0, |paint| paint.category_count.saturating_sub(entries.read().len() as u32))
    };
    let fold_text = move || match (is_unfolded.get(), unlisted()) {
        (false, more) => format!("{} more", thousands(more)),
        (true, 0) => "Fewer".into(),
        (true, more) => format!("Fewer ({} are not listed)", thousands(more)),
    };
    view! {
        <div
            class="legend"
            role="group"
            aria-label="Legend: press an entry to show only that"
            class:filtering=move || !state.filter.read().is_empty()
        >
            {move || entries.get().into_iter().map(entry).collect_view()}
            <button
                type="button"
                class="plain"
                hidden=move || !is_unfolded.get() && unlisted() == 0
                on:click=move |_| is_unfolded.update(|is| *is = !*is)
            >
                {fold_text}
            </button>
            <button
                type="button"
                class="plain"
                hidden=move || state.filter.read().is_empty()
                on:click=move |_| state.filter.write().clear()
            >
                "Show all"
            </button>
        </div>
    }
}

/// The legend of a saved picture: every colour that its dots have, with grey last.
pub(super) fn saved_legend(paint: &Paint, style: &Style, has_grey: bool) -> Vec<(String, Colour)> {
    let (colour, is_filtered) = (colour_scale(paint, style.theme), !style.filter.is_empty());
    let is_used = |(entry, category): &(&(String, u32), u32)| match is_filtered {
        true => style.filter.contains(category),
        false => is_listed(paint, entry),
    };
    let used = paint.legend.iter().zip(0..).filter(is_used);
    let mut legend =
        Vec::from_iter(used.map(|((name, _), category)| (name.clone(), colour(category))));
    let unlisted = paint.category_count.saturating_sub(legend.len() as u32);
    if unlisted > 0 && !is_filtered {
        legend.push((format!("and {} more", thousands(unlisted)), style.theme.paper));
    }
    let grey = match paint.colouring {
        _ if is_filtered => "All others",
        _ if style.singled_out.is_some() => "Not misplaced",
        _ if !paint.explored.is_empty() => "Not on the path, or no value",
        Colouring::Column(_) => "No value",
        Colouring::Step(..) => "No value yet",
        Colouring::Skill(_) => "No part in this skill",
        Colouring::Spread(..) => "No reaction",
        _ => "None of these",
    };
    legend.extend(has_grey.then(|| (grey.into(), style.theme.faint())));
    legend
}
