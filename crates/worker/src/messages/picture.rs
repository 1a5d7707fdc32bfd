//! What the graph view draws.

use serde::{Deserialize, Serialize};

use super::ColumnOf;
use crate::typed_array;

/// The most users that are drawn; of a larger network, the best connected.
pub const MOST_DRAWN_USERS: u32 = 50_000;
/// The most links that are drawn.
pub const MOST_DRAWN_LINKS: usize = 30_000;
/// In [`Paint`], a user without a category.
pub const NO_CATEGORY: u32 = u32::MAX;

/// The users who are drawn. A user's position in these lists is the index of their dot.
#[derive(Clone, Serialize, Deserialize)]
pub struct Scene {
    #[serde(with = "typed_array")]
    pub communities: Vec<u32>,
    /// Pairs of dots: the links that the layout follows.
    #[serde(with = "typed_array")]
    pub links: Vec<u32>,
    /// Each dot's x and y on the map, if the network has one.
    #[serde(with = "typed_array")]
    pub map: Vec<f32>,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub enum Colouring {
    #[default]
    Community,
    Role,
    Class,
    Column(ColumnOf),
    /// A skill's holders, with its endorsements as the links.
    Skill(usize),
    /// An attribute as it stood after one step of the method.
    Step(Step, usize),
    /// Who has reacted to a post after so many steps, with the ways that it took as the links.
    Spread(u32, u32),
    /// Everyone's state in a run of the contagion, on a day or else on the last.
    Contagion(u32, Option<u32>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Serialize, Deserialize)]
pub enum Step {
    Seeds,
    Neighbours,
    Rest,
    Correction,
}

/// How a user is drawn.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Emphasis {
    Absent,
    Plain,
    Ringed,
    /// The right half is pale.
    Half,
    RingedHalf,
}

impl Emphasis {
    /// The shape for each state of a contagion, so that colour is not its only sign.
    pub const OF_STATES: [Self; 5] =
        [Self::Plain, Self::RingedHalf, Self::Ringed, Self::Half, Self::Ringed];

    pub fn is_ringed(code: u8) -> bool {
        code == Self::Ringed as u8 || code == Self::RingedHalf as u8
    }

    pub fn is_half(code: u8) -> bool {
        code == Self::Half as u8 || code == Self::RingedHalf as u8
    }
}

/// A measure that dots are sized by.
#[derive(Clone, Serialize, Deserialize)]
pub struct Sizes {
    /// By dot: the share of the final network's highest.
    #[serde(with = "typed_array")]
    pub shares: Vec<f32>,
    /// Their mean in the final network.
    pub usual: f32,
}

/// The colours and links to draw on a [`Scene`].
#[derive(Clone, Serialize, Deserialize)]
pub struct Paint {
    pub colouring: Colouring,
    /// Two for each dot; they differ for a user who is in several communities.
    #[serde(with = "typed_array")]
    pub categories: Vec<u32>,
    /// Each dot's [`Emphasis`].
    #[serde(with = "typed_array")]
    pub emphasis: Vec<u8>,
    pub sizes: Sizes,
    /// The dots of the best connected, best first, with their names.
    pub names: Vec<(u32, String)>,
    /// What to write beside the largest communities.
    pub community_names: Vec<String>,
    /// Pairs of dots.
    #[serde(with = "typed_array")]
    pub links: Vec<u32>,
    /// For each link, if they have weights that differ: its share of the highest.
    #[serde(with = "typed_array")]
    pub weights: Vec<f32>,
    /// Whether the links' shades show their weights too.
    pub is_shaded: bool,
    pub is_directed: bool,
    /// The first categories' names and sizes. A state that cannot occur has no name.
    pub legend: Vec<(String, u32)>,
    /// Whether the categories have an order.
    pub is_ordered: bool,
    /// How many categories have users.
    pub category_count: u32,
    /// How many users and links there are, in words.
    pub counts: String,
    /// What is left out of the picture, and how to read it.
    pub caption: String,
    /// What an exploration has left of the network, in words.
    pub explored: String,
    /// If a run of a contagion is shown: how many are infectious on each of its days.
    #[serde(with = "typed_array")]
    pub curve: Vec<u32>,
}
