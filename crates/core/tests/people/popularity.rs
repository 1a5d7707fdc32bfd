//! Attributes that are unrelated to degree, and the report of those that are not.

use serde_json::{Value, json};
use throng_core::{Dataset, Recipe};

use super::support::run;

fn small(seed: u64, attributes: Value) -> Dataset {
    let network = json!({ "users": 300, "mean_degree": 14, "communities": 3 });
    run(&json!({ "seed": seed, "network": network, "people": { "attributes": attributes } }))
}

/// The highest mean degree among the last attribute's common values, over the lowest. It also
/// checks the report against the users.
fn spread_of_degrees(data: &Dataset) -> f64 {
    let (place, graph) = (data.people.attributes.len() - 1, &data.network.graph);
    let (column, mut means) = (data.people.column(place), Vec::new());
    for (value, level) in data.report.attributes[place].values.iter().zip(0..) {
        let has_it = |&user: &u32| match column.levels_of(user) {
            [] => level as usize == column.levels().len(),
            levels => levels.contains(&level),
        };
        let degrees: u32 = (0..graph.users()).filter(has_it).map(|user| graph.degree(user)).sum();
        if value.count >= 30 {
            means.push(f64::from(degrees) / f64::from(value.count));
            assert!((value.mean_degree.unwrap() - means.last().unwrap()).abs() < 1e-3);
        }
    }
    means.iter().copied().fold(0.0, f64::max) / means.iter().copied().fold(f64::MAX, f64::min)
}

#[test]
fn a_neutral_attribute_gives_its_values_the_same_degrees() {
    let mut worst_without = 0.0_f64;
    for seed in 1..=6 {
        for mut attribute in [
            json!({ "name": "A", "values": ["female", "male"] }),
            json!({ "name": "A", "values": ["a", "b", "c", "d", "e"], "blank": 0.2 }),
            json!({ "name": "A", "values": ["a", "b", "c", "d"], "pick": 2 }),
            json!({ "name": "A", "quantiles": [18, 40, 90] }),
            json!({ "name": "A", "values": ["a", "b", "c"], "homophily": 0.4 }),
        ] {
            let plain = small(seed, json!([attribute]));
            worst_without = worst_without.max(spread_of_degrees(&plain));
            attribute["degree_neutral"] = true.into();
            let data = small(seed, json!([attribute]));
            let spread = spread_of_degrees(&data);
            assert!(spread < 1.15, "{spread} for {attribute} with seed {seed}");
            assert_eq!(data.report.warnings, [""; 0], "{attribute} with seed {seed}");
            let counts = |data: &Dataset| {
                Vec::from_iter(data.report.attributes[0].values.iter().map(|value| value.count))
            };
            assert_eq!(counts(&data), counts(&plain));
        }
    }
    assert!(worst_without > 2.0, "{worst_without}");
}

#[test]
fn two_even_values_are_balanced_where_every_profile_wants_the_same_one() {
    let spread = |is_neutral: bool| {
        let profile = |name| json!({ "name": name, "values": { "A": "female" } });
        let attribute =
            json!({ "name": "A", "values": ["female", "male"], "degree_neutral": is_neutral });
        spread_of_degrees(&run(&json!({
            "network": { "users": 300, "mean_degree": 14, "communities": 3 },
            "people": { "attributes": [attribute], "profiles": (["X", "Y", "Z"].map(profile)) },
        })))
    };
    assert!(spread(false) > 2.0 && spread(true) < 1.05);
}

#[test]
fn a_correlation_that_is_asked_for_comes_first_and_rules_that_force_one_are_reported() {
    let first =
        json!({ "name": "A", "values": ["a", "b"], "degree_neutral": true, "with_degree": 0.7 });
    let rules = json!([{ "value": "x", "only": { "A": "a" } }]);
    let second =
        json!({ "name": "B", "values": ["x", "y"], "degree_neutral": true, "rules": rules });
    let report = small(1, json!([first, second])).report;
    assert!((report.attributes[0].with_degree.unwrap().achieved - 0.7).abs() < 0.005);
    assert_eq!(report.warnings.len(), 1);
    assert!(report.warnings[0].starts_with("B still goes with popularity, since its rules"));
}

#[test]
fn an_added_attribute_is_neutral_and_stays_so_in_a_saved_recipe() {
    let mut recipe = Recipe::default();
    recipe.people.add_attribute();
    let saved = Recipe::from_json(&recipe.to_json()).unwrap();
    let (added, earlier) = saved.people.attributes.split_last().unwrap();
    assert!(added.degree_neutral && earlier.iter().all(|attribute| !attribute.degree_neutral));
}
