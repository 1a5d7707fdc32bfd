//! Finds a table's rows of headings, and gives each column a name of its own.

use throng_core::words::{listed, quoted};

use super::SurveyReading;
use super::numbers::is_amount;
use crate::ReadError;
use crate::error::{Result, refuse};
use crate::table::Row;
use crate::table::numbers::is_missing;
use crate::time::is_date;

const MAX_TITLE_ROWS: usize = 20;
const MAX_HEADER_ROWS: usize = 4;
const MIN_ROWS_A_HEADER: usize = 25;
/// What SurveyMonkey puts under a question that has no parts.
const GENERIC: [&str; 2] = ["Response", "Open-Ended Response"];

pub(super) struct Header<'a> {
    /// Each column's name, and whether the file gave it.
    pub names: Vec<(String, bool)>,
    pub has_names: bool,
    /// How many rows come before the first person's.
    pub rows_above: usize,
    /// The width of the first row of headings, with its empty cells at the end.
    pub padded_width: usize,
    pub notes: Vec<String>,
    first: Option<&'a Row<'a>>,
}

/// In how many columns a row looks like a heading, and in how many like a person's.
#[derive(Default)]
struct Votes {
    over_numbers: usize,
    over_words: usize,
    data: usize,
}

impl Votes {
    fn of(row: &Row, below: &[Row]) -> Self {
        let (mut votes, is_quantity) =
            (Self::default(), |cell: &str| is_amount(cell) || is_date(cell));
        // Files that were joined end to end repeat their header, but not as often as people repeat
        // one another's answers.
        let repeats = below.iter().filter(|other| other.cells == row.cells).count();
        let is_repeated =
            repeats * MIN_ROWS_A_HEADER <= below.len() && !row.filled().any(is_amount);
        for (column, cell) in row.cells.iter().enumerate().filter(|(_, cell)| !is_missing(cell)) {
            let others = below.iter().filter(|other| !is_repeated || other.cells != row.cells);
            let cells = Vec::from_iter(
                others.map(|other| other.cell(column)).filter(|cell| !is_missing(cell)),
            );
            let probes = Vec::from_iter(cells.iter().rev().take(20));
            let mostly = |test: &dyn Fn(&str) -> bool| {
                probes.iter().filter(|probe| test(probe)).count() * 4 > probes.len() * 3
            };
            let holders =
                |text: &str| cells.iter().filter(|cell| cell.eq_ignore_ascii_case(text)).count();
            match (mostly(&is_quantity), holders(cell)) {
                (true, _) if is_quantity(cell) => votes.data += 1,
                (true, _) => votes.over_numbers += 1,
                // A column of ticks repeats the text of its heading.
                (_, count) if count == cells.len() => {}
                (_, 0) => votes.over_words += usize::from(mostly(&|probe| holders(probe) > 2)),
                _ => votes.data += 1,
            }
        }
        votes
    }
}

/// Whether a row stands above the table rather than in it.
fn is_title(row: &Row, below: &[Row]) -> bool {
    let usual = below.iter().map(|row| row.filled().count()).max().unwrap_or_default();
    let Some(full) =
        below.iter().take(MAX_TITLE_ROWS).position(|row| row.filled().count() * 2 > usual)
    else {
        return false;
    };
    let (next, votes) = (&below[full], Votes::of(&below[full], &below[full + 1..]));
    let heads_it = row
        .cells
        .iter()
        .enumerate()
        .any(|(column, cell)| !cell.is_empty() && next.cell(column).is_empty());
    let filled = row.filled().count();
    let is_over_header = votes.data <= votes.over_numbers + votes.over_words;
    usual > 1
        && filled * 2 <= usual
        && (!row.is_split || is_over_header && (filled == 1 || !heads_it))
}

fn is_import_ids(row: &Row) -> bool {
    row.cell(0).starts_with("{\"ImportId\"")
}

/// How many rows of headings the table starts with.
fn count_rows(rows: &[Row]) -> Result<usize> {
    if rows.get(2).is_some_and(is_import_ids) {
        return Ok(3);
    }
    let Votes { over_numbers, over_words, data } = Votes::of(&rows[0], &rows[1..]);
    if data > 0
        && data >= over_numbers + over_words
        && !heads_years(&rows[0], over_numbers + over_words)
    {
        let message =
            "the first row must name the columns, but it looks like a person's; is it a header?";
        let answers = [("no", "There is no header"), ("yes", "The first row is the header")];
        return Err(ReadError::at(rows[0].line, message).ask_among("header", &answers));
    }
    let is_heading = |&at: &usize| {
        let Votes { over_numbers, over_words, data } = Votes::of(&rows[at], &rows[at + 1..]);
        let has_generic = rows[at].filled().any(|cell| GENERIC.contains(&cell));
        // Dashes stand for "no unit", or draw a line under the headings.
        let has_dashes =
            rows[at].filled().all(|cell| cell.trim_matches(['-', '=', ':']).is_empty());
        is_import_ids(&rows[at])
            || has_dashes
            || data == 0 && (over_numbers > 0 || over_words > 1 || has_generic)
    };
    Ok(1 + (1..rows.len().saturating_sub(2).min(MAX_HEADER_ROWS)).take_while(is_heading).count())
}

/// Whether a row that has some headings goes on with numbered ones, such as years.
fn heads_years(row: &Row, headings: usize) -> bool {
    let numbers = Vec::from_iter(row.filled().filter_map(|cell| cell.parse::<u32>().ok()));
    headings > 0 && numbers.len() > 2 && numbers.windows(2).all(|two| two[0] + 1 == two[1])
}

