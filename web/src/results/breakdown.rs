//! The chosen column, community by community.

use leptos::prelude::*;
use throng_worker::ask;
use throng_worker::messages::Breakdown;

use super::report::ConflictList;
use crate::charts::{Chart, Figure, Stack, Stacks};
use crate::graph::ColumnSelect;
use crate::palette;
use crate::state::{App, Step, app};

#[component]
pub fn BreakdownFigure() -> impl IntoView {
    let App { results, view, .. } = app();
    let (chosen, columns) = (view.chosen_column(results), view.chosen_column_of_both(results));
    let charts = results.both(|side| {
        let column = columns[side.side().index()];
        let found = side.look_up(move || column.get().map(|column| ask::Breakdown { column }));
        Memo::new(move |_| found.get().map(|found| chart(&found)))
    });
    let name = move || chosen.get().map(|column| column.name).unwrap_or_default();
    let help = results.memo(move |shown| match charts[1].get() {
        Some(Chart::Stacks(stacks))
            if stacks.rows.len() <= shown.summary.report.communities as usize =>
        {
            format!("The {} largest communities.", stacks.rows.len() - 1)
        }
        _ => String::new(),
    });
    let edits_people = move || matches!(view.step.get(), Step::Attributes | Step::Profiles);
    view! {
        <div class="pair" hidden=move || chosen.read().is_none()>
            <label for="column-in-view">"Attribute"</label>
            <ColumnSelect id="column-in-view" />
        </div>
        <Figure title=move || format!("{} by community", name()) charts=charts help=help />
        <Show when=edits_people>
            <ConflictList only=Signal::derive(move || chosen.get().map(|column| column.what)) />
        </Show>
    }
}

fn chart(Breakdown { crossing, levels: (levels, is_ordered), .. }: &Breakdown) -> Chart {
    let level =
        |(name, at): (&String, u32)| (name.clone(), palette::level(at, *levels, *is_ordered));
    let row = |((name, users, counts), at): (&(String, u32, Vec<u32>), u32)| Stack {
        name: name.clone(),
        colour: at.checked_sub(1).map(palette::community),
        users: *users,
        counts: counts.clone(),
    };
    Chart::Stacks(Stacks {
        levels: crossing.columns.iter().zip(0..).map(level).collect(),
        rows: crossing.rows.iter().zip(0..).map(row).collect(),
    })
}
