//! UCINET's DL: matrices, links or lists of friends, of one mode or two.

mod header;

use std::collections::BTreeMap;

use throng_core::sorting::Inserted;
use throng_core::words::{counted, quoted};

use super::collector::{Collector, LinkDirection, parse_position, parse_weight};
use super::entries::{Entry, add_entries, add_two_modes};
use crate::ReadError;
use crate::error::{Result, refuse};
use crate::text::{lines, words};
use header::{Axis, Header, Layout, is_separator};

/// A question lists no more matrices than this.
const MAX_MATRICES: usize = 1000;

pub(super) fn is_dl(text: &str) -> bool {
    let start = &text[..text.floor_char_boundary(100)].to_lowercase();
    let mut words = words(start, |c| is_separator(c) || c == '=');
    words.next() == Some("dl")
        && words.next().is_some_and(|word| ["n", "nr", "nc", "nm", "format"].contains(&word))
        && (start.contains('=') || words.next().is_some_and(|size| size.parse::<u32>().is_ok()))
}

/// The users of one mode. Labels are matched without case, as UCINET does.
struct Mode {
    axis: Axis,
    positions: BTreeMap<String, u32>,
}

impl Mode {
    fn new(axis: Axis) -> Self {
        Self {
            positions: axis.labels.iter().map(|label| label.to_lowercase()).zip(0..).inserted(),
            axis,
        }
    }

    /// The position of the user that a word in the data refers to, by number or by label.
    fn find(&mut self, word: &str) -> Result<u32> {
        let Axis { size, labels, is_embedded, .. } = &mut self.axis;
        let known = self.positions.get(&word.to_lowercase()).copied();
        if !*is_embedded {
            return parse_position(word, *size as u64).or_else(|error| known.ok_or(error));
        }
        if known.is_none() && labels.len() == *size {
            refuse!(
                "{} is not one of the {} declared",
                quoted(word),
                counted(*size as u64, "user")
            );
        }
        Ok(known.unwrap_or_else(|| {
            self.positions.insert(word.to_lowercase(), labels.len() as u32);
            labels.push(word.into());
            labels.len() as u32 - 1
        }))
    }

    fn ids(&self) -> Vec<String> {
        let id =
            |at: usize| self.axis.labels.get(at).cloned().unwrap_or_else(|| (at + 1).to_string());
        (0..self.axis.size).map(id).collect()
    }
}

struct Reader {
    header: Header,
    /// The users of the rows, followed by those of the columns if the network has two modes.
    modes: Vec<Mode>,
    entries: Vec<Entry>,
}

pub(super) fn read(text: &str, collector: &mut Collector) -> Result<()> {
    let mut lines = lines(text);
    let (header, first) = Header::read(&mut lines)?;
    let mut matrices = Mode::new(header.matrices.clone());
    matrices.axis.size = matrices.axis.size.min(MAX_MATRICES);
    let wanted = collector.part.choose(&matrices.ids(), "relation")?;

    let mut modes = vec![header.rows.clone(), header.columns.clone()];
    if !header.is_two_mode {
        let is_embedded = modes.iter().any(|axis| axis.is_embedded);
        modes.remove(usize::from(!modes[0].labels.is_empty()));
        modes[0].is_embedded = is_embedded;
    }
    let mut reader =
        Reader { modes: modes.into_iter().map(Mode::new).collect(), header, entries: Vec::new() };
    let data = [first].into_iter().chain(lines);
    match reader.header.layout {
        Layout::Links | Layout::Lists => reader.read_lists(data, wanted),
        _ => reader.read_matrices(data, wanted),
    }?;
    reader.finish(collector)
}

impl Reader {
    fn mode(&mut self, is_column: bool) -> &mut Mode {
        let last = self.modes.len() - 1;
        &mut self.modes[if is_column { last } else { 0 }]
    }

    /// A line of `!` or `|` ends a relation.
    fn read_lists<'a>(
        &mut self,
        data: impl Iterator<Item = (u32, &'a str)>,
        wanted: usize,
    ) -> Result<()> {
        let mut relation = 0;
        for (line, text) in data {
            if ["!", "|"].contains(&text) {
                relation += 1;
                continue;
            }
            let before = self.entries.len();
            self.read_list(text).map_err(|error| error.on(line))?;
            if relation != wanted {
                self.entries.truncate(before);
            }
        }
        Ok(())
    }

