//! A learnt recipe can be edited like any other.

use serde_json::json;
use throng::{Recipe, WarningCode};
use throng_core::Random;

use crate::tables::staff;
use crate::{cells, learn, run};

fn learnt() -> Recipe {
    learn(&staff(600, &mut Random::new(1, "editing"))).recipe
}

fn place(recipe: &Recipe, name: &str) -> usize {
    recipe.people.attributes.iter().position(|attribute| attribute.name == name).unwrap()
}

fn with(recipe: &Recipe, name: &str, key: &str, value: serde_json::Value) -> Recipe {
    recipe.with(&format!("people.attributes.{}.{key}", place(recipe, name)), value).unwrap()
}

#[test]
fn the_recipe_reads_back_and_keeps_its_bounds_at_any_size() {
    let recipe = learnt();
    assert!(Recipe::from_json(&recipe.to_json()).unwrap() == recipe);
    for users in [20, 600, 6000] {
        let data = run(&recipe.with("network.users", users.into()).unwrap()).value;
        for (age, tenure) in cells(&data, "Age").iter().zip(cells(&data, "Tenure")) {
            assert!(
                tenure.is_empty() || tenure.parse::<u32>().unwrap() <= age.parse().unwrap(),
                "{tenure} at {age}"
            );
        }
    }
}

#[test]
fn a_changed_frequency_is_met_and_the_tree_still_shows() {
    let recipe = learnt();
    let edited = with(
        &recipe,
        "Late",
        "values",
        json!([{ "name": "false", "frequency": 0.4 }, { "name": "true", "frequency": 0.6 }]),
    );
    let data = run(&edited).value;
    let (teams, late) = (cells(&data, "Floor"), cells(&data, "Late"));
    assert_eq!(late.iter().filter(|late| *late == "true").count(), 360);
    let share = |is_first: bool| {
        let members = teams.iter().zip(&late).filter(|(team, _)| (*team == "floor 0") == is_first);
        members.clone().filter(|(_, late)| *late == "true").count() as f64 / members.count() as f64
    };
    assert!(share(true) + 0.3 < share(false), "{} and {}", share(true), share(false));

    let mut added = recipe.clone();
    let late = place(&recipe, "Late");
    added.people.add_value(late);
    added.people.attributes[late].values[2].frequency = 0.25;
    added.people.attributes[late].normalise();
    assert_eq!(cells(&run(&added).value, "Late").iter().filter(|it| *it == "Value 3").count(), 120);
}

#[test]
fn the_dials_and_rules_work_on_learnt_attributes() {
    let recipe = learnt();
    for name in ["Team", "Age", "Sports"] {
        let report = run(&with(&recipe, name, "homophily", json!(0.25))).value.report.clone();
        let achieved = report.attributes[place(&recipe, name)].assortativity.unwrap();
        assert!((achieved - 0.25).abs() < 0.005, "{name}: {achieved}");
    }
    let report = run(&with(&recipe, "Pay", "with_degree", json!(0.4))).value.report.clone();
    assert!(
        (report.attributes[place(&recipe, "Pay")].with_degree.unwrap().achieved - 0.4).abs() < 0.02
    );

    let data = run(&with(
        &recipe,
        "Late",
        "rules",
        json!([{ "value": "true", "never": { "Age": { "min": 50 } } }]),
    ))
    .value;
    assert!(
        cells(&data, "Age")
            .iter()
            .zip(cells(&data, "Late"))
            .all(|(age, late)| age.as_str() < "50" || late != "true")
    );

    let profiled =
        recipe.with("people.profiles", json!([{ "values": { "Late": "true" } }])).unwrap();
    assert!(
        run(&profiled)
            .warnings
            .iter()
            .any(|it| it.code == WarningCode::NoEffect && it.message.contains("profiles"))
    );
}

