//! Puts the static site together, from the list of assets in `web/index.html`.

mod assets;
mod manual;
mod programs;
mod publish;

use std::collections::BTreeMap;
use std::fs;
use std::path::Path;

use anyhow::{Context, Result};

pub use programs::Profile;
pub use publish::build;

use crate::shell::Run;
use crate::wasm_rust::{TARGET, WasmRust};
use crate::{notices, tools};
use assets::{Assets, Program};

pub const PAGE: &str = "index.html";

/// Each file's content, by its path in the site.
pub type Site = BTreeMap<String, Vec<u8>>;

/// Compiles what has changed, and gathers the same files that Trunk would.
pub fn assemble(rust: &WasmRust, profile: Profile) -> Result<Site> {
    let Assets { page, copies, programs } = Assets::read()?;
    let mut site = programs::build(rust, &programs, profile)?;
    for copy in copies {
        match copy.source.is_dir() {
            true => site.extend(read_folder(&copy.source, &copy.path)?),
            false => drop(site.insert(copy.path, read(&copy.source)?)),
        }
    }
    site.extend(documents(&programs)?);
    site.insert(PAGE.into(), page.into());
    Ok(site)
}

/// Takes the pictures of the gallery and the manual from the built site.
pub fn retake_pictures() -> Result<()> {
    build()?;
    tools::browser_script("tools/pictures.mjs")?.run()
}

/// The manual and the licence notices.
fn documents(programs: &[Program]) -> Result<Site> {
    let mut documents = manual::files()?;
    let text = notices::text("Throng's site", &programs::package_flags(programs)?, TARGET)?;
    documents.insert(notices::FILE.into(), text.into());
    Ok(documents)
}

/// Writes the documents into a site that Trunk is putting together.
pub fn write_documents_for_trunk() -> Result<()> {
    let folder = std::env::var_os("TRUNK_STAGING_DIR").context("only Trunk's hook runs this")?;
    write_folder(&documents(&Assets::read()?.programs)?, Path::new(&folder))
}

pub fn write_folder(site: &Site, folder: &Path) -> Result<()> {
    for (path, content) in site {
        let file = folder.join(path);
        fs::create_dir_all(file.parent().unwrap_or(folder))?;
        fs::write(file, content)?;
    }
    Ok(())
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
