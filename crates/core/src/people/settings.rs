//! The `people` part of a recipe: attributes, profiles and how values spread.

use std::collections::{BTreeMap, BTreeSet};

use serde::{Deserialize, Serialize};

use crate::Problem;
use crate::problem::require;
use crate::settings::{Kind, Parameter, check_names, choices};
use crate::words::{decimal, quoted, suggestion, thousands};

/// The most attributes that a recipe may have.
pub const MAX_ATTRIBUTES: usize = 200;
/// The most values that an attribute may have.
pub const MAX_VALUES: usize = 1000;
/// Lets three times 0.333 pass for 1.
const SUM_TOLERANCE: f64 = 0.0011;
/// The columns of `users.csv` that are neither the id nor attributes.
pub(crate) const COMPUTED_COLUMNS: [&str; 5] =
    ["community", "degree", "authority", "role", "class"];

/// What users are like.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct PeopleSettings {
    /// How values spread from the seeds.
    #[serde(flatten)]
    pub spread: Spread,
    /// What each user has one value of.
    pub attributes: Vec<Attribute>,
    /// Typical members, for communities to take after.
    pub profiles: Vec<Profile>,
    /// Profile names by community. One with `None`, or not listed, gets a generated profile. If no
    /// community is listed, they take the profiles in order, largest first.
    pub assignment: BTreeMap<String, Option<String>>,
    /// Who gets the class YES.
    pub class: ClassRule,
}

/// How values spread from the seeds.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Spread {
    /// Whether the requested frequencies are met to the user.
    pub frequencies: Frequencies,
    /// The chance that a seed's neighbour draws a value instead of copying it.
    pub diversity: f64,
    /// How often the rest ignore their neighbours' most common value.
    pub randomness: Randomness,
    /// The largest share of a community that may be seeds.
    pub seed_share: f64,
    /// How far the seeds' neighbourhoods may differ from the whole network.
    pub delta: f64,
}

choices! {
    /// Whether the requested frequencies are met to the user.
    Frequencies { Exact "exact" "Exact", Free "free" "Free" }
}
choices! {
    /// How often users beyond the seeds' neighbours ignore the most common value around them.
    Randomness { Low "low" "Low (10%)", Medium "medium" "Medium (30%)", High "high" "High (50%)" }
}
choices! {
    /// Which values of an attribute are close: none, those near in the list, or those of a group.
    Closeness {
        Unordered "unordered" "Unordered",
        Ordered "ordered" "Ordered",
        Grouped "grouped" "In groups",
    }
}

/// Something that every user has one value of.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Attribute {
    /// Its column's name.
    pub name: String,
    /// A note for readers of the recipe.
    #[serde(default, skip_serializing_if = "String::is_empty")]
    pub description: String,
    /// Which of its values are close.
    pub kind: Closeness,
    /// At least one, with frequencies that add up to 1.
    pub values: Vec<AttributeValue>,
}

/// One value of an attribute.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct AttributeValue {
    /// What the output says.
    pub name: String,
    /// The share of all users who should hold it.
    pub frequency: f64,
    /// Its group, or nothing. Only a grouped attribute uses it.
    #[serde(default, skip_serializing_if = "String::is_empty")]
    pub group: String,
}

/// The typical member of a community.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Profile {
    /// What the assignment and the output call it.
    pub name: String,
    /// Value names by attribute name. An attribute that is missing is left open.
    pub values: BTreeMap<String, String>,
}

/// A label to train classifiers on.
#[derive(Clone, Debug, Default, PartialEq, Serialize)]
#[non_exhaustive]
pub struct ClassRule {
    /// A user is YES when each of these attributes has one of its listed values. Without any
    /// attribute, nobody is.
    pub when: BTreeMap<String, Vec<String>>,
    /// The chance that a label is flipped.
    pub noise: f64,
}

impl Default for Spread {
    fn default() -> Self {
        Self {
            frequencies: Frequencies::Exact,
            diversity: 0.3,
            randomness: Randomness::Low,
            seed_share: 0.11,
            delta: 0.05,
        }
    }
}

impl Spread {
    /// Its keys, which stand directly under `people`.
    pub const PARAMETERS: &[Parameter] = &[
        Parameter::new(
            "frequencies",
            "Frequencies",
            Frequencies::KIND,
            "Exact meets every requested count. Free lets the profiles decide the totals.",
        ),
        Parameter::new(
            "diversity",
            "Diversity",
            Kind::SHARE,
            "The chance that a seed's friend draws a value instead of copying the seed's.",
        )
        .symbol("p"),
        Parameter::new(
            "randomness",
            "Randomness",
            Randomness::KIND,
            "How often everyone else ignores the most common value among their friends.",
        ),
        Parameter::new(
            "seed_share",
            "Most seeds",
            Kind::SHARE,
            "The largest share of a community that may be seeds. Each community gets one at least.",
        )
        .expert(),
        Parameter::new(
            "delta",
            "Seed tolerance",
            Kind::SHARE,
            "How far the seeds and their friends may differ from everyone in degree and \
             clustering.",
        )
        .symbol("δ")
        .expert(),
    ];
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
    pub const NOISE: Parameter = Parameter::new(
        "class.noise",
        "Label noise",
        Kind::SHARE,
        "The chance that a user's class is flipped.",
    );
}

