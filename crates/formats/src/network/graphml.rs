//! GraphML. Nested graphs are flattened.

use std::collections::BTreeMap;

use super::collector::{Collector, LinkDirection, parse_weight};
use super::declared::{ALWAYS, Attributes};
use crate::error::{Result, refuse};
use crate::text::xml::{self, Tag, Visitor};
use crate::write::xml_token;

/// The key under which Throng writes ids that the schema does not allow as ids.
pub(crate) const ID_KEY: &str = "throng_id";

#[derive(Default)]
struct Key {
    name: String,
    kind: String,
    for_users: bool,
    for_links: bool,
    default: String,
}

struct Reader<'a, 'b> {
    collector: &'a mut Collector<'b>,
    keys: BTreeMap<String, Key>,
    /// The key being declared, or whose data is being read.
    key: String,
    is_in_key: bool,
    weight_key: Option<String>,
    attributes: Attributes,
    /// The default direction of each open graph.
    directions: Vec<LinkDirection>,
    graphs: Vec<String>,
    /// The position of the graph to read.
    wanted: usize,
    link: Option<(u32, u32, Option<f64>, LinkDirection)>,
    has_own_ids: bool,
}

pub(super) fn read(text: &str, collector: &mut Collector) -> Result<()> {
    // A file of several graphs is rare, so its graphs are only listed first when one is chosen.
    if collector.part.is_chosen() {
        let graphs = visit(text, &mut Collector::new(collector.settings), usize::MAX)?;
        let wanted = collector.part.choose(&graphs, "graph")?;
        return visit(text, collector, wanted).map(drop);
    }
    let graphs = visit(text, collector, 0)?;
    collector.part.choose(&graphs, "graph").map(drop)
}

/// Whether the description holds the key's real name. Throng writes it there if the schema does not
/// allow it as a name.
fn is_real_name(description: &str, name: &str) -> bool {
    !description.is_empty()
        && name
            .strip_prefix(&xml_token(description))
            .is_some_and(|rest| rest.bytes().all(|byte| byte == b'_'))
}

fn visit(text: &str, collector: &mut Collector, wanted: usize) -> Result<Vec<String>> {
    let mut reader = Reader {
        collector,
        keys: BTreeMap::new(),
        key: String::new(),
        is_in_key: false,
        weight_key: None,
        attributes: Attributes::default(),
        directions: Vec::new(),
        graphs: Vec::new(),
        wanted,
        link: None,
        has_own_ids: false,
    };
    xml::visit(text, &mut reader)?;
    reader.attributes.finish(reader.collector);
    if !reader.has_own_ids {
        let id_column = reader.keys.get(ID_KEY).map_or("name", |key| &key.name);
        reader.collector.identify_by(&[id_column]);
    }
    Ok(reader.graphs)
}

impl Reader<'_, '_> {
    fn is_reading(&self) -> bool {
        self.graphs.len().checked_sub(1) == Some(self.wanted)
    }

    fn declare_key(&mut self, tag: &Tag) -> Result<()> {
        self.key = tag.require("id")?.into();
        self.is_in_key = true;
        let domain = tag.get("for").unwrap_or("all");
        // yEd's keys hold drawings.
        let is_data = tag.get("yfiles.type").is_none();
        let key = Key {
            name: tag.get("attr.name").unwrap_or(&self.key).into(),
            kind: tag.get("attr.type").unwrap_or_default().into(),
            for_users: is_data && ["node", "all"].contains(&domain),
            for_links: is_data && ["edge", "all"].contains(&domain),
            default: String::new(),
        };
        self.keys.insert(self.key.clone(), key);
        Ok(())
    }

    /// Runs as each key closes, so that columns keep the file's order.
    fn settle_key(&mut self) -> Result<()> {
        self.is_in_key = false;
        let Some(key) = self.keys.get(&self.key) else { return Ok(()) };
        if key.for_users {
            self.attributes.declare(&self.key, &key.name, &key.kind, self.collector)?;
            self.attributes.set_default(&self.key, &key.default);
        }
        let rank = |id: &String| self.collector.weight_rank(&self.keys[id].name);
        let best = self.weight_key.as_ref().and_then(rank);
        if key.for_links && rank(&self.key).is_some_and(|new| best.is_none_or(|best| new < best)) {
            self.weight_key = Some(self.key.clone());
        }
        Ok(())
    }

    /// NetworkX declares one key for whole weights and another for fractions.
    fn is_weight(&self) -> bool {
        let name = |id: &String| self.keys.get(id).map(|key| &key.name);
        self.weight_key.as_ref().is_some_and(|weight| name(weight) == name(&self.key))
    }
}

impl Visitor for Reader<'_, '_> {
    fn open(&mut self, tag: &Tag) -> Result<()> {
        match tag.name {
            "key" => self.declare_key(tag)?,
            "graph" => {
                if self.directions.is_empty() {
                    self.graphs.push(
                        tag.get("id").map_or((self.graphs.len() + 1).to_string(), String::from),
                    );
                }
                self.directions.push(if tag.get("edgedefault") == Some("directed") {
                    LinkDirection::Directed
                } else {
                    LinkDirection::Undirected
                });
            }
            _ if !self.is_reading() => {}
            "node" => {
                let id = tag.require("id")?;
                // igraph numbers its users n0, n1, … and keeps their ids as names.
                self.has_own_ids |= id.strip_prefix('n').is_none_or(|n| n.parse::<u32>().is_err());
                self.attributes.open_user(self.collector.declare(id)?);
            }
            "edge" => {
                let direction = match tag.get("directed") {
                    Some("true" | "1") => LinkDirection::Directed,
                    Some(_) => LinkDirection::Undirected,
                    None => self.directions.last().copied().unwrap_or(LinkDirection::Undirected),
                };
                let weight =
                    parse_weight(self.weight_key.as_ref().map_or("", |id| &self.keys[id].default))?;
                let source = self.collector.user(tag.require("source")?)?;
                self.link =
                    Some((source, self.collector.user(tag.require("target")?)?, weight, direction));
            }
            // In yEd's labels, the text comes before the drawing instructions.
            "LabelModel" | "ModelParameter" if self.link.is_none() => {
                self.attributes.label(tag.text_before.trim(), self.collector)?
            }
            "hyperedge" => refuse!("links between more than two users (hyperedges) are not read"),
            "data" => tag.require("key")?.clone_into(&mut self.key),
            _ => {}
        }
        Ok(())
    }

    fn close(&mut self, name: &str, text: &str) -> Result<()> {
        if let Some(key) = self.keys.get_mut(&self.key).filter(|_| self.is_in_key) {
            match name {
                "default" => key.default = text.trim().into(),
                "desc" if is_real_name(text, &key.name) => key.name = text.into(),
                _ => {}
            }
        }
        match name {
            "key" => self.settle_key()?,
            "graph" => drop(self.directions.pop()),
            _ if !self.is_reading() => {}
            "node" => drop(self.attributes.close_user(self.collector)),
            "edge" => {
                if let Some((source, target, weight, direction)) = self.link.take() {
                    self.collector.link(source, target, weight, direction)?;
                }
            }
            "data" if self.link.is_some() && self.is_weight() => {
                let weight = parse_weight(text)?;
                self.link.iter_mut().for_each(|link| link.2 = weight);
            }
            "data" if self.link.is_none() => self.attributes.set(&self.key, text, ALWAYS),
            "NodeLabel" => self.attributes.label(text.trim(), self.collector)?,
            _ => {}
        }
        Ok(())
    }
}
