//! An attribute as JSON. A key that its kind does not take is an error.

use serde_json::{Value, json};

use super::names::Naming;
use super::read::{quantity, texts};
use super::rules::{read_rule, read_table};
use super::{Attribute, AttributeKind, AttributeValue};
use crate::Problem;
use crate::data::ColumnKind;
use crate::problem::require;
use crate::settings::{Kind, Node, Parameter};
use crate::words::{listed, quoted};

const COMMON_KEYS: [&str; 3] = ["name", "description", "kind"];
const CORRECTIONS: [&str; 4] = ["blank", "homophily", "rules", "table"];
const NAMING_KEYS: [&str; 6] =
    ["gender", "age", "year", "female_names", "male_names", "last_names"];

fn keys_of(kind: AttributeKind) -> Vec<&'static str> {
    let own: [&[&str]; 2] = match kind {
        AttributeKind::Name => [&NAMING_KEYS, &[]],
        AttributeKind::Handle | AttributeKind::Email => [&[], &[]],
        AttributeKind::Number => [&["quantiles", "decimals", "with_degree"], &CORRECTIONS],
        AttributeKind::Date => [&["quantiles", "with_degree"], &CORRECTIONS],
        _ => [&["values", "pick", "with_degree"], &CORRECTIONS],
    };
    [&COMMON_KEYS, own[0], own[1]].concat()
}

fn setting<T: serde::de::DeserializeOwned>(
    node: &Node,
    parameter: Parameter,
) -> Result<Option<T>, Problem> {
    node.given(parameter.key).map(|own| own.read(parameter.kind)).transpose()
}

pub(super) fn read_attribute(node: &Node) -> Result<Attribute, Problem> {
    let kinds = [AttributeKind::Unordered, AttributeKind::Number, AttributeKind::Name];
    node.allow(&kinds.map(keys_of).concat().into_iter().fold(Vec::new(), |mut all, key| {
        all.extend(Some(key).filter(|key| !all.contains(key)));
        all
    }))?;
    let list = |key| node.given(key).map_or(Ok(Vec::new()), |own| own.items());
    let values = read_values(&list("values")?)?;
    let quantiles: Vec<_> = list("quantiles")?.iter().map(quantity).collect::<Result<_, _>>()?;
    let implied = match quantiles.first() {
        Some(first) if first.is_date() => AttributeKind::Date,
        Some(_) => AttributeKind::Number,
        None if values.iter().any(|value| !value.group.is_empty()) => AttributeKind::Grouped,
        None => AttributeKind::Unordered,
    };
    let kind = node.get("kind").map_or(Ok(implied), |kind| kind.read(AttributeKind::KIND))?;
    let keys = keys_of(kind);
    for (key, own) in node.entries()? {
        require!(
            keys.contains(&key),
            own.path,
            "the kind {} does not take this key, only {}",
            json!(kind),
            listed(keys.iter().map(|key| quoted(key)), "and")
        );
    }
    let mut needed = ["values", "quantiles"].into_iter().filter(|key| keys.contains(key));
    needed.try_for_each(|key| node.required(key).map(drop))?;
    Ok(Attribute {
        name: node.required("name")?.read(Kind::Text)?,
        description: node.text("description")?,
        pick: setting(node, Attribute::PICK)?.unwrap_or(1),
        decimals: setting(node, Attribute::DECIMALS)?
            .unwrap_or_else(|| implied_decimals(&quantiles)),
        with_degree: setting(node, Attribute::WITH_DEGREE)?,
        blank: setting(node, Attribute::BLANK)?.unwrap_or_default(),
        homophily: setting(node, Attribute::HOMOPHILY)?,
        rules: list("rules")?.iter().map(read_rule).collect::<Result<_, _>>()?,
        table: node.given("table").map(|table| read_table(&table)).transpose()?,
        naming: read_naming(node)?,
        kind,
        values,
        quantiles,
    })
}

/// As many as any quantile has.
fn implied_decimals(quantiles: &[crate::Quantity]) -> u32 {
    let decimals = |text: String| text.split_once('.').map_or(0, |(_, end)| end.len().min(6));
    quantiles.iter().map(|own| decimals(own.to_string())).max().unwrap_or_default() as u32
}

fn read_values(items: &[Node]) -> Result<Vec<AttributeValue>, Problem> {
    let mut values = Vec::new();
    let mut without_frequency = Vec::new();
    for item in items {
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

fn read_naming(node: &Node) -> Result<Naming, Problem> {
    let mut naming =
        Naming { gender: node.text("gender")?, age: node.text("age")?, ..Naming::default() };
    naming.year = setting(node, Naming::YEAR)?.unwrap_or(naming.year);
    for (key, names) in naming.lists() {
        let Some(list) = node.given(key) else { continue };
        *names = texts(&list)?;
        require!(names.iter().all(|name| !name.trim().is_empty()), list.path, "a name is blank");
    }
    Ok(naming)
}

impl TryFrom<Value> for Attribute {
    type Error = Problem;

    fn try_from(value: Value) -> Result<Self, Problem> {
        read_attribute(&Node { value: &value, path: "attribute".into() })
    }
}

impl From<Attribute> for Value {
    /// Leaves out the keys that do nothing, so that a plain attribute is written as it always was.
    fn from(mut attribute: Attribute) -> Self {
        let own = &attribute;
        let is_quantity = matches!(own.column_kind(), ColumnKind::Number | ColumnKind::Date);
        let unless_empty = |text: &str| (!text.is_empty()).then(|| text.into());
        let mut entries: Vec<(&str, Option<Value>)> = vec![
            ("name", Some(json!(own.name))),
            ("description", unless_empty(&own.description)),
            ("kind", Some(json!(own.kind))),
            ("values", Some(json!(own.values))),
            ("pick", (own.pick != 1).then(|| own.pick.into())),
            ("quantiles", is_quantity.then(|| own.quantiles.iter().copied().collect())),
            ("decimals", Some(own.decimals.into())),
            ("blank", (own.blank != 0.0).then(|| own.blank.into())),
            ("homophily", own.homophily.map(Value::from)),
            ("with_degree", own.with_degree.map(Value::from)),
            ("rules", (!own.rules.is_empty()).then(|| own.rules.iter().collect())),
            ("table", own.table.as_ref().map(|table| json!(table))),
            ("gender", unless_empty(&own.naming.gender)),
            ("age", unless_empty(&own.naming.age)),
            ("year", Some(own.naming.year.into())),
        ];
        let keys = keys_of(own.kind);
        let lists = attribute.naming.lists().into_iter();
        entries.extend(lists.map(|(key, names)| (key, (!names.is_empty()).then(|| json!(names)))));
        let taken = entries.into_iter().filter(|(key, _)| keys.contains(key));
        taken.filter_map(|(key, value)| Some((key, value?))).collect()
    }
}
