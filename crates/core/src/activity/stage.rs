//! How the activity joins the recipe and the pipeline.

use serde_json::{Value, json};

use super::{Activity, ActivityInputs, ActivitySettings};
use crate::network::Size;
use crate::optional_stage::{EarlierResults, OptionalStage};
use crate::settings::{Unused, unused_if};
use crate::{Problem, Warning};

impl OptionalStage for ActivitySettings {
    type Inputs = ActivityInputs;

    fn inputs(&self, earlier: EarlierResults) -> ActivityInputs {
        let EarlierResults { seed, network, people, .. } = earlier;
        ActivityInputs { settings: self.clone(), seed, network, people }
    }

    fn problem(&self, size: Size) -> Option<Problem> {
        self.check(size.users).err()
    }

    fn unused(&self) -> Vec<Unused> {
        [
            unused_if(!self.hours.is_empty(), &["rhythm"], "your own rhythm (hours) replaces it"),
            unused_if(
                self.posts == 0.0,
                &["likes", "comments", "reshares", "topics", "varied_text"],
                "there are no posts",
            ),
            unused_if(self.messages == 0.0, &["replies", "one_way"], "there are no messages"),
        ]
        .concat()
    }

    fn memory(&self, size: Size) -> u64 {
        40 * self.events(size.users) + 100 * size.links
    }

    fn report(activity: &Activity) -> Option<Value> {
        Some(json!(activity.report))
    }

    fn warnings(activity: &Activity) -> Vec<Warning> {
        activity.warnings.clone()
    }
}
