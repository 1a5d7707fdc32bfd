//! Moves a column's homophily, and its correlation with degree, to their targets. Users swap their
//! values in random pairs, and a swap is kept if it helps and changes no rule's count.

use std::ops::RangeInclusive;

use super::degree_balance::{DegreeBalance, NEGLIGIBLE};
use super::rules::{Constraints, RuleMatch};
use crate::Random;
use crate::data::Cells;
use crate::graph::{Graph, Groups, PREFETCHED};
use crate::measures::{DegreeCorrelation, Mixing};

/// A figure this close to its target has met it.
const CLOSE_ENOUGH: f64 = 0.0005;
/// How far swaps for homophily may take the correlation with degree from its target.
const SLACK: f64 = 0.003;
/// A sweep tries a swap for every user.
const MOST_SWEEPS: u32 = 300;
const MOST_SWEEPS_IF_LARGE: u32 = 100;
const LARGE: usize = 20_000;
/// The search has stalled when `PATIENCE` sweeps together gain less than `LEAST_GAIN`.
const PATIENCE: u32 = 10;
const LEAST_GAIN: f64 = 0.001;
/// A search that stalls this near to its target may only be in a local optimum, and is annealed.
const NEAR: f64 = 0.07;
/// The first temperature, as a share of what a swap that was turned down would have lost.
const HEAT: f64 = 0.6;
const COOLING_SWEEPS: u32 = 100;
/// Annealing is repeated while the trials stay within `ANNEALING_TRIALS`, and at most
/// `MOST_ANNEALINGS` times.
const ANNEALING_TRIALS: usize = 160_000;
const MOST_ANNEALINGS: usize = 6;
/// With rules, values cannot be shuffled freely, so this many sweeps of allowed swaps take the
/// place of a shuffle.
const SHUFFLING_SWEEPS: u32 = 6;
/// Balancing first swaps users whose degrees are this many standard deviations apart, and then
/// closer ones, so that few users change.
const BALANCING_DISTANCES: [f64; 3] = [2.0, 1.0, 0.0];

pub(super) struct SwapSearch<'a> {
    graph: &'a Graph,
    constraints: Option<&'a Constraints<'a>>,
    /// The rules that match each value of the column, followed by those that match a blank.
    marks: Vec<RuleMatch>,
    /// With a cross-table: the users of each row, since few other swaps would keep it.
    rows: Option<Groups>,
    /// Visiting users by their number would leave all the changes to the hubs.
    order: Vec<u32>,
    /// Whether the degrees were balanced, which later swaps then have to keep.
    is_balanced: bool,
    random: &'a mut Random,
}

/// What a search is steering.
trait Target {
    /// Tries a swap between two users. It returns the distance to the target after the swap, or
    /// `None` if they cannot swap, and makes the swap if that distance is below the limit.
    fn attempt(&mut self, a: u32, b: u32, limit: f64) -> Option<f64>;

    /// Reads into the processor's cache what attempts between these users will need.
    fn prefetch(&self, _pairs: &[[u32; 2]]) {}
}

impl<F: FnMut(u32, u32, f64) -> Option<f64>> Target for F {
    fn attempt(&mut self, a: u32, b: u32, limit: f64) -> Option<f64> {
        self(a, b, limit)
    }
}

type Trial<'a> = &'a mut dyn Target;

/// A homophily, and the relations to degree that must hold while it is steered.
struct Homophily<'a> {
    mixing: Mixing<'a>,
    target: f64,
    held: Option<(DegreeCorrelation, RangeInclusive<f64>)>,
    /// The balance of degrees, and the greatest imbalance that is allowed.
    balanced: Option<(DegreeBalance, f64)>,
}

impl Target for Homophily<'_> {
    fn attempt(&mut self, a: u32, b: u32, limit: f64) -> Option<f64> {
        let Self { mixing, target, held, balanced } = self;
        let keeps = |(correlation, range): &(DegreeCorrelation, RangeInclusive<f64>)| {
            correlation.after_swap(a, b).is_some_and(|value| range.contains(&value))
        };
        let upsets = |(balance, most): &(DegreeBalance, f64)| balance.after_swap(a, b) > *most;
        if !mixing.differ(a, b)
            || !held.as_ref().is_none_or(keeps)
            || balanced.as_ref().is_some_and(upsets)
        {
            return None;
        }
        let sums = mixing.after_swap(a, b);
        let gap = (mixing.value_of(sums)? - *target).abs();
        if gap < limit {
            mixing.swap(a, b, sums);
            held.iter_mut().for_each(|(correlation, _)| correlation.swap(a, b));
            balanced.iter_mut().for_each(|(balance, _)| balance.swap(a, b));
        }
        Some(gap)
    }

    fn prefetch(&self, pairs: &[[u32; 2]]) {
        self.mixing.prefetch(pairs);
    }
}

