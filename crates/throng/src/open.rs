//! Puts a file into a recipe.

use serde::{Deserialize, Serialize};
use throng_core::communities::CommunityMethod;
use throng_core::network::{NetworkFile, NetworkModel};
use throng_core::words::quoted;
use throng_core::{Recipe, Warning, WarningCode};
use throng_formats::{read_attributes, read_network, read_recipe, read_skill_matrix};

use crate::files::{read_with, require};
use crate::{Error, ErrorCode, FileRole, Files, Note, Outcome, Result};

/// How to [`open`] a file.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct OpenOptions {
    /// When the file replaces one of another name, drops the settings that were about that one.
    /// For a network, Louvain then finds the communities, where the recipe took them from a file
    /// or an attribute. For a table of users, its column of ids is detected anew.
    pub forget_replaced: bool,
    /// Makes the new ones among a file's attributes unrelated to degree, and drops the activity's
    /// use of any that no longer has a list of values.
    #[serde(default)]
    pub settle_attributes: bool,
}

/// A recipe that has taken in a file.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Opened {
    /// The recipe.
    pub recipe: Recipe,
    /// Whether the file was MEDICI's configuration.
    pub is_medici: bool,
    /// The names of the attributes that the file added or replaced.
    pub attributes: Vec<String>,
}

/// A copy of `recipe` that has taken in the file `name`.
///
/// | Role | What happens |
/// |---|---|
/// | `Recipe` | It replaces the recipe. MEDICI's configuration names no files, so those stay. |
/// | `Network`, `Users`, `Communities` | The recipe names the file, which each run then needs. |
/// | `Attributes` | They are added, and replace any of the same name. |
/// | `Skills` | The matrix replaces the recipe's. |
///
/// # Errors
///
/// If the file is faulty, if it has another role than these, or if a table of users has no network
/// file to go with.
pub fn open(
    recipe: &Recipe,
    role: FileRole,
    name: &str,
    files: &dyn Files,
    options: OpenOptions,
) -> Result<Outcome<Opened>> {
    let mut opened = Opened { recipe: recipe.clone(), is_medici: false, attributes: Vec::new() };
    let (mut notes, mut warnings) = (Vec::new(), Vec::new());
    match role {
        FileRole::Recipe => (notes, warnings) = replace_recipe(&mut opened, name, files)?,
        FileRole::Network => notes.extend(use_network(&mut opened.recipe, name, options)),
        FileRole::Users => use_table_of_users(&mut opened.recipe, name, options)?,
        FileRole::Communities => opened.recipe.use_community_file(name),
        FileRole::Attributes => {
            let attributes;
            (attributes, notes) = read_with(files, role, name, read_attributes)?;
            for attribute in attributes {
                opened.attributes.push(attribute.name.clone());
                opened.recipe.people.put_attribute(attribute);
            }
            if options.settle_attributes {
                opened.recipe.settle_attributes(recipe);
            }
            warnings.extend(opened.recipe.lost_since(recipe).map(|lost| {
                let message = format!("Replacing the attributes also removed {lost}.");
                Warning::new(WarningCode::SettingsRemoved, "people.attributes", message)
            }));
        }
        FileRole::Skills => {
            let (names, matrix) = read_with(files, role, name, read_skill_matrix)?;
            opened.recipe.endorsements.get_or_insert_default().replace_matrix(names, matrix);
        }
        FileRole::Survey | FileRole::GroundTruth | FileRole::Found => {
            let message = "a file of this role is for learning or scoring, and not for a recipe";
            return Err(Error::new(ErrorCode::InvalidRequest, message).in_file(name));
        }
    }
    Ok(Outcome::new(opened, Note::assumptions("", notes), warnings))
}

/// Returns the notes and the warnings about the file.
fn replace_recipe(
    opened: &mut Opened,
    name: &str,
    files: &dyn Files,
) -> Result<(Vec<String>, Vec<Warning>)> {
    let bytes = require(files, FileRole::Recipe, name)?;
    let file = read_recipe(&bytes).map_err(|error| {
        let error = Error::from(error.in_file(name));
        match read_network(&bytes, None, &NetworkFile::default()) {
            Ok(_) => Error { code: ErrorCode::UnexpectedNetwork, ..error },
            Err(_) => error,
        }
    })?;
    let earlier = std::mem::replace(&mut opened.recipe, file.recipe);
    opened.is_medici = file.is_medici;
    if file.is_medici && earlier.network_file().is_some() {
        opened.recipe.network = earlier.network;
    }
    if file.is_medici && matches!(earlier.communities, CommunityMethod::File(_)) {
        opened.recipe.communities = earlier.communities;
    }
    Ok((file.notes, file.warnings))
}

/// Returns a note if the communities had to go.
fn use_network(recipe: &mut Recipe, name: &str, options: OpenOptions) -> Option<String> {
    let replaced = recipe.network_file().filter(|earlier| *earlier != name).cloned();
    recipe.use_network_file(name);
    let replaced = replaced.filter(|_| options.forget_replaced)?;
    let source = match &recipe.communities {
        CommunityMethod::File(file) => quoted(&file.name),
        CommunityMethod::Attribute(by) => format!("the attribute {}", quoted(&by.attribute)),
        _ => return None,
    };
    recipe.communities = CommunityMethod::Louvain(Default::default());
    Some(format!(
        "The communities from {source} were those of {}, so Louvain now finds new ones.",
        quoted(&replaced)
    ))
}

fn use_table_of_users(recipe: &mut Recipe, name: &str, options: OpenOptions) -> Result<()> {
    let NetworkModel::File(settings) = &mut recipe.network else {
        let message = "a table of users needs a network from a file";
        return Err(Error::new(ErrorCode::InvalidRequest, message)
            .in_file(name)
            .at("network.table"));
    };
    if options.forget_replaced && settings.table != name {
        settings.join.clear();
    }
    settings.table = name.into();
    Ok(())
}
