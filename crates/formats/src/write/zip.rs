//! Puts a data set's files into one zip, as a stream.

use std::io::{self, Write};

use rawzip::time::UtcDateTime;
use rawzip::{CompressionMethod, ZipArchiveWriter};
use throng_core::Dataset;
use throng_core::network::Link;

use super::deflate::Deflater;
use super::{Export, Table, csv};

/// The first day that a zip can name, in seconds since 1970. The true time would make each run's
/// zip differ.
const START_OF_1980: i64 = 315_532_800;

/// A zip that is being written. It uses Zip64 only past 4 GB, since that upsets old programs.
pub(super) struct Zip<'a>(ZipArchiveWriter<&'a mut dyn Write>);

impl<'a> Zip<'a> {
    pub fn new(out: &'a mut dyn Write) -> Self {
        Self(ZipArchiveWriter::new(out))
    }

    /// Adds a file with all that `write` writes.
    pub fn add(
        &mut self,
        name: &str,
        write: &mut dyn FnMut(&mut dyn Write) -> io::Result<()>,
    ) -> io::Result<()> {
        let file = self.0.new_file(name).compression_method(CompressionMethod::DEFLATE);
        let file = file.last_modified(UtcDateTime::from_unix(START_OF_1980));
        let (mut entry, checksum) = file.unix_permissions(0o644).start().map_err(io_error)?;
        let mut content = checksum.wrap(Deflater::new(&mut entry));
        write(&mut content)?;
        let (deflater, descriptor) = content.finish().map_err(io_error)?;
        deflater.finish()?;
        entry.finish(descriptor).map(drop).map_err(io_error)
    }

    pub fn finish(self) -> io::Result<()> {
        self.0.finish().map_err(io_error)?.flush()
    }
}

fn io_error(error: rawzip::Error) -> io::Error {
    match error.into_kind() {
        rawzip::ErrorKind::IO(cause) => cause,
        kind => io::Error::other(kind.to_string()),
    }
}

impl Export {
    /// Writes every file into one zip. `progress` hears each file's name as it starts.
    pub fn write_zip(
        self,
        data: &Dataset,
        out: &mut dyn Write,
        progress: &mut dyn FnMut(&str),
    ) -> io::Result<()> {
        let mut zip = Zip::new(out);
        self.add_to_zip(&mut zip, "", data, progress)?;
        zip.finish()
    }

    /// Writes a zip of `users.csv` and `links.csv`, with only the users that are marked and the
    /// links that pass.
    #[doc(hidden)]
    pub fn write_subgraph_zip(
        self,
        data: &Dataset,
        is_kept: &[bool],
        passes: &dyn Fn(&Link) -> bool,
        out: &mut dyn Write,
    ) -> io::Result<()> {
        let (mut zip, ids) = (Zip::new(out), data.output_ids());
        let users = Vec::from_iter(ids.users().map(|user| is_kept[user as usize]));
        let links = Vec::from_iter(ids.links(&data.network).map(|link| passes(&link)));
        for (name, is_kept) in [("users", &users), ("links", &links)] {
            let table = Table::of(data, name).ok_or(io::ErrorKind::NotFound)?.filtered(is_kept);
            zip.add(&format!("{name}.csv"), &mut |out| csv::write(&table, self, out))?;
        }
        zip.finish()
    }

    /// `folder` is empty, or ends in a slash.
    pub(super) fn add_to_zip(
        self,
        zip: &mut Zip,
        folder: &str,
        data: &Dataset,
        progress: &mut dyn FnMut(&str),
    ) -> io::Result<()> {
        self.check(data).map_err(io::Error::other)?;
        for file in self.files(data) {
            progress(&file.name);
            zip.add(&format!("{folder}{}", file.name), &mut |out| file.write(data, out))?;
        }
        Ok(())
    }
}
