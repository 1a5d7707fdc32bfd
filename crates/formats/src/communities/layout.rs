//! Tells what the lines of a community file stand for.

use std::collections::BTreeSet;

use throng_core::communities::{CommunityFile, Layout};
use throng_core::network::{Answer, Separator};
use throng_core::sorting::Inserted;

use crate::id_column::{find_header, names_users};
use crate::ids::KnownUsers;
use crate::table::numbers::is_number;
use crate::table::{Row, Table};

pub(super) fn find_layout(
    table: &mut Table,
    known: Option<&KnownUsers>,
    settings: &CommunityFile,
) -> Layout {
    if matches!(settings.layout, Layout::Lines | Layout::Circles) {
        if settings.header == Answer::Yes {
            table.take_header();
        }
        return settings.layout;
    }
    if settings.layout == Layout::Auto
        && settings.header != Answer::Yes
        && is_circles(&table.sample, known)
    {
        return Layout::Circles;
    }
    find_header(table, known, settings.header);
    match settings.layout {
        Layout::Auto if table.header.is_some() || !settings.column.is_empty() => Layout::Pairs,
        Layout::Auto => guess_layout(table),
        chosen => chosen,
    }
}

fn is_circles(rows: &[Row], known: Option<&KnownUsers>) -> bool {
    let is_user =
        |cell: &str| known.map_or_else(|| is_number(cell), |ids| ids.find(cell).is_some());
    let members = rows.iter().flat_map(|row| row.filled().skip(1).take(20));
    let is_named = rows.iter().all(|row| !is_user(row.cell(0)))
        && rows.iter().any(|row| row.cells.len() != rows[0].cells.len() || row.cells.len() > 3)
        && members.clone().filter(|cell| is_user(cell)).count() * 10 >= members.count() * 8
        && !names_users(&rows[0], known);
    is_named || rows.iter().all(|row| row.cell(0).starts_with("circle"))
}

/// Guesses the layout of a file without a header. If the rows are about users, each user starts one
/// row and the communities recur. If the rows list members, nearly every cell is new.
fn guess_layout(table: &Table) -> Layout {
    let rows = &table.sample;
    let widths: BTreeSet<usize> = rows.iter().map(|row| row.filled().count()).inserted();
    let firsts: BTreeSet<&str> = rows.iter().filter_map(|row| row.filled().next()).inserted();
    let seconds: BTreeSet<&str> = rows.iter().filter_map(|row| row.filled().nth(1)).inserted();
    let others: BTreeSet<&str> = rows.iter().flat_map(|row| row.filled().skip(1)).inserted();
    let has_fractions = table.cells(2).any(|cell| is_number(cell) && cell.contains(['.', ',']));
    let is_spaced = matches!(table.separator, Separator::Space | Separator::Tab);
    match widths.last().copied().unwrap_or_default() {
        2 => Layout::Pairs,
        3 if has_fractions => Layout::Pairs,
        3.. if is_spaced
            && firsts.len() == rows.len()
            && others.len() <= rows.len()
            && rows.len() > 2 =>
        {
            Layout::Lfr
        }
        3.. if firsts.len() == rows.len()
            && seconds.len() < rows.len()
            && widths.len() <= 2
            && seconds.len() * 2 <= rows.len() + 2 =>
        {
            Layout::Pairs
        }
        _ => Layout::Lines,
    }
}

/// Whether the file is a single column or a single row in which cells often recur. Users' ids would
/// not, so these are the communities of users who are not named.
pub(super) fn has_only_labels(table: &Table) -> bool {
    let is_one_list = table.width() == 1 || table.sample.len() == 1 && table.header.is_none();
    is_one_list && often_recur(table.sample.iter().flat_map(Row::filled))
}

/// Whether at least a third of the cells repeat an earlier one.
pub(super) fn often_recur<'a>(cells: impl Iterator<Item = &'a str> + Clone) -> bool {
    let (all, distinct) = (cells.clone().count(), cells.inserted::<BTreeSet<_>>().len());
    all > 0 && 3 * distinct <= 2 * all
}
