use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::growing::{GrowingGraph, SNAPSHOTS};
use super::{Context, Network, Size, USERS, draw_user, pairs_among};
use crate::history::Times;
use crate::problem::require;
use crate::settings::{Fields, Kind, Parameter, Settings, settings};
use crate::words::{counted, thousands};
use crate::{MAX_LINKS, Problem, Random};

settings! {
    /// Preferential attachment (Barabási and Albert, 1999,
    /// <https://doi.org/10.1126/science.286.5439.509>), with the triangles of Holme and Kim (2002,
    /// <https://doi.org/10.1103/PhysRevE.65.026107>). It starts from a clique.
    ///
    /// Takes O(links) time and space.
    #[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
    #[non_exhaustive]
    pub struct Preferential {
        /// How many users there are.
        #[setting(shared USERS)]
        pub users: u32 = 1000,
        /// How many links each new user makes on arriving.
        #[setting("Links of a newcomer", Kind::Whole(1, 100), symbol("m"))]
        pub new_links: u32 = 3,
        /// The chance that a further link closes a triangle. It raises clustering.
        ///
        /// Such a link goes to a friend of the last popular choice.
        #[setting("Friends of friends", Kind::SHARE, symbol("p"))]
        pub triangles: f64 = 0.0,
        /// How many moments the history has.
        #[setting(shared SNAPSHOTS)]
        pub snapshots: u16 = 40,
    }
}

impl Settings for Preferential {
    const LABEL: &str = "Preferential attachment";
    const HELP: &str = "Barabási and Albert's: newcomers befriend the popular, who become hubs.";
    const PARAMETERS: &[Parameter] = Self::FIELDS;

    fn check(&self) -> Result<(), Problem> {
        let (field, users) = ("network.new_links", counted(self.users, "user"));
        require!(self.new_links < self.users, field, "there must be fewer than the {users}");
        require!(
            self.links_among(self.users) <= MAX_LINKS.into(),
            field,
            "{users} would have more than the limit of {} links",
            thousands(MAX_LINKS)
        );
        Ok(())
    }
}

impl Preferential {
    /// How many links there are once this many users have arrived.
    fn links_among(&self, users: u32) -> u64 {
        let founders = users.min(self.new_links + 1);
        pairs_among(founders) + u64::from(self.new_links) * u64::from(users - founders)
    }

    pub(super) fn size(&self) -> Size {
        Size::of(self.users, self.links_among(self.users) as u32, self.snapshots > 0)
    }

    pub(super) fn generate(&self, mut context: Context) -> Result<Arc<Network>, Problem> {
        let mut graph = GrowingGraph::with_capacity(self.users, self.size().links as u32);
        for _ in 0..self.users {
            let user = graph.add_user();
            if user <= self.new_links {
                (0..user).for_each(|founder| graph.link(user, founder, false));
            } else {
                self.attach(&mut graph, user, &mut context.random);
            }
        }
        let size_at = |snapshot: u64| {
            let users = (u64::from(self.users) * snapshot).div_ceil(self.snapshots.into()) as u32;
            (users, self.links_among(users) as u32)
        };
        let sizes = Vec::from_iter((1..=self.snapshots.into()).map(size_at));
        let mut network = graph.finish(Times::steps(self.snapshots.into()), &sizes);
        network.predicted_exponent = Some(3.0);
        network.note_links(self.links_among(self.users));
        Ok(Arc::new(network))
    }

    fn attach(&self, graph: &mut GrowingGraph, user: u32, random: &mut Random) {
        let (ends, mut popular) = (2 * graph.links(), None);
        for _ in 0..self.new_links {
            let is_free = |other: u32| graph.can_link(user, other);
            let nearby = popular.filter(|_| random.chance(self.triangles)).and_then(|popular| {
                let friends = graph.neighbours(popular, false);
                let (count, fits) = (friends.len() as u32, |at: u32| is_free(friends[at as usize]));
                Some(
                    friends[draw_user(count, random, |random| random.below(count), fits)? as usize],
                )
            });
            if nearby.is_none() {
                popular = draw_user(user, random, |random| graph.end(random.below(ends)), is_free);
            }
            // There are always more earlier users than new links.
            nearby.or(popular).inspect(|&other| graph.link(user, other, false));
        }
    }
}
