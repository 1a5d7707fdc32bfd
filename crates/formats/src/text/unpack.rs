//! Undoes gzip within limits, and names the binary files that are not read.

use std::cell::Cell;
use std::io::{self, Read, Write};
use std::rc::Rc;

use flate2::bufread::GzDecoder;
use throng_core::words::thousands;

use crate::ReadError;
use crate::error::{Result, refuse};

/// The largest file that is read, after unpacking.
pub const MAX_BYTES: u64 = 2_000_000_000;
/// The limit on the compression ratio. Real networks compress to a twentieth at best, and sparse
/// matrices to a few hundredths.
const MAX_RATIO: u64 = 200;
const ALWAYS_ALLOWED: u64 = 200_000_000;
/// The total that may be unpacked, as a multiple of the limit. A part may be examined before it is
/// read, and so be unpacked several times.
const MAX_UNPACKINGS: u64 = 4;

/// How binary files start, and what they are.
const UNREAD: [(&[u8], &str); 20] = [
    (b"\xd0\xcf\x11\xe0", "an old or password-protected Excel file"),
    (b"BZh91AY", "a bzip2 archive"),
    (b"\xfd7zXZ", "an xz archive"),
    (b"7z\xbc\xaf", "a 7z archive"),
    (b"Rar!\x1a", "a RAR archive"),
    (b"\x28\xb5\x2f\xfd", "a Zstandard archive"),
    (b"PAR1\x15", "a Parquet file"),
    (b"ARROW1\0", "an Arrow or Feather file"),
    (b"X\n\0\0\0", "R's RDS"),
    (b"RDX2\n", "R's RData"),
    (b"RDX3\n", "R's RData"),
    (b"MATLAB 5.0 MAT", "a MATLAB file"),
    (b"\x89HDF", "an HDF5 file"),
    (b"\x93NUMPY", "NumPy's npy"),
    (b"\x80\x04\x95", "a Python pickle"),
    (b"\x80\x05\x95", "a Python pickle"),
    (b"SQLite format 3", "an SQLite database"),
    (b"<stata_dta>", "a Stata file"),
    (b"$FL2@", "an SPSS file"),
    (b"%PDF-", "a PDF"),
];

/// How much may still be unpacked from one file, with all that is inside it.
#[derive(Clone)]
pub(super) struct UnpackBudget {
    each: u64,
    left: Rc<Cell<u64>>,
}

impl UnpackBudget {
    pub fn of(bytes: &[u8]) -> Result<Self> {
        if bytes.len() as u64 > MAX_BYTES {
            refuse!("the file is larger than the limit of {} bytes", thousands(MAX_BYTES));
        }
        let each = (bytes.len() as u64 * MAX_RATIO).clamp(ALWAYS_ALLOWED, MAX_BYTES);
        Ok(Self { each, left: Rc::new(Cell::new(each * MAX_UNPACKINGS)) })
    }

    pub fn copy(&self, from: impl Read, to: &mut impl Write) -> Result<()> {
        let limit = self.each.min(self.left.get());
        let size = io::copy(&mut from.take(limit + 1), to).map_err(damaged)?;
        self.left.set(self.left.get().saturating_sub(size));
        if size > limit {
            refuse!(
                "the file unpacks to more than the limit of {MAX_RATIO} times its size or {} bytes",
                thousands(MAX_BYTES)
            );
        }
        Ok(())
    }

    pub fn gunzip(&self, bytes: &[u8]) -> Result<Vec<u8>> {
        let mut inner = Vec::new();
        self.copy(GzipMembers(GzDecoder::new(bytes)), &mut inner)?;
        Ok(inner)
    }
}

/// Every member of a gzip file. Tapes and some tools pad the last with zeros, which gzip allows.
struct GzipMembers<'a>(GzDecoder<&'a [u8]>);

impl Read for GzipMembers<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        loop {
            let (length, rest) = (self.0.read(buffer)?, *self.0.get_ref());
            if length > 0 || buffer.is_empty() || rest.iter().all(|&byte| byte == 0) {
                return Ok(length);
            }
            self.0 = GzDecoder::new(rest);
        }
    }
}

pub(super) fn damaged(error: impl std::fmt::Display) -> ReadError {
    ReadError::new(format!("the packed file is damaged or cut short ({error})"))
}

pub(super) fn refuse_binary(bytes: &[u8]) -> Result<()> {
    let is_tar = bytes.get(257..262) == Some(b"ustar") && bytes.contains(&0);
    let known = UNREAD.iter().find(|(start, _)| bytes.starts_with(start)).map(|&(_, name)| name);
    match known.or(is_tar.then_some("a tar archive")) {
        Some(name) if name.ends_with("archive") => {
            refuse!("this is {name}; unpack it first, as only gzip and zip are read")
        }
        Some(name) => refuse!("this is {name}, which is not read; save the data as xlsx or CSV"),
        None => Ok(()),
    }
}
