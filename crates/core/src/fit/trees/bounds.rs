//! Finds what always holds between two columns: that one fixes the other, or bounds it.

use std::collections::BTreeMap;

use super::Variable;
use crate::people::{Attribute, AttributeKind, Lookup};
use crate::sorting::{Inserted, sort_by, sort_numbers};

/// A bound is kept if shuffling would break it in this share of the rows, and in so many rows. One
/// without an offset is likelier to be a law, and needs less.
const BROKEN_BY_CHANCE: [(f64, f64); 2] = [(0.002, 3.0), (0.01, 10.0)];
/// A few mistyped rows do not hide a bound if shuffling would break it this many times as often.
const MISTAKES: f64 = 50.0;
/// The most bounds from either side. The tightest are kept.
const MAX_BOUNDS: usize = 8;
/// A bound is looked for among this many rows, and then checked in all.
const FIRST_LOOK: usize = 5_000;

/// For each code of `by`, the one code that `own` has with it, if that is so for all.
pub(in crate::fit) fn lookup(own: &Variable, by: &Variable) -> Option<Vec<u16>> {
    let is_listed = |it: &Variable| {
        it.sets.is_empty() && it.lines() > 1 && (0..it.lines()).all(|code| it.is_single(code))
    };
    if !is_listed(own) || !is_listed(by) {
        return None;
    }
    let mut found = vec![None; by.lines()];
    for row in (0..own.codes.len()).filter(|&row| !own.is_altered[row] && !by.is_altered[row]) {
        if *found[usize::from(by.codes[row])].get_or_insert(own.codes[row]) != own.codes[row] {
            return None;
        }
    }
    let found: Vec<u16> = found.into_iter().collect::<Option<_>>()?;
    (0..own.lines() as u16).all(|code| found.contains(&code)).then_some(found)
}

/// The lookup by the first earlier column that fixes this one, if any does. The altered rows are
/// made to follow it too, or the two columns' totals would differ by a small count.
pub(super) fn apply_lookup(own: &mut Variable, earlier: &[Variable]) -> Option<Lookup> {
    let (by, codes) = earlier.iter().find_map(|by| Some((by, lookup(own, by)?)))?;
    own.codes = by.codes.iter().map(|&code| codes[usize::from(code)]).collect();
    own.has_few_blanks = false;
    let entry =
        |(from, &to): (usize, &u16)| (by.label(from).to_owned(), own.label(to.into()).to_owned());
    Some(Lookup {
        by: by.attribute.name.clone(),
        values: codes.iter().enumerate().map(entry).collect(),
    })
}

/// The bounds that earlier columns set from below and from above, each with its offset.
pub(in crate::fit) fn bounds(
    own: &Variable,
    earlier: &[&Variable],
    sample: &[u32],
    least: u32,
) -> [BTreeMap<String, f64>; 2] {
    let is_date = |it: &Variable| it.attribute.kind == AttributeKind::Date;
    let can_bound = |it: &Variable| {
        !it.numbers.is_empty() && it.labels.len() > 2 && is_date(it) == is_date(own)
    };
    let first = Vec::from_iter(
        sample.iter().map(|&row| row as usize).step_by(sample.len().div_ceil(FIRST_LOOK)),
    );
    [-1.0, 1.0].map(|sign| {
        let others = earlier.iter().filter(|other| can_bound(own) && can_bound(other));
        let mut found = Vec::from_iter(others.filter_map(|other| {
            let pair =
                |row: usize| [own.numbers[row], other.numbers[row]].map(|number| sign * number);
            let (offset, strength) = upper_bound(&mut first.iter().copied().map(pair), least)?;
            let offset = match first.len() < own.numbers.len() {
                true => upper_bound(&mut (0..own.numbers.len()).map(pair), least)?.0,
                false => offset,
            };
            Some((strength, (other.attribute.name.clone(), sign * offset + 0.0)))
        }));
        sort_by(&mut found, |a, b| b.0.total_cmp(&a.0));
        found.into_iter().take(MAX_BOUNDS).map(|(_, bound)| bound).inserted()
    })
}

/// A number between two earlier ones has room only if those are in the right order. This gives the
/// later of the two the bound that sees to it (Fourier–Motzkin elimination).
pub(super) fn add_implied(attributes: &mut [Attribute], variables: &[Variable]) {
    let place = |name: &String| {
        variables.iter().position(|it| it.attribute.name == *name).unwrap_or_default()
    };
    // The real rows need not be in that order where the number between is blank.
    for own in (0..attributes.len()).rev().filter(|&own| !variables[own].has_blanks) {
        let Some(relations) = attributes[own].learnt.as_ref() else { continue };
        let [lower, upper] = [&relations.at_least, &relations.at_most].map(|bounds| {
            Vec::from_iter(bounds.iter().map(|(name, &offset)| (place(name), offset)))
        });
        for (&(low, from), &(high, to)) in
            lower.iter().flat_map(|low| upper.iter().map(move |high| (low, high)))
        {
            let numbers = |at: usize| variables[at].numbers.iter().copied();
            let offset = ((to - from) * 1e9).round() / 1e9;
            let could_break = numbers(low).fold(f64::MIN, f64::max)
                > numbers(high).fold(f64::MAX, f64::min) + offset;
            let name = attributes[low.min(high)].name.clone();
            match attributes[low.max(high)].learnt.as_mut().filter(|_| could_break && low != high) {
                Some(later) if low > high => {
                    _ = later
                        .at_most
                        .entry(name)
                        .and_modify(|it| *it = it.min(offset))
                        .or_insert(offset)
                }
                Some(later) => {
                    _ = later
                        .at_least
                        .entry(name)
                        .and_modify(|it| *it = it.max(-offset))
                        .or_insert(0.0 - offset)
                }
                None => {}
            }
        }
    }
}

/// The offset d for which a ≤ b + d holds in every pair, and the share of the pairs that shuffling
/// would make break it. The offset is 0 unless a whole group reaches it.
fn upper_bound(pairs: &mut dyn Iterator<Item = [f64; 2]>, least: u32) -> Option<(f64, f64)> {
    let (mut own, mut others): (Vec<f64>, Vec<f64>) =
        pairs.filter(|[a, b]| !(a + b).is_nan()).map(|[a, b]| (a, b)).unzip();
    let differences = || own.iter().zip(&others).map(|(a, b)| a - b);
    let highest = (differences().reduce(f64::max)? * 1e9).round() / 1e9;
    let reached = differences().filter(|&difference| difference >= highest - 1e-9).count() as u32;
    let mistakes = own.iter().zip(&others).filter(|(a, b)| a > b).count() as u32;
    let offset = if reached >= least { highest } else { 0.0 };
    // Between two scales, most bounds are only the distance between their ends.
    let [greatest, lowest] = [
        own.iter().fold(f64::MIN, |a, &b| a.max(b)),
        others.iter().fold(f64::MAX, |a, &b| a.min(b)),
    ];
    if reached < least && mistakes >= least || greatest <= lowest + offset {
        return None;
    }
    let rows = own.len() as f64;
    sort_numbers(&mut own);
    sort_numbers(&mut others);
    let below =
        own.iter().map(|a| others.partition_point(|b| b + offset < a - 1e-9 * a.abs()) as f64);
    let by_chance = below.sum::<f64>() / rows;
    let (share, count) = BROKEN_BY_CHANCE[usize::from(offset != 0.0)];
    let needed = (share * rows).max(count).max(if reached < least {
        MISTAKES * f64::from(mistakes)
    } else {
        0.0
    });
    (by_chance >= needed).then_some((offset, by_chance / rows))
}
