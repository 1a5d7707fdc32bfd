//! What the dots and the links are coloured and sized by.

use leptos::prelude::*;
use throng_worker::messages::{Colouring, Paint};

use crate::forms::Select;
use crate::palette::{self, Colour, Theme};
use crate::state::{App, Named, app, columns_of};

/// The colour of each category of a picture.
pub(super) fn colour_scale(paint: &Paint, theme: Theme) -> impl Fn(u32) -> Colour + use<> {
    let (colouring, levels, is_ordered) = (paint.colouring, paint.legend.len(), paint.is_ordered);
    move |category| match colouring {
        Colouring::Community => palette::community(category),
        Colouring::Contagion(..) => palette::state(category, theme),
        _ => palette::level(category, levels as u32, is_ordered),
    }
}

fn options<T>(all: Vec<Named<T>>) -> Vec<(String, String)> {
    all.into_iter().map(|choice| (choice.key, choice.name)).collect()
}

#[component]
pub(super) fn ColourSelect() -> impl IntoView {
    let App { results, view, .. } = app();
    let chosen = view.colouring(results);
    view! {
        <div class="pair">
            <label for="colour-by">"Colour"</label>
            <Select
                id="colour-by"
                options=results.memo(|shown| options(shown.colourings()))
                value=move || chosen.get().map(|colouring| colouring.key).unwrap_or_default()
                choose=move |key| view.colour_by(key)
            />
        </div>
    }
}

#[component]
pub(super) fn SizeSelect() -> impl IntoView {
    let App { results, view, .. } = app();
    let chosen = view.sizing(results);
    view! {
        <div class="pair">
            <label for="size-by">"Size"</label>
            <Select
                id="size-by"
                options=results.memo(|shown| options(shown.sizings()))
                value=move || chosen.get().map(|sizing| sizing.key).unwrap_or_default()
                choose=move |key| view.size.set(key)
            />
        </div>
    }
}

#[component]
pub(super) fn LinkSelect() -> impl IntoView {
    let App { results, view, .. } = app();
    let options = results.memo(|shown| {
        let columns = shown.summary.link_columns.iter().cloned();
        Vec::from_iter([(String::new(), "Plain".to_owned())].into_iter().chain(columns))
    });
    view! {
        <div class="pair">
            <label for="links-by">"Draw links by"</label>
            <Select
                id="links-by"
                options=options
                value=view.links
                choose=move |key| view.links.set(key)
            />
        </div>
    }
}

/// Chooses a column, and colours the dots by it.
#[component]
pub fn ColumnSelect(
    id: &'static str,
    /// Its accessible name, for when no `<label>` points to `id`.
    #[prop(into, optional)]
    label: MaybeProp<String>,
) -> impl IntoView {
    let App { results, view, .. } = app();
    let chosen = view.chosen_column(results);
    view! {
        <Select
            id=id
            label=label
            options=results.memo(|shown| options(columns_of(shown)))
            value=move || chosen.get().map(|column| column.key).unwrap_or_default()
            choose=move |key| view.colour_by(key)
        />
    }
}
