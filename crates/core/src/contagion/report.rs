//! What the runs of a contagion came to.

use serde::{Deserialize, Serialize};

use super::population::Population;
use super::{Run, State};
use crate::communities::Communities;
use crate::measures::rounded;

/// The contagion's part of `report.json`.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct ContagionReport {
    /// How many users it ran among.
    pub users: u32,
    /// Whether it followed the network's history. Its users then include those who left.
    pub over_time: bool,
    /// How many users had it on day 0.
    pub first_cases: u32,
    /// How many were immune from the start.
    pub protected: u32,
    /// The share of users who ever had it.
    pub final_size: OverRuns,
    /// The highest share who were infectious on one day.
    pub peak: OverRuns,
    /// The first day of that peak.
    pub peak_day: OverRuns,
    /// In how many runs it could still spread on the last day.
    pub unfinished_runs: u32,
    /// For each community, how much of it was reached.
    pub communities: Vec<CommunityReach>,
}

/// A figure that each run has.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct OverRuns {
    /// Its mean.
    pub mean: f64,
    /// Its standard deviation, or 0 for a single run.
    pub sd: f64,
    /// Its lowest value.
    pub min: f64,
    /// Its highest value.
    pub max: f64,
}

/// How much of a community was reached.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct CommunityReach {
    /// The community's label.
    pub community: String,
    /// The share of its members who ever had it, as a mean over the runs.
    pub reached: f64,
}

impl OverRuns {
    /// Sums up one number from each run.
    #[doc(hidden)]
    pub fn of(numbers: &[f64]) -> Self {
        let count = numbers.len() as f64;
        let mean = numbers.iter().sum::<f64>() / count;
        let squares: f64 = numbers.iter().map(|number| (number - mean) * (number - mean)).sum();
        let [min, max] =
            [f64::min, f64::max].map(|end| numbers.iter().copied().fold(f64::NAN, end));
        let sd = (squares / (count - 1.0).max(1.0)).sqrt();
        let [mean, sd, min, max] = [mean, sd, min, max].map(rounded);
        Self { mean, sd, min, max }
    }
}

impl ContagionReport {
    /// There must be at least one run.
    pub(super) fn of(runs: &[Run], population: &Population, communities: &Communities) -> Self {
        let users = population.count();
        let share = |count: u32| f64::from(count) / f64::from(users.max(1));
        let (mut sizes, mut peaks, mut peak_days) = (Vec::new(), Vec::new(), Vec::new());
        let mut reached = vec![0.0; communities.count() as usize];
        for run in runs {
            let mut size = 0;
            for infection in run.first_infections(users) {
                size += 1;
                let home = population.community(infection.user);
                home.inspect(|&home| reached[home as usize] += 1.0);
            }
            let infectious = run.counts.iter().map(|counts| counts[State::Infectious as usize]);
            let peak = infectious.clone().max().unwrap_or_default();
            sizes.push(share(size));
            peaks.push(share(peak));
            peak_days.push(infectious.take_while(|&count| count < peak).count() as f64);
        }
        let reach = |(reached, community): (f64, u32)| CommunityReach {
            community: communities.labels.get(community).into(),
            reached: rounded(reached / f64::from(communities.size(community)) / runs.len() as f64),
        };
        Self {
            users,
            over_time: population.history.is_some(),
            first_cases: runs[0].counts[0][State::Infectious as usize],
            protected: runs[0].protected.len() as u32,
            final_size: OverRuns::of(&sizes),
            peak: OverRuns::of(&peaks),
            peak_day: OverRuns::of(&peak_days),
            unfinished_runs: runs.iter().filter(|run| run.is_unfinished).count() as u32,
            communities: reached.into_iter().zip(0..).map(reach).collect(),
        }
    }
}
