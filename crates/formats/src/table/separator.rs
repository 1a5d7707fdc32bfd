//! Works out what separates a table's columns: the mark that leaves the tidiest cells.

use std::borrow::Cow;
use std::collections::BTreeMap;

use throng_core::network::Separator;
use throng_core::sorting::sort_by;

use super::numbers::is_number;
use super::{Row, Rows};

/// How many rows, and how many cells of each, a separator is judged by.
const JUDGED: usize = 200;

/// Each separator with its character, and how rare that is inside a cell, from 0 to 1.
const MARKS: [(Separator, char, f64); 5] = [
    (Separator::Tab, '\t', 1.0),
    (Separator::Semicolon, ';', 0.6),
    (Separator::Comma, ',', 0.4),
    (Separator::Pipe, '|', 0.35),
    (Separator::Space, ' ', 0.0),
];
/// A mark that is seldom inside cells is likelier to stand between them.
const RARITY_BONUS: f64 = 0.3;
/// A bonus if the first row, which may be a header, is as wide as most others.
const HEADER_BONUS: f64 = 0.5;
/// The penalties for a cell that holds several numbers, or several words and a number.
const NUMBERS_IN_A_CELL: f64 = 0.7;
const WORDS_AND_A_NUMBER: f64 = 0.4;

/// The separator in Excel's `sep=;` line.
pub(super) fn declared(first_line: &str) -> Option<Separator> {
    let line = first_line.strip_prefix('"').unwrap_or(first_line);
    let mark = line.get(4..).filter(|_| line[..4].eq_ignore_ascii_case("sep="))?;
    MARKS.iter().find(|(_, known, _)| mark.starts_with(*known)).map(|&(separator, ..)| separator)
}

/// Every separator with its score from 0 to about 3, the best first.
pub(super) fn ranked(rows: &Rows) -> Vec<(Separator, f64)> {
    let judge = |(separator, mark, rarity)| (separator, score(rows, separator, mark, rarity));
    let mut ranked = MARKS.map(judge).to_vec();
    let loser = ruled_out(rows);
    ranked.retain(|&(separator, _)| Some(separator) != loser);
    sort_by(&mut ranked, |a, b| b.1.total_cmp(&a.1));
    ranked
}

/// Rules out either tabs or spaces. Splitting at spaces also splits at tabs, so their scores cannot
/// decide, but the cells between tabs can. A cell such as `1 2` rules out tabs, unless a header
/// treats it as one cell. Names with spaces rule out spaces, and so does having no spaces at all.
fn ruled_out(rows: &Rows) -> Option<Separator> {
    let tabbed = rows.split_by(Separator::Tab).sample(JUDGED).ok()?;
    let split = || tabbed.iter().filter(|row| row.is_split);
    let spaced = || split().flat_map(|row| row.filled().take(2)).filter(|cell| cell.contains(' '));
    let are_numbers = |cell: &str| cell.split_whitespace().all(is_number);
    if are_numbers(tabbed.first()?.cell(0)) && spaced().any(are_numbers) {
        return Some(Separator::Tab);
    }
    let has_names = spaced().any(|cell| !cell.split(' ').any(is_number));
    (has_names || spaced().next().is_none() && split().count() * 2 > tabbed.len())
        .then_some(Separator::Space)
}

/// The share of rows that it splits, times how even and how tidy those are.
fn score(rows: &Rows, separator: Separator, mark: char, rarity: f64) -> f64 {
    let (mut rows, mut row) = (rows.split_by(separator), Row::default());
    rows.keep_marked_ids();
    let (mut count, mut widths, mut tidy, mut is_start_unsplit) = (0, Vec::new(), 0.0, false);
    while count < JUDGED {
        // With the wrong separator quotes are out of place, which ends the rows.
        let outcome = rows.read(&mut row);
        count += usize::from(outcome != Ok(false));
        if outcome != Ok(true) {
            break;
        }
        // A first row that another mark would split may be a title, but is likelier a header.
        is_start_unsplit |= count == 1
            && !row.is_split
            && row.cell(0).matches([',', ';']).count() > 1
            && !row.cell(0).contains(", ");
        if row.is_split {
            widths.push(row.width);
            let costs = (0..row.cells.len().min(JUDGED)).map(|column| cost(&row, column, mark));
            tidy += 1.0 - costs.fold(0.0, f64::max);
        }
    }
    let mut by_width = BTreeMap::<usize, f64>::new();
    widths.iter().for_each(|&width| *by_width.entry(width).or_default() += 1.0);
    let even = by_width.values().copied().fold(0.0, f64::max);
    let has_fitting_start = widths.first().is_some_and(|width| by_width[width] == even);
    let bonus = RARITY_BONUS * rarity
        + HEADER_BONUS * if is_start_unsplit { -1.0 } else { f64::from(has_fitting_start) };
    (tidy + even + bonus * widths.len() as f64) / count.max(1) as f64
}

/// How much a cell suggests that it should have been split further, from 0 to 1.
fn cost(row: &Row, column: usize, separator_mark: char) -> f64 {
    let Cow::Borrowed(cell) = row.cells[column] else { return 0.0 };
    // NetworkX ends a line with the link's attributes in braces.
    if row.is_quoted(column) || is_number(cell) || cell.starts_with('{') && cell.ends_with('}') {
        return 0.0;
    }
    let words = cell.split_whitespace();
    let spaced = match words.clone().count() {
        _ if cell.contains('"') => 1.0,
        2.. if words.clone().all(is_number) => NUMBERS_IN_A_CELL,
        3.. if words.clone().next_back().is_some_and(is_number) => WORDS_AND_A_NUMBER,
        _ => 0.0,
    };
    let inside =
        MARKS.iter().filter(|&&(_, mark, _)| mark != separator_mark && cell.contains(mark));
    inside.map(|&(_, _, rarity)| rarity).fold(spaced, f64::max)
}
