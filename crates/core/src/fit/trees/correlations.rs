//! Measures how the terms of two columns go together.

use super::Variable;
use crate::fit::suppression::Suppressed;
use crate::graph::Graph;
use crate::people::learnt::{DEGREE_TERMS, LOGARITHM, NUMBER, logarithm};
use crate::people::{AttributeKind, Correlation};
use crate::sorting::{sort_by, sort_by_key};

/// With up to this many columns, each step of a scale is a term too.
const FEW_COLUMNS: usize = 12;
/// With up to this many values, each is a term. Otherwise one needs two groups and this share.
const FEW_VALUES: usize = 25;
const LEAST_SHARE: f64 = 0.005;
/// A number that this share of the people hold, such as 0, is a term beside the number itself.
const HEAVY_SHARE: f64 = 0.2;
/// Amounts with several decimals rarely repeat by chance. One that this share of the people hold is
/// a list price, which says more about them than its size does, and so is a term too.
const PRICE_SHARE: f64 = 0.02;
const MAX_PICKS: usize = 30;
/// The logarithm is a term too if its correlation with the number is below this. The second limit
/// is for tables with many columns.
const UNLIKE_LOGARITHM: [f64; 2] = [0.99, 0.95];
/// A column is correlated with at most one term for so many rows, but always with a few. With about
/// as many terms as rows, the correlations would give the rows away.
const ROWS_A_TERM: usize = 4;
const TERMS: [usize; 2] = [8, 250];

/// The rows of the sample, each in one of some lines.
struct Partition {
    line_of: Vec<u16>,
    lines: usize,
}

enum Values {
    /// A number for each row, with a mean of 0.
    OfRows(Vec<f64>),
    /// The index of a partition, and a number for some of its lines. The other lines have 0.
    OfLines(usize, Vec<(usize, f64)>),
}

struct Term {
    name: String,
    values: Values,
    mean: f64,
    deviation: f64,
}

/// The terms of one column.
#[derive(Default)]
pub(super) struct Terms {
    partitions: Vec<Partition>,
    terms: Vec<Term>,
    rows: usize,
    is_set: bool,
}

/// The numbers less their mean. A blank, which is NaN, counts as the mean.
fn centred(numbers: impl Iterator<Item = f64>) -> Vec<f64> {
    let numbers = Vec::from_iter(numbers);
    let filled = numbers.iter().filter(|number| !number.is_nan());
    let mean = filled.clone().sum::<f64>() / filled.count().max(1) as f64;
    numbers.iter().map(|number| if number.is_nan() { 0.0 } else { number - mean }).collect()
}

fn moment(centred: &[f64], of: fn(f64) -> f64) -> f64 {
    centred.iter().copied().map(of).sum::<f64>() / centred.len() as f64
}

impl Terms {
    pub fn of_degree(graph: &Graph, sample: &[u32]) -> Self {
        let mut all = Self { rows: sample.len(), ..Self::default() };
        for (name, of) in DEGREE_TERMS.into_iter().zip([|degree| degree, logarithm]) {
            all.add(
                name,
                Values::OfRows(centred(sample.iter().map(|&user| of(graph.degree(user).into())))),
            );
        }
        all
    }

    /// The table has so many `columns`. A column that `follows` from another is not steered itself.
    /// Instead, each value of the one that `leads` is a term.
    pub fn of(
        variable: &Variable,
        sample: &[u32],
        columns: usize,
        least: u32,
        [follows, leads]: [bool; 2],
    ) -> Self {
        let mut all =
            Self { rows: sample.len(), is_set: !variable.sets.is_empty(), ..Self::default() };
        let (counts, people, blank) =
            (variable.counts(), variable.codes.len() as f64, variable.labels.len());
        let has_number = !variable.numbers.is_empty() && (blank > 2 || variable.is_quantity());
        let has_few_classes = variable.class_labels.len() == variable.lines();
        let is_term = |&code: &usize| {
            let count = f64::from(counts[code]);
            let is_common =
                blank <= FEW_VALUES || count >= f64::from(2 * least).max(LEAST_SHARE * people);
            let is_step =
                has_few_classes && columns <= FEW_COLUMNS && !follows && counts[code] >= 4 * least;
            let is_price = columns <= FEW_COLUMNS
                && variable.attribute.decimals > 1
                && count >= f64::from(2 * least).max(PRICE_SHARE * people);
            let stands_out = variable.is_quantity()
                && (count >= HEAVY_SHARE * people || is_price || is_outlying(variable, code));
            count < people
                && variable.is_single(code)
                && (code == blank || leads || stands_out || is_common && (is_step || !has_number))
        };
        let mut codes = Vec::from_iter((0..variable.lines()).filter(is_term));
        if all.is_set {
            sort_by_key(&mut codes, |&code| if code == blank { 0 } else { !counts[code] });
            for code in codes.into_iter().take(MAX_PICKS) {
                let has = |set: u128| if code == blank { set == 0 } else { set >> code & 1 == 1 };
                let line_of =
                    sample.iter().map(|&row| has(variable.sets[row as usize]).into()).collect();
                all.partitions.push(Partition { line_of, lines: 2 });
                all.add(
                    variable.label(code),
                    Values::OfLines(all.partitions.len() - 1, vec![(1, 1.0)]),
                );
            }
            return all;
        }
        let line_of_code = Vec::from_iter(
            (0..=blank)
                .map(|code| codes.iter().position(|&it| it == code).unwrap_or(codes.len()) as u16),
        );
        let line_of =
            sample.iter().map(|&row| line_of_code[usize::from(variable.codes[row as usize])]);
        all.partitions.extend(
            (!codes.is_empty())
                .then(|| Partition { line_of: line_of.collect(), lines: codes.len() + 1 }),
        );
        if has_number {
            let limit = UNLIKE_LOGARITHM[usize::from(columns > FEW_COLUMNS)];
            all.add_numbers(variable, sample, codes.len() == variable.lines(), limit);
        }
        for (line, &code) in codes.iter().enumerate() {
            all.add(variable.label(code), Values::OfLines(0, vec![(line, 1.0)]));
        }
        all
    }

