//! Learns a network's people: their attributes, how those lie on the network, and the profiles.

use super::totals::tidy;
use crate::data::{Cells, ColumnKind, Quantity, TypedColumn};
use crate::fit::NO_ATTRIBUTES;
use crate::fit::columns::{Learning, RARE, blurred};
use crate::fit::privacy::{FEWEST_HOLDERS, is_derived};
use crate::graph::Graph;
use crate::measures::{degree_correlation, homophily};
use crate::network::Network;
use crate::people::{Attribute, AttributeKind, PeopleSettings};
use crate::sorting::{Inserted, sort_by, sort_by_key, sort_numbers};

const MOST_PROFILES: usize = 50;
/// Any network has room for a lower homophily.
const HIGH: f64 = 0.3;
/// The profile of a smaller community would describe its members.
const FEWEST_MEMBERS: usize = 2 * FEWEST_HOLDERS as usize;

/// What has been learnt of a network's users.
pub(super) struct People<'a> {
    learning: Learning<'a>,
    /// That of each attribute.
    columns: Vec<TypedColumn<'a>>,
}

impl<'a> People<'a> {
    pub fn of(Network { graph, columns: all, .. }: &'a Network) -> Self {
        let mut columns = Vec::from_iter(all.iter().filter(|own| !is_derived(own, all)));
        // A cross-table by an attribute that is scattered would scatter one that is not. Friends
        // with near numbers often straddle a table's rows, so categories go before numbers.
        sort_by_key(&mut columns, |own| {
            let column = own.typed();
            let lead = if column.kind() == ColumnKind::Category { 1.0 } else { 0.0 };
            let high = homophily(graph, &column).filter(|&own| own >= HIGH);
            !(high.map_or(0.0, |own| lead + own) as f32).to_bits()
        });
        let mut learning = Learning::of(columns.into_iter(), graph.users());
        let columns = Vec::from_iter(learning.columns.iter().map(|column| column.typed()));
        for (attribute, column) in learning.people.attributes.iter_mut().zip(&columns) {
            attribute.homophily = homophily(graph, column).map(|own| tidy(own).clamp(-1.0, 1.0));
            attribute.with_degree = link_to_degree(graph, column, attribute).map(tidy);
        }
        Self { learning, columns }
    }

    /// Whether the first attribute has a high homophily, as it does if any has.
    fn has_high(&self) -> bool {
        self.learning.people.attributes.first().is_some_and(|own| own.homophily >= Some(HIGH))
    }

    /// Each user's level of that attribute.
    pub fn most_shared_levels(&self) -> Option<Vec<u16>> {
        let column = self.columns.first().filter(|_| self.has_high())?;
        let level = |user| column.levels_of(user).first().map_or(0, |&level| level as u16 + 1);
        Some((0..column.users()).map(level).collect())
    }

    /// Replaces `people` if anything was learnt, and returns what to tell the user. `communities` has
    /// each one's users, largest first, which is the order in which profiles go to them.
    pub fn put_in(self, people: &mut PeopleSettings, communities: &[Vec<u32>]) -> Vec<String> {
        let (has_high, Self { mut learning, columns }) = (self.has_high(), self);
        // A high homophily is only reached from values that start in their communities. Those
        // have their own degrees, and a dial for degree would move the values out again.
        if let Some(own) = learning.people.attributes.first_mut().filter(|_| has_high) {
            own.with_degree.take_if(|_| own.kind == AttributeKind::Unordered);
            learning.people.spread.diversity = 0.0;
        }
        if columns.is_empty() {
            return [vec![NO_ATTRIBUTES.into()], learning.left_out].concat();
        }
        for members in
            communities.iter().filter(|own| own.len() >= FEWEST_MEMBERS).take(MOST_PROFILES)
        {
            let all = learning.people.attributes.iter().zip(&columns);
            let values = all.filter_map(|(own, column)| {
                Some((own.name.clone(), typical(own, column, members)?))
            });
            learning.people.add_profile(values.inserted());
        }
        let mut notes = vec![format!(
            "Learnt {}: their values, how alike friends are, how they go with popularity, and the \
             communities' profiles.",
            learning.names()
        )];
        notes.extend(learning.dependencies().into_iter().chain(learning.left_out));
        *people = learning.people;
        notes
    }
}

/// The rank correlation with degree. Values that have no order are first listed by their users'
/// mean degree.
fn link_to_degree(graph: &Graph, column: &TypedColumn, attribute: &mut Attribute) -> Option<f64> {
    if attribute.column_kind() != ColumnKind::Category {
        return degree_correlation(graph, column);
    } else if column.kind() != ColumnKind::Category {
        return None;
    }
    let positions = |attribute: &Attribute| {
        let of_level = |name: &String| attribute.position(name).or(attribute.position(RARE));
        let of_levels = Vec::from_iter(column.levels().iter().map(of_level));
        let of_user = |user| of_levels[*column.levels_of(user).first()? as usize];
        Vec::from_iter((0..graph.users()).map(of_user))
    };
    if attribute.kind == AttributeKind::Unordered {
        let mut sums = vec![(0.0, 0.0); attribute.values.len()];
        for (value, degree) in positions(attribute).into_iter().zip(graph.degrees()) {
            if let Some((users, logs)) = value.map(|at| &mut sums[at]) {
                (*users, *logs) = (*users + 1.0, *logs + libm::log1p(degree.into()));
            }
        }
        let mut values =
            Vec::from_iter(sums.iter().map(|own| own.1 / own.0).zip(attribute.values.drain(..)));
        sort_by(&mut values, |a, b| a.0.total_cmp(&b.0));
        attribute.values.extend(values.into_iter().map(|(_, value)| value));
    }
    let positions =
        positions(attribute).into_iter().map(|own| own.map_or(crate::data::BLANK, |at| at as u32));
    let cells = Cells { positions: positions.collect(), ..attribute.empty_cells() };
    degree_correlation(graph, &cells.column(""))
}

/// The members' median or commonest value, if enough of them bear it out.
fn typical(attribute: &Attribute, column: &TypedColumn, members: &[u32]) -> Option<String> {
    if let [least, .., greatest] = attribute.quantiles[..] {
        let mut numbers = Vec::from_iter(members.iter().filter_map(|&user| column.number(user)));
        sort_numbers(&mut numbers);
        let decimals = if least.is_date() { 0 } else { attribute.decimals };
        let median = (numbers.len() >= FEWEST_MEMBERS)
            .then(|| blurred(&numbers, numbers.len() / 2, decimals))?;
        return Some(
            Quantity::new(median.clamp(least.value(), greatest.value()), least.is_date())
                .to_string(),
        );
    }
    let counts = column.counts(members).into_iter().zip(column.levels());
    let listed = counts
        .filter(|(count, name)| *count >= FEWEST_HOLDERS && attribute.position(name).is_some());
    Some(listed.max_by_key(|&(count, _)| count)?.1.clone())
}
