//! No society has an impossible family, whatever its settings. The checks read only what the files
//! have: users' columns, and the links with their kinds and dates.

use std::cell::Cell;
use std::collections::{BTreeMap, BTreeSet};

use proptest::collection::vec;
use proptest::option;
use proptest::prelude::*;
use proptest::sample::select;
use proptest::test_runner::{RngSeed, TestRunner};
use serde_json::{Value, json};
use throng_core::network::{LinkKind, LinkKinds, Network, Society};
use throng_core::{Inputs, Recipe, WarningCode};

use crate::{assert_refused, generate, support, with};

const COUNTRIES: [&str; 6] = ["us", "de", "it", "gb", "in", "mw"];

fn society(settings: Value) -> Value {
    with(json!({ "model": "society" }), settings)
}

struct Census<'a> {
    network: &'a Network,
    society: &'a Society,
    ages: Vec<i32>,
    births: Vec<i32>,
}

impl<'a> Census<'a> {
    fn of(network: &'a Network) -> Self {
        let numbers = |at: usize| {
            let column = network.columns[at].typed();
            (0..column.users()).map(|user| column.number(user).unwrap() as i32).collect()
        };
        assert_eq!([&network.columns[0].name, &network.columns[1].name], ["Age", "Born"]);
        let society = network.society.as_ref().unwrap();
        Self { network, society, ages: numbers(0), births: numbers(1) }
    }

    fn value(&self, name: &str, user: u32) -> &str {
        let column = self.network.columns.iter().find(|column| column.name == name).unwrap();
        column.get(user).unwrap_or_default()
    }

    fn age(&self, user: u32) -> i32 {
        self.ages[user as usize]
    }

    fn linked(&self, user: u32, kind: LinkKind) -> Vec<u32> {
        let has = |other: &&u32| self.network.tie(user, **other).unwrap().kinds.has(kind);
        self.network.graph.neighbours(user).iter().filter(has).copied().collect()
    }

    fn parents(&self, user: u32) -> Vec<u32> {
        let mut parents = self.linked(user, LinkKind::Parent);
        parents.retain(|&other| self.age(other) > self.age(user));
        parents
    }

    /// Someone with their parents and grandparents, and the siblings of all but the grandparents.
    fn blood(&self, user: u32) -> BTreeSet<u32> {
        let near = [vec![user], self.parents(user)].concat();
        let further =
            |&one: &u32| [self.parents(one), self.linked(one, LinkKind::Sibling)].concat();
        near.iter().flat_map(further).chain([user]).collect()
    }

    fn check_family(&self, user: u32) {
        let (age, parents) = (self.age(user), self.parents(user));
        assert!(parents.len() <= 2);
        for &parent in &parents {
            let oldest = if self.value("Gender", parent) == "female" { 44 } else { 59 };
            assert!((18..=oldest).contains(&(self.age(parent) - age)), "{parent} and {user}");
        }
        if let [one, other] = parents[..] {
            assert_eq!(self.linked(one, LinkKind::Partner), [other]);
            assert!(self.network.tie(one, other).unwrap().since() < self.births[user as usize]);
        }
        for sibling in self.linked(user, LinkKind::Sibling) {
            assert_eq!(self.parents(sibling), parents);
            let days = (self.births[user as usize] - self.births[sibling as usize]).abs();
            assert!(days == 0 || days >= 300, "siblings are born {days} days apart");
        }
        let partners = self.linked(user, LinkKind::Partner);
        let status = self.value("Relationship", user);
        assert_eq!(partners.len(), usize::from(["Married", "Partnered"].contains(&status)));
        assert_eq!(status.is_empty(), age < 18);
        for &partner in &partners {
            assert!((self.age(partner) - age).abs() <= 15);
            assert!(self.blood(user).is_disjoint(&self.blood(partner)), "{user} and {partner}");
            for name in ["Household", "Relationship"] {
                assert_eq!(self.value(name, user), self.value(name, partner));
            }
            // A couple who are also classmates or colleagues may have met earlier.
            let tie = self.network.tie(user, partner).unwrap();
            // Parents were a couple before their first child, whom the online view may leave out.
            let is_whole = self.society.report.people == self.network.graph.users();
            let is_childless = is_whole && self.linked(user, LinkKind::Parent).is_empty();
            let least = if is_childless { 18 } else { 16 };
            let was_adult = tie.since() - self.births[user as usize] >= least * 365;
            assert!(was_adult || tie.kinds.iter().count() > 1, "{user} was a minor");
        }
    }

