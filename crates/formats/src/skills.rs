//! A skill matrix, pasted or saved from a spreadsheet.

use throng_core::endorsements::MAX_SKILLS;
use throng_core::network::{Decimal, Separator};
use throng_core::words::{counted, quoted};

use crate::error::{Result, refuse};
use crate::table::Table;
use crate::table::numbers::{NumberParser, is_number};
use crate::text::Text;

/// Reads a square of shares or percentages. The skills' names may stand above it, before its rows,
/// or both; without any, the list of names is empty.
pub fn read_skill_matrix(bytes: &[u8]) -> Result<(Vec<String>, Vec<Vec<f64>>)> {
    let file = Text::open(bytes, &["skills", "matrix"])?;
    let mut table = Table::open(&file, Separator::Auto)?;
    table.skip_titles(
        table
            .sample
            .iter()
            .take_while(|row| row.filled().count() == 1 && !row.filled().any(is_number))
            .count()
            .min(table.sample.len().saturating_sub(2)),
    );
    if !table.sample[0].filled().any(is_number) {
        table.take_header();
    }
    let (rows, size) = (&table.sample, table.sample.len());
    if !(1..=MAX_SKILLS).contains(&size) {
        refuse!("a matrix needs from 1 to {MAX_SKILLS} rows of numbers");
    }
    let start = rows[0].cells.iter().position(|cell| !cell.is_empty()).unwrap_or_default();
    let first = start + usize::from(!is_number(rows[0].cell(start)));
    let mut numbers = NumberParser::new(&table, first..first + size, Decimal::Auto);
    let mut matrix = Vec::new();
    for row in rows {
        let cells = row.cells.get(first..).unwrap_or_default();
        if cells.len() != size {
            refuse!(
                row.line,
                "the row has {}, but a matrix of {} needs {size}",
                counted(cells.len() as u64, "number"),
                counted(size as u64, "row")
            );
        }
        let share = |cell: &str| match numbers.read(cell, "share")? {
            Some(share) if (0.0..=1.0).contains(&share) => Ok(share),
            _ => refuse!("{} is not a share from 0 to 1", quoted(cell)),
        };
        matrix.push(
            cells
                .iter()
                .map(|cell| &**cell)
                .map(share)
                .collect::<Result<_>>()
                .map_err(|error| error.on(row.line))?,
        );
    }

    let before: Vec<String> =
        rows.iter().filter(|_| first > start).map(|row| row.cell(start).to_owned()).collect();
    let Some(header) = &table.header else { return Ok((before, matrix)) };
    let above: Vec<String> = header.cells[header.cells.len().saturating_sub(size)..]
        .iter()
        .map(|name| name.to_string())
        .collect();
    if above.len() != size || !before.is_empty() && before != above {
        refuse!(
            header.line,
            "the columns must name the same {} as the rows, in the same order",
            counted(size as u64, "skill")
        );
    }
    Ok((above, matrix))
}
