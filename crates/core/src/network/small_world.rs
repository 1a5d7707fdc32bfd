use std::sync::Arc;

use rustc_hash::FxHashSet;
use serde::{Deserialize, Serialize};

use super::{Context, Network, Size, USERS, draw_user};
use crate::graph::Graph;
use crate::problem::require;
use crate::settings::{Fields, Kind, Parameter, Settings, settings};
use crate::words::{counted, thousands};
use crate::{MAX_LINKS, MAX_USERS, Problem};

settings! {
    /// The small world of Watts and Strogatz (1998, <https://doi.org/10.1038/30918>): a ring of
    /// neighbours, a few of whose links are moved to anyone.
    ///
    /// Takes O(links) time and space.
    #[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
    #[non_exhaustive]
    pub struct SmallWorld {
        /// How many users there are.
        #[setting(shared USERS)]
        pub users: u32 = 1000,
        /// An even number: half of them are on either side.
        ///
        /// Each user is linked to this many of the nearest on the ring.
        #[setting("Neighbours on the ring", Kind::Whole(2, MAX_USERS as u64), symbol("k"))]
        pub neighbours: u32 = 10,
        /// The chance that a link is moved to anyone.
        #[setting("Shortcuts", Kind::SHARE, symbol("p"))]
        pub rewiring: f64 = 0.05,
    }
}

impl Settings for SmallWorld {
    const LABEL: &str = "Small world";
    const HELP: &str = "Watts and Strogatz's: a ring of neighbours, with a few shortcuts.";
    const PARAMETERS: &[Parameter] = Self::FIELDS;

    fn check(&self) -> Result<(), Problem> {
        let (field, users) = ("network.neighbours", counted(self.users, "user"));
        require!(
            self.neighbours.is_multiple_of(2),
            field,
            "it must be even, with half on either side"
        );
        require!(self.neighbours < self.users, field, "there must be fewer than the {users}");
        require!(
            self.size().links <= MAX_LINKS.into(),
            field,
            "{users} would have more than the limit of {} links",
            thousands(MAX_LINKS)
        );
        Ok(())
    }
}

impl SmallWorld {
    pub(super) fn size(&self) -> Size {
        let users = u64::from(self.users);
        Size { users, links: users * u64::from(self.neighbours / 2), spells: 0 }
    }

    pub(super) fn generate(&self, mut context: Context) -> Result<Arc<Network>, Problem> {
        let (users, random) = (self.users, &mut context.random);
        let key = |a: u32, b: u32| (a.min(b), a.max(b));
        let laps = (1..=self.neighbours / 2)
            .flat_map(|lap| (0..users).map(move |user| (user, (user + lap) % users)));
        let mut links: Vec<(u32, u32)> = laps.collect();
        // The pairs that differ from the ring: linked if far apart on it, and otherwise not.
        let mut changed = FxHashSet::default();
        let is_near =
            |a: u32, b: u32| a.abs_diff(b).min(users - a.abs_diff(b)) <= self.neighbours / 2;
        for (user, far) in &mut links {
            if !random.chance(self.rewiring) {
                continue;
            }
            let is_free = |other: u32| {
                other != *user && is_near(*user, other) == changed.contains(&key(*user, other))
            };
            let Some(other) = draw_user(users, random, |random| random.below(users), is_free)
            else {
                continue;
            };
            for pair in [key(*user, std::mem::replace(far, other)), key(*user, other)] {
                _ = changed.remove(&pair) || changed.insert(pair);
            }
        }
        let mut network = Network::plain(Graph::from_links(users, links.iter().copied()));
        network.note_links(self.size().links);
        Ok(Arc::new(network))
    }
}
