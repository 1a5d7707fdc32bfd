//! Fits the growth model to a network. The result has a history, but matches less closely than the
//! `look-alike` model.

mod attributes;
mod search;

use super::LookAlike;
use crate::communities::{CommunityMethod, Planted};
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
    require!(network.graph.links() > 0, "", "a network without links has nothing to imitate");
    let plain = Network::plain(network.graph.clone());
    let (real, communities) = KeyMeasures::of(&plain, seed, true)?;
    let growth = search::search(&plain, &real, &communities, seed, progress)?;

    let mut recipe = Recipe {
        seed,
        network: NetworkModel::Growth(growth),
        communities: CommunityMethod::Planted(Planted::default()),
        ..Recipe::default()
    };
    let mut pipeline = crate::Pipeline::default();
    let (synthetic, _) = pipeline.structure(&recipe, &crate::Inputs::default(), &mut |_| {})?;
    let comparison = real.beside(&KeyMeasures::of(&synthetic, seed, true)?.0);
    let notes = attributes::learn(network, &communities, &mut recipe, &mut pipeline)?;
    Ok(LookAlike { recipe, comparison, notes })
}
