//! The users whom a contagion runs among.

use super::contacts::days_of;
use crate::communities::Communities;
use crate::data::{Moment, Network};
use crate::graph::Labels;
use crate::history::History;

/// The final users, or all who were ever there if the contagion follows a history.
pub(super) struct Population<'a> {
    pub network: &'a Network,
    /// The history that it follows, if any.
    pub history: Option<&'a History>,
    communities: &'a Communities,
    /// With a history, each user's number in the final network.
    final_numbers: Vec<Option<u32>>,
}

impl<'a> Population<'a> {
    pub fn new(network: &'a Network, communities: &'a Communities, is_over_time: bool) -> Self {
        let history = network.history.as_ref().filter(|_| is_over_time);
        let final_numbers = history.map(History::final_numbers).unwrap_or_default();
        Self { network, history, communities, final_numbers }
    }

    pub fn ids(&self) -> &Labels {
        self.history.map_or(&self.network.ids, |history| &history.ids)
    }

    pub fn count(&self) -> u32 {
        self.ids().count()
    }

    /// The same user in the final network, unless they left before the end.
    pub fn final_user(&self, user: u32) -> Option<u32> {
        self.final_numbers.get(user as usize).copied().unwrap_or(Some(user))
    }

    /// A user who left before the end has none.
    pub fn community(&self, user: u32) -> Option<u32> {
        Some(self.communities.of_user[self.final_user(user)? as usize])
    }

    /// For each user, whether they are there on day 0.
    pub fn is_there_at_first(&self) -> Vec<bool> {
        let mut is_there = vec![self.history.is_none(); self.count() as usize];
        if let Some(history) = self.history {
            let dates = Moment::of_snapshots(history);
            let early = history.users.iter().filter(|spell| days_of(spell.span, &dates).start == 0);
            early.for_each(|spell| is_there[spell.user as usize] = true);
        }
        is_there
    }
}
