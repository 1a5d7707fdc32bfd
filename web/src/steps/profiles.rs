use leptos::prelude::*;
use throng_core::recipe::Spread;
use throng_core::{ColumnKind, Quantity};
use throng_worker::messages::PAGE;

use super::assignment::{Assignment, edit_profiles};
use super::item::Item;
use crate::browser::select_soon;
use crate::forms::{
    Entry, FieldProblem, Icon, Pager, ParameterFields, Select, parse_number, positions,
};
use crate::state::{App, app};

#[component]
pub fn ProfilesStep() -> impl IntoView {
    let App { document, results, .. } = app();
    let count = document.people(|people| people.profiles.len());
    let (open, page) = (RwSignal::new(None), RwSignal::new(0));
    let show = move |place: usize| {
        open.set(Some(place));
        page.set(place as u32 / PAGE);
        select_soon("profile-name");
    };
    let add = move |_| {
        edit_profiles(document, results, |people| drop(people.add_profile(Default::default())));
        show(count.get() - 1);
    };
    view! {
        <p class="lead">
            "A profile is a community's typical member. A few members, the starters, get all of \
             its values, which then spread from them along the links."
        </p>
        <Assignment show_profile=show />
        <h2>"Profiles"</h2>
        <ul class="items">
            <For
                each=move || positions(page.get(), count.get())
                key=Clone::clone
                children=move |place| view! { <ProfileItem place=place count=count open=open /> }
            />
        </ul>
        <Pager page=page total=Signal::derive(move || count.get() as u32) noun="profiles" />
        <div class="row">
            <button type="button" on:click=add>
                <Icon name="plus" />
                "Add profile"
            </button>
        </div>
        <h2>"How values spread"</h2>
        <ParameterFields stage="people" parameters=Spread::PARAMETERS />
    }
}

#[component]
fn ProfileItem(place: usize, count: Memo<usize>, open: RwSignal<Option<usize>>) -> impl IntoView {
    let App { document, runner, results, .. } = app();
    let name = document.people(move |people| {
        people.profiles.get(place).map(|profile| profile.name.clone()).unwrap_or_default()
    });
    let summary = document.people(move |people| {
        let values = people
            .attributes
            .iter()
            .filter_map(|a| people.profiles.get(place)?.values.get(&a.name).cloned());
        Some(values.take(8).collect::<Vec<_>>().join(", "))
            .filter(|text| !text.is_empty())
            .unwrap_or("All open".into())
    });
    let attributes = document.people(|people| {
        let levelled = people
            .attributes
            .iter()
            .filter(|attribute| attribute.column_kind() != ColumnKind::Text);
        levelled.map(|attribute| attribute.name.clone()).collect::<Vec<_>>()
    });
    let problem = move |key: &'static str| {
        Signal::derive(move || runner.problem_at(&format!("people.profiles[{place}].{key}")))
    };
    let (name_problem, values_problem) = (problem("name"), problem("values"));
    let has_problem =
        Memo::new(move |_| name_problem.read().is_some() || values_problem.read().is_some());
    Effect::new(move || {
        if has_problem.get() && open.get_untracked().is_none() {
            open.set(Some(place));
        }
    });
    let swap = move |to| edit_profiles(document, results, |people| people.profiles.swap(place, to));
    let drop_unknown = move |_| document.edit(|recipe| recipe.people.drop_unknown_values(place));
    view! {
        <Item
            list="profile"
            place=place
            count=count
            open=open
            name=name
            summary=summary
            has_problem=has_problem
            swap=swap
            remove=move || edit_profiles(document, results, |people| people.remove_profile(place))
        >
            <div class="field">
                <label for="profile-name">"Profile name"</label>
                <Entry
                    id="profile-name"
                    value=name
                    problem=name_problem
                    commit=move |text: String| {
                        document.try_edit(|recipe| recipe.people.rename_profile(place, text.trim()))
                    }
                />
            </div>
            <FieldProblem message=values_problem />
            <button
                type="button"
                hidden=move || values_problem.read().is_none()
                on:click=drop_unknown
            >
                "Leave unknown values open"
            </button>
            <For
                each=move || attributes.get()
                key=Clone::clone
                children=move |attribute| {
                    view! { <ProfileValue profile=place attribute=attribute /> }
                }
            />
        </Item>
    }
}

#[component]
fn ProfileValue(profile: usize, attribute: String) -> impl IntoView {
    let App { document, view, .. } = app();
    let attribute = StoredValue::new(attribute);
    let value = document.people(move |people| {
        people
            .profiles
            .get(profile)
            .and_then(|p| p.values.get(&*attribute.read_value()))
            .cloned()
            .unwrap_or_default()
    });
    let options = document.people(move |people| {
        let levels = people
            .attribute(&attribute.read_value())
            .map(|attribute| attribute.with_levels().values);
        let mut names = Vec::from_iter(levels.into_iter().flatten().map(|level| level.name));
        // A recipe may give a number, or several picks.
        names.extend(
            Some(value.get()).filter(|chosen| !chosen.is_empty() && !names.contains(chosen)),
        );
        let named = names.into_iter().map(|name| (name.clone(), name));
        [(String::new(), "Any (left open)".to_owned())].into_iter().chain(named).collect::<Vec<_>>()
    });
    let choose = move |value: String| {
        view.follow_attribute(&attribute.read_value());
        document.edit(|recipe| {
            let values = &mut recipe.people.profiles[profile].values;
            values.insert(attribute.get_value(), value);
            values.retain(|_, value| !value.is_empty());
        });
    };
    let levels = document.people(move |people| {
        let attribute = people.attribute(&attribute.read_value())?;
        (!attribute.is_listed()).then(|| attribute.with_levels())
    });
    let exact = move || {
        let value = value.get();
        let is_band =
            levels.read().as_ref().is_some_and(|levels| levels.position(&value).is_some());
        if is_band && Quantity::parse(&value).is_none() { String::new() } else { value }
    };
    let set_exact = move |text: String| {
        let (Some(levels), text) = (levels.get(), text.trim()) else { return Ok(()) };
        let value = parse_number(text, false).map_or(text.into(), |number| number.to_string());
        match (levels.range(), text.is_empty() || levels.levels_in(&value).is_some()) {
            (_, true) if value == untrack(exact) => {}
            (_, true) => choose(value),
            (Some([least, greatest]), _) => {
                return Err(format!("must be from {least} to {greatest}"));
            }
            _ => return Err("the attribute needs its quantiles first".into()),
        }
        Ok(())
    };
    view! {
        <div class="pair">
            <span aria-hidden="true">{attribute.get_value()}</span>
            <Select label=attribute.get_value() options=options value=value choose=choose />
        </div>
        <Show when=move || levels.read().is_some()>
            <div class="pair exact">
                <span aria-hidden="true">"or exactly"</span>
                <Entry
                    label=format!("Exact {}", attribute.get_value())
                    value=exact
                    commit=set_exact
                />
            </div>
        </Show>
    }
}
