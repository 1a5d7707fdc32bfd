//! Debian's packages, for what rustup, cargo and npm cannot supply.

use std::io::{self, IsTerminal};
use std::process::Command;

use anyhow::{Result, ensure};

use crate::shell::{Run, announce, command};

/// Installs those of `packages` that are missing. `otherwise` is the advice for doing without.
pub fn install(packages: &[&str], otherwise: &str) -> Result<()> {
    ensure!(which::which("apt-get").is_ok(), "{otherwise}");
    let missing: Vec<&str> = packages.iter().copied().filter(|name| !is_installed(name)).collect();
    if missing.is_empty() {
        return Ok(());
    }
    announce(&format!("the system packages {}, with apt-get", missing.join(", ")));
    let is_root = is_root();
    ensure!(is_root || may_use_sudo()?, "no system package was installed; {otherwise}");
    let attempt = apt(is_root).arg("update").run().and_then(|()| {
        apt(is_root).args(["install", "--yes", "--no-install-recommends"]).args(missing).run()
    });
    attempt.map_err(|error| error.context(otherwise.to_owned()))
}

/// Installs a package that is not essential, if apt knows it and nobody has to be asked for sudo.
pub fn install_if_root(package: &str) {
    if is_root()
        && command("apt-cache").args(["show", package]).answer().is_some()
        && let Err(error) = install(&[package], "going on without it")
    {
        eprintln!("warning: {error:#}");
    }
}

fn is_root() -> bool {
    command("id").arg("-u").answer().is_some_and(|id| id == "0")
}

fn is_installed(package: &str) -> bool {
    let state = command("dpkg-query").args(["--show", "-f=${Status}", package]).answer();
    state.is_some_and(|state| state.ends_with("ok installed"))
}

/// Asks on a terminal. Elsewhere, as in CI, nobody could answer.
fn may_use_sudo() -> Result<bool> {
    if !io::stdin().is_terminal() {
        return Ok(true);
    }
    eprint!("That needs sudo. Go ahead? [y/N] ");
    let mut answer = String::new();
    io::stdin().read_line(&mut answer)?;
    Ok(["y", "yes"].contains(&answer.trim().to_lowercase().as_str()))
}

fn apt(is_root: bool) -> Command {
    let mut apt = command(if is_root { "apt-get" } else { "sudo" });
    if !is_root {
        apt.arg("apt-get");
    }
    apt.env("DEBIAN_FRONTEND", "noninteractive");
    apt
}
