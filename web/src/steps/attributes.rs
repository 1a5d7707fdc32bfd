use leptos::prelude::*;
use throng_core::recipe::{Attribute, MAX_ATTRIBUTES};
use throng_core::words::shortened;
use throng_formats::FileKind;

use super::class_rule::ClassRuleForm;
use super::item::Item;
use super::pasting::SpreadsheetImport;
use super::values::Values;
use crate::browser::focus_soon;
use crate::forms::{Entry, FieldProblem, Fold, Icon, ParameterField};
use crate::state::app;

#[component]
pub fn AttributesStep() -> impl IntoView {
    let app = app();
    let count = app.people(|people| people.attributes.len());
    let open = RwSignal::new(None);
    let add = move |_| {
        open.set(Some(count.get()));
        app.edit(|recipe| recipe.people.add_attribute());
        focus_soon("attribute-name".into());
    };
    view! {
        <p class="lead">
            "Every user has one value of each attribute. You say how common each value is."
        </p>
        <ul class="items">
            <For
                each=move || 0..count.get()
                key=Clone::clone
                children=move |place| view! { <AttributeItem place=place count=count open=open /> }
            />
        </ul>
        <FieldProblem message=Signal::derive(move || app.problem_at("people.attributes")) />
        <div class="row">
            <button type="button" disabled=move || { count.get() >= MAX_ATTRIBUTES } on:click=add>
                <Icon name="plus" />
                "Add attribute"
            </button>
        </div>
        <Fold title="From a spreadsheet">
            <SpreadsheetImport
                kind=FileKind::Attributes
                label="Rows of attribute, value and frequency"
                example="Pet, Cat, 40%\nPet, Dog, 60%"
                help="Shares, percentages or counts. An attribute of the same name is replaced."
            />
        </Fold>
        <Fold
            title="Class rule"
            needs_attention=Signal::derive(move || app.problem_at("people.class.when").is_some())
        >
            <ClassRuleForm />
        </Fold>
    }
}

#[component]
fn AttributeItem(place: usize, count: Memo<usize>, open: RwSignal<Option<usize>>) -> impl IntoView {
    let app = app();
    let attribute = app.people(move |people| {
        people.attributes.get(place).cloned().unwrap_or_else(|| Attribute::new(""))
    });
    let name = Signal::derive(move || attribute.read().name.clone());
    let path = move || format!("people.attributes[{place}]");
    let has_problem =
        Memo::new(move |_| app.problems().iter().any(|problem| problem.field.starts_with(&path())));
    let summary = move || {
        attribute
            .read()
            .values
            .iter()
            .take(12)
            .map(|value| shortened(&value.name, 30))
            .collect::<Vec<_>>()
            .join(", ")
    };
    Effect::new(move || {
        if has_problem.get() && open.get_untracked().is_none() {
            open.set(Some(place));
        }
    });
    view! {
        <Item
            list="attribute"
            place=place
            count=count
            open=open
            name=name
            summary=summary
            has_problem=has_problem
            swap=move |to| app.edit(|recipe| recipe.people.attributes.swap(place, to))
            remove=move || app.edit(|recipe| recipe.people.remove_attribute(place))
        >
            <div class="field">
                <label for="attribute-name">"Attribute name"</label>
                <Entry
                    id="attribute-name"
                    value=name
                    problem=Signal::derive(move || app.problem_at(&(path() + ".name")))
                    commit=move |text: String| {
                        app.try_edit(|recipe| recipe.people.rename_attribute(place, text.trim()))
                    }
                />
            </div>
            <ParameterField
                path=format!("people.attributes.{place}.kind")
                parameter=Attribute::KIND
            />
            <Values attribute=attribute owner=place />
        </Item>
    }
}
