//! Proposes swaps, and makes those that lower the energy.

use std::hint::black_box;

use super::energy::Energy;
use super::plan::Plan;
use super::positions::Positions;
use super::swap_graph::{Swap, SwapGraph};
use crate::Random;
use crate::graph::{Graph, PREFETCHED};
use crate::network::benchmark::repeated;

/// The share of proposals whose second link is any link, rather than one two steps away.
const ANYWHERE: f64 = 0.2;
/// Judging a swap reads the friends of its four users. A swap with more friends than this is judged
/// proportionally less often, so that hubs cannot make a sweep take time in the sum of the squared
/// degrees.
const MAX_FRIENDS: u32 = 500;

/// Up to this many links, the graph stays in the processor's cache.
const CACHED_LINKS: usize = 150_000;

/// Marks on the friends of u and of b.
const OF_U: u8 = 1;
const OF_B: u8 = 2;

pub(super) struct Swapper<'a> {
    pub swap_graph: SwapGraph,
    pub energy: Energy,
    /// The positions, and what a link's squared length costs.
    pub lengths: Option<(Positions, f64)>,
    /// While paths are too short, this has the users and slots of long links, and the share of
    /// proposals that pick two of them. Such links are few, and would seldom be paired by chance.
    pub long_links: (Vec<(u32, u32)>, f64),
    plan: &'a Plan,
    /// Whether there are several large components. Looking up a user's costs a cache miss.
    has_components: bool,
    /// The user of each slot in the large components.
    owners: Vec<u32>,
    marks: Vec<u8>,
    /// A buffer for the third users of the triangles that a swap changes.
    thirds: Vec<u32>,
}

impl<'a> Swapper<'a> {
    pub fn new(graph: &Graph, plan: &'a Plan) -> Self {
        let degrees = Vec::from_iter(graph.degrees().take(plan.users.len()));
        Self {
            swap_graph: SwapGraph::of(graph),
            energy: Energy::new(graph, plan),
            lengths: None,
            long_links: Default::default(),
            plan,
            has_components: plan.communities.iter().any(|community| community.component != 0),
            owners: repeated(&degrees),
            marks: vec![0; graph.users() as usize],
            thirds: vec![0; graph.degrees().max().unwrap_or_default() as usize + 1],
        }
    }

    /// One proposal for each link.
    pub fn sweep(&mut self, random: &mut Random) {
        let links = self.owners.len() / 2;
        for turn in 0..links {
            if links > CACHED_LINKS && turn % PREFETCHED == 0 {
                self.rehearse(random.clone());
            }
            if let Some(swap) = self.propose(random) {
                self.attempt(swap);
            }
        }
    }

    /// Reads what the next proposals will need into the processor's cache.
    fn rehearse(&self, mut random: Random) {
        let mut users = [[0; 4]; PREFETCHED];
        for users in &mut users {
            *users = self.propose(&mut random).map_or([0; 4], |Swap { u, a, v, b }| [u, a, v, b]);
        }
        let users = users.as_flattened();
        self.swap_graph.rows.prefetch(users.iter().copied());
        self.energy.prefetch(users);
        if let Some((positions, _)) = &self.lengths {
            black_box(users.chunks(2).map(|two| positions.squared(two[0], two[1])).sum::<f64>());
        }
    }

    #[inline]
    fn propose(&self, random: &mut Random) -> Option<Swap> {
        let (rows, users) = (&self.swap_graph.rows, self.plan.users.len() as u32);
        let (long_links, share) = &self.long_links;
        let [(u, a), (near, far)] = match random.chance(*share) {
            true => [random.pick(long_links)?, random.pick(long_links)?]
                .map(|(user, slot)| (user, rows.items()[slot as usize])),
            false => self.two_links(random)?,
        };
        let (v, b) = if random.chance(0.5) { (near, far) } else { (far, near) };
        if [u, a].iter().any(|&user| user == v || user == b) || a.max(v).max(b) >= users {
            return None;
        }
        let friends: u32 = [u, a, v, b].iter().map(|&user| rows.slots(user).len() as u32).sum();
        let component = |user: u32| self.plan.community_of(user).component;
        if friends > MAX_FRIENDS && random.below(friends) >= MAX_FRIENDS
            || self.has_components && component(u) != component(v)
        {
            return None;
        }
        Some(Swap { u, a, v, b })
    }

