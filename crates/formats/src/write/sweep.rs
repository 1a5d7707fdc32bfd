//! The table of a sweep, and the zip of its data sets.

use std::io::{self, Write};

use serde::{Deserialize, Serialize};
use serde_json::Value;
use throng_core::network::Separator;
use throng_core::sweep::{Figure, Sweep};
use throng_core::{Dataset, Problem};

use super::csv::Csv;
use super::zip::Zip;
use super::{Export, Format};

/// The name of a sweep's table.
pub const SWEEP_TABLE: &str = "sweep.csv";

/// What one run of a sweep gave.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct SweepRow {
    /// In the order of [`Figure::ALL`]. A run that was refused has none.
    pub figures: Vec<Option<f64>>,
    /// What the run warned of, or why the run was refused.
    pub warnings: Vec<String>,
    /// Where its data set was kept, if it was.
    pub folder: Option<String>,
}

impl SweepRow {
    /// Measures a run, and takes the warnings of its report.
    pub fn of(outcome: &Result<Dataset, Problem>) -> Self {
        match outcome {
            Ok(data) => Self {
                figures: Figure::ALL.iter().map(|figure| figure.of(data)).collect(),
                warnings: data.report.warnings.clone(),
                folder: None,
            },
            Err(problem) => Self { warnings: vec![problem.to_string()], ..Self::default() },
        }
    }

    /// The figure at a place of [`Figure::ALL`], unless the run lacks it.
    pub fn figure(&self, at: usize) -> Option<f64> {
        *self.figures.get(at)?
    }
}

/// Writes `sweep.csv` for the first runs of a sweep. A figure that no run has gets no column.
pub fn write_sweep(
    sweep: &Sweep,
    rows: &[SweepRow],
    separator: Separator,
    out: &mut dyn Write,
) -> io::Result<()> {
    write_table(sweep, rows, Export::new(Format::Csv, separator), out)
}

fn write_table(
    sweep: &Sweep,
    rows: &[SweepRow],
    export: Export,
    out: &mut dyn Write,
) -> io::Result<()> {
    let is_defined = |&at: &usize| rows.iter().any(|row| row.figure(at).is_some());
    let columns = Vec::from_iter((0..Figure::ALL.len()).filter(is_defined));
    let is_kept = rows.iter().any(|row| row.folder.is_some());
    let mut csv = Csv::new(out, export);
    let varied = sweep.variations().iter().map(|variation| variation.path.as_str());
    let figures = columns.iter().map(|&at| Figure::ALL[at].key);
    csv.header(
        varied
            .chain(["seed"])
            .chain(figures)
            .chain(is_kept.then_some("folder"))
            .chain(["warnings"]),
    )?;
    for (row, run) in rows.iter().zip(0..) {
        for (_, value) in sweep.settings(run) {
            match (value, value.as_f64()) {
                (_, Some(number)) => csv.number(number),
                (Value::String(text), _) => csv.text(text),
                (other, _) => csv.text(&other.to_string()),
            };
        }
        csv.text(&sweep.seed(run).to_string());
        for &at in &columns {
            match row.figure(at) {
                Some(number) => csv.number(number),
                None => csv.text(""),
            };
        }
        if is_kept {
            csv.text(row.folder.as_deref().unwrap_or_default());
        }
        csv.text(&row.warnings.join(" ")).end_row()?;
    }
    csv.finish()
}

impl Export {
    /// Like [`write_sweep`], with this export's separator and byte-order mark.
    pub fn write_sweep(
        self,
        sweep: &Sweep,
        rows: &[SweepRow],
        out: &mut dyn Write,
    ) -> io::Result<()> {
        write_table(sweep, rows, self, out)
    }

    /// Writes what `throng sweep --keep` does into one zip, for the runs that `rows` are about.
    /// `make` gives a run's data set, and is not asked for one that was refused.
    pub fn write_sweep_zip(
        self,
        sweep: &Sweep,
        mut rows: Vec<SweepRow>,
        make: &mut dyn FnMut(u32) -> io::Result<Dataset>,
        out: &mut dyn Write,
    ) -> io::Result<()> {
        let mut zip = Zip::new(out);
        for (row, run) in rows.iter_mut().zip(0..).filter(|(row, _)| !row.figures.is_empty()) {
            let folder = row.folder.insert(sweep.folder(run));
            self.add_to_zip(&mut zip, &format!("{folder}/"), &make(run)?, &mut |_| {})?;
        }
        zip.add(SWEEP_TABLE, &mut |out| self.write_sweep(sweep, &rows, out))?;
        zip.add("recipe.json", &mut |out| out.write_all(sweep.base().to_json().as_bytes()))?;
        zip.finish()
    }
}
