//! Builds and serves the static site.

use std::fs::{self, File};
use std::io;
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::Result;
use sha2::{Digest, Sha256};
use zip::ZipWriter;
use zip::write::SimpleFileOptions;

use crate::shell::Run;
use crate::wasm_rust::WasmRust;
use crate::{places, tools};

const ZIP: &str = "throng-site.zip";

pub fn serve(flags: &[String]) -> Result<()> {
    trunk("serve")?.args(flags).run()
}

pub fn build() -> Result<()> {
    let dist = places::root().join("dist");
    trunk("build")?.arg("--dist").arg(&dist).run()?;
    for file in files_in(&dist.join("assets"))? {
        if file.extension().is_some_and(|extension| extension == "wasm") {
            shrink(&file)?;
        }
    }
    stamp(&dist)?;
    pack(&dist)?;
    eprintln!("The site is in {}, and zipped in {ZIP} there", dist.display());
    Ok(())
}

fn trunk(task: &str) -> Result<Command> {
    let rust = WasmRust::set_up()?;
    let helpers: Vec<_> = tools::wasm_bindgen()?.parent().map(Path::to_owned).into_iter().collect();
    // Trunk is run offline so that it uses our helpers, and then cargo may not fetch either.
    rust.cargo()?.args(["fetch", "--quiet"]).run()?;
    let mut trunk = rust.command(tools::trunk()?)?;
    // Trunk refuses the usual NO_COLOR=1.
    trunk.prefer(&helpers)?.env_remove("NO_COLOR").args([task, "--offline"]);
    Ok(trunk)
}

/// Sorting functions by name brings copies of one generic together, where gzip finds them. The
/// optimising passes make the gzipped size worse, and are left out.
fn shrink(wasm: &Path) -> Result<()> {
    for passes in [&["--debuginfo", "--reorder-functions-by-name"][..], &["--strip-debug"]] {
        tools::node_tool("wasm-opt")?.args(passes).arg(wasm).arg("-o").arg(wasm).run()?;
    }
    Ok(())
}

/// Names the assets' folder after its content, so a page only ever meets the workers of its own
/// build, and tells the service worker what to keep.
fn stamp(dist: &Path) -> Result<()> {
    let mut digest = Sha256::new();
    for file in files_in(dist)? {
        digest.update(fs::read(file)?);
    }
    let build = format!("{:x}", digest.finalize())[..12].to_owned();
    let assets = format!("assets-{build}");
    fs::rename(dist.join("assets"), dist.join(&assets))?;

    let page = fs::read_to_string(dist.join("index.html"))?;
    fs::write(dist.join("index.html"), page.replace("assets/", &format!("{assets}/")))?;

    let mut kept = Vec::new();
    for file in files_in(&dist.join(&assets))? {
        kept.push(file.strip_prefix(dist)?.to_string_lossy().replace('\\', "/"));
    }
    let script = fs::read_to_string(dist.join("service-worker.js"))?
        .replace("const BUILD = \"\";", &format!("const BUILD = {build:?};"))
        .replace("const ASSETS = [];", &format!("const ASSETS = {kept:?};"));
    Ok(fs::write(dist.join("service-worker.js"), script)?)
}

/// Adds the licences, and a zip of everything.
fn pack(dist: &Path) -> Result<()> {
    for licence in ["LICENSE-MIT", "LICENSE-APACHE"] {
        fs::copy(places::root().join(licence), dist.join(licence))?;
    }
    let files = files_in(dist)?;
    let mut zip = ZipWriter::new(File::create(dist.join(ZIP))?);
    for file in files {
        zip.start_file_from_path(file.strip_prefix(dist)?, SimpleFileOptions::default())?;
        io::copy(&mut File::open(file)?, &mut zip)?;
    }
    Ok(zip.finish().map(drop)?)
}

fn files_in(folder: &Path) -> Result<Vec<PathBuf>> {
    let mut files = Vec::new();
    for entry in fs::read_dir(folder)? {
        let path = entry?.path();
        if path.is_dir() {
            files.extend(files_in(&path)?);
        } else {
            files.push(path);
        }
    }
    files.sort();
    Ok(files)
}
