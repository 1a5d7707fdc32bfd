//! Learns attributes from a table's rows: each column's frequencies or quantiles, and a cross-table
//! by the earlier column that tells most about it, as synthpop does (Nowok, Raab and Dibben, 2016;
//! doi:10.18637/jss.v074.i11).

use super::review::Kept;
use super::suppression::Suppressed;
use super::{ColumnChoices, LearntKind};
use crate::data::{BETWEEN_PICKS, ColumnKind, Quantity, TypedColumn, UserColumn};
use crate::measures::rounded;
use crate::people::{
    Attribute, AttributeKind, AttributeValue, BLANK_LEVEL, CrossTable, PeopleSettings, RARE_LEVEL,
};
use crate::sorting::{sort_by_key, sort_numbers};
use crate::words::{counted, listed, quoted};

const MAX_LEARNT_VALUES: usize = 100;
/// A column with more than this share of rare values is free text.
const MAX_RARE_SHARE: f64 = 0.2;
/// Two neighbouring quantiles have at least this many rows between them.
const ROWS_PER_STEP: usize = 10;
const MAX_STEPS: usize = 100;
/// Numbers are cut into about this many equally full ranges for a cross-table.
const RANGES: usize = 10;
/// The rows beyond these hardly change which column is the best parent.
const COMPARED_ROWS: usize = 50_000;

/// A column as an attribute, and as the rows or columns of a cross-table.
struct Variable {
    attribute: Attribute,
    /// The names of its lines in a cross-table, or none if it cannot be in one.
    labels: Vec<String>,
    /// The line of each of the table's rows.
    line_of: Vec<u16>,
}

/// What was learnt from some columns.
pub(super) struct CrossTables<'a> {
    /// With an attribute for each column, and no profiles.
    pub people: PeopleSettings,
    /// The column that each attribute was learnt from.
    pub columns: Vec<TypedColumn<'a>>,
}

/// The column as the kind that was chosen for it, or else as the one that it seems to be.
pub(super) fn typed<'a>(column: &'a UserColumn, choices: &ColumnChoices) -> TypedColumn<'a> {
    match choices.kind_of(&column.name) {
        Some(LearntKind::Category) => column.typed_as(ColumnKind::Category, false),
        Some(LearntKind::Ordered) => column.typed_as(ColumnKind::Category, true),
        Some(LearntKind::Number | LearntKind::Date) => column.typed_as(ColumnKind::Number, true),
        Some(LearntKind::Picks) => column.typed_as(ColumnKind::Set, false),
        _ => column.typed(),
    }
}

/// What this method makes of a column, or else why it cannot learn it.
pub(super) fn summary(column: &UserColumn, choices: &ColumnChoices) -> Result<String, String> {
    let typed = typed(column, choices);
    let Variable { attribute, .. } = variable(column, &typed, choices.least_group())
        .ok_or("It is free text, or too few rows share its values.")?;
    Ok(match typed.kind() {
        ColumnKind::Set => {
            format!("Everyone gets {}, and nobody is blank.", counted(attribute.pick, "pick"))
        }
        ColumnKind::Category => {
            format!("It is kept as {}.", counted(attribute.values.len() as u64, "value"))
        }
        _ => format!(
            "It is kept as {}, with up to six decimals. Values between those are made up.",
            counted(attribute.quantiles.len() as u64, "quantile")
        ),
    })
}

