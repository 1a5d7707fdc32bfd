use leptos::prelude::*;
use throng::Answer;

use crate::wording::sentence;

/// The answers to a question about a file, side by side, each with what comes of it.
#[component]
pub fn AnswerTiles(answers: Vec<Answer>, #[prop(into)] pick: Callback<(Answer,)>) -> impl IntoView {
    let tile = move |answer: Answer| {
        let outcome = sentence(&answer.outcome).trim_end_matches('.').to_owned();
        let description = answer.description.clone();
        // An answer whose outcome is not known in advance has only its description.
        let (outcome, description) = if answer.outcome.is_empty() {
            (description, None)
        } else {
            (outcome, Some(description))
        };
        view! {
            <button type="button" class="tile" on:click=move |_| pick.run((answer.clone(),))>
                <strong>{outcome}</strong>
                <span>{description}</span>
            </button>
        }
    };
    view! {
        <div class="tiles readings" role="group" aria-label="Ways to read the file">
            {answers.into_iter().map(tile).collect_view()}
        </div>
    }
}
