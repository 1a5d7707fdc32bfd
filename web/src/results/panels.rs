//! The measures and the charts over time, which the worker only computes once they are looked at.

use leptos::prelude::*;
use throng_worker::ask::{self, Question};
use throng_worker::messages::Panel;

use super::double::RealAndDouble;
use super::likeness::RealAndLookAlike;
use super::ranking::WhoMatters;
use super::scores::ScoreCard;
use crate::charts::{Chart, Figure};
use crate::experiment;
use crate::forms::{FileButton, Fold, Icon};
use crate::state::{App, app};

#[component]
pub fn MeasuresPanel() -> impl IntoView {
    let App { document, results, view, scoring, .. } = app();
    let is_look_alike = results.memo(|shown| shown.work.is_look_alike());
    let has_truth = results.memo(|shown| shown.work.recipe.has_ground_truth());
    let open_experiment = move |_| experiment::open(document, view);
    view! {
        <div class="row wrapping">
            <button type="button" id="experiment" on:click=open_experiment>
                <Icon name="chart" />
                "Run an experiment"
            </button>
            <Show when=move || has_truth.get()>
                <FileButton text="Score your method" take=move |file| scoring.score_file(file) />
            </Show>
        </div>
        <Fold title="Who matters">
            <WhoMatters />
        </Fold>
        <ScoreCard />
        <RealAndDouble />
        <Show when=move || is_look_alike.get()>
            <RealAndLookAlike />
        </Show>
        {panel(ask::Measures, Signal::stored(None))}
    }
}

#[component]
pub fn TimePanel() -> impl IntoView {
    panel(ask::History, app().view.snapshot.into())
}

/// An entry in a list of measures.
pub(super) fn measure(
    [name, value, meaning]: [String; 3],
    before: Option<String>,
) -> impl IntoView {
    view! {
        <div>
            <dt>{name}</dt>
            <dd class="figure">
                <span class="was">{before}</span>
                {value}
            </dd>
            <dd class="help">{meaning}</dd>
        </div>
    }
}

/// `marked` is the snapshot that the charts draw a line at.
fn panel(question: impl Question<Answer = Panel>, marked: Signal<Option<u16>>) -> impl IntoView {
    let panels = app().results.both(|side| {
        let question = question.clone();
        side.query(move || Some(question.clone()))
    });
    let [earlier, panel] = panels;
    let row = move |[name, value, meaning]: [String; 3]| {
        let before = earlier.get().map(|earlier| {
            let same = earlier.rows.iter().find(|row| row[0] == name);
            let before = same.map_or("none".into(), |row| row[1].clone());
            format!("{before} before, now ")
        });
        measure([name, value, meaning], before)
    };
    let figure = move |place: usize| {
        let lines = move || panel.get()?.charts.get(place).cloned();
        let title = move || lines().map(|lines| lines.title).unwrap_or_default();
        let chart = move |panel: &Panel| {
            let same = panel.charts.iter().find(|other| other.title == title())?;
            Some(Chart::Lines(same.clone(), marked.get().map(f64::from)))
        };
        view! {
            <Figure
                title=title
                help=move || lines().map(|lines| lines.help).unwrap_or_default()
                charts=panels.map(|answer| Memo::new(move |_| chart(&*answer.get()?)))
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
