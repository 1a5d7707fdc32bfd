//! Tables that list pairs whether or not they are linked, with a column that says which are.

use throng_core::measures::component_sizes;
use throng_core::network::{Network, NetworkFile};
use throng_core::words::{counted, listed};

use super::link_columns::LinkColumns;
use super::link_list::{EndColumns, read_rows};
use super::link_row::RowStats;
use super::plan::column_name;
use crate::error::Result;
use crate::network::collector::Collector;
use crate::network::{Reading, doubts};
use crate::table::names::{self, NameHint};
use crate::table::numbers::{is_missing, value};
use crate::table::{Row, Table};
use crate::{Choice, ReadError};

fn is_zero_or_one(cell: &str) -> bool {
    is_missing(cell) || value(cell).is_some_and(|value| value == 0.0 || value == 1.0)
}

/// Whether a column has nothing but 0 and 1, all the way down.
pub(super) fn is_binary(table: &Table, column: Option<usize>) -> Result<bool> {
    let (mut rows, mut row) = (table.rows(), Row::default());
    while rows.read(&mut row)? {
        if column.is_some_and(|column| !is_zero_or_one(row.cell(column))) {
            return Ok(false);
        }
    }
    Ok(true)
}

/// The columns whose zeros may mean that a pair is not linked.
fn tie_columns(table: &Table, columns: &LinkColumns) -> Vec<usize> {
    let may_tell = |&column: &usize| {
        let values: Option<Vec<f64>> =
            table.cells(column).filter(|cell| !is_missing(cell)).map(value).collect();
        let values = values.unwrap_or_default();
        let zeros = values.iter().filter(|&&value| value == 0.0).count();
        let is_tie = [columns.weight, table.named(names::TIE), table.named(names::WEIGHT)]
            .contains(&Some(column));
        let is_other_detail = table.header.is_some()
            && NameHint::of(table.name(column)) == NameHint::Detail
            && !is_tie;
        // Two kinds of column are ruled out: row numbers, which have a single 0, and a constant
        // such as a survey's number.
        let has_zeros = zeros > usize::from(!is_tie && !table.cells(column).all(is_zero_or_one));
        has_zeros && (zeros < values.len() || !table.is_short) && !is_other_detail
    };
    columns.weight.into_iter().chain(columns.unused.iter().copied()).filter(may_tell).collect()
}

/// Whether a column of 0 and 1 is called `tie`, `edge` or the like.
pub(super) fn has_tie_column(table: &Table, columns: &LinkColumns) -> bool {
    table.named(names::TIE).is_some_and(|column| {
        table.cells(column).all(is_zero_or_one) && tie_columns(table, columns).contains(&column)
    })
}

/// Whether the table is Throng's own `links.csv`. It lists only real links, each once, but a weight
/// may round to 0 at six decimal places.
pub(super) fn is_throngs_own(table: &Table, reading: &Reading) -> bool {
    let has_six_places = |cell: &str| cell.len() == "0.000000".len();
    [0, 1, 2].map(|column| table.name(column)) == ["source", "target", "weight"]
        && table.cells(2).all(has_six_places)
        && reading.loops == 0
}

/// What the zeros in a table mean, judged after it has been read as links.
pub(super) enum ZeroMeaning {
    NoLink,
    Question(ReadError),
    /// The zeros may mean that there is no link, and this warning says so.
    Doubt(String),
    Weights,
}

/// Whether the rows list nearly every pair of users.
fn are_all_listed(network: &Network, stats: &RowStats) -> bool {
    let (links, [sources, targets, both]) = (u64::from(network.graph.links()), stats.sides());
    let has_every_crossing = both == 0 && sources.min(targets) > 1 && links == sources * targets;
    // Three users have only three possible links, so it takes six or nine rows to show that all
    // pairs are listed.
    let is_small_square = (both, sources + targets, links) == (3, 0, 3) && stats.rows >= 6;
    has_every_crossing || is_small_square || doubts::has_all_pairs(network)
}

