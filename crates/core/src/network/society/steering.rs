//! Adds the last friendships, and chooses them so that the online view reaches its transitivity.

use super::circles::{AGE_BANDS, age_band};
use super::friendships::Friendships;
use super::town::days_ago;
use crate::graph::{Graph, Groups, pairs_among, prefetch};
use crate::measures::{local_clustering, triangles};
use crate::{Random, batches};

const TRIES: u32 = 12;
/// The share of these friendships that join strangers whatever the transitivity is.
const STRANGERS: f64 = 0.15;
const CANDIDATES: usize = 6;
/// The mean local clustering is kept up to this multiple of the transitivity, which is about what
/// samples of Facebook have.
const CLUSTERING: f64 = 1.55;

struct Steering<'a, 'b> {
    friendships: &'a mut Friendships<'b>,
    random: &'a mut Random,
    /// The adults of each band of age in ascending order, each about once for every friend due.
    seekers: Groups,
    /// Among adults: the paths of two links, and how many of them a third closes.
    paths: u64,
    closed: u64,
    /// How many triangles each adult is in, and the sum of their local clustering.
    triangles: Vec<u32>,
    clustering: f64,
    /// The latest person to be looked at, for each of that person's friends and kin.
    marks: Vec<u32>,
}

/// Makes the friendships that are left, and returns the transitivity that the adults then have.
pub(super) fn steer(
    friendships: &mut Friendships,
    target: f64,
    random: &mut Random,
) -> Option<f64> {
    let town = friendships.town;
    let adults = town.those(|person| person.is_adult());
    let mut rows = Groups::default();
    for (row, person) in friendships.rows.iter().zip(&town.people) {
        rows.push(row.iter().copied().filter(|_| person.is_adult()));
    }
    let graph = Graph::from_rows(rows);
    let triangles = triangles(&graph);
    let closed = triangles.iter().copied().map(u64::from).sum();
    let clustering = local_clustering(&graph, &triangles).iter().sum();
    let paths = graph.degrees().map(pairs_among).sum();
    drop(graph);

    let mut askers = in_proportion(friendships, &adults, friendships.left, random);
    let seekers =
        in_proportion(friendships, &adults, friendships.left.max(adults.len() as u32), random);
    let bands = Vec::from_iter(seekers.iter().map(|&id| age_band(town[id].age, random)));
    let seekers = Groups::from_pairs(AGE_BANDS, bands.into_iter().zip(seekers));
    // One district is done after another, since its people are then in the processor's cache.
    let mut rest = &mut askers[..];
    for district in 0..town.map.districts {
        let end = town.residents_of(district).end;
        let (here, later) = rest.split_at_mut(rest.partition_point(|&id| id < end));
        random.shuffle(here);
        rest = later;
    }

    let marks = vec![u32::MAX; town.people.len()];
    let mut steering =
        Steering { friendships, random, seekers, paths, closed, triangles, clustering, marks };
    let targets = [target, CLUSTERING * target * adults.len() as f64];
    let (first_lacks, count) = (steering.lacks(targets), askers.len() as f64);
    let usual_degree =
        adults.iter().map(|&id| steering.row(id).len()).sum::<usize>() / adults.len().max(1);
    batches::for_each(askers.iter().zip(1..), |(&asker, done)| {
        // The lacks shrink evenly, so every district does its share.
        let (lacks, left) = (steering.lacks(targets), 1.0 - f64::from(done) / count);
        let [is_behind, is_loose] = [0, 1].map(|at| lacks[at] > first_lacks[at] * left);
        // A triangle among people with few friends adds much to the clustering, and little to the
        // transitivity.
        let helps = is_behind || is_loose && 3 * steering.row(asker).len() <= 4 * usual_degree;
        let closes = helps && !steering.random.chance(STRANGERS);
        steering.befriend_someone(asker, closes);
    });
    steering.fill_up(&adults);
    steering.fill_up(&town.those(|person| !person.is_adult()));
    (steering.paths > 0).then(|| steering.closed as f64 / steering.paths as f64)
}

/// A list of this length in ascending order, in which people appear by the friends that they lack.
fn in_proportion(
    friendships: &Friendships,
    people: &[u32],
    length: u32,
    random: &mut Random,
) -> Vec<u32> {
    let weight = |id: u32| friendships.due(id) + 0.05;
    let scale = f64::from(length) / people.iter().map(|&id| weight(id)).sum::<f64>();
    let (mut list, mut sum) = (Vec::with_capacity(length as usize), random.unit());
    for &id in people {
        sum += scale * weight(id);
        list.resize((sum as usize).min(length as usize), id);
    }
    list
}

impl Steering<'_, '_> {
    /// How many more paths would have to be closed for a transitivity, and how far the sum of the
    /// local clustering is below a target.
    fn lacks(&self, [transitivity, clustering]: [f64; 2]) -> [f64; 2] {
        [transitivity * self.paths as f64 - self.closed as f64, clustering - self.clustering]
    }

