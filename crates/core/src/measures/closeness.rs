//! Harmonic closeness (Marchiori and Latora, 2000). Direction and weights are ignored.

use super::paths::search_levels;
use super::sampling::{Estimate, Sources, Sums};
use crate::graph::Graph;

/// As for betweenness, but higher, since 64 searches go along each link at once.
const BUDGET: u64 = 10 * super::betweenness::BUDGET;

/// For each user, the mean of 1 over their distance to every other user, where a user who cannot be
/// reached counts as 0.
pub(super) fn closeness(
    graph: &Graph,
    most: Option<u32>,
    progress: &mut dyn FnMut(f64),
) -> (Vec<f64>, Option<Estimate>) {
    let sources = Sources::of(graph, most, BUDGET);
    let sums = sources.sum(64, progress, |group| {
        let mut sums = Sums::zeros(graph.users() as usize);
        for batch in group.chunks(64) {
            search_levels(graph, batch, &mut |distance, reached, searches| {
                let (nearness, mut pairs) = (1.0 / f64::from(distance), 0.0);
                for user in reached.iter().map(|&user| user as usize) {
                    let count = f64::from(searches[user].count_ones());
                    sums.values[user] += count * nearness;
                    pairs += count;
                }
                sums.squares += pairs * nearness * nearness;
            });
        }
        sums
    });
    sources.scaled(sums, 1.0 / f64::from(graph.users().max(2) - 1))
}
