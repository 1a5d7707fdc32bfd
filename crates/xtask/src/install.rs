//! Installs the command and both packages as their users would, and runs them away from the
//! checkout.

use std::ffi::OsStr;
use std::fs;
use std::path::Path;

use anyhow::{Result, ensure};

use crate::package::{self, CRATES, versioned};
use crate::shell::{Run, command};
use crate::{places, tools};

pub fn check() -> Result<()> {
    let away = std::env::temp_dir().join(format!("throng-install-{}", std::process::id()));
    package::emptied(&away)?;
    package::all()?;
    let throng = tools::throng()?;
    check_wheel(&away, &throng)?;
    check_tarball(&away, &throng)?;
    check_python_from_git(&away)?;
    check_command(&away)?;
    Ok(fs::remove_dir_all(away)?)
}

fn git_url() -> String {
    format!("file://{}", places::root().display())
}

fn run_command(program: &Path, away: &Path) -> Result<()> {
    command(program).args(["generate", "--preset=linkedin", "--out=out"]).current_dir(away).run()
}

/// Makes an empty Python environment, and installs one thing there.
fn python_with(home: &Path, what: impl AsRef<OsStr>) -> Result<impl Fn() -> std::process::Command> {
    command(tools::python()?).args(["-m", "venv"]).arg(home).run()?;
    let program = places::executable(&places::python_programs(home), "python");
    let python = move || {
        let mut python = command(&program);
        python.current_dir(home);
        python
    };
    python().args(["-m", "pip", "install", "--quiet"]).arg(what).run()?;
    run_command(&places::executable(&places::python_programs(home), "throng"), home)?;
    Ok(python)
}

fn check_wheel(away: &Path, throng: &Path) -> Result<()> {
    let (wheel, home) = (package::file_in(&package::folder(), ".whl")?, away.join("wheel"));
    let python = python_with(&home, &wheel)?;
    let lacking = "import throng_social; throng_social.generate('karate').to_networkx()";
    let told = python().args(["-c", lacking]).output()?.stderr;
    let told = String::from_utf8_lossy(&told);
    ensure!(told.contains("pip install networkx"), "without NetworkX, Python says: {told}");

    let with_graphs = format!("{}[graphs]", wheel.display());
    // The researcher's walk-through draws a chart.
    let tools = ["matplotlib", "pytest", "uv"];
    python().args(["-m", "pip", "install", "--quiet", &with_graphs]).args(tools).run()?;
    let tests = ["test_presets.py", "test_examples.py"];
    python()
        .args(["-m", "pytest", "-q"])
        .args(tests.map(|name| places::root().join("tests/packages").join(name)))
        .env("THRONG", throng)
        .env("THRONG_LARGE_PRESETS", "yes")
        .run()?;
    python().args(["-m", "uv", "tool", "run", "--from"]).arg(&wheel).args(["throng", "-V"]).run()
}

fn check_tarball(away: &Path, throng: &Path) -> Result<()> {
    let project = away.join("node");
    package::emptied(&project)?;
    package::install_tarball(&package::file_in(&package::folder(), ".tgz")?, &project)?;
    tools::node()?
        .args(["--test", "--test-reporter=spec", "tests/packages/presets.test.mjs"])
        .env("THRONG", throng)
        .env("THRONG_PROJECT", project)
        .env("THRONG_LARGE_PRESETS", "yes")
        .run()
}

fn check_python_from_git(away: &Path) -> Result<()> {
    let home = away.join("git");
    let python = python_with(&home, format!("git+{}", git_url()))?;
    python().args(["-c", "import throng_social; print(throng_social.generate('town').users)"]).run()
}

fn check_command(away: &Path) -> Result<()> {
    for name in CRATES.map(versioned) {
        let packed = package::folder().join(format!("{name}.crate"));
        command("tar").arg("-xf").arg(packed).current_dir(away).run()?;
        for licence in ["LICENSE-MIT", "LICENSE-APACHE"] {
            let is_whole = fs::read(away.join(&name).join(licence)).ok()
                == Some(fs::read(places::root().join(licence))?);
            ensure!(is_whole, "{name}.crate lacks the text of {licence}");
        }
    }
    // The packaged command looks for the libraries in a registry, where they are not yet.
    let patch = |name: &str| {
        let unpacked = away.join(versioned(name));
        format!("--config=patch.crates-io.{name}.path='{}'", unpacked.display())
    };
    let [libraries @ .., program] = CRATES;
    let mut from_packages = vec![format!("--path={}", versioned(program))];
    from_packages.extend(libraries.map(patch));
    let from_git = vec![format!("--git={}", git_url()), "--locked".into(), program.into()];
    for source in [from_packages, from_git] {
        command("cargo")
            .args(["install", "--debug", "--force", "--root=."])
            .args(source)
            .current_dir(away)
            .run()?;
        run_command(&places::executable(&away.join("bin"), "throng"), away)?;
    }
    Ok(())
}
