//! What cards say of users' values, and how users are found.

use std::collections::BTreeMap;

use serde_json::{Value, json};
use throng::{Dataset, Recipe};
use throng_core::Random;
use throng_core::people::{BLANK_LEVEL, Role};

use super::Worker;
use crate::ask;
use crate::messages::Who;

/// A recipe whose second attribute has a random kind and random corrections, and the same with only
/// the spreading. Both spread alike, since the corrections draw their random numbers later.
fn with_and_without_corrections(seed: u64) -> [Recipe; 2] {
    let random = &mut Random::new(seed, "cards");
    let (kind, diversity) = (seed % 4, f64::from(random.below(4)) / 10.0);
    let mut plain = json!({ "name": "B", "values": ["p", "q", "r", "s"] });
    match kind {
        0 => plain = json!({ "name": "B", "quantiles": [0, 30, 100] }),
        1 => plain["pick"] = 2.into(),
        _ => {}
    }
    let mut corrected = plain.clone();
    let value = if kind == 0 { json!({ "max": 10 }) } else { json!("p") };
    for (key, setting) in [
        ("homophily", json!(f64::from(random.below(5)) / 10.0)),
        ("degree_neutral", json!(true)),
        ("rules", json!([{ "value": value, "never": { "A": "x" } }])),
    ] {
        if random.chance(0.4) {
            corrected[key] = setting;
        }
    }
    let recipe = |attribute: &Value, frequencies: &str| {
        let first = json!({ "name": "A", "values": ["x", "y", "z"] });
        Recipe::from_value(&json!({
            "seed": seed,
            "network": { "users": 150, "links": 450, "communities": 3 },
            "people": { "attributes": [first, attribute], "frequencies": frequencies, "diversity": diversity },
        }))
        .unwrap()
    };
    [recipe(&corrected, "exact"), recipe(&plain, "free")]
}

/// The names of the levels that a user has in the end.
fn levels(data: &Dataset, user: u32) -> Vec<String> {
    let column = data.people.column(1);
    let names = column.levels_of(user).iter().map(|&level| column.levels()[level as usize].clone());
    Some(Vec::from_iter(names)).filter(|all| !all.is_empty()).unwrap_or(vec![BLANK_LEVEL.into()])
}

#[test]
fn a_card_says_how_each_value_was_really_made() {
    let mut seen = BTreeMap::new();
    for seed in 0..24 {
        let [mut worker, spreading] = with_and_without_corrections(seed).map(Worker::of);
        let (data, spread) = (worker.data(), spreading.data());
        // Numbers and picks always get exact totals, so their spreading is known from its record.
        let first = |user: u32| {
            let column = &spread.people.columns[1];
            let level = column.moved_from(user).unwrap_or(column.values[user as usize]);
            spread.people.attributes[1].values[usize::from(level)].name.clone()
        };
        for user in 0..150 {
            let who = Who::Id(user.to_string());
            let card = worker.ask(ask::Card { who, snapshot: None }).unwrap();
            let said = &card.values[1][2];
            let (level, friends) = (first(user), data.network.graph.neighbours(user));
            let claim = said.strip_prefix(&format!("{level}: ")).unwrap_or(said);
            let has_it = |user: u32| levels(&data, user).contains(&level);
            let alike = friends.iter().filter(|&&friend| has_it(friend)).count();
            let is_starter = |user: u32| data.seeds.roles[user as usize] == Role::Seed;
            let spread_from = |is_source: &dyn Fn(u32) -> bool| {
                friends.iter().any(|&friend| first(friend) == level && is_source(friend))
            };
            let attribute = &data.recipe.people.attributes[1];
            let cases = [
                ("copied from the starter", {
                    let starter = claim.rsplit(' ').next().and_then(|id| id.parse::<u32>().ok());
                    spread_from(&|friend| {
                        Some(friend) == starter && is_starter(friend) && has_it(friend)
                    })
                }),
                (
                    "copied from a starter, who",
                    spread_from(&|friend| is_starter(friend) && !has_it(friend)),
                ),
                ("copied from a friend, who", spread_from(&|_| true) && alike == 0),
                ("copied from a friend", spread_from(&|_| true) && alike > 0),
                ("like most of their friends", spread_from(&|_| true) && 2 * alike > friends.len()),
                (
                    "taken from friends",
                    claim.contains(&format!("; {alike} of {} have", friends.len())),
                ),
                ("from the community's profile", {
                    let wanted = data.people.profiles.values[1]
                        [data.communities.of_user[user as usize] as usize];
                    wanted.is_some_and(|at| {
                        data.people.attributes[1].values[usize::from(at)].name == level
                    })
                }),
                ("a random draw", true),
                ("changed for exact frequencies", true),
                ("changed by the rules", attribute.has_rules()),
                ("swapped to set how alike", attribute.homophily.is_some()),
                ("swapped to be unrelated", attribute.degree_neutral),
            ];
            let context = format!("seed {seed}, user {user}: {said}");
            // Exactly those who lost the value that spread to them are said to have had it.
            let change = claim.strip_prefix(&format!("at first {level}, then "));
            assert_eq!(change.is_some(), !has_it(user), "{context}");
            assert!(change.is_none_or(
                |change| change.starts_with("changed") || change.starts_with("swapped")
            ));
            let claim = change.unwrap_or(claim);
            let (kind, holds) =
                cases.into_iter().find(|(kind, _)| claim.starts_with(kind)).expect(&context);
            assert!(holds, "{context}");
            *seen.entry(kind).or_insert(0) += 1;
        }
    }
    assert_eq!(seen.len(), 12, "some claims were never made: {seen:?}");
}

#[test]
fn users_are_found_as_the_picture_labels_them_and_by_their_names_in_any_order() {
    let mut worker = Worker::preset("town");
    let data = worker.data();
    let mut search = |text: &str| worker.ask(ask::Search { text: text.into() });
    assert_eq!(search("#37").people[0].id, "37");
    let names = data.people.column(data.invented_names().unwrap());
    let name = names.text(500).unwrap();
    let (given, family) = name.split_once(' ').unwrap();
    for text in [name.to_uppercase(), format!("{family} {given}"), format!("{family},  {given}")] {
        assert!(search(&text).people.iter().any(|person| person.id == "500"), "{text}");
    }
    let found = search("example.");
    assert_eq!((found.people.len(), found.more), (8, 992));
    assert!(search("#").people.is_empty());

    let mut worker = Worker::preset("epicnet-small");
    let network = worker.data().network;
    let mut everyone = network.history.as_ref().unwrap().ids.iter();
    let gone = everyone.find(|id| network.ids.find(id).is_none()).unwrap();
    assert_eq!(worker.ask(ask::Search { text: format!("#{gone}") }).people[0].id, gone);
}
