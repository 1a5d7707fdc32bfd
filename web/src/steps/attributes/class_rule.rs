use leptos::prelude::*;
use throng_core::people::{ClassRule, Selection};
use throng_core::words::counted;

use super::parents::ColumnLevels;
use super::selection::SelectionField;
use crate::forms::{FieldProblem, IconButton, ParameterField, Select};
use crate::state::{App, app};

#[component]
pub fn ClassRuleForm() -> impl IntoView {
    let App { document, runner, results, .. } = app();
    let conditions =
        document.people(|people| people.class.when.keys().cloned().collect::<Vec<_>>());
    let unused = document.people(|people| {
        let names = people
            .attributes
            .iter()
            .filter(|attribute| attribute.column_kind() != throng_core::ColumnKind::Text)
            .map(|attribute| &attribute.name)
            .filter(|name| !people.class.when.contains_key(*name));
        [(String::new(), "Add a condition…".to_owned())]
            .into_iter()
            .chain(names.map(|name| (name.clone(), name.clone())))
            .collect::<Vec<_>>()
    });
    let add = move |name: String| {
        document.edit(|recipe| {
            let first = recipe
                .people
                .attribute(&name)
                .and_then(|attribute| ColumnLevels::of(attribute, 0).levels.into_iter().next());
            let accepted = first.map(|level| (name.clone(), vec![level]));
            recipe.people.class.when.extend(accepted);
        });
    };
    let outcome = results.memo(|shown| {
        format!("The label is YES for {}.", counted(shown.summary.report.class_yes, "user"))
    });
    view! {
        <p class="help">
            "The column \"class\", to train classifiers on. It is YES when every condition holds."
        </p>
        <For
            each=move || conditions.get()
            key=Clone::clone
            children=|name| view! { <Condition name=name /> }
        />
        <FieldProblem message=Signal::derive(move || runner.problem_at("people.class.when")) />
        <Select label="Add a condition" options=unused value=String::new() choose=add />
        <ParameterField path="people.class.noise" parameter=ClassRule::NOISE />
        <p class="note">{outcome}</p>
    }
}

#[component]
fn Condition(name: String) -> impl IntoView {
    let document = app().document;
    let name = StoredValue::new(name);
    let values = document.people(move |people| {
        people
            .attribute(&name.read_value())
            .map(|attribute| ColumnLevels::of(attribute, 0).levels)
            .unwrap_or_default()
    });
    let accepted = document.people(move |people| {
        people.class.when.get(&*name.read_value()).cloned().unwrap_or_default()
    });
    let remove =
        move || document.edit(|recipe| drop(recipe.people.class.when.remove(&name.get_value())));
    let choose = move |selection: Selection| {
        if let Selection::Values(accepted) = selection {
            document
                .edit(|recipe| drop(recipe.people.class.when.insert(name.get_value(), accepted)));
        }
    };
    view! {
        <div class="condition" role="group" aria-label=format!("Condition on {}", name.get_value())>
            <div class="row">
                <strong>{format!("{} is one of", name.get_value())}</strong>
                <IconButton
                    icon="close"
                    label=format!("Remove the condition on {}", name.get_value())
                    press=remove
                />
            </div>
            <SelectionField
                name=name.get_value()
                levels=values
                selection=move || Selection::Values(accepted.get())
                choose=choose
            />
        </div>
    }
}
