//! Keeps the names in a list of settings distinct.

use std::collections::BTreeSet;

use crate::Problem;
use crate::problem::require;
use crate::words::quoted;

/// Checks that the items of the list at `path` have distinct names that are not blank.
pub(crate) fn check_names<'a>(
    path: &str,
    noun: &str,
    names: impl Iterator<Item = &'a String>,
) -> Result<(), Problem> {
    let mut seen = BTreeSet::new();
    for (place, name) in names.enumerate() {
        let field = || format!("{path}[{place}].name");
        require!(!name.trim().is_empty(), field(), "every {noun} needs a name");
        require!(seen.insert(name), field(), "another {noun} is already called {}", quoted(name));
    }
    Ok(())
}

/// `stem 1`, `stem 2` or the first such name that is not taken, counting from `first`.
pub(crate) fn unused_name(stem: &str, first: usize, is_taken: impl Fn(&str) -> bool) -> String {
    let mut names = (first..usize::MAX).map(|number| format!("{stem} {number}"));
    names.find(|name| !is_taken(name)).unwrap_or_default()
}

/// Renames an item, unless the name is blank or taken. Returns the old name.
pub(crate) fn rename<T>(
    items: &mut [T],
    place: usize,
    name: &str,
    noun: &str,
    name_of: fn(&mut T) -> &mut String,
) -> Result<String, Problem> {
    let name = name.to_owned();
    let mut others = items.iter_mut().enumerate().filter(|(other, _)| *other != place);
    let twin = others.find_map(|(_, item)| Some(&*name_of(item)).filter(|other| **other == name));
    check_names("", noun, twin.into_iter().chain([&name]))
        .map_err(|problem| Problem::new("", problem.message))?;
    Ok(std::mem::replace(name_of(&mut items[place]), name))
}
