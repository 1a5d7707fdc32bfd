//! An attribute's rules, applied to the users. A set of rules is a `u64` with one bit for each.

use rustc_hash::FxHashMap;
use serde::{Deserialize, Serialize};

use super::{Demand, Selection};
use crate::data::TypedColumn;
use crate::measures::rounded;
use crate::people::Attribute;
use crate::words::{counted, decimal, percent, shortened};

/// A rule counts as met if it is off by at most `ROUNDING` users plus `TOLERATED_GAP` of the users
/// that it applies to.
const ROUNDING: f64 = 2.0;
const TOLERATED_GAP: f64 = 0.02;

/// Which rules, and which line of the cross-table, match either a user's earlier values or one
/// value of the attribute itself.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct RuleMatch {
    /// The rules that match, one bit for each.
    pub rules: u64,
    /// Its row or column of the cross-table.
    pub line: Option<u16>,
}

/// One rule's figures.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct RuleReport {
    /// The rule in plain words.
    pub rule: String,
    /// `never`, `only`, `share`, `times` or `table`.
    pub kind: String,
    /// How many users it is about.
    pub users: u32,
    /// The share or the factor, and otherwise 0.
    pub requested: f64,
    /// The same as generated: for `never` and `only` the users who break it, and for a table the
    /// share of its users who would have to change. `None` if it cannot be told.
    pub achieved: Option<f64>,
    /// Whether that is further from the request than rounding explains.
    pub is_missed: bool,
}

impl RuleReport {
    /// What came of it, in a sentence.
    pub fn outcome(&self) -> String {
        let users = counted(self.users, "user");
        match (self.kind.as_str(), self.achieved) {
            _ if self.users == 0 && self.kind != "only" => "It is about nobody.".into(),
            (_, None) => "Nobody has the value.".into(),
            ("share", Some(share)) => format!("It came to {} of {users}.", percent(share)),
            ("times", Some(times)) => {
                format!("It came to {} times, among {users}.", decimal(times, 2))
            }
            ("table", Some(gap)) => {
                format!("It places {} of {users} as asked.", percent(1.0 - gap))
            }
            (_, Some(0.0)) => "Nobody breaks it.".into(),
            (_, Some(count)) => format!("It is broken by {}.", counted(count as u32, "user")),
        }
    }
}

pub struct Constraints<'a> {
    pub attribute: &'a Attribute,
    /// The kinds of users whom the rules treat alike.
    pub strata: Vec<RuleMatch>,
    pub stratum_of: Vec<u32>,
    never: u64,
    only: u64,
}

/// For each value of the column, and lastly for a blank, the first of `labels` that selects it.
fn lines(labels: &[String], column: &TypedColumn) -> Vec<Option<u16>> {
    let mut lines = vec![None; column.texts().count() as usize + 1];
    for (label, line) in labels.iter().zip(0..) {
        let selected = lines.iter_mut().zip(Selection::of(label).select(column));
        selected.for_each(|(found, is_in)| *found = found.or(is_in.then_some(line)));
    }
    lines
}

impl<'a> Constraints<'a> {
    /// `parents` are the columns of [`Attribute::parents`]. Takes O(users · parents) time.
    pub fn new(attribute: &'a Attribute, parents: &[TypedColumn], users: u32) -> Self {
        let bits = |has: &dyn Fn(Demand) -> bool| {
            let rules = attribute.rules.iter().zip(0..);
            rules.fold(0_u64, |bits, (rule, bit)| bits | u64::from(has(rule.demand)) << bit)
        };
        let mut of_user = vec![RuleMatch { rules: bits(&|_| true), line: None }; users as usize];
        for (name, parent) in attribute.parents().into_iter().zip(parents) {
            let mut failed = vec![0_u64; parent.texts().count() as usize + 1];
            for (rule, bit) in attribute.rules.iter().zip(0..) {
                let selected = rule.among.get(name).map(|among| among.select(parent));
                let each = failed.iter_mut().zip(selected.unwrap_or_default());
                each.for_each(|(failed, holds)| *failed |= u64::from(!holds) << bit);
            }
            let table = attribute.table.as_ref().filter(|table| table.by == name);
            let rows = table.map(|table| lines(&table.rows, parent));
            for (mark, user) in of_user.iter_mut().zip(0..) {
                mark.rules &= !failed[parent.slot(user)];
                mark.line = mark.line.or_else(|| rows.as_ref()?[parent.slot(user)]);
            }
        }
        let (mut strata, mut numbers) = (Vec::new(), FxHashMap::default());
        let number = |mark: RuleMatch| {
            *numbers.entry(mark).or_insert_with(|| {
                strata.push(mark);
                strata.len() as u32 - 1
            })
        };
        let stratum_of = of_user.into_iter().map(number).collect();
        let [never, only] =
            [Demand::Never, Demand::Only].map(|kind| bits(&|demand| demand == kind));
        Self { attribute, strata, stratum_of, never, only }
    }

