//! The files of the result, and the settings that fit them to their reader.

mod mapping;

use leptos::prelude::*;
use throng::{Export, Format, Recipe, SplitBy, Warning};
use throng_core::recipe::Parameter;
use throng_worker::ask;

use crate::forms::{Fold, Icon, ParameterField, Select};
use crate::state::{App, app};
use crate::wording::sentence;
use mapping::MappingForm;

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
    let warning = |message: String| {
        view! {
            <p class="note warning" role="alert">
                {message}
            </p>
        }
    };
    let of_warning = move |it: &Warning| warning(it.message.clone());
    let is_refused = Memo::new(move |_| files.get().is_some_and(|list| list.refusal.is_some()));
    let needs_attention = move || {
        is_refused.get() || runner.problems().iter().any(|it| it.field.starts_with("output"))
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
        <Fold
            title="Ids, splits and your own tables"
            needs_attention=Signal::derive(needs_attention)
        >
            <OutputForm is_refused=is_refused />
        </Fold>
        {move || Some(warning(sentence(files.get()?.refusal.as_ref()?)))}
        {move || files.get().map(|list| list.warnings.iter().map(of_warning).collect_view())}
        {move || files.get().map(|list| list.files.iter().cloned().map(file).collect_view())}
    }
}

/// What a format cannot use is hidden, unless it is set and so has to be within reach.
#[component]
fn OutputForm(is_refused: Memo<bool>) -> impl IntoView {
    let App { document, runner, view, .. } = app();
    let output =
        Memo::new(move |_| document.work().read().recipe.output.clone().unwrap_or_default());
    let format = move || view.export.get().format;
    let fields = |start: &'static str| {
        let all = Recipe::parameters_of("output").iter();
        let field = |&parameter: &Parameter| {
            let path = format!("output.{}", parameter.key);
            view! { <ParameterField path=path parameter=parameter /> }
        };
        all.filter(move |parameter| parameter.key.starts_with(start)).map(field).collect_view()
    };
    let needs_attention = move || {
        is_refused.get() || runner.problems().iter().any(|it| it.field.starts_with("output.tables"))
    };
    view! {
        {fields("ids")}
        <Show when=move || format().takes_rows_only() || output.read().rows_only>
            {fields("rows_only")}
        </Show>
        {fields("link_split.by")}
        <Show when=move || output.read().link_split.by != SplitBy::None>
            {["link_split.validation", "link_split.test", "link_split.negatives"].map(fields)}
        </Show>
        <Show when=move || format().takes_table_names() || !output.read().tables.is_empty()>
            <Fold
                title="Your own tables and columns"
                needs_attention=Signal::derive(needs_attention)
            >
                <MappingForm />
            </Fold>
        </Show>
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
            <p class="help">"Columns that would give the label away are left out of the \
                             features."</p>
        </div>
    }
}
