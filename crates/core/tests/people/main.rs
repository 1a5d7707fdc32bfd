//! Rules, numbers, picks, dials and names. The random cases come from fixed seeds.

mod cases;
mod editing;
mod popularity;
mod properties;
#[path = "../support/mod.rs"]
mod support;

use std::collections::BTreeSet;
use std::sync::Arc;

use serde_json::{Value, json};
use throng_core::network::NetworkBuilder;
use throng_core::{Dataset, Inputs, Pipeline, Recipe, TypedColumn};

use support::{attempt, run};

fn with_attributes(attributes: Value) -> Value {
    json!({ "people": { "attributes": attributes } })
}

fn column<'a>(data: &'a Dataset, name: &str) -> TypedColumn<'a> {
    data.columns().into_iter().rfind(|column| column.name == name).expect(name)
}

fn texts(column: &TypedColumn) -> Vec<String> {
    (0..column.users()).map(|user| column.text(user).unwrap_or_default().into()).collect()
}

fn refusal(attributes: Value) -> String {
    attempt(&with_attributes(attributes), &Inputs::default()).unwrap_err().to_string()
}

#[test]
fn the_town_fits_a_network_of_any_size() {
    let town = Recipe::preset("town").unwrap();
    for users in 1..150 {
        let network = json!({ "users": users, "mean_degree": 4.min(users - 1), "sizes": [1] });
        let recipe = town.with("network", network).unwrap();
        let outcome = Pipeline::default().run(&recipe, &Inputs::default(), &mut |_| {});
        assert!(outcome.is_ok(), "{users} users: {:?}", outcome.err());
    }
}

#[test]
fn the_town_outlives_its_last_user() {
    let mut recipe = Recipe::preset("town").unwrap().to_value();
    recipe["network"] = json!({ "model": "epicnet", "population": 30, "steps": 200, "sign_up": 4, "quit": 1, "rejoin": 0 });
    recipe["communities"] = json!({ "method": "louvain" });
    let data = run(&recipe);
    assert_eq!((data.report.users, data.column_of_everyone(0).users() > 0), (0, true));
}

#[test]
fn the_town_has_nothing_to_report() {
    for seed in 1..6 {
        let data =
            run(&Recipe::preset("town").unwrap().with("seed", seed.into()).unwrap().to_value());
        assert_eq!(data.report.warnings, [""; 0]);
        assert!(seed > 1 || data.report.conflicts.is_empty(), "{:?}", data.report.conflicts);
    }
}

#[test]
fn an_impossible_rule_is_refused_with_its_numbers() {
    let job = |rule: Value| {
        let values = json!([{ "name": "Student", "frequency": 0.3 }, "Working"]);
        let age = json!({ "name": "Age", "values": ["18-25", "26-35", "36-45", "46+"] });
        refusal(json!([age, { "name": "Job", "values": values, "rules": [rule] }]))
    };
    assert_eq!(
        job(json!({ "value": "Student", "only": { "Age": "18-25" } })),
        "people.attributes[1].rules: Job \"Student\" needs 300 users, but only 250 may have it, \
         by the rules: Student only where Age is 18-25"
    );
    let nothing_left = job(json!({ "value": ["Student", "Working"], "never": { "Age": "46+" } }));
    assert!(nothing_left.ends_with("leave no value of \"Job\" for 250 users"), "{nothing_left}");
}

