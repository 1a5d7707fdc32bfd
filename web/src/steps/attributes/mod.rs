//! The step that says what users have.

mod class_rule;
mod kinds;
mod learnt;
mod locale;
mod parents;
mod rules;
mod selection;
mod values;

use leptos::prelude::*;
use throng_core::ColumnKind;
use throng_core::people::{Attribute, AttributeKey, AttributeKind, KeyContent, MAX_ATTRIBUTES};
use throng_core::recipe::{Kind, Parameter};
use throng_core::words::{listed, quoted};
use throng_formats::FileKind;

use super::item::Item;
use super::pasting::SpreadsheetImport;
use crate::browser::select_soon;
use crate::forms::{Checkbox, Entry, FieldProblem, FileButton, Fold, Icon, ParameterField, Select};
use crate::state::{App, app};
use crate::wording::popularity_gap;
use class_rule::ClassRuleForm;
use kinds::{Quantiles, TextSettings, summary};
use learnt::{Bins, WhatWasLearnt};
use locale::LocaleField;
use rules::Rules;
use values::Values;

#[component]
pub fn AttributesStep() -> impl IntoView {
    let App { document, runner, view, .. } = app();
    let count = document.people(|people| people.attributes.len());
    let open = RwSignal::new(None);
    // The picture and the first chart turn to the attribute that is opened.
    Effect::new(move || {
        let work = document.work().read_untracked();
        let opened = open.get().and_then(|place: usize| work.recipe.people.attributes.get(place));
        if let Some(attribute) =
            opened.filter(|attribute| attribute.column_kind() != ColumnKind::Text)
        {
            view.follow_attribute(&attribute.name);
        }
    });
    let is_choice = Memo::new(move |_| {
        let recipe = &document.work().read().recipe;
        recipe.network_file().is_some() || !recipe.people.invent
    });
    let add = move |_| {
        open.set(Some(count.get()));
        document.edit(|recipe| recipe.people.add_attribute());
        select_soon("attribute-name");
    };
    view! {
        <p class="lead">
            "What users are like. You say how common each value is, how it goes with others, and \
             how alike friends are."
        </p>
        <p class="note" hidden=move || !document.work().read().recipe.is_society()>
            "The society has decided everyone's age, gender, relationship, occupation and home. \
             The attributes here come on top, and their rules can refer to those."
        </p>
        <Show when=move || is_choice.get()>
            <InventionSwitch />
        </Show>
        <ul class="items">
            <For
                each=move || 0..count.get()
                key=Clone::clone
                children=move |place| view! { <AttributeItem place=place count=count open=open /> }
            />
        </ul>
        <FieldProblem message=Signal::derive(move || runner.problem_at("people.attributes")) />
        <div class="row">
            <button type="button" disabled=move || { count.get() >= MAX_ATTRIBUTES } on:click=add>
                <Icon name="plus" />
                "Add attribute"
            </button>
        </div>
        <SpreadsheetImport
            kind=FileKind::Attributes
            label="Rows of attribute, value and frequency"
            example="Pet, Cat, 40%\nPet, Dog, 60%"
            help="Shares, percentages or counts. An attribute of the same name is replaced."
        />
        <Fold title="Learn from a table">
            <p class="help">
                "Open a survey with a row for each person, and review its columns. Their \
                 frequencies, and how they go together, then replace the attributes and profiles."
            </p>
            <div class="row wrapping">
                <FileButton text="Open a survey" kind=FileKind::Survey />
                <Checkbox
                    label="Start a new network of the table's size"
                    is_checked=view.learns_new_recipe
                    toggle=move || view.learns_new_recipe.update(|is| *is ^= true)
                />
            </div>
        </Fold>
        <Fold
            title="A label to predict"
            needs_attention=Signal::derive(move || runner.problem_at("people.class.when").is_some())
        >
            <ClassRuleForm />
        </Fold>
    }
}

#[component]
fn AttributeItem(place: usize, count: Memo<usize>, open: RwSignal<Option<usize>>) -> impl IntoView {
    let app = app();
    let App { document, runner, .. } = app;
    let attribute = document.people(move |people| {
        people.attributes.get(place).cloned().unwrap_or_else(|| Attribute::new(""))
    });
    let name = Signal::derive(move || attribute.read().name.clone());
    let kind = Memo::new(move |_| attribute.read().kind);
    let has_bins = Memo::new(move |_| !attribute.read().bins.is_empty());
    let path = move || format!("people.attributes[{place}]");
    let has_problem = Memo::new(move |_| {
        runner.problems().iter().any(|problem| problem.field.starts_with(&path()))
            || attribute.read().follows_locale() && runner.problem_at("people.locale").is_some()
    });
    Effect::new(move || {
        if has_problem.get() && open.get_untracked().is_none() {
            open.set(Some(place));
        }
    });
    let rename =
        move |text: String| document.try_edit(|recipe| recipe.rename_attribute(place, text.trim()));
    let remove = move || {
        app.edit_attributes(|work| {
            let earlier = work.recipe.clone();
            work.recipe.people.remove_attribute(place);
            work.recipe.settle_attributes(&earlier);
        })
    };
    view! {
        <Item
            list="attribute"
            place=place
            count=count
            open=open
            name=name
            summary=move || summary(&attribute.read())
            has_problem=has_problem
            swap=move |to| document.edit(|recipe| recipe.people.attributes.swap(place, to))
            remove=remove
        >
            <div class="field">
                <label for="attribute-name">"Attribute name"</label>
                <Entry
                    id="attribute-name"
                    value=name
                    problem=Signal::derive(move || runner.problem_at(&(path() + ".name")))
                    commit=rename
                />
            </div>
            <KindField place=place />
            <Show when=move || attribute.read().follows_locale()>
                <LocaleField />
            </Show>
            {move || match kind.get() {
                kind if attribute.read_untracked().column_kind() == ColumnKind::Text => {
                    view! { <TextSettings kind=kind place=place /> }.into_any()
                }
                AttributeKind::Number | AttributeKind::Date if has_bins.get() => {
                    view! { <Bins attribute=attribute place=place /> }.into_any()
                }
                AttributeKind::Number | AttributeKind::Date => {
                    view! { <Quantiles attribute=attribute place=place /> }.into_any()
                }
                _ => view! { <Values attribute=attribute owner=place /> }.into_any(),
            }}
            <Show when=move || attribute.read().column_kind() != ColumnKind::Text>
                <TargetsAndRules attribute=attribute place=place />
            </Show>
        </Item>
    }
}

