use throng_core::words::listed;
use throng_core::{Recipe, Warning, WarningCode};

use crate::error::{Result, refuse};
use crate::medici_config::read_medici_config;
use crate::repeated_keys::repeated_keys;
use crate::text::{Text, xml};

/// A recipe as read from a file.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct RecipeFile {
    /// The recipe.
    pub recipe: Recipe,
    /// Whether the file is MEDICI's configuration, which says nothing about the network.
    pub is_medici: bool,
    /// What was assumed.
    pub notes: Vec<String>,
    /// What the file asks for, but the recipe does not have.
    #[doc(hidden)]
    pub warnings: Vec<Warning>,
}

/// Reads Throng's JSON or MEDICI's XML configuration.
pub fn read_recipe(bytes: &[u8]) -> Result<RecipeFile> {
    let Text { text, mut notes, .. } = Text::open(bytes, &["recipe"])?;
    let recipe = match text.trim_start().chars().next() {
        None => refuse!("the file is empty"),
        Some('<') if xml::root_name(&text).is_some_and(|root| root != "config") => {
            refuse!("this is XML, but not a MEDICI configuration")
        }
        Some('<') => read_medici_config(&text, &mut notes)?,
        Some('{') => Recipe::from_json(&text)?,
        Some(_) => refuse!("this is neither a recipe in JSON nor a MEDICI configuration in XML"),
    };
    let is_medici = text.trim_start().starts_with('<');
    let warnings = if is_medici { Vec::new() } else { lost_in_reading(&text, &recipe) };
    Ok(RecipeFile { recipe, is_medici, notes, warnings })
}

fn lost_in_reading(json: &str, recipe: &Recipe) -> Vec<Warning> {
    let repeated = repeated_keys(json);
    let of_keys = repeated.first().map(|first| {
        let keys = listed(&repeated, "and");
        let message =
            format!("The recipe gives {keys} more than once. Only the last value has any effect.");
        Warning::new(WarningCode::NoEffect, first, message)
    });
    let given = serde_json::from_str(json).unwrap_or_default();
    of_keys.into_iter().chain(recipe.overridden("", &given)).collect()
}
