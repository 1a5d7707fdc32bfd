//! Chooses the seeds, and the order in which values spread from them.

use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::UserRankings;
use crate::batches::{self, BATCH};
use crate::communities::Communities;
use crate::graph::{Graph, Groups};
use crate::measures::Ranking;
use crate::memo::{Earlier, StageInputs};
use crate::network::Network;
use crate::{Problem, Random};

/// The weight on authority, against chance, in each try at the δ test.
const AUTHORITY_WEIGHTS: [f64; 5] = [1.0, 0.75, 0.5, 0.25, 0.0];

/// A user's part in the spread of values.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub enum Role {
    /// Takes the community's profile.
    Seed,
    /// Is linked to a seed of their own community.
    Neighbour,
    /// Everyone else.
    Other,
}

impl Role {
    /// Its name in the output.
    pub fn name(self) -> &'static str {
        match self {
            Self::Seed => "seed",
            Self::Neighbour => "neighbour",
            Self::Other => "other",
        }
    }
}

/// The seeds of every community.
#[derive(Clone, Debug)]
pub struct Seeds {
    /// Each user's role.
    pub roles: Vec<Role>,
    /// For a neighbour, their seed; for anyone else, themselves.
    pub seed_of: Vec<u32>,
    /// The Kolmogorov distance in degree between the seeds with their neighbours, and everyone.
    pub degree_distance: f64,
    /// The same for local clustering.
    pub clustering_distance: f64,
    /// The weight on authority, against chance, in the try that was kept.
    pub authority_weight: f64,
    /// The other users that a seed can reach within their community, nearest first.
    pub(super) rest: Vec<u32>,
    /// For each of `rest`: the neighbours in their community who get values before them.
    pub(super) informers: Groups,
    /// The users that no seed can reach within their community.
    pub(super) unreached: Vec<u32>,
}

#[derive(PartialEq)]
pub(crate) struct SeedInputs {
    pub share: f64,
    pub delta: f64,
    pub seed: u64,
    pub network: Earlier<Network>,
    pub communities: Earlier<Communities>,
    pub rankings: Earlier<UserRankings>,
}

impl StageInputs for SeedInputs {
    type Output = Seeds;

    /// Takes users by falling authority, each at least three links from the other seeds within
    /// the community, up to `share` of it. If they and their neighbours differ from everyone by
    /// more than `delta`, tries again with more chance in the order, and failing that keeps the
    /// first choice.
    ///
    /// Takes O(links + users · log users) time for each try.
    fn compute(&self) -> Result<Arc<Seeds>, Problem> {
        let Self { share, delta, seed, .. } = *self;
        let (communities, rankings) = (&self.communities.get(), &self.rankings.get());
        let mut random = Random::new(seed, "seeds");
        let inside = self.network.get().graph.within(&communities.of_user);
        let mut attempt = |weight: f64| {
            let order = blend(&rankings.by_authority, weight, &mut random);
            Seeds::pick(&inside, communities, rankings, share, &order, weight)
        };
        let mut seeds = attempt(AUTHORITY_WEIGHTS[0]);
        if !seeds.is_within(delta) {
            let mut others = AUTHORITY_WEIGHTS[1..].iter().map(|&weight| attempt(weight));
            seeds = others.find(|seeds| seeds.is_within(delta)).unwrap_or(seeds);
        }
        seeds.order_the_rest(&inside);
        Ok(Arc::new(seeds))
    }
}

impl Seeds {
    /// Whether both distances are at most `delta`.
    pub fn is_within(&self, delta: f64) -> bool {
        self.degree_distance <= delta && self.clustering_distance <= delta
    }

    /// How many of `users` are seeds.
    pub fn count_among(&self, users: &[u32]) -> u32 {
        users.iter().filter(|&&user| self.roles[user as usize] == Role::Seed).count() as u32
    }

    fn pick(
        inside: &Graph,
        communities: &Communities,
        rankings: &UserRankings,
        share: f64,
        order: &[u32],
        authority_weight: f64,
    ) -> Self {
        let most = |members: &[u32]| ((members.len() as f64 * share + 1e-9) as u32).max(1);
        let mut room: Vec<u32> = communities.members.iter().map(most).collect();
        let mut roles = vec![Role::Other; order.len()];
        let mut seed_of: Vec<u32> = (0..inside.users()).collect();
        let is_taken = |roles: &[Role], user: u32| roles[user as usize] != Role::Other;
        batches::in_turn(order.len(), &mut |batch| {
            let batch = &order[batch];
            let has_room = |user: u32| room[communities.of_user[user as usize] as usize] > 0;
            let is_open = |&user: &u32| !is_taken(&roles, user) && has_room(user);
            inside.rows().prefetch(batch.iter().copied().filter(is_open));
            for &user in batch {
                let room = &mut room[communities.of_user[user as usize] as usize];
                // Whoever is within two links of a seed is, or is next to, a seed's neighbour.
                let around = inside.neighbours(user);
                if *room == 0
                    || is_taken(&roles, user)
                    || around.iter().any(|&o| is_taken(&roles, o))
                {
                    continue;
                }
                *room -= 1;
                roles[user as usize] = Role::Seed;
                for &neighbour in around {
                    roles[neighbour as usize] = Role::Neighbour;
                    seed_of[neighbour as usize] = user;
                }
            }
        });
        let distance =
            |ranking: &Ranking| ranking.distance(|user| is_taken(&roles, user), |_| true);
        Self {
            degree_distance: distance(&rankings.by_degree),
            clustering_distance: distance(&rankings.by_clustering),
            roles,
            seed_of,
            authority_weight,
            rest: Vec::new(),
            informers: Groups::default(),
            unreached: Vec::new(),
        }
    }

    fn order_the_rest(&mut self, inside: &Graph) {
        let mut has_values: Vec<bool> =
            self.roles.iter().map(|&role| role != Role::Other).collect();
        let mut queue: Vec<u32> = (0..inside.users()).filter(|&u| has_values[u as usize]).collect();
        let (covered, mut is_queued) = (queue.len(), has_values.clone());
        let mut next = 0;
        batches::repeat(&mut || {
            let (batch, known) = (next..queue.len().min(next + BATCH), queue.len());
            next = batch.end;
            inside.rows().prefetch(queue[batch.clone()].iter().copied());
            for at in batch {
                for &other in inside.neighbours(queue[at]) {
                    if !std::mem::replace(&mut is_queued[other as usize], true) {
                        queue.push(other);
                    }
                }
            }
            inside.rows().prefetch(queue[known..].iter().copied());
            for &user in &queue[known..] {
                let around = inside.neighbours(user).iter().copied();
                self.informers.push(around.filter(|&informer| has_values[informer as usize]));
                has_values[user as usize] = true;
            }
            next < queue.len()
        });
        self.rest = queue.split_off(covered);
        self.unreached = (0..inside.users()).filter(|&user| !has_values[user as usize]).collect();
    }
}

/// Reorders users by a mix of their rank, with `weight`, and chance.
fn blend(ranked: &[u32], weight: f64, random: &mut Random) -> Vec<u32> {
    let users = ranked.len() as f64;
    let key = |(&user, rank): (&u32, u32)| {
        let place = weight * f64::from(rank) + (1.0 - weight) * random.unit() * users;
        (place as u32, user)
    };
    let keyed: Vec<(u32, u32)> = ranked.iter().zip(0..).map(key).collect();
    Groups::from_pairs(ranked.len() as u32 + 1, keyed.into_iter()).items().to_vec()
}
