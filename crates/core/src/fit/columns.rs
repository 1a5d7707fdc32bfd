//! Learns attributes from a table's rows: each column's frequencies or quantiles, and a cross-table
//! by the earlier column that tells most about it, as synthpop does (Nowok, Raab and Dibben, 2016;
//! doi:10.18637/jss.v074.i11).

use super::privacy::{MIN_HOLDERS, add_renamed, holders, is_personal, mentions};
use crate::data::{BETWEEN_PICKS, ColumnKind, Quantity, TypedColumn, UserColumn};
use crate::measures::rounded;
use crate::people::{
    Attribute, AttributeKind, AttributeValue, BLANK_LEVEL, CrossTable, MAX_ATTRIBUTES,
    PeopleSettings,
};
use crate::sorting::{sort_by_key, sort_numbers};
use crate::words::{listed, quoted};

const MAX_LEARNT_VALUES: usize = 100;
/// The value into which values with too few rows are pooled.
pub(super) const RARE: &str = "(rare)";
/// A column with more than this share of rare values is free text.
const MAX_RARE_SHARE: f64 = 0.2;
/// Two neighbouring quantiles have at least this many rows between them.
const ROWS_PER_STEP: usize = 10;
const MAX_STEPS: usize = 100;
/// Numbers are cut into about this many equally full ranges for a cross-table.
const RANGES: usize = 10;
/// The rows beyond these hardly change which column is the best parent.
const COMPARED_ROWS: usize = 50_000;
/// Words in the names of columns that could identify someone, besides those in `privacy`. A row is
/// often one person's whole record.
const IDENTIFYING_WORDS: &str = "dob dateofbirth ofbirth birthday ip timestamp latitude \
    longitude lat lon lng iban postcode zip";

/// A column as an attribute, and as the rows or columns of a cross-table.
struct Variable {
    attribute: Attribute,
    /// The names of its lines in a cross-table, or none if it cannot be in one.
    labels: Vec<String>,
    /// The line of each of the table's rows.
    line_of: Vec<u16>,
}

/// What was learnt from some columns.
pub(super) struct LearntColumns<'a> {
    /// With an attribute for each column that could be learnt, and no profiles.
    pub people: PeopleSettings,
    /// The column that each attribute was learnt from.
    pub columns: Vec<&'a UserColumn>,
    /// What was left out, and why.
    pub left_out: Vec<String>,
}

impl<'a> LearntColumns<'a> {
    /// Columns that identify people are left out, and so is any count of fewer than three.
    pub fn of(all: impl Iterator<Item = &'a UserColumn>, rows: u32) -> Self {
        let (mut variables, mut columns) = (Vec::new(), Vec::new());
        let (mut personal, mut unfit) = (Vec::new(), Vec::new());
        for column in all {
            let (typed, holders) = (column.typed(), holders(column, rows));
            if is_personal(column, &holders)
                || mentions(&column.name, IDENTIFYING_WORDS)
                || is_a_key(&typed)
            {
                personal.push(quoted(&column.name));
            } else if let Some(variable) =
                variable(column, &typed).filter(|_| variables.len() < MAX_ATTRIBUTES)
            {
                variables.push(variable);
                columns.push(column);
            } else {
                unfit.push(quoted(&column.name));
            }
        }
        let reasons = [
            (personal, "they may identify people"),
            (unfit, "they are free text, or too few rows share their values"),
        ];
        let left_out = reasons.iter().filter(|(names, _)| !names.is_empty());
        let left_out =
            left_out.map(|(names, why)| format!("Left out, as {why}: {}.", listed(names, "and")));
        let mut people = PeopleSettings::of(Vec::new());
        for (index, variable) in variables.iter().enumerate() {
            let table = best_parent(variable, &variables[..index]).map(|parent| {
                cross_table(&people.attributes[parent].name, &variables[parent], variable)
            });
            add_renamed(&mut people, Attribute { table, ..variable.attribute.clone() });
        }
        Self { people, columns, left_out: left_out.collect() }
    }

    pub fn names(&self) -> String {
        listed(self.people.attributes.iter().map(|attribute| quoted(&attribute.name)), "and")
    }

    /// Says which attributes depend on which, if any do.
    pub fn dependencies(&self) -> Option<String> {
        let pair = |attribute: &Attribute| {
            Some(format!(
                "{} by {}",
                quoted(&attribute.name),
                quoted(&attribute.table.as_ref()?.by)
            ))
        };
        let pairs = Vec::from_iter(self.people.attributes.iter().filter_map(pair));
        (!pairs.is_empty())
            .then(|| format!("Kept how these go together: {}.", listed(pairs, "and")))
    }
}

