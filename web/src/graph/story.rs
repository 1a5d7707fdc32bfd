//! "How it was made": the method's steps on the graph, after Figure 3 of the MEDICI paper.

use leptos::prelude::*;
use throng_core::recipe::Frequencies;
use throng_core::words::{counted, decimal, percent, quoted};
use throng_worker::messages::{Colouring, ColumnOf, Step};

use super::GraphState;
use crate::browser::focus_soon;
use crate::forms::IconButton;
use crate::state::{App, RunResult, ViewState, app, columns_of};

const STEPS: [(&str, Option<Step>); 5] = [
    ("Communities", None),
    ("Starters", Some(Step::Seeds)),
    ("Their friends", Some(Step::Neighbours)),
    ("The rest", Some(Step::Rest)),
    ("Corrections", Some(Step::Correction)),
];

/// The story follows the attribute that is chosen for colour.
fn attribute(chosen: Colouring) -> usize {
    if let Colouring::Column(ColumnOf::Recipe(place)) = chosen { place } else { 0 }
}

pub(super) fn colouring(story: Option<usize>, chosen: Colouring) -> Colouring {
    story.map_or(chosen, |at| {
        STEPS[at].1.map_or(Colouring::Community, |step| Colouring::Step(step, attribute(chosen)))
    })
}

pub(super) fn toggle(view: ViewState, state: GraphState) {
    state.story.update(|story| *story = story.xor(Some(0)));
    view.selected.set(None);
    view.snapshot.set(None);
    focus_soon("story-next".into());
}

fn sentence(shown: &RunResult, step: Option<Step>, attribute: usize) -> String {
    let (report, spread) = (&shown.summary.report, shown.work.recipe.people.spread);
    let neighbours = ((report.seeds.coverage * f64::from(report.users)).round() as u32)
        .saturating_sub(report.seeds.count);
    let given = shown.work.recipe.people.attributes.get(attribute);
    let Some(attribute) = report.attributes.get(attribute) else {
        return "There are no attributes to spread. Add one in the Attributes step.".into();
    };
    let name = quoted(&attribute.name);
    if given.is_some_and(|given| given.learnt.is_some()) {
        return format!(
            "{name} was learnt from real people, so it does not spread in these steps. Its values \
             are dealt out as its decision tree says, and users then swap them until its \
             correlations are met."
        );
    }
    let further = [
        attribute
            .cost_of_rules
            .map(|cost| format!("its rules change the value of {}", counted(cost.moved, "user"))),
        attribute.homophily.map(|target| {
            format!("users swap values until the assortativity is {}", decimal(target.achieved, 2))
        }),
    ];
    let further = Vec::from_iter(further.into_iter().flatten());
    match step {
        Some(Step::Correction) if !further.is_empty() => format!(
            "To meet the frequencies of {name}, another value is given to {}. Then {}. Those who \
             changed are ringed.",
            counted(attribute.moved, "user"),
            further.join(", and ")
        ),
        None => format!(
            "The users fall into {}, each with a profile: its typical member. Next we follow one \
             attribute, {name}.",
            counted(report.communities, "community")
        ),
        Some(Step::Seeds) => format!(
            "Starters ({}, ringed) are spread through each community, at least three links apart \
             within it. They take {name} from its profile.",
            counted(report.seeds.count, "user")
        ),
        Some(Step::Neighbours) => format!(
            "The starters' friends ({}) copy their starter with a chance of {}. Otherwise they \
             draw a value, with a preference for those close to the starter's.",
            counted(neighbours, "user"),
            percent(1.0 - spread.diversity)
        ),
        Some(Step::Rest) => format!(
            "Working outwards, the rest ({}) mostly take the value that is most common among \
             their friends.",
            counted(report.users - report.seeds.count - neighbours, "user")
        ),
        Some(Step::Correction) if spread.frequencies == Frequencies::Free => {
            "Frequencies are set to Free, so nobody is moved, and the totals are whatever the \
             spreading gave."
                .into()
        }
        Some(Step::Correction) => format!(
            "To meet the requested frequencies of {name} exactly, as few as possible ({}, ringed) \
             get another value, starting with those who do not hold their profile's value.",
            counted(attribute.moved, "user")
        ),
    }
}

#[component]
pub(super) fn Story(state: GraphState) -> impl IntoView {
    let App { results, view, .. } = app();
    let at = move || state.story.get().unwrap_or_default();
    let chosen = view.chosen_column(results);
    let followed = results.memo(move |shown| {
        chosen.get().into_iter().chain(columns_of(shown)).find_map(|column| match column.what {
            ColumnOf::Recipe(place) => Some((place, column.key)),
            _ => None,
        })
    });
    let place = move || followed.get().map_or(usize::MAX, |(place, _)| place);
    // The story ends when the dots are coloured by anything but an invented attribute.
    let colouring = view.colouring(results);
    Effect::new(move || {
        let chosen = colouring.get().map(|colouring| colouring.what);
        if !matches!(chosen, Some(Colouring::Column(ColumnOf::Recipe(_)))) {
            state.story.set(None);
        }
    });
    let text = results.memo(move |shown| sentence(shown, STEPS[at()].1, place()));
    let go = move |step: usize| {
        // Choose the attribute too, so that the list of colourings names what is shown.
        followed.get().inspect(|(_, key)| view.colour_by(key.clone()));
        state.story.set(Some(step).filter(|&step| step < STEPS.len()));
    };
    view! {
        <section
            class="story"
            aria-label="How it was made"
            hidden=move || state.story.read().is_none()
        >
            <div aria-live="polite">
                <h2>{move || format!("{} of {}: {}", at() + 1, STEPS.len(), STEPS[at()].0)}</h2>
                <p>{text}</p>
            </div>
            <div class="row">
                <IconButton
                    icon="close"
                    label="Leave the steps"
                    press=move || state.story.set(None)
                />
                <IconButton
                    icon="left"
                    label="Previous step"
                    disabled=move || at() == 0
                    press=move || go(at() - 1)
                />
                <button
                    type="button"
                    class="primary"
                    id="story-next"
                    on:click=move |_| go(at() + 1)
                >
                    {move || if at() + 1 < STEPS.len() { "Next" } else { "Done" }}
                </button>
            </div>
        </section>
    }
}
