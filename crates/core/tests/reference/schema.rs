//! The recipe's JSON Schema.

use serde_json::{Value, json};
use throng_core::activity::ActivitySettings;
use throng_core::communities::CommunityMethod;
use throng_core::endorsements::{MAX_SKILLS, SkillSettings};
use throng_core::network::NetworkModel;
use throng_core::people::{Attribute, MAX_RULES, Naming, PeopleSettings};
use throng_core::recipe::{
    ClassRule, Kind, MAX_ATTRIBUTES, MAX_VALUES, Parameter, SEED, Spread, VERSION, Variant,
};

use crate::default_at;

pub fn recipe() -> Value {
    let mut schema = object(json!({
        "$schema": { "type": "string" },
        "version": of_kind(Kind::Whole(1, VERSION.into())),
        "seed": setting(&SEED, &json!(1)),
        "network": stage("model", NetworkModel::VARIANTS, &["growth"]),
        "communities": stage("method", CommunityMethod::VARIANTS, &["planted", "louvain"]),
        "people": people(),
        "endorsements": { "anyOf": [{ "type": "null" }, endorsements()] },
        "activity": { "anyOf": [{ "type": "null" }, activity()] },
    }));
    schema["$schema"] = json!("https://json-schema.org/draft/2020-12/schema");
    schema["title"] = json!("A Throng recipe");
    schema
}

fn object(properties: Value) -> Value {
    json!({ "type": "object", "additionalProperties": false, "properties": properties })
}

fn list(items: Value) -> Value {
    json!({ "type": "array", "items": items })
}

fn map(values: Value) -> Value {
    json!({ "type": "object", "additionalProperties": values })
}

fn with(mut schema: Value, key: &str, value: Value) -> Value {
    schema[key] = value;
    schema
}

fn of_kind(kind: Kind) -> Value {
    let range = |kind, min, max| json!({ "type": kind, "minimum": min, "maximum": max });
    match kind {
        Kind::Whole(min, max) => range(json!("integer"), json!(min), json!(max)),
        Kind::WholeOrNull(min, max) => range(json!(["integer", "null"]), json!(min), json!(max)),
        Kind::Number(min, max) => range(json!("number"), json!(min), json!(max)),
        Kind::NumberOrNull(min, max) => range(json!(["number", "null"]), json!(min), json!(max)),
        Kind::Numbers(min, max) => list(of_kind(Kind::Number(min, max))),
        Kind::Choice(options) => json!({ "enum": Vec::from_iter(options.iter().map(|o| o.0)) }),
        Kind::Switch => json!({ "type": "boolean" }),
        Kind::Text => json!({ "type": ["string", "number"] }),
        _ => panic!("the schema does not know {kind:?}"),
    }
}

fn setting(parameter: &Parameter, default: &Value) -> Value {
    let described = with(of_kind(parameter.kind), "description", json!(parameter.help));
    with(described, "default", default.clone())
}

/// An object with these settings beside the `other` properties.
fn settings(parameters: &[Parameter], defaults: &Value, other: Value) -> Value {
    let mut schema = object(other);
    for parameter in parameters {
        let place = parameter.key.split('.').fold(&mut schema, |parent, key| {
            if parent.is_null() {
                *parent = object(json!({}));
            }
            &mut parent["properties"][key]
        });
        *place = setting(parameter, default_at(defaults, parameter.key));
    }
    schema
}

/// One of the variants. The `implied` ones need not be named.
fn stage(tag: &str, variants: &[Variant], implied: &[&str]) -> Value {
    let one = |variant: &Variant| {
        let name = json!({ tag: { "const": variant.key, "description": variant.help } });
        let required = if implied.contains(&variant.key) { json!([]) } else { json!([tag]) };
        with(settings(variant.parameters, &(variant.defaults)(), name), "required", required)
    };
    json!({ "anyOf": Vec::from_iter(variants.iter().map(one)) })
}

fn required(schema: Value, keys: &[&str]) -> Value {
    with(schema, "required", json!(keys))
}

