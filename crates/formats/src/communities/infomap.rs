//! Infomap's `.tree` and `.ftree` files. Its `.clu` files are ordinary tables.

use throng_core::network::Separator;

use super::Members;
use crate::error::{Result, refuse};
use crate::table::numbers::is_number;
use crate::table::{Row, Table};
use crate::text::Text;

/// The column with a user's name. Before it stand their path and their flow.
const NAME: usize = 2;

/// The file's rows, if it is such a tree.
pub(super) fn open<'a>(file: &'a Text) -> Option<Table<'a>> {
    let table = Table::open(file, Separator::Space).ok()?;
    top_module(&table.sample[0]).is_some().then_some(table)
}

/// The first step of the path in a row such as `2:1:7 0.0197 "Ada" 12`.
fn top_module<'r>(row: &'r Row) -> Option<&'r str> {
    let (module, _) = row.cell(0).split_once(':')?;
    let is_path = row.cell(0).split(':').all(|step| step.parse::<u32>().is_ok());
    (is_path && is_number(row.cell(1)) && row.is_quoted(NAME)).then_some(module)
}

/// Puts each user in their top module, and returns what to call the file.
pub(super) fn read(tree: &Table, members: &mut Members) -> Result<&'static str> {
    // A row has both a user's name and Infomap's number for them. Either may be their id.
    let named = tree
        .comments()
        .last()
        .and_then(|header| header.split_whitespace().position(|heading| heading == "node_id"));
    let number = named.unwrap_or(tree.sample[0].cells.len() - 1);
    let matches = |column: usize| {
        let known = members.known;
        tree.cells(column).filter(|id| known.is_some_and(|ids| ids.find(id).is_some())).count()
    };
    let by_number = matches(number) > matches(NAME);

    let (mut rows, mut row) = (tree.rows(), Row::default());
    // In an `.ftree`, the links between the modules follow.
    while rows.read(&mut row)? && !row.cell(0).starts_with('*') {
        let id = row.cell(if by_number { number } else { NAME });
        let Some(module) = top_module(&row).filter(|_| !id.is_empty()) else {
            refuse!(row.line, "a row of Infomap's tree needs a path, a flow, a name and a number");
        };
        members.add(id, module).map_err(|error| error.on(row.line))?;
    }
    Ok(match by_number {
        true => "The top modules of Infomap's tree, by the users' numbers",
        false => "The top modules of Infomap's tree, by the users' names",
    })
}
