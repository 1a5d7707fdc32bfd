//! Works out what the columns of a link list hold, beside its two ends.

use throng_core::network::NetworkFile;

use super::link_list::EndColumns;
use crate::ReadError;
use crate::error::Result;
use crate::table::numbers::{is_missing, is_number};
use crate::table::{Table, names};
use crate::text::plain_name;
use crate::time::is_date;

/// A first column whose values do not exceed this may be the layer number of a multilayer network.
const MAX_LAYERS: f64 = 20.0;

#[derive(Clone)]
pub(super) struct LinkColumns {
    pub weight: Option<usize>,
    pub time: Option<usize>,
    /// The column with the time at which a link ends. `time` is then when it starts.
    pub end: Option<usize>,
    /// Gephi's column that says Directed or Undirected.
    pub direction: Option<usize>,
    pub unused: Vec<usize>,
}

impl LinkColumns {
    /// Assigns a role to each remaining column. In KONECT's files the weight and the time have
    /// fixed positions.
    pub fn find(
        table: &Table,
        ends: EndColumns,
        settings: &NetworkFile,
        is_konect: bool,
    ) -> Result<Self> {
        let EndColumns { source, target, .. } = ends;
        let mut free = table.used_columns();
        free.retain(|column| ![source, target].contains(column));

        let choose = |choice: &str,
                      setting: &str,
                      free: &mut Vec<usize>,
                      guess: &dyn Fn(&[usize]) -> Option<usize>| {
            let column = match choice {
                "" => guess(free),
                "none" => None,
                choice => Some(table.chosen(choice, setting)?),
            };
            free.retain(|&other| Some(other) != column);
            Ok::<_, ReadError>(column)
        };
        let guess_time = |free: &[usize]| match &table.header {
            Some(_) => table.named(names::TIME).filter(|&column| {
                free.contains(&column)
                    && table.cells(column).any(|cell| is_number(cell) || is_date(cell))
            }),
            None if is_konect => free.iter().copied().find(|&column| column == 3),
            None => free.iter().copied().find(|&column| {
                holds_times(table, column)
                    || column < source.min(target) && holds_rising_times(table, column, source)
            }),
        };
        let guess_weight = |free: &[usize]| match &table.header {
            Some(_) => table
                .named(names::WEIGHT)
                .filter(|column| free.contains(column) && holds_weights(table, *column, true)),
            None => free
                .iter()
                .copied()
                .find(|&column| column > source.max(target))
                .filter(|&column| holds_weights(table, column, false)),
        };
        // The column that the user chose is set aside before the other one is guessed.
        let (weight, time) = if settings.weight.is_empty() {
            let time = choose(&settings.time, "time", &mut free, &guess_time)?;
            (choose("", "weight", &mut free, &guess_weight)?, time)
        } else {
            let weight = choose(&settings.weight, "weight", &mut free, &guess_weight)?;
            (weight, choose(&settings.time, "time", &mut free, &guess_time)?)
        };
        let end = table.named(names::END).filter(|column| time.is_some() && free.contains(column));
        free.retain(|&column| Some(column) != end);
        let says_direction =
            |cell: &str| ["directed", "undirected", "mutual"].contains(&plain_name(cell).as_str());
        let direction = free.iter().copied().find(|&column| {
            table.cells(column).next().is_some() && table.cells(column).all(says_direction)
        });
        free.retain(|&column| Some(column) != direction);
        Ok(Self { weight, time, end, direction, unused: free })
    }
}

/// Whether a column holds dates, years, or Unix times since 1973.
fn holds_times(table: &Table, column: usize) -> bool {
    let all_within = |range: std::ops::Range<f64>| {
        table.cells(column).all(|cell| {
            cell.parse().is_ok_and(|n: f64| range.contains(&n) && (n.fract() == 0.0 || n > 1e8))
        })
    };
    all_within(1800.0..2101.0) || all_within(1e8..1e14) || table.cells(column).all(is_date)
}

/// Whether a column holds rising times, as the first column of a list of contacts does. It must
/// differ from row numbers, which rise by one, and from layer numbers, which are few and smaller
/// than the ids.
fn holds_rising_times(table: &Table, column: usize, ids: usize) -> bool {
    let numbers =
        |column| table.cells(column).map(|cell| cell.parse().ok()).collect::<Option<Vec<f64>>>();
    let Some(times) = numbers(column).filter(|times| times.is_sorted()) else { return false };
    let steps: Vec<f64> = times.windows(2).map(|two| two[1] - two[0]).collect();
    let highest_id = numbers(ids).into_iter().flatten().fold(0.0, f64::max);
    steps.iter().any(|&step| step != 0.0 && step != 1.0)
        || steps.contains(&0.0) && times.last() > Some(&highest_id.max(MAX_LAYERS))
}

/// Whether a column holds mostly numbers. A stray word then causes an error at its line, instead of
/// making the whole column be ignored.
fn holds_weights(table: &Table, column: usize, is_named: bool) -> bool {
    let cells = table.cells(column).filter(|cell| !is_missing(cell));
    let numbers = cells.clone().filter(|cell| is_number(cell) || cell.starts_with('{')).count();
    numbers * 2 >= cells.count().max(1)
        || is_named && plain_name(table.name(column)).contains("weight")
}
