//! The arrival model of Pérez-Rosés and Sebé ("Synthetic generation of social network data with
//! endorsements", Algorithm 1), after Leskovec and others (2008).

mod run;

use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::growing::SNAPSHOTS;
use super::{Context, Network, Size};
use crate::problem::require;
use crate::settings::{Fields, Kind, Parameter, Settings, choices, settings};
use crate::words::{counted, listed, thousands};
use crate::{MAX_LINKS, MAX_USERS, Problem, WarningCode};

const FOUNDERS: u32 = 5;
const DAYS_PER_MONTH: f64 = 30.0;

settings! {
    /// Users arrive and link to someone popular. Then, for as long as they stay active, they wake
    /// from time to time and befriend a friend's friend.
    ///
    /// Takes O(links · log users) time and O(links) space.
    #[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
    #[non_exhaustive]
    pub struct Arrival {
        /// Whose measured habits and arrival curve the users have.
        #[setting("Site", Site::KIND)]
        pub site: Site = Site::LinkedIn,
        /// The run stops when this many have arrived.
        #[setting("Users", Kind::Whole(FOUNDERS as u64, MAX_USERS as u64))]
        pub users: u32 = 1500,
        /// How they are spread over time.
        #[setting("Arrivals", Arrivals::KIND, symbol("A(t)"))]
        pub arrivals: Arrivals = Arrivals::Curve,
        /// How long the site's curve takes to bring them. Longer gives more links.
        #[setting("Months", Kind::Number(0.1, 600.0), only_with("arrivals", "curve"))]
        pub months: f64 = 12.0,
        /// How many users arrive each day.
        #[setting("Arrivals a day", Kind::Number(0.001, 1e7), only_with("arrivals", "constant"))]
        pub rate: f64 = 30.0,
        /// Ends the run after this many simulated days, even if not all users have arrived.
        #[setting("Stop after days", Kind::NumberOrNull(0.0, 1e6), expert)]
        pub days: Option<f64>,
        /// Ends the run after this many of the paper's iterations, even if not all users have
        /// arrived.
        #[setting("Stop after wake-ups", Kind::WholeOrNull(0, MAX_LINKS as u64), expert)]
        pub iterations: Option<u32>,
        /// Links can grow without end. From this many on, only newcomers add any.
        #[setting("Limit on links", Kind::Whole(0, MAX_LINKS as u64), expert)]
        pub most_links: u32 = 2_000_000,
        /// Higher makes users add links in bursts. Without a number, the site's value is used.
        #[setting("Burstiness", Kind::NumberOrNull(0.0, 0.99), symbol("α"), expert)]
        pub alpha: Option<f64>,
        /// How often a user wakes to make a link, per day and per friend. Higher gives more links.
        ///
        /// `None` takes that of the site.
        #[setting("Waking rate", Kind::NumberOrNull(1e-9, 10.0), symbol("β"), expert)]
        pub beta: Option<f64>,
        /// Per day. Higher makes users go quiet sooner.
        ///
        /// `None` takes that of the site.
        #[setting("Retiring rate", Kind::NumberOrNull(1e-9, 10.0), symbol("λ"), expert)]
        pub lambda: Option<f64>,
        /// How many snapshots the history has.
        #[setting(shared SNAPSHOTS)]
        pub snapshots: u32 = 40,
    }
}

choices! {
    /// A site of the paper's Table 1.
    Site { LinkedIn "linkedin" "LinkedIn", Flickr "flickr" "Flickr", Delicious "delicious" "Delicious", Answers "answers" "Answers" }
}
choices! {
    /// How arrivals are spread over time.
    Arrivals { Curve "curve" "Along the site's curve", Constant "constant" "At a constant rate" }
}

impl Site {
    /// α, β and λ.
    fn habits(self) -> [f64; 3] {
        match self {
            Self::Flickr => [0.84, 0.002, 0.0092],
            Self::Delicious => [0.92, 0.00032, 0.0052],
            Self::Answers => [0.85, 0.0038, 0.0019],
            Self::LinkedIn => [0.78, 0.00036, 0.0018],
        }
    }

