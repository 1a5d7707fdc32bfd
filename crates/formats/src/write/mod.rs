//! Writes a data set's files, each in pieces.

mod buffer;
mod catalogue;
mod cidlpa;
mod csv;
mod database;
mod deflate;
mod format;
mod gexf;
mod graphml;
mod json;
mod mapping;
mod medici;
mod medici_config;
mod neo4j;
mod npz;
mod numbers;
#[cfg(feature = "parquet")]
mod parquet;
mod sweep;
mod tables;
mod zip;

use std::io::{self, BufWriter, Write};

use serde::{Deserialize, Serialize};
use throng_core::Dataset;
use throng_core::network::{NetworkModel, Separator};
use throng_core::output::TableMapping;

use catalogue::{Entry, FILES, STEM};
pub use format::Format;
pub(crate) use graphml::xml_token;
#[doc(hidden)]
pub use mapping::UsualNames;
use mapping::mapped;
pub use medici_config::write_medici_config;
pub use sweep::{SWEEP_TABLE, SweepRow, write_sweep};
pub use tables::{Array, ArrayValues, TextArray};
pub use tables::{Column, ColumnOrigin, DataType, Table, UserField, Value, user_fields};
use tables::{TABLES, TableEntry};

/// How to write a data set.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Export {
    /// The layout.
    pub format: Format,
    /// What separates the columns of the `csv` layout. Semicolons and tabs are for Excel: they
    /// come with a byte-order mark, and semicolons with decimal commas.
    pub separator: Separator,
    /// Whether commas come with a byte-order mark too, which tells Excel that the text is UTF-8.
    #[serde(default)]
    pub byte_order_mark: bool,
    /// Stands for the name of the column that `npz` has as its label, so that this stays `Copy`.
    #[serde(default)]
    label: Option<u32>,
}

type Writer = fn(&Dataset, Export, &mut dyn Write) -> io::Result<()>;

/// The formats with a file for each table, in the order of [`TableEntry::files`].
const BY_TABLE: [Format; 3] = [Format::Csv, Format::Neo4j, Format::Parquet];

#[derive(Clone, Copy, Debug)]
enum Content {
    Whole(Writer),
    Table(&'static TableEntry),
}

/// One file of an export.
#[derive(Clone, Debug)]
pub struct OutputFile {
    /// The file's name.
    pub name: String,
    /// What it holds.
    pub description: &'static str,
    export: Export,
    content: Content,
}

impl OutputFile {
    /// Writes the file, without ever holding all of it.
    pub fn write(&self, data: &Dataset, out: &mut dyn Write) -> io::Result<()> {
        let mut out = BufWriter::with_capacity(1 << 16, out);
        match (self.content, self.export.format) {
            (Content::Whole(writer), _) => writer(data, self.export, &mut out),
            (Content::Table(entry), Format::Csv) => {
                csv::write(&mapped(entry, data)?, self.export, &mut out)
            }
            (Content::Table(entry), Format::Neo4j) => neo4j::write(entry, data, &mut out),
            #[cfg(feature = "parquet")]
            (Content::Table(entry), Format::Parquet) => {
                parquet::write(&mapped(entry, data)?, &mut out)
            }
            _ => {
                Err(io::Error::other("this build of throng-formats lacks the feature \"parquet\""))
            }
        }?;
        out.flush()
    }
}

impl Export {
    /// A layout, with the separator of its tables if it is `csv`.
    pub fn new(format: Format, separator: Separator) -> Self {
        Self { format, separator, ..Self::default() }
    }

    /// The files that `data` makes in this layout.
    pub fn files(self, data: &Dataset) -> Vec<OutputFile> {
        let wanted = FILES.iter().filter(|file| {
            file.format.is_none_or(|format| format == self.format) && (file.is_due)(data)
        });
        let output = |file: &Entry| OutputFile {
            name: file.name.replace(STEM, &stem(data)),
            description: file.description,
            export: self,
            content: Content::Whole(file.writer),
        };
        let place = BY_TABLE.iter().position(|&format| format == self.format);
        let of_table = |entry: &'static TableEntry| {
            let (name, description) = (entry.files[place?].into(), entry.description);
            let content = Content::Table(entry);
            let file = OutputFile { name, description, export: self, content };
            entry.is_due_in(self.format, data).then_some(file)
        };
        let of_mapping = |mapping: &TableMapping| {
            let file = of_table(TABLES.iter().find(|entry| entry.name == mapping.table)?)?;
            Some(OutputFile { name: self.file_name(mapping), ..file })
        };
        let tables: Vec<_> = match self.mappings(data) {
            [] => TABLES.iter().filter_map(of_table).collect(),
            mappings => mappings.iter().filter_map(of_mapping).collect(),
        };
        tables.into_iter().chain(wanted.map(output)).collect()
    }

    /// The names that files of any layout may have, but for MEDICI's, which follow the network's.
    pub fn known_names() -> impl Iterator<Item = &'static str> {
        let is_first = |&(at, file): &(usize, &Entry)| {
            FILES[..at].iter().all(|earlier| earlier.name != file.name)
        };
        let names = FILES.iter().enumerate().filter(is_first).map(|(_, file)| file.name);
        TABLES
            .iter()
            .flat_map(|entry| entry.files)
            .chain(names.filter(|name| !name.starts_with(STEM)))
    }
}

/// The network file's name up to its extension, which MEDICI puts before its own files' names.
fn stem(data: &Dataset) -> String {
    let NetworkModel::File(file) = &data.recipe.network else { return "throng".into() };
    let name = file.name.rsplit(['/', '\\']).next().unwrap_or_default();
    let name = name.strip_suffix(".gz").unwrap_or(name);
    let stem = name.rsplit_once('.').map_or(name, |(stem, _)| stem);
    if stem.is_empty() { "throng".into() } else { stem.replace([':', '\0'], "_") }
}
