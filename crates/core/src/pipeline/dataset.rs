use std::borrow::Cow;
use std::sync::{Arc, OnceLock};

use serde_json::Value;

use super::{Pipeline, Stage};
use crate::communities::{Communities, Memberships};
use crate::history::MemberSpell;
use crate::measure_columns::column_name;
use crate::measures::{LinkMeasure, MeasureCache, Measured, Measures, UserMeasure};
use crate::memo::{Earlier, StageInputs};
use crate::network::Network;
use crate::optional_stage::{EarlierResults, OptionalStage, Output};
use crate::output::OutputIds;
use crate::people::{
    AttributeKind, Everyone, FinalState, HistoricalColumns, LinkWeights, People, PeopleSettings,
    Seeds, UserRankings,
};
use crate::report::Report;
use crate::stage_list::with_optional_stages;
use crate::{Problem, Recipe, TypedColumn, Warning, WarningCode};

/// The results of the stages that every run has.
pub(super) struct RequiredResults {
    pub network: Arc<Network>,
    pub communities: Arc<Communities>,
    pub rankings: Arc<UserRankings>,
    pub seeds: Arc<Seeds>,
    pub people: Arc<People>,
    pub report: Arc<Report>,
    pub summary_measures: Arc<OnceLock<Measures>>,
    pub measure_cache: Arc<MeasureCache>,
    pub people_settings: Arc<PeopleSettings>,
}

