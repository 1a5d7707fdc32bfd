//! The review of real people's columns, before anything is learnt from them.

use leptos::prelude::*;
use serde_json::Value;
use throng::{ColumnReview, LearnOptions, LearningMethod, LearntKind, Separator};
use throng_core::fit::SURVEY_PRIVACY_NOTE;
use throng_core::network::{Dates, Decimal};
use throng_core::recipe::Kind;
use throng_core::words::counted;

use super::dialogs::Dialog;
use crate::forms::{AnswerTiles, Entry, Fold, Pager, Select, positions};
use crate::state::{App, Subject, app};
use crate::wording::sentence;

const HEADERS: Kind = Kind::Choice(&[
    ("", "Detect"),
    ("0", "None"),
    ("1", "One row"),
    ("2", "Two rows"),
    ("3", "Three rows"),
]);

fn options_of(kind: Kind) -> Vec<(String, String)> {
    let Kind::Choice(choices) = kind else { return Vec::new() };
    choices.iter().map(|&(key, name)| (key.into(), name.into())).collect()
}

#[component]
pub fn ReviewDialog() -> impl IntoView {
    let doubles = app().doubles;
    view! {
        <Dialog title="Review the columns" is_open=doubles.is_reviewing>
            <Review />
        </Dialog>
    }
}

#[component]
fn Review() -> impl IntoView {
    let app = app();
    let App { doubles, runner, .. } = app;
    let is_table = matches!(doubles.subject.get_untracked(), Some(Subject::Table(_)));
    let reviewed = move || doubles.reviewed.get()?.ok();
    let error = Memo::new(move |_| doubles.reviewed.get()?.err());
    let columns = Signal::derive(move || reviewed().map(|it| it.columns).unwrap_or_default());
    let (page, is_busy) = (RwSignal::new(0), move || runner.task().read().is_some());
    let kept = move || columns.read().iter().filter(|column| column.is_kept).count() as u64;
    let lines = |texts: Vec<String>, class: &'static str| {
        texts.into_iter().map(move |text| view! { <p class=class>{text}</p> }).collect_view()
    };
    let question = move |error: throng::Error| {
        let text = sentence(&error.to_string());
        let tiles = (!error.answers.is_empty()).then(|| {
            view! { <AnswerTiles answers=error.answers pick=move |it| app.answer_review(&it) /> }
        });
        view! {
            <div class="note warning">
                <p role="alert">{text}</p>
                {tiles}
            </div>
        }
    };
    let needs_reading = move || error.read().as_ref().is_some_and(|error| error.answers.is_empty());
    view! {
        <p class="lead">"Check what each column is, and whether to keep it, before it is \
            learnt."</p>
        {move || error.get().map(question)}
        <div class="review" aria-busy=move || is_busy().to_string()>
            <For
                each=move || positions(page.get(), columns.read().len())
                key=Clone::clone
                children=move |place| column_row(columns, place)
            />
        </div>
        <Pager page=page total=move || columns.read().len() as u32 noun="columns" />
        {move || reviewed().map(|it| (lines(it.warnings, "caution"), lines(it.notes, "help")))}
        <Show when=move || is_table>
            <Fold title="How the table is read" needs_attention=Signal::derive(needs_reading)>
                <ReadingSettings />
            </Fold>
        </Show>
        <Fold title="How it is learnt">
            <div class="settings">
                {setting("The least group", "/columns/min_group", Control::Whole("Usually 5"))}
                {setting("Method", "/columns/method", Control::Choice(LearningMethod::KIND))}
            </div>
            <p class="help">"The least group is the fewest people that any count in the recipe may \
                             describe."</p>
        </Fold>
        <div class="row wrapping spread confirming">
            <p class="help">{SURVEY_PRIVACY_NOTE}</p>
            <button
                type="button"
                class="primary"
                disabled=move || error.read().is_some() || is_table && kept() == 0
                on:click=move |_| app.learn()
            >
                {move || match is_table {
                    true => format!("Learn {}", counted(kept(), "column")),
                    false => "Make the look-alike".into(),
                }}
            </button>
        </div>
    }
}

