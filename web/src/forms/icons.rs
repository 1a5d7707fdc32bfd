use leptos::prelude::*;

fn outline(name: &str) -> &'static str {
    match name {
        "undo" => "M8 5 4 9l4 4M4 9h10a5 5 0 0 1 0 10h-3",
        "redo" => "m16 5 4 4-4 4m4-4H10a5 5 0 0 0 0 10h3",
        "link" => {
            "M10 14l4-4M11 7l1.5-1.5a4.2 4.2 0 0 1 6 6L17 13M13 17l-1.5 1.5a4.2 4.2 0 0 1-6-6L7 11"
        }
        "download" => "M12 4v11m-4.5-4.5L12 15l4.5-4.5M5 19.5h14",
        "open" => "M3.5 18.5v-13h6l2 2.5h9v10.5z",
        "gallery" => "M4 4h6.5v6.5H4zM13.5 4H20v6.5h-6.5zM4 13.5h6.5V20H4zM13.5 13.5H20V20h-6.5z",
        "help" => "M12 3a9 9 0 1 0 .01 0M9.5 9.5a2.5 2.5 0 1 1 3.7 2.2c-.8.5-1.2 1-1.2 1.8m0 3v.1",
        "sun" => {
            "M12 8a4 4 0 1 0 .01 0M12 3v1.5m0 15V21m9-9h-1.5m-15 0H3m15.4-6.4-1 1M6.6 17.4l-1 \
             1m12.8 0-1-1M6.6 6.6l-1-1"
        }
        "moon" => "M20 14.5A8.5 8.5 0 1 1 9.5 4 7 7 0 0 0 20 14.5z",
        "up" => "m6 14.5 6-6 6 6",
        "down" => "m6 9.5 6 6 6-6",
        "left" => "m14.5 6-6 6 6 6",
        "right" => "m9.5 6 6 6-6 6",
        "close" => "M6 6l12 12M18 6 6 18",
        "plus" => "M12 5v14M5 12h14",
        "minus" => "M5 12h14",
        "fit" => "M4 9V4h5m6 0h5v5m0 6v5h-5m-6 0H4v-5",
        "image" => "M4 5h16v14H4zm0 11 5-5 4 4 2.5-2.5L20 17M15.5 9v.1",
        "table" => "M4 5h16v14H4zm0 5h16M4 14.5h16M10 5v14",
        "dice" => "M5 5h14v14H5zm4 4v.1m6-.1v.1M9 15v.1m6-.1v.1M12 12v.1",
        "play" => "M8 5v14l11-7z",
        "pause" => "M8.5 5v14m7-14v14",
        "pin" => "M9 4h6l-1 6 3 3.5H7l3-3.5zm3 9.5V20",
        "present" => "M3.5 4.5h17v11h-17zM12 15.5V20m-4 0h8",
        "code" => "M4 4h6v6H4zm10 0h6v6h-6zM4 14h6v6H4zm10 0h2.5v2.5H20V20h-6zm6 0v.1",
        "more" => "M5.5 12h.2m6.2 0h.2m6.2 0h.2",
        "graph" => {
            "M7 5a2 2 0 1 0 .01 0M18 7a2 2 0 1 0 .01 0M11 16a2 2 0 1 0 .01 0M9 7.3l7 1.4M7.7 \
             9l2.6 7m2-.1 4.5-5.3"
        }
        "sliders" => "M4 7h8m4 0h4M14 5a2 2 0 1 0 .01 0M4 17h3m4 0h9M9 15a2 2 0 1 0 .01 0",
        "lesson" => "M12 6.5C10 5 7 4.5 4 5v13c3-.5 6 0 8 1.5 2-1.5 5-2 8-1.5V5c-3-.5-6 0-8 1.5v13",
        "explore" => "M10.5 4a6.5 6.5 0 1 0 .01 0M15.3 15.3 20 20",
        "chart" => "M6 20v-8m6 8V5m6 15V9",
        _ => "",
    }
}

#[component]
pub fn Icon(#[prop(into)] name: Signal<&'static str>) -> impl IntoView {
    view! {
        <svg class="icon" viewBox="0 0 24 24" aria-hidden="true">
            <path d=move || outline(name.get()) />
        </svg>
    }
}

/// A button that shows only an icon.
#[component]
pub fn IconButton(
    #[prop(into)] icon: Signal<&'static str>,
    /// Its name for screen readers, and its tooltip.
    #[prop(into)]
    label: Signal<String>,
    #[prop(into)] press: Callback<()>,
    #[prop(into, optional)] disabled: Signal<bool>,
    #[prop(into, optional)] id: Option<String>,
) -> impl IntoView {
    // Unlike `disabled`, this lets the button keep the focus when pressing it disables it.
    let is_disabled = move || disabled.get().then_some("true");
    view! {
        <button
            type="button"
            class="plain square"
            id=id
            title=label
            aria-label=label
            aria-disabled=is_disabled
            on:click=move |_| {
                if !disabled.get() {
                    press.run(())
                }
            }
        >
            <Icon name=icon />
        </button>
    }
}
