//! `cargo xtask`: sets up what is missing, then serves, builds, tests or benchmarks Throng.

mod bench;
mod checks;
mod debian;
mod fuzz;
mod install;
mod jobs;
mod notices;
mod package;
mod places;
mod serve;
mod shell;
mod site;
mod tools;
mod trunk;
mod wasm_rust;

use std::process::ExitCode;

use anyhow::{Result, bail};

const USAGE: &str = "\
cargo xtask serve [--port N]      build and serve the app, and build again on each change
cargo xtask build                 the static site, in dist/
cargo xtask package               the wheel, the npm package and the crates, in target/packages/
cargo xtask test [PART]...        everything, or only: lint, tools, rust, outside, releases,
                                  browser, packages
cargo xtask bench [PART]...       the benchmarks, beside their peers
cargo xtask pictures              retake the pictures of the gallery and the manual
cargo xtask firefox               check that every preset gives the same bytes in Firefox
cargo xtask install-check         install the command and both packages as users do, and run them
cargo xtask trunk-check           check that `trunk build` and `trunk serve` work too
cargo xtask fuzz TARGET [FLAGS]   fuzz a reader: tables, marked or beside";

fn main() -> ExitCode {
    match run(&std::env::args().skip(1).collect::<Vec<_>>()) {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            eprintln!("error: {error:#}");
            ExitCode::FAILURE
        }
    }
}

fn run(arguments: &[String]) -> Result<()> {
    let (task, rest) = arguments.split_first().map_or(("help", &[][..]), |(a, b)| (a, b));
    match task {
        "serve" => serve::run(rest),
        "build" => site::build(),
        "package" => package::all(),
        "test" => checks::test(rest),
        "bench" => bench::run(rest),
        "firefox" => checks::firefox(),
        "install-check" => install::check(),
        "trunk-check" => trunk::check(),
        "trunk-documents" => site::write_documents_for_trunk(),
        "pictures" => site::retake_pictures(),
        "fuzz" => fuzz::run(rest),
        "help" | "--help" | "-h" => {
            println!("{USAGE}");
            Ok(())
        }
        _ => bail!("there is no task \"{task}\"\n{USAGE}"),
    }
}
