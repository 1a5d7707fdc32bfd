//! Tables as people save them: any usual separator, with titles, comments and empty rows.

pub(crate) mod formula;
pub(crate) mod names;
pub(crate) mod numbers;
mod rows;
mod separator;

use std::collections::BTreeSet;

use throng_core::network::{Answer, Separator};
use throng_core::words::{quoted, suggestion};

pub(crate) use rows::{Row, Rows};

use crate::ReadError;
use crate::error::{Result, refuse};
use crate::text::{Text, plain_name, split_line};
use numbers::is_number;

/// How many rows the reader looks at to understand a table.
const SAMPLE: usize = 500;
/// How far down a header is looked for.
const MAX_TITLE_ROWS: usize = 20;
pub(crate) const MAX_COLUMNS: usize = 1000;

/// A table's rows, with the first ones already split.
#[derive(Clone)]
pub(crate) struct Table<'a> {
    pub sample: Vec<Row<'a>>,
    pub separator: Separator,
    pub header: Option<Row<'a>>,
    pub notes: Vec<String>,
    /// Whether `sample` is all of the data.
    pub is_short: bool,
    rows: Rows<'a>,
    /// How many rows come before the first row of `sample`.
    skipped: usize,
}

impl<'a> Table<'a> {
    /// Splits by the separator that is chosen, declared or likeliest.
    pub fn open(file: &'a Text, chosen: Separator) -> Result<Self> {
        let (mut rows, separator) = (Self::start(file).0, Self::separators(file, chosen)[0].0);
        rows = rows.split_by(separator);
        rows.keep_marked_ids();
        let sample = rows.sample(SAMPLE)?;
        if sample.is_empty() {
            refuse!("the file holds no data");
        }
        let notes = Vec::new();
        let mut table =
            Self { sample, separator, header: None, notes, rows, skipped: 0, is_short: false };
        table.is_short =
            table.rows_after(table.sample.len()).read(&mut Row::default()) == Ok(false);
        Ok(table)
    }

    /// The separators that the file may have, with their scores, the best first.
    pub fn separators(file: &Text, chosen: Separator) -> Vec<(Separator, f64)> {
        Self::separators_from(file, &Self::start(file).0, chosen)
    }

    /// The same, judged by these rows of the file.
    pub fn separators_from(file: &Text, rows: &Rows, chosen: Separator) -> Vec<(Separator, f64)> {
        match (chosen, Self::start(file).1) {
            _ if file.is_sheet => vec![(Separator::Tab, 0.0)],
            (Separator::Auto, Some(declared)) => vec![(declared, 0.0)],
            (Separator::Auto, None) => separator::ranked(rows),
            _ => vec![(chosen, 0.0)],
        }
    }

