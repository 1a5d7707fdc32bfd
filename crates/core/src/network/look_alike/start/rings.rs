//! The links inside a community, whose members stand on a ring.

use crate::Random;
use crate::network::benchmark::Pairing;
use crate::network::look_alike::plan::Community;
use crate::sorting::sort_by_key;

/// The noise that is added to the log degrees to order a ring, in standard deviations. Users of
/// similar degree close more triangles when they are adjacent, but an exact order would turn the
/// hubs into a core.
const DISORDER: f64 = 2.0;
/// A smaller clique forms by itself.
const MIN_CLIQUE: usize = 4;

/// Orders the members roughly from highest degree to lowest, and links the first ones into a
/// clique.
pub(super) fn with_clique(
    community: &Community,
    free: &mut [u32],
    pairing: &mut Pairing,
    random: &mut Random,
) -> Vec<u32> {
    let mut ring = Vec::from_iter(community.members.clone());
    random.shuffle(&mut ring);
    sort_by_key(&mut ring, |&user| !free[user as usize]);
    let has_room = |&(&user, others): &(&u32, u32)| free[user as usize] >= others;
    let size = ring.iter().zip(0..community.clique).take_while(has_room).count();
    let (clique, others) = ring.split_at_mut(if size >= MIN_CLIQUE { size } else { 0 });
    let log = |&user: &u32| libm::log1p(free[user as usize].into());
    let mean =
        |of: &dyn Fn(f64) -> f64| others.iter().map(log).map(of).sum::<f64>() / others.len() as f64;
    let middle = mean(&|value| value);
    let noise = DISORDER * mean(&|value| (value - middle) * (value - middle)).sqrt();
    let mut blurred = |user: &u32| log(user) + noise * random.unit();
    sort_by_key(others, |user| !(blurred(user) as f32).to_bits());
    for (at, &user) in clique.iter().enumerate() {
        clique[..at].iter().for_each(|&other| pairing.link(user, other));
        free[user as usize] -= clique.len() as u32 - 1;
    }
    ring
}

/// Links users to their neighbours on the ring. Starting with the user who has most free ends, each
/// links to those with the lowest distance per free end. `marks` is a buffer for marking a user's
/// friends.
pub(super) fn link_around(
    ring: &[u32],
    free: &mut [u32],
    marks: &mut [u32],
    pairing: &mut Pairing,
) {
    let size = ring.len() as u32;
    let mut order = Vec::from_iter(0..size);
    sort_by_key(&mut order, |&at| !free[ring[at as usize] as usize]);
    let mut candidates: Vec<u64> = Vec::new();
    for at in order {
        let user = ring[at as usize];
        let wanted = free[user as usize];
        pairing.friends_of(user).iter().for_each(|&friend| marks[friend as usize] = user);
        // Far enough to find partners when the near ones are taken.
        let reach = if wanted > 0 { (8 * wanted + 20).min(size / 2) } else { 0 };
        for distance in 1..=reach {
            for position in [at + distance, at + size - distance] {
                let other = ring[(position % size) as usize] as usize;
                if free[other] > 0 && std::mem::replace(&mut marks[other], user) != user {
                    let cost = distance as f32 / free[other] as f32;
                    candidates.push(u64::from(cost.to_bits()) << 32 | other as u64);
                }
            }
        }
        candidates.sort_unstable();
        for other in candidates.drain(..).take(wanted as usize).map(|both| both as u32) {
            pairing.link(user, other);
            free[user as usize] -= 1;
            free[other as usize] -= 1;
        }
    }
}
