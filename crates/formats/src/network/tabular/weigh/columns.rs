//! The evidence that a column holds users, from its name, its cells and its position.

use std::collections::BTreeMap;
use throng_core::sorting::Inserted;

use super::ChosenColumns;
use super::profile::{ColumnProfile, Sample, WEIGHED_COLUMNS, share};
use crate::table::names::{self, NameHint};
use crate::text::plain_name;

// The evidence in names.
const SOURCE_AND_TARGET: f64 = 18.0;
/// A bonus for the most usual source and target names, in case a table has several such pairs.
const COMMONEST_NAMES: f64 = 3.5;
const NAMED_AS_A_PAIR: f64 = 8.0;
const NAMED_AS_ITS_END: f64 = 3.0;
const NAMED_AS_SOMEONE: f64 = 1.0;
const NAMED_AS_A_DETAIL: f64 = -5.0;
/// The evidence from coming first. It is strong because, without a header, a file's author can rely
/// only on convention.
const COMES_FIRST: f64 = 5.5;
/// Under a header, a column in any position gets at least this much of that evidence.
const MIN_UNDER_A_HEADER: f64 = 3.0;
// The evidence against a column. Each applies in full if all of its cells are of that kind.
const MEASUREMENTS: f64 = -10.0;
const BLANKS: f64 = -3.0;
pub(super) const ROW_NUMBERS: f64 = -4.0;
const TIMES: f64 = -3.0;
const ONE_VALUE: f64 = -3.0;
const FEW_SMALL_NUMBERS: f64 = -2.0;
const MOSTLY_ZERO: f64 = -4.0;
const PROSE: f64 = -3.0;

/// A table's columns, with their profiles.
pub(super) struct Columns<'s> {
    pub sample: &'s Sample<'s, 's>,
    pub profiles: BTreeMap<usize, ColumnProfile>,
    /// The columns that are named like sources, and those named like targets.
    named: [Vec<usize>; 2],
    /// The columns whose few values are determined by those of another column.
    pub dependent: Vec<usize>,
}

impl<'s> Columns<'s> {
    pub fn of(sample: &'s Sample, chosen: ChosenColumns) -> Self {
        let header = sample.table.header.as_ref();
        let mut named = header.map(names::sources_and_targets).unwrap_or_default();
        let further = chosen
            .ends
            .into_iter()
            .flatten()
            .chain(named.iter().filter_map(|all| all.first().copied()));
        let weighed = sample.used.iter().copied().take(WEIGHED_COLUMNS).chain(further);
        let weighed = weighed
            .filter(|&at| chosen.ends.contains(&Some(at)) || !chosen.others.contains(&Some(at)));
        let profiles: BTreeMap<_, _> =
            weighed.map(|column| (column, sample.column(column))).inserted();
        // Beside a pair such as `person1` and `person2`, `from` and `to` may be years.
        if header.and_then(names::pair).is_some() {
            let is_time = |profile: &ColumnProfile| {
                profile.is_time && profile.size < 1e4 || profile.measurements > 0.5
            };
            named
                .iter_mut()
                .for_each(|all| all.retain(|at| !profiles.get(at).is_some_and(is_time)));
        }
        // Choosing one end leaves the other where its name puts it.
        if named.iter().all(|all| !all.is_empty()) {
            named.iter_mut().zip(chosen.ends).for_each(|(all, end)| drop(all.splice(0..0, end)));
        }
        let is_determined_by = |profile: &ColumnProfile| {
            profiles.values().any(|other| profile.is_determined_by(other))
        };
        let dependent = profiles
            .iter()
            .filter(|(_, profile)| is_determined_by(profile))
            .map(|(&at, _)| at)
            .collect();
        Self { sample, profiles, named, dependent }
    }

    pub fn are_source_and_target(&self, source: usize, target: usize) -> bool {
        self.named[0].contains(&source) && self.named[1].contains(&target)
    }

