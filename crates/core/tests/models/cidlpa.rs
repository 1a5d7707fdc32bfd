//! CIDLPA on cliques, where the votes can be worked out on paper, and on planted groups.

use std::collections::{BTreeMap, BTreeSet};
use std::ops::Range;

use serde_json::{Value, json};
use throng_core::communities::Communities;
use throng_core::graph::{Graph, Labels};
use throng_core::history::{History, LinkSpell, Span, Times};
use throng_core::measures::ari;
use throng_core::network::{Network, NetworkBuilder};
use throng_core::{Random, Recipe};

use crate::{assert_near, assert_refused, generate, with};

type Links = Vec<(u32, u32)>;

/// Users vote in a random order, and the outcomes here must not depend on it.
const SEEDS: Range<u64> = 0..20;

fn cliques(groups: &[Range<u32>]) -> Links {
    let pairs =
        |Range { start, end }| (start..end).flat_map(move |a| (start..a).map(move |b| (b, a)));
    groups.iter().cloned().flat_map(pairs).collect()
}

fn star(centre: u32, friends: impl IntoIterator<Item = u32>) -> Links {
    friends.into_iter().map(|friend| (centre, friend)).collect()
}

fn still(users: u32, parts: &[Links]) -> Network {
    Network::plain(Graph::from_links(users, parts.iter().flatten().copied()))
}

/// Users are there in the snapshots in which they have links.
fn changing(users: u32, snapshots: &[Links]) -> Network {
    let spells = snapshots.iter().zip(0..).flat_map(|(links, start)| {
        let span = Span { start, end: start + 1 };
        links.iter().map(move |&(source, target)| LinkSpell { source, target, span })
    });
    let (times, ids) = (Times::steps(snapshots.len() as u32), Labels::numbered(users));
    Network::at_end_of(History::mended(times, ids, false, Vec::new(), spells.collect()))
}

fn detect(network: &Network, changes: Value, seed: u64) -> Communities {
    let settings = with(json!({ "method": "cidlpa" }), changes);
    let recipe = Recipe::from_value(&json!({ "communities": settings })).unwrap();
    recipe.communities.find_in(network, seed).unwrap()
}

/// The members of each community, in order of their first.
fn groups(found: &Communities) -> Vec<Vec<u32>> {
    let mut groups: Vec<_> = found.as_cover().members().iter().map(<[u32]>::to_vec).collect();
    groups.sort();
    groups
}

fn members_by_label(found: &Communities, snapshot: u16) -> BTreeMap<u32, BTreeSet<u32>> {
    let mut members = BTreeMap::<u32, BTreeSet<u32>>::new();
    for spell in found.history.iter().filter(|spell| spell.span.holds(snapshot)) {
        members.entry(spell.community).or_default().insert(spell.user);
    }
    members
}

/// The label of the community that has just these members in a snapshot.
#[track_caller]
fn label_of(found: &Communities, snapshot: u16, users: Range<u32>) -> u32 {
    let all = members_by_label(found, snapshot);
    let same = all.iter().find(|(_, members)| members.iter().copied().eq(users.clone()));
    *same.unwrap_or_else(|| panic!("{users:?} is not among {all:?}")).0
}

/// How much a user belongs to the home of `member`.
fn strength(found: &Communities, user: u32, member: u32) -> f32 {
    let home = found.of_user[member as usize];
    found
        .as_cover()
        .of(user)
        .find(|&(community, _)| community == home)
        .map_or(0.0, |(_, strength)| strength)
}

#[test]
fn bridged_cliques_stay_apart_and_a_user_without_links_is_alone() {
    let network = still(19, &[cliques(&[0..6, 6..12, 12..18]), vec![(0, 6), (7, 12), (13, 1)]]);
    let expected = [0..6, 6..12, 12..18, 18..19].map(Vec::from_iter);
    for seed in SEEDS {
        for vote in ["top", "all"] {
            let found = detect(&network, json!({ "vote": vote }), seed);
            assert_eq!(groups(&found), expected, "seed {seed}");
            assert!(found.warnings.is_empty());
        }
    }
}

