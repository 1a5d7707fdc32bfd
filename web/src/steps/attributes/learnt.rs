//! What only a learnt attribute has: its bins, and its tree and relations as sentences.

use leptos::prelude::*;
use throng_core::people::Attribute;
use throng_core::words::{counted, decimal};

use crate::forms::{Entry, FieldProblem, Fold, Pager, parse_number, positions};
use crate::state::{App, app};

/// `place` is the attribute's index in the recipe.
#[component]
pub fn Bins(attribute: Memo<Attribute>, place: usize) -> impl IntoView {
    let App { document, runner, .. } = app();
    let (count, page) = (Memo::new(move |_| attribute.read().bins.len()), RwSignal::new(0));
    let row = move |at: usize| {
        let bin = move || attribute.read().bins.get(at).copied();
        let label = move || bin().map(|bin| bin.label()).unwrap_or_default();
        let commit = move |text: String| {
            let people = parse_number(&text, false).filter(|people| (0.0..=1e12).contains(people));
            let people = people.ok_or("must be a number, 0 or more")?;
            document.edit(|recipe| recipe.people.attributes[place].bins[at].count = people);
            Ok(())
        };
        view! {
            <div class="value-row">
                <span>{label}</span>
                <Entry
                    label=Signal::derive(move || format!("People with {}", label()))
                    is_number=true
                    value=move || bin().map(|bin| decimal(bin.count, 4)).unwrap_or_default()
                    commit=commit
                />
            </div>
        }
    };
    let problem = move || runner.problem_at(&format!("people.attributes[{place}].bins"));
    view! {
        <Fold title="Its histogram" needs_attention=Signal::derive(move || problem().is_some())>
            <div class="values bins">
                <div class="value-row headings" aria-hidden="true">
                    <span>"Bin"</span>
                    <span>"People"</span>
                </div>
                <For
                    each=move || positions(page.get(), count.get())
                    key=Clone::clone
                    children=row
                />
                <Pager page=page total=Signal::derive(move || count.get() as u32) noun="bins" />
            </div>
            <p class="help">"Only the proportions matter, so any number of users keeps this \
                shape."</p>
            <FieldProblem message=Signal::derive(problem) />
        </Fold>
    }
}

#[component]
pub fn WhatWasLearnt(place: usize) -> impl IntoView {
    let app = app();
    let App { document, runner, .. } = app;
    let description =
        document.people(move |people| people.describe_learnt(place).unwrap_or_default());
    let list = |sentences: Vec<String>| {
        let items = sentences.into_iter().map(|sentence| view! { <li>{sentence}</li> });
        view! { <ul class="findings">{items.collect_view()}</ul> }
    };
    let problem = move || {
        let path = format!("people.attributes[{place}].learnt");
        runner.problems().into_iter().find(|it| it.field.starts_with(&path)).map(|it| it.message)
    };
    let forget = move |_| app.edit_attributes(|work| work.recipe.people.forget_learnt(place));
    let groups = move || description.read().groups.len() as u64;
    view! {
        <h3>"What was learnt"</h3>
        <p class="help">
            "Its values are dealt out as among the real people, and profiles play no part. \
             Without a number for how alike friends are, they are as alike as chance makes them."
        </p>
        {move || list(description.get().relations)}
        <Show when=move || { groups() > 0 }>
            <Fold title="Its decision tree">
                <p class="help">
                    {move || format!("It sorts people into {}.", counted(groups(), "group"))}
                    " If you change a frequency, each group's shares follow."
                </p>
                {move || list(description.get().groups)}
            </Fold>
        </Show>
        <FieldProblem message=Signal::derive(problem) />
        <div class="row">
            <button type="button" title="Let the profiles decide instead" on:click=forget>
                "Forget what was learnt"
            </button>
        </div>
    }
}
