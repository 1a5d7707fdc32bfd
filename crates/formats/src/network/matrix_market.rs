//! MatrixMarket, as coordinates or as a dense array.

use throng_core::words::{counted, quoted, thousands};

use super::collector::{Collector, LinkDirection, parse_position, parse_weight};
use crate::error::{Result, refuse};
use crate::text::lines;

pub(super) fn read(text: &str, collector: &mut Collector) -> Result<()> {
    let banner = lines(text).next().map_or(String::new(), |(_, line)| line.to_lowercase());
    let says = |word: &str| banner.split_whitespace().any(|keyword| keyword == word);
    if says("complex") {
        refuse!("a matrix of complex numbers is not a network");
    }
    let (is_dense, is_general) = (says("array"), says("general"));
    let mut content = lines(text).filter(|(_, line)| !line.starts_with('%'));
    let Some((line, sizes)) = content.next() else {
        refuse!("the line with the matrix's size is missing")
    };
    let numbers: Option<Vec<u64>> =
        sizes.split_whitespace().map(|size| size.parse().ok()).collect();
    let (rows, columns, declared) = match (numbers.as_deref(), is_dense) {
        (Some(&[rows, columns, entries]), false) => (rows, columns, Some(entries)),
        (Some(&[rows, columns]), true) if is_general || rows == columns => (rows, columns, None),
        _ => refuse!(line, "{} is not the matrix's size", quoted(sizes)),
    };

    let is_square = rows == columns;
    let on_line = |error: crate::ReadError| error.on(line);
    collector.numbered_users(if is_square { "" } else { "L" }, rows).map_err(on_line)?;
    let first_column =
        if is_square { 0 } else { collector.numbered_users("R", columns).map_err(on_line)? };
    if !is_square {
        collector.note("The matrix is not square, so rows and columns are two kinds of users. Their ids start with L and R.");
    }
    let direction = if is_general && is_square {
        LinkDirection::DirectedUnlessMirrored
    } else {
        LinkDirection::Undirected
    };

    // A dense matrix goes down each column; a symmetric one starts at the diagonal.
    let below = u64::from(says("skew-symmetric"));
    let top = |column: u64| if is_general { 0 } else { column + below };
    let mut cells = (0..columns)
        .flat_map(|column| (top(column)..rows).map(move |row| (row as u32, column as u32)));
    let expected = declared.unwrap_or_else(|| (0..columns).map(|column| rows - top(column)).sum());
    let mut found = 0;
    for (line, entry) in content {
        found += 1;
        let mut words = entry.split_whitespace();
        let mut add = || {
            let mut position = |count| parse_position(words.next().unwrap_or_default(), count);
            let cell =
                if is_dense { cells.next() } else { Some((position(rows)?, position(columns)?)) };
            let Some((row, column)) = cell.filter(|_| found <= expected) else {
                refuse!("there are more entries than the {} declared", thousands(expected));
            };
            match parse_weight(words.next().unwrap_or_default())? {
                Some(0.0) if is_dense => Ok(()),
                weight => collector.link(row, first_column + column, weight, direction),
            }
        };
        add().map_err(|error| error.on(line))?;
    }
    if found < expected {
        refuse!(
            "the file is cut short: it declares {} and holds {}",
            counted(expected, "entry"),
            thousands(found)
        );
    }
    Ok(())
}
