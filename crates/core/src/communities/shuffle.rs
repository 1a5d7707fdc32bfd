//! What a method finds in a network that has no communities, for comparison.

use rustc_hash::FxHashSet;

use super::CommunityMethod;
use crate::graph::Graph;
use crate::measures::{link_strengths, rounded};
use crate::network::Network;
use crate::{Random, batches};

/// A larger network would take more than a few seconds.
const MAX_LINKS: u32 = 300_000;
/// After this many tries for each link, hardly any is where it was.
const SWAPS_A_LINK: u32 = 4;

impl CommunityMethod {
    /// The modularity that this method finds after a shuffle of the links that keeps every degree.
    /// For given communities, the method is the one that they are compared with. A sparse network
    /// scores 0.3 or more by chance alone. A large network gives `None`.
    #[doc(hidden)]
    pub fn modularity_by_chance(&self, network: &Network, seed: u64) -> Option<f64> {
        let shuffled = (network.graph.links() <= MAX_LINKS).then(|| shuffled(network, seed))?;
        let found = self.compared_with().as_ref().unwrap_or(self).find_in(&shuffled, seed).ok()?;
        Some(rounded(found.modularity))
    }
}

/// Swaps the ends of random pairs of links (Maslov and Sneppen, 2002). Links keep their weights.
fn shuffled(network: &Network, seed: u64) -> Network {
    let (graph, mut random) = (&network.graph, Random::new(seed, "shuffle"));
    let mut links = Vec::from_iter(graph.pairs());
    let mut linked = FxHashSet::from_iter(links.iter().copied());
    batches::for_each(0..SWAPS_A_LINK * graph.links(), |_| {
        let [first, second] = [(); 2].map(|()| random.below(graph.links()) as usize);
        let ((a, b), (c, d)) = (links[first], links[second]);
        let (c, d) = if random.chance(0.5) { (c, d) } else { (d, c) };
        let new = [(a.min(d), a.max(d)), (c.min(b), c.max(b))];
        if first != second && new.iter().all(|link| link.0 != link.1 && !linked.contains(link)) {
            for (at, link) in [first, second].into_iter().zip(new) {
                linked.remove(&std::mem::replace(&mut links[at], link));
                linked.insert(link);
            }
        }
    });
    let mut shuffled = Network::plain(Graph::from_links(graph.users(), links.iter().copied()));
    shuffled.input_weights = link_strengths(network).map(|strengths| {
        let mut weights = vec![0.0; strengths.len()];
        for ((before, _), (a, b)) in graph.slot_pairs().zip(links) {
            let slots = [shuffled.graph.slot(a, b), shuffled.graph.slot(b, a)];
            slots.into_iter().flatten().for_each(|slot| weights[slot] = strengths[before]);
        }
        weights
    });
    shuffled
}

#[test]
fn a_shuffle_keeps_the_degrees_and_moves_the_links() {
    let ring = (0..200).flat_map(|a| (1..=1 + a % 4).map(move |step| (a, (a + step) % 200)));
    let network = Network::plain(Graph::from_links(200, ring));
    let (before, after) = (&network.graph, shuffled(&network, 1).graph);
    assert!(before.degrees().eq(after.degrees()));
    assert!(after.pairs().filter(|&(a, b)| before.slot(a, b).is_some()).count() < 30);
}
