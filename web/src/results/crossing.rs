//! How two attributes go together.

use leptos::prelude::*;
use throng_core::words::percent;
use throng_worker::ask;
use throng_worker::messages::{ColumnOf, Crossing};

use crate::charts::{Chart, Figure, HeatMap};
use crate::forms::Select;
use crate::state::{app, columns_of};

/// The cross-table of two columns: the first gives the rows.
#[component]
pub fn CrossFigure(crossed: Signal<Option<[ColumnOf; 2]>>) -> impl IntoView {
    let results = app().results;
    let named = results.memo(move |shown| {
        let all = columns_of(shown);
        let [rows, columns] =
            crossed.get()?.map(|what| all.iter().find(|other| other.what == what));
        Some([rows?.clone(), columns?.clone()])
    });
    let crossings = results.both(|side| {
        let question = side.memo(move |shown| {
            let all = columns_of(shown);
            let [rows, columns] =
                named.get()?.map(|column| all.iter().find(|other| other.key == column.key));
            Some(ask::Cross { rows: rows?.what, columns: columns?.what })
        });
        side.look_up(move || question.get())
    });
    let title = move || {
        let title = named.get().map(|[rows, columns]| format!("{} by {}", columns.name, rows.name));
        title.unwrap_or_default()
    };
    let help = move || match crossings[1].get().is_some_and(|crossing| crossing.is_cut) {
        true => "The share of each row's users, for the first 30 values.".to_owned(),
        false => "The share of each row's users.".to_owned(),
    };
    let charts =
        crossings.map(|answer| Memo::new(move |_| answer.get().map(|crossing| chart(&crossing))));
    view! { <Figure title=title charts=charts help=help /> }
}

fn chart(crossing: &Crossing) -> Chart {
    let rows = crossing.rows.iter().filter(|(_, size, _)| *size > 0);
    let cells = |(_, size, counts): &(String, u32, Vec<u32>)| {
        let cell = |&count: &u32| {
            let share = f64::from(count) / f64::from(*size);
            let text =
                if share < 0.005 { percent(share) } else { format!("{:.0}%", share * 100.0) };
            (share.sqrt(), text)
        };
        counts.iter().map(cell).collect()
    };
    Chart::HeatMap(HeatMap {
        names: rows.clone().map(|(name, ..)| (name.clone(), None)).collect(),
        columns: Some(crossing.columns.clone()),
        cells: rows.map(cells).collect(),
        wording: ("and", " of the row"),
    })
}

/// A cross-table of any two columns. It starts with the pair that the most rules are about.
#[component]
pub fn AnyCrossing() -> impl IntoView {
    let results = app().results;
    let columns = results.memo(|shown| {
        Vec::from_iter(columns_of(shown).into_iter().map(|column| (column.what, column.name)))
    });
    let chosen = RwSignal::new([None::<String>, None]);
    let usual = results.memo(|shown| {
        let people = &shown.work.recipe.people;
        let places = (0..people.attributes.len())
            .rev()
            .filter(|_| shown.summary.file_columns().count() == 0);
        let place = places.max_by_key(|&at| people.attributes[at].rules.len())?;
        let parent = people.parent_of(place, people.attributes[place].parents().first()?)?;
        Some([parent, place].map(ColumnOf::Recipe))
    });
    let side = move |at: usize| {
        let all = columns.get();
        let named = all.iter().find(|(_, name)| Some(name) == chosen.read()[at].as_ref());
        let usual = all.iter().find(|(column, _)| Some(*column) == usual.get().map(|two| two[at]));
        named.or(usual).or(all.get(at)).cloned()
    };
    let select = move |(at, label): (usize, &'static str)| {
        view! {
            <Select
                label=label
                options=move || Vec::from_iter(
                    columns.get().into_iter().map(|(_, name)| (name.clone(), name)),
                )
                value=move || side(at).map(|(_, name)| name).unwrap_or_default()
                choose=move |name: String| chosen.write()[at] = Some(name)
            />
        }
    };
    view! {
        <div class="pair picker" hidden=move || { columns.read().len() < 2 }>
            {select((1, "Columns of the cross-table"))}
            "by"
            {select((0, "Rows of the cross-table"))}
        </div>
        <CrossFigure crossed=Signal::derive(move || Some([side(0)?.0, side(1)?.0])) />
    }
}
