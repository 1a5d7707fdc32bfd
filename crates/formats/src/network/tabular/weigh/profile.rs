//! Statistics about a table's columns, from a sample of rows across the whole table.

use std::cell::RefCell;
use std::collections::BTreeMap;

use throng_core::graph::Interner;

use crate::ids::{canonical, means_nobody};
use crate::table::names::NameHint;
use crate::table::numbers::{is_number, value};
use crate::table::{Row, Table};
use crate::time::is_date;

/// From a long table the sample takes the first rows, and then `RUNS` runs of `RUN_LENGTH` rows,
/// because the top of a sorted list shows only a few users.
const RUNS: usize = 30;
const RUN_LENGTH: usize = 50;
/// Later columns are not considered as a link's ends, unless they are named or chosen as such.
pub(super) const WEIGHED_COLUMNS: usize = 40;

/// The evidence that two columns share one set of ids. `SAME_VALUES` applies if they have all
/// values in common, and `SAME_SIZE` if their values are of the same magnitude.
const SAME_VALUES: f64 = 5.0;
const SAME_SIZE: f64 = 3.0;
/// Small numbers overlap by chance, so this many rows earn only half of the evidence.
const ROWS_FOR_HALF_TRUST: f64 = 5.0;

pub(super) struct Sample<'t, 'a> {
    pub table: &'t Table<'a>,
    pub rows: Vec<Row<'a>>,
    /// The columns with anything in them.
    pub used: Vec<usize>,
    values: RefCell<Interner>,
}

/// Statistics about the cells of one column, or of several.
#[derive(Default)]
pub(super) struct ColumnProfile {
    /// A number for each cell's value, or `None` for a blank.
    pub cells: Vec<Option<u32>>,
    /// The distinct numbers in `cells`, in ascending order.
    pub distinct: Vec<u32>,
    pub filled: usize,
    pub is_numeric: bool,
    /// The share that are fractions, negative numbers, dates or attributes, and so hardly ids.
    pub measurements: f64,
    /// The share that are 0.
    pub zeros: f64,
    /// The greatest number, or the mean length of a text.
    pub size: f64,
    /// Whether the numbers are all years or all Unix times.
    pub is_time: bool,
    pub is_rising: bool,
    /// Whether the first rows count up by one.
    pub counts_rows: bool,
}

impl<'t, 'a> Sample<'t, 'a> {
    pub fn of(table: &'t Table<'a>) -> Self {
        let mut rows = table.sample.clone();
        let spans_lines = rows.iter().flat_map(Row::filled).any(|cell| cell.contains('\n'));
        if !table.is_short && !spans_lines && table.width() <= WEIGHED_COLUMNS {
            rows.extend(table.rows_after(rows.len()).scattered(RUNS, RUN_LENGTH));
        }
        Self { table, rows, used: table.used_columns(), values: RefCell::default() }
    }

    pub fn hint(&self, column: usize) -> NameHint {
        self.table
            .header
            .as_ref()
            .map_or(NameHint::Unknown, |header| NameHint::of(header.cell(column)))
    }

    pub fn column(&self, column: usize) -> ColumnProfile {
        self.profile(self.rows.iter().map(|row| row.cell(column)))
    }

    pub fn profile<'c>(&self, cells: impl Iterator<Item = &'c str>) -> ColumnProfile {
        let (mut profile, mut values) = (ColumnProfile::default(), self.values.borrow_mut());
        let (mut numbers, mut texts) = (Vec::new(), Vec::new());
        for cell in cells {
            let is_filled = !cell.is_empty() && !means_nobody(cell);
            profile.cells.push(is_filled.then(|| values.add(&canonical(cell))));
            match value(cell).filter(|_| cell.len() > 1 || is_number(cell)) {
                Some(number) => numbers.push(number),
                None => texts.extend(is_filled.then_some(cell)),
            }
        }
        profile.distinct = profile.cells.iter().flatten().copied().collect();
        profile.filled = profile.distinct.len();
        profile.distinct.sort_unstable();
        profile.distinct.dedup();
        profile.is_numeric = numbers.len() > texts.len();
        if profile.is_numeric {
            let all_within = |least, most| numbers.iter().all(|n| (least..most).contains(n));
            let rises = numbers.windows(2).take(self.table.sample.len() - 1);
            profile.measurements = share(&numbers, |&n| n.fract() != 0.0 || n < 0.0);
            profile.zeros = share(&numbers, |&n| n == 0.0);
            profile.size = numbers.iter().copied().fold(0.0, f64::max);
            profile.is_time = all_within(1800.0, 2101.0) || all_within(1e8, 1e14);
            profile.is_rising = numbers.is_sorted() && profile.distinct.len() > 1;
            profile.counts_rows =
                numbers.len() > 1 && rises.clone().all(|two| two[1] == two[0] + 1.0);
        } else {
            profile.measurements = share(&texts[..texts.len().min(RUN_LENGTH)], |cell| {
                is_date(cell) || is_dictionary(cell)
            });
            profile.size =
                texts.iter().map(|text| text.len() as f64).sum::<f64>() / texts.len().max(1) as f64;
        }
        profile
    }

    /// How far a profile can be trusted, from 0 to 1, given the number of sampled rows.
    pub fn trust(&self, profile: &ColumnProfile) -> f64 {
        let rows = self.rows.len() as f64;
        if profile.is_numeric { rows / (rows + ROWS_FOR_HALF_TRUST) } else { 1.0 }
    }

    /// The evidence that two sets of cells are ids of the same users. Many shared values count for
    /// more than a few, which two columns of gender would also have.
    pub fn same_ids_evidence(&self, a: &ColumnProfile, b: &ColumnProfile) -> f64 {
        let variety = libm::log((a.distinct.len() + b.distinct.len() - a.shared(b)).max(1) as f64);
        self.trust(a) * (a.overlap(b) * (SAME_VALUES + variety) + SAME_SIZE * a.likeness(b))
    }
}

