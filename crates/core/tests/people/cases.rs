//! Random attributes with random rules, as a recipe has them.

use serde_json::{Value, json};
use throng_core::Random;

/// Half of the networks have users who left.
pub fn recipe(seed: u64) -> Value {
    let random = &mut Random::new(seed, "people");
    let network = match random.chance(0.5) {
        true => json!({ "users": 10 + random.below(150), "mean_degree": random.below(8) }),
        false => json!({ "model": "epicnet", "population": 20 + random.below(200), "steps": 12,
            "attempts": 1, "sign_up": 0.4, "quit": 0.1 }),
    };
    let mut attributes = Vec::new();
    for _ in 0..2 + random.below(3) {
        attributes.push(attribute(&attributes, random));
    }
    json!({ "seed": seed, "network": network, "people": { "attributes": attributes } })
}

pub fn attribute(earlier: &[Value], random: &mut Random) -> Value {
    let mut attribute = json!({ "name": format!("a{}", earlier.len()) });
    let kind = random.below(10);
    match kind {
        0 => attribute["kind"] = json!(["name", "handle", "email"][random.below(3) as usize]),
        1..4 => {
            let mut quantiles: Vec<u32> =
                (0..2 + random.below(3)).map(|_| random.below(100)).collect();
            quantiles.sort_unstable();
            (attribute["quantiles"], attribute["decimals"]) =
                (json!(quantiles), json!(random.below(2)));
            attribute["with_degree"] = json!(random.chance(0.3).then(|| random.unit() - 0.5));
        }
        _ => {
            let pick = if kind < 6 { 2 } else { 1 };
            let weights: Vec<f64> =
                (0..pick + 1 + random.below(4)).map(|_| f64::from(pick) + random.unit()).collect();
            let value = |(at, weight): (usize, &f64)| json!({ "name": format!("v{at}"), "frequency": weight / weights.iter().sum::<f64>() });
            (attribute["values"], attribute["pick"]) =
                (weights.iter().enumerate().map(value).collect(), json!(pick));
        }
    }
    if kind == 0 {
        return attribute;
    }
    attribute["homophily"] = json!(random.chance(0.5).then(|| random.unit() - 0.3));
    attribute["blank"] =
        json!((attribute["pick"] != 2 && random.chance(0.2)).then(|| random.unit() / 2.0));
    let parents: Vec<&Value> = earlier.iter().filter(|parent| parent["kind"].is_null()).collect();
    let rules = (0..random.below(4)).filter_map(|_| rule(&attribute, &parents, random)).collect();
    attribute["rules"] = rules;
    let parent =
        random.pick(&parents).filter(|parent| parent["pick"] == 1 && attribute["pick"] == 1);
    if let Some(parent) = parent.filter(|_| random.chance(0.5)) {
        let cells = json!([[random.below(9), random.below(9)], [random.below(9), 0]]);
        attribute["table"] = json!({ "by": parent["name"], "rows": ["v0", "v1"], "columns": ["v1", "v0"], "cells": cells });
    }
    attribute
}

fn selection(attribute: &Value, random: &mut Random) -> Value {
    match attribute["values"].as_array() {
        Some(values) => json!([values[random.below(values.len() as u32) as usize]["name"]]),
        None => json!({ ["min", "max"][random.below(2) as usize]: random.below(100) }),
    }
}

fn rule(attribute: &Value, parents: &[&Value], random: &mut Random) -> Option<Value> {
    let mut among = json!({});
    for _ in 0..1 + random.below(2) {
        let parent = random.pick(parents)?;
        among[parent["name"].as_str()?] = selection(parent, random);
    }
    let value = selection(attribute, random);
    Some(match random.below(6) {
        0 => json!({ "value": value, "only": among }),
        1 => json!({ "value": value, "share": random.unit(), "among": among }),
        2 => json!({ "value": value, "times": 3.0 * random.unit(), "among": among }),
        _ => json!({ "value": value, "never": among }),
    })
}