impl Attribute {
    /// The `kind` key.
    pub const KIND: Parameter = Parameter::new(
        "kind",
        "Values are",
        Closeness::KIND,
        "Friends lean towards close values: the next in order, or those of the same group.",
    );

    /// The position of the value with this name.
    pub fn position(&self, value: &str) -> Option<usize> {
        self.values.iter().position(|candidate| candidate.name == value)
    }

    /// The sum of the frequencies as typed.
    pub fn total(&self) -> f64 {
        self.values.iter().map(|value| value.frequency).sum()
    }

    /// Whether the frequencies add up to 1.
    pub fn adds_up(&self) -> bool {
        (self.total() - 1.0).abs() <= SUM_TOLERANCE
    }

    /// The frequencies, scaled to add up to exactly 1.
    pub fn shares(&self) -> Vec<f64> {
        let total = self.total();
        self.values.iter().map(|value| value.frequency / total).collect()
    }

    /// How far apart two values are, from 0 to 1. Two of one group are at 0.5.
    pub fn distance(&self, a: usize, b: usize) -> f64 {
        let group = &self.values[a].group;
        match self.kind {
            _ if a == b => 0.0,
            Closeness::Ordered => a.abs_diff(b) as f64 / (self.values.len() - 1) as f64,
            Closeness::Grouped if !group.is_empty() && *group == self.values[b].group => 0.5,
            _ => 1.0,
        }
    }

    pub(crate) fn has_reserved_name(&self) -> bool {
        COMPUTED_COLUMNS.contains(&self.name.as_str()) || self.name.eq_ignore_ascii_case("id")
    }

    fn check(&self, path: &str) -> Result<(), Problem> {
        let name = quoted(&self.name);
        require!(
            !self.has_reserved_name(),
            format!("{path}.name"),
            "{name} is already a column of users.csv; choose another name"
        );
        let values = format!("{path}.values");
        require!(
            (1..=MAX_VALUES).contains(&self.values.len()),
            values,
            "{name} has {} values, and needs from 1 to {}",
            thousands(self.values.len() as u64),
            thousands(MAX_VALUES as u64)
        );
        check_names(&values, "value", self.values.iter().map(|value| &value.name))?;
        require!(
            self.adds_up(),
            values,
            "the frequencies of {name} add up to {}%, not 100%",
            decimal(self.total() * 100.0, 2)
        );
        Ok(())
    }
}

impl PeopleSettings {
    /// These attributes, with generated profiles and no class rule.
    pub fn of(attributes: Vec<Attribute>) -> Self {
        Self {
            spread: Spread::default(),
            attributes,
            profiles: Vec::new(),
            assignment: BTreeMap::new(),
            class: ClassRule::default(),
        }
    }

    /// The attribute with this name.
    pub fn attribute(&self, name: &str) -> Option<&Attribute> {
        self.attributes.iter().find(|attribute| attribute.name == name)
    }

    pub(crate) fn problems(&self) -> Vec<Problem> {
        if self.attributes.len() > MAX_ATTRIBUTES {
            let count = self.attributes.len();
            let message = format!("there are {count} attributes; the most is {MAX_ATTRIBUTES}");
            return vec![Problem::new("people.attributes", message)];
        }
        let mut checks = vec![
            check_names("people.attributes", "attribute", self.attributes.iter().map(|a| &a.name)),
            check_names("people.profiles", "profile", self.profiles.iter().map(|p| &p.name)),
        ];
        for (place, attribute) in self.attributes.iter().enumerate() {
            checks.push(attribute.check(&format!("people.attributes[{place}]")));
        }
        for (place, profile) in self.profiles.iter().enumerate() {
            let (path, owner) = (format!("people.profiles[{place}].values"), quoted(&profile.name));
            checks.push(self.check_values(&path, &owner, profile.values.iter()));
        }
        let accepted = self.class.when.iter().flat_map(|(a, all)| all.iter().map(move |v| (a, v)));
        checks.push(self.check_values("people.class.when", "the class rule", accepted));
        checks.push(self.check_lists());
        checks.into_iter().filter_map(Result::err).collect()
    }

    fn check_values<'a>(
        &self,
        path: &str,
        owner: &str,
        values: impl Iterator<Item = (&'a String, &'a String)>,
    ) -> Result<(), Problem> {
        for (name, value) in values {
            let Some(attribute) = self.attribute(name) else {
                let advice = suggestion(name, self.attributes.iter().map(|a| a.name.as_str()));
                let message =
                    format!("{owner} has the unknown attribute {}; {advice}", quoted(name));
                return Err(Problem::new(path, message));
            };
            require!(
                attribute.position(value).is_some(),
                path,
                "{owner} has the unknown value {} for {}; {}",
                quoted(value),
                quoted(name),
                suggestion(value, attribute.values.iter().map(|value| value.name.as_str()))
            );
        }
        Ok(())
    }

    fn check_lists(&self) -> Result<(), Problem> {
        for (name, accepted) in &self.class.when {
            require!(!accepted.is_empty(), "people.class.when", "{} lists no value", quoted(name));
        }
        let names: BTreeSet<&str> = self.profiles.iter().map(|p| p.name.as_str()).collect();
        for (community, name) in &self.assignment {
            let Some(name) = name else { continue };
            require!(
                names.contains(name.as_str()),
                "people.assignment",
                "community {} has the unknown profile {}; {}",
                quoted(community),
                quoted(name),
                suggestion(name, names.iter().copied())
            );
        }
        Ok(())
    }
}
