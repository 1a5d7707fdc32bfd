use leptos::prelude::*;
use throng::Answer;
use throng_worker::messages::Failure;

use crate::forms::AnswerTiles;
use crate::state::{App, app};

/// The likely readings of an ambiguous file, to pick from.
#[component]
pub fn Readings() -> impl IntoView {
    let App { document, runner, .. } = app();
    let answers = Memo::new(move |_| match runner.failure().get() {
        Some(Failure::Refused(error)) => Some(error.answers).filter(|answers| !answers.is_empty()),
        _ => None,
    });
    let pick = move |answer: Answer| {
        document.edit(|recipe| *recipe = answer.apply(recipe).unwrap_or(recipe.clone()));
        // The user opened the file to see it, so it runs however large it is.
        if runner.task().read_untracked().is_none() {
            runner.generate();
        }
    };
    move || answers.get().map(|answers| view! { <AnswerTiles answers=answers pick=pick /> })
}
