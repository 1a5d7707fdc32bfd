//! Swaps values between users until a column's correlations and links meet their targets. The
//! energy that it lowers is a sum of squared errors, each measured in standard errors.

use super::correlations::Correlations;
use super::limits::Limits;
use super::links::{HOMOPHILY_WEIGHT, Links, huber_loss};
use crate::graph::Groups;
use crate::measures::Mixing;
use crate::random::Categorical;
use crate::{Random, batches};

/// The search ends when the errors are this many standard errors on average.
const CLOSE_ENOUGH: f64 = 0.05;
/// A round has as many trials as there are users, within these limits.
const ROUND: [u64; 2] = [5_000, 100_000];
/// The search has stalled when a round lowers the energy by less than this share.
const LEAST_GAIN: f64 = 0.01;
const TRIALS_A_USER: u64 = 200;
/// Beyond these trials in all, only so many more are made for each user. Links take longer to
/// settle than correlations do.
const TABLE_BUDGET: [u64; 2] = [150_000, 4];
const NETWORK_BUDGET: [u64; 2] = [1_000_000, 40];
/// With links to steer, the energy may rise by this much at first, or the search would stop at the
/// first pattern that it met. The allowance fades out over this share of the trials.
const HEAT: f64 = 0.3;
const COOLING: f64 = 0.7;

pub(super) struct Steering<'a> {
    pub limits: &'a Limits<'a>,
    pub correlations: Correlations<'a>,
    pub links: Option<Links<'a>>,
    /// For several picks: their homophily, and its target.
    pub set_mixing: Option<(Mixing<'a>, f64)>,
}

/// Each value that was dealt is a *token*, which passes from user to user. Drawing tokens rather
/// than users lets rare values be tried more often.
struct Tokens {
    of_class: Groups,
    classes: Categorical,
    holders: Vec<u32>,
    of_user: Vec<u32>,
}

impl Steering<'_> {
    fn energy(&self, users: f64) -> (f64, usize) {
        let of_sets = self
            .set_mixing
            .as_ref()
            .map(|(mixing, target)| (set_energy(mixing.value(), *target, users), 1));
        let parts =
            [Some(self.correlations.energy()), self.links.as_ref().map(Links::energy), of_sets];
        parts.into_iter().flatten().fold((0.0, 0), |sum, part| (sum.0 + part.0, sum.1 + part.1))
    }

    pub fn run(&mut self, slots: &mut [u32], random: &mut Random) {
        let (users, table) = (slots.len() as u64, self.limits.table);
        let has_links = self.links.is_some() || self.set_mixing.is_some();
        let [in_all, for_each] = if has_links { NETWORK_BUDGET } else { TABLE_BUDGET };
        let trials = (TRIALS_A_USER * users.max(ROUND[0] / 10)).min(in_all + for_each * users);
        let round = users.clamp(ROUND[0], ROUND[1]);

        let classes =
            Vec::from_iter(slots.iter().map(|&slot| table.class_of[slot as usize].into()));
        let of_class = Groups::by_key(table.classes as u32, &classes);
        let mut tokens = Tokens {
            classes: Categorical::new(of_class.iter().map(|tokens| (tokens.len() as f64).sqrt())),
            holders: (0..users as u32).collect(),
            of_user: (0..users as u32).collect(),
            of_class,
        };
        let mut surplus = Vec::from_iter(table.expected.iter().map(|count| -count));
        slots.iter().zip(0..).for_each(|(&slot, user)| surplus[table.cell(user, slot)] += 1.0);

        let mut before = f64::INFINITY;
        for start in (0..trials).step_by(round as usize) {
            let (energy, targets) = self.energy(users as f64);
            let cooled = start as f64 / (COOLING * trials as f64);
            let heat = if has_links { HEAT * (1.0 - cooled).max(0.0) } else { 0.0 };
            let has_stalled = heat == 0.0 && energy > (1.0 - LEAST_GAIN) * before;
            if energy <= CLOSE_ENOUGH * CLOSE_ENOUGH * targets as f64 || has_stalled {
                return;
            }
            before = if heat == 0.0 { energy } else { f64::INFINITY };
            batches::for_each(0..round, |_| {
                self.trial(slots, &mut tokens, &mut surplus, heat, random)
            });
        }
    }

    /// Tries one swap. `surplus` has how many users too many are in each cell of the leaves' table.
    #[inline]
    fn trial(
        &mut self,
        slots: &mut [u32],
        tokens: &mut Tokens,
        surplus: &mut [f64],
        heat: f64,
        random: &mut Random,
    ) {
        let (limits, table, count) = (self.limits, self.limits.table, slots.len() as u32);
        let class = tokens.classes.quantile(random.unit()) as u32;
        let a = tokens.holders[random.pick(tokens.of_class.of(class)).unwrap_or_default() as usize];
        let b = match random.bits() % 2 {
            0 => random.pick(table.members.of(table.leaf_of[a as usize])).unwrap_or(a),
            _ => random.below(count),
        };
        let (users, [of_a, of_b]) = ([a, b], [slots[a as usize], slots[b as usize]]);
        if of_a == of_b
            || !limits.allow(a, of_b)
            || !limits.allow(b, of_a)
            || !limits.keep_rules(users, [of_a, of_b])
        {
            return;
        }
        let moves = [(a, of_a, -1.0), (a, of_b, 1.0), (b, of_b, -1.0), (b, of_a, 1.0)]
            .map(|(user, slot, change)| (table.cell(user, slot), change));
        let changes_cells = moves[0].0 != moves[1].0 && moves[0].0 != moves[3].0;
        let moves = if changes_cells { &moves[..] } else { &[] };
        let of_cell = |&(cell, change): &(usize, f64)| {
            (2.0 * surplus[cell] * change + 1.0) / table.variances[cell]
        };
        let mut rise =
            moves.iter().map(of_cell).sum::<f64>() + self.correlations.trial(users, [of_a, of_b]);
        rise += self.links.as_mut().map_or(0.0, |links| links.trial(users));
        let mut set_sums = None;
        if let Some((mixing, target)) = &mut self.set_mixing {
            if !mixing.differ(a, b) {
                return;
            }
            let sums = *set_sums.insert(mixing.after_swap(a, b));
            let energy = |value| set_energy(value, *target, count.into());
            rise += energy(mixing.value_of(sums)) - energy(mixing.value());
        }
        if rise >= heat {
            return;
        }
        moves.iter().for_each(|&(cell, change)| surplus[cell] += change);
        self.correlations.accept();
        self.links.iter_mut().for_each(|links| links.accept(users));
        self.set_mixing
            .iter_mut()
            .zip(set_sums)
            .for_each(|((mixing, _), sums)| mixing.swap(a, b, sums));
        slots.swap(a as usize, b as usize);
        tokens.of_user.swap(a as usize, b as usize);
        users
            .into_iter()
            .for_each(|user| tokens.holders[tokens.of_user[user as usize] as usize] = user);
    }
}

fn set_energy(homophily: Option<f64>, target: f64, users: f64) -> f64 {
    HOMOPHILY_WEIGHT * users * huber_loss(homophily.unwrap_or_default() - target)
}
