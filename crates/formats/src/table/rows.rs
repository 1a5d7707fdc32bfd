//! Splits text into rows of cells. The `csv` crate is not used, because it cannot split at runs of
//! spaces and silently reads an unclosed quote to the end of the file.

use std::borrow::Cow;

use throng_core::network::Separator;
use throng_core::words::counted;

use super::formula::unguarded;
use super::numbers::{ERRORS, is_number};
use crate::error::{Result, refuse};
use crate::text::{line_at, line_break, lines, split_line};

const COMMENT_MARKS: [&str; 3] = ["#", "%", "//"];
/// The limit on cells in a row. It is this high because a community on one line may list every
/// user.
const MAX_CELLS: usize = throng_core::MAX_USERS as usize;
/// A sample of long rows ends once it has this many cells and at least `MIN_SAMPLED_ROWS` rows.
const SAMPLED_CELLS: usize = 500_000;
const MIN_SAMPLED_ROWS: usize = 30;

#[derive(Clone, Debug, Default)]
pub(crate) struct Row<'a> {
    pub line: u32,
    /// Trimmed unless quoted, and without empty ones at the end.
    pub cells: Vec<Cow<'a, str>>,
    /// Whether the line has a separator, even if only empty cells follow it.
    pub is_split: bool,
    /// The number of cells including the empty ones at the end, which do not count if spaces are
    /// the separator.
    pub width: usize,
    /// A bit for each of the first cells that was in quotes, or guarded by an apostrophe.
    quoted: u64,
}

impl Row<'_> {
    #[inline]
    pub fn cell(&self, column: usize) -> &str {
        self.cells.get(column).map_or("", |cell| cell)
    }

    pub fn is_quoted(&self, column: usize) -> bool {
        column < 64 && self.quoted >> column & 1 == 1
    }

    pub fn filled(&self) -> impl Iterator<Item = &str> + Clone {
        self.cells.iter().map(|cell| &**cell).filter(|cell| !cell.is_empty())
    }

    /// Whether it is shaped like the last of the rows below it, so that it cannot be a title.
    pub fn looks_like_data(&self, below: &[Row]) -> bool {
        let shape =
            |row: &Row| (row.filled().count(), row.filled().filter(|cell| is_number(cell)).count());
        let (cells, numbers) = shape(self);
        below.last().is_some_and(|last| shape(last) == (cells, numbers)) && numbers > 0
    }
}

/// Reads rows, skipping comments and empty rows.
#[derive(Clone, Default)]
pub(crate) struct Rows<'a> {
    rest: &'a str,
    line: u32,
    /// `None` for runs of spaces and tabs.
    separator: Option<u8>,
    /// In a spreadsheet, a line break inside a cell starts no new row.
    is_sheet: bool,
    /// Whether `#tag` at the start of a line is an id.
    has_marked_ids: bool,
    /// A line with from so many to so many cells is no comment, whatever it starts with.
    full_widths: Option<[usize; 2]>,
    has_begun: bool,
    /// How many lines after the first row were skipped as comments, and the first of them.
    inner_comments: (u32, u32),
}

impl<'a> Rows<'a> {
    pub fn new(text: &'a str, is_sheet: bool) -> Self {
        Self { rest: text, line: 1, is_sheet, ..Self::default() }
    }

    pub fn split_by(&self, separator: Separator) -> Self {
        let separator = match separator {
            Separator::Comma => Some(b','),
            Separator::Semicolon => Some(b';'),
            Separator::Tab => Some(b'\t'),
            Separator::Pipe => Some(b'|'),
            _ => None,
        };
        Self { separator, ..self.clone() }
    }

    /// Takes no line for a comment whose number of cells is within `widths`, since a heading or an
    /// answer may start with `#` or `%`.
    pub fn with_full_rows_kept(self, widths: [usize; 2]) -> Self {
        Self { full_widths: Some(widths), ..self }
    }

    /// The number of the next line.
    pub fn line(&self) -> u32 {
        self.line
    }

    pub fn is_at_end(&self) -> bool {
        self.rest.is_empty()
    }

    pub fn skip_line(&mut self) {
        self.rest = split_line(self.rest).1;
        self.line += 1;
    }

