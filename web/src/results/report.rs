use leptos::prelude::*;
use throng_core::Recipe;
use throng_core::activity::ActivityReport;
use throng_core::network::{SocietyReport, Target};
use throng_core::report::{AttributeReport, Report, SeedReport};
use throng_core::words::{as_contacts, counted, decimal, percent, thousands};
use throng_worker::messages::{ColumnOf, Conflict};
use throng_worker::remedy::Remedy;

use crate::browser::focus_soon;
use crate::charts::{Table, TableView};
use crate::state::{App, app};
use crate::wording::{communities_without_home, popularity_gap, sentence};

/// The report in plain words: what could not be met, and then what was.
#[component]
pub fn ReportInWords() -> impl IntoView {
    let results = app().results;
    let remarks = results.memo(|shown| {
        let more = Some(shown.summary.conflicts.1).filter(|&more| more > 0);
        let more = more.map(|more| format!("report.json has {} more.", counted(more, "conflict")));
        let warnings = shown.summary.warnings.iter().map(|warning| warning.message.clone());
        Vec::from_iter(more.into_iter().chain(warnings))
    });
    let has_conflicts = results.memo(|shown| !shown.summary.conflicts.0.is_empty());
    let is_society = results.memo(|shown| shown.summary.report.society.is_some());
    let all_is_well = move || match is_society.get() {
        true => "None.",
        false => "None: in each community, the most common values are those of its profile.",
    };
    let findings = results.memo(|shown| findings(&shown.summary.report, &shown.work.recipe));
    let requested =
        results.memo(|shown| requests(&shown.summary.report, shown.summary.activity.as_ref()));
    let list = |lines: Memo<Vec<String>>| {
        move || lines.get().into_iter().map(|line| view! { <li>{line}</li> }).collect_view()
    };
    view! {
        <h2>"Conflicts and warnings"</h2>
        <p class="help" hidden=move || has_conflicts.get() || !remarks.read().is_empty()>
            {all_is_well}
        </p>
        <ConflictList />
        <ul class="remarks">{list(remarks)}</ul>
        <h2>"What was achieved"</h2>
        <ul class="findings">{list(findings)}</ul>
        <TableView
            label="Figures by attribute"
            table=results.memo(|shown| by_attribute(&shown.summary.report))
        />
        <Show when=move || !requested.read().rows.is_empty()>
            <TableView label="Targets and rules" table=requested />
        </Show>
    }
}

/// Lists the conflicts, where a community does not follow its profile, each with its remedy.
#[component]
pub fn ConflictList(
    /// If this is set, only the conflicts of this column are listed.
    #[prop(into, optional)]
    only: Signal<Option<ColumnOf>>,
) -> impl IntoView {
    let App { document, runner, results, .. } = app();
    let conflicts = results.memo(move |shown| {
        let is_wanted = |conflict: &&Conflict| {
            only.get().is_none_or(|only| only == ColumnOf::Recipe(conflict.attribute))
        };
        Vec::from_iter(shown.summary.conflicts.0.iter().filter(is_wanted).cloned())
    });
    let button = move |(label, remedy): (String, Remedy)| {
        let apply = move |_| {
            document.edit(|recipe| remedy.apply(&mut recipe.people));
            focus_soon("results-panel".into());
        };
        // A remedy only fits the settings that had the conflict.
        view! {
            <button type="button" disabled=move || runner.is_stale() on:click=apply>
                {label}
            </button>
        }
    };
    let item = move |Conflict { text, remedy, .. }: Conflict| {
        view! {
            <li>
                <p>{text}</p>
                {remedy.map(button)}
            </li>
        }
    };
    view! {
        <ul class="remarks" hidden=move || conflicts.read().is_empty()>
            {move || conflicts.get().into_iter().map(item).collect_view()}
        </ul>
    }
}

fn findings(report: &Report, recipe: &Recipe) -> Vec<String> {
    let users = f64::from(report.users);
    let mut values = report.attributes.iter().flat_map(|attribute| &attribute.values);
    let is_exact =
        values.all(|value| (f64::from(value.count) - value.requested * users).abs() < 1.0);
    let modularity = decimal(report.modularity, 3);
    let mut lines = vec![format!("{}, with modularity {modularity}.", report.headline())];
    lines.extend(report.society.as_ref().map(society_in_words));
    lines.extend(communities_without_home(report));
    lines.extend(report.total_variation.map(percent).map(|share| match is_exact {
        true => "Every value is held by as many users as requested, to within one.".into(),
        false => format!(
            "In the average attribute, {share} of users would have to change value to meet the \
             requested frequencies."
        ),
    }));
    if let Some(share) = report.profile_share.map(percent) {
        lines.push(format!("Users hold their profile's value {share} of the time."));
    }
    let in_its_words = |line: String| if recipe.has_contacts() { as_contacts(&line) } else { line };
    if let Some(assortativity) = report.assortativity {
        lines.push(in_its_words(format!(
            "Assortativity is {}: at 0 friends are no more alike than strangers, and at 1 they \
             are the same.",
            decimal(assortativity, 3)
        )));
    }
    lines.extend(seed_findings(&report.seeds).map(in_its_words));
    lines.extend(report.attributes.iter().filter_map(cost_of_rules));
    lines.extend(report.attributes.iter().filter_map(|it| popularity_gap(it, recipe)));
    lines
}

