//! Finds the columns of the ids and of the communities, in a file with a user on each row.

use std::collections::BTreeSet;

use throng_core::communities::CommunityFile;
use throng_core::sorting::Inserted;

use super::column_question;
use crate::error::{Result, refuse};
use crate::id_column::{is_index, likely_id_columns};
use crate::ids::KnownUsers;
use crate::table::{Table, names};

pub(super) fn id_column(table: &Table, known: Option<&KnownUsers>) -> usize {
    let is_user = |id: &str| known.is_some_and(|ids| ids.find(id).is_some());
    // A user may have several rows, so a column that is named as the id, or comes first, is
    // preferred to one that matches more users.
    let first = likely_id_columns(table, None)[0];
    // A data frame's index holds the ids, unless the column beside it does.
    let has_each_user_once = |column: usize| {
        let users = table.cells(column).filter(|id| is_user(id)).inserted::<BTreeSet<_>>();
        users.len() * 10 >= table.sample.len() * 9
    };
    if is_index(table, first) && table.width() > 2 && has_each_user_once(first + 1) {
        return first + 1;
    }
    // Numbered communities match numbered users by chance.
    let best = Some(likely_id_columns(table, known)[0]);
    best.filter(|_| !table.cells(first).any(is_user) && best != named_communities(table))
        .unwrap_or(first)
}

/// The column that is named like a community. One called "label" does not count, since beside other
/// columns it holds the user's name.
fn named_communities(table: &Table) -> Option<usize> {
    table.named(names::COMMUNITY).filter(|&at| !table.name(at).eq_ignore_ascii_case("label"))
}

/// The columns other than the ids, which could hold the communities.
pub(super) fn candidate_columns(table: &Table, id: usize) -> Vec<usize> {
    let mut columns = table.used_columns();
    columns.retain(|&column| column != id && !is_index(table, column));
    columns
}

pub(super) fn community_column(
    table: &Table,
    id: usize,
    settings: &CommunityFile,
) -> Result<usize> {
    if !settings.column.is_empty() {
        return table.chosen(&settings.column, "column");
    }
    let others = candidate_columns(table, id);
    if others.is_empty() && table.header.is_some() {
        refuse!("the file has a column of users, but none of their communities");
    }
    let only = others.first().filter(|_| table.header.is_none() || others.len() == 1);
    only.copied().or(named_communities(table)).ok_or_else(|| {
        column_question(&Vec::from_iter(others.iter().map(|&column| table.reference(column))))
    })
}
