//! People on a network, by the method of MEDICI (Nettleton, Nettleton and Canal i Farriol, 2021):
//! seeds take their community's profile, and values spread from them along the links.

mod attribute;
mod check;
mod degree_balance;
mod departed;
mod edit;
mod exact;
mod json;
mod keys;
pub(crate) mod learnt;
mod link_weights;
mod locale;
mod making;
mod names;
mod numbers;
mod picks;
mod profiles;
mod propagate;
mod rankings;
mod read;
pub(crate) mod report;
mod rules;
mod seeds;
mod settings;
mod society;
mod stage;
mod swaps;
mod text;

use std::borrow::Cow;
use std::sync::Arc;

use serde::{Deserialize, Serialize};

pub use attribute::{Attribute, AttributeKind, AttributeValue, BLANK_LEVEL, MAX_VALUES};
pub(crate) use attribute::{MAX_DECIMALS, RARE_LEVEL};
pub use departed::Everyone;
pub(crate) use departed::{FinalState, HistoricalColumns};
#[doc(hidden)]
pub use keys::{AttributeKey, KeyContent};
#[doc(hidden)]
pub use learnt::{Correlation, Description, Leaf, LinkPattern, Lookup, Relations, Tree};
pub use link_weights::LinkWeights;
pub use locale::{Locale, NameSource};
pub use names::Naming;
pub(crate) use names::{NameTables, known_names};
#[doc(hidden)]
pub use numbers::Bin;
pub use profiles::CommunityProfiles;
pub(crate) use rankings::RankingInputs;
pub use rankings::UserRankings;
pub(crate) use read::{classic, read_settings};
pub use rules::{CrossTable, Demand, MAX_RULES, Rule, Selection};
pub(crate) use seeds::SeedInputs;
pub use seeds::{Role, Seeds};
pub(crate) use settings::COMPUTED_COLUMNS;
pub use settings::{
    ClassRule, Frequencies, MAX_ATTRIBUTES, PeopleSettings, Profile, Randomness, Spread,
};
pub(crate) use society::society_column;
pub(crate) use stage::PeopleInputs;

// The names that these types were released under.
pub use {AttributeKind as Closeness, UserRankings as Standing};

use crate::Warning;
use crate::data::{Cells, Network, Positions, TypedColumn, UserColumn};

/// Every user's values.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct People {
    /// The attributes that were invented, [with their levels](Attribute::with_levels).
    pub attributes: Vec<Attribute>,
    /// The users' levels in each. [`People::column`] has their values, of any type.
    pub columns: Vec<Column>,
    /// What each community takes after.
    pub profiles: CommunityProfiles,
    /// Whether each user's class is YES.
    pub class: Vec<bool>,
    /// The details of each attribute. A plain one (a single category with no correction but exact
    /// totals) has none.
    details: Vec<Option<Arc<ColumnDetails>>>,
    /// Users who left get their names later, from the same tables.
    name_tables: Arc<NameTables>,
}

/// The values and statistics of an attribute that its levels alone cannot hold.
#[derive(Debug, Default, PartialEq)]
struct ColumnDetails {
    cells: Cells,
    /// For each user, the last step that changed their value. It is empty for text.
    changes: Vec<Option<Change>>,
    /// How many users were moved to meet the totals, and how many to meet the rules.
    moved: [u32; 2],
    /// The share who hold their profile's value just before the rules, and just after.
    profile_shares: Option<(f64, f64)>,
    rules: Vec<report::RuleReport>,
    warnings: Vec<Warning>,
}

/// Why a user has another value than the one that spread to them.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Change {
    /// For exact frequencies.
    Frequencies,
    /// For the attribute's rules.
    Rules,
    /// By a swap, for the correlation with degree.
    Degree,
    /// By a swap, for the homophily.
    Homophily,
}

impl ColumnDetails {
    fn mark(&mut self, change: Change, users: impl IntoIterator<Item = u32>) {
        for user in users {
            self.changes[user as usize] = Some(change);
            self.moved[0] += u32::from(change == Change::Frequencies);
            self.moved[1] += u32::from(change == Change::Rules);
        }
    }
}

impl People {
    /// The columns of the network's file, and then the invented ones.
    pub(crate) fn beside_loaded<'a>(&'a self, network: &'a Network) -> Vec<TypedColumn<'a>> {
        let invented = (0..self.attributes.len()).map(|place| self.column(place));
        network.columns.iter().map(UserColumn::typed).chain(invented).collect()
    }

    /// The values of the attribute at `place`.
    pub fn column(&self, place: usize) -> TypedColumn<'_> {
        let attribute = &self.attributes[place];
        match &self.details[place] {
            Some(detail) => detail.cells.column(&attribute.name),
            None => plain_column(attribute, &self.columns[place].values),
        }
    }

    /// The last step that changed a user's value of the attribute at `place`, if any did.
    pub fn change(&self, place: usize, user: u32) -> Option<Change> {
        match &self.details[place] {
            Some(detail) => detail.changes.get(user as usize).copied().flatten(),
            None => self.columns[place].moved_from(user).map(|_| Change::Frequencies),
        }
    }
}

fn plain_column<'a>(attribute: &'a Attribute, levels: &'a [u16]) -> TypedColumn<'a> {
    let Cells { texts, schema, .. } = attribute.empty_cells();
    let (texts, schema, positions) =
        (Cow::Owned(texts), Cow::Owned(schema), Positions::Narrow(levels));
    TypedColumn { name: &attribute.name, is_invented: true, texts, schema, positions }
}

/// Every user's level in one attribute. With several picks it holds one of them, and for text it is
/// empty.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Column {
    /// Positions in the attribute's list of values.
    pub values: Vec<u16>,
    /// How each user got their value, before any move.
    pub origins: Vec<Origin>,
    /// The users whom a [`Change`] moved, in rising order, with the level that they had.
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
        users
            .into_iter()
            .filter(|_| values > 0)
            .for_each(|user| counts[usize::from(self.values[user as usize])] += 1);
        counts
    }
}
