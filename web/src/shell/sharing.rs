//! The link as a title, a QR code and a frame for another page.

use std::fmt::Write;

use leptos::prelude::*;
use leptos::task::spawn_local;
use qrcodegen::{QrCode, QrCodeEcc};
use throng_core::words::listed;
use throng_formats::escape_xml;
use throng_formats::share::Code;

use super::dialogs::Dialog;
use crate::browser;
use crate::forms::{Entry, Fold};
use crate::state::{App, app};
use crate::steps::Disclosures;

const REVEALS: &str = "Anyone who gets this look-alike learns this of the real network:";

/// The blank modules around a code, which scanners need.
const QUIET_ZONE: i32 = 4;
/// A code with more modules a side is hard to scan from across a room.
const EASY_MODULES: i32 = 77;

/// The code's side in modules, and its dark ones as a path.
fn qr_code(text: &str) -> Option<(i32, String)> {
    let (code, mut path) = (QrCode::encode_text(text, QrCodeEcc::Low).ok()?, String::new());
    let modules = (0..code.size()).flat_map(|y| (0..code.size()).map(move |x| (x, y)));
    for (x, y) in modules.filter(|&(x, y)| code.get_module(x, y)) {
        let _ = write!(path, "M{} {}h1v1h-1z", x + QUIET_ZONE, y + QUIET_ZONE);
    }
    Some((code.size() + 2 * QUIET_ZONE, path))
}

#[component]
pub fn ShareForm() -> impl IntoView {
    let App { document, view, sharing, .. } = app();
    let link = Memo::new(move |_| sharing.link(false));
    let frame = move || {
        let title = Some(view.title.get()).filter(|title| !title.is_empty());
        format!(
            "<iframe src=\"{}\" title=\"{}\" width=\"100%\" height=\"640\" style=\"border: 0\" \
             allow=\"fullscreen\"></iframe>",
            escape_xml(&sharing.link(true)),
            escape_xml(title.as_deref().unwrap_or("A network made with Throng"))
        )
    };
    let code = Memo::new(move |_| qr_code(&link.read()));
    let picture = |(side, path): (i32, String)| {
        view! {
            <svg
                class="qr"
                role="img"
                aria-label="QR code of the link"
                viewBox=format!("0 0 {side} {side}")
            >
                <path d=path />
            </svg>
        }
    };
    let is_mid_lesson = move || view.lesson.read().as_ref().is_some_and(|(_, at)| *at > 1);
    let advice = move || match code.get() {
        None => Some(
            "This link is too long for a QR code. The fewer settings you change from a preset, the \
             shorter the link.",
        ),
        Some((side, _)) if side > EASY_MODULES => {
            Some("This link is long, so its code only scans from close by.")
        }
        _ => is_mid_lesson().then_some(
            "The link opens at this step. To share the whole lesson, go back to its first step.",
        ),
    };
    let files = move || sharing.files_to_send();
    let retitle = move |text: String| {
        view.title.set(text.trim().into());
        Ok(())
    };
    view! {
        <div class="sharing">
            {move || code.get().map(picture)} <div class="stack">
                <div class="field">
                    <label for="link-title">"Title"</label>
                    <Entry id="link-title" value=view.title commit=retitle />
                    <p class="help">
                        "The link also keeps the colouring and the open tab, but no pinned result."
                    </p>
                </div>
                <Copyable id="link" label="Link" text=link />
                <Copyable id="frame" label="For a course's page" text=Signal::derive(frame) />
                {move || advice().map(|text| view! { <p class="caution">{text}</p> })}
                {move || files().map(|text| view! { <p class="caution">{text}</p> })}
            </div>
        </div>
        <Show when=move || document.work().read().is_look_alike()>
            <div class="note">
                <strong>{REVEALS}</strong>
                <Disclosures />
            </div>
        </Show>
        <Fold title="As code">
            <AsCode />
        </Fold>
    }
}

/// The recipe for Python, for JavaScript and for a shell.
#[component]
fn AsCode() -> impl IntoView {
    let work = app().document.work();
    let code = Memo::new(move |_| Code::of(&work.read().recipe));
    let text = move |pick: fn(Code) -> String| Signal::derive(move || pick(code.get()));
    let files = move || {
        let work = work.read();
        let names = Vec::from_iter(work.file_names().into_iter().filter(|name| !name.is_empty()));
        (!names.is_empty())
            .then(|| format!(" Run it in the folder that has {}.", listed(names, "and")))
    };
    view! {
        <p class="help">
            "Each piece of code makes the same data as this page. The manual says how to install \
             Throng for "
            <a href="manual/python.html" target="_blank">
                "Python"
            </a> " and for " <a href="manual/javascript.html" target="_blank">
                "JavaScript"
            </a> "." {files}
        </p>
        <Copyable id="python" label="Python" text=text(|code| code.python) is_code=true />
        <Copyable id="script" label="JavaScript" text=text(|code| code.javascript) is_code=true />
        <Copyable id="command" label="Command line" text=text(|code| code.command) is_code=true />
    }
}

/// Shows what a look-alike reveals, before its link is copied or its recipe is exported.
#[component]
pub fn BeforeSharing() -> impl IntoView {
    let sharing = app().sharing;
    let is_open = RwSignal::new(false);
    Effect::new(move || is_open.set(sharing.awaits_consent()));
    let go_on = move |_| sharing.consent();
    view! {
        <Dialog title="Before you share" is_open=is_open>
            <strong>{REVEALS}</strong>
            <Disclosures />
            <div class="row">
                <button type="button" class="primary" on:click=go_on>
                    "Share it"
                </button>
            </div>
        </Dialog>
    }
}

#[component]
fn Copyable(
    id: &'static str,
    label: &'static str,
    #[prop(into)] text: Signal<String>,
    /// Code may have several lines.
    #[prop(optional)]
    is_code: bool,
) -> impl IntoView {
    let field = match is_code {
        true => {
            let rows = move || text.read().lines().count().clamp(2, 6);
            view! { <textarea class="code" id=id readonly rows=rows prop:value=text /> }.into_any()
        }
        false => view! { <input type="text" id=id readonly prop:value=text /> }.into_any(),
    };
    let copied = RwSignal::new(None);
    let copy = move |_| {
        let (content, copying) = (text.get(), browser::copy(&text.read()));
        // Select the text, so that it can be copied by hand where there is no clipboard.
        browser::select_soon(id);
        spawn_local(async move { _ = copied.try_set(copying.await.then_some(content)) });
    };
    view! {
        <div class="field">
            <label for=id>{label}</label>
            <div class="row">
                {field}
                <button type="button" aria-describedby=id on:click=copy>
                    {move || if copied.get() == Some(text.get()) { "Copied" } else { "Copy" }}
                </button>
            </div>
        </div>
    }
}