#[test]
fn a_faulty_attribute_is_refused_at_its_place() {
    let age = json!({ "name": "Age", "quantiles": [18, 90] });
    let rule = |rule: Value| json!({ "name": "Job", "values": ["a", "b"], "rules": [rule] });
    for (second, expected) in [
        (
            rule(json!({ "value": "c", "never": { "Age": {} } })),
            "rules[0]: \"Job\" has no value \"c\"",
        ),
        (rule(json!({ "value": "a", "never": { "Agee": {} } })), "did you mean \"Age\"?"),
        (rule(json!({ "value": "a", "never": { "Job": "b" } })), "must come before"),
        (rule(json!({ "value": "a", "never": { "Age": "old" } })), "has no value \"old\""),
        (
            rule(json!({ "value": "a", "only": { "Age": { "min": 9, "max": 2 } } })),
            "no \"Age\" is 9 to 2",
        ),
        (
            rule(json!({ "value": "a", "only": { "Age": { "min": "2020-01-01" } } })),
            "must be numbers",
        ),
        (rule(json!({ "value": { "min": 1 }, "only": { "Age": {} } })), "is no number or date"),
        (rule(json!({ "value": "a", "share": 0.5 })), "needs a \"among\""),
        (rule(json!({ "value": "a", "never": {}, "only": {} })), "exactly one of"),
        (json!({ "name": "N", "quantiles": [3, 2] }), "fall from 3 to 2"),
        (json!({ "name": "N", "kind": "date", "quantiles": [1, 2] }), "is not a date"),
        (
            json!({ "name": "N", "kind": "name", "homophily": 0 }),
            "homophily: the kind \"name\" does not",
        ),
        (json!({ "name": "N", "kind": "name", "gender": "Sex" }), "gender: there is no attribute"),
        (json!({ "name": "N", "values": ["a", "b"], "pick": 3 }), "would need 150% of the users"),
        (json!({ "name": "N", "values": ["a|b", "c"], "pick": 2 }), "stands between picks"),
    ] {
        let message = refusal(json!([age, second]));
        assert!(
            message.starts_with("people.attributes[1]") && message.contains(expected),
            "{message}"
        );
    }
}

#[test]
fn rules_that_yield_are_met_if_they_can_be_and_else_reported() {
    let with_share = |share: f64| {
        let rules = json!([
            { "value": "x", "share": share, "among": { "A": "a" } },
            { "value": "y", "times": 1.5, "among": { "A": "b" } },
        ]);
        let [parent, child] = [["a", "b", "c", "d"], ["w", "x", "y", "z"]];
        run(&with_attributes(json!([
            { "name": "A", "values": parent },
            { "name": "B", "values": [{ "name": "x", "frequency": 0.1 }, child[0], child[2], child[3]], "rules": rules, "homophily": 0.2 },
        ])))
    };
    let count = |data: &Dataset, pair: (&str, &str)| {
        let pairs = texts(&column(data, "A")).into_iter().zip(texts(&column(data, "B")));
        pairs.filter(|(a, b)| (&a[..], &b[..]) == pair).count()
    };
    let met = with_share(0.3);
    assert!(
        count(&met, ("a", "x")).abs_diff(75) <= 1 && count(&met, ("b", "y")).abs_diff(112) <= 1
    );
    assert_eq!(met.report.warnings, [""; 0]);
    let cost = met.report.attributes[1].cost_of_rules.unwrap();
    assert!(cost.moved > 0 && cost.profile_share_after < cost.profile_share_before);

    let missed = with_share(0.8);
    assert_eq!(count(&missed, ("a", "x")), 100);
    assert!(missed.report.warnings[0].ends_with("It came to 40% of 250 users."));
}

#[test]
fn a_homophily_out_of_reach_is_reported_with_the_closest() {
    let data =
        run(&with_attributes(json!([{ "name": "A", "values": ["a", "b"], "homophily": -0.9 }])));
    let reached = data.report.attributes[0].homophily.unwrap().achieved;
    assert!((-0.35..-0.25).contains(&reached), "{reached}");
    assert!(data.report.warnings[0].contains(&format!("{reached:.2}")[..4]));
}

#[test]
fn a_profile_leans_on_numbers_and_picks() {
    let mut recipe = with_attributes(json!([
        { "name": "Age", "quantiles": [0, 100] },
        { "name": "Likes", "values": ["a", "b", "c", "d", "e", "f"], "pick": 2 },
    ]));
    recipe["people"]["profiles"] =
        json!([{}, {}, {}, {}, { "values": { "Age": 85, "Likes": "c|e" } }]);
    let data = run(&recipe);
    let members = data.communities.members.of(data.communities.largest_first()[4]);
    let (age, likes) = (column(&data, "Age"), column(&data, "Likes"));
    let is_old = |user: &&u32| (80.0..90.0).contains(&age.number(**user).unwrap());
    assert!(members.iter().filter(is_old).count() * 2 > members.len());
    assert!(
        members.iter().filter(|&&user| likes.text(user) == Some("c|e")).count() * 2 > members.len()
    );
}

