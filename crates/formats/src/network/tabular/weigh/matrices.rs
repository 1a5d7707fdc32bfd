//! Weighs a table as a matrix, with labels on either side or none, of one mode or two.

use std::collections::BTreeSet;
use std::rc::Rc;

use throng_core::network::{Answer, NetworkFile, Shape};
use throng_core::sorting::Inserted;

use super::profile::share;
use crate::ids::{canonical, is_total};
use crate::network::tabular::matrix::{Matrix, Modes, is_entry};
use crate::network::tabular::plan::{Form, Plan};
use crate::table::numbers::{self, is_number};
use crate::table::{Row, Table, names};
use crate::text::plain_name;

/// The prior evidence, which is negative because most tables are not matrices.
const RARITY: f64 = -2.0;
// The evidence from the entries. Each applies in full if all entries are of that kind.
const ZEROS_AND_ONES: f64 = 8.0;
const ZEROS: f64 = 6.0;
// The evidence in each column or link, up to `ENOUGH` of them.
const EACH_COLUMN: f64 = 0.8;
const EACH_MIRRORED_LINK: f64 = 1.5;
const ENOUGH: usize = 10;
// The evidence in shape and labels.
const SQUARE: f64 = 3.0;
/// A bonus for a square of more than four rows. A smaller one could be a few links with weights and
/// times.
const LARGE_SQUARE: f64 = 4.0;
const SOME_LOOPS: f64 = -4.0;
const SAME_LABELS: f64 = 18.0;
const ONE_SET_OF_LABELS: f64 = 4.0;
const DIFFERENT_LABELS: f64 = -8.0;
const WORDS_ON_BOTH_SIDES: f64 = 3.0;
const EMPTY_CORNER: f64 = 3.0;
/// A penalty for reading the first column as entries although its numbers all differ, as labels do.
const LABELS_AS_ENTRIES: f64 = -8.0;

/// How many rows and columns are examined.
const JUDGED: usize = 60;

pub(super) fn plans<'a>(table: &Table<'a>, settings: &NetworkFile) -> Vec<Plan<'a>> {
    let mut best: [Option<(f64, usize, Grid, Modes)>; 2] = [None, None];
    let is_forced = settings.shape != Shape::Auto;
    for titles in 0..=table.count_titles() {
        for (has_header, has_labels) in [(true, true), (true, false), (false, true), (false, false)]
        {
            let is_ruled_out = settings.header == if has_header { Answer::No } else { Answer::Yes };
            let Some(grid) =
                Grid::find(table, titles, has_header, has_labels).filter(|_| !is_ruled_out)
            else {
                continue;
            };
            for (best, scored) in best
                .iter_mut()
                .zip([grid.as_one_mode(table, titles, is_forced), grid.as_two_modes(is_forced)])
            {
                if let Some((score, modes)) =
                    scored.filter(|(score, _)| best.as_ref().is_none_or(|best| *score > best.0))
                {
                    *best = Some((score, titles, grid.clone(), modes));
                }
            }
        }
    }
    let plan = |(score, titles, grid, modes): (f64, usize, Grid, Modes)| {
        let mut table = table.clone();
        table.skip_titles(titles);
        table.skip(usize::from(grid.has_header));
        let labels = grid.column_labels.iter().map(|label| label.to_string()).collect();
        let Grid { label_column, first, size, has_header, has_sums, .. } = grid;
        let form = Form::Matrix(Matrix { labels, label_column, first, size, has_sums, modes });
        let shows_links = modes != Modes::Two || grid.has_empty_corner;
        Plan { table: Rc::new(table), skips_first_line: has_header, form, score, shows_links }
    };
    best.into_iter().flatten().map(plan).collect()
}

/// The entries of a table, and the labels round them.
#[derive(Clone)]
struct Grid<'t> {
    body: &'t [Row<'t>],
    has_header: bool,
    has_empty_corner: bool,
    column_labels: Vec<&'t str>,
    row_labels: Vec<&'t str>,
    label_column: Option<usize>,
    /// The column of the first entry, and how many each row has.
    first: usize,
    size: usize,
    has_sums: bool,
}