    /// On a very short scale, a mean would give away the counts. If each step has a line, the
    /// number is therefore taken from the lines, whose small counts are hidden.
    fn add_numbers(&mut self, variable: &Variable, sample: &[u32], has_lines: bool, limit: f64) {
        let numbers = || sample.iter().map(|&row| variable.numbers[row as usize]);
        let plain = centred(numbers());
        let variance = moment(&plain, |it| it * it);
        if variance > 0.0
            && has_lines
            && !variable.is_quantity()
            && variable.labels.len() <= 3
            && !variable.is_altered.contains(&true)
        {
            let steps = Vec::from_iter(
                variable.labels.iter().map(|label| label.parse().unwrap_or_default()),
            );
            let counts =
                Vec::from_iter(variable.counts().into_iter().take(steps.len()).map(f64::from));
            let mean =
                steps.iter().zip(&counts).map(|(step, count): (&f64, _)| step * count).sum::<f64>()
                    / counts.iter().sum::<f64>();
            self.add(
                NUMBER,
                Values::OfLines(0, steps.iter().map(|step| step - mean).enumerate().collect()),
            );
        } else if variance > 0.0 {
            let logarithms = centred(
                numbers().map(|number| if number.is_nan() { number } else { logarithm(number) }),
            );
            let products =
                plain.iter().zip(&logarithms).map(|(a, b)| a * b).sum::<f64>() / self.rows as f64;
            let is_unlike =
                products < limit * (variance * moment(&logarithms, |it| it * it)).sqrt();
            self.add(NUMBER, Values::OfRows(plain));
            let is_amount = variable.attribute.kind == AttributeKind::Number
                && !numbers().any(|number| number < 0.0);
            if is_amount && is_unlike {
                self.add(LOGARITHM, Values::OfRows(logarithms));
            }
        }
    }

    fn add(&mut self, name: &str, values: Values) {
        let (mean, square) = match &values {
            Values::OfRows(numbers) => (0.0, moment(numbers, |it| it * it)),
            Values::OfLines(partition, numbers) => {
                let line_of = &self.partitions[*partition].line_of;
                let share = |line: usize| {
                    line_of.iter().filter(|&&it| usize::from(it) == line).count() as f64
                        / self.rows as f64
                };
                let each = numbers.iter().map(|&(line, number)| (share(line), number));
                each.fold((0.0, 0.0), |(mean, square), (share, it)| {
                    (mean + share * it, square + share * it * it)
                })
            }
        };
        let deviation = (square - mean * mean).max(0.0).sqrt();
        self.terms.push(Term { name: name.into(), values, mean, deviation });
    }

    pub fn names(&self) -> Vec<String> {
        self.terms.iter().map(|term| term.name.clone()).collect()
    }

    /// The correlations with earlier columns, and for picks with one another. If there would be
    /// more than `budget`, the weakest columns are left out, and the second result is false.
    pub fn with_each(
        &self,
        own_name: &str,
        earlier: &[(String, Self)],
        least: u32,
        budget: usize,
    ) -> (Vec<(String, Vec<Correlation>)>, bool) {
        let others = earlier.iter().map(|(name, terms)| (name.as_str(), terms));
        let others = others.chain(self.is_set.then_some((own_name, self)));
        let mut all =
            Vec::from_iter(others.map(|(name, terms)| (name.to_owned(), self.with(terms, least))));
        all.retain(|(_, correlations)| !correlations.is_empty());
        let strength = |at: &usize| {
            let size = |correlation: &Correlation| {
                if let Correlation::Of(r) = correlation { r.abs() } else { 1.0 }
            };
            all[*at].1.iter().map(size).fold(0.0, f64::max)
        };
        let strengths = Vec::from_iter((0..all.len()).map(|at| strength(&at)));
        let mut order = Vec::from_iter(0..all.len());
        sort_by(&mut order, |&a, &b| strengths[b].total_cmp(&strengths[a]));
        let mut room =
            budget.min((self.rows / ROWS_A_TERM).clamp(TERMS[0], TERMS[1]) * self.terms.len());
        let mut is_kept = vec![false; all.len()];
        for at in order {
            is_kept[at] = room > 0;
            room = room.saturating_sub(all[at].1.len());
        }
        let is_whole = !is_kept.contains(&false);
        (
            all.into_iter()
                .zip(is_kept)
                .filter_map(|(with, is_kept)| is_kept.then_some(with))
                .collect(),
            is_whole,
        )
    }

