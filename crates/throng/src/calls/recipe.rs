//! Builds a recipe from a call's keywords and files.

use serde_json::{Value, json};
use throng_core::recipe::Variant;
use throng_core::words::{listed, missing_file, quoted};

use super::CallFiles;
use super::keywords::{Keywords, keyword_for, refusal, unknown_keyword};
use crate::{CommunityMethod, Error, ErrorCode, FileRole, NetworkModel, Outcome, Recipe, Result};

/// Starts from `recipe`, which is a preset's name or a whole recipe. Then come `model`, the files,
/// the network's settings, the paths in `set`, and `seed`. Any other keyword is refused.
pub(super) fn from_keywords(mut keywords: Keywords, files: &CallFiles) -> Result<Outcome<Recipe>> {
    keywords.allow(&["graph", "users", "communities", "attributes"]);
    let mut built = start(keywords.take("recipe").unwrap_or_default())?;
    built = opened(built, FileRole::Recipe, files)?;
    let first = built.value.clone();
    if let Some(model) = keywords.text("model")? {
        if model != "file" && files.name(FileRole::Network).is_some() {
            return Err(refusal("model", "a graph takes the model's place, so give only one"));
        }
        built.value = built.value.with("network.model", model.into())?;
    }
    for role in [FileRole::Network, FileRole::Communities, FileRole::Users, FileRole::Attributes] {
        built = opened(built, role, files)?;
    }

    let mut changes = Vec::new();
    if let Some(attribute) = keywords.text("community_attribute")? {
        let method = json!({ "method": "attribute", "attribute": attribute });
        changes.push(("communities".into(), method));
    }
    changes.extend(settings(&mut keywords, &built.value)?);
    changes.extend(keywords.object("set")?);
    changes.extend(keywords.take("seed").filter(|it| !it.is_null()).map(|it| ("seed".into(), it)));
    refuse_settings_of_other_models(&keywords, &built.value)?;
    refuse_other_names(&keywords, &built.value)?;
    keywords.finish()?;

    let Outcome { value: recipe, warnings, .. } = &mut built;
    for (path, value) in &changes {
        *recipe = recipe.with(path, value.clone())?;
    }
    recipe.check().map_err(|mut problem| {
        let is_given = |path: &str| changes.iter().any(|(given, _)| given == path);
        let sizes = ["network.links", "network.mean_degree"];
        if sizes.contains(&&*problem.field)
            && is_given("network.users")
            && !sizes.into_iter().any(is_given)
        {
            problem.message +=
                &format!("; that is the recipe's own, so give {} too", keyword_for(&problem.field));
        }
        problem
    })?;
    warnings.extend(recipe.swapped_people_since(&first));
    warnings.extend(changes.iter().flat_map(|(path, value)| recipe.overridden(path, value)));
    require_files(recipe, files)?;
    Ok(built)
}

pub(super) fn start(given: Value) -> Result<Outcome<Recipe>> {
    let recipe = match &given {
        Value::Null => Recipe::default(),
        Value::String(preset) => Recipe::preset(preset)?,
        whole => Recipe::from_value(whole)?,
    };
    let warnings = if given.is_object() { recipe.overridden("", &given) } else { Vec::new() };
    Ok(Outcome::new(recipe, Vec::new(), warnings))
}

/// Takes in the file of a role, if the call has one.
pub(super) fn opened(
    so_far: Outcome<Recipe>,
    role: FileRole,
    files: &CallFiles,
) -> Result<Outcome<Recipe>> {
    let Some(name) = files.name(role) else { return Ok(so_far) };
    let opened = crate::open(&so_far.value, role, name, files, Default::default())?;
    Ok(opened.map(|opened| opened.recipe).after(so_far))
}

/// The keys of the recipe's `network` or `communities` that a keyword can set.
fn keys_of(recipe: &Recipe, section: &str) -> Vec<String> {
    let Value::Object(settings) = recipe.to_value()[section].take() else { return Vec::new() };
    let keys = settings.into_iter().map(|(key, _)| key);
    keys.filter(|key| !["model", "method", "name", "table"].contains(&key.as_str())).collect()
}