/// The mean of the three sorted numbers around an index, so that no single person's value is
/// revealed.
pub(super) fn smoothed(sorted: &[f64], index: usize, decimals: u32) -> f64 {
    let count = sorted.len().min(MIN_HOLDERS as usize);
    let near = &sorted[index.saturating_sub(1).min(sorted.len() - count)..][..count];
    let unit = libm::pow(10.0, decimals.into());
    (near.iter().sum::<f64>() / count as f64 * unit).round() / unit
}

/// Whether a column is a key: distinct whole numbers that either count the rows or are too long to
/// be measurements.
fn is_a_key(column: &TypedColumn) -> bool {
    let numbers = &column.schema.numbers;
    let (least, greatest) =
        numbers.iter().fold((f64::MAX, f64::MIN), |(a, b), &n| (a.min(n), b.max(n)));
    let counts_rows = greatest - least < 2.0 * numbers.len() as f64;
    // A few people's ages can all differ, and lie close together.
    let may_be_ages = (2.0..=120.0).contains(&least);
    column.kind() != ColumnKind::Date
        && numbers.len() == column.users() as usize
        && numbers.iter().all(|number| number.fract() == 0.0)
        && (least >= 1e6 || counts_rows && !may_be_ages)
}

fn variable(column: &UserColumn, typed: &TypedColumn) -> Option<Variable> {
    let rows: Vec<u32> = (0..typed.users()).collect();
    let counts = typed.counts(&rows);
    let (&blanks, counts) = counts.split_last()?;
    let mut attribute = Attribute::new(&column.name);
    attribute.blank = rounded(f64::from(blanks) / rows.len() as f64);
    let mut variable = match typed.kind() {
        ColumnKind::Text => return None,
        ColumnKind::Set => return picks(attribute, typed, counts),
        ColumnKind::Category => category(attribute, typed, counts)?,
        _ => quantity(Attribute { decimals: column.decimals(), ..attribute }, typed)?,
    };
    if blanks > 0 {
        variable.labels.push(BLANK_LEVEL.into());
    }
    Some(variable)
}

/// Gives the attribute the values that enough rows hold, and returns where each level went.
fn list_values(attribute: &mut Attribute, typed: &TypedColumn, counts: &[u32]) -> Option<Vec<u16>> {
    let is_kept = |at: usize| {
        counts[at] >= MIN_HOLDERS && ![RARE, BLANK_LEVEL, ""].contains(&typed.levels()[at].trim())
    };
    let mut common: Vec<u32> =
        (0..counts.len() as u32).filter(|&at| is_kept(at as usize)).collect();
    if !typed.is_ordered() {
        sort_by_key(&mut common, |&at| !counts[at as usize]);
    }
    common.truncate(MAX_LEARNT_VALUES);
    let total: u32 = counts.iter().sum();
    let rare = total - common.iter().map(|&at| counts[at as usize]).sum::<u32>();
    let named =
        common.iter().map(|&at| (typed.levels()[at as usize].as_str(), counts[at as usize]));
    for (name, count) in named.chain([(RARE, rare)]).filter(|(_, count)| *count > 0) {
        let frequency = rounded(f64::from(count) / f64::from(total));
        attribute.values.push(AttributeValue {
            name: name.into(),
            frequency,
            group: String::new(),
        });
    }
    attribute.kind =
        if typed.is_ordered() { AttributeKind::Ordered } else { AttributeKind::Unordered };
    let index =
        |level: u32| common.iter().position(|&at| at == level).unwrap_or(common.len()) as u16;
    (!common.is_empty() && f64::from(rare) <= MAX_RARE_SHARE * f64::from(total))
        .then(|| (0..counts.len() as u32).map(index).collect())
}

fn category(mut attribute: Attribute, typed: &TypedColumn, counts: &[u32]) -> Option<Variable> {
    let line_of_level = list_values(&mut attribute, typed, counts)?;
    let labels: Vec<String> = attribute.values.iter().map(|value| value.name.clone()).collect();
    let line = |row| {
        typed
            .levels_of(row)
            .first()
            .map_or(labels.len() as u16, |&level| line_of_level[level as usize])
    };
    Some(Variable { line_of: (0..typed.users()).map(line).collect(), attribute, labels })
}

