//! The values that a user may not have: those beyond a bound, those that never occur with their
//! earlier values, and those that their leaf lacks.

use super::Correlation;
use super::correlations::Partner;
use super::deal::LeafTable;
use crate::Random;
use crate::people::rules::{Constraints, RuleMatch};

/// How many partners are tried for a user: first within their leaf, and then anywhere.
const TRIES: u32 = 400;
/// On average over all users. A recipe that was edited may leave most of them without a partner.
const TRIES_A_USER: u64 = 40;
/// How many neighbouring values are tried where no swap helps.
const NEAREST: u32 = 200;
/// Sums of decimal fractions are not exact.
const SLACK: f64 = 1e-9;

pub(super) struct Limits<'a> {
    pub table: &'a LeafTable,
    /// The number of each position, and each user's least and greatest. They may be empty.
    pub numbers: &'a [f64],
    pub ranges: &'a [[f64; 2]],
    /// The terms of each slot, and those that each user must not have. They may be empty.
    pub masks: &'a [u128],
    pub banned: Vec<u128>,
    /// The rules that a user added, and which of them match each slot.
    pub rules: Option<(&'a Constraints<'a>, Vec<RuleMatch>)>,
}

/// For each user, the terms of the new column that never occur with their earlier values.
pub(super) fn banned_terms(partners: &[Partner], users: u32) -> Vec<u128> {
    let mut banned = Vec::new();
    for Partner { column, terms, targets, .. } in partners {
        let (width, mut of_slot) = (terms.scales.len(), Vec::new());
        for (cell, _) in
            targets.iter().enumerate().filter(|(_, it)| **it == Some(Correlation::Never))
        {
            of_slot.resize(terms.masks.len(), 0_u128);
            for (bans, mask) in of_slot.iter_mut().zip(&terms.masks) {
                *bans |= (mask >> (cell % width) & 1) << (cell / width);
            }
        }
        if !of_slot.is_empty() {
            banned.resize(users as usize, 0);
            banned.iter_mut().zip(0..).for_each(|(bans, user)| *bans |= of_slot[column.slot(user)]);
        }
    }
    banned
}

impl Limits<'_> {
    /// How far a slot's number is beyond the user's bounds.
    #[inline]
    pub fn excess(&self, user: u32, slot: u32) -> f64 {
        let (Some([least, greatest]), Some(number)) =
            (self.ranges.get(user as usize), self.numbers.get(slot as usize))
        else {
            return 0.0;
        };
        let excess = (least - number).max(number - greatest);
        if excess > SLACK * number.abs() { excess } else { 0.0 }
    }

    #[inline]
    pub fn is_banned(&self, user: u32, slot: u32) -> bool {
        self.banned.get(user as usize).is_some_and(|bans| bans & self.masks[slot as usize] != 0)
    }

    #[inline]
    fn is_known(&self, user: u32, slot: u32) -> bool {
        self.table.expected[self.table.cell(user, slot)] > 0.0 && !self.is_banned(user, slot)
    }

    #[inline]
    pub fn allow(&self, user: u32, slot: u32) -> bool {
        self.is_known(user, slot) && self.excess(user, slot) == 0.0
    }

    /// Whether the swap changes no rule's count.
    #[inline]
    pub fn keep_rules(&self, users: [u32; 2], slots: [u32; 2]) -> bool {
        let Some((constraints, marks)) = &self.rules else { return true };
        constraints.allow_swap(users, slots.map(|slot| marks[slot as usize]))
    }

    /// Swaps the values that break a limit, and then replaces those that no swap could mend.
    pub fn repair(&self, slots: &mut [u32], random: &mut Random) {
        let users = slots.len() as u32;
        let mut waiting = random.order(users);
        waiting.retain(|&user| !self.allow(user, slots[user as usize]));
        let (mut stuck, mut budget) = (Vec::new(), TRIES_A_USER * u64::from(users) + 500_000);
        while let Some(a) = waiting.pop() {
            let mates = self.table.members.of(self.table.leaf_of[a as usize]);
            for tried in 0..TRIES {
                if budget == 0 || self.allow(a, slots[a as usize]) {
                    break;
                }
                budget -= 1;
                let b = random
                    .pick(mates)
                    .filter(|_| tried < TRIES / 8)
                    .unwrap_or_else(|| random.below(users));
                let (of_a, of_b) = (slots[a as usize], slots[b as usize]);
                // Where bounds are tight, a value has to be passed on until it reaches someone
                // with room for it.
                let is_nearer = tried >= TRIES / 2
                    && self.is_known(b, of_a)
                    && self.excess(b, of_a) < self.excess(a, of_a);
                if self.allow(a, of_b)
                    && (self.allow(b, of_a) || is_nearer)
                    && self.keep_rules([a, b], [of_a, of_b])
                {
                    slots.swap(a as usize, b as usize);
                    waiting.push(b);
                }
            }
            stuck.extend((!self.allow(a, slots[a as usize])).then_some(a));
        }
        // Many are stuck only if the frequencies were edited, and then those come first.
        let are_few = stuck.len() <= 3 + slots.len() / 100;
        for user in stuck {
            let slot = slots[user as usize];
            if self.excess(user, slot) > 0.0 || are_few && !self.allow(user, slot) {
                slots[user as usize] = self.replacement(user, slots, random).unwrap_or(slot);
            }
        }
    }

    /// The nearest allowed value, or for a category that of someone in the same leaf.
    fn replacement(&self, user: u32, slots: &[u32], random: &mut Random) -> Option<u32> {
        let (old, blank) = (slots[user as usize], self.masks.len() as u32 - 1);
        let mut start = old;
        if let Some([least, greatest]) = self.ranges.get(user as usize).filter(|_| old < blank) {
            let number = self.numbers[old as usize].max(*least).min(*greatest);
            start = self.numbers.partition_point(|&other| other < number) as u32;
        }
        let mates = self.table.members.of(self.table.leaf_of[user as usize]);
        let of_mates = (0..NEAREST)
            .filter(|_| self.numbers.is_empty() || old == blank)
            .filter_map(|_| random.pick(mates));
        let near = (0..NEAREST)
            .flat_map(|step| [start.checked_sub(step), Some(start + step + 1)])
            .flatten();
        let mut candidates = Vec::from_iter(
            of_mates.map(|mate| slots[mate as usize]).chain(near.filter(|&slot| slot < blank)),
        );
        if let Some((constraints, marks)) = &self.rules {
            candidates.retain(|&slot| {
                constraints.broken(constraints.stratum(user), marks[slot as usize]) == 0
            });
        }
        candidates.retain(|&slot| self.excess(user, slot) == 0.0);
        let cost = |&slot: &u32| (self.is_banned(user, slot), !self.is_known(user, slot));
        let best = candidates.into_iter().min_by_key(cost)?;
        (self.excess(user, old) > 0.0 || cost(&best) < cost(&old)).then_some(best)
    }
}
