use leptos::prelude::*;
use throng_core::recipe::Parameter;
use throng_formats::FileKind;
use web_sys::{File, HtmlInputElement};

use super::{FieldProblem, Icon, IconButton};
use crate::state::{App, app};

/// A button that opens files.
#[component]
pub fn FileButton(
    text: &'static str,
    /// The kind of file to expect. Without it, each file's kind is detected from its content.
    #[prop(optional)]
    kind: Option<FileKind>,
    /// Its accessible name, if that should say more than its text.
    #[prop(optional)]
    label: Option<&'static str>,
    /// If this is given, it receives the one chosen file, and the page does not open it.
    #[prop(into, optional)]
    take: Option<Callback<(File,)>>,
) -> impl IntoView {
    let app = app();
    let open = move |event| {
        let input: HtmlInputElement = event_target(&event);
        match take {
            Some(take) => {
                _ = input.files().and_then(|all| all.get(0)).map(|file| take.run((file,)))
            }
            None => app.open_files(input.files(), kind),
        }
        // Clear the input, so that choosing the same file again fires another change event.
        input.set_value("");
    };
    view! {
        <label class="button">
            <Icon name="open" />
            <span class="text">{text}</span>
            <input
                type="file"
                class="unseen"
                multiple=kind.is_none() && take.is_none()
                aria-label=label.unwrap_or(text)
                on:change=open
            />
        </label>
    }
}

/// The setting at `path` that names a file.
#[component]
pub fn FileField(path: String, parameter: Parameter, kind: FileKind) -> impl IntoView {
    let App { document, runner, .. } = app();
    let path = StoredValue::new(path);
    let name = Memo::new(move |_| {
        document.value(&path.read_value()).as_str().unwrap_or_default().to_owned()
    });
    let can_remove = move || kind == FileKind::Users && !name.read().is_empty();
    view! {
        <div class="field">
            <span class="label">{parameter.label}</span>
            <div class="row">
                <FileButton text="Choose…" kind=kind label=parameter.label />
                <span class="file-name">{name}</span>
                <Show when=can_remove>
                    <IconButton
                        icon="close"
                        label="Remove the table of users"
                        press=move || _ = document.set(&path.get_value(), "".into())
                    />
                </Show>
            </div>
            <FieldProblem message=Signal::derive(move || runner.problem_at(&path.read_value())) />
            <p class="help">{parameter.help}</p>
        </div>
    }
}