    #[inline]
    fn two_links(&self, random: &mut Random) -> Option<[(u32, u32); 2]> {
        let rows = &self.swap_graph.rows;
        // Users with few friends decide the mean clustering, and those with many the transitivity.
        let u = match random.below(3) {
            0 => random.below(self.plan.users.len() as u32),
            1 => random.pick(&self.owners)?,
            _ => {
                let two = [random.pick(&self.owners)?, random.pick(&self.owners)?];
                two.into_iter().max_by_key(|&user| rows.slots(user).len())?
            }
        };
        let near = match random.chance(ANYWHERE) {
            true => random.pick(&self.owners)?,
            false => random.pick(rows.of(u)).and_then(|friend| random.pick(rows.of(friend)))?,
        };
        Some([(u, random.pick(rows.of(u))?), (near, random.pick(rows.of(near))?)])
    }

    #[inline]
    fn attempt(&mut self, swap @ Swap { u, a, v, b }: Swap) {
        let Some(breaks_triangles) = self.note_triangles(swap) else { return };
        let lengthening = self.lengths.as_ref().map_or(0.0, |(at, cost)| {
            cost * (at.squared(u, v) + at.squared(a, b) - at.squared(u, a) - at.squared(v, b))
        });
        let is_made = self.energy.rise(swap) + lengthening < 0.0
            && match breaks_triangles {
                // The ends of a link in a triangle stay connected without it.
                true => {
                    self.swap_graph.make(swap);
                    true
                }
                false => self.swap_graph.make_unless_it_cuts(swap),
            };
        self.energy.settle(is_made);
    }

    /// Tells the energy how a swap changes the triangles, and returns whether it breaks any. `None`
    /// if it would repeat a link.
    #[inline]
    fn note_triangles(&mut self, Swap { u, a, v, b }: Swap) -> Option<bool> {
        let Self { swap_graph: SwapGraph { rows, .. }, energy, marks, thirds, .. } = self;
        let (of_u, of_b) = (rows.of(u), rows.of(b));
        if of_u.contains(&v) || of_b.contains(&a) {
            return None;
        }
        of_u.iter().for_each(|&friend| marks[friend as usize] = OF_U);
        of_b.iter().for_each(|&friend| marks[friend as usize] |= OF_B);
        [u, a, v, b].iter().for_each(|&user| marks[user as usize] = 0);
        // How many friends of a user are also u's and b's. With `sign` 1, the user gains the
        // triangles with the first and loses those with the second.
        let mut shared = |user: u32, sign: i32| {
            let mut found = 0;
            for &friend in rows.of(user) {
                // Written without a branch, which would often be mispredicted.
                thirds[found] = friend;
                found += usize::from(marks[friend as usize] != 0);
            }
            let mut counts = [0, 0];
            for &third in &thirds[..found] {
                let mark = marks[third as usize];
                let [with_u, with_b] = [OF_U, OF_B].map(|bit| i32::from(mark & bit != 0));
                counts = [counts[0] + with_u, counts[1] + with_b];
                energy.add_triangles(third, (sign * (with_u - with_b)).into());
            }
            counts
        };
        let ([ua, ab], [uv, vb]) = (shared(a, -1), shared(v, 1));
        for (user, change) in [(u, uv - ua), (a, ab - ua), (v, uv - vb), (b, ab - vb)] {
            energy.add_triangles(user, change.into());
        }
        of_u.iter().chain(of_b).for_each(|&friend| marks[friend as usize] = 0);
        Some(ua + vb > 0)
    }
}
