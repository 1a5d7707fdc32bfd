//! Deals a column's values to the leaves of its tree.

use super::pool::{scale_to_margins, with_pool_spread};
use super::{Leaf, Lookup, Tree};
use crate::Random;
use crate::apportion::apportion;
use crate::data::TypedColumn;
use crate::graph::Groups;
use crate::people::Selection;
use crate::sorting::sort_by_key;

/// Where the frequencies were edited, a value has this much of its usual share in a leaf that
/// lacks it, so that the totals can always be met.
const OPENING: f64 = 1e-3;
/// Swaps may move a listed count by this share of the variance that chance would give it.
const LISTED_VARIANCE: f64 = 0.3;

/// The users' leaves, and how many in each should have each *class* of values. A class is a
/// category, or a range of numbers.
pub(super) struct LeafTable {
    pub leaf_of: Vec<u32>,
    pub members: Groups,
    /// The class of each slot.
    pub class_of: Vec<u16>,
    pub classes: usize,
    /// By leaf and then class.
    pub expected: Vec<f64>,
    pub variances: Vec<f64>,
}

/// The class of each slot, and that of each label. Each category is a class. Numbers are in the
/// class of the first label that covers them, or else in one for the rest. Blanks are in the last.
pub(super) fn classes_of(column: &TypedColumn, labels: &[&str]) -> (Vec<u16>, Vec<u16>) {
    let slots = column.texts().count() as usize + 1;
    let rest = labels.len() as u16;
    let mut class_of = match column.is_quantity() {
        true => [vec![rest; slots - 1], vec![rest + 1]].concat(),
        false => (0..slots as u16).collect(),
    };
    let mut of_labels = Vec::new();
    for (label, own_class) in labels.iter().zip(0..) {
        let selected = Selection::of(label).select(column);
        if column.is_quantity() {
            let covered = class_of
                .iter_mut()
                .zip(&selected)
                .filter(|(class, is_in)| **is_in && **class == rest);
            covered.for_each(|(class, _)| *class = own_class);
        }
        let first = selected.iter().position(|&is_in| is_in);
        let is_own = column.is_quantity() && first != Some(slots - 1);
        of_labels.push(if is_own { own_class } else { class_of[first.unwrap_or(slots - 1)] });
    }
    (class_of, of_labels)
}

/// Finds a column by its name.
pub(super) type Columns<'a> = &'a dyn Fn(&str) -> &'a TypedColumn<'a>;

impl Tree {
    /// Gives each of `users` the number of their leaf, counted from `next`.
    pub(super) fn sort(
        &self,
        users: Vec<u32>,
        columns: Columns,
        next: &mut u32,
        leaf_of: &mut [u32],
    ) {
        let Self::Split { by, when, branches } = self else {
            users.into_iter().for_each(|user| leaf_of[user as usize] = *next);
            return *next += 1;
        };
        let column = columns(by);
        let selected = when.select(column);
        let (chosen, others) = users.into_iter().partition(|&user| selected[column.slot(user)]);
        branches[0].sort(chosen, columns, next, leaf_of);
        branches[1].sort(others, columns, next, leaf_of);
    }
}

impl Lookup {
    /// A leaf for each entry and one for the users who have none, with each user's leaf.
    pub(super) fn leaves(&self, by: &TypedColumn) -> (Vec<Leaf>, Vec<u32>) {
        let rest = self.values.len() as u32;
        let mut of_slot = vec![rest; by.texts().count() as usize + 1];
        for ((value, _), leaf) in self.values.iter().zip(0..) {
            let selected = of_slot.iter_mut().zip(Selection::of(value).select(by));
            selected
                .filter(|(old, is_in)| *is_in && **old == rest)
                .for_each(|(old, _)| *old = leaf);
        }
        let leaf_of = Vec::from_iter((0..by.users()).map(|user| of_slot[by.slot(user)]));
        let mut leaves = Vec::from_iter(
            self.values
                .iter()
                .map(|(_, value)| Leaf { counts: vec![(value.clone(), 0.0)], other: 0.0 }),
        );
        leaves.push(Leaf::default());
        for leaf in leaf_of.iter().map(|&leaf| leaf as usize) {
            let Leaf { counts, other } = &mut leaves[leaf];
            *counts.first_mut().map_or(other, |(_, count)| count) += 1.0;
        }
        (leaves, leaf_of)
    }
}

