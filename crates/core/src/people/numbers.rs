//! Numbers and dates. The quantile function is taken at (i + ½) / n, and those values are only ever
//! permuted, so that the quantiles are exact.

use super::attribute::MAX_DECIMALS;
use super::{Attribute, AttributeKind, AttributeValue};
use crate::data::{BLANK, Bands, Cells, ColumnSchema, Quantity, power_of_ten};
use crate::graph::{Groups, Labels};
use crate::sorting::sort_numbers;

/// One bin of a histogram. Its people are spread evenly from its least number to its greatest.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Bin {
    /// Its first number or date.
    pub least: Quantity,
    /// Its last, which may be the same.
    pub greatest: Quantity,
    /// How many people it has. Only the proportions between the bins matter.
    pub count: f64,
}

impl Bin {
    /// As in `7` or `18 to 25`.
    pub fn label(&self) -> String {
        match self.least == self.greatest {
            true => self.least.to_string(),
            false => format!("{} to {}", self.least, self.greatest),
        }
    }
}

pub(super) struct Distribution {
    /// At least two, rising, unless there are bins.
    quantiles: Vec<f64>,
    /// For each bin that has people: its ends, and the shares of the people before and after it.
    bins: Vec<([f64; 2], [f64; 2])>,
    step: f64,
    decimals: u32,
    is_date: bool,
}

impl Distribution {
    /// `None` for other kinds, and for quantiles that the recipe's checks refuse.
    pub fn of(attribute: &Attribute) -> Option<Self> {
        let is_date = attribute.kind == AttributeKind::Date;
        let quantiles: Vec<f64> =
            attribute.quantiles.iter().map(|quantile| quantile.value()).collect();
        let (people, mut before) = (attribute.bins.iter().map(|bin| bin.count).sum::<f64>(), 0.0);
        let bins = attribute.bins.iter().filter(|bin| bin.count > 0.0).map(|bin| {
            before += bin.count;
            (
                [bin.least.value(), bin.greatest.value()],
                [before - bin.count, before].map(|sum| sum / people),
            )
        });
        let bins = Vec::from_iter(bins);
        let is_sound = match attribute.bins.is_empty() {
            true => {
                quantiles.len() > 1
                    && quantiles.is_sorted()
                    && attribute.quantiles.iter().all(|quantile| quantile.is_date() == is_date)
            }
            false => !bins.is_empty() && bins.iter().flat_map(|(ends, _)| ends).is_sorted(),
        };
        let decimals = if is_date { 0 } else { attribute.decimals.min(MAX_DECIMALS) };
        (is_sound && (is_date || attribute.kind == AttributeKind::Number)).then_some(Self {
            quantiles,
            bins,
            step: attribute.step.max(1.0 / power_of_ten(decimals)),
            decimals,
            is_date,
        })
    }

    /// The value below which this share of the users lie, rounded.
    pub fn at(&self, share: f64) -> f64 {
        if let Some(last) = self.bins.len().checked_sub(1) {
            let bin = self.bins.partition_point(|(_, [_, after])| *after <= share).min(last);
            let ([least, greatest], [before, after]) = self.bins[bin];
            let steps = (share - before) / (after - before) * self.numbers_in([least, greatest]);
            return self.rounded((least + steps.floor() * self.step).min(greatest));
        }
        let steps = self.quantiles.len() - 1;
        let along = share * steps as f64;
        let step = (along as usize).min(steps - 1);
        let (low, high) = (self.quantiles[step], self.quantiles[step + 1]);
        self.rounded(low + (high - low) * (along - step as f64))
    }

    fn rounded(&self, number: f64) -> f64 {
        let scale = power_of_ten(self.decimals);
        // Adding 0 turns −0 into 0.
        (number * scale).round() / scale + 0.0
    }

    /// How many different numbers a bin has.
    fn numbers_in(&self, [least, greatest]: [f64; 2]) -> f64 {
        ((greatest - least) / self.step).round() + 1.0
    }

    /// The share of the users whose value is below `cut`.
    fn share_below(&self, cut: f64) -> f64 {
        let unrounded = cut - 0.5 / power_of_ten(self.decimals);
        if !self.bins.is_empty() {
            let share = |&(ends, [before, after]): &([f64; 2], [f64; 2])| {
                let below = ((unrounded - ends[0]) / self.step).ceil() / self.numbers_in(ends);
                (after - before) * below.clamp(0.0, 1.0)
            };
            return self.bins.iter().map(share).sum();
        }
        let steps = self.quantiles.windows(2).map(|ends| match ends[1] - ends[0] {
            0.0 => f64::from(ends[0] < unrounded),
            width => ((unrounded - ends[0]) / width).clamp(0.0, 1.0),
        });
        steps.sum::<f64>() / (self.quantiles.len() - 1) as f64
    }