/// Everyone gets the usual number of picks, or as many as the commonest value allows.
fn picks(mut attribute: Attribute, typed: &TypedColumn, counts: &[u32]) -> Option<Variable> {
    list_values(&mut attribute, typed, counts)?;
    let answers = (0..typed.users()).filter_map(|row| typed.position(row)).count();
    let usual = (f64::from(counts.iter().sum::<u32>()) / answers as f64).round();
    let commonest = attribute.shares().into_iter().fold(0.0, f64::max);
    attribute.pick = usual.min((1.0 / commonest).floor()).clamp(1.0, 20.0) as u32;
    attribute.blank = if attribute.pick > 1 { 0.0 } else { attribute.blank };
    let is_plain = attribute.values.iter().all(|value| !value.name.contains(BETWEEN_PICKS));
    is_plain.then_some(Variable { attribute, labels: Vec::new(), line_of: Vec::new() })
}

fn quantity(mut attribute: Attribute, typed: &TypedColumn) -> Option<Variable> {
    let is_date = typed.kind() == ColumnKind::Date;
    let mut sorted: Vec<f64> = (0..typed.users()).filter_map(|row| typed.number(row)).collect();
    sort_numbers(&mut sorted);
    // The lowest and highest values are dropped, since each would be that of a single person.
    let hidden = MIN_HOLDERS as usize - 1;
    let kept =
        sorted.get(hidden..sorted.len().checked_sub(hidden)?).filter(|kept| kept.len() > 1)?;
    let decimals = if is_date { 0 } else { attribute.decimals };
    let quantile = |at: usize, steps: usize| {
        smoothed(kept, (at as u64 * (kept.len() as u64 - 1) / steps as u64) as usize, decimals)
    };
    let steps = (kept.len() / ROWS_PER_STEP).clamp(1, MAX_STEPS);
    attribute.kind = if is_date { AttributeKind::Date } else { AttributeKind::Number };
    attribute.quantiles =
        (0..=steps).map(|at| Quantity::new(quantile(at, steps), is_date)).collect();

    // Each range starts where the last one ends, and a number on the border counts for the first.
    let ranges = RANGES.min(steps);
    let mut ends: Vec<f64> = (1..=ranges).map(|at| quantile(at, ranges)).collect();
    ends.dedup();
    let starts = [quantile(0, 1)].into_iter().chain(ends.iter().copied());
    let label = |(start, &end)| {
        format!("{} to {}", Quantity::new(start, is_date), Quantity::new(end, is_date))
    };
    let line = |row| match typed.number(row) {
        Some(number) => ends.partition_point(|&end| end < number).min(ends.len() - 1) as u16,
        None => ends.len() as u16,
    };
    let labels = starts.zip(&ends).map(label).collect();
    Some(Variable { attribute, labels, line_of: (0..typed.users()).map(line).collect() })
}

/// Counts every `stride`-th row by the parent's line and then the child's.
fn count_pairs(parent: &Variable, child: &Variable, stride: usize) -> Vec<Vec<f64>> {
    let mut cells = vec![vec![0.0; child.labels.len()]; parent.labels.len()];
    for (&row, &column) in parent.line_of.iter().zip(&child.line_of).step_by(stride) {
        cells[usize::from(row)][usize::from(column)] += 1.0;
    }
    cells
}

/// The earlier variable that most improves the Bayesian information criterion, if any does.
fn best_parent(child: &Variable, earlier: &[Variable]) -> Option<usize> {
    let gain = |parent: &Variable| {
        let cells = count_pairs(parent, child, 1 + child.line_of.len() / COMPARED_ROWS);
        let term = |count: f64| if count > 0.0 { count * libm::log(count) } else { 0.0 };
        let rows: Vec<f64> = cells.iter().map(|row| row.iter().sum()).collect();
        let columns = (0..child.labels.len()).map(|at| cells.iter().map(|row| row[at]).sum());
        let total: f64 = rows.iter().sum();
        let likelihood = cells.iter().flatten().copied().map(term).sum::<f64>() + term(total)
            - rows.iter().copied().chain(columns).map(term).sum::<f64>();
        let parameters = rows.len().saturating_sub(1) * child.labels.len().saturating_sub(1);
        if parameters == 0 { 0.0 } else { likelihood - parameters as f64 * libm::log(total) / 2.0 }
    };
    let gains = earlier.iter().map(gain).enumerate().filter(|(_, gain)| *gain > 0.0);
    gains.max_by(|a, b| a.1.total_cmp(&b.1)).map(|(index, _)| index)
}

fn cross_table(by: &str, parent: &Variable, child: &Variable) -> CrossTable {
    let mut cells = count_pairs(parent, child, 1);
    cells
        .iter_mut()
        .flatten()
        .filter(|count| **count < MIN_HOLDERS.into())
        .for_each(|count| *count = 0.0);
    CrossTable { by: by.into(), rows: parent.labels.clone(), columns: child.labels.clone(), cells }
}
