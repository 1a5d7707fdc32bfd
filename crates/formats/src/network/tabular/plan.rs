//! One way to read a table.

use std::rc::Rc;

use throng_core::network::{Network, NetworkFile, Shape};
use throng_core::words::{listed, quoted};

use super::link_list::EndColumns;
use super::lists::Lists;
use super::matrix::{Matrix, Modes};
use super::{link_list, pairs};
use crate::error::Result;
use crate::network::Reading;
use crate::network::collector::Collector;
use crate::table::Table;

pub(super) struct Plan<'a> {
    /// The table, with its titles and header already taken off.
    pub table: Rc<Table<'a>>,
    /// Whether the first line is a header or a line of counts, rather than data.
    pub skips_first_line: bool,
    pub form: Form,
    /// The evidence for it, roughly as a natural logarithm of odds.
    pub score: f64,
    /// Whether there is positive evidence that the table holds links, beyond the fact that it can
    /// be read that way.
    pub shows_links: bool,
}

pub(super) enum Form {
    Links(EndColumns),
    Lists(Lists),
    Matrix(Matrix),
}

impl Form {
    /// The columns that the settings `source` and `target` refer to.
    pub fn columns(&self) -> [Option<usize>; 2] {
        match self {
            Self::Links(ends) => [Some(ends.source), Some(ends.target)],
            Self::Lists(lists) => [Some(lists.user), lists.group],
            Self::Matrix(_) => [None, None],
        }
    }

    pub fn shape(&self) -> Shape {
        match self {
            Self::Links(EndColumns { is_two_mode: true, .. }) => Shape::TwoModeLinks,
            Self::Links(_) => Shape::Links,
            Self::Lists(Lists { is_sif: true, .. }) => Shape::Sif,
            Self::Lists(_) => Shape::Lists,
            Self::Matrix(Matrix { modes: Modes::Two, .. }) => Shape::TwoModeMatrix,
            Self::Matrix(_) => Shape::Matrix,
        }
    }
}

/// A choice's key in a recipe.
fn key(choice: impl serde::Serialize) -> String {
    serde_json::to_value(choice).unwrap_or_default().as_str().unwrap_or_default().into()
}

impl Plan<'_> {
    pub fn read(&self, settings: &NetworkFile) -> Result<(Network, Reading)> {
        let (table, mut collector) = (&*self.table, Collector::new(settings));
        collector.reading.notes.clone_from(&table.notes);
        match &self.form {
            Form::Links(ends) if settings.shape == Shape::Pairs => {
                pairs::read(table, *ends, settings)
            }
            Form::Links(ends) => link_list::read(table, *ends, collector),
            Form::Lists(lists) => {
                collector.note(format!("{}.", self.description()));
                lists.read(table, collector)
            }
            Form::Matrix(matrix) => matrix.read(table, collector),
        }
    }

    /// The settings that select this plan. A blank value should be left out.
    pub fn settings(&self) -> [(&'static str, String); 5] {
        let [source, target] = self.form.columns();
        let reference =
            |column: Option<usize>| column.map(|at| self.table.reference(at)).unwrap_or_default();
        [
            ("separator", key(self.table.separator)),
            ("header", if self.skips_first_line { "yes" } else { "no" }.into()),
            ("shape", key(self.form.shape())),
            ("source", reference(source)),
            ("target", reference(target)),
        ]
    }

    pub fn description(&self) -> String {
        let column = |at: usize| column_name(&self.table, at);
        match &self.form {
            Form::Links(EndColumns { source, target, is_two_mode, .. }) => format!(
                "Links from column {} to column {}{}",
                column(*source),
                column(*target),
                if *is_two_mode { ", which are two kinds of users" } else { "" }
            ),
            Form::Lists(lists) => {
                let mut friends: Vec<String> = lists.columns.iter().map(|&at| column(at)).collect();
                friends.extend(lists.rest.map(|at| format!("{} onwards", column(at))));
                let several = if lists.marks.is_empty() { "" } else { ", several to a cell" };
                format!(
                    "A user in column {}, and their friends in column {}{several}",
                    column(lists.user),
                    listed(friends, "and")
                )
            }
            Form::Matrix(Matrix { modes: Modes::Two, .. }) => {
                "A matrix whose rows and columns are two kinds of users".into()
            }
            Form::Matrix(_) => "A matrix whose rows and columns are the same users".into(),
        }
    }
}

/// A column's name in quotes, or else its position.
pub(super) fn column_name(table: &Table, column: usize) -> String {
    match table.name(column) {
        "" => (column + 1).to_string(),
        name => quoted(name),
    }
}
