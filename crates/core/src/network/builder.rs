use super::{Network, UserTableBuilder};
use crate::graph::Graph;

/// Collects users and links by id, in any order, with loops and repeats.
///
/// ```
/// use throng_core::network::NetworkBuilder;
///
/// let mut builder = NetworkBuilder::default();
/// for (a, b) in [("bo", "al"), ("al", "bo"), ("cy", "cy")] {
///     let (a, b) = (builder.users.add(a), builder.users.add(b));
///     builder.link(a, b, None);
/// }
/// let (network, merged) = builder.finish(false);
/// assert_eq!((network.graph.users(), network.graph.links()), (3, 1));
/// assert_eq!((merged.loops, merged.duplicates), (1, 1));
/// ```
#[derive(Clone, Debug, Default)]
pub struct NetworkBuilder {
    /// The users so far.
    pub users: UserTableBuilder,
    links: Vec<(u32, u32)>,
    /// Empty until a link has a weight; then as long as `links`.
    weights: Vec<f64>,
    loops: u32,
}

/// What became of the users and links that a builder was given.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Merged {
    /// Links from a user to themselves.
    pub loops: u32,
    /// Links that were listed before.
    pub duplicates: u32,
    /// The number that each handle's user has in the network.
    pub places: Vec<u32>,
}

impl NetworkBuilder {
    /// How many links there are so far, repeats included.
    pub fn links(&self) -> usize {
        self.links.len()
    }

    /// Adds a link between two handles. Among links with weights, one without counts as 1.
    pub fn link(&mut self, source: u32, target: u32, weight: Option<f64>) {
        if source == target {
            self.loops = self.loops.saturating_add(1);
            return;
        }
        if weight.is_some() || !self.weights.is_empty() {
            self.weights.resize(self.links.len(), 1.0);
            self.weights.push(weight.unwrap_or(1.0));
        }
        self.links.push((source, target));
    }

    /// Adds the reverse of each link that `is_two_way`, which is indexed in the order in which
    /// links were kept.
    pub fn mirror(&mut self, is_two_way: &[bool]) {
        for index in (0..is_two_way.len()).filter(|&index| is_two_way[index]) {
            let (source, target) = self.links[index];
            self.link(target, source, self.weights.get(index).copied());
        }
    }

    /// Whether every link is listed both ways, with equal weights.
    pub fn is_symmetric(&self) -> bool {
        let weight = |index: usize| self.weights.get(index).map_or(0, |weight| weight.to_bits());
        let sorted = |is_rising: bool| {
            let chosen = self.links.iter().enumerate().filter(|(_, (a, b))| (a < b) == is_rising);
            let mut links: Vec<_> =
                chosen.map(|(at, &(a, b))| (a.min(b), a.max(b), weight(at))).collect();
            links.sort_unstable();
            links
        };
        sorted(true) == sorted(false)
    }

    /// The network. Weights of repeats add up, except that an undirected link listed both ways
    /// with the same weight is one link of that weight.
    pub fn finish(mut self, directed: bool) -> (Network, Merged) {
        let (table, places) = self.users.finish();
        for (source, target) in &mut self.links {
            (*source, *target) = (places[*source as usize], places[*target as usize]);
        }
        let graph = Graph::from_links(table.ids.count(), self.links.iter().copied());
        let mut network =
            Network { graph, ids: table.ids, columns: table.columns, ..Network::default() };
        let graph = &network.graph;
        network.outgoing = directed.then(|| graph.slots_of(self.links.iter().copied()));
        if !self.weights.is_empty() {
            network.input_weights =
                Some(merge_weights(graph, &self.links, &self.weights, directed));
        }
        let kept = network.arcs().unwrap_or(graph.links());
        (network, Merged { loops: self.loops, duplicates: self.links.len() as u32 - kept, places })
    }
}

fn merge_weights(graph: &Graph, links: &[(u32, u32)], weights: &[f64], directed: bool) -> Vec<f64> {
    let add = |a: f64, b: f64| (a + b).clamp(f64::MIN, f64::MAX);
    // Sums are rounded, so they are taken in an order that does not depend on the file's.
    let slots = links.iter().zip(weights).filter_map(|(&(a, b), &w)| Some((graph.slot(a, b)?, w)));
    let mut listed: Vec<(usize, f64)> = slots.collect();
    listed.sort_unstable_by(|a, b| a.0.cmp(&b.0).then(a.1.total_cmp(&b.1)));
    let mut merged = vec![0.0; graph.rows().items().len()];
    for (slot, weight) in listed {
        merged[slot] = add(merged[slot], weight);
    }
    if !directed {
        for (there, back) in
            graph.pairs().filter_map(|(a, b)| graph.slot(a, b).zip(graph.slot(b, a)))
        {
            if merged[there] != merged[back] {
                merged[there] = add(merged[there], merged[back]);
            }
            merged[back] = merged[there];
        }
    }
    merged
}
