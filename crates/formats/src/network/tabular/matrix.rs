//! Reads a matrix of one mode or two, with labels or without.

use std::collections::BTreeSet;

use throng_core::network::{Network, Shape};
use throng_core::sorting::Inserted;
use throng_core::words::{counted, quoted};

use crate::ReadError;
use crate::error::{Result, refuse};
use crate::ids::{canonical, is_total};
use crate::network::Reading;
use crate::network::collector::Collector;
use crate::network::entries::{Entry, add_entries, add_two_modes};
use crate::table::numbers::{NumberParser, is_missing, is_number, truth};
use crate::table::{Row, Table};

pub(super) struct Matrix {
    /// The columns' labels, if they have any.
    pub labels: Vec<String>,
    /// The column with the rows' labels.
    pub label_column: Option<usize>,
    /// The column of each row's first entry, and how many it has.
    pub first: usize,
    pub size: usize,
    /// Whether a column of sums follows the entries.
    pub has_sums: bool,
    pub modes: Modes,
}

/// How a matrix's rows and columns stand for users.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Modes {
    /// A row is the user of the column with its label.
    ByLabel,
    /// The first row is the user of the first column, and so on.
    ByPosition,
    /// Rows and columns are different users.
    Two,
}

pub(super) fn is_entry(cell: &str) -> bool {
    is_missing(cell) || is_number(cell) || truth(cell).is_some()
}

/// Each row's line and label, and the entries by the position of their row.
struct Body {
    rows: Vec<(u32, String)>,
    entries: Vec<Entry>,
}

impl Matrix {
    pub fn read(&self, table: &Table, mut collector: Collector) -> Result<(Network, Reading)> {
        let Body { rows, mut entries } = self.read_body(table, &mut collector)?;
        let numbers =
            |count: usize| (1..=count).map(|number| number.to_string()).collect::<Vec<_>>();
        let written_labels: Vec<String> = rows.iter().map(|(_, label)| label.clone()).collect();
        let row_labels =
            if self.label_column.is_some() { written_labels } else { numbers(rows.len()) };
        let column_labels =
            if self.labels.is_empty() { numbers(self.size) } else { self.labels.clone() };
        if self.modes == Modes::Two {
            add_two_modes([&row_labels, &column_labels], &mut collector)?;
            entries.iter_mut().for_each(|entry| entry.1 += rows.len() as u32);
            add_entries(&entries, &mut collector)?;
            return collector.finish("Two-mode matrix");
        }

        // R changes the spelling of column labels, and numbers the rows that have no label.
        let are_numbers = |labels: &[String]| labels.iter().all(|label| is_number(label));
        let is_default = |label: &String| is_number(label.trim_start_matches(['V', 'X']));
        let by_rows = self.label_column.is_some()
            && self.modes == Modes::ByPosition
            && (!are_numbers(&row_labels) || column_labels.iter().all(is_default));
        let ids = if by_rows { &row_labels } else { &column_labels };
        ids.iter().try_for_each(|id| collector.user(id).map(drop))?;
        if self.modes == Modes::ByLabel {
            let user_of = |(line, label): &(u32, String)| {
                collector.user(label).map_err(|error| error.on(*line))
            };
            let user_of_row: Vec<u32> = rows.iter().map(user_of).collect::<Result<_>>()?;
            entries.iter_mut().for_each(|entry| entry.0 = user_of_row[entry.0 as usize]);
        } else if self.label_column.is_some() || !self.labels.is_empty() {
            collector.note(format!(
                "The matrix was taken to list its rows and columns in the same order, by the \
                 labels of the {}.",
                if by_rows { "rows" } else { "columns" }
            ));
        }
        let users = collector.users() as usize;
        if (rows.len(), users) != (self.size, self.size) {
            self.accept_unequal_sides(&rows, &mut collector)?;
        }
        add_entries(&entries, &mut collector)?;
        collector.finish("Adjacency matrix")
    }

    /// Handles a matrix whose rows and columns name different users. That may be a mistake, or a
    /// cross-table of senders by receivers, and only the user can tell which.
    fn accept_unequal_sides(
        &self,
        rows: &[(u32, String)],
        collector: &mut Collector,
    ) -> Result<()> {
        let sizes = format!(
            "the matrix has {} but {}",
            counted(self.size as u64, "column"),
            counted(rows.len() as u64, "row")
        );
        if self.modes == Modes::ByPosition {
            refuse!("{sizes}");
        }
        if collector.settings.shape == Shape::Matrix {
            collector.note("Some users have only a row, or only a column.");
            return Ok(());
        }
        let columns: BTreeSet<_> = self.labels.iter().map(|label| canonical(label)).inserted();
        let fault = match rows.iter().find(|(_, label)| !columns.contains(&canonical(label))) {
            Some((line, label)) => ReadError::at(
                *line,
                format!("the row {} has no column in the matrix", quoted(label)),
            ),
            None => ReadError::new(sizes),
        };
        let answers = [
            ("matrix", "One kind of users, of whom some have only a row or a column"),
            ("two-mode-matrix", "Rows and columns as two kinds of users"),
        ];
        Err(fault.ask_among("shape", &answers))
    }

    fn read_body(&self, table: &Table, collector: &mut Collector) -> Result<Body> {
        let columns = self.first..self.first + self.size;
        let mut numbers = NumberParser::new(table, columns.clone(), collector.settings.decimal);
        let (mut body, mut seen) =
            (Body { rows: Vec::new(), entries: Vec::new() }, BTreeSet::new());
        let (mut rows, mut row, mut missing) = (table.rows(), Row::default(), 0_u32);
        while rows.read(&mut row)? {
            let label = self.label_column.map_or("", |column| row.cell(column));
            if is_total(label) && !self.labels.iter().any(|column| column == label) {
                collector.note(format!(
                    "Line {}, {}, was left out as a sum.",
                    row.line,
                    quoted(label)
                ));
                continue;
            }
            if self.label_column.is_some() && !seen.insert(canonical(label).into_owned()) {
                refuse!(row.line, "the row {} is a repeat", quoted(label));
            }
            if row.cells.len() > columns.end + usize::from(self.has_sums) {
                refuse!(
                    row.line,
                    "the row is longer than the matrix's {}",
                    counted(self.size as u64, "column")
                );
            }
            let cells = row.cells.iter().take(columns.end).skip(self.first).zip(0..);
            for (cell, column) in cells.filter(|(cell, _)| *cell != "0" && !cell.is_empty()) {
                let entry = match truth(cell) {
                    Some(truth) => Some(truth.into()),
                    None => numbers.read(cell, "entry").map_err(|error| error.on(row.line))?,
                };
                missing += u32::from(entry.is_none());
                let row_index = body.rows.len() as u32;
                body.entries.extend(
                    entry.filter(|&weight| weight != 0.0).map(|weight| (row_index, column, weight)),
                );
            }
            body.rows.push((row.line, label.into()));
        }
        let aside = self.label_column.map_or(0, |column| self.first - column - 1)
            + usize::from(self.has_sums);
        let remarks = [
            (missing > 0).then(|| {
                format!("A missing value was taken as no link in {}.", counted(missing, "cell"))
            }),
            (aside > 0).then(|| {
                format!("Not used: {} beside the entries.", counted(aside as u64, "column"))
            }),
            rows.comment_note(),
        ];
        collector.reading.notes.extend(remarks.into_iter().flatten());
        Ok(body)
    }
}
