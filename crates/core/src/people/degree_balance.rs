//! How far a column's levels differ in their users' number of friends.
//!
//! Values spread from well-connected starters, so without a correction the hubs share some of them.
//! A rank correlation would miss that in a list without an order, and would hardly notice the hubs.

use super::Attribute;
use crate::data::Cells;
use crate::graph::{Graph, Groups};
use crate::words::shortened;
use crate::{Warning, WarningCode};

/// An imbalance up to this counts as none.
pub(super) const NEGLIGIBLE: f64 = 0.01;

/// The correlation ratio between the levels and the degree, taken over the degrees and their ranks
/// together. It is kept up to date while users swap values.
pub(super) struct DegreeBalance {
    /// For each user, the standard scores of their degree and of its rank.
    scores: Vec<[f64; 2]>,
    /// Each user's row of `levels`, whose last row is for a blank.
    rows: Vec<u32>,
    levels: Groups,
    /// For each level, how many users have it, and the sums of their scores.
    counts: Vec<f64>,
    sums: Vec<[f64; 2]>,
    /// The sum of squares between the levels.
    squares: f64,
}

impl DegreeBalance {
    /// `None` if all users have the same degree.
    pub fn of(graph: &Graph, cells: &Cells) -> Option<Self> {
        let (scores, blank) = (scores(graph)?, cells.schema.levels.len());
        let mut levels = cells.schema.levels_of.clone();
        levels.push([blank as u32]);
        let rows = Vec::from_iter(cells.positions.iter().map(|&at| at.min(levels.count() - 1)));
        let (mut counts, mut sums) = (vec![0.0; blank + 1], vec![[0.0; 2]; blank + 1]);
        for (&row, &score) in rows.iter().zip(&scores) {
            for level in levels.of(row).iter().map(|&level| level as usize) {
                counts[level] += 1.0;
                sums[level] = plus(sums[level], score, 1.0);
            }
        }
        let filled = sums.iter().zip(&counts).filter(|(_, count)| **count > 0.0);
        let squares = filled.map(|(&sum, count)| squared(sum) / count).sum();
        Some(Self { scores, rows, levels, counts, sums, squares })
    }

    pub fn imbalance(&self) -> f64 {
        self.ratio(self.squares)
    }

    /// Whether the imbalance is clearly more than values that were dealt at random would have.
    fn is_beyond_chance(&self) -> bool {
        let levels = self.counts.iter().filter(|&&count| count > 0.0).count() as f64;
        self.imbalance() > (2.0 * self.ratio(2.0 * (levels - 1.0))).max(5.0 * NEGLIGIBLE)
    }

    /// How far apart two users' degrees are, in standard deviations.
    pub fn distance(&self, a: u32, b: u32) -> f64 {
        (squared(self.difference(a, b)) / 2.0).sqrt()
    }

    /// The imbalance if two users swapped their values.
    pub fn after_swap(&self, a: u32, b: u32) -> f64 {
        self.ratio(self.squares_after(a, b))
    }

    pub fn swap(&mut self, a: u32, b: u32) {
        self.squares = self.squares_after(a, b);
        for (level, sum) in Vec::from_iter(self.changed_sums(a, b)) {
            self.sums[level] = sum;
        }
        self.rows.swap(a as usize, b as usize);
    }

    fn ratio(&self, squares: f64) -> f64 {
        (squares.max(0.0) / (2.0 * self.rows.len() as f64)).sqrt()
    }

    fn difference(&self, a: u32, b: u32) -> [f64; 2] {
        plus(self.scores[b as usize], self.scores[a as usize], -1.0)
    }

    fn squares_after(&self, a: u32, b: u32) -> f64 {
        let change = |(level, sum): (usize, [f64; 2])| {
            (squared(sum) - squared(self.sums[level])) / self.counts[level]
        };
        self.squares + self.changed_sums(a, b).map(change).sum::<f64>()
    }

    /// The levels that only one of the two has, each with its sums after a swap.
    fn changed_sums(&self, a: u32, b: u32) -> impl Iterator<Item = (usize, [f64; 2])> {
        let [of_a, of_b] = [a, b].map(|user| self.levels.of(self.rows[user as usize]));
        let difference = self.difference(a, b);
        [(of_a, of_b, 1.0), (of_b, of_a, -1.0)].into_iter().flat_map(
            move |(levels, others, sign)| {
                let passed = levels.iter().filter(|level| !others.contains(level));
                passed.map(move |&at| (at as usize, plus(self.sums[at as usize], difference, sign)))
            },
        )
    }
}

/// A warning if the attribute at `place` was to be unrelated to degree, and is not.
pub(super) fn warning(
    graph: &Graph,
    attribute: &Attribute,
    place: usize,
    cells: &Cells,
) -> Option<Warning> {
    let is_wanted = attribute.degree_neutral && attribute.with_degree.is_none();
    // The young have fewer links whatever is swapped, and their blanks would count as a miss.
    let is_wanted = is_wanted && (attribute.from_age == 0 || attribute.blank == 0.0);
    is_wanted.then(|| DegreeBalance::of(graph, cells))??.is_beyond_chance().then(|| {
        let cause = if attribute.has_rules() { "its rules" } else { "the network's hubs" };
        let message = format!(
            "{} still goes with popularity, since {cause} leave too little room for swaps.",
            shortened(&attribute.name, 60)
        );
        let field = format!("people.attributes[{place}].degree_neutral");
        Warning::new(WarningCode::TargetNotMet, field, message)
    })
}

fn plus(sum: [f64; 2], term: [f64; 2], sign: f64) -> [f64; 2] {
    [sum[0] + sign * term[0], sum[1] + sign * term[1]]
}

fn squared([x, y]: [f64; 2]) -> f64 {
    x * x + y * y
}

fn scores(graph: &Graph) -> Option<Vec<[f64; 2]>> {
    let mut counts = vec![0.0; graph.degrees().max()? as usize + 1];
    graph.degrees().for_each(|degree| counts[degree as usize] += 1.0);
    counts.iter().filter(|&&count| count > 0.0).nth(1)?;
    let users = f64::from(graph.users());
    let standardised = |figures: Vec<f64>| {
        let mean_of = |term: &dyn Fn(f64) -> f64| {
            figures.iter().zip(&counts).map(|(&x, count)| term(x) * count).sum::<f64>() / users
        };
        let mean = mean_of(&|x| x);
        let deviation = mean_of(&|x| (x - mean) * (x - mean)).sqrt();
        Vec::from_iter(figures.iter().map(|x| (x - mean) / deviation))
    };
    let mut below = 0.0;
    let middle_rank = |count: &f64| {
        below += count;
        below - count / 2.0
    };
    let ranks = standardised(counts.iter().map(middle_rank).collect());
    let degrees = standardised((0..counts.len() as u32).map(f64::from).collect());
    Some(graph.degrees().map(|degree| [degrees[degree as usize], ranks[degree as usize]]).collect())
}
