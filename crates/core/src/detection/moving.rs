//! The local moving phase that Louvain and Leiden share: each node moves to the community that
//! raises modularity most.

use std::hint::black_box;

use super::level::{Level, PREFETCHED_FROM};
use crate::graph::PREFETCHED;
use crate::{Random, batches};

/// Bounds the time on a network where each move only makes the next one possible.
const MAX_ROUNDS: u32 = 100;

/// The settings of the local moving phase.
#[derive(Clone, Copy)]
pub(super) struct LocalMoving {
    pub resolution: f64,
    /// A round that raises modularity by less than this is the last.
    pub min_gain: f64,
    /// Whether the number of communities is fixed, so that none is emptied or started.
    pub keeps_count: bool,
}

impl LocalMoving {
    /// Nodes may empty a community or start one. A small network ignores `min_gain`, since there is
    /// time to take every gain.
    pub fn free(users: &Level, resolution: f64, min_gain: f64) -> Self {
        let min_gain = if users.links() > 50_000 { min_gain } else { 0.0 };
        Self { resolution, min_gain, keeps_count: false }
    }

    /// Nodes move only between existing communities, and never empty one.
    pub fn keeping_count(resolution: f64) -> Self {
        Self { resolution, min_gain: 0.0, keeps_count: true }
    }

    /// Whether a round is likely to gain at least `min_gain`, judged by a sample of the nodes.
    pub fn is_promising(
        self,
        level: &Level,
        community_of: &mut [u32],
        random: &mut Random,
    ) -> bool {
        const SAMPLE: u32 = 500;
        if self.min_gain == 0.0 || level.nodes() < 4 * SAMPLE {
            return true;
        }
        let mut partition = Partition::new(self, level, community_of);
        let moves = (0..SAMPLE).filter_map(|_| partition.best_move(random.below(level.nodes())));
        let mean = moves.map(|(_, gain)| gain).sum::<f64>() / f64::from(SAMPLE);
        let rise = 2.0 * mean * f64::from(level.nodes()) / level.total;
        // Half is enough, since a sample can miss the few nodes that gain most.
        rise >= self.min_gain / 2.0
    }

    /// Moves nodes while that raises modularity, and returns the rise. In later rounds, a
    /// node is only looked at again when a neighbour has moved (Traag, Waltman and van Eck, 2019).
    ///
    /// Communities are numbered below the number of nodes.
    pub fn make(self, level: &Level, community_of: &mut [u32], random: &mut Random) -> f64 {
        if level.total <= 0.0 {
            return 0.0;
        }
        let order = level.visiting_order(random);
        let mut partition = Partition::new(self, level, community_of);
        let mut is_due = vec![true; order.len()];
        let mut rise = 0.0;
        for round in 0..MAX_ROUNDS {
            // Nearly all nodes that start alone will move, so all stay due for the next round and
            // none needs marking.
            let all_stay_due = round == 0 && partition.empty.is_empty();
            let mut gained = 0.0;
            batches::in_turn(order.len(), &mut |batch| {
                for nodes in order[batch].chunks(PREFETCHED) {
                    partition.take_turns(nodes, &mut is_due, all_stay_due, &mut gained);
                }
            });
            rise += 2.0 * gained / level.total;
            if 2.0 * gained <= self.min_gain * level.total {
                break;
            }
        }
        rise
    }
}

/// A level's communities while its nodes move.
struct Partition<'a> {
    moves: LocalMoving,
    level: &'a Level<'a>,
    community_of: &'a mut [u32],
    communities: Vec<Community>,
    sizes: Vec<u32>,
    /// The communities of size 0.
    empty: Vec<u32>,
    /// A buffer for the communities that the current node has links to, in the order met.
    met: Vec<u32>,
    /// Above 0 while enough recent nodes were firmly held by their own community for the quick
    /// check to pay off.
    stability: i32,
    /// A buffer for the communities that are being prefetched.
    nearby: Vec<u32>,
}

/// A community's two numbers. They are needed together, so they are stored together.
#[derive(Clone, Copy, Default)]
struct Community {
    volume: u32,
    /// The weight of the links from the current node, and 0 between turns.
    weight: u32,
}

impl<'a> Partition<'a> {
    fn new(moves: LocalMoving, level: &'a Level, community_of: &'a mut [u32]) -> Self {
        let nodes = level.nodes();
        let mut sizes = vec![0; nodes as usize];
        let mut communities = vec![Community::default(); nodes as usize];
        for (&home, &volume) in community_of.iter().zip(&level.volumes) {
            sizes[home as usize] += 1;
            communities[home as usize].volume += volume as u32;
        }
        Self {
            moves,
            level,
            communities,
            empty: (0..nodes).filter(|&community| sizes[community as usize] == 0).collect(),
            sizes,
            community_of,
            met: vec![0; nodes as usize + 1],
            stability: 0,
            nearby: Vec::new(),
        }
    }

