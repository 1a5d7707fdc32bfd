//! Random recipes, with the files that they need.

use std::sync::Arc;

use proptest::collection::vec;
use proptest::option;
use proptest::prelude::*;
use proptest::sample::select;
use serde_json::{Value, json};
use throng_core::communities::MembershipsBuilder;
use throng_core::network::Network;
use throng_core::recipe::Variant;
use throng_core::{Inputs, Pipeline, Recipe};

use crate::listing::{self, Listing};

/// A JSON object whose values are drawn from strategies.
macro_rules! object {
    ($($key:ident: $strategy:expr),* $(,)?) => {
        vec![$($strategy.prop_map(|value| (stringify!($key), json!(value))).boxed()),*]
            .prop_map(Value::from_iter)
    };
}

#[derive(Clone, Debug)]
pub struct Case {
    pub recipe: Value,
    pub network_file: Option<Listing>,
    /// Users' ids with their communities. Only the method `file` reads it.
    community_file: Vec<(String, u8)>,
    /// The field at which the recipe must be refused, if it cannot be met.
    pub refusal: Option<&'static str>,
}

impl Case {
    pub fn inputs(&self) -> Inputs {
        let mut memberships = MembershipsBuilder::default();
        for (user, community) in &self.community_file {
            memberships.add(user, &format!("group {community}"));
        }
        let mut inputs = inputs_with(self.network_file.as_ref());
        inputs.communities = Some(Arc::new(memberships.finish()));
        inputs
    }
}

fn inputs_with(network_file: Option<&Listing>) -> Inputs {
    let mut inputs = Inputs::default();
    inputs.network = network_file.map(|listing| Arc::new(listing.network()));
    inputs
}

/// Recipes of one model and one method.
pub fn of(
    model: &'static Variant,
    method: &'static Variant,
    has_skills: bool,
) -> impl Strategy<Value = Case> {
    let file = if model.key == "file" { listing::random().prop_map(Some).boxed() } else { none() };
    let start = object! {
        seed: any::<u32>(),
        network: network_settings(model.key),
        people: Just(json!({ "attributes": [] })),
    };
    (start, file).prop_flat_map(move |(start, network_file)| {
        // An exact count and a community file must suit the users, so the network is made first.
        let network = network_of(&start, network_file.as_ref());
        let refusal = refusal(model, method, has_skills, &network);
        let rest = object! {
            seed: Just(start["seed"].clone()),
            network: Just(start["network"].clone()),
            communities: community_settings(method.key, &network),
            people: people_settings(),
            endorsements: if has_skills { skill_settings().prop_map(Some).boxed() } else { none() },
            activity: if has_skills { activity_settings().prop_map(Some).boxed() } else { none() },
        };
        let file = if method.key == "file" { community_file(&network) } else { none() };
        (rest, file).prop_map(move |(recipe, community_file)| Case {
            recipe,
            network_file: network_file.clone(),
            community_file,
            refusal,
        })
    })
}

fn network_of(recipe: &Value, file: Option<&Listing>) -> Arc<Network> {
    let recipe = Recipe::from_value(recipe).unwrap();
    Pipeline::default().structure(&recipe, &inputs_with(file), &mut |_| {}).unwrap().0
}

/// Whether a model's networks have what a method needs.
pub fn applies(model: &Variant, method: &Variant) -> bool {
    match method.key {
        "planted" => model.plants_communities,
        "attribute" => matches!(model.key, "karate" | "file" | "society"),
        _ => true,
    }
}

fn refusal(
    model: &Variant,
    method: &Variant,
    has_skills: bool,
    network: &Network,
) -> Option<&'static str> {
    match method.key {
        "planted" if !applies(model, method) => Some("communities.method"),
        "attribute" if !applies(model, method) => Some("communities.attribute"),
        "file" if network.graph.users() == 0 => Some("communities.name"),
        _ => (has_skills && network.graph.links() == 0).then_some("endorsements"),
    }
}

