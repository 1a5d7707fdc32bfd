//! Numbers with a decimal point or a decimal comma.

use throng_core::network::{Decimal, Separator};
use throng_core::words::quoted;

use super::{Row, Rows, Table};
use crate::ReadError;
use crate::error::Result;

const GROUP_MARKS: [char; 5] = [' ', '\u{a0}', '\u{202f}', '\'', '’'];
pub(super) const ERRORS: [&str; 8] =
    ["#N/A", "#DIV/0!", "#NAME?", "#NULL!", "#NUM!", "#REF!", "#VALUE!", "#SPILL!"];

/// Whether the cell is a number under either decimal mark.
pub(crate) fn is_number(cell: &str) -> bool {
    parse(cell, Decimal::Point).or_else(|| parse(cell, Decimal::Comma)).is_some()
}

/// Whether the cell stands for a missing value, as R, pandas and spreadsheets write it.
pub(crate) fn is_missing(cell: &str) -> bool {
    ["", "na", "n/a", "#n/a", "nan", "null", "none", "-", "<na>"]
        .iter()
        .any(|word| cell.eq_ignore_ascii_case(word))
}

/// Whether the cell is a spreadsheet's error value.
#[inline]
pub(crate) fn is_error(cell: &str) -> bool {
    cell.starts_with('#') && ERRORS.contains(&cell)
}

/// Reads a yes or a no, as surveys, R and spreadsheets write them.
pub(crate) fn truth(cell: &str) -> Option<bool> {
    let is_any = |words: &[&str]| words.iter().any(|word| cell.eq_ignore_ascii_case(word));
    let is_true = is_any(&["true", "yes", "x", "✓"]);
    (is_true || is_any(&["false", "no"])).then_some(is_true)
}

/// Reads a number with either decimal mark, or a yes as 1 and a no as 0.
pub(crate) fn value(cell: &str) -> Option<f64> {
    let number = parse(cell, Decimal::Point).or_else(|| parse(cell, Decimal::Comma));
    number.or_else(|| truth(cell).map(f64::from))
}

/// Parses a finite number. Thousands separators are accepted only between groups of three digits.
pub(crate) fn parse(cell: &str, decimal: Decimal) -> Option<f64> {
    let (mark, other) = if decimal == Decimal::Comma { (',', '.') } else { ('.', ',') };
    if let (Ok(number), false) = (cell.parse::<f64>(), cell.contains(other)) {
        return Some(number).filter(|number| number.is_finite());
    }
    if let Some(percent) = cell.strip_suffix('%').filter(|rest| !rest.contains('%')) {
        return parse(percent.trim_end(), decimal).map(|number| number / 100.0);
    }
    let cell = cell.replacen('−', "-", 1);
    let (whole, fraction) = cell.split_once(mark).unwrap_or((&cell, "0"));
    let groups: Vec<&str> = whole.split(|c| c == other || GROUP_MARKS.contains(&c)).collect();
    let first = groups[0].trim_start_matches(['-', '+']);
    let is_grouped = (1..=3).contains(&first.len())
        && !first.starts_with('0')
        && groups[1..].iter().all(|group| group.len() == 3);
    if groups.len() > 1 && !is_grouped || !cell.contains(|c: char| c.is_ascii_digit()) {
        return None;
    }
    format!("{}.{fraction}", groups.concat()).parse().ok().filter(|number: &f64| number.is_finite())
}

/// Reads the numbers in some columns of a table, all with the same decimal mark.
pub(crate) struct NumberParser<'a> {
    decimal: Decimal,
    rows: Rows<'a>,
    columns: std::ops::Range<usize>,
    has_semicolons: bool,
}

impl<'a> NumberParser<'a> {
    pub fn new(table: &Table<'a>, columns: std::ops::Range<usize>, decimal: Decimal) -> Self {
        Self {
            decimal,
            rows: table.rows(),
            columns,
            has_semicolons: table.separator == Separator::Semicolon,
        }
    }

    /// `None` for a missing value. `what` names the number in errors.
    pub fn read(&mut self, cell: &str, what: &str) -> Result<Option<f64>> {
        if self.decimal == Decimal::Auto && cell.contains(['.', ',']) {
            self.decimal = self.detect()?;
        }
        match parse(cell, self.decimal) {
            None if is_missing(cell) => Ok(None),
            None if is_number(cell) => {
                let message =
                    format!("the {what} {} has another decimal mark than the rest", quoted(cell));
                Err(ReadError::new(message).ask("decimal"))
            }
            None => Err(ReadError::new(format!("the {what} {} is not a number", quoted(cell)))),
            number => Ok(number),
        }
    }

    /// Finds the decimal mark from the first number that can be read in only one way.
    fn detect(&mut self) -> Result<Decimal> {
        let (mut row, mut doubt) = (Row::default(), None);
        while self.rows.read(&mut row)? {
            for cell in row.cells.iter().take(self.columns.end).skip(self.columns.start) {
                match (parse(cell, Decimal::Point), parse(cell, Decimal::Comma)) {
                    (Some(_), None) => return Ok(Decimal::Point),
                    (None, Some(_)) => return Ok(Decimal::Comma),
                    (Some(_), Some(_)) if cell.contains(',') => {
                        doubt = doubt.or(Some((row.line, quoted(cell))))
                    }
                    _ => {}
                }
            }
        }
        match doubt {
            // Spreadsheets separate by semicolons because the comma is their decimal mark.
            Some(_) if self.has_semicolons => Ok(Decimal::Comma),
            Some((line, cell)) => {
                let message = format!("does the comma in {cell} mark decimals or thousands?");
                let answers = [("comma", "A decimal comma"), ("point", "A mark of thousands")];
                Err(ReadError::at(line, message).ask_among("decimal", &answers))
            }
            None => Ok(Decimal::Point),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn marks_are_read_only_where_they_can_stand() {
        let both = |cell| (parse(cell, Decimal::Point), parse(cell, Decimal::Comma));
        assert_eq!(both("0,125"), (None, Some(0.125)));
        assert_eq!(both("1,250"), (Some(1250.0), Some(1.25)));
        assert_eq!(both("1.234,5"), (None, Some(1234.5)));
        assert_eq!(both("−1 234"), (Some(-1234.0), Some(-1234.0)));
        assert_eq!(both("12,5 %"), (None, Some(0.125)));
        assert_eq!(both("1,5e3"), (None, Some(1500.0)));
        let endless = format!("5{}%", "%\u{a0}".repeat(100_000));
        for text in ["", ",", "%", "inf", "NaN", "1 2", "1,2,3", "1e999", "5%%", &endless] {
            assert_eq!(both(text), (None, None), "{text}");
        }
    }
}
