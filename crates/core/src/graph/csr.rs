use std::ops::Range;

use super::Groups;

/// A simple undirected graph in compressed sparse rows. Users are numbered from 0.
///
/// ```
/// use throng_core::graph::Graph;
///
/// let graph = Graph::from_links(4, [(2, 0), (0, 1), (1, 0), (3, 3)].into_iter());
/// assert_eq!((graph.users(), graph.links()), (4, 2));
/// assert_eq!(graph.neighbours(0), [1, 2]);
/// ```
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Graph {
    /// Each row is sorted, without repeats or the user itself. A link is in both its rows.
    rows: Groups,
}

impl Graph {
    /// Builds a graph, dropping loops and repeats. Both ends must be below `users`.
    pub fn from_links(users: u32, links: impl Iterator<Item = (u32, u32)> + Clone) -> Self {
        let both_ways = links.filter(|(a, b)| a != b).flat_map(|(a, b)| [(a, b), (b, a)]);
        Self::from_rows(Groups::from_pairs(users, both_ways))
    }

    /// Each link must be in the rows of both its ends, and no user in their own.
    pub(crate) fn from_rows(mut rows: Groups) -> Self {
        rows.sort_and_dedup();
        Self { rows }
    }

    /// How many users there are.
    pub fn users(&self) -> u32 {
        self.rows.count()
    }

    /// How many links there are.
    pub fn links(&self) -> u32 {
        (self.rows.items().len() / 2) as u32
    }

    /// A user's neighbours, in ascending order.
    #[inline]
    pub fn neighbours(&self, user: u32) -> &[u32] {
        self.rows.of(user)
    }

    /// How many neighbours a user has.
    #[inline]
    pub fn degree(&self, user: u32) -> u32 {
        self.rows.slots(user).len() as u32
    }

    /// Every user's degree.
    pub fn degrees(&self) -> impl ExactSizeIterator<Item = u32> + Clone {
        (0..self.users()).map(|user| self.degree(user))
    }

    /// The range of a user's row in the adjacency array. Data about links is kept in lists that are
    /// indexed by these slots.
    #[inline]
    pub fn slots(&self, user: u32) -> Range<usize> {
        self.rows.slots(user)
    }

    /// The slot of `neighbour` in the row of `user`, if they are linked.
    pub fn slot(&self, user: u32, neighbour: u32) -> Option<usize> {
        Some(self.slots(user).start + self.neighbours(user).binary_search(&neighbour).ok()?)
    }

    /// For each slot, whether it belongs to one of these arcs.
    pub(crate) fn slots_of(&self, arcs: impl Iterator<Item = (u32, u32)>) -> Vec<bool> {
        let mut is_listed = vec![false; self.rows.items().len()];
        arcs.filter_map(|(source, target)| self.slot(source, target))
            .for_each(|slot| is_listed[slot] = true);
        is_listed
    }

    /// Every user's neighbours.
    pub fn rows(&self) -> &Groups {
        &self.rows
    }

    /// The neighbours with a higher number than the user's: each link is in one such list.
    #[inline]
    pub fn later_neighbours(&self, user: u32) -> &[u32] {
        let row = self.neighbours(user);
        &row[row.partition_point(|&other| other < user)..]
    }

    /// Each link once, lower number first, in ascending order.
    pub fn pairs(&self) -> impl Iterator<Item = (u32, u32)> + Clone {
        (0..self.users()).flat_map(|a| self.later_neighbours(a).iter().map(move |&b| (a, b)))
    }

    /// The two slots of each link, in the order of [`Graph::pairs`].
    pub(crate) fn slot_pairs(&self) -> impl Iterator<Item = (usize, usize)> {
        // Rows are sorted, so a user's lower neighbours come up in the order of their slots.
        let mut next = Vec::from_iter((0..self.users()).map(|user| self.slots(user).start as u32));
        let later = (0..self.users()).flat_map(|user| {
            let end = self.slots(user).end;
            end - self.later_neighbours(user).len()..end
        });
        later.map(move |slot| {
            let back = &mut next[self.rows.items()[slot] as usize];
            *back += 1;
            (slot, *back as usize - 1)
        })
    }

    /// The same users, with only the links that stay inside a group.
    pub fn within(&self, group_of: &[u32]) -> Self {
        let is_inside = |user: usize, _, group| group == group_of[user];
        Self { rows: self.rows.filtered(self.rows.items().len(), group_of, is_inside) }
    }
}
