//! Gives every user their values and their class.

use std::sync::Arc;

use super::exact::Scene;
use super::{
    ClassRule, Column, CommunityProfiles, Frequencies, People, PeopleSettings, Seeds, propagate,
};
use crate::communities::Communities;
use crate::memo::{Earlier, StageInputs};
use crate::network::Network;
use crate::{Problem, Random};

#[derive(PartialEq)]
pub(crate) struct PeopleInputs {
    /// They must have passed the recipe's checks.
    pub settings: Arc<PeopleSettings>,
    pub seed: u64,
    pub network: Earlier<Network>,
    pub communities: Earlier<Communities>,
    pub seeds: Earlier<Seeds>,
}

impl StageInputs for PeopleInputs {
    type Output = People;

    fn compute(&self) -> Result<Arc<People>, Problem> {
        Ok(self.people(|_, _| None))
    }

    /// Copies the columns that would come out the same, so that an edit to one profile is quick.
    fn update(&self, before: Self, people: Arc<People>) -> Result<Arc<People>, Problem> {
        // The seeds rest on all the other inputs but the settings.
        if before.seeds != self.seeds || before.settings.spread != self.settings.spread {
            drop((before, people));
            return self.compute();
        }
        Ok(self.people(|place, wanted| {
            let is_same = before.settings.attributes.get(place)
                == self.settings.attributes.get(place)
                && people.profiles.values[place] == wanted;
            is_same.then(|| people.columns[place].clone())
        }))
    }
}

impl PeopleInputs {
    /// `ready` may supply the column of an attribute, given each community's profile value.
    fn people(&self, ready: impl Fn(usize, &[Option<u16>]) -> Option<Column>) -> Arc<People> {
        let profiles =
            CommunityProfiles::assign(&self.settings, &self.communities.get(), self.seed);
        let column = |(place, wanted): (usize, &Vec<Option<u16>>)| {
            ready(place, wanted).unwrap_or_else(|| self.column(place, wanted))
        };
        let columns: Vec<Column> = profiles.values.iter().enumerate().map(column).collect();
        let random = &mut Random::new(self.seed, "class");
        let class = classify(self.network.get().graph.users(), &self.settings, &columns, random);
        Arc::new(People { columns, profiles, class })
    }

    fn column(&self, place: usize, wanted: &[Option<u16>]) -> Column {
        let Self { settings, seed, .. } = self;
        let network = self.network.get();
        let (communities, seeds) = (&self.communities.get(), &self.seeds.get());
        let attribute = &settings.attributes[place];
        let random = &mut Random::numbered(*seed, "attribute", place as u32);
        let mut column =
            propagate::spread(attribute, wanted, communities, seeds, &settings.spread, random);
        if settings.spread.frequencies == Frequencies::Exact {
            let (graph, roles) = (&network.graph, &seeds.roles[..]);
            Scene { graph, communities, roles, attribute, wanted }
                .meet_frequencies(&mut column, random);
        }
        column
    }
}

fn classify(
    users: u32,
    settings: &PeopleSettings,
    columns: &[Column],
    random: &mut Random,
) -> Vec<bool> {
    let ClassRule { when, noise } = &settings.class;
    let mut class = vec![!when.is_empty(); users as usize];
    for (attribute, column) in settings.attributes.iter().zip(columns) {
        let Some(names) = when.get(&attribute.name) else { continue };
        let accepts: Vec<bool> = attribute.values.iter().map(|v| names.contains(&v.name)).collect();
        class.iter_mut().zip(&column.values).for_each(|(yes, &v)| *yes &= accepts[usize::from(v)]);
    }
    class.iter_mut().for_each(|yes| *yes ^= random.chance(*noise));
    class
}
