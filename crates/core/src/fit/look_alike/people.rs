//! Learns a network's people: their attributes, how those are distributed over the network, and the
//! profiles.

use super::totals::tidy;
use crate::data::{Cells, ColumnKind, Quantity, TypedColumn};
use crate::fit::NO_ATTRIBUTES;
use crate::fit::columns::{LearntColumns, RARE, smoothed};
use crate::fit::privacy::{MIN_HOLDERS, is_derived};
use crate::graph::Graph;
use crate::measures::{degree_correlation, homophily};
use crate::network::Network;
use crate::people::{Attribute, AttributeKind, PeopleSettings};
use crate::sorting::{Inserted, sort_by, sort_by_key, sort_numbers};

const MAX_PROFILES: usize = 50;
/// Homophily from this value up counts as high. Any network can reach a lower one.
const HIGH_HOMOPHILY: f64 = 0.3;
/// The profile of a smaller community would describe its members.
const MIN_MEMBERS: usize = 2 * MIN_HOLDERS as usize;

/// What has been learnt of a network's users.
pub(super) struct People<'a> {
    learnt: LearntColumns<'a>,
    /// The column of each attribute.
    columns: Vec<TypedColumn<'a>>,
}

impl<'a> People<'a> {
    pub fn of(Network { graph, columns: all, .. }: &'a Network) -> Self {
        let mut columns = Vec::from_iter(all.iter().filter(|column| !is_derived(column, all)));
        // Attributes with high homophily go first, since a cross-table by a randomly scattered
        // attribute would scatter them too. Categories go before numbers, since friends with close
        // numbers often fall into different rows of a table.
        sort_by_key(&mut columns, |untyped| {
            let column = untyped.typed();
            let lead = if column.kind() == ColumnKind::Category { 1.0 } else { 0.0 };
            let high = homophily(graph, &column).filter(|&value| value >= HIGH_HOMOPHILY);
            !(high.map_or(0.0, |value| lead + value) as f32).to_bits()
        });
        let mut learnt = LearntColumns::of(columns.into_iter(), graph.users());
        let columns = Vec::from_iter(learnt.columns.iter().map(|column| column.typed()));
        for (attribute, column) in learnt.people.attributes.iter_mut().zip(&columns) {
            attribute.homophily =
                homophily(graph, column).map(|value| tidy(value).clamp(-1.0, 1.0));
            attribute.with_degree = link_to_degree(graph, column, attribute).map(tidy);
        }
        Self { learnt, columns }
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
        let column = self.columns.first().filter(|_| self.has_high_homophily())?;
        let level = |user| column.levels_of(user).first().map_or(0, |&level| level as u16 + 1);
        Some((0..column.users()).map(level).collect())
    }

    /// Replaces `people` if anything was learnt, and returns notes for the user. `communities`
    /// lists each community's users, largest first, which is the order in which profiles are
    /// assigned.
    pub fn put_in(self, people: &mut PeopleSettings, communities: &[Vec<u32>]) -> Vec<String> {
        let (has_high_homophily, Self { mut learnt, columns }) = (self.has_high_homophily(), self);
        // High homophily is only reached if values start out in their communities. Communities
        // already differ in degree, and steering the correlation with degree would move the values
        // out again.
        if let Some(first) = learnt.people.attributes.first_mut().filter(|_| has_high_homophily) {
            first.with_degree.take_if(|_| first.kind == AttributeKind::Unordered);
            learnt.people.spread.diversity = 0.0;
        }
        if columns.is_empty() {
            return [vec![NO_ATTRIBUTES.into()], learnt.left_out].concat();
        }
        for members in
            communities.iter().filter(|members| members.len() >= MIN_MEMBERS).take(MAX_PROFILES)
        {
            let all = learnt.people.attributes.iter().zip(&columns);
            let values = all.filter_map(|(attribute, column)| {
                Some((attribute.name.clone(), typical(attribute, column, members)?))
            });
            learnt.people.add_profile(values.inserted());
        }
        let mut notes = vec![format!(
            "Learnt {}: their values, how alike friends are, how they go with popularity, and the \
             communities' profiles.",
            learnt.names()
        )];
        notes.extend(learnt.dependencies().into_iter().chain(learnt.left_out));
        *people = learnt.people;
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
fn typical(attribute: &Attribute, column: &TypedColumn, members: &[u32]) -> Option<String> {
    if let [least, .., greatest] = attribute.quantiles[..] {
        let mut numbers = Vec::from_iter(members.iter().filter_map(|&user| column.number(user)));
        sort_numbers(&mut numbers);
        let decimals = if least.is_date() { 0 } else { attribute.decimals };
        let median = (numbers.len() >= MIN_MEMBERS)
            .then(|| smoothed(&numbers, numbers.len() / 2, decimals))?;
        return Some(
            Quantity::new(median.clamp(least.value(), greatest.value()), least.is_date())
                .to_string(),
        );
    }
    let counts = column.counts(members).into_iter().zip(column.levels());
    let listed =
        counts.filter(|(count, name)| *count >= MIN_HOLDERS && attribute.position(name).is_some());
    Some(listed.max_by_key(|&(count, _)| count)?.1.clone())
}
