//! How each community compares with its profile, and how communities link to each other.

use leptos::prelude::*;
use throng_core::words::{counted, percent, quoted, shortened, thousands};
use throng_worker::ask;
use throng_worker::messages::{Line, Lines, Makeup, Summary};

use super::ChosenCommunity;
use crate::charts::{Bar, Bars, Chart, Figure, HeatMap, Table, TableView};
use crate::forms::{Entry, Select};
use crate::palette;
use crate::state::{RunResult, app};

/// Chooses a community from a list, or by its name where there are too many to list.
#[component]
pub fn CommunityPicker(
    label: &'static str,
    community: RwSignal<String>,
    #[prop(optional)] offers_everyone: bool,
) -> impl IntoView {
    let results = app().results;
    let options = results.memo(move |shown| {
        let listed = shown.summary.communities.iter();
        let mut options: Vec<_> = listed
            .map(|row| {
                (
                    row.label.clone(),
                    format!(
                        "{}{} ({})",
                        if row.name == row.label { "Community " } else { "" },
                        shortened(&row.name, 24),
                        counted(row.size, "user")
                    ),
                )
            })
            .collect();
        options.splice(0..0, offers_everyone.then(|| (String::new(), "Everyone".into())));
        let chosen = community.get();
        if !chosen.is_empty() && options.iter().all(|(label, _)| *label != chosen) {
            options.push((chosen.clone(), format!("Community {}", shortened(&chosen, 24))));
        }
        options
    });
    let has_unlisted = results
        .memo(|shown| shown.summary.report.communities as usize > shown.summary.communities.len());
    // If every community is listed and the chosen one is not, the last edit has removed it.
    Effect::new(move || {
        let is_listed = |shown: &RunResult| {
            shown.summary.communities.iter().any(|row| row.label == community.get_untracked())
        };
        if results.shown().get().is_some_and(|shown| !is_listed(&shown))
            && !has_unlisted.get_untracked()
        {
            community.set(String::new());
        }
    });
    let find = move |text: String| {
        community.set(text.trim().into());
        Ok(())
    };
    view! {
        <div class="pair picker">
            <label for=label.replace(' ', "-")>{label}</label>
            <Select
                id=label.replace(' ', "-")
                options=options
                value=community
                choose=move |label| community.set(label)
            />
            <Show when=move || has_unlisted.get()>
                <Entry
                    label="Find a community by name"
                    placeholder="By name"
                    value=community
                    commit=find
                />
            </Show>
        </div>
    }
}

#[component]
pub fn ProfileAndMembers() -> impl IntoView {
    let results = app().results;
    let ChosenCommunity(community) = expect_context();
    let largest =
        results.memo(|shown| shown.summary.communities.first().map(|row| row.label.clone()));
    let makeup = results.look_up(move || {
        let chosen = Some(community.get()).filter(|label| !label.is_empty());
        chosen.or(largest.get()).map(|label| ask::Makeup { label })
    });
    let introduction = move || {
        let row = makeup.get()?.community.clone();
        let profile = row.profile.map_or("a generated profile".into(), |name| quoted(&name));
        Some(format!("It takes after {profile}, from {}.", counted(row.seeds, "starter")))
    };
    let comparison = results.memo(move |shown| {
        makeup.get().map(|makeup| comparison(shown, &makeup)).unwrap_or_default()
    });
    view! {
        <CommunityPicker label="Show" community=community />
        <p class="help">{introduction}</p>
        <TableView label="Profile and members" table=comparison />
    }
}

#[component]
pub fn MixingFigure() -> impl IntoView {
    let results = app().results;
    let mixings = results.both(|side| side.query(|| Some(ask::Mixing)));
    let charts = results.both(|side| {
        let mixing = mixings[side.side().index()];
        side.memo(move |shown| Some(mixing_chart(&shown.summary, &mixing.get()?)))
    });
    let help =
        results.memo(move |shown| match mixings[1].get().map_or(0, |rows| rows.len() as u32) {
            drawn if drawn < shown.summary.report.communities => {
                format!(
                    "The {drawn} largest communities. The diagonal counts the links inside each."
                )
            }
            _ => "The diagonal counts the links inside each community.".into(),
        });
    view! { <Figure title="Links between communities" charts=charts help=help /> }
}

fn comparison(shown: &RunResult, makeup: &Makeup) -> Table {
    let share = |count: u32| percent(f64::from(count) / f64::from(makeup.community.size));
    let rows = shown.summary.report.attributes.iter().zip(&makeup.attributes).filter_map(
        |(attribute, (wanted, counts))| {
            let name = |value: usize| Some(attribute.values.get(value)?.name.clone());
            let commonest = (0..counts.len()).max_by_key(|&value| counts[value])?;
            let leader = format!("{} ({})", name(commonest)?, share(counts[commonest]));
            Some(match wanted.map(usize::from) {
                Some(value) if counts[value] == counts[commonest] => {
                    vec![attribute.name.clone(), name(value)?, share(counts[value]), "✓".into()]
                }
                Some(value) => {
                    vec![attribute.name.clone(), name(value)?, share(counts[value]), leader]
                }
                None => vec![attribute.name.clone(), "open".into(), "–".into(), leader],
            })
        },
    );
    Table {
        columns: ["Attribute", "Profile", "Share", "Most common"].map(String::from).into(),
        rows: rows.collect(),
    }
}

fn mixing_chart(summary: &Summary, links: &[Vec<u32>]) -> Chart {
    let size = links.len().min(summary.communities.len());
    let most = f64::from(links.iter().flatten().copied().max().unwrap_or_default().max(1));
    let cell = |&count: &u32| (f64::from(count) / most, thousands(count));
    Chart::HeatMap(HeatMap {
        names: summary.communities[..size]
            .iter()
            .map(|row| (row.name.clone(), Some(palette::community(row.rank))))
            .collect(),
        columns: None,
        cells: links[..size].iter().map(|row| row[..size].iter().map(cell).collect()).collect(),
        wording: ("and", " links"),
    })
}

/// A bar for each community, or where there are too many, how many there are of each size.
pub fn sizes_chart(summary: &Summary) -> Chart {
    const MOST_BARS: u32 = 30;
    if summary.report.communities > MOST_BARS {
        let (xs, ys) = summary
            .sizes
            .iter()
            .rev()
            .map(|&(size, count)| (f64::from(size), f64::from(count)))
            .unzip();
        let lines = vec![Line::new("Communities", ys)];
        return Chart::Lines(
            Lines {
                x_name: "Size".into(),
                xs,
                lines,
                is_log: [true; 2],
                is_scattered: true,
                ..Lines::default()
            },
            None,
        );
    }
    let mut table = Table {
        columns: ["Community", "Users", "Share", "Profile"].map(String::from).into(),
        rows: Vec::new(),
    };
    let mut bars = Vec::new();
    for row in &summary.communities {
        let (size, share) =
            (thousands(row.size), percent(f64::from(row.size) / f64::from(summary.report.users)));
        bars.push(Bar {
            name: row.name.clone(),
            length: row.size.into(),
            requested: None,
            colour: Some(palette::community(row.rank)),
            text: size.clone(),
            tip: format!("Community {}: {} ({share})", row.label, counted(row.size, "user")),
            is_marked: false,
        });
        table.rows.push(vec![
            row.label.clone(),
            size,
            share,
            row.profile.clone().unwrap_or("generated".into()),
        ]);
    }
    Chart::Bars(Bars { total: bars.len(), bars, table })
}
