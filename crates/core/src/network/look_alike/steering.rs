//! Runs sweeps of swaps, with a review after every few, until the measures match, the search stalls
//! or its budget is spent. The closest graph is kept.

use super::plan::Plan;
use super::positions::Positions;
use super::swaps::Swapper;
use super::{Steered, start};
use crate::Random;
use crate::data::Network;
use crate::detection::{Level, louvain};
use crate::graph::Graph;
use crate::measures::Paths;

/// A sweep makes one proposal for each link. The number of sweeps is what this many proposals
/// allow, within the bounds of `SWEEPS`.
const PROPOSALS: u32 = 3_000_000;
const SWEEPS: [u32; 2] = [120, 200];
/// The bounds on the fewest sweeps. The first sweeps also fit the classes and communities, which no
/// target measures.
const MIN_SWEEPS: [u32; 2] = [4, 10];
/// The search ends when every error is within a share of its tolerance. The share grows from the
/// first value at the start to the second once the proposals are spent.
const CLOSE_ENOUGH: [f64; 2] = [0.2, 0.65];
/// The search has stalled if a fifth of its sweeps have not lowered the error to this share.
const STALL_RATIO: f64 = 0.95;
/// From this many links on, a review costs as much as a sweep, and so comes after every second one.
const MANY_LINKS: u32 = 50_000;
/// How strongly the aim moves past a missed target, and how far past it may go.
const PRESSING: f64 = 0.3;
const MAX_PRESSURE: f64 = 0.2;
/// Paths are measured from at least `MIN_SOURCES` users, or from as many as can be searched by
/// reading `SOURCE_LINKS` links.
const MIN_SOURCES: u32 = 256;
const SOURCE_LINKS: u32 = 6_000_000;

/// A small network can be unlucky. One with up to `FEW_LINKS` links starts again while its error
/// exceeds the share `UNLUCKY` of a tolerance.
const FEW_LINKS: u32 = 10_000;
const MAX_ATTEMPTS: u32 = 3;
const UNLUCKY: f64 = 0.7;

/// A graph, with its measures that have a target.
pub(super) struct Outcome {
    pub graph: Graph,
    pub achieved: Steered,
    error: f64,
}

pub(super) fn steer(plan: &Plan, random: &mut Random, progress: &mut dyn FnMut(f64)) -> Outcome {
    let mut best = attempt(plan, random, progress);
    for _ in (1..MAX_ATTEMPTS).filter(|_| plan.links <= FEW_LINKS) {
        if best.error > UNLUCKY {
            let other = attempt(plan, random, &mut |_| {});
            best = if other.error < best.error { other } else { best };
        }
    }
    best
}

fn attempt(plan: &Plan, random: &mut Random, progress: &mut dyn FnMut(f64)) -> Outcome {
    let (targets, mut swapper) = (plan.targets, Swapper::new(&start::wire(plan, random), plan));
    let affordable = PROPOSALS / plan.links.max(1);
    let least = (affordable / 2).clamp(MIN_SWEEPS[0], MIN_SWEEPS[1]);
    let most = affordable.clamp(SWEEPS[0], SWEEPS[1]);
    let between_reviews = if plan.links < MANY_LINKS { 1 } else { 2 };

    let mut best = Outcome { graph: Graph::default(), achieved: targets, error: f64::INFINITY };
    let (mut to_beat, mut last_gain, mut paths) = (f64::INFINITY, 0, PathController::default());
    for sweeps in (0..).step_by(between_reviews) {
        let (graph, achieved) = review(&mut swapper, plan, random);
        let error = overall_error(targets, achieved);
        if error < best.error || sweeps <= least {
            best = Outcome { graph, achieved, error };
        }
        if error < STALL_RATIO * to_beat {
            (to_beat, last_gain) = (error, sweeps);
        }
        let spent = (f64::from(sweeps) / f64::from(affordable.max(1))).min(1.0);
        let is_close = best.error <= CLOSE_ENOUGH[0] + spent * (CLOSE_ENOUGH[1] - CLOSE_ENOUGH[0]);
        if sweeps >= least && (is_close || sweeps - last_gain >= most / 5) || sweeps >= most {
            break;
        }
        // Most searches end early, so the share rises quickly at first.
        progress((f64::from(sweeps + 1) / f64::from(most + 1)).sqrt());
        swapper.energy.press(targets, PRESSING, MAX_PRESSURE);
        if let Some((target, length)) = targets.path_length.zip(achieved.path_length) {
            paths.adjust(1.0 - length / target, &mut swapper, plan.users.len() as u32, random);
        }
        (0..between_reviews).for_each(|_| swapper.sweep(random));
    }
    best
}

/// Sets what links' lengths cost, as a proportional–integral controller.
#[derive(Default)]
struct PathController {
    integral: f64,
}

impl PathController {
    /// The proportional and integral gains, and the bound on the resulting cost.
    const GAINS: [f64; 2] = [0.5, 0.025];
    const MAX_COST: f64 = 0.1;
    /// A reward for length is kept small: nearly any swap can earn it, and would wreck the rest.
    const REWARD: f64 = 0.15;
    /// The share of proposals between long links is the error times the first value, up to the
    /// second.
    const LONG_LINKS: [f64; 2] = [2.0, 0.2];

    /// `error` is the share by which paths are too short.
    fn adjust(&mut self, error: f64, swapper: &mut Swapper, users: u32, random: &mut Random) {
        let bounded = |cost: f64| cost.clamp(-Self::MAX_COST, Self::MAX_COST);
        self.integral = bounded(self.integral + Self::GAINS[1] * error);
        let cost = bounded(Self::GAINS[0] * error + self.integral);
        let cost = if cost < 0.0 { Self::REWARD * cost } else { cost };

        let rows = &swapper.swap_graph.rows;
        let positions = Positions::new(rows, users, random);
        let share = (Self::LONG_LINKS[0] * error).clamp(0.0, Self::LONG_LINKS[1]);
        let sample =
            if share > 0.0 { positions.long_links(rows, users, random) } else { Vec::new() };
        swapper.long_links = (sample, share);
        let cost = cost / positions.squared_length;
        swapper.lengths = cost.is_finite().then_some((positions, cost));
    }
}

/// Reconnects any pieces that have come loose, and measures the graph.
fn review(swapper: &mut Swapper, plan: &Plan, random: &mut Random) -> (Graph, Steered) {
    let has_changed = swapper.swap_graph.rejoin(plan, random);
    let network = Network::plain(swapper.swap_graph.graph());
    if has_changed {
        swapper.energy.count(&network.graph);
    }
    if plan.targets.modularity.is_some() {
        swapper.energy.follow(&network.graph, &louvain(&Level::of(&network), 1.0, random));
    }
    let sources = MIN_SOURCES.max(SOURCE_LINKS / plan.links.max(1)) as usize;
    let paths = |_| Paths::from_sample(&network.graph, sources).mean;
    let path_length = plan.targets.path_length.and_then(paths);
    (network.graph, Steered { path_length, ..swapper.energy.measures() })
}

/// The worst error as a share of its tolerance, up to 1. Larger errors add their logarithms, so
/// that a target that is out of reach does not hide progress on the others.
fn overall_error(targets: Steered, achieved: Steered) -> f64 {
    let pairs = targets.all().into_iter().zip(achieved.all()).zip(targets.tolerances());
    let errors =
        pairs.filter_map(|((target, value), tolerance)| Some((target? - value?).abs() / tolerance));
    let beyond: f64 = errors.clone().map(|error| libm::log(error.max(1.0))).sum();
    errors.fold(0.0, f64::max).min(1.0) + beyond
}
