//! Codes a column of numbers or dates as a histogram. A number that a whole group holds is a bin of
//! its own, so codes and prices stay what they are. The ends of the other bins are means, so that
//! none is one person's value.

use std::ops::Range;

use super::variable::{MAX_LEARNT_VALUES, Variable, kept_as, numbers_by_row};
use crate::data::{Quantity, UserColumn, power_of_ten};
use crate::people::{Attribute, AttributeKind, Bin, MAX_DECIMALS};
use crate::sorting::{sort_by_key, sort_numbers};

/// With more distinct numbers than this, one must also be held by one in `NOTABLE` people to get a
/// bin of its own.
const FEW_NUMBERS: usize = 150;
const NOTABLE: usize = 300;
/// A run of numbers ends at a gap this many times as wide as a group on either side of it.
const WIDE_GAP: f64 = 4.0;
/// Amounts have a long tail if some are this many times their mean.
const LONG_TAIL: f64 = 3.0;
/// A bin in the middle has one in this many of the people.
const MIDDLE_BINS: usize = 50;
/// The share of the people whose number may lie between two steps.
const OFF_STEP: f64 = 0.05;
/// Numbers that follow no step are kept to this many digits of their range.
const DIGITS: i32 = 6;
const MAX_BANDS: usize = 20;
/// With up to this many bins, each is a class of its own.
const FEW_BINS: usize = 12;
/// The same for numbers that may be codes, if the bins hold so many people on average.
const FEW_CODES: (usize, f64) = (50, 15.0);

/// Some of the sorted numbers. A point is one number, and a run is the rarer ones between two
/// points or gaps.
struct Stretch {
    ranks: Range<usize>,
    is_point: bool,
}

struct Histogram<'a> {
    sorted: &'a [f64],
    least: usize,
    step: f64,
    scale: f64,
}

/// `numbers` has the number of each of the column's values.
pub(super) fn variable(
    column: &UserColumn,
    numbers: &[f64],
    is_date: bool,
    least: u32,
) -> Variable {
    let by_row = numbers_by_row(column, numbers);
    let mut sorted = Vec::from_iter(by_row.iter().copied().filter(|number| !number.is_nan()));
    sort_numbers(&mut sorted);
    let (step, least) = (if is_date { 1.0 } else { step_of(&sorted) }, least as usize);
    let mut stretches = stretches(&sorted, least, step);
    let points =
        stretches.iter().filter(|stretch| stretch.is_point).map(|point| sorted[point.ranks.start]);
    let decimals = points
        .chain([step])
        .map(|number| Quantity::Number(number).decimals())
        .max()
        .unwrap_or_default();
    let decimals = decimals.min(MAX_DECIMALS).min(Quantity::Number(step).decimals() + 4);
    let histogram = Histogram { sorted: &sorted, least, step, scale: power_of_ten(decimals) };
    let may_be_codes = histogram.drop_rare_runs(&mut stretches);
    let bins = histogram.bins(&stretches);

    // The numbers that no bin has join the nearer of the two beside them.
    let code = |number: f64| {
        let next =
            bins.partition_point(|(ranks, _)| sorted[ranks.end - 1] < number).min(bins.len() - 1);
        let is_nearer = next > 0
            && number - sorted[bins[next - 1].0.end - 1] < sorted[bins[next].0.start] - number;
        let code = next - usize::from(is_nearer);
        let ranks = &bins[code].0;
        (code as u16, !(sorted[ranks.start]..=sorted[ranks.end - 1]).contains(&number))
    };
    let of_values = Vec::from_iter(numbers.iter().copied().map(code));
    let of_row =
        |row| column.position(row).map_or((bins.len() as u16, false), |at| of_values[at as usize]);
    let (codes, is_altered) = (0..column.users()).map(of_row).unzip();
    let bins = Vec::from_iter(bins.iter().map(|(ranks, ends)| {
        let [least, greatest] = ends.map(|end| Quantity::new(end, is_date));
        Bin { least, greatest, count: ranks.len() as f64 }
    }));
    let (class_of, class_labels) = bands(&bins, least, may_be_codes);
    let has_ranges = bins.iter().any(|bin| bin.least != bin.greatest);
    let mut summary = kept_as(bins.len(), if has_ranges { "bin" } else { "value" }, least as u32);
    if bins.len() == 1 && !has_ranges && sorted[0] != sorted[sorted.len() - 1] {
        summary += " The others are too rare, or differ only beyond the twelfth decimal.";
    }
    let is_coarse = has_ranges && step * histogram.scale > 1.5;
    Variable {
        labels: bins.iter().map(Bin::label).collect(),
        attribute: Attribute {
            kind: if is_date { AttributeKind::Date } else { AttributeKind::Number },
            step: if is_coarse { step } else { 0.0 },
            decimals,
            bins,
            ..Attribute::default()
        },
        numbers: by_row,
        codes,
        is_altered,
        class_of,
        class_labels,
        summary,
        ..Variable::default()
    }
}

