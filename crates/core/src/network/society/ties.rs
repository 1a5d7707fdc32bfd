//! The links that follow from families, households, classes, teams and streets.

use std::ops::Range;

use super::occupations::{AUTUMN, Occupations};
use super::town::{Town, days_ago};
use crate::data::{ADULT, LinkKind, LinkKinds, Society, Tie};
use crate::graph::Graph;
use crate::{Random, batches};

/// How many of the next households a household may know, and the chance for each two adults.
const NEXT_DOORS: u32 = 3;
const KNOWS_NEIGHBOUR: f64 = 0.45;
const PREGNANCY: u16 = 280;
/// Kin in another district meet less often, and their link has this share of the usual strength.
const FAR_KIN: f64 = 0.4;

/// Every reason for a link. A pair may be listed once for each kind.
pub(super) struct Ties {
    pub all: Vec<([u32; 2], Tie)>,
    pub random: Random,
}

/// Each two of a list.
pub(super) fn pairs(people: &[u32]) -> impl Iterator<Item = [u32; 2]> {
    people.iter().enumerate().flat_map(|(at, &a)| people[at + 1..].iter().map(move |&b| [a, b]))
}

impl Ties {
    /// Adds a link whose strength is near the usual one. It never begins before either birth.
    pub fn add(&mut self, town: &Town, [a, b]: [u32; 2], kind: LinkKind, usual: f64, days: u16) {
        let strength = usual + usual.min(1.0 - usual) * 0.6 * (self.random.unit() - 0.5);
        let days = days.min(town[a].days_old).min(town[b].days_old);
        self.all.push(([a.min(b), a.max(b)], Tie::new(kind, strength, days)));
    }

    pub fn add_kin(&mut self, town: &Town) {
        const FROM_BIRTH: u16 = u16::MAX;
        let closeness = |[a, b]: [u32; 2], at_home: f64, apart: f64| {
            let [a, b] = [a, b].map(|id| town[id].household);
            match () {
                () if a == b => at_home,
                () if town.map.share_district(a, b) => apart,
                () => apart * FAR_KIN,
            }
        };
        batches::for_each(town.families.iter(), |family| {
            for pair in pairs(&family.children) {
                self.add(town, pair, LinkKind::Sibling, closeness(pair, 0.7, 0.45), FROM_BIRTH);
            }
            for (&parent, &child) in family
                .parents
                .iter()
                .flatten()
                .flat_map(|parent| family.children.iter().map(move |child| (parent, child)))
            {
                self.add(
                    town,
                    [parent, child],
                    LinkKind::Parent,
                    closeness([parent, child], 0.85, 0.6),
                    FROM_BIRTH,
                );
                for pair in town.parents(parent).map(|grandparent| [grandparent, child]) {
                    self.add(
                        town,
                        pair,
                        LinkKind::Relative,
                        closeness(pair, 0.6, 0.35),
                        FROM_BIRTH,
                    );
                }
            }
        });
        batches::for_each(town.couples(), |couple| {
            let days = self.time_together(town, couple);
            self.add(town, couple, LinkKind::Partner, 0.95, days);
            for [one, other] in [couple, [couple[1], couple[0]]] {
                let is_step_parent = town[one].own_family != town[other].own_family;
                let stepchildren = town.children(other).iter().copied().filter(|_| is_step_parent);
                for pair in town.parents(other).chain(stepchildren).map(|relative| [one, relative])
                {
                    self.add(town, pair, LinkKind::Relative, closeness(pair, 0.5, 0.25), days);
                }
            }
        });
    }

    /// Two parents met before their first child was born, even if one was not yet 18.
    fn time_together(&mut self, town: &Town, [a, b]: [u32; 2]) -> u16 {
        let longest = town[a].days_since(ADULT).min(town[b].days_since(ADULT));
        let births =
            [a, b].into_iter().flat_map(|id| town.children(id)).map(|&id| town[id].days_old);
        match births.clone().max() {
            Some(first) if town[a].own_family == town[b].own_family => {
                let latest = first + PREGNANCY;
                latest + days_ago(4.0, longest.saturating_sub(latest), &mut self.random)
            }
            Some(_) => {
                days_ago(5.0, births.min().unwrap_or_default().min(longest), &mut self.random)
            }
            None => longest - days_ago(11.0, longest, &mut self.random),
        }
    }

