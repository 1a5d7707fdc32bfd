//! Reads one row of a link list after another, and counts what is odd about them.

use std::borrow::Cow;

use throng_core::network::Separator;
use throng_core::words::{counted, quoted};

use super::konect::{self, Change, Konect};
use super::link_columns::LinkColumns;
use super::link_list::EndColumns;
use super::missing_ids::MissingIds;
use crate::ReadError;
use crate::error::{Result, refuse};
use crate::ids::{canonical, is_total};
use crate::network::collector::{Collector, LinkDirection, parse_weight};
use crate::table::numbers::{NumberParser, is_error, is_number, truth};
use crate::table::{Row, Table};
use crate::time::Interval;

/// The bits of each user's entry in [`RowStats::sides`].
const SOURCE: u8 = 1;
const TARGET: u8 = 2;

pub(super) struct RowReader<'t, 'a> {
    pub table: &'t Table<'a>,
    pub ends: EndColumns,
    pub columns: &'t LinkColumns,
    pub direction: LinkDirection,
    pub konect: Option<Konect>,
    /// Whether the sources' ids start with L, and the targets' with R.
    pub has_prefixes: bool,
    /// Whether a weight of 0, or none, means that the pair is not linked.
    pub is_pairs: bool,
    /// Whether the weights are kept.
    pub is_weighted: bool,
}

/// Statistics about the rows of a link list.
#[derive(Default)]
pub(super) struct RowStats {
    pub rows: u32,
    /// How many rows had a weight of 0, or stood for a pair without a link.
    pub zeros: u32,
    /// How many rows lacked an end, and the first one's line.
    pub lone: (u32, u32),
    /// How many rows were the header again, as in files that were joined end to end.
    pub repeated_headers: u32,
    /// For each user, whether they appeared as a source, as a target or both.
    sides: Vec<u8>,
    /// The same as `sides`, but only for the rows that also have the first user.
    beside_first: Vec<u8>,
}

fn mark(sides: &mut Vec<u8>, user: u32, side: u8) {
    if sides.len() <= user as usize {
        sides.resize(user as usize + 1, 0);
    }
    sides[user as usize] |= side;
}

impl RowStats {
    /// How many users were only sources, only targets, and both.
    pub fn sides(&self) -> [u64; 3] {
        [SOURCE, TARGET, SOURCE | TARGET]
            .map(|side| self.sides.iter().filter(|&&sides| sides == side).count() as u64)
    }

    /// Whether pairs are listed in both orders, going by those of the first user.
    pub fn has_both_orders(&self) -> bool {
        self.beside_first.iter().skip(1).any(|&sides| sides == SOURCE | TARGET)
    }
}

impl RowReader<'_, '_> {
    /// Whether a row that equals the header may be a link, as under the `0,1` that pandas writes.
    fn could_be_link(&self, header: &Row) -> bool {
        let ends = [self.ends.source, self.ends.target];
        let others = || self.table.sample.iter().filter(|row| row.cells != header.cells);
        let is_id = |heading: &str| {
            is_number(heading)
                || others().any(|row| ends.iter().any(|&end| row.cell(end) == heading))
        };
        ends.iter().any(|&end| is_id(header.cell(end)))
    }

    pub fn read(&self, collector: &mut Collector) -> Result<RowStats> {
        let Self { table, ends, columns, .. } = *self;
        let weight = columns.weight.unwrap_or_default();
        let mut numbers = NumberParser::new(table, weight..weight + 1, collector.settings.decimal);
        let missing_ids =
            MissingIds::new(table, [ends.source, ends.target], collector.settings.missing);
        let (width, mut stats, mut changes) = (self.most_cells(), RowStats::default(), Vec::new());
        let repeatable = table.header.as_ref().filter(|header| !self.could_be_link(header));
        let mut read_row = |row: &Row| {
            if row.cells.len() > width {
                let hint = if table.separator == Separator::Space {
                    "; an id with spaces needs quotes"
                } else {
                    ""
                };
                refuse!(
                    "the line has {}, where the others have {width}{hint}",
                    counted(row.cells.len() as u64, "column")
                );
            }
            if repeatable.is_some_and(|header| header.cells == row.cells) {
                stats.repeated_headers += 1;
                return Ok(());
            }
            stats.rows += 1;
            let ends = [(ends.source, "L"), (ends.target, "R")];
            if ends.iter().any(|&(column, _)| missing_ids.is_in(row, column)) {
                stats.lone =
                    (stats.lone.0 + 1, if stats.lone.0 == 0 { row.line } else { stats.lone.1 });
                let present = ends.into_iter().find(|&(column, _)| !missing_ids.is_in(row, column));
                return present.map_or(Ok(()), |end| self.read_lone_user(row, end, collector));
            }
            let (source, target) =
                (self.user(row, ends[0], collector)?, self.user(row, ends[1], collector)?);
            mark(&mut stats.sides, source, SOURCE);
            mark(&mut stats.sides, target, TARGET);
            let weight = columns
                .weight
                .map_or(Ok(None), |column| read_weight(row.cell(column), &mut numbers))?;
            let is_unlinked = self.is_pairs && weight.is_none_or(|weight| weight == 0.0);
            stats.zeros += u32::from(is_unlinked || weight == Some(0.0));
            match (source, target) {
                (0, other) if self.is_pairs => mark(&mut stats.beside_first, other, TARGET),
                (other, 0) if self.is_pairs => mark(&mut stats.beside_first, other, SOURCE),
                _ => {}
            }
            let direction = match columns.direction.map(|column| row.cell(column)) {
                Some(cell) if cell.eq_ignore_ascii_case("directed") => LinkDirection::Directed,
                _ => self.direction,
            };
            let time = self.interval(row, collector)?;
            if is_unlinked {
                collector
                    .timeline
                    .users
                    .extend(time.into_iter().flat_map(|time| [(source, time), (target, time)]));
            } else if self.konect.is_some_and(|konect| konect.is_dynamic) {
                let (time, adds) =
                    (time.and_then(|time| time.start), weight.is_none_or(|weight| weight >= 0.0));
                changes.push(Change { ends: (source, target), time, adds });
            } else {
                collector.timed_link(
                    source,
                    target,
                    weight.filter(|_| self.is_weighted),
                    direction,
                    time.as_slice(),
                )?;
            }
            Ok(())
        };
        let (mut rows, mut row) = (table.rows(), Row::default());
        while rows.read(&mut row)? {
            if let ([Cow::Borrowed(line)], Separator::Tab) = (&row.cells[..], table.separator)
                && line.split_whitespace().all(is_number)
            {
                // An editor has turned this line's tabs into spaces.
                row.cells = line.split_whitespace().map(Cow::Borrowed).collect();
            }
            read_row(&row).map_err(|error| error.on(row.line))?;
        }
        collector.reading.notes.extend(rows.comment_note());
        if !changes.is_empty() {
            konect::apply(changes, self.direction, collector)?;
        }
        Ok(stats)
    }

