//! EpiCNet (Shirzadian, Antony, Gattani, Tasnina and Heath, "A time evolving online social network
//! generation algorithm", 2023).

mod circles;
mod run;

use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::{Context, Network, Size};
use crate::history::MAX_SNAPSHOTS;
use crate::problem::require;
use crate::settings::{Kind, Parameter, Settings};
use crate::words::thousands;
use crate::{MAX_LINKS, MAX_USERS, Problem};

/// People sign up, leave and return as in an epidemic. They join overlapping communities, and
/// befriend members of those that they joined lately.
///
/// Each step takes O(users + links) time, and the history O(links ever made) space.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Epicnet {
    /// How many people could sign up.
    pub population: u32,
    /// How many steps the run has.
    pub steps: u32,
    /// Whether users follow each other one way.
    pub directed: bool,
    /// How many links each user tries to make in a step.
    pub attempts: u32,
    /// The scale of the sign-up curve.
    pub sign_up: f64,
    /// When sign-ups peak, as a share of the run.
    pub sign_up_centre: f64,
    /// How wide the peak is, as a share of the run.
    pub sign_up_width: f64,
    /// The chance that a user deletes their account in a step.
    pub quit: f64,
    /// The chance that a former user signs up again in a step.
    pub rejoin: f64,
    /// New communities for each user gained.
    pub new_communities: f64,
    /// How many members a new community draws.
    pub community_size: u32,
    /// The chance that a user joins a community in a step.
    pub join: f64,
    /// The chance that a user leaves a community in a step.
    pub leave: f64,
    /// The chance that a new link merges two communities.
    pub merge: f64,
    /// The chance that a user drops a link in a step.
    pub unlink: f64,
    /// The chance that an arc goes to someone famous.
    pub famous: f64,
}

impl Default for Epicnet {
    fn default() -> Self {
        Self {
            population: 2000,
            steps: 100,
            directed: false,
            attempts: 10,
            sign_up: 0.1,
            sign_up_centre: 0.5,
            sign_up_width: 0.1,
            quit: 0.04,
            rejoin: 0.04,
            new_communities: 0.15,
            community_size: 100,
            join: 0.15,
            leave: 0.05,
            merge: 0.0,
            unlink: 0.1,
            famous: 0.25,
        }
    }
}

const fn chance(
    key: &'static str,
    label: &'static str,
    symbol: &'static str,
    help: &'static str,
) -> Parameter {
    Parameter::new(key, label, Kind::SHARE, help).symbol(symbol).expert()
}

impl Settings for Epicnet {
    const LABEL: &str = "EpiCNet: a network in time";
    const HELP: &str = "People sign up, leave and return, in communities that overlap.";
    const PARAMETERS: &[Parameter] = &[
        Parameter::new(
            "population",
            "Population",
            Kind::Whole(1, MAX_USERS as u64),
            "How many people could sign up. About a third end up as users.",
        )
        .symbol("N"),
        Parameter::new(
            "steps",
            "Steps",
            Kind::Whole(1, MAX_SNAPSHOTS as u64),
            "How long the run is. Each step is a snapshot.",
        )
        .symbol("t*"),
        Parameter::new(
            "directed",
            "Directed",
            Kind::Switch,
            "Whether users follow each other one way.",
        ),
        Parameter::new(
            "attempts",
            "Link attempts",
            Kind::Whole(0, 1000),
            "For each user and step. An attempt at an existing link is lost.",
        )
        .symbol("n_e"),
        Parameter::new(
            "sign_up",
            "Sign-up rate",
            Kind::Number(0.0, 4.0),
            "Four times the chance of signing up in a step at the peak.",
        )
        .symbol("c0")
        .expert(),
        chance(
            "sign_up_centre",
            "Sign-up peak",
            "c1 / t*",
            "When sign-ups peak, as a share of the run.",
        ),
        Parameter::new(
            "sign_up_width",
            "Width of the peak",
            Kind::Number(0.001, 10.0),
            "As a share of the run.",
        )
        .symbol("c2 / t*")
        .expert(),
        chance("quit", "Deleting the account", "p1", "A user's chance in each step."),
        chance(
            "rejoin",
            "Signing up again",
            "p2",
            "A former user's chance in each step. They get a new id.",
        ),
        chance("new_communities", "New communities", "β", "How many start for each user gained."),
        Parameter::new(
            "community_size",
            "Size of a new community",
            Kind::Whole(1, 100_000),
            "At most half of the users are drawn.",
        )
        .symbol("s_c")
        .expert(),
        chance(
            "join",
            "Joining a community",
            "p3",
            "A user's chance in each step. Large communities attract more.",
        ),
        chance("leave", "Leaving a community", "p4", "A user's chance in each step."),
        chance(
            "merge",
            "Merging",
            "p5",
            "The chance that a new link merges two communities. A tiny one soon merges most.",
        ),
        chance("unlink", "Dropping a link", "p6", "A user's chance in each step."),
        chance(
            "famous",
            "Following the famous",
            "p7",
            "When directed: the chance that an attempt goes to anyone, by their followers.",
        ),
    ];
    const PLANTS_COMMUNITIES: bool = true;

    fn check(&self) -> Result<(), Problem> {
        let size = self.size();
        require!(
            size.spells <= MAX_LINKS.into(),
            "network.population",
            "this run would make about {} links and memberships, over the limit of {}",
            thousands(size.spells),
            thousands(MAX_LINKS)
        );
        Ok(())
    }
}

impl Epicnet {
    /// The chance that someone who never had an account signs up in a step, counted from 1.
    fn sign_up_chance(&self, step: u32) -> f64 {
        let distance =
            (f64::from(step) / f64::from(self.steps) - self.sign_up_centre) / self.sign_up_width;
        let rise = libm::exp(-distance.abs());
        self.sign_up * rise / ((1.0 + rise) * (1.0 + rise))
    }

    /// From the compartments' expected sizes.
    pub(super) fn size(&self) -> Size {
        let (mut outside, mut users, mut former) = (f64::from(self.population), 0.0, 0.0);
        let (mut links, mut most_links, mut most_users, mut spells) = (0.0, 0.0_f64, 0.0_f64, 0.0);
        for step in 1..=self.steps {
            let (joined, left, back) =
                (outside * self.sign_up_chance(step), users * self.quit, former * self.rejoin);
            (outside, users, former) =
                (outside - joined, users + joined + back - left, former + left - back);
            // About half of the attempts meet a link that is already there.
            let made = users * f64::from(self.attempts).min(users) * 0.6;
            links = (links * (1.0 - self.quit) * (1.0 - self.quit) + made).min(users * users);
            let founded = self.new_communities
                * (joined + back - left).max(0.0)
                * f64::from(self.community_size).min(users);
            spells += made + founded + joined + back + users * (self.join + 0.1);
            (most_links, most_users) = (most_links.max(links), most_users.max(users));
        }
        Size { users: most_users as u64, links: most_links as u64, spells: spells as u64 }
    }

    pub(super) fn generate(&self, context: Context) -> Result<Arc<Network>, Problem> {
        Ok(Arc::new(run::run(self, context.random)))
    }
}