    pub fn leading_comments(&self) -> Vec<&'a str> {
        let comments =
            lines(self.rest).map(|(_, line)| line).take_while(|line| self.is_comment(line));
        comments.take(200).map(|line| line.trim_start_matches(['#', '%', '/']).trim()).collect()
    }

    /// Decides whether lines that start with `#` are data, as in a network of hashtags. They are if
    /// tags also appear in the second column, or on most lines.
    pub fn keep_marked_ids(&mut self) {
        let all =
            Self { has_marked_ids: true, ..self.clone() }.sample(super::SAMPLE).unwrap_or_default();
        let is_tag = |cell: &str| {
            cell.strip_prefix('#').is_some_and(|tag| tag.starts_with(char::is_alphabetic))
        };
        let tagged = |column| {
            all.iter().filter(|row| row.cells.len() > 1 && is_tag(row.cell(column))).count()
        };
        self.has_marked_ids =
            tagged(1) > 0 || self.separator.is_some() && tagged(0) > 1 && tagged(0) * 2 > all.len();
    }

    fn is_comment(&self, line: &str) -> bool {
        let line = line.trim_start_matches(' ');
        let is_id = || {
            self.has_marked_ids
                && line.strip_prefix('#').is_some_and(|tag| tag.starts_with(char::is_alphanumeric))
        };
        // The rule under the header of a Markdown table.
        let is_rule = || {
            split_line(line).0.contains("---")
                && split_line(line).0.bytes().all(|byte| b"|-: ".contains(&byte))
        };
        // The fence around a table that was copied from Markdown.
        let is_fence = |rest: &str| split_line(rest).0.trim().chars().all(char::is_alphabetic);
        line.starts_with('|') && is_rule()
            || line.strip_prefix("```").is_some_and(is_fence)
            || COMMENT_MARKS.iter().any(|mark| line.starts_with(mark))
                && !is_id()
                && !self.is_full_row(line)
                && !ERRORS.iter().any(|error| line.starts_with(error))
    }

    fn is_full_row(&self, line: &str) -> bool {
        let (Some([least, most]), mut row) = (self.full_widths, Row::default()) else {
            return false;
        };
        let is_read = Rows { rest: line, ..self.clone() }.read_cells(&mut row).is_ok();
        match row.cells.len() {
            1 => most == 1 && !line.starts_with("# "),
            cells => is_read && ((least..=most).contains(&cells) || self.is_sheet),
        }
    }

    /// Reads up to `most` rows without advancing.
    pub fn sample(&self, most: usize) -> Result<Vec<Row<'a>>> {
        let (mut rows, mut row, mut sample) = (self.clone(), Row::default(), Vec::new());
        let mut cells = 0;
        while sample.len() < most
            && (cells < SAMPLED_CELLS || sample.len() < MIN_SAMPLED_ROWS)
            && rows.read(&mut row)?
        {
            cells += row.cells.len();
            if cells > 4 * MAX_CELLS {
                refuse!(row.line, "the rows are too long");
            }
            sample.push(std::mem::take(&mut row));
        }
        Ok(sample)
    }

    /// The first `length` rows of each of `runs` equal stretches of what is left, without their
    /// line numbers. A stretch that starts inside quotes gives nonsense.
    pub fn scattered(&self, runs: usize, length: usize) -> Vec<Row<'a>> {
        let (mut rest, mut found) = (self.rest, Vec::new());
        for runs_left in (1..=runs).rev() {
            let cut = rest.floor_char_boundary(rest.len() / runs_left);
            let (stretch, after) = rest.split_at(rest.len() - split_line(&rest[cut..]).1.len());
            found.extend(Self { rest: stretch, ..self.clone() }.sample(length).unwrap_or_default());
            rest = after;
        }
        found
    }

    /// A note about the comment lines that were skipped between rows, if there were any.
    pub fn comment_note(&self) -> Option<String> {
        let (count, first) = self.inner_comments;
        (count > 0).then(|| {
            format!("Skipped {} among the rows, from line {first} on.", counted(count, "comment"))
        })
    }

    /// How many rows are left, up to any fault.
    pub fn count(mut self) -> usize {
        let mut row = Row::default();
        std::iter::from_fn(|| self.read(&mut row).ok()?.then_some(())).count()
    }

    /// Fills `row` with the next one; false at the end.
    pub fn read(&mut self, row: &mut Row<'a>) -> Result<bool> {
        row.cells.clear();
        while row.cells.is_empty() && !self.rest.is_empty() {
            if self.is_comment(self.rest) {
                if self.has_begun {
                    let (count, first) = self.inner_comments;
                    self.inner_comments = (count + 1, if count == 0 { self.line } else { first });
                }
                self.skip_line();
                continue;
            }
            (row.line, row.quoted) = (self.line, 0);
            self.read_cells(row)?;
            row.is_split = self.is_sheet || row.cells.len() > 1;
            let width = row.cells.len();
            while row.cells.pop_if(|cell| cell.is_empty()).is_some() {}
            row.width = if self.separator.is_some() { width } else { row.cells.len() };
        }
        self.has_begun = true;
        Ok(!row.cells.is_empty())
    }

    #[inline]
    fn separates(&self, byte: u8) -> bool {
        self.separator.map_or(byte == b' ' || byte == b'\t', |separator| byte == separator)
    }

    fn skip_padding(&mut self) {
        let is_padding = |byte: &u8| matches!(byte, b' ' | b'\t') && Some(*byte) != self.separator;
        self.rest = &self.rest[self.rest.bytes().take_while(is_padding).count()..];
    }

    fn read_cells(&mut self, Row { cells, quoted, .. }: &mut Row<'a>) -> Result<()> {
        loop {
            self.skip_padding();
            if self.rest.starts_with(['"', '\'']) && cells.len() < 64 {
                *quoted |= 1 << cells.len();
            }
            let cell = match self.rest.as_bytes().first() {
                Some(b'"') => self.quoted_cell()?,
                // NetworkX ends a line with the link's attributes in braces.
                Some(b'{') if self.separator.is_none() && cells.len() == 2 => {
                    self.take(split_line(self.rest).0.len())
                }
                _ => {
                    let is_end = |byte: u8| self.separates(byte) || byte == b'\n' || byte == b'\r';
                    self.take(self.rest.bytes().position(is_end).unwrap_or(self.rest.len()))
                }
            };
            cells.push(unguarded(cell));
            if cells.len() > MAX_CELLS {
                refuse!(self.line, "the row is too long");
            }
            match self.rest.as_bytes().first() {
                Some(&byte) if self.separates(byte) => self.rest = &self.rest[1..],
                _ => {
                    self.rest = &self.rest[line_break(self.rest.as_bytes())..];
                    self.line += 1;
                    return Ok(());
                }
            }
        }
    }

    #[inline]
    fn take(&mut self, length: usize) -> Cow<'a, str> {
        let (cell, rest) = self.rest.split_at(length);
        self.rest = rest;
        // Files that were joined end to end have byte-order marks in the middle.
        Cow::Borrowed(cell.trim_matches(|c: char| c.is_whitespace() || c == '\u{feff}'))
    }

    fn quoted_cell(&mut self) -> Result<Cow<'a, str>> {
        let inside = &self.rest[1..];
        let mut end = 0;
        loop {
            let Some(quote) = inside[end..].find('"') else {
                refuse!(self.line, "a quote is opened and never closed");
            };
            end += quote;
            if !inside[end + 1..].starts_with('"') {
                break;
            }
            end += 2;
        }
        let cell = &inside[..end];
        self.rest = &inside[end + 1..];
        if self.separator.is_some() {
            self.skip_padding();
        }
        if self
            .rest
            .bytes()
            .next()
            .is_some_and(|byte| !self.separates(byte) && !b"\r\n".contains(&byte))
        {
            refuse!(
                self.line,
                "text follows a closing quote; inside quotes, a quote is written twice"
            );
        }
        if !self.is_sheet {
            self.line += line_at(cell, cell.len()) - 1;
        }
        Ok(if cell.contains('"') { cell.replace("\"\"", "\"").into() } else { cell.into() })
    }
}
