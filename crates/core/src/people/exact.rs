//! Moves the fewest users needed for each value's count to be the one requested.

use super::Role;
use crate::Random;
use crate::apportion::take_fairly;
use crate::communities::Communities;
use crate::graph::{Graph, Groups, PREFETCHED, Tally, prefetch};
use crate::sorting::sort_by_key;

/// Users move in three tiers: first those who do not hold their profile's value, then those who do,
/// and lastly the seeds.
const TIERS: u32 = 3;

/// Moves users between the values of one attribute, and keeps them like their friends and their
/// profile as far as it can.
pub(super) struct Rebalancer<'a> {
    pub graph: &'a Graph,
    pub communities: &'a Communities,
    pub roles: &'a [Role],
    pub distance: &'a dyn Fn(usize, usize) -> f64,
    /// Each community's profile value.
    pub wanted: &'a [Option<u16>],
}

impl Rebalancer<'_> {
    /// Gives `members`, who are listed by community, these totals of each value. Returns those who
    /// moved in rising order, with the value that they had.
    ///
    /// Takes O(links + members · log members) time.
    pub fn meet_totals(
        &self,
        members: &[u32],
        totals: &[u32],
        values: &mut [u16],
        random: &mut Random,
    ) -> Vec<(u32, u16)> {
        let mut counts = vec![0; totals.len()];
        members.iter().for_each(|&user| counts[usize::from(values[user as usize])] += 1);
        let over =
            |a: &[u32], b: &[u32]| a.iter().zip(b).map(|(a, b)| a.saturating_sub(*b)).collect();
        let (surplus, lack): (Vec<u32>, Vec<u32>) = (over(&counts, totals), over(totals, &counts));

        let mut movers = self.choose_movers(members, values, [&surplus, &lack], random);
        let moved = movers.iter().map(|&user| (user, values[user as usize])).collect();
        sort_by_key(&mut movers, |&user| self.home(user));
        self.place(
            &movers.chunk_by(|&a, &b| self.home(a) == self.home(b)).collect::<Vec<_>>(),
            values,
            lack,
        );
        moved
    }

    fn home(&self, user: u32) -> u32 {
        self.communities.of_user[user as usize]
    }

    /// Counts the values of the friends of `users[at]`. The users are taken in turn.
    fn tally_friends(&self, users: &[u32], at: usize, values: &[u16], tally: &mut Tally) {
        if at.is_multiple_of(PREFETCHED) {
            let next = users[at..].iter().copied().take(PREFETCHED);
            self.graph.rows().prefetch(next.clone());
            next.for_each(|user| prefetch(values, self.graph.neighbours(user).iter().copied()));
        }
        tally.clear();
        let friends = self.graph.neighbours(users[at]).iter();
        tally.add_all(friends.map(|&friend| (values[friend as usize].into(), 1)));
    }

    fn choose_movers(
        &self,
        members: &[u32],
        values: &[u16],
        [surplus, lack]: [&[u32]; 2],
        random: &mut Random,
    ) -> Vec<u32> {
        let pool_of = |user: u32| {
            let value = values[user as usize];
            let tier = match self.roles[user as usize] {
                Role::Seed => 2,
                _ => u32::from(self.wanted[self.home(user) as usize] == Some(value)),
            };
            (surplus[usize::from(value)] > 0).then_some((u32::from(value) * TIERS + tier, user))
        };
        let by_community = members.iter().filter_map(|&user| pool_of(user));
        let pools = Groups::from_pairs(surplus.len() as u32 * TIERS, by_community);

        let mut tally = Tally::new(surplus.len());
        // How many more friends share the user's value than the best value that has room.
        let mut loss = |users: &[u32], at: usize| {
            self.tally_friends(users, at, values, &mut tally);
            let open = tally.keys().iter().filter(|&&value| lack[value as usize] > 0);
            let best = open.fold(0, |best, &value| tally.get(value).max(best));
            tally.get(values[users[at] as usize].into()) as i32 - best as i32
        };
        let mut left = surplus.to_vec();
        let mut movers = Vec::new();
        for (pool, number) in pools.iter().zip(0..) {
            let left = &mut left[(number / TIERS) as usize];
            let mut parts: Vec<&[u32]> =
                pool.chunk_by(|&a, &b| self.home(a) == self.home(b)).collect();
            // Ties in the apportionment go to the earlier, which must not always be the same.
            random.shuffle(&mut parts);
            let sizes: Vec<u32> = parts.iter().map(|part| part.len() as u32).collect();
            for (part, quota) in parts.into_iter().zip(take_fairly(*left, &sizes)) {
                *left -= quota;
                if quota as usize == part.len() {
                    movers.extend(part);
                } else if quota > 0 {
                    let rank = |at: usize| (loss(part, at), random.bits() as u32, part[at]);
                    let mut ranked: Vec<_> = (0..part.len()).map(rank).collect();
                    ranked.select_nth_unstable(quota as usize);
                    movers.extend(ranked[..quota as usize].iter().map(|&(_, _, user)| user));
                }
            }
        }
        movers.sort_unstable();
        movers
    }

    /// Gives each community's movers its profile's value as far as that has room, and otherwise a
    /// proportional part of every value that lacks users.
    fn place(&self, movers: &[&[u32]], values: &mut [u16], mut lack: Vec<u32>) {
        let wanted = |part: usize| self.wanted[self.home(movers[part][0]) as usize];
        let wanting =
            (0..movers.len()).filter_map(|part| Some((wanted(part)?.into(), part as u32)));
        let mut to_profile = vec![0; movers.len()];
        for (wanting, lack) in Groups::from_pairs(lack.len() as u32, wanting).iter().zip(&mut lack)
        {
            let sizes: Vec<u32> =
                wanting.iter().map(|&part| movers[part as usize].len() as u32).collect();
            for (&part, quota) in wanting.iter().zip(take_fairly(*lack, &sizes)) {
                to_profile[part as usize] = quota;
                *lack -= quota;
            }
        }
        let mut tally = Tally::new(lack.len());
        for (part, users) in movers.iter().enumerate() {
            let mut quotas = take_fairly(users.len() as u32 - to_profile[part], &lack);
            lack.iter_mut().zip(&quotas).for_each(|(lack, quota)| *lack -= quota);
            if let Some(value) = wanted(part) {
                quotas[usize::from(value)] += to_profile[part];
            }
            self.fill_quotas(users, &quotas, values, &mut tally);
        }
    }

    /// Each user takes the value with room that most of their friends hold; of equals, the closest
    /// to the one they had. The best connected choose first, having most friends to be like.
    fn fill_quotas(&self, users: &[u32], quotas: &[u32], values: &mut [u16], tally: &mut Tally) {
        let mut open: Vec<(u16, u32)> =
            (0..).zip(quotas.iter().copied()).filter(|q| q.1 > 0).collect();
        let mut users = users.to_vec();
        if open.len() > 1 {
            sort_by_key(&mut users, |&user| !self.graph.degree(user));
        }
        for (at, &user) in users.iter().enumerate() {
            let mut best = 0;
            if open.len() > 1 {
                self.tally_friends(&users, at, values, tally);
                let had = usize::from(values[user as usize]);
                let appeal = |at: usize| {
                    let value = open[at].0;
                    f64::from(tally.get(value.into())) - 0.5 * (self.distance)(had, value.into())
                };
                best = (1..open.len())
                    .fold(0, |best, at| if appeal(at) > appeal(best) { at } else { best });
            }
            values[user as usize] = open[best].0;
            open[best].1 -= 1;
            if open[best].1 == 0 {
                open.remove(best);
            }
        }
    }
}
