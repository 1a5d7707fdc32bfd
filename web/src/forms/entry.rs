use gloo::timers::callback::Timeout;
use leptos::html::Input;
use leptos::prelude::*;

use super::fresh_id;
use crate::state::app;
use crate::wording::sentence;

const TYPING_PAUSE_MILLISECONDS: u32 = 450;

/// A text box that hands over its text when the typing pauses or ends. Text that is refused stays
/// in the box, with the reason under it.
#[component]
pub fn Entry(
    #[prop(into)] value: Signal<String>,
    #[prop(into)] commit: Callback<(String,), Result<(), String>>,
    /// Its accessible name, for when no `<label>` points to `id`.
    #[prop(into, optional)]
    label: MaybeProp<String>,
    #[prop(into, optional)] id: Option<String>,
    /// A fault in a value that was accepted.
    #[prop(into, optional)]
    problem: Signal<Option<String>>,
    #[prop(optional)] is_number: bool,
    #[prop(optional)] placeholder: &'static str,
    #[prop(into, optional)] suggestions: Signal<Vec<String>>,
) -> impl IntoView {
    let document = app().document;
    let id = id.unwrap_or_else(fresh_id);
    let input = NodeRef::<Input>::new();
    let refusal = RwSignal::new(None::<String>);
    let pause = StoredValue::new_local(None::<Timeout>);
    // The value that the text in the box stands for. It keeps the box from rewriting "0." as "0"
    // while the user types.
    let typed = StoredValue::new(None::<String>);
    let value = Memo::new(move |_| value.get());

    let hand_over = move || {
        let Some(input) = input.try_get_untracked().flatten() else { return };
        refusal.set(document.merging_edits(&input.id(), || commit.run((input.value(),))).err());
        typed.set_value(Some(value.get_untracked()));
    };
    Effect::new(move || {
        if let (Some(input), true) = (input.get(), typed.get_value() != Some(value.get())) {
            input.set_value(&value.get());
            typed.set_value(None);
            refusal.set(None);
        }
    });
    let message = Memo::new(move |_| refusal.get().or(problem.get()));
    let (list, described) = (format!("{id}-list"), format!("{id}-help {id}-problem"));
    view! {
        <input
            type="text"
            id=id.clone()
            node_ref=input
            class:number=is_number
            aria-label=move || label.get()
            inputmode=is_number.then_some("decimal")
            placeholder=placeholder
            autocomplete="off"
            spellcheck="false"
            list=move || (!suggestions.read().is_empty()).then(|| list.clone())
            aria-describedby=described
            aria-invalid=move || message.read().is_some().then_some("true")
            on:input=move |_| {
                pause.set_value(Some(Timeout::new(TYPING_PAUSE_MILLISECONDS, hand_over)))
            }
            on:change=move |_| {
                pause.set_value(None);
                hand_over();
                document.end_merging();
            }
            on:blur=move |_| document.end_merging()
        />
        <datalist id=format!(
            "{id}-list",
        )>
            {move || {
                suggestions
                    .get()
                    .into_iter()
                    .map(|text| view! { <option value=text /> })
                    .collect_view()
            }}
        </datalist>
        <FieldProblem id=format!("{id}-problem") message=message />
    }
}

/// Says what is wrong with a field, right under it.
#[component]
pub fn FieldProblem(
    #[prop(into)] message: Signal<Option<String>>,
    #[prop(into, optional)] id: Option<String>,
) -> impl IntoView {
    view! {
        <p class="problem" id=id aria-live="polite">
            {move || message.get().map(|text| sentence(&text))}
        </p>
    }
}