#[test]
fn a_user_between_cliques_belongs_to_each_by_their_share_of_friends() {
    for (friends, threshold, expected) in [
        ([2, 2], 0.3, [0.5, 0.5]),
        ([3, 2], 0.3, [0.6, 0.4]),
        // A factor at the threshold stays, and one under it goes.
        ([3, 2], 0.4, [0.6, 0.4]),
        ([3, 2], 0.41, [1.0, 0.0]),
        // The strongest label stays whatever the threshold.
        ([2, 3], 1.0, [0.0, 1.0]),
        // A third of the friends is over the threshold, but one voter is too few.
        ([2, 1], 0.3, [1.0, 0.0]),
    ] {
        let between = star(20, (0..friends[0]).chain(10..10 + friends[1]));
        let network = still(21, &[cliques(&[0..10, 10..20]), between]);
        for seed in SEEDS {
            let found = detect(&network, json!({ "threshold": threshold }), seed);
            assert_eq!(found.count(), 2);
            assert_near(strength(&found, 20, 9), expected[0], 1e-6);
            assert_near(strength(&found, 20, 19), expected[1], 1e-6);
        }
    }
}

#[test]
fn the_friend_whose_friends_know_each_other_wins_the_vote() {
    // User 13 knows user 0 in a clique of eight, and user 8 in one of five. Each votes 1 − S1.
    // S1 is 14/64 for user 0 and 8/25 for user 8, so user 0 wins.
    let links = [cliques(&[0..8, 8..13]), star(13, [0, 8])].concat();
    let close_knit = still(14, std::slice::from_ref(&links));
    // Two more friends who know nobody else raise user 0's S1 to 48/100, so user 8 wins.
    let scattered = still(16, &[links, star(0, [14, 15])]);
    for seed in SEEDS {
        for (network, winner, loser) in [(&close_knit, 0, 8), (&scattered, 8, 0)] {
            let found = detect(network, json!({}), seed);
            let strengths = [winner, loser].map(|friend| strength(&found, 13, friend));
            assert_eq!(strengths, [1.0, 0.0], "seed {seed}");
        }
    }
}

#[test]
fn the_vote_of_a_friend_in_two_communities_has_both_terms() {
    // User 21 knows users 20 and 22. User 20 has S1 = 46/81 and b from 5/8 to 6/9, so votes 0.34
    // to 0.35 for the first clique. The term (1 − S1) · b alone would stay under 0.29.
    let friends = [star(20, (0..5).chain(10..13)), star(21, [20, 22])].concat();
    let links = [cliques(&[0..10, 10..20]), friends].concat();
    // User 22 votes 1 − S1: 1/3 with two more friends, and 3/8 with three of whom two are linked.
    let weak_rival = still(25, &[links.clone(), star(22, 23..25)]);
    let strong_rival = still(26, &[links, star(22, 23..26), vec![(23, 24)]]);
    for seed in SEEDS {
        for (network, winner, loser) in [(&weak_rival, 9, 22), (&strong_rival, 22, 9)] {
            let found = detect(network, json!({}), seed);
            let strengths = [winner, loser].map(|member| strength(&found, 21, member));
            assert_eq!(strengths, [1.0, 0.0], "seed {seed}");
        }
    }
}

#[test]
fn weaker_labels_pass_on_only_when_neighbours_vote_for_all() {
    // Users 20 and 21 lean to the first clique, five friends to three. User 22 knows only them.
    let leaning = [star(20, (0..5).chain(10..13)), star(21, (5..10).chain(13..16))].concat();
    let network = still(23, &[cliques(&[0..10, 10..20]), leaning, star(22, [20, 21])]);
    for seed in SEEDS {
        for (vote, expected) in [("top", 0.0), ("all", 3.0 / 8.0)] {
            let found = detect(&network, json!({ "vote": vote }), seed);
            assert!(strength(&found, 20, 19) > 0.3);
            // Factors stop spreading once they change little, so they are only near their limit.
            assert_near(strength(&found, 22, 19), expected, 0.03);
        }
    }
}

/// 1,000 users in groups of 40, each with about ten friends inside and one outside.
fn planted_links(seed: u64) -> Links {
    let mut random = Random::new(seed, "planted groups");
    let everyone = 0..1000;
    let mut links = cliques(&[everyone]);
    links.retain(|(a, b)| random.chance(if a / 40 == b / 40 { 0.25 } else { 0.001 }));
    links
}

#[test]
fn planted_groups_are_recovered_given_enough_sweeps() {
    let planted: Vec<u32> = (0..1000).map(|user| user / 40).collect();
    for seed in 0..3 {
        let network = still(1000, &[planted_links(seed)]);
        let score = |changes| ari(&detect(&network, changes, seed).of_user, &planted);
        assert_near(score(json!({ "vote": "top" })), 1.0, 0.05);
        assert_near(score(json!({ "vote": "all" })), 1.0, 0.05);
        assert!(score(json!({ "sweeps": 1 })) < 0.7);
    }
}

