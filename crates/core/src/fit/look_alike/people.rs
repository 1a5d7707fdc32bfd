//! Learns a network's people by cross-tables: their attributes, how those are distributed over the
//! network, and the profiles.

use super::HIGH_HOMOPHILY;
use super::totals::tidy;
use crate::data::{Cells, ColumnKind, Quantity, TypedColumn};
use crate::fit::cross_tables::{CrossTables, smoothed, typed};
use crate::fit::review::Review;
use crate::graph::Graph;
use crate::measures::{degree_correlation, homophily};
use crate::people::{Attribute, AttributeKind, PeopleSettings, RARE_LEVEL};
use crate::sorting::{Inserted, sort_by, sort_by_key, sort_numbers};

const MAX_PROFILES: usize = 50;

/// What has been learnt of a network's users.
pub(super) struct People<'a> {
    learnt: CrossTables<'a>,
    least: u32,
}

impl<'a> People<'a> {
    pub fn of(graph: &Graph, review: &'a Review) -> Self {
        let mut columns = Vec::from_iter(review.learnt().map(|(kept, _)| kept));
        // Attributes with high homophily go first, since a cross-table by a randomly scattered
        // attribute would scatter them too. Categories go before numbers, since friends with close
        // numbers often fall into different rows of a table.
        sort_by_key(&mut columns, |kept| {
            let column = typed(kept.column, review.choices);
            let lead = if column.kind() == ColumnKind::Category { 1.0 } else { 0.0 };
            let high = homophily(graph, &column).filter(|&value| value >= HIGH_HOMOPHILY);
            !(high.map_or(0.0, |value| lead + value) as f32).to_bits()
        });
        let mut learnt = CrossTables::of(columns.into_iter(), review.choices);
        for (attribute, column) in learnt.people.attributes.iter_mut().zip(&learnt.columns) {
            attribute.homophily =
                homophily(graph, column).map(|value| tidy(value).clamp(-1.0, 1.0));
            attribute.with_degree = link_to_degree(graph, column, attribute).map(tidy);
        }
        Self { learnt, least: review.choices.least_group() }
    }

    /// Whether any attribute has high homophily. If one has, it is the first.
    fn has_high_homophily(&self) -> bool {
        self.learnt
            .people
            .attributes
            .first()
            .is_some_and(|first| first.homophily >= Some(HIGH_HOMOPHILY))
    }

    /// Each user's level of the attribute that friends share most, if its homophily is high.
    pub fn most_shared_levels(&self) -> Option<Vec<u16>> {
        let column = self.learnt.columns.first().filter(|_| self.has_high_homophily())?;
        let level = |user| column.levels_of(user).first().map_or(0, |&level| level as u16 + 1);
        Some((0..column.users()).map(level).collect())
    }

    /// The people, and a note on their cross-tables. `communities` lists each community's users,
    /// largest first, which is the order in which profiles are assigned.
    pub fn with_profiles(self, communities: &[Vec<u32>]) -> (PeopleSettings, Option<String>) {
        let (has_high_homophily, Self { mut learnt, least }) = (self.has_high_homophily(), self);
        // High homophily is only reached if values start out in their communities. Communities
        // already differ in degree, and steering the correlation with degree would move the values
        // out again.
        if let Some(first) = learnt.people.attributes.first_mut().filter(|_| has_high_homophily) {
            first.with_degree.take_if(|_| first.kind == AttributeKind::Unordered);
            learnt.people.spread.diversity = 0.0;
        }
        // The profile of a smaller community would describe its members.
        let large = communities.iter().filter(|members| members.len() >= 2 * least as usize);
        for members in large.take(MAX_PROFILES) {
            let all = learnt.people.attributes.iter().zip(&learnt.columns);
            let values = all.filter_map(|(attribute, column)| {
                Some((attribute.name.clone(), typical(attribute, column, members, least)?))
            });
            learnt.people.add_profile(values.inserted());
        }
        let note = learnt.dependencies();
        (learnt.people, note)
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
        let of_level = |name: &String| attribute.position(name).or(attribute.position(RARE_LEVEL));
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
            Vec::from_iter(sums.iter().map(|sum| sum.1 / sum.0).zip(attribute.values.drain(..)));
        sort_by(&mut values, |a, b| a.0.total_cmp(&b.0));
        attribute.values.extend(values.into_iter().map(|(_, value)| value));
    }
    let positions = positions(attribute)
        .into_iter()
        .map(|position| position.map_or(crate::data::BLANK, |at| at as u32));
    let cells = Cells { positions: positions.collect(), ..attribute.empty_cells() };
    degree_correlation(graph, &cells.column(""))
}

/// The members' median or commonest value, if enough of them support it.
fn typical(
    attribute: &Attribute,
    column: &TypedColumn,
    members: &[u32],
    group: u32,
) -> Option<String> {
    if let [least, .., greatest] = attribute.quantiles[..] {
        let mut numbers = Vec::from_iter(members.iter().filter_map(|&user| column.number(user)));
        sort_numbers(&mut numbers);
        let decimals = if least.is_date() { 0 } else { attribute.decimals };
        let median = (numbers.len() >= 2 * group as usize)
            .then(|| smoothed(&numbers, numbers.len() / 2, decimals, group))?;
        return Some(
            Quantity::new(median.clamp(least.value(), greatest.value()), least.is_date())
                .to_string(),
        );
    }
    let counts = column.counts(members).into_iter().zip(column.levels());
    let listed =
        counts.filter(|(count, name)| *count >= group && attribute.position(name).is_some());
    Some(listed.max_by_key(|&(count, _)| count)?.1.clone())
}
