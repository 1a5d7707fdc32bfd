//! Which category each user falls into under a colouring.

use std::borrow::Cow;

use throng_core::contagion::State;
use throng_core::people::{Attribute, Role};
use throng_core::sorting::sort_by_key;
use throng_core::{ColumnKind, Dataset, TypedColumn};
use throng_formats::UserField;

use super::View;
use super::activity::{ACTIONS, Reaction, spread};
use super::contagion::state_names;
use super::numbering::{FinalUser, HistoryUser};
use super::view::{history_ids, past};
use crate::messages::{Colouring, ColumnOf, Emphasis, NO_CATEGORY, Step};

const MOST_NAMED_COMMUNITIES: u32 = 200;

pub(super) struct Categories<'a> {
    data: &'a Dataset,
    view: &'a View,
    /// The one asked for, unless the data no longer has it.
    pub colouring: Colouring,
    /// The column that is shown: an attribute of all who were ever there, or else a column of the
    /// final users.
    column: Option<Cow<'a, TypedColumn<'a>>>,
    /// By user of the history, where communities change over time: two of those that they are in
    /// at the snapshot.
    communities_then: Vec<[u32; 2]>,
    /// By final user, for a skill: whether they endorse anyone for it.
    endorses: Vec<bool>,
    /// For a post: the reactions so far, by rising user, and the weightiest of each first.
    pub reactions: Vec<Reaction>,
    /// For a contagion: everyone's state, as it numbers its users.
    states: Vec<State>,
}

impl Colouring {
    /// The column that it shows, if it shows one.
    pub(super) fn column(self) -> Option<ColumnOf> {
        match self {
            Self::Column(id) => Some(id),
            Self::Step(_, attribute) => Some(ColumnOf::Recipe(attribute)),
            _ => None,
        }
    }
}

impl<'a> Categories<'a> {
    /// `field` is the colouring's column, if the data has that.
    pub fn new(
        data: &'a Dataset,
        view: &'a View,
        colouring: Colouring,
        field: Option<&'a UserField<'a>>,
        snapshot: Option<u16>,
    ) -> Self {
        let skills =
            data.endorsements.as_ref().map_or(0, |endorsements| endorsements.report.skills.len());
        let shown = field.map(|field| match colouring {
            Colouring::Column(ColumnOf::Recipe(attribute)) => {
                Cow::Owned(data.column_of_everyone(attribute))
            }
            _ => field.typed(data),
        });
        let column = shown.filter(|column| column.kind() != ColumnKind::Text);
        let colouring = match colouring {
            Colouring::Column(_) | Colouring::Step(..) if column.is_none() => Colouring::Role,
            Colouring::Skill(skill) if skill >= skills => Colouring::Community,
            Colouring::Contagion(run, day) => match &data.contagion {
                Some(all) => Colouring::Contagion(run.min(all.runs.len() as u32 - 1), day),
                None => Colouring::Community,
            },
            colouring => colouring,
        };
        let mut categories = Self {
            data,
            view,
            colouring,
            column,
            communities_then: Vec::new(),
            endorses: Vec::new(),
            reactions: Vec::new(),
            states: Vec::new(),
        };
        match (colouring, past(data, snapshot), &data.endorsements) {
            (Colouring::Community, Some((_, snapshot)), _)
                if !data.communities.history.is_empty() =>
            {
                categories.recall_communities(snapshot)
            }
            (Colouring::Skill(skill), _, Some(endorsements)) => {
                categories.endorses = vec![false; data.report.users as usize];
                let sources = (0..data.report.users)
                    .flat_map(|user| endorsements.endorsers(&data.network, user, skill));
                sources.for_each(|source| categories.endorses[source as usize] = true);
            }
            (Colouring::Spread(post, steps), ..) => {
                let all = data.activity.iter().flat_map(|activity| spread(activity, post));
                categories.reactions = all.take(steps as usize).collect();
                sort_by_key(&mut categories.reactions, |reaction| {
                    4 * reaction.user + reaction.action as u32
                });
            }
            (Colouring::Contagion(run, day), ..) if let Some(contagion) = &data.contagion => {
                let run = &contagion.runs[run as usize];
                let last = run.counts.len() as u32 - 1;
                categories.states = contagion.states(run, day.unwrap_or(last).min(last));
            }
            _ => {}
        }
        categories
    }

    /// Gives the column that is shown the levels of the attribute that was learnt from it.
    pub fn take_levels_of(&mut self, attribute: &Attribute) {
        self.column = self.column.take().map(|it| Cow::Owned(attribute.recoded(it.into_owned())));
    }

    fn recall_communities(&mut self, snapshot: u16) {
        self.communities_then = vec![[NO_CATEGORY; 2]; history_ids(self.data).count() as usize];
        for spell in self.data.communities.history.iter().filter(|spell| spell.span.holds(snapshot))
        {
            let pair = &mut self.communities_then[spell.user as usize];
            *pair = match *pair {
                [NO_CATEGORY, _] => [spell.community; 2],
                [first, _]
                    if self.view.last_home(self.data, HistoryUser(spell.user))
                        == Some(spell.community) =>
                {
                    [spell.community, first]
                }
                [first, second] => [first, if first == second { spell.community } else { second }],
            };
        }
    }

