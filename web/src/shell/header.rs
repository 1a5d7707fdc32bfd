use leptos::prelude::*;

use super::dialogs::{Dialog, Help};
use super::gallery::{Gallery, Lessons};
use super::sharing::{BeforeSharing, ShareForm};
use crate::browser;
use crate::forms::{FileButton, Icon, IconButton};
use crate::palette::{self, Theme};
use crate::state::{App, Mode, Sharing, app};

#[component]
pub fn Header() -> impl IntoView {
    let App { document, runner, view, sharing, .. } = app();
    let export = view.export;
    let (is_gallery_open, is_help_open) = (RwSignal::new(false), RwSignal::new(false));
    let (is_sharing, are_lessons_open) = (RwSignal::new(false), RwSignal::new(false));
    let title = Memo::new(move |_| Some(view.title.get()).filter(|title| !title.is_empty()));
    Effect::new(move || {
        leptos::prelude::document()
            .set_title(&title.get().map_or("Throng".into(), |title| title + " · Throng"))
    });
    let is_presenting = move || view.mode.get() == Mode::Present;
    let present = move |_| {
        let is_starting = !is_presenting();
        view.mode.set(if is_starting { Mode::Present } else { Mode::Workbench });
        browser::set_full_screen(is_starting);
        if is_starting {
            // Move the focus, so that a clicker's Space advances the lesson instead of ending the
            // talk.
            let is_teaching = view.lesson.read().is_some();
            browser::focus_soon(if is_teaching { "lesson-next" } else { "graph" }.into());
        }
    };
    let other_theme = move || {
        if view.theme().is_dark {
            (Theme::LIGHT, "Switch to light")
        } else {
            (Theme::DARK, "Switch to dark")
        }
    };
    let dot = |x: u32, y: u32, radius: u32, rank: u32| {
        view! { <circle cx=x cy=y r=radius fill=palette::community(rank).to_string() /> }
    };
    view! {
        <header class:in-lesson=move || view.lesson.read().is_some()>
            <h1>
                <svg class="logo" viewBox="0 0 32 32" aria-hidden="true">
                    <path d="M10 11 24 8 20 24Z" />
                    {dot(10, 11, 7, 0)}
                    {dot(24, 8, 4, 1)}
                    {dot(20, 24, 5, 2)}
                </svg>
                "Throng"
            </h1>
            <p class="tagline" class:titled=move || title.read().is_some()>
                {move || {
                    title.get().unwrap_or("Invented social networks, made in your browser".into())
                }}
            </p>
            <Show when=move || view.mode.get() == Mode::Embedded>
                <a class="button" target="_blank" href=move || sharing.link(false)>
                    "Open in Throng"
                </a>
            </Show>
            <button type="button" id="lessons" on:click=move |_| are_lessons_open.set(true)>
                <Icon name="lesson" />
                "Lessons"
            </button>
            <div class="tools">
                <button
                    type="button"
                    aria-label="Gallery"
                    on:click=move |_| is_gallery_open.set(true)
                >
                    <Icon name="gallery" />
                    <span class="text">"Gallery"</span>
                </button>
                <FileButton text="Open files" />
                <button
                    type="button"
                    aria-label="Copy link"
                    on:click=move |_| sharing.after_disclosure(Sharing::copy_link)
                >
                    <Icon name="link" />
                    <span class="text">"Copy link"</span>
                </button>
                <IconButton
                    icon="code"
                    id="share"
                    label="Share with a title, as a QR code, in a page or as code"
                    press=move || is_sharing.set(true)
                />
                <button type="button" id="present" on:click=present>
                    <Icon name=move || if is_presenting() { "close" } else { "present" } />
                    <span class="text">
                        {move || if is_presenting() { "Stop presenting" } else { "Present" }}
                    </span>
                </button>
                <IconButton
                    icon="undo"
                    label="Undo"
                    disabled=move || !document.can_undo()
                    press=move || document.undo()
                />
                <IconButton
                    icon="redo"
                    label="Redo"
                    disabled=move || !document.can_redo()
                    press=move || document.redo()
                />
                <IconButton
                    id="theme"
                    icon=move || if view.theme().is_dark { "sun" } else { "moon" }
                    label=move || other_theme().1.to_owned()
                    press=move || view.set_theme(other_theme().0)
                />
                <IconButton
                    icon="help"
                    label="Help and about"
                    press=move || is_help_open.set(true)
                />
            </div>
            <button
                type="button"
                class="primary"
                on:click=move |_| runner.download(export.get(), None)
            >
                <Icon name="download" />
                "Download all"
            </button>
        </header>
        <Dialog title="Lessons" is_open=are_lessons_open>
            <Lessons is_open=are_lessons_open />
        </Dialog>
        <Dialog title="Starting points" is_open=is_gallery_open>
            <Gallery is_open=is_gallery_open />
        </Dialog>
        <Dialog title="Share" is_open=is_sharing>
            <ShareForm />
        </Dialog>
        <BeforeSharing />
        <Dialog title="Help and about" is_open=is_help_open>
            <Help />
        </Dialog>
    }
}
