//! Weighs a table as a user and their friends a row: adjacency lists, surveys and SIF.

mod adjacency;
mod survey;

use std::collections::BTreeSet;

use throng_core::network::Shape;
use throng_core::sorting::Inserted;

use super::columns::{Columns, ROW_NUMBERS};
use super::ends::{LOOPS, SIDE_BY_SIDE};
use super::profile::{ColumnProfile, Sample, is_dictionary, share};
use super::{Candidate, ChosenColumns};
use crate::network::tabular::lists::{Lists, MARKS};
use crate::network::tabular::plan::Form;
use crate::table::Row;
use crate::table::names::{self, NameHint};
use crate::table::numbers::is_number;
pub(super) use adjacency::rows_have_colons;

// The evidence for lists rather than one link a row.
const USERS_IN_A_CELL: f64 = 6.0;
const COLUMNS_OF_NAMES: f64 = 4.0;
/// Further columns of numbers are usually weights and times, unless they are just like the ids.
const COLUMNS_OF_NUMBERS: f64 = -8.0;
/// This applies in full if every user has several rows.
const USERS_REPEAT: f64 = -12.0;
/// This applies in full if none of the friends in a survey has a row.
const STRANGERS: f64 = -3.0;

/// In a column of friends, at least this share of the cells are users who have a row.
const MIN_KNOWN_SHARE: f64 = 0.3;
/// The respondent's column is among this many first columns of a survey.
const FIRST_COLUMNS: usize = 8;

pub(super) fn candidates(columns: &Columns, chosen: ChosenColumns, shape: Shape) -> Vec<Candidate> {
    let is_forced = matches!(shape, Shape::Lists | Shape::Sif);
    let users: Vec<usize> = match chosen.ends[0] {
        Some(user) => vec![user],
        None => {
            let has_everyone_once =
                |profile: &ColumnProfile| profile.distinct.len() == profile.cells.len();
            let all = columns.profiles.iter().enumerate();
            let likely = all.filter(|(index, (_, profile))| {
                *index < FIRST_COLUMNS || has_everyone_once(profile)
            });
            likely.map(|(_, (&column, _))| column).take(2 * FIRST_COLUMNS).collect()
        }
    };
    let mut candidates = Vec::new();
    for user in users
        .into_iter()
        .filter(|_| is_forced || shape == Shape::Auto && chosen.others == [None; 2])
    {
        let scorer = ListScorer::new(columns, user, is_forced);
        let mut found = match columns.sample.table.header {
            Some(_) => scorer.under_header(chosen.ends[1]),
            None => scorer.without_header(chosen.ends[1]),
        };
        // If both ends were chosen, the rows are read as links unless a cell holds several names.
        found.retain(|(lists, _)| {
            is_forced || chosen.ends[1].is_none() || lists.is_single() && !lists.marks.is_empty()
        });
        candidates.extend(
            found.into_iter().filter_map(|(lists, evidence)| scorer.candidate(lists, evidence)),
        );
    }
    candidates
}

struct ListScorer<'s> {
    columns: &'s Columns<'s>,
    sample: &'s Sample<'s, 's>,
    /// A layout with only the column of the rows' users, to which columns of friends are added.
    bare: Lists,
    users: ColumnProfile,
    is_forced: bool,
}

impl<'s> ListScorer<'s> {
    fn new(columns: &'s Columns, user: usize, is_forced: bool) -> Self {
        let sample = columns.sample;
        let has_colon =
            sample.table.header.is_none() && user == 0 && rows_have_colons(sample.table);
        let bare = Lists { user, has_colon, ..Lists::default() };
        let users = sample.profile(sample.rows.iter().map(|row| bare.user(row)));
        Self { columns, sample, bare, users, is_forced }
    }

    fn friends(&self, lists: &Lists) -> ColumnProfile {
        self.sample.profile(self.sample.rows.iter().flat_map(|row| lists.friends(row)))
    }

    /// Splits the cells of `whole` at the delimiters that reveal the most users. Returns that
    /// layout and the evidence for it, or `whole` and `None` if the cells should not be split.
    fn split(&self, whole: Lists) -> (Lists, Option<f64>) {
        let rows = &self.sample.rows;
        let cells = || rows.iter().flat_map(|row| whole.friends(row));
        let is_mark = |mark: &&str| {
            cells().any(|cell| cell.contains(mark))
                && share(rows, |row| whole.user(row).contains(mark)) < 0.05
        };
        let marks: Vec<&str> = MARKS.into_iter().filter(is_mark).collect();
        let known = |lists: &Lists| {
            let friends = self.friends(lists);
            (friends.share_within(&self.users) * friends.filled as f64).round() as usize
        };
        let without_spaces = marks.iter().copied().filter(|mark| *mark != " ").collect();
        let [widest, narrower] =
            [marks, without_spaces].map(|marks| Lists { marks, ..whole.clone() });
        let split = if !widest.marks.is_empty() && known(&widest) > known(&narrower) {
            widest
        } else {
            narrower
        };
        // `2,5` is a number, unless it is the row's only cell of friends and all its parts are
        // users.
        let is_one_cell = rows.iter().all(|row| whole.friends(row).len() <= 1);
        let are_users = is_one_cell
            && self.users.repeats() == 0.0
            && self.friends(&split).share_within(&self.users) > 0.9;
        let are_numbers = !are_users && cells().all(is_number);
        // A single weight would not fit a list of several friends.
        let has_weights =
            self.sample.table.named(names::WEIGHT).is_some() || cells().any(is_dictionary);
        if split.marks.is_empty() || !self.is_forced && (has_weights || are_numbers) {
            return (whole, None);
        }
        let gained = known(&split).saturating_sub(known(&whole));
        let further = self.friends(&split).filled.saturating_sub(self.friends(&whole).filled);
        // "Pier 7" is a name, although 7 is a user.
        let has_strays =
            split.marks.contains(&" ") && self.users.is_numeric && !self.friends(&split).is_numeric;
        if has_strays && !self.is_forced {
            return (whole, None);
        }
        let is_hinted =
            whole.columns.iter().any(|&column| self.sample.hint(column) == NameHint::Target);
        let is_usual = split.marks.iter().any(|mark| is_hinted || [";", "|"].contains(mark));
        match gained as f64 / further.max(1) as f64 {
            MIN_KNOWN_SHARE.. => (split, Some(USERS_IN_A_CELL)),
            _ if self.is_forced || is_usual && further * 5 >= rows.len() => (split, Some(0.0)),
            _ => (whole, None),
        }
    }