    /// The names of the first categories.
    pub fn names(&self) -> Vec<String> {
        match self.colouring {
            Colouring::Community => {
                let then = self
                    .communities_then
                    .iter()
                    .map(|pair| pair[0])
                    .filter(|&rank| rank != NO_CATEGORY)
                    .max();
                let count = then.map_or(0, |rank| rank + 1).max(self.view.ranked.len() as u32);
                (0..count.min(MOST_NAMED_COMMUNITIES))
                    .map(|rank| self.view.community_name(self.data, rank))
                    .collect()
            }
            Colouring::Role => ["Starter", "A starter's friend", "Other"].map(String::from).into(),
            Colouring::Spread(..) => ACTIONS.map(String::from).into(),
            Colouring::Contagion(..) => state_names(self.data).map(String::from).into(),
            Colouring::Class => ["Labelled YES", "Labelled NO"].map(String::from).into(),
            Colouring::Skill(_) => {
                ["Holds the skill", "Only endorses others"].map(String::from).into()
            }
            Colouring::Column(_) | Colouring::Step(..) => {
                self.column.iter().flat_map(|column| column.levels().to_vec()).collect()
            }
        }
    }

    pub fn is_ordered(&self) -> bool {
        self.column.as_ref().is_some_and(|column| column.is_ordered())
    }

    /// All of a user's levels, if a column is shown. A set has several.
    pub fn levels(&self, ever: HistoryUser) -> Option<&[u32]> {
        let user = match self.colouring {
            Colouring::Column(ColumnOf::Recipe(_)) => Some(ever.0),
            Colouring::Column(_) => self.view.final_user(ever).map(|FinalUser(user)| user),
            _ => return None,
        };
        Some(self.column.as_ref().zip(user).map_or(&[], |(column, user)| column.levels_of(user)))
    }

    /// A user's two categories, and the shape of their dot.
    pub fn of(&self, ever: HistoryUser) -> ([u32; 2], Emphasis) {
        let (pair, is_ringed) = self.categories_of(ever);
        let of_state =
            Emphasis::OF_STATES.get(pair[0] as usize).filter(|_| !self.states.is_empty());
        (
            pair,
            of_state.copied().unwrap_or(if is_ringed { Emphasis::Ringed } else { Emphasis::Plain }),
        )
    }

    /// A user's two categories, and whether they are ringed.
    fn categories_of(&self, ever: HistoryUser) -> ([u32; 2], bool) {
        let (data, user) = (self.data, self.view.final_user(ever).map(|FinalUser(user)| user));
        let category = match (self.colouring, user) {
            (Colouring::Community, _) if !self.communities_then.is_empty() => {
                return (self.communities_then[ever.0 as usize], false);
            }
            (Colouring::Community, Some(user)) => {
                return (
                    [self.view.home(data, FinalUser(user)), self.second_community(user)],
                    false,
                );
            }
            (Colouring::Community, None) => self.view.last_home(data, ever),
            (Colouring::Column(_), _) => {
                let levels = self.levels(ever).unwrap_or_default();
                return (
                    [levels.first(), levels.last()].map(|level| *level.unwrap_or(&NO_CATEGORY)),
                    false,
                );
            }
            (Colouring::Contagion(..), user) => {
                let is_over_time = data.contagion.as_ref().is_some_and(|it| it.report.over_time);
                let user = if is_over_time { Some(ever.0) } else { user };
                user.map(|user| self.states[user as usize] as u32)
            }
            (_, None) => None,
            (Colouring::Role, Some(user)) => Some(data.seeds.roles[user as usize] as u32),
            (Colouring::Class, Some(user)) => Some((!data.people.class[user as usize]).into()),
            (Colouring::Skill(skill), Some(user))
                if data.endorsements.as_ref().is_some_and(|all| all.holds(user, skill)) =>
            {
                Some(0)
            }
            (Colouring::Skill(_), Some(user)) => self.endorses[user as usize].then_some(1),
            (Colouring::Spread(..), Some(user)) => {
                let first = self
                    .reactions
                    .get(self.reactions.partition_point(|reaction| reaction.user < user));
                let action = first
                    .filter(|reaction| reaction.user == user)
                    .map(|reaction| reaction.action as u32);
                return ([action.unwrap_or(NO_CATEGORY); 2], action.is_some());
            }
            (Colouring::Step(step, attribute), Some(user)) => {
                return self.after_step(step, attribute, user);
            }
        };
        ([category.unwrap_or(NO_CATEGORY); 2], false)
    }

    /// The rank of a user's strongest community besides their home; or else their home's.
    fn second_community(&self, user: u32) -> u32 {
        let (communities, home) =
            (&self.data.communities, self.view.home(self.data, FinalUser(user)));
        let Some(cover) = &communities.overlaps else { return home };
        let others = cover.of(user).filter(|&(community, _)| Some(community) != cover.home(user));
        let rank = |community: u32| match communities.labels.find(&cover.labels.get(community)) {
            Some(homed) => self.view.rank_of[homed as usize],
            None if communities.history.is_empty() => communities.count() + community,
            None => community,
        };
        others.max_by(|a, b| a.1.total_cmp(&b.1)).map_or(home, |(community, _)| rank(community))
    }

    fn after_step(&self, step: Step, attribute: usize, user: u32) -> ([u32; 2], bool) {
        let (column, role) =
            (&self.data.people.columns[attribute], self.data.seeds.roles[user as usize]);
        let (value, earlier) = (column.values[user as usize], column.moved_from(user));
        let levels = self.column.as_ref().map_or(0, |column| column.levels().len());
        let shown =
            |level: u16| [if usize::from(level) < levels { level.into() } else { NO_CATEGORY }; 2];
        match (step, role) {
            _ if self.data.people.attributes[attribute].learnt.is_some() => (shown(value), false),
            (Step::Correction, _) => (shown(value), earlier.is_some()),
            (Step::Seeds, Role::Neighbour) | (Step::Seeds | Step::Neighbours, Role::Other) => {
                ([NO_CATEGORY; 2], false)
            }
            _ => (shown(earlier.unwrap_or(value)), role == Role::Seed && step < Step::Rest),
        }
    }
}
