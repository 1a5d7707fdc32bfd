//! The page's edits to skills, which keep the matrix consistent.

use super::SkillSettings;
use crate::Problem;
use crate::problem::require;
use crate::settings::{rename, unused_name};
use crate::words::{decimal, quoted};

#[doc(hidden)]
impl SkillSettings {
    /// Sets one cell, and what mirrors it, so that both halves count the same users.
    pub fn set(&mut self, row: usize, column: usize, share: f64) -> Result<(), Problem> {
        require!((0.0..=1.0).contains(&share), "", "must be a number from 0 to 1, not {share}");
        let (row_share, others) = (self.matrix[row][row], self.matrix[column][column]);
        require!(
            row == column || row_share * share <= others + 1e-9,
            "",
            "at most {} of those with {} can hold {}, which is rarer",
            decimal((others / row_share * 1000.0 + 1e-9).floor() / 1000.0, 3),
            quoted(&self.skills[row]),
            quoted(&self.skills[column])
        );
        self.matrix[row][column] = share;
        for other in (0..self.skills.len())
            .filter(|&other| other != row && (row == column || other == column))
        {
            let (row_share, others) = (self.matrix[row][row], self.matrix[other][other]);
            let both = (row_share * self.matrix[row][other]).min(others);
            let share_of = |holders: f64| {
                if holders > 0.0 { (both / holders * 1e4).round() / 1e4 } else { 0.0 }
            };
            if row == column && both < row_share * self.matrix[row][other] {
                self.matrix[row][other] = share_of(row_share);
            }
            self.matrix[other][row] = share_of(others);
        }
        Ok(())
    }

    /// Adds a skill that a tenth of users hold, whatever else they do.
    pub fn add_skill(&mut self) {
        let shares: Vec<f64> =
            (0..self.skills.len()).map(|skill| self.matrix[skill][skill]).chain([0.1]).collect();
        self.skills.push(unused_name("Skill", shares.len(), |name| {
            self.skills.iter().any(|skill| skill == name)
        }));
        self.matrix.iter_mut().for_each(|row| row.push(0.1));
        self.weights.iter_mut().for_each(|row| row.push(1.0));
        self.weights.extend((!self.weights.is_empty()).then(|| vec![1.0; shares.len()]));
        self.matrix.push(shares);
    }

    /// Whether the matrices have a cell for every two skills, as the edits here need.
    pub fn is_square(&self) -> bool {
        let fits = |rows: &Vec<Vec<f64>>| {
            rows.len() == self.skills.len() && rows.iter().all(|row| row.len() == rows.len())
        };
        fits(&self.matrix) && (self.weights.is_empty() || fits(&self.weights))
    }

    /// Renames a skill, unless the name is blank or taken.
    pub fn rename_skill(&mut self, place: usize, name: &str) -> Result<(), Problem> {
        rename(&mut self.skills, place, name, "skill", |name| name).map(drop)
    }

    /// Takes a whole matrix. Without `names`, the skills keep theirs as far as they go.
    pub fn replace_matrix(&mut self, names: Vec<String>, matrix: Vec<Vec<f64>>) {
        if !names.is_empty() {
            self.skills = names;
        }
        self.skills.truncate(matrix.len());
        while self.skills.len() < matrix.len() {
            self.skills.push(unused_name("Skill", self.skills.len() + 1, |name| {
                self.skills.iter().any(|skill| skill == name)
            }));
        }
        self.matrix = matrix;
        if !self.is_square() {
            self.weights.clear();
        }
    }

    /// Removes a skill with its row and column.
    pub fn remove_skill(&mut self, place: usize) {
        self.skills.remove(place);
        for rows in
            [&mut self.matrix, &mut self.weights].into_iter().filter(|rows| !rows.is_empty())
        {
            rows.remove(place);
            rows.iter_mut().for_each(|row| _ = row.remove(place));
        }
    }

    /// Swaps two skills with their rows and columns.
    pub fn swap_skills(&mut self, a: usize, b: usize) {
        self.skills.swap(a, b);
        for rows in
            [&mut self.matrix, &mut self.weights].into_iter().filter(|rows| !rows.is_empty())
        {
            rows.swap(a, b);
            rows.iter_mut().for_each(|row| row.swap(a, b));
        }
    }
}
