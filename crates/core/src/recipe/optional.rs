//! The parts of a recipe that belong to the optional stages.

use serde_json::{Value, json};

use super::Parameter;
use crate::optional_stage::OptionalStage;

/// An optional stage's part of a recipe, as the form and the reference page need it.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct OptionalPart {
    /// Its name in a recipe.
    pub key: &'static str,
    /// Its settings.
    pub parameters: &'static [Parameter],
    /// Its settings' defaults, as a JSON object.
    pub defaults: fn() -> Value,
}

impl OptionalPart {
    pub(super) const fn of<T: OptionalStage>(key: &'static str) -> Self {
        Self { key, parameters: T::FIELDS, defaults: || json!(T::default()) }
    }
}

/// Whether a saved recipe has no key at all for this stage.
pub(super) fn is_left_out<T: OptionalStage>(settings: &Option<T>) -> bool {
    settings.is_none() && !T::IS_NULL_WHEN_UNUSED
}