impl<'a> CrossTables<'a> {
    /// No count is under the least group.
    pub fn of(kept: impl Iterator<Item = &'a Kept<'a>>, choices: &ColumnChoices) -> Self {
        let least = choices.least_group();
        let (mut variables, mut columns) = (Vec::new(), Vec::new());
        let mut people = PeopleSettings::of(Vec::new());
        for Kept { column, name, .. } in kept {
            let typed = typed(column, choices);
            let Some(own) = variable(column, &typed, least) else { continue };
            let table = best_parent(&own, &variables).map(|parent| {
                cross_table(&people.attributes[parent].name, &variables[parent], &own, least)
            });
            people.attributes.push(Attribute {
                name: name.clone(),
                table,
                ..own.attribute.clone()
            });
            variables.push(own);
            columns.push(typed);
        }
        Self { people, columns }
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

/// The mean of the `least` sorted numbers around an index, so that no single person's value is
/// revealed.
pub(super) fn smoothed(sorted: &[f64], index: usize, decimals: u32, least: u32) -> f64 {
    let count = sorted.len().min(least as usize);
    let near = &sorted[index.saturating_sub(count / 2).min(sorted.len() - count)..][..count];
    let unit = libm::pow(10.0, decimals.into());
    (near.iter().sum::<f64>() / count as f64 * unit).round() / unit
}

fn variable(column: &UserColumn, typed: &TypedColumn, least: u32) -> Option<Variable> {
    let rows: Vec<u32> = (0..typed.users()).collect();
    let counts = typed.counts(&rows);
    let (&blanks, counts) = counts.split_last()?;
    let mut attribute = Attribute::new(&column.name);
    let has_blanks = blanks >= least;
    attribute.blank = if has_blanks { rounded(f64::from(blanks) / rows.len() as f64) } else { 0.0 };
    // Blanks that are too few to count join the commonest value.
    let mut counts = counts.to_vec();
    let commonest = (0..counts.len()).max_by_key(|&at| counts[at])?;
    counts[commonest] += if has_blanks { 0 } else { blanks };
    let mut variable = match typed.kind() {
        ColumnKind::Text => return None,
        ColumnKind::Set => return picks(attribute, typed, &counts, least),
        ColumnKind::Category => category(attribute, typed, &counts, least)?,
        _ => quantity(Attribute { decimals: column.decimals(), ..attribute }, typed, least)?,
    };
    let blank = variable.labels.len() as u16;
    if has_blanks {
        variable.labels.push(BLANK_LEVEL.into());
    } else {
        let row = (0..typed.users()).find(|&row| typed.levels_of(row) == [commonest as u32])?;
        let line = variable.line_of[row as usize];
        variable.line_of.iter_mut().filter(|it| **it == blank).for_each(|it| *it = line);
    }
    Some(variable)
}

/// Gives the attribute the values that enough rows hold, and returns where each level went.
fn list_values(
    attribute: &mut Attribute,
    typed: &TypedColumn,
    counts: &[u32],
    least: u32,
) -> Option<Vec<u16>> {
    let is_kept = |at: usize| {
        counts[at] >= least && ![RARE_LEVEL, BLANK_LEVEL, ""].contains(&typed.levels()[at].trim())
    };
    let mut common: Vec<u32> =
        (0..counts.len() as u32).filter(|&at| is_kept(at as usize)).collect();
    if !typed.is_ordered() {
        sort_by_key(&mut common, |&at| !counts[at as usize]);
    }
    common.truncate(MAX_LEARNT_VALUES);
    let total: u32 = counts.iter().sum();
    let rare = total - common.iter().map(|&at| counts[at as usize]).sum::<u32>();
    // A pool that is too small would single people out, so it joins the commonest value.
    let commonest = (0..common.len()).max_by_key(|&line| counts[common[line] as usize])?;
    let pool = if rare < least { commonest } else { common.len() };
    let named =
        common.iter().map(|&at| (typed.levels()[at as usize].as_str(), counts[at as usize]));
    let mut named = Vec::from_iter(named.chain([(RARE_LEVEL, 0)]));
    named[pool].1 += rare;
    for (name, count) in named.into_iter().filter(|(_, count)| *count > 0) {
        let frequency = rounded(f64::from(count) / f64::from(total));
        attribute.values.push(AttributeValue {
            name: name.into(),
            frequency,
            group: String::new(),
        });
    }
    attribute.kind =
        if typed.is_ordered() { AttributeKind::Ordered } else { AttributeKind::Unordered };
    let index = |level: u32| common.iter().position(|&at| at == level).unwrap_or(pool) as u16;
    (f64::from(rare) <= MAX_RARE_SHARE * f64::from(total))
        .then(|| (0..counts.len() as u32).map(index).collect())
}

fn category(
    mut attribute: Attribute,
    typed: &TypedColumn,
    counts: &[u32],
    least: u32,
) -> Option<Variable> {
    let line_of_level = list_values(&mut attribute, typed, counts, least)?;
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
fn picks(
    mut attribute: Attribute,
    typed: &TypedColumn,
    counts: &[u32],
    least: u32,
) -> Option<Variable> {
    list_values(&mut attribute, typed, counts, least)?;
    let answers = (0..typed.users()).filter_map(|row| typed.position(row)).count();
    let usual = (f64::from(counts.iter().sum::<u32>()) / answers as f64).round();
    let commonest = attribute.shares().into_iter().fold(0.0, f64::max);
    attribute.pick = usual.min((1.0 / commonest).floor()).clamp(1.0, 20.0) as u32;
    attribute.blank = if attribute.pick > 1 { 0.0 } else { attribute.blank };
    let is_plain = attribute.values.iter().all(|value| !value.name.contains(BETWEEN_PICKS));
    is_plain.then_some(Variable { attribute, labels: Vec::new(), line_of: Vec::new() })
}

fn quantity(mut attribute: Attribute, typed: &TypedColumn, least: u32) -> Option<Variable> {
    let is_date = typed.kind() == ColumnKind::Date;
    let mut sorted: Vec<f64> = (0..typed.users()).filter_map(|row| typed.number(row)).collect();
    sort_numbers(&mut sorted);
    // The lowest and highest values are dropped, since each would be that of a single person.
    let hidden = least as usize - 1;
    let kept =
        sorted.get(hidden..sorted.len().checked_sub(hidden)?).filter(|kept| kept.len() > 1)?;
    let decimals = if is_date { 0 } else { attribute.decimals };
    let quantile = |at: usize, steps: usize| {
        smoothed(
            kept,
            (at as u64 * (kept.len() as u64 - 1) / steps as u64) as usize,
            decimals,
            least,
        )
    };
    let steps = (kept.len() / ROWS_PER_STEP.max(2 * least as usize)).clamp(1, MAX_STEPS);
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

fn cross_table(by: &str, parent: &Variable, child: &Variable, least: u32) -> CrossTable {
    let cells =
        Vec::from_iter(count_pairs(parent, child, 1).concat().into_iter().map(|it| it as u32));
    let listed = Suppressed::of(&cells, child.labels.len(), least).listed;
    let rows = listed.chunks(child.labels.len());
    let cells = rows.map(|row| row.iter().copied().map(f64::from).collect()).collect();
    CrossTable { by: by.into(), rows: parent.labels.clone(), columns: child.labels.clone(), cells }
}
