//! Which community takes after which profile.

use leptos::prelude::*;
use leptos::task::spawn_local;
use throng_core::recipe::PeopleSettings;
use throng_core::words::{counted, quoted, shortened};
use throng_worker::ask;
use throng_worker::messages::CommunityRow;

use crate::browser::focus_soon;
use crate::forms::{FieldProblem, Pager, Select, Swatch};
use crate::palette;
use crate::state::{App, Document, Results, Runner, app};

/// Edits the profiles while every community keeps the profile that it has. Otherwise, profiles that
/// were handed to the communities in order would shift.
pub fn edit_profiles(
    document: Document,
    results: Results,
    change: impl FnOnce(&mut PeopleSettings),
) {
    let shown = results.shown().get_untracked();
    document.edit(|recipe| {
        let people = &mut recipe.people;
        for (community, profile) in shown.iter().flat_map(|shown| &shown.summary.assignment) {
            if people.profiles.iter().any(|listed| listed.name == *profile) {
                people.assignment.entry(community.clone()).or_insert_with(|| Some(profile.clone()));
            }
        }
        change(people);
    });
}

#[component]
pub fn Assignment(#[prop(into)] show_profile: Callback<(usize,)>) -> impl IntoView {
    let App { document, runner, results, .. } = app();
    let page = RwSignal::new(0);
    let rows = results.query(move || Some(ask::Communities { page: page.get() }));
    let rows = Memo::new(move |_| rows.get().as_deref().cloned().unwrap_or_default());
    let problem = Signal::derive(move || runner.problem_at("people.assignment"));
    let drop_unknown = move |_| document.edit(|recipe| recipe.people.drop_unknown_profiles());
    let key = |row: &CommunityRow| format!("{} {} {}", row.rank, row.size, row.label);
    let keys = move || rows.read().iter().map(key).collect::<Vec<_>>();
    let assignment_row = move |row_key: String| {
        let find = move || rows.read().iter().find(|row| key(row) == row_key).cloned();
        let row = untrack(&find);
        let given = Memo::new(move |_| find().and_then(|row| row.profile));
        row.map(|row| view! { <AssignmentRow row=row given=given show_profile=show_profile /> })
    };
    view! {
        <div class="assignment" role="group" aria-label="Profiles of the communities">
            <For each=keys key=Clone::clone children=assignment_row />
        </div>
        <Pager
            page=page
            total=results.memo(|shown| shown.summary.report.communities)
            noun="communities"
        />
        <FieldProblem message=problem />
        <button type="button" hidden=move || problem.read().is_none() on:click=drop_unknown>
            "Replace the missing profiles with generated ones"
        </button>
    }
}

/// `given` is the profile that the community has in the result on screen.
#[component]
fn AssignmentRow(
    row: CommunityRow,
    given: Memo<Option<String>>,
    show_profile: Callback<(usize,)>,
) -> impl IntoView {
    let App { document, runner, results, .. } = app();
    let label = StoredValue::new(row.label.clone());
    let options = document.people(|people| {
        let named =
            people.profiles.iter().map(|profile| (profile.name.clone(), profile.name.clone()));
        named.chain([(String::new(), "Generated".into())]).collect::<Vec<_>>()
    });
    let value = document.people(move |people| {
        people
            .assignment
            .get(&*label.read_value())
            .cloned()
            .unwrap_or_else(|| given.get())
            .unwrap_or_default()
    });
    let assign = move |community: String, profile: String| {
        let profile = Some(profile).filter(|name| !name.is_empty());
        edit_profiles(document, results, |people| {
            drop(people.assignment.insert(community, profile))
        });
    };
    // The swap to offer: another community that has the profile just chosen, the name of that
    // profile, and the name of the profile that this community gave up.
    let swap = RwSignal::new(None::<[String; 3]>);
    let choose = move |name: String| {
        let other = results.shown().get_untracked().and_then(|shown| {
            let mut holders =
                shown.summary.assignment.iter().filter(|(_, profile)| *profile == name);
            Some(holders.find(|(other, _)| *other != *label.read_value())?.0.clone())
        });
        swap.set(other.map(|other| [other, name.clone(), value.get_untracked()]));
        assign(label.get_value(), name);
    };
    let offer = move || {
        let [other, taken, given_up] = swap.get()?;
        let is_shared = document.work().read().recipe.people.assignment.get(&other)
            == Some(&Some(taken.clone()));
        let text = format!("Community {} has this profile too.", shortened(&other, 14));
        let instead =
            if given_up.is_empty() { "a generated one".into() } else { quoted(&given_up) };
        let accept = move |_| {
            assign(other.clone(), given_up.clone());
            focus_soon("steps-panel".into());
        };
        (is_shared && value.get() == taken).then(|| {
            view! {
                <div class="note">
                    <p>{text}</p>
                    <button type="button" on:click=accept>
                        {format!("Swap: give it {instead}")}
                    </button>
                </div>
            }
        })
    };
    let edit = move |_| {
        let (name, label) = (value.get(), label.get_value());
        spawn_local(async move {
            let name = if name.is_empty() {
                adopt_generated(document, runner, results, label).await
            } else {
                Some(name)
            };
            let place = document
                .work()
                .read_untracked()
                .recipe
                .people
                .profiles
                .iter()
                .position(|profile| Some(&profile.name) == name.as_ref());
            place.and_then(|place| show_profile.try_run((place,)));
        });
    };
    let largest = results.memo(|shown| shown.summary.sizes.first().map_or(1, |&(size, _)| size));
    let (colour, size) = (palette::community(row.rank), row.size);
    view! {
        <div class="assignment-row">
            <div class="size">
                <span class="row">
                    <Swatch colour=colour />
                    <strong>{shortened(&row.label, 14)}</strong>
                    <small>{format!("({})", counted(size, "user"))}</small>
                </span>
                <span
                    class="bar"
                    style:background=colour.to_string()
                    style:width=move || {
                        format!("{}%", 100 * u64::from(size) / u64::from(largest.get().max(size)))
                    }
                ></span>
            </div>
            <Select
                label=format!("Profile of community {}", row.label)
                options=options
                value=value
                choose=choose
            />
            <button
                type="button"
                class="plain"
                aria-label=format!("Edit the profile of community {}", row.label)
                on:click=edit
            >
                "Edit"
            </button>
            {offer}
        </div>
    }
}

/// Makes a community's generated profile one of the recipe's own, and returns its name.
async fn adopt_generated(
    document: Document,
    runner: Runner,
    results: Results,
    label: String,
) -> Option<String> {
    let makeup =
        runner.ask_as_task("Fetching the profile", ask::Makeup { label: label.clone() }).await??;
    let shown = results.shown().get_untracked()?;
    let wanted = shown.summary.report.attributes.iter().zip(makeup.attributes);
    let values = wanted.filter_map(|(attribute, (value, _))| {
        Some((attribute.name.clone(), attribute.values[usize::from(value?)].name.clone()))
    });
    let mut name = None;
    edit_profiles(document, results, |people| {
        name = Some(people.add_profile(values.collect()));
        people.drop_unknown_values(people.profiles.len() - 1);
        people.assignment.insert(label, name.clone());
    });
    name
}
