//! The formats for databases. All of them write one [`schema::Schema`], each in its own way.

pub(super) mod mysql;
mod names;
pub(super) mod portable;
pub(super) mod postgres;
mod schema;
pub(super) mod sqlite;
mod values;

use throng_core::output::TableMapping;
use throng_core::words::quoted;
use throng_core::{Dataset, Problem};

pub(super) use schema::Spelling;

use super::Format;
use super::tables::mapped::mappings;

/// Whether the recipe asks for rows alone, for tables that exist already.
pub(super) fn is_rows_only(data: &Dataset) -> bool {
    data.recipe.output.as_ref().is_some_and(|output| output.rows_only)
}

/// Refuses a name in the recipe that this format's database cannot hold, however it is quoted.
pub(super) fn check_names(mapping: &TableMapping, format: Format) -> Result<(), Problem> {
    let of_table = mapping.name.iter().map(|name| (mapping.path() + ".name", name, true));
    let columns = mapping.columns.named().iter();
    let of_columns = columns.map(|(column, name)| (mapping.path_of(column), name, false));
    for (path, name, is_table) in of_table.chain(of_columns) {
        if let Some(cause) = names::why_unfit(name, is_table, format) {
            let message = format!("{} cannot be a name, because {cause}", quoted(name));
            return Err(Problem::new(path, message + "; choose another"));
        }
    }
    Ok(())
}

/// The comments at the top of a script for a `server`, which `command` loads.
fn opening(data: &Dataset, server: &str, command: &str) -> String {
    let needs = if is_rows_only(data) { "has" } else { "lacks" };
    format!(
        "-- Invented data from Throng, for {server}\n\
         -- Load it into a database that {needs} these tables: {command}\n{}",
        notes(data)
    )
}

/// The comment lines that say what the tables mean. They name only tables that have not been
/// renamed, so that no name from a recipe is ever in a comment.
fn notes(data: &Dataset) -> &'static str {
    match data.network.outgoing {
        _ if !mappings(data).is_empty() => "",
        Some(_) => "-- In links, the source follows the target.\n",
        None => "-- The table links has each link once.\n",
    }
}
