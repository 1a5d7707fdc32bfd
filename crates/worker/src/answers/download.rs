//! Writes files into a blob piece by piece, so they never sit in the worker's own memory.

use std::io::{self, BufWriter, Write};

use js_sys::{Array, Uint8Array};
use throng_core::Problem;
use throng_formats::Export;
use web_sys::Blob;

use crate::ask;
use crate::messages::{Download, Failure};
use crate::session::{Context, Handler, Outcome};

const PIECE: usize = 4 << 20;

struct Pieces(Array);

impl Write for Pieces {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let piece = Blob::new_with_u8_array_sequence(&Array::of1(&Uint8Array::from(bytes)))
            .map_err(|_| no_room())?;
        self.0.push(&piece);
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

fn no_room() -> io::Error {
    io::Error::other("the browser has no room for it")
}

impl Handler for ask::Files {
    fn answer(self, context: Context) -> Result<Self::Answer, Failure> {
        let files = self.export.files(context.run()?.data);
        Ok(files.into_iter().map(|file| (file.name, file.description.into())).collect())
    }
}

impl Handler for ask::Labels {
    fn answer(self, context: Context) -> Result<Self::Answer, Failure> {
        Ok(Export::labels(context.run()?.data))
    }
}

impl Handler for ask::Download {
    fn answer(self, context: Context) -> Result<Self::Answer, Failure> {
        let Self { export, name } = self;
        let Outcome { data, progress, .. } = context.run()?;
        let files = export.files(data);
        let mut started = 0.5;
        let mut announce = |name: &str| {
            progress(&format!("Writing {name}"), started / files.len() as f64);
            started += 1.0;
        };
        written(|out| match name.as_deref() {
            None => export.write_zip(data, out, &mut announce),
            Some(name) => {
                announce(name);
                let file = files.iter().find(|file| file.name == name);
                file.ok_or(io::Error::other("this result has no such file"))?.write(data, out)
            }
        })
    }
}

/// All that `write` writes.
pub(super) fn written(
    write: impl FnOnce(&mut dyn Write) -> io::Result<()>,
) -> Result<Download, Failure> {
    let pieces = Array::new();
    let mut out = BufWriter::with_capacity(PIECE, Pieces(pieces.clone()));
    let blob = write(&mut out)
        .and_then(|()| out.flush())
        .and_then(|()| Blob::new_with_blob_sequence(&pieces).map_err(|_| no_room()));
    blob.map(|blob| Download { blob })
        .map_err(|error| Problem::new("", format!("the download failed: {error}")).into())
}
