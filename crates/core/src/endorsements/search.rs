//! Searches for who holds which skills. The matrix does not depend on which user holds a set of
//! skills, so holders are anonymous here: each is a number with a set of skills as bits.

use super::objective::Objective;
use super::{SkillSettings, skills_in};
use crate::Random;

const SMALLEST_SAMPLE: usize = 24;
const LARGEST_SAMPLE: usize = 768;

pub(super) struct Search<'a> {
    objective: &'a Objective<'a>,
    random: &'a mut Random,
    pub sets: Vec<u64>,
    /// For each skill: all users, its holders first.
    orders: Vec<Vec<u32>>,
    pub counts: Vec<Vec<u32>>,
    pub delta: f64,
    moves: u64,
    /// δ after some numbers of moves.
    pub curve: Vec<(u64, f64)>,
}

impl<'a> Search<'a> {
    /// Starts with the best sizes, each skill held by random users.
    pub fn start(objective: &'a Objective, random: &'a mut Random) -> Self {
        let sizes = objective.best_sizes(random);
        let mut search = Self {
            objective,
            sets: vec![0; objective.eligible as usize],
            orders: sizes.iter().map(|_| random.order(objective.eligible)).collect(),
            random,
            counts: vec![vec![0; sizes.len()]; sizes.len()],
            delta: 0.0,
            moves: 0,
            curve: Vec::new(),
        };
        for (skill, &size) in sizes.iter().enumerate() {
            (0..size as usize).for_each(|place| search.flip(skill, search.orders[skill][place]));
        }
        search.delta = search.measure();
        search.curve.push((0, search.delta));
        search
    }

    fn size(&self, skill: usize) -> f64 {
        self.counts[skill][skill].into()
    }

    fn measure(&self) -> f64 {
        let pair = |a: usize, b: usize| {
            self.objective.pair([a, b], [self.size(a), self.size(b)], self.counts[a][b].into())
        };
        (0..self.counts.len())
            .map(|a| {
                self.objective.single(a, self.size(a)) + (0..a).map(|b| pair(a, b)).sum::<f64>()
            })
            .sum()
    }

    /// Gives a user a skill, or takes it away.
    fn flip(&mut self, skill: usize, user: u32) {
        let set = &mut self.sets[user as usize];
        *set ^= 1 << skill;
        let step = if *set >> skill & 1 == 1 { 1 } else { -1 };
        for other in skills_in(*set | 1 << skill) {
            self.counts[skill][other] = self.counts[skill][other].wrapping_add_signed(step);
            self.counts[other][skill] = self.counts[skill][other];
        }
    }

    fn note(&mut self, change: f64) {
        self.delta += change;
        self.moves += 1;
        if self.curve.last().is_none_or(|&(moves, _)| self.moves > moves + moves / 12) {
            self.curve.push((self.moves, self.delta.max(0.0)));
        }
    }

    /// Runs until δ reaches the threshold, or a number of trials in a row gain next to nothing.
    /// Swaps come first, as they keep the best sizes; adding and removing then take up any slack.
    pub fn run(&mut self, settings: &SkillSettings) {
        let skills = self.counts.len();
        for may_resize in [false, true] {
            let (mut samples, mut idle, mut mark) = (vec![SMALLEST_SAMPLE; skills], 0, self.delta);
            // In a large network each move gains little, however far there is to go.
            let least_gain = 0.2 / f64::from(self.objective.eligible.max(2000));
            for skill in (0..skills).cycle() {
                if self.delta <= settings.threshold || idle >= settings.trials {
                    break;
                }
                let swaps = self.swap_some(skill, samples[skill]);
                samples[skill] = match swaps {
                    0 => (samples[skill] * 2).min(LARGEST_SAMPLE),
                    1 => samples[skill],
                    _ => (samples[skill] * 3 / 4).max(SMALLEST_SAMPLE),
                };
                if may_resize {
                    (0..16).for_each(|_| self.try_resize(skill));
                }
                (idle, mark) = if self.delta < mark * (1.0 - least_gain * 10.0) {
                    (0, self.delta)
                } else {
                    (idle + 1, mark)
                };
            }
        }
        self.delta = self.measure();
        self.curve.retain(|&(moves, _)| moves < self.moves);
        self.curve.push((self.moves, self.delta));
    }

