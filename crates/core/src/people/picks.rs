//! Several picks from one list for each user, without repeats and with exact totals.

use rustc_hash::FxHashMap;

use super::Attribute;
use crate::Random;
use crate::apportion::apportion;
use crate::data::{BETWEEN_PICKS, Cells};
use crate::graph::{Groups, Labels};

/// How many users hold each value. None is held by more than all.
pub(super) fn totals(attribute: &Attribute, users: u32) -> Vec<u32> {
    let mut totals = apportion(users * attribute.pick, &attribute.shares());
    // A share that is slightly over 1 / picks asks for more holders than there are users. The
    // excess goes to the other values.
    let mut over: u32 = totals.iter().map(|total| total.saturating_sub(users)).sum();
    for (total, value) in totals.iter_mut().zip(&attribute.values) {
        let room = if value.frequency > 0.0 { users.saturating_sub(*total).min(over) } else { 0 };
        (*total, over) = (users.min(*total) + room, over - room);
    }
    totals
}

/// Gives each value to exactly its quota of `members`; no quota may exceed their number. `picks`
/// holds each user's preferred values, and is overwritten with those that they get, with their
/// first preference in front if it was granted. Earlier members choose first.
pub(super) fn grant(
    members: &[u32],
    quotas: &mut [u32],
    picks: &mut [u16],
    each: usize,
    random: &mut Random,
) {
    let (mut granted, mut highest_quota) = (Vec::new(), u32::MAX);
    for (&user, left) in members.iter().zip((1..=members.len() as u32).rev()) {
        let wishes = &mut picks[user as usize * each..][..each];
        granted.clear();
        // A value whose quota equals the number of users left must go to each of them.
        if highest_quota >= left {
            highest_quota = quotas.iter().copied().max().unwrap_or_default();
            granted
                .extend((0..).zip(&*quotas).filter(|(_, quota)| **quota == left).map(|(at, _)| at));
        }
        for &wish in &*wishes {
            if granted.len() < each && quotas[usize::from(wish)] > 0 && !granted.contains(&wish) {
                granted.push(wish);
            }
        }
        while granted.len() < each {
            let taken: u32 = granted.iter().map(|&value| quotas[usize::from(value)]).sum();
            let mut ticket = random.below(left * each as u32 - taken);
            let mut open = (0..).zip(&*quotas).filter(|(value, _)| !granted.contains(value));
            let is_drawn = |(_, quota): &(u16, &u32)| {
                ticket.checked_sub(**quota).map(|rest| ticket = rest).is_none()
            };
            let drawn = open.find(is_drawn).map(|(value, _)| value);
            granted.push(drawn.expect("the quotas add up to the picks that are left"));
        }
        granted.iter().for_each(|&value| quotas[usize::from(value)] -= 1);
        if let Some(first) = granted.iter().position(|&value| value == wishes[0]) {
            granted.swap(0, first);
        }
        wishes.copy_from_slice(&granted);
    }
}

/// The column in which each distinct set is a value, with its members as they are listed.
pub(super) fn cells(attribute: &Attribute, picks: &mut [u16]) -> Cells {
    let (mut texts, mut sets) = (Labels::default(), Groups::default());
    let mut numbers = FxHashMap::<&[u16], u32>::default();
    let each = attribute.pick as usize;
    picks.chunks_mut(each).for_each(<[u16]>::sort_unstable);
    let position = |set| {
        *numbers.entry(set).or_insert_with(|| {
            let names = set.iter().map(|&value| attribute.values[usize::from(value)].name.as_str());
            texts.push(&names.collect::<Vec<_>>().join(BETWEEN_PICKS));
            sets.push(set.iter().map(|&value| value.into()));
            texts.count() - 1
        })
    };
    let positions = picks.chunks(each).map(position).collect();
    let mut schema = attribute.empty_cells().schema;
    (schema.levels_of, schema.numbers) = (sets, Vec::new());
    Cells { texts, schema, positions }
}
