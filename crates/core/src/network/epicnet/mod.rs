//! EpiCNet (Shirzadian, Antony, Gattani, Tasnina and Heath, "A time evolving online social network
//! generation algorithm", 2023).

mod communities;
mod run;

use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::{Context, Network, Size};
use crate::history::MAX_SNAPSHOTS;
use crate::problem::require;
use crate::settings::{Fields, Kind, Parameter, Settings, Unused, settings, unused_if};
use crate::words::thousands;
use crate::{MAX_LINKS, MAX_USERS, Problem};

settings! {
    /// People sign up, leave and return as in an epidemic. They join overlapping communities, and
    /// befriend members of those that they joined lately.
    ///
    /// Each step takes O(users + links) time, and the history O(links ever made) space.
    #[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
    #[non_exhaustive]
    pub struct Epicnet {
        /// How many people could sign up. About a third end up as users.
        #[setting("Population", Kind::Whole(1, MAX_USERS as u64), symbol("N"))]
        pub population: u32 = 2000,
        /// How long the run is. Each step is a snapshot.
        #[setting("Steps", Kind::Whole(1, MAX_SNAPSHOTS as u64), symbol("t*"))]
        pub steps: u32 = 100,
        /// Whether users follow each other one way.
        #[setting("Directed", Kind::Switch)]
        pub directed: bool = false,
        /// How many links each user tries to make in a step. An attempt at a link that exists
        /// already is lost.
        #[setting("Link attempts", Kind::Whole(0, 1000), symbol("n_e"))]
        pub attempts: u32 = 10,
        /// Four times the chance of signing up in a step at the peak.
        #[setting("Sign-up rate", Kind::Number(0.0, 4.0), symbol("c0"), expert)]
        pub sign_up: f64 = 0.1,
        /// When sign-ups peak, as a share of the run.
        #[setting("Sign-up peak", Kind::SHARE, symbol("c1 / t*"), expert)]
        pub sign_up_centre: f64 = 0.5,
        /// As a share of the run.
        #[setting("Width of the peak", Kind::Number(0.001, 10.0), symbol("c2 / t*"), expert)]
        pub sign_up_width: f64 = 0.1,
        /// A user's chance in each step.
        #[setting("Deleting the account", Kind::SHARE, symbol("p1"), expert)]
        pub quit: f64 = 0.04,
        /// A former user's chance in each step. They get a new id.
        #[setting("Signing up again", Kind::SHARE, symbol("p2"), expert)]
        pub rejoin: f64 = 0.04,
        /// How many communities are founded for each user that the network gains.
        #[setting("New communities", Kind::SHARE, symbol("β"), expert)]
        pub new_communities: f64 = 0.15,
        /// How many users are drawn to found it, but never more than half of all users.
        #[setting("Size of a new community", Kind::Whole(1, 100_000), symbol("s_c"), expert)]
        pub community_size: u32 = 100,
        /// A user's chance in each step. Large communities attract more.
        #[setting("Joining a community", Kind::SHARE, symbol("p3"), expert)]
        pub join: f64 = 0.15,
        /// A user's chance in each step.
        #[setting("Leaving a community", Kind::SHARE, symbol("p4"), expert)]
        pub leave: f64 = 0.05,
        /// The chance that a new link merges two communities. Even a tiny chance soon merges most
        /// of them.
        #[setting("Merging", Kind::SHARE, symbol("p5"), expert)]
        pub merge: f64 = 0.0,
        /// A user's chance in each step.
        #[setting("Dropping a link", Kind::SHARE, symbol("p6"), expert)]
        pub unlink: f64 = 0.1,
        /// In a directed network, the chance that an attempt picks from all users, favouring those
        /// with many followers.
        #[setting("Following the famous", Kind::SHARE, symbol("p7"), expert)]
        pub famous: f64 = 0.25,
    }
}

impl Settings for Epicnet {
    const LABEL: &str = "EpiCNet: a network in time";
    const HELP: &str = "People sign up, leave and return, in communities that overlap.";
    const PARAMETERS: &[Parameter] = Self::FIELDS;
    const PLANTS_COMMUNITIES: bool = true;

    fn unused(&self) -> Vec<Unused> {
        let keys = Self::FIELDS.iter().map(|parameter| parameter.key);
        let others = Vec::from_iter(keys.filter(|&key| key != "sign_up"));
        [
            unused_if(self.sign_up == 0.0, &others, "nobody signs up"),
            unused_if(!self.directed, &["famous"], "the network is not directed"),
            unused_if(self.attempts == 0, &["merge", "unlink"], "nobody makes links"),
            unused_if(self.new_communities == 0.0, &["community_size"], "no new communities form"),
        ]
        .concat()
    }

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

    /// Estimates the size from the expected sizes of the compartments.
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
