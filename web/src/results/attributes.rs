//! Each attribute as requested and generated, for everyone or for one community.

use leptos::prelude::*;
use throng_core::words::{counted, percent, thousands};
use throng_worker::ask;
use throng_worker::messages::{ColumnOf, Makeup, Summary};

use super::ChosenCommunity;
use super::communities::CommunityPicker;
use crate::charts::{Bar, Bars, Chart, Figure, Table};
use crate::forms::{Pager, positions};
use crate::palette;
use crate::state::{app, attributes_of};

#[component]
pub fn RequestedCharts() -> impl IntoView {
    let results = app().results;
    let ChosenCommunity(community) = expect_context();
    let label = move || Some(community.get()).filter(|label| !label.is_empty());
    let makeups =
        results.both(|side| side.look_up(move || label().map(|label| ask::Makeup { label })));
    let (columns, page) = (results.memo(attributes_of), RwSignal::new(0));
    let count = Memo::new(move |_| columns.read().len());
    let figure = move |place: usize| {
        let column = move || columns.read().get(place).cloned();
        let title = move || {
            let name = column().map(|column| column.name).unwrap_or_default();
            makeups[1].get().map_or(name.clone(), |makeup| {
                format!("{name} in community {}", makeup.community.label)
            })
        };
        let charts = results.both(|side| {
            side.memo(move |shown| {
                let (key, makeup) = (column()?.key, makeups[side.side().index()].get());
                let same = attributes_of(shown).into_iter().find(|same| same.key == key)?;
                // The pinned result may lack the community.
                (makeup.is_some() == makeups[1].read().is_some()).then_some(())?;
                column_chart(&shown.summary, same.what, makeup.as_deref())
            })
        });
        view! { <Figure title=title charts=charts /> }
    };
    view! {
        <CommunityPicker label="Attributes of" community=community offers_everyone=true />
        <For each=move || positions(page.get(), count.get()) key=Clone::clone children=figure />
        <Pager page=page total=move || count.get() as u32 noun="attributes" />
    }
}

/// The chart of a column for everyone, or for the community of `makeup` if that is given.
fn column_chart(summary: &Summary, column: ColumnOf, makeup: Option<&Makeup>) -> Option<Chart> {
    // Each level's name, the share that was requested of it, and its users.
    let (levels, members, wanted): (Vec<(&String, Option<f64>, u32)>, _, _) = match column {
        ColumnOf::File(place) => {
            let levels = summary
                .file_columns()
                .nth(place)?
                .levels
                .iter()
                .map(|(name, count)| (name, None, *count));
            (levels.collect(), makeup.and_then(|makeup| makeup.file_columns.get(place)), None)
        }
        ColumnOf::Computed(_) | ColumnOf::Measure(_) => return None,
        ColumnOf::Recipe(place) => {
            let values = summary.report.attributes.get(place)?.values.iter();
            let tally = makeup.and_then(|makeup| makeup.attributes.get(place));
            let levels = values.map(|value| (&value.name, Some(value.requested), value.count));
            (
                levels.collect(),
                tally.map(|(_, counts)| counts),
                tally.and_then(|(wanted, _)| *wanted),
            )
        }
    };
    let users =
        f64::from(makeup.map_or(summary.report.users, |makeup| makeup.community.size).max(1));
    let headings: &[&str] = match column {
        ColumnOf::Recipe(_) => &["Value", "Requested", "Generated", "Users"],
        _ => &["Value", "Share", "Users"],
    };
    let mut table = Table {
        columns: headings.iter().map(|&heading| heading.into()).collect(),
        rows: Vec::new(),
    };
    let mut bars = Vec::new();
    for ((level, requested, count), position) in levels.into_iter().zip(0..) {
        let count =
            members.map_or(Some(&count), |counts| counts.get(usize::from(position))).copied()?;
        let (share, is_marked) = (f64::from(count) / users, wanted == Some(position));
        let name = format!("{level}{}", if is_marked { " (the profile's value)" } else { "" });
        let shares = requested.map_or(percent(share), |requested| {
            format!("{} requested, {} generated", percent(requested), percent(share))
        });
        bars.push(Bar {
            name: level.clone(),
            length: share,
            requested,
            colour: makeup.map(|makeup| palette::community(makeup.community.rank)),
            text: percent(share),
            tip: format!("{name}: {shares} ({})", counted(count, "user")),
            is_marked,
        });
        let figures = requested.into_iter().chain([share]).map(percent);
        table.rows.push([name].into_iter().chain(figures).chain([thousands(count)]).collect());
    }
    Some(Chart::Bars(Bars { total: bars.len(), bars, table }))
}