impl LeafTable {
    /// `stock` has the values that the frequencies ask for. With `is_fixed`, the leaves' counts
    /// come before those frequencies.
    pub fn new(stock: &TypedColumn, leaves: &[&Leaf], leaf_of: Vec<u32>, is_fixed: bool) -> Self {
        let mut labels: Vec<&str> = Vec::new();
        for (label, _) in leaves.iter().flat_map(|leaf| &leaf.counts) {
            if !labels.contains(&label.as_str()) {
                labels.push(label);
            }
        }
        let (class_of, of_labels) = classes_of(stock, &labels);
        let classes = usize::from(class_of[class_of.len() - 1]) + 1;
        let (mut totals, mut listed) = (vec![0.0; classes], vec![0.0; leaves.len() * classes]);
        (0..stock.users()).for_each(|user| totals[usize::from(class_of[stock.slot(user)])] += 1.0);
        for (leaf, row) in leaves.iter().zip(listed.chunks_mut(classes)) {
            for (label, count) in &leaf.counts {
                let at = labels.iter().position(|other| other == label).unwrap_or_default();
                row[usize::from(of_labels[at])] += count;
            }
        }
        let users = f64::from(stock.users());
        let people: f64 = leaves.iter().map(|leaf| leaf.people()).sum();
        let in_column =
            |cells: &[f64], class: usize| cells.iter().skip(class).step_by(classes).sum::<f64>();
        // The totals are whole numbers of users, so they are off by up to one at another size.
        let rounding = if users == people { 0.0 } else { people / users } + 0.5;
        let left = Vec::from_iter(
            (0..classes).map(|class| totals[class] * people / users - in_column(&listed, class)),
        );
        let is_edited = !is_fixed && left.iter().any(|&left| left < -rounding);
        let left = Vec::from_iter(left.iter().map(|left| left.max(0.0)));
        let others = Vec::from_iter(leaves.iter().map(|leaf| leaf.other));
        let mut expected = with_pool_spread(&listed, &others, &left);
        let pooled = Vec::from_iter(
            expected.iter().zip(&listed).map(|(all, listed)| 1.0 - listed / all.max(1e-9)),
        );

        let members = Groups::by_key(leaves.len() as u32, &leaf_of);
        let sizes = Vec::from_iter(members.iter().map(|members| members.len() as f64));
        let has_slot = |class: usize| class_of.contains(&(class as u16));
        let is_dead = Vec::from_iter(
            (0..classes)
                .map(|class| if is_fixed { !has_slot(class) } else { totals[class] == 0.0 }),
        );
        for (row, size) in expected.chunks_mut(classes).zip(&sizes) {
            row.iter_mut()
                .zip(&is_dead)
                .filter(|(_, is_dead)| **is_dead)
                .for_each(|(cell, _)| *cell = 0.0);
            let sum: f64 = row.iter().sum();
            for ((cell, total), left) in row.iter_mut().zip(&totals).zip(&left) {
                let opening = if is_edited { OPENING * total / users + left / people } else { 0.0 };
                *cell = size * if sum > 0.0 { *cell / sum + opening } else { total / users };
            }
        }
        if !is_fixed {
            scale_to_margins(&mut expected, &sizes, &totals);
        }
        let variance = |(count, pooled): (&f64, f64)| {
            count * (pooled + LISTED_VARIANCE * (1.0 - pooled)) + LISTED_VARIANCE
        };
        let variances = expected.iter().zip(pooled).map(variance).collect();
        Self { leaf_of, members, class_of, classes, expected, variances }
    }

    /// The index of a user's cell, if they had this slot.
    #[inline]
    pub fn cell(&self, user: u32, slot: u32) -> usize {
        self.leaf_of[user as usize] as usize * self.classes
            + usize::from(self.class_of[slot as usize])
    }

    /// Opens the cells that some of these slots are in, although the tree has nobody there.
    pub fn admit(&mut self, slots: &[u32]) {
        for (&slot, user) in slots.iter().zip(0..) {
            let cell = self.cell(user, slot);
            self.expected[cell] = self.expected[cell].max(1e-9);
        }
    }