    /// What one triangle adds to someone's local clustering.
    fn share_of_triangle(&self, id: u32) -> f64 {
        let degree = self.row(id).len() as f64;
        1.0 / (degree * (degree - 1.0) / 2.0).max(1.0)
    }

    fn clustering_of(&self, pair: [u32; 2]) -> f64 {
        pair.iter()
            .map(|&id| f64::from(self.triangles[id as usize]) * self.share_of_triangle(id))
            .sum()
    }

    fn row(&self, id: u32) -> &[u32] {
        &self.friendships.rows[id as usize]
    }

    /// A row only grows, so the marks from an earlier look at the same person are still right.
    fn look_at(&mut self, id: u32) {
        self.friendships.rows[id as usize]
            .iter()
            .for_each(|&other| self.marks[other as usize] = id);
    }

    /// How many friends and kin someone shares with the person who was last looked at.
    fn common(&self, marked: u32, other: u32) -> u32 {
        self.row(other).iter().map(|&id| u32::from(self.marks[id as usize] == marked)).sum()
    }

    /// The share of two people's friends and kin who are `common` to both.
    fn overlap(&self, a: u32, b: u32, common: u32) -> f64 {
        let all = (self.row(a).len() + self.row(b).len()) as u32 - common;
        f64::from(common) / f64::from(all.max(1))
    }

    fn is_new_to(&self, marked: u32, other: u32) -> bool {
        other != marked && self.marks[other as usize] != marked
    }

    fn befriend_someone(&mut self, asker: u32, closes: bool) {
        self.look_at(asker);
        let found = closes.then(|| self.friend_of_friend(asker)).flatten();
        if let Some(other) = found.or_else(|| self.stranger(asker)) {
            self.befriend(asker, other);
        }
    }

    /// The best of a few by overlap. A single one would mostly be a hub, which opens more paths
    /// than it closes.
    fn friend_of_friend(&mut self, asker: u32) -> Option<u32> {
        // All walks take each step together, so that their waits for memory overlap.
        let (rows, mut ends) = (&self.friendships.rows, [asker; CANDIDATES]);
        for _ in 0..2 {
            ends = ends.map(|id| self.random.pick(&rows[id as usize]).unwrap_or(id));
            for row in ends.map(|id| &rows[id as usize]) {
                prefetch(row, (0..row.len() as u32).step_by(16));
            }
        }
        let score = |other: u32| {
            // The eighth root slightly favours those who still lack friends.
            let lack = (self.friendships.due(other) + 0.5).sqrt().sqrt().sqrt();
            (self.overlap(asker, other, self.common(asker, other)) * lack, other)
        };
        let candidates = ends.into_iter().filter(|&other| self.is_new_to(asker, other));
        candidates.map(score).max_by(|a, b| a.0.total_cmp(&b.0)).map(|(_, other)| other)
    }

    fn stranger(&mut self, asker: u32) -> Option<u32> {
        let town = self.friendships.town;
        (0..TRIES).find_map(|tries| {
            let seekers = self.seekers.of(age_band(town[asker].age, self.random));
            let other = match tries < TRIES / 2 {
                true => town.find_around(asker, seekers, self.random),
                false => self.random.pick(self.seekers.items()),
            };
            other.filter(|&other| self.is_new_to(asker, other))
        })
    }

    /// `marked` is the person who was last looked at.
    fn befriend(&mut self, marked: u32, other: u32) {
        let common = self.common(marked, other);
        let overlap = self.overlap(marked, other, common);
        let opened = (self.row(marked).len() + self.row(other).len()) as u64;
        let longest = self.friendships.longest(marked).min(self.friendships.longest(other));
        let (strength, days) =
            ((0.04 + 1.5 * overlap).min(0.5), days_ago(4.0, longest, self.random));
        let (pair, before) = ([marked, other], self.clustering_of([marked, other]));
        if !self.friendships.add(pair, strength, days) || !self.friendships.town[marked].is_adult()
        {
            return;
        }
        self.paths += opened;
        self.closed += 3 * u64::from(common);
        pair.iter().for_each(|&id| self.triangles[id as usize] += common);
        self.clustering += self.clustering_of(pair) - before;
        for &third in &self.friendships.rows[other as usize] {
            if self.marks[third as usize] == marked {
                self.triangles[third as usize] += 1;
                self.clustering += self.share_of_triangle(third);
            }
        }
    }

    /// Makes the few friendships that found no place. It tries every pair before it gives up.
    fn fill_up(&mut self, people: &[u32]) {
        if self.friendships.left == 0 {
            return;
        }
        let mut people = people.to_vec();
        self.random.shuffle(&mut people);
        let laps =
            (1..=people.len() / 2).flat_map(|lap| (0..people.len()).map(move |at| (lap, at)));
        for (lap, at) in laps {
            let pair = [people[at], people[(at + lap) % people.len()]];
            if self.friendships.left == 0 {
                return;
            } else if self.friendships.are_free(pair) {
                self.look_at(pair[0]);
                self.befriend(pair[0], pair[1]);
            }
        }
    }
}
