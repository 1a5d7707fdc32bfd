//! Changes one value of a recipe's JSON by its path.

use std::mem::discriminant;

use serde_json::Value;

use super::read::CHOOSING_PARTS;
use crate::Problem;
use crate::settings::find_variant;
use crate::words::{quoted, shortened, suggestion};

/// Unknown keys are written as they are: reading the recipe then names them.
pub(super) fn set(recipe: &mut Value, path: &str, value: Value) -> Result<(), Problem> {
    let problem = |message: String| Problem::new(shortened(path, 100), message);
    for (stage, tag, variants) in CHOOSING_PARTS {
        if let (true, Some(key)) = (path == format!("{stage}.{tag}"), value.as_str()) {
            // A change of model or method keeps the settings that both have.
            let kept = (find_variant(variants, key, path)?.defaults)();
            if let Some(settings) = recipe[stage].as_object_mut() {
                // A setting of the same key is dropped if its type differs: one model's `null` may
                // be a required number in another, and a list may be a table.
                let suits = |default: &Value, given: &Value| {
                    default.is_null() && !given.is_object()
                        || discriminant(default) == discriminant(given)
                };
                settings.retain(|key, given| {
                    kept.get(key).is_some_and(|default| suits(default, given))
                });
            }
        }
    }
    let steps: Vec<&str> = path.split(['.', '[', ']']).filter(|step| !step.is_empty()).collect();
    if !(1..=8).contains(&steps.len()) {
        return Err(problem("not a path in a recipe, such as network.users".into()));
    }
    let mut place = recipe;
    for step in steps {
        place = match place {
            Value::Array(items) => {
                let named = items.iter().position(|item| item["name"] == step);
                let Some(found) = named.or(step.parse().ok().filter(|&at| at < items.len())) else {
                    let advice = suggestion(step, items.iter().filter_map(|i| i["name"].as_str()));
                    return Err(problem(format!("the list has no {}; {advice}", quoted(step))));
                };
                &mut items[found]
            }
            Value::Object(_) | Value::Null => &mut place[step],
            _ => return Err(problem(format!("a single value has no part {}", quoted(step)))),
        };
    }
    *place = value;
    Ok(())
}
