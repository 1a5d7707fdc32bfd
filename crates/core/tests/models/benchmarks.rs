//! The benchmarks and the classics at any settings. `tests/outside` checks their figures.

use proptest::collection::vec;
use proptest::option;
use proptest::prelude::*;
use proptest::test_runner::{RngSeed, TestRunner};
use serde_json::{Value, json};
use throng_core::network::{Network, NetworkModel};
use throng_core::{Inputs, Pipeline, Recipe};

use crate::{assert_refused, generate, with};

fn share() -> impl Strategy<Value = f64> + Clone {
    prop_oneof![1 => Just(0.0), 1 => Just(1.0), 5 => 0.0..1.0]
}

/// Settings that are drawn mostly independently, and often at the edge of what can be met.
fn any_settings() -> impl Strategy<Value = Value> {
    let laws = (1_u32..120, share(), share(), 0.0..5.0, 0.0..5.0, 1_u32..30, 0_u32..90, share());
    let laws = laws.prop_map(|(users, most, mean, gamma, beta, least, wider, mixing)| {
        let most = (most * most * f64::from(users)).max(1.0).floor();
        json!({
            "users": users, "max_degree": most, "mean_degree": (mean * most).max(1.0),
            "degree_exponent": gamma, "size_exponent": beta, "min_size": least,
            "max_size": least + wider, "mixing": mixing,
        })
    });
    let count = || prop_oneof![Just(0), 0..60];
    let lfr = (laws.clone(), count(), 2..6).prop_map(|(laws, overlapping, each)| {
        with(laws, json!({ "model": "lfr", "overlapping": overlapping, "memberships": each }))
    });
    let abcd = (laws, option::of(share()), count()).prop_map(|(laws, xi, outliers)| {
        with(laws, json!({ "model": "abcd", "xi": xi, "outliers": outliers }))
    });
    let blocks = (1..90, 1.0..20.0, share(), vec(1..5, 1..4), option::of(0..4), option::of(1..60));
    let blocks = blocks.prop_map(|(users, mean, mixing, sizes, inside, most)| {
        let cells = (0..sizes.len().pow(2)).map(|at| at % (sizes.len() + 1) == 0);
        let matrix = Vec::from_iter(
            cells.filter_map(|is_inside| inside.map(|value| if is_inside { value } else { 1 })),
        );
        json!({
            "model": "blocks", "users": users, "mean_degree": mean, "mixing": mixing,
            "sizes": sizes, "matrix": matrix, "max_degree": most,
        })
    });
    let classic = (1..30, 2..30, share(), 0..3).prop_map(|(users, count, chance, model)| match model {
        0 => json!({ "model": "random", "users": users, "links": count * count / 2 }),
        1 => json!({ "model": "small-world", "users": users, "neighbours": count, "rewiring": chance }),
        _ => json!({ "model": "preferential", "users": users, "new_links": count, "triangles": chance }),
    });
    prop_oneof![lfr, abcd, blocks, classic]
}

/// What was asked for was met, or else the report says so.
fn check(model: &NetworkModel, network: &Network) {
    let graph = &network.graph;
    assert_eq!(u64::from(graph.users()), model.size().users);
    for user in 0..graph.users() {
        assert!(
            graph
                .neighbours(user)
                .iter()
                .all(|&friend| friend != user && graph.slot(friend, user).is_some())
        );
    }
    let Some(planted) = &network.planted else {
        return assert_eq!(u64::from(graph.links()), model.size().links);
    };
    let shares = |&(a, b): &(u32, u32)| {
        planted.of(a).any(|(community, _)| planted.of_user.of(b).contains(&community))
    };
    let mixing =
        graph.pairs().filter(|pair| !shares(pair)).count() as f64 / f64::from(graph.links().max(1));
    let target = network.targets["mixing"];
    assert!((mixing - target.achieved).abs() < 1e-6, "{mixing} {target:?}");
    // The recipe warns of a mixing that another setting overrides.
    let is_overridden = match model {
        NetworkModel::Abcd(model) => model.xi.is_some().then_some(model.mixing),
        NetworkModel::Blocks(model) => (!model.matrix.is_empty()).then_some(model.mixing),
        _ => None,
    }
    .is_some_and(|asked| (asked - target.requested).abs() < 1e-6);
    let is_met = (mixing - target.requested).abs() < 0.0101;
    assert!(is_met || is_overridden || !network.warnings.is_empty());
    let (laws, unusual, each) = match model {
        NetworkModel::Lfr(model) => (model.laws, model.overlapping, model.memberships),
        NetworkModel::Abcd(model) => (model.laws, model.outliers, 0),
        _ => return,
    };
    let with_count = |count: u32| {
        planted.of_user.iter().filter(|communities| communities.len() == count as usize).count()
            as u32
    };
    assert_eq!((with_count(each), with_count(1)), (unusual, laws.users - unusual));
    assert!(graph.degrees().all(|degree| degree <= laws.max_degree));
    assert!(
        planted
            .members()
            .iter()
            .all(|members| (laws.min_size..=laws.max_size).contains(&(members.len() as u32)))
    );
}