    /// The rules that match each value of the attribute's own column, followed by those that match
    /// a blank.
    pub fn marks(&self, column: &TypedColumn) -> Vec<RuleMatch> {
        let columns = self.attribute.table.as_ref().map_or(&[][..], |table| &table.columns);
        let mut marks: Vec<RuleMatch> =
            lines(columns, column).into_iter().map(|line| RuleMatch { rules: 0, line }).collect();
        for (rule, bit) in self.attribute.rules.iter().zip(0..) {
            let selected = marks.iter_mut().zip(rule.value.select(column));
            selected.for_each(|(mark, is_in)| mark.rules |= u64::from(is_in) << bit);
        }
        marks
    }

    #[inline]
    pub fn stratum(&self, user: u32) -> RuleMatch {
        self.strata[self.stratum_of[user as usize] as usize]
    }

    /// The rules that a user of this stratum would break with this value.
    #[inline]
    pub fn broken(&self, stratum: RuleMatch, value: RuleMatch) -> u64 {
        value.rules & (self.never & stratum.rules | self.only & !stratum.rules)
    }

    /// Whether two users can swap these values without changing any rule's count.
    #[inline]
    pub fn allow_swap(&self, [a, b]: [u32; 2], [of_a, of_b]: [RuleMatch; 2]) -> bool {
        let (a, b) = (self.stratum(a), self.stratum(b));
        let yielding = !(self.never | self.only);
        self.broken(a, of_b) | self.broken(b, of_a) == 0
            && (a.rules ^ b.rules) & (of_a.rules ^ of_b.rules) & yielding == 0
            && (a.line == b.line || of_a.line == of_b.line)
    }

    /// Counts what the column holds, for each rule and then for the table.
    pub fn report(&self, column: &TypedColumn) -> Vec<RuleReport> {
        let (marks, users) = (self.marks(column), column.users());
        let mut pairs = FxHashMap::<[RuleMatch; 2], u32>::default();
        for user in 0..users {
            *pairs.entry([self.stratum(user), marks[column.slot(user)]]).or_default() += 1;
        }
        let count = |has: &dyn Fn(RuleMatch, RuleMatch) -> bool| {
            let held = pairs.iter().filter(|([stratum, value], _)| has(*stratum, *value));
            f64::from(held.map(|(_, count)| count).sum::<u32>())
        };
        let mut reports = Vec::new();
        for (rule, bit) in self.attribute.rules.iter().zip(0..) {
            let has = |mark: RuleMatch| mark.rules >> bit & 1 == 1;
            let (among, overall) =
                (count(&|stratum, _| has(stratum)), count(&|_, value| has(value)));
            let both = count(&|stratum, value| has(stratum) && has(value));
            let (achieved, wanted) = match rule.demand {
                Demand::Never => (both, both),
                Demand::Only => (overall - both, both),
                Demand::Share(share) => (both / among, share * among),
                Demand::Times(times) => {
                    let by_chance = among * overall / f64::from(users);
                    (both / by_chance, times * by_chance)
                }
            };
            reports.push(RuleReport {
                rule: rule.sentence(),
                kind: rule.demand.key().into(),
                users: among as u32,
                requested: rule.demand.amount().unwrap_or_default(),
                achieved: achieved.is_finite().then(|| rounded(achieved)),
                is_missed: (both - wanted).abs() > ROUNDING + TOLERATED_GAP * among,
            });
        }
        reports.extend(self.attribute.table.as_ref().map(|table| {
            let mut counts = vec![vec![0; table.columns.len() + 1]; table.rows.len()];
            for ([stratum, value], count) in &pairs {
                let column = value.line.map_or(table.columns.len(), usize::from);
                stratum.line.into_iter().for_each(|row| counts[usize::from(row)][column] += count);
            }
            table_report(&table.by, &table.cells, &counts)
        }));
        reports
    }
}

fn table_report(by: &str, cells: &[Vec<f64>], counts: &[Vec<u32>]) -> RuleReport {
    let (mut users, mut misplaced, mut rounding) = (0, 0.0, 0.0);
    for (cells, counts) in cells.iter().zip(counts) {
        let (total, size) = (cells.iter().sum::<f64>(), counts.iter().sum::<u32>());
        if total > 0.0 {
            let wanted = cells.iter().map(|cell| cell / total * f64::from(size));
            let lacks = wanted.zip(counts).map(|(wanted, &count)| wanted - f64::from(count));
            misplaced += lacks.clone().map(|lack| lack.max(0.0)).sum::<f64>();
            rounding += lacks.map(|lack| lack.clamp(0.0, 1.0)).sum::<f64>();
            users += size;
        }
    }
    RuleReport {
        rule: format!("The table by {}", shortened(by, 40)),
        kind: "table".into(),
        users,
        requested: 0.0,
        achieved: (users > 0).then(|| rounded(misplaced / f64::from(users))),
        is_missed: misplaced - rounding > ROUNDING + TOLERATED_GAP * f64::from(users),
    }
}
