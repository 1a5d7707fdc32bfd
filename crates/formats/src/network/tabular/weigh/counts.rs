//! Weighs whether a table starts with its numbers of users and links.

use std::collections::BTreeSet;
use throng_core::sorting::Inserted;

use crate::table::{Row, Table};

/// The evidence from a first line that has fewer cells than a link has.
const NARROW: f64 = 4.0;
/// The evidence from a count of users that is not also a user's id.
const NO_USER: f64 = 1.5;
/// The evidence from a count of users that lies below every id.
const BELOW_ALL_IDS: f64 = 3.0;
/// The prior evidence, which is negative because most tables have no such line.
const RARITY: f64 = -1.0;

/// How many lines at the top may be counts of users and links, and the evidence that they are.
pub(super) fn counts(table: &Table) -> Option<(usize, f64)> {
    let wholes =
        |row: &Row| row.filled().map(|cell| cell.parse::<u64>().ok()).collect::<Option<Vec<_>>>();
    let lone = table
        .sample
        .iter()
        .take(3)
        .take_while(|row| wholes(row).is_some_and(|all| all.len() == 1))
        .count();
    let (top, body) = table
        .sample
        .split_at_checked(lone.max(1))
        .filter(|(_, body)| lone < 3 && !body.is_empty())?;
    let numbers = top.iter().map(wholes).collect::<Option<Vec<_>>>()?.concat();
    let ids: BTreeSet<&str> = body.iter().flat_map(|row| row.filled().take(2)).inserted();
    let highest = |width| {
        body.iter()
            .flat_map(|row| row.filled().take(width))
            .filter_map(|id| id.parse::<u64>().ok())
            .max()
    };
    let (users, links) = match numbers[..] {
        [count] => {
            // A single number counts the users or the rows, or else it is a user without friends.
            let is_count =
                highest(1).is_none_or(|highest| count >= highest) || count == body.len() as u64;
            return is_count.then_some((1, NARROW));
        }
        [users, links] => (users, links),
        [rows, columns, links] if rows == columns => (rows, links),
        _ => return None,
    };
    if highest(2).map_or(ids.len() as u64, |highest| highest.min(ids.len() as u64)) > users
        || links < body.len() as u64 / 2
    {
        return None;
    }
    let is_exact =
        [Some(ids.len() as u64), highest(2), highest(2).and_then(|id| id.checked_add(1))]
            .contains(&Some(users));
    // Ids such as student numbers say nothing about how many users there are.
    let is_below = ids.iter().all(|id| id.parse::<u64>().is_ok_and(|id| id > users));
    let is_possible = highest(2).is_none_or(|highest| highest <= users) || is_exact || is_below;
    let rows = if table.is_short || !is_possible {
        body.len()
    } else {
        table.rows_after(top.len()).count()
    } as u64;
    let is_narrow = body.iter().all(|row| row.cells.len() > top[0].cells.len());
    // The larger a number, the less likely it is to be right by chance.
    let surprise = |number: u64| libm::log(number as f64 + 1.0);
    let evidence = RARITY
        + surprise(links)
        + if is_exact { surprise(users) } else { 0.0 }
        + if ids.contains(users.to_string().as_str()) { 0.0 } else { NO_USER }
        + if is_below { BELOW_ALL_IDS } else { 0.0 }
        + if is_narrow { NARROW } else { 0.0 };
    (is_possible && (rows == links || rows == links.saturating_mul(2) && is_exact))
        .then_some((top.len(), evidence))
}
