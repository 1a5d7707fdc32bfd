//! Warnings as values: each has a code and a field, and the words of the released lists.

use std::sync::Arc;

use serde_json::{Value, json};
use throng_core::WarningCode::{self, *};
use throng_core::communities::{Memberships, MembershipsBuilder, Scores};
use throng_core::network::NetworkBuilder;
use throng_core::{Dataset, Inputs, Pipeline, Recipe, Warning};

/// Runs a recipe, and checks that its coded warnings say what the released lists say.
fn run(recipe: Value, inputs: &Inputs) -> Dataset {
    let recipe = Recipe::from_value(&recipe).unwrap();
    let data = Pipeline::default().run(&recipe, inputs, &mut |_| {}).unwrap();
    let mut released = data.report.warnings.clone();
    let conflicts = data.endorsements.iter().flat_map(|skills| &skills.report.conflicts);
    released.extend(conflicts.map(|conflict| conflict.message.clone()));
    released.extend(data.activity.iter().flat_map(|activity| activity.report.warnings.clone()));
    assert_eq!(Vec::from_iter(data.coded_warnings().iter().map(Warning::to_string)), released);
    data
}

fn codes(warnings: &[Warning]) -> Vec<(WarningCode, &str)> {
    warnings.iter().map(|warning| (warning.code, warning.field.as_str())).collect()
}

fn memberships(pairs: &[(&str, &str)]) -> Memberships {
    let mut builder = MembershipsBuilder::default();
    pairs.iter().for_each(|(user, community)| builder.add(user, community));
    builder.finish()
}

#[test]
fn each_stage_gives_its_warnings_a_code_and_a_field() {
    let recipe = json!({
        "network": { "model": "random", "users": 200, "links": 40 },
        "people": { "attributes": [
            { "name": "Team", "values": ["red", "blue"] },
            { "name": "Name", "kind": "name", "gender": "Team" },
        ] },
        "endorsements": { "matrix": [[0.9]] },
        "activity": { "concentration": 0.1 },
    });
    assert_eq!(
        codes(&run(recipe, &Inputs::default()).coded_warnings()),
        [
            (SparseNetwork, "network.links"),
            (NoEffect, "people.attributes[1].gender"),
            (SkillConflict, "endorsements.matrix"),
            (TargetNotMet, "activity.likes"),
            (TargetNotMet, "activity.concentration"),
        ]
    );
}

#[test]
fn a_readers_doubts_are_told_from_what_the_stages_add() {
    let mut builder = NetworkBuilder::default();
    let (a, b) = (builder.users.add("a"), builder.users.add("b"));
    builder.link(a, b, None);
    let mut network = builder.finish(false).0;
    network.warnings.push("The first row may be a header.".into());
    let mut inputs = Inputs::default();
    inputs.network = Some(Arc::new(network));
    inputs.communities = Some(Arc::new(memberships(&[("a", "ALL"), ("b", "x"), ("c", "x")])));
    let recipe = json!({
        "network": { "model": "file", "name": "links" },
        "communities": { "method": "file", "name": "groups" },
    });
    assert_eq!(
        codes(&run(recipe, &inputs).coded_warnings()),
        [
            (DoubtfulReading, "network"),
            (UnmatchedUsers, "communities"),
            (ReservedName, "communities"),
        ]
    );
}

#[test]
fn scores_warn_with_codes() {
    let truth = memberships(&[("a", "x"), ("a", "y"), ("b", "x"), ("c", "y")]);
    let scores = Scores::of(&truth, &memberships(&[("a", "1"), ("b", "1")]), None).unwrap();
    let warnings = scores.coded_warnings();
    assert_eq!(codes(&warnings), [(UnmatchedUsers, ""), (OverlapIgnored, "")]);
    assert_eq!(Vec::from_iter(warnings.iter().map(Warning::to_string)), scores.warnings);
}

#[test]
fn a_code_is_saved_as_its_key() {
    for &code in WarningCode::ALL {
        let saved = json!({ "code": code.key(), "field": "seed", "message": "Odd." });
        let warning = Warning::new(code, "seed", "Odd.");
        assert_eq!(json!(warning), saved);
        assert_eq!(serde_json::from_value::<Warning>(saved).unwrap(), warning);
    }
}
