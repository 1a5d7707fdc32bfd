use leptos::prelude::*;
use throng_core::Recipe;
use throng_core::network::NetworkModel;
use throng_core::recipe::SEED;
use throng_core::words::{listed, shortened};
use throng_formats::{FileKind, Reading, TableReading};

use super::attributes::InventionSwitch;
use super::look_alike::{AboutLookAlike, LookAlikeButton};
use crate::browser;
use crate::forms::{
    Checkbox, FileButton, Icon, IconButton, ParameterField, ParameterFields, VariantForm,
};
use crate::state::{App, Sharing, Tone, Work, app};

#[component]
pub fn NetworkStep() -> impl IntoView {
    let App { document, results, sharing, saving, notices, .. } = app();
    let reading = results.memo(|shown| shown.summary.reading.clone());
    let is_file = Memo::new(move |_| {
        results.shown().get().is_some_and(|shown| {
            shown.job.files.network == document.work().read().used_files().network
        })
    });
    let export = move |_| sharing.after_disclosure(Sharing::export_recipe);
    let reseed = move || document.edit(|recipe| recipe.seed = browser::random_number() % 1_000_000);
    let reset = move |_| {
        saving.replace(Work::first());
        notices.notify(
            Tone::Transient,
            "Everything is back at its default. Undo restores your settings.",
        );
    };
    view! {
        <p class="lead">
            "Start with who is linked to whom. Or drop your own files anywhere on this page."
        </p>
        <AboutLookAlike />
        <VariantForm stage="network" tag="model" label="Model" variants=NetworkModel::VARIANTS>
            {move || {
                reading
                    .get()
                    .filter(|_| is_file.get())
                    .map(|reading| (preview(reading), InventionSwitch(), LookAlikeButton()))
            }}
        </VariantForm>
        <ParameterField path="seed" parameter=SEED>
            <IconButton icon="dice" label="Pick a new seed" press=reseed />
        </ParameterField>
        <Followers />
        <h2>"Recipe"</h2>
        <p class="help">
            "The recipe holds every setting of every step. It gives the same data here and in the \
             throng command."
        </p>
        <div class="row wrapping">
            <FileButton text="Import" kind=FileKind::Recipe label="Import a recipe" />
            <button type="button" aria-label="Export the recipe" on:click=export>
                <Icon name="download" />
                "Export"
            </button>
            <button type="button" on:click=reset>
                "Reset to defaults"
            </button>
        </div>
    }
}

#[component]
fn Followers() -> impl IntoView {
    let document = app().document;
    let is_on = Memo::new(move |_| document.work().read().recipe.follows.is_some());
    let switch = move || {
        document.edit(|recipe| recipe.follows = recipe.follows.take().xor(Some(Default::default())))
    };
    view! {
        <Checkbox label="Turn links into followers" is_checked=is_on toggle=switch />
        <Show when=move || is_on.get()>
            <ParameterFields stage="follows" parameters=Recipe::parameters_of("follows") />
        </Show>
    }
}

/// What the reader understood of the file.
fn preview(reading: Reading) -> impl IntoView {
    let attributes = (!reading.user_attributes.is_empty())
        .then(|| format!("Users have {}.", listed(&reading.user_attributes, "and")));
    let warnings = reading.warnings.clone().into_iter();
    let lines = attributes.into_iter().chain(reading.notes.clone());
    view! {
        <div class="note" role="group" aria-label="What was read">
            <p>
                <strong>{reading.summary()}</strong>
            </p>
            {reading.table.map(first_rows)}
            {warnings.map(|line| view! { <p class="caution">{line}</p> }).collect_view()}
            {lines.map(|line| view! { <p>{line}</p> }).collect_view()}
        </div>
    }
}

fn first_rows(table: TableReading) -> impl IntoView {
    let roles = table.roles();
    let heading = |column: &String| {
        let role = roles
            .iter()
            .find(|(_, used)| *used == Some(column))
            .map_or("not used", |(role, _)| role);
        view! { <th scope="col">{shortened(column, 20)}<small>{role}</small></th> }
    };
    let row = |row: &Vec<String>| {
        view! {
            <tr>
                {row
                    .iter()
                    .take(12)
                    .map(|cell| view! { <td>{shortened(cell, 20)}</td> })
                    .collect_view()}
            </tr>
        }
    };
    view! {
        <div class="scrolling" tabindex="0" role="group" aria-label="The file's first rows">
            <table>
                <thead>
                    <tr>{table.columns.iter().take(12).map(heading).collect_view()}</tr>
                </thead>
                <tbody>{table.rows.iter().map(row).collect_view()}</tbody>
            </table>
        </div>
    }
}