fn none<T: Clone + Default + std::fmt::Debug + 'static>() -> BoxedStrategy<T> {
    Just(T::default()).boxed()
}

/// From 0 to 1, and often at either end.
fn share() -> impl Strategy<Value = f64> {
    prop_oneof![1 => Just(0.0), 1 => Just(1.0), 4 => 0.0..1.0]
}

/// Mostly small, for chances that leave little of a network when they are large.
fn rare_chance() -> impl Strategy<Value = f64> {
    prop_oneof![2 => 0.0..0.1, 1 => share()]
}

/// Users and links, from none to all pairs.
fn sizes() -> impl Strategy<Value = (u32, u32)> {
    (1_u32..200, prop_oneof![0.0..0.05, share()])
        .prop_map(|(users, density)| (users, (f64::from(users * (users - 1) / 2) * density) as u32))
}

fn network_settings(model: &'static str) -> BoxedStrategy<Value> {
    match model {
        "growth" => sizes().prop_flat_map(growth).boxed(),
        "rmat" => rmat().boxed(),
        "epicnet" => epicnet().boxed(),
        "arrival" => arrival().boxed(),
        "lfr" => {
            benchmark(object! { model: Just(model), overlapping: prop_oneof![Just(0), 0..30] })
        }
        "abcd" => benchmark(prop_oneof![
            object! { model: Just(model) },
            object! { model: Just(model), xi: 0.5..1.0, outliers: 0..10 },
        ]),
        "blocks" => blocks().boxed(),
        "random" => sizes()
            .prop_map(
                move |(users, links)| json!({ "model": model, "users": users, "links": links }),
            )
            .boxed(),
        "small-world" => object! {
            model: Just(model),
            users: 13..150,
            neighbours: (1..=6).prop_map(|half| 2 * half),
            rewiring: share(),
        }
        .boxed(),
        "preferential" => object! {
            model: Just(model),
            users: 9..150,
            new_links: 1..9,
            triangles: share(),
            snapshots: 0..12,
        }
        .boxed(),
        // The model's own tests try every setting.
        "society" => object! {
            model: Just(model),
            users: 10..120,
            country: select(&["us", "it", "mw"]),
            view: select(&["all", "online"]),
            friends: 0.0..8.0,
        }
        .boxed(),
        "look-alike" => look_alike().boxed(),
        "karate" | "file" => Just(json!({ "model": model })).boxed(),
        _ => panic!("the model {model} needs a strategy here"),
    }
}

fn growth((users, links): (u32, u32)) -> impl Strategy<Value = Value> {
    // The ball may visit every link at each step, which is slow in a dense network.
    let closures: &[&str] = if links < 1000 { &["walk", "ball"] } else { &["walk"] };
    object! {
        model: Just("growth"),
        users: Just(users),
        links: Just(links),
        communities: option::of(1..=users),
        sizes: vec(1..20, 1..9),
        inside: share(),
        existing: object! {
            random: 0.01..1.0,
            preferential: share(),
            triangle: share(),
            quadrangle: share(),
        },
        newcomers: object! { random: share(), preferential: 0.01..1.0 },
        activity: vec(0.1..20.0, 0..4),
        circle: option::of(2..30),
        cohort: option::of(2..30),
        arrival_span: share(),
        closure: select(closures),
        wiring: select(&["text", "tables"]),
        snapshots: 0..12,
    }
}

