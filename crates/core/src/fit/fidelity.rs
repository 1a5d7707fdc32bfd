//! How good a double is, beside the real people that it was learnt from.

use rustc_hash::FxHashMap;
use serde::{Deserialize, Serialize};

use super::review::{Kept, Review};
use super::trees::{Variable, bounds, links};
use crate::data::{BETWEEN_PICKS, TypedColumn};
use crate::graph::Graph;
use crate::measures::homophily;
use crate::people::AttributeKind;
use crate::sorting::{sort_by, sort_by_key};
use crate::words::{counted, decimal, percent, shortened};
use crate::{Dataset, Quantity};

/// The cross-table of two columns has at most this many lines a side, or else chance alone would
/// make most pairs differ.
const PAIR_LINES: usize = 6;
const NAMED_PAIRS: usize = 5;
/// Pairs are compared on at most so many cells of each side.
const PAIRS_OF_CELLS: usize = 100_000_000;
/// Two values are impossible together if no real row has both, though chance would give this many.
const EXPECTED_TOGETHER: u32 = 5;

/// A double beside the real people.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Fidelity {
    /// How many real people there are.
    pub real_rows: u32,
    /// How many invented ones.
    pub rows: u32,
    /// Each column that both have.
    pub columns: Vec<ColumnFidelity>,
    /// The pairs of columns that differ most, the worst first.
    pub pairs: Vec<PairFidelity>,
    /// How many invented rows break a bound or a lookup that the real ones keep, or have two values
    /// that never occur together.
    pub impossible: u32,
    /// How many invented rows equal a real one in every compared column.
    pub copies: u32,
    /// How many of those equal a real row that no other real row does.
    pub copies_of_unique_rows: u32,
    /// How many real rows equal another real row, which shows how often chance makes copies.
    pub real_twins: u32,
}

/// One column of a double.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct ColumnFidelity {
    /// The attribute's name.
    pub name: String,
    /// The share that the two distributions have in common, from 0 to 1.
    pub agreement: f64,
    /// The mean, or the share of the commonest value, among the real people and the invented ones.
    pub typical: [String; 2],
    /// Its homophily in the real network and in the look-alike.
    pub homophily: Option<[f64; 2]>,
}

/// Two columns of a double.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct PairFidelity {
    /// The attributes' names.
    pub names: [String; 2],
    /// The share that the two cross-tables have in common, from 0 to 1.
    pub agreement: f64,
}

/// A column of the real people and of the invented ones, coded alike.
struct Both<'a> {
    kept: &'a Kept<'a>,
    real: &'a Variable,
    column: TypedColumn<'a>,
    /// The invented rows. A value that no real row has gets the code after that of a blank.
    double: Variable,
}

impl<'a> Both<'a> {
    fn new(kept: &'a Kept, real: &'a Variable, column: TypedColumn<'a>) -> Self {
        let (bins, unknown) = (&real.attribute.bins, real.labels.len() + 1);
        let label = |text: &str| real.labels.iter().position(|label| label == text);
        let of_value = |text: std::borrow::Cow<str>| {
            let number = Quantity::parse(&text).map_or(f64::NAN, Quantity::value);
            let bin = bins
                .partition_point(|bin| bin.greatest.value() < number)
                .min(bins.len().max(1) - 1);
            let picks =
                text.split(BETWEEN_PICKS).filter(|_| !real.sets.is_empty()).filter_map(label);
            let code = if real.is_category() { label(&text).unwrap_or(unknown) } else { bin };
            (code as u16, number, picks.fold(0, |set, pick| set | 1 << pick))
        };
        let mut of_slots = Vec::from_iter(column.texts().iter().map(of_value));
        of_slots.push((real.blank(), f64::NAN, 0));
        let each = || (0..column.users()).map(|user| of_slots[column.slot(user)]);
        let double = Variable {
            codes: each().map(|it| it.0).collect(),
            numbers: each().map(|it| it.1).filter(|_| !real.numbers.is_empty()).collect(),
            sets: each().map(|it| it.2).filter(|_| !real.sets.is_empty()).collect(),
            ..Variable::default()
        };
        Self { kept, real, column, double }
    }

    fn sides(&self) -> [&Variable; 2] {
        [self.real, &self.double]
    }

