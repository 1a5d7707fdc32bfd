//! Notices when one community has swallowed a network that has several.

use super::Communities;
use crate::detection::{Level, louvain};
use crate::network::Network;
use crate::words::{counted, decimal, thousands};
use crate::{Random, Warning, WarningCode};

/// Louvain's communities count as clearly better if their modularity is this much higher.
const CLEAR_GAIN: f64 = 0.1;

impl Communities {
    /// Warns if most users are in one community, although Louvain finds a clearly better division
    /// in which they are not. `advice` says how to change the setting at `field`.
    pub(super) fn warn_if_collapsed(&mut self, network: &Network, field: &str, advice: &str) {
        let largest_of = |all: &Self| (0..all.count()).map(|one| all.size(one)).max().unwrap_or(0);
        let (users, largest) = (network.graph.users(), largest_of(self));
        if largest <= users / 2 {
            return;
        }
        let of_user = louvain(&Level::of(network), 1.0, &mut Random::new(0, "collapse"));
        let other = Self::by_size(network, of_user);
        if largest_of(&other) <= users / 2 && other.modularity > self.modularity + CLEAR_GAIN {
            let message = format!(
                "One community swallowed {} of the {}, for a modularity of {}. Louvain at its \
                 usual resolution finds {} with a modularity of {}. {advice}",
                thousands(largest),
                counted(users, "user"),
                decimal(self.modularity, 2),
                counted(other.count(), "community"),
                decimal(other.modularity, 2),
            );
            self.warn(Warning::new(WarningCode::DegenerateCommunities, field, message));
        }
    }
}
