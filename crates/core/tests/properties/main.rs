//! What holds for every recipe. The cases come from a fixed seed, so a failure can be repeated.

mod activity;
mod cases;
mod checks;
mod follows;
mod history;
mod listing;
#[path = "../support/mod.rs"]
mod support;

use std::cell::Cell;

use proptest::prelude::*;
use proptest::test_runner::{RngSeed, TestRunner};
use serde_json::json;
use throng_core::communities::CommunityMethod;
use throng_core::network::NetworkModel;
use throng_core::{Dataset, Pipeline, Recipe};

use cases::Case;
use support::{attempt, run};

/// For each pair of a model and a method, with skills and activity and again without.
const CASES_A_PAIR: u32 = 21;

fn config(cases: u32, seed: u64) -> ProptestConfig {
    let rng_seed = RngSeed::Fixed(seed);
    ProptestConfig { cases, rng_seed, failure_persistence: None, ..ProptestConfig::default() }
}

/// Calls `check` on random recipes of every model and method, unless they are rightly refused.
fn for_every_recipe(cases_a_pair: u32, check: impl Fn(&Case, &Dataset)) {
    let mut seeds = 1..;
    for model in NetworkModel::VARIANTS {
        for method in CommunityMethod::VARIANTS {
            for has_skills in [false, true] {
                let pair = format!("{} with {}, skills {has_skills}", model.key, method.key);
                let checked = Cell::new(0);
                let mut runner = TestRunner::new(config(cases_a_pair, seeds.next().unwrap()));
                let outcome = runner.run(&cases::of(model, method, has_skills), |case| {
                    let result = attempt(&case.recipe, &case.inputs());
                    let refused_at = result.as_ref().err().map(|problem| problem.field.as_str());
                    prop_assert_eq!(refused_at, case.refusal, "{:?}", result.as_ref().err());
                    if let Ok(data) = result {
                        check(&case, &data);
                        checked.set(checked.get() + u32::from(data.network.graph.links() > 0));
                    }
                    Ok(())
                });
                outcome.unwrap_or_else(|failure| panic!("{pair}: {failure}"));
                // Refusals and empty networks would pass without showing anything.
                assert_eq!(checked.get() > 0, cases::applies(model, method), "{pair}");
            }
        }
    }
}

#[test]
fn every_data_set_is_sound() {
    for_every_recipe(CASES_A_PAIR, |case, data| {
        checks::all(data);
        if let Some(listing) = &case.network_file {
            listing.check_kept_by(&data.network);
        }
    });
}

#[test]
fn activity_keeps_its_order_on_every_model() {
    // Whether some case with a history had every kind of event, and some case without one.
    let were_full = [Cell::new(false), Cell::new(false)];
    for (model, seed) in NetworkModel::VARIANTS.iter().zip(1..) {
        let (cases, events) =
            (cases::of(model, &CommunityMethod::VARIANTS[1], false), Cell::new(0));
        let cases = (cases, cases::activity_settings());
        let outcome = TestRunner::new(config(40, seed)).run(&cases, |(mut case, settings)| {
            case.recipe["activity"] = settings;
            let data = attempt(&case.recipe, &case.inputs()).unwrap();
            activity::check(&data);
            let activity = data.activity.as_ref().unwrap();
            events.set(events.get() + activity.likes.len().min(activity.messages.len()));
            if activity.report.totals().iter().all(|(_, total)| total.achieved > 0.0) {
                were_full[usize::from(data.network.history.is_some())].set(true);
            }
            Ok(())
        });
        outcome.unwrap_or_else(|failure| panic!("{}: {failure}", model.key));
        assert!(events.get() > 100, "{}", model.key);
    }
    assert_eq!(were_full.map(Cell::into_inner), [true, true]);
}

#[test]
fn any_network_becomes_followers() {
    for (model, seed) in NetworkModel::VARIANTS.iter().zip(1..) {
        let shares =
            (prop_oneof![Just(0.0), Just(1.0), 0.0..1.0], prop_oneof![Just(0.0), 0.0..0.9]);
        let (cases, fans) = (cases::of(model, &CommunityMethod::VARIANTS[1], false), Cell::new(0));
        let cases = (cases, shares, cases::activity_settings());
        let outcome =
            TestRunner::new(config(30, seed)).run(&cases, |(mut case, shares, activity)| {
                let before = attempt(&case.recipe, &case.inputs()).unwrap().network;
                case.recipe["follows"] = json!({ "mutual": shares.0, "celebrities": shares.1 });
                case.recipe["activity"] = activity;
                case.recipe["contagion"] = json!({ "without": ["friend"], "runs": 2 });
                let data = attempt(&case.recipe, &case.inputs()).unwrap();
                follows::check(&before, &data);
                activity::check(&data);
                fans.set(fans.get() + data.network.graph.links() - before.graph.links());
                Ok(())
            });
        outcome.unwrap_or_else(|failure| panic!("{}: {failure}", model.key));
        assert!(fans.get() > 20, "{}", model.key);
    }
}

#[test]
fn a_recipe_gives_the_same_data_again_and_after_saving() {
    // Each case is run three times and measured, so there are fewer.
    for_every_recipe(CASES_A_PAIR / 3, |case, data| {
        let saved = Recipe::from_json(&data.recipe.to_json()).unwrap();
        assert_eq!(saved, *data.recipe);
        for recipe in [&*data.recipe, &saved] {
            let again = Pipeline::default().run(recipe, &case.inputs(), &mut |_| {}).unwrap();
            checks::same_data(data, &again);
        }
    });
}

#[test]
fn the_edge_cases_hold() {
    let people = cases::people(&[vec![0, 3, 1, 0], vec![1], vec![1, 1, 1]], 0.3);
    let cases = [
        (1, 0, Some(1)),
        (1, 0, None),
        (2, 1, Some(2)),
        (40, 0, None),
        (40, 0, Some(7)),
        (40, 780, Some(5)),
        (300, 1500, Some(1)),
        (2000, 8000, Some(500)),
        (500, 3000, Some(500)),
        (1000, 3, Some(10)),
        (1025, 2000, None),
    ];
    for (users, links, count) in cases {
        for model in ["rmat", "growth"] {
            for method in ["louvain", "leiden"] {
                checks::all(&run(&json!({
                    "network": { "model": model, "users": users, "links": links },
                    "communities": { "method": method, "count": count },
                    "people": people,
                })));
            }
        }
    }
}

proptest! {
    #![proptest_config(config(150, 1))]

    // Communities fall apart mostly in sparse networks, larger than those of the other cases.
    #[test]
    fn leidens_communities_are_connected(
        users in 2_u32..400,
        degree in 0.5..6.0,
        resolution in 0.2..3.0,
        seed: u32,
    ) {
        let links = ((f64::from(users) * degree) as u32).min(users * (users - 1) / 2);
        checks::communities_are_connected(&run(&json!({
            "seed": seed,
            "network": { "model": "rmat", "users": users, "links": links },
            "communities": { "method": "leiden", "resolution": resolution },
            "people": { "attributes": [] },
        })));
    }
}
