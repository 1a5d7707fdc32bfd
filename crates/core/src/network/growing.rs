//! A graph that gains users and links one at a time, and remembers when.

use rustc_hash::FxHashSet;

use super::Network;
use crate::graph::{Graph, Groups, Labels};
use crate::history::{History, LinkSpell, Span, Times, UserSpell};
use crate::settings::{Kind, Parameter};

/// Up to this many neighbours, looking through them beats a hash table.
const SHORT_ROW: usize = 96;

pub(super) const SNAPSHOTS: Parameter = Parameter::new(
    "snapshots",
    "Snapshots",
    Kind::Whole(0, crate::history::MAX_SNAPSHOTS as u64),
    "How many moments the timeline and the history files have. 0 keeps no history.",
)
.expert();

#[derive(Default)]
pub(super) struct GrowingGraph {
    rows: Vec<Row>,
    /// The links between two users who both have long rows.
    among_hubs: FxHashSet<(u32, u32)>,
    /// In the order made. Their spans are filled in at the end.
    links: Vec<LinkSpell>,
}

#[derive(Default)]
struct Row {
    /// Those of the user's own community come first.
    neighbours: Vec<u32>,
    inside: u32,
}

impl GrowingGraph {
    pub fn with_capacity(users: u32, links: u32) -> Self {
        Self {
            rows: Vec::with_capacity(users as usize),
            links: Vec::with_capacity(links as usize),
            ..Self::default()
        }
    }

    pub fn users(&self) -> u32 {
        self.rows.len() as u32
    }

    pub fn links(&self) -> u32 {
        self.links.len() as u32
    }

    pub fn add_user(&mut self) -> u32 {
        self.rows.push(Row::default());
        self.users() - 1
    }

    /// All of a user's neighbours, or only those in their community.
    #[inline]
    pub fn neighbours(&self, user: u32, is_inside: bool) -> &[u32] {
        let row = &self.rows[user as usize];
        if is_inside { &row.neighbours[..row.inside as usize] } else { &row.neighbours }
    }

    /// One of the `2 * links` ends of links. A random one is a user in proportion to degree.
    #[inline]
    pub fn end(&self, number: u32) -> u32 {
        let link = &self.links[number as usize / 2];
        if number.is_multiple_of(2) { link.source } else { link.target }
    }

    #[inline]
    pub fn can_link(&self, a: u32, b: u32) -> bool {
        let (of_a, of_b) = (self.neighbours(a, false), self.neighbours(b, false));
        a != b
            && !match of_a.len().min(of_b.len()) {
                length if length > SHORT_ROW => self.among_hubs.contains(&(a.min(b), a.max(b))),
                length if length == of_a.len() => of_a.contains(&b),
                _ => of_b.contains(&a),
            }
    }

    /// Links two users, for whom [`GrowingGraph::can_link`] must hold.
    pub fn link(&mut self, a: u32, b: u32, is_inside: bool) {
        self.links.push(LinkSpell { source: a.min(b), target: a.max(b), span: Span::since(0) });
        for (user, other) in [(a, b), (b, a)] {
            let row = &mut self.rows[user as usize];
            let last = row.neighbours.len();
            row.neighbours.push(other);
            if is_inside {
                row.neighbours.swap(row.inside as usize, last);
                row.inside += 1;
            }
        }
        for (user, other) in [(a, b), (b, a)] {
            let row = &self.rows[user as usize].neighbours;
            // When a user becomes a hub, all their existing links to other hubs are added.
            let new = if row.len() == SHORT_ROW + 1 { &row[..] } else { &[other] };
            let is_hub = |user: u32| self.rows[user as usize].neighbours.len() > SHORT_ROW;
            if is_hub(user) {
                self.among_hubs.extend(
                    new.iter()
                        .filter(|&&other| is_hub(other))
                        .map(|&other| (user.min(other), user.max(other))),
                );
            }
        }
    }

    /// The network, with a history if there are `times`. `sizes` has the numbers of users and of
    /// links at each of them.
    pub fn finish(self, times: Times, sizes: &[(u32, u32)]) -> Network {
        let (users, Self { mut links, rows, among_hubs }) = (self.users(), self);
        drop(among_hubs);
        let mut neighbours = Groups::with_capacity(rows.len(), 2 * links.len());
        rows.into_iter().for_each(|row| neighbours.push(row.neighbours));
        let mut network = Network::plain(Graph::from_rows(neighbours));
        if !sizes.is_empty() {
            let (mut spells, mut linked) = (Vec::with_capacity(users as usize), 0);
            let everything = (users, links.len() as u32);
            for (&(users, count), snapshot) in sizes.iter().chain([&everything]).zip(0..) {
                let span = Span::since(snapshot);
                spells.extend((spells.len() as u32..users).map(|user| UserSpell { user, span }));
                links[linked..count as usize].iter_mut().for_each(|link| link.span = span);
                linked = count as usize;
            }
            let ids = Labels::numbered(network.graph.users());
            network.history =
                Some(History { times, ids, users: spells, links, ..History::default() });
        }
        network
    }
}
