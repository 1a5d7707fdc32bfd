use leptos::prelude::*;
use throng_core::recipe::{Attribute, ClassRule};
use throng_core::words::counted;

use crate::forms::{FieldProblem, IconButton, ParameterField, Select};
use crate::state::app;

#[component]
pub fn ClassRuleForm() -> impl IntoView {
    let app = app();
    let conditions = app.people(|people| people.class.when.keys().cloned().collect::<Vec<_>>());
    let unused = app.people(|people| {
        let names = people
            .attributes
            .iter()
            .map(|attribute| &attribute.name)
            .filter(|name| !people.class.when.contains_key(*name));
        [(String::new(), "Add a condition…".to_owned())]
            .into_iter()
            .chain(names.map(|name| (name.clone(), name.clone())))
            .collect::<Vec<_>>()
    });
    let add = move |name: String| {
        app.edit(|recipe| {
            let first =
                recipe.people.attribute(&name).and_then(|attribute| attribute.values.first());
            let accepted = first.map(|value| (name.clone(), vec![value.name.clone()]));
            recipe.people.class.when.extend(accepted);
        });
    };
    let outcome = app.result(|shown| {
        format!("The class is YES for {}.", counted(shown.summary.report.class_yes, "user"))
    });
    view! {
        <p class="help">
            "A YES or NO column to train classifiers on. It is YES when every condition holds."
        </p>
        <For
            each=move || conditions.get()
            key=Clone::clone
            children=|name| view! { <Condition name=name /> }
        />
        <FieldProblem message=Signal::derive(move || app.problem_at("people.class.when")) />
        <Select label="Add a condition" options=unused value=String::new() choose=add />
        <ParameterField path="people.class.noise" parameter=ClassRule::NOISE />
        <p class="note">{outcome}</p>
    }
}

#[component]
fn Condition(name: String) -> impl IntoView {
    let app = app();
    let name = StoredValue::new(name);
    let values = app.people(move |people| {
        let names = |attribute: &Attribute| {
            attribute.values.iter().map(|value| value.name.clone()).collect::<Vec<_>>()
        };
        people.attribute(&name.read_value()).map(names).unwrap_or_default()
    });
    let accepted = app.people(move |people| {
        people.class.when.get(&*name.read_value()).cloned().unwrap_or_default()
    });
    let choice = move |value: String| {
        let (own, toggled) = (value.clone(), value.clone());
        let toggle = move |_| {
            let mut accepted = accepted.get();
            match accepted.iter().position(|value| *value == toggled) {
                Some(at) => drop(accepted.remove(at)),
                None => accepted.push(toggled.clone()),
            }
            app.edit(|recipe| drop(recipe.people.class.when.insert(name.get_value(), accepted)));
        };
        view! {
            <label class="check">
                <input
                    type="checkbox"
                    prop:checked=move || accepted.read().contains(&own)
                    on:change=toggle
                />
                {value}
            </label>
        }
    };
    view! {
        <div class="condition" role="group" aria-label=format!("Condition on {}", name.get_value())>
            <div class="row">
                <strong>{format!("{} is one of", name.get_value())}</strong>
                <IconButton
                    icon="close"
                    label=format!("Remove the condition on {}", name.get_value())
                    press=move || {
                        app.edit(|recipe| drop(recipe.people.class.when.remove(&name.get_value())))
                    }
                />
            </div>
            <div class="row wrapping">
                <For each=move || values.get() key=Clone::clone children=choice />
            </div>
        </div>
    }
}
