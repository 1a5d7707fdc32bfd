//! The step that Louvain and Leiden share: nodes move to the community that suits them best.

use std::hint::black_box;

use super::level::{Level, PREFETCHED_FROM};
use crate::graph::PREFETCHED;
use crate::{Random, batches};

/// Bounds the time on a network where each move only makes way for the next.
const MOST_ROUNDS: u32 = 100;

/// How nodes move.
#[derive(Clone, Copy)]
pub(super) struct Moves {
    pub resolution: f64,
    /// A round that raises modularity by less than this is the last.
    pub least_rise: f64,
    /// No community empties, and none is started.
    pub keeps_count: bool,
}

impl Moves {
    /// Nodes may empty a community or start one. A small network has time for every gain, and so
    /// takes no notice of `least_rise`.
    pub fn free(users: &Level, resolution: f64, least_rise: f64) -> Self {
        let least_rise = if users.links() > 50_000 { least_rise } else { 0.0 };
        Self { resolution, least_rise, keeps_count: false }
    }

    /// The communities stay the ones that they are.
    pub fn keeping_count(resolution: f64) -> Self {
        Self { resolution, least_rise: 0.0, keeps_count: true }
    }

    /// Whether a round promises the least rise, judged by a sample of the nodes.
    pub fn look_promising(
        self,
        level: &Level,
        community_of: &mut [u32],
        random: &mut Random,
    ) -> bool {
        const SAMPLE: u32 = 500;
        if self.least_rise == 0.0 || level.nodes() < 4 * SAMPLE {
            return true;
        }
        let mut division = Division::new(self, level, community_of);
        let moves = (0..SAMPLE).filter_map(|_| division.better_home(random.below(level.nodes())));
        let mean = moves.map(|(_, gain)| gain).sum::<f64>() / f64::from(SAMPLE);
        let rise = 2.0 * mean * f64::from(level.nodes()) / level.total;
        // Half is enough, since a sample can miss the few nodes that gain most.
        rise >= self.least_rise / 2.0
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
        let mut division = Division::new(self, level, community_of);
        let mut is_due = vec![true; order.len()];
        let mut rise = 0.0;
        for round in 0..MOST_ROUNDS {
            // Nearly all who start alone will move, so all stay due and none need be marked.
            let all_stay_due = round == 0 && division.empty.is_empty();
            let mut gained = 0.0;
            batches::in_turn(order.len(), &mut |batch| {
                for nodes in order[batch].chunks(PREFETCHED) {
                    division.take_turns(nodes, &mut is_due, all_stay_due, &mut gained);
                }
            });
            rise += 2.0 * gained / level.total;
            if 2.0 * gained <= self.least_rise * level.total {
                break;
            }
        }
        rise
    }
}

/// A level's communities while its nodes move.
struct Division<'a> {
    moves: Moves,
    level: &'a Level<'a>,
    community_of: &'a mut [u32],
    communities: Vec<Community>,
    sizes: Vec<u32>,
    /// The communities of size 0.
    empty: Vec<u32>,
    /// Room for the communities that the node in hand has links to, in the order met.
    met: Vec<u32>,
    /// Above 0 while enough of the latest nodes were held by their home to make a quick look pay.
    calm: i32,
    /// Room for the communities that are being prefetched.
    nearby: Vec<u32>,
}

/// Both are needed together, and so lie together in memory.
#[derive(Clone, Copy, Default)]
struct Community {
    volume: u32,
    /// From the node in hand, and 0 between turns.
    weight: u32,
}

impl<'a> Division<'a> {
    fn new(moves: Moves, level: &'a Level, community_of: &'a mut [u32]) -> Self {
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
            calm: 0,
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
                && let Some((home, gain)) = self.better_home(node)
            {
                self.settle(node, home);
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

    /// Where `node` gains most, and how much, unless that is where it is.
    #[inline(always)]
    fn better_home(&mut self, node: u32) -> Option<(u32, f64)> {
        let (level, home) = (self.level, self.community_of[node as usize]);
        let is_alone = self.sizes[home as usize] == 1;
        if is_alone && self.moves.keeps_count {
            return None;
        }
        let volume = level.volumes[node as usize];
        let cost = self.moves.resolution * volume / level.total;
        let home_cost = cost * (f64::from(self.communities[home as usize].volume) - volume);
        // No other community can match a home with over half of the weight.
        let is_held = |at_home: u32| 2.0 * f64::from(at_home) - home_cost >= volume;
        if self.calm > 0 && !is_alone && is_held(level.weight_to(node, self.community_of, home)) {
            self.calm = (self.calm + 1).min(16);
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
        self.calm = (self.calm + if is_held(at_home) { 1 } else { -1 }).max(-16);
        let staying = f64::from(at_home) - home_cost;
        // The margin keeps rounding from moving a node to and fro.
        let (mut best, mut best_gain) = (home, staying + 1e-7 * volume);
        // The home counts the node's own volume here, and so never wins.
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
    fn settle(&mut self, node: u32, home: u32) {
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
