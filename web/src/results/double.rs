//! A double beside the real people that it was learnt from, while their file is at hand.

use leptos::prelude::*;
use throng::Fidelity;
use throng_worker::ask;
use throng_worker::messages::Original;

use crate::charts::{Table, TableView};
use crate::state::app;

#[component]
pub(super) fn RealAndDouble() -> impl IntoView {
    let app = app();
    let source = app.source_of_people();
    let fidelity = app.results.look_up(move || {
        source
            .get()
            .map(|it| ask::CompareDouble { original: it.original.into(), options: it.options })
    });
    let table = |mut rows: Vec<Vec<String>>| {
        let columns = rows.remove(0);
        view! { <TableView label=columns[0].clone() table=Table { columns, rows } /> }
    };
    let again = move || match source.get()?.original {
        Original::Table(file) => Some(view! {
            <div class="row">
                <button type="button" on:click=move |_| app.review_table(file.clone())>
                    "Review the columns again"
                </button>
            </div>
        }),
        Original::Network(_) => None,
    };
    let section = move |fidelity: &Fidelity| {
        let findings = fidelity.sentences().into_iter().map(|it| view! { <li>{it}</li> });
        view! {
            <section class="stack" aria-label="Real people and their double">
                <h2>"Real people and their double"</h2>
                <ul class="findings">{findings.collect_view()}</ul>
                {fidelity.tables().into_iter().map(table).collect_view()}
                <p class="help">
                    "\"In common\" is how much of the two distributions overlaps. This comparison \
                     needs the real file, so it is in no link or download, and ends with a reload."
                </p>
                {again}
            </section>
        }
    };
    move || fidelity.get().map(|fidelity| section(&fidelity))
}