/// The largest round number of which nearly all are multiples. The commonest number has no say,
/// since it is often 0.
fn step_of(sorted: &[f64]) -> f64 {
    let commonest =
        sorted.chunk_by(|a, b| a == b).max_by_key(|equal| equal.len()).map(|equal| equal[0]);
    let others = sorted.iter().copied().filter(|&number| Some(number) != commonest);
    let sample = Vec::from_iter(others.clone().step_by(1 + others.count() / 2000));
    let span = sorted[sorted.len() - 1] - sorted[0];
    let highest = if span > 0.0 { libm::log10(span).floor() as i32 } else { 0 };
    let with_power = |digits: f64, power: i32| match power {
        0.. => digits * power_of_ten(power as u32),
        _ => digits / power_of_ten(power.unsigned_abs()),
    };
    let lowest = (highest - DIGITS).clamp(-(MAX_DECIMALS as i32), -2);
    let steps = (lowest..highest.max(1))
        .rev()
        .flat_map(|power| [5.0, 2.5, 1.0].map(|digits| with_power(digits, power)));
    let fits = |step: &f64| {
        let is_off = |steps: f64| (steps - steps.round()).abs() > 1e-6 * steps.abs().min(1.0);
        let off = sample.iter().filter(|&number| is_off(number / step));
        off.count() as f64 <= OFF_STEP * sample.len() as f64 && (*step == 1.0 || sample.len() > 3)
    };
    let mut steps =
        steps.filter(|&step| Quantity::Number(step).decimals() <= lowest.unsigned_abs());
    steps.find(fits).unwrap_or(with_power(1.0, lowest))
}

fn stretches(sorted: &[f64], least: usize, step: f64) -> Vec<Stretch> {
    let mut counts = Vec::from_iter(sorted.chunk_by(|a, b| a == b).map(<[f64]>::len));
    let mut needed =
        if counts.len() > FEW_NUMBERS { least.max(sorted.len() / NOTABLE) } else { least };
    counts.retain(|&count| count >= needed);
    sort_by_key(&mut counts, |&count| !(count as u32));
    needed = counts.get(MAX_LEARNT_VALUES).map_or(needed, |count| count + 1);
    let (mut all, mut rank) = (Vec::<Stretch>::new(), 0_usize);
    for equal in sorted.chunk_by(|a, b| a == b) {
        let (ranks, is_point) = (rank..rank + equal.len(), equal.len() >= needed);
        let is_gap = || {
            let before = sorted[rank - 1] - sorted[rank.saturating_sub(least.max(5))];
            let after = sorted[(rank + least.max(5)).min(sorted.len()) - 1] - sorted[rank];
            sorted[rank] - sorted[rank - 1] > WIDE_GAP * before.max(after).max(step)
        };
        match all.last_mut() {
            Some(run) if !run.is_point && !is_point && !is_gap() => run.ranks.end = ranks.end,
            _ => all.push(Stretch { ranks, is_point }),
        }
        rank += equal.len();
    }
    all
}