fn column_row(columns: Signal<Vec<ColumnReview>>, place: usize) -> impl IntoView {
    let app = app();
    let part = move |of: fn(&ColumnReview) -> String| {
        columns.read().get(place).map(of).unwrap_or_default()
    };
    let has = move |of: fn(&ColumnReview) -> bool| columns.read().get(place).is_some_and(of);
    let name = move || part(|column| column.name.clone());
    let choose = move |is_kept: bool, kind: Option<LearntKind>| {
        let (name, may_identify) = (name(), has(|column| column.may_identify));
        app.change_review(|LearnOptions { columns: choices, .. }| {
            let was_dropped = choices.drop.contains(&name);
            choices.keep.retain(|it| *it != name);
            choices.drop.retain(|it| *it != name);
            choices.kinds.retain(|(it, _)| *it != name);
            match kind {
                Some(kind) => choices.kinds.push((name, kind)),
                None if !is_kept => choices.drop.push(name),
                None if may_identify || !was_dropped => choices.keep.push(name),
                None => {}
            }
        })
    };
    view! {
        <div class="column" class:left-out=move || !has(|column| column.is_kept)>
            <label class="check">
                <input
                    type="checkbox"
                    aria-label=move || format!("Keep {}", name())
                    prop:checked=move || has(|column| column.is_kept)
                    on:change=move |event| choose(event_target_checked(&event), None)
                />
                <span>{name}</span>
            </label>
            <Select
                label=Signal::derive(move || format!("Kind of {}", name()))
                options=options_of(LearntKind::KIND)
                value=move || part(|column| column.kind.key())
                choose=move |key: String| choose(true, LearntKind::parse(&key).ok())
            />
            <p class=move || if has(|column| column.may_identify) { "caution" } else { "help" }>
                {move || part(|column| column.reason.clone())}
            </p>
        </div>
    }
}

#[component]
fn ReadingSettings() -> impl IntoView {
    view! {
        <div class="settings">
            {setting("Header", "/reading/header", Control::Choice(HEADERS))}
            {setting("Lines above the table", "/reading/skip", Control::Whole("Detect"))}
            {setting("Separator", "/reading/separator", Control::Choice(Separator::KIND))}
            {setting("Decimal mark", "/reading/decimal", Control::Choice(Decimal::KIND))}
            {setting("Dates start with", "/reading/dates", Control::Choice(Dates::KIND))}
            {setting("Codes for no answer", "/reading/missing", Control::List("As in 98; 99"))}
            {setting("Sheet", "/reading/part", Control::Text("The first"))}
            {setting("Text encoding", "/reading/encoding", Control::Text("Detect"))}
        </div>
    }
}

/// How a setting is entered. A box has the text that it shows while it is empty.
#[derive(Clone, Copy)]
enum Control {
    Choice(Kind),
    Whole(&'static str),
    Text(&'static str),
    List(&'static str),
}

/// The control for the option at a JSON pointer.
fn setting(label: &'static str, pointer: &'static str, control: Control) -> impl IntoView {
    let (app, id) = (app(), pointer.replace('/', "-").replacen('-', "review-", 1));
    let as_json = move || serde_json::to_value(app.doubles.options.get()).unwrap_or_default();
    let value = move || match as_json().pointer(pointer) {
        Some(Value::String(text)) => text.clone(),
        Some(Value::Array(items)) => {
            Vec::from_iter(items.iter().filter_map(Value::as_str)).join("; ")
        }
        Some(Value::Number(number)) => number.to_string(),
        _ => String::new(),
    };
    let commit = move |text: String| {
        let (mut options, text) = (untrack(as_json), text.trim());
        let new = match control {
            Control::Text(_) => text.into(),
            Control::List(_) => {
                text.split(';').map(str::trim).filter(|it| !it.is_empty()).collect()
            }
            _ if text.is_empty() => Value::Null,
            _ => text.parse::<u32>().map_or(text.into(), Value::from),
        };
        options.pointer_mut(pointer).into_iter().for_each(|old| *old = new.clone());
        let options: LearnOptions =
            serde_json::from_value(options).map_err(|_| "must be a whole number")?;
        if options != app.doubles.options.get_untracked() {
            app.change_review(|old| *old = options);
        }
        Ok(())
    };
    let field = match control {
        Control::Choice(kind) => view! {
            <Select
                id=id.clone()
                options=options_of(kind)
                value=value
                choose=move |key| _ = commit(key)
            />
        }
        .into_any(),
        Control::Whole(empty) | Control::Text(empty) | Control::List(empty) => {
            view! { <Entry id=id.clone() placeholder=empty value=value commit=commit /> }.into_any()
        }
    };
    view! {
        <div class="field">
            <label for=id>{label}</label>
            {field}
        </div>
    }
}