/// Tables and targets that have nothing to do with each other. They are small, since no search
/// for such targets ends early.
fn look_alike() -> impl Strategy<Value = Value> {
    let (counts, degrees) = (|rows| vec(3..30, rows), |rows| vec(0.0..12.0, rows));
    (1_u32..60, 0.0..1.0, 0_usize..4).prop_flat_map(move |(users, density, rows)| {
        let pairs = f64::from(users * (users - 1) / 2);
        object! {
            model: Just("look-alike"),
            users: Just(users),
            links: Just((pairs * density * density * density) as u32),
            transitivity: option::of(share()),
            degree_assortativity: option::of(-1.0..1.0),
            modularity: option::weighted(0.2, share()),
            degrees: object! { mean: degrees(rows), users: counts(rows) },
            communities: object! {
                count: vec(1..4, rows),
                users: counts(rows),
                degree: degrees(rows),
                root_mean_square: degrees(rows),
                geometric_mean: degrees(rows),
                hubs: degrees(rows),
                outside: vec(share(), rows),
                beside: vec(share(), rows),
                group: vec(0..2, rows),
                clique: vec(0..9, rows),
                component: vec(0..2, rows),
            },
            components: object! { count: vec(1..4, rows / 2), users: counts(rows / 2), links: vec(0..9, rows / 2) },
        }
    })
}

fn rmat() -> impl Strategy<Value = Value> {
    (sizes(), prop::array::uniform4(0.05..1.0)).prop_map(|((users, links), weights)| {
        let [a, b, c, d] = weights.map(|weight| weight / weights.iter().sum::<f64>());
        json!({ "model": "rmat", "users": users, "links": links, "a": a, "b": b, "c": c, "d": d })
    })
}

/// Feasible shared settings, plus a model's specific ones. The models' tests try any at all.
fn benchmark(specific: impl Strategy<Value = Value> + 'static) -> BoxedStrategy<Value> {
    let shared = object! {
        users: 100..200,
        mean_degree: 5.0..10.0,
        max_degree: 10..18,
        degree_exponent: 1.5..3.0,
        size_exponent: 0.0..2.0,
        min_size: 5..12,
        max_size: 20..30,
        mixing: prop_oneof![Just(0.0), 0.0..0.6],
    };
    let joined = |(mut all, specific): (Value, Value)| {
        all.as_object_mut().unwrap().extend(specific.as_object().unwrap().clone());
        all
    };
    (shared, specific).prop_map(joined).boxed()
}

fn blocks() -> impl Strategy<Value = Value> {
    object! {
        model: Just("blocks"),
        users: 100..200,
        mean_degree: 3.0..8.0,
        mixing: 0.0..0.4,
        sizes: vec(2..5, 2..5),
        max_degree: option::of(8..20),
    }
}

fn epicnet() -> impl Strategy<Value = Value> {
    object! {
        model: Just("epicnet"),
        population: 1..150,
        steps: 1..16,
        directed: any::<bool>(),
        attempts: 0..8,
        sign_up: 0.0..=4.0,
        sign_up_centre: share(),
        sign_up_width: 0.02..1.0,
        quit: rare_chance(),
        rejoin: share(),
        new_communities: share(),
        community_size: 1..30,
        join: share(),
        leave: share(),
        merge: prop_oneof![Just(0.0), rare_chance()],
        unlink: share(),
        famous: share(),
    }
}

fn arrival() -> impl Strategy<Value = Value> {
    object! {
        model: Just("arrival"),
        site: select(&["linkedin", "flickr", "delicious", "answers"]),
        users: 5..150,
        arrivals: select(&["curve", "constant"]),
        months: 2.0..48.0,
        rate: 0.1..50.0,
        days: option::weighted(0.3, prop_oneof![1 => Just(0.0), 4 => 0.0..400.0]),
        iterations: option::weighted(0.3, 0..500),
        most_links: 0..2000,
        alpha: option::of(0.0..0.99),
        beta: option::of(0.0001..0.1),
        lambda: option::of(0.0001..0.1),
        snapshots: 0..12,
    }
}

