//! Finds exactly the requested number of communities, losing as little modularity as possible.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BTreeSet, BinaryHeap};

use super::Method;
use super::level::Level;
use super::moving::LocalMoving;
use super::renumber;
use crate::Random;
use crate::apportion::apportion;
use crate::sorting::Inserted;

/// `count` must be from 1 to the number of users.
pub(crate) fn exactly(
    count: u32,
    users: &Level,
    resolution: f64,
    method: Method,
    random: &mut Random,
) -> Vec<u32> {
    let is_linked = |user: u32| !users.neighbours(user).is_empty();
    let (linked, unlinked): (Vec<u32>, Vec<u32>) = (0..users.nodes()).partition(|&u| is_linked(u));
    // Users without links do not affect modularity, and would meet the count with meaningless
    // communities. They are set aside in a last group, and only help to meet the count if they are
    // the majority.
    let set_aside = |community_of: Vec<u32>| {
        let mut among_linked: Vec<u32> = linked.iter().map(|&u| community_of[u as usize]).collect();
        let found = renumber(&mut among_linked);
        let mut community_of = vec![found; community_of.len()];
        linked.iter().zip(among_linked).for_each(|(&user, c)| community_of[user as usize] = c);
        (community_of, found)
    };
    let needed = if unlinked.len() > linked.len() {
        count.saturating_sub(unlinked.len() as u32)
    } else {
        count.min(linked.len() as u32)
    };

    let mut search_resolution = resolution;
    let (mut community_of, mut found) = set_aside(method(users, search_resolution, random));
    for round in 0.. {
        if found >= needed {
            break;
        }
        // The steps grow, so that the search is short however far it has to go.
        search_resolution *=
            (f64::from(needed) / f64::from(found)).clamp(1.1, 2.0) + 0.1 * f64::from(round * round);
        let singletons = || (0..users.nodes()).collect();
        (community_of, found) = set_aside(if round < 12 {
            method(users, search_resolution, random)
        } else {
            singletons()
        });
    }

    if found > count {
        let groups = users.merged(&community_of, found + 1);
        let mut merged_into = merge_cheapest(&groups, found, count, resolution);
        if search_resolution == resolution {
            // The greedy merges could not foresee later ones, so whole groups may now move between
            // communities.
            regroup(&groups, found, &mut merged_into, resolution, random);
        }
        community_of.iter_mut().for_each(|community| *community = merged_into[*community as usize]);
        (community_of, found) = set_aside(community_of);
    }
    // If the resolution had to be raised, moving single users would only empty the extra
    // communities again.
    if found == count && search_resolution == resolution {
        LocalMoving::keeping_count(resolution).make(users, &mut community_of, random);
    }

    // Users without links form any communities that are still missing, or else join all communities
    // in proportion to their sizes.
    let mut weights = vec![0.0; count as usize];
    if found < count {
        weights[found as usize..].fill(1.0);
    } else {
        linked.iter().for_each(|&user| weights[community_of[user as usize] as usize] += 1.0);
    }
    let quotas = apportion(unlinked.len() as u32, &weights).into_iter().zip(0..);
    let mut homes: Vec<u32> =
        quotas.flat_map(|(n, c)| std::iter::repeat_n(c, n as usize)).collect();
    random.shuffle(&mut homes);
    unlinked.iter().zip(homes).for_each(|(&user, home)| community_of[user as usize] = home);
    community_of
}

