//! Installs the command as its users would, and runs it away from the checkout.

use std::fs;

use anyhow::Result;

use crate::places;
use crate::shell::{Run, command};

const LIBRARIES: [&str; 3] = ["throng-core", "throng-formats", "throng"];
/// The package of the program `throng`.
const COMMAND: &str = "throng-cli";

pub fn check() -> Result<()> {
    let away = std::env::temp_dir().join(format!("throng-install-{}", std::process::id()));
    fs::create_dir_all(&away)?;
    let packages = || LIBRARIES.into_iter().chain([COMMAND]);
    command("cargo")
        .args(["package", "--no-verify", "--allow-dirty"])
        .args(packages().map(|name| format!("-p={name}")))
        .run()?;
    let versioned = |name: &str| format!("{name}-{}", env!("CARGO_PKG_VERSION"));
    for name in packages().map(versioned) {
        command("tar")
            .arg("-xf")
            .arg(places::target().join(format!("package/{name}.crate")))
            .current_dir(&away)
            .run()?;
    }
    // The packaged command looks for the libraries in a registry, where they are not yet.
    let patch = |name: &str| {
        let unpacked = away.join(versioned(name));
        format!("--config=patch.crates-io.{name}.path='{}'", unpacked.display())
    };
    let mut from_packages = vec![format!("--path={}", versioned(COMMAND))];
    from_packages.extend(LIBRARIES.map(patch));
    let from_git = vec![
        format!("--git=file://{}", places::root().display()),
        "--locked".into(),
        COMMAND.into(),
    ];
    for source in [from_packages, from_git] {
        command("cargo")
            .args(["install", "--debug", "--force", "--root=."])
            .args(source)
            .current_dir(&away)
            .run()?;
        command(places::executable(&away.join("bin"), "throng"))
            .args(["generate", "--preset=linkedin", "--out=out"])
            .current_dir(&away)
            .run()?;
    }
    Ok(fs::remove_dir_all(away)?)
}