    fn read_list(&mut self, line: &str) -> Result<()> {
        let mut words = words(line, is_separator);
        let Some(first) = words.next() else { return Ok(()) };
        let row = self.mode(false).find(first)?;
        while let Some(word) = words.next() {
            let column = self.mode(true).find(word)?;
            let weight = if self.header.layout == Layout::Links { words.next() } else { None };
            let weight = parse_weight(weight.unwrap_or("1"))?.filter(|&weight| weight != 0.0);
            self.entries.extend(weight.map(|weight| (row, column, weight)));
            if self.header.layout == Layout::Links && words.next().is_some() {
                refuse!("a link is two users and a weight; a label with spaces needs quotes");
            }
        }
        Ok(())
    }

    fn read_matrices<'a>(
        &mut self,
        data: impl Iterator<Item = (u32, &'a str)>,
        wanted: usize,
    ) -> Result<()> {
        let mut data =
            data.flat_map(|(line, text)| words(text, is_separator).map(move |word| (line, word)));
        let mut next = || {
            data.next()
                .ok_or_else(|| ReadError::new("the file is cut short: a matrix lacks entries"))
        };
        let (rows, columns) = (self.header.rows.size, self.header.columns.size);
        let lacks_diagonal = self.header.lacks_diagonal && !self.header.is_two_mode;
        // With one user and no diagonal a matrix has no entries, so the end of the data would never
        // stop this loop without the limit.
        for matrix in 0..self.header.matrices.size.min(MAX_MATRICES) {
            let user_at =
                |reader: &mut Self,
                 is_column: bool,
                 at: usize,
                 next: &mut dyn FnMut() -> Result<(u32, &'a str)>| {
                    let axis = if is_column { &reader.header.columns } else { &reader.header.rows };
                    if !axis.is_embedded {
                        return Ok(at as u32);
                    }
                    let (line, label) = next()?;
                    reader.mode(is_column).find(label).map_err(|error| error.on(line))
                };
            let targets: Vec<u32> =
                (0..columns).map(|at| user_at(self, true, at, &mut next)).collect::<Result<_>>()?;
            for row in 0..rows {
                let source = user_at(self, false, row, &mut next)?;
                let filled = match self.header.layout {
                    Layout::Upper => row..columns,
                    Layout::Lower => 0..columns.min(row + 1),
                    _ => 0..columns,
                };
                for column in filled.filter(|&column| !lacks_diagonal || column != row) {
                    let (line, word) = next()?;
                    let weight = parse_weight(word).map_err(|error| error.on(line))?;
                    let weight = weight.filter(|&weight| weight != 0.0 && matrix == wanted);
                    self.entries.extend(weight.map(|weight| (source, targets[column], weight)));
                }
            }
        }
        match next() {
            Ok((line, _)) => refuse!(line, "there are more entries here than the file declares"),
            Err(_) => Ok(()),
        }
    }

    fn finish(mut self, collector: &mut Collector) -> Result<()> {
        let ids: Vec<_> = self.modes.iter().map(Mode::ids).collect();
        if let [rows, columns] = &ids[..] {
            add_two_modes([rows, columns], collector)?;
            self.entries.iter_mut().for_each(|entry| entry.1 += rows.len() as u32);
            return add_entries(&self.entries, collector);
        }
        collector.numbered_users("", ids[0].len() as u64)?;
        let label = collector.column("label")?;
        if !self.modes[0].axis.labels.is_empty() {
            ids[0].iter().zip(0..).for_each(|(id, user)| collector.set(user, label, id));
        }
        collector.identify_by(&["label"]);
        if !matches!(self.header.layout, Layout::Links | Layout::Lists) {
            return add_entries(&self.entries, collector);
        }
        let is_weighted = self.entries.iter().any(|entry| entry.2 != 1.0);
        collector.lists_both_ways = true;
        self.entries.iter().try_for_each(|&(source, target, weight)| {
            collector.link(
                source,
                target,
                is_weighted.then_some(weight),
                LinkDirection::DirectedUnlessMirrored,
            )
        })
    }
}
