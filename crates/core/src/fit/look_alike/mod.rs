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

use super::review::Review;
use super::trees::{self, Surroundings, links};
use super::{ColumnChoices, LearningMethod, LookAlike, NO_ATTRIBUTES, WEAK_PAIRS};
use crate::communities::{CommunityMethod, Planted};
use crate::graph::Graph;
use crate::network::{Network, NetworkModel};
use crate::people::{ClassRule, PeopleSettings};
use crate::problem::require;
use crate::sorting::sort_by_key;
use crate::words::{listed, quoted};
use crate::{Dataset, Inputs, Pipeline, Problem, Recipe, Stage};
use people::People;
use pooling::LeastGroup;
use totals::Totals;

/// What to expect of a look-alike of another size.
pub const SCALING_NOTE: &str = "With more or fewer users, the links follow. Degrees, clustering, \
    assortativity and the communities' sizes carry over. Modularity, paths and the number of \
    communities do not, and the hubs do not grow.";

/// Homophily from this value up counts as high. Any network can reach a lower one.
const HIGH_HOMOPHILY: f64 = 0.3;
/// Roughly the share of the time that measuring the real network takes. The comparison at the end
/// takes as much again.
const MEASURING: f64 = 0.1;

/// The recipe of a look-alike of `network` and its people, ignoring direction, weights and time. It
/// is generated once, for the comparison. `progress` hears the share that is done. The people are
/// learnt by cross-tables; the crate `throng` has a method that keeps more of them.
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
    found.generate_and_compare(progress)?;
    Ok(found)
}

impl LookAlike {
    /// Like [`look_alike`], but without generating it, and so without the comparison.
    pub fn uncompared(network: &Network, seed: u64, pooling: Pooling) -> Result<Self, Problem> {
        let choices = ColumnChoices::cross_tables();
        Review::of_network(network, &choices)?.look_alike(&network.graph, seed, pooling)
    }

    /// Generates the look-alike and fills in its comparison. `progress` hears the share that is
    /// done of the whole fit.
    #[doc(hidden)]
    pub fn generate_and_compare(
        &mut self,
        progress: &mut dyn FnMut(f64),
    ) -> Result<Dataset, Problem> {
        let steps = &mut |stage, done: f64| {
            let done = if stage == Stage::Network { done } else { 1.0 };
            progress(MEASURING + (1.0 - 2.0 * MEASURING) * done)
        };
        let data = Pipeline::default().run_in_steps(&self.recipe, &Inputs::default(), steps)?;
        if let Some(both) = SideBySide::of(&data)? {
            self.comparison = both.rows;
        }
        Ok(data)
    }
}

impl<'a> Review<'a> {
    /// Reviews the columns of a network's users, and puts them in the order in which trees learn
    /// them.
    ///
    /// # Errors
    ///
    /// As for [`Review::of`].
    pub fn of_network(network: &'a Network, choices: &'a ColumnChoices) -> Result<Self, Problem> {
        let graph = &network.graph;
        Self::of(&network.columns, graph.users(), Some(graph), choices)
            .map(|it| it.by_homophily(graph))
    }

    /// What friends share most comes first, since a column that rests on a scattered one would be
    /// scattered too. Categories go before numbers, so that the links can be told by their groups.
    #[must_use]
    pub fn by_homophily(mut self, graph: &Graph) -> Self {
        if self.choices.method == LearningMethod::Trees {
            sort_by_key(&mut self.kept, |kept| {
                let homophily = links::real_homophily(graph, kept).unwrap_or(-1.0);
                let is_category = kept.variable.as_ref().is_some_and(links::makes_groups);
                let rank =
                    4.0 * f64::from(homophily >= HIGH_HOMOPHILY) + 2.0 * f64::from(is_category);
                !((rank + homophily + 1.0) as f32).to_bits()
            });
        }
        self
    }

    /// The recipe of a look-alike of the reviewed users' network, without its comparison.
    ///
    /// # Errors
    ///
    /// If the network has no links.
    pub fn look_alike(
        &self,
        graph: &Graph,
        seed: u64,
        pooling: Pooling,
    ) -> Result<LookAlike, Problem> {
        require!(graph.links() > 0, "", "a network without links has nothing to imitate");
        let least = match pooling {
            Pooling::Pooled => LeastGroup(self.choices.least_group() as usize),
            Pooling::Exact => LeastGroup::EXACT,
        };
        let by_tables =
            (self.choices.method == LearningMethod::CrossTables).then(|| People::of(graph, self));
        let levels = by_tables
            .as_ref()
            .map_or_else(|| self.most_shared_levels(graph), People::most_shared_levels);
        let Totals { model, communities, row_of } =
            Totals::of(graph, levels.as_deref(), seed, least, self.choices.method)?;
        let mut recipe = Recipe {
            seed,
            network: NetworkModel::LookAlike(Box::new(model)),
            communities: CommunityMethod::Planted(Planted::default()),
            ..Recipe::default()
        };
        let learnt = match by_tables {
            Some(people) => people.with_profiles(&communities),
            None => self.learn_trees(Surroundings { graph, communities: &row_of }),
        };
        let notes = self.put_in(&mut recipe, learnt);
        Ok(LookAlike { recipe, comparison: Vec::new(), notes })
    }

    /// Each user's class in the first column, if friends share it much.
    fn most_shared_levels(&self, graph: &Graph) -> Option<Vec<u16>> {
        let (kept, first) = self.learnt().next()?;
        let levels = first.codes.iter().map(|&code| first.class_of[usize::from(code)]);
        (links::real_homophily(graph, kept)? >= HIGH_HOMOPHILY).then(|| levels.collect())
    }

    pub(super) fn learn_trees(&self, network: Surroundings) -> (PeopleSettings, Option<String>) {
        let (people, is_cut) = trees::learn(self, Some(network), &mut |_| {});
        (people, is_cut.then(|| WEAK_PAIRS.into()))
    }

    /// Gives a recipe the learnt people, if there are any, and returns notes for the user.
    pub(super) fn put_in(
        &self,
        recipe: &mut Recipe,
        (mut people, note): (PeopleSettings, Option<String>),
    ) -> Vec<String> {
        self.add_invented(&mut people, false);
        if people.attributes.is_empty() && !self.invents {
            recipe.people.attributes.clear();
            recipe.people.profiles.clear();
            recipe.people.assignment.clear();
            recipe.people.class = ClassRule::default();
            return self.left_out();
        }
        if people.attributes.is_empty() {
            return [vec![NO_ATTRIBUTES.into()], self.left_out()].concat();
        }
        let names =
            listed(people.attributes.iter().map(|attribute| quoted(&attribute.name)), "and");
        recipe.people = people;
        let learnt = format!(
            "Learnt {names}: their values, and how they go with one another and with the network."
        );
        [learnt].into_iter().chain(note).chain(self.left_out()).collect()
    }
}
