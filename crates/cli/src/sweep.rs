use std::fs;
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use anyhow::{Context, Result, ensure};
use throng_core::sweep::{Sweep, Variation};
use throng_core::words::counted;
use throng_core::{Dataset, Pipeline};
use throng_formats::{Format, SWEEP_TABLE, SweepRow, write_sweep};

use crate::arguments::{self, Generate};
use crate::progress::Progress;
use crate::{inputs, output, tell};

/// The table is saved so often, so that a sweep that is stopped keeps its runs.
const BETWEEN_SAVES: Duration = Duration::from_secs(2);

pub fn run(arguments: &arguments::Sweep) -> Result<()> {
    let each = &arguments.each;
    let is_plain = each.label.is_none() && each.export()?.format == Format::default();
    ensure!(arguments.keep || is_plain, "--format and --label are for the data sets of --keep");
    let job = inputs::gather(each)?;
    let variations = arguments.vary.iter().map(|text| Variation::parse(text));
    let sweep = Sweep::new(job.recipe, variations.collect::<Result<_, _>>()?, arguments.seeds)?;
    let table = each.out.join(SWEEP_TABLE);
    output::check(&each.out)?;
    if output::input_at(&table, &job.paths, each).is_some() {
        return Err(output::overwriting(&table));
    }
    if each.quiet { &job.assumptions } else { &job.notes }.iter().for_each(|note| tell(note));

    let (progress, mut pipeline) = (Progress::start(each.quiet), Pipeline::default());
    let (mut rows, mut saved) = (Vec::new(), Instant::now());
    for run in 0..sweep.runs() {
        progress.running(run, sweep.runs());
        let outcome = pipeline.run(&sweep.recipe(run)?, &job.inputs, &mut |_| {});
        let mut row = SweepRow::of(&outcome);
        for warning in &row.warnings {
            let place = format!("{}, seed {}", sweep.describe(run), sweep.seed(run));
            progress.paused(|| tell(&format!("warning: {place}: {warning}")));
        }
        if let Some(data) = outcome.as_ref().ok().filter(|_| arguments.keep) {
            let name = row.folder.insert(sweep.folder(run));
            keep(data, &each.out.join(name), &job.paths, each)?;
        }
        rows.push(row);
        if run + 1 == sweep.runs() || saved.elapsed() > BETWEEN_SAVES {
            save(&sweep, &rows, each)
                .with_context(|| format!("cannot write to {}", table.display()))?;
            saved = Instant::now();
        }
    }
    drop(progress);
    let refused = rows.iter().filter(|row| row.figures.is_empty()).count() as u32;
    let (runs, table) = (counted(sweep.runs(), "run"), table.display());
    ensure!(refused == 0, "{refused} of {runs} gave no data; {table} says why, and has the others");
    if each.quiet { Ok(()) } else { crate::print(&format!("{runs} in {table}\n")) }
}

fn keep(data: &Dataset, folder: &Path, inputs: &[PathBuf], arguments: &Generate) -> Result<()> {
    let files = arguments.files(data)?;
    output::leftovers(&files, folder).iter().for_each(|warning| tell(warning));
    let written = output::spare_inputs(&files, folder, inputs, arguments, &data.recipe)?;
    output::write(data, &written, folder, &Progress::start(true))
}

/// Under another name first, so that the table is always whole.
fn save(sweep: &Sweep, rows: &[SweepRow], arguments: &Generate) -> Result<()> {
    fs::create_dir_all(&arguments.out)?;
    let staging = tempfile::Builder::new().prefix(".throng-").tempdir_in(&arguments.out)?;
    let draft = staging.path().join(SWEEP_TABLE);
    write_sweep(sweep, rows, arguments.export()?.separator, &mut fs::File::create(&draft)?)?;
    Ok(fs::rename(draft, arguments.out.join(SWEEP_TABLE))?)
}
