//! The measures that give each user or each link a number, and a cache of their values.

use std::sync::{Arc, OnceLock};

use serde::{Deserialize, Serialize};

use super::sampling::Estimate;
use super::{
    betweenness, brokerage, closeness, core_numbers, local_clustering, pagerank, triangles,
};
use crate::data::{Network, power_of_ten};
use crate::settings::Kind;

/// Values keep this many significant digits. The rest is rounding error, and would break ties.
const DIGITS: f64 = 10.0;

macro_rules! measures {
    (
        $(#[$doc:meta])*
        $name:ident { $($measure:ident $key:literal $label:literal $help:literal,)+ }
    ) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
        #[non_exhaustive]
        pub enum $name {
            $(#[doc = $help] #[serde(rename = $key)] $measure,)+
        }

        impl $name {
            /// Every measure.
            pub const ALL: &[Self] = &[$(Self::$measure),+];
            const NAMES: &[(&str, &str)] = &[$(($key, $label)),+];
            pub(crate) const LIST: Kind = Kind::Choices(Self::NAMES);

            /// Its name in a recipe and in the output.
            pub const fn key(self) -> &'static str {
                Self::NAMES[self as usize].0
            }

            /// Its name in the page.
            pub const fn label(self) -> &'static str {
                Self::NAMES[self as usize].1
            }

            /// What it means, in a sentence.
            pub fn help(self) -> &'static str {
                [$($help),+][self as usize]
            }

            /// The measure with this key.
            pub fn named(key: &str) -> Option<Self> {
                Self::ALL.iter().copied().find(|measure| measure.key() == key)
            }
        }
    };
}

measures! {
    /// A measure that gives each user a number.
    UserMeasure {
        Betweenness "betweenness" "Betweenness"
            "How many shortest paths between other users pass through a user.",
        Closeness "closeness" "Closeness"
            "How near a user is to everyone else, from 0 to 1.",
        Pagerank "pagerank" "PageRank"
            "How often a walk along random links comes to a user.",
        Clustering "clustering" "Clustering"
            "The share of the pairs among a user's friends who are friends themselves.",
        Core "core" "Core"
            "The highest k for which a user is in a group where everyone has at least k friends \
             within the group.",
        Constraint "constraint" "Constraint"
            "How closed a user's circle is. It is low for a broker between groups.",
    }
}

measures! {
    /// A measure that gives each link a number.
    LinkMeasure {
        Betweenness "betweenness" "Betweenness"
            "How many shortest paths run along a link.",
        Overlap "overlap" "Overlap"
            "The share of two users' other friends whom they have in common. 0 is a local bridge.",
    }
}

/// A measure's values.
#[derive(Debug, PartialEq)]
#[non_exhaustive]
pub struct Measured {
    /// One for each user, or for each of the graph's slots. NaN is a blank.
    pub values: Vec<f64>,
    /// How they were estimated, unless they are exact.
    pub estimate: Option<Estimate>,
}

impl Measured {
    fn new((mut values, estimate): (Vec<f64>, Option<Estimate>)) -> Self {
        values.iter_mut().for_each(|value| *value = significant(*value));
        Self { values, estimate }
    }

    /// The value of a user or a slot, unless it is blank.
    pub fn get(&self, at: usize) -> Option<f64> {
        Some(self.values[at]).filter(|value| !value.is_nan())
    }
}

fn significant(number: f64) -> f64 {
    // Adding 0 turns the −0 of an empty sum into 0.
    if number.fract() == 0.0 {
        return number + 0.0;
    }
    let decimals = DIGITS - 1.0 - libm::log10(number).floor();
    let scale = power_of_ten(decimals.clamp(0.0, 19.0) as u32);
    (number * scale).round() / scale
}

/// One network's measures, each computed when it is first asked for.
#[derive(Debug, Default)]
pub(crate) struct MeasureCache {
    /// How many users to search from, if the recipe says.
    sources: Option<u32>,
    of_users: [OnceLock<Arc<Measured>>; UserMeasure::ALL.len()],
    of_links: [OnceLock<Arc<Measured>>; LinkMeasure::ALL.len()],
}

impl MeasureCache {
    pub fn new(sources: Option<u32>) -> Self {
        Self { sources, ..Self::default() }
    }

    pub fn has(&self, measure: UserMeasure) -> bool {
        self.of_users[measure as usize].get().is_some()
    }

    pub fn of_users(
        &self,
        measure: UserMeasure,
        network: &Network,
        progress: &mut dyn FnMut(f64),
    ) -> &Arc<Measured> {
        let graph = &network.graph;
        filled(&self.of_users[measure as usize], &mut || match measure {
            UserMeasure::Betweenness => betweenness::of_users(graph, self.sources, progress),
            UserMeasure::Closeness => closeness::closeness(graph, self.sources, progress),
            UserMeasure::Pagerank => (pagerank::pagerank(network), None),
            UserMeasure::Clustering => (local_clustering(graph, &triangles(graph)), None),
            UserMeasure::Core => (core_numbers(graph).into_iter().map(f64::from).collect(), None),
            UserMeasure::Constraint => (brokerage::constraint(graph), None),
        })
    }

    pub fn of_links(
        &self,
        measure: LinkMeasure,
        network: &Network,
        progress: &mut dyn FnMut(f64),
    ) -> &Arc<Measured> {
        filled(&self.of_links[measure as usize], &mut || match measure {
            LinkMeasure::Betweenness => {
                betweenness::of_links(&network.graph, self.sources, progress)
            }
            LinkMeasure::Overlap => (brokerage::overlap(&network.graph), None),
        })
    }
}

/// The values are computed outside the lock, since a thread that waits for others takes on other
/// work, which may ask for the same cell.
fn filled<'a>(
    cell: &'a OnceLock<Arc<Measured>>,
    compute: &mut dyn FnMut() -> (Vec<f64>, Option<Estimate>),
) -> &'a Arc<Measured> {
    cell.get().unwrap_or_else(|| {
        let measured = Arc::new(Measured::new(compute()));
        cell.get_or_init(|| measured)
    })
}
