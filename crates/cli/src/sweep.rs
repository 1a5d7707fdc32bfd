//! `throng sweep`.

use std::fs;
use std::path::Path;
use std::time::{Duration, Instant};

use anyhow::{Context, Result, ensure};
use throng::words::counted;
use throng::{Dataset, Format, SWEEP_TABLE, Session, Sweep, SweepRow, SweepRun, Variation};

use crate::arguments::{self, Generate};
use crate::disk::Disk;
use crate::progress::ProgressBar;
use crate::{output, recipe, remark, tell};

/// The table is saved this often, so that a sweep that is stopped keeps its runs.
const BETWEEN_SAVES: Duration = Duration::from_secs(2);

pub fn run(arguments: &arguments::Sweep) -> Result<()> {
    let each = &arguments.each;
    let is_plain = each.label.is_none() && each.export()?.format == Format::default();
    ensure!(arguments.keep || is_plain, "--format and --label are for the data sets of --keep");
    let (recipe, disk, mut notes) = recipe::from_arguments(each)?;
    let mut session = Session::new();
    notes.extend(session.load(&recipe, &disk, &mut |_| {})?.notes);
    let variations = arguments.vary.iter().map(|text| Variation::parse(text));
    let sweep = Sweep::new(recipe, variations.collect::<Result<_, _>>()?, arguments.seeds)?;
    let table = each.out.join(SWEEP_TABLE);
    output::check(&each.out)?;
    if disk.input_at(&table).is_some() {
        return Err(output::overwriting(&table));
    }
    remark(&notes, &[], each.quiet);

    let (bar, mut runs) = (ProgressBar::start(each.quiet), session.sweep(&sweep, &disk));
    let (mut rows, mut saved) = (Vec::new(), Instant::now());
    for run in 0..sweep.runs() {
        bar.show_run(run, sweep.runs());
        let SweepRun { mut row, outcome, .. } = runs.next().context("the sweep ended early")??;
        for warning in &row.warnings {
            let place = format!("{}, seed {}", sweep.describe(run), sweep.seed(run));
            bar.paused(|| tell(&format!("warning: {place}: {warning}")));
        }
        if let Some(outcome) = outcome.ok().filter(|_| arguments.keep) {
            let name = row.folder.insert(sweep.folder(run));
            keep(&outcome.value, &each.out.join(name), &disk, each, &bar)?;
        }
        rows.push(row);
        if run + 1 == sweep.runs() || saved.elapsed() > BETWEEN_SAVES {
            save(&sweep, &rows, each)
                .with_context(|| format!("cannot write to {}", table.display()))?;
            saved = Instant::now();
        }
    }
    drop(bar);
    let refused = rows.iter().filter(|row| row.figures.is_empty()).count() as u32;
    let (runs, table) = (counted(sweep.runs(), "run"), table.display());
    ensure!(refused == 0, "{refused} of {runs} gave no data; {table} says why, and has the others");
    if each.quiet { Ok(()) } else { crate::print(&format!("{runs} in {table}\n")) }
}

fn keep(
    data: &Dataset,
    folder: &Path,
    disk: &Disk,
    arguments: &Generate,
    bar: &ProgressBar,
) -> Result<()> {
    let mut files = arguments.files(data)?;
    files.warnings.extend(output::leftovers(&files.value, folder));
    bar.paused(|| remark(&[], &files.warnings, arguments.quiet));
    let written = output::spare_inputs(&files.value, folder, disk, &data.recipe)?;
    output::write(data, &written, folder, &ProgressBar::start(true))
}

/// Under another name first, so that the table is always whole.
fn save(sweep: &Sweep, rows: &[SweepRow], arguments: &Generate) -> Result<()> {
    fs::create_dir_all(&arguments.out)?;
    let staging = tempfile::Builder::new().prefix(".throng-").tempdir_in(&arguments.out)?;
    let draft = staging.path().join(SWEEP_TABLE);
    throng::write_sweep(
        sweep,
        rows,
        arguments.export()?.separator,
        &mut fs::File::create(&draft)?,
    )?;
    Ok(fs::rename(draft, arguments.out.join(SWEEP_TABLE))?)
}
