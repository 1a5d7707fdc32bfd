//! The people of a society and their families, as the later steps read them.

use std::ops::{Range, RangeInclusive};

use super::map::{Map, Spot};
use super::seating::{Home, Role};
use crate::Random;
use crate::data::ADULT;

pub(super) const FEMALE: u8 = 0;
pub(super) const MALE: u8 = 1;
pub(super) const MAX_PARTNER_GAP: i32 = 15;
/// The most years between the oldest and the youngest of a family's children.
pub(super) const MAX_SIBLING_SPAN: i32 = 22;
pub(super) const YEAR: f64 = 365.25;

/// By how many years a parent may be older than their child.
pub(super) fn parent_gaps(gender: u8) -> RangeInclusive<i32> {
    if gender == FEMALE { 18..=44 } else { 18..=59 }
}

#[derive(Clone, Copy)]
pub(super) struct Person {
    pub age: u8,
    pub gender: u8,
    pub role: Role,
    /// How many days ago they were born.
    pub days_old: u16,
    pub household: u32,
    pub partner: Option<u32>,
    /// The family in which they are a child, and that in which they are a parent.
    pub origin: Option<u32>,
    pub own_family: Option<u32>,
}

impl Person {
    pub fn is_adult(&self) -> bool {
        self.age >= ADULT
    }

    /// How many days ago they reached an age, or 0 if they have not. It errs on the late side.
    pub fn days_since(&self, age: u8) -> u16 {
        self.days_old.saturating_sub((f64::from(age) * YEAR).ceil() as u16)
    }
}

/// Siblings, with those of their parents who live in the town.
#[derive(Default)]
pub(super) struct Family {
    pub parents: [Option<u32>; 2],
    pub children: Vec<u32>,
}

pub(super) struct Town {
    pub map: Map,
    /// In the order of their households, and so of the map's curve.
    pub people: Vec<Person>,
    pub families: Vec<Family>,
    /// The first person of each household, and then the number of people.
    starts: Vec<u32>,
}

impl Town {
    /// `homes` are in the order of the map's households.
    pub fn new(map: Map, homes: &[Home]) -> Self {
        let mut town = Self { map, people: Vec::new(), families: Vec::new(), starts: vec![0] };
        for (home, household) in homes.iter().zip(0..) {
            let first = town.count();
            town.people.extend(home.seats.iter().map(|seat| Person {
                age: seat.age,
                gender: seat.gender,
                role: seat.role,
                days_old: 0,
                household,
                partner: None,
                origin: None,
                own_family: None,
            }));
            town.starts.push(town.count());
            let with = |has: fn(Role) -> bool| {
                home.seats
                    .iter()
                    .zip(first..)
                    .filter(move |(seat, _)| has(seat.role))
                    .map(|(_, id)| id)
            };
            let elders = with(|role| matches!(role, Role::Grandparent(_)));
            town.pair(with(|role| matches!(role, Role::Parent | Role::Partner)));
            town.pair(elders.clone());
            if with(|role| role == Role::Child).next().is_some() {
                let family = town.add_family(with(|role| role == Role::Parent));
                with(|role| role == Role::Child).for_each(|child| town.add_child(family, child));
            }
            if let Some(Role::Grandparent(whose)) = elders.clone().next().map(|id| town[id].role) {
                let family = town.add_family(elders);
                town.add_child(family, first + u32::from(whose));
            }
        }
        town
    }

    fn pair(&mut self, mut couple: impl Iterator<Item = u32>) {
        if let Some((a, b)) = couple.next().zip(couple.next()) {
            self.people[a as usize].partner = Some(b);
            self.people[b as usize].partner = Some(a);
        }
    }

    pub fn add_family(&mut self, mut parents: impl Iterator<Item = u32>) -> u32 {
        let (number, parents) = (self.families.len() as u32, [parents.next(), parents.next()]);
        parents.iter().flatten().for_each(|&id| self.people[id as usize].own_family = Some(number));
        self.families.push(Family { parents, children: Vec::new() });
        number
    }

    pub fn add_child(&mut self, family: u32, child: u32) {
        self.families[family as usize].children.push(child);
        self.people[child as usize].origin = Some(family);
    }

    pub fn count(&self) -> u32 {
        self.people.len() as u32
    }

    pub fn members(&self, household: u32) -> Range<u32> {
        self.starts[household as usize]..self.starts[household as usize + 1]
    }

    pub fn households(&self) -> impl Iterator<Item = Range<u32>> {
        self.starts.windows(2).map(|ends| ends[0]..ends[1])
    }

    pub fn residents_of(&self, district: u32) -> Range<u32> {
        let households = self.map.households_of(district);
        self.starts[households.start]..self.starts[households.end]
    }

    pub fn parents(&self, person: u32) -> impl Iterator<Item = u32> + use<> {
        let parents = self[person].origin.map(|family| self.families[family as usize].parents);
        parents.into_iter().flatten().flatten()
    }

    pub fn children(&self, person: u32) -> &[u32] {
        self[person].own_family.map_or(&[], |family| &self.families[family as usize].children)
    }

    /// Each couple once.
    pub fn couples(&self) -> impl Iterator<Item = [u32; 2]> + Clone {
        let pairs =
            self.people.iter().zip(0..).filter_map(|(person, id)| Some([id, person.partner?]));
        pairs.filter(|[a, b]| a < b)
    }

    /// Those for whom something holds, in ascending order.
    pub fn those(&self, mut holds: impl FnMut(&Person) -> bool) -> Vec<u32> {
        self.people.iter().zip(0..).filter(|(person, _)| holds(person)).map(|(_, id)| id).collect()
    }

    /// Where a spot falls in a list of people that is in ascending order.
    pub fn position_in(&self, people: &[u32], spot: Spot) -> usize {
        let first = self.starts[self.map.household_at(spot)];
        people.partition_point(|&person| person < first)
    }

    /// Someone of an ascending list who lives near a random spot around a person's home.
    pub fn find_around(&self, person: u32, people: &[u32], random: &mut Random) -> Option<u32> {
        let at = self.position_in(people, self.map.scatter(self[person].household, random));
        let at = (at + random.below(2) as usize).saturating_sub(1);
        people.get(at).or(people.last()).copied()
    }
}

impl std::ops::Index<u32> for Town {
    type Output = Person;

    #[inline]
    fn index(&self, person: u32) -> &Person {
        &self.people[person as usize]
    }
}

/// How many days ago something began, if it lasts for some years on average, and began at most
/// `limit` days ago.
pub(super) fn days_ago(mean_years: f64, limit: u16, random: &mut Random) -> u16 {
    // The remainder of an exponential variate has that law, cut off at the limit.
    ((mean_years * YEAR * random.exponential()) as u32 % (u32::from(limit) + 1)) as u16
}
