//! The results: charts, tables, the report and the files.

mod activity;
mod attributes;
mod breakdown;
mod charts;
mod communities;
mod contagion;
mod crossing;
mod double;
mod files;
mod likeness;
mod panels;
mod ranking;
mod report;
mod scores;
mod skills;
mod society;
mod users;

use leptos::prelude::*;

pub use crossing::CrossFigure;

use crate::forms::{Tabs, tabs};
use crate::state::{App, ResultTab, app};

/// The label of the community in view; blank for everyone.
#[derive(Clone, Copy, Default)]
struct ChosenCommunity(RwSignal<String>);

tabs! {
    ResultTab {
        Charts "Charts" => charts::Charts,
        Measures "Measures" => panels::MeasuresPanel,
        Time "Time" => panels::TimePanel,
        Users "Users" => users::UserTable,
        Report "Report" => report::ReportInWords,
        Files "Files" => files::FileList,
    }
}

#[component]
pub fn ResultsPane() -> impl IntoView {
    provide_context(ChosenCommunity::default());
    let App { results, view, .. } = app();
    let chosen = view.tab;
    let has_time = results.memo(|shown| shown.summary.times.len() > 1);
    let has_remarks = results
        .memo(|shown| !shown.summary.conflicts.0.is_empty() || !shown.summary.warnings.is_empty());
    let has_users = move || chosen.get() == ResultTab::Users;
    view! {
        <section class="results" aria-label="Results" class:users-open=has_users>
            <Tabs
                label="Results"
                chosen=chosen
                is_offered=move |tab| tab != ResultTab::Time || has_time.get()
                is_flagged=move |tab| tab == ResultTab::Report && has_remarks.get()
            />
        </section>
    }
}
