//! The arrival model: who comes when, whom they link to, and how long they stay active.

use std::collections::BTreeSet;
use std::sync::Arc;

use serde_json::{Value, json};
use throng_core::network::Network;

use crate::{assert_near, assert_refused, generate, mean, with};

const FOUNDERS: u32 = 5;
const FOUNDERS_LINKS: u32 = 10;

fn arrivals(changes: Value) -> Arc<Network> {
    generate(&with(json!({ "model": "arrival" }), changes), 1)
}

/// The links that are neither the founders' nor a newcomer's first.
fn links_from_waking(network: &Network) -> u32 {
    network.graph.links() - FOUNDERS_LINKS - (network.graph.users() - FOUNDERS)
}

/// Each snapshot's day, and how many have joined the founders by then.
fn newcomers_by_day(network: &Network) -> Vec<(f64, u32)> {
    let history = network.history.as_ref().unwrap();
    let newcomers = |snapshot| history.users_at(snapshot).count() as u32 - FOUNDERS;
    let days = history.times.labels.iter().map(|day| day.parse().unwrap());
    days.zip((0..history.snapshots()).map(newcomers)).collect()
}

#[test]
fn the_network_starts_as_a_clique_of_five() {
    for changes in [json!({ "users": 5 }), json!({ "days": 0 }), json!({ "iterations": 0 })] {
        assert_eq!(arrivals(changes).graph.degrees().collect::<Vec<_>>(), [4; 5]);
    }
}

#[test]
fn newcomers_link_to_one_user_in_proportion_to_degree() {
    let network = arrivals(json!({ "users": 20_000, "most_links": 0 }));
    let graph = &network.graph;
    for user in FOUNDERS..graph.users() {
        assert_eq!(graph.neighbours(user).iter().filter(|&&other| other < user).count(), 1);
    }
    // The law of a preferential tree. Uniform choice would give 1/2, 1/4 and 1/8 instead.
    for degree in 1..=3 {
        let expected = 4.0 / f64::from(degree * (degree + 1) * (degree + 2));
        assert_near(mean(graph.degrees().map(|actual| actual == degree)), expected, 0.01);
    }
}

#[test]
fn every_link_but_a_newcomers_first_closes_a_triangle() {
    let network = arrivals(json!({ "users": 600, "snapshots": 100 }));
    assert!(links_from_waking(&network) > 300);
    let history = network.history.as_ref().unwrap();
    let mut has_open_link = vec![false; 600];
    for snapshot in 0..history.snapshots() {
        let graph = history.graph_at(snapshot);
        for link in history.links.iter().filter(|link| link.span.start == snapshot) {
            let (earlier, later) = (graph.neighbours(link.source), graph.neighbours(link.target));
            if !earlier.iter().any(|friend| later.contains(friend)) {
                let newcomer = link.target as usize;
                assert_eq!(history.users[newcomer].span.start, snapshot, "{link:?}");
                assert!(!std::mem::replace(&mut has_open_link[newcomer], true), "{link:?}");
            }
        }
    }
}

#[test]
fn users_wake_as_often_as_their_sleep_and_lifetime_allow() {
    for (alpha, beta, lambda) in [(0.0, 0.2, 1.0), (0.5, 0.1, 2.0), (0.75, 0.002, 1.0)] {
        // Arrivals are 1,000 days apart, so only a user's own links raise their degree in life.
        let network = arrivals(json!({
            "users": 30_000, "arrivals": "constant", "rate": 0.001, "snapshots": 0,
            "alpha": alpha, "beta": beta, "lambda": lambda,
        }));
        // An exponential life outlasts a Gamma sleep with the chance (rate / (rate + λ))^shape.
        let (mut still_active, mut wake_ups) = (1.0, 0.0);
        for degree in 1..200 {
            let rate = beta * f64::from(degree);
            still_active *= (rate / (rate + lambda)).powf(1.0 - alpha);
            wake_ups += still_active;
        }
        assert_near(f64::from(links_from_waking(&network)) / 30_000.0, wake_ups, 0.06 * wake_ups);
    }
}

#[test]
fn tireless_users_come_to_know_everyone_and_the_run_still_ends() {
    let network = arrivals(json!({
        "users": 20, "arrivals": "constant", "rate": 0.001, "beta": 10, "lambda": 1e-9,
    }));
    // The run stops as the last user arrives, before they can wake.
    assert_eq!((network.graph.links(), network.graph.degree(19)), (19 * 18 / 2 + 1, 1));
}

#[test]
fn a_constant_rate_brings_users_evenly_until_the_last_day() {
    let network =
        arrivals(json!({ "arrivals": "constant", "rate": 0.333, "days": 400, "snapshots": 4 }));
    assert_eq!(newcomers_by_day(&network), [(100.0, 33), (200.0, 66), (300.0, 99), (400.0, 133)]);
}