    /// The share of a side's rows that are in each class, or that have each pick.
    fn shares(&self, side: &Variable) -> Vec<f64> {
        let (mut shares, one) =
            (vec![0.0; self.real.labels.len() + 2], 1.0 / side.codes.len() as f64);
        for (row, &code) in side.codes.iter().enumerate() {
            match side.sets.get(row).filter(|&&set| set != 0) {
                Some(set) => (0..self.real.labels.len())
                    .for_each(|at| shares[at] += one * (set >> at & 1) as f64),
                None if self.real.is_quantity() => {
                    shares[usize::from(self.real.class_of[usize::from(code)])] += one
                }
                None => shares[usize::from(code)] += one,
            }
        }
        shares
    }

    fn fidelity(&self, graphs: Option<[&Graph; 2]>) -> ColumnFidelity {
        let shares = self.sides().map(|side| self.shares(side));
        let commonest = (0..self.real.labels.len())
            .rev()
            .max_by(|&a, &b| shares[0][a].total_cmp(&shares[0][b]));
        let typical = [0, 1].map(|side| {
            let numbers = self.sides()[side].numbers.iter().filter(|number| !number.is_nan());
            let mean = numbers.clone().sum::<f64>() / numbers.count().max(1) as f64;
            let places = (3.0 - libm::log10(mean.abs().max(1e-12))).max(0.0) as usize;
            match (self.real.attribute.kind, commonest) {
                (AttributeKind::Date, _) => format!("mean {}", Quantity::new(mean, true)),
                (_, Some(at)) if self.real.numbers.is_empty() => {
                    format!(
                        "{} {}",
                        percent(shares[side][at]),
                        shortened(&self.real.labels[at], 20)
                    )
                }
                _ => format!("mean {}", decimal(mean, places)),
            }
        });
        let homophilies = |[real, double]: [&Graph; 2]| {
            Some([links::real_homophily(real, self.kept)?, homophily(double, &self.column)?])
        };
        ColumnFidelity {
            name: self.kept.name.clone(),
            agreement: agreement(&shares),
            typical,
            homophily: graphs.and_then(homophilies),
        }
    }

    /// The line of each code in a small cross-table: ranges of numbers, or the commonest values.
    fn pair_lines(&self) -> Vec<usize> {
        let (counts, last) = (self.real.counts(), PAIR_LINES - 1);
        let mut lines = vec![last; counts.len() + 1];
        if self.real.numbers.is_empty() || counts.len() <= PAIR_LINES {
            let mut codes = Vec::from_iter(0..counts.len());
            sort_by_key(&mut codes, |&code| !counts[code]);
            codes.into_iter().zip(0..last).for_each(|(code, line)| lines[code] = line);
            return lines;
        }
        let (filled, mut below) = (&counts[..counts.len() - 1], 0);
        let people = u64::from(filled.iter().sum::<u32>());
        for (line, &count) in lines.iter_mut().zip(filled) {
            *line = ((below + u64::from(count) / 2) * last as u64 / people) as usize;
            below += u64::from(count);
        }
        lines
    }

    /// A number for each row of each side, which only equal values share.
    fn keys(&self) -> [Vec<u64>; 2] {
        let hash = |text: Option<&str>| {
            text.unwrap_or_default().bytes().fold(0, |key, byte| mixed(key, byte.into()))
        };
        let key = |side: &Variable, row: u32, text| match (
            side.numbers.get(row as usize),
            side.sets.get(row as usize),
        ) {
            (Some(number), _) if !number.is_nan() => (number + 0.0).to_bits(),
            (_, Some(&set)) => mixed(set as u64, (set >> 64) as u64),
            _ => hash(text),
        };
        [
            (0..self.kept.column.users())
                .map(|row| key(self.real, row, self.kept.column.get(row)))
                .collect(),
            (0..self.column.users())
                .map(|row| key(&self.double, row, self.column.text(row)))
                .collect(),
        ]
    }
}

fn mixed(key: u64, next: u64) -> u64 {
    let product = (key ^ next ^ next >> 32).wrapping_add(1).wrapping_mul(0x9e37_79b9_7f4a_7c15);
    product ^ product >> 29
}