#[test]
fn renaming_changes_only_names() {
    let mut recipe = learnt();
    let before = run(&recipe).value;
    let team = place(&recipe, "Team");
    recipe.people.rename_value(team, 0, "Sales").unwrap();
    recipe.rename_attribute(team, "Unit").unwrap();
    recipe.rename_attribute(place(&recipe, "Age"), "Years").unwrap();
    let after = run(&recipe).value;
    assert_eq!(
        cells(&after, "Unit").join(",").replace("Sales", "team 0"),
        cells(&before, "Team").join(",")
    );
    for name in ["Tenure", "Pay", "Sports", "Late"] {
        assert_eq!(cells(&after, name), cells(&before, name), "{name}");
    }
}

#[test]
fn no_edit_in_the_page_leaves_a_recipe_that_fails() {
    let start = learnt().with("network.users", 80.into()).unwrap();
    for seed in 0..25 {
        let (mut recipe, mut random) = (start.clone(), Random::new(seed, "edits"));
        for step in 0..6 {
            let (people, name) = (&mut recipe.people, format!("new {step}"));
            let place = random.below(people.attributes.len() as u32) as usize;
            let values = people.attributes[place].values.len();
            let value = random.below(values.max(1) as u32) as usize;
            let is_single = people.attributes[place].pick == 1;
            match random.below(7) {
                0 => people.remove_attribute(place),
                1 => people.rename_attribute(place, &name).unwrap(),
                2 => people.forget_learnt(place),
                3 => people.set_kind(place, random.pick(throng::AttributeKind::ALL).unwrap()),
                4 if values > 1 && is_single => people.remove_value(place, value),
                5 if values > 0 => people.rename_value(place, value, &name).unwrap(),
                _ if values > 0 => people.add_value(place),
                _ => {}
            }
            assert_eq!(recipe.problems(), [], "seed {seed}, step {step}");
            (0..recipe.people.attributes.len())
                .for_each(|place| _ = recipe.people.describe_learnt(place));
        }
        assert_eq!(run(&recipe).value.report.users, 80);
    }
}

#[test]
fn a_faulty_edit_by_hand_is_refused_at_its_place() {
    let recipe = learnt();
    let late = place(&recipe, "Late");
    let leaf = json!({ "other": 5 });
    let split = |by: &str, is: &str| json!({ "if": by, "is": [is], "then": leaf, "else": leaf });
    for (key, value, expected) in [
        ("tree", split("Tem", "team 0"), r#"did you mean "Team"?"#),
        ("tree", split("Team", "team 99"), r#""Team" has no value "team 99""#),
        ("tree", split("Late", "true"), "must come before"),
        ("tree", json!({ "counts": { "maybe": 5 } }), r#"has no value "maybe""#),
        ("with", json!({ "Team": [0.1] }), "it has 1 correlation, but needs"),
        ("at_most", json!({ "Age": 0 }), r#""Late" is no number"#),
    ] {
        let edited = recipe.with(&format!("people.attributes.{late}.learnt.{key}"), value);
        let problem = edited.and_then(|edited| edited.check()).unwrap_err();
        assert!(
            problem.field.starts_with(&format!("people.attributes[{late}].learnt")),
            "{problem}"
        );
        assert!(problem.message.contains(expected), "{problem}");
    }
}

#[test]
fn a_tree_reads_as_sentences() {
    let row = |row: u32| format!("{},{}", 20 + row % 40, if row % 40 < 10 { "bus" } else { "car" });
    let description =
        learn(&crate::table("Age,Travel", 400, row)).recipe.people.describe_learnt(1).unwrap();
    assert!(description.relations[0].starts_with(
        "It follows from Age: 20 gives bus, 21 gives \
        bus"
    ));
    let row = |row: u32| {
        format!("{},{}", 20 + row % 40, if row % 40 < 10 && row < 320 { "bus" } else { "car" })
    };
    let description =
        learn(&crate::table("Age,Travel", 400, row)).recipe.people.describe_learnt(1).unwrap();
    assert_eq!(
        description.groups,
        [
            "Where Age is up to 29, 80% have bus and 20% have car.",
            "Where Age is over 29, 100% \
            have car."
        ]
    );
}
