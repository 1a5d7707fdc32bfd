//! Reads a user and their friends a row: adjacency lists, surveys and SIF.

use std::collections::BTreeSet;

use throng_core::network::{Answer, Network};
use throng_core::words::{counted, listed, quoted};

use super::missing_ids::MissingIds;
use super::plan::column_name;
use crate::error::{Result, refuse};
use crate::ids::{canonical, is_total, means_nobody};
use crate::network::collector::{Collector, LinkDirection};
use crate::network::{Reading, doubts};
use crate::table::numbers::is_error;
use crate::table::{Row, Table};

/// The delimiters that may separate several names in one cell.
pub(super) const MARKS: [&str; 7] = [",", ";", "|", "\n", " and ", " & ", " "];
/// Numbers that surveys commonly use for a missing answer.
const CODES: [&str; 8] = ["0", "-1", "-9", "-99", "99", "999", "9999", "99999"];

/// The layout of a table in which each row has a user and their friends.
#[derive(Clone, Default)]
pub(super) struct Lists {
    /// The column of the user whose row it is.
    pub user: usize,
    /// The columns that hold friends.
    pub columns: Vec<usize>,
    /// The column from which all further cells are friends too.
    pub rest: Option<usize>,
    /// The column that the setting `target` names to select this group among a survey's questions.
    pub group: Option<usize>,
    /// The delimiters between friends in one cell.
    pub marks: Vec<&'static str>,
    /// Whether a colon follows the user, as in `Ada: Bo Cy`.
    pub has_colon: bool,
    pub is_sif: bool,
}

/// The columns that hold neither users nor friends.
#[derive(Default)]
struct OtherColumns {
    /// A survey's other questions, which become attributes: the table's column and the attribute's.
    answers: Vec<(usize, usize)>,
    /// The columns that are left out because their heading is blank or repeated.
    unused: Vec<String>,
}

/// A name without the brackets and quotes of a list in Python or JSON.
pub(super) fn bare(name: &str) -> &str {
    name.trim_matches(|c: char| c.is_whitespace() || "[]{}'\"".contains(c))
}

impl Lists {
    pub fn is_single(&self) -> bool {
        self.columns.len() == 1 && self.rest.is_none()
    }

