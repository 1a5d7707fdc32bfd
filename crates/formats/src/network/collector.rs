//! The collector, to which every network reader hands its users and links. It enforces the size
//! limits.

use std::collections::BTreeMap;

use throng_core::network::{Direction, Ids, Network, NetworkBuilder, NetworkFile};
use throng_core::words::{counted, quoted, thousands};
use throng_core::{MAX_LINKS, MAX_USERS};

use super::Reading;
use crate::ReadError;
use crate::error::{Result, refuse};
use crate::ids::canonical;
use crate::table::numbers::is_missing;
use crate::table::{MAX_COLUMNS, names};
use crate::text::{PartPath, plain_name};
use crate::time::{Interval, Timeline};

/// The limit on users times attributes, which bounds the memory that the columns take.
pub(crate) const MAX_CELLS: u64 = 200_000_000;

/// What a file says about one link's direction.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum LinkDirection {
    Undirected,
    Directed,
    /// Directed, unless every link is also listed in the opposite direction.
    DirectedUnlessMirrored,
}

pub(super) struct Collector<'a> {
    pub settings: &'a NetworkFile,
    pub reading: Reading,
    pub timeline: Timeline,
    /// What remains of the user's choice of a part after any zip has been opened.
    pub part: PartPath,
    /// Whether the format lists each undirected link in both directions. The second listing then
    /// does not count as a duplicate.
    pub lists_both_ways: bool,
    builder: NetworkBuilder,
    columns: usize,
    is_declared: Vec<bool>,
    /// The users who were declared in a non-canonical spelling, keyed by the canonical one.
    aliases: BTreeMap<String, u32>,
    /// How many ids were changed to their canonical spelling, and the first of them.
    respelt: (u32, String),
    is_two_way: Vec<bool>,
    has_arcs: bool,
    may_be_mirrored: bool,
    weighted: u32,
    negative: u32,
}

impl<'a> Collector<'a> {
    pub fn new(settings: &'a NetworkFile) -> Self {
        Self {
            settings,
            reading: Reading::default(),
            timeline: Timeline::default(),
            part: PartPath::default(),
            lists_both_ways: false,
            builder: NetworkBuilder::default(),
            columns: 0,
            is_declared: Vec::new(),
            aliases: BTreeMap::new(),
            respelt: Default::default(),
            is_two_way: Vec::new(),
            has_arcs: false,
            may_be_mirrored: false,
            weighted: 0,
            negative: 0,
        }
    }

    pub fn note(&mut self, note: impl Into<String>) {
        self.reading.notes.push(note.into());
    }

    /// The handle of the user with this id in any spelling, who is added if new.
    #[inline]
    pub fn user(&mut self, id: &str) -> Result<u32> {
        self.builder.users.find(id).map_or_else(|| self.user_by_spelling(id), Ok)
    }

    fn user_by_spelling(&mut self, id: &str) -> Result<u32> {
        let plain = canonical(id);
        if plain != id {
            let (count, first) = &mut self.respelt;
            *count = count.saturating_add(1);
            if first.is_empty() {
                *first = id.into();
            }
        }
        self.aliases.get(&*plain).copied().map_or_else(|| self.add(&plain), Ok)
    }

    fn add(&mut self, id: &str) -> Result<u32> {
        if id.is_empty() {
            refuse!("a user's id is empty");
        }
        let user = self.builder.users.add(id);
        self.check_size().map(|()| user)
    }

    /// For formats that list their users, each once. Their ids keep the spelling of that list.
    pub fn declare(&mut self, id: &str) -> Result<u32> {
        let plain = canonical(id);
        let is_new = |user: &u32| self.is_declared.get(*user as usize) != Some(&true);
        let linked = self.builder.users.find(&plain).filter(is_new);
        let user = linked.map_or_else(|| self.add(id), Ok)?;
        if plain != id {
            self.aliases.insert(plain.into_owned(), user);
        }
        self.is_declared.resize(self.users() as usize, false);
        if std::mem::replace(&mut self.is_declared[user as usize], true) {
            refuse!("an earlier node has the same id");
        }
        Ok(user)
    }

    pub fn users(&self) -> u32 {
        self.builder.users.count()
    }

    /// Adds users with the ids `1` to `count` after a prefix. Returns the first one's handle, and
    /// the others follow consecutively.
    pub fn numbered_users(&mut self, prefix: &str, count: u64) -> Result<u32> {
        let first = self.users();
        if count.saturating_add(first.into()) > MAX_USERS.into() {
            refuse!(
                "{} are more than the limit of {}",
                counted(count, "user"),
                thousands(MAX_USERS)
            );
        }
        (1..=count).try_for_each(|number| self.user(&format!("{prefix}{number}")).map(drop))?;
        Ok(first)
    }

    fn check_size(&self) -> Result<()> {
        if self.users() > MAX_USERS {
            refuse!("there are more users than the limit of {}", thousands(MAX_USERS));
        }
        if self.columns > MAX_COLUMNS || self.columns as u64 * u64::from(self.users()) > MAX_CELLS {
            refuse!(
                "the users have more attributes than the limit of {MAX_COLUMNS}, or {} values in \
                 all",
                thousands(MAX_CELLS)
            );
        }
        Ok(())
    }

    pub fn column(&mut self, name: &str) -> Result<usize> {
        let column = self.builder.users.column(name);
        self.columns = self.columns.max(column + 1);
        self.check_size().map(|()| column)
    }

    pub fn set(&mut self, user: u32, column: usize, value: &str) {
        self.builder.users.set(user, column, value);
    }

