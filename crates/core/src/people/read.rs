//! Reads the `people` part of a recipe.

use std::collections::BTreeMap;

use super::{Attribute, AttributeValue, ClassRule, Closeness, PeopleSettings, Profile, Spread};
use crate::Problem;
use crate::settings::{Kind, Node};

pub(crate) fn read_settings(node: &Node) -> Result<PeopleSettings, Problem> {
    let lists = ["attributes", "profiles", "assignment", "class"];
    let spread = node.settings(Spread::PARAMETERS, &lists)?;

    // The default profiles and class rule only make sense with the default attributes.
    let mut people = match node.get("attributes") {
        Some(list) => {
            PeopleSettings::of(list.items()?.iter().map(attribute).collect::<Result<_, _>>()?)
        }
        None => classic(),
    };
    people.spread = spread;
    if let Some(list) = node.get("profiles") {
        people.profiles = list.items()?.iter().zip(0..).map(profile).collect::<Result<_, _>>()?;
        people.assignment.clear();
    }
    if let Some(assignment) = node.get("assignment") {
        people.assignment = map(&assignment, |name| {
            (!name.value.is_null()).then(|| name.read(Kind::Text)).transpose()
        })?;
    }
    if let Some(class) = node.get("class") {
        read_class(&class, &mut people.class)?;
    }
    Ok(people)
}

/// The attributes, frequencies and profiles of MEDICI's default configuration (Nettleton,
/// Nettleton and Canal i Farriol, 2021).
fn classic() -> PeopleSettings {
    let value = serde_json::from_str(include_str!("classic.json")).unwrap_or_default();
    read_settings(&Node { value: &value, path: "people".into() }).expect("the tests read it")
}

fn map<T>(
    node: &Node,
    read: impl Fn(&Node) -> Result<T, Problem>,
) -> Result<BTreeMap<String, T>, Problem> {
    node.entries()?.iter().map(|(key, node)| Ok(((*key).to_owned(), read(node)?))).collect()
}

fn attribute(node: &Node) -> Result<Attribute, Problem> {
    node.allow(&["name", "description", "kind", "values"])?;
    let mut values = Vec::new();
    let mut without_frequency = Vec::new();
    for item in node.required("values")?.items()? {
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
    let has_groups = values.iter().any(|value| !value.group.is_empty());
    let implied = if has_groups { Closeness::Grouped } else { Closeness::Unordered };
    Ok(Attribute {
        name: node.required("name")?.read(Kind::Text)?,
        description: node.text("description")?,
        kind: node.get("kind").map_or(Ok(implied), |kind| kind.read(Closeness::KIND))?,
        values,
    })
}

fn profile((node, number): (&Node, u32)) -> Result<Profile, Problem> {
    node.allow(&["name", "values"])?;
    let name = node.get("name").map_or(Ok(format!("Profile {number}")), |n| n.read(Kind::Text))?;
    let mut values = BTreeMap::new();
    if let Some(given) = node.get("values") {
        for (attribute, value) in given.entries()?.iter().filter(|(_, v)| !v.value.is_null()) {
            values.insert((*attribute).to_owned(), value.read(Kind::Text)?);
        }
    }
    Ok(Profile { name, values })
}

fn read_class(node: &Node, class: &mut ClassRule) -> Result<(), Problem> {
    node.allow(&["when", "noise"])?;
    if let Some(when) = node.get("when") {
        class.when = map(&when, |accepted| match accepted.items() {
            Ok(items) => items.iter().map(|item| item.read(Kind::Text)).collect(),
            Err(_) => Ok(vec![accepted.read(Kind::Text)?]),
        })?;
    }
    if let Some(noise) = node.get("noise") {
        class.noise = noise.read(ClassRule::NOISE.kind)?;
    }
    Ok(())
}
