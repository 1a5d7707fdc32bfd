//! The communities as stages of the pipeline.

use std::sync::Arc;

use super::given::counts_from;
use super::{Communities, CommunityMethod, Context, Memberships};
use crate::memo::{Earlier, StageInputs};
use crate::network::Network;
use crate::words::counted;
use crate::{Problem, Random, WarningCode};

#[derive(PartialEq)]
pub(crate) struct CommunityInputs {
    pub method: CommunityMethod,
    pub seed: u64,
    pub network: Earlier<Network>,
    /// For the method `file`.
    pub listed: Option<Earlier<Memberships>>,
}

impl StageInputs for CommunityInputs {
    type Output = Communities;

    fn compute(&self) -> Result<Arc<Communities>, Problem> {
        let (network, listed) = (&self.network.get(), self.listed.as_ref().map(Earlier::get));
        let random = Random::new(self.seed, "communities");
        self.method.find(Context { network, random, loaded: listed.as_deref() }).map(Arc::new)
    }
}

/// A link list cannot show users without links, so a community file may add them to its network.
#[derive(PartialEq)]
pub(crate) struct ListedUserInputs {
    pub network: Earlier<Network>,
    pub listed: Earlier<Memberships>,
}

impl StageInputs for ListedUserInputs {
    type Output = Network;

    fn compute(&self) -> Result<Arc<Network>, Problem> {
        let (network, listed) = (self.network.get(), self.listed.get());
        if listed.strangers_to(&network)? == 0 {
            return Ok(network);
        }
        let mut extended = network.with_users(&listed.users);
        let added = extended.graph.users() - network.graph.users();
        if added > 0 {
            let users = counted(added, "user");
            let message = format!("The communities add {users} without links.");
            extended.warn(WarningCode::UnmatchedUsers, "communities", message);
        }
        if let Some(offset) = listed.offset_to(&network.ids) {
            let cause = counts_from(offset, "The community file", "the network");
            let message = format!("{cause}. If so, each user has another user's community.");
            extended.warn(WarningCode::UnmatchedUsers, "communities", message);
        }
        Ok(Arc::new(extended))
    }
}
