//! EpiCNet's three phases: users, communities and links.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

use serde_json::{Value, json};
use throng_core::history::{History, MemberSpell};
use throng_core::network::Network;

use crate::{assert_near, assert_refused, generate, mean, with};

/// A short run in which all of the model's events happen.
fn busy(changes: Value) -> Arc<Network> {
    let settings = json!({
        "model": "epicnet", "population": 400, "steps": 20, "sign_up": 0.8,
        "community_size": 15, "attempts": 3,
    });
    generate(&with(settings, changes), 1)
}

/// Everyone signs up in the first step and nothing ever ends, unless `changes` says so.
fn settled(population: u32, steps: u32, changes: Value) -> Arc<Network> {
    let settings = json!({
        "model": "epicnet", "population": population, "steps": steps,
        "sign_up": 4, "sign_up_centre": 1.0 / f64::from(steps),
        "quit": 0, "join": 0, "leave": 0, "unlink": 0, "famous": 0,
    });
    generate(&with(settings, changes), 1)
}

fn history(network: &Network) -> &History {
    network.history.as_ref().unwrap()
}

fn memberships_by_user(history: &History, step: u16) -> Vec<Vec<MemberSpell>> {
    let mut by_user = vec![Vec::new(); history.ids.count() as usize];
    for spell in history.memberships.iter().filter(|spell| spell.span.holds(step)) {
        by_user[spell.user as usize].push(*spell);
    }
    by_user
}

fn community_sizes(history: &History, step: u16) -> BTreeMap<u32, u32> {
    let mut sizes = BTreeMap::new();
    for spell in history.memberships.iter().filter(|spell| spell.span.holds(step)) {
        *sizes.entry(spell.community).or_default() += 1;
    }
    sizes
}

/// For each link, its source's and its target's memberships in the step that made it.
fn memberships_at_linking(history: &History) -> Vec<(u16, [Vec<MemberSpell>; 2])> {
    let mut all = Vec::new();
    for step in 0..history.snapshots() {
        let by_user = memberships_by_user(history, step);
        for link in history.links.iter().filter(|link| link.span.start == step) {
            all.push((step, [link.source, link.target].map(|end| by_user[end as usize].clone())));
        }
    }
    all
}

fn is_in(memberships: &[MemberSpell], community: u32) -> bool {
    memberships.iter().any(|spell| spell.community == community)
}

fn share_of_links_between_fellows(network: &Network) -> f64 {
    let links = memberships_at_linking(history(network));
    mean(links.iter().map(|(_, [ours, theirs])| ours.iter().any(|m| is_in(theirs, m.community))))
}

#[test]
fn the_compartments_add_up_to_the_population() {
    let network = busy(json!({ "quit": 0.2, "rejoin": 0.3 }));
    let history = history(&network);
    assert_eq!(history.compartments.len(), 20);
    for (&[outside, users, former], step) in history.compartments.iter().zip(0..) {
        assert_eq!(outside + users + former, 400);
        assert_eq!(users as usize, history.users_at(step).count());
    }
    assert!(history.compartments.is_sorted_by(|earlier, later| earlier[0] >= later[0]));
    assert!(!history.compartments[19].contains(&0));
}

#[test]
fn the_compartments_follow_their_expected_flows() {
    let (population, scale, centre, width, quit, rejoin) = (40_000, 0.6, 0.4, 0.15, 0.1, 0.2);
    let network = busy(json!({
        "population": population, "quit": quit, "rejoin": rejoin,
        "sign_up": scale, "sign_up_centre": centre, "sign_up_width": width,
        "attempts": 0, "new_communities": 0.001, "join": 0, "leave": 0,
    }));
    let [mut outside, mut users, mut former] = [f64::from(population), 0.0, 0.0];
    for (found, step) in history(&network).compartments.iter().zip(1..) {
        // The bell is the slope of the logistic curve, which peaks at a quarter.
        let distance = (f64::from(step) / 20.0 - centre) / width;
        let new = outside * scale / (2.0 + 2.0 * distance.cosh());
        let net_loss = users * quit - former * rejoin;
        [outside, users, former] = [outside - new, users + new - net_loss, former + net_loss];
        // People act independently, so a count's standard deviation is at most √40,000 / 2.
        for (&found, expected) in found.iter().zip([outside, users, former]) {
            assert_near(found, expected, 4.0 * 100.0);
        }
    }
}

#[test]
fn without_sign_ups_the_network_is_empty_and_says_so() {
    let network = busy(json!({ "sign_up": 0 }));
    assert_eq!(history(&network).compartments, [[400, 0, 0]; 20]);
    assert_eq!(network.graph.users(), 0);
    assert!(network.warnings[0].starts_with("Nobody is left"), "{:?}", network.warnings);
}

#[test]
fn those_who_return_get_new_ids() {
    let network = settled(30, 5, json!({ "quit": 1, "rejoin": 1 }));
    let history = history(&network);
    let (all_in, all_out) = ([0, 30, 0], [0, 0, 30]);
    assert_eq!(history.compartments, [all_in, all_out, all_in, all_out, all_in]);
    for (step, ids) in [(0, 0..30), (2, 30..60), (4, 60..90)] {
        assert!(history.users_at(step).eq(ids), "step {step}");
    }
}

