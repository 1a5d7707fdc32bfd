//! `throng sweep`.

use std::collections::BTreeSet;
use std::fs;
use std::path::Path;
use std::time::{Duration, Instant};

use anyhow::{Context, Result, ensure};
use throng::words::{counted, listed};
use throng::{
    Dataset, Format, Progress, SWEEP_TABLE, Session, Sweep, SweepRow, SweepRun, Variation, Warning,
    WarningCode,
};

use crate::arguments::{self, Generate};
use crate::disk::Disk;
use crate::progress::ProgressBar;
use crate::staging::Staging;
use crate::{output, recipe, remark, tell};

/// The table is saved this often, so that a sweep that is stopped keeps its runs.
const BETWEEN_SAVES: Duration = Duration::from_secs(2);

const RECIPE: &str = "recipe.json";
const RECIPE_BESIDE_ANOTHER: &str = "sweep-recipe.json";

pub fn run(arguments: &arguments::Sweep) -> Result<()> {
    let each = &arguments.each;
    let is_plain = each.label.is_none() && each.export()?.format == Format::default();
    ensure!(arguments.keep || is_plain, "--format and --label are for the data sets of --keep");
    let (recipe, disk, mut opening) = recipe::from_arguments(each)?;
    let mut session = Session::new();
    opening.notes.extend(session.load(&recipe, &disk, &mut |_| {})?.notes);
    let variations = arguments.vary.iter().map(|text| Variation::parse(text));
    let sweep = Sweep::new(recipe, variations.collect::<Result<_, _>>()?, arguments.seeds)?;
    let table = each.out.join(SWEEP_TABLE);
    output::check(&each.out)?;
    if disk.input_at(&table).is_some() {
        return Err(output::overwriting(&table));
    }
    let recipe_file = recipe_file(&each.out, &disk);
    if recipe_file != RECIPE {
        let message = format!(
            "the folder has a {RECIPE} of its own, so the sweep's is {RECIPE_BESIDE_ANOTHER}."
        );
        opening.warnings.push(Warning::new(WarningCode::EarlierFiles, "", message));
    }
    opening.warnings.extend(earlier_runs(&sweep, arguments));
    remark(&opening.notes, &opening.warnings, each.quiet);

    let (bar, mut runs) = (ProgressBar::start(each.quiet), session.sweep(&sweep, &disk));
    let (mut rows, mut saved) = (Vec::new(), Instant::now());
    for run in 0..sweep.runs() {
        bar.show(Progress::Sweeping(run, sweep.runs()));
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
            save(&sweep, &rows, recipe_file, &disk, each)
                .with_context(|| output::cannot_write(&table))?;
            saved = Instant::now();
        }
    }
    drop(bar);
    let refused = rows.iter().filter(|row| row.figures.is_empty()).count() as u32;
    let (runs, table) = (counted(sweep.runs(), "run"), table.display());
    ensure!(refused == 0, "{refused} of {runs} gave no data; {table} says why, and has the others");
    if each.quiet { Ok(()) } else { crate::print(&format!("{runs} in {table}\n")) }
}

/// A warning about the folders of an earlier sweep, which would pass for this one's.
fn earlier_runs(sweep: &Sweep, arguments: &arguments::Sweep) -> Option<Warning> {
    let out = &arguments.each.out;
    let kept = (0..sweep.runs()).filter(|_| arguments.keep);
    let written = BTreeSet::from_iter(kept.map(|run| sweep.folder(run)));
    let names =
        fs::read_dir(out).ok()?.filter_map(|entry| entry.ok()?.file_name().into_string().ok());
    let is_run = |name: &String| name.starts_with("run-") && out.join(name).join(RECIPE).exists();
    let left = &BTreeSet::from_iter(names.filter(is_run)) - &written;
    (!left.is_empty()).then(|| {
        let message =
            format!("the folder still has {} from an earlier sweep.", listed(left, "and"));
        Warning::new(WarningCode::EarlierFiles, "", message)
    })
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
    output::write(data, &written, folder, &|_| {})
}

/// What to call the sweep's recipe, so that it replaces only that of an earlier sweep.
fn recipe_file(folder: &Path, disk: &Disk) -> &'static str {
    let has = |name: &str| folder.join(name).exists();
    let is_of_sweep = has(SWEEP_TABLE) && !has("report.json") && !has(RECIPE_BESIDE_ANOTHER);
    let is_free = !has(RECIPE) || is_of_sweep && disk.input_at(&folder.join(RECIPE)).is_none();
    if is_free { RECIPE } else { RECIPE_BESIDE_ANOTHER }
}

/// Saves the table and the recipe under other names first, so that they are always whole.
fn save(
    sweep: &Sweep,
    rows: &[SweepRow],
    recipe_file: &str,
    disk: &Disk,
    arguments: &Generate,
) -> Result<()> {
    let (staging, out) = (Staging::within(&arguments.out)?, &arguments.out);
    let mut table = fs::File::create(staging.path().join(SWEEP_TABLE))?;
    arguments.export()?.write_sweep(sweep, rows, &mut table)?;
    drop(table);
    fs::write(staging.path().join(recipe_file), sweep.base().to_json())?;
    let names = [SWEEP_TABLE, recipe_file].into_iter();
    let mut names = names.filter(|name| disk.input_at(&out.join(name)).is_none());
    Ok(staging.finish(|staging| {
        names.try_for_each(|name| fs::rename(staging.path().join(name), out.join(name)))
    })?)
}