    /// Arrivals in a month, at the real site's scale. The fitted curves dip below 0.
    fn arrivals(self, month: f64) -> f64 {
        let parabola = |a: f64, b: f64, c: f64| (a * month * month + b * month + c).max(0.0);
        match self {
            Self::Flickr => libm::exp(0.25 * month),
            Self::Delicious => parabola(16.0, 3000.0, 40_000.0),
            Self::Answers => parabola(-4544.0, 160_000.0, -2500.0),
            Self::LinkedIn => parabola(3900.0, 76_000.0, -130_000.0),
        }
    }
}

impl Settings for Arrival {
    const LABEL: &str = "Arrivals";
    const HELP: &str =
        "A site filling up: users join, sleep, and wake to befriend friends of friends.";
    const PARAMETERS: &[Parameter] = Self::FIELDS;

    fn check(&self) -> Result<(), Problem> {
        require!(
            self.arrivals == Arrivals::Constant
                || self.curve().last().is_some_and(|&total| total > 0.0),
            "network.months",
            "this site's curve brings nobody within {} months; choose more",
            self.months
        );
        Ok(())
    }
}

impl Arrival {
    const CURVE_PIECES: usize = 2000;

    fn habits(&self) -> [f64; 3] {
        let [alpha, beta, lambda] = self.site.habits();
        [self.alpha.unwrap_or(alpha), self.beta.unwrap_or(beta), self.lambda.unwrap_or(lambda)]
    }

    /// The running total of arrivals, from 0, at evenly spaced times.
    fn curve(&self) -> Vec<f64> {
        let mut totals = vec![0.0];
        for piece in 0..Self::CURVE_PIECES {
            totals.push(
                totals[piece]
                    + self
                        .site
                        .arrivals((piece as f64 + 0.5) * self.months / Self::CURVE_PIECES as f64),
            );
        }
        totals
    }

    /// The day on which the user of this number arrives.
    fn arrival_day(&self, user: u32, curve: &[f64]) -> f64 {
        let number = f64::from(user + 1 - FOUNDERS);
        if self.arrivals == Arrivals::Constant {
            return number / self.rate;
        }
        let mark = number / f64::from(self.users - FOUNDERS) * curve[Self::CURVE_PIECES];
        let piece = curve.partition_point(|&total| total < mark).clamp(1, Self::CURVE_PIECES);
        let within =
            (mark - curve[piece - 1]) / (curve[piece] - curve[piece - 1]).max(f64::MIN_POSITIVE);
        ((piece - 1) as f64 + within) / Self::CURVE_PIECES as f64 * self.months * DAYS_PER_MONTH
    }

    pub(super) fn size(&self) -> Size {
        let ([alpha, beta, lambda], users) = (self.habits(), f64::from(self.users));
        let all_days = if self.arrivals == Arrivals::Constant {
            users / self.rate
        } else {
            self.months * DAYS_PER_MONTH
        };
        // A user's degree grows exponentially while they are active.
        let rate = (beta / (1.0 - alpha) - 0.5 * lambda).max(0.0);
        let links = users
            * (2.0
                + 2.0 * libm::exp((rate * all_days.min(self.days.unwrap_or(f64::MAX))).min(30.0)));
        let most = (f64::from(self.most_links.min(self.iterations.unwrap_or(u32::MAX))) + users)
            .min(users * users / 2.0);
        Size::of(self.users, links.min(most) as u32, self.snapshots > 0)
    }

    pub(super) fn generate(&self, context: Context) -> Result<Arc<Network>, Problem> {
        let mut network = run::run(self, context.random);
        let arrived = network.graph.users();
        if arrived < self.users {
            let limits = [
                ("network.days", self.days.is_some()),
                ("network.iterations", self.iterations.is_some()),
            ];
            let limits =
                listed(limits.iter().filter(|(_, is_set)| *is_set).map(|(key, _)| key), "or");
            let message = format!(
                "Only {} of the {} arrived before {limits} stopped the run.",
                thousands(arrived),
                counted(self.users, "user")
            );
            network.warn(WarningCode::TargetNotMet, "network.users", message);
        }
        Ok(Arc::new(network))
    }
}
