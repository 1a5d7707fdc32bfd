use leptos::prelude::*;
use throng_core::Quantity;
use throng_core::people::Selection;

use crate::forms::{Checkbox, Entry, parse_number};

/// Picks some of a column's values: by ticks, or for numbers and dates by their limits.
#[component]
pub fn SelectionField(
    /// The name of the column that the values belong to.
    #[prop(into)]
    name: Signal<String>,
    #[prop(into)] levels: Signal<Vec<String>>,
    #[prop(into)] selection: Signal<Selection>,
    #[prop(into)] choose: Callback<(Selection,)>,
) -> impl IntoView {
    let is_range = Memo::new(move |_| matches!(*selection.read(), Selection::Range(..)));
    let ends = move || match selection.get() {
        Selection::Range(least, greatest) => [least, greatest],
        _ => [None; 2],
    };
    let end = move |(at, word): (usize, &'static str)| {
        let commit = move |text: String| {
            let mut ends = ends();
            ends[at] = parse_number(&text, false).map(Quantity::Number).or(Quantity::parse(&text));
            if ends[at].is_none() && !text.trim().is_empty() {
                return Err("must be a number, a date such as 2024-01-31, or left empty".into());
            }
            choose.run((Selection::Range(ends[0], ends[1]),));
            Ok(())
        };
        view! {
            <span aria-hidden="true">{word}</span>
            <Entry
                label=Signal::derive(move || format!("{} {word}", name.get()))
                placeholder="any"
                value=move || ends()[at].map(|end| end.to_string()).unwrap_or_default()
                commit=commit
            />
        }
    };
    let ticked = move || match selection.get() {
        Selection::Values(names) => names,
        _ => Vec::new(),
    };
    // Values that the recipe names but the column lacks are listed too, so that they can be
    // unticked.
    let listed = move || {
        let mut all = levels.get();
        all.extend(ticked().into_iter().filter(|name| !levels.read().contains(name)));
        all
    };
    let tick = move |level: String| {
        let level = StoredValue::new(level);
        let toggle = move || {
            let mut names = ticked();
            match names.iter().position(|name| *name == level.get_value()) {
                Some(at) => drop(names.remove(at)),
                None => names.push(level.get_value()),
            }
            choose.run((Selection::Values(names),));
        };
        view! {
            <Checkbox
                label=level.get_value()
                is_checked=move || ticked().contains(&level.get_value())
                toggle=toggle
            />
        }
    };
    view! {
        <div class="row wrapping selection" role="group" aria-label=name>
            {move || match is_range.get() {
                true => [(0, "from"), (1, "to")].map(end).into_any(),
                false => view! { <For each=listed key=Clone::clone children=tick /> }.into_any(),
            }}
        </div>
    }
}
