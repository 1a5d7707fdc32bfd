//! The two sliders beside the graph, each with the figure that it moves.

use leptos::prelude::*;
use throng_core::WarningCode;
use throng_core::words::{as_contacts, percent};
use throng_worker::ask;
use throng_worker::messages::ColumnOf;

use super::contagion_dials::ContagionDials;
use crate::forms::{Slider, Track};
use crate::graph::ColumnSelect;
use crate::state::{App, CONTAGION, Results, ViewState, app, strength_setting};

pub const LIKENESS: &str = "How alike friends are";
pub const STRENGTH: &str = "Strength of communities";
/// A target that is missed by more than this is out of reach.
const NEAR: f64 = 0.02;
const AT_LIMIT: &str = "at its limit";

/// A figure of the pinned result, and of the present one.
type Figures = [Memo<Option<f64>>; 2];

/// The homophily of the chosen column.
pub fn likeness(view: ViewState, results: Results) -> Figures {
    let columns = view.chosen_column_of_both(results);
    results.both(|side| {
        let column = columns[side.side().index()];
        let given = move || column.get().filter(|column| !matches!(column, ColumnOf::Recipe(_)));
        let found = side.look_up(move || given().map(|column| ask::Breakdown { column }));
        side.memo(move |shown| match column.get()? {
            ColumnOf::Recipe(place) => shown.summary.report.attributes.get(place)?.assortativity,
            _ => found.get()?.homophily,
        })
    })
}

/// Formats a figure with two decimal places, and with no minus sign before a zero.
pub fn rounded(figure: f64) -> String {
    format!("{:.2}", (figure * 100.0).round() / 100.0 + 0.0).replace('-', "−")
}

#[component]
pub fn Dials() -> impl IntoView {
    let App { document, view, .. } = app();
    let shows_contagion = Memo::new(move |_| {
        view.colour.get() == CONTAGION && document.work().read().recipe.contagion.is_some()
    });
    view! {
        <div class="dials">
            <Show when=move || shows_contagion.get() fallback=|| (Strength(), Likeness())>
                <ContagionDials />
            </Show>
        </div>
    }
}

#[component]
fn Strength() -> impl IntoView {
    let App { document, results, .. } = app();
    let setting = Memo::new(move |_| strength_setting(&document.work().read().recipe.network));
    let figures = results.both(|side| side.memo(|shown| Some(shown.summary.report.modularity)));
    let inside = results.memo(|shown| {
        let (recipe, report) = (&shown.work.recipe, &shown.summary.report);
        strength_setting(&recipe.network)?;
        let of_benchmark = report.targets.get("mixing").map(|mixing| 1.0 - mixing.achieved);
        let share = percent(report.inside.map(|inside| inside.achieved).or(of_benchmark)?);
        let has_fans = recipe.follows.as_ref().is_some_and(|follows| follows.celebrities > 0.0);
        Some(format!("{share} inside{}", if has_fans { ", before fans" } else { "" }))
    });
    let is_at_limit = results.memo(|shown| {
        let path = strength_setting(&shown.work.recipe.network).map(|(path, _)| path);
        let mut warnings = shown.summary.warnings.iter();
        warnings.any(|one| one.code == WarningCode::TargetNotMet && path == Some(&one.field))
    });
    // Given communities score 0 by chance. A method scores much more, even where there are none.
    let are_found = results.memo(|shown| shown.work.recipe.communities.is_detected());
    let by_chance = results.query(move || are_found.get().then_some(ask::ModularityByChance));
    let verdict = move || {
        let modularity = figures[1].get().unwrap_or_default();
        let (chance, steps) = match by_chance.get().and_then(|figure| *figure) {
            _ if is_at_limit.get() => return AT_LIMIT.into(),
            _ if !are_found.get() => (0.0, [0.05, 0.295, 0.495]),
            Some(chance) => (chance, [0.04, 0.1, 0.25]),
            None => return String::new(),
        };
        match steps.iter().filter(|&&step| modularity - chance >= step).count() {
            0 if modularity >= 0.05 => "as by chance",
            step => ["none", "weak", "moderate", "strong"][step],
        }
        .to_owned()
    };
    view! {
        <div class="dial" role="group" aria-label=STRENGTH>
            <div class="row">
                <strong>{STRENGTH}</strong>
                <small>{inside}</small>
            </div>
            <Show
                when=move || setting.get().is_some()
                fallback=|| view! { <small class="fixed">"Given by the network"</small> }
            >
                <Slider
                    path=move || setting.get().unwrap_or_default().0.to_owned()
                    is_reversed=move || setting.get().unwrap_or_default().1
                    track=Track(0.0, 1.0, 0.01)
                    label=STRENGTH.to_owned()
                    resting=None
                />
            </Show>
            <Reading name="Modularity" figures=figures verdict=verdict />
        </div>
    }
}

