//! The flags that choose columns, and the tables that `learn` and `fit` print about them.

use clap::{Args, ValueEnum};
use throng::words::shortened;
use throng::{ColumnChoices, ColumnReview, Fidelity, LearningMethod, LearntKind};

use crate::tell;

#[derive(Args)]
#[command(next_help_heading = "Choosing the columns")]
pub struct ColumnFlags {
    /// Only print what would become of each column, and learn nothing
    #[arg(long)]
    pub review: bool,
    /// Learn this column even if it may identify people
    #[arg(long, value_name = "COLUMN")]
    keep: Vec<String>,
    /// Leave this column out
    #[arg(long, value_name = "COLUMN")]
    drop: Vec<String>,
    /// Learn a column as category, ordered, number, date or picks, or invent it as name, email or
    /// handle
    #[arg(long, value_name = "COLUMN=KIND", value_parser = column_and_kind)]
    kind: Vec<(String, LearntKind)>,
    /// The fewest people that a count in the recipe may be about [default: 5, or 3 for
    /// cross-tables]
    #[arg(long, value_name = "N")]
    min_group: Option<u32>,
    /// How columns are learnt
    #[arg(long, value_enum, default_value_t)]
    method: Method,
}

#[derive(Clone, Copy, Default, ValueEnum)]
enum Method {
    /// Decision trees, bounds and correlations
    #[default]
    Trees,
    /// One cross-table for each column, as in release 0.2
    CrossTables,
}

fn column_and_kind(text: &str) -> Result<(String, LearntKind), String> {
    let (column, kind) = text.rsplit_once('=').ok_or("write it as COLUMN=KIND")?;
    Ok((column.into(), LearntKind::parse(kind)?))
}

impl ColumnFlags {
    pub fn choices(&self) -> ColumnChoices {
        let mut choices = ColumnChoices::default();
        (choices.keep, choices.drop) = (self.keep.clone(), self.drop.clone());
        (choices.kinds, choices.min_group) = (self.kind.clone(), self.min_group);
        choices.method = match self.method {
            Method::Trees => LearningMethod::Trees,
            Method::CrossTables => LearningMethod::CrossTables,
        };
        choices
    }
}

/// The rows as lines, with their cells in columns.
fn aligned(rows: &[Vec<String>]) -> String {
    let width = |column: usize| rows.iter().map(|row| row[column].chars().count()).max();
    let widths = Vec::from_iter((0..rows[0].len()).filter_map(width));
    let line = |row: &Vec<String>| {
        let cells = row.iter().zip(&widths).map(|(cell, &width)| format!("{cell:width$}  "));
        format!("{}\n", String::from_iter(cells).trim_end())
    };
    rows.iter().map(line).collect()
}

/// A line for each column.
pub fn table(columns: &[ColumnReview]) -> String {
    let row = |column: &ColumnReview| {
        let is_kept = if column.is_kept { "yes" } else { "no" };
        vec![shortened(&column.name, 60), column.kind.key(), is_kept.into(), column.reason.clone()]
    };
    let headings = ["Column", "Kind", "Kept", "Why"].map(String::from).to_vec();
    aligned(&Vec::from_iter([headings].into_iter().chain(columns.iter().map(row))))
}

pub fn tell_columns(columns: &[ColumnReview]) {
    if !columns.is_empty() {
        tell(&format!("\n{}Change these with --keep, --drop and --kind.\n", table(columns)));
    }
}

pub fn tell_fidelity(fidelity: Option<&Fidelity>) {
    let Some(fidelity) = fidelity else { return };
    fidelity.tables().iter().for_each(|table| tell(&aligned(table)));
    tell(&format!("{}\n", fidelity.sentences().join("\n")));
}