    pub fn user<'r>(&self, row: &'r Row) -> &'r str {
        let cell = row.cell(self.user);
        cell.split_once(':').filter(|_| self.has_colon).map_or(cell, |(user, _)| user.trim())
    }

    pub fn friends<'r>(&self, row: &'r Row) -> Vec<&'r str> {
        let after_colon = row.cell(self.user).split_once(':').filter(|_| self.has_colon);
        let columns =
            self.columns.iter().copied().chain(self.rest.unwrap_or(usize::MAX)..row.cells.len());
        let mut friends: Vec<&str> = after_colon
            .map(|(_, rest)| rest)
            .into_iter()
            .chain(columns.map(|at| row.cell(at)))
            .collect();
        for mark in &self.marks {
            friends = friends.into_iter().flat_map(|cell| cell.split(mark)).map(bare).collect();
        }
        friends.retain(|friend| !friend.is_empty() && (*friend != ":" || !self.has_colon));
        friends
    }

    /// The numbers that mean a missing answer in this table. Such a number is no respondent's id,
    /// and either cannot be an id or appears twice in one row.
    fn codes(&self, table: &Table) -> Result<Vec<&'static str>> {
        let (mut found, mut users) = (BTreeSet::new(), BTreeSet::new());
        let (mut rows, mut row) = (table.rows(), Row::default());
        while table.header.is_some() && rows.read(&mut row)? {
            let friends = self.friends(&row);
            for code in CODES {
                let times = friends.iter().filter(|friend| canonical(friend) == code).count();
                found.extend((times > usize::from(code.starts_with('9'))).then_some(code));
                users.extend((canonical(self.user(&row)) == code).then_some(code));
            }
        }
        Ok(found.difference(&users).copied().collect())
    }

    fn other_columns(&self, table: &Table, collector: &mut Collector) -> Result<OtherColumns> {
        let is_used = |at: &usize| {
            *at == self.user
                || self.columns.contains(at)
                || self.rest.is_some_and(|first| *at + usize::from(self.is_sif) >= first)
        };
        let (mut others, mut names) = (OtherColumns::default(), BTreeSet::new());
        for at in table.used_columns().into_iter().filter(|at| !is_used(at)) {
            let name = table.header.as_ref().map_or("", |header| header.cell(at));
            match !name.is_empty() && names.insert(name) {
                true => others.answers.push((at, collector.column(name)?)),
                false => others.unused.push(column_name(table, at)),
            }
        }
        Ok(others)
    }

    pub fn read(&self, table: &Table, mut collector: Collector) -> Result<(Network, Reading)> {
        let takes_codes = collector.settings.missing != Answer::No;
        let codes = if takes_codes { self.codes(table)? } else { Vec::new() };
        let missing_ids = MissingIds::new(
            table,
            [self.user, self.columns.first().copied().unwrap_or(self.user)],
            collector.settings.missing,
        );
        // A survey records who named whom.
        let direction = if table.header.is_some() {
            LinkDirection::DirectedUnlessMirrored
        } else {
            LinkDirection::Undirected
        };
        collector.lists_both_ways = true;
        let (mut rows, mut row) = (table.rows(), Row::default());
        let (mut count, mut anonymous, mut unanswered, mut relations) =
            (0, 0_u32, 0_u32, BTreeSet::new());
        let OtherColumns { answers, unused } = self.other_columns(table, &mut collector)?;
        let mut read_row = |row: &Row| {
            let (user, friends) = (self.user(row), self.friends(row));
            if let Some(error) =
                friends.iter().chain([&user]).find(|cell| is_error(cell) && **cell != "#N/A")
            {
                refuse!("a user is the error {error}");
            }
            if user.is_empty()
                || missing_ids.is_in(row, self.user)
                || is_total(user) && table.header.is_some()
            {
                anonymous += 1;
                return Ok(());
            }
            let user = collector.user(user)?;
            for &(at, column) in answers.iter().filter(|(at, _)| !row.cell(*at).is_empty()) {
                collector.set(user, column, row.cell(at));
            }
            if self.is_sif && relations.len() < 100 && !friends.is_empty() {
                relations.insert(quoted(row.cell(self.user + 1)));
            }
            for friend in friends {
                if missing_ids.is_meant && (means_nobody(friend) || friend == "#N/A")
                    || codes.contains(&&*canonical(friend))
                {
                    unanswered += 1;
                } else {
                    let friend = collector.user(friend)?;
                    collector.link(user, friend, None, direction)?;
                }
            }
            Ok(())
        };
        while rows.read(&mut row)? {
            read_row(&row).map_err(|error| error.on(row.line))?;
            count += 1;
        }

        let blanks = listed(["NA or the like"].into_iter().chain(codes), "or");
        let remarks = [
            (anonymous > 0).then(|| {
                format!("Left out {} without a user, or with a sum.", counted(anonymous, "row"))
            }),
            (unanswered > 0).then(|| {
                format!("Took {blanks} for no friend in {}.", counted(unanswered, "place"))
            }),
            (relations.len() > 1)
                .then(|| format!("The relations {} were merged.", listed(&relations, "and"))),
            (!unused.is_empty()).then(|| format!("Not used: column {}.", listed(unused, "and"))),
            rows.comment_note(),
        ];
        collector.reading.notes.extend(remarks.into_iter().flatten());
        let (network, mut reading) =
            collector.finish(if self.is_sif { "SIF" } else { "Lists of friends" })?;
        reading.warnings.extend(doubts::about_rows(&network, count));
        Ok((network, reading))
    }
}
