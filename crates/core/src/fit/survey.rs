//! People who resemble a table's rows.

use super::columns::LearntColumns;
use super::privacy::is_computed;
use crate::data::UserTable;
use crate::network::{Growth, NetworkModel};
use crate::problem::require;
use crate::words::counted;
use crate::{Problem, Recipe};

const MEAN_DEGREE: f64 = 14.0;
const MAX_LEARNT_USERS: u32 = 100_000;

/// What was learnt from a table.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Learnt {
    /// A recipe with those attributes, and about as many users as the table has rows.
    pub recipe: Recipe,
    /// What was learnt, and what was left out and why.
    pub notes: Vec<String>,
}

/// Learns people who resemble a table's rows. Columns that identify people are left out, and so is
/// any count of fewer than three. That is no formal guarantee of privacy.
///
/// Takes O(rows · columns²) time.
///
/// # Errors
///
/// If the table has no column that can be learnt.
pub fn learn(table: &UserTable) -> Result<Learnt, Problem> {
    let rows = table.ids.count();
    let columns = table.columns.iter().filter(|column| !is_computed(column, &table.columns));
    let learnt = LearntColumns::of(columns, rows);
    let left_out = &learnt.left_out;
    require!(
        !learnt.columns.is_empty(),
        "",
        "the table has no column to learn. {}",
        left_out.join(" ")
    );
    let mut notes = vec![format!("Learnt {} from {}.", learnt.names(), counted(rows, "row"))];
    notes.extend(left_out.iter().cloned().chain(learnt.dependencies()));
    notes
        .push("A table says nothing of friends, so each homophily is 0 until you raise it.".into());
    let mut people = learnt.people;
    // Profiles would tie the attributes to each other in ways that the table does not.
    people.attributes.iter_mut().for_each(|attribute| attribute.homophily = Some(0.0));

    let users = rows.clamp(100, MAX_LEARNT_USERS);
    let mut network =
        NetworkModel::Growth(Growth { users, mean_degree: Some(MEAN_DEGREE), ..Growth::default() });
    network.settle_links();
    Ok(Learnt { recipe: Recipe { network, people, ..Recipe::default() }, notes })
}
