//! Measures each snapshot of a history.

use super::{component_sizes, local_clustering, triangles};
use crate::Random;
use crate::graph::Graph;
use crate::history::{History, MemberSpell, Series, Span};

/// How many spells may be gone through for the measures that need a snapshot's graph.
const BUDGET: usize = 5_000_000;
const MIN_MEASURED: usize = 8;
const MAX_LINKS_FOR_EXACT_CLUSTERING: u32 = 30_000;
const SAMPLED_WEDGES: u32 = 40_000;

impl Series {
    /// Measures a history whose communities are `memberships`.
    pub fn of(history: &History, memberships: &[MemberSpell]) -> Self {
        let snapshots = usize::from(history.snapshots());
        let mut series = Self {
            users: counts(snapshots, history.users.iter().map(|spell| spell.span)),
            links: counts(snapshots, history.links.iter().map(|link| link.span)),
            compartments: history.compartments.clone(),
            ..Self::default()
        };
        let work = history.links.len() + history.users.len() + memberships.len();
        let stride = snapshots.div_ceil((BUDGET / work.max(1)).max(MIN_MEASURED));
        for snapshot in 0..history.snapshots() {
            let is_measured = (snapshots - 1 - usize::from(snapshot)).is_multiple_of(stride);
            let graph = is_measured.then(|| history.graph_at(snapshot));
            let users: Vec<u32> = history.users_at(snapshot).filter(|_| is_measured).collect();
            let absent = history.ids.count() - users.len() as u32;
            series.is_clustering_estimated |=
                graph.as_ref().is_some_and(|graph| graph.links() > MAX_LINKS_FOR_EXACT_CLUSTERING);
            series.clustering.push(graph.as_ref().and_then(|graph| mean_clustering(graph, &users)));
            series
                .components
                .push(graph.map(|graph| component_sizes(&graph).len() as u32 - absent));
            series.communities.push(is_measured.then(|| community_sizes(memberships, snapshot)));
        }
        series
    }
}

/// How many of the spans hold each snapshot.
fn counts(snapshots: usize, spans: impl Iterator<Item = Span>) -> Vec<u32> {
    let mut changes = vec![0_i64; snapshots + 1];
    for span in spans {
        changes[usize::from(span.start)] += 1;
        changes[usize::from(span.end).min(snapshots)] -= 1;
    }
    let running = changes.iter().take(snapshots).scan(0, |count, change| {
        *count += change;
        Some(*count as u32)
    });
    running.collect()
}

fn mean_clustering(graph: &Graph, users: &[u32]) -> Option<f64> {
    let mut random = Random::new(0, "clustering");
    random.pick(users)?;
    if graph.links() <= MAX_LINKS_FOR_EXACT_CLUSTERING {
        return Some(
            local_clustering(graph, &triangles(graph)).iter().sum::<f64>() / users.len() as f64,
        );
    }
    let mut is_closed = || {
        let row = Some(graph.neighbours(random.pick(users)?)).filter(|row| row.len() > 1)?;
        let (first, second) = (random.below(row.len() as u32), random.below(row.len() as u32 - 1));
        graph.slot(row[first as usize], row[(second + u32::from(second >= first)) as usize])
    };
    Some((0..SAMPLED_WEDGES).filter_map(|_| is_closed()).count() as f64 / f64::from(SAMPLED_WEDGES))
}

fn community_sizes(memberships: &[MemberSpell], snapshot: u16) -> [f64; 3] {
    let mut present: Vec<u32> = memberships
        .iter()
        .filter(|spell| spell.span.holds(snapshot))
        .map(|spell| spell.community)
        .collect();
    present.sort_unstable();
    let sizes = present.chunk_by(u32::eq).map(<[u32]>::len);
    let count = sizes.clone().count() as f64;
    [count, present.len() as f64 / count.max(1.0), sizes.max().unwrap_or_default() as f64]
}
