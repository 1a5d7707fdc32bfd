//! How dense a network's densest part is.

use crate::graph::{Graph, Groups};

/// Each user's core number: the highest k for which they are in a group whose members all have k
/// friends in it (Batagelj and Zaveršnik, 2003). Takes O(links) time.
///
/// ```
/// use throng_core::{graph::Graph, measures::core_numbers};
///
/// let kite = Graph::from_links(4, [(0, 1), (1, 2), (2, 0), (2, 3)].into_iter());
/// assert_eq!(core_numbers(&kite), [2, 2, 2, 1]);
/// ```
pub fn core_numbers(graph: &Graph) -> Vec<u32> {
    let mut left: Vec<u32> = graph.degrees().collect();
    let by_degree = Groups::by_key(left.iter().max().map_or(0, |most| most + 1), &left);
    let mut starts =
        Vec::from_iter((0..by_degree.count()).map(|degree| by_degree.slots(degree).start));
    let (mut order, mut positions) = (by_degree.items().to_vec(), vec![0; left.len()]);
    order.iter().enumerate().for_each(|(position, &user)| positions[user as usize] = position);
    for next in 0..order.len() {
        let user = order[next];
        for friend in graph.neighbours(user).iter().map(|&friend| friend as usize) {
            if left[friend] > left[user as usize] {
                // The friend goes to the front of their bucket, which then starts after them.
                let front = &mut starts[left[friend] as usize];
                let first = order[*front] as usize;
                order.swap(*front, positions[friend]);
                positions.swap(first, friend);
                *front += 1;
                left[friend] -= 1;
            }
        }
    }
    left
}

/// The largest eigenvalue of the adjacency matrix, which says how easily something spreads. It is
/// found by up to 200 steps of power iteration, each in O(links) time.
///
/// ```
/// use throng_core::{graph::Graph, measures::spectral_radius};
///
/// let star = Graph::from_links(5, (1..5).map(|leaf| (0, leaf)));
/// assert!((spectral_radius(&star) - 2.0).abs() < 1e-4);
/// ```
pub fn spectral_radius(graph: &Graph) -> f64 {
    let (mut vector, mut radius) = (Vec::from_iter(graph.degrees().map(f64::from)), 0.0);
    let length = |vector: &[f64]| vector.iter().map(|entry| entry * entry).sum::<f64>().sqrt();
    for _ in (0..200).filter(|_| graph.links() > 0) {
        let scale = 1.0 / length(&vector);
        let sum =
            |row: &[u32]| scale * row.iter().map(|&friend| vector[friend as usize]).sum::<f64>();
        vector = graph.rows().iter().map(sum).collect();
        // The growth in length converges even on a bipartite graph, where the vector oscillates
        // between the two sides.
        let before = std::mem::replace(&mut radius, length(&vector));
        if radius - before < 1e-6 * radius {
            break;
        }
    }
    radius
}
