use super::shared_neighbours;
use crate::batches;
use crate::data::Cover;
use crate::graph::{Graph, Tally};

/// Overlapping permanence (Chakraborty and others, 2016), averaged over `users`: near 1 when each
/// has their friends inside their communities and those know each other, and −1 at worst.
///
/// Takes O(degree²) time for each user and each of their communities.
///
/// ```
/// use throng_core::{communities::Cover, graph::Graph, measures::permanence};
///
/// let triangle = Graph::from_links(3, [(0, 1), (1, 2), (2, 0)].into_iter());
/// assert_eq!(permanence(&triangle, &Cover::of_partition(&[0, 0, 0]), &[0, 1, 2]), 1.0);
/// ```
pub fn permanence(graph: &Graph, cover: &Cover, users: &[u32]) -> f64 {
    const PARTS: usize = 16;
    let parts = Vec::from_iter(users.chunks(users.len().div_ceil(PARTS).max(batches::BATCH)));
    let terms = batches::each(0..parts.len(), |at| terms(graph, cover, parts[at]));
    // They are added in order, so that the sum does not depend on the threads.
    terms.iter().flatten().fold(0.0, |sum, term| sum + term) / users.len().max(1) as f64
}

/// The permanence of each user in each of their communities.
fn terms(graph: &Graph, cover: &Cover, users: &[u32]) -> Vec<f64> {
    batches::checkpoint();
    let mut friends_in: Tally = Tally::new(cover.labels.count() as usize);
    let (mut terms, mut is_marked) = (Vec::new(), vec![false; graph.users() as usize]);
    for &user in users {
        let (communities, friends) = (cover.of_user.of(user), graph.neighbours(user));
        friends_in.clear();
        friends
            .iter()
            .flat_map(|&friend| cover.of_user.of(friend))
            .for_each(|&community| friends_in.add(community, 1));
        let outside = friends_in
            .keys()
            .iter()
            .filter(|community| communities.binary_search(community).is_err());
        let strongest_pull =
            outside.map(|&community| f64::from(friends_in.get(community))).fold(1.0, f64::max);
        let in_common: Vec<_> = friends
            .iter()
            .map(|&friend| shared_neighbours(communities, cover.of_user.of(friend)))
            .collect();
        let fellows = in_common.iter().filter(|&&shared| shared > 0).count() as f64;

        for community in communities.iter().filter(|&&community| friends_in.get(community) > 0) {
            let (mut inside, mut hold) = (Vec::new(), 0.0);
            for (&friend, &shared) in friends.iter().zip(&in_common) {
                if cover.of_user.of(friend).binary_search(community).is_ok() {
                    inside.push(friend);
                    hold += 1.0 / shared as f64;
                }
            }
            let linked = 2.0 * links_among(graph, &inside, &mut is_marked) as f64;
            let clustering = linked / (inside.len() as f64 * (inside.len() as f64 - 1.0)).max(1.0);
            let pull = hold / strongest_pull / friends.len() as f64;
            terms.push(pull - (1.0 - clustering) * hold / fellows);
        }
    }
    terms
}

/// How many links there are among users who are in ascending order. No mark is left behind.
#[inline(never)]
fn links_among(graph: &Graph, users: &[u32], is_marked: &mut [bool]) -> usize {
    /// A hub's row is searched, and not read through.
    const HUB: usize = 32;
    graph.rows().prefetch(users.iter().copied());
    users.iter().for_each(|&user| is_marked[user as usize] = true);
    let count = |(at, &user): (usize, &u32)| match graph.later_neighbours(user) {
        row if row.len() > HUB * users.len() => shared_neighbours(&users[at..], row),
        row => row.iter().map(|&other| usize::from(is_marked[other as usize])).sum(),
    };
    let links = users.iter().enumerate().map(count).sum();
    users.iter().for_each(|&user| is_marked[user as usize] = false);
    links
}
