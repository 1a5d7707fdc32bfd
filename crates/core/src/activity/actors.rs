//! How active each user is, and their sessions. A session is a few actions in a row, and most fall
//! into the user's own busy season (after Malmgren and others, 2008).

use std::ops::Range;

use super::World;
use super::events::share_of_top_tenth;
use super::ties::TimedRows;
use crate::Random;
use crate::graph::Graph;
use crate::random::Categorical;
use crate::sorting::sort_numbers;

/// A user's activity score is the standard score of their degree times `FROM_DEGREE`, plus noise
/// times `FROM_CHANCE`.
const FROM_DEGREE: f64 = 0.8;
const FROM_CHANCE: f64 = 0.6;
/// The cap on a degree's standard score. Without it, the centre of a star would write nearly every
/// post.
const HIGHEST_SCORE: f64 = 3.0;
/// The share `IN_SEASON` of a user's sessions fall into a season, which takes up the share `SEASON`
/// of their time.
const IN_SEASON: f64 = 0.85;
const SEASON: f64 = 0.2;
/// The mean time between two actions of a session.
const PAUSE_SECONDS: f64 = 120.0;
/// The range that weights can reach for the share of the most active tenth.
const AIMS: [f64; 2] = [0.1, 0.99];
const STEEPEST: f64 = 8.0;

pub(super) struct Actors {
    pub weights: Vec<f64>,
    /// Where each user's season starts, as a share of their time.
    seasons: Vec<f32>,
}

/// The next aim, after one that missed `target` by `error`. It works on the odds, since the share
/// responds less and less near its limits.
pub(super) fn corrected(aim: f64, target: f64, error: f64) -> f64 {
    let odds = |share: f64| share.clamp(AIMS[0], AIMS[1]) / (1.0 - share.clamp(AIMS[0], AIMS[1]));
    let next = odds(aim) * libm::pow(odds(target) / odds(target - error), 1.4);
    (next / (1.0 + next)).clamp(AIMS[0], AIMS[1])
}

impl Actors {
    /// Draws weights such that the most active tenth hold the share `aim` of the total.
    pub fn new(graph: &Graph, aim: f64, random: &mut Random) -> Self {
        let logs = Vec::from_iter(graph.degrees().map(|degree| libm::log1p(degree.into())));
        let mean = |of: &dyn Fn(f64) -> f64| {
            logs.iter().map(|&log| of(log)).sum::<f64>() / logs.len() as f64
        };
        let middle = mean(&|log| log);
        let deviation = mean(&|log| (log - middle) * (log - middle)).sqrt().max(1e-6);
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

    /// A distribution over the users whose row is not empty, or `None` if there are no such users.
    pub fn among(&self, rows: &TimedRows) -> Option<Categorical> {
        let weights = self.weights.iter().zip(rows.users.iter());
        let weights = weights.map(|(&weight, row)| if row.is_empty() { 0.0 } else { weight });
        (!rows.times.is_empty()).then(|| Categorical::new(weights))
    }
}

/// One visit by a user, with a few actions in a row.
pub(super) struct UserSession {
    pub user: u32,
    /// The time of the current action.
    pub time: u32,
    pub place: Option<u16>,
    /// When the user leaves the network, or the days end.
    end: u32,
}

impl World<'_> {
    /// Starts a session for one of `users`, who must all be present at some time.
    pub fn session(&self, users: &Categorical, random: &mut Random) -> UserSession {
        let user = users.quantile(random.unit()) as u32;
        let lives = &self.ties.lives.times[self.ties.lives.users.slots(user)];
        let life = &lives[random.below(lives.len() as u32) as usize];
        self.session_within(user, life, random)
    }

    pub fn session_within(
        &self,
        user: u32,
        times: &Range<u32>,
        random: &mut Random,
    ) -> UserSession {
        let share = match random.chance(IN_SEASON) {
            true => f64::from(self.actors.seasons[user as usize]) + SEASON * random.unit(),
            false => random.unit(),
        };
        let (time, place) = (self.clock.within(times, share), self.places.draw(user, random));
        UserSession { user, time, place, end: times.end }
    }

    /// Advances a session to its next action, and returns whether there is one.
    pub fn advance(&self, session: &mut UserSession, random: &mut Random) -> bool {
        session.time = self.clock.after(session.time, PAUSE_SECONDS * random.exponential());
        !random.chance(1.0 / self.settings.burst) && session.time < session.end
    }

    /// A log-normal delay in seconds for a standard score. Its median is that of the setting for
    /// replies.
    pub fn delay(&self, score: f64) -> f64 {
        /// The standard deviation of the logarithms of CollegeMsg's delays.
        const SPREAD: f64 = 2.6;
        60.0 * self.settings.reply_minutes * libm::exp(SPREAD * score)
    }
}