fn rule() -> Value {
    let text = || of_kind(Kind::Text);
    let end = json!({ "type": ["string", "number", "null"] });
    let selection =
        json!({ "anyOf": [text(), list(text()), object(json!({ "min": end, "max": end }))] });
    let conditions = map(selection.clone());
    let rule = |key: &str, own: Value| {
        let mut keys = json!({ "value": selection, "among": conditions, key: own });
        keys.as_object_mut()
            .unwrap()
            .retain(|other, _| other != "among" || ["share", "times"].contains(&key));
        let all: Vec<&str> = keys.as_object().unwrap().keys().map(String::as_str).collect();
        required(object(keys.clone()), &all)
    };
    json!({ "anyOf": [
        rule("never", conditions.clone()),
        rule("only", conditions.clone()),
        rule("share", of_kind(Kind::SHARE)),
        rule("times", of_kind(Kind::Number(0.0, 1000.0))),
    ] })
}

fn attribute() -> Value {
    let text = || of_kind(Kind::Text);
    let value =
        object(json!({ "name": text(), "frequency": of_kind(Kind::SHARE), "group": text() }));
    let values = list(json!({ "anyOf": [text(), with(value, "required", json!(["name"]))] }));
    let cells = list(of_kind(Kind::Numbers(0.0, 1e12)));
    let table = object(
        json!({ "by": text(), "rows": list(text()), "columns": list(text()), "cells": cells }),
    );
    let of_kinds = |kinds: &[&str], parameters: &[Parameter], mut keys: Value, needed: &str| {
        (keys["name"], keys["description"], keys["kind"]) =
            (text(), text(), json!({ "enum": kinds }));
        let mut parameters = parameters.to_vec();
        if needed != "kind" {
            parameters.extend([Attribute::BLANK, Attribute::HOMOPHILY]);
            keys["rules"] = with(list(rule()), "maxItems", json!(MAX_RULES));
            keys["table"] = required(table.clone(), &["by", "rows", "columns", "cells"]);
        }
        required(settings(&parameters, &attribute_defaults(), keys), &["name", needed])
    };
    let values = json!({ "values": with(values, "maxItems", json!(MAX_VALUES)) });
    let quantiles = |item| json!({ "quantiles": with(list(item), "minItems", json!(2)) });
    let names = json!({ "gender": text(), "age": text(), "female_names": list(text()), "male_names": list(text()), "last_names": list(text()) });
    json!({ "anyOf": [
        of_kinds(&["unordered", "ordered", "grouped"], &[Attribute::PICK, Attribute::WITH_DEGREE], values, "values"),
        of_kinds(&["number"], &[Attribute::DECIMALS, Attribute::WITH_DEGREE], quantiles(json!({ "type": "number" })), "quantiles"),
        of_kinds(&["date"], &[Attribute::WITH_DEGREE], quantiles(json!({ "type": "string" })), "quantiles"),
        of_kinds(&["name"], &[Naming::YEAR], names, "kind"),
        of_kinds(&["handle", "email"], &[], json!({}), "kind"),
    ] })
}

fn attribute_defaults() -> Value {
    let Attribute { pick, decimals, blank, naming, .. } = Attribute::new("");
    json!({ "pick": pick, "decimals": decimals, "blank": blank, "year": naming.year })
}

fn people() -> Value {
    let text = || of_kind(Kind::Text);
    let text_or_null = || json!({ "type": ["string", "number", "null"] });
    let lists = json!({
        "invent": setting(&PeopleSettings::INVENT, &json!(true)),
        "attributes": with(list(attribute()), "maxItems", json!(MAX_ATTRIBUTES)),
        "profiles": list(object(json!({ "name": text(), "values": map(text_or_null()) }))),
        "assignment": map(text_or_null()),
        "class": object(json!({
            "when": map(json!({ "anyOf": [text(), list(text())] })),
            "noise": setting(&ClassRule::NOISE, &json!(ClassRule::default().noise)),
        })),
    });
    settings(Spread::PARAMETERS, &json!(Spread::default()), lists)
}

fn endorsements() -> Value {
    let weights = list(of_kind(Kind::Numbers(0.0, 1000.0)));
    let lists = json!({
        "skills": with(list(of_kind(Kind::Text)), "maxItems", json!(MAX_SKILLS)),
        "matrix": list(of_kind(Kind::Numbers(0.0, 1.0))),
        "weights": with(weights, "type", json!(["array", "null"])),
    });
    settings(SkillSettings::PARAMETERS, &json!(SkillSettings::default()), lists)
}

fn activity() -> Value {
    settings(ActivitySettings::PARAMETERS, &json!(ActivitySettings::default()), json!({}))
}
