//! An experiment's rows as lines.

use throng_core::sweep::{Experiment, Figure, Sweep};
use throng_formats::SweepRow;
use throng_worker::messages::{Line, Lines};

const SCORES_LABEL: &str = "Each method's score (NMI)";

/// What can be plotted: each key with its name.
pub(super) fn measures(has_ground_truth: bool) -> Vec<(String, String)> {
    let scores = has_ground_truth.then_some((Experiment::SCORES, SCORES_LABEL));
    let others = Figure::NAMES.into_iter().filter(|(key, _)| !key.starts_with("nmi_"));
    scores.into_iter().chain(others).map(|(key, name)| (key.into(), name.into())).collect()
}

/// `setting` is the name of what is varied.
pub(super) fn title(experiment: &Experiment, setting: &str) -> String {
    let measure = match experiment.figures()[..] {
        [one] => Figure::NAMES[one].1,
        _ => SCORES_LABEL,
    };
    format!("{measure} by {setting}")
}

/// Each plotted figure's mean over the seeds that have run, with their range.
pub(super) fn lines(
    experiment: &Experiment,
    setting: &str,
    sweep: &Sweep,
    rows: &[SweepRow],
) -> Lines {
    let values = sweep.variations().iter().flat_map(|variation| &variation.values);
    let xs = Vec::from_iter(values.filter_map(|value| value.as_f64()));
    let line = |figure: usize| {
        let mut line = Line::new(Figure::NAMES[figure].1, vec![f64::NAN; xs.len()]);
        line.spread = vec![[f64::NAN; 2]; xs.len()];
        for (at, rows) in rows.chunks(sweep.seeds() as usize).take(xs.len()).enumerate() {
            let ys = Vec::from_iter(rows.iter().filter_map(|row| row.figure(figure)));
            line.ys[at] = ys.iter().sum::<f64>() / ys.len() as f64;
            line.spread[at] =
                [f64::min, f64::max].map(|end| ys.iter().copied().fold(f64::NAN, end));
        }
        line
    };
    let lines = experiment.figures().into_iter().map(line).collect();
    Lines { x_name: setting.into(), xs, lines, ..Lines::default() }
}
