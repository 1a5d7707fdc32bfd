//! Makes the sets of a learnt attribute with several picks, where some users have more than others.

use rustc_hash::FxHashMap;

use super::{Correlation, Relations};
use crate::apportion::apportion;
use crate::data::{BETWEEN_PICKS, BLANK, Cells};
use crate::graph::{Groups, Labels};
use crate::people::Attribute;
use crate::random::Categorical;
use crate::{Random, batches};

const TRADES_A_USER: u32 = 20;
const LEAST_TRADES: u32 = 50_000;
/// How much more it weighs that two picks never occur together.
const NEVER_WEIGHT: f64 = 100.0;

/// The indices of the bits that are set.
fn members(mut set: u128) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let lowest = (set != 0).then(|| set.trailing_zeros())?;
        set &= set - 1;
        Some(lowest as usize)
    })
}

/// A column with a set for each of `filled` users, in no particular order, and then `blanks`.
pub(super) fn stock(
    attribute: &Attribute,
    relations: &Relations,
    [filled, blanks]: [u32; 2],
    random: &mut Random,
) -> Cells {
    let mut cells = attribute.empty_cells();
    let names = cells.schema.levels.clone();
    let mut sets = drawn(attribute, relations, filled, names.len(), random);
    trade(&mut sets, attribute, relations, f64::from(filled + blanks), random);

    let (mut texts, mut levels_of, mut positions) =
        (Labels::default(), Groups::default(), FxHashMap::default());
    let position = |set: u128| {
        *positions.entry(set).or_insert_with(|| {
            texts.push(
                &Vec::from_iter(members(set).map(|at| names[at].as_str())).join(BETWEEN_PICKS),
            );
            levels_of.push(members(set).map(|at| at as u32));
            texts.count() - 1
        })
    };
    cells.positions = sets.into_iter().map(position).chain((0..blanks).map(|_| BLANK)).collect();
    (cells.texts, cells.schema.levels_of, cells.schema.numbers) = (texts, levels_of, Vec::new());
    cells
}

/// Sets of the right sizes, with each value in about as many as its frequency asks for.
fn drawn(
    attribute: &Attribute,
    relations: &Relations,
    users: u32,
    values: usize,
    random: &mut Random,
) -> Vec<u128> {
    let shares = &attribute.shares()[..values];
    let most = attribute.pick.min(shares.iter().filter(|&&share| share > 0.0).count() as u32);
    let mut sizes = Vec::new();
    for (count, size) in apportion(users, &relations.picks).into_iter().zip(1..) {
        sizes.extend((0..count).map(|_| most.min(size)));
    }
    sizes.resize(users as usize, most);
    let mut quotas =
        Vec::from_iter(apportion(sizes.iter().sum(), shares).into_iter().map(f64::from));
    // The largest sets are the hardest to fill, so they come first.
    let draw = |(left, &size): (usize, &u32)| {
        let mut set = 0;
        for _ in 0..size {
            let weight = |at: usize| match quotas[at] {
                _ if set >> at & 1 == 1 => 0.0,
                quota if quota > left as f64 => 1e18,
                quota => quota.max(1e-9 * shares[at]),
            };
            let value = Categorical::new((0..values).map(weight)).quantile(random.unit());
            set |= 1_u128 << value;
            quotas[value] -= 1.0;
        }
        set
    };
    sizes.iter().enumerate().rev().map(draw).collect()
}

/// Trades single picks between the sets, until each two values occur together as often as their
/// correlation says.
fn trade(
    sets: &mut [u128],
    attribute: &Attribute,
    relations: &Relations,
    users: f64,
    random: &mut Random,
) {
    let own = relations.with.iter().find(|(name, _)| *name == attribute.name);
    let Some((_, correlations)) = own.filter(|_| !sets.is_empty()) else { return };
    let width = attribute.values.len();
    // For each two values: how many sets too many have both, and how much that weighs.
    let mut cells = vec![[0.0; 2]; width * width];
    for &set in &*sets {
        members(set).for_each(|a| members(set).for_each(|b| cells[a * width + b][0] += 1.0));
    }
    let shares = Vec::from_iter((0..width).map(|at| cells[at * width + at][0] / users));
    let values = Vec::from_iter(relations.terms.iter().map(|term| attribute.position(term)));
    let pairs = values.iter().flat_map(|&a| values.iter().map(move |&b| a.zip(b)));
    for (pair, correlation) in pairs.zip(correlations) {
        let Some((a, b)) = pair.filter(|(a, b)| a != b) else { continue };
        let variance = (shares[a] * (1.0 - shares[a]) * shares[b] * (1.0 - shares[b])).max(1e-12);
        let (share, weight) = match *correlation {
            Correlation::Of(r) => (shares[a] * shares[b] + r * variance.sqrt(), 1.0),
            Correlation::Never => (0.0, NEVER_WEIGHT),
        };
        cells[a * width + b] = [cells[a * width + b][0] - share * users, weight / variance];
    }
    let count = sets.len() as u32;
    batches::for_each(0..LEAST_TRADES + TRADES_A_USER * count, |_| {
        let [a, b] = [(); 2].map(|()| random.below(count) as usize);
        let only = [sets[a] & !sets[b], sets[b] & !sets[a]];
        let given =
            only.map(|set| members(set).nth(random.below(set.count_ones().max(1)) as usize));
        let [Some(x), Some(y)] = given else { return };
        // The picks that both have are paired with x and with y as often as before.
        let sides = [(only[0] & !(1 << x), 1.0), (only[1] & !(1 << y), -1.0)];
        let changes = || {
            let others =
                sides.into_iter().flat_map(|(set, sign)| members(set).map(move |at| (at, sign)));
            others.flat_map(|(other, sign)| [(x, other, -sign), (y, other, sign)])
        };
        let rise = |(value, other, change): (usize, usize, f64)| {
            let [error, weight] = cells[value * width + other];
            weight * (2.0 * error * change + 1.0)
        };
        if changes().map(rise).sum::<f64>() < 0.0 {
            for (value, other, change) in changes() {
                cells[value * width + other][0] += change;
                cells[other * width + value][0] += change;
            }
            [a, b].into_iter().for_each(|user| sets[user] ^= 1 << x | 1 << y);
        }
    });
}