    fn of_columns(&self, columns: Vec<usize>) -> Lists {
        let named = self.sample.table.header.as_ref().map_or(0, |header| header.cells.len());
        let runs_on = columns.contains(&named.wrapping_sub(1)) && self.sample.table.width() > named;
        Lists {
            group: columns.first().copied(),
            columns,
            rest: runs_on.then_some(named),
            ..self.bare.clone()
        }
    }

    /// The evidence that every column of friends holds users.
    fn by_columns(&self, lists: &Lists) -> f64 {
        let is_listed = |column: usize| {
            lists.columns.contains(&column) || lists.rest.is_some_and(|first| column >= first)
        };
        let listed = self.columns.profiles.iter().filter(|(column, profile)| {
            is_listed(**column) && profile.filled * 4 >= self.users.filled
        });
        let friends = self.friends(lists);
        let is_other_kind = |cell: &str| is_number(cell) != self.users.is_numeric;
        if share(self.sample.rows.iter().flat_map(|row| lists.friends(row)), is_other_kind) > 0.1
            || friends.measurements > 0.1
        {
            return 2.0 * COLUMNS_OF_NUMBERS;
        }
        if !self.users.is_numeric {
            let is_a_label = |profile: &ColumnProfile| {
                (profile.is_categorical() || profile.filled == self.users.filled)
                    && profile.shared(&self.users) == 0
            };
            let hold_users = friends.shared(&self.users) > 0
                && !listed.clone().any(|(_, profile)| is_a_label(profile));
            return if hold_users { COLUMNS_OF_NAMES } else { COLUMNS_OF_NUMBERS };
        }
        let repeats_an_id = |row: &Row| {
            let mut seen = [lists.user(row)].into_iter().inserted::<BTreeSet<_>>();
            !lists.friends(row).into_iter().all(|friend| seen.insert(friend))
        };
        let likeness = listed.map(|(_, profile)| profile.likeness(&self.users)).fold(1.0, f64::min);
        let like_ids = likeness * (1.0 - 4.0 * share(&self.sample.rows, repeats_an_id)).max(0.0);
        COLUMNS_OF_NUMBERS * (1.0 - like_ids * self.sample.trust(&self.users))
    }

    fn candidate(&self, lists: Lists, evidence: f64) -> Option<Candidate> {
        let (columns, user, friends) = (self.columns, lists.user, self.friends(&lists));
        let first = lists.columns.first().copied().or(lists.rest)?;
        // A user may have several rows: an author has one for each message, and in SIF there is one
        // for each link.
        let may_repeat = lists.is_sif || !lists.marks.is_empty();
        let by_cells = if lists.has_colon { 0.0 } else { columns.by_cells(user, &friends) };
        let (is_survey, by_place) =
            (self.sample.table.header.is_some(), columns.by_place(user, &friends));
        if !is_survey && !self.is_forced && by_place == 0.0 && lists.marks.is_empty() {
            return None;
        }
        let strangers = if is_survey { 1.0 - friends.share_within(&self.users) } else { 0.0 };
        let score = evidence
            + if lists.is_single() { columns.by_names(user, first) } else { 0.0 }
            + columns.by_name(user, NameHint::Source)
            + columns.by_name(first, NameHint::Target)
            + by_cells
            + by_place
// Respondents' ids may count up like row numbers, but then most of them are also named as friends.
+ ROW_NUMBERS * columns.numbering(user) * (1.0 - self.users.overlap(&friends))
+ SIDE_BY_SIDE
            + LOOPS * share(&self.sample.rows, |row| lists.friends(row).contains(&lists.user(row)))
            + STRANGERS * strangers
            + self.sample.same_ids_evidence(&self.users, &friends)
            + if may_repeat { 0.0 } else { USERS_REPEAT * self.users.repeats() };
        let shows_links = evidence > -COLUMNS_OF_NAMES
            && friends.shared(&self.users) > 0
            && (evidence > 0.0 || !is_survey);
        (friends.filled > 0 || self.is_forced).then_some(Candidate {
            form: Form::Lists(lists),
            score,
            shows_links,
        })
    }
}
