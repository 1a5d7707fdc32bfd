//! Finds the users' ids in a table that comes beside a network.

use std::collections::BTreeSet;

use throng_core::network::Answer;
use throng_core::sorting::{Inserted, sort_by};

use crate::ids::KnownUsers;
use crate::table::numbers::is_number;
use crate::table::{MAX_COLUMNS, Row, Table, names};
use crate::text::plain_name;

// A column's score is the share of rows in which it holds a user of the network who was not seen
// before. These constants raise or lower the score by a fraction of itself.
const CALLED_ID: f64 = 0.3;
const MENTIONS_ID: f64 = 0.2;
const COMES_FIRST: f64 = 0.15;
/// Unnamed columns are penalised, since row numbers match any network whose users count from 0 or
/// 1.
const UNNAMED: f64 = -0.3;
/// A column that scores this much more than any other is taken without a question.
const CLEAR_LEAD: f64 = 0.09;

/// Whether the row is a header: it has a cell such as `id` or `user` that is not a `known` user.
pub(crate) fn names_users(row: &Row, known: Option<&KnownUsers>) -> bool {
    let is_user = |cell: &str| known.is_some_and(|ids| ids.find(cell).is_some());
    names::find(row, names::ID).is_some_and(|column| !is_user(row.cell(column)))
}

/// Takes as the header a row that names the id column, or else the first row if it has no known
/// user while most other rows do.
pub(crate) fn find_header(table: &mut Table, known: Option<&KnownUsers>, answer: Answer) {
    let is_user = |cell: &str| known.is_some_and(|ids| ids.find(cell).is_some());
    // A header may number its columns, so a number beyond the first cell does not show that a row
    // is data.
    let is_data = |row: &&Row| {
        is_user(row.cell(0)) || row.filled().any(|cell| is_user(cell) && !is_number(cell))
    };
    let first_data = table.sample.iter().find(is_data).map_or(u32::MAX, |row| row.line);
    // "Person" may also be a value, but then it recurs further down the column.
    let recurs = |row: &Row, below: &[Row]| {
        names::find(row, names::ID)
            .is_some_and(|at| below.iter().any(|other| other.cell(at) == row.cell(at)))
    };
    table.find_header(answer, |row, below| {
        row.line < first_data && names_users(row, known) && !recurs(row, below)
    });
    if table.header.is_none() && answer == Answer::Auto {
        // pandas leaves the heading of its index empty, and numbers the columns that have no name.
        let first = &table.sample[0];
        let has_corner =
            first.cell(0).is_empty() && table.cells(0).count() + 1 == table.sample.len();
        if has_corner && table.sample.len() > 1 {
            table.take_header();
        } else {
            let names_ids =
                |row: &Row| names::find(row, names::ID).or(names::find(row, &["index"]));
            table.header = table.commented_header().filter(|row| names_ids(row).is_some());
        }
    }

    let has_user = |row: &Row| row.filled().any(is_user);
    if let (None, [first, rest @ ..], Answer::Auto) = (&table.header, &table.sample[..], answer)
        && !has_user(first)
        && !first.filled().any(is_number)
        && rest.iter().filter(|row| has_user(row)).count() * 2 >= rest.len().max(1)
    {
        table.take_header();
    }
}

/// Whether the header has no name for a column, as for the row numbers of pandas and R.
pub(crate) fn is_index(table: &Table, column: usize) -> bool {
    let name = table.name(column);
    table.header.is_some() && (name.is_empty() || plain_name(name) == "unnamed0")
}

/// The column with the ids, or the few that might be, the likeliest first. There is at least one.
pub(crate) fn likely_id_columns(table: &Table, known: Option<&KnownUsers>) -> Vec<usize> {
    let used: Vec<usize> = table.used_columns().into_iter().take(MAX_COLUMNS).collect();
    let called_id = table.named(names::ID);
    let users = |column: usize| -> Vec<Option<u32>> {
        table.sample.iter().map(|row| known?.find(row.cell(column))).collect()
    };
    let score = |&column: &usize| {
        let found = users(column).into_iter().flatten().inserted::<BTreeSet<_>>().len();
        let name = table.name(column);
        let is_id_word = |word: &String| names::ID.contains(&word.as_str());
        let by_name = match () {
            () if Some(column) == called_id => CALLED_ID,
            () if names::words(name).iter().any(is_id_word) => MENTIONS_ID,
            () if is_index(table, column) => UNNAMED,
            () => 0.0,
        };
        let by_place = if Some(&column) == used.first() { COMES_FIRST } else { 0.0 };
        let share = found as f64 / table.sample.len() as f64;

        // A few matches are not enough, since a column of ages may contain some ids by chance.
        (share > 0.5 || found > 0 && (Some(column) == called_id || by_place > 0.0))
            .then_some((column, share * (1.0 + by_name + by_place)))
    };
    let mut scored: Vec<(usize, f64)> = used.iter().filter_map(score).collect();
    sort_by(&mut scored, |a, b| b.1.total_cmp(&a.1));
    let Some(&(best, top)) = scored.first() else {
        return vec![called_id.or(used.first().copied()).unwrap_or_default()];
    };
    let is_rival = |&(column, score): &(usize, f64)| {
        column == best || score > top * (1.0 - CLEAR_LEAD) && users(column) != users(best)
    };
    scored.into_iter().filter(is_rival).map(|(column, _)| column).take(4).collect()
}
