use leptos::html::Textarea;
use leptos::prelude::*;
use throng_formats::FileKind;
use web_sys::Blob;

use crate::browser::text_blob;
use crate::forms::FileButton;
use crate::state::{PASTED, app};

/// Takes rows that are pasted from a spreadsheet, or its file.
#[component]
pub fn SpreadsheetImport(
    kind: FileKind,
    label: &'static str,
    example: &'static str,
    help: &'static str,
) -> impl IntoView {
    let app = app();
    let take = move |blob| app.open(vec![(PASTED.to_owned(), blob)], Some(kind));
    view! {
        <Pasting id="pasted" label=label example=example help=help take=take>
            <FileButton text="Open a spreadsheet" kind=kind />
        </Pasting>
    }
}

/// A box for pasted rows, with a button that hands them over.
#[component]
pub fn Pasting(
    id: &'static str,
    label: &'static str,
    example: &'static str,
    help: &'static str,
    #[prop(into)] take: Callback<(Blob,)>,
    /// Content to show beside the button.
    #[prop(optional)]
    children: Option<Children>,
) -> impl IntoView {
    let pasted = NodeRef::<Textarea>::new();
    let take_in = move |_| {
        let blob = pasted.get().and_then(|area| text_blob(&area.value(), "text/plain"));
        blob.into_iter().for_each(|blob| take.run((blob,)));
    };
    view! {
        <div class="field">
            <label for=id>{label}</label>
            <textarea
                id=id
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
            {children.map(|children| children())}
        </div>
    }
}
