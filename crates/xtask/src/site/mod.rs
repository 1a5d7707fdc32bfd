//! Puts the static site together, from the list of assets in `web/index.html`.

mod assets;
pub mod notices;
mod programs;
mod publish;

use std::collections::BTreeMap;
use std::fs;
use std::path::Path;

use anyhow::{Context, Result};

pub use programs::Profile;
pub use publish::build;

use crate::wasm_rust::WasmRust;
use assets::Assets;

pub const PAGE: &str = "index.html";

/// Each file's content, by its path in the site.
pub type Site = BTreeMap<String, Vec<u8>>;

/// Compiles what has changed, and gathers the same files that Trunk would.
pub fn assemble(rust: &WasmRust, profile: Profile) -> Result<Site> {
    let Assets { page, copies, programs } = Assets::read()?;
    let mut site = programs::build(rust, &programs, profile)?;
    for copy in copies {
        site.insert(copy.path, read(&copy.source)?);
    }
    site.insert(notices::FILE.into(), notices::text(&programs)?.into());
    site.insert(PAGE.into(), page.into());
    Ok(site)
}

/// Every file under `folder`, with `prefix` before its path there.
pub fn read_folder(folder: &Path, prefix: &str) -> Result<Site> {
    let mut files = Site::new();
    for entry in fs::read_dir(folder)? {
        let entry = entry?;
        let path = format!("{prefix}{}", entry.file_name().to_string_lossy());
        if entry.path().is_dir() {
            files.extend(read_folder(&entry.path(), &format!("{path}/"))?);
        } else {
            files.insert(path, read(&entry.path())?);
        }
    }
    Ok(files)
}

fn read(file: &Path) -> Result<Vec<u8>> {
    fs::read(file).with_context(|| format!("could not read {}", file.display()))
}

/// Replaces a piece of text that one of the site's files must have.
pub fn fill_in(site: &mut Site, path: &str, blank: &str, text: &str) -> Result<()> {
    let content = site.get_mut(path).with_context(|| format!("the site has no {path}"))?;
    let before = str::from_utf8(content)?;
    anyhow::ensure!(before.contains(blank), "{path} no longer has `{blank}`");
    *content = before.replace(blank, text).into();
    Ok(())
}
