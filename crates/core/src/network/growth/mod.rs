//! Community-aware growth (Gürsoy and Badur, "A community-aware network growth model for
//! synthetic social network generation", 2018).

mod engine;
mod mechanism;
mod rehearsal;

use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::growing::SNAPSHOTS;
use super::{
    Context, LINKS, MEAN_DEGREE, Network, Size, Target, USERS, check_room, links_for, pairs_among,
};
use crate::measures::rounded;
use crate::problem::require;
use crate::settings::{Fields, Kind, Parameter, Settings, Unused, choices, settings, unused_if};
use crate::words::{counted, percent, thousands};
use crate::{MAX_USERS, Problem, WarningCode};
use mechanism::{EXISTING_WEIGHTS, NEWCOMER_WEIGHTS};

/// Each step of the ball closure may visit every link.
const MAX_LINKS_FOR_BALLS: u64 = 40_000;
/// How far the share of links inside communities may fall short without a warning. Chance alone
/// moves it by a few points in a network of a hundred links.
const TOLERATED_SHORTFALL: f64 = 0.1;
const WEIGHT: Kind = Kind::Number(0.0, 1000.0);

settings! {
    /// Users arrive one by one, each into a community, and links form at random, by popularity, or
    /// by closing triangles and quadrangles.
    ///
    /// With the walk closure it takes O(links) time and space.
    #[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
    #[non_exhaustive]
    pub struct Growth {
        /// How many users there are.
        #[setting(shared USERS)]
        pub users: u32 = 1000,
        /// How many links there are.
        #[setting(shared LINKS)]
        pub links: u32 = 7000,
        /// The mean number of friends. Where it is given, it decides `links`.
        #[setting(shared MEAN_DEGREE)]
        #[serde(default)]
        pub mean_degree: Option<f64>,
        /// The communities' sizes, in any unit. The list is stretched or shrunk to the number of
        /// communities.
        #[setting("Relative sizes", Kind::Numbers(0.0, 1e9), symbol("C"), expert)]
        pub sizes: Vec<f64> = vec![20.0, 17.0, 15.0, 13.0, 11.0, 10.0, 8.0, 6.0],
        /// How many communities the model builds in. Without a number, one for each of the relative
        /// sizes in the expert settings.
        #[setting("Planted communities", Kind::WholeOrNull(1, MAX_USERS as u64), symbol("k"))]
        pub communities: Option<u32>,
        /// The chance that a user looks for a friend in their own community.
        #[setting("Links inside communities", Kind::SHARE, symbol("comp"))]
        pub inside: f64 = 0.88,
        /// How existing users find a friend.
        #[setting(group)]
        pub existing: Mechanisms,
        /// How a newcomer finds their first friend.
        #[setting(group)]
        pub newcomers: FirstLink,
        /// How a user finds a friend of a friend. A random walk is quicker, and gives more
        /// clustering.
        ///
        /// How triangles and quadrangles are closed.
        #[setting("Closure", Closure::KIND, expert)]
        pub closure: Closure = Closure::Walk,
        /// Which weights the ways of finding a friend get. The paper's tables were made with other
        /// weights than its text describes.
        ///
        /// How the settings above fill the table of weights.
        #[setting("Wiring", Wiring::KIND, expert)]
        pub wiring: Wiring = Wiring::Text,
        /// Twelve numbers: random, popular, triangle and quadrangle, each outside then inside; then
        /// the first four for newcomers.
        ///
        /// Only the `custom` wiring uses them.
        #[setting("Own weights", Kind::Numbers(0.0, 1000.0), expert)]
        pub weights: Vec<f64>,
        /// How readily users make links, from the first to arrive to the last, such as 20, 3, 1. If
        /// empty, all are equally active.
        ///
        /// Relative activity at evenly spaced places in the order of arrival.
        #[setting("Activity in making links", Kind::Numbers(0.001, 1e7), expert)]
        pub activity: Vec<f64>,
        /// Random links inside a community stay among about this many members who arrived at around
        /// the same time.
        ///
        /// The circle is wider for the active, and narrower for the rest.
        #[setting("Circle", Kind::WholeOrNull(2, MAX_USERS as u64), expert)]
        pub circle: Option<u32>,
        /// The same for random links in the whole network, as among the students of one year.
        #[setting("Cohort", Kind::WholeOrNull(2, MAX_USERS as u64), expert)]
        pub cohort: Option<u32>,
        /// The share of the run over which users arrive. Lower evens out their degrees.
        #[setting("Arrival span", Kind::SHARE, expert)]
        pub arrival_span: f64 = 1.0,
        /// How many snapshots the history has.
        #[setting(shared SNAPSHOTS)]
        pub snapshots: u32 = 40,
    }
    form_starts_with: [
        "users", "links", "mean_degree", "communities", "inside", "sizes", "existing.random",
        "existing.preferential", "existing.triangle", "existing.quadrangle", "newcomers.random",
        "newcomers.preferential", "activity", "circle", "cohort", "arrival_span",
    ]
}

settings! {
    /// The weights of the four ways to find a friend.
    #[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
    #[non_exhaustive]
    pub struct Mechanisms in "existing" {
        /// The weight of befriending anyone. Weights need not add up to 1.
        #[setting("Random links", WEIGHT, symbol("rp_e"), expert)]
        pub random: f64 = 0.1,
        /// The weight of choosing in proportion to degree + 1.
        #[setting("Links to the popular", WEIGHT, symbol("pp_e"), expert)]
        pub preferential: f64 = 0.15,
        /// The weight of closing a triangle. It raises clustering.
        #[setting("Friends of friends", WEIGHT, symbol("c3p_e"), expert)]
        pub triangle: f64 = 0.6,
        /// The weight of closing a quadrangle.
        #[setting("Three steps away", WEIGHT, symbol("c4p_e"), expert)]
        pub quadrangle: f64 = 0.15,
    }
}