#[component]
fn KindField(place: usize) -> impl IntoView {
    let app = app();
    let document = app.document;
    let Kind::Choice(kinds) = AttributeKind::KIND else { return None };
    let options = Vec::from_iter(kinds.iter().map(|&(key, name)| (key.into(), name.into())));
    let value = move || document.value(&format!("people.attributes.{place}.kind"));
    let is_text = document.people(move |people| {
        people.attributes.get(place).is_some_and(|it| it.column_kind() == ColumnKind::Text)
    });
    let choose = move |key: String| {
        if let Ok(kind) = serde_json::from_value(key.into()) {
            app.edit_attributes(|work| work.set_kind(place, kind));
        }
    };
    Some(view! {
        <div class="field">
            <label for="attribute-kind">{Attribute::KIND.label}</label>
            <Select
                id="attribute-kind"
                options=options
                value=move || value().as_str().unwrap_or_default().to_owned()
                choose=choose
            />
            <p class="help" hidden=is_text>
                {Attribute::KIND.help}
            </p>
        </div>
    })
}

/// The dials and the rules, which any attribute but text has.
#[component]
fn TargetsAndRules(attribute: Memo<Attribute>, place: usize) -> impl IntoView {
    let App { document, runner, results, .. } = app();
    let path = move |key: &str| format!("people.attributes.{place}.{key}");
    let report = results.memo(move |shown| shown.summary.report.attributes.get(place).cloned());
    let kind = Memo::new(move |_| attribute.read().kind);
    let has_bins = Memo::new(move |_| !attribute.read().bins.is_empty());
    let further = move || {
        AttributeKey::of(kind.get()).filter_map(move |key| match key.content {
            KeyContent::Setting(&setting) if setting == Attribute::STEP && !has_bins.get() => None,
            KeyContent::Setting(&setting) if setting != Attribute::HOMOPHILY => Some(setting),
            _ => None,
        })
    };
    let has_problem =
        move || further().any(|setting| runner.problem_at(&path(setting.key)).is_some());
    let field = move |setting: Parameter| {
        let is_reported = setting == Attribute::WITH_DEGREE;
        let achieved = move || Some(report.get().filter(|_| is_reported)?.with_degree?.achieved);
        view! { <ParameterField path=path(setting.key) parameter=setting achieved=achieved /> }
    };
    view! {
        <ParameterField
            path=path(Attribute::HOMOPHILY.key)
            parameter=Attribute::HOMOPHILY
            achieved=move || report.get()?.assortativity
        />
        {move || {
            let gap = popularity_gap(&report.get()?, &document.work().read().recipe)?;
            let advice = " To prevent that, see \"Otherwise unrelated to popularity\" under More \
                          settings.";
            let is_asked = attribute.read().degree_neutral;
            Some(view! { <p class="note">{gap}{(!is_asked).then_some(advice)}</p> })
        }}
        <Show when=move || attribute.read().learnt.is_some()>
            <WhatWasLearnt place=place />
        </Show>
        <Rules attribute=attribute owner=place />
        <Fold title="More settings" needs_attention=Signal::derive(has_problem)>
            {move || further().map(field).collect_view()}
        </Fold>
    }
}

/// The switch that leaves a loaded network's users with only what their file says.
#[component]
pub fn InventionSwitch() -> impl IntoView {
    let App { document, results, .. } = app();
    let invents = document.people(|people| people.invent);
    let namesakes = results.memo(|shown| {
        let invented = shown.summary.report.attributes.iter().map(|attribute| &attribute.name);
        let is_loaded =
            |name: &&String| shown.summary.file_columns().any(|column| column.name == **name);
        let names = Vec::from_iter(invented.filter(is_loaded));
        let first = names.first()?;
        Some(format!(
            "In the downloads, the invented values have the name {}. Those of your file have \
             \"input_\" before it, as in {}.",
            listed(names.iter().map(|name| quoted(name)), "or"),
            quoted(&format!("input_{first}"))
        ))
    });
    view! {
        <div class="field">
            <Checkbox
                label="Invent attributes"
                is_checked=invents
                toggle=move || document.edit(|recipe| recipe.people.invent ^= true)
            />
            <p class="help">
                "They are marked as invented. Without them, users have only what your file says."
            </p>
            {move || namesakes.get().map(|text| view! { <p class="caution">{text}</p> })}
        </div>
    }
}
