//! Warnings about a network that suggest that its file was misread.

use std::collections::BTreeMap;

use throng_core::measures::component_sizes;
use throng_core::network::Network;
use throng_core::words::{counted, quoted};

/// With fewer users than this, a complete graph or a star is too common to warn about.
const MIN_USERS_FOR_WARNING: u32 = 5;
/// A table of all pairs may lack some, such as those with an absent respondent.
const MIN_SHARE_OF_PAIRS: f64 = 0.9;
/// Punctuation that people sometimes type after a name.
const CLOSING_MARKS: [char; 5] = ['.', ',', ';', '!', '?'];

pub(super) fn about(network: &Network) -> Vec<String> {
    let (users, links) = (network.graph.users(), u64::from(network.graph.links()));
    let is_complete = users >= MIN_USERS_FOR_WARNING && links == pairs(users);
    let complete = is_complete.then(|| {
        format!(
            "All {} are linked to each other. Check that the file lists only links.",
            counted(users, "user")
        )
    });
    complete.into_iter().chain(near_duplicates(network)).collect()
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
    let possible: u64 = component_sizes(graph).into_iter().map(pairs).sum();
    // Components of two or three users are complete by chance, so the mean degree must be 3 or
    // more.
    2 * graph.links() >= 3 * graph.users()
        && f64::from(graph.links()) >= MIN_SHARE_OF_PAIRS * possible as f64
}

fn pairs(users: u32) -> u64 {
    u64::from(users) * u64::from(users.saturating_sub(1)) / 2
}

/// A warning about ids that may be one user typed in two ways.
fn near_duplicates(network: &Network) -> Option<String> {
    let ids = network.history.as_ref().map_or(&network.ids, |history| &history.ids);
    let mut by_plain_form = BTreeMap::new();
    let mut near_duplicates = (0..ids.count()).filter_map(|user| {
        let is_marked = |id: &&str| id.contains(char::is_uppercase) || id.ends_with(CLOSING_MARKS);
        let id = ids.stored(user).filter(is_marked)?;
        let form = id.strip_suffix(CLOSING_MARKS).unwrap_or(id).to_lowercase();
        let plain = ids.find(&form).filter(|&other| other != user);
        Some((user, plain.or(by_plain_form.insert(form, user))?))
    });
    let (one, other) = near_duplicates.next()?;
    let more = match near_duplicates.count() as u64 {
        0 => String::new(),
        pairs => format!(" The same goes for {}.", counted(pairs, "other pair")),
    };
    let [one, other] = [one, other].map(|user| ids.get(user));
    let how = if one.to_lowercase() == other.to_lowercase() { "case" } else { "how they end" };
    let [one, other] = [one, other].map(|id| quoted(&id));
    Some(format!("The ids {one} and {other} differ only in {how}, and are two users.{more}"))
}