    fn with(&self, other: &Self, least: u32) -> Vec<Correlation> {
        let rows = self.rows as f64;
        // Between two values, a correlation is as good as a count. It is therefore taken from a
        // table whose small cells are hidden.
        let table = |(a, b): (&Partition, &Partition)| {
            let mut cells = vec![0; a.lines * b.lines];
            a.line_of
                .iter()
                .zip(&b.line_of)
                .for_each(|(&x, &y)| cells[usize::from(x) * b.lines + usize::from(y)] += 1);
            (Suppressed::of(&cells, b.lines, least).guessed(), cells)
        };
        let pairs =
            self.partitions.iter().flat_map(|a| other.partitions.iter().map(move |b| (a, b)));
        let tables = Vec::from_iter(pairs.map(table));
        let [own_sums, their_sums] =
            [(self, other), (other, self)].map(|(of, by)| of.sums_by(&by.partitions));
        let by_lines = |sums: &[f64], lines: &[(usize, f64)]| {
            lines.iter().map(|&(line, number)| sums[line] * number).sum::<f64>()
        };
        let unit = if self.rows > 10_000 { 1e4 } else { 1e3 };
        let mut correlations = Vec::new();
        for (own, own_sums) in self.terms.iter().zip(&own_sums) {
            for (their, their_sums) in other.terms.iter().zip(&their_sums) {
                let products = match (&own.values, &their.values) {
                    (Values::OfRows(a), Values::OfRows(b)) => {
                        a.iter().zip(b).map(|(a, b)| a * b).sum()
                    }
                    (Values::OfRows(_), Values::OfLines(by, lines)) => {
                        by_lines(&own_sums[*by], lines)
                    }
                    (Values::OfLines(by, lines), Values::OfRows(_)) => {
                        by_lines(&their_sums[*by], lines)
                    }
                    (Values::OfLines(a, own_lines), Values::OfLines(b, lines)) => {
                        let ((guessed, real), width) =
                            (&tables[a * other.partitions.len() + b], other.partitions[*b].lines);
                        if let ([(x, _)], [(y, _)]) = (&own_lines[..], &lines[..])
                            && real[x * width + y] == 0
                            && own.mean * their.mean * rows >= least.max(5).into()
                        {
                            correlations.push(Correlation::Never);
                            continue;
                        }
                        own_lines
                            .iter()
                            .map(|&(x, number)| number * by_lines(&guessed[x * width..], lines))
                            .sum()
                    }
                };
                let r =
                    (products / rows - own.mean * their.mean) / (own.deviation * their.deviation);
                correlations.push(Correlation::Of(if r.is_finite() {
                    (r.clamp(-1.0, 1.0) * unit).round() / unit + 0.0
                } else {
                    0.0
                }));
            }
        }
        correlations
    }

    /// For each term that has a number for each row: its sum in each line of each partition.
    fn sums_by(&self, partitions: &[Partition]) -> Vec<Vec<Vec<f64>>> {
        let of_term = |term: &Term| {
            let Values::OfRows(numbers) = &term.values else { return Vec::new() };
            let sums = |partition: &Partition| {
                let mut sums = vec![0.0; partition.lines];
                partition
                    .line_of
                    .iter()
                    .zip(numbers)
                    .for_each(|(&line, number)| sums[usize::from(line)] += number);
                sums
            };
            partitions.iter().map(sums).collect()
        };
        self.terms.iter().map(of_term).collect()
    }
}

/// Whether a bin at either end is further from the next than all the others reach, as a code for
/// "no answer" or "this much or more" is.
fn is_outlying(variable: &Variable, code: usize) -> bool {
    let [first, second, .., last_but_one, last] = variable.attribute.bins[..] else { return false };
    let (gap, span) = match code {
        0 => (
            second.least.value() - first.greatest.value(),
            last.greatest.value() - second.least.value(),
        ),
        _ if code + 1 == variable.labels.len() => (
            last.least.value() - last_but_one.greatest.value(),
            last_but_one.greatest.value() - first.least.value(),
        ),
        _ => return false,
    };
    gap > span / 2.0
}
