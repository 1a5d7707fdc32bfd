//! Measures of how far a user's or a link's surroundings are closed. Direction and weights are
//! ignored. Both take O(links^1.5) time at worst.

use crate::batches;
use crate::graph::Graph;

/// Burt's constraint (1992): how much of a user's attention goes, directly or through common
/// friends, to the same few people. It is NaN for a user without friends.
pub(super) fn constraint(graph: &Graph) -> Vec<f64> {
    let indirect = sums_over_common_friends(graph, |friend| 1.0 / f64::from(graph.degree(friend)));
    let of_user = |user: u32| {
        let squares = indirect[graph.slots(user)].iter().map(|sum| (1.0 + sum) * (1.0 + sum));
        let degree = f64::from(graph.degree(user));
        squares.sum::<f64>() / (degree * degree)
    };
    (0..graph.users()).map(of_user).collect()
}

/// For each slot, the common friends of its two users over all their other friends (Onnela and
/// others, 2007). A link whose users have no other friends is a local bridge too, and gets 0.
pub(super) fn overlap(graph: &Graph) -> Vec<f64> {
    let mut overlaps = sums_over_common_friends(graph, |_| 1.0);
    for user in 0..graph.users() {
        for (common, &friend) in overlaps[graph.slots(user)].iter_mut().zip(graph.neighbours(user))
        {
            let others = f64::from(graph.degree(user) + graph.degree(friend) - 2) - *common;
            *common /= others.max(1.0);
        }
    }
    overlaps
}

/// For each slot, the sum of `weight` over the common friends of its two users.
fn sums_over_common_friends(graph: &Graph, weight: impl Fn(u32) -> f64) -> Vec<f64> {
    let mut sums = vec![0.0; graph.rows().items().len()];
    let mut marks = vec![0.0; graph.users() as usize];
    batches::for_each(0..graph.users(), |user| {
        let row = graph.neighbours(user);
        row.iter().for_each(|&friend| marks[friend as usize] = weight(friend));
        // Only the shorter row of a link is read, so that hubs cost little.
        for (slot, &friend) in graph.slots(user).zip(row) {
            if (graph.degree(friend), friend) < (graph.degree(user), user) {
                let common = graph.neighbours(friend).iter().map(|&other| marks[other as usize]);
                sums[slot] = common.sum();
            }
        }
        row.iter().for_each(|&friend| marks[friend as usize] = 0.0);
    });
    for (there, back) in graph.slot_pairs() {
        let sum = sums[there] + sums[back];
        (sums[there], sums[back]) = (sum, sum);
    }
    sums
}
