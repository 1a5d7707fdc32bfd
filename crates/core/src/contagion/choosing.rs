//! Chooses the first cases, and whom to protect.

use super::population::Population;
use super::settings::{ContagionSettings, FRIENDS, RANDOM};
use crate::data::Network;
use crate::graph::Groups;
use crate::measure_columns::column_name;
use crate::measures::{MeasureCache, UserMeasure};
use crate::people::{People, UserRankings};
use crate::problem::require;
use crate::sorting::sort_by;
use crate::words::{quoted, suggestion};
use crate::{Problem, Random, TypedColumn, Warning, WarningCode};

/// An order in which users are chosen. A larger number of them always includes a smaller one.
pub(super) enum Order {
    Random,
    /// Each user is drawn with this weight.
    Weighted(Vec<f64>),
    Fixed(Vec<u32>),
}

/// What users can be ranked by.
pub(super) struct Columns<'a> {
    pub population: &'a Population<'a>,
    pub people: &'a People,
    pub rankings: &'a UserRankings,
    pub cache: &'a MeasureCache,
    /// The users whom each user can reach.
    pub contacts: &'a Groups,
}

impl Columns<'_> {
    /// The order that a rule stands for. `field` is the rule's place in the recipe.
    pub fn order(&self, rule: &str, field: &str, seed: u64) -> Result<Order, Problem> {
        match rule {
            "" | RANDOM => Ok(Order::Random),
            FRIENDS => Ok(Order::Weighted(chances_of_being_named(self.contacts))),
            name => {
                let values = self.values(name, field)?;
                let value = |&user: &u32| {
                    let value = self.population.final_user(user).map(|user| values[user as usize]);
                    value.filter(|value| !value.is_nan()).unwrap_or(f64::NEG_INFINITY)
                };
                // Ties are broken by chance, since ids often follow the communities.
                let mut users = Random::new(seed, field).order(self.population.count());
                sort_by(&mut users, |a, b| value(b).total_cmp(&value(a)));
                Ok(Order::Fixed(users))
            }
        }
    }

    /// A warning for each rule in use whose name is also that of a column of the user's.
    pub fn name_clashes(&self, settings: &ContagionSettings) -> Vec<Warning> {
        let ContagionSettings { first_cases, protect, .. } = settings;
        let rules = [
            (first_cases.ids.is_empty(), "contagion.first_cases.by", &first_cases.by),
            (protect.share > 0.0, "contagion.protect.by", &protect.by),
        ];
        let columns = self.people.beside_loaded(self.population.network);
        let clash = |(is_used, field, rule): (bool, &str, &String)| {
            let is_rule = is_used && [RANDOM, FRIENDS].contains(&rule.as_str());
            let column = columns.iter().find(|column| is_rule && column.name == rule)?;
            let cure = match column.is_invented {
                true => "rename the attribute".into(),
                false => format!("write \"input_{rule}\""),
            };
            let message = format!(
                "In {field}, \"{rule}\" is the rule of that name, and not your column. To choose \
                 by the column, {cure}."
            );
            Some(Warning::new(WarningCode::ReservedName, field, message))
        };
        rules.into_iter().filter_map(clash).collect()
    }

    /// The final users' values in the column that has this name in the table of users.
    fn values(&self, name: &str, field: &str) -> Result<Vec<f64>, Problem> {
        let (network, people) = (self.population.network, self.people);
        let measures =
            UserMeasure::ALL.iter().map(|&it| (column_name(it.key(), network, people), it));
        let (measures, columns) = (Vec::from_iter(measures), people.beside_loaded(network));
        // A loaded column gets this prefix in the output if an attribute has its name.
        let loaded = |column: &&TypedColumn| {
            !column.is_invented && name.strip_prefix("input_") == Some(column.name)
        };
        let column = columns.iter().rfind(|column| column.name == name);
        let count = Network::ARC_COUNT_COLUMNS.map(|key| column_name(key, network, people));
        let count = count.iter().position(|other| other == name);
        if let Some(counts) = count.and_then(|at| network.arc_counts()?.into_iter().nth(at)) {
            Ok(counts.into_iter().map(f64::from).collect())
        } else if name == "degree" {
            Ok(network.graph.degrees().map(f64::from).collect())
        } else if name == "authority" {
            Ok(self.rankings.authority.clone())
        } else if let Some((_, measure)) = measures.iter().find(|(other, _)| other == name) {
            Ok(self.cache.of_users(*measure, network, &mut |_| {}).values.clone())
        } else if let Some(column) = column.or_else(|| columns.iter().find(loaded)) {
            let numbers = (0..column.users()).map(|user| column.number(user));
            let has_numbers = numbers.clone().any(|number| number.is_some());
            require!(has_numbers, field, "the column {} holds no numbers", quoted(name));
            Ok(numbers.map(|number| number.unwrap_or(f64::NAN)).collect())
        } else {
            let numeric = columns.iter().filter(|column| column.is_quantity());
            let known = [RANDOM, FRIENDS, "degree", "authority"]
                .into_iter()
                .chain(measures.iter().map(|(name, _)| name.as_str()))
                .chain(numeric.map(|column| column.name));
            let advice = suggestion(name, known);
            Err(Problem::new(field, format!("there is no column {}; {advice}", quoted(name))))
        }
    }
}

/// How often each user is named if everyone names a random friend, or someone whom they follow.
pub(super) fn chances_of_being_named(contacts: &Groups) -> Vec<f64> {
    let mut choices = vec![0_u32; contacts.count() as usize];
    contacts.items().iter().for_each(|&user| choices[user as usize] += 1);
    let share = |&asked: &u32| 1.0 / f64::from(choices[asked as usize]);
    contacts.iter().map(|row| row.iter().map(share).sum()).collect()
}

impl Order {
    /// The first `count` of the users whom `is_eligible` accepts, or all if they are fewer.
    pub fn first(
        &self,
        count: u32,
        users: u32,
        mut random: Random,
        is_eligible: &dyn Fn(u32) -> bool,
    ) -> Vec<u32> {
        let first = |order: &mut dyn Iterator<Item = u32>| {
            order.filter(|&user| is_eligible(user)).take(count as usize).collect()
        };
        match self {
            _ if count == 0 => Vec::new(),
            Self::Fixed(order) => first(&mut order.iter().copied()),
            Self::Random => {
                let mut left = Vec::from_iter(0..users);
                let draw = |end: u32| left.swap_remove(random.below(end) as usize);
                first(&mut (1..=users).rev().map(draw))
            }
            // Sorting by these waiting times is the same as drawing without replacement (Efraimidis
            // and Spirakis, 2006). Users whom nobody names come last.
            Self::Weighted(weights) => {
                let key = |(weight, user): (&f64, u32)| {
                    let time = (random.exponential() / weight.max(1e-20)) as f32;
                    u64::from(time.abs().to_bits()) << 32 | u64::from(user)
                };
                let mut keys = Vec::from_iter(weights.iter().zip(0..).map(key));
                keys.sort_unstable();
                first(&mut keys.into_iter().map(|key| key as u32))
            }
        }
    }
}
