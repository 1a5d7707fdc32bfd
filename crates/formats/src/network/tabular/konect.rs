//! The header comment of a KONECT file, which says how to read its rows.

use std::collections::BTreeMap;

use throng_core::sorting::sort_by;
use throng_core::words::counted;

use crate::error::Result;
use crate::network::collector::{Collector, LinkDirection};
use crate::table::Table;
use crate::time::Interval;

#[derive(Clone, Copy)]
pub(super) struct Konect {
    pub direction: LinkDirection,
    /// Whether the two columns number two kinds of users separately.
    pub is_bipartite: bool,
    /// Whether the third column adds a link with +1 and removes it with −1.
    pub is_dynamic: bool,
}

impl Konect {
    pub fn of(table: &Table) -> Option<Self> {
        let mut words = table.comments().first()?.split_whitespace();
        let format = words.next().filter(|word| ["sym", "asym", "bip"].contains(word))?;
        let direction =
            if format == "asym" { LinkDirection::Directed } else { LinkDirection::Undirected };
        Some(Self {
            direction,
            is_bipartite: format == "bip",
            is_dynamic: words.next() == Some("dynamic"),
        })
    }
}

/// A row of a dynamic network.
pub(super) struct Change {
    pub ends: (u32, u32),
    pub time: Option<f64>,
    pub adds: bool,
}

/// Makes a link of each addition, which lasts until its removal. Without times, the rows are in
/// order, and only what is left at the end is linked.
pub(super) fn apply(
    mut changes: Vec<Change>,
    direction: LinkDirection,
    collector: &mut Collector,
) -> Result<()> {
    sort_by(&mut changes, |a, b| a.time.unwrap_or(f64::MIN).total_cmp(&b.time.unwrap_or(f64::MIN)));
    let (mut open, mut removed) = (BTreeMap::new(), 0_u32);
    for Change { ends: (source, target), time, adds } in changes {
        let ends = if direction == LinkDirection::Undirected {
            (source.min(target), source.max(target))
        } else {
            (source, target)
        };
        if adds {
            open.entry(ends).or_insert(time);
            continue;
        }
        // A link that is removed without having been added existed from the start.
        let start = open.remove(&ends).flatten();
        removed += 1;
        if time.is_some() {
            collector.timed_link(
                ends.0,
                ends.1,
                None,
                direction,
                &[Interval::until(start, time)],
            )?;
        }
    }
    collector.note(format!("In the dynamic network, -1 removed {}.", counted(removed, "link")));
    open.into_iter().try_for_each(|((source, target), start)| {
        collector.timed_link(source, target, None, direction, &[Interval::until(start, None)])
    })
}