#[test]
fn names_suit_gender_and_age_or_come_from_a_list() {
    let mut recipe = with_attributes(json!([
        { "name": "Name", "kind": "name", "gender": "Sex", "age": "Age" },
        { "name": "Own", "kind": "name", "gender": "Sex", "female_names": ["Zoë"], "male_names": ["Åke"], "last_names": ["Ek"] },
        { "name": "Email", "kind": "email" },
        { "name": "Sex", "values": ["F", "M"] },
        { "name": "Age", "values": ["18-22", "70+"] },
    ]));
    recipe["network"] = json!({ "users": 8000, "mean_degree": 4 });
    let data = run(&recipe);
    let [name, custom_name, email, sex, age] =
        ["Name", "Own", "Email", "Sex", "Age"].map(|name| texts(&column(&data, name)));
    let bearers = |first: &str| {
        let users = (0..name.len()).filter(|&user| name[user].split(' ').next() == Some(first));
        users.map(|user| format!("{} {}", sex[user], age[user])).collect::<BTreeSet<_>>()
    };
    for (first, who) in
        [("Madison", "F 18-22"), ("Linda", "F 70+"), ("Logan", "M 18-22"), ("Harold", "M 70+")]
    {
        assert_eq!(bearers(first), [who.to_owned()].into(), "{first}");
    }
    for user in 0..8000 {
        let expected = if sex[user] == "F" { ["Zoë Ek", "zoe.ek"] } else { ["Åke Ek", "ake.ek"] };
        assert!(custom_name[user] == expected[0] && email[user].starts_with(expected[1]));
    }
    assert_eq!(email.iter().collect::<BTreeSet<_>>().len(), 8000);
}

#[test]
fn rules_use_a_files_own_columns_and_invention_can_be_turned_off() {
    let mut builder = NetworkBuilder::default();
    let (age, team) = (builder.users.column("age"), builder.users.column("Team"));
    for number in 0..100 {
        let user = builder.users.add(&number.to_string());
        builder.users.set(user, age, &(10 + number).to_string());
        builder.users.set(user, team, ["red", "blue"][number % 2]);
    }
    let mut inputs = Inputs::default();
    inputs.network = Some(Arc::new(builder.finish(false).0));
    let rules = |parent: &str| json!([{ "value": "yes", "only": { parent: { "min": 50 }, "input_Team": "red" } }]);
    let recipe = |parent| {
        let values = json!([{ "name": "yes", "frequency": 0.3 }, "no"]);
        let mut recipe =
            with_attributes(json!([{ "name": "Team", "values": values, "rules": rules(parent) }]));
        recipe["network"] = json!({ "model": "file", "name": "people.csv" });
        recipe
    };
    let data = attempt(&recipe("age"), &inputs).unwrap();
    let expected = (0..100).map(|user| if user >= 40 && user % 2 == 0 { "yes" } else { "no" });
    assert_eq!(texts(&column(&data, "Team")), expected.collect::<Vec<_>>());
    assert!(
        attempt(&recipe("agee"), &inputs).unwrap_err().message.ends_with("did you mean \"age\"?")
    );

    let mut bare = recipe("age");
    bare["people"]["invent"] = json!(false);
    let bare = attempt(&bare, &inputs).unwrap();
    assert_eq!(
        bare.columns().iter().map(|column| (column.name, column.is_invented)).collect::<Vec<_>>(),
        [("age", false), ("Team", false)]
    );
}

#[test]
fn links_follow_users_until_they_are_set() {
    let town = Recipe::preset("town").unwrap().with("network.users", 300.into()).unwrap();
    assert_eq!(run(&town.to_value()).report.links, 2100);
    let fixed =
        town.with("network.links", 500.into()).unwrap().with("network.users", 400.into()).unwrap();
    assert_eq!(run(&fixed.to_value()).report.links, 500);
    let crowded = town.with("network.users", 10.into()).unwrap().check().unwrap_err();
    assert_eq!(
        crowded.to_string(),
        "network.mean_degree: 10 users can have at most 9 friends each, not 14"
    );
}