#[test]
fn nothing_ends_when_the_chances_of_ending_are_zero() {
    let network = busy(json!({ "quit": 0, "leave": 0, "unlink": 0 }));
    let history = history(&network);
    assert!(!history.links.is_empty());
    assert!(history.users.iter().all(|spell| spell.span.is_open()));
    assert!(history.links.iter().all(|spell| spell.span.is_open()));
    assert!(history.memberships.iter().all(|spell| spell.span.is_open()));
}

#[test]
fn new_communities_draw_up_to_half_the_users_with_replacement() {
    for (community_size, draws) in [(40, 40), (1000, 100)] {
        let changes = json!({ "new_communities": 0.5, "community_size": community_size });
        let network = settled(200, 3, changes);
        // Only the first step gains users, and so only it founds communities.
        let sizes = community_sizes(history(&network), 2);
        assert_eq!(sizes.len(), 100);
        let distinct = 200.0 * (1.0 - (199.0_f64 / 200.0).powi(draws));
        assert_near(mean(sizes.into_values()), distinct, 1.5);
    }
}

#[test]
fn users_join_communities_in_proportion_to_their_size() {
    let changes = json!({ "new_communities": 0.25, "community_size": 1, "join": 0.5 });
    let network = settled(20_000, 2, with(changes, json!({ "attempts": 0 })));
    let history = history(&network);
    let sizes = community_sizes(history, 0);
    let joined = history.memberships.iter().filter(|spell| spell.span.start == 1);
    assert_near(joined.clone().count() as f64, 10_000.0, 300.0);

    let plain_mean = mean(sizes.values().copied());
    let size_biased_mean = mean(sizes.values().map(|size| size * size)) / plain_mean;
    assert!(size_biased_mean > plain_mean + 1.0, "the sizes are too even to tell");
    assert_near(mean(joined.map(|spell| sizes[&spell.community])), size_biased_mean, 0.15);
}

#[test]
fn users_leave_a_community_as_often_as_asked() {
    let changes = json!({ "leave": 0.3, "attempts": 0, "new_communities": 0.05 });
    let network = settled(4000, 2, changes);
    let ended = history(&network).memberships.iter().filter(|spell| !spell.span.is_open());
    assert_near(ended.count() as f64 / 4000.0, 0.3, 0.03);
}

#[test]
fn every_user_has_a_community_even_if_all_leave_one_in_each_step() {
    let network = busy(json!({ "new_communities": 0, "join": 0, "leave": 1 }));
    let history = history(&network);
    assert!(network.graph.users() > 100);
    for step in 0..history.snapshots() {
        let by_user = memberships_by_user(history, step);
        assert!(history.users_at(step).all(|user| by_user[user as usize].len() == 1));
    }
}

#[test]
fn an_empty_community_is_gone_for_good() {
    let network = busy(json!({ "community_size": 2, "leave": 0.8, "quit": 0.2 }));
    let (mut gone, mut before) = (BTreeSet::new(), BTreeSet::new());
    for step in 0..20 {
        let now: BTreeSet<u32> = community_sizes(history(&network), step).into_keys().collect();
        assert!(now.is_disjoint(&gone), "step {step}");
        gone.extend(before.difference(&now));
        before = now;
    }
    assert!(gone.len() > 10);
}

#[test]
fn merging_collapses_the_communities_with_a_warning() {
    // The 30 communities are large enough to hold everyone, so nobody founds another.
    let run = |merge: f64| settled(200, 5, json!({ "community_size": 100, "merge": merge }));
    let (apart, merged) = (run(0.0), run(1.0));
    assert_eq!(community_sizes(history(&apart), 4).len(), 30);
    assert!(apart.warnings.is_empty());
    assert!(community_sizes(history(&merged), 4).into_values().eq([200]));
    assert!(merged.warnings[0].contains("29 merges left 1 community"), "{:?}", merged.warnings);
}

#[test]
fn a_users_strength_in_a_community_follows_their_friends_in_it() {
    let network = busy(json!({}));
    let cover = network.planted.as_ref().unwrap();
    assert!(cover.overlaps());
    for user in 0..network.graph.users() {
        let friends_in = |community: u32| {
            let friends = network.graph.neighbours(user).iter();
            friends.filter(|&&friend| cover.of_user.of(friend).contains(&community)).count() as f64
        };
        let total: f64 = cover.of(user).map(|(community, _)| friends_in(community)).sum();
        for (community, strength) in cover.of(user) {
            assert_near(f64::from(strength) * total, friends_in(community), 1e-4);
        }
    }
}

#[test]
fn each_user_makes_all_their_attempts() {
    for directed in [false, true] {
        for attempts in [0, 1, 4] {
            let network = settled(
                2000,
                1,
                json!({ "directed": directed, "attempts": attempts, "community_size": 1000 }),
            );
            // Among so many fellows, under one attempt in a hundred meets an existing link.
            let made = network.links().count();
            assert!((1980 * attempts..=2000 * attempts).contains(&made), "{made} of {attempts}");
        }
    }
}