/// Where a search stands.
#[derive(Clone, Copy, Default)]
struct Progress {
    /// The distance to the target.
    gap: f64,
    /// The mean of what the last sweep's refused swaps would have added to it.
    usual_loss: f64,
}

fn row_of(constraints: &Constraints, user: u32) -> u32 {
    constraints.stratum(user).line.map_or(0, |row| u32::from(row) + 1)
}

impl<'a> SwapSearch<'a> {
    pub fn new(
        graph: &'a Graph,
        constraints: Option<&'a Constraints<'a>>,
        cells: &Cells,
        random: &'a mut Random,
    ) -> Self {
        let rows = constraints.and_then(|rules| {
            let count = rules.attribute.table.as_ref()?.rows.len() as u32 + 1;
            Some(Groups::from_pairs(
                count,
                (0..graph.users()).map(|user| (row_of(rules, user), user)),
            ))
        });
        let marks = constraints.map(|rules| rules.marks(&cells.column(""))).unwrap_or_default();
        let order = random.order(graph.users());
        Self { graph, constraints, marks, rows, order, is_balanced: false, random }
    }

    /// Draws a random user, and returns them if the rules let `user` swap with them.
    #[inline]
    fn partner(&mut self, user: u32, positions: &[u32]) -> Option<u32> {
        let Some(constraints) = self.constraints else {
            return Some(self.random.below(self.graph.users()));
        };
        let other = match &self.rows {
            Some(rows) => self.random.pick(rows.of(row_of(constraints, user)))?,
            None => self.random.below(self.graph.users()),
        };
        let blank = self.marks.len() - 1;
        let mark = |user: u32| self.marks[blank.min(positions[user as usize] as usize)];
        constraints.allow_swap([user, other], [mark(user), mark(other)]).then_some(other)
    }

    /// Removes the pattern that the profiles made. Lowering the homophily by swaps alone would
    /// leave traces of it.
    pub fn shuffle(&mut self, positions: &mut [u32]) {
        if self.constraints.is_none() {
            return self.random.shuffle(positions);
        }
        for user in (0..SHUFFLING_SWEEPS).flat_map(|_| 0..self.graph.users()) {
            if let Some(other) = self.partner(user, positions) {
                positions.swap(user as usize, other as usize);
            }
        }
    }

    /// Tries a swap for each user. Above a temperature of 0, it takes some that do harm too.
    fn sweep(
        &mut self,
        positions: &mut [u32],
        progress: &mut Progress,
        temperature: f64,
        trial: Trial,
    ) {
        let (mut losses, mut refused) = (0.0, 0_u32);
        for place in 0..self.order.len() {
            if progress.gap <= CLOSE_ENOUGH {
                return;
            }
            if self.order.len() > LARGE && self.constraints.is_none() && place % PREFETCHED == 0 {
                self.rehearse(place, trial);
            }
            let user = self.order[place];
            let Some(other) = self.partner(user, positions) else { continue };
            let leeway =
                if temperature > 0.0 { temperature * self.random.exponential() } else { 0.0 };
            match trial.attempt(user, other, progress.gap + leeway) {
                Some(gap) if gap < progress.gap + leeway => {
                    positions.swap(user as usize, other as usize);
                    progress.gap = gap;
                }
                Some(gap) => (losses, refused) = (losses + gap - progress.gap, refused + 1),
                None => {}
            }
        }
        progress.usual_loss = losses / f64::from(refused.max(1));
    }

    /// Draws the next partners from a copy of the random stream, so that their data can be read
    /// ahead.
    fn rehearse(&self, place: usize, trial: Trial) {
        let (mut random, mut pairs) = (self.random.clone(), [[0; 2]; PREFETCHED]);
        for (pair, &user) in pairs.iter_mut().zip(&self.order[place..]) {
            *pair = [user, random.below(self.graph.users())];
        }
        trial.prefetch(&pairs);
    }

