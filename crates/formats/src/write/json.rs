//! Node-link JSON, as NetworkX and D3 read it. The other tables are lists under `graph`.

use std::io::{self, Write};

use throng_core::Dataset;

use super::Export;
use super::tables::{Table, tables_of};

pub(super) fn write(data: &Dataset, _: Export, out: &mut dyn Write) -> io::Result<()> {
    write!(out, "{{\"directed\":{},\"multigraph\":false", data.network.outgoing.is_some())?;
    // The users and the links are the first two.
    let mut tables = tables_of(data);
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
            match column.data_type.is_number() {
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
