//! What the tests of properties and of models share.

use serde_json::Value;
use throng_core::{Dataset, Inputs, Pipeline, Problem, Recipe};

/// Reads a recipe and runs it in a new pipeline.
pub fn attempt(recipe: &Value, inputs: &Inputs) -> Result<Dataset, Problem> {
    Pipeline::default().run(&Recipe::from_value(recipe)?, inputs, &mut |_| {})
}

/// Runs a recipe that is valid and needs no files.
pub fn run(recipe: &Value) -> Dataset {
    attempt(recipe, &Inputs::default()).unwrap()
}
