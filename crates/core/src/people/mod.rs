//! People on a network, by the method of MEDICI (Nettleton, Nettleton and Canal i Farriol, 2021):
//! seeds take their community's profile, and values spread from them along the links.

mod departed;
mod edit;
mod exact;
mod likeness;
mod profiles;
mod propagate;
mod read;
pub(crate) mod report;
mod seeds;
mod settings;
mod stage;
mod standing;

use serde::{Deserialize, Serialize};

pub use departed::Everyone;
pub use likeness::LinkWeights;
pub use profiles::CommunityProfiles;
pub(crate) use read::read_settings;
pub(crate) use seeds::SeedInputs;
pub use seeds::{Role, Seeds};
pub(crate) use settings::COMPUTED_COLUMNS;
pub use settings::{
    Attribute, AttributeValue, ClassRule, Closeness, Frequencies, MAX_ATTRIBUTES, MAX_VALUES,
    PeopleSettings, Profile, Randomness, Spread,
};
pub(crate) use stage::PeopleInputs;
pub use standing::Standing;
pub(crate) use standing::StandingInputs;

/// Every user's values.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct People {
    /// One for each attribute of the recipe.
    pub columns: Vec<Column>,
    /// What each community takes after.
    pub profiles: CommunityProfiles,
    /// Whether each user's class is YES.
    pub class: Vec<bool>,
}

/// One attribute of every user.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Column {
    /// Positions in the attribute's list of values.
    pub values: Vec<u16>,
    /// How each user got their value, before any move.
    pub origins: Vec<Origin>,
    /// The users who were moved for exact frequencies, in rising order, with the value they had.
    pub moved: Vec<(u32, u16)>,
}

/// How a user got a value.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Origin {
    /// From their community's profile.
    Profile,
    /// Copied from the seed next to them.
    Seed,
    /// The most common among their neighbours.
    Neighbours,
    /// Copied from a random neighbour.
    Neighbour,
    /// Drawn from the requested frequencies.
    Draw,
}

impl Column {
    /// The value that a user had, if they were moved for exact frequencies.
    pub fn moved_from(&self, user: u32) -> Option<u16> {
        let place = self.moved.binary_search_by_key(&user, |&(moved, _)| moved).ok()?;
        Some(self.moved[place].1)
    }

    /// How many of `users` hold each of the attribute's `values` values.
    pub fn counts(&self, values: usize, users: impl IntoIterator<Item = u32>) -> Vec<u32> {
        let mut counts = vec![0; values];
        users.into_iter().for_each(|user| counts[usize::from(self.values[user as usize])] += 1);
        counts
    }
}
