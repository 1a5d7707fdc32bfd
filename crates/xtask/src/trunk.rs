//! Checks that `trunk build` and `trunk serve` still work for those who have Trunk.

use std::fs;
use std::net::TcpListener;
use std::path::PathBuf;
use std::process::Command;

use anyhow::{Context, Result, ensure};

use crate::shell::{Run, announce, command};
use crate::site::{self, Profile, Site};
use crate::wasm_rust::WasmRust;
use crate::{places, tools};

const TRUNK_VERSION: &str = "0.21.14";

pub fn check() -> Result<()> {
    let rust = WasmRust::set_up()?;
    let ours = site::assemble(&rust, Profile::Site)?;
    let dist = places::target().join("trunk-check");
    trunk(&rust, "build")?.arg("--dist").arg(&dist).run()?;
    let names = |site: Site| site.into_keys().collect::<Vec<_>>();
    let (ours, theirs) = (names(ours), names(site::read_folder(&dist, "")?));
    ensure!(ours == theirs, "Trunk builds {theirs:?}, but xtask builds {ours:?}");

    let port = TcpListener::bind("127.0.0.1:0")?.local_addr()?.port();
    let mut visit = tools::browser_script("tests/browser/visit.mjs")?;
    let mut server = trunk(&rust, "serve")?.arg(format!("--port={port}")).spawn()?;
    let visited = visit.arg(format!("http://127.0.0.1:{port}/")).run();
    server.kill()?;
    server.wait()?;
    visited
}

fn trunk(rust: &WasmRust, task: &str) -> Result<Command> {
    let bindgen = cargo_tool("wasm-bindgen-cli", "wasm-bindgen", &bindgen_version()?, &[])?;
    let mut trunk = rust.command(cargo_tool("trunk", "trunk", TRUNK_VERSION, &["--locked"])?)?;
    // Offline, Trunk takes this wasm-bindgen instead of downloading one. Cargo may not fetch then.
    rust.cargo()?.args(["fetch", "--quiet"]).run()?;
    trunk.prefer(&[bindgen.with_file_name("")])?.args([task, "--offline"]);
    // Trunk refuses the usual NO_COLOR=1.
    trunk.env_remove("NO_COLOR");
    Ok(trunk)
}

/// The command has to be of the same version as the library.
fn bindgen_version() -> Result<String> {
    let lock = fs::read_to_string(places::root().join("Cargo.lock"))?;
    let line = lock.lines().skip_while(|line| *line != "name = \"wasm-bindgen\"").nth(1);
    let version = line.and_then(|line| line.split('"').nth(1));
    Ok(version.context("Cargo.lock does not list wasm-bindgen")?.to_owned())
}

/// The user's own program if it has this version, or else one in the cache.
fn cargo_tool(package: &str, program: &str, version: &str, flags: &[&str]) -> Result<PathBuf> {
    let found = command(program).arg("--version").answer();
    if found.is_some_and(|answer| answer.split(' ').any(|word| word == version)) {
        return Ok(which::which(program)?);
    }
    let home = places::cached(&format!("{program}-{version}"));
    let installed = places::executable(&home.join("bin"), program);
    if !installed.exists() {
        announce(&format!("{program} {version}, compiled from source, into {}", home.display()));
        // A debug build is ready in a third of the time, and fast enough.
        command("cargo")
            .args(["install", &format!("{package}@{version}"), "--debug", "--bin", program])
            .args(flags)
            .arg("--root")
            .arg(&home)
            .env_remove("CARGO_TARGET_DIR")
            .run()?;
    }
    Ok(installed)
}
