//! Turns a matrix's entries into links, whichever format it came in.

use std::collections::BTreeSet;

use throng_core::sorting::Inserted;
use throng_core::words::counted;

use super::collector::{Collector, LinkDirection};
use crate::error::Result;
use crate::ids::canonical;

/// A non-zero entry of a matrix: the row's user, the column's user and the value.
pub(super) type Entry = (u32, u32, f64);

/// A matrix of ones has no weights. One that is symmetric, or filled on one side of its diagonal
/// only, has no direction.
pub(super) fn add_entries(entries: &[Entry], collector: &mut Collector) -> Result<()> {
    let is_weighted = entries.iter().any(|&(_, _, weight)| weight != 1.0);
    let is_triangle = entries.iter().all(|(row, column, _)| row <= column)
        || entries.iter().all(|(row, column, _)| row >= column);
    let direction =
        if is_triangle { LinkDirection::Undirected } else { LinkDirection::DirectedUnlessMirrored };
    collector.lists_both_ways = true;
    entries.iter().try_for_each(|&(row, column, weight)| {
        collector.link(row, column, is_weighted.then_some(weight), direction)
    })
}

/// Adds the users of a two-mode matrix, rows first. Their ids get a prefix if a row and a column
/// would otherwise be one user.
pub(super) fn add_two_modes(labels: [&[String]; 2], collector: &mut Collector) -> Result<()> {
    let rows: BTreeSet<_> = labels[0].iter().map(|label| canonical(label)).inserted();
    let collide = labels[1].iter().any(|label| rows.contains(&canonical(label)));
    for (labels, prefix) in labels.into_iter().zip(if collide { ["L", "R"] } else { ["", ""] }) {
        labels
            .iter()
            .try_for_each(|label| collector.declare(&format!("{prefix}{label}")).map(drop))?;
    }
    mark_modes(labels[0].len() as u32, collector)?;
    if collide {
        collector.note("Their ids start with L for a row and R for a column.");
    }
    Ok(())
}

/// Gives the first `rows` users the mode `row`, and the others `column`.
pub(super) fn mark_modes(rows: u32, collector: &mut Collector) -> Result<()> {
    let (mode, users) = (collector.column("mode")?, collector.users());
    (0..users)
        .for_each(|user| collector.set(user, mode, if user < rows { "row" } else { "column" }));
    collector.note(format!(
        "The {} and {} are two kinds of users, told apart by their mode.",
        counted(rows, "row"),
        counted(users - rows, "column")
    ));
    Ok(())
}