#[component]
fn Likeness() -> impl IntoView {
    let App { document, results, view, .. } = app();
    let (chosen, figures) = (view.chosen_column(results), likeness(view, results));
    // The attribute is found by name, because the settings may have changed since the result.
    let path = results.memo(move |shown| {
        let ColumnOf::Recipe(place) = chosen.get()?.what else { return None };
        let name = &shown.summary.report.attributes.get(place)?.name;
        let place = document
            .work()
            .read()
            .recipe
            .people
            .attributes
            .iter()
            .position(|attribute| attribute.name == *name)?;
        Some(format!("people.attributes.{place}.homophily"))
    });
    let target = results.memo(move |shown| {
        let ColumnOf::Recipe(place) = chosen.get()?.what else { return None };
        Some(shown.summary.report.attributes.get(place)?.homophily?.requested)
    });
    let verdict = move || match figures[1].get().unwrap_or_default() {
        figure if target.get().is_some_and(|target| (target - figure).abs() > NEAR) => AT_LIMIT,
        0.495.. => "very alike",
        0.195.. => "alike",
        0.05.. => "a little",
        -0.05.. => "as strangers",
        _ => "unlike",
    };
    let verdict = move || verdict().to_owned();
    // The slider goes below 0 only if a negative value was set in the Attributes step.
    let track = move || {
        Track(if target.get().is_some_and(|target| target < 0.0) { -1.0 } else { 0.0 }, 1.0, 0.01)
    };
    let show_it = move || {
        if let Some(column) = chosen.get().filter(|column| column.key != view.colour.get()) {
            view.colour_by(column.key);
        }
    };
    let name = move || match document.work().read().recipe.has_contacts() {
        true => as_contacts(LIKENESS),
        false => LIKENESS.into(),
    };
    view! {
        <div class="dial" role="group" aria-label=name hidden=move || chosen.read().is_none()>
            <div class="row">
                <strong>{name}</strong>
                <ColumnSelect id="alike-in" label="Alike in" />
            </div>
            <Show
                when=move || path.read().is_some()
                fallback=|| view! { <small class="fixed">"Given by the network"</small> }
            >
                <Slider
                    path=move || path.get().unwrap_or_default()
                    track=track
                    label=name
                    resting=figures[1]
                    on_move=show_it
                />
            </Show>
            <Reading name="Assortativity" figures=figures verdict=verdict />
        </div>
    }
}

/// A live figure with a word that describes it, and the earlier figure if a result is pinned.
#[component]
pub fn Reading(
    name: &'static str,
    figures: Figures,
    #[prop(into)] verdict: Signal<String>,
    #[prop(default = rounded)] format: fn(f64) -> String,
) -> impl IntoView {
    let [before, now] = figures;
    view! {
        <p class="reading" aria-live="polite" aria-atomic="true">
            {name}
            " "
            <span class="was">
                {move || before.get().map(|figure| format!("{} → ", format(figure)))}
            </span>
            <b>{move || now.get().map_or("–".into(), format)}</b>
            " "
            <span class="verdict" class:limit=move || verdict.get() == AT_LIMIT>
                {move || now.get().map(|_| verdict.get())}
            </span>
        </p>
    }
}
