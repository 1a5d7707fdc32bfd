//! The weights of links, from how alike their two users are.

use std::array::from_fn;
use std::hint::black_box;
use std::sync::Arc;

use super::{Attribute, AttributeKind, ColumnDetails, People};
use crate::data::{BLANK, ColumnKind, Link, Network, TypedColumn, UserColumn};
use crate::graph::{Interner, PREFETCHED, prefetch};

const FEW_LEVELS: usize = 32;

/// Gives links their weight: 1 minus the mean distance between the two users' values. Numbers
/// and dates count by their bands, sets by the share of picks that differ, and text not at all.
#[derive(Clone, Debug)]
pub struct LinkWeights {
    /// Each user's values side by side, since a link needs all of them at once.
    rows: Vec<u16>,
    distances: Vec<Distances>,
    sets: Vec<Arc<ColumnDetails>>,
}

/// [`Attribute::distance`] without branches, in space that grows with the values and not with
/// their pairs.
#[derive(Clone, Debug)]
struct Distances {
    /// The distance between two values of different groups, by how far apart they are listed.
    by_gap: Vec<f64>,
    /// A number for each value, which only the values of one group share.
    groups: Vec<u32>,
    /// The level of a blank, which is far from every other.
    blank: Option<usize>,
    /// The distance of every pair, if there are at most [`FEW_LEVELS`] values.
    of_pairs: Option<Box<[[f64; FEW_LEVELS]; FEW_LEVELS]>>,
}

impl Distances {
    fn of(attribute: &Attribute) -> Self {
        let size = attribute.values.len();
        let mut names = Interner::default();
        let groups = attribute.values.iter().zip(0..).map(|(value, place)| {
            let is_grouped = attribute.kind == AttributeKind::Grouped && !value.group.is_empty();
            if is_grouped { size as u32 + names.add(&value.group) } else { place }
        });
        let by_gap = (0..size).map(|gap| match attribute.kind {
            AttributeKind::Ordered | AttributeKind::Number | AttributeKind::Date => {
                attribute.distance(0, gap)
            }
            _ => f64::from(gap > 0),
        });
        let blank = (attribute.blank > 0.0).then(|| size - 1);
        Self::new(by_gap.collect(), groups.collect(), blank)
    }

    fn of_column(column: &TypedColumn) -> Self {
        let size = column.levels().len() as u32;
        let widest = if column.is_ordered() { size.max(2) - 1 } else { 1 };
        let by_gap = (0..size).map(|gap| f64::from(gap.min(widest)) / f64::from(widest));
        Self::new(by_gap.collect(), (0..size).collect(), None)
    }

    fn new(by_gap: Vec<f64>, groups: Vec<u32>, blank: Option<usize>) -> Self {
        let (size, plain) = (groups.len(), Self { by_gap, groups, blank, of_pairs: None });
        let row = |a| from_fn(|b| if usize::max(a, b) < size { plain.computed(a, b) } else { 1.0 });
        Self { of_pairs: (size <= FEW_LEVELS).then(|| Box::new(from_fn(row))), ..plain }
    }

    #[inline(always)]
    fn between(&self, a: usize, b: usize) -> f64 {
        match &self.of_pairs {
            Some(table) => table[a % FEW_LEVELS][b % FEW_LEVELS],
            None => self.computed(a, b),
        }
    }

    fn computed(&self, a: usize, b: usize) -> f64 {
        if self.blank.is_some_and(|blank| a != b && a.max(b) == blank) {
            return 1.0;
        }
        self.by_gap[a.abs_diff(b)] * [1.0, 0.5][usize::from(self.groups[a] == self.groups[b])]
    }
}

impl LinkWeights {
    /// `attributes` are those that `people` were made with.
    pub fn new(attributes: &[Attribute], people: &People) -> Self {
        Self::with_columns(attributes, people, &[])
    }

    /// In a society, users are also alike by their age, gender and occupation.
    pub(crate) fn in_network(attributes: &[Attribute], people: &People, network: &Network) -> Self {
        let counts = |column: &&UserColumn| {
            column.is_invented() && ["Age", "Gender", "Occupation"].contains(&column.name.as_str())
        };
        let columns = Vec::from_iter(network.columns.iter().filter(counts).map(UserColumn::typed));
        Self::with_columns(attributes, people, &columns)
    }

