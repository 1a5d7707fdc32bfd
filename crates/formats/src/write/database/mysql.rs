//! A script for MySQL and MariaDB.
//!
//! Creating a table ends a transaction there. So the script first makes sure that none of its
//! tables exists, then creates them all with their keys, and only then starts the transaction.

use std::io::{self, Write};

use throng_core::{Dataset, Moment};

use super::schema::{Relation, Schema, Spelling};
use super::values::{Inserts, SqlType, push_with_backslashes};
use super::{is_rows_only, opening};
use crate::Export;
use crate::write::tables::Column;

/// Without `NO_AUTO_VALUE_ON_ZERO`, the row with the id 0 would get another.
const START: &str = "SET NAMES utf8mb4;
SET @throng_mode = @@sql_mode, @throng_zone = @@time_zone, @throng_keys = @@foreign_key_checks;
SET sql_mode = 'STRICT_ALL_TABLES,NO_AUTO_VALUE_ON_ZERO', time_zone = '+00:00';
SET @throng_rows = 0;";
const END: &str = "PREPARE throng_end FROM @throng_end;
EXECUTE throng_end;
ROLLBACK;
SET sql_mode = @throng_mode, time_zone = @throng_zone, foreign_key_checks = @throng_keys;";

/// A client may carry on after an error, so the rows are counted, and kept only if all arrived.
const INSERTS: Inserts = Inserts {
    quote,
    zone: "",
    push_text: push_with_backslashes,
    ending: "\nSET @throng_rows = @throng_rows + ROW_COUNT();",
};

fn quote(name: &str) -> String {
    format!("`{}`", name.replace('`', "``"))
}

pub(in crate::write) fn write(data: &Dataset, _: Export, out: &mut dyn Write) -> io::Result<()> {
    let (schema, creates) = (Schema::of(data, Spelling::Unreserved)?, !is_rows_only(data));
    let server = "MySQL 8 and MariaDB. Times are in UTC.";
    writeln!(out, "{}{START}", opening(data, server, "mysql app < mysql.sql"))?;
    if creates {
        refuse_taken_names(&schema, out)?;
        // The rows are known to fit one another, and checking each would double the time.
        writeln!(out, "SET foreign_key_checks = 0;")?;
        let time_type =
            if fits_timestamp(data) { "TIMESTAMP NULL" } else { "DATETIME COMMENT 'UTC'" };
        schema.relations.iter().try_for_each(|relation| create(relation, time_type, out))?;
        schema.friends_view(quote).iter().try_for_each(|view| writeln!(out, "\n{view};"))?;
    }
    writeln!(out, "\nSTART TRANSACTION;")?;
    let rows = schema.relations.iter().map(|it| INSERTS.write(it, out)).sum::<io::Result<u64>>()?;
    writeln!(out, "SET @throng_end = IF(@throng_rows = {rows}, 'COMMIT', 'DO 0');\n{END}")
}

fn refuse_taken_names(schema: &Schema, out: &mut dyn Write) -> io::Result<()> {
    let literal = |name: &str| {
        let mut text = String::new();
        push_with_backslashes(&name.replace('\'', "''"), &mut text);
        format!("'{text}'")
    };
    writeln!(
        out,
        "SET @throng_rows = IF(EXISTS (SELECT 1 FROM information_schema.tables\n  \
         WHERE table_schema = DATABASE() AND table_name IN ({})), NULL, 0);\n\
         CREATE TEMPORARY TABLE throng_check (is_free INT, CONSTRAINT\n  \
         `the database has these tables already, so nothing was loaded` CHECK (is_free));\n\
         INSERT INTO throng_check VALUES (@throng_rows IS NOT NULL);\n\
         DROP TEMPORARY TABLE throng_check;",
        Vec::from_iter(schema.names().map(literal)).join(", ")
    )
}

/// `TIMESTAMP` knows its zone, but holds only the times from 1970 to January 2038.
fn fits_timestamp(data: &Dataset) -> bool {
    let history = data.network.history.iter().flat_map(|history| &history.times.labels);
    let of_activity = data.activity.iter().flat_map(|activity| {
        let times = activity.posts.iter().map(|post| post.time);
        let times = times.chain(activity.likes.iter().map(|like| like.time));
        times.chain(activity.messages.iter().map(|it| it.time)).map(|time| activity.moment(time))
    });
    let mut moments = history.filter_map(|label| Moment::parse(label)).chain(of_activity);
    moments.all(|moment| (1..=i32::MAX.into()).contains(&moment.0))
}

fn create(relation: &Relation, time_type: &str, out: &mut dyn Write) -> io::Result<()> {
    let declare = |at: usize, column: &Column| {
        let is_key = relation.key.contains(&at) || column.refers_to.is_some();
        let (name, generator) = match SqlType::of(column) {
            // A key needs a length, and must tell "a" from "A".
            SqlType::Text if is_key => ("VARCHAR(255) COLLATE utf8mb4_bin", " DEFAULT (UUID())"),
            SqlType::Text => ("TEXT", ""),
            SqlType::Uuid => ("CHAR(36)", " DEFAULT (UUID())"),
            SqlType::Integer => ("INT", " AUTO_INCREMENT"),
            SqlType::BigInteger => ("BIGINT", " AUTO_INCREMENT"),
            SqlType::Boolean => ("BOOLEAN", ""),
            SqlType::Float => ("DOUBLE", ""),
            SqlType::Date => ("DATE", ""),
            SqlType::Timestamp => (time_type, ""),
        };
        name.to_owned() + if relation.generated_key() == Some(at) { generator } else { "" }
    };
    let index = |(name, column): &(String, usize)| {
        format!("INDEX {} ({})", quote(name), quote(&relation.columns[*column]))
    };
    let keys = relation.primary_key(quote).into_iter().chain(relation.indexes.iter().map(index));
    let statement = relation.create(quote, declare, keys.chain(relation.constraints(quote)));
    writeln!(out, "\n{statement} ENGINE = InnoDB, CHARACTER SET = utf8mb4;")
}