/// The share that two lists of shares have in common.
fn agreement([real, double]: &[Vec<f64>; 2]) -> f64 {
    let shared: f64 = real.iter().zip(double).map(|(a, b)| a.min(*b)).sum();
    shared / real.iter().sum::<f64>().max(double.iter().sum())
}

impl Review<'_> {
    /// Compares a data set with the reviewed columns, which its attributes are matched to by name.
    /// `graph` is the real people's network, if they have one. It is `None` if nothing matches.
    pub fn compare(&self, data: &Dataset, graph: Option<&Graph>) -> Option<Fidelity> {
        let matched = self.learnt().filter_map(|(kept, real)| {
            let place =
                data.people.attributes.iter().position(|attribute| attribute.name == kept.name)?;
            Some(Both::new(kept, real, data.people.column(place)))
        });
        let all = Vec::from_iter(matched);
        let rows =
            Some(data.network.graph.users()).filter(|&users| users > 0 && !all.is_empty())?;
        let graphs = graph.map(|real| [real, &data.network.graph]);
        let mut fidelity = Fidelity {
            real_rows: self.rows,
            rows,
            columns: all.iter().map(|both| both.fidelity(graphs)).collect(),
            pairs: worst_pairs(&all),
            impossible: impossible_rows(&all, self.choices.least_group()),
            ..Fidelity::default()
        };
        let mut keys = [self.rows, rows].map(|rows| vec![0; rows as usize]);
        for both in &all {
            for (of_rows, of_cells) in keys.iter_mut().zip(both.keys()) {
                of_rows.iter_mut().zip(of_cells).for_each(|(key, next)| *key = mixed(*key, next));
            }
        }
        let mut holders = FxHashMap::<u64, u32>::default();
        keys[0].iter().for_each(|&key| *holders.entry(key).or_default() += 1);
        fidelity.real_twins = keys[0].iter().filter(|key| holders[key] > 1).count() as u32;
        for &holders in keys[1].iter().filter_map(|key| holders.get(key)) {
            fidelity.copies += 1;
            fidelity.copies_of_unique_rows += u32::from(holders == 1);
        }
        Some(fidelity)
    }
}

/// Every so many rows of a side are enough, if there are many pairs of columns.
fn stride(side: &Variable, columns: usize) -> usize {
    (side.codes.len() as u64 * (columns * columns) as u64).div_ceil(PAIRS_OF_CELLS as u64) as usize
}

fn worst_pairs(all: &[Both]) -> Vec<PairFidelity> {
    let lines = |both: &Both| {
        let lines = both.pair_lines();
        both.sides().map(|side| {
            Vec::from_iter(
                side.codes
                    .iter()
                    .step_by(stride(side, all.len()))
                    .map(|&code| lines[usize::from(code)] as u8),
            )
        })
    };
    let single = Vec::from_iter(
        all.iter()
            .filter(|both| both.real.sets.is_empty())
            .map(|both| (&both.kept.name, lines(both))),
    );
    let mut pairs = Vec::new();
    for (at, (second, columns)) in single.iter().enumerate() {
        for (first, rows) in &single[..at] {
            let shares = [0, 1].map(|side| {
                let mut cells = [0_u32; PAIR_LINES * PAIR_LINES];
                rows[side]
                    .iter()
                    .zip(&columns[side])
                    .for_each(|(&x, &y)| cells[usize::from(x) * PAIR_LINES + usize::from(y)] += 1);
                cells.map(|count| f64::from(count) / rows[side].len() as f64).to_vec()
            });
            pairs.push(PairFidelity {
                names: [first, second].map(|name| name.to_string()),
                agreement: agreement(&shares),
            });
        }
    }
    sort_by(&mut pairs, |a, b| a.agreement.total_cmp(&b.agreement));
    pairs.truncate(NAMED_PAIRS);
    pairs
}

