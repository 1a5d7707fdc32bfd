//! The settings that only numbers, dates or text have.

use leptos::html::Textarea;
use leptos::prelude::*;
use serde_json::Value;
use throng_core::people::{Attribute, AttributeKey, AttributeKind, KeyContent};

use super::parents::parents;
use crate::forms::{Entry, FieldProblem, Fold, ParameterField, Select, parse_number, split_list};
use crate::state::{App, app};

/// `place` is the attribute's index in the recipe.
#[component]
pub fn Quantiles(attribute: Memo<Attribute>, place: usize) -> impl IntoView {
    let App { document, runner, .. } = app();
    let text = move || {
        let quantiles = attribute.get().quantiles;
        quantiles.iter().map(ToString::to_string).collect::<Vec<_>>().join(", ")
    };
    let commit = move |text: String| {
        let items = split_list(&text)?.into_iter();
        let value = |item: &str| parse_number(item, false).map_or(item.into(), Value::from);
        document.set(&format!("people.attributes.{place}.quantiles"), items.map(value).collect())
    };
    let problem = move || runner.problem_at(&format!("people.attributes[{place}].quantiles"));
    view! {
        <div class="field">
            <label for="quantiles">"Quantiles"</label>
            <Entry id="quantiles" value=text commit=commit problem=Signal::derive(problem) />
            <p class="help" id="quantiles-help">
                "Values in rising order, with equally many users between each and the next. Three \
                 values are the minimum, the median and the maximum."
            </p>
        </div>
    }
}

/// The settings of any kind of text.
#[component]
pub fn TextSettings(kind: AttributeKind, place: usize) -> impl IntoView {
    let App { document, runner, .. } = app();
    let path = move |key: &str| format!("people.attributes.{place}.{key}");
    let others = parents(place);
    let source = move |key: &'static str, label: &'static str| {
        let options = move || {
            let names = others.get().into_iter().map(|parent| (parent.name.clone(), parent.name));
            [(String::new(), "None".to_owned())].into_iter().chain(names).collect::<Vec<_>>()
        };
        let problem = move || runner.problem_at(&format!("people.attributes[{place}].{key}"));
        view! {
            <div class="pair">
                <span aria-hidden="true">{label}</span>
                <Select
                    label=label
                    options=options
                    value=move || document.value(&path(key)).as_str().unwrap_or_default().to_owned()
                    choose=move |name: String| _ = document.set(&path(key), name.into())
                />
            </div>
            <FieldProblem message=Signal::derive(problem) />
        }
    };
    let keys = move || AttributeKey::of(kind);
    let sources = keys().filter_map(move |key| match key.content {
        KeyContent::Column(label) => Some(source(key.key, label)),
        _ => None,
    });
    let lists = move || {
        keys().filter_map(move |key| match key.content {
            KeyContent::Names(label) => {
                Some(view! { <NameList path=path(key.key) id=key.key label=label /> })
            }
            _ => None,
        })
    };
    let settings = move || {
        keys().filter_map(move |key| match key.content {
            KeyContent::Setting(&parameter) => {
                Some(view! { <ParameterField path=path(key.key) parameter=parameter /> })
            }
            _ => None,
        })
    };
    if kind != AttributeKind::Name {
        return (sources.collect_view(), settings().collect_view()).into_any();
    }
    view! {
        {sources.collect_view()}
        <p class="help">"Names say nothing of anyone's origin, religion or home."</p>
        <Fold title="Your own names">
            <p class="help">"One a line. They take the place of Throng's."</p>
            {lists().collect_view()}
            {settings().collect_view()}
        </Fold>
    }
    .into_any()
}

/// A box for a list of names, which goes into the recipe with every key that is typed.
#[component]
fn NameList(path: String, id: &'static str, label: &'static str) -> impl IntoView {
    let (document, path) = (app().document, StoredValue::new(path));
    let (area, refusal) = (NodeRef::<Textarea>::new(), RwSignal::new(None));
    let saved = Memo::new(move |_| {
        serde_json::from_value::<Vec<String>>(document.value(&path.read_value()))
            .unwrap_or_default()
    });
    let names_in = |text: &str| {
        let names = text.split(['\n', ',', ';', '\t']).map(str::trim);
        Vec::from_iter(names.filter(|name| !name.is_empty()).map(String::from))
    };
    // Rewriting text that stands for the same names would take away a new line as it is begun.
    Effect::new(move || {
        let names = saved.get();
        if let Some(area) = area.get().filter(|area| names_in(&area.value()) != names) {
            area.set_value(&names.join("\n"));
        }
    });
    let commit = move |event| {
        let (path, names) = (path.get_value(), names_in(&event_target_value(&event)));
        refusal.set(document.merging_edits(&path, || document.set(&path, names.into())).err());
    };
    view! {
        <div class="field">
            <label for=id>{label}</label>
            <textarea
                id=id
                rows="3"
                node_ref=area
                on:input=commit
                on:blur=move |_| document.end_merging()
            ></textarea>
            <FieldProblem message=refusal />
        </div>
    }
}

/// What an attribute is, in a line.
pub fn summary(attribute: &Attribute) -> String {
    match (attribute.kind, attribute.range()) {
        (AttributeKind::Name, _) => "First and last names".into(),
        (AttributeKind::Handle, _) => "Unique, and made from the name".into(),
        (AttributeKind::Email, _) => "Unique, at example.com, .org and .net".into(),
        (AttributeKind::Phone, _) => "In the international form".into(),
        (AttributeKind::Address, _) => "Streets in towns that are made up".into(),
        (AttributeKind::Biography, _) => "A line or two, in English".into(),
        (AttributeKind::Avatar, _) => "Small pictures, as data URLs".into(),
        (AttributeKind::Uuid, _) => "Unique, and random".into(),
        (AttributeKind::Pattern, _) => throng_core::words::shortened(&attribute.pattern, 60),
        (AttributeKind::Number | AttributeKind::Date, Some([least, greatest])) => {
            format!("{least} to {greatest}")
        }
        _ => {
            let names = attribute.values.iter().take(12);
            let names = names.map(|value| throng_core::words::shortened(&value.name, 30));
            let list = names.collect::<Vec<_>>().join(", ");
            match attribute.pick {
                1 => list,
                most if attribute.learnt.is_some() => format!("Up to {most} of {list}"),
                picks => format!("{picks} of {list}"),
            }
        }
    }
}
