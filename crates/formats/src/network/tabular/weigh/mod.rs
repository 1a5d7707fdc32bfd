//! Scores the ways to read a table.
//!
//! A score is a sum of evidence, each piece roughly the natural logarithm of how much likelier it
//! makes a reading. Names count for much, and position for little once the cells disagree. The
//! weights are held to the test `shapes`, which writes random networks in every shape.

mod columns;
mod counts;
mod ends;
mod lists;
mod matrices;
mod profile;
mod top;

use std::rc::Rc;

use throng_core::network::{NetworkFile, Separator, Shape};
use throng_core::sorting::sort_by;
use throng_core::words::quoted;

use super::konect::Konect;
use super::plan::{Form, Plan};
use crate::ReadError;
use crate::error::Result;
use crate::table::{MAX_COLUMNS, Table};
use crate::text::Text;
use columns::Columns;
use profile::Sample;

/// A separator that scores this much below the best is not tried.
const SEPARATOR_RANGE: f64 = 0.25;
/// The evidence that one point of a separator's score is worth.
const SEPARATOR_EVIDENCE: f64 = 24.0;

/// A scored way to read the rows below any header.
struct Candidate {
    form: Form,
    score: f64,
    shows_links: bool,
}

/// The columns that the user chose.
#[derive(Clone, Copy)]
struct ChosenColumns {
    /// The source and the target.
    ends: [Option<usize>; 2],
    /// The weight and the time.
    others: [Option<usize>; 2],
}

/// Every plan that the settings allow, the best first. There is at least one.
pub(super) fn plans<'a>(file: &'a Text, settings: &NetworkFile) -> Result<Vec<Plan<'a>>> {
    let mut separators = Table::separators(file, settings.separator);
    // After a colon, commas and spaces stand between friends rather than between columns.
    let is_open = settings.separator == Separator::Auto
        && matches!(settings.shape, Shape::Auto | Shape::Lists);
    if is_open
        && Table::open(file, Separator::Tab).is_ok_and(|table| lists::rows_have_colons(&table))
    {
        separators = vec![(Separator::Tab, 0.0)];
    }
    let (mut plans, mut faults, best) = (Vec::new(), Vec::new(), separators[0].1);
    for (rank, &(separator, score)) in separators.iter().enumerate() {
        if rank == 0 || score > 0.0 && best - score < SEPARATOR_RANGE {
            let first = plans.len();
            let outcome = Table::open(file, separator)
                .and_then(|table| add_plans(table, settings, &mut plans));
            plans[first..]
                .iter_mut()
                .for_each(|plan| plan.score -= SEPARATOR_EVIDENCE * (best - score));
            faults.extend(outcome.err());
        }
        // If the best separator fails, no other is tried, so that it cannot hide an error in the
        // file.
        if plans.is_empty() {
            break;
        }
    }
    sort_by(&mut plans, |a, b| b.score.total_cmp(&a.score));
    if plans.is_empty() { Err(faults.swap_remove(0)) } else { Ok(plans) }
}

/// Adds the plans for a table with one separator, and fails if there are none.
fn add_plans<'a>(
    table: Table<'a>,
    settings: &NetworkFile,
    plans: &mut Vec<Plan<'a>>,
) -> Result<()> {
    let (before, mut fault) = (plans.len(), None);
    let is_konect = Konect::of(&table).is_some();
    let allows = |shape| settings.shape == shape || settings.shape == Shape::Auto && !is_konect;
    let is_matrix = matches!(settings.shape, Shape::Matrix | Shape::TwoModeMatrix);
    if is_matrix || settings.source.is_empty() && settings.target.is_empty() {
        plans.extend(
            matrices::plans(&table, settings).into_iter().filter(|plan| allows(plan.form.shape())),
        );
    }
    let mut by_top = Vec::new();
    for top in if is_matrix { Vec::new() } else { top::tops(&table, settings, is_konect)? } {
        let table = Rc::new(top.table);
        let chosen = match chosen_columns(&table, settings, is_konect) {
            Ok(chosen) => chosen,
            Err(error) => {
                fault = fault.or(Some(error));
                continue;
            }
        };
        let sample = Sample::of(&table);
        let (columns, mut candidates) = (Columns::of(&sample, chosen), Vec::new());
        if table.width() <= MAX_COLUMNS {
            candidates = ends::candidates(&columns, chosen, settings.shape);
        }
        candidates.extend(lists::candidates(&columns, chosen, settings.shape));
        let is_allowed = |Candidate { form, .. }: &Candidate| {
            allows(form.shape())
                || form.shape() == Shape::Links
                    && matches!(settings.shape, Shape::Auto | Shape::Pairs)
        };
        candidates.retain(is_allowed);
        let best = candidates.iter().map(|candidate| candidate.score).fold(f64::MIN, f64::max);
        by_top.push((table.clone(), top.skips_first_line, top.score - best, best, candidates));
    }
    // With a header, the column names add to the scores. That must not count as evidence that the
    // first row is a header, so each start's best score is levelled first.
    let best = by_top.iter().map(|&(.., best, _)| best).fold(f64::MIN, f64::max);
    for (table, skips_first_line, shift, _, candidates) in by_top {
        let plan = |Candidate { form, score, shows_links }| Plan {
            table: Rc::clone(&table),
            skips_first_line,
            form,
            score: score + shift + best,
            shows_links,
        };
        plans.extend(candidates.into_iter().map(plan));
    }
    if plans.len() > before {
        Ok(())
    } else {
        Err(fault.unwrap_or_else(|| why_none(&table, settings.shape)))
    }
}

fn chosen_columns(table: &Table, settings: &NetworkFile, is_konect: bool) -> Result<ChosenColumns> {
    let chosen = |choice: &str, setting| {
        (!choice.is_empty()).then(|| table.chosen(choice, setting)).transpose()
    };
    let ends = match [chosen(&settings.source, "source")?, chosen(&settings.target, "target")?] {
        [None, None] if is_konect && table.width() > 1 => [Some(0), Some(1)],
        [Some(source), Some(target)] if source == target => {
            return Err(
                ReadError::new("the source and the target are the same column").ask("target")
            );
        }
        chosen => chosen,
    };
    // A missing weight or time column is reported later, once the ends are known.
    let other = |choice: &String| {
        chosen(choice, "").ok().flatten().filter(|_| choice != "none" && table.width() > 2)
    };
    Ok(ChosenColumns { ends, others: [&settings.weight, &settings.time].map(other) })
}

fn why_none(table: &Table, shape: Shape) -> ReadError {
    let first = &table.sample[0];
    let message = match shape {
        Shape::Matrix => {
            "this is no adjacency matrix: its rows and columns must list the same users"
        }
        Shape::TwoModeMatrix => {
            "this is no matrix: below and beside any labels, it must have only numbers"
        }
        Shape::Sif => "this is not SIF: a row must have a user, a relation and their friends",
        _ if table.width() > MAX_COLUMNS => {
            return ReadError::new(format!("a link list may have at most {MAX_COLUMNS} columns"));
        }
        _ => {
            let cell = quoted(first.filled().next().unwrap_or_default());
            return ReadError::at(
                first.line,
                format!("a link needs two users, but there is only {cell}"),
            );
        }
    };
    ReadError::new(message).ask("shape")
}
