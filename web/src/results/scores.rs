//! The scores of the user's own method.

use leptos::prelude::*;
use throng_formats::FileKind;

use super::panels::measure;
use crate::forms::IconButton;
use crate::state::{App, MethodScores, app};

#[component]
pub(super) fn ScoreCard() -> impl IntoView {
    let app = app();
    let App { results, scoring, .. } = app;
    let scored = scoring.scored(results);
    // This memo ignores the checkbox, so that ticking it does not rebuild the card and lose the
    // focus.
    let result = Memo::new(move |_| {
        scored.get().map(|mut scores| {
            scores.is_drawn = false;
            scores
        })
    });
    let draw = move |event| scoring.set_drawn(event_target_checked(&event));
    let card = move |MethodScores { file, scored: all, .. }: MethodScores| {
        let title = format!("{} against the ground truth", file.name);
        let adopt = move |_| {
            app.open(vec![(file.name.clone(), file.blob.clone())], Some(FileKind::Communities))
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
                <dl class="measures">
                    {all.rows.iter().map(|row| measure(row.clone(), None)).collect_view()}
                </dl>
                <p>{all.notes.join(" ")}</p>
                <div class="row wrapping spread">
                    <label class="check">
                        <input
                            type="checkbox"
                            prop:checked=move || scored.get().is_some_and(|scores| scores.is_drawn)
                            on:change=draw
                        />
                        "Show the misplaced"
                    </label>
                    <button type="button" on:click=adopt>
                        "Use as the communities"
                    </button>
                </div>
            </div>
        }
    };
    move || result.get().map(card)
}
