//! The controls that hide parts of the picture, and the line that says what is left.

use std::sync::Arc;

use leptos::prelude::*;
use throng_core::ColumnKind;
use throng_core::words::percent;
use throng_formats::share::exploration::{Condition, Exploration, Removal, Test};
use throng_worker::messages::{ColumnOf, Paint};

use crate::browser::focus_soon;
use crate::forms::{Entry, IconButton, Select};
use crate::state::{App, ResultTab, RunResult, app, rankings_of};

const TESTS: [Test; 4] = [Test::AtMost, Test::AtLeast, Test::Is, Test::IsNot];

/// A column that can hide users or links.
#[derive(Clone, Default, PartialEq)]
struct Offered {
    name: String,
    title: String,
    is_quantity: bool,
    /// Its values, where they are few.
    values: Vec<String>,
}

fn columns_of_users(shown: &RunResult) -> Vec<Offered> {
    let summary = &shown.summary;
    let offered = summary.columns.iter().map(|column| {
        let is_quantity = matches!(column.kind, ColumnKind::Number | ColumnKind::Date);
        let values = match column.id {
            _ if is_quantity => Vec::new(),
            ColumnOf::Recipe(at) => {
                summary.report.attributes[at].values.iter().map(|it| it.name.clone()).collect()
            }
            ColumnOf::Computed(_) if column.name == "community" => {
                summary.communities.iter().map(|row| row.label.clone()).collect()
            }
            _ => column.levels.iter().map(|(name, _)| name.clone()).collect(),
        };
        Offered { name: column.heading.clone(), title: column.title.clone(), is_quantity, values }
    });
    offered.collect()
}

fn columns_of_links(shown: &RunResult) -> Vec<Offered> {
    let columns = shown.summary.link_columns.iter().cloned();
    columns
        .map(|(name, title)| Offered { name, title, is_quantity: true, values: vec![] })
        .collect()
}

#[component]
pub(super) fn Controls() -> impl IntoView {
    let App { results, view, .. } = app();
    let close = move || {
        view.is_exploring.set(false);
        focus_soon("graph".into());
    };
    view! {
        <Show when=move || view.is_exploring.get()>
            <section class="explore" aria-label="Explore">
                <div class="row spread">
                    <small>"This changes only the picture. Press a user for more ways to \
                            explore."</small>
                    <IconButton icon="close" label="Close the exploring controls" press=close />
                </div>
                {hiding("users", results.memo(columns_of_users), |all| &mut all.hide_users)}
                {hiding("links", results.memo(columns_of_links), |all| &mut all.hide_links)}
                <Removing />
            </section>
        </Show>
    }
}

fn hiding(
    noun: &'static str,
    columns: Memo<Vec<Offered>>,
    part: fn(&mut Exploration) -> &mut Option<Condition>,
) -> impl IntoView {
    let document = app().document;
    let condition = Memo::new(move |_| part(&mut document.exploration().get()).take());
    let column = move |name: &str| columns.get().into_iter().find(|column| column.name == name);
    let chosen = move || condition.get().and_then(|it| column(&it.column)).unwrap_or_default();
    let options = move || {
        let all = columns.get().into_iter().map(|column| (column.name, column.title));
        Vec::from_iter([(String::new(), "None".to_owned())].into_iter().chain(all))
    };
    let choose = move |name: String| {
        let condition = column(&name).map(|Offered { name, is_quantity, .. }| {
            let test = if is_quantity { Test::AtMost } else { Test::Is };
            Condition { column: name, test, value: String::new() }
        });
        document.explore(|exploration| *part(exploration) = condition);
    };
    let tests = move || {
        let tests = TESTS[if chosen().is_quantity { 0 } else { 2 }..].iter();
        Vec::from_iter(tests.map(|test| (test.words().to_owned(), test.words().to_owned())))
    };
    let edit = move |change: &dyn Fn(&mut Condition)| {
        document.explore(|exploration| _ = part(exploration).as_mut().map(change));
    };
    let choose_test = move |words: String| {
        let test = TESTS.into_iter().find(|test| test.words() == words);
        edit(&|condition| condition.test = test.unwrap_or(condition.test));
    };
    let commit = move |text: String| {
        edit(&|condition| condition.value = text.trim().into());
        Ok(())
    };
    view! {
        <div class="pair">
            <label for=format!("hide-{noun}")>{format!("Hide {noun}")}</label>
            <Select
                id=format!("hide-{noun}")
                options=options
                value=move || chosen().name
                choose=choose
            />
            <Show when=move || condition.read().is_some()>
                <Select
                    label=format!("Test that hides {noun}")
                    options=tests
                    value=move || condition.get().map_or("", |it| it.test.words()).to_owned()
                    choose=choose_test
                />
                <Entry
                    label=format!("Value that hides {noun}")
                    value=move || condition.get().map(|it| it.value).unwrap_or_default()
                    commit=commit
                    suggestions=move || chosen().values
                />
            </Show>
        </div>
    }
}

#[component]
fn Removing() -> impl IntoView {
    let App { document, results, view, .. } = app();
    let removal = move || {
        let usual = || Removal { share: 0.0, by: "degree".into() };
        document.exploration().get().remove.unwrap_or_else(usual)
    };
    let set = move |removal: Removal| {
        document.explore(|exploration| exploration.remove = Some(removal));
        view.tab.set(ResultTab::Charts);
    };
    let slide = move |event| {
        let share = event_target_value(&event).parse().unwrap_or_default();
        document.merging_edits("remove-share", || set(Removal { share, ..removal() }));
    };
    let options = results.memo(|shown| {
        let highest = rankings_of(shown);
        Vec::from_iter(highest.chain([(Removal::RANDOM.to_owned(), "At random".to_owned())]))
    });
    view! {
        <div class="pair">
            <label for="remove-share">"Remove users"</label>
            <Select
                label="Whom to remove"
                options=options
                value=move || removal().by
                choose=move |by| set(Removal { by, ..removal() })
            />
            <input
                type="range"
                id="remove-share"
                min="0"
                max="1"
                step="0.01"
                aria-valuetext=move || percent(removal().share)
                prop:value=move || removal().share
                on:input=slide
                on:change=move |_| document.end_merging()
            />
            <small>{move || percent(removal().share)}</small>
        </div>
    }
}

/// Says what the exploration has left, or asks for the end of a path.
#[component]
pub(super) fn Outcome(paint: ReadSignal<Option<Arc<Paint>>>) -> impl IntoView {
    let App { document, runner, view, .. } = app();
    let hides_some = move || {
        let hiding = Exploration { path: None, ..document.exploration().get() };
        !hiding.is_empty() && view.path_start.read().is_none()
    };
    let text = Memo::new(move |_| match view.path_start.get() {
        Some((_, name)) => {
            format!("Choose another user, and then \"Path from {name}\" in their card.")
        }
        None => paint.get().map(|paint| paint.explored.clone()).unwrap_or_default(),
    });
    let show_all = move |_| {
        view.path_start.set(None);
        document.explore(|exploration| *exploration = Exploration::default());
        focus_soon("graph".into());
    };
    view! {
        <div class="strip explored" hidden=move || text.read().is_empty()>
            <p aria-live="polite">{text}</p>
            <div class="row">
                <Show when=hides_some>
                    <IconButton
                        icon="download"
                        label="Download what is left, as CSV"
                        press=move || runner.download_shown(view.export.get())
                    />
                </Show>
                <button type="button" class="plain" on:click=show_all>
                    "Show everything"
                </button>
            </div>
        </div>
    }
}
