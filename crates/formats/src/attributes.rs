//! Attributes and their frequencies, pasted or saved from a spreadsheet.

use throng_core::network::{Answer, Decimal, Separator};
use throng_core::recipe::{Attribute, AttributeKind, AttributeValue, MAX_ATTRIBUTES, MAX_VALUES};
use throng_core::words::{decimal, quoted};

use crate::error::{Result, refuse};
use crate::table::numbers::{NumberParser, is_missing, is_number};
use crate::table::{Row, Table, names};
use crate::text::Text;

const ATTRIBUTE: &[&str] = &["attribute", "variable", "field", "feature"];
const VALUE: &[&str] = &["value", "category", "level", "option"];
const FREQUENCY: &[&str] = &[
    "frequency",
    "requested",
    "share",
    "percent",
    "percentage",
    "proportion",
    "probability",
    "count",
    "weight",
    "freq",
    "n",
];

/// Whether the table starts with a header that names attributes and values.
pub(crate) fn has_attribute_header(table: &Table) -> bool {
    table
        .sample
        .iter()
        .take(5)
        .any(|row| names::find(row, ATTRIBUTE).and(names::find(row, VALUE)).is_some())
}

/// Reads rows of `attribute, value, frequency`, or of `value, frequency` for a single attribute.
/// Frequencies may be shares, percentages or counts; the notes say where they were scaled.
pub fn read_attributes(bytes: &[u8]) -> Result<(Vec<Attribute>, Vec<String>)> {
    let file = Text::open(bytes, &["attributes", "frequencies"])?;
    let mut table = Table::open(&file, Separator::Auto)?;
    table.find_header(Answer::Auto, |row, _| {
        names::find(row, VALUE).or(names::find(row, FREQUENCY)).is_some()
            && !row.filled().any(is_number)
    });
    let (name_column, value_column, frequency_column) = find_columns(&table)?;
    let (group_column, community_column) = (table.named(&["group"]), table.named(&["community"]));
    let single_name = Some(table.name(value_column))
        .filter(|name| !name.is_empty() && table.named(VALUE).is_none());

    let column = frequency_column.unwrap_or_default();
    let mut numbers = NumberParser::new(&table, column..column + 1, Decimal::Auto);
    let mut attributes: Vec<Attribute> = Vec::new();
    let mut name = name_column.map_or(single_name.unwrap_or("Attribute"), |_| "").to_owned();
    let (mut rows, mut row) = (table.rows(), Row::default());
    while rows.read(&mut row)? {
        // Throng's own frequencies.csv repeats the values for each community. Only the rows for all
        // users are read.
        if community_column.is_some_and(|column| row.cell(column) != "ALL") {
            continue;
        }
        // An attribute's name may be given only in the first of its rows.
        if let Some(cell) =
            name_column.map(|column| row.cell(column)).filter(|cell| !cell.is_empty())
        {
            name = cell.into();
        }
        let value = row.cell(value_column);
        if name.is_empty() || value.is_empty() {
            refuse!(row.line, "the row needs an attribute and a value");
        }
        let frequency = frequency_column
            .map_or(Ok(Some(1.0)), |column| numbers.read(row.cell(column), "frequency"));
        let Some(frequency) =
            frequency.map_err(|error| error.on(row.line))?.filter(|f| (0.0..1e15).contains(f))
        else {
            refuse!(row.line, "the value {} needs a frequency of 0 or more", quoted(value));
        };
        let group = group_column.map_or("", |column| row.cell(column)).to_owned();
        add(&mut attributes, &name, AttributeValue { name: value.into(), frequency, group })
            .map_err(|e| e.on(row.line))?;
    }
    if attributes.is_empty() {
        refuse!("there are no values under the header");
    }
    let mut notes = [file.notes.clone(), table.notes].concat();
    for attribute in &mut attributes {
        notes.extend(scale(attribute).filter(|_| frequency_column.is_some()));
    }
    Ok((attributes, notes))
}

/// Finds the columns of the attribute's name, the value and the frequency, in that order.
fn find_columns(table: &Table) -> Result<(Option<usize>, usize, Option<usize>)> {
    let mut used = table.used_columns();
    let is_numeric = |column: &usize| {
        let cells = table.cells(*column).filter(|cell| !is_missing(cell));
        cells.clone().filter(|cell| is_number(cell)).count() * 2 >= cells.count().max(1)
    };
    let frequency = table.named(FREQUENCY).or(used
        .last()
        .copied()
        .filter(|last| used.len() > 1 && (used.len() > 2 || is_numeric(last))));
    used.retain(|&column| Some(column) != frequency && Some(column) != table.named(&["group"]));
    match (table.named(ATTRIBUTE).zip(table.named(VALUE)), &used[..]) {
        (Some((attribute, value)), _) | (None, &[attribute, value]) => {
            Ok((Some(attribute), value, frequency))
        }
        (None, &[value]) => Ok((None, value, frequency)),
        _ => refuse!("the columns must be attribute, value and frequency, or value and frequency"),
    }
}

fn add(attributes: &mut Vec<Attribute>, name: &str, value: AttributeValue) -> Result<()> {
    let index =
        attributes.iter().position(|attribute| attribute.name == name).unwrap_or_else(|| {
            attributes.push(Attribute::new(name));
            attributes.len() - 1
        });
    let attribute = &mut attributes[index];
    if attribute.position(&value.name).is_some() {
        refuse!("{} already has the value {}", quoted(name), quoted(&value.name));
    }
    if index == MAX_ATTRIBUTES || attribute.values.len() == MAX_VALUES {
        refuse!("there may be at most {MAX_ATTRIBUTES} attributes, of {MAX_VALUES} values each");
    }
    if !value.group.is_empty() {
        attribute.kind = AttributeKind::Grouped;
    }
    attribute.values.push(value);
    Ok(())
}

/// Converts percentages and counts to shares, and returns a note unless they were percentages.
fn scale(attribute: &mut Attribute) -> Option<String> {
    let total = attribute.total();
    if attribute.adds_up() {
        return None;
    }
    attribute.normalise();
    let name = quoted(&attribute.name);
    ((total - 100.0).abs() > 0.11).then(|| {
        format!(
            "The frequencies of {name} added up to {}, and were scaled to 100%.",
            decimal(total, 4)
        )
    })
}
