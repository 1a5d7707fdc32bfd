//! Lists without a header: adjacency lists and SIF.

use std::collections::{BTreeMap, BTreeSet};

use throng_core::network::Separator;

use super::{ColumnProfile, ListScorer, Lists, MARKS};
use crate::network::tabular::lists::bare;
use crate::table::{Row, Table};

// The evidence for lists rather than one link a row.
const COLON_AFTER_USER: f64 = 12.0;
const RELATION_IN_THE_MIDDLE: f64 = 3.5;
/// This applies in full if most rows differ in length.
const RAGGED_ROWS: f64 = 8.0;
const EACH_FURTHER_LENGTH: f64 = 2.0;

/// Whether the rows look like `Ada: Bo, Cy`. Some user must also appear after another's colon,
/// because times of day, prefixes such as `GO:` and NetworkX's braces have colons too.
pub fn rows_have_colons(table: &Table) -> bool {
    let (mut heads, mut tails) = (BTreeSet::new(), BTreeSet::new());
    let mut headed = 0;
    for row in &table.sample {
        let Some((head, rest)) = row.cell(0).split_once(':') else { continue };
        let is_clock = head.len() <= 2 && rest.len() == 2 && row.is_split;
        let is_new = heads.insert(head.trim()) && !is_clock;
        let others = || [rest].into_iter().chain(row.filled().skip(1));
        headed += usize::from(
            (is_new || rest.starts_with(' ')) && !others().any(|cell| cell.contains(':')),
        );
        for name in others().flat_map(|cell| cell.split([',', ';', '|'])).map(bare) {
            tails.extend(name.split(' ').chain([name]));
        }
    }
    table.separator == Separator::Tab
        && headed * 10 > table.sample.len() * 9
        && !heads.is_disjoint(&tails)
}

impl ListScorer<'_> {
    pub fn without_header(&self, target: Option<usize>) -> Vec<(Lists, f64)> {
        let (user, rows) = (self.bare.user, &self.sample.rows);
        let from = |first: usize| Lists { rest: Some(first), ..self.bare.clone() };
        if self.bare.has_colon {
            let lists = from(user + 1);
            let marks = MARKS
                .into_iter()
                .filter(|mark| !rows.iter().any(|row| lists.user(row).contains(mark)));
            return vec![(Lists { marks: marks.collect(), ..lists }, COLON_AFTER_USER)];
        }
        // The user's name or their number of friends may come before the friends.
        let is_aside = |&column: &usize| {
            let is_count = |row: &Row| {
                row.cell(column).parse() == Ok(row.cells.len().saturating_sub(column + 1))
            };
            let is_other_kind = |profile: &ColumnProfile| {
                profile.is_numeric != self.users.is_numeric
                    && self.split(self.of_columns(vec![column])).1.is_none()
            };
            rows.len() > 2 && rows.iter().all(is_count)
                || self.columns.profiles.get(&column).is_some_and(is_other_kind)
        };
        let first =
            target.or((user + 1..user + 4).find(|column| !is_aside(column))).unwrap_or(user + 1);
        let (lists, in_cells) = self.split(from(first));
        let mut found = vec![(
            lists.clone(),
            in_cells.unwrap_or_else(|| self.by_columns(&lists) + self.by_lengths(first)),
        )];
        if in_cells.is_none()
            && !self.is_forced
            && rows.iter().all(|row| row.cells.len() <= first + 1)
        {
            found.clear();
        }
        let sif = Lists { is_sif: true, ..from(user + 2) };
        let has_relation = || {
            self.columns.profiles.contains_key(&(user + 1))
                && self.columns.is_relation(user + 1, [&self.users, &self.friends(&sif)])
        };
        let is_first = self.sample.used.first() == Some(&user);
        if self.sample.table.width() > user + 2 && (self.is_forced || is_first && has_relation()) {
            let is_triples = self.sample.table.width() == user + 3;
            let evidence =
                if is_triples { 0.0 } else { self.by_columns(&sif) + self.by_lengths(user + 2) };
            found.push((sif, RELATION_IN_THE_MIDDLE + evidence));
        }
        found
    }

    /// The evidence in rows of different lengths.
    fn by_lengths(&self, first: usize) -> f64 {
        let mut lengths = BTreeMap::<usize, usize>::new();
        for row in &self.sample.rows {
            *lengths.entry(row.cells.len().saturating_sub(first)).or_default() += 1;
        }
        let commonest = lengths.values().copied().max().unwrap_or_default();
        let others = 1.0 - commonest as f64 / self.sample.rows.len().max(1) as f64;
        // Some links of a list may lack their weight.
        let doubt = if lengths.keys().all(|length| (1..=2).contains(length)) { 0.5 } else { 1.0 };
        doubt * RAGGED_ROWS * (others / 0.6).min(1.0)
            + EACH_FURTHER_LENGTH * lengths.len().clamp(2, 6).saturating_sub(2) as f64
    }
}
