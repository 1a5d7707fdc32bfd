//! What a user's card says of how each of their values was made.
//!
//! Corrections follow the spreading, and may have changed those whom a value was copied from. So
//! whatever is said about other users is checked against the result.

use throng_core::people::{AttributeKind, BLANK_LEVEL, Change, Origin};
use throng_core::words::{listed, thousands};
use throng_core::{ColumnKind, Dataset};

use super::numbering::{FinalUser, HistoryUser};
use super::society::in_its_words;
use super::users::Names;

/// An attribute's name, a user's value, and where that came from. `is_final` says whether the card
/// lists the friends that the user has in the end.
pub(super) fn value_with_origin(
    names: &Names,
    position: usize,
    ever: HistoryUser,
    is_final: bool,
) -> [String; 3] {
    let (data, attribute) = (names.data, &names.data.people.attributes[position]);
    let origin = match (attribute.kind, names.view.final_user(ever)) {
        (AttributeKind::Handle | AttributeKind::Email, _) => "made from a name".into(),
        (AttributeKind::Address, _) if data.network.society.is_some() => {
            "that of the household".into()
        }
        _ if attribute.column_kind() == ColumnKind::Text => match attribute.parents() {
            parents if parents.is_empty() => "a random draw".into(),
            parents => format!("drawn to suit {}", listed(parents, "and")),
        },
        (_, Some(_)) if attribute.learnt.is_some() => "dealt out as among the real people".into(),
        (_, Some(FinalUser(user))) => correction(data, position, user)
            .unwrap_or_else(|| spreading(names, position, user, is_final)),
        (_, None) => "a draw".into(),
    };
    let text = data.column_of_everyone(position).text(ever.0).unwrap_or(BLANK_LEVEL).to_owned();
    let is_set = attribute.column_kind() == ColumnKind::Set;
    [
        attribute.name.clone(),
        if is_set { text.replace('|', ", ") } else { text },
        in_its_words(data, &origin),
    ]
}

/// The last correction that changed a user's value, if any did.
fn correction(data: &Dataset, position: usize, user: u32) -> Option<String> {
    let attribute = &data.people.attributes[position];
    let change = match data.people.change(position, user)? {
        Change::Frequencies => "changed for exact frequencies",
        Change::Rules => "changed by the rules",
        Change::Degree if attribute.with_degree.is_some() => "swapped to go with popularity",
        Change::Degree => "swapped to be unrelated to popularity",
        _ => "swapped to set how alike friends are",
    };
    Some(match data.people.columns[position].moved_from(user) {
        Some(level) => {
            format!("at first {}, then {change}", attribute.values[usize::from(level)].name)
        }
        None => change.into(),
    })
}

/// How a value that was never corrected reached its user.
fn spreading(names: &Names, position: usize, user: u32, is_final: bool) -> String {
    let Names { data, view, .. } = names;
    let (attribute, column) = (&data.people.attributes[position], &data.people.columns[position]);
    let (typed, level) = (data.people.column(position), column.values[user as usize]);
    let shares_it = |other: u32| match typed.levels_of(other) {
        [] => usize::from(level) == typed.levels().len(),
        levels => levels.contains(&level.into()),
    };
    let friends = data.network.graph.neighbours(user);
    let alike = friends.iter().filter(|&&friend| shares_it(friend)).count();
    let origin = match column.origins[user as usize] {
        Origin::Draw => "a random draw".into(),
        Origin::Profile => "from the community's profile".into(),
        Origin::Seed => match data.seeds.seed_of[user as usize] {
            seed if shares_it(seed) => {
                format!("copied from the starter {}", names.of(view.history_user(FinalUser(seed))))
            }
            _ => "copied from a starter, who later got another".into(),
        },
        Origin::Neighbour if alike == 0 => "copied from a friend, who later got another".into(),
        Origin::Neighbour => "copied from a friend".into(),
        Origin::Neighbours if !is_final => "taken from friends".into(),
        Origin::Neighbours if 2 * alike > friends.len() => "like most of their friends".into(),
        Origin::Neighbours => {
            let [alike, all] = [alike, friends.len()].map(|count| thousands(count as u64));
            format!("taken from friends; {alike} of {all} have it in the end")
        }
    };
    // Only a number's band spreads, and only one of several picks is followed.
    let name = &attribute.values[usize::from(level)].name;
    let is_whole = typed.text(user).is_none_or(|text| text == name);
    let is_drawn_number = typed.is_quantity() && column.origins[user as usize] == Origin::Draw;
    if is_whole || is_drawn_number { origin } else { format!("{name}: {origin}") }
}
