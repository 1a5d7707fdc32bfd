//! An attribute's rules, as sentences that open into their parts.

use futures::FutureExt;
use leptos::prelude::*;
use throng_core::people::{Attribute, Demand, MAX_RULES, Rule, Selection};
use throng_core::words::{decimal, quoted};
use throng_worker::messages::ColumnOf;

use super::super::item::Item;
use super::super::pasting::Pasting;
use super::parents::{ColumnLevels, parents};
use super::selection::SelectionField;
use crate::forms::{Entry, FieldProblem, Icon, IconButton, Select, parse_number};
use crate::results::CrossFigure;
use crate::state::{App, app};

const DEMANDS: [(Demand, &str); 4] = [
    (Demand::Never, "never occurs"),
    (Demand::Only, "only occurs"),
    (Demand::Share(0.5), "has a share of users"),
    (Demand::Times(2.0), "is N times as common"),
];

/// `owner` is the attribute's index in the recipe.
#[component]
pub fn Rules(attribute: Memo<Attribute>, owner: usize) -> impl IntoView {
    let app = app();
    let App { document, runner, .. } = app;
    let others = parents(owner);
    let (count, open) = (Memo::new(move |_| attribute.read().rules.len()), RwSignal::new(None));
    let add = move |_| {
        let Some(parent) = others.get().into_iter().next() else { return };
        let value = ColumnLevels::of(&attribute.get(), owner).first();
        // A new rule has a factor of 1, which changes nothing, so the totals can always be met.
        let rule = Rule::new(value, Demand::Times(1.0), &parent.name, parent.first());
        open.set(Some(count.get()));
        document.edit(|recipe| recipe.people.attributes[owner].rules.push(rule));
    };
    let problem = move |key: &'static str| {
        Signal::derive(move || runner.problem_at(&format!("people.attributes[{owner}].{key}")))
    };
    let crossed = move || {
        let attribute = attribute.get();
        let rule = open.get().and_then(|at| attribute.rules.get(at)?.among.keys().next());
        let name = rule.map(String::as_str).or(attribute.parents().first().copied())?;
        Some([
            others.read().iter().find(|parent| parent.name == name)?.column,
            ColumnOf::Recipe(owner),
        ])
    };
    let table = move || attribute.read().table.as_ref().map(|table| quoted(&table.by));
    let remove_table = move || document.edit(|recipe| recipe.people.attributes[owner].table = None);
    view! {
        <h3>"Rules"</h3>
        <ul class="items rules" hidden=move || count.get() == 0>
            <For
                each=move || 0..count.get()
                key=Clone::clone
                children=move |place| rule_item(attribute, [owner, place], others, open)
            />
        </ul>
        <FieldProblem message=problem("rules") />
        <div class="row spread" hidden=move || table().is_none()>
            <span>"A cross-table by " {table}</span>
            <IconButton icon="close" label="Remove the cross-table" press=remove_table />
        </div>
        <FieldProblem message=problem("table") />
        <p class="help" hidden=move || !others.read().is_empty()>
            "A rule refers to an attribute above this one, or to a column of your file."
        </p>
        <div class="row" hidden=move || others.read().is_empty()>
            <button type="button" disabled=move || { count.get() >= MAX_RULES } on:click=add>
                <Icon name="plus" />
                "Add rule"
            </button>
        </div>
        <CrossFigure crossed=Signal::derive(crossed) />
        <Pasting
            id="cross-table"
            title="Paste a cross-table"
            draft=move || format!("table.{}", attribute.read().name)
            label="Counts or shares, with an earlier attribute down the side"
            example="Age, Student, Working\n18-25, 60, 40\n26+, 5, 95"
            help="The table says which values go together. Where it conflicts with the frequencies \
                  or the rules, those win."
            take=move |blob| app.open_cross_table(blob, owner).boxed_local()
        />
    }
}

fn demands() -> Vec<(String, String)> {
    DEMANDS.map(|(demand, name)| (demand.key().into(), name.into())).to_vec()
}

