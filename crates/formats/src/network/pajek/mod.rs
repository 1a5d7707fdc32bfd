//! Pajek's `.net`, and one network of a `.paj` project with its partitions and vectors.

mod project;

use std::collections::BTreeMap;

use throng_core::words::{counted, listed, quoted};

use super::collector::{Collector, LinkDirection, parse_position, parse_weight};
use super::entries::{add_entries, mark_modes};
use crate::error::{Result, refuse};
use crate::text::{unescaped, words};
use crate::time::Interval;
use project::{Object, Project, Section};

/// How a file may start.
pub(super) const OPENINGS: [&str; 5] =
    ["*vertices", "*network", "*partition", "*vector", "*permutation"];

struct Reader<'a, 'b> {
    collector: &'a mut Collector<'b>,
    /// The number of the relation to read, or `None` for all.
    wanted: Option<u32>,
    /// How many users the first of two modes has.
    first_mode: Option<u64>,
    has_times: bool,
}

pub(super) fn read(text: &str, collector: &mut Collector) -> Result<()> {
    let project = Project::read(text)?;
    let names: Vec<String> = project.networks.iter().map(|network| network.name.into()).collect();
    let chosen = collector.part.choose(&names, "network")?;
    let Some(network) = project.networks.get(chosen) else {
        refuse!("this is a Pajek partition or vector, without its network");
    };
    let mut reader = Reader {
        wanted: choose_relation(network, names.len() > 1, collector)?,
        first_mode: network.size(1).filter(|&first| first > 0 && Some(first) < network.size(0)),
        has_times: collector.settings.time != "none"
            && network
                .sections
                .iter()
                .flat_map(Section::body)
                .any(|(_, line)| time_set(line).is_some()),
        collector,
    };
    for section in &network.sections {
        reader.read_section(section).map_err(|error| error.on(section.line))?;
    }
    let mut unused = Vec::new();
    for attribute in &project.attributes {
        let name = if attribute.name.is_empty() { &attribute.kind } else { attribute.name };
        match project.owner(attribute) {
            Some(owner) if owner == chosen => {
                let column = collector.column(name)?;
                let values = attribute.sections.iter().flat_map(Section::body);
                values
                    .zip(0..collector.users())
                    .for_each(|((_, value), user)| collector.set(user, column, value));
            }
            _ => unused.push(quoted(name)),
        }
    }
    if !unused.is_empty() {
        collector.note(format!(
            "Not used, as they give no value for each user of this network: {}.",
            listed(unused, "and")
        ));
    }
    collector.identify_by(&["label"]);
    Ok(())
}

/// The number and name in a heading's `:2 "Business"` or `2: Business`.
fn relation(section: &Section) -> Option<(u32, String)> {
    let (before, after) = section.arguments.split_once(':')?;
    let mut words = words(before, char::is_whitespace).chain(words(after, char::is_whitespace));
    Some((words.next()?.parse().ok()?, words.next().unwrap_or_default().into()))
}

/// Splits a line such as `2: 1 3` into its relation's number and the rest.
fn split_relation(line: &str) -> (Option<u32>, &str) {
    let split = line
        .split_once(':')
        .and_then(|(number, rest)| Some((Some(number.trim().parse().ok()?), rest)));
    split.unwrap_or((None, line))
}

fn choose_relation(
    network: &Object,
    is_one_of_several: bool,
    collector: &mut Collector,
) -> Result<Option<u32>> {
    let mut relations = BTreeMap::<u32, String>::new();
    for section in network.sections.iter().filter(|section| section.keyword != "vertices") {
        let in_lines =
            section.body().filter_map(|(_, line)| Some((split_relation(line).0?, String::new())));
        for (number, name) in relation(section).into_iter().chain(in_lines) {
            let known = relations.entry(number).or_default();
            *known = std::mem::take(known).max(name);
        }
    }
    let name = |(number, name): (&u32, &String)| {
        if name.is_empty() { number.to_string() } else { name.clone() }
    };
    let names: Vec<String> = relations.iter().map(name).collect();
    if is_one_of_several && names.len() > 1 && !collector.part.is_chosen() {
        collector.reading.warnings.push(format!(
            "The relations {} were merged. To read one, choose a part such as {}.",
            listed(names.iter().map(|name| quoted(name)), "and"),
            quoted(&format!("{}/{}", collector.settings.part, names[0]))
        ));
        return Ok(None);
    }
    Ok(relations.keys().nth(collector.part.choose(&names, "relation")?).copied())
}

/// What stands between the brackets of `[1-3,5,8-*]`, outside any quotes.
fn time_set(line: &str) -> Option<&str> {
    let (_, set) = line.split('"').step_by(2).find_map(|bare| bare.split_once('['))?;
    let is_times =
        |set: &&str| set.bytes().all(|byte| byte.is_ascii_digit() || b"-,* ".contains(&byte));
    Some(set.split_once(']')?.0).filter(is_times).filter(|set| !set.is_empty())
}