    /// Moves those of `nodes` that are due, and adds to what was `gained`.
    #[inline(never)]
    fn take_turns(&mut self, nodes: &[u32], is_due: &mut [bool], stay_due: bool, gained: &mut f64) {
        if self.level.nodes() >= PREFETCHED_FROM {
            self.prefetch(nodes, is_due);
        }
        for &node in nodes {
            if std::mem::replace(&mut is_due[node as usize], stay_due)
                && let Some((home, gain)) = self.best_move(node)
            {
                self.move_node(node, home);
                *gained += gain;
                if !stay_due {
                    self.mark_outsiders(node, is_due);
                }
            }
        }
    }

    /// Reads what these nodes' turns will need to know of their neighbours' communities.
    #[inline(never)]
    fn prefetch(&mut self, nodes: &[u32], is_due: &[bool]) {
        self.nearby.clear();
        for &node in nodes.iter().filter(|&&node| is_due[node as usize]) {
            self.nearby.push(node);
            self.nearby.extend_from_slice(self.level.neighbours(node));
        }
        let (community_of, communities, mut seen) = (&*self.community_of, &self.communities[..], 0);
        for node in &mut self.nearby {
            *node = community_of[*node as usize];
        }
        for &community in &self.nearby {
            seen ^= communities[community as usize].volume;
        }
        black_box(seen);
    }

    /// The community where `node` gains most, with the gain, or `None` if it should stay.
    #[inline(always)]
    fn best_move(&mut self, node: u32) -> Option<(u32, f64)> {
        let (level, home) = (self.level, self.community_of[node as usize]);
        let is_alone = self.sizes[home as usize] == 1;
        if is_alone && self.moves.keeps_count {
            return None;
        }
        let volume = level.volumes[node as usize];
        let cost = self.moves.resolution * volume / level.total;
        let home_cost = cost * (f64::from(self.communities[home as usize].volume) - volume);
        // If over half of the node's weight goes to its own community, no other can be better.
        let is_stable = |at_home: u32| 2.0 * f64::from(at_home) - home_cost >= volume;
        if self.stability > 0
            && !is_alone
            && is_stable(level.weight_to(node, self.community_of, home))
        {
            self.stability = (self.stability + 1).min(16);
            return None;
        }

        let (community_of, communities) = (&*self.community_of, &mut self.communities[..]);
        let (met, mut count) = (&mut self.met[..], 0);
        level.for_each_link(
            node,
            #[inline(always)]
            |other, weight| {
                let number = community_of[other as usize];
                let community = &mut communities[number as usize];
                // Without a branch, which would be mispredicted half of the time.
                met[count] = number;
                count += usize::from(community.weight == 0);
                community.weight += weight;
            },
        );
        let at_home = communities[home as usize].weight;
        self.stability = (self.stability + if is_stable(at_home) { 1 } else { -1 }).max(-16);
        let staying = f64::from(at_home) - home_cost;
        // The margin keeps rounding from moving a node to and fro.
        let (mut best, mut best_gain) = (home, staying + 1e-7 * volume);
        // The node's own community includes the node's volume here, so it never wins.
        for &number in &met[..count] {
            let Community { volume, weight } = &mut communities[number as usize];
            let gain = f64::from(std::mem::take(weight)) - cost * f64::from(*volume);
            if gain > best_gain {
                (best, best_gain) = (number, gain);
            }
        }
        if best_gain < 0.0 && !is_alone && !self.moves.keeps_count {
            (best, best_gain) = (*self.empty.last()?, 0.0);
        }
        (best != home).then_some((best, best_gain - staying))
    }

    /// Marks the neighbours of `node` that are not in its community.
    #[inline]
    fn mark_outsiders(&self, node: u32, is_due: &mut [bool]) {
        let community_of = &*self.community_of;
        let home = community_of[node as usize];
        for &other in self.level.neighbours(node) {
            is_due[other as usize] |= community_of[other as usize] != home;
        }
    }

    #[inline]
    fn move_node(&mut self, node: u32, home: u32) {
        let left = std::mem::replace(&mut self.community_of[node as usize], home);
        let volume = self.level.volumes[node as usize] as u32;
        if self.sizes[home as usize] == 0 {
            self.empty.pop();
        }
        self.communities[home as usize].volume += volume;
        self.sizes[home as usize] += 1;
        self.communities[left as usize].volume -= volume;
        self.sizes[left as usize] -= 1;
        if self.sizes[left as usize] == 0 {
            self.empty.push(left);
        }
    }
}