impl<'a> Header<'a> {
    /// `sample` has the file's first rows.
    pub fn find(sample: &'a [Row<'a>], reading: &SurveyReading) -> Result<Self> {
        if sample.is_empty() {
            refuse!("the file holds no data");
        }
        let may_be_title =
            |&at: &usize| reading.skip.is_none() && is_title(&sample[at], &sample[at + 1..]);
        let titles = (0..MAX_TITLE_ROWS.min(sample.len())).take_while(may_be_title).count();
        let title_note = |row: &Row| format!("Line {} was taken for a title.", row.line);
        let mut notes = Vec::from_iter(sample[..titles].iter().map(title_note));
        let rows = &sample[titles..];
        let count = reading.header.map_or_else(|| count_rows(rows), |count| Ok(count as usize))?;
        if count >= rows.len() {
            refuse!("the table needs rows below its header");
        }
        let (headings, body) = rows.split_at(count);
        if count > 1 && reading.header.is_none() {
            let lines = listed(headings[1..].iter().map(|row| format!("line {}", row.line)), "and");
            notes.push(format!(
                "The header goes on with questions, units or further headings on {lines}."
            ));
        }
        let mut names = headings_of(headings, body);
        names.resize(width(&names, headings, body), String::new());
        let (mut unique, mut repeated) = (Vec::<(String, bool)>::new(), Vec::new());
        for (name, position) in names.iter().zip(1..) {
            let base = if name.is_empty() { format!("column {position}") } else { name.clone() };
            let is_free = |it: &String| {
                !unique.iter().any(|(other, _)| other == it) && (it == name || !names.contains(it))
            };
            let mut candidates =
                [base.clone()].into_iter().chain((2..).map(|number| format!("{base} ({number})")));
            let free = candidates.find(is_free).unwrap_or_default();
            repeated.extend((free != base).then(|| quoted(&free)));
            unique.push((free, !name.is_empty()));
        }
        notes.extend(
            (!repeated.is_empty())
                .then(|| format!("Repeated headings were numbered: {}.", listed(repeated, "and"))),
        );
        let (first, padded_width) = (headings.first(), rows[0].width);
        Ok(Self {
            names: unique,
            has_names: count > 0,
            rows_above: titles + count,
            padded_width,
            notes,
            first,
        })
    }

    pub fn is_repeated_by(&self, row: &Row) -> bool {
        self.first.is_some_and(|first| {
            first.cells == row.cells && first.filled().any(|cell| !is_amount(cell))
        })
    }
}

/// Each column's heading, or an empty text. Where a heading spans several columns, the row below
/// names them.
fn headings_of(headings: &[Row], body: &[Row]) -> Vec<String> {
    let Some(top) = headings.first() else { return Vec::new() };
    let plain = |cell: &str| Vec::from_iter(cell.split_whitespace()).join(" ");
    let mut names = Vec::from_iter(top.cells.iter().map(|cell| plain(cell)));
    // R's write.table leaves out the name of its first column, which names the rows.
    if headings.len() == 1
        && body.len() > 1
        && body
            .iter()
            .all(|row| row.width == top.width + 1 && (row.is_quoted(0) || body[0].cell(0) == "1"))
    {
        names.insert(0, String::new());
    }
    let Some(second) = headings.get(1) else { return names };
    names.resize(names.len().max(second.cells.len()), String::new());
    let mut question = String::new();
    for (column, name) in names.iter_mut().enumerate() {
        let part = Some(plain(second.cell(column)))
            .filter(|part| !part.is_empty() && !GENERIC.contains(&part.as_str()));
        let starts_span = top.cell(column + 1).is_empty() && !second.cell(column + 1).is_empty();
        let is_in_span = top.cell(column).is_empty() || starts_span;
        if !name.is_empty() {
            question.clone_from(name);
        }
        if let Some(part) = part.filter(|_| is_in_span) {
            let is_shared =
                second.filled().chain(top.filled()).filter(|cell| plain(cell) == part).count() > 1;
            *name = if is_shared && !question.is_empty() {
                format!("{question}: {part}")
            } else {
                part
            };
        }
    }
    names
}

/// How many columns the table has. A sparse column is a note if it has no heading and comes last,
/// or if an empty column parts it from the rest.
fn width(names: &[String], headings: &[Row], body: &[Row]) -> usize {
    let cells = |column: usize| body.iter().filter(|row| !row.cell(column).is_empty()).count();
    let is_unnamed = |column: usize| names.get(column).is_none_or(String::is_empty);
    let widest = body.iter().map(|row| row.cells.len()).max().unwrap_or_default().max(names.len());
    // Cells beyond the header of a text file are a fault, unless most rows have them.
    let padded = headings.first().map_or(body[0].width, |top| top.width).max(names.len());
    let is_full = |column: usize| cells(column) * 2 > body.len();
    let is_note = |column: usize| {
        is_unnamed(column) && if column < padded { cells(column) <= 2 } else { !is_full(column) }
    };
    let end = (0..widest).rfind(|&column| !is_note(column)).map_or(1, |last| last + 1);
    let is_gap = |&column: &usize| {
        is_unnamed(column)
            && cells(column) == 0
            && (column..end).all(|later| cells(later) * 5 <= body.len())
    };
    (1..end).find(is_gap).unwrap_or(end)
}
