//! Moves the fewest users needed for each value's count to be the one requested.

use super::Attribute;
use super::{Column, Role};
use crate::Random;
use crate::apportion::{apportion, take_fairly};
use crate::communities::Communities;
use crate::graph::{Graph, Groups, Tally};

/// Those who lose nothing of their profile move first, then those who do, and seeds last.
const TIERS: u32 = 3;

/// What the correction of one attribute has to respect.
pub(super) struct Scene<'a> {
    pub graph: &'a Graph,
    pub communities: &'a Communities,
    pub roles: &'a [Role],
    pub attribute: &'a Attribute,
    /// Each community's profile value.
    pub wanted: &'a [Option<u16>],
}

impl Scene<'_> {
    /// Takes O(links + users · log users) time.
    pub fn meet_frequencies(&self, column: &mut Column, random: &mut Random) {
        let users = self.graph.users();
        let targets = apportion(users, &self.attribute.shares());
        let counts = column.counts(targets.len(), 0..users);
        let over =
            |a: &[u32], b: &[u32]| a.iter().zip(b).map(|(a, b)| a.saturating_sub(*b)).collect();
        let (surplus, lack): (Vec<u32>, Vec<u32>) =
            (over(&counts, &targets), over(&targets, &counts));

        let movers = self.choose_movers(&column.values, &surplus, &lack, random);
        column.moved = movers.iter().map(|&user| (user, column.values[user as usize])).collect();
        let homes = movers.iter().map(|&user| (self.home(user), user));
        self.place(&Groups::from_pairs(self.communities.count(), homes), &mut column.values, lack);
    }

    fn home(&self, user: u32) -> u32 {
        self.communities.of_user[user as usize]
    }

    fn tally_friends(&self, user: u32, values: &[u16], tally: &mut Tally) {
        tally.clear();
        let friends = self.graph.neighbours(user).iter();
        tally.add_all(friends.map(|&friend| (values[friend as usize].into(), 1)));
    }

    fn choose_movers(
        &self,
        values: &[u16],
        surplus: &[u32],
        lack: &[u32],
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
        let by_community =
            self.communities.members.items().iter().filter_map(|&user| pool_of(user));
        let pools = Groups::from_pairs(surplus.len() as u32 * TIERS, by_community);

        let mut tally = Tally::new(surplus.len());
        // How many more friends share the user's value than the best value that has room.
        let mut loss = |user: u32| {
            self.tally_friends(user, values, &mut tally);
            let open = tally.keys().iter().filter(|&&value| lack[value as usize] > 0);
            let best = open.fold(0, |best, &value| tally.get(value).max(best));
            tally.get(values[user as usize].into()) as i32 - best as i32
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
                    let mut ranked: Vec<_> =
                        part.iter().map(|&u| (loss(u), random.bits() as u32, u)).collect();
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
    fn place(&self, movers: &Groups, values: &mut [u16], mut lack: Vec<u32>) {
        let wanting =
            (0..movers.count()).filter_map(|c| Some((self.wanted[c as usize]?.into(), c)));
        let mut to_profile = vec![0; movers.count() as usize];
        for (wanting, lack) in Groups::from_pairs(lack.len() as u32, wanting).iter().zip(&mut lack)
        {
            let sizes: Vec<u32> = wanting.iter().map(|&c| movers.of(c).len() as u32).collect();
            for (&community, quota) in wanting.iter().zip(take_fairly(*lack, &sizes)) {
                to_profile[community as usize] = quota;
                *lack -= quota;
            }
        }
        let mut tally = Tally::new(lack.len());
        for (community, users) in movers.iter().enumerate().filter(|(_, users)| !users.is_empty()) {
            let mut quotas = take_fairly(users.len() as u32 - to_profile[community], &lack);
            lack.iter_mut().zip(&quotas).for_each(|(lack, quota)| *lack -= quota);
            if let Some(value) = self.wanted[community] {
                quotas[usize::from(value)] += to_profile[community];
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
            users.sort_by_cached_key(|&user| std::cmp::Reverse(self.graph.degree(user)));
        }
        for user in users {
            let mut best = 0;
            if open.len() > 1 {
                self.tally_friends(user, values, tally);
                let had = usize::from(values[user as usize]);
                let appeal = |at: usize| {
                    let value = open[at].0;
                    f64::from(tally.get(value.into()))
                        - 0.5 * self.attribute.distance(had, value.into())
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
