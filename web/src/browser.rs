//! Small services of the browser.

use gloo::events::EventListener;
use gloo::timers::callback::Timeout;
use js_sys::Array;
use leptos::prelude::{document, window};
use leptos::task::spawn_local;
use wasm_bindgen::closure::Closure;
use wasm_bindgen::{JsCast, JsValue};
use wasm_bindgen_futures::JsFuture;
use web_sys::{
    Blob, ErrorEvent, HtmlAnchorElement, HtmlElement, HtmlInputElement, HtmlScriptElement,
    MessageEvent, ResizeObserver, Url, Worker, WorkerOptions,
};

pub fn element<T: JsCast>(id: &str) -> Option<T> {
    document().get_element_by_id(id)?.dyn_into().ok()
}

/// Focuses an element once the page has caught up with the present change.
pub fn focus_soon(id: String) {
    Timeout::new(0, move || _ = element::<HtmlElement>(&id).map(|element| element.focus()))
        .forget();
}

/// Like [`focus_soon`] for a text box, with its text selected so that typing replaces it.
pub fn select_soon(id: &'static str) {
    focus_soon(id.into());
    let select = move || {
        element::<HtmlInputElement>(id).inspect(|input| input.select());
        element::<web_sys::HtmlTextAreaElement>(id).inspect(|area| area.select());
    };
    Timeout::new(0, select).forget();
}

/// Returns whether the text reached the clipboard. Pages served over plain HTTP have none.
pub fn copy(text: &str) -> impl Future<Output = bool> + use<> {
    let clipboard = js_sys::Reflect::get(&window().navigator(), &"clipboard".into());
    // The copy starts at once, because browsers allow it only during the click.
    let copying = clipboard.ok().filter(JsValue::is_object).map(|clipboard| {
        JsFuture::from(clipboard.unchecked_into::<web_sys::Clipboard>().write_text(text))
    });
    async { if let Some(copying) = copying { copying.await.is_ok() } else { false } }
}

/// Enters or leaves full screen. If the browser cannot or refuses, the page stays in its window.
pub fn set_full_screen(is_wanted: bool) {
    let (target, name): (JsValue, _) = match (is_wanted, document().fullscreen_element()) {
        (true, None) => (document().document_element().into(), "requestFullscreen"),
        (false, Some(_)) => (document().into(), "exitFullscreen"),
        _ => return,
    };
    // The method is called by name because web-sys drops its promise, and a rejection would then be
    // logged as an error.
    let method = js_sys::Reflect::get(&target, &name.into()).and_then(JsCast::dyn_into);
    if let Ok(promise) = method.and_then(|method: js_sys::Function| method.call0(&target)) {
        spawn_local(async move { _ = JsFuture::from(js_sys::Promise::resolve(&promise)).await });
    }
}

pub fn prefers_stillness() -> bool {
    matches_media("(prefers-reduced-motion: reduce)")
}

/// Roughly the most bytes that a worker can use before the browser ends it or its tab.
pub fn memory_limit() -> f64 {
    // A worker has 4 GiB at most, and needs some of it to spare.
    const OF_A_COMPUTER: f64 = 3e9;
    // Phones and tablets end a tab long before, at a share of their memory. Only some browsers say
    // how many gigabytes that is.
    const SHARE_OF_A_PHONE: f64 = 0.25;
    const GIGABYTES_OF_A_PHONE: f64 = 4.0;
    if !matches_media("(hover: none) and (pointer: coarse)") {
        return OF_A_COMPUTER;
    }
    let told = js_sys::Reflect::get(&window().navigator(), &"deviceMemory".into());
    let gigabytes = told.ok().and_then(|told| told.as_f64()).unwrap_or(GIGABYTES_OF_A_PHONE);
    (SHARE_OF_A_PHONE * gigabytes * 1e9).min(OF_A_COMPUTER)
}

fn matches_media(query: &str) -> bool {
    window().match_media(query).ok().flatten().is_some_and(|list| list.matches())
}

