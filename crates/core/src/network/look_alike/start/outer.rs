//! The links between communities.

use crate::Random;
use crate::graph::Groups;
use crate::network::benchmark::{Pairing, rounded_at_random};
use crate::network::look_alike::plan::{Community, Plan};
use crate::sorting::sort_by;

const FITTING_ROUNDS: u32 = 20;
/// The cap on the share of a user's links that leave their community. It is exceeded only if the
/// community is too small to hold the rest.
const MAX_OUTSIDE: f64 = 0.95;
/// The share of outer ends that stay in their own copy of the tables, which keeps their triangles.
const WITHIN_COPY: f64 = 0.8;

/// How many of each user's links leave their community. The share is a community's factor times a
/// degree class's, found by iterative proportional fitting.
pub(super) fn degrees(plan: &Plan, random: &mut Random) -> Vec<u32> {
    let targets: [Vec<f64>; 2] = [
        plan.communities.iter().map(|community| community.outside).collect(),
        plan.classes.iter().map(|class| class.outside).collect(),
    ];
    let mut factors = [targets[0].clone(), vec![1.0; targets[1].len().max(1)]];
    let keys = |user: usize| [plan.homes[user] as usize, plan.users[user].class.into()];
    let outer = |user: usize, factors: &[Vec<f64>; 2]| {
        let (degree, [home, class]) = (plan.users[user].degree, keys(user));
        let forced = (degree + 1).saturating_sub(plan.communities[home].members.len() as u32);
        let share = (factors[0][home] * factors[1][class]).min(MAX_OUTSIDE);
        (share * f64::from(degree)).max(forced.into())
    };
    for side in (0..FITTING_ROUNDS).flat_map(|_| [1, 0]).filter(|&side| !targets[side].is_empty()) {
        let mut sums = vec![[0.0; 2]; targets[side].len()];
        for (user, planned) in plan.users.iter().enumerate() {
            let [achieved, ends] = &mut sums[keys(user)[side]];
            (*achieved, *ends) =
                (*achieved + outer(user, &factors), *ends + f64::from(planned.degree));
        }
        for ((factor, [achieved, ends]), target) in
            factors[side].iter_mut().zip(sums).zip(&targets[side])
        {
            *factor *=
                if achieved > 0.0 { (target * ends / achieved).clamp(0.2, 5.0) } else { 1.0 };
        }
    }
    (0..plan.users.len()).map(|user| rounded_at_random(outer(user, &factors), random)).collect()
}

/// Pairs those of the outer ends that stay in their group, and returns the others.
pub(super) fn link_groups(
    plan: &Plan,
    mut ends: Vec<u32>,
    pairing: &mut Pairing,
    random: &mut Random,
) -> Vec<u32> {
    let stays = |end: &mut u32| {
        let beside = plan.community_of(*end).beside;
        beside > 0.0 && random.chance(beside)
    };
    let mut staying = Vec::from_iter(ends.extract_if(.., stays));
    let key = |&end: &u32| {
        let Community { component, copy, group, .. } = *plan.community_of(end);
        (component, copy, group)
    };
    sort_by(&mut staying, |a, b| key(a).cmp(&key(b)));
    for group in staying.chunk_by(|a, b| key(a) == key(b)) {
        ends.extend(pairing.pair(&mut group.to_vec(), |a, b| plan.are_apart(a, b), random));
    }
    ends
}

/// Pairs the outer ends within their component, and returns those that found no partner.
pub(super) fn link(
    plan: &Plan,
    ends: Vec<u32>,
    pairing: &mut Pairing,
    random: &mut Random,
) -> Vec<u32> {
    let components =
        plan.communities.iter().map(|community| community.component + 1).max().unwrap_or(1);
    // Each component has a pool for each copy, and a last one for all of them.
    let last = plan.copies;
    let pool = |&end: &u32| {
        let Community { component, copy, .. } = *plan.community_of(end);
        let pool = if plan.copies == 1 || random.chance(WITHIN_COPY) { copy } else { last };
        component * (last + 1) + pool
    };
    let keys = Vec::from_iter(ends.iter().map(pool));
    let by_pool = Groups::from_pairs(components * (last + 1), keys.into_iter().zip(ends));
    let (mut left, mut carried) = (Vec::new(), Vec::new());
    for (pool, number) in by_pool.iter().zip((0..=last).cycle()) {
        let mut ends = pool.to_vec();
        if number == last {
            ends.append(&mut carried);
        }
        carried.extend(pairing.pair(&mut ends, |a, b| plan.are_apart(a, b), random));
        if number == last {
            left.extend(pairing.pair(&mut std::mem::take(&mut carried), |_, _| true, random));
        }
    }
    left
}
