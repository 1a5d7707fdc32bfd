//! How the endorsements join the recipe and the pipeline.

use std::sync::Arc;

use serde_json::{Value, json};

use super::{CellConflict, Endorsements, SkillSettings};
use crate::communities::Communities;
use crate::memo::{Earlier, StageInputs};
use crate::network::{Network, Size};
use crate::optional_stage::{EarlierResults, OptionalStage};
use crate::settings::Node;
use crate::{Problem, Warning, WarningCode};

#[derive(PartialEq)]
pub(crate) struct EndorsementInputs {
    settings: SkillSettings,
    seed: u64,
    network: Earlier<Network>,
    communities: Earlier<Communities>,
}

impl StageInputs for EndorsementInputs {
    type Output = Endorsements;

    fn compute(&self) -> Result<Arc<Endorsements>, Problem> {
        let Self { settings, seed, network, communities } = self;
        Endorsements::generate(&network.get(), &communities.get(), settings, *seed).map(Arc::new)
    }
}

impl OptionalStage for SkillSettings {
    type Inputs = EndorsementInputs;

    const IS_NULL_WHEN_UNUSED: bool = true;

    fn inputs(&self, earlier: EarlierResults) -> EndorsementInputs {
        let EarlierResults { seed, network, communities, .. } = earlier;
        EndorsementInputs { settings: self.clone(), seed, network, communities }
    }

    fn read(node: &Node) -> Result<Self, Problem> {
        super::read::read_settings(node)
    }

    fn problem(&self, _: Size) -> Option<Problem> {
        self.check().err()
    }

    fn memory(&self, size: Size) -> u64 {
        4 * self.skills.len() as u64 * size.users
    }

    fn report(endorsements: &Endorsements) -> Option<Value> {
        Some(json!(endorsements.report))
    }

    fn warnings(endorsements: &Endorsements) -> Vec<Warning> {
        let warn = |conflict: &CellConflict| {
            Warning::new(WarningCode::SkillConflict, "endorsements.matrix", &conflict.message)
        };
        endorsements.report.conflicts.iter().map(warn).collect()
    }
}
