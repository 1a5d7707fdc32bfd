//! Runs a recipe's stages in order.

mod dataset;
mod stage;

use std::sync::Arc;

pub use dataset::Dataset;
pub use stage::Stage;

use crate::communities::{
    Communities, CommunityInputs, CommunityMethod, ListedUserInputs, Memberships,
};
use crate::follows::FollowInputs;
use crate::memo::{Earlier, Memo, StageInputs};
use crate::network::{Network, NetworkInputs};
use crate::people::{
    Attribute, Locale, NameSource, NameTables, People, PeopleInputs, PeopleSettings, RankingInputs,
    SeedInputs, Seeds, UserRankings,
};
use crate::report::{Report, ReportInputs};
use crate::{Problem, Recipe, batches};
use dataset::{CacheInputs, MeasureInputs, RequiredResults, measure_once};

/// What a recipe's `file` stages need, read by the caller. A stage is computed again when it is
/// given another `Arc`, even one with equal content.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Inputs {
    /// For the network model `file`.
    pub network: Option<Arc<Network>>,
    /// For the community method `file`.
    pub communities: Option<Arc<Memberships>>,
}

impl Inputs {
    /// The loaded communities, if the recipe uses them.
    fn listed(&self, recipe: &Recipe) -> Option<Earlier<Memberships>> {
        let is_used = matches!(recipe.communities, CommunityMethod::File(_));
        self.communities.as_ref().filter(|_| is_used).map(Earlier::from)
    }
}

/// Runs recipes, and keeps each stage's last result for as long as its inputs stay the same.
#[derive(Debug)]
pub struct Pipeline {
    memo: Memo,
    name_source: NameSource,
    /// The last that were used.
    name_tables: Arc<NameTables>,
    measures_early: bool,
}

impl Default for Pipeline {
    fn default() -> Self {
        Self::with_names_from(Locale::built_in_names)
    }
}

type PeopleStages = (Arc<Seeds>, Arc<People>, Arc<Report>);

impl Pipeline {
    /// A pipeline that asks for a locale's names when it needs them. A program that makes no other
    /// pipeline does not have to hold them all.
    #[doc(hidden)]
    pub fn with_names_from(name_source: NameSource) -> Self {
        Self {
            memo: Memo::default(),
            name_source,
            name_tables: Arc::default(),
            measures_early: false,
        }
    }

    /// Lets a spare core compute [`Dataset::measures`] during each run, for a caller who is sure to
    /// ask for them.
    #[doc(hidden)]
    pub fn expect_measures(&mut self) {
        self.measures_early = true;
    }

    /// Makes what `recipe` asks for. `progress` hears of each stage that has to be computed.
    ///
    /// # Errors
    ///
    /// The first of [`Recipe::problems`], or what only shows on the way, such as a missing file.
    pub fn run(
        &mut self,
        recipe: &Recipe,
        inputs: &Inputs,
        progress: &mut dyn FnMut(Stage),
    ) -> Result<Dataset, Problem> {
        self.run_in_steps(recipe, inputs, &mut at_each_start(progress))
    }

    /// Like [`Pipeline::run`], but `progress` also hears how much of a stage is done: 0 at its
    /// start, and more from a slow model as it goes.
    pub fn run_in_steps(
        &mut self,
        recipe: &Recipe,
        inputs: &Inputs,
        progress: &mut dyn FnMut(Stage, f64),
    ) -> Result<Dataset, Problem> {
        let network = self.network(recipe, inputs, progress)?;
        let settings = Arc::new(recipe.people.clone());

        let rankings = RankingInputs { network: Earlier::from(&network) };
        // Ranking does not depend on the communities, so other cores can do it meanwhile.
        let is_early = batches::has_spare_cores() && !self.memo.holds(&rankings);
        let (communities, early) = batches::both(
            || self.communities(recipe, inputs, &network, progress),
            || is_early.then(|| rankings.compute()),
        );
        let communities = communities?;
        let rankings = match early {
            Some(result) => {
                progress(Stage::Standing, 0.0);
                self.memo.keep(rankings, result?)
            }
            None => self.stage(Stage::Standing, rankings, progress)?,
        };

        let summary_measures =
            self.memo.get(MeasureInputs { communities: Earlier::from(&communities) })?;
        // Much of the work on the people leaves a core idle, and the measures do not depend on it.
        let is_early = self.measures_early && batches::has_spare_cores();
        let measure = || {
            if is_early {
                measure_once(&summary_measures, &network, &rankings, &communities, recipe);
            }
        };
        let people = || self.people(recipe, &settings, &network, &communities, &rankings, progress);
        let (seeds, people, report) = batches::with_background(people, measure)?;
        let measure_cache = self.memo.get(CacheInputs {
            network: Earlier::from(&network),
            sources: recipe.measures.as_ref().and_then(|measures| measures.sources),
        })?;
        let required = RequiredResults {
            network,
            communities,
            rankings,
            seeds,
            people,
            report,
            summary_measures,
            measure_cache,
            people_settings: settings,
        };
        Dataset::with_optional_stages(recipe, required, self, progress)
    }

