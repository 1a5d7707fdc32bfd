//! What a model is to predict, and what would give it away.

use throng_core::graph::Groups;
use throng_core::{ColumnKind, Dataset, Random, TypedColumn};

use crate::Export;
use crate::write::tables::{CLASS, COMMUNITY, UserField, Values, user_fields};

/// A column gives the label away if it closes this share of the gap from chance to certainty.
const GIVEAWAY: f64 = 0.9;

impl Export {
    /// The columns of `users.csv` that can be the label of `npz`. The first is the default.
    pub fn labels(data: &Dataset) -> Vec<String> {
        let suits = |field: &UserField| match &field.values {
            Values::Column(column) => ![ColumnKind::Set, ColumnKind::Text].contains(&column.kind()),
            _ => false,
        };
        let columns = user_fields(data).into_iter().filter(suits).map(|field| field.name);
        let class = (!data.recipe.people.class.when.is_empty()).then(|| CLASS.into());
        [COMMUNITY.into()].into_iter().chain(columns).chain(class).collect()
    }

    /// The same, with one of [`Export::labels`] as the label. With another name, writing fails.
    #[must_use]
    pub fn with_label(self, name: &str) -> Self {
        Self { label: (name != COMMUNITY).then(|| Random::new(0, name).bits() as u32), ..self }
    }
}

pub(super) struct Label {
    /// The columns that it is made from.
    sources: Vec<String>,
    /// The values that anyone has.
    pub values: Vec<String>,
    pub of_user: Vec<Option<u32>>,
    /// The users who have one.
    users: Vec<u32>,
}

impl Label {
    pub fn of(data: &Dataset, fields: &[UserField], export: Export) -> Option<Self> {
        let name =
            Export::labels(data).into_iter().find(|name| export.with_label(name) == export)?;
        let everyone = 0..data.network.graph.users();
        let (values, mut of_user) = match &fields.iter().find(|field| field.name == name)?.values {
            Values::Column(column) => {
                let level = |user| column.levels_of(user).first().copied();
                (column.levels().to_vec(), Vec::from_iter(everyone.clone().map(level)))
            }
            Values::Choice(texts, of) => {
                let texts = texts.iter().map(|text| text.to_string()).collect();
                (texts, everyone.clone().map(|user| Some(of(user) as u32)).collect())
            }
            Values::Whole(_) | Values::Share(_) | Values::Measure(..) => return None,
        };
        if name == COMMUNITY {
            data.communities.unlisted.iter().for_each(|&user| of_user[user as usize] = None);
        }
        let mut held = Vec::from_iter(of_user.iter().flatten().copied());
        held.sort_unstable();
        held.dedup();
        of_user
            .iter_mut()
            .flatten()
            .for_each(|value| *value = held.partition_point(|at| at < value) as u32);
        let in_rule = data.recipe.people.class.when.keys().filter(|_| name == CLASS);
        Some(Self {
            sources: in_rule.chain([&name]).cloned().collect(),
            values: held.iter().map(|&at| values[at as usize].clone()).collect(),
            users: everyone.filter(|&user| of_user[user as usize].is_some()).collect(),
            of_user,
        })
    }

    /// The users of each value, in random order.
    pub fn shuffled(&self, random: &mut Random) -> Groups {
        let mut users = self.users.clone();
        random.shuffle(&mut users);
        let pairs = users.iter().filter_map(|&user| Some((self.of_user[user as usize]?, user)));
        Groups::from_pairs(self.values.len() as u32, pairs)
    }

    /// Whether the label is made from this column, or users with the same value in it nearly always
    /// have the same label. Where few share a value, those with the nearest are compared.
    pub fn is_given_away_by(&self, name: &str, column: &TypedColumn, random: &mut Random) -> bool {
        let by_value = self.shuffled(random);
        let pairs = |count: usize| count as f64 * (count as f64 - 1.0);
        let chance =
            by_value.iter().map(|users| pairs(users.len())).sum::<f64>() / pairs(self.users.len());

        let mut users = self.users.clone();
        users.retain(|&user| column.position(user).is_some());
        random.shuffle(&mut users);
        let ranks = column.ranks();
        let ranked =
            users.iter().filter_map(|&user| Some((ranks[column.position(user)? as usize], user)));
        let ranked = Groups::from_pairs(column.texts().count(), ranked);
        let tally = |users: &[u32]| {
            let agree =
                |two: &&[u32]| self.of_user[two[0] as usize] == self.of_user[two[1] as usize];
            (users.windows(2).filter(agree).count(), users.windows(2).len())
        };
        let equal =
            ranked.iter().map(tally).fold((0, 0), |sum, more| (sum.0 + more.0, sum.1 + more.1));
        let (agreeing, all) =
            if 2 * equal.1 >= users.len() { equal } else { tally(ranked.items()) };
        // Agreement that luck could well give is no evidence.
        let is_evident = all as f64 * (1.0 - chance) >= 5.0;
        self.sources.iter().any(|source| source == name)
            || is_evident && agreeing as f64 / all as f64 - chance >= GIVEAWAY * (1.0 - chance)
    }
}