/// The paths in a section that the keywords set, with their values.
pub(super) fn settings_of(
    keywords: &mut Keywords,
    recipe: &Recipe,
    section: &str,
) -> Vec<(String, Value)> {
    let setting = |key: String| {
        let path = format!("{section}.{key}");
        let value = match keywords.take(&keyword_for(&path))? {
            Value::Bool(is_so) if ["header", "missing"].contains(&key.as_str()) => {
                if is_so { "yes" } else { "no" }.into()
            }
            Value::Null if ["weight", "time"].contains(&key.as_str()) => "none".into(),
            value => value,
        };
        Some((path, value))
    };
    keys_of(recipe, section).into_iter().filter_map(setting).collect()
}

/// The keywords that are settings of the recipe's network, or of its file of communities.
fn settings(keywords: &mut Keywords, recipe: &Recipe) -> Result<Vec<(String, Value)>> {
    let mut changes = settings_of(keywords, recipe, "network");
    if matches!(recipe.communities, CommunityMethod::File(_)) {
        changes.extend(settings_of(keywords, recipe, "communities"));
    }
    if recipe.network_file().is_some() {
        if keywords.take("users").is_some() {
            return Err(refusal(
                "users",
                "beside a graph, it must be a table of that graph's users",
            ));
        }
        let direction = |is_directed| if is_directed { "directed" } else { "undirected" };
        let directed = keywords.flag("directed")?.map(direction);
        changes.extend(directed.map(|direction| ("network.direction".into(), direction.into())));
    }
    Ok(changes)
}

/// The keyword that is spelt most like such a setting would be a poor suggestion.
fn refuse_settings_of_other_models(keywords: &Keywords, recipe: &Recipe) -> Result<()> {
    for keyword in keywords.remaining() {
        let has_it = |model: &&Variant| (model.defaults)().get(keyword).is_some();
        let models = Vec::from_iter(NetworkModel::VARIANTS.iter().filter(has_it).map(|it| it.key));
        let cause = match (recipe.network.variant().key, &models[..]) {
            (_, []) => continue,
            ("file", _) => "it is a setting of a model, and your own graph takes that one's \
                place"
                .into(),
            (_, ["file"]) => "it says how to read your own graph, and there is none".into(),
            (model, _) => format!(
                "the model {model} has no such setting, unlike {}; its own are {}",
                listed(models, "and"),
                listed(keys_of(recipe, "network"), "and")
            ),
        };
        return Err(Error { code: ErrorCode::UnknownKeyword, ..refusal(keyword, cause) });
    }
    Ok(())
}

/// What NetworkX, igraph and Faker call a setting, with its path in a recipe.
const OTHER_NAMES: &[(&[&str], &str)] = &[
    (&["n", "nodes", "count"], "network.users"),
    (&["edges"], "network.links"),
    (&["mu"], "network.mixing"),
    (&["tau1"], "network.degree_exponent"),
    (&["tau2"], "network.size_exponent"),
    (&["average_degree"], "network.mean_degree"),
    (&["min_community"], "network.min_size"),
    (&["max_community"], "network.max_size"),
    (&["locale"], "people.locale"),
];

/// No suggestion by spelling would find these.
fn refuse_other_names(keywords: &Keywords, recipe: &Recipe) -> Result<()> {
    for keyword in keywords.remaining() {
        let meant = OTHER_NAMES.iter().find(|(names, _)| names.contains(&keyword));
        let Some((_, path)) = meant else { continue };
        let advice = match path.strip_prefix("network.") {
            Some(key) if keys_of(recipe, "network").iter().any(|known| known == key) => {
                format!("Throng calls it {}", quoted(key))
            }
            Some(_) => continue,
            None => format!("give it as {} under the keyword \"set\"", quoted(path)),
        };
        return Err(unknown_keyword(keyword, &advice));
    }
    Ok(())
}

/// Names the first file that the recipe needs and the call lacks, so that the caller can look for
/// it.
fn require_files(recipe: &Recipe, files: &CallFiles) -> Result<()> {
    let mut needed = Vec::new();
    if let NetworkModel::File(file) = &recipe.network {
        needed.push((FileRole::Network, "network.name", "network file", &file.name));
        let table = (FileRole::Users, "network.table", "table of users", &file.table);
        needed.extend((!file.table.is_empty()).then_some(table));
    }
    if let CommunityMethod::File(file) = &recipe.communities {
        needed.push((FileRole::Communities, "communities.name", "community file", &file.name));
    }
    match needed.into_iter().find(|(role, ..)| files.name(*role).is_none()) {
        Some((_, field, noun, name)) => {
            Err(Error::new(ErrorCode::MissingFile, missing_file(noun, name))
                .at(field)
                .in_file(name))
        }
        None => Ok(()),
    }
}
