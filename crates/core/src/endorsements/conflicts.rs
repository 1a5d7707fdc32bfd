//! Names the cells of a matrix that cannot be met.

use serde::{Deserialize, Serialize};

use super::SkillSettings;
use crate::words::{decimal, listed, percent, quoted};

/// Half of the last digit, for a matrix typed with two decimals.
const ROUNDING: f64 = 0.005;
/// A cell that is missed by more, and by more than a user or two, is named.
const NOTICEABLE: f64 = 0.02;

/// Cells of the skill matrix that cannot all hold.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct CellConflict {
    /// Each cell's row and column, counted from 0.
    pub cells: Vec<(usize, usize)>,
    /// Why, in plain words.
    pub message: String,
}

/// `eligible` is the share of users who have someone to endorse them.
pub(super) fn conflicts(
    settings: &SkillSettings,
    achieved: &[Vec<f64>],
    users: u32,
    eligible: f64,
) -> Vec<CellConflict> {
    let (matrix, name) = (&settings.matrix, |skill: usize| quoted(&settings.skills[skill]));
    let mut conflicts = Vec::new();
    let mut add = |cells: &[(usize, usize)], message: String| {
        conflicts.push(CellConflict { cells: cells.into(), message })
    };
    for a in 0..matrix.len() {
        if matrix[a][a] > eligible + ROUNDING {
            add(
                &[(a, a)],
                format!(
                    "{} is asked of {} of users, but only {} have anyone to endorse them.",
                    name(a),
                    percent(matrix[a][a]),
                    percent(eligible)
                ),
            );
        }
        for b in a + 1..matrix.len() {
            let (by_a, by_b) = (matrix[a][a] * matrix[a][b], matrix[b][b] * matrix[b][a]);
            let slack = ROUNDING * (matrix[a][a] + matrix[a][b] + matrix[b][b] + matrix[b][a]);
            let either = matrix[a][a] + matrix[b][b] - by_a.max(by_b);
            let (first, second) = (name(a), name(b));
            if (by_a - by_b).abs() > slack {
                add(
                    &[(a, b), (b, a)],
                    format!(
                        "The row of {first} says that {} of users also hold {second}, but the row \
                         of {second} says {}.",
                        percent(by_a),
                        percent(by_b)
                    ),
                );
            } else if either > eligible + slack
                && matrix[a][a].max(matrix[b][b]) <= eligible + ROUNDING
            {
                add(
                    &[(a, b), (b, a)],
                    format!(
                        "{first} and {second} overlap too little: {} of users would hold one of \
                         them, and only {} can.",
                        percent(either),
                        percent(eligible)
                    ),
                );
            }
        }
    }

    // What is still missed involves three skills or more, or follows from the conflicts above.
    let is_missed = |&(row, column): &(usize, usize)| {
        let of = f64::from(users) * if row == column { 1.0 } else { achieved[row][row] };
        let is_named = conflicts.iter().any(|conflict| conflict.cells.contains(&(row, column)));
        (matrix[row][column] - achieved[row][column]).abs() > NOTICEABLE.max(1.5 / of) && !is_named
    };
    let missed: Vec<(usize, usize)> = (0..matrix.len())
        .flat_map(|row| (0..matrix.len()).map(move |column| (row, column)))
        .filter(is_missed)
        .collect();
    if !missed.is_empty() {
        let describe = |&(row, column): &(usize, usize)| {
            let cell = if row == column {
                name(row)
            } else {
                format!("{} with {}", name(row), name(column))
            };
            format!(
                "{cell} ({} for {})",
                decimal(achieved[row][column], 2),
                decimal(matrix[row][column], 2)
            )
        };
        let message = format!(
            "These cells could not be met together with the rest: {}.",
            listed(missed.iter().map(describe), "and")
        );
        conflicts.push(CellConflict { cells: missed, message });
    }
    conflicts
}
