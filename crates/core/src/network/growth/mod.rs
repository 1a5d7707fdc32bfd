//! Community-aware growth (Gürsoy and Badur, "A community-aware network growth model for
//! synthetic social network generation", 2018).

mod engine;
mod mechanism;
mod parameters;
mod rehearsal;

use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::{Context, Network, Size, Target, check_room, links_for, pairs_among};
use crate::measures::rounded;
use crate::problem::require;
use crate::settings::{Parameter, Settings, choices};
use crate::words::{counted, percent, thousands};
use crate::{Problem, WarningCode};
use mechanism::{EXISTING_WEIGHTS, NEWCOMER_WEIGHTS};

/// Each step of the ball closure may visit every link.
const MOST_LINKS_FOR_BALLS: u64 = 40_000;
/// How far the share of links inside communities may fall short without a warning. Chance alone
/// moves it by a few points in a network of a hundred links.
const TOLERATED_SHORTFALL: f64 = 0.1;

/// Users arrive one by one, each into a community, and links form at random, by popularity, or
/// by closing triangles and quadrangles.
///
/// With the walk closure it takes O(links) time and space.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Growth {
    /// How many users there are.
    pub users: u32,
    /// How many links there are.
    pub links: u32,
    /// The mean number of friends. Where it is given, it decides `links`.
    #[serde(default)]
    pub mean_degree: Option<f64>,
    /// The communities' relative sizes.
    pub sizes: Vec<f64>,
    /// How many communities to stretch `sizes` over, or `None` for one each.
    pub communities: Option<u32>,
    /// The chance that a link is sought inside the community.
    pub inside: f64,
    /// How existing users find a friend.
    pub existing: Mechanisms,
    /// How a newcomer finds their first friend.
    pub newcomers: FirstLink,
    /// How triangles and quadrangles are closed.
    pub closure: Closure,
    /// How the settings above fill the table of weights.
    pub wiring: Wiring,
    /// The table itself, for the `custom` wiring.
    pub weights: Vec<f64>,
    /// Relative activity at evenly spaced places in the order of arrival.
    pub activity: Vec<f64>,
    /// Keeps random links inside a community to about this many members who arrived near in time:
    /// more for the active, and fewer for the rest.
    pub circle: Option<u32>,
    /// The same for random links in the whole network.
    pub cohort: Option<u32>,
    /// The share of the run over which the users arrive.
    pub arrival_span: f64,
    /// How many snapshots the history has.
    pub snapshots: u32,
}

/// The weights of the four ways to find a friend.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Mechanisms {
    /// Anyone.
    pub random: f64,
    /// Anyone, in proportion to degree + 1.
    pub preferential: f64,
    /// A friend's friend.
    pub triangle: f64,
    /// A friend's friend's friend.
    pub quadrangle: f64,
}

/// The weights of the two ways that are open to a newcomer.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct FirstLink {
    /// Anyone.
    pub random: f64,
    /// Anyone, in proportion to degree + 1.
    pub preferential: f64,
}

choices! {
    /// How triangles and quadrangles are closed.
    Closure { Walk "walk" "A random walk", Ball "ball" "Anyone within reach (the paper's)" }
}
choices! {
    /// How the settings fill the table of weights.
    Wiring {
        Text "text" "As the settings say",
        Tables "tables" "As behind the paper's tables",
        Custom "custom" "My own weights",
    }
}

impl Default for Growth {
    fn default() -> Self {
        Self {
            users: 1000,
            links: 7000,
            mean_degree: None,
            sizes: vec![20.0, 17.0, 15.0, 13.0, 11.0, 10.0, 8.0, 6.0],
            communities: None,
            inside: 0.88,
            existing: Mechanisms {
                random: 0.1,
                preferential: 0.15,
                triangle: 0.6,
                quadrangle: 0.15,
            },
            newcomers: FirstLink { random: 0.35, preferential: 0.65 },
            closure: Closure::Walk,
            wiring: Wiring::Text,
            weights: Vec::new(),
            activity: Vec::new(),
            circle: None,
            cohort: None,
            arrival_span: 1.0,
            snapshots: 40,
        }
    }
}

