//! Node-link JSON, as D3, NetworkX, Cytoscape.js, vis.js and graphology have it.

use std::borrow::Cow;
use std::collections::{BTreeMap, BTreeSet};

use serde_json::Value;
use throng_core::sorting::Inserted;
use throng_core::words::{listed, quoted, thousands};

use super::collector::{Collector, LinkDirection, parse_weight};
use crate::ReadError;
use crate::error::{Result, refuse};
use crate::ids::canonical;

/// Parsed JSON takes about ten times its size in memory.
const MAX_BYTES: usize = 200_000_000;
const LISTS: [&str; 5] = ["nodes", "links", "edges", "elements", "adjacency"];
const IDS: [&str; 4] = ["id", "key", "name", "label"];
const ENDS: [[&str; 2]; 2] = [["source", "target"], ["from", "to"]];

pub(super) fn is_json(text: &str) -> bool {
    let inner = text.strip_prefix(['{', '[']).map(str::trim_start);
    inner.is_some_and(|inner| inner.starts_with(['"', '{', '[', '}', ']']))
}

/// Whether JSON has the keys of a network, rather than those of a recipe.
pub(crate) fn is_network(text: &str) -> bool {
    let keys: BTreeMap<String, serde::de::IgnoredAny> =
        serde_json::from_str(&standard(text)).unwrap_or_default();
    keys.keys().any(|key| key == "graph" || LISTS.contains(&key.as_str()))
}

/// The text with what Python writes outside the standard made valid: `NaN` is a blank, and an
/// infinity is text.
fn standard(json: &str) -> Cow<'_, str> {
    const WORDS: [(&str, &str); 3] =
        [("NaN", "null"), ("Infinity", "\"Infinity\""), ("-Infinity", "\"-Infinity\"")];
    if !json.contains("NaN") && !json.contains("Infinity") {
        return json.into();
    }
    let (mut valid, mut rest) = (String::with_capacity(json.len()), json);
    let (mut is_quoted, mut is_escaped) = (false, false);
    while let Some(next) = rest.chars().next() {
        if let Some((word, value)) =
            WORDS.iter().find(|(word, _)| !is_quoted && rest.starts_with(word))
        {
            valid.push_str(value);
            rest = &rest[word.len()..];
            continue;
        }
        is_quoted ^= next == '"' && !is_escaped;
        is_escaped = next == '\\' && !is_escaped;
        valid.push(next);
        rest = &rest[next.len_utf8()..];
    }
    valid.into()
}

/// A node's or link's fields, including those that some programs nest in an inner object.
fn fields(item: &Value) -> impl Iterator<Item = (&str, &Value)> {
    let layers = [item, &item["data"], &item["attributes"], &item["metadata"]];
    layers
        .into_iter()
        .filter_map(Value::as_object)
        .flatten()
        .map(|(key, value)| (key.as_str(), value))
}

fn field<'a>(item: &'a Value, key: &str) -> Option<&'a Value> {
    fields(item).find(|(name, value)| *name == key && !value.is_null()).map(|(_, value)| value)
}

fn text(value: &Value) -> String {
    match value {
        Value::String(text) => text.clone(),
        Value::Null => String::new(),
        other => other.to_string(),
    }
}

fn position(end: &Value) -> Option<usize> {
    canonical(&text(end)).parse().ok()
}

/// A link's two ends. After drawing a graph, D3 stores whole nodes there instead of ids.
fn ends(link: &Value) -> Option<[&Value; 2]> {
    let pair = || match link.as_array()?.as_slice() {
        [source, target, ..] => Some([source, target]),
        _ => None,
    };
    let named =
        ENDS.iter().find_map(|[source, target]| Some([field(link, source)?, field(link, target)?]));
    Some(named.or_else(pair)?.map(|end| IDS.iter().find_map(|key| field(end, key)).unwrap_or(end)))
}

