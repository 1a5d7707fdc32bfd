//! A force layout in which communities read as groups.
//!
//! Users repel each other and are drawn to the middle, which alone would fill a disc evenly. A
//! further pull to their community's centre shrinks each community and opens gaps between them,
//! however faint the communities are. Links then arrange users within and between the groups.

mod repulsion;

use crate::graph::{Graph, Groups};
use repulsion::Repulsion;

const TO_MIDDLE: f32 = 0.5;
const TO_COMMUNITY: f32 = 0.35;
const LINKS_INSIDE: f32 = 1.3;
const LINKS_BETWEEN: f32 = 0.25;
const MOMENTUM: f32 = 0.7;
const STEPS: u32 = 180;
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
/// let mut layout = Layout::new(&two_pairs, &[0, 0, 1, 1]);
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
    positions: Vec<Point>,
    velocities: Vec<Point>,
    forces: Vec<Point>,
    /// How far a unit of force moves each user: less for those whom many links hold.
    mobilities: Vec<f32>,
    /// Each link with its stiffness.
    springs: Vec<(u32, u32, f32)>,
    communities: Groups,
    repulsion: Repulsion,
    steps: u32,
}

impl Layout {
    /// Starts with each community in a disc of its own, those of lower number nearer the middle.
    pub fn new(graph: &Graph, community_of: &[u32]) -> Self {
        let inside = graph.within(community_of);
        let spring = |(a, b): (u32, u32)| {
            let is_inside = community_of[a as usize] == community_of[b as usize];
            let (graph, strength) =
                if is_inside { (&inside, LINKS_INSIDE) } else { (graph, LINKS_BETWEEN) };
            (a, b, strength / (graph.degree(a) as f32 * graph.degree(b) as f32).sqrt())
        };
        let springs: Vec<_> = graph.pairs().map(spring).collect();
        let mut stiffness = vec![2.0; community_of.len()];
        for &(a, b, strength) in &springs {
            stiffness[a as usize] += strength;
            stiffness[b as usize] += strength;
        }
        let count = community_of.iter().max().map_or(0, |most| most + 1);
        let communities = Groups::by_key(count, community_of);
        Self {
            positions: starting_positions(graph, &communities),
            velocities: vec![[0.0; 2]; community_of.len()],
            forces: vec![[0.0; 2]; community_of.len()],
            mobilities: stiffness.iter().map(|stiffness| 0.6 / stiffness).collect(),
            springs,
            communities,
            repulsion: Repulsion::default(),
            steps: 0,
        }
    }

    /// Each user's place.
    pub fn positions(&self) -> &[[f32; 2]] {
        &self.positions
    }

    /// Whether further steps would change nothing.
    pub fn is_settled(&self) -> bool {
        self.steps >= STEPS
    }

    /// Moves every user a little.
    pub fn step(&mut self) {
        self.repulsion.compute(&self.positions, &mut self.forces);
        self.attract();
        self.steps += 1;
        let temperature = (1.0 - self.steps as f32 / STEPS as f32).max(0.0);
        let farthest =
            temperature * temperature * (0.3 + 0.02 * (self.positions.len() as f32).sqrt());
        let users = self
            .positions
            .iter_mut()
            .zip(&mut self.velocities)
            .zip(&self.forces)
            .zip(&self.mobilities);
        for (((position, velocity), force), mobility) in users {
            let wanted =
                [0, 1].map(|axis| MOMENTUM * velocity[axis] + temperature * mobility * force[axis]);
            let length = (wanted[0] * wanted[0] + wanted[1] * wanted[1]).sqrt();
            *velocity = wanted.map(|part| part * (farthest / length.max(1e-9)).min(1.0));
            *position = [position[0] + velocity[0], position[1] + velocity[1]];
        }
    }

    fn attract(&mut self) {
        let (positions, forces) = (&self.positions, &mut self.forces);
        for members in self.communities.iter() {
            for axis in 0..2 {
                let sum: f32 = members.iter().map(|&user| positions[user as usize][axis]).sum();
                let centre = sum / members.len() as f32;
                for &user in members {
                    let own = positions[user as usize][axis];
                    forces[user as usize][axis] += TO_COMMUNITY * (centre - own) - TO_MIDDLE * own;
                }
            }
        }
        for &(a, b, strength) in &self.springs {
            let (from, to) = (positions[a as usize], positions[b as usize]);
            for axis in 0..2 {
                let pull = strength * (to[axis] - from[axis]);
                forces[a as usize][axis] += pull;
                forces[b as usize][axis] -= pull;
            }
        }
    }
}

/// Sunflower spirals: communities around the middle, and members around their best connected.
fn starting_positions(graph: &Graph, communities: &Groups) -> Vec<Point> {
    let spiral = |place: u32, area: f32| {
        let (sine, cosine) = libm::sincosf(place as f32 * GOLDEN_ANGLE);
        [cosine * area.sqrt(), sine * area.sqrt()]
    };
    let mut positions = vec![[0.0; 2]; graph.users() as usize];
    let mut placed = 0.0;
    for (members, community) in communities.iter().zip(0..) {
        let size = members.len() as f32;
        let centre = spiral(community, (placed + size / 2.0) / TO_MIDDLE);
        placed += size;
        let mut members = members.to_vec();
        members.sort_by_key(|&user| std::cmp::Reverse(graph.degree(user)));
        for (user, place) in members.into_iter().zip(0..) {
            let offset = spiral(place, 0.5 * (place as f32 + 0.5));
            positions[user as usize] = [centre[0] + offset[0], centre[1] + offset[1]];
        }
    }
    positions
}
