use super::level::Level;
use super::moving::Moves;
use super::renumber;
use crate::Random;

/// Rounds that gain less are not worth their time.
const LEAST_RISE: f64 = 0.001;

/// The Louvain method (Blondel, Guillaume, Lambiotte and Lefebvre, 2008). On the way back from the
/// coarsest level, nodes may move once more (Rotta and Noack, 2011).
///
/// Takes about O(links) time for each level, and O(links) space.
pub(crate) fn louvain(users: &Level, resolution: f64, random: &mut Random) -> Vec<u32> {
    climb(users, Moves::free(users, resolution, LEAST_RISE), random, 0)
}

fn climb(level: &Level, moves: Moves, random: &mut Random, depth: u32) -> Vec<u32> {
    // Real networks need under ten levels. The bound keeps a contrived one off the stack's end.
    const MOST_LEVELS: u32 = 64;
    let mut community_of: Vec<u32> = (0..level.nodes()).collect();
    moves.make(level, &mut community_of, random);
    let count = renumber(&mut community_of);
    if count < level.nodes() && depth < MOST_LEVELS {
        let above = climb(&level.merged(&community_of, count), moves, random, depth + 1);
        community_of.iter_mut().for_each(|community| *community = above[*community as usize]);
        if moves.look_promising(level, &mut community_of, random) {
            moves.make(level, &mut community_of, random);
        }
    }
    community_of
}
