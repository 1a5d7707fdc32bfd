//! The columns `followers` and `following`, and how the stage joins the recipe.

use std::sync::Arc;

use super::FollowSettings;
use crate::measure_columns::{column_name, renaming};
use crate::memo::{Earlier, StageInputs};
use crate::network::{Network, Size};
use crate::optional_stage::{EarlierResults, OptionalStage};
use crate::people::People;
use crate::{Problem, Warning};

/// How many followers each user has, and how many users they follow. The arcs themselves are in
/// the network.
#[derive(Debug)]
#[non_exhaustive]
pub struct FollowerCounts {
    /// For each user, how many follow them.
    pub followers: Vec<u32>,
    /// For each user, how many they follow.
    pub following: Vec<u32>,
    warnings: Vec<Warning>,
}

#[derive(PartialEq)]
pub(crate) struct CountInputs {
    network: Earlier<Network>,
    people: Earlier<People>,
}

impl StageInputs for CountInputs {
    type Output = FollowerCounts;

    fn compute(&self) -> Result<Arc<FollowerCounts>, Problem> {
        let (network, people) = (self.network.get(), self.people.get());
        let [followers, following] = network.arc_counts().unwrap_or_default();
        let renamed = |key| renaming("follows", key, &column_name(key, &network, &people));
        let warnings = Network::ARC_COUNT_COLUMNS.into_iter().filter_map(renamed).collect();
        Ok(Arc::new(FollowerCounts { followers, following, warnings }))
    }
}

impl OptionalStage for FollowSettings {
    type Inputs = CountInputs;

    fn inputs(&self, EarlierResults { network, people, .. }: EarlierResults) -> CountInputs {
        CountInputs { network, people }
    }

    fn problem(&self, size: Size) -> Option<Problem> {
        self.check(size.links).err()
    }

    /// The model's network is kept beside that of the followers.
    fn memory(&self, size: Size) -> u64 {
        40 * size.users + 30 * size.links + 75 * self.fans(size.links) + 24 * size.spells
    }

    fn warnings(counts: &FollowerCounts) -> Vec<Warning> {
        counts.warnings.clone()
    }
}
