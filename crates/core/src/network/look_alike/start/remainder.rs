//! Makes the number of links exact, whatever ends were left without a partner.

use std::collections::BTreeSet;

use crate::Random;
use crate::graph::Graph;
use crate::network::benchmark::Pairing;
use crate::network::draw_user;
use crate::network::look_alike::plan::Plan;

/// How many links a pair of ends tries to take over. After as many pairs fail in a row, the rest do
/// not try.
const MAX_TAKEOVERS: u32 = 200;

/// Two ends that cannot link to each other each take over one end of an existing link. Returns the
/// ends for which none was found.
pub(super) fn take_over(
    plan: &Plan,
    ends: Vec<u32>,
    pairing: &mut Pairing,
    random: &mut Random,
) -> Vec<u32> {
    let (mut left, mut failures) = (Vec::new(), 0);
    let component = |&user: &u32| plan.community_of(user).component;
    for two in ends.chunk_by(|a, b| component(a) == component(b)).flat_map(|same| same.chunks(2)) {
        let &[a, b] = two else {
            left.extend(two);
            continue;
        };
        let home = plan.community_of(a);
        let tries = if failures < MAX_TAKEOVERS { MAX_TAKEOVERS } else { 0 };
        let link = (0..tries).find_map(|tried| {
            let among =
                if 2 * tried < tries { home.members.clone() } else { 0..plan.users.len() as u32 };
            let x = among.start + random.below(among.len() as u32);
            let y = random.pick(pairing.friends_of(x))?;
            let is_near = component(&x) == home.component;
            (is_near && pairing.are_strangers(a, x) && pairing.are_strangers(b, y))
                .then_some((x, y))
        });
        let Some((x, y)) = link else {
            failures += 1;
            left.extend([a, b]);
            continue;
        };
        pairing.unlink(x, y);
        pairing.link(a, x);
        pairing.link(b, y);
        failures = 0;
    }
    left
}

/// Adds the small components, and then any links that are still missing, between strangers. The
/// leftover ends go first, within their community, and then every user in turn.
pub(super) fn completed(
    plan: &Plan,
    pairing: &Pairing,
    left: Vec<u32>,
    random: &mut Random,
) -> Graph {
    let (users, large) = (plan.homes.len() as u32, plan.users.len() as u32);
    let made = (0..large).flat_map(|a| pairing.friends_of(a).iter().map(move |&b| (a, b)));
    let made = made.filter(|(a, b)| a < b).chain(plan.fixed_links.iter().copied());
    let graph = Graph::from_links(users, made);
    let missing = (plan.links - graph.links()) as usize;
    if missing == 0 {
        return graph;
    }
    let mut added = BTreeSet::new();
    let mut degrees = Vec::from_iter(graph.degrees());
    let turns = left.into_iter().map(|user| (user, plan.community_of(user).members.clone()));
    for (user, among) in turns.chain((0..users).cycle().map(|user| (user, 0..users))) {
        let is_free = |other: u32| {
            let link = (user.min(other), user.max(other));
            other != user && graph.slot(user, other).is_none() && !added.contains(&link)
        };
        let (first, count) = (among.start, among.len() as u32);
        if degrees[user as usize] + 1 < count
            && let Some(at) =
                draw_user(count, random, |random| random.below(count), |at| is_free(first + at))
        {
            let other = first + at;
            added.insert((user.min(other), user.max(other)));
            [user, other].iter().for_each(|&end| degrees[end as usize] += 1);
        }
        if added.len() == missing {
            break;
        }
    }
    Graph::from_links(users, graph.pairs().chain(added.iter().copied()))
}
