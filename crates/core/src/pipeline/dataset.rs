use std::borrow::Cow;
use std::sync::{Arc, OnceLock};

use crate::communities::Communities;
use crate::endorsements::Endorsements;
use crate::history::MemberSpell;
use crate::measures::Measures;
use crate::memo::{Earlier, StageInputs};
use crate::network::Network;
use crate::people::{Everyone, LinkWeights, People, Seeds, Standing};
use crate::report::Report;
use crate::{Problem, Recipe};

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
    pub standing: Arc<Standing>,
    /// Users' roles.
    pub seeds: Arc<Seeds>,
    /// Users' values.
    pub people: Arc<People>,
    /// What was achieved.
    pub report: Arc<Report>,
    /// Users' skills, if the recipe has any.
    pub endorsements: Option<Arc<Endorsements>>,
    pub(super) measures: Arc<OnceLock<Measures>>,
    pub(super) everyone: Arc<OnceLock<Everyone>>,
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
        self.measures.get_or_init(|| {
            Measures::of(&self.network, &self.standing.triangles, &self.communities, method, seed)
        })
    }

    /// Everyone who was ever in the network, if it has a history.
    pub fn everyone(&self) -> Option<&Everyone> {
        let history = self.network.history.as_ref()?;
        Some(self.everyone.get_or_init(|| {
            Everyone::of(
                history,
                &self.communities,
                &self.people,
                &self.recipe.people,
                self.recipe.seed,
            )
        }))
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
