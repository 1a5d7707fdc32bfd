//! The starting graph, in which everyone has their degree and roughly the right share of links that
//! leave their community. Making triangles by swaps is slow, so communities start as rings, which
//! have many.

mod outer;
mod remainder;
mod rings;

use super::plan::Plan;
use crate::Random;
use crate::graph::Graph;
use crate::measures::{local_clustering, transitivity, triangles};
use crate::network::benchmark::{Pairing, repeated, rounded_at_random};

/// Full rings are used if the targets are at least this share of the rings' clustering.
const NEAR_ENOUGH: f64 = 0.7;

/// Wires the rings fully, and if that gives far too many triangles, again with fewer ends in them.
pub(super) fn wire(plan: &Plan, random: &mut Random) -> Graph {
    let graph = wire_with(plan, 1.0, random);
    let in_rings = share_in_rings(plan, &graph);
    if in_rings < 1.0 { wire_with(plan, in_rings, random) } else { graph }
}

/// The share of inner link ends that should go into rings, judged from a graph in which all of them
/// do.
fn share_in_rings(plan: &Plan, graph: &Graph) -> f64 {
    let closed = triangles(graph);
    let clustering = local_clustering(graph, &closed).iter().sum::<f64>() / closed.len() as f64;
    let ratios = [
        (plan.targets.transitivity, transitivity(graph, &closed).unwrap_or_default()),
        (plan.targets.clustering, clustering),
    ];
    let ratio =
        |(target, achieved): (Option<f64>, f64)| target.unwrap_or_default() / achieved.max(1e-9);
    match ratios.map(ratio).into_iter().fold(0.0, f64::max) {
        NEAR_ENOUGH.. => 1.0,
        // A triangle needs about two of its links to be in the ring.
        ratio => ratio.sqrt(),
    }
}

fn wire_with(plan: &Plan, in_rings: f64, random: &mut Random) -> Graph {
    let mut free = Vec::from_iter(plan.users.iter().map(|user| user.degree));
    let (mut pairing, mut outer) = (Pairing::new(&free), outer::degrees(plan, random));
    let mut marks = vec![u32::MAX; free.len()];
    for community in &plan.communities {
        let ring = rings::with_clique(community, &mut free, &mut pairing, random);
        let mut kept_back = Vec::new();
        for user in ring.iter().map(|&user| user as usize) {
            outer[user] = outer[user].min(free[user]);
            let inner = free[user] - outer[user];
            free[user] = rounded_at_random(in_rings * f64::from(inner), random).min(inner);
            kept_back.push(inner - free[user]);
        }
        rings::link_around(&ring, &mut free, &mut marks, &mut pairing);
        kept_back.iter_mut().zip(&ring).for_each(|(ends, &user)| *ends += free[user as usize]);
        let mut ends = Vec::from_iter(repeated(&kept_back).iter().map(|&at| ring[at as usize]));
        let left = pairing.pair(&mut ends, |_, _| true, random);
        left.into_iter().for_each(|end| outer[end as usize] += 1);
    }
    let left = outer::link_groups(plan, repeated(&outer), &mut pairing, random);
    let left = outer::link(plan, left, &mut pairing, random);
    let left = remainder::take_over(plan, left, &mut pairing, random);
    remainder::completed(plan, &pairing, left, random)
}
