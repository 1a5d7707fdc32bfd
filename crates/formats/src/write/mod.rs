//! Writes a data set's files, each in pieces.

mod catalogue;
mod csv;
mod format;
mod gexf;
mod graphml;
mod history;
mod medici;
mod npz;
mod sweep;
mod tables;
mod user_fields;
mod zip;

use std::io::{self, BufWriter, Write};

use serde::{Deserialize, Serialize};
use throng_core::Dataset;
use throng_core::network::{NetworkModel, Separator};

use catalogue::{Entry, FILES, STEM};
pub use format::Format;
pub(crate) use graphml::xml_token;
pub use sweep::{SWEEP_TABLE, SweepRow, write_sweep};
pub use user_fields::{Field, user_fields};

/// How to write a data set.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Export {
    /// The layout.
    pub format: Format,
    /// What separates the columns of the `csv` layout. Semicolons and tabs are for Excel: they
    /// come with a byte-order mark, and semicolons with decimal commas.
    pub separator: Separator,
    /// Stands for the name of the column that `npz` has as its label, so that this stays `Copy`.
    #[serde(default)]
    label: Option<u32>,
}

type Writer = fn(&Dataset, Export, &mut dyn Write) -> io::Result<()>;

/// One file of an export.
#[derive(Clone, Debug)]
pub struct OutputFile {
    /// The file's name.
    pub name: String,
    /// What it holds.
    pub description: &'static str,
    export: Export,
    writer: Writer,
}

impl OutputFile {
    /// Writes the file, without ever holding all of it.
    pub fn write(&self, data: &Dataset, out: &mut dyn Write) -> io::Result<()> {
        let mut out = BufWriter::with_capacity(1 << 16, out);
        (self.writer)(data, self.export, &mut out)?;
        out.flush()
    }
}

impl Export {
    /// A layout, with the separator of its tables if it is `csv`.
    pub fn new(format: Format, separator: Separator) -> Self {
        Self { format, separator, label: None }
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
            writer: file.writer,
        };
        wanted.map(output).collect()
    }

    /// The names that files of any layout may have, but for MEDICI's, which follow the network's.
    pub fn known_names() -> impl Iterator<Item = &'static str> {
        let is_first = |&(at, file): &(usize, &Entry)| {
            FILES[..at].iter().all(|earlier| earlier.name != file.name)
        };
        let names = FILES.iter().enumerate().filter(is_first).map(|(_, file)| file.name);
        names.filter(|name| !name.starts_with(STEM))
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
