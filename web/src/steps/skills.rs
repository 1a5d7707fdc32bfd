//! The skills and their matrix.

use leptos::prelude::*;
use throng_core::Problem;
use throng_core::endorsements::{MAX_SKILLS, SkillSettings};
use throng_core::words::{decimal, shortened};
use throng_formats::FileKind;

use super::item::ItemButtons;
use super::pasting::SpreadsheetImport;
use crate::forms::{
    Checkbox, Entry, FieldProblem, Icon, Pager, ParameterFields, parse_number, positions,
};
use crate::state::{App, Document, ResultTab, app};
use crate::wording::friend_or_contact;

type Settings = Memo<SkillSettings>;

fn edit(
    document: Document,
    change: impl FnOnce(&mut SkillSettings) -> Result<(), Problem>,
) -> Result<(), String> {
    document.try_edit(|recipe| match &mut recipe.endorsements {
        // Cells of a ragged matrix cannot be edited one by one.
        Some(settings) if settings.is_square() => change(settings),
        _ => Err(Problem::new("", "the matrix is not square; paste a whole one first")),
    })
}

fn change(document: Document, change: impl FnOnce(&mut SkillSettings)) {
    let _ = edit(document, |settings| {
        change(settings);
        Ok(())
    });
}

#[component]
pub fn Skills() -> impl IntoView {
    let App { document, runner, view, .. } = app();
    let is_on = Memo::new(move |_| document.work().read().recipe.endorsements.is_some());
    let settings: Settings =
        Memo::new(move |_| document.work().read().recipe.endorsements.clone().unwrap_or_default());
    let count = Memo::new(move |_| settings.read().skills.len());
    Effect::new(move || {
        if is_on.get() {
            view.tab.set(ResultTab::Charts);
        }
    });
    let switch = move || {
        document.edit(|recipe| {
            recipe.endorsements = recipe.endorsements.take().xor(Some(SkillSettings::default()))
        })
    };
    let problem = Signal::derive(move || {
        let is_own = |problem: &Problem| problem.field.starts_with("endorsements");
        runner.problems().into_iter().find(is_own).map(|problem| problem.message)
    });
    view! {
        <p class="lead">
            "Users endorse their "
            {move || friend_or_contact(&document.work().read().recipe)}
            "s for skills, as on LinkedIn. You say which skills go together."
        </p>
        <Checkbox label="Give users skills" is_checked=is_on toggle=switch />
        <FieldProblem message=problem />
        <Show when=move || is_on.get()>
            <div class="values">
                <For
                    each=move || 0..count.get()
                    key=Clone::clone
                    children=move |place| skill_row(document, settings, count, place)
                />
            </div>
            <div class="row">
                <button
                    type="button"
                    disabled=move || { count.get() >= MAX_SKILLS }
                    on:click=move |_| change(document, SkillSettings::add_skill)
                >
                    <Icon name="plus" />
                    "Add skill"
                </button>
            </div>
            <h2>"How they go together"</h2>
            <p class="help">
                "On the diagonal: the share of users who hold the skill. Elsewhere: the share of \
                 the row's holders who also hold the column's. The mirrored cell follows."
            </p>
            <Grid settings=settings count=count />
            <SpreadsheetImport
                kind=FileKind::Skills
                label="A square of shares, with or without the skills' names"
                example="0.2, 0.25\n0.5, 0.1"
                help="It replaces the matrix."
            />
            <ParameterFields stage="endorsements" parameters=SkillSettings::PARAMETERS />
        </Show>
    }
}

fn skill_row(
    document: Document,
    settings: Settings,
    count: Memo<usize>,
    place: usize,
) -> impl IntoView {
    let name =
        Signal::derive(move || settings.read().skills.get(place).cloned().unwrap_or_default());
    view! {
        <div class="skill-row">
            <span aria-hidden="true">{place + 1}</span>
            <Entry
                label=format!("Name of skill {}", place + 1)
                value=name
                commit=move |text: String| edit(
                    document,
                    |settings| settings.rename_skill(place, text.trim()),
                )
            />
            <ItemButtons
                list="skill"
                place=place
                count=count
                name=name
                least=1
                swap=move |to| change(document, |settings| settings.swap_skills(place, to))
                remove=move || change(document, |settings| settings.remove_skill(place))
            />
        </div>
    }
}

#[component]
fn Grid(settings: Settings, count: Memo<usize>) -> impl IntoView {
    let App { document, results, .. } = app();
    let (rows, columns) = (RwSignal::new(0), RwSignal::new(0));
    let refusal = RwSignal::new(None::<String>);
    let in_conflict = results.memo(|shown| {
        shown
            .summary
            .skills
            .iter()
            .flat_map(|report| &report.conflicts)
            .flat_map(|conflict| conflict.cells.clone())
            .collect::<Vec<_>>()
    });
    let name = move |skill: usize| settings.read().skills.get(skill).cloned().unwrap_or_default();
    let cell = move |row: usize, column: usize| {
        let label = move || {
            if row == column {
                format!("Users with {}", name(row))
            } else {
                format!("{} also with {}", name(row), name(column))
            }
        };
        let value = move || {
            settings
                .read()
                .matrix
                .get(row)
                .and_then(|shares| shares.get(column))
                .map_or(String::new(), |&share| decimal(share, 4))
        };
        let commit = move |text: String| {
            let share =
                parse_number(&text, false).ok_or_else(|| "must be a number from 0 to 1".to_owned());
            let outcome =
                share.and_then(|share| edit(document, |settings| settings.set(row, column, share)));
            // A cell has no room for the reason, so that stands under the grid.
            refusal
                .set(outcome.clone().err().map(|reason| format!("{}: {reason}", untrack(label))));
            outcome
        };
        view! {
            <td
                class:diagonal=row == column
                class:conflict=move || in_conflict.read().contains(&(row, column))
            >
                <Entry label=Signal::derive(label) value=value commit=commit is_number=true />
            </td>
        }
    };
    let shown_columns = move || positions(columns.get(), count.get());
    let row = move |row: usize| {
        view! {
            <tr>
                <th scope="row">{move || format!("{} {}", row + 1, shortened(&name(row), 7))}</th>
                <For each=shown_columns key=Clone::clone children=move |column| cell(row, column) />
            </tr>
        }
    };
    let total = Signal::derive(move || count.get() as u32);
    view! {
        <div class="scrolling">
            <table class="grid" aria-label="Skill matrix">
                <thead>
                    <tr>
                        <td></td>
                        <For
                            each=shown_columns
                            key=Clone::clone
                            children=move |column| {
                                view! {
                                    <th scope="col" title=move || name(column)>
                                        {column + 1}
                                    </th>
                                }
                            }
                        />
                    </tr>
                </thead>
                <tbody>
                    <For
                        each=move || positions(rows.get(), count.get())
                        key=Clone::clone
                        children=row
                    />
                </tbody>
            </table>
        </div>
        <FieldProblem message=refusal />
        <Pager page=rows total=total noun="rows" />
        <Pager page=columns total=total noun="columns" />
    }
}
