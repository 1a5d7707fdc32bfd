//! Where the project, its build output and its tools live.

use std::env;
use std::path::{Path, PathBuf};

/// The checkout. Read at run time, since clones may share one build of this program.
pub fn root() -> PathBuf {
    let here = env::var_os("CARGO_MANIFEST_DIR").unwrap_or(env!("CARGO_MANIFEST_DIR").into());
    Path::new(&here).ancestors().nth(2).unwrap_or(Path::new(".")).to_owned()
}

pub fn target() -> PathBuf {
    root().join(env::var_os("CARGO_TARGET_DIR").unwrap_or("target".into()))
}

/// A folder in the user's cache, so that a fresh clone reuses the tools.
pub fn cached(name: &str) -> PathBuf {
    let home = env::home_dir().unwrap_or_else(target);
    let usual = if cfg!(target_os = "macos") { "Library/Caches" } else { ".cache" };
    let chosen = env::var_os(if cfg!(windows) { "LOCALAPPDATA" } else { "XDG_CACHE_HOME" });
    chosen.map_or(home.join(usual), PathBuf::from).join("throng").join(name)
}

pub fn executable(folder: &Path, name: &str) -> PathBuf {
    folder.join(format!("{name}{}", env::consts::EXE_SUFFIX))
}

/// Where a Python environment has its programs.
pub fn python_programs(home: &Path) -> PathBuf {
    home.join(if cfg!(windows) { "Scripts" } else { "bin" })
}
