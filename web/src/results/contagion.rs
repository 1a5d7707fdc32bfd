//! The charts of a contagion.

use leptos::prelude::*;
use throng_core::words::percent;
use throng_worker::messages::{ContagionSummary, Line, Lines};

use crate::charts::{Bar, Bars, Chart, Figure, Table};
use crate::palette;
use crate::state::app;

const BAND: &str = "The line is the mean number of users over the runs, and the band its range.";

#[component]
pub(super) fn ContagionFigures() -> impl IntoView {
    let results = app().results;
    let charts = |make: fn(&ContagionSummary) -> Option<Chart>| {
        results.both(|side| side.memo(move |shown| make(shown.summary.contagion.as_ref()?)))
    };
    let sentence = results.memo(|shown| Some(shown.summary.contagion.as_ref()?.sentence.clone()));
    view! {
        <p class="note">{sentence}</p>
        <Figure title="Infectious on each day" charts=charts(infectious) help=BAND />
        <Figure title="Reached so far" charts=charts(|all| Some(by_day(&all.reached))) help=BAND />
        <Figure title="Share reached in each community" charts=charts(by_community) />
    }
}

/// Where nobody recovers, it would repeat the chart of those who were reached.
fn infectious(ContagionSummary { infectious, reached, .. }: &ContagionSummary) -> Option<Chart> {
    (infectious.ys != reached.ys).then(|| by_day(infectious))
}

fn by_day(line: &Line) -> Chart {
    let xs = (0..line.ys.len()).map(|day| day as f64).collect();
    let lines = Lines { x_name: "Day".into(), xs, lines: vec![line.clone()], ..Lines::default() };
    Chart::Lines(lines, None)
}

fn by_community(summary: &ContagionSummary) -> Option<Chart> {
    let bar = |((name, share), rank): (&(String, f64), u32)| Bar {
        name: name.clone(),
        length: *share,
        requested: None,
        colour: Some(palette::community(rank)),
        text: percent(*share),
        tip: format!("{name}: {} reached", percent(*share)),
        is_marked: false,
    };
    let bars = Vec::from_iter(summary.communities.iter().zip(0..).map(bar));
    let rows = bars.iter().map(|bar| vec![bar.name.clone(), bar.text.clone()]).collect();
    let table = Table { columns: vec!["Community".into(), "Reached".into()], rows };
    (bars.len() > 1).then_some(Chart::Bars(Bars { total: bars.len(), bars, table }))
}