fn community_settings(method: &'static str, network: &Network) -> BoxedStrategy<Value> {
    let users = network.graph.users();
    let column = if network.society.is_some() { "Household" } else { listing::COLUMN };
    // Squaring favours the small counts that are usually asked for.
    let count = option::of(0.0..1.0).prop_map(move |share: Option<f64>| {
        share.filter(|_| users > 0).map(|share| 1 + (share * share * f64::from(users)) as u32)
    });
    let (key, compare_with) = (Just(method), select(&["louvain", "leiden", "cidlpa"]));
    match method {
        "planted" | "file" => object! { method: key, compare_with: compare_with }.boxed(),
        "attribute" => object! { method: key, attribute: Just(column) }.boxed(),
        "louvain" => object! { method: key, count: count, resolution: 0.2..3.0 }.boxed(),
        "leiden" => {
            object! { method: key, count: count, resolution: 0.2..3.0, passes: 1..20 }.boxed()
        }
        "cidlpa" => object! {
            method: key,
            threshold: prop_oneof![0.05..0.35, 0.05..=1.0],
            sweeps: 1..30,
            vote: select(&["top", "all"]),
            renewal: 0.0..2.0,
        }
        .boxed(),
        _ => panic!("the method {method} needs a strategy here"),
    }
}

/// Leaves some users out, and lists others in several communities.
fn community_file(network: &Network) -> BoxedStrategy<Vec<(String, u8)>> {
    let ids: Vec<String> = network.ids.iter().map(String::from).collect();
    match ids.len() {
        0 => Just(vec![("stranger".to_owned(), 0)]).boxed(),
        users => vec((select(ids), 0_u8..6), 1..=2 * users).boxed(),
    }
}

fn people_settings() -> impl Strategy<Value = Value> {
    let weights = vec(0_u32..5, 1..7).prop_filter("some weight", |all| all.iter().any(|&w| w > 0));
    let randomness = select(&["low", "medium", "high"]);
    (vec(weights, 1..4), share(), share(), randomness).prop_map(
        |(weights, diversity, seed_share, randomness)| {
            let mut settings = people(&weights, diversity);
            settings["seed_share"] = json!(seed_share);
            settings["randomness"] = json!(randomness);
            settings
        },
    )
}

/// An attribute for each list of weights, of each kind in turn.
pub fn people(weights: &[Vec<u32>], diversity: f64) -> Value {
    let attribute = |(place, weights): (usize, &Vec<u32>)| {
        let total = f64::from(weights.iter().sum::<u32>());
        let value = |(name, &weight): (usize, &u32)| {
            let frequency = f64::from(weight) / total;
            json!({ "name": name, "frequency": frequency, "group": name % 2 })
        };
        let values: Vec<Value> = weights.iter().enumerate().map(value).collect();
        let kind = ["unordered", "ordered", "grouped"][place % 3];
        json!({ "name": format!("a{place}"), "kind": kind, "values": values })
    };
    json!({
        "diversity": diversity,
        "attributes": weights.iter().enumerate().map(attribute).collect::<Vec<_>>(),
        "profiles": [{ "values": { "a0": 0 } }, {}],
    })
}

/// Most of these matrices cannot be met, which must still give the nearest result.
fn skill_settings() -> impl Strategy<Value = Value> {
    (1_usize..4).prop_flat_map(|skills| {
        object! {
            skills: Just(&["Baking", "Chess", "Rowing"][..skills]),
            matrix: vec(vec(share(), skills), skills),
            gathering: share(),
            endorsing: share(),
            trials: 1..50,
        }
    })
}

pub fn activity_settings() -> impl Strategy<Value = Value> {
    object! {
        days: option::of(1..40),
        posts: 0.0..6.0,
        messages: 0.0..12.0,
        likes: 0.0..8.0,
        comments: 0.0..2.0,
        reshares: 0.0..2.0,
        concentration: 0.1..1.0,
        rhythm: select(&["evening", "office", "students", "flat"]),
        // All but one hour of the day may be silent.
        hours: prop_oneof![3 => Just(vec![]), 1 => Just([vec![0; 23], vec![1]].concat())],
        burst: 1.0..20.0,
        replies: 0.0..0.9,
        reply_minutes: select(&[0.1, 30.0, 100_000.0]),
        one_way: share(),
        away: share(),
        varied_text: any::<bool>(),
    }
}
