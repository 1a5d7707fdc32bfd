//! How close the endorsements came to the skill matrix.

use leptos::prelude::*;
use throng_core::endorsements::SkillReport;
use throng_core::words::decimal;
use throng_worker::messages::{Line, Lines};

use crate::charts::{Chart, Figure, HeatMap};
use crate::forms::Fold;
use crate::state::app;

#[component]
pub fn SkillCharts() -> impl IntoView {
    let results = app().results;
    let chart = move |make: fn(&SkillReport) -> Chart| {
        results.both(|side| side.memo(move |shown| shown.summary.skills.as_ref().map(make)))
    };
    let conflicts = results.memo(|shown| {
        shown
            .summary
            .skills
            .iter()
            .flat_map(|report| &report.conflicts)
            .take(12)
            .map(|conflict| conflict.message.clone())
            .collect::<Vec<_>>()
    });
    let verdict = results.memo(|shown| {
        let delta = shown.summary.skills.as_ref()?.delta;
        Some(format!(
            "The mean squared difference from what was requested is {delta:.2e}. To see a skill \
             on the graph, choose it under Colour."
        ))
    });
    view! {
        <Figure
            title="Skills that go together"
            help=move || verdict.get().unwrap_or_default()
            charts=chart(|report| heat_map(report, 1.0, 2, |_, achieved| achieved))
        />
        <ul class="remarks" hidden=move || conflicts.read().is_empty()>
            {move || {
                conflicts.get().into_iter().map(|line| view! { <li>{line}</li> }).collect_view()
            }}
        </ul>
        <Fold title="How close the skills came">
            <Figure
                title="Requested matrix"
                charts=chart(|report| heat_map(report, 1.0, 2, |requested, _| requested))
            />
            <Figure
                title="Achieved minus requested"
                help="Full colour is a difference of 0.05."
                charts=chart(|report| heat_map(report, 0.05, 3, difference))
            />
            <Figure title="Convergence" charts=chart(convergence) />
        </Fold>
    }
}

fn heat_map(report: &SkillReport, full: f64, places: usize, value: fn(f64, f64) -> f64) -> Chart {
    let cell = |(&requested, &achieved): (&f64, &f64)| {
        (value(requested, achieved) / full, decimal(value(requested, achieved), places))
    };
    Chart::HeatMap(HeatMap {
        columns: None,
        names: report.skills.iter().map(|name| (name.clone(), None)).collect(),
        cells: report
            .requested
            .iter()
            .zip(&report.achieved)
            .map(|(a, b)| a.iter().zip(b).map(cell).collect())
            .collect(),
        wording: ("with", ""),
    })
}

fn difference(requested: f64, achieved: f64) -> f64 {
    achieved - requested
}

fn convergence(report: &SkillReport) -> Chart {
    let (xs, ys) = report.convergence.iter().map(|&(moves, delta)| (moves as f64, delta)).unzip();
    Chart::Lines(
        Lines {
            x_name: "Moves".into(),
            xs,
            lines: vec![Line::new("Mean squared difference", ys)],
            is_log: [false, true],
            ..Lines::default()
        },
        None,
    )
}
