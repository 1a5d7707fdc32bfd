//! Supplies the library with the files that the page has handed over.

use js_sys::Uint8Array;
use throng::words::thousands;
use throng::{Error, ErrorCode, FileRole, MAX_BYTES};
use web_sys::FileReaderSync;

use crate::messages::{Job, LoadedFile};

impl Job {
    fn file(&self, role: FileRole, name: &str) -> Option<&LoadedFile> {
        let file = match role {
            FileRole::Network => &self.files.network,
            FileRole::Users => &self.files.table,
            FileRole::Communities => &self.files.communities,
            _ => &self.opened,
        };
        file.as_ref().filter(|file| file.name == name)
    }
}

impl throng::Files for Job {
    fn read(&self, role: FileRole, name: &str) -> throng::Result<Option<Vec<u8>>> {
        self.file(role, name).map(bytes).transpose()
    }

    fn revision(&self, role: FileRole, name: &str) -> Option<String> {
        self.file(role, name).map(|file| file.key.clone())
    }
}

pub(crate) fn bytes(file: &LoadedFile) -> throng::Result<Vec<u8>> {
    let refuse = |cause: &str| Error::new(ErrorCode::UnreadableFile, cause).in_file(&file.name);
    if file.blob.size() > MAX_BYTES as f64 {
        let limit = thousands(MAX_BYTES);
        return Err(refuse(&format!("the file is larger than the limit of {limit} bytes")));
    }
    let buffer = FileReaderSync::new().and_then(|reader| reader.read_as_array_buffer(&file.blob));
    let buffer =
        buffer.map_err(|_| refuse("the browser can no longer read this file; open it again"))?;
    Ok(Uint8Array::new(&buffer).to_vec())
}