    /// Like [`Pipeline::run`], but stops at the network and its communities.
    pub fn structure(
        &mut self,
        recipe: &Recipe,
        inputs: &Inputs,
        progress: &mut dyn FnMut(Stage),
    ) -> Result<(Arc<Network>, Arc<Communities>), Problem> {
        let progress = &mut at_each_start(progress);
        let network = self.network(recipe, inputs, progress)?;
        let communities = self.communities(recipe, inputs, &network, progress)?;
        Ok((network, communities))
    }

    fn network(
        &mut self,
        recipe: &Recipe,
        inputs: &Inputs,
        progress: &mut dyn FnMut(Stage, f64),
    ) -> Result<Arc<Network>, Problem> {
        recipe.check()?;
        let network = NetworkInputs::new(&recipe.network, recipe.seed, inputs.network.as_ref());
        let is_new = !self.memo.holds(&network);
        if is_new {
            // Every result depends on the network, so all can be dropped to make room for the new
            // one.
            self.memo = Memo::default();
        }
        let network = self.stage(Stage::Network, network, progress)?;
        let network = match inputs.listed(recipe).filter(|_| recipe.network_file().is_some()) {
            Some(listed) => {
                self.memo.get(ListedUserInputs { network: Earlier::from(&network), listed })?
            }
            None => network,
        };
        let Some(settings) = recipe.follows.clone() else { return Ok(network) };
        let follows =
            FollowInputs { settings, seed: recipe.seed, network: Earlier::from(&network) };
        // To a listener, the model's links and their direction are one stage.
        if is_new { self.memo.get(follows) } else { self.stage(Stage::Network, follows, progress) }
    }

    fn communities(
        &mut self,
        recipe: &Recipe,
        inputs: &Inputs,
        network: &Arc<Network>,
        progress: &mut dyn FnMut(Stage, f64),
    ) -> Result<Arc<Communities>, Problem> {
        let communities = CommunityInputs {
            method: recipe.communities.clone(),
            seed: recipe.seed,
            network: Earlier::from(network),
            listed: inputs.listed(recipe),
        };
        self.stage(Stage::Communities, communities, progress)
    }

    /// The stages from the seeds to the report on the people.
    fn people(
        &mut self,
        recipe: &Recipe,
        settings: &Arc<PeopleSettings>,
        network: &Arc<Network>,
        communities: &Arc<Communities>,
        rankings: &Arc<UserRankings>,
        progress: &mut dyn FnMut(Stage, f64),
    ) -> Result<PeopleStages, Problem> {
        let seed = recipe.seed;
        let seeds = SeedInputs {
            share: settings.spread.seed_share,
            delta: settings.spread.delta,
            seed,
            network: Earlier::from(network),
            communities: Earlier::from(communities),
            rankings: Earlier::from(rankings),
        };
        let seeds = self.stage(Stage::Seeds, seeds, progress)?;

        let people = PeopleInputs {
            settings: settings.clone(),
            seed,
            network: Earlier::from(network),
            communities: Earlier::from(communities),
            seeds: Earlier::from(&seeds),
            name_tables: self.name_tables(recipe)?,
        };
        let people = self.stage(Stage::People, people, progress)?;

        let report = self.memo.get(ReportInputs {
            no_effect: recipe.no_effect_warnings(),
            settings: settings.clone(),
            network: Earlier::from(network),
            communities: Earlier::from(communities),
            seeds: Earlier::from(&seeds),
            people: Earlier::from(&people),
        })?;
        Ok((seeds, people, report))
    }

    fn name_tables(&mut self, recipe: &Recipe) -> Result<Arc<NameTables>, Problem> {
        let (locale, needs_names) = (recipe.locale(), recipe.invents(Attribute::needs_names));
        if self.name_tables.locale != locale || needs_names && !self.name_tables.has_names() {
            self.name_tables = Arc::new(match needs_names {
                true => NameTables::load(locale, self.name_source)?,
                false => NameTables::without_names(locale),
            });
        }
        Ok(self.name_tables.clone())
    }

    /// A stage's result, announced if it has to be computed.
    fn stage<T: StageInputs>(
        &mut self,
        stage: Stage,
        inputs: T,
        progress: &mut dyn FnMut(Stage, f64),
    ) -> Result<Arc<T::Output>, Problem> {
        if !self.memo.holds(&inputs) {
            progress(stage, 0.0);
        }
        self.memo.get_in_steps(inputs, &mut |done| progress(stage, done))
    }
}

fn at_each_start(progress: &mut dyn FnMut(Stage)) -> impl FnMut(Stage, f64) {
    |stage, done| {
        if done == 0.0 {
            progress(stage);
        }
    }
}
