//! Finds the table in a file: below any titles, above any sums and footnotes, and beside any notes.

use throng_core::MAX_USERS;
use throng_core::graph::Interner;
use throng_core::network::{Separator, UserColumn};
use throng_core::words::{counted, listed, thousands};

use super::SurveyReading;
use super::header::Header;
use crate::ReadError;
use crate::error::{Result, refuse};
use crate::ids::is_total;
use crate::network::MAX_CELLS;
use crate::table::numbers::is_number;
use crate::table::{MAX_COLUMNS, Row, Rows, Table};
use crate::text::Text;

const SAMPLE: usize = 500;
/// So many rows at the end may be sums and footnotes.
const MAX_FOOTER_ROWS: usize = 10;
const BLANK: u32 = u32::MAX;

/// A table's cells as they are written.
pub(super) struct Grid {
    pub columns: Vec<UserColumn>,
    /// The line of each row.
    pub lines: Vec<u32>,
    pub separator: Separator,
    pub notes: Vec<String>,
}

impl Grid {
    pub fn read(file: &Text, reading: &SurveyReading) -> Result<Self> {
        let Some(text) = without_quotes_around_lines(file) else {
            return Self::read_text(file, reading);
        };
        let mut grid = Self::read_text(
            &Text { text: text.into(), is_sheet: false, notes: Vec::new() },
            reading,
        )?;
        grid.notes.insert(
            0,
            "Each whole line stood in quotes or in one cell, so it was split into columns.".into(),
        );
        Ok(grid)
    }

    fn read_text(file: &Text, reading: &SurveyReading) -> Result<Self> {
        let (separator, mut rows) = rows_of(file, reading)?;
        let sample = rows.sample(SAMPLE)?;
        let header = Header::find(&sample, reading)?;
        if header.names.len() > MAX_COLUMNS {
            refuse!("the table has more than {MAX_COLUMNS} columns");
        }
        let mut row = Row::default();
        for _ in 0..header.rows_above {
            rows.read(&mut row)?;
        }
        let mut body = Body::new(&header, file.is_sheet);
        // The last few rows wait, since only the end of the file shows whether they are a footer.
        let mut waiting: Vec<Row> = Vec::new();
        while rows.read(&mut row)? {
            if body.may_be_footer(&row) {
                waiting.push(std::mem::take(&mut row));
            }
            let kept = if row.cells.is_empty() { MAX_FOOTER_ROWS } else { 0 };
            waiting
                .drain(..waiting.len().saturating_sub(kept))
                .try_for_each(|row| body.add(&row))?;
            body.add(&row)?;
        }
        let mut notes = header.notes.clone();
        for row in waiting {
            match body.footer_noun(&row) {
                Some(noun) => notes.push(format!("Line {} was left out as {noun}.", row.line)),
                None => body.add(&row)?,
            }
        }
        if body.lines.is_empty() {
            refuse!("the table needs rows below its header");
        }
        notes.extend(rows.comment_note());
        Ok(body.finish(separator, notes))
    }
}

/// The text inside the cells, if the file is a single column whose cells all hold the same number
/// of separators. A spreadsheet saves a table so after opening it with the wrong separator.
fn without_quotes_around_lines(file: &Text) -> Option<String> {
    let mut rows = Rows::new(&file.text, file.is_sheet).split_by(Separator::Tab);
    let sample = rows.sample(SAMPLE).ok().filter(|sample| sample.len() > 1)?;
    let is_even = |mark: char| {
        let count = sample[0].cell(0).matches(mark).count();
        let fits = |row: &&Row| row.cell(0).matches(mark).count() == count;
        count > 0 && sample.iter().filter(fits).count() * 10 >= sample.len() * 9
    };
    let is_whole = |row: &Row| row.cells.len() == 1 && (row.is_quoted(0) || file.is_sheet);
    if !sample.iter().all(is_whole) || !['\t', ';', ','].into_iter().any(is_even) {
        return None;
    }
    let (mut text, mut row, mut line) = (String::new(), Row::default(), 1);
    while rows.read(&mut row).ok()? {
        text.extend((line..row.line).map(|_| '\n'));
        text.push_str(&row.cells.join("\t"));
        line = row.line + row.cell(0).matches('\n').count() as u32;
    }
    Some(text)
}

fn commonest_width(sample: &[Row]) -> usize {
    let count = |width: &usize| sample.iter().filter(|row| row.width == *width).count();
    sample.iter().map(|row| row.width).max_by_key(count).unwrap_or(1)
}

fn rows_of<'a>(file: &'a Text, reading: &SurveyReading) -> Result<(Separator, Rows<'a>)> {
    let mut start = Table::start(file).0.with_full_rows_kept([2, usize::MAX]);
    while start.line() <= reading.skip.unwrap_or_default() && !start.is_at_end() {
        start.skip_line();
    }
    let mut separator = Table::separators_from(file, &start, reading.separator)[0].0;
    let mut sample = start.split_by(separator).sample(SAMPLE)?;
    let width = commonest_width(&sample);
    let is_ragged = sample.iter().filter(|row| row.width != width).count() * 5 > sample.len();
    // The spaces and commas of a single column are part of its cells.
    let is_single = match separator {
        Separator::Space => is_ragged || sample.first().is_some_and(|first| first.width != width),
        _ => sample.first().is_some_and(|first| !first.is_split) && (is_ragged || width == 1),
    };
    if is_single && reading.separator == Separator::Auto && !file.is_sheet {
        separator = Separator::Tab;
        sample = start.split_by(separator).sample(SAMPLE)?;
    }
    if sample.is_empty() {
        refuse!("the file holds no data");
    }
    Ok((separator, start.split_by(separator).with_full_rows_kept([commonest_width(&sample); 2])))
}

