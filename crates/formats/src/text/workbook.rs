//! Reads one sheet of an xlsx workbook as rows separated by tabs.

use std::collections::BTreeMap;
use std::fmt::Write;
use std::io::Cursor;

use calamine::{DataRef, Reader, Xlsx};

use super::{MAX_BYTES, Text};
use crate::ReadError;
use crate::error::{Result, refuse};

/// Excel's own limits.
const MAX_ROWS: u32 = 1 << 20;
const MAX_COLUMNS: u32 = 1 << 14;

type Workbook<'a> = Xlsx<Cursor<&'a [u8]>>;

pub(super) fn filled_sheets(bytes: &[u8]) -> Result<Vec<String>> {
    let mut workbook = Workbook::new(Cursor::new(bytes)).map_err(damaged)?;
    let mut names = workbook.sheet_names();
    names.retain(|name| has_cells(&mut workbook, name));
    Ok(names)
}

fn damaged(error: calamine::XlsxError) -> ReadError {
    ReadError::new(format!("the workbook is damaged ({error})"))
}

fn has_cells(workbook: &mut Workbook, sheet: &str) -> bool {
    let Ok(mut cells) = workbook.worksheet_cells_reader(sheet) else { return false };
    std::iter::from_fn(|| cells.next_cell().ok()?).any(|cell| *cell.get_value() != DataRef::Empty)
}

/// A sheet's cells so far, as text.
#[derive(Default)]
struct Sheet {
    text: String,
    last: Option<(u32, u32)>,
    /// The next place of each cell that is merged with those below it, with its last row and text.
    merged: BTreeMap<(u32, u32), (u32, String)>,
}

impl Sheet {
    fn move_to(&mut self, (row, column): (u32, u32)) -> Result<()> {
        if row >= MAX_ROWS || column >= MAX_COLUMNS || self.last >= Some((row, column)) {
            refuse!("the workbook is damaged (a cell is out of place)");
        }
        if self.text.len() as u64 > MAX_BYTES / 4 {
            refuse!("the sheet is too large; save it as CSV");
        }
        let (last_row, last_column) = self.last.replace((row, column)).unwrap_or_default();
        self.text.extend(std::iter::repeat_n('\n', (row - last_row) as usize));
        let tabs = if row == last_row { column - last_column } else { column };
        self.text.extend(std::iter::repeat_n('\t', tabs as usize));
        Ok(())
    }

    /// Repeats the merged cells that come before a place. A value of its own at that place wins.
    fn fill_before(&mut self, place: (u32, u32)) -> Result<()> {
        while let Some(entry) = self.merged.first_entry().filter(|entry| *entry.key() <= place) {
            let ((row, column), (end, text)) = entry.remove_entry();
            if (row, column) < place {
                self.move_to((row, column))?;
                self.text += &text;
            }
            self.merged.extend((row < end).then_some(((row + 1, column), (end, text))));
        }
        Ok(())
    }
}

/// Streams the cells: a grid would take memory for every empty one.
pub(super) fn rows(bytes: &[u8], name: &str) -> Result<Text<'static>> {
    let mut workbook = Workbook::new(Cursor::new(bytes)).map_err(damaged)?;
    let merges = workbook.merge_cells_by_sheet_name(name).unwrap_or_default().into_iter();
    // A heading that spans the first few rows is no value of theirs.
    let merges = merges.filter(|it| it.start.0 < it.end.0 && (it.start.0 > 0 || it.end.0 > 3));
    let last_rows: BTreeMap<_, _> = merges.map(|it| (it.start, it.end.0)).collect();
    let mut cells = workbook.worksheet_cells_reader(name).map_err(damaged)?;
    let (mut sheet, mut has_durations) = (Sheet::default(), false);
    while let Some(cell) = cells.next_cell().map_err(damaged)? {
        let (place @ (row, column), value) = (cell.get_position(), cell.get_value());
        if *value == DataRef::Empty {
            continue;
        }
        sheet.fill_before(place)?;
        sheet.move_to(place)?;
        let start = sheet.text.len();
        write_cell(&mut sheet.text, value);
        if let Some(&end) = last_rows.get(&place) {
            sheet.merged.insert((row + 1, column), (end, sheet.text[start..].into()));
        }
        has_durations |= matches!(value, DataRef::DateTime(time) if time.is_duration());
    }
    sheet.fill_before((sheet.last.unwrap_or_default().0, u32::MAX))?;
    let notes = Vec::from_iter(has_durations.then(|| "Durations are counted in days.".into()));
    Ok(Text { text: sheet.text.into(), is_sheet: true, notes })
}

fn write_cell(text: &mut String, value: &DataRef) {
    let quote = |words: &str| match words.trim() {
        words if words.contains(['"', '\t', '\n', '\r']) => {
            format!("\"{}\"", words.replace('"', "\"\""))
        }
        words => words.to_owned(),
    };
    // Writing to a string cannot fail.
    let _ = match value {
        DataRef::Int(number) => write!(text, "{number}"),
        DataRef::Float(number) => write!(text, "{number}"),
        DataRef::Bool(truth) => write!(text, "{truth}"),
        DataRef::SharedString(words) => write!(text, "{}", quote(words)),
        DataRef::String(words) | DataRef::DateTimeIso(words) | DataRef::DurationIso(words) => {
            write!(text, "{}", quote(words))
        }
        DataRef::DateTime(time) if time.is_duration() || !(0.0..3e6).contains(&time.as_f64()) => {
            write!(text, "{}", time.as_f64())
        }
        DataRef::DateTime(time) => match time.to_ymd_hms_milli() {
            (year, month, day, 0, 0, 0, _) => write!(text, "{year:04}-{month:02}-{day:02}"),
            (y, m, d, hour, minute, second, _) => {
                write!(text, "{y:04}-{m:02}-{d:02}T{hour:02}:{minute:02}:{second:02}")
            }
        },
        DataRef::Error(error) => write!(text, "{error}"),
        DataRef::Empty => Ok(()),
    };
}
