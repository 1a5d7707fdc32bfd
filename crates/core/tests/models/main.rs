//! Each model and method against its own rules. Expected values come from formulas, or from graphs
//! small enough to work out on paper.

mod arrival;
mod benchmarks;
mod cidlpa;
mod epicnet;
mod look_alike;
mod modularity;
mod rmat;
mod society;
#[path = "../support/mod.rs"]
mod support;

use std::sync::Arc;

use serde_json::{Value, json};
use throng_core::network::Network;
use throng_core::{Inputs, Pipeline, Recipe};

/// Makes a network, and stops before the people.
fn generate(settings: &Value, seed: u64) -> Arc<Network> {
    let recipe = Recipe::from_value(&json!({ "seed": seed, "network": settings })).unwrap();
    Pipeline::default().structure(&recipe, &Inputs::default(), &mut |_| {}).unwrap().0
}

/// The object `settings`, with the keys of `changes` added or replaced.
fn with(mut settings: Value, changes: Value) -> Value {
    settings.as_object_mut().unwrap().extend(changes.as_object().unwrap().clone());
    settings
}

/// Asserts that a stage's settings are refused, and that the problem names the key at fault.
#[track_caller]
fn assert_refused(stage: &str, settings: Value, key: &str) {
    let problem = support::attempt(&json!({ stage: settings }), &Inputs::default()).err();
    assert_eq!(problem.map(|problem| problem.field), Some(format!("{stage}.{key}")), "{settings}");
}

#[track_caller]
fn assert_near(found: impl Into<f64>, expected: f64, tolerance: f64) {
    let found = found.into();
    assert!((found - expected).abs() <= tolerance, "{found} is not {expected} ± {tolerance}");
}

/// Not a number if there are no values, so that no comparison with it holds.
fn mean(values: impl IntoIterator<Item = impl Into<f64>>) -> f64 {
    let values: Vec<f64> = values.into_iter().map(Into::into).collect();
    values.iter().sum::<f64>() / values.len() as f64
}