impl Histogram<'_> {
    /// Drops the runs that are too small. Returns whether the numbers may be codes, and in that
    /// case also drops the runs that would make up codes which do not exist.
    fn drop_rare_runs(&self, stretches: &mut Vec<Stretch>) -> bool {
        let distinct =
            |ranks: &Range<usize>| self.sorted[ranks.clone()].chunk_by(|a, b| a == b).count();
        let points =
            Vec::from_iter(stretches.iter().filter(|it| it.is_point).map(|it| it.ranks.len()));
        let may_be_codes = self.scale == 1.0
            && points.len() >= 8
            && points.iter().sum::<usize>() * 10 >= self.sorted.len() * 9
            && distinct(&(0..self.sorted.len())) <= MAX_LEARNT_VALUES;
        let is_sparse = |ranks: &Range<usize>| {
            self.sorted[ranks.end - 1] - self.sorted[ranks.start]
                > 2.0 * self.step * distinct(ranks) as f64
        };
        // In a long tail, the few beyond a gap are no mistake, and the mean and the variance need
        // them.
        while let [.., before, last] = &mut stretches[..]
            && last.ranks.len() < self.least
            && !before.is_point
            && self.sorted[0] >= 0.0
            && self.sorted[before.ranks.end - 1] > LONG_TAIL * self.mean(0..before.ranks.end)
        {
            before.ranks.end = last.ranks.end;
            stretches.pop();
        }
        stretches.retain(|it| {
            it.is_point || it.ranks.len() >= self.least && !(may_be_codes && is_sparse(&it.ranks))
        });
        if stretches.is_empty() {
            stretches.push(Stretch { ranks: 0..self.sorted.len(), is_point: false });
        }
        may_be_codes
    }

    fn rounded(&self, number: f64) -> f64 {
        (number * self.scale).round() / self.scale + 0.0
    }

    fn on_step(&self, number: f64, round: fn(f64) -> f64) -> f64 {
        self.rounded(round((number / self.step * 1e6).round() / 1e6) * self.step)
    }

    /// Each bin's ranks and ends.
    fn bins(&self, stretches: &[Stretch]) -> Vec<(Range<usize>, [f64; 2])> {
        let mut bins: Vec<(Range<usize>, [f64; 2])> = Vec::new();
        for Stretch { ranks: whole, is_point } in stretches {
            let cuts = if *is_point { vec![whole.clone()] } else { self.cut(whole.clone()) };
            for ranks in cuts {
                let [least, greatest] = match is_point {
                    true => [self.rounded(self.sorted[ranks.start]); 2],
                    false => self.ends(&ranks, whole),
                };
                // Rounding may have made it reach the bin before.
                match bins.last_mut() {
                    Some((before, [_, end])) if greatest <= *end => before.end = ranks.end,
                    Some(&mut (_, [_, end])) if least <= end => {
                        let next = self.on_step(end, f64::floor) + self.step;
                        bins.push((ranks, [self.rounded(next).min(greatest), greatest]));
                    }
                    _ => bins.push((ranks, [least, greatest])),
                }
            }
        }
        bins
    }

    /// Cuts a run into bins, which are smallest in the tails.
    fn cut(&self, run: Range<usize>) -> Vec<Range<usize>> {
        let (people, mut cuts, mut start) = (self.sorted.len(), Vec::new(), run.start);
        while start < run.end {
            let size = start
                .min((people - start) / 2)
                .clamp(self.least, (2 * self.least).max(people / MIDDLE_BINS));
            let last = self.sorted[(start + size).min(run.end) - 1];
            let end = self.sorted.partition_point(|&number| number <= last).min(run.end);
            let end = if end + self.least > run.end { run.end } else { end };
            cuts.push(std::mem::replace(&mut start, end)..end);
        }
        cuts
    }

    fn mean(&self, ranks: Range<usize>) -> f64 {
        self.sorted[ranks.clone()].iter().sum::<f64>() / ranks.len() as f64
    }

    fn ends(&self, ranks: &Range<usize>, run: &Range<usize>) -> [f64; 2] {
        let (numbers, mean) = (&self.sorted[ranks.clone()], self.mean(ranks.clone()));
        let border = |rank: usize| {
            let half = self.least.div_ceil(2);
            self.on_step(self.mean(rank - half..rank + half), f64::floor)
        };
        let inner = [
            (ranks.start > run.start).then(|| self.rounded(border(ranks.start) + self.step)),
            (ranks.end < run.end).then(|| border(ranks.end)),
        ];
        // At the end of a run, the bin reaches as far beyond its mean as keeps that mean, but it
        // stops short of the most extreme person.
        let variance = numbers.iter().map(|number| (number - mean) * (number - mean)).sum::<f64>()
            / numbers.len() as f64;
        let reach = inner[0].or(inner[1]).map_or((3.0 * variance).sqrt(), |end| (end - mean).abs());
        let outer = |extreme: f64, neighbour: Option<&f64>, round: fn(f64) -> f64| {
            if neighbour.is_some_and(|next| (next - extreme).abs() < 1.5 * self.step) {
                return self.on_step(extreme, round);
            }
            let reaches = std::iter::successors(Some(reach), |reach| Some(reach * 0.7)).take(20);
            let reach = reaches
                .into_iter()
                .find(|&reach| reach < (extreme - mean).abs())
                .unwrap_or_default();
            self.on_step(mean + reach.copysign(extreme - mean), round)
        };
        let least = inner[0].unwrap_or_else(|| {
            outer(numbers[0], self.sorted.get(ranks.start.wrapping_sub(1)), f64::ceil)
        });
        let greatest = inner[1].unwrap_or_else(|| {
            outer(numbers[numbers.len() - 1], self.sorted.get(ranks.end), f64::floor)
        });
        if least <= greatest { [least, greatest] } else { [self.on_step(mean, f64::round); 2] }
    }
}

