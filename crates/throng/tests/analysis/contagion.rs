use std::collections::BTreeSet;

use serde_json::{Value, json};
use throng::{Dataset, NoFiles, Recipe, Session, WarningCode};
use throng_core::Random;

use crate::{csv, gml, on_file, run};

/// For each run, who had it.
fn reached(data: &Dataset) -> Vec<BTreeSet<u32>> {
    let runs = data.contagion.as_ref().unwrap().runs.iter();
    runs.map(|run| run.infections.iter().map(|infection| infection.user).collect()).collect()
}

#[test]
fn a_higher_chance_or_less_protection_never_spares_anyone() {
    let (mut random, mut session, mut growths) = (Random::new(1, "test"), Session::new(), 0);
    for seed in 0..150 {
        let model = random.pick(&["growth", "random", "rmat"]).unwrap();
        let [first_by, protect_by] =
            [(); 2].map(|()| random.pick(&["random", "friends", "degree", "pagerank"]).unwrap());
        let (chance, share) = (0.3 * random.unit(), 0.4 * random.unit());
        let recipe = Recipe::from_value(&json!({
            "seed": seed,
            "network": { "model": model, "users": 40 + random.below(150), "mean_degree": 5 },
            "people": { "attributes": [{ "name": "Side", "values": ["left", "right"] }] },
            "contagion": {
                "chance": chance, "days_infectious": 1 + random.below(5), "runs": 4,
                "days_latent": random.below(3), "days": 3 + random.below(60),
                "first_cases": { "count": 1 + random.below(4), "by": first_by },
                "protect": { "share": share, "by": protect_by },
                "scale_by": random.pick(&["none", "weight"]),
                "without": &["between"][..random.below(2) as usize],
            },
        }))
        .unwrap();
        let mut reached_by =
            |recipe: &Recipe| reached(&session.run(recipe, &NoFiles, &mut |_| {}).unwrap().value);
        let before = reached_by(&recipe);
        for (path, value) in [
            ("contagion.chance", json!(chance + 0.1 * random.unit())),
            ("contagion.protect.share", json!(share * random.unit())),
            ("contagion.without", json!([])),
        ] {
            for (before, after) in before.iter().zip(reached_by(&recipe.with(path, value).unwrap()))
            {
                assert!(before.is_subset(&after), "{path} with seed {seed}");
                growths += u32::from(after.len() > before.len());
            }
        }
    }
    assert!(growths > 500, "only {growths} outbreaks grew");
}

fn infections(file: &str, network: Value, mut contagion: Value) -> String {
    contagion["runs"] = json!(1);
    let outcome = on_file("a.csv", file, json!({ "network": network, "contagion": contagion }));
    csv(&outcome.unwrap().value, "infections.csv").lines().skip(1).collect::<Vec<_>>().join(" ")
}

#[test]
fn it_passes_from_the_followed_to_the_follower() {
    let file = "source,target\nfan,star\nstar,idol\n";
    let contagion = json!({ "chance": 1, "first_cases": ["star"] });
    assert_eq!(
        infections(file, json!({ "direction": "directed" }), contagion),
        "1,star,0, 1,fan,1,star"
    );
}

#[test]
fn a_dated_link_carries_it_only_from_its_day() {
    let file = "source,target,date\na,b,2024-03-01\nb,c,2024-03-04\nc,d,2024-03-20\n";
    let contagion = json!({ "chance": 1, "first_cases": ["a"] });
    assert_eq!(infections(file, json!({}), contagion.clone()), "1,a,0, 1,b,1,a 1,c,4,b");
    let mut at_the_end = contagion;
    at_the_end["links"] = json!("final");
    assert_eq!(infections(file, json!({}), at_the_end), "1,a,0, 1,b,1,a 1,c,2,b 1,d,3,c");
}

#[test]
fn a_files_weights_scale_the_chance() {
    let links = (0..600).map(|leaf| format!("hub,u{leaf},{}\n", ["8.0", "2.0", "0.4"][leaf % 3]));
    let file = "source,target,weight\n".to_owned() + &String::from_iter(links);
    let contagion = json!({
        "chance": 1, "days_infectious": 1, "first_cases": ["hub"], "scale_by": "input_weight",
    });
    let (rows, mut counts) = (infections(&file, json!({}), contagion), [0; 3]);
    let leaves = rows
        .split(",u")
        .skip(1)
        .map(|row| row.split(',').next().unwrap().parse::<usize>().unwrap());
    leaves.for_each(|leaf| counts[leaf % 3] += 1);
    assert!(
        counts[0] == 200 && (30..70).contains(&counts[1]) && (2..22).contains(&counts[2]),
        "{counts:?}"
    );
}

