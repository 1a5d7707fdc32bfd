//! Warnings about a network that suggest that its file was misread.

use std::collections::BTreeMap;

use throng_core::graph::{Labels, pairs_among};
use throng_core::measures::component_sizes;
use throng_core::network::Network;
use throng_core::words::{counted, quoted};

/// With fewer users than this, a complete graph or a star is too common to warn about.
const MIN_USERS_FOR_WARNING: u32 = 5;
/// A table of all pairs may lack some, such as those with an absent respondent.
const MIN_SHARE_OF_PAIRS: f64 = 0.9;
/// Punctuation that people sometimes type after a name.
const CLOSING_MARKS: [char; 5] = ['.', ',', ';', '!', '?'];

/// A spreadsheet keeps this many digits of a number, and writes zeros for the rest.
const KEPT_DIGITS: usize = 15;
/// If all long ids end in zeros, this many zeros in all rule out chance.
const MIN_ZEROS: usize = 6;

pub(super) fn about(network: &Network) -> Vec<String> {
    let (users, links) = (network.graph.users(), u64::from(network.graph.links()));
    let is_complete = users >= MIN_USERS_FOR_WARNING && links == pairs_among(users);
    let complete = is_complete.then(|| {
        format!(
            "All {} are linked to each other. Check that the file lists only links.",
            counted(users, "user")
        )
    });
    let ids = network.history.as_ref().map_or(&network.ids, |history| &history.ids);
    [complete, near_duplicates(ids), rounded_ids(ids)].into_iter().flatten().collect()
}

/// A warning if the network is an unlikely result for a table with this many rows.
pub(super) fn about_rows(network: &Network, rows: u32) -> Option<String> {
    let graph = &network.graph;
    let users = network.history.as_ref().map_or(graph.users(), |history| history.ids.count());
    let hub = graph.degrees().position(|degree| degree == graph.links());
    let doubt = match hub {
        _ if users <= 2 && rows >= 4 || users <= 4 && rows >= 20 => {
            format!("{} gave only {}.", counted(rows, "row"), counted(users, "user"))
        }
        _ if graph.links() == 0 && network.history.is_none() => "No row gave a link.".into(),
        Some(hub) if graph.links() >= MIN_USERS_FOR_WARNING => {
            format!("The user {} is in every link.", quoted(&network.ids.get(hub as u32)))
        }
        _ => return None,
    };
    Some(format!("{doubt} Check the table's shape and columns."))
}

/// Whether nearly every pair of users within each connected component is linked, as in a table of
/// all pairs for one class or several.
pub(super) fn has_all_pairs(network: &Network) -> bool {
    let graph = &network.graph;
    let possible: u64 = component_sizes(graph).into_iter().map(pairs_among).sum();
    // Components of two or three users are complete by chance, so the mean degree must be 3 or
    // more.
    2 * graph.links() >= 3 * graph.users()
        && f64::from(graph.links()) >= MIN_SHARE_OF_PAIRS * possible as f64
}

/// A warning about ids that may be one user typed in two ways.
fn near_duplicates(ids: &Labels) -> Option<String> {
    let mut by_plain_form = BTreeMap::new();
    let mut near_duplicates = (0..ids.count()).filter_map(|user| {
        let is_marked = |id: &&str| {
            id.contains(|c: char| c.is_uppercase() || narrow(c) != c) || id.ends_with(CLOSING_MARKS)
        };
        let id: String = ids.stored(user).filter(is_marked)?.chars().map(narrow).collect();
        let form = id.strip_suffix(CLOSING_MARKS).unwrap_or(&id).to_lowercase();
        let plain = ids.find(&form).filter(|&other| other != user);
        Some((user, plain.or(by_plain_form.insert(form, user))?))
    });
    let (one, other) = near_duplicates.next()?;
    let more = match near_duplicates.count() as u64 {
        0 => String::new(),
        pairs => format!(" The same goes for {}.", counted(pairs, "other pair")),
    };
    let [one, other] = [one, other].map(|user| ids.get(user));
    let [lower_one, lower_other] = [&one, &other].map(|id| id.to_lowercase());
    let how = match lower_one.chars().map(narrow).eq(lower_other.chars().map(narrow)) {
        true if lower_one == lower_other => "case",
        true => "the width of their characters",
        false => "how they end",
    };
    let [one, other] = [one, other].map(|id| quoted(&id));
    Some(format!("The ids {one} and {other} differ only in {how}, and are two users.{more}"))
}

/// The ASCII character for its full-width form, which East Asian keyboards can type.
fn narrow(character: char) -> char {
    match character {
        '！'..='～' => char::from((u32::from(character) - u32::from('！')) as u8 + b'!'),
        _ => character,
    }
}

/// A warning about long numbers that lost their last digits, so that several may now be the same.
fn rounded_ids(ids: &Labels) -> Option<String> {
    let stored = || (0..ids.count()).filter_map(|user| ids.stored(user));
    let is_digits = |text: &str| !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit());
    // Shorter numbers in this notation have been spelt out already.
    let has_exponent = |id: &&str| {
        id.split_once('+').is_some_and(|(digits, exponent)| {
            let digits = digits.strip_suffix(['E', 'e']).unwrap_or_default();
            exponent.parse::<u8>().is_ok_and(|exponent| exponent > 10)
                && digits.split(['.', ',']).all(is_digits)
        })
    };
    let long = || stored().filter(|id| id.len() > KEPT_DIGITS && is_digits(id));
    let ends = || long().flat_map(|id| id[KEPT_DIGITS..].bytes());
    let end_in_zeros = ends().all(|digit| digit == b'0') && ends().count() >= MIN_ZEROS;
    let example = stored().find(has_exponent).or_else(|| long().find(|_| end_in_zeros))?;
    Some(format!(
        "A spreadsheet seems to have rounded ids such as {}, so different users may have merged. \
         Save the file again from its source, with the ids as text.",
        quoted(example)
    ))
}
