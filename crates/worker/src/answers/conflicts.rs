//! The report's conflicts in the page's words, each with an edit that ends it.

use throng_core::words::{listed, percent, quoted, shortened};
use throng_core::{Dataset, report};

use super::View;
use crate::messages::Conflict;
use crate::remedy::Remedy;

const LISTED: usize = 30;

/// The first ones, and how many more there are.
pub(super) fn conflicts(data: &Dataset, view: &View) -> (Vec<Conflict>, u32) {
    let all = &data.report.conflicts;
    let first = all.iter().take(LISTED).filter_map(|reported| conflict(data, view, reported));
    (first.collect(), all.len().saturating_sub(LISTED) as u32)
}

fn conflict(data: &Dataset, view: &View, reported: &report::Conflict) -> Option<Conflict> {
    let position =
        data.people.attributes.iter().position(|other| other.name == reported.attribute)?;
    let communities =
        reported.communities.iter().filter_map(|label| data.communities.labels.find(label));
    let communities: Vec<u32> = communities.collect();
    let titles =
        communities.iter().map(|&at| view.community_title(data, view.rank_of[at as usize]));
    let attribute = &data.people.attributes[position];
    let cause = if reported.wanted > reported.requested {
        let (requested, wanted) = (percent(reported.requested), percent(reported.wanted));
        format!("Only {requested} of users may have it, and profiles ask for {wanted}.")
    } else if attribute.has_rules() || attribute.homophily.is_some() {
        "Its rules or its homophily give more members another value.".into()
    } else {
        "More members came by another value.".into()
    };
    Some(Conflict {
        attribute: position,
        text: format!(
            "{} should mostly be {} in {}, but is not. {cause}",
            shortened(&reported.attribute, 60),
            quoted(&reported.value),
            listed(titles, "and")
        ),
        remedy: remedy(data, reported, position, &communities),
    })
}

fn remedy(
    data: &Dataset,
    reported: &report::Conflict,
    attribute: usize,
    communities: &[u32],
) -> Option<(String, Remedy)> {
    let (people, name) = (&data.recipe.people, shortened(&reported.attribute, 24));
    let given = &people.attributes[attribute];
    let is_simple = given.is_listed() && given.pick == 1 && given.blank == 0.0;
    let sources = communities.iter().map(|&at| data.people.profiles.sources[at as usize]);
    let profiles: Option<Vec<usize>> = sources.collect();
    let is_scarce = reported.wanted > reported.requested;
    if is_scarce && is_simple && !given.has_rules() && profiles.is_some() {
        let value = given.values.iter().position(|value| value.name == reported.value)?;
        let label =
            format!("Raise {} to {}", shortened(&reported.value, 24), percent(reported.wanted));
        let frequencies = raised(data, attribute, value);
        return Some((label, Remedy::Frequencies { attribute, frequencies }));
    }
    Some(match profiles {
        Some(profiles) => {
            let noun = if profiles.len() == 1 { "the profile" } else { "these profiles" };
            (format!("Leave {name} open in {noun}"), Remedy::LeaveOpen { attribute, profiles })
        }
        // Generated profiles follow the frequencies, so more room would only be asked for again.
        None if is_scarce => return None,
        None if given.homophily.is_some() => {
            (format!("Leave the homophily of {name} open"), Remedy::DropHomophily { attribute })
        }
        None if people.spread.diversity > 0.0 => {
            ("Set Diversity to 0".into(), Remedy::CopyFaithfully)
        }
        None => return None,
    })
}

/// The frequencies with room for all who want `value`. It is taken from what no profile needs.
fn raised(data: &Dataset, attribute: usize, value: usize) -> Vec<f64> {
    let values = &data.recipe.people.attributes[attribute].values;
    let mut needs = vec![0.0; values.len()];
    for (wanted, community) in data.people.profiles.values[attribute].iter().zip(0..) {
        let share = f64::from(data.communities.size(community)) / f64::from(data.report.users);
        wanted.inspect(|&wanted| needs[usize::from(wanted)] += share);
    }
    let spare = |at: usize| (values[at].frequency - needs[at]).max(0.0);
    let taken =
        (needs[value] - values[value].frequency) / (0..values.len()).map(spare).sum::<f64>();
    let frequency =
        |at: usize| if at == value { needs[at] } else { values[at].frequency - taken * spare(at) };
    (0..values.len()).map(frequency).map(|share| share.max(0.0)).collect()
}
