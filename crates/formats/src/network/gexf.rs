//! GEXF 1.1 to 1.3. Nested nodes are flattened, and drawing instructions ignored.

use super::collector::{Collector, LinkDirection, parse_weight};
use super::declared::{ALWAYS, Attributes, Recency};
use crate::error::Result;
use crate::text::xml::{self, Tag, Visitor};
use crate::time::Interval;

struct Reader<'a, 'b> {
    collector: &'a mut Collector<'b>,
    direction: LinkDirection,
    declares_links: bool,
    /// The id of the attribute being declared.
    key: String,
    attributes: Attributes,
    /// The link attribute that serves better as the weight than any other, with its rank.
    weight: Option<(usize, String)>,
    default_weight: Option<f64>,
    link: Option<(u32, u32, Option<f64>, LinkDirection)>,
    /// The recency of the open link's weight.
    recency: Option<Recency>,
    /// Whether any attribute value has its own times, and whether any weight does.
    are_timed: [bool; 2],
    is_dynamic: bool,
    /// The times of each open node or edge.
    times: Vec<Vec<Interval>>,
}

pub(super) fn read(text: &str, collector: &mut Collector) -> Result<()> {
    let mut reader = Reader {
        collector,
        direction: LinkDirection::Undirected,
        declares_links: false,
        key: String::new(),
        attributes: Attributes::default(),
        weight: None,
        default_weight: None,
        link: None,
        recency: None,
        are_timed: [false; 2],
        is_dynamic: false,
        times: Vec::new(),
    };
    xml::visit(text, &mut reader)?;
    reader.attributes.finish(reader.collector);
    for (_, what) in
        reader.are_timed.into_iter().zip(["users' values", "weights"]).filter(|(is, _)| *is)
    {
        reader
            .collector
            .note(format!("The {what} have times of their own. Only the latest of each was kept."));
    }
    Ok(())
}

fn direction(word: Option<&str>, default: LinkDirection) -> LinkDirection {
    word.map_or(default, |word| {
        if word == "directed" { LinkDirection::Directed } else { LinkDirection::Undirected }
    })
}

impl Reader<'_, '_> {
    fn declare(&mut self, tag: &Tag) -> Result<()> {
        let id = tag.require("id")?;
        let title = tag.get("title").unwrap_or(id);
        self.key = id.into();
        if !self.declares_links {
            self.attributes.declare(
                id,
                title,
                tag.get("type").unwrap_or_default(),
                self.collector,
            )?;
        } else if let Some(rank) = self.collector.weight_rank(title) {
            // The edge's built-in `weight` is preferred to attributes with a vaguer name.
            let best = self.weight.as_ref().map(|(best, _)| *best);
            if best
                .or(self.collector.weight_rank("weight").map(|built_in| built_in + 1))
                .is_none_or(|best| rank < best)
            {
                (self.weight, self.default_weight) = (Some((rank, id.into())), None);
            }
        }
        Ok(())
    }

    fn open_user(&mut self, tag: &Tag) -> Result<()> {
        let id = tag.require("id")?;
        self.attributes.open_user(self.collector.declare(id)?);
        let label = tag.get("label").filter(|label| *label != id);
        label.map_or(Ok(()), |label| self.attributes.label(label, self.collector))
    }

    /// The times in a tag's own attributes, in any of GEXF's spellings.
    fn intervals(&mut self, tag: &Tag) -> Result<Vec<Interval>> {
        if !self.is_dynamic {
            return Ok(Vec::new());
        }
        let mut read = |text: Option<&str>| {
            let finite = text.filter(|text| !text.to_lowercase().contains("inf"));
            self.collector.timeline.time_parser.read(finite.unwrap_or_default())
        };
        let start = read(tag.get("start").or(tag.get("startopen")))?;
        let end = read(tag.get("end").or(tag.get("endopen")))?;
        let mut intervals = Vec::from_iter(start.or(end).map(|_| Interval {
            start,
            end,
            is_start_excluded: tag.get("start").is_none() && start.is_some(),
            is_end_included: tag.get("endopen").is_none(),
        }));
        let list = |name| {
            tag.get(name)
                .unwrap_or_default()
                .split(['<', '>', '[', ']', '(', ')', ';', ','])
                .map(str::trim)
                .filter(|time| !time.is_empty())
        };
        for time in list("timestamp").chain(list("timestamps")) {
            intervals.push(Interval::through(read(Some(time))?, read(Some(time))?));
        }
        for ends in list("intervals").collect::<Vec<_>>().chunks(2) {
            intervals
                .push(Interval::through(read(ends.first().copied())?, read(ends.get(1).copied())?));
        }
        Ok(intervals)
    }

