//! A table with a row for each person, such as a survey's, to learn from.

use throng_core::MAX_USERS;
use throng_core::network::{Answer, Decimal, Separator, UserTable, UserTableBuilder};
use throng_core::words::{counted, quoted, thousands};

use crate::error::{Result, refuse};
use crate::ids::is_total;
use crate::network::{MAX_CELLS, marked_format};
use crate::table::numbers::{NumberParser, is_error, is_missing, is_number};
use crate::table::{MAX_COLUMNS, Row, Table};
use crate::text::Text;
use crate::time::{TimeParser, date_order, is_date};
use crate::users::USUAL_NAMES;

/// Converts a column's cells to the standard forms from which the core infers types.
enum CellParser<'a> {
    Words,
    Numbers(NumberParser<'a>),
    Dates(TimeParser),
}

/// Reads a table whose first row names its columns. The users' ids are the rows' numbers. The notes
/// say what was assumed or left out.
pub fn read_survey(bytes: &[u8]) -> Result<(UserTable, Vec<String>)> {
    let file = Text::open(bytes, USUAL_NAMES)?;
    if let Some(format) = marked_format(&file, throng_core::network::Shape::Links)? {
        refuse!("this is {}, not a table with a row for each person", format.name);
    }
    let mut table = Table::open(&file, Separator::Auto)?;
    table.find_header(Answer::Yes, |_, _| false);
    table.skip_survey_rows();
    let header = table.header.clone().unwrap_or_default();
    if header.filled().filter(|name| is_number(name)).count() * 2 >= header.filled().count() {
        refuse!(header.line, "the first row must name the columns, but it has numbers");
    }
    if table.sample.is_empty() || header.cells.len() > MAX_COLUMNS {
        refuse!("the table needs rows below its header, and at most {MAX_COLUMNS} columns");
    }

    let (mut users, mut columns) = (UserTableBuilder::default(), Vec::new());
    // A column without a name is the row numbers of pandas or R.
    for (at, name) in header.cells.iter().enumerate().filter(|(_, name)| !name.is_empty()) {
        if users.column(name) < columns.len() {
            refuse!(header.line, "two columns are called {}", quoted(name));
        }
        columns.push((at, CellParser::of(&table, at)));
    }
    let mut notes = [file.notes.clone(), table.notes.clone()].concat();
    let (mut rows, mut row, mut blanks) = (table.rows(), Row::default(), 0_u32);
    while rows.read(&mut row)? {
        if row.cells.len() > header.cells.len() {
            let width = counted(header.cells.len() as u64, "column");
            refuse!(row.line, "the row has more than the table's {width}");
        }
        if users.count() == MAX_USERS || u64::from(users.count()) * columns.len() as u64 > MAX_CELLS
        {
            refuse!(
                row.line,
                "the table is over the limit of {} rows or {} cells",
                thousands(MAX_USERS),
                thousands(MAX_CELLS)
            );
        }
        if is_total(row.cell(0)) && rows.clone().read(&mut Row::default()) == Ok(false) {
            notes.push(format!(
                "Line {}, {}, was left out as a sum.",
                row.line,
                quoted(row.cell(0))
            ));
            break;
        }
        let user = users.add(&users.count().to_string());
        for (handle, (at, cells)) in columns.iter_mut().enumerate() {
            let cell = row.cell(*at);
            let value = cells.read(cell).map_err(|error| error.on(row.line))?;
            blanks += u32::from(value.is_empty() && !cell.is_empty());
            users.set(user, handle, &value);
        }
    }
    notes.extend(rows.comment_note());
    notes.extend(
        (blanks > 0).then(|| {
            format!("NA or an error was taken as a blank in {}.", counted(blanks, "cell"))
        }),
    );
    let dates = columns.into_iter().filter_map(|(_, cells)| {
        if let CellParser::Dates(parser) = cells { Some(parser.notes) } else { None }
    });
    notes.extend(dates.flatten());
    Ok((users.finish().0, notes))
}

impl<'a> CellParser<'a> {
    fn of(table: &'a Table, column: usize) -> Self {
        let filled = || table.cells(column).filter(|cell| !is_missing(cell) && !is_error(cell));
        // A number with a leading zero is a code, and stays text.
        let is_code = |cell: &str| matches!(cell.as_bytes(), [b'0', b'0'..=b'9', ..]);
        match filled().next() {
            Some(_) if filled().all(|cell| is_number(cell) && !is_code(cell)) => {
                Self::Numbers(NumberParser::new(table, column..column + 1, Decimal::Auto))
            }
            Some(_) if filled().all(is_date) => {
                let mut orders = filled().filter_map(date_order);
                let order = orders.find(|&order| order != Default::default()).unwrap_or_default();
                Self::Dates(TimeParser::in_order(order))
            }
            _ => Self::Words,
        }
    }

    /// The cell in its standard form, or an empty string if it is missing.
    fn read(&mut self, cell: &str) -> Result<String> {
        Ok(match self {
            _ if is_error(cell) => String::new(),
            // "None" may well be an answer.
            Self::Words if ["NA", "NaN", "nan", "NULL", "<NA>"].contains(&cell) => String::new(),
            Self::Words => cell.into(),
            Self::Numbers(numbers) => {
                numbers.read(cell, "value")?.map(|number| number.to_string()).unwrap_or_default()
            }
            Self::Dates(time_parser) => time_parser.read_day(cell)?.unwrap_or_default(),
        })
    }
}
