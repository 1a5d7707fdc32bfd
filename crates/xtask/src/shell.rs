//! Running other programs.

use std::ffi::OsStr;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::{env, fs};

use anyhow::{Context, Result, ensure};

use crate::places;

/// A command that runs in the checkout. Looking it up first finds `npm.cmd` on Windows.
pub fn command(program: impl AsRef<OsStr>) -> Command {
    let program = program.as_ref();
    let mut command = Command::new(which::which(program).unwrap_or(program.into()));
    command.current_dir(places::root());
    // Build scripts watch these, and would run again if this program's own leaked into them.
    for (name, _) in env::vars_os() {
        let text = name.to_string_lossy();
        if text.starts_with("CARGO_PKG_") || text.starts_with("CARGO_MANIFEST_") {
            command.env_remove(name);
        }
    }
    command
}

/// Says what is about to be installed, and where.
pub fn announce(what: &str) {
    eprintln!("Installing {what}");
}

pub trait Run {
    /// Runs in view, and fails if the program does.
    fn run(&mut self) -> Result<()>;
    /// What the program prints, or `None` if it is missing or fails.
    fn answer(&mut self) -> Option<String>;
    /// What the program prints. Its errors are in view, and fail this too.
    fn printed(&mut self) -> Result<String>;
    /// Puts folders at the front of the command's PATH.
    fn prefer(&mut self, folders: &[PathBuf]) -> Result<&mut Self>;
}

impl Run for Command {
    fn run(&mut self) -> Result<()> {
        eprintln!("$ {}", line(self));
        run_unannounced(self)
    }

    fn answer(&mut self) -> Option<String> {
        let output = self.output().ok().filter(|output| output.status.success())?;
        Some(String::from_utf8_lossy(&output.stdout).trim().to_owned())
    }

    fn printed(&mut self) -> Result<String> {
        let answer = self.stderr(Stdio::inherit()).answer();
        answer.with_context(|| format!("`{}` failed", line(self)))
    }

    fn prefer(&mut self, folders: &[PathBuf]) -> Result<&mut Self> {
        let given = self.get_envs().find(|(name, _)| *name == "PATH").and_then(|(_, path)| path);
        let path = given.map(OsStr::to_owned).or(env::var_os("PATH")).unwrap_or_default();
        let joined = env::join_paths(folders.iter().cloned().chain(env::split_paths(&path)))?;
        Ok(self.env("PATH", joined))
    }
}

/// Fails if the program does.
pub fn run_unannounced(command: &mut Command) -> Result<()> {
    let line = line(command);
    let status = command.status().with_context(|| format!("could not start `{line}`"))?;
    ensure!(status.success(), "`{line}` failed ({status})");
    Ok(())
}

/// A command as one would type it.
pub fn line(command: &Command) -> String {
    let name = Path::new(command.get_program()).file_name().unwrap_or_default();
    let words: Vec<_> = [name].into_iter().chain(command.get_args()).collect();
    words.join(OsStr::new(" ")).to_string_lossy().into_owned()
}

/// Runs `set_up` unless it has already finished in `folder` for the same `inputs`.
pub fn once(folder: &Path, inputs: &str, set_up: impl FnOnce() -> Result<()>) -> Result<()> {
    let stamp = folder.join(".throng-ready");
    if fs::read_to_string(&stamp).is_ok_and(|done| done == inputs) {
        return Ok(());
    }
    set_up()?;
    fs::write(&stamp, inputs).with_context(|| format!("could not write {}", stamp.display()))
}
