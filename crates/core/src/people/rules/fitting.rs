//! Decides how many users of each stratum get each value, by iterative proportional fitting
//! (Deming and Stephan, 1940; doi:10.1214/aoms/1177731829).

use super::transport::{Shortage, Transport};
use super::{Constraints, Demand, RuleMatch};
use crate::words::{counted, listed, quoted, shortened, thousands};

/// A table with this many cells takes about a second to fit.
const MOST_CELLS: usize = 200_000;
const MOST_SWEEPS: usize = 1000;
/// Larger tables get fewer sweeps, so that no more cells than this are visited.
const MOST_VISITS: usize = 50_000_000;
/// A sweep that changes no total by more users than this is the last.
const SETTLED: f64 = 0.01;
/// The starting table mixes in this much of the independent table, so that empty cells can fill.
const SMOOTHING: f64 = 0.01;
/// Allowed cells never fall below this, so that a soft rule (`share` or `times`) cannot make the
/// totals impossible.
const TINY: f64 = 1e-9;

/// Values that the rules treat alike.
pub struct ValueClass {
    pub name: String,
    pub mark: RuleMatch,
    /// How many users must have it.
    pub total: u32,
}

/// A table with a row for each stratum and a column for each class.
pub struct ContingencyTable<'a> {
    constraints: &'a Constraints<'a>,
    classes: &'a [ValueClass],
    sizes: Vec<u32>,
    /// The most users in each cell: 0 if it is forbidden, and otherwise its whole stratum.
    room: Vec<u32>,
}

impl<'a> ContingencyTable<'a> {
    /// Fails with a sentence if there are too many cells.
    pub fn new(constraints: &'a Constraints, classes: &'a [ValueClass]) -> Result<Self, String> {
        let strata = &constraints.strata;
        if strata.len() > MOST_CELLS / classes.len().max(1) {
            return Err(format!(
                "the rules tell {} of users apart, which is too many for {}",
                counted(strata.len() as u64, "kind"),
                counted(classes.len() as u64, "value")
            ));
        }
        let mut sizes = vec![0; strata.len()];
        constraints.stratum_of.iter().for_each(|&stratum| sizes[stratum as usize] += 1);
        let mut room = Vec::new();
        for (&stratum, &size) in strata.iter().zip(&sizes) {
            let is_allowed = |class: &ValueClass| constraints.broken(stratum, class.mark) == 0;
            room.extend(classes.iter().map(|class| if is_allowed(class) { size } else { 0 }));
        }
        Ok(Self { constraints, classes, sizes, room })
    }

    /// The table that meets the totals and the rules, and otherwise stays close to the present
    /// `counts`. The error says why if no table has the totals without breaking a rule.
    pub fn settle(&self, counts: &[u32]) -> Result<Vec<u32>, String> {
        let mut cells = self.start(counts);
        let visits = cells.len() * (1 + self.constraints.attribute.rules.len());
        let sweeps = MOST_SWEEPS.min(MOST_VISITS / visits.max(1)).max(20);
        // The second round leaves out the soft rules, in case they cannot all be met.
        for heeds_rules in [true, false] {
            for _ in 0..sweeps {
                let by_rules = if heeds_rules { self.fit_rules(&mut cells) } else { 0.0 };
                if self.fit_totals(&mut cells).max(by_rules) < SETTLED {
                    break;
                }
            }
        }
        let supply = self.sizes.iter().map(|size| size * self.constraints.attribute.pick).collect();
        let demand = self.classes.iter().map(|class| class.total).collect();
        Transport::new(supply, demand)
            .round(&cells, &self.room)
            .map_err(|short| self.refusal(&short))
    }

    fn start(&self, counts: &[u32]) -> Vec<f64> {
        let users = f64::from(self.sizes.iter().sum::<u32>().max(1));
        let table = self.constraints.attribute.table.as_ref();
        let mut in_column = vec![0.0; table.map_or(0, |table| table.columns.len())];
        for class in self.classes {
            class
                .mark
                .line
                .into_iter()
                .for_each(|at| in_column[usize::from(at)] += f64::from(class.total));
        }
        let mut cells = Vec::new();
        for (stratum, &size) in self.constraints.strata.iter().zip(&self.sizes) {
            let given = table.zip(stratum.line).map(|(table, row)| &table.cells[usize::from(row)]);
            let given =
                given.map(|row| (row, row.iter().sum::<f64>())).filter(|(_, sum)| *sum > 0.0);
            for class in self.classes {
                let (total, at) = (f64::from(class.total), cells.len());
                let independent = f64::from(size) * total / users;
                let weight = match (given, class.mark.line.map(usize::from)) {
                    (Some((row, sum)), Some(column)) => {
                        f64::from(size) * row[column] / sum * total / in_column[column].max(1.0)
                    }
                    (Some(_), None) => SMOOTHING * independent,
                    (None, _) => f64::from(counts[at]) + SMOOTHING * independent,
                };
                cells.push(if self.room[at] > 0 && total > 0.0 { weight.max(TINY) } else { 0.0 });
            }
        }
        cells
    }