#[test]
fn closed_links_carry_nothing() {
    let contagion = json!({ "chance": 1, "first_cases": 1, "without": ["between"] });
    let data = run(json!({ "contagion": contagion })).unwrap().value;
    for users in reached(&data) {
        let homes =
            BTreeSet::from_iter(users.iter().map(|&user| data.communities.of_user[user as usize]));
        assert_eq!(homes.len(), 1);
    }
    assert!(reached(&data).iter().any(|users| users.len() > 50));
}

#[test]
fn what_cannot_be_done_is_refused_by_name() {
    for (contagion, field, words) in [
        (json!({ "first_cases": [3, "nobody"] }), "first_cases.ids", "no user \"nobody\""),
        (json!({ "first_cases": [] }), "first_cases", "at least one id"),
        (json!({ "first_cases": "many" }), "first_cases.count", "whole number"),
        (json!({ "protect": { "share": 0.1, "by": "degre" } }), "protect.by", "mean \"degree\""),
        (json!({ "protect": { "share": 0.1, "by": "Gender" } }), "protect.by", "no numbers"),
        (json!({ "scale_by": "input_weight" }), "scale_by", "no weights"),
        (json!({ "runs": 10_000, "days": 10_000 }), "runs", "table contagion could reach"),
        (json!({ "runs": 9000, "days_immune": 0 }), "runs", "table infections could reach"),
        (json!({ "runs": 499, "days": 10_000, "days_infectious": 10_000 }), "runs", "try a link"),
    ] {
        let network = json!({ "model": "random", "users": 1000, "links": 20_000 });
        let error = run(json!({ "network": network, "contagion": contagion })).unwrap_err();
        assert_eq!(error.place.field, format!("contagion.{field}"));
        assert!(error.message.contains(words), "{error}");
    }
}

#[test]
fn what_falls_short_or_does_nothing_is_warned_of() {
    for (contagion, code, key) in [
        (json!({ "first_cases": 40 }), WarningCode::TargetNotMet, "first_cases.count"),
        (json!({ "protect": { "share": 1 } }), WarningCode::TargetNotMet, "protect.share"),
        (json!({ "protect": { "share": 0.01 } }), WarningCode::NoEffect, "protect.share"),
        (json!({ "without": ["classmate"] }), WarningCode::NoEffect, "without"),
        (json!({ "links": "over-time" }), WarningCode::NoEffect, "links"),
        (json!({ "threshold": 3 }), WarningCode::NoEffect, "threshold"),
        (json!({ "days": 2 }), WarningCode::LimitReached, "days"),
    ] {
        let outcome =
            run(json!({ "network": { "model": "karate" }, "contagion": contagion })).unwrap();
        let warnings = outcome.warnings.into_iter().filter(|it| it.field.starts_with("contagion"));
        assert_eq!(
            Vec::from_iter(warnings.map(|it| (it.code, it.field))),
            [(code, format!("contagion.{key}"))]
        );
    }
}

#[test]
fn a_column_that_has_the_name_of_a_rule_is_pointed_out_and_can_be_chosen() {
    let network = gml(&["friends 1", "friends 9", "friends 4"], &[(0, 1), (0, 2)]);
    let outcome = |by: &str| {
        let contagion = json!({ "chance": 0, "first_cases": { "count": 1, "by": by } });
        on_file("a.gml", &network, json!({ "contagion": contagion })).unwrap()
    };
    let advice = |outcome: &throng::Outcome<Dataset>| {
        outcome.warnings.iter().any(|it| it.message.ends_with("write \"input_friends\"."))
    };
    let (by_rule, by_column) = (outcome("friends"), outcome("input_friends"));
    assert!(advice(&by_rule) && !advice(&by_column));
    assert!(reached(&by_column.value).iter().all(|users| users.iter().eq(&[1])));
}