/// Merges the first `found` nodes in pairs until `count` are left, and returns where each went.
///
/// The cheapest pair is either linked, or is the two of least volume. A pair's gain can only fall
/// as its ends grow, so a stale entry in the heap is corrected when it reaches the top.
fn merge_cheapest(level: &Level, found: u32, count: u32, resolution: f64) -> Vec<u32> {
    let mut volumes = level.volumes.clone();
    let mut links = vec![BTreeMap::<u32, f64>::new(); level.nodes() as usize];
    for node in 0..found {
        level.for_each_link(node, |other, weight| {
            links[node as usize].insert(other, weight.into());
        });
    }
    let gain = |links: &[BTreeMap<u32, f64>], volumes: &[f64], a: u32, b: u32| {
        let weight = links[a as usize].get(&b).copied().unwrap_or_default();
        ordered_bits(weight - resolution * volumes[a as usize] * volumes[b as usize] / level.total)
    };
    let mut pairs = BinaryHeap::new();
    for a in 0..found {
        let later = links[a as usize].range(a..);
        pairs.extend(later.map(|(&b, _)| (gain(&links, &volumes, a, b), Reverse((a, b)))));
    }
    let mut by_volume: BTreeSet<_> =
        (0..found).map(|c| (ordered_bits(volumes[c as usize]), c)).inserted();
    let mut merges = Vec::new();

    while by_volume.len() > count as usize {
        let mut lightest = by_volume.iter().map(|&(_, community)| community);
        let Some((mut a, mut b)) = lightest.next().zip(lightest.next()) else { break };
        let lightest_gain = gain(&links, &volumes, a, b);
        while let Some(&(noted, Reverse((x, y)))) = pairs.peek().filter(|p| p.0 > lightest_gain) {
            pairs.pop();
            if links[x as usize].contains_key(&y) {
                let current = gain(&links, &volumes, x, y);
                if current >= noted {
                    (a, b) = (x, y);
                    break;
                }
                pairs.push((current, Reverse((x, y))));
            }
        }

        let a_has_more = links[a as usize].len() >= links[b as usize].len();
        let (kept, gone) = if a_has_more { (a, b) } else { (b, a) };
        for community in [kept, gone] {
            by_volume.remove(&(ordered_bits(volumes[community as usize]), community));
        }
        volumes[kept as usize] += volumes[gone as usize];
        by_volume.insert((ordered_bits(volumes[kept as usize]), kept));
        for (other, weight) in std::mem::take(&mut links[gone as usize]) {
            links[other as usize].remove(&gone);
            if other != kept {
                *links[kept as usize].entry(other).or_default() += weight;
                *links[other as usize].entry(kept).or_default() += weight;
                pairs.push((gain(&links, &volumes, kept, other), Reverse((kept, other))));
            }
        }
        merges.push((gone, kept));
    }

    let mut merged_into: Vec<u32> = (0..level.nodes()).collect();
    for (gone, kept) in merges.into_iter().rev() {
        merged_into[gone as usize] = merged_into[kept as usize];
    }
    merged_into
}

/// Moves the first `linked` groups between communities. If there are few groups, it also tries to
/// escape a local optimum: two groups swap communities, and the result is kept if it scores higher.
fn regroup(
    groups: &Level,
    linked: u32,
    community_of: &mut Vec<u32>,
    resolution: f64,
    random: &mut Random,
) {
    let score = |community_of: &[u32]| {
        let inside = |group: u32| {
            f64::from(groups.weight_to(group, community_of, community_of[group as usize]))
        };
        let volumes = groups.volumes_by(community_of, groups.nodes());
        let expected = volumes.iter().map(|volume| volume * volume).sum::<f64>() / groups.total;
        (0..linked).map(inside).sum::<f64>() - resolution * expected
    };
    let moves = LocalMoving::keeping_count(resolution);
    moves.make(groups, community_of, random);
    for _ in 0..if linked <= 100 { 100 } else { 0 } {
        let mut shaken = community_of.clone();
        shaken.swap(random.below(linked) as usize, random.below(linked) as usize);
        moves.make(groups, &mut shaken, random);
        if score(&shaken) > score(community_of) {
            *community_of = shaken;
        }
    }
}

/// A whole number in the order of [`f64::total_cmp`], so that heaps and sets can hold it.
fn ordered_bits(value: f64) -> u64 {
    let bits = value.to_bits();
    if value.is_sign_positive() { bits | 1 << 63 } else { !bits }
}