fn distinct(labels: &[&str]) -> BTreeSet<String> {
    labels.iter().map(|label| canonical(label).into_owned()).inserted()
}

/// Whether the labels are just consecutive numbers from 0 or 1, or R's `V1, V2, V3`.
fn is_numbering(labels: &[&str]) -> bool {
    let prefix =
        labels.first().map_or("", |label| label.trim_end_matches(|c: char| c.is_ascii_digit()));
    let counts_from = |start: usize| {
        labels.iter().zip(start..).all(|(label, number)| *label == format!("{prefix}{number}"))
    };
    ["", "V", "X"].contains(&prefix) && (counts_from(0) || counts_from(1))
}

impl<'t> Grid<'t> {
    fn find(table: &'t Table, titles: usize, has_header: bool, has_labels: bool) -> Option<Self> {
        let (top, mut body) = table.sample[titles..].split_at_checked(has_header.into())?;
        let start = body
            .iter()
            .filter_map(|row| row.cells.iter().position(|cell| !cell.is_empty()))
            .min()?;
        if has_labels && body.len() > 2 && is_total(body[body.len() - 1].cell(start)) {
            body = &body[..body.len() - 1];
        }
        let width = body.iter().map(|row| row.cells.len()).max()?;
        let row_labels: Vec<&str> =
            body.iter().filter(|_| has_labels).map(|row| row.cell(start)).collect();
        let rows = distinct(&row_labels);
        let mut first = start + usize::from(has_labels);
        let (mut column_labels, mut has_sums) = (Vec::new(), false);
        if let [header] = top {
            let is_a_row = |at: usize| rows.contains(&*canonical(header.cell(at)));
            let lacks_corner = has_labels
                && (width == header.cells.len() + 1
                    || is_a_row(start) && !is_number(header.cell(start)));
            if has_labels && !lacks_corner {
                // Columns about the users may stand between their labels and their entries.
                let entries = (first..header.cells.len()).find(|&at| is_a_row(at));
                first =
                    entries.filter(|&at| header.cells.len() - at >= rows.len()).unwrap_or(first);
            }
            column_labels = header
                .cells
                .get(first - usize::from(lacks_corner)..)?
                .iter()
                .map(|label| &**label)
                .collect();
            has_sums = column_labels
                .pop_if(|label: &mut &str| is_total(label) && !rows.contains(*label))
                .is_some();
            if names::ends(header).is_some()
                || names::find(header, &["weight"]).is_some()
                || column_labels.contains(&"")
                || distinct(&column_labels).len() < column_labels.len()
            {
                return None;
            }
        }
        let size = if has_header { column_labels.len() } else { width.checked_sub(first)? };
        let has_empty_corner = has_labels
            && top.iter().any(|header| header.cell(start).is_empty() || header.cells.len() < width);
        // A supposed title that is as wide as the matrix is really its header, and a first column
        // that numbers the rows holds labels rather than entries.
        let drops_header = table.sample[..titles].last().is_some_and(|title| {
            !has_header && size > 2 && (size..=size + 1).contains(&title.cells.len())
        });
        let firsts: Vec<&str> = body.iter().map(|row| row.cell(first)).collect();
        if drops_header
            || !has_labels
                && firsts.len() > 4
                && is_numbering(&firsts)
                && body.iter().filter(|row| row.cell(first + 1) == "0").count() > 1
        {
            return None;
        }
        let is_even = has_header || has_labels || body.iter().all(|row| row.cells.len() == width);
        let label_column = has_labels.then_some(start);
        let are_labels = rows.len() == row_labels.len() && !row_labels.contains(&"");
        let grid = Self {
            body,
            has_header,
            has_empty_corner,
            column_labels,
            row_labels,
            label_column,
            first,
            size,
            has_sums,
        };
        (size > 1 && is_even && (are_labels || has_empty_corner && grid.matching_labels() > 0.5))
            .then_some(grid)
    }

