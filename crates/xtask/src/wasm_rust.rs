//! A Rust that can build for the browser: the user's own, or else Debian's.

use std::ffi::OsStr;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Context, Result};

use crate::shell::{Run, announce, command, once};
use crate::{debian, places};

pub const TARGET: &str = "wasm32-unknown-unknown";
const DEBIAN_PACKAGES: &[&str] =
    &["rustc-web", "cargo-web", "rust-web-src", "rust-web-clippy", "lld-22"];
const DEBIAN_PROGRAMS: &[&str] = &["cargo", "rustc", "rustdoc", "cargo-clippy", "clippy-driver"];

pub enum WasmRust {
    Installed,
    /// Debian's compiler, with a standard library built from its source.
    Debian {
        home: PathBuf,
    },
}

impl WasmRust {
    pub fn set_up() -> Result<Self> {
        // The variable lets the fallback be tried on a machine that does not need it.
        if std::env::var_os("THRONG_DEBIAN_RUST").is_none() && (has_target() || add_target()) {
            return Ok(Self::Installed);
        }
        debian::install(DEBIAN_PACKAGES, &format!("run `rustup target add {TARGET}` first"))?;
        let home = debian_home().context("Debian's rustc does not run")?;
        once(&home, TARGET, || build_standard_library(&home))?;
        Ok(Self::Debian { home })
    }

    pub fn cargo(&self) -> Result<Command> {
        match self {
            Self::Installed => self.command("cargo"),
            Self::Debian { .. } => self.command("/usr/bin/cargo"),
        }
    }

    pub fn target_folder(&self) -> PathBuf {
        match self {
            Self::Installed => places::target(),
            // Two compilers in one folder would rebuild each other's work.
            Self::Debian { .. } => places::target().join("debian"),
        }
    }

    /// `program`, in an environment whose `cargo` builds for the browser.
    pub fn command(&self, program: impl AsRef<OsStr>) -> Result<Command> {
        let Self::Debian { home } = self else { return Ok(command(program)) };
        let sysroot = home.join("sysroot");
        let flags = format!(
            "--sysroot {} -Ctarget-feature=+simd128 --cfg=erase_components",
            sysroot.display()
        );
        let mut command = outside_rustup(program, home)?;
        command
            .env("CARGO_TARGET_WASM32_UNKNOWN_UNKNOWN_RUSTFLAGS", flags)
            .env("CARGO_TARGET_WASM32_UNKNOWN_UNKNOWN_LINKER", "wasm-ld-22")
            .env("CARGO_TARGET_DIR", self.target_folder());
        Ok(command)
    }
}

fn has_target() -> bool {
    let folder = command("rustc").args(["--print", "target-libdir", "--target", TARGET]).answer();
    folder.is_some_and(|folder| Path::new(&folder).exists())
}

fn add_target() -> bool {
    // A finished fallback suggests that rustup has failed here before, and it fails slowly.
    let has_fallback = debian_home().is_some_and(|home| home.join("sysroot").exists());
    if has_fallback {
        return false;
    }
    announce(&format!("Rust's target {TARGET}, with rustup"));
    command("rustup").args(["target", "add", TARGET]).run().is_ok() && has_target()
}

fn debian_home() -> Option<PathBuf> {
    let version = command("/usr/bin/rustc").arg("--version").answer()?;
    Some(places::cached(&format!("debian-rust-{}", version.split(' ').nth(1)?)))
}

fn outside_rustup(program: impl AsRef<OsStr>, home: &Path) -> Result<Command> {
    let mut command = command(program);
    for inherited in ["CARGO", "RUSTC", "RUSTFLAGS", "RUSTUP_TOOLCHAIN", "LD_LIBRARY_PATH"] {
        command.env_remove(inherited);
    }
    // Cargo looks for `cargo-clippy` in its own home first unless that is on PATH, after ours.
    command.prefer(&[home.join("bin")])?;
    Ok(command)
}

fn build_standard_library(home: &Path) -> Result<()> {
    announce(&format!("a standard library for {TARGET}, compiled into {}", home.display()));
    // Only the Rust programs go first on PATH: all of /usr/bin would hide the user's Python.
    fs::create_dir_all(home.join("bin"))?;
    for program in DEBIAN_PROGRAMS {
        let original = Path::new("/usr/bin").join(program);
        command("ln").arg("-sf").arg(original).arg(home.join("bin")).run()?;
    }

    let empty = home.join("empty");
    fs::create_dir_all(empty.join("src"))?;
    let manifest = "[package]\nname = \"empty\"\nedition = \"2024\"\n[workspace]\n";
    fs::write(empty.join("Cargo.toml"), manifest)?;
    fs::write(empty.join("src/lib.rs"), "")?;
    outside_rustup("/usr/bin/cargo", home)?
        .current_dir(&empty)
        .env("CARGO_TARGET_DIR", empty.join("target"))
        .env("RUSTC_BOOTSTRAP", "1")
        .env("RUSTFLAGS", "-Zforce-unstable-if-unmarked -Cembed-bitcode=yes")
        .args(["build", "--release", "--target", TARGET, "-Zbuild-std=std,panic_abort"])
        .run()?;

    let libraries = home.join("sysroot/lib/rustlib").join(TARGET).join("lib");
    fs::create_dir_all(&libraries)?;
    for entry in fs::read_dir(empty.join("target").join(TARGET).join("release/deps"))? {
        let entry = entry?;
        let name = entry.file_name().to_string_lossy().into_owned();
        if (name.ends_with(".rlib") || name.ends_with(".rmeta")) && !name.starts_with("libempty") {
            fs::copy(entry.path(), libraries.join(name))?;
        }
    }
    Ok(fs::remove_dir_all(empty)?)
}
