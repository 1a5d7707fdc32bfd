use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::{
    Context, LINKS, MEAN_DEGREE, Network, Size, USERS, check_room, links_for, pairs_among,
};
use crate::graph::Graph;
use crate::settings::{Fields, Parameter, Settings, settings};
use crate::{Problem, Random};

/// Each draw is new with a chance of at least a half, so this many rounds never leave a link
/// missing.
const MAX_ROUNDS: u32 = 200;

settings! {
    /// The random graph G(n, m) of Erdős and Rényi (1959), in which every set of m links is
    /// equally likely.
    ///
    /// Takes O(links · log links) time, and O(links) space.
    #[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
    #[non_exhaustive]
    pub struct Uniform {
        /// How many users there are.
        #[setting(shared USERS)]
        pub users: u32 = 1000,
        /// How many distinct links there are.
        #[setting(shared LINKS)]
        pub links: u32 = 7000,
        /// The mean number of friends. Where it is given, it decides `links`.
        #[setting(shared MEAN_DEGREE)]
        pub mean_degree: Option<f64>,
    }
}

impl Settings for Uniform {
    const LABEL: &str = "Random";
    const HELP: &str =
        "Erdős and Rényi's: any two users are as likely to be friends as any others.";
    const PARAMETERS: &[Parameter] = Self::FIELDS;

    fn check(&self) -> Result<(), Problem> {
        check_room(self.users, self.links, self.mean_degree)
    }
}

impl Uniform {
    pub(super) fn size(&self) -> Size {
        Size::of(self.users, links_for(self.users, self.links, self.mean_degree), false)
    }

    pub(super) fn generate(&self, mut context: Context) -> Result<Arc<Network>, Problem> {
        let absent = pairs_among(self.users).saturating_sub(self.links.into());
        let graph = if absent < self.links.into() {
            let absent = self.draw(absent as usize, &mut context.random);
            let pairs = (0..self.users).flat_map(|a| (a + 1..self.users).map(move |b| (a, b)));
            Graph::from_links(self.users, pairs.filter(|pair| absent.binary_search(pair).is_err()))
        } else {
            let links = self.draw(self.links as usize, &mut context.random);
            Graph::from_links(self.users, links.iter().copied())
        };
        let mut network = Network::plain(graph);
        network.warn_if_sparse(self.users, self.links);
        network.note_links(self.links.into());
        Ok(Arc::new(network))
    }

    /// Draws `count` distinct pairs, in ascending order. `count` is at most half of all pairs.
    fn draw(&self, count: usize, random: &mut Random) -> Vec<(u32, u32)> {
        let mut pairs = Vec::with_capacity(count);
        for _ in 0..MAX_ROUNDS {
            if pairs.len() == count {
                break;
            }
            pairs.resize_with(count, || {
                let (a, b) = (random.below(self.users), random.below(self.users - 1));
                if b < a { (b, a) } else { (a, b + 1) }
            });
            // The stable sort is quick on what is nearly sorted.
            pairs.sort();
            pairs.dedup();
        }
        pairs
    }
}
