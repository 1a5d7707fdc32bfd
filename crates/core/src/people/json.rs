//! Reads and writes an attribute as JSON. A key that its kind does not take is an error.

use serde_json::{Value, json};

use super::read::texts;
use super::{Attribute, AttributeKey, AttributeKind, AttributeValue};
use crate::problem::require;
use crate::settings::{Kind, Node};
use crate::words::{listed, quoted};
use crate::{Problem, Quantity};

/// The keys that are saved even when they have their default.
const ALWAYS_SAVED: [&str; 4] = ["name", "kind", "decimals", "year"];

pub(super) fn read_attribute(node: &Node) -> Result<Attribute, Problem> {
    node.allow(&keys_of_all_kinds())?;
    let read = |attribute: &mut Attribute, key: &AttributeKey| {
        let given = if key.takes_null() { node.given(key.key) } else { node.get(key.key) };
        given.map_or(Ok(()), |given| (key.read)(attribute, &given))
    };

    // The values come first, since they imply the kind and the decimals where those are not given.
    let mut attribute = Attribute::default();
    for key in AttributeKey::ALL.iter().filter(|key| key.lists_values()) {
        read(&mut attribute, key)?;
    }
    attribute.decimals = implied_decimals(&attribute.quantiles);
    attribute.kind = match node.get(Attribute::KIND.key) {
        Some(kind) => kind.read(Attribute::KIND.kind)?,
        None => implied_kind(&attribute),
    };
    check_keys(node, attribute.kind)?;
    for key in AttributeKey::of(attribute.kind).filter(|key| !key.lists_values()) {
        read(&mut attribute, key)?;
    }
    Ok(attribute)
}

/// Each key once, kind by kind.
fn keys_of_all_kinds() -> Vec<&'static str> {
    let mut all = Vec::new();
    for key in AttributeKind::ALL.iter().copied().flat_map(AttributeKey::of) {
        if !all.contains(&key.key) {
            all.push(key.key);
        }
    }
    all
}

/// Checks that an attribute has the keys that its kind needs, and none that it does not take.
fn check_keys(node: &Node, kind: AttributeKind) -> Result<(), Problem> {
    let keys = AttributeKey::of(kind);
    for (name, entry) in node.entries()? {
        require!(
            keys.clone().any(|key| key.key == name),
            entry.path,
            "the kind {} does not take this key, only {}",
            json!(kind),
            listed(keys.map(|key| quoted(key.key)), "and")
        );
    }
    let needed = keys.filter(|key| key.lists_values()).map(|key| key.key);
    needed.chain(["name"]).try_for_each(|key| node.required(key).map(drop))
}

fn implied_kind(Attribute { values, quantiles, .. }: &Attribute) -> AttributeKind {
    match quantiles.first() {
        Some(first) if first.is_date() => AttributeKind::Date,
        Some(_) => AttributeKind::Number,
        None if values.iter().any(|value| !value.group.is_empty()) => AttributeKind::Grouped,
        None => AttributeKind::Unordered,
    }
}

/// The most decimals that any quantile has.
fn implied_decimals(quantiles: &[Quantity]) -> u32 {
    let decimals = |text: String| text.split_once('.').map_or(0, |(_, end)| end.len().min(6));
    quantiles.iter().map(|quantile| decimals(quantile.to_string())).max().unwrap_or_default() as u32
}

/// Values without a frequency share what the others leave.
pub(super) fn read_values(list: &Node) -> Result<Vec<AttributeValue>, Problem> {
    let mut values = Vec::new();
    let mut without_frequency = Vec::new();
    for item in list.items()? {
        let mut value = AttributeValue::default();
        if item.value.is_object() {
            item.allow(&["name", "frequency", "group"])?;
            value.name = item.required("name")?.read(Kind::Text)?;
            value.group = item.text("group")?;
        } else {
            value.name = item.read(Kind::Text)?;
        }
        match item.get("frequency") {
            Some(frequency) => value.frequency = frequency.read(Kind::SHARE)?,
            None => without_frequency.push(values.len()),
        }
        values.push(value);
    }
    let left = (1.0 - values.iter().map(|value| value.frequency).sum::<f64>()).max(0.0);
    for &place in &without_frequency {
        values[place].frequency = left / without_frequency.len() as f64;
    }
    Ok(values)
}

pub(super) fn read_names(list: &Node) -> Result<Vec<String>, Problem> {
    let names = texts(list)?;
    require!(names.iter().all(|name| !name.trim().is_empty()), &list.path, "a name is blank");
    Ok(names)
}

impl TryFrom<Value> for Attribute {
    type Error = Problem;

    fn try_from(value: Value) -> Result<Self, Problem> {
        read_attribute(&Node { value: &value, path: "attribute".into() })
    }
}

impl From<Attribute> for Value {
    /// Leaves out the keys that do nothing, so that a plain attribute is written as it always was.
    fn from(attribute: Attribute) -> Self {
        let mut keys = Vec::from_iter(AttributeKey::of(attribute.kind));
        // Released recipes have `with_degree` after `blank` and `homophily`, unlike the schema.
        let place = |name| keys.iter().position(|key| key.key == name);
        if let Some((from, to)) = place("with_degree").zip(place("homophily")) {
            keys[from..=to].rotate_left(1);
        }
        let entries = keys.into_iter().map(|key| (key, (key.write)(&attribute)));
        let is_saved = |(key, value): &(&AttributeKey, Value)| {
            key.lists_values() || ALWAYS_SAVED.contains(&key.key) || *value != key.default_value()
        };
        entries.filter(is_saved).map(|(key, value)| (key.key, value)).collect()
    }
}
