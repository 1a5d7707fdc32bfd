//! A column's terms, as standardised numbers.

use super::{LOGARITHM, NUMBER};
use crate::data::{ColumnKind, TypedColumn};
use crate::people::Selection;
use crate::sorting::sort_by;

/// The rank of a value, which `with_degree` and the homophily of numbers are about.
pub(super) const RANK: &str = "(rank)";
/// The indicator of a value that has none.
pub(super) const NO_TERM: u16 = u16::MAX;

/// What the term [`LOGARITHM`] makes of a number.
pub(crate) fn logarithm(number: f64) -> f64 {
    libm::log1p(number.max(0.0))
}

/// The terms of each *slot*, which is a value's position, or one past the last for a blank.
///
/// Numbers are dense: every slot has one, which for a blank is the mean. Of the values of a
/// category, a slot has at most one, its indicator, so a swap need not visit the others.
pub(super) struct Terms {
    /// The indices of the dense terms.
    pub dense: Vec<u16>,
    /// By slot and then dense term, with a mean of 0 and a variance of 1 among the users.
    pub values: Vec<f32>,
    /// Each slot's indicator.
    pub indicators: Vec<u16>,
    /// By term: one over its standard deviation, or 0 if it is the same for everyone.
    pub scales: Vec<f64>,
    /// By term: the mean of a scaled indicator, or 0 for a dense term.
    pub means: Vec<f64>,
    /// By slot, a bit for each term that is a value which the slot has.
    pub masks: Vec<u128>,
}

/// How many users have each slot.
pub(super) fn slot_counts(column: &TypedColumn) -> Vec<f64> {
    let mut counts = vec![0.0; column.texts().count() as usize + 1];
    (0..column.users()).for_each(|user| counts[column.slot(user)] += 1.0);
    counts
}

/// The mean rank of each position. Categories rank as they are listed.
pub(super) fn mid_ranks(column: &TypedColumn, counts: &[f64]) -> Vec<f64> {
    let (mut order, numbers) = (Vec::from_iter(0..counts.len() - 1), &column.schema.numbers);
    if column.is_quantity() && !numbers.is_sorted() {
        sort_by(&mut order, |&a, &b| numbers[a].total_cmp(&numbers[b]));
    }
    let (mut ranks, mut below) = (vec![0.0; order.len()], 0.0);
    for position in order {
        ranks[position] = below + counts[position] / 2.0;
        below += counts[position];
    }
    ranks
}

impl Terms {
    pub fn of(column: &TypedColumn, terms: &[&str]) -> Self {
        let (counts, users) = (slot_counts(column), f64::from(column.users()));
        let (numbers, slots) = (&column.schema.numbers, counts.len());
        let mut all = Self {
            dense: Vec::new(),
            values: Vec::new(),
            indicators: vec![NO_TERM; slots],
            scales: vec![0.0; terms.len()],
            means: vec![0.0; terms.len()],
            masks: vec![0; slots],
        };
        let mut dense: Vec<Vec<f64>> = Vec::new();
        for (index, &term) in terms.iter().enumerate() {
            let mut values = match term {
                NUMBER => numbers.clone(),
                LOGARITHM => numbers.iter().copied().map(logarithm).collect(),
                RANK => mid_ranks(column, &counts),
                value => {
                    let mut has = Selection::of(value).select(column);
                    if column.kind() != ColumnKind::Set {
                        has.iter_mut()
                            .zip(&all.indicators)
                            .for_each(|(has, &it)| *has &= it == NO_TERM);
                    }
                    has.iter()
                        .zip(&mut all.masks)
                        .for_each(|(&has, mask)| *mask |= u128::from(has) << index);
                    has.into_iter().map(f64::from).collect()
                }
            };
            let sum = |values: &[f64], of: &dyn Fn(f64) -> f64| -> f64 {
                values.iter().zip(&counts).map(|(&value, count)| of(value) * count).sum()
            };
            let mean = sum(&values, &|value| value) / sum(&values, &|_| 1.0).max(1.0);
            values.resize(slots, mean);
            let variance = sum(&values, &|value| (value - mean) * (value - mean)) / users;
            let is_varied = variance > 1e-24 * mean * mean;
            all.scales[index] = if is_varied { 1.0 / variance.sqrt() } else { 0.0 };
            if column.kind() == ColumnKind::Set || [NUMBER, LOGARITHM, RANK].contains(&term) {
                all.dense.push(index as u16);
                dense.push(values.iter().map(|value| (value - mean) * all.scales[index]).collect());
            } else {
                all.means[index] = mean * all.scales[index];
                let holders = all.indicators.iter_mut().zip(values).filter(|(_, has)| *has == 1.0);
                holders.for_each(|(indicator, _)| *indicator = index as u16);
            }
        }
        all.values =
            (0..slots).flat_map(|slot| dense.iter().map(move |term| term[slot] as f32)).collect();
        all
    }

    /// The dense terms of a slot.
    #[inline]
    pub fn dense_of(&self, slot: usize) -> &[f32] {
        &self.values[slot * self.dense.len()..][..self.dense.len()]
    }
}
