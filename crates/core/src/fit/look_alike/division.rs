//! Which communities a look-alike gets: Louvain's, pooled where they are small, and split where an
//! attribute divides them.

use super::pooling::LeastGroup;
use crate::graph::Graph;
use crate::measures::attribute_assortativity;
use crate::sorting::sort_by_key;

/// A community is split if an attribute has at least this assortativity inside it. The look-alike
/// would otherwise have no groups for the values to gather in, such as two school classes in one
/// year.
const MIN_SPLITTING_ASSORTATIVITY: f64 = 0.2;
const MIN_PIECE_SIZE: usize = 6;
/// How many of a community's users the search for a clique starts from.
const CLIQUE_STARTS: usize = 20;

pub(super) struct Community {
    pub members: Vec<u32>,
    /// The pieces of a community that was split share this number.
    pub group: u32,
}

/// A component's communities, largest first. `homes` has each user's Louvain community, and
/// `levels` their value of the attribute that friends share most, if there is one.
pub(super) fn divide(
    graph: &Graph,
    component: &[u32],
    homes: &[u32],
    levels: Option<&[u16]>,
    least: LeastGroup,
) -> Vec<Community> {
    let mut all = Vec::new();
    let found = pooled(grouped(component, |user| homes[user as usize]), least.fewest_members());
    for (mut members, group) in found.into_iter().rev().zip(0..) {
        members.sort_unstable();
        let pieces = match levels.filter(|levels| is_divided(graph, &members, levels)) {
            Some(levels) => pooled(
                grouped(&members, |user| levels[user as usize].into()),
                MIN_PIECE_SIZE.max(least.0),
            ),
            None => vec![members],
        };
        all.extend(pieces.into_iter().map(|members| Community { members, group }));
    }
    sort_by_key(&mut all, |community| !(community.members.len() as u32));
    all
}

/// The users grouped by `key`, smallest group first.
fn grouped(users: &[u32], key: impl Fn(u32) -> u32) -> Vec<Vec<u32>> {
    let mut users = users.to_vec();
    sort_by_key(&mut users, |&user| key(user));
    let mut groups = Vec::from_iter(users.chunk_by(|&a, &b| key(a) == key(b)).map(<[u32]>::to_vec));
    sort_by_key(&mut groups, |group| group.len() as u32);
    groups
}

/// Merges the groups that have fewer than `fewest` users. Going from the smallest up, each joins
/// the next group, and the last joins the one before it.
fn pooled(rising: Vec<Vec<u32>>, fewest: usize) -> Vec<Vec<u32>> {
    let mut pooled: Vec<Vec<u32>> = Vec::new();
    for members in rising {
        match pooled.last_mut() {
            Some(last) if last.len() < fewest => last.extend(members),
            _ => pooled.push(members),
        }
    }
    if let [.., before, last] = &mut pooled[..]
        && last.len() < fewest
    {
        before.append(last);
        pooled.pop();
    }
    pooled
}

/// Whether the attribute splits the members into groups. `members` must be sorted.
fn is_divided(graph: &Graph, members: &[u32], levels: &[u16]) -> bool {
    let index = |user: &u32| members.binary_search(user).ok().map(|at| at as u32);
    let links = members.iter().zip(0..).flat_map(|(&user, at)| {
        graph.later_neighbours(user).iter().filter_map(index).map(move |other| (at, other))
    });
    let values = Vec::from_iter(members.iter().map(|&user| levels[user as usize]));
    attribute_assortativity(&Graph::from_links(members.len() as u32, links), &values)
        .is_some_and(|assortativity| assortativity >= MIN_SPLITTING_ASSORTATIVITY)
}

/// The largest clique that a greedy search finds, from the members with the highest core numbers.
pub(super) fn clique_size(inside: &Graph, cores: &[u32], members: &[u32]) -> usize {
    let ranked = |users: &[u32]| {
        let mut users = users.to_vec();
        sort_by_key(&mut users, |&user| !inside.degree(user));
        sort_by_key(&mut users, |&user| !cores[user as usize]);
        users
    };
    let grown_from = |&first: &u32| {
        let mut clique = vec![first];
        for user in ranked(inside.neighbours(first)) {
            if clique.iter().all(|&member| inside.slot(user, member).is_some()) {
                clique.push(user);
            }
        }
        clique.len()
    };
    ranked(members).iter().take(CLIQUE_STARTS).map(grown_from).max().unwrap_or_default()
}