pub(super) fn judge(
    table: &Table,
    columns: &LinkColumns,
    (network, reading): (&Network, &Reading),
    stats: &RowStats,
) -> ZeroMeaning {
    let ties = tie_columns(table, columns);
    let is_tie = |word: &String| {
        ["friend", "friends", "friendship", "knows"].contains(&word.as_str())
            || names::TIE.contains(&word.as_str())
    };
    let is_weight =
        |column: usize| [columns.weight, table.named(names::WEIGHT)].contains(&Some(column));
    let is_named =
        |column: usize| is_weight(column) || names::words(table.name(column)).iter().any(is_tie);
    let [sources, _, both] = stats.sides();
    let has_diagonal = reading.loops > 1 && u64::from(reading.loops) * 2 > sources + both;
    let doubt = |column: Option<&usize>| {
        column.map_or(ZeroMeaning::Weights, |&column| {
            ZeroMeaning::Doubt(format!(
                "Every row was taken as a link. If 0 in column {} means no link, choose the shape \
                 \"pairs\".",
                column_name(table, column)
            ))
        })
    };
    if ties.is_empty() || !are_all_listed(network, stats) {
        return doubt(
            ties.iter().find(|&&column| !is_weight(column) && (has_diagonal || is_named(column))),
        );
    }
    // The members of a household or the authors of a paper are also all linked, but those links are
    // not listed in both directions.
    let is_square = has_diagonal || reading.duplicates >= reading.links;
    let is_one_group = component_sizes(&network.graph).len() == 1;
    let is_binary = |column: usize| table.cells(column).all(is_zero_or_one);
    // A few zeros among other weights are just weights.
    let is_sparse = |column: usize| {
        2 * table.cells(column).filter(|cell| value(cell) == Some(0.0)).count()
            >= table.sample.len()
    };
    let is_likely = |&column: &usize| match is_binary(column) {
        true => is_named(column) || is_square || is_one_group,
        false => is_named(column) && (is_square || is_sparse(column) && network.graph.users() > 5),
    };
    let has_other_weight = columns.weight.is_some_and(|weight| !ties.contains(&weight));
    match ties[..] {
        _ if !ties.iter().any(is_likely) => doubt(ties.iter().find(|&&column| !is_weight(column))),
        _ if table.header.is_some()
            && ties.iter().any(|&column| columns.weight == Some(column)) =>
        {
            ZeroMeaning::NoLink
        }
        [only] if !has_other_weight && (is_named(only) || is_square) => ZeroMeaning::NoLink,
        _ => ZeroMeaning::Question(question(table, &ties)),
    }
}

pub(super) fn read(
    table: &Table,
    ends: EndColumns,
    settings: &NetworkFile,
) -> Result<(Network, Reading)> {
    let mut columns = LinkColumns::find(table, ends, settings, false)?;
    let ties = tie_columns(table, &columns);
    let is_chosen = !["", "none"].contains(&settings.weight.as_str());
    let named = table.named(names::TIE).filter(|column| ties.contains(column));
    let tie = match (&ties[..], columns.weight) {
        (_, Some(weight)) if is_chosen => weight,
        _ if let Some(named) = named => named,
        (ties, Some(weight))
            if ties.is_empty() || table.header.is_some() && ties.contains(&weight) =>
        {
            weight
        }
        (&[only], _) => only,
        ([], None) => {
            return Err(
                ReadError::new("no column says with 0 and 1 which pairs are linked").ask("weight")
            );
        }
        (ties, _) => return Err(question(table, ties)),
    };
    columns.unused.extend(columns.weight.replace(tie));
    columns.unused.retain(|&column| column != tie);
    let mut collector = Collector::new(settings);
    collector.reading.notes.clone_from(&table.notes);
    let (network, mut reading, stats) = read_rows(table, ends, &columns, true, collector)?;
    reading.notes.push(format!(
        "A 0 or a blank in column {} was taken as no link, in {}.",
        column_name(table, tie),
        counted(stats.zeros, "row")
    ));
    Ok((network, reading))
}

fn question(table: &Table, ties: &[usize]) -> ReadError {
    let name = |&column: &usize| column_name(table, column);
    let by_column = |column: &usize| {
        let description = format!("The pairs without a 0 in column {}", name(column));
        Choice::new(description, &[("shape", "pairs"), ("weight", &table.reference(*column))])
    };
    let every = Choice::new("Every pair, as a link", &[("shape", "links")]);
    let message = format!(
        "the table lists all pairs; which are linked, by column {}?",
        listed(ties.iter().map(name), "or")
    );
    ReadError {
        choices: ties.iter().take(8).map(by_column).chain([every]).collect(),
        ..ReadError::new(message).ask("weight")
    }
}