    fn scale(&self, cells: &mut [f64], at: usize, factor: f64) {
        if cells[at] > 0.0 {
            cells[at] = (cells[at] * factor).clamp(TINY, self.room[at].into());
        }
    }

    /// Scales the rows and then the columns, and returns the largest gap that it found.
    fn fit_totals(&self, cells: &mut [f64]) -> f64 {
        let (width, picks) = (self.classes.len(), self.constraints.attribute.pick);
        let rows =
            self.sizes.iter().zip(0..).map(|(size, row)| (row * width, 1, width, size * picks));
        let column = |(class, at): (&ValueClass, usize)| (at, width, self.sizes.len(), class.total);
        let mut gap = 0.0_f64;
        for (first, step, length, total) in rows.chain(self.classes.iter().zip(0..).map(column)) {
            let line = (0..length).map(|at| first + at * step);
            let sum: f64 = line.clone().map(|at| cells[at]).sum();
            gap = gap.max((sum - f64::from(total)).abs());
            line.for_each(|at| self.scale(cells, at, f64::from(total) / sum));
        }
        gap
    }

    /// For each soft rule, scales the cells that it is about against the other cells of the same
    /// rows. Returns the largest gap that it found.
    fn fit_rules(&self, cells: &mut [f64]) -> f64 {
        let (attribute, width) = (self.constraints.attribute, self.classes.len());
        let users = f64::from(self.sizes.iter().sum::<u32>().max(1));
        let mut gap = 0.0_f64;
        for (rule, bit) in attribute.rules.iter().zip(0..) {
            let has = |mark: RuleMatch| mark.rules >> bit & 1 == 1;
            let holders = self.classes.iter().filter(|class| has(class.mark));
            let share = match rule.demand {
                Demand::Never | Demand::Only => continue,
                Demand::Share(share) => share,
                Demand::Times(times) => {
                    (times * f64::from(holders.map(|class| class.total).sum::<u32>()) / users)
                        .min(1.0)
                }
            };
            let rows = (0..self.sizes.len()).filter(|&row| has(self.constraints.strata[row]));
            let among = f64::from(rows.clone().map(|row| self.sizes[row]).sum::<u32>());
            let wanted = [(f64::from(attribute.pick) - share) * among, share * among];
            let block = rows.flat_map(|row| {
                let side =
                    move |at: usize| (row * width + at, usize::from(has(self.classes[at].mark)));
                (0..width).map(side)
            });
            let mut sums = [0.0; 2];
            block.clone().for_each(|(at, side)| sums[side] += cells[at]);
            if sums[0] > 0.0 && sums[1] > 0.0 {
                gap = gap.max((sums[1] - wanted[1]).abs());
                block.for_each(|(at, side)| self.scale(cells, at, wanted[side] / sums[side]));
            }
        }
        gap
    }

    fn refusal(&self, Shortage { columns, needed, available }: &Shortage) -> String {
        let attribute = self.constraints.attribute;
        let rows = self.room.chunks(self.classes.len()).zip(&self.sizes);
        let is_stuck = |room: &[u32]| {
            let open =
                room.iter().zip(self.classes).filter(|(room, class)| **room > 0 && class.total > 0);
            open.count() < attribute.pick as usize
        };
        let stuck: u32 = rows.filter(|(room, _)| is_stuck(room)).map(|(_, size)| size).sum();
        let name = quoted(&attribute.name);
        if stuck > 0 {
            let left = if attribute.pick > 1 { "too few values" } else { "no value" };
            return format!("the rules leave {left} of {name} for {}", counted(stuck, "user"));
        }
        let short = columns.iter().map(|&at| &self.classes[at]);
        let broken = |class: &ValueClass| {
            let strata = self.constraints.strata.iter();
            strata.fold(0, |bits, &stratum| bits | self.constraints.broken(stratum, class.mark))
        };
        let to_blame = short.clone().fold(0, |bits, class| bits | broken(class));
        let rules = attribute.rules.iter().zip(0..).filter(|(_, bit)| to_blame >> bit & 1 == 1);
        let (needs, it) = if columns.len() == 1 { ("needs", "it") } else { ("need", "them") };
        format!(
            "{} {} {needs} {}, but only {} may have {it}, by the rules: {}",
            shortened(&attribute.name, 60),
            listed(short.map(|class| quoted(&class.name)), "and"),
            counted(*needed, if attribute.pick > 1 && columns.len() > 1 { "pick" } else { "user" }),
            thousands(*available),
            listed(rules.map(|(rule, _)| rule.sentence()), "and")
        )
    }
}
