//! Boxes for rows that are pasted from a spreadsheet.

use futures::FutureExt;
use futures::future::LocalBoxFuture;
use leptos::prelude::*;
use leptos::task::spawn_local;
use throng_formats::FileKind;
use web_sys::Blob;

use crate::browser::text_blob;
use crate::forms::{FileButton, Fold};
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
    let take = move |blob| app.open(vec![(PASTED.to_owned(), blob)], Some(kind)).boxed_local();
    view! {
        <Pasting
            id="pasted"
            title="From a spreadsheet"
            draft=format!("{kind:?}")
            label=label
            example=example
            help=help
            take=take
            kind=kind
        />
    }
}

/// A folded box for pasted rows, with a button that hands them over. Rows stay in it until they
/// have been taken.
#[component]
pub fn Pasting(
    id: &'static str,
    title: &'static str,
    /// Tells this box's rows from those of others.
    #[prop(into)]
    draft: Signal<String>,
    label: &'static str,
    example: &'static str,
    help: &'static str,
    /// Its answer says whether the rows were taken.
    take: impl Fn(Blob) -> LocalBoxFuture<'static, bool> + Copy + Send + Sync + 'static,
    /// The kind of file that may be opened instead.
    #[prop(optional)]
    kind: Option<FileKind>,
) -> impl IntoView {
    let drafts = app().drafts;
    let key = move || format!("pasted.{}", draft.get());
    let text = Memo::new(move |_| drafts.get::<String>(&key()).unwrap_or_default());
    let has_rows = Memo::new(move |_| !text.read().is_empty());
    let take_in = move |_| {
        let (key, Some(blob)) = (key(), text_blob(&text.read())) else { return };
        spawn_local(async move {
            if take(blob).await {
                drafts.set(&key, &"");
            }
        });
    };
    view! {
        <Fold title=title needs_attention=has_rows>
            <div class="field">
                <label for=id>{label}</label>
                <textarea
                    id=id
                    rows="4"
                    spellcheck="false"
                    placeholder=example
                    prop:value=text
                    on:input=move |event| drafts.set(&key(), &event_target_value(&event))
                ></textarea>
                <p class="help">{help}</p>
            </div>
            <div class="row wrapping">
                <button type="button" on:click=take_in>
                    "Use these"
                </button>
                {kind.map(|kind| view! { <FileButton text="Open a spreadsheet" kind=kind /> })}
            </div>
        </Fold>
    }
}
