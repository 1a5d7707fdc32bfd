//! Supplies the library with the files that the command line names.

use std::cell::RefCell;
use std::fs;
use std::io::{self, Read};
use std::path::{Path, PathBuf};

use throng::words::thousands;
use throng::{
    Error, ErrorCode, FileRole, Files, MAX_BYTES, Note, Opened, Outcome, Recipe, Warning,
};

/// What there is to say about the files that were opened.
#[derive(Default)]
pub struct Remarks {
    pub notes: Vec<Note>,
    pub warnings: Vec<Warning>,
}

pub struct Disk {
    /// The paths that were given, and those that were found for names in the recipe.
    paths: RefCell<Vec<(FileRole, PathBuf)>>,
}

impl Disk {
    pub fn of<'a>(paths: impl IntoIterator<Item = (FileRole, Option<&'a PathBuf>)>) -> Self {
        let given = paths.into_iter().filter_map(|(role, path)| Some((role, path?.clone())));
        Self { paths: RefCell::new(given.collect()) }
    }

    fn path(&self, role: FileRole) -> Option<PathBuf> {
        self.paths.borrow().iter().find(|(known, _)| *known == role).map(|(_, path)| path.clone())
    }

    /// A file that only the recipe names lies beside the recipe, or in the current folder.
    fn find(&self, role: FileRole, name: &str) -> Option<PathBuf> {
        let beside =
            self.path(FileRole::Recipe).and_then(|recipe| Some(recipe.parent()?.join(name)));
        let path = beside.into_iter().chain([name.into()]).find(|path| path.is_file())?;
        self.paths.borrow_mut().push((role, path.clone()));
        Some(path)
    }

    /// Takes the file of a role into a recipe.
    pub fn open(&self, role: FileRole, recipe: &Recipe) -> throng::Result<Outcome<Opened>> {
        let name = self.path(role).as_deref().map(name).unwrap_or_default();
        throng::open(recipe, role, &name, self, Default::default())
    }

    /// The same if the command line has such a file, and otherwise the recipe as it is.
    pub fn open_if_given(
        &self,
        role: FileRole,
        recipe: Recipe,
        remarks: &mut Remarks,
    ) -> throng::Result<Recipe> {
        if self.path(role).is_none() {
            return Ok(recipe);
        }
        let outcome = self.open(role, &recipe)?;
        remarks.notes.extend(outcome.notes);
        remarks.warnings.extend(outcome.warnings);
        Ok(outcome.value.recipe)
    }

    /// The input that writing to `target` would replace, if there is one.
    pub fn input_at(&self, target: &Path) -> Option<(FileRole, PathBuf)> {
        let target = target.canonicalize().ok()?;
        let is_target = |path: &Path| path.canonicalize().is_ok_and(|path| path == target);
        self.paths.borrow().iter().find(|(_, path)| is_target(path)).cloned()
    }
}

impl Files for Disk {
    fn read(&self, role: FileRole, name: &str) -> throng::Result<Option<Vec<u8>>> {
        let Some(path) = self.path(role).or_else(|| self.find(role, name)) else { return Ok(None) };
        read(&path).map(Some).map_err(|cause| {
            Error::new(
                ErrorCode::UnreadableFile,
                format!("cannot read {}: {cause}", path.display()),
            )
        })
    }

    /// No file changes while a command runs, so one is read again only if a sweep varies how.
    fn revision(&self, _: FileRole, _: &str) -> Option<String> {
        Some(String::new())
    }
}

/// The name alone, so that a recipe says nothing of the machine that made it.
pub fn name(path: &Path) -> String {
    path.file_name().unwrap_or(path.as_os_str()).to_string_lossy().into_owned()
}

fn read(path: &Path) -> io::Result<Vec<u8>> {
    let file = fs::File::open(path)?;
    let size = file.metadata()?.len();
    if size > MAX_BYTES {
        let limit = thousands(MAX_BYTES);
        return Err(io::Error::other(format!("it is larger than the limit of {limit} bytes")));
    }
    // A pipe has no size, and may have no end.
    let mut bytes = Vec::with_capacity(size as usize + 1);
    file.take(MAX_BYTES + 1).read_to_end(&mut bytes)?;
    Ok(bytes)
}
