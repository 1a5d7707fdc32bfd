//! Numbers and dates. The quantile function is taken at (i + ½) / n, and those values are only ever
//! permuted, so that the quantiles are exact.

use super::{Attribute, AttributeKind, AttributeValue};
use crate::data::{BLANK, Bands, Cells, ColumnSchema, Quantity, power_of_ten};
use crate::graph::{Groups, Labels};

pub(super) struct Distribution {
    /// At least two, rising.
    quantiles: Vec<f64>,
    decimals: u32,
    is_date: bool,
}

impl Distribution {
    /// `None` for other kinds, and for quantiles that the recipe's checks refuse.
    pub fn of(attribute: &Attribute) -> Option<Self> {
        let is_date = attribute.kind == AttributeKind::Date;
        let quantiles: Vec<f64> =
            attribute.quantiles.iter().map(|quantile| quantile.value()).collect();
        let is_sound = quantiles.len() > 1
            && quantiles.is_sorted()
            && attribute.quantiles.iter().all(|quantile| quantile.is_date() == is_date);
        let decimals = if is_date { 0 } else { attribute.decimals.min(6) };
        (is_sound && (is_date || attribute.kind == AttributeKind::Number)).then_some(Self {
            quantiles,
            decimals,
            is_date,
        })
    }

    /// The value below which this share of the users lie, rounded.
    pub fn at(&self, share: f64) -> f64 {
        let steps = self.quantiles.len() - 1;
        let along = share * steps as f64;
        let step = (along as usize).min(steps - 1);
        let (low, high) = (self.quantiles[step], self.quantiles[step + 1]);
        let scale = power_of_ten(self.decimals);
        // Adding 0 turns −0 into 0.
        ((low + (high - low) * (along - step as f64)) * scale).round() / scale + 0.0
    }

    /// The share of the users whose value is below `cut`.
    fn share_below(&self, cut: f64) -> f64 {
        let unrounded = cut - 0.5 / power_of_ten(self.decimals);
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
        (is_within && quantity.is_date() == self.is_date)
            .then(|| self.bands().position(quantity.value()) as usize)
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
                texts.push(&match self.is_date {
                    true => Quantity::new(number, true).to_string(),
                    false if self.decimals == 0 => (number as i64).to_string(),
                    false => format!("{number:.*}", self.decimals as usize),
                });
            }
            positions.push(texts.count() - 1);
        }
        positions.extend((0..blanks).map(|_| BLANK));
        Cells { texts, schema: self.schema(numbers), positions }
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
