//! Summarises a real network as the tables of the model `look-alike`.

mod comparison;
mod disclosure;
mod division;
mod people;
mod pooling;
mod totals;

pub use comparison::{Curves, SideBySide};
pub use disclosure::disclosures;
pub use pooling::Pooling;

use super::LookAlike;
use crate::communities::{CommunityMethod, Planted};
use crate::network::{Network, NetworkModel};
use crate::problem::require;
use crate::{Inputs, Pipeline, Problem, Recipe, Stage};
use people::People;
use totals::Totals;

/// What to expect of a look-alike of another size.
pub const SCALING_NOTE: &str = "With more or fewer users, the links follow. Degrees, clustering, \
    assortativity and the communities' sizes carry over. Modularity, paths and the number of \
    communities do not, and the hubs do not grow.";

/// Roughly the share of the time that measuring the real network takes. The comparison at the end
/// takes as much again.
const MEASURING: f64 = 0.1;

/// The recipe of a look-alike of `network` and its people, ignoring direction, weights and time. It
/// is generated once, for the comparison. `progress` hears the share that is done.
///
/// ```
/// use throng_core::fit::{Pooling, look_alike};
/// use throng_core::{Inputs, Pipeline, Recipe};
///
/// let real = Pipeline::default().run(&Recipe::preset("campus")?, &Inputs::default(), &mut |_| {})?;
/// let found = look_alike(&real.network, 1, Pooling::Pooled, &mut |_| {})?;
/// let clustering = found.comparison.iter().find(|row| row.name == "Transitivity").unwrap();
/// assert!((clustering.real - clustering.synthetic).abs() < 0.02);
/// # Ok::<(), throng_core::Problem>(())
/// ```
///
/// # Errors
///
/// If the network has no links.
pub fn look_alike(
    network: &Network,
    seed: u64,
    pooling: Pooling,
    progress: &mut dyn FnMut(f64),
) -> Result<LookAlike, Problem> {
    let mut found = LookAlike::uncompared(network, seed, pooling)?;
    let steps = &mut |stage, done: f64| {
        let done = if stage == Stage::Network { done } else { 1.0 };
        progress(MEASURING + (1.0 - 2.0 * MEASURING) * done)
    };
    let data = Pipeline::default().run_in_steps(&found.recipe, &Inputs::default(), steps)?;
    found.comparison = SideBySide::of(&data)?.map(|both| both.rows).unwrap_or_default();
    Ok(found)
}

impl LookAlike {
    /// Like [`look_alike`], but without generating it, and so without the comparison.
    pub fn uncompared(network: &Network, seed: u64, pooling: Pooling) -> Result<Self, Problem> {
        require!(network.graph.links() > 0, "", "a network without links has nothing to imitate");
        let people = People::of(network);
        let levels = people.most_shared_levels();
        let Totals { model, communities } =
            Totals::of(&network.graph, levels.as_deref(), seed, pooling)?;
        let mut recipe = Recipe {
            seed,
            network: NetworkModel::LookAlike(Box::new(model)),
            communities: CommunityMethod::Planted(Planted::default()),
            ..Recipe::default()
        };
        let notes = people.put_in(&mut recipe.people, &communities);
        Ok(Self { recipe, comparison: Vec::new(), notes })
    }
}
