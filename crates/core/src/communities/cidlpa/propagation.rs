//! The labels, and how they spread.
//!
//! Within a snapshot, a label is either a user's number or, above all of those, the name of an
//! earlier community. At the snapshot's end, each new label takes over the name of the community
//! that it succeeds, or gets a new name.

use rustc_hash::FxHashMap;

use super::{Cidlpa, Vote};
use crate::Random;
use crate::graph::{Graph, Tally};
use crate::measures::shared_neighbours;
use crate::sorting::sort_by_key;

/// A user's labels with their belonging factors, which add up to 1. The strongest is first.
type LabelSet = Vec<(u32, f32)>;

pub(super) struct Propagation<'a> {
    settings: &'a Cidlpa,
    random: Random,
    /// Each user's labels. They are empty for a user who is absent.
    labels: Vec<LabelSet>,
    /// Each user's belonging to the informed state, S1.
    informed: Vec<f32>,
    /// For each named community, how many links of its members have changed since it was last
    /// found.
    churn: Vec<u32>,
}

impl<'a> Propagation<'a> {
    pub fn new(settings: &'a Cidlpa, users: u32, random: Random) -> Self {
        Self {
            settings,
            random,
            labels: vec![Vec::new(); users as usize],
            informed: vec![0.0; users as usize],
            churn: Vec::new(),
        }
    }

    pub fn labels(&self, user: u32) -> &[(u32, f32)] {
        &self.labels[user as usize]
    }

    pub fn label_count(&self) -> u32 {
        self.first_name() + self.churn.len() as u32
    }

    fn first_name(&self) -> u32 {
        self.labels.len() as u32
    }

    /// The position in `churn` of a user's strongest label, if that has a name.
    fn home(&self, user: u32) -> Option<usize> {
        Some(self.labels(user).first()?.0.checked_sub(self.first_name())? as usize)
    }

    /// Brings the labels from the snapshot `earlier` to `graph`, whose users are `present`.
    pub fn advance(&mut self, earlier: &Graph, graph: &Graph, present: impl Iterator<Item = u32>) {
        let mut is_present = vec![false; self.labels.len()];
        present.for_each(|user| is_present[user as usize] = true);
        let mut is_active = vec![false; self.labels.len()];
        let mut volumes = vec![0; self.churn.len()];
        for user in 0..graph.users() {
            let (before, now) = (earlier.neighbours(user), graph.neighbours(user));
            let changes = if before == now {
                0
            } else {
                before.len() + now.len() - 2 * shared_neighbours(before, now)
            };
            if let Some(home) = self.home(user) {
                self.churn[home] += changes as u32;
                volumes[home] += before.len().max(now.len());
            }
            if changes > 0 {
                self.informed[user as usize] = informed(graph, user);
                is_active[user as usize] = true;
            }
        }

        // Labels alone never split a community, so one that has changed much is found afresh.
        let is_stale = |(&churn, &volume): (&u32, &usize)| {
            churn > 0 && f64::from(churn) >= self.settings.renewal * volume as f64
        };
        let is_renewed: Vec<bool> = self.churn.iter().zip(&volumes).map(is_stale).collect();
        let mut restarted = Vec::new();
        for user in 0..graph.users() {
            let (home, at) = (self.home(user), user as usize);
            let is_cut_off = is_active[at] && graph.degree(user) == 0;
            if !is_present[at] {
                (self.labels[at], is_active[at]) = (Vec::new(), false);
            } else if is_cut_off || home.is_none_or(|home| is_renewed[home]) {
                restarted.extend(home.filter(|&home| is_renewed[home]).map(|home| (user, home)));
                (self.labels[at], is_active[at]) = (vec![(user, 1.0)], true);
            } else {
                let first_name = self.first_name();
                self.labels[at].retain(|&(label, _)| !is_renewed[(label - first_name) as usize]);
                normalise(&mut self.labels[at]);
            }
        }
        self.churn
            .iter_mut()
            .zip(is_renewed)
            .filter(|(_, is_renewed)| *is_renewed)
            .for_each(|(churn, _)| *churn = 0);

        self.sweep_until_still(graph, is_active);
        self.drop_contained();
        self.give_names(&restarted);
    }

    fn sweep_until_still(&mut self, graph: &Graph, mut is_active: Vec<bool>) {
        let mut tallies = [(); 3].map(|()| Tally::new(self.label_count() as usize));
        let mut active: Vec<u32> =
            (0..graph.users()).filter(|&user| is_active[user as usize]).collect();
        for _ in 0..self.settings.sweeps {
            self.random.shuffle(&mut active);
            for user in std::mem::take(&mut active) {
                is_active[user as usize] = false;
                if graph.degree(user) > 0 && self.update(graph, user, &mut tallies) {
                    let idle =
                        |other: &&u32| !std::mem::replace(&mut is_active[**other as usize], true);
                    active.extend(graph.neighbours(user).iter().filter(idle));
                }
            }
        }
    }

