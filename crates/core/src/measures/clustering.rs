use crate::batches;
use crate::data::Network;
use crate::graph::{Graph, Groups, pairs_among};

/// How many triangles each user is in.
///
/// Takes O(links^1.5) time at worst, and O(links) space.
///
/// ```
/// use throng_core::{graph::Graph, measures::triangles};
///
/// let kite = Graph::from_links(4, [(0, 1), (1, 2), (2, 0), (2, 3)].into_iter());
/// assert_eq!(triangles(&kite), [1, 1, 1, 0]);
/// ```
pub fn triangles(graph: &Graph) -> Vec<u32> {
    let users = u64::from(graph.users());
    // From this density on, a bit matrix is no larger than the graph itself.
    if u64::from(graph.links()) * 64 > users * users { by_bits(graph) } else { by_marking(graph) }
}

/// The share of each user's pairs of neighbours that are linked, or 0 with fewer than two
/// neighbours.
pub fn local_clustering(graph: &Graph, triangles: &[u32]) -> Vec<f64> {
    let pairs = graph.degrees().map(f64::from).map(|degree| degree * (degree - 1.0) / 2.0);
    triangles.iter().zip(pairs).map(|(&closed, pairs)| f64::from(closed) / pairs.max(1.0)).collect()
}

/// The share of paths of two links that a third closes, if there are any such paths.
pub fn transitivity(graph: &Graph, triangles: &[u32]) -> Option<f64> {
    let paths: u64 = graph.degrees().map(pairs_among).sum();
    (paths > 0)
        .then(|| triangles.iter().map(|&count| u64::from(count)).sum::<u64>() as f64 / paths as f64)
}

/// The mean local clustering of a directed network (Fagiolo, 2007), in which a pair that follow
/// each other count twice.
pub fn directed_clustering(network: &Network) -> Option<f64> {
    let (graph, outgoing) = (&network.graph, network.outgoing.as_ref()?);
    let arcs = |a: u32, b: u32| {
        [graph.slot(a, b), graph.slot(b, a)]
            .iter()
            .flatten()
            .filter(|&&slot| outgoing[slot])
            .count() as u8
    };
    let upward = upward(graph);
    let weights: Vec<u8> = upward
        .iter()
        .zip(0..)
        .flat_map(|(row, user)| row.iter().map(move |&other| arcs(user, other)))
        .collect();
    let row = |user: u32| {
        upward.of(user).iter().map(|&other| other as usize).zip(&weights[upward.slots(user)])
    };
    let (mut closed, mut marks) =
        (vec![0_u64; graph.users() as usize], vec![0; graph.users() as usize]);
    for first in 0..graph.users() {
        row(first).for_each(|(other, &weight)| marks[other] = weight);
        for (second, near) in row(first) {
            for (third, far) in row(second as u32).filter(|&(third, _)| marks[third] > 0) {
                [first as usize, second, third]
                    .iter()
                    .for_each(|&user| closed[user] += u64::from(near * far * marks[third]));
            }
        }
        row(first).for_each(|(other, _)| marks[other] = 0);
    }
    let [followers, following] = network.arc_counts()?;
    let local = |user: usize| {
        let ends = f64::from(followers[user] + following[user]);
        let mutual = ends - f64::from(graph.degree(user as u32));
        closed[user] as f64 / (ends * (ends - 1.0) - 2.0 * mutual).max(1.0)
    };
    Some((0..closed.len()).map(local).sum::<f64>() / closed.len().max(1) as f64)
}

/// How many numbers two sorted lists share.
pub(crate) fn shared_neighbours(a: &[u32], b: &[u32]) -> usize {
    let (short, long) = if a.len() <= b.len() { (a, b) } else { (b, a) };
    if short.len() * 16 < long.len() {
        return short.iter().filter(|number| long.binary_search(number).is_ok()).count();
    }
    let (mut at_short, mut at_long, mut shared) = (0, 0, 0);
    while let (Some(x), Some(y)) = (short.get(at_short), long.get(at_long)) {
        (at_short, at_long, shared) = (
            at_short + usize::from(x <= y),
            at_long + usize::from(y <= x),
            shared + usize::from(x == y),
        );
    }
    shared
}

/// Each user's neighbours of higher degree. Every triangle is then found once, from its user of
/// lowest degree, and hubs have short rows.
fn upward(graph: &Graph) -> Groups {
    let degrees: Vec<u32> = graph.degrees().collect();
    let is_higher = |user: usize, other: u32, degree: u32| {
        u64::from(degree) << 32 | u64::from(other) > u64::from(degrees[user]) << 32 | user as u64
    };
    graph.rows().filtered(graph.links() as usize, &degrees, is_higher)
}

fn by_marking(graph: &Graph) -> Vec<u32> {
    let upward = upward(graph);
    let mut counts = vec![0; graph.users() as usize];
    let mut is_marked = vec![false; counts.len()];
    batches::in_turn(counts.len(), &mut |users| {
        let (counts, is_marked) = (&mut counts[..], &mut is_marked[..]);
        upward.prefetch(upward.items()[upward.slots_of_all(&users)].iter().copied());
        for first in users {
            let row = upward.of(first as u32);
            row.iter().for_each(|&other| is_marked[other as usize] = true);
            for &second in row {
                // Where many paths close, a branch for each would often be mispredicted.
                let thirds = upward.of(second).iter().map(|&third| third as usize);
                let closed: u32 = thirds.clone().map(|third| u32::from(is_marked[third])).sum();
                if closed > 0 {
                    counts[first] += closed;
                    counts[second as usize] += closed;
                    thirds.for_each(|third| counts[third] += u32::from(is_marked[third]));
                }
            }
            row.iter().for_each(|&other| is_marked[other as usize] = false);
        }
    });
    counts
}

fn by_bits(graph: &Graph) -> Vec<u32> {
    let words = graph.users().div_ceil(64) as usize;
    let mut bits = vec![0_u64; words * graph.users() as usize];
    for (user, row) in graph.rows().iter().enumerate() {
        row.iter().for_each(|&other| bits[user * words + other as usize / 64] |= 1 << (other % 64));
    }
    let row = |user: u32| &bits[user as usize * words..][..words];
    let mut twice = vec![0; graph.users() as usize];
    for (a, b) in graph.pairs() {
        let shared: u32 = row(a).iter().zip(row(b)).map(|(x, y)| (x & y).count_ones()).sum();
        twice[a as usize] += shared;
        twice[b as usize] += shared;
    }
    twice.iter().map(|count| count / 2).collect()
}
