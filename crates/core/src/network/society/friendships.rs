//! The friendships so far, and how many more each person is due.

use super::SocietyModel;
use super::occupations::Occupations;
use super::ties::{Ties, pairs};
use super::town::{Town, days_ago};
use crate::data::{ADULT, LinkKind};
use crate::graph::Graph;
use crate::{Random, batches};

/// Children who are younger have no friends.
const FIRST_FRIENDS: u8 = 3;
/// What anyone is due levels off at this share of the adults, or at this multiple of the mean. In a
/// village, a single larger hub would decide the clustering.
const MOST_OF_TOWN: f64 = 0.4;
const MOST_OF_MEAN: f64 = 70.0;

pub(super) struct Friendships<'a> {
    pub town: &'a Town,
    ties: &'a mut Ties,
    /// Each adult's adult friends and kin, which is the online view, and the same among minors.
    pub rows: Vec<Vec<u32>>,
    /// How many more friends each person should get. It may be below 0.
    pub due: Vec<f32>,
    /// How many friendships are still to be made.
    pub left: u32,
}

impl<'a> Friendships<'a> {
    pub fn new(
        town: &'a Town,
        model: &SocietyModel,
        kin: &Graph,
        ties: &'a mut Ties,
        random: &mut Random,
    ) -> Self {
        let due = sociability(town, model, random);
        let row = |id: u32| {
            let is_peer = |other: &&u32| town[**other].is_adult() == town[id].is_adult();
            let mut row =
                Vec::with_capacity(kin.degree(id) as usize + (1.3 * due[id as usize]) as usize + 2);
            row.extend(kin.neighbours(id).iter().filter(is_peer));
            row
        };
        Self {
            town,
            ties,
            rows: (0..town.count()).map(row).collect(),
            due,
            left: model.friendships(),
        }
    }

    /// Whether two people could still become friends. Minors have no adult friends.
    pub fn are_free(&self, [a, b]: [u32; 2]) -> bool {
        let [short, other] =
            if self.rows[a as usize].len() < self.rows[b as usize].len() { [a, b] } else { [b, a] };
        a != b
            && self.town[a].is_adult() == self.town[b].is_adult()
            && !self.rows[short as usize].contains(&other)
    }

    /// Makes two people friends, if they are free and the total is not yet met.
    pub fn add(&mut self, [a, b]: [u32; 2], strength: f64, days: u16) -> bool {
        let is_added = self.left > 0 && self.are_free([a, b]);
        if is_added {
            for [one, other] in [[a, b], [b, a]] {
                self.rows[one as usize].push(other);
                self.due[one as usize] -= 1.0;
            }
            self.left -= 1;
            self.ties.add(self.town, [a, b], LinkKind::Friend, strength, days);
        }
        is_added
    }

    /// How many days ago someone could first have made the friends that they have today.
    pub fn longest(&self, id: u32) -> u16 {
        let person = &self.town[id];
        person.days_since(if person.is_adult() { 12 } else { FIRST_FRIENDS.min(person.age) })
    }

    pub fn due(&self, id: u32) -> f64 {
        f64::from(self.due[id as usize]).max(0.0)
    }

    /// Some classmates and some colleagues become friends.
    pub fn add_in_groups(&mut self, occupations: &Occupations, random: &mut Random) {
        let due = self.due.clone();
        batches::for_each(
            occupations.groups.iter().zip(occupations.members.iter()),
            |(group, members)| {
                let (due, joined) = (
                    |id: u32| f64::from(due[id as usize]),
                    |id: u32| occupations.joined[id as usize],
                );
                // The share of their friends that people find in the group.
                let share = match group.is_class {
                    true if self.town[members[0]].is_adult() => 0.2,
                    true => 0.5,
                    false => 0.08,
                };
                let scale = share / members.iter().map(|&id| due(id)).sum::<f64>();
                for [a, b] in pairs(members) {
                    if random.chance((scale * due(a) * due(b)).min(0.9)) {
                        let longest = joined(a).min(joined(b));
                        self.add([a, b], 0.2, longest - days_ago(1.0, longest, random));
                    }
                }
            },
        );
    }
}

/// How many friends each person is due. It falls with age among adults, and rises among children.
fn sociability(town: &Town, model: &SocietyModel, random: &mut Random) -> Vec<f32> {
    let mut weights = Vec::from_iter(town.people.iter().map(|person| {
        let years = f64::from(person.age) - f64::from(ADULT);
        let (usual, spread) = match person.is_adult() {
            true => (libm::exp(-years / 80.0), model.spread),
            false => {
                ((1.0 + years / f64::from(ADULT + 1 - FIRST_FRIENDS)).max(0.0), 0.6 * model.spread)
            }
        };
        usual * libm::exp(spread * (random.normal() - spread / 2.0))
    }));
    let scale = |weights: &[f64]| {
        2.0 * f64::from(model.friendships()) / weights.iter().sum::<f64>().max(1e-300)
    };
    let adults = town.people.iter().filter(|person| person.is_adult()).count() as f64;
    let most = (MOST_OF_TOWN * adults).clamp(3.0 * model.friends, MOST_OF_MEAN * model.friends);
    let most = (most / scale(&weights)).max(1e-9);
    weights.iter_mut().for_each(|weight| *weight /= (1.0 + (*weight / most).powi(2)).sqrt());
    let scale = scale(&weights);
    weights.iter().map(|weight| (scale * weight) as f32).collect()
}
