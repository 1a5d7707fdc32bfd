//! The Charts tab. What is being edited comes first, and details are folded away.

use leptos::prelude::*;

use super::activity::ActivityFigures;
use super::attributes::RequestedCharts;
use super::breakdown::BreakdownFigure;
use super::communities::{MixingFigure, ProfileAndMembers, sizes_chart};
use super::contagion::ContagionFigures;
use super::crossing::AnyCrossing;
use super::ranking::RemovalFigure;
use super::skills::SkillCharts;
use super::society::SocietyFigures;
use crate::charts::Figure;
use crate::forms::Fold;
use crate::state::{App, Step, app};

#[component]
pub fn Charts() -> impl IntoView {
    let App { document, results, view, .. } = app();
    let is_removing = Memo::new(move |_| document.exploration().read().remove.is_some());
    let has_contagion =
        results.memo(move |shown| shown.summary.contagion.is_some() && !view.hides_outcome());
    let has_skills = results.memo(|shown| shown.summary.skills.is_some());
    let has_activity = results.memo(|shown| shown.summary.activity.is_some());
    let is_society = results.memo(|shown| shown.summary.report.society.is_some());
    let edits_activity = Memo::new(move |_| view.step.get() == Step::Activity);
    let of_activity = move || {
        view! {
            <Show when=move || has_activity.get()>
                <ActivityFigures />
            </Show>
            <Show when=move || has_skills.get()>
                <SkillCharts />
            </Show>
        }
    };
    view! {
        <Show when=move || is_removing.get()>
            <RemovalFigure />
        </Show>
        <Show when=move || has_contagion.get()>
            <ContagionFigures />
        </Show>
        <Show when=move || edits_activity.get()>{of_activity()}</Show>
        <Show when=move || is_society.get()>
            <SocietyFigures />
        </Show>
        <BreakdownFigure />
        <Figure
            title="Community sizes"
            charts=results.both(|side| side.memo(|shown| Some(sizes_chart(&shown.summary))))
        />
        <Show when=move || !edits_activity.get()>{of_activity()}</Show>
        <MixingFigure />
        <Fold title="Two attributes together">
            <AnyCrossing />
        </Fold>
        <Fold title="Profile and members">
            <ProfileAndMembers />
        </Fold>
        <Fold title="Requested and achieved">
            <RequestedCharts />
        </Fold>
    }
}