#[test]
fn any_settings_end_in_a_valid_graph_or_a_refusal_by_name() {
    let config = ProptestConfig {
        cases: 4000,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..Default::default()
    };
    let made = std::cell::RefCell::new(std::collections::BTreeMap::new());
    let outcome =
        TestRunner::new(config).run(&(any_settings(), any::<u32>()), |(settings, seed)| {
            let recipe = Recipe::from_value(&json!({ "seed": seed, "network": settings })).unwrap();
            match Pipeline::default().structure(&recipe, &Inputs::default(), &mut |_| {}) {
                Ok((network, _)) => {
                    check(&recipe.network, &network);
                    *made.borrow_mut().entry(recipe.network.variant().key).or_insert(0) += 1;
                }
                Err(problem) => prop_assert!(
                    settings.get(&problem.field["network.".len()..]).is_some(),
                    "{problem}"
                ),
            }
            Ok(())
        });
    outcome.unwrap();
    let made = made.into_inner();
    assert!(made.len() == 6 && made.values().all(|&count| count > 40), "{made:?}");
}

#[test]
fn impossible_settings_are_refused_at_their_key() {
    for (model, changes, key) in [
        ("lfr", json!({ "max_degree": 10 }), "max_degree"),
        ("lfr", json!({ "mean_degree": 1.5 }), "mean_degree"),
        ("lfr", json!({ "max_size": 30 }), "max_size"),
        ("lfr", json!({ "min_size": 600, "max_size": 900 }), "min_size"),
        (
            "lfr",
            json!({ "min_size": 500, "max_size": 600, "overlapping": 10, "memberships": 3 }),
            "memberships",
        ),
        ("abcd", json!({ "mixing": 0.99 }), "mixing"),
        ("abcd", json!({ "outliers": 10 }), "xi"),
        ("abcd", json!({ "outliers": 5, "xi": 0 }), "outliers"),
        ("blocks", json!({ "sizes": [1, 1], "matrix": [1, 2, 3, 4] }), "matrix"),
        ("blocks", json!({ "sizes": [1, 99], "matrix": [1, 0, 0, 1] }), "matrix"),
        ("small-world", json!({ "neighbours": 7 }), "neighbours"),
    ] {
        assert_refused("network", with(json!({ "model": model }), changes), key);
    }
}

#[test]
fn every_model_can_be_switched_to_from_every_other() {
    let with_model = |recipe: &Recipe, key: &str| recipe.with("network.model", key.into()).unwrap();
    for (first, then) in NetworkModel::VARIANTS
        .iter()
        .flat_map(|a| NetworkModel::VARIANTS.iter().map(move |b| (a, b)))
    {
        let recipe = with_model(&with_model(&Recipe::default(), first.key), then.key);
        assert_eq!(recipe.problems(), [], "{} to {}", first.key, then.key);
    }
}

#[test]
fn an_id_says_nothing_of_its_community() {
    for model in ["lfr", "abcd", "blocks"] {
        let network = generate(&json!({ "model": model }), 1);
        let homes = network.planted.as_ref().unwrap().of_user.items();
        assert!(homes.windows(2).filter(|two| two[0] == two[1]).count() < 250, "{model}");
    }
}
