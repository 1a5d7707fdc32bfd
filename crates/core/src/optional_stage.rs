//! What the recipe and the pipeline need from a stage that only runs when a recipe asks for it.

use std::sync::Arc;

use serde::Serialize;
use serde::de::DeserializeOwned;
use serde_json::Value;

use crate::communities::Communities;
use crate::measures::MeasureCache;
use crate::memo::{Earlier, StageInputs};
use crate::network::{Network, Size};
use crate::people::{People, PeopleSettings, UserRankings};
use crate::settings::{Fields, Node, Unused};
use crate::{Problem, Warning};

/// Implemented by the settings of an optional stage. The stages are listed in `stage_list.rs`.
pub(crate) trait OptionalStage: Fields + Default + Serialize + DeserializeOwned {
    /// What the stage is computed from.
    type Inputs: StageInputs;

    /// Whether saved recipes and reports have `null` under the stage's key when it is not used.
    /// A new stage must leave its key out, or the bytes of every released recipe would change.
    const IS_NULL_WHEN_UNUSED: bool = false;

    /// The key of its part of `report.json`, if its key in recipes is already taken there.
    const REPORT_KEY: Option<&'static str> = None;

    /// Takes what the stage depends on. It is computed again only when one of these has changed.
    fn inputs(&self, earlier: EarlierResults) -> Self::Inputs;

    /// Reads the stage's part of a recipe.
    fn read(node: &Node) -> Result<Self, Problem> {
        node.settings(Self::FIELDS, &[])
    }

    /// Checks what the bounds of single settings cannot, for a network of about this size.
    fn problem(&self, _: Size) -> Option<Problem> {
        None
    }

    /// The settings that the others leave without effect.
    fn unused(&self) -> Vec<Unused> {
        Vec::new()
    }

    /// Roughly how many bytes the stage needs, for a network of about this size.
    fn memory(&self, _: Size) -> u64 {
        0
    }

    /// The stage's part of `report.json`, if it has one.
    fn report(_: &Output<Self>) -> Option<Value> {
        None
    }

    /// Where the result departs from what was asked.
    fn warnings(_: &Output<Self>) -> Vec<Warning> {
        Vec::new()
    }
}

/// What the stage with these settings makes.
pub(crate) type Output<Settings> = <<Settings as OptionalStage>::Inputs as StageInputs>::Output;

/// What an optional stage may depend on, besides its settings.
#[derive(PartialEq)]
pub(crate) struct EarlierResults {
    pub seed: u64,
    pub network: Earlier<Network>,
    pub communities: Earlier<Communities>,
    pub rankings: Earlier<UserRankings>,
    pub people: Earlier<People>,
    pub people_settings: Arc<PeopleSettings>,
    pub measure_cache: Earlier<MeasureCache>,
    /// Whether the network's history only shows how a model grew it.
    pub has_only_grown: bool,
}
