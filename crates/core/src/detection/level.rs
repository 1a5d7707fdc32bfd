use std::borrow::Cow;

use crate::Random;
use crate::batches::{self, BATCH};
use crate::data::Network;
use crate::graph::{Groups, Tally, prefetch};
use crate::measures::link_strengths;

/// A level with fewer nodes stays in the processor's cache by itself.
pub(super) const PREFETCHED_FROM: u32 = 200_000;

/// A weighted graph whose nodes are users, or groups of the nodes of a finer level.
pub(crate) struct Level<'a> {
    /// Each node's neighbours, without self-loops.
    rows: Cow<'a, Groups>,
    /// The weight of each slot, or `None` if all are 1. They are above 0, and their sum fits a
    /// `u32`.
    weights: Option<Vec<u32>>,
    /// The weight at each node, counting links inside it twice.
    pub volumes: Vec<f64>,
    /// The sum of the volumes.
    pub total: f64,
}

impl<'a> Level<'a> {
    pub fn of(network: &'a Network) -> Self {
        let graph = &network.graph;
        let weights = link_strengths(network).map(|strengths| integer_weights(&strengths));
        let volume = |user| match &weights {
            Some(weights) => weights[graph.slots(user)].iter().map(|&w| f64::from(w)).sum(),
            None => f64::from(graph.degree(user)),
        };
        let volumes: Vec<f64> = (0..graph.users()).map(volume).collect();
        Self { rows: Cow::Borrowed(graph.rows()), total: volumes.iter().sum(), volumes, weights }
    }

    pub fn nodes(&self) -> u32 {
        self.rows.count()
    }

    pub fn links(&self) -> usize {
        self.rows.items().len() / 2
    }

    #[inline]
    pub fn neighbours(&self, node: u32) -> &[u32] {
        self.rows.of(node)
    }

    #[inline(always)]
    pub fn for_each_link(&self, node: u32, mut visit: impl FnMut(u32, u32)) {
        let others = self.rows.of(node).iter();
        match &self.weights {
            Some(all) => {
                for (&other, &weight) in others.zip(&all[self.rows.slots(node)]) {
                    visit(other, weight)
                }
            }
            None => {
                for &other in others {
                    visit(other, 1)
                }
            }
        }
    }

    /// Adds the weight from `node` to each group.
    #[inline(always)]
    pub fn tally(&self, node: u32, group_of: &[u32], tally: &mut Tally) {
        self.tally_if(node, group_of, tally, |_| true);
    }

    /// Adds the weight from some members of a group to each other group.
    #[inline(never)]
    fn tally_outside(&self, members: &[u32], group: u32, group_of: &[u32], tally: &mut Tally) {
        if self.nodes() >= PREFETCHED_FROM {
            self.rows.prefetch(members.iter().copied());
            members.iter().for_each(|&node| prefetch(group_of, self.rows.of(node).iter().copied()));
        }
        for &node in members {
            self.tally_if(node, group_of, tally, |other| other != group);
        }
    }

    #[inline(always)]
    fn tally_if(
        &self,
        node: u32,
        group_of: &[u32],
        tally: &mut Tally,
        counts: impl Fn(u32) -> bool,
    ) {
        let groups = self.rows.of(node).iter().map(|&other| group_of[other as usize]);
        let counts = |&(group, _): &(u32, u32)| counts(group);
        match &self.weights {
            Some(all) => {
                let weights = all[self.rows.slots(node)].iter().copied();
                tally.add_all(groups.zip(weights).filter(counts));
            }
            None => tally.add_all(groups.map(|group| (group, 1)).filter(counts)),
        }
    }

    /// The weight from `node` to one group, which is far quicker to find than a tally.
    #[inline]
    pub fn weight_to(&self, node: u32, group_of: &[u32], group: u32) -> u32 {
        let is_inside = self.rows.of(node).iter().map(|&other| group_of[other as usize] == group);
        match &self.weights {
            Some(all) => is_inside
                .zip(&all[self.rows.slots(node)])
                .map(|(is_inside, &weight)| weight * u32::from(is_inside))
                .sum(),
            None => is_inside.map(u32::from).sum::<u32>(),
        }
    }

    /// The nodes in a random order. In a large level they are shuffled in consecutive runs, which
    /// are read faster from memory.
    pub fn visiting_order(&self, random: &mut Random) -> Vec<u32> {
        let (nodes, run) = (self.nodes(), (self.nodes() / 128).clamp(1, 64));
        let runs = random.order(nodes.div_ceil(run));
        runs.into_iter().flat_map(|at| at * run..nodes.min((at + 1) * run)).collect()
    }

    /// The volume of each of `count` groups.
    pub fn volumes_by(&self, group_of: &[u32], count: u32) -> Vec<f64> {
        let mut volumes = vec![0.0; count as usize];
        group_of.iter().zip(&self.volumes).for_each(|(&g, volume)| volumes[g as usize] += volume);
        volumes
    }

    /// The level with one node for each of `count` groups.
    pub fn merged(&self, group_of: &[u32], count: u32) -> Level<'static> {
        let (mut rows, mut weights) = (Groups::default(), Vec::new());
        let mut tally = Tally::new(count as usize);
        let members = Groups::by_key(count, group_of);
        let mut merge = |group: u32| {
            for batch in members.of(group).chunks(BATCH) {
                self.tally_outside(batch, group, group_of, &mut tally);
            }
            rows.push(tally.keys().iter().copied());
            weights.extend(tally.keys().iter().map(|&other| tally.get(other)));
            tally.clear();
        };
        batches::in_turn(count as usize, &mut |groups| {
            groups.for_each(|group| merge(group as u32))
        });
        Level {
            rows: Cow::Owned(rows),
            weights: Some(weights),
            volumes: self.volumes_by(group_of, count),
            total: self.total,
        }
    }
}

/// Converts `strengths` to integers, which add up exactly and faster than floats. They stay in
/// proportion to within a billionth of their sum.
fn integer_weights(strengths: &[f64]) -> Vec<u32> {
    let room = f64::from(u32::MAX) - strengths.len() as f64;
    // A power of two keeps the ratios of whole strengths exact.
    let scale = libm::scalbn(1.0, libm::ilogb(room / strengths.iter().sum::<f64>()));
    strengths.iter().map(|strength| ((strength * scale) as u32).max(1)).collect()
}