    pub fn link(
        &mut self,
        source: u32,
        target: u32,
        weight: Option<f64>,
        direction: LinkDirection,
    ) -> Result<()> {
        if self.builder.links() >= MAX_LINKS as usize {
            refuse!("there are more links than the limit of {}", thousands(MAX_LINKS));
        }
        let weight = weight.filter(|_| self.settings.weight != "none");
        self.builder.link(source, target, weight);
        if source != target {
            self.is_two_way.push(direction == LinkDirection::Undirected);
            self.has_arcs |= direction != LinkDirection::Undirected;
            self.may_be_mirrored |= direction == LinkDirection::DirectedUnlessMirrored;
            self.weighted += u32::from(weight.is_some());
            self.negative += u32::from(weight.is_some_and(|weight| weight < 0.0));
        }
        Ok(())
    }

    /// Treats the links that were added so far as undirected.
    pub fn forget_direction(&mut self) {
        self.has_arcs = false;
    }

    /// Adds a link that exists during the given intervals.
    pub fn timed_link(
        &mut self,
        source: u32,
        target: u32,
        weight: Option<f64>,
        direction: LinkDirection,
        times: &[Interval],
    ) -> Result<()> {
        self.timeline.links.extend(
            times.iter().map(|&interval| {
                (source, target, direction == LinkDirection::Undirected, interval)
            }),
        );
        self.link(source, target, weight, direction)
    }

    /// How well a link attribute of this name serves as the weight: lower is better.
    pub fn weight_rank(&self, name: &str) -> Option<usize> {
        match self.settings.weight.as_str() {
            "" => names::WEIGHT.iter().position(|known| *known == plain_name(name)),
            chosen => (chosen == name).then_some(0),
        }
    }

    /// Uses as the users' ids the first of these columns whose values are all distinct.
    pub fn identify_by(&mut self, names: &[&str]) {
        if self.settings.ids == Ids::Auto {
            names.iter().any(|name| self.builder.users.identify_by(name));
        }
    }

    pub fn finish(mut self, format: &str) -> Result<(Network, Reading)> {
        let declared = self.is_declared.iter().filter(|&&is_declared| is_declared).count() as u32;
        if (1..self.users()).contains(&declared) {
            self.note(format!(
                "Links name {} that the file does not declare.",
                counted(self.users() - declared, "user")
            ));
        }
        let unweighted = self.builder.links() as u32 - self.weighted;
        if self.weighted > 0 && unweighted > 0 {
            self.note(format!(
                "The weight of {} is missing, and was taken as 1.",
                counted(unweighted, "link")
            ));
        }
        if self.weighted == 0 && !["", "none"].contains(&self.settings.weight.as_str()) {
            self.note(format!("No link has a weight called {}.", quoted(&self.settings.weight)));
        }
        if let (count @ 1.., first) = &self.respelt {
            let plain = quoted(&canonical(first));
            let example = match first.is_ascii() {
                true => format!("{} is {plain}", quoted(first)),
                false => format!("the accents or spaces of {plain}"),
            };
            self.note(format!(
                "The spelling of an id was made uniform in {}, as in: {example}.",
                counted(*count, "place")
            ));
        }
        if self.negative > 0 {
            self.note(format!(
                "Community detection counts {} as 0.",
                counted(self.negative, "negative weight")
            ));
        }
        let directed = match self.settings.direction {
            Direction::Auto => {
                self.has_arcs && !(self.may_be_mirrored && self.builder.is_symmetric())
            }
            chosen => chosen == Direction::Directed,
        };
        if directed && self.has_arcs {
            self.builder.mirror(&self.is_two_way);
        }
        let mirrored = self.lists_both_ways && !directed && self.builder.is_symmetric();
        let mirror_images = if mirrored { self.builder.links() as u32 / 2 } else { 0 };
        let (mut network, merged) = self.builder.finish(directed);
        // If the file has no directions but the user chose a directed network, each link goes from
        // the source column to the target column.
        self.timeline.links.iter_mut().for_each(|link| link.2 &= self.has_arcs);
        if self.settings.time != "none"
            && let Some(history) = self.timeline.cut(
                self.settings,
                (&network.ids, &merged.places),
                directed,
                &mut self.reading.notes,
            )?
        {
            let (users, links) = (network.graph.users(), network.graph.links());
            network = network.ending_as(history);
            if (users, links) != (network.graph.users(), network.graph.links()) {
                self.reading.notes.push(format!(
                    "The counts are of the last snapshot. Over all time there are {} and {}.",
                    counted(users, "user"),
                    counted(links, "link")
                ));
            }
        }
        let reading = Reading {
            format: format.into(),
            links: network.graph.links(),
            arcs: network.arcs(),
            snapshots: network.history.as_ref().map(|history| history.snapshots().into()),
            directed,
            weighted: network.input_weights.is_some(),
            loops: merged.loops,
            duplicates: merged.duplicates.saturating_sub(mirror_images),
            ..self.reading
        };
        Ok((network, reading))
    }
}

/// Parses a weight in a format that always uses a decimal point.
pub(super) fn parse_weight(text: &str) -> Result<Option<f64>> {
    // Fortran writes the exponent of a double with a D.
    match text.trim().parse::<f64>().or_else(|_| text.trim().replacen(['D', 'd'], "e", 1).parse()) {
        Ok(weight) if weight.is_finite() => Ok(Some(weight)),
        _ if is_missing(text.trim()) => Ok(None),
        _ => {
            Err(ReadError::new(format!("the weight {} is not a number", quoted(text)))
                .ask("weight"))
        }
    }
}

/// Parses a user's number from 1 to `count`, and returns it counted from 0.
pub(super) fn parse_position(text: &str, count: u64) -> Result<u32> {
    match text.parse::<u32>() {
        Ok(position) if (1..=count).contains(&position.into()) => Ok(position - 1),
        _ => refuse!("{} is not a user's number from 1 to {}", quoted(text), thousands(count)),
    }
}