#[test]
fn direction_and_weights_are_ignored() {
    let links = planted_links(1);
    let mut builder = NetworkBuilder::default();
    let handles: Vec<u32> = (0..1000).map(|user| builder.users.add(&user.to_string())).collect();
    for &(a, b) in &links {
        let weight = if a / 40 == b / 40 { 1.0 } else { 100.0 };
        builder.link(handles[a as usize], handles[b as usize], Some(weight));
    }
    let [weighted, plain] = [builder.finish(true).0, still(1000, &[links])];
    assert!(detect(&weighted, json!({}), 1).as_cover() == detect(&plain, json!({}), 1).as_cover());
}

#[test]
fn one_label_taking_over_brings_a_warning() {
    let everyone = 0..12;
    let found = detect(&still(12, &[cliques(&[everyone])]), json!({}), 1);
    assert_eq!(found.count(), 1);
    assert!(found.warnings[0].starts_with("One label took over"), "{:?}", found.warnings);
}

#[test]
fn labels_last_while_users_move_leave_and_arrive() {
    // User 10 changes cliques, then user 0 leaves and user 20 arrives, and then nothing changes.
    let memberships = [[0..10, 10..20], [0..11, 11..20], [1..11, 11..21], [1..11, 11..21]];
    let network = changing(21, &memberships.each_ref().map(|groups| cliques(groups)));
    for seed in SEEDS {
        let found = detect(&network, json!({}), seed);
        let labels = memberships[0].clone().map(|users| label_of(&found, 0, users));
        for (groups, snapshot) in memberships.iter().zip(0..) {
            assert_eq!(groups.clone().map(|users| label_of(&found, snapshot, users)), labels);
            assert_eq!(members_by_label(&found, snapshot).len(), 2);
        }
        // One spell for each user, and a second for the one who moved.
        assert_eq!(found.history.len(), 22);
    }
}

#[test]
fn a_community_splits_once_enough_has_changed_and_the_larger_part_keeps_its_label() {
    // Each of the 35 links between the parts ends at two members: 70 of 132 ends, or 0.53.
    let whole = 0..12;
    let network = changing(12, &[cliques(&[whole]), cliques(&[0..5, 5..12])]);
    for seed in SEEDS {
        let renewed = detect(&network, json!({ "renewal": 0.52 }), seed);
        assert_eq!(label_of(&renewed, 1, 5..12), label_of(&renewed, 0, 0..12));
        assert_ne!(label_of(&renewed, 1, 0..5), label_of(&renewed, 0, 0..12));
        let kept = detect(&network, json!({ "renewal": 0.54 }), seed);
        assert_eq!(label_of(&kept, 1, 0..12), label_of(&kept, 0, 0..12));
    }
}

#[test]
fn merged_communities_take_the_label_of_the_larger() {
    let network = changing(18, &[cliques(&[0..4, 4..12, 12..18]), cliques(&[0..12, 12..18])]);
    for seed in SEEDS {
        let found = detect(&network, json!({}), seed);
        assert_eq!(label_of(&found, 1, 0..12), label_of(&found, 0, 4..12));
        assert_eq!(label_of(&found, 1, 12..18), label_of(&found, 0, 12..18));
        assert_eq!(members_by_label(&found, 1).len(), 2);
    }
}

#[test]
fn every_snapshot_covers_its_users_and_no_community_lies_within_another() {
    let settings = json!({ "model": "growth", "users": 300, "links": 1200, "snapshots": 10 });
    let network = generate(&settings, 1);
    for vote in ["top", "all"] {
        let found = detect(&network, json!({ "threshold": 0.1, "vote": vote }), 1);
        assert!(found.overlaps.is_some());
        for snapshot in 0..10 {
            let all = members_by_label(&found, snapshot);
            let covered: BTreeSet<u32> = all.values().flatten().copied().collect();
            assert!(network.history.as_ref().unwrap().users_at(snapshot).eq(covered));
            for (label, members) in &all {
                let around = all.values().filter(|other| members.is_subset(other));
                assert_eq!(around.count(), 1, "label {label} in snapshot {snapshot}");
            }
        }
    }
}

#[test]
fn impossible_settings_are_refused_by_name() {
    for (changes, key) in [
        (json!({ "threshold": 0 }), "threshold"),
        (json!({ "threshold": 1.1 }), "threshold"),
        (json!({ "sweeps": 0 }), "sweeps"),
        (json!({ "vote": "most" }), "vote"),
        (json!({ "renewal": -1 }), "renewal"),
        // Only Louvain and Leiden can meet an exact count.
        (json!({ "count": 4 }), "count"),
    ] {
        assert_refused("communities", with(json!({ "method": "cidlpa" }), changes), key);
    }
}
