//! Forms drawn from the core's descriptions of its settings.

use leptos::prelude::*;
use serde_json::Value;
use throng_core::ColumnKind;
use throng_core::recipe::{Attribute, Kind, Parameter, Variant};
use throng_core::words::decimal;
use throng_formats::FileKind;

use super::census::{CENSUS_LISTS, CensusReading};
use super::sparseness::Sparseness;
use super::{
    Checkbox, Entry, FieldProblem, FileField, Fold, Select, Slider, Track, parse_number, split_list,
};
use crate::state::{App, Tone, app, numbers_of};

/// The choice of a stage's variant, and the settings of the chosen one.
#[component]
pub fn VariantForm(
    /// The stage's key in the recipe, and the key that chooses its variant.
    stage: &'static str,
    tag: &'static str,
    label: &'static str,
    variants: &'static [Variant],
    /// Content to show between the plain settings and the folded ones.
    children: ChildrenFn,
) -> impl IntoView {
    let App { document, runner, notices, .. } = app();
    let path = move || format!("{stage}.{tag}");
    let key = Memo::new(move |_| document.value(&path()).as_str().unwrap_or_default().to_owned());
    let options: Vec<_> =
        variants.iter().map(|variant| (variant.key.to_owned(), variant.label.to_owned())).collect();
    let chosen = move || variants.iter().find(|variant| key.read() == variant.key.to_owned());
    let choose = move |key: String| {
        let mut work = document.work().get_untracked();
        let earlier = work.recipe.clone();
        work.switch(stage, tag, &key);
        if work.recipe.is_society() && work.recipe.swapped_people_since(&earlier).is_some() {
            let text = "A society has attributes of its own. Yours return with the other models.";
            notices.notify(Tone::Transient, text);
        }
        document.adopt(work);
    };
    view! {
        <div class="field">
            <label for=path()>{label}</label>
            <Select id=path() options=options value=key choose=choose />
            <FieldProblem message=Signal::derive(move || runner.problem_at(&path())) />
            <p class="help">{move || chosen().map(|variant| variant.help)}</p>
        </div>
        {move || {
            chosen()
                .map(|variant| {
                    let (children, title) = (
                        children.clone(),
                        if variant.key == "file" {
                            "Correct the reading"
                        } else {
                            "Expert settings"
                        },
                    );
                    view! {
                        <ParameterFields stage=stage parameters=variant.parameters fold_title=title>
                            {children()}
                        </ParameterFields>
                    }
                })
        }}
    }
}

/// A field for each parameter, with those for experts folded away.
#[component]
pub fn ParameterFields(
    stage: &'static str,
    parameters: &'static [Parameter],
    #[prop(default = "Expert settings")] fold_title: &'static str,
    #[prop(optional)] children: Option<Children>,
) -> impl IntoView {
    let App { runner, results, .. } = app();
    let path = move |parameter: &Parameter| format!("{stage}.{}", parameter.key);
    let of_level = move |expert: bool| {
        parameters.iter().filter(move |parameter| parameter.expert == expert && !parameter.fitted)
    };
    let field = move |parameter: &'static Parameter| {
        // A society's customs come from its country, so their fields would otherwise show nothing.
        let achieved = results.memo(move |shown| {
            let report = Some(&shown.summary.report).filter(|it| it.society.is_some())?;
            Some(report.targets.get(parameter.key).filter(|_| stage == "network")?.achieved)
        });
        view! { <ParameterField path=path(parameter) parameter=*parameter achieved=achieved /> }
    };
    let fields = move |expert: bool| of_level(expert).map(field).collect_view();
    let has_problem = Signal::derive(move || {
        of_level(true).any(|parameter| runner.problem_at(&path(parameter)).is_some())
    });
    view! {
        {fields(false)}
        {children.map(|children| children())}
        {of_level(true)
            .next()
            .map(|_| {
                view! {
                    <Fold title=fold_title needs_attention=has_problem>
                        {fields(true)}
                    </Fold>
                }
            })}
    }
}

