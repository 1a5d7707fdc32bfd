//! The layout that is given the communities. Pulling users towards their community's centre shrinks
//! each community and opens gaps between them. Links then arrange users within and between the
//! groups.

use super::level::{Level, Spring};
use super::{Point, moved, spiral};
use crate::graph::{Graph, Groups};
use crate::sorting::sort_by_key;

const TO_MIDDLE: f32 = 0.3;
/// Well above gravity, which would otherwise squeeze a loose community into a crescent.
const TO_COMMUNITY: f32 = 0.7;
const LINKS_INSIDE: f32 = 0.9;
const LINKS_BETWEEN: f32 = 0.15;

pub(super) fn level(graph: &Graph, community_of: &[u32]) -> Level {
    let inside = graph.within(community_of);
    let spring = |(a, b): (u32, u32)| {
        let is_inside = community_of[a as usize] == community_of[b as usize];
        let (graph, strength) =
            if is_inside { (&inside, LINKS_INSIDE) } else { (graph, LINKS_BETWEEN) };
        let stiffness = strength / (graph.degree(a) as f32 * graph.degree(b) as f32).sqrt();
        Spring { ends: [a, b], stiffness }
    };
    Level {
        masses: vec![1.0; community_of.len()],
        gravity: TO_MIDDLE,
        springs: graph.pairs().map(spring).collect(),
    }
}

/// Sunflower spirals: communities around the middle, and members around their best connected.
pub(super) fn starting_positions(graph: &Graph, communities: &Groups) -> Vec<Point> {
    let mut positions = vec![[0.0; 2]; graph.users() as usize];
    let mut placed = 0.0;
    for (members, community) in communities.iter().zip(0..) {
        let size = members.len() as f32;
        let centre = spiral(community, (placed + size / 2.0) / TO_MIDDLE);
        placed += size;
        let mut members = members.to_vec();
        sort_by_key(&mut members, |&user| !graph.degree(user));
        for (user, index) in members.into_iter().zip(0..) {
            positions[user as usize] = moved(centre, spiral(index, 0.5 * (index as f32 + 0.5)));
        }
    }
    positions
}

pub(super) fn pull(communities: &Groups, positions: &[Point], forces: &mut [Point]) {
    for members in communities.iter() {
        for axis in 0..2 {
            let sum: f32 = members.iter().map(|&user| positions[user as usize][axis]).sum();
            let centre = sum / members.len() as f32;
            for user in members.iter().map(|&user| user as usize) {
                forces[user][axis] += TO_COMMUNITY * (centre - positions[user][axis]);
            }
        }
    }
}
