//! Where the bytes of files come from.

use std::borrow::Borrow;
use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};
use throng_core::words::missing_file;
use throng_formats::ReadError;

use crate::{Error, ErrorCode, Result};

/// Supplies the files that a call needs, from the disk, a browser or memory. A map from names to
/// contents is one, and [`NoFiles`] serves recipes that need none.
///
/// ```
/// use throng::{Error, ErrorCode, FileRole, Files};
///
/// struct Folder(std::path::PathBuf);
///
/// impl Files for Folder {
///     fn read(&self, _: FileRole, name: &str) -> throng::Result<Option<Vec<u8>>> {
///         let fail = |cause: String| Error::new(ErrorCode::UnreadableFile, cause).in_file(name);
///         let path = Some(self.0.join(name)).filter(|path| path.exists());
///         path.map(std::fs::read).transpose().map_err(|cause| fail(cause.to_string()))
///     }
/// }
/// ```
pub trait Files {
    /// The content of a file, or `None` if there is no such file. The role tells two files of the
    /// same name apart.
    ///
    /// # Errors
    ///
    /// If the file is there but cannot be read.
    fn read(&self, role: FileRole, name: &str) -> Result<Option<Vec<u8>>>;

    /// A text that changes whenever the file's content does. With one, a
    /// [`Session`](crate::Session) keeps what it has read. Without one, it reads the file again for
    /// each call.
    fn revision(&self, role: FileRole, name: &str) -> Option<String> {
        let _ = (role, name);
        None
    }
}

/// What a file is used for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[non_exhaustive]
pub enum FileRole {
    /// Throng's recipe, or MEDICI's configuration.
    Recipe,
    /// Users and links.
    Network,
    /// A table about the users of that network.
    Users,
    /// Who is in which community.
    Communities,
    /// Attributes with their values and frequencies.
    Attributes,
    /// A skill matrix.
    Skills,
    /// A table of people to [learn](crate::learn()) from.
    Survey,
    /// The true communities, to [score](crate::score()) against.
    GroundTruth,
    /// The communities that a method found, to be [scored](crate::score()).
    Found,
}

/// The [`Files`] for a recipe that reads none.
#[derive(Clone, Copy, Debug, Default)]
pub struct NoFiles;

impl Files for NoFiles {
    fn read(&self, _: FileRole, _: &str) -> Result<Option<Vec<u8>>> {
        Ok(None)
    }
}

impl<Name: Borrow<str> + Ord, Content: AsRef<[u8]>> Files for BTreeMap<Name, Content> {
    fn read(&self, _: FileRole, name: &str) -> Result<Option<Vec<u8>>> {
        Ok(self.get(name).map(|content| content.as_ref().into()))
    }
}

/// The content of a file that must be there.
pub(crate) fn require(files: &dyn Files, role: FileRole, name: &str) -> Result<Vec<u8>> {
    let missing = |field: &str, noun: &str| {
        Error::new(ErrorCode::MissingFile, missing_file(noun, name)).at(field)
    };
    files.read(role, name)?.ok_or_else(|| match role {
        FileRole::Network => missing("network.name", "network file"),
        FileRole::Users => missing("network.table", "table of users"),
        FileRole::Communities => missing("communities.name", "community file"),
        _ => Error::new(ErrorCode::MissingFile, "there is no such file").in_file(name),
    })
}

/// What `reader` makes of a file that must be there.
pub(crate) fn read_with<T>(
    files: &dyn Files,
    role: FileRole,
    name: &str,
    reader: impl FnOnce(&[u8]) -> std::result::Result<T, ReadError>,
) -> Result<T> {
    reader(&require(files, role, name)?).map_err(|error| error.in_file(name).into())
}
