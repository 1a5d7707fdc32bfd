//! Who is married, and the surnames that follow from that and from descent.

use super::town::{FEMALE, Town};
use crate::Random;
use crate::sorting::{sort_by_key, sort_numbers};

/// In the order of [`Relationship`].
pub(super) const RELATIONSHIPS: [&str; 5] =
    ["Married", "Partnered", "Single", "Divorced", "Widowed"];

#[derive(Clone, Copy)]
pub(super) enum Relationship {
    Married,
    Partnered,
    Single,
    Divorced,
    Widowed,
}

pub(super) struct Marriages {
    /// Minors have none.
    pub relationships: Vec<Option<Relationship>>,
    /// People with the same number have the same surname.
    pub surnames: Vec<u32>,
}

impl Marriages {
    pub fn new(town: &Town, shared_surname: f64, random: &mut Random) -> Self {
        let mut relationships = Vec::from_iter((0..town.count()).map(|id| alone(town, id, random)));
        let mut surnames = birth_names(town);
        // A couple is married if its score is below 1, and the lowest scores share a surname.
        let scores = Vec::from_iter(town.couples().map(|couple| {
            let younger = f64::from(town[couple[0]].age.min(town[couple[1]].age));
            let years = younger - if town.children(couple[0]).is_empty() { 28.0 } else { 22.0 };
            random.unit() * (1.04 + libm::exp(-years / 7.0))
        }));
        let mut rising = scores.clone();
        sort_numbers(&mut rising);
        let sharing = (shared_surname * scores.len() as f64).round() as usize;
        let limit = rising.get(sharing).copied().unwrap_or(f64::MAX);
        for (couple, score) in town.couples().zip(scores) {
            let [giver, taker] = by_precedence(town, couple);
            if score < limit {
                surnames[taker as usize] = surnames[giver as usize];
            }
            let status = if score < limit.max(1.0) {
                Relationship::Married
            } else {
                Relationship::Partnered
            };
            couple.iter().for_each(|&id| relationships[id as usize] = Some(status));
        }
        Self { relationships, surnames }
    }
}

/// Puts first the one of a couple whose surname is passed on: the man, or the parent of the
/// children, or else the first.
fn by_precedence(town: &Town, [a, b]: [u32; 2]) -> [u32; 2] {
    let rank = |id: u32| (town[id].gender, !town.children(id).is_empty());
    if rank(b) > rank(a) { [b, a] } else { [a, b] }
}

fn birth_names(town: &Town) -> Vec<u32> {
    let mut oldest_first = Vec::from_iter(0..town.count());
    sort_by_key(&mut oldest_first, |&id| !u32::from(town[id].age));
    let mut surnames = vec![0; oldest_first.len()];
    for id in oldest_first {
        let giver = town.parents(id).reduce(|a, b| by_precedence(town, [a.min(b), a.max(b)])[0]);
        let founder =
            town[id].origin.map_or(id, |family| town.families[family as usize].children[0]);
        surnames[id as usize] = giver.map_or(founder, |parent| surnames[parent as usize]);
    }
    surnames
}

/// The status that an adult has if they have no partner.
fn alone(town: &Town, id: u32, random: &mut Random) -> Option<Relationship> {
    let (age, is_parent) = (f64::from(town[id].age), !town.children(id).is_empty());
    let half_widowed = if town[id].gender == FEMALE { 71.0 } else { 78.0 };
    let widowed = 0.92 / (1.0 + libm::exp((half_widowed - age) / 7.5));
    let divorced = ((age - 25.0) / 25.0).clamp(0.0, 1.0) * if is_parent { 0.85 } else { 0.45 };
    town[id].is_adult().then(|| match () {
        () if age >= 30.0 && random.chance(widowed) => Relationship::Widowed,
        () if random.chance(divorced) => Relationship::Divorced,
        () => Relationship::Single,
    })
}