    fn check_links(&self) {
        for link in self.network.links() {
            let (tie, ends) = (self.society.ties[link.slot], [link.source, link.target]);
            assert_eq!(self.network.tie(link.target, link.source), Some(tie));
            let youngest = ends.map(|end| self.births[end as usize]).into_iter().max().unwrap();
            assert!((youngest..=20_453).contains(&tie.since()) && tie.strength() > 0.0);
            let is_same = |name| self.value(name, ends[0]) == self.value(name, ends[1]);
            let kin = tie.kinds.iter().filter(|&kind| LinkKinds::KIN.has(kind));
            let close = [LinkKind::Housemate, LinkKind::Friend].map(|kind| tie.kinds.has(kind));
            assert!(kin.count() + usize::from(close.contains(&true)) <= 1, "{tie:?}");
            let is_grouped =
                tie.kinds.has(LinkKind::Classmate) || tie.kinds.has(LinkKind::Colleague);
            assert_eq!(is_grouped, is_same("Group") && !self.value("Group", ends[0]).is_empty());
            assert!(!close[0] || is_same("Household"));
            assert!(!close[1] || (self.age(ends[0]) < 18) == (self.age(ends[1]) < 18));
        }
    }

    /// Every household has an adult, and all of a household or a group are linked.
    fn check_cliques(&self) {
        let mut cliques = BTreeMap::<_, Vec<u32>>::new();
        for user in 0..self.network.graph.users() {
            for name in ["Household", "Group"] {
                let number = self.value(name, user).parse::<usize>().ok();
                number.into_iter().for_each(|it| cliques.entry((name, it)).or_default().push(user));
            }
        }
        assert_eq!(cliques.len(), self.society.households.len() + self.society.groups.len());
        for ((name, number), members) in cliques {
            let size = match name {
                "Household" => self.society.households[number].size,
                _ => self.society.groups[number].size,
            };
            assert_eq!(members.len(), size as usize);
            assert!(name == "Group" || members.iter().any(|&user| self.age(user) >= 18));
            let is_linked =
                |&a: &u32| members.iter().all(|&b| a == b || self.network.tie(a, b).is_some());
            assert!(members.iter().all(is_linked));
        }
    }
}

fn assert_possible(network: &Network, is_whole: bool) {
    let census = Census::of(network);
    (0..network.graph.users()).for_each(|user| census.check_family(user));
    census.check_links();
    let report = &census.society.report;
    for band in report.women.iter().chain(&report.men) {
        assert!((band.achieved - band.requested).abs() < 1.0);
    }
    if is_whole {
        census.check_cliques();
        let is_friendship = |slot: usize| census.society.ties[slot].kinds.has(LinkKind::Friend);
        assert_eq!(
            network.links().filter(|link| is_friendship(link.slot)).count(),
            report.friendships as usize
        );
    }
}

fn share() -> impl Strategy<Value = f64> {
    prop_oneof![1 => Just(0.0), 1 => Just(1.0), 4 => 0.0..1.0]
}

/// Each setting is left alone half of the time.
fn any_settings() -> impl Strategy<Value = Value> {
    macro_rules! some_of {
        ($($key:ident: $strategy:expr),* $(,)?) => {
            vec![$(option::of($strategy.prop_map(|it| (stringify!($key), json!(it)))).boxed()),*]
        };
    }
    let count = || prop_oneof![1 => Just(0.0), 4 => 0.0..100.0];
    let ages = |mut ages: Vec<u32>| {
        ages.sort_unstable();
        ages
    };
    let settings = some_of! {
        view: select(&["all", "online"][..]), friends: prop_oneof![Just(0.0), 0.0..60.0],
        class_size: 2..60, households: vec(count(), 1..14), mother_age: 20.0..40.0,
        partner_gap: -5.0..10.0, lone_parents: share(), flatshares: share(), same_sex: share(),
        shared_surname: share(), with_grandchildren: share(), kin_nearby: share(),
        school_ages: vec(1_u32..=30, 5).prop_map(ages), nursery: share(), students: share(),
        employment: vec(share(), 4), workplace: 1..80, team: 2..30, district: 100..400,
        neighbourhood: 20..200, density: 10.0..1e5, reach: 0.01..5.0, commute: 0.01..100.0,
        far: share(), spread: 0.0..2.0, crowd: 10..300, closeness: 0.1..1.0, transitivity: share(),
    };
    let pyramid =
        (4_usize..=21).prop_flat_map(move |bands| [vec(count(), bands), vec(count(), bands)]);
    let users = prop_oneof![1 => 1..30, 6 => 30..200, 3 => 200..900];
    (users, select(&COUNTRIES[..]), option::weighted(0.4, pyramid), settings).prop_map(
        |(users, country, pyramid, settings)| {
            let [women, men] = pyramid.unwrap_or_default();
            let given = json!({ "users": users, "country": country, "women": women, "men": men });
            society(with(given, settings.into_iter().flatten().collect()))
        },
    )
}

