//! Codes a column whose cells hold several picks.

use super::variable::{MAX_LEARNT_VALUES, MAX_RARE_SHARE, Variable, free_text, is_reserved};
use crate::data::{BETWEEN_PICKS, UserColumn};
use crate::graph::Interner;
use crate::people::RARE_LEVEL;
use crate::sorting::sort_by_key;
use crate::words::counted;

/// The most picks that an attribute may have.
const MAX_PICKS: u32 = 20;

pub(super) fn variable(column: &UserColumn, least: u32) -> Result<Variable, String> {
    let (mut names, mut holders) = (Interner::default(), Vec::<u32>::new());
    let members = |(text, count): (std::borrow::Cow<str>, u32)| {
        let picks = text.split(BETWEEN_PICKS).map(str::trim).filter(|pick| !pick.is_empty());
        let picks = Vec::from_iter(picks.map(|pick| names.add(pick) as usize));
        holders.resize(names.count() as usize, 0);
        picks.iter().for_each(|&pick| holders[pick] += count);
        picks
    };
    let of_values = Vec::from_iter(column.values.iter().zip(column.holders()).map(members));
    let (names, positions) = names.sorted();
    let name = |pick: usize| names.get(positions[pick]);
    let mut common = Vec::from_iter(
        (0..holders.len()).filter(|&at| holders[at] >= least && !is_reserved(&name(at))),
    );
    sort_by_key(&mut common, |&at| !holders[at]);
    common.truncate(MAX_LEARNT_VALUES);
    let [all, held] =
        [holders.iter().sum::<u32>(), common.iter().map(|&at| holders[at]).sum()].map(f64::from);
    if held <= (1.0 - MAX_RARE_SHARE) * all {
        return Err(free_text(least));
    }
    let bit =
        |pick: &usize| 1_u128 << common.iter().position(|at| at == pick).unwrap_or(common.len());
    let of_values = Vec::from_iter(
        of_values.iter().map(|picks| picks.iter().map(bit).fold(0, |set, bit| set | bit)),
    );
    let real = Vec::from_iter(
        (0..column.users()).map(|row| column.position(row).map_or(0, |at| of_values[at as usize])),
    );
    let mut sets = real.clone();
    while thin_out(&mut sets, least) {}

    let used = sets.iter().fold(0, |used, set| used | set);
    let labels = common.iter().map(|&at| name(at).into_owned()).chain([RARE_LEVEL.into()]);
    let (bits, labels): (Vec<usize>, Vec<String>) =
        labels.enumerate().filter(|(bit, _)| used >> bit & 1 == 1).unzip();
    if labels.is_empty() {
        return Err(free_text(least));
    }
    let is_altered = sets.iter().zip(real).map(|(set, real)| *set != real).collect();
    for set in &mut sets {
        *set =
            bits.iter().enumerate().fold(0, |packed, (at, bit)| packed | (*set >> bit & 1) << at);
    }
    Ok(Variable {
        summary: format!(
            "It has several picks in a cell, from {}.",
            counted(labels.len() as u64, "value")
        ),
        codes: sets.iter().map(|&set| if set == 0 { labels.len() as u16 } else { 0 }).collect(),
        class_of: [vec![0; labels.len()], vec![1]].concat(),
        class_labels: vec![String::new()],
        labels,
        sets,
        is_altered,
        ..Variable::default()
    })
}

/// Takes away the picks that make for a small count: of those who have a value, of those who lack
/// it, or of those with some number of picks. Returns whether it took any.
fn thin_out(sets: &mut [u128], least: u32) -> bool {
    let used = sets.iter().fold(0, |used, set| used | set);
    let answers = sets.iter().filter(|&&set| set != 0).count() as u32;
    for bit in (0..u128::BITS).map(|at| 1 << at).filter(|bit| used & bit != 0) {
        let holders = sets.iter().filter(|&set| set & bit != 0).count() as u32;
        let surplus = match answers - holders {
            _ if holders < least => holders,
            lacking if (1..least).contains(&lacking) => least - lacking,
            _ => continue,
        };
        // Those with other picks go first, since they do not become blank.
        let mut losers = Vec::from_iter(sets.iter_mut().filter(|set| **set & bit != 0));
        sort_by_key(&mut losers, |set| u32::from(**set == bit));
        losers.into_iter().take(surplus as usize).for_each(|set| *set &= !bit);
        return true;
    }
    let mut sizes = [0; u128::BITS as usize + 1];
    sets.iter().for_each(|set| sizes[set.count_ones() as usize] += 1);
    let is_rare = |&size: &u32| {
        sizes[size as usize] > 0 && (sizes[size as usize] < least || size > MAX_PICKS)
    };
    let Some(size) = (1..=u128::BITS).rev().find(is_rare) else { return false };
    sets.iter_mut().filter(|set| set.count_ones() == size).for_each(|set| *set ^= 1 << set.ilog2());
    true
}
