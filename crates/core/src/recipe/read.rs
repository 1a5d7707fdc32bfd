//! Reads a recipe from JSON. Each stage reads its own part.

use serde_json::{Map, Value};

use super::{PeopleSettings, Recipe, SEED, VERSION};
use crate::communities::CommunityMethod;
use crate::network::{Country, NetworkModel};
use crate::problem::require;
use crate::settings::{Kind, Node, Variant};
use crate::{Problem, people};

/// The parts of a recipe that choose a variant, each with its choosing key.
pub(super) const CHOOSING_PARTS: [(&str, &str, &[Variant]); 2] = [
    ("network", "model", NetworkModel::VARIANTS),
    ("communities", "method", CommunityMethod::VARIANTS),
];

pub(super) fn recipe(value: &Value) -> Result<Recipe, Problem> {
    let root = Node { value, path: String::new() };
    // Before the keys, since a later version will have keys that this one does not know.
    if let Some(version) = root.get("version") {
        let number: u32 = version.read(Kind::Whole(1, u32::MAX.into()))?;
        require!(
            number <= VERSION,
            "version",
            "this recipe is of version {number}, and this Throng reads up to {VERSION}; \
             update Throng"
        );
    }
    let mut keys = vec!["$schema", "version", "seed", "network", "communities", "people"];
    keys.extend(Recipe::OPTIONAL_PARTS.iter().map(|part| part.key));
    root.allow(&keys)?;
    let empty = Value::Object(Map::new());
    let part = |key: &str| root.get(key).unwrap_or(Node { value: &empty, path: key.into() });

    let [(_, model, models), (_, method, methods)] = CHOOSING_PARTS;
    let with_code = with_country_code(part("network").value)?;
    let given = with_code.as_ref().map(|value| Node { value, path: "network".into() });
    let mut network: NetworkModel = given.unwrap_or(part("network")).variant(
        (model, models),
        "growth",
        NetworkModel::from_checked,
    )?;
    network.settle_links();
    let is_planted = network.variant().plants_communities
        && ["count", "resolution"].iter().all(|key| part("communities").get(key).is_none());
    let seed = root.get("seed").map_or(Ok(1), |seed| seed.read(SEED.kind))?;
    let communities = part("communities").variant(
        (method, methods),
        if is_planted { "planted" } else { "louvain" },
        CommunityMethod::from_checked,
    )?;
    let is_society = matches!(network, NetworkModel::Society(_));
    let usual = if is_society { PeopleSettings::of_society } else { people::classic };
    let people = people::read_settings(&part("people"), usual)?;
    Recipe::with_optional_parts(seed, network, communities, people, &root)
}

/// A society's settings with its country as a code, however that was written.
fn with_country_code(network: &Value) -> Result<Option<Value>, Problem> {
    let Some(country) = network["country"].as_str().filter(|_| network["model"] == "society")
    else {
        return Ok(None);
    };
    let mut network = network.clone();
    network["country"] = Country::code_of(country)?;
    Ok(Some(network))
}