    /// Among a sample, hands a skill from holders who fit it least to others who fit it best.
    /// Returns how many such swaps lowered δ.
    fn swap_some(&mut self, skill: usize, sample: usize) -> u32 {
        let (holders, users) = (self.counts[skill][skill] as usize, self.sets.len());
        // By other skill: δ's steepness in the shared count, and its slope at the present one.
        let (mut steepness, mut slope) = ([0.0; 64], [0.0; 64]);
        for other in (0..self.counts.len()).filter(|&other| other != skill) {
            let (steep, lowest) =
                self.objective.parabola([skill, other], [self.size(skill), self.size(other)]);
            (steepness[other], slope[other]) =
                (steep, 2.0 * steep * (f64::from(self.counts[skill][other]) - lowest));
        }
        let finalists = 4 + sample / 12;
        let mut shortlist = |places: std::ops::Range<usize>, sign: f64| {
            let (length, is_whole) = (places.len(), places.len() <= sample);
            let mut draw = |at: usize| {
                places.start + if is_whole { at } else { self.random.below(length as u32) as usize }
            };
            // Fetched before any is weighed, so that the waits for memory overlap.
            let drawn: Vec<usize> = (0..length.min(sample)).map(&mut draw).collect();
            let fetch = |place: usize| (place, self.sets[self.orders[skill][place] as usize]);
            let fetched: Vec<(usize, u64)> = drawn.into_iter().map(fetch).collect();
            let weigh = |(place, set): (usize, u64)| {
                (sign * skills_in(set).map(|other| slope[other]).sum::<f64>(), place, set)
            };
            let mut list: Vec<_> = fetched.into_iter().map(weigh).collect();
            list.sort_by(|a, b| a.0.total_cmp(&b.0));
            list.dedup_by_key(|&mut (.., set)| set);
            list.into_iter().take(finalists).map(|(_, place, _)| place).collect::<Vec<_>>()
        };
        let (givers, mut takers) = (shortlist(0..holders, -1.0), shortlist(holders..users, 1.0));

        let mut swaps = 0;
        for giver in givers {
            let from = self.sets[self.orders[skill][giver] as usize] ^ 1 << skill;
            let change = |taker: usize| {
                let to = self.sets[self.orders[skill][taker] as usize];
                let lost = skills_in(from & !to).map(|other| steepness[other] - slope[other]);
                lost.chain(skills_in(to & !from).map(|other| steepness[other] + slope[other]))
                    .sum::<f64>()
            };
            let best = takers
                .iter()
                .enumerate()
                .map(|(at, &taker)| (change(taker), at))
                .min_by(|a, b| a.0.total_cmp(&b.0));
            let Some((change, at)) = best.filter(|&(change, _)| change < -1e-9 * self.delta) else {
                continue;
            };
            let taker = takers.remove(at);
            for (place, sign) in [(giver, -2.0), (taker, 2.0)] {
                let user = self.orders[skill][place];
                skills_in(self.sets[user as usize])
                    .for_each(|other| slope[other] += sign * steepness[other]);
                self.flip(skill, user);
            }
            self.orders[skill].swap(giver, taker);
            self.note(change);
            swaps += 1;
        }
        swaps
    }

    /// Gives the skill to a random user, or takes it from one, if that lowers δ.
    fn try_resize(&mut self, skill: usize) {
        let holders = self.counts[skill][skill] as usize;
        let is_adding = self.random.chance(0.5);
        let places = if is_adding { holders..self.sets.len() } else { 0..holders };
        if holders == 0 || places.len() <= usize::from(!is_adding) {
            return;
        }
        let place = places.start + self.random.below(places.len() as u32) as usize;
        let (user, step) = (self.orders[skill][place], if is_adding { 1.0 } else { -1.0 });
        let part = |step: f64| {
            let size = self.size(skill) + step;
            let both = |other: usize| {
                f64::from(self.counts[skill][other])
                    + step * (self.sets[user as usize] >> other & 1) as f64
            };
            let others = (0..self.counts.len()).filter(|&other| other != skill);
            self.objective.single(skill, size)
                + others
                    .map(|other| {
                        self.objective.pair([skill, other], [size, self.size(other)], both(other))
                    })
                    .sum::<f64>()
        };
        let change = part(step) - part(0.0);
        if change < -1e-9 * self.delta {
            self.flip(skill, user);
            self.orders[skill].swap(place, if is_adding { holders } else { holders - 1 });
            self.note(change);
        }
    }
}