/// Declares [`Dataset`] with a field for each optional stage, and the methods that visit those.
macro_rules! declare_dataset {
    ($(
        $(#[$doc:meta])*
        $stage:ident {
            key: $key:ident, settings: $settings:ty, output: $output:ty, progress: $label:literal,
        }
    )+) => {
        /// Everything that a recipe made. It is cheap to clone.
        #[derive(Clone, Debug)]
        #[non_exhaustive]
        pub struct Dataset {
            /// What was asked.
            pub recipe: Arc<Recipe>,
            /// The users and links.
            pub network: Arc<Network>,
            /// The communities.
            pub communities: Arc<Communities>,
            /// Users' authority and triangles.
            pub standing: Arc<UserRankings>,
            /// Users' roles.
            pub seeds: Arc<Seeds>,
            /// Users' values.
            pub people: Arc<People>,
            /// What was achieved.
            pub report: Arc<Report>,
            $(
                $(#[$doc])*
                /// It is `None` unless the recipe asks for it.
                pub $key: Option<Arc<$output>>,
            )+
            summary_measures: Arc<OnceLock<Measures>>,
            measure_cache: Arc<MeasureCache>,
            past: Arc<OnceLock<HistoricalColumns>>,
        }

        impl Dataset {
            /// Completes a run with the optional stages that its recipe asks for.
            pub(super) fn with_optional_stages(
                recipe: &Recipe,
                required: RequiredResults,
                pipeline: &mut Pipeline,
                progress: &mut dyn FnMut(Stage, f64),
            ) -> Result<Self, Problem> {
                let earlier = || EarlierResults {
                    seed: recipe.seed,
                    network: Earlier::from(&required.network),
                    communities: Earlier::from(&required.communities),
                    rankings: Earlier::from(&required.rankings),
                    people: Earlier::from(&required.people),
                    people_settings: required.people_settings.clone(),
                    measure_cache: Earlier::from(&required.measure_cache),
                    has_only_grown: recipe.network.only_grows(),
                };
                $(
                    let inputs = recipe.$key.as_ref().map(|settings| settings.inputs(earlier()));
                    let run = |inputs| pipeline.stage(Stage::$stage, inputs, progress);
                    let $key = inputs.map(run).transpose()?;
                )+
                Ok(Self {
                    recipe: Arc::new(recipe.clone()),
                    network: required.network,
                    communities: required.communities,
                    standing: required.rankings,
                    seeds: required.seeds,
                    people: required.people,
                    report: required.report,
                    $($key,)+
                    summary_measures: required.summary_measures,
                    measure_cache: required.measure_cache,
                    past: Arc::default(),
                })
            }

            /// What the optional stages add to `report.json`, each under its key and in order.
            #[doc(hidden)]
            pub fn stage_reports(&self) -> Vec<(&'static str, Value)> {
                let all = [$((
                    <$settings>::REPORT_KEY.unwrap_or(stringify!($key)),
                    report_of::<$settings>(self.$key.as_deref()),
                )),+];
                all.into_iter().filter_map(|(key, report)| Some((key, report?))).collect()
            }

            fn warnings_of_optional_stages(&self) -> impl Iterator<Item = Warning> {
                let all = [$(self.$key.as_deref().map(<$settings>::warnings)),+];
                all.into_iter().flatten().flatten()
            }
        }
    };
}
with_optional_stages!(declare_dataset);

fn report_of<T: OptionalStage>(output: Option<&Output<T>>) -> Option<Value> {
    output.map_or(T::IS_NULL_WHEN_UNUSED.then_some(Value::Null), T::report)
}

/// Keeps the cell that [`Dataset::measures`] fills later, so that the measures outlast a run.
/// Everything else that they read (the network, the method and the seed) is an input of the
/// communities, so those alone are compared.
#[derive(PartialEq)]
pub(super) struct MeasureInputs {
    pub communities: Earlier<Communities>,
}

impl StageInputs for MeasureInputs {
    type Output = OnceLock<Measures>;

    fn compute(&self) -> Result<Arc<Self::Output>, Problem> {
        Ok(Arc::default())
    }
}

/// Keeps the measures of users and links for as long as the network stays the same.
#[derive(PartialEq)]
pub(super) struct CacheInputs {
    pub network: Earlier<Network>,
    pub sources: Option<u32>,
}

impl StageInputs for CacheInputs {
    type Output = MeasureCache;

    fn compute(&self) -> Result<Arc<MeasureCache>, Problem> {
        Ok(Arc::new(MeasureCache::new(self.sources)))
    }
}

impl Dataset {
    /// A measure of every user, whether or not the recipe makes it a column. It is computed when
    /// first asked for, and `progress` then hears the share that is done.
    pub fn measure_users(&self, measure: UserMeasure, progress: &mut dyn FnMut(f64)) -> &Measured {
        self.measure_cache.of_users(measure, &self.network, progress)
    }

    /// The same for a measure of links, by the graph's slots.
    pub fn measure_links(&self, measure: LinkMeasure, progress: &mut dyn FnMut(f64)) -> &Measured {
        self.measure_cache.of_links(measure, &self.network, progress)
    }

    /// Whether a measure of users has been computed already.
    #[doc(hidden)]
    pub fn has_measured(&self, measure: UserMeasure) -> bool {
        self.measure_cache.has(measure)
    }

    /// A measure's name in the table of users, which gives way to the user's own columns.
    #[doc(hidden)]
    pub fn name_of_measure(&self, measure: UserMeasure) -> String {
        self.name_of_computed(measure.key())
    }

    /// The name of a computed column of users, which gives way to a column that the user has named.
    #[doc(hidden)]
    pub fn name_of_computed(&self, key: &str) -> String {
        column_name(key, &self.network, &self.people)
    }

    /// The network's measures. They are costly, and so computed when first asked for.
    pub fn measures(&self) -> &Measures {
        let Self { summary_measures, network, standing, communities, recipe, .. } = self;
        measure_once(summary_measures, network, standing, communities, recipe)
    }

    /// All that the run warns of: the report's warnings, and then those of the optional stages.
    #[doc(hidden)]
    pub fn coded_warnings(&self) -> Vec<Warning> {
        let Self { recipe, network, communities, people, report, .. } = self;
        let mut warnings = recipe.no_effect_warnings();
        warnings.extend(crate::report::warnings(
            &recipe.people,
            network,
            communities,
            people,
            &report.attributes,
        ));
        warnings.extend(self.warnings_of_optional_stages());
        let residents = network.society.iter().flat_map(|society| &society.residents);
        if self.endorsements.is_some() && residents.into_iter().any(|it| !it.is_adult()) {
            let message = "Skills are dealt without regard to age, so children have them too. The \
                           online view (network.view) has only adults.";
            warnings.push(Warning::new(WarningCode::MayContradict, "endorsements", message));
        }
        warnings
    }

    /// The communities that were given or planted, if any were.
    pub fn ground_truth(&self) -> Option<Memberships> {
        Memberships::ground_truth(&self.network, &self.communities, &self.recipe.communities)
    }

    /// All that is said about the final users: first by the network's file, and then by Throng.
    pub fn columns(&self) -> Vec<TypedColumn<'_>> {
        self.people.beside_loaded(&self.network)
    }

    /// The place of the attribute that gives users a name to go by. Users whom their file names,
    /// by a label or by their id, have none.
    pub fn invented_names(&self) -> Option<usize> {
        let ids = &self.network.ids;
        // Numeric ids sort first, so all are numbers if the last one is.
        let are_numbers = ids.count() == 0 || ids.get(ids.count() - 1).parse::<u64>().is_ok();
        let place = self
            .people
            .attributes
            .iter()
            .position(|attribute| attribute.kind == AttributeKind::Name);
        place.filter(|_| are_numbers && self.network.label_column().is_none())
    }

    fn past(&self) -> Option<&HistoricalColumns> {
        let history = self.network.history.as_ref()?;
        let Self { network, communities, people, recipe, .. } = self;
        let present = FinalState {
            network,
            communities,
            people,
            settings: &recipe.people,
            seed: recipe.seed,
        };
        Some(self.past.get_or_init(|| HistoricalColumns::of(history, &present)))
    }

    /// Everyone who was ever in the network, if it has a history.
    pub fn everyone(&self) -> Option<&Everyone> {
        Some(&self.past()?.everyone)
    }

    /// The attribute at `place` of everyone who was ever in the network, by their number in its
    /// history. Without one, it is that of the final users.
    pub fn column_of_everyone(&self, place: usize) -> TypedColumn<'_> {
        self.past()
            .map_or_else(|| self.people.column(place), |past| past.column(&self.people, place))
    }

    /// Who was in which community when, in rising order. Where the method knows no time, users are
    /// in their home for as long as they are there.
    pub fn memberships_over_time(&self) -> Cow<'_, [MemberSpell]> {
        let Some((history, everyone)) = self
            .network
            .history
            .as_ref()
            .zip(self.everyone())
            .filter(|_| self.communities.history.is_empty())
        else {
            return Cow::Borrowed(&self.communities.history);
        };
        let at_home = history.users.iter().filter_map(|spell| {
            Some(MemberSpell {
                user: spell.user,
                community: everyone.homes[spell.user as usize]?,
                span: spell.span,
            })
        });
        at_home.collect()
    }

    /// The ids that the final users have in the files.
    #[doc(hidden)]
    pub fn output_ids(&self) -> OutputIds<'_> {
        OutputIds::new(&self.network, self.output.as_deref(), true)
    }

    /// The same for everyone who was ever in the network, by their number in its history.
    #[doc(hidden)]
    pub fn output_ids_of_everyone(&self) -> OutputIds<'_> {
        OutputIds::new(&self.network, self.output.as_deref(), false)
    }

    /// Prepares the weights of links, which are computed as they are asked for.
    pub fn link_weights(&self) -> LinkWeights {
        LinkWeights::in_network(&self.recipe.people.attributes, &self.people, &self.network)
    }
}

/// The measures in `cell`, which is filled if it is empty.
pub(super) fn measure_once<'a>(
    cell: &'a OnceLock<Measures>,
    network: &Network,
    rankings: &UserRankings,
    communities: &Communities,
    recipe: &Recipe,
) -> &'a Measures {
    cell.get().unwrap_or_else(|| {
        // They are computed outside the lock, since a thread that waits for others takes on other
        // work, which may ask for them again.
        let (triangles, method) = (&rankings.triangles, &recipe.communities);
        let measures = Measures::of(network, triangles, communities, method, recipe.seed);
        cell.get_or_init(|| measures)
    })
}
