//! A look-alike beside the real network, whose figures its recipe holds.

use leptos::prelude::*;
use throng_worker::ask;

use crate::charts::{Chart, Figure, Table, TableView};
use crate::state::app;

#[component]
pub(super) fn RealAndLookAlike() -> impl IntoView {
    let compared = app().results.look_up(|| Some(ask::Compare));
    let table = |(heading, rows): &(String, Vec<Vec<String>>)| {
        let columns = vec![heading.clone(), "Real".into(), "Look-alike".into()];
        view! {
            <TableView
                label=heading.clone()
                table=Table {
                    columns,
                    rows: rows.clone(),
                }
            />
        }
    };
    let figure = move |place: usize| {
        let lines = move || Some(compared.get()?.charts[place].clone());
        let chart = Memo::new(move |_| Some(Chart::Lines(lines()?, None)));
        view! {
            <Figure
                title=move || lines().unwrap_or_default().title
                help=move || lines().unwrap_or_default().help
                charts=[Memo::new(|_| None), chart]
            />
        }
    };
    view! {
        <section class="stack likeness" aria-label="Real and look-alike">
            <h2>"Real and look-alike"</h2>
            {move || compared.get().map(|both| both.tables.iter().map(table).collect_view())}
            <p class="help">
                "These tables ignore weights, and use Louvain's communities in both networks. The \
                 same measures further down may therefore differ."
            </p>
            {[0, 1].map(figure)}
        </section>
        <h2>"All measures"</h2>
    }
}
