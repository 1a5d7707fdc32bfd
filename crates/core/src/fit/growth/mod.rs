//! Fits the growth model to a network. The result has a history, but matches less closely than the
//! `look-alike` model.

mod attributes;
mod search;

use super::review::Review;
use super::trees::Surroundings;
use super::{ColumnChoices, LearningMethod, LookAlike};
use crate::communities::{CommunityMethod, Planted};
use crate::graph::Graph;
use crate::network::{Network, NetworkModel};
use crate::problem::require;
use crate::{Problem, Recipe};
use search::KeyMeasures;

/// Searches the growth model's settings for a look-alike of `network`, ignoring direction and
/// weights. The number of tries is bounded, and falls as the network grows. `progress` hears the
/// share that is done. [`look_alike`](super::look_alike()) comes closer.
pub fn fit(
    network: &Network,
    seed: u64,
    progress: &mut dyn FnMut(f64),
) -> Result<LookAlike, Problem> {
    let choices = ColumnChoices::cross_tables();
    Review::of_network(network, &choices)?.fit_growth(&network.graph, seed, progress)
}

impl Review<'_> {
    /// Like [`fit`], for the reviewed users' network.
    ///
    /// # Errors
    ///
    /// If the network has no links.
    pub fn fit_growth(
        &self,
        graph: &Graph,
        seed: u64,
        progress: &mut dyn FnMut(f64),
    ) -> Result<LookAlike, Problem> {
        require!(graph.links() > 0, "", "a network without links has nothing to imitate");
        let plain = Network::plain(graph.clone());
        let (real, communities) = KeyMeasures::of(&plain, seed, true)?;
        let sizes = search::sizes(graph, &communities, self.choices.least_group());
        let growth = search::search(&plain, &real, &communities, sizes, seed, progress)?;

        let mut recipe = Recipe {
            seed,
            network: NetworkModel::Growth(growth),
            communities: CommunityMethod::Planted(Planted::default()),
            ..Recipe::default()
        };
        let mut pipeline = crate::Pipeline::default();
        let (synthetic, _) = pipeline.structure(&recipe, &crate::Inputs::default(), &mut |_| {})?;
        let comparison = real.beside(&KeyMeasures::of(&synthetic, seed, true)?.0);
        let learnt = match self.choices.method {
            LearningMethod::Trees => {
                self.learn_trees(Surroundings { graph, communities: &communities.of_user })
            }
            LearningMethod::CrossTables => {
                attributes::learn(self, &communities, &recipe, &mut pipeline)?
            }
        };
        let notes = self.put_in(&mut recipe, learnt);
        Ok(LookAlike { recipe, comparison, notes })
    }
}
