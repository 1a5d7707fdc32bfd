//! A graph whose links can swap their ends, which preserves every degree.

use super::plan::Plan;
use crate::Random;
use crate::graph::{Graph, Groups};
use crate::measures::components;

/// A swap that cuts off up to this many users is refused. Larger pieces are rare, and are
/// reconnected later.
const SMALL_PIECE: usize = 50;
const MAX_REJOININGS: u32 = 10;

/// The links u–a and v–b become u–v and a–b.
#[derive(Clone, Copy)]
pub(super) struct Swap {
    pub u: u32,
    pub a: u32,
    pub v: u32,
    pub b: u32,
}

pub(super) struct SwapGraph {
    /// Each user's friends, in no order.
    pub rows: Groups,
    /// Buffers for a breadth-first search.
    reached: Vec<u32>,
    is_reached: Vec<bool>,
}

impl SwapGraph {
    pub fn of(graph: &Graph) -> Self {
        let is_reached = vec![false; graph.users() as usize];
        Self { rows: graph.rows().clone(), reached: Vec::new(), is_reached }
    }

    pub fn graph(&self) -> Graph {
        Graph::from_rows(self.rows.clone())
    }

    pub fn make(&mut self, Swap { u, a, v, b }: Swap) {
        for (user, old, new) in [(u, a, v), (a, u, b), (v, b, u), (b, v, a)] {
            let slots = self.rows.slots(user);
            let row = &mut self.rows.items_mut()[slots];
            row.iter_mut()
                .find(|friend| **friend == old)
                .into_iter()
                .for_each(|friend| *friend = new);
        }
    }

    /// Makes a swap, unless it cuts off a small piece.
    pub fn make_unless_it_cuts(&mut self, swap @ Swap { u, a, v, b }: Swap) -> bool {
        self.make(swap);
        let cuts = self.is_cut_off(u, a) || self.is_cut_off(a, u);
        if cuts {
            self.make(Swap { u, a: v, v: a, b });
        }
        !cuts
    }

    /// Whether `user` is in a small component that does not contain `other`.
    fn is_cut_off(&mut self, user: u32, other: u32) -> bool {
        self.reached.push(user);
        self.is_reached[user as usize] = true;
        let mut next = 0;
        while let Some(&user) = self.reached.get(next).filter(|_| self.reached.len() <= SMALL_PIECE)
        {
            for &friend in self.rows.of(user).iter().take(SMALL_PIECE + 1) {
                if !std::mem::replace(&mut self.is_reached[friend as usize], true) {
                    self.reached.push(friend);
                }
            }
            next += 1;
        }
        let is_cut_off = self.reached.len() <= SMALL_PIECE && !self.is_reached[other as usize];
        self.reached.drain(..).for_each(|user| self.is_reached[user as usize] = false);
        is_cut_off
    }

    /// Reconnects each loose piece of a large component to its largest piece, by a swap. Returns
    /// whether there were any.
    pub fn rejoin(&mut self, plan: &Plan, random: &mut Random) -> bool {
        let mut before = usize::MAX;
        for _ in 0..MAX_REJOININGS {
            let all = components(&self.rows);
            let pieces =
                all.iter().filter(|piece| piece.len() > 1 && piece[0] < plan.users.len() as u32);
            let mut pieces = Vec::from_iter(pieces);
            crate::sorting::sort_by_key(&mut pieces, |piece| !(piece.len() as u32));
            crate::sorting::sort_by_key(&mut pieces, |piece| plan.community_of(piece[0]).component);
            let component = |piece: &[u32]| plan.community_of(piece[0]).component;
            let mut loose = 0;
            for same in pieces.chunk_by(|a, b| component(a) == component(b)) {
                let mut largest = same[0].to_vec();
                largest.sort_unstable();
                same[1..].iter().for_each(|piece| self.join(piece, &largest, plan, random));
                loose += same.len() - 1;
            }
            // With too few links, each join breaks something else off.
            if loose == 0 || std::mem::replace(&mut before, loose) <= loose {
                break;
            }
        }
        before < usize::MAX
    }

    /// Joins a piece to `largest`, which must be sorted. It prefers a link in the piece's own
    /// community.
    fn join(&mut self, piece: &[u32], largest: &[u32], plan: &Plan, random: &mut Random) {
        let members = &plan.community_of(piece[0]).members;
        let [from, to] =
            [members.start, members.end].map(|end| largest.partition_point(|&user| user < end));
        let hosts = if from < to { &largest[from..to] } else { largest };
        let mut link = |users: &[u32]| {
            let drawn = (0..8).filter_map(|_| {
                let user = random.pick(users)?;
                Some((user, random.pick(self.rows.of(user))?))
            });
            // A link between users with other friends is least likely to be a bridge.
            drawn.max_by_key(|&(a, b)| self.rows.of(a).len().min(self.rows.of(b).len()).min(3))
        };
        let Some(((u, a), (v, b))) = link(piece).zip(link(hosts)) else { return };
        if b != u && b != a && !self.rows.of(u).contains(&v) && !self.rows.of(a).contains(&b) {
            self.make(Swap { u, a, v, b });
        }
    }
}
