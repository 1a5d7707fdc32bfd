//! Finds the links, and a table of users, among a workbook's sheets or a zip's files.

use throng_core::network::{Network, NetworkFile, Shape};
use throng_core::words::quoted;

use super::{Reading, marked_format, tabular};
use crate::error::Result;
use crate::table::numbers::is_number;
use crate::text::{Bundle, Text, left_out};
use crate::users::{USUAL_NAMES as USERS, join};

const LINKS: &[&str] = &["links", "edges", "network", "edgelist"];
/// Endings of the names of parts that hold links, as in `got-edges.csv`.
const LINK_ENDINGS: &[&str] = &["links", "edges", "edgelist", "connections", "relationships"];
/// If there are more parts than this, none is opened just to see what it holds.
const MAX_EXAMINED: usize = 12;

/// Whether the text certainly holds links, as opposed to merely having two columns.
pub(crate) fn holds_links(file: &Text) -> bool {
    marked_format(file, Shape::Auto)
        .is_ok_and(|format| format.is_some() || tabular::shows_links(file))
}

/// The parts that may hold data.
fn data_parts(bundle: &Bundle) -> Vec<usize> {
    let is_prose = |at: usize| {
        let name = bundle.names[at].to_lowercase();
        ["readme", "license", "licence", "citation"].contains(&bundle.stem(at).as_str())
            || [".md", ".pdf", ".png", ".jpg", ".html"].iter().any(|end| name.ends_with(end))
    };
    (0..bundle.names.len()).filter(|&at| !is_prose(at)).collect()
}

fn only(mut parts: impl Iterator<Item = usize>) -> Option<usize> {
    parts.next().filter(|_| parts.next().is_none())
}

fn ending_in(bundle: &Bundle, parts: &[usize], endings: &[&str]) -> Option<usize> {
    only(
        parts
            .iter()
            .copied()
            .filter(|&at| endings.iter().any(|end| bundle.stem(at).ends_with(end))),
    )
}

/// The part with the links: by its name, or else by what it holds.
pub(crate) fn pick_links(bundle: &Bundle, encoding: &str) -> Option<usize> {
    let parts = data_parts(bundle);
    let has_links =
        |at: &usize| bundle.text(*at, encoding, LINKS).is_ok_and(|text| holds_links(&text));
    bundle
        .named(LINKS)
        .or_else(|| only(parts.iter().copied()))
        // A workbook's first sheet is its main one.
        .or_else(|| parts.first().copied().filter(|first| bundle.is_workbook && has_links(first)))
        .or_else(|| ending_in(bundle, &parts, LINK_ENDINGS))
        .or_else(|| {
            (parts.len() <= MAX_EXAMINED).then(|| only(parts.iter().copied().filter(has_links)))?
        })
}

/// Joins the table of users that is packed with the links, if there is one and it `is_wanted`,
/// and says which parts were not read.
pub(super) fn join_users(
    bundle: &Bundle,
    links: usize,
    is_wanted: bool,
    (network, reading): (&mut Network, &mut Reading),
    settings: &NetworkFile,
) -> Result<()> {
    let folder = |at: usize| bundle.names[at].rsplit_once('/').map(|(folder, _)| folder);
    let mut others = data_parts(bundle);
    others.retain(|&at| is_wanted && at != links && folder(at) == folder(links));
    // "book2-edges" goes with "book2-nodes".
    let stem = bundle.stem(links);
    let prefix = LINK_ENDINGS.iter().find_map(|end| stem.strip_suffix(end)).unwrap_or_default();
    let is_usual =
        |at: &usize| bundle.stem(*at).strip_prefix(prefix).is_some_and(|end| USERS.contains(&end));
    let named = others.iter().copied().find(is_usual).or_else(|| ending_in(bundle, &others, USERS));

    let mut read = vec![links];
    if let Some(at) = named.or_else(|| only(others.iter().copied())) {
        let (name, mut joined) = (&bundle.names[at], reading.clone());
        joined.notes.push(format!(
            "The {} {} was read as the table of users.",
            bundle.noun(),
            quoted(name)
        ));
        let table = bundle.text(at, &settings.encoding, USERS);
        let is_likely = named.is_some() || table.as_ref().is_ok_and(|table| !holds_links(table));
        match is_likely.then(|| join(network, &table?, settings, &mut joined)) {
            // A table with neither a usual name nor a header could be communities or anything else,
            // so it is not used.
            Some(Ok(_))
                if named.is_none() && joined.joined_on.as_deref().is_some_and(is_number) => {}
            Some(Ok(with_users)) => {
                (*network, *reading) = (with_users, joined);
                read.push(at);
            }
            Some(Err(error))
                if named.is_some() && !error.choices.is_empty() || !settings.join.is_empty() =>
            {
                return Err(error.in_file(name));
            }
            Some(Err(error)) if named.is_some() => {
                reading
                    .warnings
                    .push(format!("The table of users was not read: {}.", error.in_file(name)));
            }
            _ => {}
        }
    }
    reading.notes.extend(left_out(bundle, &read));
    Ok(())
}
