//! Degrees from a power law with a given mean.

use crate::problem::require;
use crate::random::Categorical;
use crate::words::{counted, decimal};
use crate::{Problem, Random};

pub(crate) struct Degrees {
    highest: u32,
    /// The distribution of degrees, from the highest down.
    distribution: Categorical,
}

impl Degrees {
    /// Cutting the power law off at a whole degree would miss the mean, so the lowest degree gets
    /// only part of its weight.
    pub fn new(users: u32, mean: f64, highest: u32, exponent: f64) -> Result<Self, Problem> {
        require!(
            highest < users,
            "network.max_degree",
            "among {}, nobody can have {}",
            counted(users, "user"),
            counted(highest, "friend")
        );
        require!(
            mean <= f64::from(highest),
            "network.max_degree",
            "it must be at least the mean, {mean}"
        );
        let (mut weights, mut excess) = (Vec::new(), 0.0);
        for degree in (1..=highest).rev().map(f64::from) {
            let weight = libm::pow(degree, -exponent);
            if degree < mean && weight * (mean - degree) >= excess {
                weights.push(excess / (mean - degree));
                excess = 0.0;
                break;
            }
            weights.push(weight);
            excess += weight * (degree - mean);
        }
        let least = mean + excess / weights.iter().sum::<f64>();
        require!(
            least <= mean + 1e-9,
            "network.mean_degree",
            "with this exponent and up to {}, the mean is at least {}",
            counted(highest, "friend"),
            decimal((least * 100.0).ceil() / 100.0, 2)
        );
        Ok(Self { highest, distribution: Categorical::new(weights) })
    }

    /// Draws degrees in descending order. Stratified sampling keeps their mean nearly constant.
    pub fn draw(&self, users: u32, random: &mut Random) -> Vec<u32> {
        let uniform = |user: u32| (f64::from(user) + random.unit()) / f64::from(users);
        let degree = |uniform: f64| self.highest - self.distribution.quantile(uniform) as u32;
        (0..users).map(uniform).map(degree).collect()
    }
}
