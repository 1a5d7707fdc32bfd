//! Learning from real people: what a recipe gives away, how tables are read, and editing the
//! result.

mod editing;
mod identifiers;
mod privacy;
mod reading;
mod tables;

use std::collections::BTreeMap;

use throng::{Dataset, LearnOptions, Learnt, NoFiles, Outcome, Recipe, Session};

fn try_learn(table: &str, options: &LearnOptions) -> throng::Result<Outcome<Learnt>> {
    throng::learn("table.csv", &BTreeMap::from([("table.csv", table)]), None, options, &mut |_| {})
}

fn learn(table: &str) -> Learnt {
    try_learn(table, &LearnOptions::default()).unwrap().value
}

fn run(recipe: &Recipe) -> Outcome<Dataset> {
    Session::new().run(recipe, &NoFiles, &mut |_| {}).unwrap()
}

/// Each user's value of an attribute, where a blank is empty.
fn cells(data: &Dataset, name: &str) -> Vec<String> {
    let column = data.columns().into_iter().find(|column| column.name == name).unwrap();
    (0..column.users()).map(|user| column.text(user).unwrap_or_default().into()).collect()
}

/// A table with a header, and a row for each number below `rows`.
fn table(header: &str, rows: u32, row: impl FnMut(u32) -> String) -> String {
    Vec::from_iter([header.to_owned()].into_iter().chain((0..rows).map(row))).join("\n")
}
