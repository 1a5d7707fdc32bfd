//! The Experiment view: one setting over a range and several seeds, in place of the picture.

mod chart;
mod form;
mod runs;

use leptos::prelude::*;
use throng::ContagionModel;
use throng_core::sweep::{Experiment, Setting};
use throng_core::words::counted;

use crate::browser::focus_soon;
use crate::charts::{Chart, Figure};
use crate::forms::{FieldProblem, Icon, IconButton};
use crate::state::{App, Document, Pane, Sharing, ViewState, app, strength_setting};
use runs::{Plan, Runs};

/// Shows the view, as it was last if that fits the recipe. Otherwise, it starts on the spread of
/// a contagion or on the strength of the communities, where the recipe has those.
pub fn open(document: Document, view: ViewState) {
    let recipe = document.work().get_untracked().recipe;
    let of_contagion = recipe.contagion.as_ref().map(|contagion| match contagion.model {
        ContagionModel::Threshold => "contagion.threshold",
        _ => "contagion.chance",
    });
    let path = of_contagion.or(strength_setting(&recipe.network).map(|(path, _)| path));
    let path = path.map(String::from);
    let path = path.or_else(|| Some(Setting::all(&recipe).into_iter().next()?.path));
    let mut experiment = Experiment::of(&path.unwrap_or_default(), &recipe);
    if experiment.vary.starts_with("people.") {
        experiment.measure = "assortativity".into();
    } else if of_contagion.is_none() && !recipe.has_ground_truth() {
        experiment.measure = "modularity".into();
    }
    let last = view.last_experiment().map(|(last, _)| last);
    let experiment = last.filter(|last| last.setting(&recipe).is_ok()).unwrap_or(experiment);
    view.experiment.write().get_or_insert(experiment);
    view.pane.set(Pane::Picture);
    view.selected.set(None);
    focus_soon("experiment-vary".into());
}

#[component]
pub fn ExperimentView() -> impl IntoView {
    let App { document, drafts, view, sharing, notices, .. } = app();
    let export = view.export;
    // Keep the last experiment while the view is closing, since its components still read it.
    let experiment = Memo::new(move |last: Option<&Experiment>| {
        view.experiment.get().or(last.cloned()).unwrap_or_default()
    });
    let plan = Memo::new(move |_| Plan::new(experiment.get(), document.work().get()));
    let runs = Runs::follow(notices, drafts, plan);
    let setting = Memo::new(move |_| {
        let experiment = experiment.get();
        experiment
            .setting(&document.work().read().recipe)
            .map_or(experiment.vary, |setting| setting.label)
    });
    let chart = Memo::new(move |_| {
        let (experiment, sweep) = (experiment.get(), plan.get().ok()?.sweep);
        let present = experiment
            .value_in(&document.work().read().recipe)
            .filter(|x| (experiment.from..=experiment.to).contains(x));
        Some(Chart::Lines(
            chart::lines(&experiment, &setting.read(), &sweep, &runs.rows.read()),
            present,
        ))
    });
    let all = move || plan.read().as_ref().map_or(0, |plan| plan.sweep.runs());
    let finished = move || runs.rows.read().len() as u32;
    let is_busy = move || runs.progress.read().is_some();
    let state = move || match runs.progress.get() {
        Some(progress) => format!("{}…", progress.activity),
        None if finished() < all() => format!("{} of {}", finished(), counted(all(), "run")),
        None => counted(all(), "run"),
    };
    let close = move || {
        view.experiment.set(None);
        sharing.update_address();
        focus_soon("graph".into());
    };
    let download = move |(text, has_data): (&'static str, bool)| {
        view! {
            <button
                type="button"
                aria-label=format!("Download {}", text.to_lowercase())
                disabled=move || is_busy() || finished() == 0
                on:click=move |_| runs.download(export.get(), has_data)
            >
                <Icon name="download" />
                {text}
            </button>
        }
    };
    view! {
        <section
            class="experiment"
            aria-label="Experiment"
            class:in-lesson=move || view.lesson.read().is_some()
        >
            <div class="row">
                <h2>"Experiment"</h2>
                <small>{state}</small>
                <button
                    type="button"
                    class:primary=move || !is_busy()
                    hidden=move || !is_busy() && finished() == all()
                    on:click=move |_| if is_busy() { runs.cancel() } else { runs.resume() }
                >
                    {move || if is_busy() { "Cancel" } else { "Run" }}
                </button>
                <IconButton icon="close" label="Close the experiment" press=close />
                <progress
                    aria-label="The experiment's progress"
                    hidden=move || !is_busy()
                    value=move || runs.progress.get().map_or(0.0, |progress| progress.done)
                ></progress>
            </div>
            <form::ExperimentForm experiment=experiment />
            <FieldProblem message=move || plan.get().err().map(|problem| problem.message) />
            <Figure
                title=move || chart::title(&experiment.read(), &setting.read())
                charts=[Memo::new(|_| None), chart]
                help="A line is the mean over the random seeds, and its band runs from the lowest \
                      result to the highest. The upright line is your present setting."
            />
            <p class="help">{move || remark(runs, &experiment.read())}</p>
            <div class="row wrapping">
                {[("The table", false), ("Every data set", true)].map(download)}
                <button
                    type="button"
                    aria-label="Download the recipe"
                    on:click=move |_| sharing.after_disclosure(Sharing::export_recipe)
                >
                    <Icon name="download" />
                    "The recipe"
                </button>
            </div>
        </section>
    }
}

/// What the chart cannot show: runs that were refused or warned, and a measure that none has.
fn remark(runs: Runs, experiment: &Experiment) -> Option<String> {
    let (rows, figures) = (runs.rows.read(), experiment.figures());
    let is_plotted = rows.iter().any(|row| figures.iter().any(|&at| row.figure(at).is_some()));
    if !is_plotted && rows.iter().any(|row| !row.figures.is_empty()) {
        return Some("These networks do not have this measure. Choose another.".into());
    }
    let warned = rows.iter().filter_map(|row| row.warnings.first());
    let (count, first) = (warned.clone().count() as u32, warned.clone().next()?);
    Some(format!("The table has warnings for {}. The first: {first}", counted(count, "run")))
}
