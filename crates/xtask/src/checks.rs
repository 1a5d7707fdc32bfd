//! Every lint and test.

use std::fs;

use anyhow::{Result, bail, ensure};

use crate::shell::{Run, announce, command};
use crate::wasm_rust::{self, WasmRust};
use crate::{places, site, tools};

type Part = (&'static str, fn() -> Result<()>);
const PARTS: [Part; 5] = [
    ("lint", lint),
    ("rust", rust),
    ("releases", releases),
    ("outside", outside),
    ("browser", browser),
];

/// Runs the named parts, or all of them.
pub fn test(chosen: &[String]) -> Result<()> {
    if let Some(unknown) = chosen.iter().find(|word| PARTS.iter().all(|(name, _)| name != word)) {
        bail!("there is no part \"{unknown}\": choose from {:?}", PARTS.map(|(name, _)| name));
    }
    for (name, part) in PARTS {
        if chosen.is_empty() || chosen.iter().any(|word| word == name) {
            part()?;
        }
    }
    Ok(())
}

pub fn firefox() -> Result<()> {
    site::build()?;
    tools::node()?
        .arg("tests/browser/firefox.mjs")
        .env("THRONG", tools::throng()?)
        .env("THRONG_FIREFOX", tools::firefox()?)
        .run()
}

/// Installs the command as its users would, and runs it away from the checkout.
pub fn installs() -> Result<()> {
    const CRATES: [&str; 3] = ["throng-core", "throng-formats", "throng-cli"];
    let away = std::env::temp_dir().join(format!("throng-install-{}", std::process::id()));
    fs::create_dir_all(&away)?;
    command("cargo")
        .args(["package", "--no-verify", "--allow-dirty"])
        .args(CRATES.map(|name| format!("-p={name}")))
        .run()?;
    let unpacked = CRATES.map(|name| format!("{name}-{}", env!("CARGO_PKG_VERSION")));
    for name in &unpacked {
        command("tar")
            .arg("-xf")
            .arg(places::target().join(format!("package/{name}.crate")))
            .current_dir(&away)
            .run()?;
    }
    // The packaged command looks for the two libraries in a registry, where they are not yet.
    let patch = |at: usize| {
        format!(
            "--config=patch.crates-io.{}.path='{}'",
            CRATES[at],
            away.join(&unpacked[at]).display()
        )
    };
    let from_packages = vec![format!("--path={}", unpacked[2]), patch(0), patch(1)];
    let from_git = vec![
        format!("--git=file://{}", places::root().display()),
        "--locked".into(),
        CRATES[2].into(),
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

fn lint() -> Result<()> {
    let strictly = ["--locked", "--", "-D", "warnings"];
    if command("cargo").args(["clippy", "--version"]).answer().is_none()
        || command("cargo").args(["fmt", "--version"]).answer().is_none()
    {
        announce("Clippy and rustfmt, with rustup");
        command("rustup").args(["component", "add", "clippy", "rustfmt"]).run()?;
    }
    command("cargo").args(["fmt", "--all", "--check"]).run()?;
    check_width_of_views()?;
    command("cargo").args(["clippy", "--workspace", "--all-targets"]).args(strictly).run()?;
    // The tests are all native, and the fallback's standard library could not build any for wasm.
    WasmRust::set_up()?
        .cargo()?
        .args(["clippy", "--target", wasm_rust::TARGET, "-p", "throng-web", "-p", "throng-worker"])
        .args(strictly)
        .run()?;
    tools::node_tool("eslint")?.args(["--max-warnings", "0", "."]).run()?;
    for project in ["static/tsconfig.json", "static/workers/tsconfig.json"] {
        tools::node_tool("tsc")?.args(["--project", project]).run()?;
    }
    tools::python_tool("outside", "ruff")?.args(["check", "tests", "tools"]).run()?;
    tools::python_tool("outside", "ruff")?.args(["format", "--check", "tests", "tools"]).run()?;
    tools::python_tool("outside", "shellcheck")?.arg(".ci/run").run()
}

/// rustfmt does not look inside `view!`.
fn check_width_of_views() -> Result<()> {
    const MOST_COLUMNS: usize = 100;
    let files = site::read_folder(&places::root().join("web/src"), "web/src/")?;
    for (path, content) in files.iter().filter(|(path, _)| path.ends_with(".rs")) {
        for (line, number) in str::from_utf8(content)?.lines().zip(1..) {
            let width = line.chars().count();
            ensure!(width <= MOST_COLUMNS, "{path}, line {number}: over {MOST_COLUMNS} columns");
        }
    }
    Ok(())
}

fn rust() -> Result<()> {
    command("cargo").args(["test", "--locked"]).run()?;
    // On its own it reuses what was compiled for this very program.
    command("cargo").args(["test", "--locked", "-p=xtask"]).run()
}

fn outside() -> Result<()> {
    // PostgreSQL comes from npm.
    tools::node_packages()?;
    let throng = tools::throng()?;
    tools::python_tool("outside", "pytest")?
        .args(["-q", "-rs", "tests/outside"])
        .env("THRONG", throng)
        .run()
}

/// The command and the page are checked side by side.
fn releases() -> Result<()> {
    node_tests("tests/releases", 2)
}

/// One file at a time, since some tests watch the page while it is at work.
fn browser() -> Result<()> {
    node_tests("tests/browser", 1)
}

fn node_tests(folder: &str, files_at_once: u32) -> Result<()> {
    let throng = tools::throng()?;
    site::build()?;
    let mut files = Vec::new();
    for entry in fs::read_dir(places::root().join(folder))? {
        files.push(format!("{folder}/{}", entry?.file_name().to_string_lossy()));
    }
    files.retain(|file| file.ends_with(".test.mjs"));
    files.sort();
    tools::browser_script("--test")?
        .args([&format!("--test-concurrency={files_at_once}"), "--test-reporter=spec"])
        .args(files)
        .env("THRONG", throng)
        .run()
}