    /// The rows after any `sep=` line, and the separator that the line declares.
    pub fn start<'b>(file: &'b Text) -> (Rows<'b>, Option<Separator>) {
        let mut rows = Rows::new(&file.text, file.is_sheet);
        let declared = separator::declared(split_line(&file.text).0);
        if declared.is_some() {
            rows.skip_line();
        }
        (rows, declared)
    }

    /// The data rows, from the first of `sample` on.
    pub fn rows(&self) -> Rows<'a> {
        self.rows_after(0)
    }

    pub fn rows_after(&self, count: usize) -> Rows<'a> {
        let (mut rows, mut row) = (self.rows.clone(), Row::default());
        for _ in 0..self.skipped + count {
            // These rows were read once before, so this cannot fail.
            let _ = rows.read(&mut row);
        }
        rows
    }

    /// The comment lines at the top, without their marks.
    pub fn comments(&self) -> Vec<&'a str> {
        self.rows.leading_comments()
    }

    /// The last leading comment as a row, if it has a name for each column. SNAP, graph-tool and
    /// Infomap put their headers there.
    pub fn commented_header(&self) -> Option<Row<'a>> {
        let rows = Rows::new(self.comments().last()?, false).split_by(self.separator);
        rows.sample(1).ok()?.pop().filter(|names| names.cells.len() == self.width())
    }

    /// The most cells in any sampled row.
    pub fn width(&self) -> usize {
        self.sample.iter().chain(&self.header).map(|row| row.cells.len()).max().unwrap_or_default()
    }

    /// The columns with anything in them.
    pub fn used_columns(&self) -> Vec<usize> {
        let is_used = |column: usize| {
            self.sample.iter().chain(&self.header).any(|row| !row.cell(column).is_empty())
        };
        (0..self.width()).filter(|&column| is_used(column)).collect()
    }

    /// The sampled cells of a column that are not empty.
    pub fn cells(&self, column: usize) -> impl Iterator<Item = &str> + Clone {
        self.sample.iter().map(move |row| row.cell(column)).filter(|cell| !cell.is_empty())
    }

    pub fn name(&self, column: usize) -> &str {
        self.header.as_ref().map_or("", |header| header.cell(column))
    }

    /// A column's name, or else its position from 1.
    pub fn title(&self, column: usize) -> String {
        Some(self.name(column))
            .filter(|name| !name.is_empty())
            .map_or((column + 1).to_string(), String::from)
    }

    /// The column that has one of these plain names. Earlier names are preferred.
    pub fn named(&self, names: &[&str]) -> Option<usize> {
        names::find(self.header.as_ref()?, names)
    }

    /// A name or position for which [`Table::chosen`] finds this column.
    pub fn reference(&self, column: usize) -> String {
        let finds_it = |choice: &String| self.chosen(choice, "") == Ok(column);
        let position = column + 1;
        let ways = [self.title(column), position.to_string()];
        // A position with a leading zero is not taken for a name that is a number.
        ways.into_iter().find(finds_it).unwrap_or_else(|| format!("0{position}"))
    }

    /// The column that the user named for `setting`, by its name or its position from 1.
    pub fn chosen(&self, choice: &str, setting: &str) -> Result<usize> {
        let names = (0..self.width()).map(|column| self.name(column));
        let by_name = names.clone().position(|name| name == choice);
        let by_position =
            || choice.parse::<usize>().ok()?.checked_sub(1).filter(|&at| at < self.width());
        let loosely =
            || self.named(&[&plain_name(choice)]).filter(|_| !plain_name(choice).is_empty());
        by_name.or_else(by_position).or_else(loosely).ok_or_else(|| {
            let titles: Vec<String> = (0..self.width()).map(|column| self.title(column)).collect();
            let advice = suggestion(choice, titles.iter().map(String::as_str));
            ReadError::new(format!("there is no column {}; {advice}", quoted(choice))).ask(setting)
        })
    }

    /// Skips title rows and takes the header, if there is one. `is_known` recognises a header by
    /// its names. Failing that, a row of text above a column of numbers is the header.
    pub fn find_header(&mut self, answer: Answer, is_known: impl Fn(&Row, &[Row]) -> bool) {
        let known = self.known_header(is_known).filter(|_| answer != Answer::No);
        self.skip_titles(known.unwrap_or_else(|| self.count_titles()));
        let has_header = match answer {
            Answer::Auto => known.is_some() || is_text_over_numbers(&self.sample),
            answer => answer == Answer::Yes,
        };
        if has_header {
            self.take_header();
        }
    }

    /// The first row that `is_known`, if only titles stand above it.
    pub fn known_header(&self, is_known: impl Fn(&Row, &[Row]) -> bool) -> Option<usize> {
        let top = &self.sample[..self.sample.len().min(MAX_TITLE_ROWS)];
        (0..top.len())
            .take_while(|&at| at == 0 || !top[at - 1].looks_like_data(&self.sample[at..]))
            .filter(|&at| at == 0 || !top[at].filled().take(2).any(is_number))
            .find(|&at| is_known(&top[at], &self.sample[at + 1..]))
    }

    pub fn take_header(&mut self) {
        let mut header = self.sample.remove(0);
        self.skipped += 1;
        // R's write.table leaves out the name of its first column, which holds row numbers.
        let number = |row: &Row| {
            let is_named = row.is_quoted(0) || self.sample[0].cell(0) == "1";
            let is_longer = row.cells.len() == header.cells.len() + 1;
            row.cell(0).parse::<u32>().ok().filter(|_| is_named && is_longer)
        };
        let numbers: Option<BTreeSet<u32>> = self.sample.iter().map(number).collect();
        if numbers.is_some_and(|all| all.len() > 1 && all.len() == self.sample.len()) {
            header.cells.insert(0, "".into());
        }
        self.header = Some(header);
    }

    /// Rows of text at the top that have a single cell, or that stand above a header or numbers.
    pub fn count_titles(&self) -> usize {
        let is_title = |at: usize| {
            let (row, below) = (&self.sample[at], &self.sample[at + 1..]);
            let Some(last) = below.last() else { return false };
            let is_text = row.filled().next().is_some_and(|cell| !is_number(cell));
            let body = &below[below.len().min(MAX_TITLE_ROWS) / 2..];
            let is_over_numbers = body.iter().all(|row| row.filled().take(2).all(is_number));
            // A header may be longer than any row, if rows lack their last answers.
            let is_ragged = below.iter().any(|other| other.cells.len() != last.cells.len());
            let may_head =
                is_ragged && below.iter().all(|other| other.cells.len() <= row.cells.len());
            let stands_apart = !may_head
                && row.filled().count() != last.filled().count()
                && row.cells.len() != last.cells.len();
            let has_text_below = below[0].filled().take(2).all(|cell| !is_number(cell));
            let is_single = row.filled().count() == 1 && last.filled().count() > 1;
            is_text
                && (is_single
                    || is_over_numbers
                        && (stands_apart && self.separator == Separator::Space || has_text_below))
        };
        (0..self.sample.len().min(MAX_TITLE_ROWS)).take_while(|&at| is_title(at)).count()
    }

    pub fn skip_titles(&mut self, count: usize) {
        for row in &self.sample[..count] {
            let text = row.filled().collect::<Vec<_>>().join(" ");
            self.notes.push(format!("Line {} was taken for a title: {}.", row.line, quoted(&text)));
        }
        self.skip(count);
    }

    /// Below the header, Qualtrics has a row with the questions, and one with their ids.
    pub fn skip_survey_rows(&mut self) {
        if self.sample.get(1).is_some_and(|row| row.cell(0).starts_with("{\"ImportId\"")) {
            self.notes.push("The two rows of questions below the header were skipped.".into());
            self.skip(2);
        }
    }

    /// Skips rows without calling them titles.
    pub fn skip(&mut self, count: usize) {
        self.sample.drain(..count);
        self.skipped += count;
    }
}

/// Whether the first row has no number, and stands above a column of nothing else.
fn is_text_over_numbers(rows: &[Row]) -> bool {
    let [first, rest @ ..] = rows else { return false };
    let is_numeric = |column: usize| {
        let mut cells =
            rest.iter().map(|row| row.cell(column)).filter(|cell| !cell.is_empty()).peekable();
        !first.cell(column).is_empty() && cells.peek().is_some() && cells.all(is_number)
    };
    !first.filled().any(is_number) && (0..first.cells.len().min(MAX_COLUMNS)).any(is_numeric)
}
