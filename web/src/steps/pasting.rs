use leptos::html::Textarea;
use leptos::prelude::*;
use throng_formats::FileKind;

use crate::browser::text_blob;
use crate::forms::FileButton;
use crate::state::app;

/// Takes rows that are pasted from a spreadsheet, or its file.
#[component]
pub fn SpreadsheetImport(
    kind: FileKind,
    label: &'static str,
    example: &'static str,
    help: &'static str,
) -> impl IntoView {
    let app = app();
    let pasted = NodeRef::<Textarea>::new();
    let take_in = move |_| {
        let blob = pasted.get().and_then(|area| text_blob(&area.value(), "text/plain"));
        app.open(
            blob.map(|blob| ("The pasted rows".to_owned(), blob)).into_iter().collect(),
            Some(kind),
        );
    };
    view! {
        <div class="field">
            <label for="pasted">{label}</label>
            <textarea
                id="pasted"
                node_ref=pasted
                rows="4"
                spellcheck="false"
                placeholder=example
            ></textarea>
            <p class="help">{help}</p>
        </div>
        <div class="row wrapping">
            <button type="button" on:click=take_in>
                "Use these"
            </button>
            <FileButton text="Open a spreadsheet" kind=kind />
        </div>
    }
}
