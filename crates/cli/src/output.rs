//! Writes the files so that a failed run leaves earlier output whole.

use std::fs::{self, File};
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use anyhow::{Context, Error, Result, anyhow, ensure};
use rayon::prelude::*;
use tempfile::TempDir;
use throng::calls::batches;
use throng::words::listed;
use throng::{Dataset, Export, FileRole, OutputFile, Progress, Recipe, Warning, WarningCode};

use crate::disk::Disk;
use crate::staging::Staging;

/// Fails before the work rather than after it.
pub fn check(folder: &Path) -> Result<()> {
    let existing = folder.ancestors().find(|path| path.exists());
    ensure!(
        existing.is_none_or(Path::is_dir),
        "cannot write to {}: a file is in the way",
        folder.display()
    );
    Ok(())
}

/// The files to write, unless one would replace a file that was read. A recipe that would be
/// replaced by its equal is left as it is, so that a folder can be made again from its own recipe.
pub fn spare_inputs(
    files: &[OutputFile],
    folder: &Path,
    disk: &Disk,
    recipe: &Recipe,
) -> Result<Vec<OutputFile>> {
    let mut written = Vec::new();
    for file in files {
        let Some((role, input)) = disk.input_at(&folder.join(&file.name)) else {
            written.push(file.clone());
            continue;
        };
        let saved = || disk.open(role, recipe).ok().map(|outcome| outcome.value);
        ensure!(
            role == FileRole::Recipe
                && saved().is_some_and(|saved| !saved.is_medici && saved.recipe == *recipe),
            overwriting(&input)
        );
    }
    Ok(written)
}

pub fn overwriting(input: &Path) -> Error {
    anyhow!("the output would overwrite the input {}; choose another folder", input.display())
}

/// A warning about an earlier run's files, which would pass for this one's. Ask before writing.
pub fn leftovers(files: &[OutputFile], folder: &Path) -> Option<Warning> {
    let is_left =
        |name: &&str| folder.join(name).exists() && files.iter().all(|file| file.name != *name);
    let left: Vec<&str> = Export::known_names().filter(is_left).collect();
    // Without a report, the folder has the user's own files, which may have the same names.
    (!left.is_empty() && folder.join("report.json").exists()).then(|| {
        let message = format!("the folder still has {} from an earlier run.", listed(left, "and"));
        Warning::new(WarningCode::EarlierFiles, "", message)
    })
}

/// What `generate` does with its data set, for a caller who prints nothing. `inputs` must not be
/// overwritten. Returns the files' names and the warnings.
pub fn write_folder(
    data: &Dataset,
    export: Export,
    folder: &Path,
    inputs: &[(FileRole, PathBuf)],
    progress: &(dyn Fn(Progress) + Sync),
) -> Result<(Vec<String>, Vec<Warning>)> {
    check(folder)?;
    let (mut files, disk) = (
        throng::list_files(data, export)?,
        Disk::of(inputs.iter().map(|(role, path)| (*role, Some(path)))),
    );
    files.warnings.extend(leftovers(&files.value, folder));
    write(data, &spare_inputs(&files.value, folder, &disk, &data.recipe)?, folder, progress)?;
    Ok((files.value.into_iter().map(|file| file.name).collect(), files.warnings))
}

/// A file whose writing ends when the work is cancelled.
struct Cancellable(File);

impl Write for Cancellable {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        // A buffer that is dropped on the way out writes once more, and must not unwind again.
        if !std::thread::panicking() {
            batches::checkpoint();
        }
        self.0.write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.0.flush()
    }
}

/// Writes everything under other names first, and only then moves it into place.
pub fn write(
    data: &Dataset,
    files: &[OutputFile],
    folder: &Path,
    progress: &(dyn Fn(Progress) + Sync),
) -> Result<()> {
    let staging = Staging::within(folder).with_context(|| cannot_write(folder))?;
    // The report is listed last but is started first, since it may have to wait for its measures.
    let (tables, report) = files.split_at(files.len().saturating_sub(1));
    report.iter().chain(tables).par_bridge().try_for_each(|file| {
        let target = folder.join(&file.name);
        ensure!(!target.is_dir(), "{}: a folder is in the way", cannot_write(&target));
        refuse_open_database(&target)?;
        progress(Progress::Writing(&file.name, 0.0));
        let path = staging.path().join(&file.name);
        let write = || file.write(data, &mut Cancellable(File::create(&path)?));
        write().with_context(|| cannot_write(&target))
    })?;
    staging.finish(|staging| move_into_place(files, staging, folder))
}

/// SQLite would apply the journal of the earlier database to the new one, and so corrupt it.
fn refuse_open_database(target: &Path) -> Result<()> {
    let journals = ["sqlite-wal", "sqlite-journal"].map(|ending| target.with_extension(ending));
    let is_database = target.extension().is_some_and(|ending| ending == "sqlite");
    match journals.iter().find(|journal| is_database && journal.exists()) {
        Some(journal) => Err(anyhow!(
            "{}: the database is open, or was not closed; close it, or delete {}",
            cannot_write(target),
            journal.display()
        )),
        None => Ok(()),
    }
}

pub fn cannot_write(path: &Path) -> String {
    format!("cannot write to {}", path.display())
}

/// Moves all of the files, or none.
fn move_into_place(files: &[OutputFile], staging: TempDir, folder: &Path) -> Result<()> {
    let mut done = Vec::new();
    for file in files {
        let target = folder.join(&file.name);
        let earlier = (target.clone(), staging.path().join(format!(".earlier-{}", file.name)));
        let moves = target
            .exists()
            .then_some(earlier)
            .into_iter()
            .chain([(staging.path().join(&file.name), target.clone())]);
        for (from, to) in moves {
            if let Err(error) = fs::rename(&from, &to) {
                // Windows refuses to move a file that is open in a spreadsheet.
                let undone: io::Result<()> =
                    done.iter().rev().try_for_each(|(from, to)| fs::rename(to, from));
                let kept = undone
                    .err()
                    .map(|_| format!("; earlier files are in {}", staging.keep().display()));
                return Err(error).context(cannot_write(&target) + &kept.unwrap_or_default());
            }
            done.push((from, to));
        }
    }
    Ok(())
}