fn society_in_words(society: &SocietyReport) -> String {
    let households: f64 = society.households.iter().map(|count| count.achieved).sum();
    format!(
        "The town has {} and {} in {}, with {}. Half have left home by the age of {:.0}.",
        counted(society.adults, "adult"),
        counted(society.people - society.adults, "minor"),
        counted(households as u64, "household"),
        counted(society.friendships, "friendship"),
        society.leaving_home
    )
}

fn cost_of_rules(attribute: &AttributeReport) -> Option<String> {
    let cost = attribute.cost_of_rules?;
    let shares = cost.profile_share_before.zip(cost.profile_share_after).map(|(before, after)| {
        format!(
            ", and those who held their profile's value went from {} to {}",
            percent(before),
            percent(after)
        )
    });
    Some(format!(
        "The rules of {} moved {}{}.",
        attribute.name,
        counted(cost.moved, "user"),
        shares.unwrap_or_default()
    ))
}

/// The network's targets and each dial and rule, as requested and as achieved.
fn requests(report: &Report, activity: Option<&ActivityReport>) -> Table {
    let inside = report.inside.iter().map(|target| ("links inside communities", target));
    let of_network =
        inside.chain(report.targets.iter().map(|(key, target)| (key.as_str(), target)));
    let has_fans = report.targets.get("follows.celebrities").is_some_and(|it| it.achieved > 0.0);
    let mut rows = Vec::from_iter(of_network.map(|(key, target)| {
        let (of, key) = match key.strip_prefix("follows.") {
            Some(key) => ("Followers", key),
            None => (if has_fans { "Network, before fans" } else { "Network" }, key),
        };
        let name = sentence(&key.replace('_', " ")).replace('.', "");
        vec![
            of.into(),
            format!("{name} {}", decimal(target.requested, 3)),
            decimal(target.achieved, 3),
        ]
    }));
    for attribute in &report.attributes {
        let dials = [
            ("Homophily", attribute.homophily),
            ("Correlation with degree", attribute.with_degree),
        ];
        for (name, target) in dials.into_iter().filter_map(|(name, target)| Some((name, target?))) {
            let [requested, achieved] =
                [target.requested, target.achieved].map(|figure| decimal(figure, 3));
            rows.push(vec![attribute.name.clone(), format!("{name} {requested}"), achieved]);
        }
        rows.extend(
            attribute
                .rules
                .iter()
                .map(|rule| vec![attribute.name.clone(), rule.rule.clone(), rule.outcome()]),
        );
    }
    rows.extend(activity.into_iter().flat_map(activity_rows));
    Table { columns: ["Of", "Requested", "Achieved"].map(String::from).into(), rows }
}

fn activity_rows(report: &ActivityReport) -> Vec<Vec<String>> {
    let row = |name: &str, Target { requested, achieved, .. }, write: fn(f64) -> String| {
        vec!["Activity".into(), format!("{} {name}", write(requested)), write(achieved)]
    };
    let totals =
        report.totals().map(|(name, target)| row(name, target, |count| thousands(count as u64)));
    let shares = report.shares().map(|(name, target)| row(&format!("of {name}"), target, percent));
    let delay = report
        .reply_minutes
        .map(|target| row("minutes to an answer", target, |time| decimal(time, 1)));
    totals.into_iter().chain(shares).chain(delay).collect()
}

fn seed_findings(seeds: &SeedReport) -> [String; 2] {
    let (count, coverage) = (counted(seeds.count, "user"), percent(seeds.coverage));
    let tolerance = format!("the tolerance of {}", seeds.delta);
    let verdict = match seeds.within_delta {
        true => format!("within {tolerance}"),
        false => format!("and no try came within {tolerance}, so the best connected were kept"),
    };
    [
        format!("Starters ({count}) and their friends make up {coverage} of users."),
        format!(
            "They differ from everyone by {} in degree and {} in clustering, {verdict}.",
            decimal(seeds.degree_distance, 3),
            decimal(seeds.clustering_distance, 3),
        ),
    ]
}

fn by_attribute(report: &Report) -> Table {
    let rows = report.attributes.iter().filter(|attribute| !attribute.values.is_empty()).map(
        |attribute| {
            let share = attribute.profile_share.map_or("–".into(), percent);
            vec![
                attribute.name.clone(),
                share,
                attribute.assortativity.map_or("–".into(), |r| decimal(r, 3)),
                thousands(attribute.moved),
            ]
        },
    );
    Table {
        columns: ["Attribute", "As profile", "Assortativity", "Moved"].map(String::from).into(),
        rows: rows.collect(),
    }
}
