//! The charts of community sizes, and of each attribute as requested and generated.

use leptos::prelude::*;
use throng_core::report::AttributeReport;
use throng_core::words::{counted, percent, thousands};
use throng_worker::ask;
use throng_worker::messages::Makeup;

use super::ChosenCommunity;
use super::communities::{CommunityPicker, sizes_chart};
use crate::charts::{Bar, Bars, Chart, Figure, Table};
use crate::forms::{Pager, positions};
use crate::palette;
use crate::state::app;

#[component]
pub fn Charts() -> impl IntoView {
    let app = app();
    let ChosenCommunity(community) = expect_context();
    let makeup = app.look_up(move || {
        Some(community.get()).filter(|label| !label.is_empty()).map(|label| ask::Makeup { label })
    });
    let (count, page) =
        (app.result(|shown| shown.summary.report.attributes.len()), RwSignal::new(0));
    let figure = move |place: usize| {
        let title = app.result(move |shown| {
            let name =
                shown.summary.report.attributes.get(place).map_or("", |attribute| &attribute.name);
            makeup.get().map_or(name.into(), |makeup| {
                format!("{name} in community {}", makeup.community.label)
            })
        });
        let chart = app.result(move |shown| {
            attribute_chart(
                shown.summary.report.attributes.get(place)?,
                place,
                makeup.get().as_deref(),
            )
        });
        view! { <Figure title=title chart=chart /> }
    };
    view! {
        <Figure
            title="Community sizes"
            chart=app.result(|shown| Some(sizes_chart(&shown.summary)))
        />
        <CommunityPicker label="Attributes of" community=community offers_everyone=true />
        <For each=move || positions(page.get(), count.get()) key=Clone::clone children=figure />
        <Pager page=page total=move || count.get() as u32 noun="attributes" />
    }
}

/// For everyone, or for the community of `makeup`.
fn attribute_chart(
    attribute: &AttributeReport,
    place: usize,
    makeup: Option<&Makeup>,
) -> Option<Chart> {
    let (wanted, counts) = match makeup {
        Some(makeup) => makeup.attributes.get(place)?.clone(),
        None => (None, attribute.values.iter().map(|value| value.count).collect()),
    };
    let users = f64::from(counts.iter().sum::<u32>().max(1));
    let mut table = Table {
        columns: ["Value", "Requested", "Generated", "Users"].map(String::from).into(),
        rows: Vec::new(),
    };
    let mut bars = Vec::new();
    for ((value, count), position) in attribute.values.iter().zip(counts).zip(0..) {
        let (share, is_marked) = (f64::from(count) / users, wanted == Some(position));
        let name =
            format!("{}{}", value.name, if is_marked { " (the profile's value)" } else { "" });
        let (requested, generated) = (percent(value.requested), percent(share));
        bars.push(Bar {
            name: value.name.clone(),
            length: share,
            requested: Some(value.requested),
            colour: makeup.map(|makeup| palette::community(makeup.community.rank)),
            text: generated.clone(),
            tip: format!(
                "{name}: {requested} requested, {generated} generated ({})",
                counted(count, "user")
            ),
            is_marked,
        });
        table.rows.push(vec![name, requested, generated, thousands(count)]);
    }
    Some(Chart::Bars(Bars { total: bars.len(), bars, table }))
}