    #[inline]
    fn user(
        &self,
        row: &Row,
        (column, prefix): (usize, &str),
        collector: &mut Collector,
    ) -> Result<u32> {
        match row.cell(column) {
            id if is_error(id) => refuse!("a user is the error {id}"),
            id if self.has_prefixes => collector.user(&format!("{prefix}{}", canonical(id))),
            id => collector.user(id),
        }
    }

    fn read_lone_user(
        &self,
        row: &Row,
        end: (usize, &str),
        collector: &mut Collector,
    ) -> Result<()> {
        let id = row.cell(end.0);
        // A line without even a separator could be truncated or be a comment, so the user is asked.
        if !row.is_split {
            let message = format!("a link needs two users, but the line has {}", quoted(id));
            let lists = [("lists", "A user and any friends a row")];
            return Err(ReadError::new(message).ask_among("shape", &lists));
        }
        if is_total(id) {
            collector.reading.warnings.push(format!(
                "Line {}, {}, was left out as a sum.",
                row.line,
                quoted(id)
            ));
            return Ok(());
        }
        let (user, time) = (self.user(row, end, collector)?, self.interval(row, collector)?);
        collector.timeline.users.extend(time.map(|time| (user, time)));
        Ok(())
    }

    #[inline]
    fn interval(&self, row: &Row, collector: &mut Collector) -> Result<Option<Interval>> {
        let Some(time) = self.columns.time else { return Ok(None) };
        let start = collector.timeline.time_parser.read(row.cell(time))?;
        let end = collector
            .timeline
            .time_parser
            .read(self.columns.end.map_or("", |end| row.cell(end)))?;
        if end.zip(start).is_some_and(|(end, start)| end < start) {
            refuse!("the link ends before it starts");
        }
        Ok(Some(Interval::until(start, end)))
    }

    /// The most cells that a row may have. More would mean that a cell was split in two, and that
    /// those after it are out of place.
    fn most_cells(&self) -> usize {
        let Self { table, ends, columns, .. } = self;
        if let Some(header) = &table.header {
            return header.cells.len();
        }
        let mut widths: Vec<usize> =
            table.sample.iter().map(|row| row.cells.len()).filter(|&cells| cells > 1).collect();
        widths.sort_unstable();
        let (Some(&least), Some(&usual)) = (widths.first(), widths.get(widths.len() * 3 / 4))
        else {
            return 2;
        };
        // An unused column of words, such as tags, may be followed by any number of further cells.
        let is_words = |column: usize| !table.cells(column).any(is_number);
        let are_numbers =
            [ends.source, ends.target].iter().all(|&column| table.cells(column).all(is_number));
        let has_tail = columns.unused.iter().any(|&column| {
            column > ends.source.max(ends.target) && column <= least && is_words(column)
        });
        // A weight may be missing from some rows.
        if has_tail && (are_numbers || table.separator == Separator::Tab) {
            usize::MAX
        } else {
            usual.min(least + 1)
        }
    }
}

#[inline]
fn read_weight(cell: &str, numbers: &mut NumberParser) -> Result<Option<f64>> {
    match cell.as_bytes().first() {
        Some(b'{') => weight_in_braces(cell),
        Some(letter) if !letter.is_ascii_digit() && cell != "x" && truth(cell).is_some() => {
            Ok(truth(cell).map(f64::from))
        }
        _ => numbers.read(cell, "weight"),
    }
}

/// Reads the weight from NetworkX's `{'weight': 4}`, whose value may also be `np.float64(4.0)`.
fn weight_in_braces(braces: &str) -> Result<Option<f64>> {
    let Some((_, after)) =
        braces.split_once("'weight':").or_else(|| braces.split_once("\"weight\":"))
    else {
        return Ok(None);
    };
    let value = after.split([',', '}', ')']).next().unwrap_or_default();
    parse_weight(value.rsplit('(').next().unwrap_or_default())
}
