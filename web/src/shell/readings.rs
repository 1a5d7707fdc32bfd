//! Questions about a file that was opened.

use leptos::prelude::*;
use leptos::task::spawn_local;
use throng::Answer;
use throng_formats::FileKind;
use throng_worker::messages::{Failure, LoadedFile};

use crate::forms::{AnswerTiles, IconButton};
use crate::state::{App, app};

/// What a table of people may be for.
#[derive(Clone, Copy, PartialEq)]
enum TableUse {
    Double,
    People,
    Network,
}

/// Each use with its title, and what follows from it.
const USES: [(TableUse, &str, &str); 3] = [
    (TableUse::Double, "Make a double", "Invent as many people as it has rows, on a new network."),
    (TableUse::People, "Learn from it", "Invent people like its rows, on the present network."),
    (TableUse::Network, "Open it as a network", "Its columns say who is linked to whom."),
];

/// The likely readings of an ambiguous file, to pick from.
#[component]
pub fn Readings() -> impl IntoView {
    let App { document, runner, .. } = app();
    let answers = Memo::new(move |_| match runner.failure().get() {
        Some(Failure::Refused(error)) => Some(error.answers).filter(|answers| !answers.is_empty()),
        _ => None,
    });
    let pick = move |answer: Answer| {
        document.edit(|recipe| *recipe = answer.apply(recipe).unwrap_or(recipe.clone()));
        // The user opened the file to see it, so it runs however large it is.
        if runner.task().read_untracked().is_none() {
            runner.generate();
        }
    };
    move || answers.get().map(|answers| view! { <AnswerTiles answers=answers pick=pick /> })
}

/// Asks what a table of people is for, since it has no network to go with.
#[component]
pub fn TableUses() -> impl IntoView {
    let app = app();
    let table = app.view.unplaced_table;
    let question = move |file: LoadedFile| {
        let tile = |(purpose, title, description): (TableUse, &'static str, &'static str)| {
            let files = vec![(file.name.clone(), file.blob.clone())];
            let files = StoredValue::new_local(files);
            let open = move |_| {
                let files = files.get_value();
                let is_network = purpose == TableUse::Network;
                let kind = if is_network { FileKind::Network } else { FileKind::Survey };
                app.view.learns_new_recipe.set(purpose == TableUse::Double);
                spawn_local(async move { _ = app.open(files, Some(kind)).await })
            };
            view! {
                <button type="button" class="tile" on:click=open>
                    <strong>{title}</strong>
                    <span>{description}</span>
                </button>
            }
        };
        let text = format!(
            "{} looks like a table of people. If it describes the users of a network, open both \
             files together.",
            file.name
        );
        view! {
            <div class="strip">
                <p role="alert">{text}</p>
                <IconButton icon="close" label="Do not open it" press=move || table.set(None) />
            </div>
            <div class="tiles readings" role="group" aria-label="Uses of the table">
                {USES.map(tile)}
            </div>
        }
    };
    move || table.get().map(question)
}