    fn cells(&self) -> impl Iterator<Item = &str> + Clone {
        let columns = self.first..self.first + self.size.min(JUDGED);
        self.body
            .iter()
            .take(JUDGED)
            .flat_map(move |row| columns.clone().map(|column| row.cell(column)))
    }

    fn entry(&self, row: usize, column: usize) -> f64 {
        value(self.body[row].cell(self.first + column))
    }

    /// The share of the row labels that are also column labels, allowing for the way R changes
    /// their spelling.
    fn matching_labels(&self) -> f64 {
        let plain = |label: &str| plain_name(&canonical(label));
        let columns: BTreeSet<String> =
            self.column_labels.iter().map(|label| plain(label)).inserted();
        share(&self.row_labels, |label| {
            columns.contains(&plain(label)) || columns.contains(&format!("x{}", plain(label)))
        })
    }

    fn has_words_on_both_sides(&self) -> bool {
        [&self.row_labels, &self.column_labels]
            .iter()
            .all(|labels| labels.iter().any(|label| !is_number(label)))
    }

    /// The evidence for a matrix of either kind.
    fn evidence(&self) -> f64 {
        let binary = share(self.cells(), |cell| [0.0, 1.0].contains(&value(cell)));
        // Blanks may also be the end of a short row in a list.
        let is_written =
            |cell: &str| !cell.is_empty() || self.has_header && self.label_column.is_some();
        let zeros = share(self.cells(), |cell| value(cell) == 0.0 && is_written(cell));
        let is_framed = self.has_empty_corner && (self.has_words_on_both_sides() || zeros > 0.3);
        // A few links among the users 0, 1 and 2 are mostly zeros and ones too.
        let may_be_links = !self.has_header
            && self.first + self.size <= 4
            && (binary < 1.0 || self.row_labels.iter().any(|label| is_number(label)));
        let firsts: Vec<&str> = self.body.iter().map(|row| row.cell(self.first)).collect();
        let may_be_labels = self.label_column.is_none()
            && zeros > 0.3
            && firsts.len() > 4
            && distinct(&firsts).len() == firsts.len();
        RARITY
            + if may_be_labels { LABELS_AS_ENTRIES } else { 0.0 }
            + if zeros > 0.0 && !may_be_links { ZEROS_AND_ONES * binary * binary } else { 0.0 }
            + ZEROS * zeros
            + EACH_COLUMN * self.size.min(ENOUGH) as f64
            + if self.size > 4 && self.size == self.body.len() { LARGE_SQUARE } else { 0.0 }
            + if self.has_words_on_both_sides() { WORDS_ON_BOTH_SIDES } else { 0.0 }
            + if is_framed { EMPTY_CORNER } else { 0.0 }
    }

