//! The recipe: everything that decides a data set.

mod path;
mod presets;
mod read;

use serde::Serialize;
use serde_json::Value;

pub use presets::{GALLERY, Preset, presets};

use crate::activity::ActivitySettings;
use crate::communities::{CommunityFile, CommunityMethod};
use crate::endorsements::SkillSettings;
use crate::network::{NetworkFile, NetworkModel, Size};
#[doc(no_inline)]
pub use crate::people::{
    Attribute, AttributeKind, AttributeValue, ClassRule, Closeness, Frequencies, MAX_ATTRIBUTES,
    MAX_VALUES, PeopleSettings, Profile, Randomness, Spread,
};
pub use crate::settings::{Kind, Parameter, Settings, Variant};
use crate::{ColumnKind, Problem};

/// The version of the recipe format that this build writes.
pub const VERSION: u32 = 1;

/// The `seed` key. Its bound is the highest number that every JSON reader keeps exactly.
pub const SEED: Parameter = Parameter::new(
    "seed",
    "Random seed",
    Kind::Whole(0, (1 << 53) - 1),
    "The same settings and seed always give the same data.",
);

/// What to generate. The same recipe always gives the same data.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Recipe {
    /// The version of the format.
    pub version: u32,
    /// Decides every random choice.
    pub seed: u64,
    /// Who is linked to whom.
    pub network: NetworkModel,
    /// How users are grouped.
    pub communities: CommunityMethod,
    /// What users are like.
    pub people: PeopleSettings,
    /// Skills and their endorsements, if any.
    pub endorsements: Option<SkillSettings>,
    /// Posts, likes and messages, if any.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub activity: Option<ActivitySettings>,
}

impl Default for Recipe {
    fn default() -> Self {
        Self::from_json("{}").expect("every key has a default")
    }
}

impl Recipe {
    /// Reads a recipe. What it omits takes the default; an unknown key is an error.
    ///
    /// Settings that contradict each other are left to [`Recipe::problems`], so that work in
    /// progress can be saved and opened again.
    pub fn from_json(text: &str) -> Result<Self, Problem> {
        let value = serde_json::from_str(text)
            .map_err(|error| Problem::new("", format!("the recipe is not valid JSON: {error}")))?;
        Self::from_value(&value)
    }

    /// Like [`Recipe::from_json`], from parsed JSON.
    pub fn from_value(value: &Value) -> Result<Self, Problem> {
        read::recipe(value)
    }

    /// The recipe with every value spelt out, so a later change of default leaves its data alone.
    pub fn to_json(&self) -> String {
        crate::words::tidy_json(&self.to_value()) + "\n"
    }

    /// Like [`Recipe::to_json`], as parsed JSON.
    pub fn to_value(&self) -> Value {
        serde_json::to_value(self).unwrap_or_default()
    }

    /// A copy with the value at `path` replaced. Lists are entered by position or by name. Setting
    /// `network.links` clears `network.mean_degree`.
    ///
    /// ```
    /// use throng_core::Recipe;
    ///
    /// let recipe = Recipe::preset("medici")?.with("people.attributes.Age.name", "Years".into())?;
    /// assert_eq!(recipe.people.attributes[0].name, "Years");
    /// assert!(recipe.with("network.user", 5.into()).is_err());
    /// # Ok::<(), throng_core::Problem>(())
    /// ```
    pub fn with(&self, path: &str, value: Value) -> Result<Self, Problem> {
        let mut whole = self.to_value();
        if path.starts_with("endorsements.") && self.endorsements.is_none() {
            whole["endorsements"] =
                serde_json::to_value(SkillSettings::default()).unwrap_or_default();
        }
        if let ("network.links", Some(mean_degree)) =
            (path, whole["network"].get_mut("mean_degree"))
        {
            *mean_degree = Value::Null;
        }
        path::set(&mut whole, path, value)?;
        let mut recipe = Self::from_value(&whole)?;
        if ["network", "network.model"].contains(&path) {
            recipe.follow_network();
        }
        Ok(recipe)
    }

    /// After a change of network: communities that can no longer be planted are found instead.
    fn follow_network(&mut self) {
        if matches!(self.communities, CommunityMethod::Planted(_))
            && !self.network.variant().plants_communities
        {
            self.communities = CommunityMethod::Louvain(Default::default());
        }
    }

    /// Whether communities are planted or given, so that a method can be scored against them.
    pub fn has_ground_truth(&self) -> bool {
        self.network.variant().plants_communities || self.communities.detector().is_some()
    }

    /// The name of the network's file, if it comes from one.
    pub fn network_file(&self) -> Option<&String> {
        if let NetworkModel::File(file) = &self.network { Some(&file.name) } else { None }
    }

    /// Takes the network from a file. If the recipe already reads one of this name, its settings
    /// stay.
    pub fn use_network_file(&mut self, name: &str) {
        if self.network_file().is_none_or(|own| own != name) {
            self.network =
                NetworkModel::File(NetworkFile { name: name.into(), ..Default::default() });
            self.follow_network();
        }
    }

    /// Takes the communities from a file. If the recipe already reads one of this name, its
    /// settings stay.
    pub fn use_community_file(&mut self, name: &str) {
        if !matches!(&self.communities, CommunityMethod::File(file) if file.name == name) {
            self.communities =
                CommunityMethod::File(CommunityFile { name: name.into(), ..Default::default() });
        }
    }

    /// The preset of this name.
    pub fn preset(name: &str) -> Result<Self, Problem> {
        presets::find(name).map(Preset::recipe)
    }

    /// Everything that stops this recipe from running, as far as can be told without running it.
    pub fn problems(&self) -> Vec<Problem> {
        // Reading it back checks the bounds of fields that a program has set directly.
        if let Err(problem) = Self::from_value(&self.to_value()) {
            return vec![problem];
        }
        let has_nothing_planted = matches!(self.communities, CommunityMethod::Planted(_))
            && !self.network.variant().plants_communities;
        let planted = Problem::new(
            "communities.method",
            "this network comes with no planted communities; choose a method that finds them",
        );
        let stages = [
            self.network.check(),
            self.communities.check(),
            if has_nothing_planted { Err(planted) } else { Ok(()) },
            self.endorsements.as_ref().map_or(Ok(()), SkillSettings::check),
            self.activity.as_ref().map_or(Ok(()), |own| own.check(self.network.size().users)),
        ];
        stages
            .into_iter()
            .filter_map(Result::err)
            .chain(self.people.problems(self.network_file().is_some()))
            .collect()
    }

    /// Roughly the most memory that running the recipe and writing its files takes, in bytes,
    /// apart from what a file's network does.
    pub fn memory(&self) -> u64 {
        let Size { users, links, spells } = self.network.size();
        let skills = self.endorsements.as_ref().map_or(0, |settings| settings.skills.len());
        let bytes = |attribute: &Attribute| match attribute.column_kind() {
            ColumnKind::Category => 10,
            ColumnKind::Text => 70,
            _ => 30 + 4 * attribute.pick as usize,
        };
        let a_user = 160 + self.people.attributes.iter().map(bytes).sum::<usize>() + 4 * skills;
        let activity = self.activity.as_ref().map_or(0, |own| 40 * own.events(users) + 100 * links);
        users * a_user as u64 + links * 45 + spells * 16 + activity
    }

    /// The first of [`Recipe::problems`], if there are any.
    pub fn check(&self) -> Result<(), Problem> {
        self.problems().into_iter().next().map_or(Ok(()), Err)
    }
}
