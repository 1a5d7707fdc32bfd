//! One dump that SQLite, DuckDB and PostgreSQL all load as it is.

use std::io::{self, Write};

use icu_properties::CodePointSetData;
use icu_properties::props::GraphemeExtend;
use throng_core::Dataset;

use super::Export;
use super::tables::{Column, ColumnOrigin, DataType, Table, tables_of};

const ROWS_A_STATEMENT: u32 = 500;
/// PostgreSQL cuts names at 63 bytes. This leaves room for a number that tells two apart.
const LONGEST_NAME: usize = 56;

pub(super) fn write(data: &Dataset, _: Export, out: &mut dyn Write) -> io::Result<()> {
    let (is_directed, is_society) =
        (data.network.outgoing.is_some(), data.network.society.is_some());
    writeln!(
        out,
        "-- Invented data from Throng, for SQLite, DuckDB and PostgreSQL. Times are in UTC,\n\
         -- and text is in UTF-8. Load it into a database without its tables, by one of:\n\
         --   sqlite3 app.db < network.sql\n\
         --   duckdb app.db < network.sql\n\
         --   psql -f network.sql \"dbname=app client_encoding=UTF8\"\n\
         -- In \"users\", \"authority\" is how central a user is, \"role\" says how their values were\n\
         -- made, and \"class\" is a label for trying classifiers. A link's \"weight\" is how alike its\n\
         -- users are.\n\
         -- {}\nBEGIN;",
        match is_directed {
            true => "In \"links\", the source follows the target.",
            false if is_society => {
                "\"links\" has each link once, and the view \"friends\" has friendships both ways."
            }
            false => "\"links\" has each link once, and the view \"friends\" has it both ways.",
        }
    )?;
    let mut tables = Vec::from_iter(tables_of(data));
    // A foreign key can only be declared with its table, and so after the one that it refers to.
    let is_referred_to = |name: &str| ["communities", "households", "groups"].contains(&name);
    throng_core::sorting::sort_by_key(&mut tables, |(name, _)| (!is_referred_to(name)).into());
    let names = tables.iter().map(|(name, _)| name.as_str());
    note_taken_names(names.chain((!is_directed).then_some("friends")), out)?;
    let mut is_ascii = true;
    for (name, table) in &tables {
        let columns = table.distinct_names(identifier);
        create(name, table, &columns, out)?;
        is_ascii &= insert(name, table, out)? && columns.iter().all(|column| column.is_ascii());
        index(name, table, &columns, out)?;
    }
    if !is_directed {
        let only = if is_society { " WHERE \"kinds\" LIKE '%friend%'" } else { "" };
        writeln!(
            out,
            "\nCREATE VIEW \"friends\" AS\n  \
             SELECT \"source\" AS \"user_id\", \"target\" AS \"friend_id\", \"weight\" FROM \"links\"{only}\n  \
             UNION ALL SELECT \"target\", \"source\", \"weight\" FROM \"links\"{only};"
        )?;
    }
    writeln!(out, "\n{UNDO_IF_NAMES_WERE_TAKEN}")?;
    if !is_ascii {
        writeln!(out, "{REFUSE_OTHER_ENCODINGS}")?;
    }
    writeln!(out, "COMMIT;")
}

// Comments nest in PostgreSQL and DuckDB but not in SQLite, which lets a line speak to one side.
// Each stays on one line, since DuckDB's shell would otherwise cut it at a semicolon.

/// SQLite's shell carries on after an error, and would commit the rows that fit an earlier load.
const UNDO_IF_NAMES_WERE_TAKEN: &str = "/* Only for SQLite: /* */ \
    CREATE TEMP TABLE \"throng_check\" (\"taken\" TEXT CONSTRAINT \
    \"the database has these tables already, so nothing was loaded\" CHECK (0)); \
    INSERT OR ROLLBACK INTO \"throng_check\" SELECT * FROM \"throng_taken\"; \
    DROP TABLE IF EXISTS \"throng_check\"; DROP TABLE IF EXISTS \"throng_taken\"; -- */";

/// DuckDB refuses every way to set PostgreSQL's encoding, so the dump can only check it.
const REFUSE_OTHER_ENCODINGS: &str = "/* Not for SQLite: /* */ -- */ \
    CREATE TEMP TABLE \"throng_check\" (\"letter\" TEXT CONSTRAINT \
    \"load this file with client_encoding=UTF8\" CHECK (bit_length(\"letter\") <= 16)); \
    INSERT INTO \"throng_check\" VALUES ('é'); DROP TABLE \"throng_check\";";

