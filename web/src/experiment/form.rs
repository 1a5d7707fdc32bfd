//! What an experiment varies, and what it measures.

use leptos::prelude::*;
use throng_core::sweep::{Experiment, Setting};

use super::chart::measures;
use crate::forms::{Entry, Select, parse_number};
use crate::state::{App, Sharing, ViewState, app};

type Reader = fn(&Experiment) -> f64;
type Writer = fn(&mut Experiment, f64);

/// Each box's name, whether it takes whole numbers, and its field.
const NUMBERS: [(&str, bool, Reader, Writer); 4] = [
    ("From", false, |plan| plan.from, |plan, number| plan.from = number),
    ("To", false, |plan| plan.to, |plan, number| plan.to = number),
    ("Steps", true, |plan| plan.steps.into(), |plan, number| plan.steps = number as u32),
    ("Seeds", true, |plan| plan.seeds.into(), |plan, number| plan.seeds = number as u32),
];

fn edit(view: ViewState, sharing: Sharing, change: impl FnOnce(&mut Experiment)) {
    view.experiment.write().as_mut().map(change);
    sharing.update_address();
}

#[component]
pub(super) fn ExperimentForm(experiment: Memo<Experiment>) -> impl IntoView {
    let App { document, view, sharing, .. } = app();
    // What is chosen stays in its list, even where the recipe no longer has it.
    let with_chosen = |mut all: Vec<(String, String)>, chosen: String| {
        all.extend(all.iter().all(|(key, _)| *key != chosen).then(|| (chosen.clone(), chosen)));
        all
    };
    let settings = move || {
        let all = Setting::all(&document.work().read().recipe).into_iter();
        with_chosen(
            all.map(|setting| (setting.path, setting.label)).collect(),
            experiment.get().vary,
        )
    };
    let measures =
        move || with_chosen(measures(&document.work().read().recipe), experiment.get().measure);
    let vary = move |path: String| {
        let Experiment { from, to, steps, .. } =
            Experiment::of(&path, &document.work().read().recipe);
        edit(view, sharing, |experiment| {
            (experiment.vary, experiment.from, experiment.to, experiment.steps) =
                (path, from, to, steps)
        });
    };
    let number = move |(name, is_whole, get, set): (&'static str, bool, Reader, Writer)| {
        let commit = move |text: String| {
            let number =
                parse_number(&text, is_whole).filter(|number| !is_whole || number.fract() == 0.0);
            let expected = if is_whole { "must be a whole number" } else { "must be a number" };
            number
                .map(|number| edit(view, sharing, |experiment| set(experiment, number)))
                .ok_or(expected.to_owned())
        };
        let id = format!("experiment-{name}");
        view! {
            <div class="field">
                <label for=id.clone()>{name}</label>
                <Entry
                    id=id
                    value=move || get(&experiment.read()).to_string()
                    commit=commit
                    is_number=true
                />
            </div>
        }
    };
    view! {
        <div class="plan">
            <div class="field wide">
                <label for="experiment-vary">"Vary"</label>
                <Select
                    id="experiment-vary"
                    options=settings
                    value=move || experiment.get().vary
                    choose=vary
                />
            </div>
            <div class="field wide">
                <label for="experiment-measure">"Measure"</label>
                <Select
                    id="experiment-measure"
                    options=measures
                    value=move || experiment.get().measure
                    choose=move |key| edit(view, sharing, |experiment| experiment.measure = key)
                />
            </div>
            {NUMBERS.map(number)}
        </div>
    }
}
