//! PageRank (Brin and Page, 1998). It follows the arcs of a directed network, and ignores weights.

use crate::batches;
use crate::data::Network;
use crate::graph::Groups;

const DAMPING: f64 = 0.85;
/// The sweeps end once they move less than this share of all rank.
const TOLERANCE: f64 = 1e-12;
/// The damping alone brings the error under the tolerance in fewer sweeps than this.
const MAX_SWEEPS: usize = 200;

/// Each user's share of the visits of a walker who follows a random link, and now and then jumps to
/// anyone. Uses Gauss–Seidel sweeps, each in O(links) time.
pub(super) fn pagerank(network: &Network) -> Vec<f64> {
    let followers = network.followers();
    let mut shares = vec![0.0; followers.count() as usize];
    followers.items().iter().for_each(|&follower| shares[follower as usize] += 1.0);
    shares.iter_mut().filter(|links| **links > 0.0).for_each(|links| *links = DAMPING / *links);
    let ranks = vec![1.0; shares.len()];
    let mut walk = Walk { followers: &followers, passed: shares.clone(), shares, ranks };
    for _ in 0..MAX_SWEEPS {
        if walk.sweep() <= TOLERANCE * walk.ranks.len() as f64 {
            break;
        }
    }
    // A last step that updates everyone at once makes users with the same followers tie exactly.
    let jump = walk.jump();
    let ranks = Vec::from_iter((0..followers.count()).map(|user| jump + walk.received(user)));
    let total: f64 = ranks.iter().sum();
    ranks.into_iter().map(|rank| rank / total).collect()
}

struct Walk<'a> {
    followers: &'a Groups,
    /// The share of their rank that a user passes along each of their links.
    shares: Vec<f64>,
    /// The rank that they pass along each.
    passed: Vec<f64>,
    ranks: Vec<f64>,
}

impl Walk<'_> {
    /// What each user gets from jumps. A walker always jumps from a user without links.
    fn jump(&self) -> f64 {
        let of_user = |(rank, &share): (&f64, &f64)| match share > 0.0 {
            true => rank * (1.0 - DAMPING),
            false => *rank,
        };
        self.ranks.iter().zip(&self.shares).map(of_user).sum::<f64>() / self.ranks.len() as f64
    }

    /// Two sums, so that an addition need not wait for the one before it.
    #[inline]
    fn received(&self, user: u32) -> f64 {
        let (pairs, rest) = self.followers.of(user).as_chunks::<2>();
        let mut sums = [rest.first().map_or(0.0, |&last| self.passed[last as usize]), 0.0];
        for pair in pairs {
            sums = [0, 1].map(|at| sums[at] + self.passed[pair[at] as usize]);
        }
        sums[0] + sums[1]
    }

    /// Returns how much rank has moved.
    fn sweep(&mut self) -> f64 {
        let (jump, mut moved) = (self.jump(), 0.0);
        batches::in_turn(self.ranks.len(), &mut |users| {
            for user in users {
                let rank = jump + self.received(user as u32);
                moved += (rank - std::mem::replace(&mut self.ranks[user], rank)).abs();
                self.passed[user] = rank * self.shares[user];
            }
        });
        moved
    }
}
