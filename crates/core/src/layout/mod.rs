//! A force layout: users repel each other, links pull them together, and gravity keeps all in view.
//!
//! By links alone, groups appear only where the links have them. The layout is then multilevel: it
//! arranges a few clusters of users first, and splits them level by level (Walshaw, 2003).

mod grouped;
mod level;
mod motion;
mod repulsion;

use crate::graph::{Graph, Groups};
use level::Level;
use motion::Motion;

const GOLDEN_ANGLE: f32 = 2.399_963;

type Point = [f32; 2];

/// A layout in progress. Neighbouring users end up about one unit apart.
///
/// A step takes O(links + users · log users) time.
///
/// ```
/// use throng_core::{graph::Graph, layout::Layout};
///
/// let two_pairs = Graph::from_links(4, [(0, 1), (2, 3)].into_iter());
/// let mut layout = Layout::by_links(&two_pairs, &[]);
/// while !layout.is_settled() {
///     layout.step();
/// }
/// let gap = |a: usize, b: usize| {
///     let (a, b) = (layout.positions()[a], layout.positions()[b]);
///     (a[0] - b[0]).hypot(a[1] - b[1])
/// };
/// assert!(gap(0, 1) < gap(0, 2));
/// ```
pub struct Layout {
    motion: Motion,
    /// The finer levels that are still to be arranged, with the level of users first. Each comes
    /// with its nodes' clusters in the next coarser level.
    finer: Vec<(Level, Vec<u32>)>,
    /// The communities that are pulled together. It is empty in a layout by links alone.
    communities: Groups,
}

impl Layout {
    /// Pulls each community together, so that they read as groups however faint they are. Those of
    /// lower number lie nearer the middle.
    pub fn new(graph: &Graph, community_of: &[u32]) -> Self {
        let count = community_of.iter().max().map_or(0, |most| most + 1);
        let communities = Groups::by_key(count, community_of);
        let start = grouped::starting_positions(graph, &communities);
        let motion = Motion::new(grouped::level(graph, community_of), start);
        Self { motion, finer: Vec::new(), communities }
    }

    /// Follows the links alone.
    ///
    /// If `earlier` has a position for each user, the largest clusters start where their members
    /// were, so that a similar network gets a similar picture. Nothing finer is carried over.
    pub fn by_links(graph: &Graph, earlier: &[[f32; 2]]) -> Self {
        let (mut level, mut finer) = (Level::of(graph), Vec::new());
        let mut start = (earlier.len() == level.masses.len()).then(|| earlier.to_vec());
        while let Some((coarser, cluster_of)) = level.coarser() {
            start = start.map(|positions| level.centres(&positions, &cluster_of, &coarser));
            finer.push((std::mem::replace(&mut level, coarser), cluster_of));
        }
        let middles = start.unwrap_or_else(|| level.sunflower());
        // Nodes are moved slightly apart, since no force could separate two on the same spot.
        let apart = |(point, index): (Point, u32)| moved(point, spiral(index, 0.01));
        let start = middles.into_iter().zip(0..).map(apart).collect();
        Self { motion: Motion::new(level, start), finer, communities: Groups::default() }
    }

    /// Each user's position. It is empty until the layout reaches the level of users.
    pub fn positions(&self) -> &[[f32; 2]] {
        if self.finer.is_empty() { &self.motion.positions } else { &[] }
    }

    /// Whether further steps would change nothing.
    pub fn is_settled(&self) -> bool {
        self.finer.is_empty() && self.motion.is_settled()
    }

    /// Moves every user, or every cluster, a little.
    pub fn step(&mut self) {
        self.motion.step(|positions, forces| grouped::pull(&self.communities, positions, forces));
        if let Some((level, cluster_of)) = self.finer.pop_if(|_| self.motion.is_settled()) {
            let start = level.scattered(&cluster_of, &self.motion.positions);
            self.motion = Motion::new(level, start);
        }
    }
}

/// The point with this index on a sunflower spiral, where `squared` is its squared distance from
/// the middle.
fn spiral(index: u32, squared: f32) -> Point {
    let (sine, cosine) = libm::sincosf(index as f32 * GOLDEN_ANGLE);
    [cosine * squared.sqrt(), sine * squared.sqrt()]
}

fn moved(point: Point, by: Point) -> Point {
    [point[0] + by[0], point[1] + by[1]]
}
