//! A cross-table of two attributes, pasted or saved from a spreadsheet.

use throng_core::network::{Decimal, Separator};
use throng_core::people::CrossTable;
use throng_core::words::{counted, quoted};

use crate::error::{Result, refuse};
use crate::ids::is_total;
use crate::table::Table;
use crate::table::numbers::NumberParser;
use crate::text::Text;

/// Reads counts or shares, with an earlier attribute's values down the first column and its name
/// above them, and the other attribute's values along the top. Totals are left out.
pub fn read_cross_table(bytes: &[u8]) -> Result<CrossTable> {
    let file = Text::open(bytes, &[])?;
    let mut table = Table::open(&file, Separator::Auto)?;
    let titles = table.sample.iter().take_while(|row| row.filled().count() == 1).count();
    table.skip_titles(titles.min(table.sample.len() - 1));
    table.take_header();
    let header = table.header.clone().unwrap_or_default();
    let columns: Vec<usize> =
        (1..header.cells.len()).filter(|&at| !is_total(header.cell(at))).collect();
    if columns.is_empty() || table.sample.is_empty() || !table.is_short {
        refuse!(
            "a cross-table needs values along its top, and from 1 to 499 rows that each start with \
             a value"
        );
    }
    let mut cross = CrossTable::default();
    cross.by = header.cell(0).into();
    cross.columns = columns.iter().map(|&at| header.cell(at).into()).collect();
    let mut numbers = NumberParser::new(&table, 1..header.cells.len(), Decimal::Auto);
    for row in table.sample.iter().filter(|row| !is_total(row.cell(0))) {
        if row.cell(0).is_empty() || row.cells.len() > header.cells.len() {
            let width = counted(header.cells.len() as u64 - 1, "number");
            refuse!(row.line, "a row needs a value, and then at most {width}");
        }
        let cell = |&at: &usize| match numbers.read(row.cell(at), "cell")?.unwrap_or_default() {
            number @ 0.0..=1e12 => Ok(number),
            _ => refuse!("{} is not a count or a share", quoted(row.cell(at))),
        };
        cross.cells.push(
            columns.iter().map(cell).collect::<Result<_>>().map_err(|error| error.on(row.line))?,
        );
        cross.rows.push(row.cell(0).into());
    }
    Ok(cross)
}
