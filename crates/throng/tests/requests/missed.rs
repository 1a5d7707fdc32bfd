//! Requests that cannot be met, and the warnings that say so.

use std::collections::BTreeMap;

use serde_json::{Value, json};
use throng::WarningCode::{self, DegenerateCommunities, NoEffect, TargetNotMet};
use throng::{Dataset, FileRole, NoFiles, Outcome, Recipe, Session, Warning};

fn run(recipe: &Recipe) -> Outcome<Dataset> {
    Session::new().run(recipe, &NoFiles, &mut |_| {}).unwrap()
}

fn run_json(recipe: Value) -> Outcome<Dataset> {
    run(&Recipe::from_value(&recipe).unwrap())
}

#[track_caller]
fn assert_warns(warnings: &[Warning], code: WarningCode, field: &str, words: &str) {
    let is_it =
        |one: &Warning| (one.code, &*one.field) == (code, field) && one.message.contains(words);
    assert!(warnings.iter().any(is_it), "no {code:?} at {field} with {words:?}: {warnings:#?}");
}

#[test]
fn cidlpa_warns_exactly_when_it_collapses_the_town_and_its_advice_helps() {
    let town = Recipe::preset("town").unwrap().with("people.invent", false.into()).unwrap();
    let mut town = town.with("communities.method", "cidlpa".into()).unwrap();
    let collapses = |recipe: &Recipe| {
        let Outcome { value: data, warnings, .. } = run(recipe);
        let largest = data.communities.size(data.communities.largest_first()[0]);
        let is_warned = warnings.iter().any(|warning| warning.code == DegenerateCommunities);
        // Between these, the warning depends on how much better Louvain does.
        assert!(if is_warned { largest > 500 } else { largest <= 650 }, "{largest}: {warnings:?}");
        is_warned
    };
    let (mut in_turn, mut at_once) = (0, 0);
    for seed in 1..=8 {
        town.seed = seed;
        in_turn += u32::from(collapses(&town));
        at_once += u32::from(collapses(&town.with("communities.renewal", 0.into()).unwrap()));
    }
    assert!(in_turn > 0 && at_once == 0, "{in_turn} and {at_once}");
}

#[test]
fn other_collapses_are_reported_but_a_large_community_that_was_asked_for_is_not() {
    let merged = run_json(json!({ "network": { "model": "epicnet", "merge": 0.001 } }));
    assert_warns(&merged.warnings, DegenerateCommunities, "network.merge", "collapsed");
    let coarse = run_json(json!({ "communities": { "method": "leiden", "resolution": 0.01 } }));
    assert_warns(&coarse.warnings, DegenerateCommunities, "communities.resolution", "swallowed");
    for method in [json!({ "method": "planted" }), json!({ "method": "louvain", "count": 1 })] {
        let lopsided =
            run_json(json!({ "network": { "sizes": [8, 1, 1] }, "communities": method }));
        assert_eq!(lopsided.warnings, []);
    }
}

#[test]
fn the_report_keeps_the_mixing_that_was_asked_for_when_another_setting_decides() {
    for network in [
        json!({ "model": "abcd", "mixing": 0.05, "xi": 0.6 }),
        json!({ "model": "blocks", "mixing": 0.05, "sizes": [1, 1], "matrix": [1, 2, 2, 1] }),
    ] {
        let Outcome { value: data, warnings, .. } = run_json(json!({ "network": network }));
        assert_warns(&warnings, NoEffect, "network.mixing", "decides the mixing");
        assert_eq!(data.report.warnings[0], warnings[0].message);
        let mixing = data.report.targets["mixing"];
        assert!(mixing.requested == 0.05 && mixing.achieved > 0.4, "{mixing:?}");
    }
}

