//! One link a row: delimited text, spreadsheets, and the lists of SNAP, KONECT and NetworkX.

use std::collections::BTreeSet;

use throng_core::network::{Dates, Network, Shape};
use throng_core::words::counted;

use super::konect::Konect;
use super::link_columns::LinkColumns;
use super::link_remarks::{doubt_about_sides, doubts_about_columns, notes};
use super::link_row::{RowReader, RowStats};
use super::pairs::{self, ZeroMeaning};
use super::plan::column_name;
use crate::error::Result;
use crate::ids::canonical;
use crate::network::collector::{Collector, LinkDirection};
use crate::network::{Reading, TableReading, doubts};

use crate::table::{Row, Table};
use crate::text::plain_name;
use crate::time::{DayNumbers, date_order, is_date};

/// The columns of a link's two users.
#[derive(Clone, Copy)]
pub(super) struct EndColumns {
    pub source: usize,
    pub target: usize,
    /// Whether they hold two kinds of users, each with ids of their own.
    pub is_two_mode: bool,
    /// Whether they were neither named nor chosen.
    pub is_guessed: bool,
}

pub(super) fn read(
    table: &Table,
    ends: EndColumns,
    collector: Collector,
) -> Result<(Network, Reading)> {
    let settings = collector.settings;
    let columns = LinkColumns::find(table, ends, settings, Konect::of(table).is_some())?;
    let may_be_pairs =
        settings.shape == Shape::Auto && settings.weight != "none" && Konect::of(table).is_none();
    if may_be_pairs && pairs::has_tie_column(table, &columns) {
        return pairs::read(table, ends, settings);
    }
    let (network, mut reading, stats) = read_rows(table, ends, &columns, false, collector)?;
    if pairs::is_throngs_own(table, &reading) {
        return Ok((network, reading));
    }
    match may_be_pairs.then(|| pairs::judge(table, &columns, (&network, &reading), &stats)) {
        Some(ZeroMeaning::NoLink) => {
            drop(network);
            return pairs::read(table, ends, settings);
        }
        Some(ZeroMeaning::Question(question)) => return Err(question),
        Some(ZeroMeaning::Doubt(warning)) => reading.warnings.push(warning),
        Some(ZeroMeaning::Weights) | None => {}
    }
    if stats.zeros > 0 {
        let is_most = stats.zeros > stats.rows / 2;
        let remarks = if is_most { &mut reading.warnings } else { &mut reading.notes };
        remarks.push(format!(
            "Kept {} of weight 0. If 0 means no link, choose the shape \"pairs\".",
            counted(stats.zeros, "link")
        ));
    }
    Ok((network, reading))
}

/// Reads the rows as links. If `is_pairs` is set, the weight column says whether each pair is
/// linked.
pub(super) fn read_rows(
    table: &Table,
    ends: EndColumns,
    columns: &LinkColumns,
    is_pairs: bool,
    mut collector: Collector,
) -> Result<(Network, Reading, RowStats)> {
    let konect = Konect::of(table);
    // SNAP also calls a list directed when it merely has each link in both directions.
    let may_be_directed =
        is_pairs || table.comments().iter().any(|line| line.starts_with("Directed"));
    let usual_direction = if may_be_directed {
        LinkDirection::DirectedUnlessMirrored
    } else {
        LinkDirection::Undirected
    };
    let has_prefixes = konect.is_some_and(|konect| konect.is_bipartite)
        || ends.is_two_mode && share_an_id(table, ends)?;
    if has_prefixes {
        collector.note("The network has two kinds of users, numbered separately. Their ids start with L and R.");
    }
    let is_weighted = !is_pairs || !pairs::is_binary(table, columns.weight)?;
    collector.reading.table = Some(describe(table, ends, columns));
    prepare_times(table, columns, &mut collector)?;
    let direction = konect.map_or(usual_direction, |konect| konect.direction);
    let reader =
        RowReader { table, ends, columns, direction, konect, has_prefixes, is_pairs, is_weighted };
    let stats = reader.read(&mut collector)?;

    if is_pairs && !stats.has_both_orders() && columns.direction.is_none() {
        collector.forget_direction();
    }
    collector.lists_both_ways = is_pairs;
    keep_instants(&mut collector);
    let format = if konect.is_some() {
        "KONECT"
    } else if is_pairs {
        "Table of pairs"
    } else {
        "Link list"
    };
    let (network, mut reading) = collector.finish(format)?;
    reading.notes.extend(notes(table, columns, &stats, &reading));
    let doubt = doubts::about_rows(&network, stats.rows).filter(|_| !is_pairs);
    reading
        .warnings
        .extend(doubt.or_else(|| doubt_about_sides(table, ends, &stats).filter(|_| !has_prefixes)));
    reading.warnings.extend(doubts_about_columns(table, ends, columns, &stats));
    Ok((network, reading, stats))
}

