use super::level::Level;
use super::moving::LocalMoving;
use super::renumber;
use crate::Random;

/// A round that raises modularity by less than this is not worth its time.
const MIN_GAIN: f64 = 0.001;

/// The Louvain method (Blondel, Guillaume, Lambiotte and Lefebvre, 2008). On the way back from the
/// coarsest level, nodes may move once more (Rotta and Noack, 2011).
///
/// Takes about O(links) time for each level, and O(links) space.
pub(crate) fn louvain(users: &Level, resolution: f64, random: &mut Random) -> Vec<u32> {
    louvain_level(users, LocalMoving::free(users, resolution, MIN_GAIN), random, 0)
}

fn louvain_level(level: &Level, moves: LocalMoving, random: &mut Random, depth: u32) -> Vec<u32> {
    // Real networks need fewer than ten levels. The limit keeps a contrived one from overflowing
    // the stack.
    const MAX_LEVELS: u32 = 64;
    let mut community_of: Vec<u32> = (0..level.nodes()).collect();
    moves.make(level, &mut community_of, random);
    let count = renumber(&mut community_of);
    if count < level.nodes() && depth < MAX_LEVELS {
        let above = louvain_level(&level.merged(&community_of, count), moves, random, depth + 1);
        community_of.iter_mut().for_each(|community| *community = above[*community as usize]);
        if moves.is_promising(level, &mut community_of, random) {
            moves.make(level, &mut community_of, random);
        }
    }
    community_of
}
