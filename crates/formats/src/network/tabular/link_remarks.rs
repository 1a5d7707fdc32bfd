//! Notes and warnings about a link list: what was left out, and what looks wrong.

use std::collections::BTreeSet;

use throng_core::sorting::Inserted;
use throng_core::words::{counted, listed, quoted};

use super::link_columns::LinkColumns;
use super::link_list::EndColumns;
use super::link_row::RowStats;
use super::plan::column_name;
use crate::network::Reading;
use crate::table::Table;
use crate::table::names::{self, NameHint};
use crate::table::numbers::is_number;

/// With fewer rows than this, it is not surprising that no user is both a source and a target.
const MIN_ROWS_FOR_WARNING: u32 = 5;

pub(super) fn notes(
    table: &Table,
    columns: &LinkColumns,
    stats: &RowStats,
    reading: &Reading,
) -> Vec<String> {
    let unused = columns.unused.iter().map(|&column| quoted(&table.title(column)));
    let empty =
        columns.weight.filter(|&column| table.cells(column).next().is_none() && !reading.weighted);
    let (lone, first) = stats.lone;
    let notes = [
        (!columns.unused.is_empty()).then(|| format!("Not used: column {}.", listed(unused, "and"))),
        empty.map(|column| {
            format!(
                "The weight column {} is empty. If it has formulas, save the workbook again from a \
                 spreadsheet program.",
                column_name(table, column)
            )
        }),
        (stats.repeated_headers > 0).then(|| {
            let rows = counted(stats.repeated_headers, "row");
            format!("The header is repeated, and was skipped, in {rows}.")
        }),
        (lone > 0).then(|| {
            format!("An end is empty or NA in {}, from line {first} on. The other user is kept, without that link.", counted(lone, "row"))
        }),
    ];
    notes.into_iter().flatten().collect()
}

/// A warning if the two columns have no user in common. They are then either two kinds of users, or
/// the wrong columns.
pub(super) fn doubt_about_sides(
    table: &Table,
    ends: EndColumns,
    stats: &RowStats,
) -> Option<String> {
    let [sources, targets, both] = stats.sides();
    let is_new_each_row = sources.max(targets) == u64::from(stats.rows);
    let is_odd =
        both == 0 && stats.rows >= MIN_ROWS_FOR_WARNING && (ends.is_guessed || is_new_each_row);
    let is_thing = |column| NameHint::of(table.name(column)) == NameHint::Item;
    (is_odd && !ends.is_two_mode && !is_thing(ends.source) && !is_thing(ends.target)).then(|| {
        format!(
            "No user is in both column {} and column {}{}. Unless they are two kinds of users, \
             check the columns.",
            column_name(table, ends.source),
            column_name(table, ends.target),
            if is_new_each_row { ", and every row has a new one" } else { "" }
        )
    })
}

pub(super) fn doubts_about_columns(
    table: &Table,
    ends: EndColumns,
    columns: &LinkColumns,
    stats: &RowStats,
) -> Vec<String> {
    let blanks = table.sample.iter().filter(|row| row.cell(ends.source).is_empty()).count();
    let merged = (blanks > 2 && blanks * 5 > table.sample.len()).then(|| {
        format!(
            "Column {} is often empty. If those cells are merged, or mean the user above, fill \
             them in.",
            column_name(table, ends.source)
        )
    });
    let is_unique =
        |&column: &usize| table.cells(column).inserted::<BTreeSet<_>>().len() == table.sample.len();
    let ids =
        table.named(names::ID).filter(|column| columns.unused.contains(column)).filter(is_unique);
    let are_numbers =
        [ends.source, ends.target].iter().all(|&column| table.cells(column).all(is_number));
    let are_hinted = NameHint::of(table.name(ends.source)) != NameHint::Unknown
        && NameHint::of(table.name(ends.target)) != NameHint::Unknown;
    let users = ids
        .filter(|_| ends.is_guessed && are_numbers && !are_hinted && stats.rows > 2)
        .map(|column| {
            format!(
                "This may be a table of users, with their ids in column {}, rather than of links.",
                column_name(table, column)
            )
        });
    merged.into_iter().chain(users).collect()
}