impl Reader<'_, '_> {
    fn read_section(&mut self, section: &Section) -> Result<()> {
        let of_section = relation(section).map(|(number, _)| number);
        let wanted = self.wanted;
        let is_wanted = |of_line: Option<u32>| {
            of_line.or(of_section).zip(wanted).is_none_or(|(number, wanted)| number == wanted)
        };
        let keyword = section.keyword.as_str();
        match keyword {
            "vertices" => return self.read_users(section),
            "matrix" if is_wanted(None) => return self.read_matrix(section),
            "matrix" => return Ok(()),
            "edges" | "arcs" | "edgeslist" | "arcslist" => {}
            _ => refuse!("the section {} is unknown", quoted(&format!("*{keyword}"))),
        }
        let direction = if keyword.starts_with("arcs") {
            LinkDirection::Directed
        } else {
            LinkDirection::Undirected
        };
        for (line, text) in section.body() {
            let (of_line, text) = split_relation(text);
            if is_wanted(of_line) {
                self.read_links(text, keyword.ends_with("list"), direction)
                    .map_err(|error| error.on(line))?;
            }
        }
        Ok(())
    }

    fn read_users(&mut self, section: &Section) -> Result<()> {
        let Some(count) = section.number(0).filter(|_| self.collector.users() == 0) else {
            refuse!("*Vertices must come once, with the number of users");
        };
        self.collector.numbered_users("", count)?;
        let column = self.collector.column("label")?;
        let mut is_listed = vec![false; count as usize];
        for (line, text) in section.body() {
            let mut words = words(text, char::is_whitespace);
            let user = parse_position(words.next().unwrap_or_default(), count)
                .map_err(|error| error.on(line))?;
            let label = words.next().unwrap_or_default();
            // Pajek writes character references, but knows no entities.
            self.collector.set(
                user,
                column,
                &if label.contains("&#") { unescaped(label) } else { label.into() },
            );
            let times = self.times(text).map_err(|error| error.on(line))?;
            self.collector
                .timeline
                .users
                .extend(times.into_iter().map(|interval| (user, interval)));
            is_listed[user as usize] = true;
        }
        let timeline = &mut self.collector.timeline;
        (timeline.is_exact, timeline.has_users_times) = (true, true);
        let unlisted =
            (0..count as u32).filter(|&user| self.has_times && !is_listed[user as usize]);
        timeline.users.extend(unlisted.map(|user| (user, Interval::default())));
        Ok(())
    }

    /// A line's intervals. A network without times has none; in one with times, a line without any
    /// always exists.
    fn times(&mut self, line: &str) -> Result<Vec<Interval>> {
        let Some(set) = time_set(line).filter(|_| self.has_times) else {
            return Ok(Vec::from_iter(self.has_times.then(Interval::default)));
        };
        let mut read =
            |time: &str| self.collector.timeline.time_parser.read(time.trim_matches([' ', '*']));
        let interval = |times: &str| {
            let (start, end) = times.split_once('-').unwrap_or((times, times));
            Ok(Interval::through(read(start)?, read(end)?))
        };
        set.split(',').map(interval).collect()
    }

    fn read_links(&mut self, line: &str, is_list: bool, direction: LinkDirection) -> Result<()> {
        let (times, users) = (self.times(line)?, u64::from(self.collector.users()));
        let mut words = words(line.split('[').next().unwrap_or(line), char::is_whitespace);
        let source = parse_position(words.next().unwrap_or_default(), users)?;
        if is_list {
            return words.try_for_each(|word| {
                self.collector.timed_link(
                    source,
                    parse_position(word, users)?,
                    None,
                    direction,
                    &times,
                )
            });
        }
        let target = parse_position(words.next().unwrap_or_default(), users)?;
        // What follows may be a drawing instruction such as `c Blue`.
        let weight = words.next().filter(|word| !word.starts_with(char::is_alphabetic));
        self.collector.timed_link(
            source,
            target,
            parse_weight(weight.unwrap_or_default())?,
            direction,
            &times,
        )
    }

    /// With two modes, the rows are the first and the columns the second.
    fn read_matrix(&mut self, section: &Section) -> Result<()> {
        let users = u64::from(self.collector.users());
        let cells = section
            .body()
            .flat_map(|(line, text)| text.split_whitespace().map(move |cell| (line, cell)));
        let found = cells.clone().count() as u64;
        let first_mode = self.first_mode.filter(|_| found != users * users);
        let (rows, first_column) = first_mode.map_or((users, 0), |first| (first, first));
        let columns = users - first_column;
        if found != rows * columns {
            refuse!(
                "the matrix has {}, but needs {} of {columns}",
                counted(found, "entry"),
                counted(rows, "row")
            );
        }
        let mut entries = Vec::new();
        for ((line, cell), at) in cells.zip(0..) {
            let weight =
                parse_weight(cell).map_err(|error| error.on(line))?.filter(|&weight| weight != 0.0);
            entries.extend(weight.map(|weight| {
                ((at / columns) as u32, (first_column + at % columns) as u32, weight)
            }));
        }
        if first_mode.is_some() {
            mark_modes(rows as u32, self.collector)?;
        }
        if self.has_times {
            let always =
                entries.iter().map(|&(row, column, _)| (row, column, false, Interval::default()));
            self.collector.timeline.links.extend(always);
        }
        add_entries(&entries, self.collector)
    }
}
