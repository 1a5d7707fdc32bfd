//! The stage `follows`, which turns any network into followers. `docs/followers.md` has the method.
//!
//! ```
//! use throng_core::{Inputs, Pipeline, Recipe};
//!
//! let recipe = Recipe::from_json(r#"{ "follows": { "mutual": 1, "celebrities": 0 } }"#)?;
//! let network = Pipeline::default().run(&recipe, &Inputs::default(), &mut |_| {})?.network;
//! assert_eq!(network.arcs(), Some(2 * network.graph.links()));
//! # Ok::<(), throng_core::Problem>(())
//! ```

mod carried;
mod counts;
mod direction;
mod fans;

use std::sync::Arc;

use serde::{Deserialize, Serialize};

pub use counts::FollowerCounts;

use crate::graph::Graph;
use crate::memo::{Earlier, StageInputs};
use crate::network::Network;
use crate::problem::require;
use crate::settings::{Kind, settings};
use crate::words::{counted, decimal, thousands};
use crate::{MAX_LINKS, Problem, Random, WarningCode};

const MUTUAL: &str = "follows.mutual";
const CELEBRITIES: &str = "follows.celebrities";
/// Only a network with very few links misses the share of mutual arcs by more than this.
const TOLERANCE: f64 = 0.005;

settings! {
    /// How links become followers.
    #[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
    #[non_exhaustive]
    pub struct FollowSettings {
        /// The share of follows that are returned, which is also called the reciprocity.
        #[setting("Followed back", Kind::SHARE)]
        pub mutual: f64 = 0.4,
        /// Links are added from fans to a few celebrities, until they make up this share of all
        /// links.
        #[setting("Links to celebrities", Kind::Number(0.0, 0.9))]
        pub celebrities: f64 = 0.3,
    }
}

impl FollowSettings {
    /// How many fans are added to a network with this many links.
    #[doc(hidden)]
    pub fn fans(&self, links: u64) -> u64 {
        (links as f64 * self.celebrities / (1.0 - self.celebrities)).round() as u64
    }

    fn check(&self, links: u64) -> Result<(), Problem> {
        let all = links + self.fans(links);
        require!(
            all == links || all <= MAX_LINKS.into(),
            CELEBRITIES,
            "with the fans there would be {} links, and the limit is {}",
            thousands(all),
            thousands(MAX_LINKS)
        );
        Ok(())
    }
}

/// The pipeline makes this network straight after the model's, and all later stages use it.
#[derive(PartialEq)]
pub(crate) struct FollowInputs {
    pub settings: FollowSettings,
    pub seed: u64,
    pub network: Earlier<Network>,
}

impl StageInputs for FollowInputs {
    type Output = Network;

    fn compute(&self) -> Result<Arc<Network>, Problem> {
        let (before, seed) = (self.network.get(), self.seed);
        let links = u64::from(before.graph.links());
        self.settings.check(links)?;
        let asked = self.settings.fans(links) as u32;
        let fans = fans::draw(&before, asked, &mut Random::new(seed, "fans"));
        let graph = Graph::from_links(
            before.graph.users(),
            before.graph.pairs().chain(fans.iter().copied()),
        );
        let mut network = carried::onto(&before, graph);
        let random = &mut Random::new(seed, "follows");
        network.outgoing =
            Some(direction::choose(&before, &network, &fans, self.settings.mutual, random));
        carried::along_arcs(&before, &mut network, &fans, seed);
        self.report(&mut network, asked, fans.len() as u32);
        Ok(Arc::new(network))
    }
}

impl FollowInputs {
    fn report(&self, network: &mut Network, asked: u32, fans: u32) {
        let FollowSettings { mutual, celebrities } = self.settings;
        let (links, arcs) = (network.graph.links(), network.arcs().unwrap_or_default());
        if links == 0 {
            let message = "Followers (follows) have no effect, because the network has no links.";
            return network.warn(WarningCode::NoEffect, "follows", message);
        }
        if network.society.iter().flat_map(|town| &town.residents).any(|it| !it.is_adult()) {
            let message = "Every link of the society is now a follow, even those of children and of \
                           people who live together, and a contagion passes along most in one \
                           direction only. The online view (network.view) suits followers better.";
            network.warn(WarningCode::MayContradict, "follows", message);
        }
        let returned = 2.0 * f64::from(arcs - links) / f64::from(arcs);
        network.note_target(MUTUAL, mutual, returned);
        network.note_target(CELEBRITIES, celebrities, f64::from(fans) / f64::from(links));
        if (returned - mutual).abs() > TOLERANCE {
            let message = format!(
                "The share that is followed back ({MUTUAL}) came to {} instead of {}, because \
                 nothing closer is possible with {}.",
                decimal(returned, 3),
                decimal(mutual, 3),
                counted(links, "link")
            );
            network.warn(WarningCode::TargetNotMet, MUTUAL, message);
        }
        if fans < asked {
            let message = format!(
                "The celebrities ({CELEBRITIES}) got {} instead of {}, because most users are \
                 already linked.",
                counted(fans, "fan"),
                thousands(asked)
            );
            network.warn(WarningCode::TargetNotMet, CELEBRITIES, message);
        }
    }
}
