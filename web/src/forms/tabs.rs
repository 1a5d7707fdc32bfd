//! A row of tabs, with the panel of the chosen one.

use std::hash::Hash;

use leptos::ev::KeyboardEvent;
use leptos::prelude::*;

use crate::browser::focus_soon;

/// The tabs of one row. [`tabs!`] implements it.
pub trait Tab: Copy + Eq + Hash + Send + Sync + 'static {
    /// The tabs in the order of the row. The first is always offered.
    const ALL: &[Self];
    fn name(self) -> &'static str;
    fn panel(self) -> AnyView;
}

/// Makes an enum a row of tabs, by giving each variant a name and the component of its panel.
macro_rules! tabs {
    ($row:ident { $($tab:ident $name:literal => $panel:path,)+ }) => {
        impl $crate::forms::Tab for $row {
            const ALL: &[Self] = &[$(Self::$tab),+];

            fn name(self) -> &'static str {
                match self {
                    $(Self::$tab => $name,)+
                }
            }

            fn panel(self) -> AnyView {
                match self {
                    $(Self::$tab => $panel().into_any(),)+
                }
            }
        }
    };
}
pub(crate) use tabs;

#[component]
pub fn Tabs<T: Tab>(
    /// Names the row.
    label: &'static str,
    chosen: RwSignal<T>,
    /// Whether a tab is in the row at present.
    is_offered: impl Fn(T) -> bool + Copy + Send + Sync + 'static,
    /// Whether a tab has something that needs attention.
    is_flagged: impl Fn(T) -> bool + Copy + Send + Sync + 'static,
) -> impl IntoView {
    let id = move |name: &str| format!("{label}-{name}").to_lowercase();
    let offered = move || T::ALL.iter().copied().filter(|&tab| is_offered(tab)).collect::<Vec<_>>();
    let shown = Memo::new(move |_| if is_offered(chosen.get()) { chosen.get() } else { T::ALL[0] });
    let on_key = move |event: KeyboardEvent| {
        let tabs = offered();
        let at = tabs.iter().position(|&tab| tab == shown.get()).unwrap_or_default();
        let next = match event.key().as_str() {
            "ArrowRight" => at + 1,
            "ArrowLeft" => at + tabs.len() - 1,
            "Home" => 0,
            "End" => tabs.len() - 1,
            _ => return,
        };
        event.prevent_default();
        chosen.set(tabs[next % tabs.len()]);
        focus_soon(id(chosen.get().name()));
    };
    let button = move |tab: T| {
        view! {
            <button
                type="button"
                role="tab"
                id=id(tab.name())
                aria-controls=id("panel")
                class:flagged=move || is_flagged(tab)
                aria-selected=move || (shown.get() == tab).to_string()
                tabindex=move || if shown.get() == tab { 0 } else { -1 }
                on:click=move |_| chosen.set(tab)
            >
                {tab.name()}
            </button>
        }
    };
    let panel = move |tab: T| {
        view! {
            <div
                class="panel"
                role="tabpanel"
                id=id("panel")
                aria-labelledby=id(tab.name())
                tabindex="0"
            >
                {tab.panel()}
            </div>
        }
    };
    view! {
        <div class="tabs" role="tablist" aria-label=label on:keydown=on_key>
            <For each=offered key=Clone::clone children=button />
        </div>
        // Made anew for each tab, so that each starts at its top.
        <For each=move || [shown.get()] key=Clone::clone children=panel />
    }
}
