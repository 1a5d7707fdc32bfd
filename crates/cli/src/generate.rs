//! `throng generate`.

use anyhow::Result;
use throng::Session;
use throng::calls::notes_on_invented;
use throng::words::counted;

use crate::arguments::Generate;
use crate::progress::ProgressBar;
use crate::{output, print, recipe, remark, tell};

pub fn run(arguments: &Generate) -> Result<()> {
    let bar = ProgressBar::start(arguments.quiet);
    let (recipe, disk, opening) = recipe::from_arguments(arguments)?;
    output::check(&arguments.out)?;
    let run = Session::new()
        .expecting_report()
        .run(&recipe, &disk, &mut |progress| bar.show(progress))?;
    let (data, files) = (&run.value, arguments.files(&run.value)?);
    let leftovers = output::leftovers(&files.value, &arguments.out);
    let written = output::spare_inputs(&files.value, &arguments.out, &disk, &data.recipe)?;

    // Before the files, which may take long, and which a warning may be about.
    bar.paused(|| {
        remark(&[opening.notes, run.notes].concat(), &[], arguments.quiet);
        let notes = [notes_on_invented(data), files.notes].concat();
        notes.iter().filter(|_| !arguments.quiet).for_each(|note| tell(&format!("note: {note}")));
        let warnings = [opening.warnings, run.warnings, files.warnings, Vec::from_iter(leftovers)];
        remark(&[], &warnings.concat(), arguments.quiet);
    });
    output::write(data, &written, &arguments.out, &|step| bar.show(step))?;
    drop(bar);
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
        counted(files.value.len() as u64, "file"),
        arguments.out.display()
    ))
}