    /// Links those of a household who are no kin, and adults with some of their neighbours. `kin`
    /// has the links so far.
    pub fn add_homes(&mut self, town: &Town, kin: &Graph) {
        let moved_in = |members: Range<u32>| {
            let is_flatshare =
                members.len() > 1 && kin.slot(members.start, members.start + 1).is_none();
            let heads = members.take(2).filter(|&id| {
                town[id].origin.is_none()
                    || town.parents(id).all(|parent| town[parent].household != town[id].household)
            });
            let longest = heads.map(|id| town[id].days_since(ADULT)).min().unwrap_or_default();
            days_ago(if is_flatshare { 2.5 } else { 10.0 }, longest, &mut self.random)
        };
        let moved_in = Vec::from_iter(town.households().map(moved_in));
        batches::for_each(0..town.count(), |a| {
            let home = town[a].household;
            let last = (home + NEXT_DOORS).min(moved_in.len() as u32 - 1);
            for b in a + 1..town.members(last).end {
                let other = town[b].household;
                let days = moved_in[home as usize].min(moved_in[other as usize]);
                if other == home && kin.slot(a, b).is_none() {
                    self.add(town, [a, b], LinkKind::Housemate, 0.45, days);
                } else if other != home
                    && town[a].is_adult()
                    && town[b].is_adult()
                    && town.map.share_district(home, other)
                    && self.random.chance(KNOWS_NEIGHBOUR)
                {
                    self.add(town, [a, b], LinkKind::Neighbour, 0.07, days);
                }
            }
        });
    }

    pub fn add_groups(&mut self, town: &Town, occupations: &Occupations) {
        let joined = |id: u32| occupations.joined[id as usize];
        batches::for_each(
            occupations.groups.iter().zip(occupations.members.iter()),
            |(group, members)| {
                let (kind, usual) = if group.is_class {
                    (LinkKind::Classmate, 0.1)
                } else {
                    (LinkKind::Colleague, 0.15)
                };
                pairs(members).for_each(|[a, b]| {
                    self.add(town, [a, b], kind, usual, joined(a).min(joined(b)))
                });
            },
        );
        for (teacher, pupils) in occupations.teachers.iter().zip(occupations.members.iter()) {
            for pair in pupils.iter().filter_map(|&pupil| Some([(*teacher)?, pupil])) {
                self.add(town, pair, LinkKind::Teacher, 0.08, AUTUMN);
            }
        }
    }

    pub fn graph(&self, people: u32) -> Graph {
        Graph::from_links(people, self.all.iter().map(|&([a, b], _)| (a, b)))
    }

    /// The graph of the pairs that have one of these kinds, and a society with all that links each
    /// pair. `user_of` leaves some people out, and keeps the others in order.
    pub fn merged(self, users: u32, user_of: &[Option<u32>], kinds: LinkKinds) -> (Graph, Society) {
        let kept = self
            .all
            .iter()
            .filter_map(|&([a, b], tie)| Some((user_of[a as usize]?, user_of[b as usize]?, tie)));
        let links = kept.clone().filter(|(.., tie)| tie.kinds.meets(kinds)).map(|(a, b, _)| (a, b));
        let graph = Graph::from_links(users, links);
        let mut ties = vec![Tie::default(); graph.rows().items().len()];
        let mut parts = Vec::new();
        batches::for_each(kept, |(a, b, tie)| {
            let Some(slot) = graph.slot(a, b) else { return };
            let earlier = ties[slot];
            if earlier != Tie::default() {
                parts.extend((earlier.kinds.iter().count() == 1).then_some(([a, b], earlier)));
                parts.push(([a, b], tie));
            }
            ties[slot] = earlier.with(tie);
        });
        batches::for_each(graph.slot_pairs(), |(forwards, back)| ties[back] = ties[forwards]);
        (graph, Society { ties, parts, ..Society::default() })
    }
}