    fn bands(&self) -> Bands {
        let ends = [0.0, 0.5, 1.0].map(|share| self.at(share));
        match self.is_date {
            true => Bands::of_dates(ends[0], ends[2]),
            false => Bands::of_numbers(ends, self.decimals),
        }
    }

    /// Each band with its share.
    pub fn levels(&self) -> Vec<AttributeValue> {
        let Bands { cuts, names } = self.bands();
        let mut below = 0.0;
        let level = |(name, end): (String, f64)| {
            let frequency = end - std::mem::replace(&mut below, end);
            AttributeValue { name, frequency, group: String::new() }
        };
        let ends = cuts.iter().map(|&cut| self.share_below(cut)).chain([1.0]);
        names.into_iter().zip(ends).map(level).collect()
    }

    pub fn band_of(&self, quantity: Quantity) -> Option<usize> {
        let is_within = (self.at(0.0)..=self.at(1.0)).contains(&quantity.value());
        (is_within && quantity.is_date() == self.is_date).then(|| self.nearest_band(quantity))
    }

    pub fn nearest_band(&self, quantity: Quantity) -> usize {
        self.bands().position(quantity.value()) as usize
    }

    pub fn schema(&self, numbers: Vec<f64>) -> ColumnSchema {
        ColumnSchema::of_numbers(numbers, self.bands(), self.is_date)
    }

    /// A column of `filled` values in rising order, and then `blanks`.
    pub fn sorted_cells(&self, filled: u32, blanks: u32) -> Cells {
        let (mut numbers, mut texts, mut positions) = (Vec::new(), Labels::default(), Vec::new());
        for rank in 0..filled {
            let number = self.at((f64::from(rank) + 0.5) / f64::from(filled));
            if numbers.last().is_none_or(|&last| number > last) {
                numbers.push(number);
                texts.push(&self.text(number));
            }
            positions.push(texts.count() - 1);
        }
        positions.extend((0..blanks).map(|_| BLANK));
        Cells { texts, schema: self.schema(numbers), positions }
    }

    /// Like [`Self::sorted_cells`], with further values that nobody has yet: the start of each bin,
    /// and the two of `bounds` if no other value is at least the first or at most the second.
    pub fn stock(&self, [filled, blanks]: [u32; 2], bounds: [f64; 2]) -> Cells {
        let held = Vec::from_iter(
            (0..filled).map(|rank| self.at((f64::from(rank) + 0.5) / f64::from(filled))),
        );
        let mut numbers = held.clone();
        numbers.extend(self.bins.iter().map(|([least, _], _)| self.rounded(*least)));
        let scale = power_of_ten(self.decimals);
        if numbers.iter().all(|&number| number < bounds[0]) {
            numbers.push((bounds[0] * scale - 1e-6).ceil() / scale + 0.0);
        }
        if numbers.iter().all(|&number| number > bounds[1]) {
            numbers.push((bounds[1] * scale + 1e-6).floor() / scale + 0.0);
        }
        numbers.retain(|number| number.is_finite());
        sort_numbers(&mut numbers);
        numbers.dedup();
        let position = |held: f64| numbers.partition_point(|&number| number < held) as u32;
        let positions = held.into_iter().map(position).chain((0..blanks).map(|_| BLANK)).collect();
        let texts = Labels::from_sorted(numbers.iter().map(|&number| self.text(number)));
        Cells { texts, schema: self.schema(numbers), positions }
    }

    fn text(&self, number: f64) -> String {
        match self.is_date {
            true => Quantity::new(number, true).to_string(),
            false if self.decimals == 0 => (number as i64).to_string(),
            false => format!("{number:.*}", self.decimals as usize),
        }
    }
}

/// Gives the `sorted` positions to the users by their levels, and within a level in `order`.
pub(super) fn deal(sorted: &[u32], level_of: &[u16], levels: usize, order: &[u32]) -> Vec<u32> {
    let mut positions = vec![BLANK; sorted.len()];
    let pairs = order.iter().map(|&user| (level_of[user as usize].into(), user));
    for (&user, &position) in Groups::from_pairs(levels as u32, pairs).items().iter().zip(sorted) {
        positions[user as usize] = position;
    }
    positions
}
