//! Chooses the celebrities, and gives each of them fans.

use crate::Random;
use crate::apportion::apportion_within;
use crate::network::Network;
use crate::sorting::sort_by_key;

/// One user in this many is a celebrity.
const USERS_PER_CELEBRITY: usize = 20;
/// Fans fall with this power of a celebrity's rank. That gives followers the exponent of 2.28 that
/// Kwak and others (2010) measured on Twitter.
const ZIPF: f64 = 0.78;
/// The share of fans who are drawn by their degree. The others may be anyone.
const BY_DEGREE: f64 = 0.7;

/// Up to `total` arcs from a fan to a celebrity. No two join the same pair, and none repeats a
/// link.
pub(super) fn draw(network: &Network, total: u32, random: &mut Random) -> Vec<(u32, u32)> {
    let graph = &network.graph;
    // A society's children are neither celebrities nor fans.
    let has_account = |user: &u32| {
        network.society.as_ref().is_none_or(|town| town.residents[*user as usize].is_adult())
    };
    let accounts = Vec::from_iter((0..graph.users()).filter(has_account));
    let strangers = |user: u32| {
        let known = graph.neighbours(user).iter().filter(|other| has_account(other)).count();
        (accounts.len() - 1 - known) as u32
    };

    // Fame goes with being well connected, but only loosely.
    let mut ranked = accounts.clone();
    let fame = Vec::from_iter(
        graph.degrees().map(|degree| (f64::from(degree + 1) * libm::exp(random.normal())) as f32),
    );
    sort_by_key(&mut ranked, |&user| !fame[user as usize].to_bits());
    // Nobody wins over half of those whom they do not know, so a dense network needs more stars.
    let (mut limits, mut room) = (Vec::new(), 0);
    for &user in &ranked {
        if limits.len() * USERS_PER_CELEBRITY >= accounts.len() && room >= 2 * u64::from(total) {
            break;
        }
        let limit = strangers(user).div_ceil(2);
        room += u64::from(limit);
        limits.push(limit);
    }
    let weights = Vec::from_iter((1..=limits.len()).map(|rank| libm::pow(rank as f64, -ZIPF)));
    let counts = apportion_within(total, &weights, &limits);

    let mut ranks = vec![u32::MAX; graph.users() as usize];
    ranked.iter().zip(0..).for_each(|(&user, rank)| ranks[user as usize] = rank);
    // For each celebrity, the greater ones whose fan they have become.
    let mut idols = vec![Vec::new(); counts.len()];
    let (mut linked_to, mut fans) = (vec![u32::MAX; ranks.len()], Vec::new());
    let mut owed = 0;
    for (rank, (&celebrity, count)) in ranked.iter().zip(counts).enumerate() {
        let own_idols = std::mem::take(&mut idols[rank]);
        for &user in graph.neighbours(celebrity).iter().chain(&own_idols).chain([&celebrity]) {
            linked_to[user as usize] = celebrity;
        }
        let mut left = (count + owed).min(strangers(celebrity) - own_idols.len() as u32);
        owed = count + owed - left;
        while left > 0 {
            let among = if random.chance(BY_DEGREE) { graph.rows().items() } else { &accounts };
            let is_free = |fan: &u32| has_account(fan) && linked_to[*fan as usize] != celebrity;
            let Some(fan) = random.pick(among).filter(is_free) else { continue };
            linked_to[fan as usize] = celebrity;
            if let Some(idols) = idols.get_mut(ranks[fan as usize] as usize) {
                idols.push(celebrity);
            }
            fans.push((fan, celebrity));
            left -= 1;
        }
    }
    fans
}