    /// Every user must have one level in each of the `columns`.
    fn with_columns(attributes: &[Attribute], people: &People, columns: &[TypedColumn]) -> Self {
        let levels_in = |column: &TypedColumn| {
            Vec::from_iter((0..column.users()).map(|user| column.levels_of(user)[0] as u16))
        };
        let of_columns = Vec::from_iter(columns.iter().map(levels_in));
        let (mut levels, mut sets) = (Vec::from_iter(&of_columns), Vec::new());
        let mut distances = Vec::from_iter(columns.iter().map(Distances::of_column));
        for (place, attribute) in people.attributes.iter().enumerate().take(attributes.len()) {
            match attribute.column_kind() {
                ColumnKind::Text => {}
                ColumnKind::Set => sets.extend(people.details[place].clone()),
                _ => {
                    levels.push(&people.columns[place].values);
                    let given = Some(&attributes[place]).filter(|given| given.is_plain());
                    distances.push(Distances::of(given.unwrap_or(attribute)));
                }
            }
        }
        let row = |user: usize| levels.iter().map(move |levels| levels[user]);
        Self { rows: (0..people.class.len()).flat_map(row).collect(), distances, sets }
    }

    /// Each of [`Network::links`] with its weight. In a large network this is quicker than asking
    /// for one after another.
    pub fn of_links(&self, network: &Network) -> impl Iterator<Item = (Link, f64)> {
        let mut prefetched = 0;
        network.links().map(move |link| {
            if prefetched <= link.source {
                prefetched = network.graph.users().min(link.source + PREFETCHED as u32);
                (link.source..prefetched).for_each(|user| {
                    self.prefetch(network.graph.later_neighbours(user));
                });
            }
            (link, self.between(link.source, link.target))
        })
    }

    fn prefetch(&self, users: &[u32]) {
        let width = self.distances.len();
        let mut seen = 0;
        for &user in if width > 0 { users } else { &[] } {
            let row = &self.rows[user as usize * width..][..width];
            seen ^= row[0] ^ row[width - 1];
        }
        black_box(seen);
        for ColumnDetails { cells, .. } in self.sets.iter().map(|detail| &**detail) {
            prefetch(&cells.positions, users.iter().copied());
        }
    }

    /// The weight of a link between two users, the same both ways; 1 without attributes.
    #[inline]
    pub fn between(&self, a: u32, b: u32) -> f64 {
        let width = self.distances.len();
        let row = |user: u32| &self.rows[user as usize * width..][..width];
        let (of_a, of_b, mut sum) = (row(a), row(b), 0.0);
        // The page is optimised for size, which would leave a zip's steps as calls.
        for (at, table) in self.distances.iter().enumerate() {
            sum += table.between(of_a[at].into(), of_b[at].into());
        }
        if !self.sets.is_empty() {
            sum = self.with_sets(sum, a, b);
        }
        1.0 - sum / (width + self.sets.len()).max(1) as f64
    }

    /// Adds the distances between two users' sets to `sum`.
    fn with_sets(&self, mut sum: f64, a: u32, b: u32) -> f64 {
        for ColumnDetails { cells, .. } in self.sets.iter().map(|detail| &**detail) {
            let [a, b] = [a, b].map(|user| match cells.positions[user as usize] {
                BLANK => &[],
                position => cells.schema.levels_of.of(position),
            });
            // Learnt sets differ in size, and then the larger one counts.
            let (shared, most) = (
                a.iter().map(|x| b.iter().filter(|&y| x == y).count().min(1)).sum::<usize>(),
                a.len().max(b.len()),
            );
            sum += (most - shared) as f64 / most.max(1) as f64;
        }
        sum
    }
}

#[test]
fn the_quick_distances_are_the_attributes_own() {
    let mut attribute = Attribute::new("A");
    for (name, group) in [("a", "x"), ("b", ""), ("c", "x"), ("d", ""), ("e", "y")] {
        let (name, group) = (name.into(), group.into());
        attribute.values.push(super::AttributeValue { name, frequency: 0.2, group });
    }
    for kind in [AttributeKind::default(), AttributeKind::Ordered, AttributeKind::Grouped] {
        attribute.kind = kind;
        let distances = Distances::of(&attribute);
        for (a, b) in (0..25).map(|pair| (pair / 5, pair % 5)) {
            assert_eq!(
                [distances.between(a, b), distances.computed(a, b)],
                [attribute.distance(a, b); 2]
            );
        }
    }
}
