//! METIS: the numbers of users and of links, then each user's friends on a line of their own.

use throng_core::words::{counted, quoted, thousands};

use super::collector::{Collector, LinkDirection, parse_position, parse_weight};
use super::entries::Entry;
use crate::error::{Result, refuse};
use crate::text::{all_lines, lines};

struct Header {
    users: u64,
    links: u64,
    /// How many numbers (the user's size and weights) come before the friends on each line.
    user_fields: usize,
    has_weights: bool,
}

fn header(line: &str) -> Option<Header> {
    let numbers: Vec<u64> = line
        .split_whitespace()
        .take(5)
        .map(str::parse)
        .collect::<std::result::Result<_, _>>()
        .ok()?;
    let (users, links, flags, constraints) = match numbers[..] {
        [users, links] => (users, links, 0, 1),
        [users, links, flags] => (users, links, flags, 1),
        [users, links, flags, constraints @ 0..100] => (users, links, flags, constraints),
        _ => return None,
    };
    // The digits say whether there are users' sizes, users' weights and links' weights.
    [0, 1, 10, 11, 100, 101, 110, 111].contains(&flags).then(|| Header {
        users,
        links,
        user_fields: (flags / 100 + flags / 10 % 10 * constraints) as usize,
        has_weights: flags % 10 == 1,
    })
}

/// Reads the header and every listed friendship. A blank line is a user without friends.
fn entries(text: &str) -> Result<(Header, Vec<Entry>)> {
    let content = all_lines(text).filter(|(_, line)| !line.starts_with('%'));
    let mut content = content.skip_while(|(_, line)| line.is_empty());
    let (start, first) = content.next().unwrap_or((1, ""));
    let Some(header) = header(first) else {
        refuse!(start, "{} is not the numbers of users and of links", quoted(first));
    };
    let mut entries = Vec::new();
    for ((line, text), user) in content.zip(0..) {
        let mut words = text.split_whitespace().skip(header.user_fields);
        while let Some(word) = words.next() {
            let friend = parse_position(word, header.users).map_err(|error| error.on(line))?;
            if u64::from(user) >= header.users || friend == user {
                refuse!(
                    line,
                    "this is not the line of one of {}, with their friends",
                    counted(header.users, "user")
                );
            }
            let weight = if header.has_weights { words.next().unwrap_or_default() } else { "" };
            let weight = parse_weight(weight).map_err(|error| error.on(line))?;
            entries.push((user, friend, weight.unwrap_or(1.0)));
        }
    }
    if entries.len() as u64 != header.links.saturating_mul(2) {
        refuse!(
            start,
            "the file declares {}, each listed twice, but lists {} friends",
            counted(header.links, "link"),
            thousands(entries.len() as u64)
        );
    }
    Ok((header, entries))
}

/// Whether the declared counts are right and every friendship is mutual. That does not happen by
/// accident in another format.
pub(super) fn is_metis(text: &str) -> bool {
    // Most lists of links are ruled out here, without a pass over the file.
    let mut top = lines(text).filter(|(_, line)| !line.starts_with('%')).take(1000);
    let Some(header) = top.next().and_then(|(_, line)| header(line)) else { return false };
    let mut widths = top.map(|(_, line)| line.split_whitespace().count());
    let first = widths.next().unwrap_or_default() as u64;
    let is_ragged = widths.any(|width| width as u64 != first);
    let fields_per_user = header.user_fields as u64;
    let expected = header.links.saturating_mul(if header.has_weights { 4 } else { 2 });
    (is_ragged || first.saturating_sub(fields_per_user).saturating_mul(header.users) == expected)
        && entries(text).is_ok_and(|(_, entries)| {
            let sorted = |pair: fn(&Entry) -> (u32, u32)| {
                let mut pairs: Vec<_> = entries.iter().map(pair).collect();
                pairs.sort_unstable();
                pairs
            };
            !entries.is_empty() && sorted(|&(a, b, _)| (a, b)) == sorted(|&(a, b, _)| (b, a))
        })
}

pub(super) fn read(text: &str, collector: &mut Collector) -> Result<()> {
    let (header, entries) = entries(text)?;
    collector.numbered_users("", header.users)?;
    if header.user_fields > 0 {
        collector.note("Not used: the users' sizes and weights.");
    }
    collector.lists_both_ways = true;
    entries.into_iter().try_for_each(|(user, friend, weight)| {
        collector.link(
            user,
            friend,
            header.has_weights.then_some(weight),
            LinkDirection::Undirected,
        )
    })
}
