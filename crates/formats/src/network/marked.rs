//! Detects the formats that have a recognisable signature, and refuses by name those that Throng
//! does not read.

use std::collections::BTreeSet;

use throng_core::network::Shape;
use throng_core::words::quoted;

use super::collector::Collector;
use super::{dl, gexf, gml, graphml, json, matrix_market, metis, pajek, snapshots};
use crate::error::{Result, refuse};
use crate::table::numbers::is_number;
use crate::text::{Text, lines, xml};

/// How many lines a format is recognised by.
const JUDGED_LINES: usize = 200;

/// A format that was recognised by its signature, with its reader.
pub(crate) struct MarkedFormat {
    pub name: &'static str,
    pub(super) read: fn(&str, &mut Collector) -> Result<()>,
}

/// Detects the file's format, or returns `None` for a table. Fails if the file is clearly not a
/// network, or is in a format that Throng does not read.
pub(crate) fn marked_format(file: &Text, shape: Shape) -> Result<Option<MarkedFormat>> {
    let text = file.text.trim_start();
    let mut content = lines(text).map(|(_, line)| line).filter(|l| !l.starts_with(['%', '#']));
    let first = content.next().unwrap_or_default();
    let is_auto = shape == Shape::Auto;
    let (name, read): (_, fn(&str, &mut Collector) -> _) = match xml::root_name(text).as_deref() {
        _ if shape == Shape::Snapshots => ("CIDLPA's snapshots", snapshots::read),
        _ if shape == Shape::Metis || is_auto && metis::is_metis(text) => ("METIS", metis::read),
        _ if is_auto && snapshots::has_snapshots(text) => {
            ("CIDLPA's snapshots", snapshots::try_to_read)
        }
        _ if file.is_sheet => return Ok(None),
        Some("graphml") => ("GraphML", graphml::read),
        Some("gexf") => ("GEXF", gexf::read),
        Some("config") => refuse!("this is a MEDICI configuration, not a network"),
        Some("html") => refuse!("this is a web page; download the raw file instead"),
        Some("graph") if text.contains("XGMML") => return unread("XGMML"),
        Some(root)
            if text.starts_with("<?")
                || text.starts_with("<!")
                || text.trim_end().ends_with(&format!("</{root}>")) =>
        {
            refuse!("this is XML that starts with {}, not GraphML or GEXF", quoted(root))
        }
        None if text.starts_with("<?xml") => {
            refuse!("the XML is malformed or cut short before its first element")
        }
        _ if text.starts_with('%') && starts(text.trim_start_matches('%'), "MatrixMarket") => {
            ("MatrixMarket", matrix_market::read)
        }
        _ if pajek::OPENINGS.iter().any(|opening| starts(first, opening)) => ("Pajek", pajek::read),
        _ if gml::is_gml(text) => ("GML", gml::read),
        _ if json::is_json(text) => ("JSON", json::read),
        _ if dl::is_dl(text) => ("UCINET DL", dl::read),
        _ if first.starts_with("version https://git-lfs") => {
            refuse!("this is only Git LFS's pointer to a file; download the file itself")
        }
        _ => return other_format(text, first).filter(|_| is_auto).map_or(Ok(None), unread),
    };
    Ok(Some(MarkedFormat { name, read }))
}

fn unread<T>(format: &str) -> Result<T> {
    refuse!("this is {format}, which is not read; save the network as GraphML, GEXF or a link list")
}

fn starts(text: &str, word: &str) -> bool {
    text.get(..word.len()).is_some_and(|start| start.eq_ignore_ascii_case(word))
}

/// The name of an unsupported text format that could be mistaken for a table.
fn other_format(text: &str, first: &str) -> Option<&'static str> {
    let top: Vec<&str> = lines(text).take(JUDGED_LINES).map(|(_, line)| line).collect();
    let openings = [
        ("nodedef>", "GDF"),
        ("*node data", "VNA"),
        ("*tie data", "VNA"),
        ("leda.graph", "LEDA"),
        ("(tlp", "Tulip's TLP"),
    ];
    let opening = openings.iter().find(|(opening, _)| starts(first, opening));
    let tests = [
        (is_dot(&top), "Graphviz DOT"),
        (is_dimacs(&top), "DIMACS"),
        (is_lgl(&top), "LGL"),
        (is_multiline(&top), "NetworkX's multiline adjacency list"),
        (is_tgf(text), "the Trivial Graph Format"),
    ];
    opening.map(|&(_, name)| name).or(tests.iter().find(|(fits, _)| *fits).map(|&(_, name)| name))
}

fn is_dot(top: &[&str]) -> bool {
    let mut code = top.iter().filter(|line| !line.starts_with(['/', '*', '#']));
    let (Some(first), second) = (code.next(), code.next()) else { return false };
    ["graph", "digraph", "strict "].iter().any(|word| starts(first, word))
        && (first.contains('{') || second.is_some_and(|line| line.starts_with('{')))
}

/// DIMACS has comments that start with `c`, and then a line such as `p edge 11 20`.
fn is_dimacs(top: &[&str]) -> bool {
    let mut content = top.iter().map(|line| line.split_whitespace().take(5).collect::<Vec<_>>());
    let problem = content.find(|words| words[0] != "c").unwrap_or_default();
    matches!(problem[..], ["p", kind, users, links] if !is_number(kind) && is_number(users) && is_number(links))
}

/// LGL has a line `# user` above each user's friends, who may have a weight.
fn is_lgl(top: &[&str]) -> bool {
    let words = |line: &&str| line.split_whitespace().take(3).map(is_number).collect::<Vec<_>>();
    let (users, friends): (Vec<&str>, Vec<&str>) =
        top.iter().partition(|line| line.starts_with("# "));
    users.len() > 1
        && friends.len() > 1
        && top[0] == users[0]
        && top.iter().rposition(|line| line.starts_with("# ")) >= Some(users.len())
        && users.iter().all(|line| words(line).len() == 2)
        && friends.iter().all(|line| {
            !line.contains([',', ';', '|']) && matches!(words(line)[..], [_] | [false, true])
        })
}

/// NetworkX's multiline list has a user and their number of friends, then a line for each friend
/// with attributes in braces.
fn is_multiline(top: &[&str]) -> bool {
    let is_friend =
        |line: &&&str| line.split_once(' ').is_some_and(|(_, rest)| rest.starts_with('{'));
    let mut content = top.iter().filter(|line| !line.starts_with('#'));
    content.next().is_some_and(|first| first.split(' ').count() == 2 && !is_friend(&first))
        && content.filter(is_friend).count() * 3 > top.len()
}

/// TGF has a line for each user, then a line with only `#`, then links between those users.
fn is_tgf(text: &str) -> bool {
    if !text.contains('#') {
        return false;
    }
    let (mut rest, mut users) = (lines(text).map(|(_, line)| line), BTreeSet::new());
    let stop =
        rest.find(|&line| line.starts_with('#') || !users.insert(line.split_whitespace().next()));
    let is_link = |line: &str| line.split_whitespace().take(2).all(|id| users.contains(&Some(id)));
    stop == Some("#") && users.len() > 1 && rest.take(JUDGED_LINES).all(is_link)
}
