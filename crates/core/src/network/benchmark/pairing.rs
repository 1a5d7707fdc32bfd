//! The configuration model: ends of links are paired at random, and loops and repeats are mended
//! by swapping ends with other links.

use crate::Random;
use crate::graph::{Graph, Groups, PREFETCHED, prefetch};

/// A faulty pair is given up if this many draws find no swap that repairs it.
const MAX_DRAWS: u32 = 200;
/// After this many pairs in a row are given up there is no room left, and the rest are not tried.
const MAX_FAILURES: u32 = 200;

#[derive(Clone, Copy)]
struct Row {
    start: u32,
    length: u32,
}

/// A simple graph in which each user has room for a given number of links.
pub(crate) struct Pairing {
    rows: Vec<Row>,
    friends: Vec<u32>,
    pub links: u32,
}

impl Pairing {
    pub fn new(degrees: &[u32]) -> Self {
        let mut end = 0;
        let row = |degree: &u32| {
            end += degree;
            Row { start: end - degree, length: 0 }
        };
        let rows = degrees.iter().map(row).collect();
        Self { rows, friends: vec![0; end as usize], links: 0 }
    }

    #[inline]
    pub fn friends_of(&self, user: u32) -> &[u32] {
        let Row { start, length } = self.rows[user as usize];
        &self.friends[start as usize..][..length as usize]
    }

    #[inline]
    pub fn are_strangers(&self, a: u32, b: u32) -> bool {
        let (of_a, of_b) = (self.friends_of(a), self.friends_of(b));
        a != b && !if of_a.len() <= of_b.len() { of_a.contains(&b) } else { of_b.contains(&a) }
    }

    #[inline]
    pub fn link(&mut self, a: u32, b: u32) {
        for (user, other) in [(a, b), (b, a)] {
            let row = &mut self.rows[user as usize];
            self.friends[(row.start + row.length) as usize] = other;
            row.length += 1;
        }
        self.links += 1;
    }

    pub fn unlink(&mut self, a: u32, b: u32) {
        for (user, other) in [(a, b), (b, a)] {
            let at = self
                .friends_of(user)
                .iter()
                .position(|&friend| friend == other)
                .unwrap_or_default();
            let row = &mut self.rows[user as usize];
            row.length -= 1;
            self.friends.swap(row.start as usize + at, (row.start + row.length) as usize);
        }
        self.links -= 1;
    }

    /// Shuffles the ends, and then calls [`Pairing::connect`].
    pub fn pair(
        &mut self,
        ends: &mut Vec<u32>,
        may_link: impl Fn(u32, u32) -> bool,
        random: &mut Random,
    ) -> Vec<u32> {
        random.shuffle(ends);
        self.connect(ends, may_link, random)
    }

    /// Links the ends in consecutive pairs, and returns those that found no partner. `ends` is left
    /// with the links that were made. Each link takes time linear in the lower degree of its users.
    pub fn connect(
        &mut self,
        ends: &mut Vec<u32>,
        may_link: impl Fn(u32, u32) -> bool,
        random: &mut Random,
    ) -> Vec<u32> {
        let mut left = ends.split_off(ends.len() / 2 * 2);
        let (mut made, mut faulty) = (0, Vec::new());
        for at in (0..ends.len()).step_by(2) {
            if at.is_multiple_of(2 * PREFETCHED) {
                let next = ends[at..].iter().take(2 * PREFETCHED);
                prefetch(&self.friends, next.map(|&user| self.rows[user as usize].start));
            }
            let (a, b) = (ends[at], ends[at + 1]);
            if may_link(a, b) && self.are_strangers(a, b) {
                self.link(a, b);
                (ends[made], ends[made + 1], made) = (a, b, made + 2);
            } else {
                faulty.push([a, b]);
            }
        }
        ends.truncate(made);

        let mut failures = 0;
        for [a, b] in faulty {
            let draws = if failures < MAX_FAILURES && made > 0 { MAX_DRAWS } else { 0 };
            let fits = |a, b| may_link(a, b) && self.are_strangers(a, b);
            let mut candidates = (0..draws).map(|_| random.below(ends.len() as u32) as usize);
            // The partner of the end at `at` is at `at ^ 1`.
            let Some(at) = candidates.find(|&at| fits(a, ends[at]) && fits(b, ends[at ^ 1])) else {
                failures += 1;
                left.extend([a, b]);
                continue;
            };
            let (x, y) = (ends[at], ends[at ^ 1]);
            self.unlink(x, y);
            self.link(a, x);
            self.link(b, y);
            ends[at ^ 1] = a;
            ends.extend([b, y]);
            failures = 0;
        }
        left
    }

    /// The graph in which user `i` is the one that was `order[i]`.
    pub fn into_graph(self, order: &[u32]) -> Graph {
        let mut numbers = vec![0; order.len()];
        order.iter().zip(0..).for_each(|(&old, new)| numbers[old as usize] = new);
        let mut rows = Groups::with_capacity(order.len(), 2 * self.links as usize);
        for users in order.chunks(PREFETCHED) {
            let linked =
                users.iter().map(|&user| self.rows[user as usize]).filter(|row| row.length > 0);
            prefetch(&self.friends, linked.map(|row| row.start));
            for &user in users {
                rows.push(self.friends_of(user).iter().map(|&friend| numbers[friend as usize]));
            }
        }
        Graph::from_rows(rows)
    }
}
