//! Builds the recipe from the flags.

use std::path::PathBuf;

use anyhow::{Context, Result, bail, ensure};
use serde_json::json;
use throng::words::{json_or_text, quoted};
use throng::{FileRole, Recipe};

use crate::arguments::Generate;
use crate::disk::{Disk, Remarks, name};
use crate::reading_flags::{CommunityFlags, NetworkFlags, flag_for};

/// The recipe of `generate` or `sweep`, its files, and what there is to say about both.
pub fn from_arguments(arguments: &Generate) -> Result<(Recipe, Disk, Remarks)> {
    let disk = Disk::of([
        (FileRole::Recipe, arguments.recipe.as_ref()),
        (FileRole::Network, arguments.graph.as_ref()),
        (FileRole::Users, arguments.network_flags.users.as_ref()),
        (FileRole::Communities, arguments.communities.as_ref()),
        (FileRole::Attributes, arguments.attributes.as_ref()),
    ]);
    if let Some(path) = arguments.recipe.as_ref().filter(|path| !path.exists())
        && let Some(preset) = throng::presets().find(|preset| path.as_os_str() == preset.name)
    {
        bail!("there is no file {0}; for the preset, use --preset {0}", preset.name);
    }
    let start = arguments.preset.as_deref().map_or(Ok(Recipe::default()), Recipe::preset)?;
    let mut remarks = Remarks::default();
    let mut recipe = disk.open_if_given(FileRole::Recipe, start, &mut remarks)?;
    refuse_numbers(arguments, &recipe)?;
    let opened = recipe.clone();
    recipe = with_files(recipe, &disk, &arguments.network_flags, Some(&arguments.community_flags))?;
    remarks.warnings.extend(recipe.swapped_people_since(&opened));
    recipe = disk.open_if_given(FileRole::Attributes, recipe, &mut remarks)?;
    let mut given = Vec::new();
    for setting in &arguments.set {
        let (path, text) = setting
            .split_once('=')
            .with_context(|| format!("--set needs KEY=VALUE, not {}", quoted(setting)))?;
        let (path, value) = (path.trim(), json_or_text(text));
        let changed = recipe.with(path, value.clone())?;
        remarks.warnings.extend(changed.swapped_people_since(&recipe));
        recipe = changed;
        given.push((path, value));
    }
    recipe.seed = arguments.seed.unwrap_or(recipe.seed);
    recipe.check()?;
    remarks.warnings.extend(given.iter().flat_map(|(path, value)| recipe.overridden(path, value)));
    Ok((recipe, disk, remarks))
}

/// Puts the network, its users and its communities in the recipe, with the flags for reading them.
pub fn with_files(
    mut recipe: Recipe,
    disk: &Disk,
    network_flags: &NetworkFlags,
    community_flags: Option<&CommunityFlags>,
) -> Result<Recipe> {
    for role in [FileRole::Network, FileRole::Communities, FileRole::Users] {
        let lacks_network = role == FileRole::Users && recipe.network_file().is_none();
        ensure!(
            !lacks_network || network_flags.users.is_none(),
            "--users needs a network from --graph"
        );
        recipe = disk.open_if_given(role, recipe, &mut Remarks::default())?;
    }
    if let Some(attribute) = community_flags.and_then(|flags| flags.community_attribute.as_ref()) {
        let method = json!({ "method": "attribute", "attribute": attribute });
        recipe = recipe.with("communities", method)?;
    }
    let of_communities = community_flags.into_iter().flat_map(CommunityFlags::settings);
    for (path, value) in network_flags.settings().chain(of_communities) {
        let (variant, needed) = match path.starts_with("network.") {
            true => (recipe.network.variant(), "--graph"),
            false => (recipe.communities.variant(), "--communities"),
        };
        ensure!(variant.key == "file", "{} needs a file from {needed}", flag_for(path));
        recipe = recipe.with(path, value)?;
    }
    Ok(recipe)
}

/// `--users 500` and `--communities 5` are easy slips, since both flags take files.
fn refuse_numbers(arguments: &Generate, recipe: &Recipe) -> Result<()> {
    let number = |path: &Option<PathBuf>| {
        path.as_deref()
            .filter(|path| !path.exists())
            .and_then(|path| name(path).parse::<u64>().ok())
    };
    let is_changed = |key: &str| {
        arguments.graph.is_some() || arguments.set.iter().any(|setting| setting.starts_with(key))
    };
    let settings = recipe.to_value();
    let has = |section: &str, key: &str| settings[section].get(key).is_some();
    let advice = |number, key: &str| {
        format!("there is no file {number}; to ask for that many, use --set {key}={number}")
    };
    if let Some(users) = number(&arguments.network_flags.users) {
        let key = ["users", "population"]
            .into_iter()
            .find(|key| has("network", key) && !is_changed("network.model"));
        bail!(key.map_or(format!("there is no file {users}"), |key| advice(
            users,
            &format!("network.{key}")
        )));
    }
    if let Some(count) = number(&arguments.communities) {
        let is_as_given = !is_changed("network.model") && !is_changed("communities.method");
        let key = match recipe.communities.variant().key {
            "planted" if is_as_given && has("network", "communities") => "network.communities",
            _ if is_as_given && has("communities", "count") => "communities.count",
            _ => "communities.method=louvain --set communities.count",
        };
        bail!(advice(count, key));
    }
    Ok(())
}
