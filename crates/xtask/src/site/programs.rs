//! Compiles the page and the workers, and binds them with wasm-bindgen as a library, which is far
//! quicker to compile than its command.

use std::path::Path;
use std::{env, fs, thread};

use anyhow::{Result, anyhow};
use wasm_bindgen_cli_support::Bindgen;

use super::assets::Program;
use super::{Site, read_folder};
use crate::shell::{Run, command, once};
use crate::tools;
use crate::wasm_rust::{TARGET, WasmRust};

/// A profile of the workspace's `Cargo.toml`.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Profile {
    Quick,
    Site,
}

impl Profile {
    fn name(self) -> &'static str {
        match self {
            Self::Quick => "quick",
            Self::Site => "site",
        }
    }
}

/// The flags that make cargo take the programs' packages.
pub fn package_flags(programs: &[Program]) -> Result<Vec<String>> {
    let flag = |program: &Program| {
        let mut cargo = command("cargo");
        let id = cargo.args(["pkgid", "--manifest-path"]).arg(&program.manifest).printed()?;
        // The id ends in `name@version`, unless the package is named as its folder.
        let short = id.rsplit('#').next().filter(|end| end.contains('@'));
        Ok(format!("-p={}", short.unwrap_or(&id)))
    };
    let mut flags = programs.iter().map(flag).collect::<Result<Vec<_>>>()?;
    flags.dedup();
    Ok(flags)
}

/// One call of cargo builds them all, so that what they share is compiled once.
pub fn build(rust: &WasmRust, programs: &[Program], profile: Profile) -> Result<Site> {
    rust.cargo()?
        .args(["build", "--target", TARGET, "--profile", profile.name(), "--bins"])
        .args(package_flags(programs)?)
        .run()?;
    if profile == Profile::Site {
        // Here, since the threads below would each start to install them.
        tools::node_packages()?;
    }
    let compiled = &rust.target_folder().join(TARGET).join(profile.name());
    thread::scope(|scope| {
        let start = |program| scope.spawn(move || bind(program, compiled, profile));
        let mut site = Site::new();
        for binding in programs.iter().map(start).collect::<Vec<_>>() {
            site.extend(binding.join().map_err(|_| anyhow!("wasm-bindgen panicked"))??);
        }
        Ok(site)
    })
}

fn bind(program: &Program, compiled: &Path, profile: Profile) -> Result<Site> {
    let wasm = compiled.join(format!("{}.wasm", program.name));
    let home = compiled.join("bound").join(&program.name);
    let files = home.join("files");
    // Binding is slow, so it is only done again when the program or xtask itself has changed.
    let changed = |file: &Path| fs::metadata(file)?.modified();
    let xtask = env::current_exe().and_then(|file| changed(&file)).ok();
    let version = format!("{:?}", (changed(&wasm)?, xtask, program.is_worker));
    once(&home, &version, || {
        if files.exists() {
            fs::remove_dir_all(&files)?;
        }
        let mut bindgen = Bindgen::new();
        // `start.js` loads a worker's script with `importScripts`, which takes no modules.
        if program.is_worker { bindgen.no_modules(true) } else { bindgen.web(true) }?;
        bindgen
            .input_path(&wasm)
            .typescript(false)
            .remove_producers_section(true)
            .generate(&files)?;
        match profile {
            Profile::Quick => Ok(()),
            Profile::Site => shrink(&files.join(format!("{}_bg.wasm", program.name))),
        }
    })?;
    read_folder(&files, &program.folder)
}

/// Sorting functions by name brings copies of one generic together, where gzip finds them. The
/// optimising passes make the gzipped size worse, and are left out.
fn shrink(wasm: &Path) -> Result<()> {
    for passes in [&["--debuginfo", "--reorder-functions-by-name"][..], &["--strip-debug"]] {
        tools::node_tool("wasm-opt")?.args(passes).arg(wasm).arg("-o").arg(wasm).run()?;
    }
    Ok(())
}
