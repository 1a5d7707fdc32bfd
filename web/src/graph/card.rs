//! One user's card.

use std::sync::Arc;

use leptos::prelude::*;
use throng_core::words::{counted, shortened, thousands};
use throng_worker::ask;
use throng_worker::messages::{Card, Contacts, Person};

use super::card_actions::actions;
use super::{GraphState, post_list};
use crate::browser::focus_soon;
use crate::forms::{IconButton, Swatch, avatar};
use crate::palette;
use crate::state::{Results, ViewState, app};
use crate::wording::friend_or_contact;

fn swatch(person: &Person) -> impl IntoView + use<> {
    person.community.map(|rank| view! { <Swatch colour=palette::community(rank) /> })
}

/// A button that pins a user's card.
pub(super) fn person_button(view: ViewState, person: &Person) -> impl IntoView + use<> {
    noted_button(view, person, "")
}

fn noted_button(view: ViewState, person: &Person, note: &str) -> impl IntoView + use<> {
    let note = (!note.is_empty()).then(|| view! { <small>{note.to_owned()}</small> });
    let id = person.id.clone();
    let select = move |_| view.selected.set(Some(id.clone()));
    view! {
        <button type="button" class="chip" on:click=select>
            {swatch(person)}
            {shortened(&person.name, 30)}
            {note}
        </button>
    }
}

pub(super) fn card(results: Results, state: GraphState, card: Arc<Card>) -> impl IntoView {
    let view = app().view;
    let shown = results.shown().get_untracked();
    let is_real = shown.as_ref().is_some_and(|shown| shown.summary.reading.is_some());
    let is_society = shown.as_ref().is_some_and(|shown| shown.summary.report.society.is_some());
    let noun = shown.map_or("friend", |shown| friend_or_contact(&shown.work.recipe));
    let title = if card.person.name == card.person.id && card.person.id.parse::<u64>().is_ok() {
        format!("User {}", card.person.id)
    } else if is_real
        && card.from_file.iter().all(|(_, value)| *value != card.person.name)
        && card.person.name != card.person.id
    {
        format!("User {}, as {}", card.person.id, card.person.name)
    } else {
        card.person.name.clone()
    };
    let value = move |[attribute, value, origin]: [String; 3]| {
        // Only invented values have an origin.
        let picture = avatar(results, &attribute, &value).filter(|_| !origin.is_empty());
        let text = picture.is_none().then_some(value);
        view! {
            <tr>
                <th scope="row">{attribute}</th>
                <td>{picture}{text}" "<small>{origin}</small></td>
            </tr>
        }
    };
    let facts = |facts: &[(String, String)]| {
        Vec::from_iter(facts.iter().cloned().map(|(name, fact)| [name, fact, String::new()]))
    };
    let parts = [
        ("From your file", facts(if is_society { &[] } else { &card.from_file })),
        ("Invented", card.values.clone()),
        ("Computed", facts(&card.facts)),
    ];
    let part = |(heading, rows): (&'static str, Vec<[String; 3]>)| {
        (!rows.is_empty()).then(|| {
            view! {
                {is_real.then(|| view! { <h3>{heading}</h3> })}
                <table>
                    <tbody>{rows.into_iter().map(value).collect_view()}</tbody>
                </table>
            }
        })
    };
    let ranks = card.ranks.clone();
    let ranks = move || {
        (!ranks.is_empty()).then(|| {
            view! {
                <h3>"Rank"</h3>
                <table>
                    <tbody>{ranks.iter().cloned().map(value).collect_view()}</tbody>
                </table>
            }
        })
    };
    // The ranks come first while the picture is about a computed column.
    let is_computed = |key: RwSignal<String>| key.read_untracked().starts_with("column:");
    let are_ranks_first = is_computed(view.colour) || is_computed(view.size);
    // The feed is fetched only for a pinned card, because the worker has to read every event for
    // it.
    let id = card.person.id.clone();
    let feed = results.look_up(move || {
        view.selected.get().filter(|selected| *selected == id).map(|id| ask::Feed { id })
    });
    let feed = move || {
        let feed = feed.get()?;
        Some(view! {
            <h3>"Activity"</h3>
            <p>{format!("{}.", feed.counts)}</p>
            <h3 hidden=feed.posts.is_empty()>"Latest in their feed"</h3>
            {post_list(view, &feed.posts)}
        })
    };
    // A society's card starts with who they are and whom they know, and the details follow.
    let of_society = is_society.then(|| part(("", facts(&card.from_file))));
    let friends = card.contacts.is_empty().then(|| Contacts {
        heading: counted(card.degree, noun),
        people: card.friends.iter().map(|friend| (friend.clone(), String::new())).collect(),
        unlisted: card.degree - card.friends.len() as u32,
    });
    let contacts = card.contacts.clone();
    let needs_heading =
        !is_real && (!contacts.is_empty() || are_ranks_first && !card.ranks.is_empty());
    let close = move || {
        view.selected.set(None);
        state.hovered.set(None);
        focus_soon("graph".into());
    };
    // The card opens on the side away from the pointer, and stays there when it is pinned.
    let is_right = state.hovered.get_untracked().is_some_and(|(_, is_left)| is_left);
    view! {
        <section
            class="card"
            id="card"
            aria-label="User card"
            tabindex="0"
            class:right=is_right
            class:pinned=move || view.selected.read().is_some()
            on:keydown=move |event| {
                if event.key() == "Escape" {
                    event.stop_propagation();
                    close()
                }
            }
        >
            <div class="row spread">
                <h2>{title}</h2>
                <IconButton icon="close" label="Close the card" press=close />
            </div>
            <p class="row">
                {swatch(&card.person)}
                {format!("{}. {}.", counted(card.degree, noun), card.description)}
            </p>
            {(!card.ranks.is_empty()).then(|| actions(&card, noun))}
            {of_society}
            {contacts.into_iter().map(|list| people(view, list)).collect_view()}
            {are_ranks_first.then(&ranks)}
            {needs_heading.then(|| view! { <h3>"Values"</h3> })}
            {parts.map(part)}
            {(!are_ranks_first).then(&ranks)}
            {feed}
            {friends.map(|list| people(view, list))}
        </section>
    }
}

fn people(view: ViewState, Contacts { heading, people, unlisted }: Contacts) -> impl IntoView {
    let more = (unlisted > 0).then(|| format!("and {} more", thousands(unlisted)));
    view! {
        <h3>{heading}</h3>
        <div class="row wrapping" on:click=|_| focus_soon("graph".into())>
            {people.iter().map(|(person, note)| noted_button(view, person, note)).collect_view()}
            {more.map(|more| view! { <small>{more}</small> })}
        </div>
    }
}