    /// Returns whether the user's labels changed, other than slightly in strength.
    fn update(
        &mut self,
        graph: &Graph,
        user: u32,
        [votes, voters, factors]: &mut [Tally<f32>; 3],
    ) -> bool {
        [&mut *votes, voters, factors].into_iter().for_each(Tally::clear);
        let voting = if self.settings.vote == Vote::Top { 1 } else { usize::MAX };
        for &other in graph.neighbours(user) {
            let informed = self.informed[other as usize];
            for (rank, &(label, factor)) in self.labels(other).iter().enumerate() {
                factors.add(label, factor);
                if rank < voting {
                    votes.add(
                        label,
                        ((1.0 - informed) * factor + informed * (1.0 - factor) / 3.0).max(1e-6),
                    );
                    voters.add(label, 1.0);
                }
            }
        }
        let current = &self.labels[user as usize];
        let winner = votes
            .keys()
            .iter()
            .copied()
            .reduce(|best, next| if votes.get(next) > votes.get(best) { next } else { best });
        // Apart from the winner, a label needs two voters, since one link does not make someone a
        // member.
        let candidates =
            votes.keys().iter().filter(|&&label| Some(label) == winner || voters.get(label) > 1.0);
        let mut set: LabelSet = candidates.map(|&label| (label, factors.get(label))).collect();
        let is_home = |label: u32| label == current[0].0;
        set.sort_unstable_by(|a, b| {
            b.1.total_cmp(&a.1).then(is_home(b.0).cmp(&is_home(a.0))).then(a.0.cmp(&b.0))
        });
        normalise(&mut set);
        set.truncate(
            set.iter()
                .filter(|(_, factor)| f64::from(*factor) >= self.settings.threshold - 1e-6)
                .count()
                .max(1),
        );
        normalise(&mut set);
        let has_changed = set.len() != current.len()
            || set
                .iter()
                .zip(current)
                .any(|(new, old)| new.0 != old.0 || (new.1 - old.1).abs() > 0.02);
        self.labels[user as usize] = set;
        has_changed
    }

    /// Drops each community that is contained in another. Of two equal ones, it drops the later.
    fn drop_contained(&mut self) {
        // For each label: the other labels that all of its holders have.
        let mut within: Vec<Option<Vec<u32>>> = vec![None; self.label_count() as usize];
        for set in &self.labels {
            let holds = |label: &u32| set.iter().any(|(held, _)| held == label);
            for &(label, _) in set {
                let others = || {
                    set.iter().map(|&(other, _)| other).filter(|&other| other != label).collect()
                };
                within[label as usize].get_or_insert_with(others).retain(holds);
            }
        }
        let is_within = |label: u32, other: u32| {
            within[label as usize].iter().flatten().any(|&container| container == other)
        };
        let age = |label: u32| label.wrapping_sub(self.labels.len() as u32);
        let is_dropped = |label: u32| {
            within[label as usize]
                .iter()
                .flatten()
                .any(|&other| !is_within(other, label) || age(other) < age(label))
        };
        let dropped: Vec<bool> = (0..self.label_count()).map(is_dropped).collect();
        for set in self.labels.iter_mut().filter(|set| set.len() > 1) {
            set.retain(|&(label, _)| !dropped[label as usize]);
            normalise(set);
        }
    }

    /// `restarted` has users with the community that they were in before it was renewed. Its name
    /// goes to the new community that has most of them.
    fn give_names(&mut self, restarted: &[(u32, usize)]) {
        let first_name = self.first_name();
        let mut moves: Vec<(u32, usize)> = restarted
            .iter()
            .map(|&(user, old)| (self.labels(user)[0].0, old))
            .filter(|&(label, _)| label < first_name)
            .collect();
        moves.sort_unstable();
        let mut flows: Vec<_> =
            moves.chunk_by(|a, b| a == b).map(|same| (same.len(), same[0])).collect();
        sort_by_key(&mut flows, |&(users, _)| !(users as u32));
        let (mut names, mut is_taken) = (FxHashMap::default(), vec![false; self.churn.len()]);
        for (_, (label, old)) in flows {
            if !names.contains_key(&label) && !std::mem::replace(&mut is_taken[old], true) {
                names.insert(label, old);
            }
        }
        for (label, _) in self.labels.iter_mut().flatten().filter(|(label, _)| *label < first_name)
        {
            let fresh = || {
                self.churn.push(0);
                self.churn.len() - 1
            };
            *label = first_name + *names.entry(*label).or_insert_with(fresh) as u32;
        }
    }
}

fn normalise(set: &mut LabelSet) {
    let sum: f32 = set.iter().map(|(_, factor)| factor).sum();
    set.iter_mut().for_each(|(_, factor)| *factor /= sum);
}

/// S1: the mean, over the user's neighbours, of the share of the user's other neighbours that
/// this one does not know.
fn informed(graph: &Graph, user: u32) -> f32 {
    let (friends, degree) = (graph.neighbours(user), graph.degree(user).max(1) as f32);
    let unknown = friends.iter().map(|&other| {
        (friends.len() - 1 - shared_neighbours(friends, graph.neighbours(other))) as u64
    });
    unknown.sum::<u64>() as f32 / (degree * degree)
}