#[test]
fn no_settings_give_an_impossible_family() {
    let (rng_seed, made) = (RngSeed::Fixed(1), Cell::new(0));
    let config =
        ProptestConfig { cases: 700, rng_seed, failure_persistence: None, ..Default::default() };
    let outcome =
        TestRunner::new(config).run(&(any_settings(), any::<u32>()), |(settings, seed)| {
            if let Err(problem) =
                Recipe::from_value(&json!({ "network": settings })).unwrap().check()
            {
                let keys = ["network.users", "network.women", "network.households"];
                prop_assert!(keys.contains(&problem.field.as_str()), "{problem}");
                return Ok(());
            }
            let network = generate(&settings, seed.into());
            assert_possible(&network, settings["view"] != "online");
            made.set(made.get() + 1);
            Ok(())
        });
    outcome.unwrap_or_else(|failure| panic!("{failure}"));
    assert!(made.get() > 600, "most were refused");
}

#[test]
fn every_country_is_possible_and_exact_at_every_size() {
    for (country, seed) in COUNTRIES.into_iter().zip(1..) {
        for users in (30..130).step_by(3).chain([250, 1001, 5000]) {
            let network = generate(&society(json!({ "users": users, "country": country })), seed);
            assert_possible(&network, true);
            let report = &network.society.as_ref().unwrap().report;
            for size in &report.households {
                assert!((size.achieved - size.requested).abs() <= 2.0, "{country} {users}");
            }
            assert!(users < 100 || report.friendships == 7 * users, "{country} {users}");
            assert!(
                users < 1000 || network.warnings.is_empty(),
                "{country} {:?}",
                network.warnings
            );
        }
    }
}

#[test]
fn contradictions_are_refused_or_warned_of_by_name() {
    let children = json!({ "women": [1, 1, 1, 0], "men": [1, 1, 1, 0] });
    assert_refused("network", society(children), "women");
    assert_refused("network", society(json!({ "households": [1] })), "households");
    assert_refused("network", society(json!({ "women": [1, 1, 1, 1, 1] })), "men");
    assert_refused("network", society(json!({ "school_ages": [6, 3, 12, 18, 24] })), "school_ages");
    assert_refused("network", society(json!({ "country": "Ukraine" })), "country");
    for (settings, key) in [
        (json!({ "households": [0, 0, 0, 0, 0, 1], "users": 1200 }), "households"),
        (json!({ "households": [0, 0, 1, 0], "users": 1000 }), "households"),
        (json!({ "women": vec![0; 18], "men": vec![1; 18] }), "women"),
        (json!({ "users": 40, "friends": 39 }), "friends"),
        (json!({ "friends": 60 }), "transitivity"),
        (json!({ "women": vec![1; 12], "men": vec![0; 12] }), "lone_parents"),
        (json!({ "employment": [0, 0, 0, 0] }), "employment"),
        (json!({ "country": "mw", "mother_age": 40 }), "mother_age"),
        (json!({ "country": "mw", "flatshares": 0.9 }), "flatshares"),
        (json!({ "users": 100, "class_size": 90 }), "class_size"),
    ] {
        let (warnings, field) =
            (generate(&society(settings), 1).coded_warnings(), format!("network.{key}"));
        let names_it = |it: &throng_core::Warning| it.field == field && it.message.contains(&field);
        assert!(
            warnings.iter().any(|it| it.code == WarningCode::TargetNotMet && names_it(it)),
            "{key}: {warnings:?}"
        );
    }
}

#[test]
fn a_country_goes_by_its_code_or_its_name() {
    let read =
        |country| Recipe::from_value(&json!({ "network": society(json!({ "country": country })) }));
    for written in ["uk", "GB", "united kingdom"] {
        assert_eq!(read(written), read("gb"));
        assert_eq!(read(written).unwrap().overridden("network.country", &written.into()), []);
    }
}

#[test]
fn the_online_view_is_the_adults_of_the_same_town_with_their_friends_and_kin() {
    let [all, online] =
        ["all", "online"].map(|view| generate(&society(json!({ "view": view })), 5));
    let census = Census::of(&all);
    let adults = Vec::from_iter((0..1000).filter(|&user| census.age(user) >= 18));
    let kept = all.links().filter_map(|link| {
        let [a, b] = [link.source, link.target].map(|end| adults.binary_search(&end).ok());
        let tie = census.society.ties[link.slot];
        tie.kinds.meets(LinkKinds::ONLINE).then_some((a? as u32, b? as u32, tie))
    });
    let links = online.graph.pairs().map(|(a, b)| (a, b, online.tie(a, b).unwrap()));
    assert_eq!(Vec::from_iter(links), Vec::from_iter(kept));
    assert_eq!(online.graph.users() as usize, adults.len());
}

