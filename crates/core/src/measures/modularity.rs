use std::borrow::Cow;

use crate::batches;
use crate::data::Network;

/// Newman's modularity at resolution 1, ignoring direction; 0 for a network without links.
///
/// Takes O(links) time and O(communities) space.
///
/// ```
/// use throng_core::{graph::Graph, measures::modularity, network::Network};
///
/// let two_pairs = Network::plain(Graph::from_links(4, [(0, 1), (2, 3)].into_iter()));
/// assert_eq!(modularity(&two_pairs, &[0, 0, 1, 1]), 0.5);
/// ```
pub fn modularity(network: &Network, community_of: &[u32]) -> f64 {
    let graph = &network.graph;
    let strengths = link_strengths(network);
    let mut volumes = vec![0.0; community_of.iter().max().map_or(0, |&most| most as usize + 1)];
    let mut inside = 0.0;
    batches::in_turn(community_of.len(), &mut |users| {
        for user in users {
            let (home, user) = (community_of[user], user as u32);
            let others = graph.neighbours(user).iter();
            let is_inside = |other: u32| community_of[other as usize] == home;
            if let Some(strengths) = &strengths {
                for (&other, strength) in others.zip(&strengths[graph.slots(user)]) {
                    inside += if is_inside(other) { *strength } else { 0.0 };
                    volumes[home as usize] += strength;
                }
            } else {
                // Neighbours are sorted, so this reads each link once.
                let earlier = others.take_while(|&&other| other < user);
                inside += 2.0 * earlier.filter(|&&other| is_inside(other)).count() as f64;
                volumes[home as usize] += f64::from(graph.degree(user));
            }
        }
    });
    let total: f64 = volumes.iter().sum();
    if total <= 0.0 {
        return 0.0;
    }
    inside / total - volumes.iter().map(|volume| (volume / total) * (volume / total)).sum::<f64>()
}

/// The input weights by slot as community detection needs them: the same both ways, not below 0,
/// and of a size that can be added up. `None` if no link has a weight above 0.
pub(crate) fn link_strengths(network: &Network) -> Option<Cow<'_, [f64]>> {
    let weights = network.input_weights.as_ref()?;
    let (least, most) = weights.iter().fold((0.0, 0.0), |(l, m), &w| (w.min(l), w.max(m)));
    if most <= 0.0 {
        return None;
    }
    if network.outgoing.is_none() && least >= 0.0 && (1e-6..1e12).contains(&most) {
        return Some(Cow::Borrowed(weights));
    }
    let mut strengths: Vec<f64> = weights.iter().map(|weight| weight.max(0.0) / most).collect();
    if network.outgoing.is_some() {
        let graph = &network.graph;
        for (there, back) in
            graph.pairs().filter_map(|(a, b)| graph.slot(a, b).zip(graph.slot(b, a)))
        {
            strengths[there] += strengths[back];
            strengths[back] = strengths[there];
        }
    }
    Some(Cow::Owned(strengths))
}