impl Settings for Growth {
    const LABEL: &str = "Growth in communities";
    const HELP: &str = "Users join communities and befriend friends of friends. It looks social.";
    const PARAMETERS: &[Parameter] = parameters::ALL;
    const PLANTS_COMMUNITIES: bool = true;

    fn check(&self) -> Result<(), Problem> {
        check_room(self.users, self.links, self.mean_degree)?;
        require!(
            self.sizes.iter().any(|&size| size > 0.0),
            "network.sizes",
            "at least one size must be above 0"
        );
        require!(
            self.communities.is_none_or(|count| count <= self.users),
            "network.communities",
            "there cannot be more communities than the {}",
            counted(self.users, "user")
        );
        let is_custom = self.wiring == Wiring::Custom;
        let expected = if is_custom { EXISTING_WEIGHTS + NEWCOMER_WEIGHTS } else { 0 };
        require!(
            self.weights.len() == expected,
            "network.weights",
            "the custom wiring needs 12 weights, and the others none; there are {}",
            self.weights.len()
        );
        for (weights, key) in
            self.weight_tables().iter().zip(["existing.random", "newcomers.random"])
        {
            let field = format!("network.{}", if is_custom { "weights" } else { key });
            require!(
                weights.iter().any(|&weight| weight > 0.0),
                field,
                "the weights are all 0, so no link could be made"
            );
        }
        require!(
            self.closure == Closure::Walk || self.size().links <= MOST_LINKS_FOR_BALLS,
            "network.closure",
            "the ball closure is too slow past {} links; use the walk",
            thousands(MOST_LINKS_FOR_BALLS)
        );
        Ok(())
    }
}

impl Growth {
    /// The weight of each mechanism in the whole network and then inside the community: for
    /// existing users, and for newcomers.
    fn weight_tables(&self) -> [Vec<f64>; 2] {
        let (Mechanisms { random, preferential, triangle, quadrangle }, inside) =
            (self.existing, self.inside);
        let existing = [random, preferential, triangle, quadrangle];
        let mut weights: Vec<f64> = match self.wiring {
            Wiring::Text => {
                let all = existing
                    .into_iter()
                    .chain([self.newcomers.random, self.newcomers.preferential]);
                all.flat_map(|weight| [weight * (1.0 - inside), weight * inside]).collect()
            }
            Wiring::Tables => [
                existing.map(|weight| weight * (1.0 - inside)),
                existing.map(|weight| weight * inside),
                existing,
            ]
            .concat(),
            Wiring::Custom => self.weights.clone(),
        };
        let newcomers = weights.split_off(EXISTING_WEIGHTS);
        [weights, newcomers]
    }

    pub(super) fn size(&self) -> Size {
        Size::of(
            self.users,
            links_for(self.users, self.links, self.mean_degree),
            self.snapshots > 0,
        )
    }

    pub(crate) fn generate(&self, context: Context) -> Result<Arc<Network>, Problem> {
        let mut network = engine::grow(self, context.random);
        network.warn_if_sparse(self.users, self.links);
        if self.wiring != Wiring::Custom && network.graph.links() > 0 {
            self.report_inside(&mut network);
        }
        Ok(Arc::new(network))
    }

    fn report_inside(&self, network: &mut Network) {
        let Some(planted) = &network.planted else { return };
        let (graph, homes) = (&network.graph, planted.of_user.items());
        let fellows =
            |user, around: &[u32]| around.iter().filter(|&&own| own == homes[user]).count();
        let inside = graph.rows().map_values(homes, fellows).iter().sum::<usize>() / 2;
        let achieved = rounded(inside as f64 / f64::from(graph.links()));
        network.inside = Some(Target { requested: self.inside, achieved });
        // The paper's tables come of a wiring that does not aim at this share.
        if self.wiring == Wiring::Text && achieved < self.inside - TOLERATED_SHORTFALL {
            let sizes = planted.members();
            let room: u64 = sizes.iter().map(|members| pairs_among(members.len() as u32)).sum();
            network.warn(
                WarningCode::TargetNotMet,
                "network.inside",
                format!(
                    "Only {} of the links are inside communities, where {} were asked for. The \
                 communities have room for {}: ask for fewer links, or for larger communities.",
                    percent(achieved),
                    percent(self.inside),
                    counted(room, "link")
                ),
            );
        }
    }
}