#[test]
fn more_friends_leave_the_families_alone() {
    let [few, many] = [5, 20].map(|friends| generate(&society(json!({ "friends": friends })), 2));
    assert_eq!(few.columns, many.columns);
    assert!(many.graph.links() > few.graph.links() + 5000);
}

#[test]
fn attributes_start_at_their_age_and_are_exact_among_the_rest() {
    let attributes = json!([
        { "name": "Vote", "from_age": 18, "homophily": 0.2,
          "values": [{ "name": "a", "frequency": 0.333 }, { "name": "b", "frequency": 0.666 }] },
        { "name": "Income", "from_age": 16, "quantiles": [0, 900], "with_degree": 0.2, "blank": 0.1,
          "rules": [{ "value": { "min": 800 }, "never": { "Occupation": "Pupil" } }] },
        { "name": "Email", "kind": "email", "from_age": 13 },
        { "name": "Nobody", "from_age": 100, "values": ["a"] },
    ]);
    for (country, users) in COUNTRIES.into_iter().zip([1000, 333, 77, 2001, 450, 610]) {
        let network = society(json!({ "country": country, "users": users }));
        let data =
            support::run(&json!({ "network": network, "people": { "attributes": attributes } }));
        let census = Census::of(&data.network);
        for (place, (age, share)) in
            [(18, 1.0), (16, 0.9), (13, 1.0), (100, 1.0)].into_iter().enumerate()
        {
            let column = data.people.column(place);
            let (holders, of_age) =
                (|user: &u32| column.text(*user).is_some(), |user: &u32| census.age(*user) >= age);
            assert!((0..users).filter(holders).all(|user| of_age(&user)));
            let expected = share * (0..users).filter(of_age).count() as f64;
            assert!(
                ((0..users).filter(holders).count() as f64 - expected).abs() < 1.0,
                "{country} {place}"
            );
        }
        let votes = &data.report.attributes[0];
        assert!(
            votes.rules.is_empty()
                && votes.values[1].count.abs_diff(2 * votes.values[0].count) <= 2
        );
    }
}

#[test]
fn nothing_may_overrule_the_society() {
    let refusal = |network: Value, people: Value| {
        let recipe = json!({ "network": network, "people": people });
        support::attempt(&recipe, &Inputs::default()).unwrap_err().field
    };
    let (small, one) = (society(json!({ "users": 50 })), |it: Value| json!({ "attributes": [it] }));
    let vote = json!({ "name": "Vote", "values": ["a", "b"], "from_age": 18 });
    assert_eq!(
        refusal(small.clone(), one(json!({ "name": "age", "quantiles": [1, 9] }))),
        "people.attributes[0].name"
    );
    assert_eq!(refusal(json!({}), one(vote.clone())), "people.attributes[0].from_age");
    assert_eq!(
        refusal(small.clone(), one(with(vote, json!({ "pick": 2 })))),
        "people.attributes[0].from_age"
    );
    let profiles = json!({ "profiles": [{ "values": { "Age": 30 } }] });
    assert_eq!(refusal(small.clone(), profiles), "people.profiles[0].values");

    let people = one(json!({ "name": "Marital status", "values": ["married", "single"] }));
    let warnings = support::run(&json!({ "network": small, "people": people })).coded_warnings();
    assert!(warnings.iter().any(|warning| warning.code == WarningCode::MayContradict));
}

#[test]
fn the_people_change_with_the_model_and_own_attributes_stay() {
    let [town, society] = ["town", "society"].map(|name| Recipe::preset(name).unwrap());
    let switch = |recipe: &Recipe, model: &str| recipe.with("network.model", model.into()).unwrap();
    assert_eq!(switch(&town, "society").people, society.people);
    assert_eq!(switch(&society, "growth").people, town.people);
    assert!(
        switch(&town, "society")
            .swapped_people_since(&town)
            .unwrap()
            .message
            .contains("\"Income\"")
    );
    assert_eq!(
        switch(&Recipe::default(), "society").swapped_people_since(&Recipe::default()),
        None
    );

    let pet = json!({ "name": "Pet", "values": ["cat", "dog"], "from_age": 9,
        "rules": [{ "value": "cat", "times": 1.5, "among": { "Gender": "female" } }] });
    let mut own = society.clone();
    own.people.attributes.push(pet.try_into().unwrap());
    let away = switch(&own, "lfr");
    for recipe in [switch(&away, "society"), away] {
        assert!(
            recipe.people.attribute("Pet").is_some() && recipe.people.attribute("Name").is_some()
        );
        support::run(&recipe.to_value());
    }
}
