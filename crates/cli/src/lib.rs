//! The `throng` command: arguments in and text out. The work is done by the library `throng`.
//!
//! This is a library only so that the package for Python can bring the command along. Its items
//! are no public interface.

mod arguments;
mod disk;
mod errors;
mod fit;
mod generate;
mod inspect;
mod learn;
mod output;
mod progress;
mod reading_flags;
mod recipe;
mod review;
mod score;
mod staging;
mod sweep;

use std::ffi::OsString;
use std::io::{self, Write};

use anyhow::Result;
use clap::Parser;
use clap::error::ErrorKind;
use throng::{Note, Recipe, Warning, presets};

use arguments::{Arguments, Command};
#[doc(hidden)]
pub use output::write_folder;

/// Runs the command, and returns its exit status. The first argument is the program's name.
#[doc(hidden)]
pub fn run(arguments: impl IntoIterator<Item = OsString>) -> u8 {
    staging::handle_signals();
    let arguments = match Arguments::try_parse_from(arguments) {
        Ok(arguments) => arguments,
        Err(error)
            if !error.use_stderr()
                || error.kind() == ErrorKind::DisplayHelpOnMissingArgumentOrSubcommand =>
        {
            error.exit()
        }
        Err(error) => {
            let text = error.to_string();
            let cause = text
                .lines()
                .map(str::trim)
                .take_while(|line| !line.starts_with("Usage:") && !line.starts_with("For more"));
            tell(&format!(
                "{} (see --help)",
                cause
                    .filter(|line| !line.is_empty() && !line.starts_with("tip: to pass"))
                    .collect::<Vec<_>>()
                    .join(" ")
                    .replace(" tip:", ";")
            ));
            return 2;
        }
    };
    let outcome = match arguments.command {
        Command::Generate(arguments) => generate::run(&arguments),
        Command::Inspect(arguments) => inspect::run(&arguments),
        Command::Fit(arguments) => fit::run(&arguments),
        Command::Learn(arguments) => learn::run(&arguments),
        Command::Sweep(arguments) => sweep::run(&arguments),
        Command::Score(arguments) => score::run(&arguments),
        Command::Presets { name } => show_presets(name.as_deref()),
    };
    match outcome {
        Ok(()) => 0,
        Err(error) => {
            errors::lines(&error).iter().for_each(|line| tell(line));
            1
        }
    }
}

/// Writes a line to standard error, which may be closed.
fn tell(line: &str) {
    let _ = writeln!(io::stderr(), "{line}");
}

/// Writes to standard output. A reader that has had enough, such as `head`, is no failure.
fn print(text: &str) -> Result<()> {
    match io::stdout().write_all(text.as_bytes()) {
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => Err(error.into()),
        _ => Ok(()),
    }
}

/// Writes notes and then warnings to standard error. A quiet run keeps only the assumptions.
fn remark(notes: &[Note], warnings: &[Warning], is_quiet: bool) {
    let told = notes.iter().filter(|note| note.is_assumption || !is_quiet);
    told.for_each(|note| tell(&note.to_string()));
    warnings.iter().for_each(|warning| tell(&format!("warning: {warning}")));
}

fn show_presets(name: Option<&str>) -> Result<()> {
    if let Some(name) = name {
        return print(&Recipe::preset(name)?.to_json());
    }
    let width = presets().map(|preset| preset.name.len()).max().unwrap_or_default();
    presets()
        .try_for_each(|preset| print(&format!("{:width$}  {}\n", preset.name, preset.description)))
}
