//! Node-link JSON, as NetworkX and D3 read it. The other tables are lists under `graph`.

use std::io::{self, Write};

use throng_core::Dataset;

use super::Export;
use super::tables::{DataType, Table, tables_of};

pub(super) fn write(data: &Dataset, _: Export, out: &mut dyn Write) -> io::Result<()> {
    write!(out, "{{\"directed\":{},\"multigraph\":false", data.network.outgoing.is_some())?;
    let tables = Vec::from_iter(tables_of(data));
    if tables.iter().any(|(_, table)| table.has_times()) {
        write!(out, ",\"time_zone\":\"UTC\"")?;
    }
    // The users and the links are the first two.
    let mut tables = tables.into_iter();
    for (key, (_, table)) in ["nodes", "edges"].into_iter().zip(&mut tables) {
        list(",\n", key, &table, out)?;
    }
    for ((name, table), at) in tables.zip(0..) {
        list(if at == 0 { ",\n\"graph\":{" } else { ",\n" }, &name, &table, out)?;
    }
    writeln!(out, "}}}}")
}

/// An object for each row, without its blanks.
fn list(before: &str, key: &str, table: &Table, out: &mut dyn Write) -> io::Result<()> {
    write!(out, "{before}\"{key}\":[")?;
    let keys = Vec::from_iter(
        table.columns().iter().map(|column| format!("{}:", serde_json::json!(column.name))),
    );
    let (mut opening, mut line, mut buffer) = ("\n{", Vec::new(), String::new());
    table.stream(&mut |cells| {
        line.clear();
        line.extend(std::mem::replace(&mut opening, ",\n{").bytes());
        for ((cell, column), key) in cells.iter().zip(table.columns()).zip(&keys) {
            let Some(text) = cell.text(column.data_type, &mut buffer) else { continue };
            line.extend(key.bytes());
            match column.data_type.is_number() && !is_too_long(text, column.data_type) {
                true => line.extend(text.bytes()),
                false => serde_json::to_writer(&mut line, text)?,
            }
            line.push(b',');
        }
        line.pop_if(|last| *last == b',');
        line.push(b'}');
        out.write_all(&line)
    })?;
    write!(out, "]")
}

/// Whether it is a whole number that JavaScript would round, and so take for its neighbours.
fn is_too_long(text: &str, data_type: DataType) -> bool {
    const MAX_SAFE_INTEGER: u64 = (1 << 53) - 1;
    data_type == DataType::Int64
        && text.parse::<i64>().is_ok_and(|number| number.unsigned_abs() > MAX_SAFE_INTEGER)
}
