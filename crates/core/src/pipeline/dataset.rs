use std::borrow::Cow;
use std::sync::{Arc, OnceLock};

use crate::activity::Activity;
use crate::communities::{Communities, Memberships};
use crate::endorsements::Endorsements;
use crate::history::MemberSpell;
use crate::measures::Measures;
use crate::memo::{Earlier, StageInputs};
use crate::network::Network;
use crate::people::{
    AttributeKind, Everyone, LinkWeights, Past, People, Present, Seeds, UserRankings,
};
use crate::report::Report;
use crate::{Problem, Recipe, TypedColumn, Warning};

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
    /// Users' skills, if the recipe has any.
    pub endorsements: Option<Arc<Endorsements>>,
    /// What users did, if the recipe asks for it.
    pub activity: Option<Arc<Activity>>,
    pub(super) measures: Arc<OnceLock<Measures>>,
    pub(super) past: Arc<OnceLock<Past>>,
}

/// Keeps the place that [`Dataset::measures`] fills later. Whatever else the measures read (the
/// network, the method and the seed) is an input of the communities.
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

impl Dataset {
    /// The network's measures. They are costly, and so computed when first asked for.
    pub fn measures(&self) -> &Measures {
        let (method, seed) = (&self.recipe.communities, self.recipe.seed);
        self.measures.get().unwrap_or_else(|| {
            // Outside the lock: a thread that waits for its helpers takes other work, which may call this.
            let own = Measures::of(
                &self.network,
                &self.standing.triangles,
                &self.communities,
                method,
                seed,
            );
            self.measures.get_or_init(|| own)
        })
    }

    /// All that the run warns of: the report's warnings, those of the activity, and lastly every
    /// conflict among the skills. A large matrix can have hundreds, so show only the first few.
    #[doc(hidden)]
    pub fn coded_warnings(&self) -> Vec<Warning> {
        let Self { network, communities, people, report, .. } = self;
        let mut warnings =
            crate::report::warnings(network, communities, people, &report.attributes);
        warnings.extend(self.activity.iter().flat_map(|activity| activity.warnings.clone()));
        warnings.extend(self.endorsements.iter().flat_map(|skills| skills.warnings()));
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
        // Numbers sort first.
        let are_numbers = ids.count() == 0 || ids.get(ids.count() - 1).parse::<u64>().is_ok();
        let place = self.people.attributes.iter().position(|own| own.kind == AttributeKind::Name);
        place.filter(|_| are_numbers && self.network.label_column().is_none())
    }

    fn past(&self) -> Option<&Past> {
        let history = self.network.history.as_ref()?;
        let Self { network, communities, people, recipe, .. } = self;
        let present =
            Present { network, communities, people, settings: &recipe.people, seed: recipe.seed };
        Some(self.past.get_or_init(|| Past::of(history, &present)))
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

    /// Prepares the weights of links, which are computed as they are asked for.
    pub fn link_weights(&self) -> LinkWeights {
        LinkWeights::new(&self.recipe.people.attributes, &self.people)
    }
}