    /// Each user's slot. Within a leaf, users take the classes in the order of their `places`.
    pub fn deal(&self, stock: &TypedColumn, places: &[u32], random: &mut Random) -> Vec<u32> {
        let counts = self.rounded(random);
        let slots = (0..stock.users()).map(|user| stock.slot(user) as u32);
        let in_stock = Groups::from_pairs(
            self.classes as u32,
            slots.map(|slot| (self.class_of[slot as usize].into(), slot)),
        );
        let supply = |(stock, class): (&[u32], usize)| {
            let needed = u64::from(counts.iter().skip(class).step_by(self.classes).sum::<u32>());
            let any = self
                .class_of
                .iter()
                .position(|&other| usize::from(other) == class)
                .unwrap_or_default();
            // If the leaves need more or fewer than there are, they take evenly from all.
            let at = |rank: u64| ((2 * rank + 1) * stock.len() as u64 / (2 * needed)) as usize;
            let mut slots = Vec::from_iter(
                (0..needed).map(|rank| stock.get(at(rank)).copied().unwrap_or(any as u32)),
            );
            random.shuffle(&mut slots);
            slots
        };
        let mut supplies = Vec::from_iter(in_stock.iter().zip(0..).map(supply));
        let mut slots = vec![0; self.leaf_of.len()];
        for (members, counts) in self.members.iter().zip(counts.chunks(self.classes)) {
            let mut members = members.to_vec();
            random.shuffle(&mut members);
            sort_by_key(&mut members, |&user| {
                places.get(user as usize).copied().unwrap_or_default()
            });
            let classes = counts
                .iter()
                .enumerate()
                .flat_map(|(class, &count)| (0..count).map(move |_| class));
            for (user, class) in members.into_iter().zip(classes) {
                slots[user as usize] = supplies[class].pop().unwrap_or_default();
            }
        }
        slots
    }

    /// Rounds each cell up or down, so that the rows and the columns keep their sums.
    fn rounded(&self, random: &mut Random) -> Vec<u32> {
        let floors = Vec::from_iter(self.expected.iter().map(|cell| (cell + 1e-6) as u32));
        let sums = Vec::from_iter(
            (0..self.classes)
                .map(|class| self.expected.iter().skip(class).step_by(self.classes).sum()),
        );
        let mut rounding = Rounding {
            width: self.classes,
            is_open: self
                .expected
                .iter()
                .zip(&floors)
                .map(|(cell, &floor)| cell - f64::from(floor) > 1e-6)
                .collect(),
            is_raised: vec![false; floors.len()],
            room: apportion(self.leaf_of.len() as u32, &sums).into_iter().map(i64::from).collect(),
        };
        let mut missing = Vec::from_iter(self.members.iter().map(|members| members.len() as i64));
        for (cell, &floor) in floors.iter().enumerate() {
            rounding.room[cell % self.classes] -= i64::from(floor);
            missing[cell / self.classes] -= i64::from(floor);
        }
        // A cell comes earlier the larger its remainder is, but not always, or none that is small
        // would ever be rounded up.
        let mut order = Vec::from_iter((0..floors.len()).filter(|&cell| rounding.is_open[cell]));
        sort_by_key(&mut order, |&cell| {
            let remainder = self.expected[cell].fract();
            ((random.unit() * (1.0 - remainder) / remainder) as f32).to_bits()
        });
        for &cell in &order {
            if missing[cell / self.classes] > 0 && rounding.room[cell % self.classes] > 0 {
                missing[cell / self.classes] -= 1;
                rounding.room[cell % self.classes] -= 1;
                rounding.is_raised[cell] = true;
            }
        }
        let mut counts = floors;
        for (row, missing) in missing.into_iter().enumerate() {
            for _ in 0..missing {
                if !rounding.raise_in(row, &mut vec![false; self.classes]) {
                    let cells = row * self.classes..(row + 1) * self.classes;
                    let largest =
                        cells.max_by(|&a, &b| self.expected[a].total_cmp(&self.expected[b]));
                    counts[largest.unwrap_or_default()] += 1;
                }
            }
        }
        counts
            .iter()
            .zip(rounding.is_raised)
            .map(|(count, is_raised)| count + u32::from(is_raised))
            .collect()
    }
}

struct Rounding {
    width: usize,
    /// By cell: whether it has a remainder, and whether it is rounded up.
    is_open: Vec<bool>,
    is_raised: Vec<bool>,
    /// How many more of each column's cells are to be rounded up.
    room: Vec<i64>,
}

impl Rounding {
    /// Rounds up one more cell of a row, along an augmenting path.
    fn raise_in(&mut self, row: usize, is_visited: &mut [bool]) -> bool {
        for column in 0..self.width {
            let cell = row * self.width + column;
            if !self.is_open[cell]
                || self.is_raised[cell]
                || std::mem::replace(&mut is_visited[column], true)
            {
                continue;
            }
            if self.room[column] > 0 {
                self.room[column] -= 1;
                self.is_raised[cell] = true;
                return true;
            }
            for other in (column..self.is_raised.len()).step_by(self.width) {
                if self.is_raised[other] && self.raise_in(other / self.width, is_visited) {
                    (self.is_raised[other], self.is_raised[cell]) = (false, true);
                    return true;
                }
            }
        }
        false
    }
}