    /// Cools from the temperature `heat`, and then sweeps until the target is met or it stalls.
    fn approach(&mut self, positions: &mut [u32], gap: f64, heat: f64, trial: Trial) -> Progress {
        let mut progress = Progress { gap, ..Progress::default() };
        for left in (1..=COOLING_SWEEPS).rev().filter(|_| heat > 0.0) {
            self.sweep(
                positions,
                &mut progress,
                heat * f64::from(left) / f64::from(COOLING_SWEEPS),
                trial,
            );
        }
        let sweeps = if positions.len() > LARGE { MOST_SWEEPS_IF_LARGE } else { MOST_SWEEPS };
        for _ in 0..sweeps / PATIENCE {
            let before = progress.gap;
            (0..PATIENCE).for_each(|_| self.sweep(positions, &mut progress, 0.0, trial));
            if before - progress.gap < LEAST_GAIN {
                break;
            }
        }
        progress
    }

    /// Takes constant time for each trial.
    pub fn meet_degree(&mut self, cells: &mut Cells, target: f64) {
        let Some(mut correlation) = DegreeCorrelation::of(self.graph, &cells.column("")) else {
            return;
        };
        self.approach(
            &mut cells.positions,
            (correlation.value - target).abs(),
            0.0,
            &mut |a, b, limit: f64| {
                let gap = (correlation.after_swap(a, b)? - target).abs();
                if gap < limit {
                    correlation.swap(a, b);
                }
                Some(gap)
            },
        );
    }

    /// Gives the users of each level about the same degrees.
    pub fn balance_degrees(&mut self, cells: &mut Cells) {
        let Some(mut balance) = DegreeBalance::of(self.graph, cells) else { return };
        let gap = |imbalance: f64| (imbalance - NEGLIGIBLE).max(0.0);
        for distance in BALANCING_DISTANCES {
            self.approach(
                &mut cells.positions,
                gap(balance.imbalance()),
                0.0,
                &mut |a, b, limit: f64| {
                    let gap = (balance.distance(a, b) >= distance)
                        .then(|| gap(balance.after_swap(a, b)))?;
                    if gap < limit {
                        balance.swap(a, b);
                    }
                    Some(gap)
                },
            );
        }
        self.is_balanced = true;
    }

    /// Keeps the correlation with degree, if that has a target. A trial takes at most time linear
    /// in the two users' degrees.
    pub fn meet_homophily(&mut self, cells: &mut Cells, target: f64, with_degree: Option<f64>) {
        let Some(mut best) = self.search(cells, target, with_degree, 0.0) else { return };
        let trials = self.order.len() * COOLING_SWEEPS as usize;
        let rounds = if self.order.len() > LARGE { 0 } else { (ANNEALING_TRIALS / trials).max(1) };
        for _ in 0..rounds.min(MOST_ANNEALINGS) {
            if best.gap <= CLOSE_ENOUGH || best.gap > NEAR {
                return;
            }
            let kept = cells.positions.clone();
            match self.search(cells, target, with_degree, HEAT * best.usual_loss) {
                Some(found) if found.gap < best.gap => best = found,
                _ => cells.positions = kept,
            }
        }
    }

    /// `None` if the column has no homophily.
    fn search(
        &mut self,
        cells: &mut Cells,
        target: f64,
        with_degree: Option<f64>,
        heat: f64,
    ) -> Option<Progress> {
        let column = cells.column("");
        let mixing = Mixing::of(self.graph, &column)?.counted();
        let held = with_degree.and_then(|target| {
            let correlation = DegreeCorrelation::of(self.graph, &column)?;
            let leeway = SLACK.max((correlation.value - target).abs());
            Some((correlation, target - leeway..=target + leeway))
        });
        let balance = self.is_balanced.then(|| DegreeBalance::of(self.graph, cells)).flatten();
        let balanced = balance.map(|balance| {
            let most = balance.imbalance().max(2.0 * NEGLIGIBLE);
            (balance, most)
        });
        let gap = (mixing.value()? - target).abs();
        let mut homophily = Homophily { mixing, target, held, balanced };
        Some(self.approach(&mut cells.positions, gap, heat, &mut homophily))
    }
}
