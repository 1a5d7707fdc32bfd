use super::level::Level;
use super::moving::LocalMoving;
use super::renumber;
use crate::Random;
use crate::graph::Tally;

/// This is lower than Louvain's threshold, with which two passes fall short of igraph's modularity.
const MIN_GAIN: f64 = 0.0002;

/// The Leiden method (Traag, Waltman and van Eck, 2019), for at most `passes` passes.
///
/// Takes about O(links) time for each level of each pass, and O(links) space.
pub(crate) fn leiden(users: &Level, resolution: f64, passes: u32, random: &mut Random) -> Vec<u32> {
    let moves = LocalMoving::free(users, resolution, MIN_GAIN);
    let mut community_of: Vec<u32> = (0..users.nodes()).collect();
    // Parts are formed at random, so one pass without a rise does not show that none is left.
    let mut idle = 0;
    for _ in 0..passes {
        idle = if pass(users, &mut community_of, moves, random) < 1e-5 { idle + 1 } else { 0 };
        if idle == 2 {
            break;
        }
    }
    community_of
}

/// Improves `of_user`, and returns the rise in modularity.
fn pass(users: &Level, of_user: &mut [u32], moves: LocalMoving, random: &mut Random) -> f64 {
    let mut node_of_user: Vec<u32> = (0..users.nodes()).collect();
    let mut community_of = of_user.to_vec();
    let mut coarser = None;
    let mut rise = 0.0;
    loop {
        let level = coarser.as_ref().unwrap_or(users);
        rise += moves.make(level, &mut community_of, random);
        let communities = renumber(&mut community_of);
        let mut part_of = refine(level, &community_of, communities, moves.resolution, random);
        let parts = renumber(&mut part_of);
        if parts == level.nodes() {
            break;
        }
        let mut above = vec![0; parts as usize];
        part_of.iter().zip(&community_of).for_each(|(&part, &c)| above[part as usize] = c);
        community_of = above;
        node_of_user.iter_mut().for_each(|node| *node = part_of[*node as usize]);
        coarser = Some(level.merged(&part_of, parts));
    }
    // The last level's nodes grew along links only, so each is connected.
    of_user.copy_from_slice(&node_of_user);
    rise
}

/// Splits each community into connected parts: a node that is still alone joins the neighbouring
/// part of its own community that gains most.
fn refine(
    level: &Level,
    community_of: &[u32],
    communities: u32,
    resolution: f64,
    random: &mut Random,
) -> Vec<u32> {
    let nodes = level.nodes();
    let mut part_of: Vec<u32> = (0..nodes).collect();
    if communities == nodes {
        return part_of;
    }
    let mut volumes = level.volumes.clone();
    let mut is_alone = vec![true; nodes as usize];
    let mut tally = Tally::new(nodes as usize);
    for node in level.visiting_order(random) {
        if !is_alone[node as usize] {
            continue;
        }
        let volume = level.volumes[node as usize];
        let cost = resolution * volume / level.total;
        level.tally(node, &part_of, &mut tally);
        let home = community_of[node as usize];
        let (mut best, mut best_gain) = (node, 0.0);
        // A part has the number of one of its nodes.
        tally.drain(|part, weight| {
            let gain = f64::from(weight) - cost * volumes[part as usize];
            // A single branch is used, since whether a part is in the node's community cannot be
            // predicted.
            if (gain > best_gain) & (community_of[part as usize] == home) {
                (best, best_gain) = (part, gain);
            }
        });
        if best != node {
            part_of[node as usize] = best;
            volumes[best as usize] += volume;
            is_alone[best as usize] = false;
        }
    }
    part_of
}
