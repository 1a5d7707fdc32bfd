//! Columns of values about users that come with the network, mostly from a file.

use std::sync::Arc;

use super::{BLANK, ColumnKind, ColumnSchema};
use crate::graph::{Interner, Labels};

/// One column that a file has about its users, such as their labels.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct UserColumn {
    /// The column's name in the file.
    pub name: String,
    /// Its distinct values.
    pub values: Labels,
    /// Each user's position in `values`, or `BLANK`.
    pub(super) of_user: Vec<u32>,
    /// The type that a model gave it. That of a file's column is told from its values.
    pub(super) declared: Option<Arc<ColumnSchema>>,
}

// A schema's numbers are never NaN.
impl Eq for ColumnSchema {}

impl UserColumn {
    /// A model's column. Each user has a small code for their value, whose text comes from `text`.
    /// The codes below `listed` are values even if nobody has them, so that rules can name them.
    pub(crate) fn invented(
        name: &str,
        kind: ColumnKind,
        listed: u32,
        codes: impl Iterator<Item = Option<u32>>,
        text: &dyn Fn(u32) -> String,
    ) -> Self {
        let (mut values, mut numbers) = (Interner::default(), Vec::new());
        let mut number = |code: u32| {
            numbers.resize(numbers.len().max(code as usize + 1), None);
            *numbers[code as usize].get_or_insert_with(|| values.add(&text(code)))
        };
        (0..listed).for_each(|code| _ = number(code));
        let of_user = codes.map(|code| code.map_or(BLANK, &mut number)).collect();
        let column = Self::of_numbered(name, values, of_user);
        let schema = column.typed_as(kind, false).schema.into_owned();
        Self { declared: Some(Arc::new(schema)), ..column }
    }

    /// Whether a model made it up.
    #[doc(hidden)]
    pub fn is_invented(&self) -> bool {
        self.declared.is_some()
    }

    /// A column with each user's value in turn, where `None` is a blank.
    #[doc(hidden)]
    pub fn of_texts<T: AsRef<str>>(name: &str, texts: impl Iterator<Item = Option<T>>) -> Self {
        let mut values = Interner::default();
        let numbers =
            texts.map(|text| text.map_or(BLANK, |text| values.add(text.as_ref()))).collect();
        Self::of_numbered(name, values, numbers)
    }

    /// The column with each value replaced, where an empty text is a blank. It may join values.
    #[doc(hidden)]
    pub fn respelt(&self, texts: impl Iterator<Item = impl AsRef<str>>) -> Self {
        let short = Self::of_texts(
            &self.name,
            texts.map(|text| Some(text).filter(|text| !text.as_ref().is_empty())),
        );
        let position = |&old: &u32| short.of_user.get(old as usize).copied().unwrap_or(BLANK);
        Self { of_user: self.of_user.iter().map(position).collect(), ..short }
    }

    /// A column from its values, and the number that each user's was given. Any other is a blank.
    #[doc(hidden)]
    pub fn of_numbered(name: &str, values: Interner, mut of_user: Vec<u32>) -> Self {
        let (values, positions) = values.sorted();
        of_user
            .iter_mut()
            .for_each(|at| *at = positions.get(*at as usize).copied().unwrap_or(BLANK));
        Self { name: name.into(), values, of_user, declared: None }
    }

    /// How many users it is about.
    pub(crate) fn users(&self) -> u32 {
        self.of_user.len() as u32
    }

    /// How many users hold each of its values.
    #[doc(hidden)]
    pub fn holders(&self) -> Vec<u32> {
        let mut holders = vec![0; self.values.count() as usize];
        self.of_user.iter().filter(|&&at| at != BLANK).for_each(|&at| holders[at as usize] += 1);
        holders
    }

    /// The position of a user's value in [`UserColumn::values`], unless it is blank.
    pub fn position(&self, user: u32) -> Option<u32> {
        Some(self.of_user[user as usize]).filter(|&position| position != BLANK)
    }

    /// A user's value, unless it is blank.
    pub fn get(&self, user: u32) -> Option<&str> {
        self.values.stored(self.position(user)?)
    }