#[test]
fn arrivals_keep_the_shape_of_the_sites_curve() {
    // The integrals of the curves e^(t/4) and 16t² + 3,000t + 40,000, where t is in months.
    let flickr: fn(f64) -> f64 = |t| (t / 4.0).exp_m1();
    let delicious: fn(f64) -> f64 = |t| 16.0 / 3.0 * t.powi(3) + 1500.0 * t * t + 40_000.0 * t;
    for (site, total_by) in [("flickr", flickr), ("delicious", delicious)] {
        let network = arrivals(json!({
            "site": site, "users": 2005, "months": 10, "snapshots": 10, "most_links": 0,
        }));
        let found = newcomers_by_day(&network);
        assert_eq!(found.len(), 10);
        for ((day, newcomers), month) in found.into_iter().zip((1..).map(f64::from)) {
            assert_near(day, 30.0 * month, 0.01);
            assert_near(newcomers, (2000.0 * total_by(month) / total_by(10.0)).floor(), 1.0);
        }
    }
}

#[test]
fn nobody_arrives_where_a_curve_is_negative() {
    // LinkedIn's parabola rises through 0 on day 47.5, and that of Answers falls through it on
    // day 1,056.
    let users_by =
        |day: u32| arrivals(json!({ "site": "linkedin", "months": 3, "days": day })).graph.users();
    assert_eq!(users_by(47), FOUNDERS);
    assert!(users_by(50) > FOUNDERS);

    let answers = arrivals(json!({ "site": "answers", "months": 48, "most_links": 0 }));
    let (last_day, newcomers) = newcomers_by_day(&answers).pop().unwrap();
    assert_near(last_day, 1056.0, 1.0);
    assert_eq!(newcomers, 1500 - FOUNDERS);
}

#[test]
fn nearly_every_iteration_adds_a_link() {
    let network = arrivals(json!({ "arrivals": "constant", "users": 100_000, "iterations": 1000 }));
    assert!(network.graph.users() < 100_000);
    let made = links_from_waking(&network);
    assert!((950..=1000).contains(&made), "{made}");
}

#[test]
fn past_the_most_links_only_newcomers_add_any() {
    let free = arrivals(json!({ "snapshots": 200 }));
    let capped = arrivals(json!({ "snapshots": 200, "most_links": 1000 }));
    assert!(free.warnings.is_empty());
    assert!(capped.warnings[0].contains("most links allowed (1,000)"), "{:?}", capped.warnings);

    // Once each newcomer brings one link and nobody else any, links minus users stays the same.
    let surpluses_past_the_cap = |network: &Network| {
        let history = network.history.as_ref().unwrap();
        let sizes = (0..200).map(|at| (history.links_at(at).count(), history.users_at(at).count()));
        let past = sizes.filter(|&(links, _)| links >= 1000);
        past.map(|(links, users)| links - users).collect::<BTreeSet<_>>().len()
    };
    assert_eq!(surpluses_past_the_cap(&capped), 1);
    assert!(surpluses_past_the_cap(&free) > 10);
}

#[test]
fn the_predicted_exponent_follows_the_habits() {
    // 1 + λ(1 − α)/β. LinkedIn, the default site, has α = 0.78, β = 0.00036 and λ = 0.0018.
    for (changes, expected) in [
        (json!({ "alpha": 0.5, "beta": 0.01, "lambda": 0.04 }), 3.0),
        (json!({}), 2.1),
        (json!({ "alpha": 0 }), 6.0),
        (json!({ "site": "flickr" }), 1.0 + 0.0092 * 0.16 / 0.002),
        (json!({ "site": "delicious" }), 1.0 + 0.0052 * 0.08 / 0.00032),
        (json!({ "site": "answers" }), 1.0 + 0.0019 * 0.15 / 0.0038),
    ] {
        let network = arrivals(with(changes, json!({ "users": 10 })));
        assert_near(network.predicted_exponent.unwrap(), expected, 1e-9);
    }
}

#[test]
fn snapshots_do_not_change_the_network() {
    let (without, many) = (arrivals(json!({ "snapshots": 0 })), arrivals(json!({})));
    assert!(without.history.is_none() && many.history.is_some());
    assert!(without.graph == many.graph);
}

#[test]
fn impossible_settings_are_refused_by_name() {
    for (changes, key) in [
        (json!({ "users": 4 }), "users"),
        (json!({ "site": "nowhere" }), "site"),
        (json!({ "alpha": 1 }), "alpha"),
        (json!({ "beta": 0 }), "beta"),
        (json!({ "lambda": 0 }), "lambda"),
        (json!({ "arrivals": "constant", "rate": 0 }), "rate"),
        (json!({ "days": -1 }), "days"),
        // This curve is still negative after a month and a half.
        (json!({ "site": "linkedin", "months": 1.5 }), "months"),
    ] {
        assert_refused("network", with(json!({ "model": "arrival" }), changes), key);
    }
}
