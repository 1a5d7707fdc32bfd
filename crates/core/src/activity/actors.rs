//! How active each user is, and their sittings: a few actions in a row, mostly in a season of their
//! own (after Malmgren and others, 2008).

use std::ops::Range;

use super::World;
use super::events::share_of_top_tenth;
use super::ties::Rows;
use crate::Random;
use crate::graph::Graph;
use crate::random::Categorical;
use crate::sorting::sort_numbers;

/// A user's liveliness is so many parts their degree's standard score, and so many parts chance.
const FROM_DEGREE: f64 = 0.8;
const FROM_CHANCE: f64 = 0.6;
/// A degree counts for no more than this, or the centre of a star would write nearly every post.
const HIGHEST_SCORE: f64 = 3.0;
/// So many of a user's sittings fall into a season that is this share of their time.
const IN_SEASON: f64 = 0.85;
const SEASON: f64 = 0.2;
/// The mean time between two actions of a sitting.
const PAUSE_SECONDS: f64 = 120.0;
/// The aims for the most active tenth's share that weights can meet.
const AIMS: [f64; 2] = [0.1, 0.99];
const STEEPEST: f64 = 8.0;

pub(super) struct Actors {
    pub weights: Vec<f64>,
    /// How far through their time each user's season starts.
    seasons: Vec<f32>,
}

/// The next aim, after one that missed `target` by `error`. It works on the odds, since the share
/// responds ever less towards its ends.
pub(super) fn corrected(aim: f64, target: f64, error: f64) -> f64 {
    let odds = |share: f64| share.clamp(AIMS[0], AIMS[1]) / (1.0 - share.clamp(AIMS[0], AIMS[1]));
    let next = odds(aim) * libm::pow(odds(target) / odds(target - error), 1.4);
    (next / (1.0 + next)).clamp(AIMS[0], AIMS[1])
}

impl Actors {
    /// The most active tenth get the share `aim` of all weight.
    pub fn new(graph: &Graph, aim: f64, random: &mut Random) -> Self {
        let logs = Vec::from_iter(graph.degrees().map(|degree| libm::log1p(degree.into())));
        let mean = |of: &dyn Fn(f64) -> f64| {
            logs.iter().map(|&own| of(own)).sum::<f64>() / logs.len() as f64
        };
        let middle = mean(&|own| own);
        let deviation = mean(&|own| (own - middle) * (own - middle)).sqrt().max(1e-6);
        let score = |log: &f64| {
            FROM_DEGREE * ((log - middle) / deviation).min(HIGHEST_SCORE)
                + FROM_CHANCE * random.normal()
        };
        let scores = Vec::from_iter(logs.iter().map(score));

        let mut rising = scores.clone();
        sort_numbers(&mut rising);
        let highest = rising.last().copied().unwrap_or_default();
        // The floor keeps a lone hub from leaving everyone else with a weight of 0.
        let weight = |scale: f64, score: f64| libm::exp(scale * (score - highest)).max(1e-200);
        let (mut low, mut high) = (0.0, STEEPEST);
        for _ in 0..14 {
            let scale = f64::midpoint(low, high);
            let share = share_of_top_tenth(rising.iter().map(|&score| weight(scale, score)));
            (low, high) = if share < Some(aim) { (scale, high) } else { (low, scale) };
        }
        Self {
            weights: scores.iter().map(|&score| weight(low, score)).collect(),
            seasons: scores.iter().map(|_| (random.unit() * (1.0 - SEASON)) as f32).collect(),
        }
    }

    /// Draws among the users who have anyone in their row, unless there are none.
    pub fn among(&self, rows: &Rows) -> Option<Categorical> {
        let weights = self.weights.iter().zip(rows.users.iter());
        let weights = weights.map(|(&weight, row)| if row.is_empty() { 0.0 } else { weight });
        (!rows.times.is_empty()).then(|| Categorical::new(weights))
    }
}

/// A user's visit.
pub(super) struct Sitting {
    pub user: u32,
    /// That of the action in hand.
    pub time: u32,
    pub place: Option<u16>,
    /// When the user leaves the network, or the days end.
    end: u32,
}

impl World<'_> {
    /// A sitting of one of `users`, who must all be there at some time.
    pub fn sitting(&self, users: &Categorical, random: &mut Random) -> Sitting {
        let user = users.quantile(random.unit()) as u32;
        let lives = &self.ties.lives.times[self.ties.lives.users.slots(user)];
        let life = &lives[random.below(lives.len() as u32) as usize];
        self.sitting_within(user, life, random)
    }

    pub fn sitting_within(&self, user: u32, times: &Range<u32>, random: &mut Random) -> Sitting {
        let share = match random.chance(IN_SEASON) {
            true => f64::from(self.actors.seasons[user as usize]) + SEASON * random.unit(),
            false => random.unit(),
        };
        let (time, place) = (self.clock.within(times, share), self.places.draw(user, random));
        Sitting { user, time, place, end: times.end }
    }

    /// Moves a sitting on to its next action, if it has one.
    pub fn goes_on(&self, sitting: &mut Sitting, random: &mut Random) -> bool {
        sitting.time = self.clock.after(sitting.time, PAUSE_SECONDS * random.exponential());
        !random.chance(1.0 / self.settings.burst) && sitting.time < sitting.end
    }

    /// A log-normal delay in seconds around the median for answers, by a standard score.
    pub fn delay(&self, score: f64) -> f64 {
        /// That of the logarithms of CollegeMsg's delays.
        const SPREAD: f64 = 2.6;
        60.0 * self.settings.reply_minutes * libm::exp(SPREAD * score)
    }
}
