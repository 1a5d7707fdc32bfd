//! CIDLPA's input and output.

use std::io::{self, Write};

use throng_core::Dataset;
use throng_core::graph::Labels;
use throng_core::history::History;

use super::Export;

/// CIDLPA knows users by number, so those with other ids get their position instead.
fn numbers(data: &Dataset) -> impl Fn(u32) -> u32 {
    let ids: &Labels =
        data.network.history.as_ref().map_or(&data.network.ids, |history| &history.ids);
    let numeric_ids: Option<Vec<u32>> = ids
        .iter()
        .map(|id| id.parse().ok().filter(|number: &u32| number.to_string() == id))
        .collect();
    move |user| numeric_ids.as_ref().map_or(user, |ids| ids[user as usize])
}

pub(super) fn input(data: &Dataset, _: Export, out: &mut dyn Write) -> io::Result<()> {
    let (network, number) = (&data.network, numbers(data));
    let (users, snapshots) = network
        .history
        .as_ref()
        .map_or((network.graph.users(), 1), |h| (h.ids.count(), h.snapshots()));
    writeln!(out, "{users} {snapshots}")?;
    for snapshot in 0..snapshots {
        let earlier = network.history.as_ref().map(|history| history.graph_at(snapshot));
        let graph = earlier.as_ref().unwrap_or(&network.graph);
        writeln!(out, "{}", graph.links())?;
        graph.pairs().try_for_each(|(a, b)| writeln!(out, "{} {}", number(a), number(b)))?;
    }
    Ok(())
}

pub(super) fn output(data: &Dataset, _: Export, out: &mut dyn Write) -> io::Result<()> {
    let (number, remaining) =
        (numbers(data), data.network.history.as_ref().map(History::remaining));
    let id = |&user: &u32| {
        number(remaining.as_ref().map_or(user, |remaining| remaining[user as usize])).to_string()
    };
    let members = data.communities.as_cover().members();
    let mut communities = members.iter().filter(|members| !members.is_empty());
    communities.try_for_each(|members| {
        writeln!(out, "{}", members.iter().map(id).collect::<Vec<_>>().join(" "))
    })
}
