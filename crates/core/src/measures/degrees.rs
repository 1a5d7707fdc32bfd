//! Measures that depend only on degrees.

use crate::graph::Graph;

/// Each number that occurs, in ascending order, with how often it does.
pub fn distribution(numbers: impl Iterator<Item = u32>) -> Vec<(u32, u32)> {
    let mut counts = Vec::new();
    for number in numbers {
        counts.resize(counts.len().max(number as usize + 1), 0);
        counts[number as usize] += 1;
    }
    (0..).zip(counts).filter(|&(_, count)| count > 0).collect()
}

/// The exponent of a power law fitted to the degrees from `least` up, by maximum likelihood
/// (Newman, 2005). Under 50 users it has the small-sample correction that igraph makes.
pub fn power_law_exponent(graph: &Graph, least: u32) -> Option<f64> {
    let tail: Vec<(u32, u32)> =
        distribution(graph.degrees().filter(|&degree| degree >= least.max(1)));
    let count: f64 = tail.iter().map(|&(_, users)| f64::from(users)).sum();
    let logs: f64 = tail
        .iter()
        .map(|&(degree, users)| {
            f64::from(users) * libm::log(f64::from(degree) / f64::from(least.max(1)))
        })
        .sum();
    (logs > 0.0).then(|| 1.0 + if graph.users() < 50 { count - 1.0 } else { count } / logs)
}

/// The correlation between the degrees at the two ends of a link.
pub fn degree_assortativity(graph: &Graph) -> Option<f64> {
    // Whole numbers, so that equal degrees give a variance of exactly 0.
    let (mut squares, mut cubes, mut products) = (0_i128, 0_i128, 0_i128);
    for (degree, around) in graph.degrees().map(i128::from).zip(friends_of_friends(graph)) {
        squares += degree * degree;
        cubes += degree * degree * degree;
        products += degree * i128::from(around);
    }
    let ends = 2 * i128::from(graph.links());
    let variance = cubes * ends - squares * squares;
    (variance > 0).then(|| (products * ends - squares * squares) as f64 / variance as f64)
}

/// Of the users with friends, the share who have fewer than their friends do on average.
pub fn friendship_paradox(graph: &Graph) -> Option<f64> {
    let linked = graph.degrees().filter(|&degree| degree > 0).count();
    let each = graph.degrees().zip(friends_of_friends(graph));
    let outdone = each.filter(|&(degree, around)| around > u64::from(degree).pow(2)).count();
    (linked > 0).then(|| outdone as f64 / linked as f64)
}

/// For each user, the sum of their friends' degrees.
fn friends_of_friends(graph: &Graph) -> Vec<u64> {
    let degrees = Vec::from_iter(graph.degrees());
    graph
        .rows()
        .map_values(&degrees, |_, around| around.iter().map(|&degree| u64::from(degree)).sum())
}
