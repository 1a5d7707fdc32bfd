//! Decides which links are mutual, and which way each of the others leads.

use crate::Random;
use crate::data::Tie;
use crate::network::Network;

/// Links become mutual in this order.
#[derive(Clone, Copy)]
enum Priority {
    WasMutual,
    Ordinary,
    Fan,
}

/// For each slot of `network`, whether an arc leads along it. `before` is that network without its
/// `fans`.
pub(super) fn choose(
    before: &Network,
    network: &Network,
    fans: &[(u32, u32)],
    mutual: f64,
    random: &mut Random,
) -> Vec<bool> {
    let graph = &network.graph;
    let mut outgoing = graph.slots_of(fans.iter().copied());
    let had = before
        .outgoing
        .as_ref()
        .map(|_| graph.slots_of(before.links().map(|link| (link.source, link.target))));
    // Each key has a link's priority, then its random wait, and then its first slot.
    let mut keys = Vec::with_capacity(graph.links() as usize);
    for ((a, b), (forth, back)) in graph.pairs().zip(graph.slot_pairs()) {
        let [here, there] = [a, b].map(|user| f64::from(graph.degree(user)));
        // The less known of two is the likelier to follow the other.
        let leads_forth = random.chance(there / (here + there));
        let (priority, leads_forth) = match had.as_ref().map(|had| [had[forth], had[back]]) {
            _ if outgoing[forth] || outgoing[back] => (Priority::Fan, outgoing[forth]),
            Some([true, true]) => (Priority::WasMutual, leads_forth),
            Some([had_forth, _]) => (Priority::Ordinary, had_forth),
            None => (Priority::Ordinary, leads_forth),
        };
        (outgoing[forth], outgoing[back]) = (leads_forth, !leads_forth);
        // Equals and close ties follow back soonest.
        let tie = network.society.as_ref().map(|society| society.ties[forth]);
        let eagerness = here.min(there) / here.max(there) * tie.map_or(1.0, Tie::strength);
        let wait = ((random.exponential() / eagerness) as f32).abs().to_bits() >> 1;
        keys.push((priority as u64) << 62 | u64::from(wait) << 32 | forth as u64);
    }
    // With M of L links mutual, the reciprocity is 2M / (L + M).
    let count = (mutual * keys.len() as f64 / (2.0 - mutual)).round() as usize;
    if count < keys.len() {
        keys.select_nth_unstable(count);
    }
    let mut is_mutual = vec![false; outgoing.len()];
    keys[..count].iter().for_each(|&key| is_mutual[key as u32 as usize] = true);
    for (forth, back) in graph.slot_pairs().filter(|&(forth, _)| is_mutual[forth]) {
        (outgoing[forth], outgoing[back]) = (true, true);
    }
    outgoing
}
