//! What the recipe's `output.tables` means for the files of each format.

use std::io;

use serde::{Deserialize, Serialize};
use throng_core::output::TableMapping;
use throng_core::words::quoted;
use throng_core::{Dataset, Problem, Warning, WarningCode};

use super::database::{self, Spelling};
use super::tables::TableEntry;
use super::tables::mapped::{MappedTable, file_stem, mappings, own_names};
use super::{BY_TABLE, Export, Format, Table};

/// What a format calls a table and its columns, unless the recipe names them.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct UsualNames {
    /// Throng's name for the table.
    pub table: String,
    /// The format's name for it.
    pub name: String,
    /// The same pair of names for each column.
    pub columns: Vec<(String, String)>,
}

/// A table with the columns and the names that the recipe gives it.
pub(super) fn mapped<'a>(entry: &TableEntry, data: &'a Dataset) -> io::Result<Table<'a>> {
    match mappings(data).iter().find(|mapping| mapping.table == entry.name) {
        Some(mapping) => {
            Ok(MappedTable::of(mapping, data, &own_names).map_err(io::Error::other)?.into_renamed())
        }
        None => Ok((entry.build)(data)),
    }
}

/// A warning if a table is written without the key that others refer to. An app that numbered its
/// rows itself would attach those to the wrong ones.
fn lost_key(parent: &MappedTable, mapping: &TableMapping, all: &[MappedTable]) -> Option<Warning> {
    let refers_to_it = |table: &&MappedTable| {
        table.table.columns().iter().any(|column| column.refers_to == Some(parent.entry.name))
    };
    let child = all.iter().find(refers_to_it).filter(|_| parent.key.is_empty())?;
    let [parent, child] = [parent, child].map(|table| quoted(table.entry.name));
    let message = format!(
        "The table {parent} is written without its key, so the rows of {child} cannot be matched \
         with it. Write its first column too."
    );
    Some(Warning::new(WarningCode::TablesLeftOut, mapping.path() + ".columns", message))
}

impl Export {
    /// What the recipe says about the tables, if this format follows that.
    pub(super) fn mappings(self, data: &Dataset) -> &[TableMapping] {
        if self.format.takes_table_names() { mappings(data) } else { &[] }
    }

    pub(super) fn file_name(self, mapping: &TableMapping) -> String {
        format!("{}.{}", file_stem(mapping), self.format.key())
    }

    /// Refuses tables and columns that the data set lacks, and names that this format cannot hold.
    /// The warnings are of keys that were left out, and of files that could not have their
    /// table's name.
    #[doc(hidden)]
    pub fn check(self, data: &Dataset) -> Result<Vec<Warning>, Problem> {
        let (mappings, mut warnings, mut files) = (self.mappings(data), Vec::new(), Vec::new());
        let tables = mappings.iter().map(|mapping| MappedTable::of(mapping, data, &own_names));
        let tables = tables.collect::<Result<Vec<_>, _>>()?;
        warnings.extend(
            tables.iter().zip(mappings).filter_map(|(it, mapping)| lost_key(it, mapping, &tables)),
        );
        if !BY_TABLE.contains(&self.format) {
            let mut checks = mappings.iter().map(|it| database::check_names(it, self.format));
            return checks.try_for_each(|check| check).map(|()| warnings);
        }
        for mapping in mappings {
            let (file, path) = (self.file_name(mapping), mapping.path() + ".name");
            if files.contains(&file.to_lowercase()) {
                let message = format!("two tables would be in {}; rename one", quoted(&file));
                return Err(Problem::new(path, message));
            }
            files.push(file.to_lowercase());
            if let Some(name) = mapping.name.as_ref().filter(|name| **name != file_stem(mapping)) {
                let [name, file] = [name, &file].map(|it| quoted(it));
                let message = format!("No file can be called {name}, so that table is in {file}.");
                warnings.push(Warning::new(WarningCode::ReservedName, path, message));
            }
        }
        Ok(warnings)
    }

    /// The usual names of all of a data set's tables.
    #[doc(hidden)]
    pub fn usual_names(self, data: &Dataset) -> Vec<UsualNames> {
        let spelling = match self.format {
            Format::Sql => Some(Spelling::Released),
            format => format.takes_rows_only().then_some(Spelling::Unreserved),
        };
        let of_table = |name: &str| {
            let table = Table::of(data, name)?;
            let own = own_names(&table);
            // A recipe may not give two columns names that differ only in case.
            let plain = || table.distinct_names(|column| column.name.clone());
            let spelt = spelling.map_or_else(plain, |it| it.of_columns(&table));
            Some(UsualNames {
                table: name.into(),
                name: spelling.map_or(name.into(), |it| it.of_table(name)),
                columns: own.into_iter().zip(spelt).collect(),
            })
        };
        Table::names(data).filter_map(of_table).collect()
    }
}
