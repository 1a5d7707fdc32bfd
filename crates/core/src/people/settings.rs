//! The `people` part of a recipe: attributes, profiles and how values spread.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use super::{Attribute, Locale};
use crate::settings::{Fields, Kind, Parameter, choices, field, settings};

/// The most attributes that a recipe may have.
pub const MAX_ATTRIBUTES: usize = 200;
/// The columns of `users.csv` that are neither the id nor attributes.
pub(crate) const COMPUTED_COLUMNS: [&str; 5] =
    ["community", "degree", "authority", "role", "class"];

settings! {
    /// What users are like.
    #[derive(Clone, Debug, PartialEq, Serialize)]
    #[non_exhaustive]
    pub struct PeopleSettings {
        /// How values spread from the seeds.
        #[setting(skip)]
        #[serde(flatten)]
        pub spread: Spread,
        /// Without them, users have only what their own file says. The settings are kept.
        #[setting("Invent attributes", Kind::Switch)]
        pub invent: bool = true,
        /// What users have values of.
        #[setting(skip)]
        pub attributes: Vec<Attribute>,
        /// Typical members, for communities to take after.
        #[setting(skip)]
        pub profiles: Vec<Profile>,
        /// Profile names by community. One with `None`, or not listed, gets a generated profile. If
        /// no community is listed, they take the profiles in order, largest first.
        #[setting(skip)]
        pub assignment: BTreeMap<String, Option<String>>,
        /// Who gets the class YES.
        #[setting(skip)]
        pub class: ClassRule,
        /// Whose names, phone numbers and addresses users have. Posts and biographies are always
        /// in English.
        ///
        /// Without one, a society's country decides, and other networks are American.
        #[setting("Country of the names", Locale::KIND)]
        #[serde(skip_serializing_if = "Option::is_none")]
        pub locale: Option<Locale>,
    }
}

settings! {
    /// How values spread from the seeds.
    #[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
    #[non_exhaustive]
    pub struct Spread {
        /// Exact meets every requested count. Free lets the profiles decide the totals.
        #[setting("Frequencies", Frequencies::KIND)]
        pub frequencies: Frequencies = Frequencies::Exact,
        /// The chance that a starter's friend draws a value instead of copying the starter's.
        #[setting("Diversity", Kind::SHARE, symbol("p"))]
        pub diversity: f64 = 0.3,
        /// How often everyone else ignores the most common value among their friends.
        #[setting("Randomness", Randomness::KIND)]
        pub randomness: Randomness = Randomness::Low,
        /// The largest share of a community that may be starters, who take its profile whole. Each
        /// community gets one at least.
        #[setting("Limit on starters", Kind::SHARE, expert)]
        pub seed_share: f64 = 0.11,
        /// How far the starters and their friends may differ from everyone in degree and
        /// clustering.
        #[setting("Tolerance for starters", Kind::SHARE, symbol("δ"), expert)]
        pub delta: f64 = 0.05,
    }
}

choices! {
    /// Whether the requested frequencies are met to the user.
    Frequencies { Exact "exact" "Exact", Free "free" "Free" }
}
choices! {
    /// How often users beyond the seeds' neighbours ignore the most common value around them.
    Randomness { Low "low" "Low (10%)", Medium "medium" "Medium (30%)", High "high" "High (50%)" }
}
/// The typical member of a community.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Profile {
    /// What the assignment and the output call it.
    pub name: String,
    /// Values by attribute name: a category, a number or date to lean towards, or picks between
    /// bars. An attribute that is missing is left open.
    pub values: BTreeMap<String, String>,
}

settings! {
    /// A label to train classifiers on.
    #[derive(Clone, Debug, PartialEq, Serialize)]
    #[non_exhaustive]
    pub struct ClassRule in "class" {
        /// A user is YES when each of these attributes has one of its listed values. Without any
        /// attribute, nobody is.
        #[setting(skip)]
        pub when: BTreeMap<String, Vec<String>>,
        /// The chance that a user's class is flipped.
        #[setting("Label noise", Kind::SHARE)]
        pub noise: f64 = 0.0,
    }
}

impl Spread {
    /// Its keys, which stand directly under `people`.
    pub const PARAMETERS: &[Parameter] = Self::FIELDS;
}

impl Randomness {
    pub(crate) fn probability(self) -> f64 {
        match self {
            Self::Low => 0.1,
            Self::Medium => 0.3,
            Self::High => 0.5,
        }
    }
}

impl ClassRule {
    /// The `noise` key.
    pub const NOISE: Parameter = field::<Self>("class.noise");
}

impl PeopleSettings {
    /// The `invent` key.
    pub const INVENT: Parameter = field::<Self>("invent");

    /// The `locale` key.
    pub const LOCALE: Parameter = field::<Self>("locale");

    /// These attributes, with generated profiles and no class rule.
    pub fn of(attributes: Vec<Attribute>) -> Self {
        Self { attributes, ..Self::default() }
    }

    /// The attribute with this name.
    pub fn attribute(&self, name: &str) -> Option<&Attribute> {
        self.attributes.iter().find(|attribute| attribute.name == name)
    }
}
