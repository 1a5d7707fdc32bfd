//! How well two sets of communities agree.

use crate::data::Cover;
use crate::graph::{Groups, Tally};

/// The group sizes of two partitions, and the size of each non-empty intersection.
fn contingency(a: &[u32], b: &[u32]) -> [Vec<f64>; 3] {
    let sizes = |mut keys: Vec<u64>| {
        keys.sort_unstable();
        keys.chunk_by(u64::eq).map(|same| same.len() as f64).collect()
    };
    let both = a.iter().zip(b).map(|(&a, &b)| u64::from(a) << 32 | u64::from(b));
    [
        sizes(a.iter().map(|&a| a.into()).collect()),
        sizes(b.iter().map(|&b| b.into()).collect()),
        sizes(both.collect()),
    ]
}

/// −p·ln p for the share `part / whole`.
fn entropy_term(part: f64, whole: f64) -> f64 {
    if part > 0.0 { -part / whole * libm::log(part / whole) } else { 0.0 }
}

/// Normalised mutual information of two partitions of the same users, divided by the mean of their
/// entropies (Danon and others, 2005). It is 1 when they are the same.
pub fn nmi(a: &[u32], b: &[u32]) -> f64 {
    let [a, b, both] = contingency(a, b)
        .map(|sizes| sizes.iter().map(|&size| entropy_term(size, a.len() as f64)).sum::<f64>());
    if a + b > 0.0 { (2.0 * (a + b - both) / (a + b)).clamp(0.0, 1.0) } else { 1.0 }
}

/// Adjusted mutual information (Vinh, Epps and Bailey, 2010), divided by the mean entropy. It is 1
/// when two partitions are the same, and 0 when they agree only as much as expected by chance.
/// Unlike [`nmi`], it does not favour many small communities.
///
/// ```
/// use throng_core::measures::{ami, nmi};
///
/// let (truth, each_alone) = ([0, 0, 1, 1], [0, 1, 2, 3]);
/// assert!(nmi(&truth, &each_alone) > 0.6 && ami(&truth, &each_alone).abs() < 1e-9);
/// ```
pub fn ami(a: &[u32], b: &[u32]) -> f64 {
    let (users, sizes) = (a.len(), contingency(a, b));
    let by_chance = information_by_chance(&sizes[0], &sizes[1], users);
    let [a, b, both] =
        sizes.map(|sizes| sizes.iter().map(|&size| entropy_term(size, users as f64)).sum::<f64>());
    let room = a.midpoint(b) - by_chance;
    if room > 1e-8 { (a + b - both - by_chance) / room } else { 1.0 }
}

/// The expected mutual information of random partitions with these sizes. Equal sizes are handled
/// together and negligible terms are left out, so that a million users take only a moment.
fn information_by_chance(a: &[f64], b: &[f64], users: usize) -> f64 {
    let log_factorial = Vec::from_iter((0..=users).map(|count| libm::lgamma(count as f64 + 1.0)));
    let log_choices = |all: usize, some: usize| {
        log_factorial[all] - log_factorial[some] - log_factorial[all - some]
    };
    let [a, b] = [a, b].map(|sizes| {
        let mut sizes = Vec::from_iter(sizes.iter().map(|&size| size as u64));
        sizes.sort_unstable();
        Vec::from_iter(sizes.chunk_by(u64::eq).map(|same| (same[0] as usize, same.len() as f64)))
    });
    let of_pair = |a: usize, b: usize| {
        let mean = a as f64 * b as f64 / users as f64;
        let reach = 10.0 * mean.sqrt() + 20.0;
        let least = ((mean - reach) as usize).max((a + b).saturating_sub(users)).max(1);
        let term = |both: usize| {
            let ways = log_choices(a, both) + log_choices(users - a, b - both);
            libm::exp(ways - log_choices(users, b)) * both as f64 * libm::log(both as f64 / mean)
        };
        (least..=((mean + reach) as usize).min(a).min(b)).map(term).sum::<f64>() / users as f64
    };
    a.iter().flat_map(|a| b.iter().map(move |b| a.1 * b.1 * of_pair(a.0, b.0))).sum()
}

/// The adjusted Rand index (Hubert and Arabie, 1985). It is 1 when two partitions are the same, and
/// 0 when they agree only as often as expected by chance.
///
/// ```
/// use throng_core::measures::ari;
///
/// assert_eq!(ari(&[0, 0, 1, 1], &[7, 7, 3, 3]), 1.0);
/// assert!(ari(&[0, 0, 1, 1], &[0, 1, 0, 1]) < 0.0);
/// ```
pub fn ari(a: &[u32], b: &[u32]) -> f64 {
    let pairs = |size: f64| size * (size - 1.0) / 2.0;
    let all = pairs(a.len() as f64).max(1.0);
    let [a, b, both] = contingency(a, b).map(|sizes| sizes.into_iter().map(pairs).sum::<f64>());
    let room = a.midpoint(b) - a * b / all;
    if room > 0.0 { (both - a * b / all) / room } else { 1.0 }
}

/// Normalised mutual information of two covers of the same users, over the larger entropy
/// (McDaid, Greene and Hurley, 2011). Only communities that share a user are compared.
pub fn overlapping_nmi(a: &Cover, b: &Cover) -> f64 {
    let (members_of_a, members_of_b) = (a.members(), b.members());
    let (entropy_a, a_given_b) = entropies(&members_of_a, b, &members_of_b);
    let (entropy_b, b_given_a) = entropies(&members_of_b, a, &members_of_a);
    let larger = entropy_a.max(entropy_b);
    if larger > 0.0 { (entropy_a - a_given_b + entropy_b - b_given_a) / 2.0 / larger } else { 1.0 }
}

/// The summed entropy of communities, and what is left of it given each one's best match.
fn entropies(communities: &Groups, other: &Cover, other_members: &Groups) -> (f64, f64) {
    let users = f64::from(other.of_user.count());
    let entropy = |size: f64| entropy_term(size, users) + entropy_term(users - size, users);
    let (mut shared, mut whole, mut left) =
        (Tally::<u32>::new(other_members.count() as usize), 0.0, 0.0);
    for members in communities.iter() {
        shared.clear();
        members
            .iter()
            .flat_map(|&user| other.of_user.of(user))
            .for_each(|&community| shared.add(community, 1));
        let size = members.len() as f64;
        let given = |&community: &u32| {
            let (both, theirs) =
                (f64::from(shared.get(community)), other_members.of(community).len() as f64);
            let agreeing =
                entropy_term(both, users) + entropy_term(users - size - theirs + both, users);
            let differing = entropy_term(size - both, users) + entropy_term(theirs - both, users);
            // A community must not be matched with its complement.
            (agreeing >= differing).then(|| agreeing + differing - entropy(theirs))
        };
        whole += entropy(size);
        left += shared.keys().iter().filter_map(given).fold(entropy(size), f64::min);
    }
    (whole, left)
}