    /// The column for only these users, in this order. A user whom it does not cover is blank.
    pub(super) fn of_only(&self, users: &[u32]) -> Self {
        let of_user = users
            .iter()
            .map(|&user| self.of_user.get(user as usize).copied().unwrap_or(BLANK))
            .collect();
        self.with_users(of_user)
    }

    /// The column after each user has been renumbered to their entry in `new_numbers`.
    pub(super) fn moved(&self, new_numbers: &[u32], users: u32) -> Self {
        let mut of_user = vec![BLANK; users as usize];
        self.of_user
            .iter()
            .zip(new_numbers)
            .for_each(|(&value, &new_number)| of_user[new_number as usize] = value);
        self.with_users(of_user)
    }

    fn with_users(&self, of_user: Vec<u32>) -> Self {
        let (name, values, declared) =
            (self.name.clone(), self.values.clone(), self.declared.clone());
        Self { name, values, of_user, declared }
    }
}

/// Users with what a file says about them.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct UserTable {
    /// The users' ids.
    pub ids: Labels,
    /// The columns that have any value.
    pub columns: Vec<UserColumn>,
}

/// Collects users and their values, in any order.
#[derive(Clone, Debug, Default)]
pub struct UserTableBuilder {
    ids: Interner,
    columns: Vec<(String, Interner, Vec<u32>)>,
    id_column: Option<usize>,
}

impl UserTableBuilder {
    /// The handle of the user with this id, who is added if new.
    pub fn add(&mut self, id: &str) -> u32 {
        self.ids.add(id)
    }

    /// The handle of the user with this id, if there is one.
    pub fn find(&self, id: &str) -> Option<u32> {
        self.ids.find(id)
    }

    /// How many users there are so far.
    pub fn count(&self) -> u32 {
        self.ids.count()
    }

    /// The handle of the column with this name, which is added if new.
    pub fn column(&mut self, name: &str) -> usize {
        self.columns.iter().position(|(existing, ..)| existing == name).unwrap_or_else(|| {
            self.columns.push((name.to_owned(), Interner::default(), Vec::new()));
            self.columns.len() - 1
        })
    }

    /// Gives a user a value. An empty one changes nothing.
    pub fn set(&mut self, user: u32, column: usize, value: &str) {
        let (_, values, of_user) = &mut self.columns[column];
        if !value.is_empty() {
            of_user.resize(of_user.len().max(user as usize + 1), BLANK);
            of_user[user as usize] = values.add(value);
        }
    }

    /// Uses the column of this name as the users' ids, if every user has a distinct value in it.
    /// Call this last.
    pub fn identify_by(&mut self, name: &str) -> bool {
        let users = self.count();
        self.id_column = self.columns.iter().position(|(column_name, values, of_user)| {
            let mut is_seen = vec![false; users as usize];
            let is_new = |&value: &u32| {
                is_seen.get_mut(value as usize).is_some_and(|seen| !std::mem::replace(seen, true))
            };
            column_name == name
                && values.count() == users
                && of_user.len() == users as usize
                && of_user.iter().all(is_new)
        });
        self.id_column.is_some()
    }

    /// Returns the table, and the user's number in it for each handle.
    pub fn finish(mut self) -> (UserTable, Vec<u32>) {
        let (ids, user_of_handle) = match self.id_column.map(|column| self.columns.remove(column)) {
            Some((_, values, of_user)) => {
                let (ids, user_of_value) = values.sorted();
                (ids, of_user.iter().map(|&value| user_of_value[value as usize]).collect())
            }
            None => self.ids.sorted(),
        };
        let column = |(name, values, mut of_user): (String, Interner, Vec<u32>)| {
            let (values, value_at) = values.sorted();
            of_user.iter_mut().filter(|v| **v != BLANK).for_each(|v| *v = value_at[*v as usize]);
            UserColumn { name, values, of_user, declared: None }.moved(&user_of_handle, ids.count())
        };
        let filled = self.columns.into_iter().filter(|(_, values, _)| values.count() > 0);
        let columns = filled.map(column).collect();
        (UserTable { ids, columns }, user_of_handle)
    }
}