#[test]
fn a_request_that_is_out_of_reach_is_reported() {
    let coloured = |network: Value, attribute: Value| json!({ "network": network, "people": { "attributes": [attribute] } });
    let ring = json!({ "model": "small-world", "users": 100, "rewiring": 0 });
    for (recipe, field, words) in [
        (
            json!({ "activity": { "reply_minutes": 5000 } }),
            "activity.reply_minutes",
            "instead of 5000",
        ),
        (
            json!({ "network": { "users": 100, "links": 300, "sizes": [1000, 1, 1] } }),
            "network.sizes",
            "Only 1 of the 3 communities",
        ),
        (
            json!({ "network": { "model": "arrival", "users": 5000, "days": 10 } }),
            "network.users",
            "Only 5 of the 5,000 users arrived before network.days",
        ),
        (
            coloured(json!({}), json!({ "name": "Hue", "values": ["red"], "homophily": 0.5 })),
            "people.attributes[0].homophily",
            "cannot be set",
        ),
        (
            coloured(
                ring,
                json!({ "name": "Age", "kind": "number", "quantiles": [20, 60], "with_degree": 0.5 }),
            ),
            "people.attributes[0].with_degree",
            "cannot be set",
        ),
    ] {
        assert_warns(&run_json(recipe).warnings, TargetNotMet, field, words);
    }
}

#[test]
fn a_rule_about_nobody_and_a_profile_for_no_community_are_reported() {
    let people = json!({
        "attributes": [
            { "name": "Age", "kind": "number", "quantiles": [20, 60] },
            { "name": "Job", "values": ["Work", "Rest"],
              "rules": [{ "value": "Rest", "share": 0.9, "among": { "Age": { "min": 80 } } }] },
        ],
        "profiles": [{ "name": "Idle", "values": { "Job": "Rest" } }],
        "assignment": { "0": "Idle", "99": "Idle" },
    });
    let warnings = run_json(json!({ "people": people })).warnings;
    assert_warns(&warnings, NoEffect, "people.attributes[1]", "about nobody");
    assert_warns(&warnings, NoEffect, "people.assignment", r#"There is no community "99", so"#);
    // The default's own assignment names ten communities, and is no request.
    assert_eq!(run_json(json!({ "network": { "communities": 3 } })).warnings, []);
}

fn opening(json: &str) -> Vec<Warning> {
    let files = BTreeMap::from([("recipe.json", json)]);
    let (start, options) = (Recipe::default(), Default::default());
    throng::open(&start, FileRole::Recipe, "recipe.json", &files, options).unwrap().warnings
}

#[test]
fn opening_a_recipe_reports_what_it_asks_for_in_vain() {
    for (json, field, words) in [
        (r#"{ "network": { "links": 500, "mean_degree": 8 } }"#, "network.links", "gives 4,000"),
        (
            r#"{ "network": { "users": 200, "links": 900, "users": 300 } }"#,
            "network.users",
            "more than once",
        ),
        (
            r#"{ "people": { "attributes": [{ "name": "A", "values": ["x"], "name": "B" }] } }"#,
            "people.attributes[0].name",
            "more than once",
        ),
        (
            r#"{ "network": { "model": "abcd", "mixing": 0.3, "xi": 0.8 } }"#,
            "network.mixing",
            "(xi)",
        ),
    ] {
        assert_warns(&opening(json), NoEffect, field, words);
    }
}

#[test]
fn no_preset_and_no_saved_recipe_is_said_to_ask_in_vain() {
    let with_xi = Recipe::from_json(r#"{ "network": { "model": "abcd", "xi": 0.8 } }"#).unwrap();
    for recipe in throng::presets().map(|preset| preset.recipe()).chain([with_xi]) {
        assert_eq!(opening(&recipe.to_json()), []);
    }
    let paper = Recipe::preset("growth-karate").unwrap();
    assert_eq!(run(&paper).warnings, []);
    let changed = run(&paper.with("network.newcomers.random", 0.5.into()).unwrap());
    assert_warns(&changed.warnings, NoEffect, "network.newcomers.random", "wiring");
}