/// Notes which of these names the database has, for [`UNDO_IF_NAMES_WERE_TAKEN`].
fn note_taken_names<'a>(
    names: impl Iterator<Item = &'a str>,
    out: &mut dyn Write,
) -> io::Result<()> {
    writeln!(
        out,
        "/* Only for SQLite: /* */ CREATE TEMP TABLE \"throng_taken\" AS \
         SELECT \"name\" FROM sqlite_master WHERE lower(\"name\") IN ('{}'); -- */",
        Vec::from_iter(names).join("', '")
    )
}

/// In lower case, with `_` for what is no letter, digit or mark on a letter.
fn identifier(name: &str) -> String {
    let lower = name.to_lowercase();
    let marks = CodePointSetData::new::<GraphemeExtend>();
    let words = lower.split(|c: char| !c.is_alphanumeric() && !marks.contains(c));
    let words = Vec::from_iter(words.filter(|word| !word.is_empty()));
    let mut name = if words.is_empty() { "column".into() } else { words.join("_") };
    name.truncate(name.floor_char_boundary(LONGEST_NAME));
    // PostgreSQL keeps these for columns of its own.
    let is_reserved = ["tableoid", "xmin", "cmin", "xmax", "cmax", "ctid"].contains(&name.as_str());
    name + if is_reserved { "_" } else { "" }
}

fn create(name: &str, table: &Table, names: &[String], out: &mut dyn Write) -> io::Result<()> {
    let declare = |(column, column_name): (&Column, &String)| {
        let sql_type = match column.data_type {
            DataType::Text => "TEXT",
            DataType::Int32 => "INTEGER",
            DataType::Int64 => "BIGINT",
            DataType::Float => "DOUBLE PRECISION",
            DataType::Date => "DATE",
            DataType::Timestamp => "TIMESTAMP /* UTC */",
        };
        // DuckDB refuses a row that refers to another in the same statement.
        let reference = column.refers_to.filter(|&other| other != name);
        let required = if column.may_be_blank { "" } else { " NOT NULL" };
        let reference = reference.map(|other| format!("{required} REFERENCES \"{other}\""));
        format!("\"{column_name}\" {sql_type}{}", reference.unwrap_or_default())
    };
    let mut lines = Vec::from_iter(table.columns().iter().zip(names).map(declare));
    let key = &names[..table.primary_key().len()];
    lines.extend((!key.is_empty()).then(|| format!("PRIMARY KEY (\"{}\")", key.join("\", \""))));
    writeln!(out, "\nCREATE TABLE \"{name}\" (\n  {}\n);", lines.join(",\n  "))
}

/// Returns whether all rows were ASCII.
fn insert(name: &str, table: &Table, out: &mut dyn Write) -> io::Result<bool> {
    let mut is_ascii = true;
    let (mut rows, mut line, mut buffer) = (0_u32, String::new(), String::new());
    table.stream(&mut |cells| {
        line.clear();
        match rows % ROWS_A_STATEMENT {
            0 => line.extend([
                if rows > 0 { ";\n" } else { "" },
                "INSERT INTO \"",
                name,
                "\" VALUES\n(",
            ]),
            _ => line.push_str(",\n("),
        }
        for (cell, column) in cells.iter().zip(table.columns()) {
            literal(cell.text(column.data_type, &mut buffer), column.data_type, &mut line);
            line.push(',');
        }
        line.pop();
        line.push(')');
        rows += 1;
        is_ascii &= line.is_ascii();
        out.write_all(line.as_bytes())
    })?;
    out.write_all(if rows > 0 { b";\n" } else { b"" })?;
    Ok(is_ascii)
}

fn literal(text: Option<&str>, data_type: DataType, line: &mut String) {
    let Some(text) = text else { return line.push_str("NULL") };
    if data_type.is_number() {
        return line.push_str(text);
    }
    line.push('\'');
    for character in text.chars() {
        match character {
            '\'' => line.push_str("''"),
            // No database can hold it in text.
            '\0' => line.push(char::REPLACEMENT_CHARACTER),
            // SQLite compares times as text, and its own have a space.
            'T' if data_type == DataType::Timestamp => line.push(' '),
            other => line.push(other),
        }
    }
    line.push('\'');
}

/// Indexes the foreign keys and the times, except a column that the primary key starts with.
fn index(name: &str, table: &Table, names: &[String], out: &mut dyn Write) -> io::Result<()> {
    let all = table.columns().iter().zip(names).skip(table.primary_key().len().min(1));
    let mut wanted = all.filter(|(column, _)| {
        column.refers_to.is_some()
            || column.name == "created_at" && column.origin == ColumnOrigin::Throng
    });
    wanted.try_for_each(|(_, column)| {
        writeln!(out, "CREATE INDEX \"{name}_{column}\" ON \"{name}\" (\"{column}\");")
    })
}