    /// The times of the element that is closing. In a dynamic graph, one without times always
    /// exists.
    fn take_times(&mut self) -> Vec<Interval> {
        let times = self.times.pop().unwrap_or_default();
        if times.is_empty() && self.is_dynamic { vec![Interval::default()] } else { times }
    }

    fn read_value(&mut self, tag: &Tag) -> Result<()> {
        // GEXF 1.0 says `id`.
        let (id, value) = (tag.require("for").or(tag.require("id"))?, tag.require("value")?);
        let is_of_link = self.link.is_some();
        if is_of_link && !self.is_weight(id) {
            return Ok(());
        }
        let recency = |at: &Interval| (at.end.unwrap_or(ALWAYS.0), at.start.unwrap_or(ALWAYS.1));
        let latest =
            self.intervals(tag)?.iter().map(recency).reduce(|a, b| if b > a { b } else { a });
        self.are_timed[usize::from(is_of_link)] |= latest.is_some();
        let latest = latest.unwrap_or(ALWAYS);
        match &mut self.link {
            Some(link) if Some(latest) >= self.recency => {
                (link.2, self.recency) = (parse_weight(value)?, Some(latest))
            }
            Some(_) => {}
            None => self.attributes.set(id, value, latest),
        }
        Ok(())
    }

    fn is_weight(&self, id: &str) -> bool {
        self.weight.as_ref().map_or(id == "weight", |(_, weight)| weight == id)
    }
}

impl Visitor for Reader<'_, '_> {
    fn open(&mut self, tag: &Tag) -> Result<()> {
        if ["node", "edge", "spell", "slice"].contains(&tag.name) {
            let intervals = self.intervals(tag)?;
            match self.times.last_mut().filter(|_| tag.name.starts_with('s')) {
                Some(times) => times.extend(intervals),
                None => self.times.push(intervals),
            }
        }
        match tag.name {
            "graph" => {
                self.direction = direction(tag.get("defaultedgetype"), LinkDirection::Undirected);
                self.is_dynamic =
                    tag.get("mode") == Some("dynamic") && self.collector.settings.time != "none";
                self.collector.timeline.time_parser.zone =
                    tag.get("timezone").unwrap_or_default().into();
                let ends = self
                    .intervals(tag)?
                    .into_iter()
                    .flat_map(|interval| [interval.start, interval.end]);
                self.collector.timeline.landmarks.extend(ends.flatten());
                self.collector.timeline.is_exact = true;
                self.collector.timeline.has_users_times = true;
            }
            "attributes" => self.declares_links = tag.get("class") == Some("edge"),
            "attribute" => self.declare(tag)?,
            "node" => self.open_user(tag)?,
            "edge" => {
                let source = self.collector.user(tag.require("source")?)?;
                let target = self.collector.user(tag.require("target")?)?;
                let weight =
                    parse_weight(tag.get("weight").unwrap_or_default())?.or(self.default_weight);
                self.recency = None;
                self.link =
                    Some((source, target, weight, direction(tag.get("type"), self.direction)));
            }
            "attvalue" => self.read_value(tag)?,
            _ => {}
        }
        Ok(())
    }

    fn close(&mut self, name: &str, text: &str) -> Result<()> {
        match name {
            "default" if !self.declares_links => {
                self.attributes.set_default(&self.key, text.trim())
            }
            "default" if self.is_weight(&self.key) => self.default_weight = parse_weight(text)?,
            "node" => {
                let (user, times) = (self.attributes.close_user(self.collector), self.take_times());
                self.collector
                    .timeline
                    .users
                    .extend(times.into_iter().filter_map(|interval| Some((user?, interval))));
            }
            "edge" => {
                if let Some((source, target, weight, direction)) = self.link.take() {
                    let times = self.take_times();
                    self.collector.timed_link(source, target, weight, direction, &times)?;
                }
            }
            _ => {}
        }
        Ok(())
    }
}
