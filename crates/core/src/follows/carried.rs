//! Carries what a network knew of its links over to its followers: kinds, weights and times.

use crate::Random;
use crate::data::{LinkKind, Tie};
use crate::graph::Graph;
use crate::history::{History, LinkSpell, Span};
use crate::network::Network;

/// In a society, a fan is hardly close to a celebrity at all.
const FAN_STRENGTH: f64 = 0.01;

/// For each slot of `graph`, the slot that its link had in `before`, whose links it all has.
fn earlier_slots<'a>(before: &'a Graph, graph: &'a Graph) -> impl Iterator<Item = Option<usize>> {
    (0..graph.users()).flat_map(move |user| {
        let mut earlier = before.neighbours(user).iter().zip(before.slots(user)).peekable();
        let row = graph.neighbours(user).iter();
        row.map(move |other| earlier.next_if(|(known, _)| *known == other).map(|(_, slot)| slot))
    })
}

/// The network with a graph that has more links. It has no direction, weights or history yet.
pub(super) fn onto(before: &Network, graph: Graph) -> Network {
    let mut society = before.society.clone();
    if let Some(society) = &mut society {
        let fan = Tie::new(LinkKind::Fan, FAN_STRENGTH, 0);
        let tie = |slot: Option<usize>| slot.map_or(fan, |slot| society.ties[slot]);
        society.ties = earlier_slots(&before.graph, &graph).map(tie).collect();
    }
    let has_fans = graph.links() > before.graph.links();
    Network {
        graph,
        society,
        outgoing: None,
        input_weights: None,
        history: None,
        predicted_exponent: before.predicted_exponent.filter(|_| !has_fans),
        ids: before.ids.clone(),
        columns: before.columns.clone(),
        planted: before.planted.clone(),
        inside: before.inside,
        targets: before.targets.clone(),
        warnings: before.warnings.clone(),
        coded_warnings: before.coded_warnings.clone(),
        imitated: before.imitated.clone(),
    }
}

/// Adds the weights and the history, once `network` has its arcs.
pub(super) fn along_arcs(before: &Network, network: &mut Network, fans: &[(u32, u32)], seed: u64) {
    network.input_weights = before.input_weights.as_ref().map(|_| weights(before, network));
    network.history =
        before.history.as_ref().map(|earlier| history(earlier, before, network, fans, seed));
}

/// An arc keeps its weight, or takes that of the arc that it answers. A fan's has the lowest.
fn weights(before: &Network, network: &Network) -> Vec<f64> {
    let given = || before.links().filter_map(|link| Some((link, link.input_weight?)));
    let lowest = given().map(|(_, weight)| weight).reduce(f64::min).unwrap_or_default();
    let mut weights = vec![lowest; network.graph.rows().items().len()];
    for is_answer in [true, false] {
        for (link, weight) in given() {
            let (a, b) = (link.source, link.target);
            let (from, to) = if is_answer { (b, a) } else { (a, b) };
            network.graph.slot(from, to).into_iter().for_each(|slot| weights[slot] = weight);
        }
    }
    let slots = weights.iter_mut().zip(network.outgoing.iter().flatten());
    slots.filter(|(_, is_arc)| !**is_arc).for_each(|(weight, _)| *weight = 0.0);
    weights
}

/// A link has had its final arcs for as long as it existed, and a fan has followed since both users
/// were there.
fn history(
    earlier: &History,
    before: &Network,
    network: &Network,
    fans: &[(u32, u32)],
    seed: u64,
) -> History {
    let (remaining, numbers) = (earlier.remaining(), earlier.final_numbers());
    let links = f64::from(network.graph.links());
    let mutual = f64::from(network.arcs().unwrap_or_default()) / links.max(1.0) - 1.0;
    let final_arcs = |a: u32, b: u32| {
        let (outgoing, graph) = (network.outgoing.as_ref()?, &network.graph);
        Some([outgoing[graph.slot(a, b)?], outgoing[graph.slot(b, a)?]])
    };
    let mut spells = Vec::new();
    let mut add = |spell: LinkSpell, [forth, back]: [bool; 2]| {
        spells.extend(forth.then_some(spell));
        spells.extend(back.then_some(LinkSpell {
            source: spell.target,
            target: spell.source,
            ..spell
        }));
    };
    for &spell in &earlier.links {
        let ends = numbers[spell.source as usize].zip(numbers[spell.target as usize]);
        let lasting = ends.filter(|&(a, b)| before.graph.slot(a, b).is_some());
        let of_ended = || {
            let seed = seed ^ u64::from(spell.source) << 32;
            let mut random = Random::numbered(seed, "ended follows", spell.target);
            let (is_mutual, leads_forth) = (random.chance(mutual), random.chance(0.5));
            match earlier.is_directed {
                true => [true, false],
                false => [is_mutual || leads_forth, is_mutual || !leads_forth],
            }
        };
        let of_lasting = |(a, b)| {
            let [forth, back] = final_arcs(a, b)?;
            let Some(had) = &before.outgoing else { return Some([forth, back]) };
            // An arc that the network already had keeps its own times.
            let [had_forth, had_back] =
                [had[before.graph.slot(a, b)?], had[before.graph.slot(b, a)?]];
            Some([forth || !had_forth, back && !had_back && spell.span.is_open()])
        };
        add(spell, lasting.and_then(of_lasting).unwrap_or_else(of_ended));
    }
    let open = earlier.users.iter().filter(|spell| spell.span.is_open());
    let arrivals = Vec::from_iter(open.map(|spell| spell.span.start));
    for &(fan, celebrity) in fans {
        let [source, target] = [fan, celebrity].map(|user| remaining[user as usize]);
        let span = Span::since(arrivals[fan as usize].max(arrivals[celebrity as usize]));
        add(LinkSpell { source, target, span }, final_arcs(fan, celebrity).unwrap_or_default());
    }
    let (times, ids, users) = (earlier.times.clone(), earlier.ids.clone(), earlier.users.clone());
    History {
        memberships: earlier.memberships.clone(),
        compartments: earlier.compartments.clone(),
        ..History::mended(times, ids, true, users, spells)
    }
}