/// The share of the items that pass a test, or 0 if there are none.
pub(super) fn share<T>(items: impl IntoIterator<Item = T>, mut test: impl FnMut(T) -> bool) -> f64 {
    let (passed, all) = items
        .into_iter()
        .fold((0, 0), |(passed, all), item| (passed + u32::from(test(item)), all + 1));
    f64::from(passed) / f64::from(all.max(1))
}

/// Whether a cell has a link's attributes, as NetworkX writes them.
pub(super) fn is_dictionary(cell: &str) -> bool {
    cell == "{}" || cell.starts_with('{') && cell.contains(':')
}

/// Whether a cell is a number, a date or a truth value, rather than a word.
pub(super) fn is_number_like(cell: &str) -> bool {
    is_number(cell)
        || is_date(cell)
        || ["true", "false"].iter().any(|word| cell.eq_ignore_ascii_case(word))
}

impl ColumnProfile {
    fn has(&self, value: u32) -> bool {
        self.distinct.binary_search(&value).is_ok()
    }

    pub fn shared(&self, other: &Self) -> usize {
        self.distinct.iter().filter(|&&value| other.has(value)).count()
    }

    /// The square root of the Jaccard index of the two sets of values. The root gives credit for
    /// the little that two samples of a large network have in common.
    pub fn overlap(&self, other: &Self) -> f64 {
        let shared = self.shared(other);
        (shared as f64 / (self.distinct.len() + other.distinct.len() - shared).max(1) as f64).sqrt()
    }

    /// The share of these cells whose value the other has.
    pub fn share_within(&self, other: &Self) -> f64 {
        share(self.cells.iter().flatten(), |&value| other.has(value))
    }

    /// From 0 to 1: how alike the two are in kind and size.
    pub fn likeness(&self, other: &Self) -> f64 {
        let ratio = (self.size.min(other.size) + 1.0) / (self.size.max(other.size) + 1.0);
        if self.is_numeric == other.is_numeric { ratio } else { 0.0 }
    }

    /// How often the two would have the same value in a row by chance.
    pub fn expected_loops(&self, other: &Self) -> f64 {
        let mut counts = BTreeMap::<u32, f64>::new();
        self.cells.iter().flatten().for_each(|&value| *counts.entry(value).or_default() += 1.0);
        other.cells.iter().flatten().filter_map(|value| counts.get(value)).sum::<f64>()
            / self.cells.len().max(1) as f64
    }

    /// The share of cells that repeat an earlier one.
    pub fn repeats(&self) -> f64 {
        (self.filled - self.distinct.len()) as f64 / self.filled.max(1) as f64
    }

    /// Whether this column has fewer values than the other and is determined by it, as a class is
    /// by a pupil. The other must repeat several times to rule out chance.
    pub fn is_determined_by(&self, other: &Self) -> bool {
        const MIN_REPEATS: usize = 4;
        let mut seen = BTreeMap::new();
        (2..=other.distinct.len() / 2).contains(&self.distinct.len())
            && other.filled - other.distinct.len() >= MIN_REPEATS
            && !other.is_rising
            && other
                .cells
                .iter()
                .zip(&self.cells)
                .all(|(key, value)| seen.entry(key).or_insert(value) == &value)
    }

    /// Whether it is a few words that recur, such as kinds of relation.
    pub fn is_categorical(&self) -> bool {
        !self.is_numeric && self.measurements == 0.0 && self.distinct.len() * 2 <= self.filled
    }
}