fn share_an_id(table: &Table, ends: EndColumns) -> Result<bool> {
    let (mut rows, mut row, mut ids) =
        (table.rows(), Row::default(), [BTreeSet::new(), BTreeSet::new()]);
    while rows.read(&mut row)? {
        let [source, target] =
            [ends.source, ends.target].map(|at| canonical(row.cell(at)).into_owned());
        ids[0].insert(source.clone());
        ids[1].insert(target.clone());
        if ids[1].contains(&source) && !source.is_empty()
            || ids[0].contains(&target) && !target.is_empty()
        {
            return Ok(true);
        }
    }
    Ok(false)
}

fn prepare_times(table: &Table, columns: &LinkColumns, collector: &mut Collector) -> Result<()> {
    let Some(time) = columns.time else { return Ok(()) };
    let (timeline, name) = (&mut collector.timeline, plain_name(table.name(time)));
    timeline.is_exact = columns.end.is_some();
    timeline.time_parser.order = match collector.settings.dates {
        Dates::Auto => find_date_order(table, [time, columns.end.unwrap_or(time)])?,
        chosen => chosen,
    };
    if ["date", "datum", "fecha"].iter().any(|word| name.contains(word)) {
        timeline.time_parser.day_numbers = DayNumbers::of(table.cells(time));
    }
    if timeline.time_parser.day_numbers == Some(DayNumbers::Spreadsheet) {
        collector.note(format!(
            "The numbers in column {} were read as a spreadsheet's days.",
            column_name(table, time)
        ));
    }
    Ok(())
}

/// Finds whether the day or the month comes first, from the first date that can be read in only one
/// order.
fn find_date_order(table: &Table, columns: [usize; 2]) -> Result<Dates> {
    let may_vary = table
        .cells(columns[0])
        .any(|cell| is_date(cell) && cell.bytes().take(4).any(|byte| !byte.is_ascii_digit()));
    let (mut rows, mut row) = (table.rows(), Row::default());
    while may_vary && rows.read(&mut row)? {
        let mut orders = columns.into_iter().filter_map(|column| date_order(row.cell(column)));
        if let Some(order) = orders.find(|&order| order != Dates::Auto) {
            return Ok(order);
        }
    }
    Ok(Dates::Auto)
}

/// If every link ends as it starts, the rows are events, and are read as dated links are.
fn keep_instants(collector: &mut Collector) {
    let timeline = &mut collector.timeline;
    if !timeline.links.is_empty()
        && timeline.links.iter().all(|link| link.3.end.is_some() && link.3.end == link.3.start)
    {
        timeline.links.iter_mut().for_each(|link| link.3.end = None);
        collector.note("Every link ends as it starts, so the rows were taken as events, after which a link stays.");
    }
}

fn describe(table: &Table, ends: EndColumns, columns: &LinkColumns) -> TableReading {
    let cells = |row: &Row| (0..table.width()).map(|column| row.cell(column).to_owned()).collect();
    TableReading {
        separator: table.separator,
        header: table.header.is_some(),
        columns: (0..table.width()).map(|column| table.title(column)).collect(),
        source: table.title(ends.source),
        target: table.title(ends.target),
        weight: columns.weight.map(|column| table.title(column)),
        time: columns.time.map(|column| table.title(column)),
        end: columns.end.map(|column| table.title(column)),
        rows: table.sample.iter().take(3).map(cells).collect(),
        guessed: ends.is_guessed && table.used_columns().len() > 2,
    }
}