    /// The evidence in the names of two columns together.
    pub fn by_names(&self, source: usize, target: usize) -> f64 {
        let name = |column| plain_name(self.sample.table.name(column));
        let are_first =
            self.named.each_ref().map(|all| all.first()) == [Some(&source), Some(&target)];
        match () {
            () if are_first => SOURCE_AND_TARGET + COMMONEST_NAMES,
            () if self.are_source_and_target(source, target) => SOURCE_AND_TARGET,
            () if names::is_pair(&name(source), &name(target)) => NAMED_AS_A_PAIR,
            () => 0.0,
        }
    }

    /// The evidence from one column's name that it is the given `end` of the links.
    pub fn by_name(&self, column: usize, end: NameHint) -> f64 {
        match self.sample.hint(column) {
            hint if hint == end => NAMED_AS_ITS_END,
            NameHint::Detail => NAMED_AS_A_DETAIL,
            NameHint::Unknown => 0.0,
            _ => NAMED_AS_SOMEONE,
        }
    }

    /// How certain it is, from 0 to 1, that a column only numbers the rows. A few rows may count up
    /// by chance.
    pub fn numbering(&self, column: usize) -> f64 {
        let profile = &self.profiles[&column];
        // In a path graph, both of the first two columns count up.
        let is_path = self.sample.table.header.is_none()
            && column < 2
            && self.profiles.range(..2).filter(|(_, end)| end.counts_rows).count() == 2;
        if profile.counts_rows && !is_path {
            ((profile.filled as f64 - 3.0) / 9.0).clamp(0.0, 1.0)
        } else {
            0.0
        }
    }

    /// The evidence from a column's cells that they are ids, given the profile of the `other` end.
    pub fn by_cells(&self, column: usize, other: &ColumnProfile) -> f64 {
        let profile = &self.profiles[&column];
        let is_first = self.sample.used.first() == Some(&column);
        let is_rating = profile.is_numeric
            && profile.size <= 10.0
            && profile.distinct.len() * 2 < other.distinct.len();
        let signs = [
            (profile.is_time && !other.is_time, TIMES),
            // The first column of a sorted list may well stay the same.
            (profile.distinct.len() == 1 && profile.filled > 2 && !is_first, ONE_VALUE),
            (is_rating && profile.distinct.len() > 1, FEW_SMALL_NUMBERS),
            (profile.zeros > 0.35 && profile.filled > 4 && !is_first, MOSTLY_ZERO),
            (!profile.is_numeric && profile.size > 50.0, PROSE),
        ];
        signs.iter().filter(|(holds, _)| *holds).map(|(_, evidence)| evidence).sum::<f64>()
            + MEASUREMENTS * profile.measurements
            + BLANKS * share(&profile.cells, Option::is_none)
    }

    /// The evidence from coming first, or after nothing but row numbers and times.
    pub fn by_place(&self, column: usize, other: &ColumnProfile) -> f64 {
        let profile = &self.profiles[&column];
        let excused = |(&before, earlier): (&usize, &ColumnProfile)| {
            let is_time = earlier.is_time
                || earlier.measurements > 0.5
                || earlier.is_rising
                    && (earlier.likeness(profile) < 0.35
                        || earlier.shared(profile) == 0 && earlier.filled > 4);
            let by_cells = if is_time { (2.0 * profile.overlap(other)).min(1.0) } else { 0.0 };
            let by_name = f64::from(self.sample.hint(before) == NameHint::Detail);
            by_cells.max(by_name).max(self.numbering(before))
        };
        let has_header = self.sample.table.header.is_some();
        let least = if has_header { MIN_UNDER_A_HEADER } else { 0.0 };
        let is_first = self.profiles.range(..column).map(excused).fold(1.0, f64::min);
        least + (COMES_FIRST - least) * is_first
    }

    /// Whether a column names the relation between two others, as in `Ada knows Bo`.
    pub fn is_relation(&self, column: usize, ends: [&ColumnProfile; 2]) -> bool {
        let profile = &self.profiles[&column];
        profile.is_categorical()
            && ends[0].shared(ends[1]) > 0
            && ends.iter().all(|end| profile.shared(end) == 0)
    }
}