fn rule_item(
    attribute: Memo<Attribute>,
    [owner, place]: [usize; 2],
    others: Memo<Vec<ColumnLevels>>,
    open: RwSignal<Option<usize>>,
) -> impl IntoView {
    let App { document, runner, results, .. } = app();
    let nothing = || Selection::Values(Vec::new());
    let rule = Memo::new(move |_| {
        let rule = attribute.read().rules.get(place).cloned();
        rule.unwrap_or_else(|| Rule::new(nothing(), Demand::Never, "", nothing()))
    });
    let change = move |change: &dyn Fn(&mut Vec<Rule>)| {
        document.edit(|recipe| change(&mut recipe.people.attributes[owner].rules))
    };
    let outcome = results.memo(move |shown| {
        let report = shown
            .summary
            .report
            .attributes
            .get(owner)
            .and_then(|attribute| attribute.rules.get(place));
        report.filter(|report| report.rule == rule.read().sentence()).map(|report| report.outcome())
    });
    let problem = Signal::derive(move || {
        runner.problem_at(&format!("people.attributes[{owner}].rules[{place}]"))
    });
    let demand = move |key: String| {
        let chosen = DEMANDS.into_iter().filter(|(demand, _)| demand.key() == key);
        chosen.for_each(|(demand, _)| change(&|rules| rules[place].demand = demand));
    };
    let is_share = move || matches!(rule.read().demand, Demand::Share(_));
    let scale = move || if is_share() { 100.0 } else { 1.0 };
    let amount = move |text: String| {
        let most = if is_share() { 100.0 } else { 1000.0 };
        let number = parse_number(text.trim_end_matches([' ', '%']), false);
        let number = number.filter(|number| (0.0..=most).contains(number));
        let amount = number.ok_or(format!("must be a number from 0 to {most}"))?;
        let amount = (amount * 1e6).round() / (1e6 * scale());
        let demand = if is_share() { Demand::Share(amount) } else { Demand::Times(amount) };
        change(&|rules| rules[place].demand = demand);
        Ok(())
    };
    let condition = move |name: String| {
        let name = StoredValue::new(name);
        let levels = move || {
            let parent = others.get().into_iter().find(|parent| parent.name == name.get_value());
            parent.map(|parent| parent.levels).unwrap_or_default()
        };
        let selection = move || rule.read().among.get(&name.get_value()).cloned();
        view! {
            <div class="row spread">
                <span>"where " <strong>{name.get_value()}</strong> " is"</span>
                <IconButton
                    icon="close"
                    label=format!("Remove the condition on {}", name.get_value())
                    press=move || change(&|rules| _ = rules[place].among.remove(&name.get_value()))
                />
            </div>
            <SelectionField
                name=name.get_value()
                levels=levels
                selection=move || selection().unwrap_or_else(nothing)
                choose=move |picked: Selection| {
                    change(&|rules| _ = rules[place].among.insert(name.get_value(), picked.clone()))
                }
            />
        }
    };
    let unused = move || {
        let names = others.get().into_iter().map(|parent| parent.name);
        let names = names.filter(|name| !rule.read().among.contains_key(name));
        let first = (String::new(), "Add a condition…".to_owned());
        [first].into_iter().chain(names.map(|name| (name.clone(), name))).collect::<Vec<_>>()
    };
    let add = move |name: String| {
        for parent in others.get().into_iter().filter(|parent| parent.name == name) {
            change(&|rules| _ = rules[place].among.insert(name.clone(), parent.first()));
        }
    };
    view! {
        <Item
            list="rule"
            place=place
            count=move || attribute.read().rules.len()
            open=open
            name=move || rule.read().sentence()
            summary=move || outcome.get().unwrap_or_default()
            has_problem=move || problem.read().is_some()
            remove=move || change(&|rules| drop(rules.remove(place)))
        >
            <SelectionField
                name=move || attribute.read().name.clone()
                levels=move || ColumnLevels::of(&attribute.read(), owner).levels
                selection=move || rule.read().value.clone()
                choose=move |picked: Selection| change(&|rules| rules[place].value = picked.clone())
            />
            <div class="row wrapping selection">
                <Select
                    label="What the rule asks"
                    options=demands()
                    value=move || rule.read().demand.key().to_owned()
                    choose=demand
                />
                <Show when=move || rule.read().demand.amount().is_some()>
                    <Entry
                        label=Signal::derive(move || {
                            if is_share() { "Share, %" } else { "Times" }.to_owned()
                        })
                        is_number=true
                        value=move || decimal(
                            rule.read().demand.amount().unwrap_or(0.0) * scale(),
                            4,
                        )
                        commit=amount
                    />
                    {move || if is_share() { "%" } else { "×" }}
                </Show>
            </div>
            <For each=move || rule.get().among.into_keys() key=Clone::clone children=condition />
            <Select
                label="Add a condition to the rule"
                options=unused
                value=String::new()
                choose=add
            />
            <FieldProblem message=problem />
        </Item>
    }
}
