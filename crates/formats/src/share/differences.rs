//! How one recipe's JSON differs from another's, as changes of the form `PATH:JSON`.

use serde_json::Value;
use throng_core::words::quoted;

use crate::ReadError;

/// The limit on a path's depth, which is more than any recipe needs.
const MAX_DEPTH: usize = 12;

/// A path with its new value, or with `None` if its key is gone.
pub(super) type Change = (String, Option<Value>);

pub(super) fn changes(base: &Value, changed: &Value) -> Vec<Change> {
    let mut changes = Vec::new();
    gather("", Some(base), changed, &mut changes);
    changes
}

pub(super) fn between(base: &Value, changed: &Value) -> Vec<String> {
    let text = |(path, value): Change| match value {
        Some(value) => format!("{path}:{value}"),
        None => format!("{path}:"),
    };
    changes(base, changed).into_iter().map(text).collect()
}

fn gather(path: &str, base: Option<&Value>, changed: &Value, changes: &mut Vec<Change>) {
    let inner = |step: &str| if path.is_empty() { step.into() } else { format!("{path}.{step}") };
    match (base, changed) {
        (Some(base), _) if base == changed => {}
        // A different model has different keys, so it is written out whole.
        (Some(Value::Object(base)), Value::Object(new))
            if ["model", "method"].iter().all(|tag| base.get(*tag) == new.get(*tag)) =>
        {
            new.iter().for_each(|(key, value)| gather(&inner(key), base.get(key), value, changes));
            let gone = base.keys().filter(|key| !new.contains_key(*key));
            changes.extend(gone.map(|key| (inner(key), None)));
        }
        (Some(Value::Array(base)), Value::Array(new)) if base.len() <= new.len() => {
            for (at, value) in new.iter().enumerate() {
                gather(&inner(&at.to_string()), base.get(at), value, changes);
            }
        }
        _ => changes.push((path.into(), Some(changed.clone()))),
    }
}

/// Applies one change. An empty value removes the key, and the position just past a list's end
/// appends to it.
pub(super) fn apply(recipe: &mut Value, change: &str) -> Result<(), ReadError> {
    let refusal = || ReadError::new(format!("{} is not a change to its preset", quoted(change)));
    let (path, json) = change.split_once(':').ok_or_else(refusal)?;
    let (parent, last) = path.rsplit_once('.').unwrap_or(("", path));
    let pointer: String = parent.split_terminator('.').flat_map(|step| ["/", step]).collect();
    let parent = recipe.pointer_mut(&pointer).filter(|_| path.split('.').count() <= MAX_DEPTH);
    // Someone who writes a link by hand leaves out the quotes around a word.
    let is_word = !json.is_empty() && json.chars().all(|c| c.is_ascii_alphabetic() || c == '-');
    let word = || is_word.then(|| json.into()).ok_or_else(refusal);
    let value = || serde_json::from_str(json).or_else(|_| word());
    match (parent, last.parse::<usize>()) {
        (Some(Value::Object(keys)), _) if json.is_empty() => drop(keys.remove(last)),
        (Some(Value::Object(keys)), _) => drop(keys.insert(last.into(), value()?)),
        (Some(Value::Array(items)), Ok(at)) if at < items.len() => items[at] = value()?,
        (Some(Value::Array(items)), Ok(at)) if at == items.len() => items.push(value()?),
        _ => return Err(refusal()),
    }
    Ok(())
}
