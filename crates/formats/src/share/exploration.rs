//! What the picture shows of a network, as links and lessons say it.

use serde::{Deserialize, Serialize};
use throng_core::network::LinkKind;
use throng_core::words::{quoted, suggestion};

use super::part;
use crate::ReadError;

/// A view of part of the network. It never changes the data. Its parts apply in the order of the
/// fields. Users go by their ids, and columns by their names in the output.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Exploration {
    #[serde(skip_serializing_if = "Option::is_none")]
    pub hide_users: Option<Condition>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub hide_links: Option<Condition>,
    /// In a society, hides the links that have only these kinds.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub hide_kinds: Vec<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub remove: Option<Removal>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub around: Option<Neighbourhood>,
    /// Singles out a shortest path between two users.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub path: Option<[String; 2]>,
}

/// A test of a column's values.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Condition {
    pub column: String,
    pub test: Test,
    /// While it is empty, nothing is hidden.
    pub value: String,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Test {
    AtMost,
    AtLeast,
    Is,
    IsNot,
}

impl Test {
    /// The words between a column and a value.
    pub fn words(self) -> &'static str {
        ["is at most", "is at least", "is", "is not"][self as usize]
    }
}

/// Takes out the users who are highest in a column.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Removal {
    pub share: f64,
    /// A column, or [`Removal::RANDOM`].
    pub by: String,
}

impl Removal {
    pub const RANDOM: &str = "random";
}

/// A user with all who are at most so many links away.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Neighbourhood {
    pub user: String,
    pub steps: u32,
}

impl Exploration {
    /// Whether it shows the whole network as it is.
    pub fn is_empty(&self) -> bool {
        *self == Self::default()
    }

    /// The one in a link's part `explore`.
    pub fn of_link(fragment: &str) -> Result<Self, ReadError> {
        let Some(json) = part(fragment, "explore") else { return Ok(Self::default()) };
        let read = serde_json::from_str::<Self>(&json).map_err(|error| error.to_string());
        read.and_then(Self::checked).map_err(|cause| {
            ReadError::new(format!("its \"explore\" cannot be {}: {cause}", quoted(&json)))
        })
    }

    /// The text of a link's part `explore`, which is empty if there is nothing to say.
    pub fn to_part(&self) -> String {
        serde_json::to_string(self).ok().filter(|_| !self.is_empty()).unwrap_or_default()
    }

    pub(crate) fn checked(self) -> Result<Self, String> {
        if let Some(name) = self.hide_kinds.iter().find(|name| LinkKind::named(name).is_none()) {
            let advice = suggestion(name, LinkKind::ALL.iter().map(|kind| kind.key()));
            return Err(format!("{} is no kind of link; {advice}", quoted(name)));
        }
        match &self.remove {
            Some(Removal { share, .. }) if !(0.0..=1.0).contains(share) => {
                Err(format!("the share to remove must be from 0 to 1, not {share}"))
            }
            _ => Ok(self),
        }
    }
}