/// The field for the setting at `path` of the recipe.
#[component]
pub fn ParameterField(
    #[prop(into)] path: String,
    parameter: Parameter,
    /// The figure that was reached, for a setting that is a target.
    #[prop(into, optional)]
    achieved: Signal<Option<f64>>,
    #[prop(optional)] children: Option<Children>,
) -> AnyView {
    let file_kind = match path.as_str() {
        "network.name" => Some(FileKind::Network),
        "network.table" => Some(FileKind::Users),
        "communities.name" => Some(FileKind::Communities),
        _ => None,
    };
    if let Some(kind) = file_kind {
        return view! { <FileField path=path parameter=parameter kind=kind /> }.into_any();
    }
    if let Kind::Choices(choices) = parameter.kind {
        return checkboxes(path, parameter, choices);
    }
    let document = app().document;
    let stage = path.split('.').next().unwrap_or_default().to_owned();
    let chooses_cases = matches!(parameter.key, "first_cases.count" | "first_cases.by");
    let is_idle = move || {
        let lacks =
            |(key, choice): (&str, &str)| document.value(&format!("{stage}.{key}")) != choice;
        parameter.only_with.is_some_and(lacks)
            || parameter == Attribute::FROM_AGE && !document.work().read().recipe.is_society()
            || chooses_cases && !document.value("contagion.first_cases.ids.0").is_null()
    };
    let slider = Track::of(parameter.kind).map(|track| {
        let label = format!("Slider: {}", parameter.label);
        view! { <Slider path=path.clone() track=track label=label resting=achieved /> }
    });
    let is_census = CENSUS_LISTS.contains(&path.as_str());
    let reading = is_census.then(|| view! { <CensusReading path=path.clone() /> });
    // A paper's symbol would only confuse beside a plain setting. The reference lists them all.
    let symbol = (parameter.expert && !parameter.symbol.is_empty())
        .then(|| format!(" The paper calls it {}.", parameter.symbol));
    view! {
        <div class="field" hidden=is_idle>
            <div class="row spread">
                <label for=path.clone()>{parameter.label}</label>
                <small>
                    {move || achieved.get().map(|figure| format!("Now {}", decimal(figure, 2)))}
                </small>
            </div>
            <div class="row wrapping">
                {slider}{control(path.clone(), parameter.kind)}
                {children.map(|children| children())}
            </div>
            {(path == "network.links").then(Sparseness)}
            {reading}
            <p class="help" id=format!("{path}-help")>
                {parameter.help}
                {symbol}
            </p>
        </div>
    }
    .into_any()
}

/// A list of choices, with a box for each.
fn checkboxes(path: String, parameter: Parameter, choices: &'static [(&str, &str)]) -> AnyView {
    let (document, path) = (app().document, StoredValue::new(path));
    let is_chosen = move |key: &str| {
        let chosen = document.value(&path.read_value());
        chosen.as_array().is_some_and(|chosen| chosen.iter().any(|other| other == key))
    };
    let checkbox = move |&(key, name): &(&'static str, &'static str)| {
        let toggle = move || {
            let keys = choices.iter().map(|(other, _)| *other);
            let chosen = keys.filter(|&other| is_chosen(other) != (other == key));
            _ = document.set(&path.get_value(), chosen.collect());
        };
        view! {
            <Checkbox label=name is_checked=move || is_chosen(key) toggle=toggle />
        }
    };
    view! {
        <div class="field" role="group" aria-label=parameter.label>
            <span class="label">{parameter.label}</span>
            <div class="row wrapping">{choices.iter().map(checkbox).collect_view()}</div>
            <p class="help">{parameter.help}</p>
        </div>
    }
    .into_any()
}

