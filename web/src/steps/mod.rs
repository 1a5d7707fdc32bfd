//! The steps: everything that edits the recipe.

mod activity;
mod assignment;
mod attributes;
mod contagion;
mod item;
mod look_alike;
mod network;
mod pasting;
mod profiles;
mod skills;

use leptos::prelude::*;
use throng_core::communities::CommunityMethod;
use throng_core::words::decimal;
use throng_core::{Problem, Recipe};
use throng_worker::ask;

pub use look_alike::Disclosures;

use crate::forms::{Tabs, VariantForm, tabs};
use crate::state::{App, Step, app};
use crate::wording::communities_without_home;

tabs! {
    Step {
        Network "Network" => network::NetworkStep,
        Communities "Communities" => CommunitiesStep,
        Attributes "Attributes" => attributes::AttributesStep,
        Profiles "Profiles" => profiles::ProfilesStep,
        Activity "Activity" => activity::ActivityStep,
    }
}

/// The step where a problem can be mended. Those of the files are mended among the results.
pub fn step_of(problem: &Problem) -> Option<Step> {
    Some(match problem.field.split(['.', '[']).take(2).collect::<Vec<_>>()[..] {
        ["output", ..] => return None,
        ["communities", ..] => Step::Communities,
        ["people", "attributes" | "class" | "invent" | "locale"] => Step::Attributes,
        ["follows", ..] => Step::Network,
        [key, ..] if Recipe::OPTIONAL_PARTS.iter().any(|part| part.key == key) => Step::Activity,
        ["people", ..] => Step::Profiles,
        _ => Step::Network,
    })
}

#[component]
pub fn Steps() -> impl IntoView {
    let App { runner, view, .. } = app();
    let has_problem =
        move |step| runner.problems().iter().any(|problem| step_of(problem) == Some(step));
    view! {
        <section class="steps" aria-label="Settings">
            <Tabs label="Steps" chosen=view.step is_offered=|_| true is_flagged=has_problem />
        </section>
    }
}

#[component]
fn CommunitiesStep() -> impl IntoView {
    let results = app().results;
    let by_chance = results.query_exactly(|| Some(ask::ModularityByChance));
    let notes = results.memo(move |shown| {
        let modularity = decimal(shown.summary.report.modularity, 3);
        let verdict = match by_chance.get().and_then(|figure| *figure) {
            Some(figure) => format!(
                "Modularity is {modularity}. With the links shuffled, the method finds {}. Only a \
                 figure well above that shows communities.",
                decimal(figure, 3)
            ),
            None => format!("Modularity is {modularity}."),
        };
        let notes = shown.summary.community_notes.iter().cloned();
        Vec::from_iter(
            notes.chain(communities_without_home(&shown.summary.report)).chain([verdict]),
        )
    });
    view! {
        <p class="lead">
            "A community is a group of users, usually with many links among them. Each community \
             has a profile: its typical member."
        </p>
        <VariantForm
            stage="communities"
            tag="method"
            label="Method"
            variants=CommunityMethod::VARIANTS
        >
            <div class="note">
                {move || notes.get().into_iter().map(|note| view! { <p>{note}</p> }).collect_view()}
            </div>
        </VariantForm>
    }
}
