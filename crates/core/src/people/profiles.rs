//! Gives each community a profile: one of the recipe's, or a generated one.

use std::collections::BTreeMap;

use super::{Attribute, People, PeopleSettings, read};
use crate::communities::Communities;
use crate::random::Categorical;
use crate::sorting::{Inserted, sort_numbers};
use crate::words::{listed, quoted};
use crate::{Quantity, Random, Warning, WarningCode};

/// The share of a community that a generated profile's value must have room for. Not all of it,
/// since not every member takes after the profile.
const LEAST_ROOM: f64 = 0.8;

/// What each community takes after.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct CommunityProfiles {
    /// Each community's position in the recipe's profiles, or `None` for a generated one.
    pub sources: Vec<Option<usize>>,
    /// By attribute and then community: the profile's level, or `None` where it is open.
    pub values: Vec<Vec<Option<u16>>>,
}

impl CommunityProfiles {
    /// `attributes` must come from [`Attribute::with_levels`].
    pub(super) fn assign(
        settings: &PeopleSettings,
        attributes: &[Attribute],
        communities: &Communities,
        seed: u64,
    ) -> Self {
        let sources = sources(settings, communities);
        let order = communities.largest_first();
        let users = communities.of_user.len() as f64;
        let column = |(attribute, place): (&Attribute, u32)| {
            let mut random = Random::numbered(seed, "profiles", place);
            let mut room: Vec<f64> = attribute.shares().iter().map(|share| share * users).collect();
            // Being too young for a value is nothing that a community could take after.
            if attribute.from_age > 0 && attribute.blank > 0.0 {
                room.pop();
            }
            let (mut values, given) =
                (vec![None; sources.len()], given_levels(settings, attribute));
            let spreads = !attribute.values.is_empty() && attribute.learnt.is_none();
            for &community in order.iter().filter(|_| spreads) {
                // Drawn for every community, so that editing one leaves the others' draws alone.
                let uniform = random.unit();
                let size = f64::from(communities.size(community));
                let value = match sources[community as usize] {
                    Some(profile) => given[profile].first().copied(),
                    None => Some(value_with_room(&room, size, uniform)),
                };
                if let Some(room) = value.and_then(|value| room.get_mut(value)) {
                    *room -= size;
                }
                values[community as usize] = value.map(|value| value as u16);
            }
            values
        };
        let values = attributes.iter().zip(0..).map(column).collect();
        Self { sources, values }
    }

    /// The name of a community's profile.
    pub fn name<'a>(&self, settings: &'a PeopleSettings, community: u32) -> &'a str {
        self.sources[community as usize].map_or("generated", |at| &settings.profiles[at].name)
    }
}

/// For each profile, the levels that it gives an attribute. The attribute must come from
/// [`Attribute::with_levels`].
fn given_levels(settings: &PeopleSettings, attribute: &Attribute) -> Vec<Vec<usize>> {
    let values = settings.profiles.iter().map(|profile| profile.values.get(&attribute.name));
    values
        .map(|value| value.and_then(|value| attribute.levels_in(value)).unwrap_or_default())
        .collect()
}

/// For each pick of the attribute at `place`, the level that each community wants. A generated
/// profile has a level only for the first pick.
pub(super) fn wanted(
    settings: &PeopleSettings,
    people: &People,
    place: usize,
) -> Vec<Vec<Option<u16>>> {
    let (attribute, profiles) = (&people.attributes[place], &people.profiles);
    let given = given_levels(settings, attribute);
    let further = (1..attribute.pick as usize).map(|pick| {
        let level = |source: &Option<usize>| Some(*given[(*source)?].get(pick)? as u16);
        profiles.sources.iter().map(level).collect()
    });
    [profiles.values[place].clone()].into_iter().chain(further).collect()
}

/// Ranks the communities by the number or date in their profiles, which orders users within a band.
/// A community without one ranks in the middle. The result is empty for other kinds of attribute,
/// and when the diversity is above 0.
pub(super) fn ranks(settings: &PeopleSettings, people: &People, place: usize) -> Vec<u32> {
    let attribute = &people.attributes[place];
    let number = |source: &Option<usize>| {
        let value = settings.profiles[(*source)?].values.get(&attribute.name)?;
        Some(Quantity::parse(value)?.value())
    };
    let mut given = Vec::from_iter(people.profiles.sources.iter().filter_map(number));
    if settings.spread.diversity > 0.0 || attribute.range().is_none() || given.is_empty() {
        return Vec::new();
    }
    sort_numbers(&mut given);
    let rank = |source| {
        let value = number(source).unwrap_or(given[given.len() / 2]);
        given.partition_point(|&other| other < value) as u32
    };
    people.profiles.sources.iter().map(rank).collect()
}

impl PeopleSettings {
    /// Whether any profile has a value of the attribute at `place`.
    pub(super) fn has_in_profiles(&self, place: usize) -> bool {
        let name = &self.attributes[place].name;
        self.profiles.iter().any(|profile| profile.values.contains_key(name))
    }

    /// A warning about the profiles that are assigned to communities which do not exist.
    pub(crate) fn assignment_warning(&self, communities: &Communities) -> Option<Warning> {
        let exists = |label: &str| communities.labels.find(label).is_some();
        let assigned =
            self.assignment.iter().filter(|(_, profile)| self.invent && profile.is_some());
        let mut missing = Vec::from_iter(assigned.filter(|(label, _)| !exists(label)));
        if !missing.is_empty() {
            // Every recipe starts with MEDICI's ten assignments, so those are nobody's wish.
            let defaults = read::classic().assignment;
            missing.retain(|&(label, profile)| defaults.get(label) != Some(profile));
        }
        let (_, profile) = missing.first()?;
        let labels = listed(missing.iter().map(|(label, _)| quoted(label)), "or");
        let effect = match (missing.len(), profile) {
            (1, Some(name)) => format!("assigning the profile {} to it", quoted(name)),
            _ => "assigning profiles to them".into(),
        };
        let message = format!(
            "There is no community {labels}, so {effect} (people.assignment) has no effect."
        );
        Some(Warning::new(WarningCode::NoEffect, "people.assignment", message))
    }
}

fn sources(settings: &PeopleSettings, communities: &Communities) -> Vec<Option<usize>> {
    let places: BTreeMap<&String, usize> =
        settings.profiles.iter().map(|p| &p.name).zip(0..).inserted();
    let assigned: Vec<Option<Option<usize>>> = (communities.labels.iter())
        .map(|label| Some(settings.assignment.get(&*label)?.as_ref().map(|name| places[name])))
        .collect();
    if assigned.iter().any(Option::is_some) {
        return assigned.into_iter().map(Option::flatten).collect();
    }
    let mut in_order = vec![None; assigned.len()];
    for (community, profile) in communities.largest_first().into_iter().zip(0..places.len()) {
        in_order[community as usize] = Some(profile);
    }
    in_order
}

/// A value that the requested frequencies still have room for, so that generated profiles do not
/// conflict with them; or else the one with most room.
fn value_with_room(room: &[f64], size: f64, uniform: f64) -> usize {
    let most = room.iter().fold(f64::MIN, |most, &room| room.max(most));
    let enough = most.min(LEAST_ROOM * size);
    let weight = |&room: &f64| if room >= enough { room.max(1e-9) } else { 0.0 };
    Categorical::new(room.iter().map(weight)).quantile(uniform)
}
