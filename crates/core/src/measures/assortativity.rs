use crate::batches;
use crate::graph::Graph;

/// Newman's assortativity of a categorical attribute: 1 when links join only equal values, 0 when
/// they ignore them. `None` when there are no links, or all their ends have one value.
///
/// Takes O(links) time and O(values) space.
///
/// ```
/// use throng_core::{graph::Graph, measures::attribute_assortativity};
///
/// let two_pairs = Graph::from_links(4, [(0, 1), (2, 3)].into_iter());
/// assert_eq!(attribute_assortativity(&two_pairs, &[0, 0, 1, 1]), Some(1.0));
/// assert_eq!(attribute_assortativity(&two_pairs, &[0, 1, 0, 1]), Some(-1.0));
/// ```
pub fn attribute_assortativity(graph: &Graph, value_of: &[u16]) -> Option<f64> {
    let mut ends = vec![0_u32; usize::from(*value_of.iter().max()?) + 1];
    graph.degrees().zip(value_of).for_each(|(degree, &value)| ends[usize::from(value)] += degree);
    let mut alike = 0_u32;
    batches::in_turn(graph.users() as usize, &mut |users| {
        for user in users {
            let (value, mut matches) = (value_of[user], 0);
            // Neighbours are sorted, so this reads each link once.
            for &other in
                graph.neighbours(user as u32).iter().take_while(|&&other| other < user as u32)
            {
                matches += u32::from(value_of[other as usize] == value);
            }
            alike += 2 * matches;
        }
    });
    let total = 2.0 * f64::from(graph.links());
    let by_chance: f64 =
        ends.iter().map(|&n| f64::from(n) / total).map(|share| share * share).sum();
    (by_chance < 1.0).then(|| (f64::from(alike) / total - by_chance) / (1.0 - by_chance))
}
