//! Lists under a header: the questions of a survey.

use std::collections::{BTreeMap, BTreeSet};
use throng_core::sorting::Inserted;

use super::{ListScorer, Lists, MIN_KNOWN_SHARE};
use crate::table::MAX_COLUMNS;
use crate::table::names::{self, NameHint};

/// The evidence in columns such as `friend1` to `friend5`.
const NUMBERED_FRIENDS: f64 = 12.0;
/// Only two numbered columns are weaker evidence, since they could be the ends of a link.
const NUMBERED_PAIR: f64 = 4.0;

impl ListScorer<'_> {
    /// The scored layouts of a table with a header. Each question of a survey is a group of
    /// columns. If there are several, they are offered both one by one and together.
    pub fn under_header(&self, target: Option<usize>) -> Vec<(Lists, f64)> {
        let table = self.sample.table;
        let named = table.header.as_ref().map_or(0, |header| header.cells.len().min(MAX_COLUMNS));
        let mut families = BTreeMap::<String, Vec<usize>>::new();
        let others = || (0..named).filter(|&column| column != self.bare.user);
        for column in others() {
            names::family(table.name(column))
                .into_iter()
                .for_each(|family| families.entry(family).or_default().push(column));
        }
        let user_family = names::family(table.name(self.bare.user));
        // A column from a numbered group of friends cannot be the respondent.
        if user_family
            .as_ref()
            .is_some_and(|family| families.get(family).is_some_and(|others| others.len() > 1))
            && !self.is_forced
        {
            return Vec::new();
        }
        families
            .retain(|family, members| members.len() > 1 && Some(family) != user_family.as_ref());
        let numbered: BTreeSet<usize> = families.values().flatten().copied().inserted();
        let mut groups: Vec<_> =
            families.into_values().filter_map(|members| self.numbered(members)).collect();
        let mut plain = Vec::new();
        for (&column, profile) in self
            .columns
            .profiles
            .iter()
            .filter(|(at, _)| **at != self.bare.user && **at < named && !numbered.contains(at))
        {
            let known = profile.share_within(&self.users);
            match self.split(self.of_columns(vec![column])) {
                (lists, Some(evidence)) => groups.push((lists, evidence)),
                _ if self.sample.hint(column) == NameHint::Detail => {}
                _ if known >= if profile.is_numeric { 0.8 } else { MIN_KNOWN_SHARE }
                    && profile.distinct.len() > 1
                    && profile.cells != self.users.cells =>
                {
                    plain.push(column)
                }
                _ => {}
            }
        }
        // If a question about friends was found, other numeric columns are ages and the like.
        if !plain.is_empty() && (groups.is_empty() || !self.users.is_numeric) {
            let lists = self.of_columns(plain);
            if !lists.is_single() || self.is_forced || !groups.is_empty() {
                groups.push((lists.clone(), self.by_columns(&lists)));
            }
        }
        if let Some(target) = target {
            groups.retain(|(lists, _)| lists.columns.contains(&target));
            groups.extend(
                (groups.is_empty() && self.is_forced)
                    .then(|| (self.split(self.of_columns(vec![target])).0, 0.0)),
            );
        } else if groups.len() > 1 {
            let evidence = groups.iter().map(|(_, evidence)| *evidence).fold(f64::MIN, f64::max);
            let mut all: Vec<usize> =
                groups.iter().flat_map(|(lists, _)| lists.columns.clone()).collect();
            all.sort_unstable();
            groups.retain(|_| !self.is_forced);
            groups
                .insert(0, (Lists { group: None, ..self.split(self.of_columns(all)).0 }, evidence));
        } else if groups.is_empty() && self.is_forced {
            groups.push((
                self.split(self.of_columns(others().filter(|&at| at > self.bare.user).collect())).0,
                0.0,
            ));
        }
        groups
    }

    /// Columns such as `friend1` to `friend5`, if they hold users.
    fn numbered(&self, members: Vec<usize>) -> Option<(Lists, f64)> {
        let is_hinted = self.sample.hint(members[0]) == NameHint::Target;
        let evidence = if is_hinted || members.len() > 2 || !self.users.is_numeric {
            NUMBERED_FRIENDS
        } else {
            NUMBERED_PAIR
        };
        let lists = self.split(self.of_columns(members)).0;
        let friends = self.friends(&lists);
        // Answers from 1 to 5 are valid ids in any class, but they do not cover the range of its
        // ids.
        let are_users = friends.share_within(&self.users) >= MIN_KNOWN_SHARE
            && (!friends.is_numeric || friends.overlap(&self.users) > 0.6);
        (are_users || is_hinted && friends.is_numeric == self.users.is_numeric)
            .then_some((lists, evidence))
    }
}
