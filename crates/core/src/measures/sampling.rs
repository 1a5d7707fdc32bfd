//! Measures that are a sum over searches from every user, or an estimate from a sample of them.

use serde::{Deserialize, Serialize};

use super::rounded;
use crate::graph::Graph;
use crate::{Random, batches};

/// The sources are cut into this many groups, which are added up in order. The number of threads
/// therefore never changes a sum.
const GROUPS: usize = 32;
/// With fewer sources than this, the estimate of the error would itself be unreliable.
pub(crate) const FEWEST_SOURCES: u32 = 128;

/// How a measure was estimated.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Estimate {
    /// How many users the searches started from.
    pub sources: u32,
    /// The root mean square of the values' errors, over that of the values.
    pub error: f64,
}

/// What the searches from some sources found.
pub(super) struct Sums {
    pub values: Vec<f64>,
    /// The sum of the squares of all that was added to `values`, a source at a time.
    pub squares: f64,
}

impl Sums {
    pub fn zeros(count: usize) -> Self {
        Self { values: vec![0.0; count], squares: 0.0 }
    }

    fn add(&mut self, other: &Self) {
        self.values.iter_mut().zip(&other.values).for_each(|(sum, value)| *sum += value);
        self.squares += other.squares;
    }
}

/// The users to search from: all who have a link, or a fixed sample of them.
pub(super) struct Sources {
    users: Vec<u32>,
    linked: usize,
}

impl Sources {
    /// `most` is the recipe's choice. Without one, the searches may visit `budget` users and slots.
    pub fn of(graph: &Graph, most: Option<u32>, budget: u64) -> Self {
        let mut users = Vec::from_iter((0..graph.users()).filter(|&user| graph.degree(user) > 0));
        let (linked, visits) = (users.len(), 2 * u64::from(graph.links()) + users.len() as u64);
        let most = most.map_or(budget / visits.max(1), u64::from).max(FEWEST_SOURCES.into());
        if linked as u64 > most {
            Random::new(0, "sources").shuffle(&mut users);
            users.truncate(most as usize);
            users.sort_unstable();
        }
        Self { users, linked }
    }

    /// Adds up what `search` finds for each group of sources. A group's size is a multiple of
    /// `unit`.
    pub fn sum(
        &self,
        unit: usize,
        progress: &mut dyn FnMut(f64),
        search: impl Fn(&[u32]) -> Sums + Sync,
    ) -> Sums {
        let size = self.users.len().div_ceil(GROUPS).max(1).next_multiple_of(unit);
        let (groups, mut total) = (Vec::from_iter(self.users.chunks(size)), search(&[]));
        let mut done = 0;
        // Only as many groups as there are threads are held in memory at a time.
        for wave in groups.chunks(batches::threads()) {
            let found = batches::each(0..wave.len(), |at| search(wave[at]));
            found.iter().for_each(|sums| total.add(sums));
            done += wave.len();
            progress(done as f64 / groups.len() as f64);
        }
        total
    }

    /// What all sources would have given, times `factor`. The error follows from how much the
    /// sources differ from one another, as for any total that is estimated from a random sample.
    pub fn scaled(&self, sums: Sums, factor: f64) -> (Vec<f64>, Option<Estimate>) {
        let Sums { mut values, squares } = sums;
        // A large grid has more shortest paths than a number can hold, and then no value is right.
        if !squares.is_finite() {
            return (vec![f64::NAN; values.len()], None);
        }
        let (count, linked) = (self.users.len() as f64, self.linked as f64);
        let estimate = (count < linked).then(|| {
            let size: f64 = values.iter().map(|value| value * value).sum();
            let variance = (1.0 - count / linked) * (count * squares - size) / (count - 1.0);
            // The noise is part of `size`, and so is taken out of it again.
            let error = (variance / (size - variance).max(size / 100.0)).max(0.0).sqrt();
            Estimate { sources: count as u32, error: rounded(error) }
        });
        let factor = factor * linked / count.max(1.0);
        values.iter_mut().for_each(|value| *value *= factor);
        (values, estimate)
    }
}
