//! Builds the packages for Python and JavaScript, and the crates. Nothing is published.

use std::fs;
use std::io::Write;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};
use base64::Engine;
use flate2::Compression;
use flate2::write::GzEncoder;

use crate::shell::{Run, command};
use crate::site::{self, Site};
use crate::{notices, places, tools, wasm_rust};

/// In the order in which they would be published.
pub const CRATES: [&str; 4] = ["throng-core", "throng-formats", "throng", "throng-cli"];
const VERSION: &str = env!("CARGO_PKG_VERSION");
/// The page's program that the package for JavaScript is made of.
const PROGRAM: &str = "throng-file-worker";

/// Like `dist`, it is in the checkout wherever cargo builds.
pub fn folder() -> PathBuf {
    places::root().join("target/packages")
}

pub fn all() -> Result<()> {
    let folder = folder();
    emptied(&folder)?;
    wheel("release", &folder)?;
    site::build()?;
    tarball(&folder)?;
    crates(&folder)?;
    eprintln!("The packages are in {}", folder.display());
    Ok(())
}

pub fn emptied(folder: &Path) -> Result<()> {
    if folder.exists() {
        fs::remove_dir_all(folder)?;
    }
    Ok(fs::create_dir_all(folder)?)
}

/// The one file in a folder whose name has this ending.
pub fn file_in(folder: &Path, ending: &str) -> Result<PathBuf> {
    let mut paths = fs::read_dir(folder)?.filter_map(|entry| Some(entry.ok()?.path()));
    let found = paths.find(|path| path.to_string_lossy().ends_with(ending));
    found.with_context(|| format!("{} has no {ending} file", folder.display()))
}

/// Builds the wheel for this machine in a profile of `Cargo.toml`, and returns its path.
pub fn wheel(profile: &str, folder: &Path) -> Result<PathBuf> {
    let host = command("rustc").args(["--print", "host-tuple"]).printed()?;
    let notices = places::root().join("packages/python/throng_social").join(notices::FILE);
    fs::write(&notices, notices::text("This package", &["-p=throng-python".into()], &host)?)?;
    let mut maturin = tools::python_tool("outside", "maturin")?;
    let built = maturin.args(["build", "--profile", profile, "--out"]).arg(folder).run();
    fs::remove_file(notices)?;
    built.and_then(|()| file_in(folder, ".whl"))
}

/// Packs the package for JavaScript from the site in `dist`, and returns its path.
pub fn tarball(folder: &Path) -> Result<PathBuf> {
    let root = places::root();
    let mut files = site::read_folder(&root.join("packages/javascript"), "")?;
    files.remove("tsconfig.json");
    let manifest: serde_json::Value = serde_json::from_slice(&files["package.json"])?;
    ensure!(manifest["version"] == VERSION, "packages/javascript is not of version {VERSION}");
    files.insert("program.js".into(), program(&site::read_folder(&root.join("dist"), "")?)?.into());
    let text = notices::text("This package", &["-p=throng-worker".into()], wasm_rust::TARGET)?;
    files.insert(notices::FILE.into(), text.into());
    for licence in ["LICENSE-MIT", "LICENSE-APACHE"] {
        files.insert(licence.into(), fs::read(root.join(licence))?);
    }
    let staging = places::target().join("npm-package");
    emptied(&staging)?;
    site::write_folder(&files, &staging)?;
    let mut npm = command("npm");
    npm.args(["pack", "--silent", "--pack-destination"]).arg(folder).current_dir(staging).run()?;
    file_in(folder, ".tgz")
}

/// The worker's script and its WebAssembly as one ES module, as `program.d.ts` describes it.
fn program(site: &Site) -> Result<String> {
    let file = |ending: String| {
        let found = site.iter().find(|(path, _)| path.ends_with(&ending));
        found.map(|(_, content)| content).with_context(|| format!("the site has no {ending}"))
    };
    let mut packed = GzEncoder::new(Vec::new(), Compression::best());
    packed.write_all(file(format!("/{PROGRAM}_bg.wasm"))?)?;
    Ok(format!(
        "export const packed = \"{}\";\n\nexport function bind() {{\n{}\nreturn \
         wasm_bindgen;\n}}\n",
        base64::engine::general_purpose::STANDARD.encode(packed.finish()?),
        str::from_utf8(file(format!("/{PROGRAM}.js"))?)?
    ))
}

/// Installs the wheel alone into a folder, and returns what `PYTHONPATH` needs to find it.
pub fn install_wheel(wheel: &Path, folder: &Path) -> Result<PathBuf> {
    let installed = folder.join("python");
    tools::python_tool("outside", "python")?
        .args(["-m", "pip", "install", "--quiet", "--no-deps", "--no-index", "--target"])
        .args([&installed, wheel])
        .run()?;
    Ok(installed)
}

/// Makes a folder a project of Node that has the package.
pub fn install_tarball(tarball: &Path, project: &Path) -> Result<()> {
    fs::write(project.join("package.json"), r#"{ "private": true, "type": "module" }"#)?;
    let mut npm = command("npm");
    npm.args(["install", "--no-audit", "--no-fund"]).arg(tarball).current_dir(project).run()
}

/// A crate's name with its version.
pub fn versioned(name: &str) -> String {
    format!("{name}-{VERSION}")
}

fn crates(folder: &Path) -> Result<()> {
    let flags = CRATES.map(|name| format!("-p={name}"));
    command("cargo").args(["package", "--no-verify", "--allow-dirty"]).args(flags).run()?;
    for file in CRATES.map(|name| versioned(name) + ".crate") {
        fs::copy(places::target().join("package").join(&file), folder.join(file))?;
    }
    Ok(())
}
