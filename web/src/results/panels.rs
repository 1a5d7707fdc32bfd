//! The measures and the charts over time, which the worker only computes once they are looked at.

use leptos::prelude::*;
use throng_worker::ask::{self, Question};
use throng_worker::messages::Panel;

use crate::charts::{Chart, Figure};
use crate::state::app;

#[component]
pub fn MeasuresPanel() -> impl IntoView {
    panel(ask::Measures, Signal::stored(None))
}

#[component]
pub fn TimePanel() -> impl IntoView {
    panel(ask::History, app().snapshot.into())
}

/// `marked` is the snapshot that the charts draw a line at.
fn panel(question: impl Question<Answer = Panel>, marked: Signal<Option<u16>>) -> impl IntoView {
    let panel = app().query(move || Some(question.clone()));
    let row = |[name, value, meaning]: [String; 3]| {
        view! {
            <div>
                <dt>{name}</dt>
                <dd class="figure">{value}</dd>
                <dd class="help">{meaning}</dd>
            </div>
        }
    };
    let figure = move |place: usize| {
        let lines = move || panel.get()?.charts.get(place).cloned();
        let marker = move || marked.get().map(f64::from);
        view! {
            <Figure
                title=move || lines().map(|lines| lines.title).unwrap_or_default()
                help=move || lines().map(|lines| lines.help).unwrap_or_default()
                chart=move || lines().map(|lines| Chart::Lines(lines, marker()))
            />
        }
    };
    view! {
        <p class="help" hidden=move || panel.read().is_some()>
            "Measuring…"
        </p>
        <dl class="measures">
            {move || panel.get().map(|panel| panel.rows.iter().cloned().map(row).collect_view())}
        </dl>
        <For
            each=move || 0..panel.get().map_or(0, |panel| panel.charts.len())
            key=Clone::clone
            children=figure
        />
    }
}
