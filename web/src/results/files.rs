use leptos::prelude::*;
use throng::{Export, Format, Warning};
use throng_worker::ask;

use crate::forms::{Icon, Select};
use crate::state::{App, app};

#[component]
pub fn FileList() -> impl IntoView {
    let App { runner, results, view, .. } = app();
    let export = view.export;
    let files = results.query(move || Some(ask::Files { export: export.get() }));
    let options: Vec<_> = Export::choices().map(|(_, label)| (label.clone(), label)).collect();
    let chosen = move || {
        let Export { format, separator, byte_order_mark, .. } = export.get();
        let mut plain = Export::new(format, separator);
        plain.byte_order_mark = byte_order_mark;
        let current = Export::choices().find(|(choice, _)| *choice == plain);
        current.or(Export::choices().next()).map(|(_, label)| label).unwrap_or_default()
    };
    let choose = move |chosen: String| {
        if let Some((choice, _)) = Export::choices().find(|(_, label)| *label == chosen) {
            view.choose_export(choice);
        }
    };
    let file = move |(name, description): (String, String)| {
        let file_name = name.clone();
        view! {
            <button
                type="button"
                class="file"
                on:click=move |_| runner.download(export.get(), Some(file_name.clone()))
            >
                <Icon name="download" />
                <span class="item-title">
                    <strong>{format!("Download {name}")}</strong>
                    <small>{description}</small>
                </span>
            </button>
        }
    };
    let warning = |warning: &Warning| {
        view! {
            <p class="note warning" role="alert">
                {warning.message.clone()}
            </p>
        }
    };
    view! {
        <div class="field">
            <label for="export-format">"Format"</label>
            <Select id="export-format" options=options value=chosen choose=choose />
            <p class="help">"\"Download all\" saves these files as one zip."</p>
        </div>
        <Show when=move || export.get().format == Format::Npz>
            <LabelChoice />
        </Show>
        {move || files.get().map(|list| list.warnings.iter().map(warning).collect_view())}
        {move || files.get().map(|list| list.files.iter().cloned().map(file).collect_view())}
    }
}

#[component]
fn LabelChoice() -> impl IntoView {
    let App { results, view, .. } = app();
    let export = view.export;
    let labels = results.query(|| Some(ask::Labels));
    let names = move || labels.get().map(|all| all.to_vec()).unwrap_or_default();
    let chosen = move || {
        let export = export.get();
        names().into_iter().find(|name| export.with_label(name) == export).unwrap_or_default()
    };
    let options = Signal::derive(move || {
        // The chosen column may since have been renamed or removed.
        let prompt = chosen().is_empty().then(|| (String::new(), "Choose one".to_owned()));
        prompt.into_iter().chain(names().into_iter().map(|name| (name.clone(), name))).collect()
    });
    let choose = move |name: String| view.choose_export(export.get().with_label(&name));
    view! {
        <div class="field">
            <label for="export-label">"Label to predict"</label>
            <Select id="export-label" options=options value=chosen choose=choose />
            <p class="help">"Whatever would give it away is left out of the features."</p>
        </div>
    }
}
