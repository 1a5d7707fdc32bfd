//! The values of one attribute, with their frequencies.

use leptos::prelude::*;
use throng_core::recipe::{Attribute, AttributeKind, AttributeValue, MAX_VALUES};
use throng_core::words::decimal;
use throng_worker::messages::PAGE;

use super::super::item::ItemButtons;
use crate::browser::focus_soon;
use crate::forms::{Entry, FieldProblem, Icon, Pager, parse_number, positions};
use crate::state::{App, app};

/// `owner` is the attribute's index in the recipe.
#[component]
pub fn Values(attribute: Memo<Attribute>, owner: usize) -> impl IntoView {
    let App { document, runner, .. } = app();
    let count = Memo::new(move |_| attribute.read().values.len());
    let page = RwSignal::new(0);
    let normalise = move |_| document.edit(|recipe| recipe.people.attributes[owner].normalise());
    let add = move |_| {
        let place = count.get();
        document.edit(|recipe| recipe.people.add_value(owner));
        page.set(place as u32 / PAGE);
        focus_soon(format!("value-name-{place}"));
    };
    view! {
        <div class="values">
            <div class="value-row headings" aria-hidden="true">
                <span>"Value"</span>
                <span>"Share, %"</span>
            </div>
            <For
                each=move || positions(page.get(), count.get())
                key=Clone::clone
                children=move |place| {
                    view! { <ValueRow attribute=attribute owner=owner place=place count=count /> }
                }
            />
            <Pager page=page total=Signal::derive(move || count.get() as u32) noun="values" />
        </div>
        <FieldProblem message=Signal::derive(move || {
            runner.problem_at(&format!("people.attributes[{owner}].values"))
        }) />
        <div class="row">
            <button type="button" disabled=move || { count.get() >= MAX_VALUES } on:click=add>
                <Icon name="plus" />
                "Add value"
            </button>
            <button
                type="button"
                class:primary=move || !attribute.read().adds_up()
                title="Scale the shares to add up to 100%"
                on:click=normalise
            >
                "Normalise"
            </button>
            <span class="total">
                {move || format!("Total {}%", decimal(attribute.read().total() * 100.0, 2))}
            </span>
        </div>
    }
}

#[component]
fn ValueRow(
    attribute: Memo<Attribute>,
    owner: usize,
    place: usize,
    count: Memo<usize>,
) -> impl IntoView {
    let app = app();
    let App { document, runner, .. } = app;
    let value = Memo::new(move |_| attribute.read().values.get(place).cloned().unwrap_or_default());
    let name = Signal::derive(move || value.read().name.clone());
    let change = move |change: &dyn Fn(&mut AttributeValue)| {
        document.edit(|recipe| change(&mut recipe.people.attributes[owner].values[place]))
    };
    let set_frequency = move |text: String| {
        let percent = parse_number(text.trim_end_matches([' ', '%']), false)
            .filter(|percent| (0.0..=100.0).contains(percent));
        // Rounded, so that 35% is 0.35 as a recipe would have it.
        let share = (percent.ok_or("must be a percentage from 0 to 100")? * 1e8).round() / 1e10;
        change(&|value| value.frequency = share);
        Ok(())
    };
    let rename = move |text: String| {
        document.try_edit(|recipe| recipe.people.rename_value(owner, place, text.trim()))
    };
    let set_group = move |text: String| {
        change(&|value| value.group = text.trim().into());
        Ok(())
    };
    view! {
        <div class="value-row">
            <Entry
                id=format!("value-name-{place}")
                label=format!("Name of value {}", place + 1)
                value=name
                problem=Signal::derive(move || {
                    runner.problem_at(&format!("people.attributes[{owner}].values[{place}].name"))
                })
                commit=rename
            />
            <Entry
                label=Signal::derive(move || format!("Share of {}, %", name.get()))
                is_number=true
                value=move || decimal(value.read().frequency * 100.0, 4)
                commit=set_frequency
            />
            <ItemButtons
                list="value"
                place=place
                count=count
                name=name
                least=1
                swap=move |to| {
                    document.edit(|recipe| recipe.people.attributes[owner].values.swap(place, to))
                }
                remove=move || {
                    app.edit_attributes(|work| work.recipe.people.remove_value(owner, place))
                }
            />
            <Show when=move || attribute.read().kind == AttributeKind::Grouped>
                <div class="group">
                    <span aria-hidden="true">"in"</span>
                    <Entry
                        label=Signal::derive(move || format!("Group of {}", name.get()))
                        placeholder="No group"
                        value=move || value.read().group.clone()
                        commit=set_group
                    />
                </div>
            </Show>
        </div>
    }
}