#[test]
fn an_attempt_at_an_existing_link_is_lost() {
    // A single community of 21, so each user has 20 fellows and draws among them 20 times.
    let changes = json!({ "directed": true, "attempts": 20, "new_communities": 0.01, "join": 1 });
    let network = settled(21, 1, changes);
    assert!(community_sizes(history(&network), 0).into_values().eq([21]));
    let distinct = 20.0 * (1.0 - 0.95_f64.powi(20));
    assert_near(network.links().count() as f64 / 21.0, distinct, 1.2);
}

#[test]
fn links_are_made_between_fellow_members() {
    for changes in [json!({ "famous": 1 }), json!({ "directed": true, "famous": 0 })] {
        assert_eq!(share_of_links_between_fellows(&busy(changes)), 1.0);
    }
}

#[test]
fn links_favour_the_community_joined_lately() {
    let changes = json!({
        "directed": true, "attempts": 1, "join": 0.1,
        "new_communities": 0.002, "community_size": 1,
    });
    let network = settled(10_000, 8, changes);
    let (mut chose_newer, mut chances) = (Vec::new(), Vec::new());
    for (step, [mut ours, theirs]) in memberships_at_linking(history(&network)) {
        ours.sort_by_key(|spell| spell.span.start);
        // A link shows which community was drawn when the target is in just one of the two.
        if let [older, newer] = ours[..]
            && is_in(&theirs, older.community) != is_in(&theirs, newer.community)
        {
            let weight = |spell: MemberSpell| 1.0 / f64::from(step - spell.span.start + 1);
            chances.push(weight(newer) / (weight(newer) + weight(older)));
            chose_newer.push(is_in(&theirs, newer.community));
        }
    }
    let expected = mean(chances);
    assert!(expected > 0.6, "the ages are too close to tell");
    assert_near(mean(chose_newer), expected, 0.02);
}

#[test]
fn the_share_famous_of_attempts_leaves_the_community() {
    // About 100 users in each of 100 communities: a stranger is a fellow once in a hundred times.
    let changes = json!({
        "directed": true, "famous": 0.3, "attempts": 1,
        "new_communities": 0.01, "community_size": 1,
    });
    let network = settled(10_000, 1, changes);
    assert_near(share_of_links_between_fellows(&network), 0.7 + 0.3 * 0.01, 0.02);
}

#[test]
fn the_famous_are_followed_in_proportion_to_their_followers() {
    let network = settled(5000, 2, json!({ "directed": true, "famous": 1, "attempts": 1 }));
    let history = history(&network);
    let mut followers = vec![0_u32; 5000];
    history.links_at(0).for_each(|(_, target)| followers[target as usize] += 1);
    let later = history.links.iter().filter(|link| link.span.start == 1);
    let fame_of_targets: Vec<u32> = later.map(|link| followers[link.target as usize]).collect();
    assert!(!fame_of_targets.contains(&0));
    // The first step is uniform, so followers are Poisson with mean 1. Its size-biased mean is 2.
    assert_near(mean(fame_of_targets), 2.0, 0.1);
}

#[test]
fn a_user_drops_one_of_their_own_arcs() {
    // With one attempt and a certain drop, each user gives up just the arc that they made.
    let run = |attempts: u32| {
        let changes = json!({ "directed": true, "unlink": 1, "community_size": 500 });
        settled(1000, 1, with(changes, json!({ "attempts": attempts })))
    };
    assert!(history(&run(1)).links.is_empty());
    let [_, following] = run(2).arc_counts().unwrap();
    assert_eq!(following.iter().max(), Some(&1));
    assert_near(mean(following), 1.0, 0.01);
}

#[test]
fn users_drop_a_link_as_often_as_asked() {
    let changes = json!({ "attempts": 2, "community_size": 1000, "new_communities": 0.01 });
    let network = settled(4000, 1, with(changes, json!({ "unlink": 0.3 })));
    assert_near(f64::from(network.graph.links()) / 4000.0, 2.0 - 0.3, 0.03);
}

#[test]
fn impossible_settings_are_refused_by_name() {
    for (changes, key) in [
        (json!({ "population": 0 }), "population"),
        (json!({ "steps": 0 }), "steps"),
        (json!({ "steps": 2001 }), "steps"),
        (json!({ "sign_up": 4.1 }), "sign_up"),
        (json!({ "sign_up_width": 0 }), "sign_up_width"),
        (json!({ "quit": 1.1 }), "quit"),
        (json!({ "merge": -0.1 }), "merge"),
        (json!({ "community_size": 0 }), "community_size"),
        // Each is within its bounds, but together they make too many links.
        (json!({ "population": 10_000_000, "attempts": 1000 }), "population"),
    ] {
        assert_refused("network", with(json!({ "model": "epicnet" }), changes), key);
    }
}
