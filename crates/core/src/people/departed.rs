//! Attributes for those who left a network before its end.

use super::People;
use super::PeopleSettings;
use super::propagate::Draws;
use crate::Random;
use crate::communities::Communities;
use crate::graph::{Groups, Tally};
use crate::history::History;

/// Everyone who was ever in a network, by their number in its history.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Everyone {
    /// Their number in the final network, if they are in it.
    pub final_numbers: Vec<Option<u32>>,
    /// Their community in the final network. For one who left, it is where most of their former
    /// friends are now, if any of those remain.
    pub homes: Vec<Option<u32>>,
    /// By attribute and then user. One who left draws around the profile of that community.
    pub values: Vec<Vec<u16>>,
}

impl Everyone {
    pub(crate) fn of(
        history: &History,
        communities: &Communities,
        people: &People,
        settings: &PeopleSettings,
        seed: u64,
    ) -> Self {
        let final_numbers = history.final_numbers();
        let home =
            |user: u32| final_numbers[user as usize].map(|user| communities.of_user[user as usize]);
        let ends = history
            .links
            .iter()
            .flat_map(|link| [(link.source, link.target), (link.target, link.source)]);
        let ties = ends
            .filter(|&(user, _)| final_numbers[user as usize].is_none())
            .filter_map(|(user, other)| Some((user, home(other)?)));
        let mut tally = Tally::new(communities.count() as usize);
        let commonest = |(ties, user): (&[u32], u32)| {
            tally.clear();
            ties.iter().for_each(|&community| tally.add(community, 1));
            home(user).or(tally.commonest())
        };
        let homes: Vec<Option<u32>> =
            Groups::from_pairs(history.ids.count(), ties).iter().zip(0..).map(commonest).collect();

        let mut random = Random::new(seed, "departed");
        let mut values = Vec::new();
        for ((attribute, column), wanted) in
            settings.attributes.iter().zip(&people.columns).zip(&people.profiles.values)
        {
            let mut draws = Draws::new(attribute, settings.spread.diversity);
            let value = |(number, home): (&Option<u32>, &Option<u32>)| match number {
                Some(user) => column.values[*user as usize],
                None => {
                    draws
                        .around_profile(home.and_then(|home| wanted[home as usize]), random.unit())
                        .0
                }
            };
            values.push(final_numbers.iter().zip(&homes).map(value).collect());
        }
        Self { final_numbers, homes, values }
    }
}
