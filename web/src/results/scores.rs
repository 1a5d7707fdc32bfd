//! The scores of the user's own method.

use leptos::prelude::*;
use throng::{Answer, CommunityMethod, Error};
use throng_worker::messages::LoadedFile;

use super::panels::measure;
use crate::forms::{AnswerTiles, Checkbox, IconButton, Select};
use crate::state::{App, MethodScores, app};
use crate::wording::sentence;

#[component]
pub(super) fn ScoreCard() -> impl IntoView {
    let App { document, runner, results, scoring, .. } = app();
    let scored = scoring.scored(results);
    // This memo ignores the checkbox, so that ticking it does not rebuild the card and lose the
    // focus.
    let result = Memo::new(move |_| {
        scored.get().map(|mut scores| {
            scores.is_drawn = false;
            scores
        })
    });
    let is_drawn = move || scored.get().is_some_and(|scores| scores.is_drawn);
    let draw = move || scoring.set_drawn(!is_drawn());
    let card = move |MethodScores { file, scored: all, .. }: MethodScores| {
        let title = format!("{} against {}", file.name, all.truth);
        let column = all.column.clone().filter(|_| all.columns.len() > 1);
        let choice = column.clone().map(|chosen| {
            view! { <ColumnChoice file=file.clone() columns=all.columns.clone() chosen=chosen /> }
        });
        let warnings = all.warnings.iter().map(|warning| warning.message.clone());
        let remarks = Vec::from_iter(all.notes.iter().cloned().chain(warnings)).join(" ");
        let adopt = move |_| {
            let mut work = document.work().get_untracked();
            work.recipe.use_community_file(&file.name);
            if let CommunityMethod::File(settings) = &mut work.recipe.communities {
                settings.column = column.clone().unwrap_or_default();
            }
            work.files.communities = Some(file.clone());
            document.adopt(work);
            runner.generate();
        };
        view! {
            <div class="note" role="group" aria-label="Your method's scores">
                <div class="row spread">
                    <strong>{title}</strong>
                    <IconButton
                        icon="close"
                        label="Remove the scores"
                        press=move || scoring.clear()
                    />
                </div>
                {choice}
                <dl class="measures">
                    {all.rows.iter().map(|row| measure(row.clone(), None)).collect_view()}
                </dl>
                <p>{remarks}</p>
                <div class="row wrapping spread">
                    <Checkbox label="Show the misplaced" is_checked=is_drawn toggle=draw />
                    <button type="button" on:click=adopt>
                        "Use as the communities"
                    </button>
                </div>
            </div>
        }
    };
    let question = move |(file, error): (LoadedFile, Error)| {
        let pick = move |answer: Answer| {
            let column = answer.settings.into_iter().next().map(|(_, column)| column);
            scoring.score(file.clone(), column.unwrap_or_default());
        };
        view! {
            <div class="note" role="group" aria-label="Your method's scores">
                <div class="row spread">
                    <strong role="alert">{sentence(&error.to_string())}</strong>
                    <IconButton
                        icon="close"
                        label="Do not score it"
                        press=move || scoring.clear()
                    />
                </div>
                <AnswerTiles answers=error.answers pick=pick />
            </div>
        }
    };
    (move || scoring.question().map(question), move || result.get().map(card))
}

/// Chooses which of a file's columns is scored.
#[component]
fn ColumnChoice(file: LoadedFile, columns: Vec<String>, chosen: String) -> impl IntoView {
    let scoring = app().scoring;
    let options = Vec::from_iter(columns.into_iter().map(|name| (name.clone(), name)));
    let choose = move |column: String| scoring.score(file.clone(), column);
    view! {
        <div class="pair">
            <label for="scored-column">"Column"</label>
            <Select id="scored-column" options=options value=chosen choose=choose />
        </div>
    }
}