/// The rows below the header, as they are read.
struct Body<'a> {
    header: &'a Header<'a>,
    is_sheet: bool,
    columns: Vec<(Interner, Vec<u32>)>,
    lines: Vec<u32>,
    /// The lines that have something beside the table, that repeat the header, and that end early.
    odd_lines: [Vec<u32>; 3],
    /// How many rows so far have something in their first cell alone.
    lone_cells: usize,
}

impl<'a> Body<'a> {
    fn new(header: &'a Header, is_sheet: bool) -> Self {
        let columns = vec![Default::default(); header.names.len()];
        Self {
            header,
            is_sheet,
            columns,
            lines: Vec::new(),
            odd_lines: Default::default(),
            lone_cells: 0,
        }
    }

    fn own_cells<'b>(&self, row: &'b Row) -> impl Iterator<Item = &'b str> + use<'b> {
        (0..self.columns.len()).map(|column| row.cell(column))
    }

    fn may_be_footer(&self, row: &Row) -> bool {
        let mut filled = self.own_cells(row).filter(|cell| !cell.is_empty());
        let first = filled.next().unwrap_or_default();
        first.len() < 12 && first.starts_with(char::is_alphabetic) && is_total(first)
            || self.columns.len() > 1 && filled.next().is_none() && !first.is_empty()
    }

    /// What one of the last rows is, unless it is a person's.
    fn footer_noun(&self, row: &Row) -> Option<&'static str> {
        let (column, first) = self.own_cells(row).enumerate().find(|(_, cell)| !cell.is_empty())?;
        match self.columns[column].0.find(first) {
            None if is_total(first) => Some("a sum"),
            None if !is_number(first)
                && column == 0
                && (self.lone_cells == 0 || first.len() > 30) =>
            {
                Some("a note below the table")
            }
            _ => None,
        }
    }

    fn add(&mut self, row: &Row) -> Result<()> {
        let width = self.columns.len();
        if row.cells.len() > width {
            // In a text file, a cell right after the last may have been pushed there by a stray
            // separator, and then others are in the wrong columns too.
            if !self.is_sheet
                && !row.cell(width).is_empty()
                && row.cells.len() > self.header.padded_width
            {
                let message = format!(
                    "the row has more than the table's {}; a cell that holds the separator needs \
                     quotes",
                    counted(width as u64, "column")
                );
                return Err(ReadError::at(row.line, message));
            }
            self.odd_lines[0].push(row.line);
        }
        let filled = self.own_cells(row).filter(|cell| !cell.is_empty()).count();
        if filled == 0 {
            return Ok(());
        } else if self.header.is_repeated_by(row) {
            self.odd_lines[1].push(row.line);
            return Ok(());
        }
        self.lone_cells += usize::from(filled == 1 && !row.cell(0).is_empty());
        self.odd_lines[2].extend((row.width < width && !self.is_sheet).then_some(row.line));
        if self.lines.len() == MAX_USERS as usize || (self.lines.len() * width) as u64 > MAX_CELLS {
            refuse!(
                row.line,
                "the table is over the limit of {} rows or {} cells",
                thousands(MAX_USERS),
                thousands(MAX_CELLS)
            );
        }
        for (column, (values, numbers)) in self.columns.iter_mut().enumerate() {
            let cell = row.cell(column);
            numbers.push(if cell.is_empty() { BLANK } else { values.add(cell) });
        }
        self.lines.push(row.line);
        Ok(())
    }

    fn finish(self, separator: Separator, mut notes: Vec<String>) -> Grid {
        let remarks = [
            "What stands beside the table was ignored, on",
            "The header is repeated, and was skipped, on",
            "Some rows have fewer cells than the header, so their last columns are blank. That is \
             so on",
        ];
        for (remark, lines) in
            remarks.iter().zip(&self.odd_lines).filter(|(_, lines)| !lines.is_empty())
        {
            let noun = if lines.len() == 1 { "line" } else { "lines" };
            notes.push(format!(
                "{remark} {noun} {}.",
                listed(lines.iter().map(u32::to_string), "and")
            ));
        }
        let (mut columns, mut unnamed) = (Vec::new(), Vec::new());
        let all = self.header.names.iter().zip(self.columns).enumerate();
        for (at, ((name, is_named), (values, numbers))) in all {
            // pandas and R give their first column, which names the rows, no heading.
            let names_rows =
                at == 0 && self.header.has_names && values.count() as usize == numbers.len();
            if *is_named || values.count() > 0 && !names_rows {
                unnamed.extend((!is_named).then(|| throng_core::words::quoted(name)));
                columns.push(UserColumn::of_numbered(name, values, numbers));
            }
        }
        if !unnamed.is_empty() && self.header.has_names {
            notes.push(format!("What has no heading is called {}.", listed(unnamed, "and")));
        }
        Grid { columns, lines: self.lines, separator, notes }
    }
}
