use leptos::prelude::*;
use throng_formats::Export;
use throng_worker::ask;

use super::ExportChoice;
use crate::forms::{Icon, Select};
use crate::state::app;

#[component]
pub fn FileList() -> impl IntoView {
    let app = app();
    let ExportChoice(export) = expect_context();
    let files = app.query(move || Some(ask::Files { export: export.get() }));
    let options: Vec<_> = Export::choices().map(|(_, label)| (label.clone(), label)).collect();
    let chosen = move || {
        let own = Export::choices().find(|(choice, _)| *choice == export.get());
        own.or(Export::choices().next()).map(|(_, label)| label).unwrap_or_default()
    };
    let choose = move |chosen: String| {
        if let Some((choice, _)) = Export::choices().find(|(_, label)| *label == chosen) {
            export.set(choice);
        }
    };
    let file = move |(name, description): (String, String)| {
        let own = name.clone();
        view! {
            <button
                type="button"
                class="file"
                on:click=move |_| app.download(export.get(), Some(own.clone()))
            >
                <Icon name="download" />
                <span class="item-title">
                    <strong>{format!("Download {name}")}</strong>
                    <small>{description}</small>
                </span>
            </button>
        }
    };
    view! {
        <div class="field">
            <label for="export-format">"Format"</label>
            <Select id="export-format" options=options value=chosen choose=choose />
            <p class="help">"\"Download all\" saves these files as one zip."</p>
        </div>
        {move || files.get().map(|files| files.iter().cloned().map(file).collect_view())}
    }
}