    fn as_one_mode(&self, table: &Table, titles: usize, is_forced: bool) -> Option<(f64, Modes)> {
        let is_square = || match table.is_short {
            true => self.body.len() == self.size,
            false if self.body.len() > self.size => false,
            // A last row of sums may follow.
            false => [0, 1]
                .map(|more| self.size + more)
                .contains(&table.rows_after(titles + usize::from(self.has_header)).count()),
        };
        let entries =
            1.0 - share(self.cells().filter(|cell| !cell.is_empty()), |cell| !is_entry(cell));
        let (rows, columns) = (distinct(&self.row_labels), distinct(&self.column_labels));
        let matching = self.matching_labels();
        // A header of a few numbers above rows that start with the same numbers is more likely a
        // list of links.
        let is_chance = !self.has_empty_corner && !self.has_words_on_both_sides() && self.size <= 4;
        // With an empty corner the table is clearly a matrix, so a faulty row or label is an error
        // rather than a sign of another shape.
        let are_alike = matching > 0.5 || matching > 0.2 && self.has_words_on_both_sides();
        let is_meant = (self.has_empty_corner
            || is_forced
            || entries == 1.0 && self.has_words_on_both_sides())
            && are_alike
            && entries > 0.5;
        if entries < 1.0 && !is_meant && !(matching == 1.0 && entries > 0.9) {
            return None;
        }
        let is_square = is_square();
        let are_numbered =
            [&self.row_labels, &self.column_labels].map(|labels| is_numbering(labels));
        let (by_labels, modes) = match (rows.is_empty(), columns.is_empty()) {
            (true, true) => (0.0, Modes::ByPosition),
            (false, false) if rows.is_subset(&columns) && is_square => {
                (SAME_LABELS, Modes::ByLabel)
            }
            (false, false) if is_square && (matching == 1.0 || are_numbered == [true; 2]) => {
                (SAME_LABELS / 2.0, Modes::ByPosition)
            }
            (false, false)
                if is_meant
                    && (self.has_words_on_both_sides()
                        || self.row_labels.len() <= self.size + 1
                            && self.size <= self.row_labels.len() + 1) =>
            {
                (SAME_LABELS, Modes::ByLabel)
            }
            (false, false) if !are_numbered.contains(&true) => {
                (DIFFERENT_LABELS, Modes::ByPosition)
            }
            // Numbered rows under named columns could also be people and the events that they
            // attended.
            (false, false) if !are_numbered[1] => (0.0, Modes::ByPosition),
            _ => (ONE_SET_OF_LABELS, Modes::ByPosition),
        };
        if !is_square && modes == Modes::ByPosition {
            return None;
        }
        let size = self.size.min(self.body.len()).min(JUDGED);
        let pairs = || (0..size).flat_map(|row| (0..row).map(move |column| (row, column)));
        let is_symmetric =
            pairs().all(|(row, column)| self.entry(row, column) == self.entry(column, row));
        let mirrored =
            pairs().filter(|&(row, column)| is_symmetric && self.entry(row, column) != 0.0);
        let zeros = share(self.cells(), |cell| value(cell) == 0.0);
        let by_diagonal = match (0..size).filter(|&at| self.entry(at, at) != 0.0).count() {
            // An empty diagonal is evidence to the extent that so many zeros are unlikely by
            // chance.
            0 => (-libm::log(zeros) * size as f64).min(ENOUGH as f64),
            loops if loops == size => 0.0,
            _ if rows.is_empty() || columns.is_empty() => 0.0,
            _ => SOME_LOOPS,
        };
        let score = self.evidence()
            + SQUARE
            + if is_chance { by_labels.min(0.0) } else { by_labels }
            + by_diagonal
            + EACH_MIRRORED_LINK * mirrored.take(ENOUGH).count() as f64;
        (self.size > 2 || is_forced || !is_chance).then_some((score, modes))
    }

    fn as_two_modes(&self, is_forced: bool) -> Option<(f64, Modes)> {
        let zeros = share(self.cells(), |cell| value(cell) == 0.0);
        let is_framed = self.has_empty_corner && self.has_words_on_both_sides();
        // Numbers count as labels only if they could not be entries.
        let are_labels = |labels: &[&str]| {
            labels.is_empty()
                || labels.iter().any(|label| !is_entry(label))
                || labels.len() > 2 && labels.iter().any(|label| value(label) > 1.0)
        };
        let is_header = self.column_labels.iter().all(|label| !is_number(label))
            || self.has_empty_corner
            || is_numbering(&self.column_labels);
        let is_likely = is_framed || zeros > 0.15 && self.size > 2 || is_forced;
        let fits = self.cells().all(is_entry)
            && are_labels(&self.row_labels)
            && are_labels(&self.column_labels)
            && is_header;
        (fits && is_likely).then(|| (self.evidence(), Modes::Two))
    }
}

fn value(cell: &str) -> f64 {
    numbers::value(cell).unwrap_or_default()
}