pub(super) fn read(json: &str, collector: &mut Collector) -> Result<()> {
    if json.len() > MAX_BYTES {
        refuse!(
            "JSON is read up to {} bytes; save the network as a link list",
            thousands(MAX_BYTES as u64)
        );
    }
    let root: Value = serde_json::from_str(&standard(json)).map_err(|error| {
        ReadError::at(error.line() as u32, format!("the JSON is malformed ({error})"))
    })?;
    let has_lists = |value: &&Value| {
        value.is_array()
            || value["nodes"] != Value::Null
            || value["links"].is_array()
            || value["edges"].is_array()
    };
    let Some(graph) = [&root, &root["elements"], &root["graph"]].into_iter().find(has_lists) else {
        refuse!("this is JSON, but without the \"nodes\" and \"links\" of a network");
    };
    let list = |key: &str| graph[key].as_array().into_iter().flatten();
    let (mut links, mut nodes): (Vec<_>, Vec<_>) =
        graph.as_array().into_iter().flatten().partition(|item| ends(item).is_some());
    if graph.is_array()
        && (links.is_empty()
            || links.iter().any(|link| {
                link.as_array().is_some_and(|row| {
                    row.len() > 3 || row.len() == links.len() && row.iter().all(Value::is_number)
                })
            }))
    {
        refuse!("this is a JSON list, but not of links with a \"source\" and a \"target\"");
    }
    nodes.extend(list("nodes"));
    links.extend(list("links").chain(list("edges")));
    let link_ends = links.iter().zip(1..).map(|(link, number): (_, u32)| {
        ends(link)
            .ok_or_else(|| ReadError::new(format!("link {number} has no source or no target")))
    });
    let link_ends: Vec<_> = link_ends.collect::<Result<_>>()?;

    let (id_key, by_position) = find_ids(&nodes, link_ends.as_flattened());
    let mut users = Vec::new();
    for (node, position) in nodes.iter().zip(0_u32..) {
        let id = id_key
            .and_then(|key| field(node, key))
            .or(Some(*node).filter(|node| !node.is_object()));
        let added = add_user(&id.map_or(position.to_string(), text), node, id_key, collector);
        users.push(
            added.map_err(|error| ReadError::new(format!("node {}: {error}", position + 1)))?,
        );
    }
    // The JSON Graph Format lists the nodes under their ids.
    for (id, node) in graph["nodes"].as_object().into_iter().flatten() {
        add_user(id, node, None, collector)?;
    }
    if by_position && id_key.is_some() && !links.is_empty() {
        collector.note("The links' ends were taken as positions in the list of nodes, from 0.");
    }

    let is_directed = [&root, graph]
        .iter()
        .any(|at| at["directed"] == true || at["options"]["type"] == "directed");
    let direction = |link: &Value| match field(link, "directed").and_then(Value::as_bool) {
        _ if field(link, "undirected") == Some(&Value::Bool(true)) => LinkDirection::Undirected,
        directed if directed.unwrap_or(is_directed || root["options"]["type"] == "mixed") => {
            LinkDirection::Directed
        }
        _ => LinkDirection::Undirected,
    };
    for (link, ends) in links.iter().zip(link_ends) {
        let [source, target] = ends.map(|end| match position(end).filter(|_| by_position) {
            Some(position) => Ok(users[position]),
            None => collector.user(&text(end)),
        });
        collector.link(source?, target?, weight(link, collector)?, direction(link))?;
    }
    for (friends, &source) in list("adjacency").zip(&users) {
        collector.lists_both_ways = true;
        for link in friends.as_array().into_iter().flatten() {
            let target = collector.user(&text(field(link, "id").unwrap_or(link)))?;
            collector.link(source, target, weight(link, collector)?, direction(link))?;
        }
    }
    if links.is_empty() && graph["adjacency"].is_null() {
        let keys = listed(fields(graph).map(|(key, _)| quoted(key)), "and");
        collector.reading.warnings.push(
            match graph["links"].is_array() || graph["edges"].is_array() {
                true => "The list of links is empty.".into(),
                false => format!("There are no \"links\" or \"edges\", only {keys}."),
            },
        );
    }
    Ok(())
}

/// Finds the key that identifies the nodes, and whether links refer to nodes by position instead.
fn find_ids(nodes: &[&Value], ends: &[&Value]) -> (Option<&'static str>, bool) {
    let plain = |value: &Value| canonical(&text(value)).into_owned();
    let ids = |key: &str| {
        let all: Option<Vec<_>> = nodes.iter().map(|node| field(node, key).map(plain)).collect();
        Some(all?.into_iter().inserted::<BTreeSet<_>>())
    };
    let matches =
        |ids: &BTreeSet<String>| ends.iter().filter(|end| ids.contains(&plain(end))).count();
    let keys = IDS.into_iter().filter_map(|key| {
        let ids = ids(key).filter(|ids| ids.len() == nodes.len() || key == "id")?;
        Some((matches(&ids), ids.len() == nodes.len(), key))
    });
    let best = keys.rev().max_by_key(|&(matches, is_distinct, _)| (matches, is_distinct));
    // Ends in quotes are positions only if none of them is an id.
    let may_be_text = best.is_some_and(|(matches, ..)| matches == 0);
    let are_positions = ends.iter().all(|end| {
        position(end).is_some_and(|at| at < nodes.len()) && (may_be_text || end.is_number())
    });
    // A name such as "7" is not the number 7.
    let is_named = |key| key == "name" && nodes.iter().all(|node| node[key].is_string());
    let are_plain_ids = nodes.iter().all(|node| node.is_number());
    let by_position = are_positions
        && !are_plain_ids
        && best.is_none_or(|(matches, _, key)| matches < ends.len() || is_named(key));
    (
        best.filter(|&(_, is_distinct, _)| is_distinct || !by_position).map(|(.., key)| key),
        by_position,
    )
}

fn add_user(
    id: &str,
    node: &Value,
    id_key: Option<&str>,
    collector: &mut Collector,
) -> Result<u32> {
    let user = collector.declare(id)?;
    for (key, value) in
        fields(node).filter(|(key, value)| Some(*key) != id_key && !value.is_object())
    {
        let column = collector.column(key)?;
        collector.set(user, column, &text(value));
    }
    Ok(user)
}

fn weight(link: &Value, collector: &Collector) -> Result<Option<f64>> {
    let ranked = fields(link).filter_map(|(key, value)| Some((collector.weight_rank(key)?, value)));
    let value = ranked.min_by_key(|&(rank, _)| rank).map_or(&link[2], |(_, value)| value);
    if value.is_object() { weight(value, collector) } else { parse_weight(&text(value)) }
}
