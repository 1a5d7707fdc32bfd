//! Makes the site ready for a host: named by its content, kept offline, and zipped.

use std::collections::BTreeMap;
use std::fs::{self, File};
use std::io::Write;
use std::path::Path;

use anyhow::Result;
use sha2::{Digest, Sha256};
use zip::ZipWriter;
use zip::write::SimpleFileOptions;

use super::{PAGE, Profile, Site, assemble, fill_in, manual, write_folder};
use crate::wasm_rust::WasmRust;
use crate::{notices, places};

const ZIP: &str = "throng-site.zip";
const ASSETS: &str = "assets/";
const SERVICE_WORKER: &str = "service-worker.js";
/// Of the content's hash: enough that no two builds share a name.
const BUILD_NAME_DIGITS: usize = 12;

/// Writes the site to `dist/`.
pub fn build() -> Result<()> {
    let mut site = assemble(&WasmRust::set_up()?, Profile::Site)?;
    note_sizes(&mut site)?;
    let dist = places::root().join("dist");
    write(&stamp(site)?, &dist)?;
    eprintln!("The site is in {}, and zipped in {ZIP} there", dist.display());
    Ok(())
}

/// A host that compresses does not say how long a file is, and the progress bar needs to know.
fn note_sizes(site: &mut Site) -> Result<()> {
    let programs = site.iter().filter(|(path, _)| path.ends_with(".wasm"));
    let sizes: BTreeMap<_, _> =
        programs.map(|(path, wasm)| (path.trim_start_matches(ASSETS), wasm.len())).collect();
    let line = format!("const SIZES = {sizes:?};");
    fill_in(site, "assets/progress.js", "const SIZES = {};", &line)
}

/// Names the assets' folder after the content, so that a page only ever meets the workers of its
/// own build, and tells the service worker what to keep.
fn stamp(site: Site) -> Result<Site> {
    let mut digest = Sha256::new();
    site.values().for_each(|content| digest.update(content));
    let build = &format!("{:x}", digest.finalize())[..BUILD_NAME_DIGITS];
    let folder = format!("assets-{build}/");
    let moved =
        |path: String| path.strip_prefix(ASSETS).map_or(path.clone(), |name| folder.clone() + name);
    let mut site: Site = site.into_iter().map(|(path, content)| (moved(path), content)).collect();

    let is_kept = |path: &&String| {
        [&folder, manual::FOLDER, notices::FILE].iter().any(|prefix| path.starts_with(prefix))
    };
    let kept: Vec<_> = site.keys().filter(is_kept).cloned().collect();
    fill_in(&mut site, PAGE, ASSETS, &folder)?;
    for (name, blank, value) in
        [("BUILD", "\"\"", format!("{build:?}")), ("ASSETS", "[]", format!("{kept:?}"))]
    {
        let line = |value: &str| format!("const {name} = {value};");
        fill_in(&mut site, SERVICE_WORKER, &line(blank), &line(&value))?;
    }
    Ok(site)
}

fn write(site: &Site, dist: &Path) -> Result<()> {
    if dist.exists() {
        fs::remove_dir_all(dist)?;
    }
    write_folder(site, dist)?;
    let mut zip = ZipWriter::new(File::create(dist.join(ZIP))?);
    for (path, content) in site {
        zip.start_file(path.as_str(), SimpleFileOptions::default())?;
        zip.write_all(content)?;
    }
    Ok(zip.finish().map(drop)?)
}
