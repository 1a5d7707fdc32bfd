//! What the forces act on: users, or clusters of the nodes of a finer level.

use super::{Point, moved, spiral};
use crate::Random;
use crate::graph::{Graph, Groups, Tally};

/// A user's mass grows with this power of their degree, which gives hubs room for their dots and
/// lets their links weigh a little more than a loner's.
const MASS_EXPONENT: f32 = 0.8;
/// The total pull of a user's links, per unit of mass.
const STIFFNESS: f32 = 2.0;
/// Relative to the stiffness, this is weak enough for gaps to open where few links cross, and
/// strong enough that the clusters between the gaps stay large.
const GRAVITY: f32 = 0.26;
/// A level with no more nodes is the coarsest.
const MIN_NODES: usize = 24;
/// A cluster's mass is at most this many times that of an average node.
const GROWTH: f32 = 8.0;
const CLUSTERING_ROUNDS: u32 = 3;

#[derive(Clone, Copy)]
pub(super) struct Spring {
    pub ends: [u32; 2],
    pub stiffness: f32,
}

pub(super) struct Level {
    /// Two nodes repel each other by the product of their masses.
    pub masses: Vec<f32>,
    /// How strongly a unit of mass is drawn to the middle.
    pub gravity: f32,
    pub springs: Vec<Spring>,
}

impl Level {
    pub fn of(graph: &Graph) -> Self {
        let mass = |degree: u32| libm::powf(degree as f32 + 1.0, MASS_EXPONENT);
        let mut masses: Vec<f32> = graph.degrees().map(mass).collect();
        let mean = masses.iter().sum::<f32>() / masses.len() as f32;
        masses.iter_mut().for_each(|mass| *mass /= mean);
        let for_a_link = |user: u32| masses[user as usize] / graph.degree(user) as f32;
        let spring = |(a, b): (u32, u32)| Spring {
            ends: [a, b],
            stiffness: STIFFNESS * (for_a_link(a) * for_a_link(b)).sqrt(),
        };
        Self { springs: graph.pairs().map(spring).collect(), gravity: GRAVITY, masses }
    }

    /// The next coarser level and each node's cluster there, unless there is little to merge.
    pub fn coarser(&self) -> Option<(Self, Vec<u32>)> {
        if self.masses.len() <= MIN_NODES {
            return None;
        }
        let ends = self
            .springs
            .iter()
            .zip(0..)
            .flat_map(|(spring, index)| spring.ends.map(|end| (end, index)));
        let springs_at = Groups::from_pairs(self.masses.len() as u32, ends);
        let (cluster_of, count) = self.clusters(&springs_at);
        if count as usize * 5 > self.masses.len() * 4 {
            return None;
        }
        let mut coarser = Self { masses: Vec::new(), springs: Vec::new(), ..*self };
        let mut tally = Tally::new(count as usize);
        for (members, cluster) in Groups::by_key(count, &cluster_of).iter().zip(0..) {
            coarser.masses.push(members.iter().map(|&node| self.masses[node as usize]).sum());
            members.iter().for_each(|&node| self.tally(node, &springs_at, &cluster_of, &mut tally));
            tally.drain(|other, stiffness| {
                let spring = Spring { ends: [cluster, other], stiffness };
                coarser.springs.extend((cluster < other).then_some(spring));
            });
        }
        Some((coarser, cluster_of))
    }

    /// Adds up how strongly a node is held by each cluster.
    fn tally(&self, node: u32, springs_at: &Groups, cluster_of: &[u32], tally: &mut Tally<f32>) {
        for &at in springs_at.of(node) {
            let Spring { ends: [a, b], stiffness } = self.springs[at as usize];
            tally.add(cluster_of[(a ^ b ^ node) as usize], stiffness);
        }
    }

    /// Each node's cluster and their number, by label propagation with a limit on size (Meyerhenke,
    /// Nöllenburg and Schulz, 2015).
    fn clusters(&self, springs_at: &Groups) -> (Vec<u32>, u32) {
        let nodes = self.masses.len() as u32;
        let whole: f32 = self.masses.iter().sum();
        let heaviest = whole * (GROWTH / nodes as f32).min(2.0 / MIN_NODES as f32);
        let (mut cluster_of, mut masses) = (Vec::from_iter(0..nodes), self.masses.clone());
        let (order, mut tally) = (Random::new(0, "layout").order(nodes), Tally::new(masses.len()));
        for &node in (0..CLUSTERING_ROUNDS).flat_map(|_| &order) {
            let (home, mass) = (cluster_of[node as usize], self.masses[node as usize]);
            self.tally(node, springs_at, &cluster_of, &mut tally);
            let mut best = (home, tally.get(home));
            tally.drain(|cluster, hold| {
                if hold > best.1 && masses[cluster as usize] + mass <= heaviest {
                    best = (cluster, hold);
                }
            });
            masses[home as usize] -= mass;
            masses[best.0 as usize] += mass;
            cluster_of[node as usize] = best.0;
        }
        let (mut numbers, mut count) = (vec![None; nodes as usize], 0);
        for cluster in &mut cluster_of {
            *cluster = *numbers[*cluster as usize].get_or_insert(count);
            count = count.max(*cluster + 1);
        }
        (cluster_of, count)
    }

    /// The centre of mass of each cluster of `coarser`.
    pub fn centres(&self, positions: &[Point], cluster_of: &[u32], coarser: &Self) -> Vec<Point> {
        let mut centres = vec![[0.0; 2]; coarser.masses.len()];
        for ((position, mass), &cluster) in positions.iter().zip(&self.masses).zip(cluster_of) {
            let (centre, share) =
                (&mut centres[cluster as usize], mass / coarser.masses[cluster as usize]);
            *centre = moved(*centre, position.map(|part| share * part));
        }
        centres
    }

    /// Each node near the position of its cluster.
    pub fn scattered(&self, cluster_of: &[u32], clusters: &[Point]) -> Vec<Point> {
        let mut placed = vec![0.0; clusters.len()];
        let position = |((&cluster, mass), node): ((&u32, &f32), u32)| {
            placed[cluster as usize] += mass;
            moved(clusters[cluster as usize], spiral(node, 0.3 * placed[cluster as usize]))
        };
        cluster_of.iter().zip(&self.masses).zip(0..).map(position).collect()
    }

    /// All nodes around the middle.
    pub fn sunflower(&self) -> Vec<Point> {
        self.scattered(&vec![0; self.masses.len()], &[[0.0; 2]])
    }
}