fn control(id: String, kind: Kind) -> AnyView {
    let App { document, runner, results, .. } = app();
    let path = StoredValue::new(id.clone());
    let text = Signal::derive(move || match document.value(&path.read_value()) {
        // A key that does nothing may be left out of the recipe.
        Value::Null if let Kind::Whole(least, _) = kind => least.to_string(),
        Value::Null if let Kind::Number(least, _) = kind => least.to_string(),
        Value::Null if kind == Kind::Switch => false.to_string(),
        value => shown(&value),
    });
    let problem = Signal::derive(move || runner.problem_at(&path.read_value()));
    let commit = move |mut text: String| {
        if CENSUS_LISTS.contains(&path.read_value().as_str()) {
            text = text.replace('%', "");
        }
        let value = kind
            .accept(&typed(kind, &text)?)
            .map_err(|message| message.replace(" or null", " or left empty"))?;
        document.set(&path.get_value(), value)
    };
    let choices = match kind {
        Kind::Choice(choices) => choices,
        Kind::Switch => &[("true", "Yes"), ("false", "No")],
        _ => {
            let is_number = !matches!(kind, Kind::Text | Kind::Texts | Kind::Numbers(..));
            let suggestions = results.memo(move |shown| {
                match (path.read_value().as_str(), &shown.summary.reading) {
                    ("communities.attribute", _) => {
                        shown.summary.file_columns().map(|column| column.name.clone()).collect()
                    }
                    ("activity.place" | "activity.topics", _) => {
                        let loaded =
                            shown.summary.file_columns().map(|column| (&column.name, column.kind));
                        let invented = shown.summary.report.attributes.iter();
                        let all = loaded
                            .chain(invented.map(|attribute| (&attribute.name, attribute.kind)));
                        let listed = all.filter(|(_, kind)| {
                            matches!(kind, ColumnKind::Category | ColumnKind::Set)
                        });
                        listed.map(|(name, _)| name.clone()).collect()
                    }
                    ("contagion.protect.by" | "contagion.first_cases.by", _) => {
                        let columns = numbers_of(shown).into_iter().map(|(name, _)| name);
                        ["random", "friends"].map(String::from).into_iter().chain(columns).collect()
                    }
                    ("contagion.without", _) => vec!["inside".into(), "between".into()],
                    ("network.join", Some(reading)) => reading.user_columns.clone(),
                    (
                        "network.source" | "network.target" | "network.weight" | "network.time",
                        Some(reading),
                    ) => reading
                        .table
                        .as_ref()
                        .map(|table| table.columns.clone())
                        .unwrap_or_default(),
                    _ => Vec::new(),
                }
            });
            let placeholder =
                if matches!(kind, Kind::Text | Kind::WholeOrNull(..) | Kind::NumberOrNull(..)) {
                    "Automatic"
                } else {
                    ""
                };
            return view! {
                <Entry
                    id=id
                    value=text
                    commit=commit
                    problem=problem
                    is_number=is_number
                    placeholder=placeholder
                    suggestions=suggestions
                />
            }
            .into_any();
        }
    };
    let options: Vec<_> =
        choices.iter().map(|&(key, name)| (key.to_owned(), name.to_owned())).collect();
    view! {
        <Select id=id options=options value=text choose=move |key| _ = commit(key) />
        <FieldProblem message=problem />
    }
    .into_any()
}

fn shown(value: &Value) -> String {
    match value {
        Value::Null => String::new(),
        Value::String(text) => text.clone(),
        Value::Array(items) => items.iter().map(shown).collect::<Vec<_>>().join(", "),
        other => other.as_f64().map_or_else(|| other.to_string(), |number| number.to_string()),
    }
}

/// Parses text as a value of `kind`. Text that does not parse is returned as a string, so that the
/// kind can refuse it with its own message.
fn typed(kind: Kind, text: &str) -> Result<Value, String> {
    let number = |text: &str, is_whole: bool| match parse_number(text, is_whole) {
        Some(number) if number.fract() == 0.0 && number.abs() < 1e18 => Value::from(number as i64),
        number => number.map_or(text.into(), Value::from),
    };
    Ok(match kind {
        Kind::WholeOrNull(..) | Kind::NumberOrNull(..) if text.trim().is_empty() => Value::Null,
        Kind::Whole(..) | Kind::WholeOrNull(..) => number(text, true),
        Kind::Number(..) | Kind::NumberOrNull(..) => number(text, false),
        Kind::Numbers(..) => {
            split_list(text)?.into_iter().map(|item| number(item, false)).collect()
        }
        Kind::Texts => text.split(',').map(str::trim).filter(|item| !item.is_empty()).collect(),
        Kind::Switch => (text == "true").into(),
        _ => text.trim().into(),
    })
}
