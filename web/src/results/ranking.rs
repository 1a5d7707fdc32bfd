//! Who matters: two measures against each other, and what removing users does.

use leptos::prelude::*;
use throng_worker::ask;
use throng_worker::messages::Leader;

use crate::charts::{Chart, Figure};
use crate::forms::Select;
use crate::state::{App, app, numbers_of};

/// What can be compared: its key, its name, and the two columns that it starts with.
const SUBJECTS: [(&str, &str, [&str; 2]); 2] =
    [("users", "Users", ["degree", "betweenness"]), ("links", "Links", ["overlap", "betweenness"])];

#[component]
pub(super) fn WhoMatters() -> impl IntoView {
    let App { document, results, view, .. } = app();
    let of_links = RwSignal::new(false);
    let subject = move || SUBJECTS[usize::from(of_links.get())];
    let options = results.memo(move |shown| match of_links.get() {
        true => shown.summary.link_columns.clone(),
        false => numbers_of(shown),
    });
    let choices = RwSignal::new([String::new(), String::new()]);
    // A choice that the result does not have gives way to the usual one.
    let column = move |axis: usize| {
        let choice = choices.read()[axis].clone();
        let is_offered = options.read().iter().any(|(name, _)| *name == choice);
        if is_offered { choice } else { subject().2[axis].into() }
    };
    let question =
        move || Some(ask::Scatter { of_links: of_links.get(), columns: [0, 1].map(column) });
    let answers = results.both(|side| side.look_up(question));
    let chart = move || answers[1].get().map(|scatter| scatter.chart.clone()).unwrap_or_default();
    let charts = answers
        .map(|answer| Memo::new(move |_| Some(Chart::Lines(answer.get()?.chart.clone(), None))));
    let select = move |label: &'static str, axis: usize| {
        view! {
            <div class="pair">
                <label for=format!("axis-{axis}")>{label}</label>
                <Select
                    id=format!("axis-{axis}")
                    options=options
                    value=move || column(axis)
                    choose=move |name| choices.write()[axis] = name
                />
            </div>
        }
    };
    let choose_subject = move |key: String| {
        choices.set(Default::default());
        of_links.set(key == SUBJECTS[1].0);
    };
    let row = move |Leader { ids, name, values: [x, y] }: Leader| {
        let show = move |_| match <[String; 2]>::try_from(ids.clone()) {
            Ok(ends) => document.explore(|exploration| exploration.path = Some(ends)),
            Err(mut ids) => view.selected.set(ids.pop()),
        };
        view! {
            <tr>
                <th scope="row">
                    <button type="button" class="plain" on:click=show>
                        {name}
                    </button>
                </th>
                <td class="number">{y}</td>
                <td class="number">{x}</td>
            </tr>
        }
    };
    let rows = move || Some(answers[1].get()?.leaders.iter().cloned().map(row).collect_view());
    let y_name = move || chart().lines.pop().map(|line| line.name);
    view! {
        <div class="pair">
            <label for="ranked">"Compare"</label>
            <Select
                id="ranked"
                options=Vec::from(SUBJECTS.map(|(key, name, _)| (key.to_owned(), name.to_owned())))
                value=move || subject().0.to_owned()
                choose=choose_subject
            />
        </div>
        {select("Rank by", 1)}
        {select("Against", 0)}
        <Figure title=move || chart().title help=move || chart().help charts=charts />
        <div class="scrolling" tabindex="0" role="group" aria-label="The highest">
            <table class="users">
                <thead>
                    <tr>
                        <th scope="col">"The highest"</th>
                        <th scope="col" class="number">{y_name}</th>
                        <th scope="col" class="number">{move || chart().x_name}</th>
                    </tr>
                </thead>
                <tbody>{rows}</tbody>
            </table>
        </div>
    }
}

#[component]
pub(super) fn RemovalFigure() -> impl IntoView {
    let charts = app().results.both(|side| {
        let share = move || side.exploration().remove.map(|removal| 100.0 * removal.share);
        // The curves are the same for every share, so moving the slider does not ask again.
        let curve = side.look_up(move || {
            let mut exploration = side.exploration();
            exploration.remove.as_mut()?.share = 0.0;
            Some(ask::RemovalCurve { exploration })
        });
        Memo::new(move |_| Some(Chart::Lines((*curve.get()?).clone(), share())))
    });
    view! {
        <Figure
            title="The largest piece as users are removed"
            charts=charts
            help="Users are ranked once, before any is removed. The line for random removal is the \
                  mean of several tries."
        />
    }
}