settings! {
    /// The weights of the two ways that are open to a newcomer.
    #[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
    #[non_exhaustive]
    pub struct FirstLink in "newcomers" {
        /// The weight of choosing the first friend at random.
        #[setting("A newcomer's random link", WEIGHT, symbol("rp_n"), expert)]
        pub random: f64 = 0.35,
        /// The weight of a first friend who is popular.
        #[setting("A newcomer's popular link", WEIGHT, symbol("pp_n"), expert)]
        pub preferential: f64 = 0.65,
    }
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

impl Settings for Growth {
    const LABEL: &str = "Growth in communities";
    const HELP: &str = "Users join communities and befriend friends of friends. It looks social.";
    const PARAMETERS: &[Parameter] = Self::FIELDS;
    const PLANTS_COMMUNITIES: bool = true;

    fn unused(&self) -> Vec<Unused> {
        let newcomers = ["newcomers.random", "newcomers.preferential"];
        let others = [
            "inside",
            "existing.random",
            "existing.preferential",
            "existing.triangle",
            "existing.quadrangle",
        ];
        let of_links = ["activity", "circle", "cohort", "arrival_span", "closure", "wiring"];
        let only_way = "it is a newcomer's only way to find a friend, whatever its weight";
        [
            unused_if(
                self.wiring == Wiring::Tables,
                &newcomers,
                "the wiring behind the paper's tables has no such weight",
            ),
            unused_if(
                self.wiring == Wiring::Custom,
                &[&others[..], &newcomers].concat(),
                "your own weights replace it",
            ),
            unused_if(
                self.size().links == 0,
                &[&others[..], &newcomers, &of_links].concat(),
                "there are no links",
            ),
            unused_if(
                self.newcomers.random == 0.0 && self.newcomers.preferential > 0.0,
                &newcomers[1..],
                only_way,
            ),
            unused_if(
                self.newcomers.preferential == 0.0 && self.newcomers.random > 0.0,
                &newcomers[..1],
                only_way,
            ),
        ]
        .concat()
    }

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
            self.closure == Closure::Walk || self.size().links <= MAX_LINKS_FOR_BALLS,
            "network.closure",
            "the ball closure is too slow past {} links; use the walk",
            thousands(MAX_LINKS_FOR_BALLS)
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
        self.warn_of_empty_communities(&mut network);
        self.warn_of_wide_circles(&mut network);
        if self.wiring != Wiring::Custom && network.graph.links() > 0 {
            self.report_inside(&mut network);
        }
        Ok(Arc::new(network))
    }

    fn warn_of_empty_communities(&self, network: &mut Network) {
        let Some(planted) = &network.planted else { return };
        let filled = planted.members().iter().filter(|members| !members.is_empty()).count() as u32;
        let asked = self
            .communities
            .unwrap_or(self.sizes.iter().filter(|&&size| size > 0.0).count() as u32);
        if filled < asked {
            let message = format!(
                "Only {} of the {} got any members. Ask for more users, or for relative sizes \
                 (network.sizes) that are more even.",
                thousands(filled),
                counted(asked, "community")
            );
            network.warn(WarningCode::TargetNotMet, "network.sizes", message);
        }
    }

    /// A circle or a cohort reaches half its size each way, and does nothing if that is everyone.
    fn warn_of_wide_circles(&self, network: &mut Network) {
        let Some(planted) = network.planted.as_ref().filter(|_| self.activity.is_empty()) else {
            return;
        };
        let largest = || planted.members().iter().map(|members| members.len() as u32).max();
        let limits = [
            ("circle", self.circle.zip(self.circle.and_then(|_| largest())), "every community"),
            ("cohort", self.cohort.zip(Some(self.users)), "the network"),
        ];
        for (key, sizes, whole) in limits {
            if sizes.is_some_and(|(among, all)| among / 2 + 1 >= all) {
                let message = format!(
                    "The {key} (network.{key}) has no effect, because it takes in all of {whole}."
                );
                network.warn(WarningCode::NoEffect, format!("network.{key}"), message);
            }
        }
    }

    fn report_inside(&self, network: &mut Network) {
        let Some(planted) = &network.planted else { return };
        let (graph, homes) = (&network.graph, planted.of_user.items());
        let fellows =
            |user, around: &[u32]| around.iter().filter(|&&home| home == homes[user]).count();
        let inside = graph.rows().map_values(homes, fellows).iter().sum::<usize>() / 2;
        let achieved = rounded(inside as f64 / f64::from(graph.links()));
        network.inside = Some(Target { requested: self.inside, achieved });
        // The wiring behind the paper's tables does not aim at this share, so it gets no warning.
        if self.wiring == Wiring::Text && achieved < self.inside - TOLERATED_SHORTFALL {
            let sizes = planted.members();
            let room: u64 = sizes.iter().map(|members| pairs_among(members.len() as u32)).sum();
            network.warn(
                WarningCode::TargetNotMet,
                "network.inside",
                format!(
                    "Only {} of the links are inside communities, where {} were asked for. The \
                     communities have room for {}: ask for fewer links, or for larger \
                     communities.",
                    percent(achieved),
                    percent(self.inside),
                    counted(room, "link")
                ),
            );
        }
    }
}