fn impossible_rows(all: &[Both], least: u32) -> u32 {
    let mut is_impossible = vec![false; all[0].double.codes.len()];
    let real = Vec::from_iter(all.iter().map(|both| both.real));
    let sample =
        Vec::from_iter((0..real[0].codes.len() as u32).step_by(stride(real[0], all.len())));
    for (place, own) in all.iter().enumerate() {
        for (bounds, sign) in
            bounds::bounds(own.real, &real[..place], &sample, least).into_iter().zip([-1.0, 1.0])
        {
            for (other, offset) in
                all.iter().filter_map(|other| Some((other, bounds.get(&other.kept.name)?)))
            {
                let pairs =
                    own.double.numbers.iter().zip(&other.double.numbers).zip(&mut is_impossible);
                pairs.for_each(|((own, other), it)| {
                    *it |= sign * (own - other - offset) > 1e-9 * own.abs()
                });
            }
        }
        for other in
            all[..place].iter().filter(|other| own.real.is_category() && other.real.is_category())
        {
            let (banned, width) =
                (never_together(own.real, other.real, &sample, least), other.real.labels.len() + 2);
            let pairs = own.double.codes.iter().zip(&other.double.codes).zip(&mut is_impossible);
            pairs
                .filter(|_| !banned.is_empty())
                .for_each(|((&x, &y), it)| *it |= banned[usize::from(x) * width + usize::from(y)]);
        }
    }
    is_impossible.into_iter().filter(|&it| it).count() as u32
}

/// For each code of `own` and then of `other`, whether no row may have both. It is empty if any
/// may.
fn never_together(own: &Variable, other: &Variable, sample: &[u32], least: u32) -> Vec<bool> {
    let (height, width) = (own.labels.len() + 2, other.labels.len() + 2);
    let (mut is_seen, mut rows, mut columns) =
        (vec![false; height * width], vec![0.0; height], vec![0.0; width]);
    for &row in sample {
        let [x, y] = [own, other].map(|it| usize::from(it.codes[row as usize]));
        (is_seen[x * width + y], rows[x], columns[y]) = (true, rows[x] + 1.0, columns[y] + 1.0);
    }
    let is_lookup = bounds::lookup(own, other).is_some();
    let needed = if is_lookup { 1e-9 } else { least.max(EXPECTED_TOGETHER).into() };
    let is_banned = |cell: usize| {
        !is_seen[cell] && rows[cell / width] * columns[cell % width] >= needed * sample.len() as f64
    };
    Some(Vec::from_iter((0..height * width).map(is_banned)))
        .filter(|all| all.contains(&true))
        .unwrap_or_default()
}

impl Fidelity {
    /// The columns, their homophily and the pairs as tables of text. Each has its headings as its
    /// first row.
    pub fn tables(&self) -> Vec<Vec<Vec<String>>> {
        let headed =
            |headings: &[&str]| vec![Vec::from_iter(headings.iter().map(|&it| it.to_owned()))];
        let mut columns = headed(&["Column", "In common", "Real", "Double"]);
        let mut links = headed(&["How alike friends are", "Real", "Double"]);
        for ColumnFidelity { name, agreement, typical: [real, double], homophily } in &self.columns
        {
            let name = shortened(name, 40);
            columns.push(vec![name.clone(), percent(*agreement), real.clone(), double.clone()]);
            links.extend(
                homophily.map(|[real, double]| vec![name, decimal(real, 3), decimal(double, 3)]),
            );
        }
        let mut pairs = headed(&["Pairs that differ most", "In common"]);
        for PairFidelity { names, agreement } in &self.pairs {
            let names = names.each_ref().map(|name| shortened(name, 40)).join(" and ");
            pairs.push(vec![names, percent(*agreement)]);
        }
        [columns, links, pairs].into_iter().filter(|table| table.len() > 1).collect()
    }

    /// What there is to say of impossible rows and of copies.
    pub fn sentences(&self) -> Vec<String> {
        let share = |count: u32, of: u32| percent(f64::from(count) / f64::from(of.max(1)));
        let of_rows =
            |count: u32| format!("{} ({})", counted(count, "row"), share(count, self.rows));
        vec![
            format!(
                "Impossible rows, which break a bound, a lookup or an exclusion that the real \
                 rows keep: {}.",
                of_rows(self.impossible)
            ),
            format!(
                "Copies of real rows: {}, of which {} match a row that is unique. For comparison, \
                 {} of the real rows equal another real row.",
                of_rows(self.copies),
                crate::words::thousands(self.copies_of_unique_rows),
                share(self.real_twins, self.real_rows)
            ),
            "Rows match by chance wherever the columns have few values. If copies are far more \
             common than matches among the real rows, leave out a detailed column or raise the \
             least group."
                .into(),
        ]
    }
}
