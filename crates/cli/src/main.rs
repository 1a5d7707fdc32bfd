//! The `throng` command.

mod arguments;
mod fit;
mod inputs;
mod inspect;
mod learn;
mod output;
mod progress;
mod question;
mod reading_flags;
mod score;
mod sweep;

use std::io::{self, Write};
use std::process::ExitCode;

use anyhow::Result;
use clap::Parser;
use clap::error::ErrorKind;
use throng_core::recipe::presets;
use throng_core::words::{counted, listed, quoted};
use throng_core::{Dataset, Pipeline, Recipe};
use throng_formats::Format;

use arguments::{Arguments, Command, Generate};
use progress::Progress;
use question::Question;

fn main() -> ExitCode {
    let arguments = match Arguments::try_parse() {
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
            return ExitCode::from(2);
        }
    };
    let outcome = match arguments.command {
        Command::Generate(arguments) => generate(&arguments),
        Command::Inspect(arguments) => inspect::run(&arguments),
        Command::Fit(arguments) => fit::run(&arguments),
        Command::Learn(arguments) => learn::run(&arguments),
        Command::Sweep(arguments) => sweep::run(&arguments),
        Command::Score(arguments) => score::run(&arguments),
        Command::Presets { name } => show_presets(name.as_deref()),
    };
    match outcome {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            tell(&format!("error: {error:#}").replace(['\n', '\r'], " "));
            let question = error.downcast_ref::<Question>();
            question.iter().flat_map(|question| &question.choices).for_each(|choice| tell(choice));
            ExitCode::FAILURE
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

fn generate(arguments: &Generate) -> Result<()> {
    let progress = Progress::start(arguments.quiet);
    let job = inputs::gather(arguments)?;
    output::check(&arguments.out)?;
    let steps = &mut |stage, done| progress.stage(stage, done);
    let data = Pipeline::default().run_in_steps(&job.recipe, &job.inputs, steps)?;
    let files = arguments.files(&data)?;
    let leftovers = output::leftovers(&files, &arguments.out);
    let written =
        output::spare_inputs(&files, &arguments.out, &job.paths, arguments, &data.recipe)?;

    // Before the files, which may take long, and which a warning may be about.
    let mut lines = if arguments.quiet { job.assumptions } else { job.notes };
    lines.extend(invention_note(&data).filter(|_| !arguments.quiet));
    lines.extend(data.report.warnings.iter().map(|warning| format!("warning: {warning}")));
    let of_activity = data.activity.iter().flat_map(|activity| &activity.report.warnings);
    lines.extend(of_activity.map(|warning| format!("warning: {warning}")));
    let has_events = [Format::Csv, Format::Sql, Format::Json, Format::Neo4j, Format::Parquet];
    if data.activity.is_some() && !has_events.contains(&arguments.export()?.format) {
        lines.push("warning: This format leaves out posts, likes and messages.".into());
    }
    lines.extend(leftovers);
    let conflicts =
        data.endorsements.iter().flat_map(|endorsements| &endorsements.report.conflicts);
    lines.extend(conflicts.take(10).map(|conflict| format!("warning: {}", conflict.message)));
    progress.paused(|| lines.iter().for_each(|line| tell(line)));
    output::write(&data, &written, &arguments.out, &progress)?;
    drop(progress);
    if arguments.quiet {
        return Ok(());
    }
    if let [worst, others @ ..] = &data.report.conflicts[..] {
        let more =
            format!(" report.json names {}.", counted(others.len() as u64, "other conflict"));
        tell(&format!("note: {}{}", worst.message, if others.is_empty() { "" } else { &more }));
    }
    print(&format!(
        "{}: {} in {}\n",
        data.report.headline(),
        counted(files.len() as u64, "file"),
        arguments.out.display()
    ))
}

/// Beside what a file says about its users, invented values could pass for real ones.
fn invention_note(data: &Dataset) -> Option<String> {
    let names = data.people.attributes.iter().map(|attribute| quoted(&attribute.name));
    (!data.network.columns.is_empty() && names.len() > 0).then(|| {
        format!(
            "note: The values of {} are invented. --set people.invent=false leaves them out.",
            listed(names, "and")
        )
    })
}

fn show_presets(name: Option<&str>) -> Result<()> {
    if let Some(name) = name {
        return print(&Recipe::preset(name)?.to_json());
    }
    let width = presets().map(|preset| preset.name.len()).max().unwrap_or_default();
    presets()
        .try_for_each(|preset| print(&format!("{:width$}  {}\n", preset.name, preset.description)))
}
