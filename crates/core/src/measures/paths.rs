//! Components, and the lengths of shortest paths. Direction is ignored.

use crate::Random;
use crate::batches::{self, BATCH};
use crate::graph::{Graph, Groups};

/// How many slots all searches together may visit, counting a batch of 64 as one search.
const EXACT_BUDGET: u64 = 40_000_000;
const SAMPLE_BUDGET: u64 = 4_000_000;

/// The size of each connected component. Takes O(links) time.
pub fn component_sizes(graph: &Graph) -> Vec<u32> {
    components(graph.rows()).iter().map(|members| members.len() as u32).collect()
}

/// The users of each connected component, given each one's neighbours in any order.
pub(crate) fn components(rows: &Groups) -> Groups {
    let (mut is_seen, mut all, mut members) =
        (vec![false; rows.count() as usize], Groups::default(), Vec::new());
    for first in 0..rows.count() {
        let mut is_new = |user: &u32| !std::mem::replace(&mut is_seen[*user as usize], true);
        members.extend(Some(first).filter(&mut is_new));
        let mut next = 0;
        batches::repeat(&mut || {
            let batch = next..members.len().min(next + BATCH);
            next = batch.end;
            rows.prefetch(members[batch.clone()].iter().copied());
            for at in batch {
                members.extend(rows.of(members[at]).iter().copied().filter(&mut is_new));
            }
            next < members.len()
        });
        if next > 0 {
            all.push(members.drain(..));
        }
    }
    all
}

/// Shortest paths between the pairs that are connected.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Paths {
    /// Their mean length, if there are any.
    pub mean: Option<f64>,
    /// The longest. From a sample, it is a lower bound.
    pub diameter: u32,
    /// Whether only the paths from a sample of users were measured.
    pub is_estimate: bool,
}

impl Paths {
    /// Searches from every user of a small network, and from at least 128 of a large one, 64 at a
    /// time.
    ///
    /// ```
    /// use throng_core::{graph::Graph, measures::Paths};
    ///
    /// let paths = Paths::of(&Graph::from_links(5, [(0, 1), (1, 2), (2, 3)].into_iter()));
    /// assert_eq!((paths.mean, paths.diameter), (Some(10.0 / 6.0), 3));
    /// ```
    pub fn of(graph: &Graph) -> Self {
        let slots = 2 * u64::from(graph.links()) + u64::from(graph.users());
        let is_small = u64::from(graph.users().div_ceil(64)) * slots <= EXACT_BUDGET;
        Self::from_sample(
            graph,
            if is_small { usize::MAX } else { 64 * (SAMPLE_BUDGET / slots).max(2) as usize },
        )
    }

    /// Searches from at most `most` users.
    pub(crate) fn from_sample(graph: &Graph, most: usize) -> Self {
        let mut sources: Vec<u32> =
            (0..graph.users()).filter(|&user| graph.degree(user) > 0).collect();
        let is_estimate = sources.len() > most;
        if is_estimate {
            Random::new(0, "paths").shuffle(&mut sources);
            sources.truncate(most);
        }
        let (mut pairs, mut length, mut farthest) = (0, 0, (0, 0));
        let chunks = Vec::from_iter(sources.chunks(64));
        for found in batches::each(0..chunks.len(), |at| search(graph, chunks[at])) {
            (pairs, length, farthest) = (pairs + found.0, length + found.1, farthest.max(found.2));
        }
        // The far end of a long path is likely to be the start of the longest.
        let diameter = if is_estimate { search(graph, &[farthest.1]).2.0 } else { farthest.0 };
        Self { mean: (pairs > 0).then(|| length as f64 / pairs as f64), diameter, is_estimate }
    }
}

/// Returns the number of pairs that are reached from up to 64 users, the sum of their distances,
/// and the greatest distance with a user who is that far.
fn search(graph: &Graph, sources: &[u32]) -> (u64, u64, (u32, u32)) {
    let (mut pairs, mut length, mut farthest) = (0, 0, (0, 0));
    search_levels(graph, sources, &mut |distance, reached, searches| {
        let count = |&user: &u32| u64::from(searches[user as usize].count_ones());
        let found: u64 = reached.iter().map(count).sum();
        (pairs, length) = (pairs + found, length + found * u64::from(distance));
        farthest = (distance, reached.iter().copied().min().unwrap_or_default());
    });
    (pairs, length, farthest)
}

/// Hears of a distance, the users whom any search reached at it, and by user a bit for each search
/// that did.
type LevelVisitor<'a> = &'a mut dyn FnMut(u32, &[u32], &[u64]);

/// Searches breadth first from up to 64 users at once, with one bit for each.
pub(super) fn search_levels(graph: &Graph, sources: &[u32], visit: LevelVisitor) {
    let users = graph.users() as usize;
    let mut frontier =
        Frontier { seen: vec![0; users], front: vec![0; users], users: sources.to_vec() };
    for (&user, bit) in sources.iter().zip(0..) {
        (frontier.seen[user as usize], frontier.front[user as usize]) = (1 << bit, 1 << bit);
    }
    let (every_search, mut arriving) = (u64::MAX >> (64 - sources.len()), vec![0; users]);
    for distance in 1.. {
        let slots: u64 = frontier.users.iter().map(|&user| u64::from(graph.degree(user))).sum();
        let reached = match slots * 2 > graph.links().into() {
            true => frontier.pull(graph, every_search, &mut arriving),
            false => frontier.push(graph, &mut arriving),
        };
        if reached.is_empty() {
            break;
        }
        batches::checkpoint();
        frontier.users.iter().for_each(|&user| frontier.front[user as usize] = 0);
        for &user in &reached {
            let searches = std::mem::take(&mut arriving[user as usize]);
            frontier.seen[user as usize] |= searches;
            frontier.front[user as usize] = searches;
        }
        visit(distance, &reached, &frontier.front);
        frontier.users = reached;
    }
}

/// The state of up to 64 breadth-first searches. Its two kinds of step both record in `arriving`
/// which searches reach each user, and return those users (Beamer, Asanović and Patterson, 2012).
struct Frontier {
    /// For each user, a bit for each search that has visited them, and for each that arrived in the
    /// last step.
    seen: Vec<u64>,
    front: Vec<u64>,
    /// The users whom any search reached in the last step.
    users: Vec<u32>,
}

impl Frontier {
    /// A top-down step from the frontier outwards, which is quick while the frontier is small.
    #[inline(never)]
    fn push(&self, graph: &Graph, arriving: &mut [u64]) -> Vec<u32> {
        let mut reached = Vec::new();
        for &user in &self.users {
            for &other in graph.neighbours(user) {
                let new = self.front[user as usize] & !self.seen[other as usize];
                if new != 0 {
                    reached.extend((arriving[other as usize] == 0).then_some(other));
                    arriving[other as usize] |= new;
                }
            }
        }
        reached
    }

    /// A bottom-up step: every user whom some search has not reached looks at their neighbours.
    fn pull(&self, graph: &Graph, every_search: u64, arriving: &mut [u64]) -> Vec<u32> {
        let (front, mut reached) = (&self.front[..], Vec::new());
        batches::in_turn(graph.users() as usize, &mut |users| {
            for user in users {
                let (lacking, mut near) = (every_search & !self.seen[user], 0);
                for &other in if lacking == 0 { &[] } else { graph.neighbours(user as u32) } {
                    near |= front[other as usize];
                }
                arriving[user] = near & lacking;
                if near & lacking != 0 {
                    reached.push(user as u32);
                }
            }
        });
        reached
    }
}
