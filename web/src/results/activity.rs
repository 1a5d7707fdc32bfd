//! The charts of posts, likes and messages.

use leptos::prelude::*;
use throng_core::words::{decimal, percent, thousands};
use throng_worker::ask;
use throng_worker::messages::ActivityCharts;

use crate::charts::{Bar, Bars, Chart, Figure, HeatMap, Table};
use crate::graph::post_list;
use crate::state::{App, app};

const WEEKDAYS: [&str; 7] = ["Mon", "Tue", "Wed", "Thu", "Fri", "Sat", "Sun"];

#[component]
pub(super) fn ActivityFigures() -> impl IntoView {
    let App { results, view, .. } = app();
    let both = results.both(|side| side.look_up(|| Some(ask::Activity)));
    let charts = |make: fn(&ActivityCharts) -> Chart| {
        both.map(|answer| Memo::new(move |_| Some(make(&*answer.get()?))))
    };
    let cascades = move || both[1].get().filter(|charts| !charts.cascades.is_empty());
    view! {
        <Figure
            title="The week's rhythm"
            charts=charts(rhythm)
            help="Events in each hour of each weekday, in UTC."
        />
        <Figure
            title="Who is how active"
            charts=charts(tenths)
            help="The share of all events that each tenth of the users made."
        />
        <h3 hidden=move || cascades().is_none()>"Most reshared"</h3>
        {move || cascades().map(|charts| post_list(view, &charts.cascades))}
    }
}

fn rhythm(ActivityCharts { hours, .. }: &ActivityCharts) -> Chart {
    let highest = hours.iter().copied().fold(1e-9, f64::max);
    let cell = |events: &f64| (events / highest, decimal(*events, 1));
    Chart::HeatMap(HeatMap {
        names: WEEKDAYS.map(|name| (name.to_owned(), None)).into(),
        columns: Some((0..24).map(|hour| hour.to_string()).collect()),
        cells: hours.chunks(24).map(|day| day.iter().map(cell).collect()).collect(),
        wording: ("at", " events"),
    })
}

fn tenths(ActivityCharts { tenths, .. }: &ActivityCharts) -> Chart {
    let all = f64::from(tenths.iter().sum::<u32>().max(1));
    let bar = |(&events, at): (&u32, u32)| {
        let name = match at {
            0 => "Most active".into(),
            9 => "Least active".into(),
            _ => format!("{} to {}%", 10 * at, 10 * at + 10),
        };
        let text = percent(f64::from(events) / all);
        let tip = format!("{name}: {} events", thousands(events));
        Bar {
            name,
            length: events.into(),
            requested: None,
            colour: None,
            text,
            tip,
            is_marked: false,
        }
    };
    let bars = Vec::from_iter(tenths.iter().zip(0..).map(bar));
    let row = |bar: &Bar| vec![bar.name.clone(), thousands(bar.length as u32), bar.text.clone()];
    let columns = ["Tenth", "Events", "Share"].map(String::from).into();
    let table = Table { columns, rows: bars.iter().map(row).collect() };
    Chart::Bars(Bars { total: bars.len(), bars, table })
}
