//! An experiment's rows as lines.

use throng_core::Recipe;
use throng_core::sweep::{Experiment, Figure, Sweep};
use throng_formats::SweepRow;
use throng_worker::messages::{Line, Lines};

const SCORES_LABEL: &str = "Each method's score (NMI)";
const REACH_LABEL: &str = "Share reached in the largest communities";

/// What can be plotted: each key with its name.
pub(super) fn measures(recipe: &Recipe) -> Vec<(String, String)> {
    let (of_network, of_contagion) = Figure::ALL_NAMES.split_at(Figure::NAMES.len());
    let of_contagion = of_contagion.iter().copied().chain([(Experiment::REACH, REACH_LABEL)]);
    let scores = recipe.has_ground_truth().then_some((Experiment::SCORES, SCORES_LABEL));
    let all = of_contagion.filter(|_| recipe.contagion.is_some()).chain(scores);
    let all = all.chain(of_network.iter().copied());
    all.filter(|(key, _)| !key.starts_with("nmi_") && !key.starts_with("reached_"))
        .map(|(key, name)| (key.into(), name.into()))
        .collect()
}

/// `setting` is the name of what is varied.
pub(super) fn title(experiment: &Experiment, setting: &str) -> String {
    let measure = match experiment.figures()[..] {
        _ if experiment.measure.starts_with(Experiment::REACH) => REACH_LABEL,
        [one] => Figure::ALL_NAMES[one].1,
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
        let mut line = Line::new(Figure::ALL_NAMES[figure].1, vec![f64::NAN; xs.len()]);
        line.spread = vec![[f64::NAN; 2]; xs.len()];
        for (at, rows) in rows.chunks(sweep.seeds() as usize).take(xs.len()).enumerate() {
            let ys = Vec::from_iter(rows.iter().filter_map(|row| row.figure(figure)));
            line.ys[at] = ys.iter().sum::<f64>() / ys.len() as f64;
            line.spread[at] =
                [f64::min, f64::max].map(|end| ys.iter().copied().fold(f64::NAN, end));
        }
        line
    };
    let mut lines = Vec::from_iter(experiment.figures().into_iter().map(line));
    let are_communities = experiment.measure == Experiment::REACH;
    lines.retain(|line| !are_communities || line.ys.iter().any(|y| y.is_finite()));
    Lines { x_name: setting.into(), xs, lines, are_communities, ..Lines::default() }
}