/// Joins neighbouring bins into about equally full bands. Returns the band of each bin and then
/// that of a blank, and the bands' labels.
fn bands(bins: &[Bin], least: usize, may_be_codes: bool) -> (Vec<u16>, Vec<String>) {
    let people: f64 = bins.iter().map(|bin| bin.count).sum();
    let count = ((people.sqrt() / 2.0) as usize).clamp(2, MAX_BANDS);
    let are_codes =
        may_be_codes && bins.len() <= FEW_CODES.0 && people >= FEW_CODES.1 * bins.len() as f64;
    let is_heavy =
        |bin: &Bin| bins.len() <= FEW_BINS || are_codes || bin.count * count as f64 >= people;
    let light: f64 = bins.iter().filter(|bin| !is_heavy(bin)).map(|bin| bin.count).sum();
    let heavy = bins.iter().filter(|bin| is_heavy(bin)).count();
    let size = (light / count.saturating_sub(heavy).max(1) as f64)
        .max(people / 100.0)
        .max(4.0 * least as f64);
    let (mut bands, mut band_of, mut is_open) = (Vec::<Bin>::new(), Vec::new(), false);
    for bin in bins {
        match bands.last_mut() {
            Some(band) if is_open && !is_heavy(bin) && band.count + bin.count / 2.0 <= size => {
                (band.greatest, band.count) = (bin.greatest, band.count + bin.count);
            }
            _ => bands.push(*bin),
        }
        is_open = !is_heavy(bin);
        band_of.push(bands.len() as u16 - 1);
    }
    band_of.push(bands.len() as u16);
    (band_of, bands.iter().map(Bin::label).collect())
}
