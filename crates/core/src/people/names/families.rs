//! The names of a society, where kin share a surname and differ in their first names.

use std::iter::{once, repeat_with};

use rustc_hash::FxHashSet;

use crate::data::Resident;

/// A short list of first names may have too few for a family.
const TRIES: usize = 8;

#[derive(Default)]
pub(super) struct Families<'a> {
    /// By [`Resident::surname`].
    surnames: Vec<Option<&'a str>>,
    /// The first names in use, each with the number of a surname or of a household.
    taken: FxHashSet<(bool, u32, &'a str)>,
}

impl<'a> Families<'a> {
    /// A resident's first and last name. The first of a family keeps the last name that was drawn.
    pub fn name(
        &mut self,
        resident: &Resident,
        [first, last]: [&'a str; 2],
        another: impl FnMut() -> &'a str,
    ) -> [&'a str; 2] {
        let uses = |name| [(true, resident.surname, name), (false, resident.household, name)];
        let mut candidates = once(first).chain(repeat_with(another)).take(TRIES);
        let is_free = |&name: &&'a str| uses(name).iter().all(|key| !self.taken.contains(key));
        let first = candidates.find(is_free).unwrap_or(first);
        self.taken.extend(uses(first));
        let family = resident.surname as usize;
        self.surnames.resize(self.surnames.len().max(family + 1), None);
        [first, self.surnames[family].get_or_insert(last)]
    }
}