/// Calls `handle` whenever an element's size changes, for as long as the page lives.
pub fn on_resize(element: &web_sys::Element, handle: impl Fn() + 'static) {
    let handle = Closure::<dyn Fn()>::new(handle).into_js_value();
    let _ = ResizeObserver::new(handle.unchecked_ref()).map(|observer| observer.observe(element));
}

pub fn random_number() -> u64 {
    getrandom::u64().unwrap_or_else(|_| js_sys::Date::now() as u64)
}

pub fn text_blob(text: &str) -> Option<Blob> {
    Blob::new_with_str_sequence(&Array::of1(&text.into())).ok()
}

fn media_type(name: &str) -> &'static str {
    match name.rsplit('.').next().unwrap_or_default() {
        "csv" => "text/csv",
        "txt" => "text/plain",
        "json" => "application/json",
        "sql" => "application/sql",
        "zip" => "application/zip",
        "xml" => "application/xml",
        // A browser may add the usual ending of a type that it knows, so these are not plain XML.
        "graphml" => "application/graphml+xml",
        "gexf" => "application/gexf+xml",
        "svg" => "image/svg+xml",
        "png" => "image/png",
        _ => "application/octet-stream",
    }
}

/// Hands a file to the browser's downloads, with the media type that its name implies.
pub fn save(name: &str, blob: &Blob) {
    let typed = blob.slice_with_f64_and_f64_and_content_type(0.0, blob.size(), media_type(name));
    let blob = typed.as_ref().unwrap_or(blob);
    let link = document().create_element("a").map(JsCast::unchecked_into::<HtmlAnchorElement>);
    if let (Ok(link), Ok(url)) = (link, Url::create_object_url_with_blob(blob)) {
        link.set_href(&url);
        link.set_download(name);
        link.click();
        Timeout::new(30_000, move || _ = Url::revoke_object_url(&url)).forget();
    }
}

/// The address of a file beside the page's own script, and so of the same build.
pub fn asset(path: &str) -> Option<String> {
    Some(Url::new_with_base(path, &element::<HtmlScriptElement>("boot")?.src()).ok()?.href())
}

/// The storage is full or blocked.
pub struct StorageError;

#[derive(Clone, Copy)]
pub enum StorageArea {
    /// Local storage, which all tabs share.
    Shared,
    /// Session storage, of which each tab has its own.
    Tab,
}

impl StorageArea {
    fn storage(self) -> Option<web_sys::Storage> {
        match self {
            Self::Shared => window().local_storage().ok()?,
            Self::Tab => window().session_storage().ok()?,
        }
    }

    pub fn read(self, key: &str) -> Option<String> {
        self.storage()?.get_item(key).ok()?
    }

    pub fn write(self, key: &str, text: &str) -> Result<(), StorageError> {
        self.storage().and_then(|storage| storage.set_item(key, text).ok()).ok_or(StorageError)
    }
}

/// A running worker, which ends when this is dropped.
pub struct WorkerLink {
    worker: Worker,
    _listeners: [EventListener; 2],
}

impl WorkerLink {
    pub fn start(
        name: &str,
        on_message: impl Fn(JsValue) + 'static,
        on_error: impl Fn(String) + 'static,
    ) -> Option<Self> {
        let options = WorkerOptions::new();
        options.set_name(name);
        let worker = Worker::new_with_options(&asset("start.js")?, &options).ok()?;
        let message = EventListener::new(&worker, "message", move |event| {
            on_message(event.unchecked_ref::<MessageEvent>().data());
        });
        let error = EventListener::new(&worker, "error", move |event| {
            on_error(event.dyn_ref::<ErrorEvent>().map(ErrorEvent::message).unwrap_or_default());
        });
        Some(Self { worker, _listeners: [message, error] })
    }

    pub fn send(&self, message: &JsValue) {
        // Only what cannot be cloned fails to post, and our messages are plain data.
        let _ = self.worker.post_message(message);
    }
}

impl Drop for WorkerLink {
    fn drop(&mut self) {
        self.worker.terminate();
    }
}
