//! Which columns of a table of people must not be learnt.

use crate::network::UserColumn;
use crate::people::{Attribute, COMPUTED_COLUMNS, PeopleSettings};

/// A value that fewer users than this hold could identify them.
pub(super) const MIN_HOLDERS: u32 = 3;
/// A column with one of these in its name is never learnt.
const PERSONAL_WORDS: &str = "surname firstname lastname fullname username nickname handle email mail \
    phone telephone mobile address street url birthday birthdate ssn passport";
/// Words that suggest an identifier only if few users share each value. "Department name", for
/// example, is a category.
const NAMING_WORDS: &str = "id name label";
/// The columns that Gephi and other tools add, about a user's position in a drawing or in the
/// network.
const DERIVED_NAMES: &str = "r g b x y z degree indegree outdegree eccentricity modularity_class";

/// How many of the users hold each of a column's values.
pub(super) fn holders(column: &UserColumn, users: u32) -> Vec<u32> {
    let mut holders = vec![0; column.values.count() as usize];
    (0..users)
        .filter_map(|user| column.position(user))
        .for_each(|value| holders[value as usize] += 1);
    holders
}

/// Whether a name contains one of the listed words, either alone or split in two.
pub(super) fn mentions(name: &str, list: &str) -> bool {
    let name = name.to_lowercase();
    let words: Vec<&str> = name.split(|c: char| !c.is_alphanumeric()).collect();
    let is_listed = |word: &str| list.split_whitespace().any(|listed| listed == word);
    words.iter().any(|word| is_listed(word)) || words.windows(2).any(|two| is_listed(&two.concat()))
}

/// Whether a column identifies people, by its name or its values.
pub(super) fn is_personal(column: &UserColumn, holders: &[u32]) -> bool {
    let common = holders.iter().filter(|&&count| count >= MIN_HOLDERS);
    let covered = common.clone().sum::<u32>() as usize;
    let is_rarely_shared =
        common.count() > 20 && holders.len() * 20 > covered || holders.len() * 10 > covered;
    mentions(&column.name, PERSONAL_WORDS)
        || mentions(&column.name, NAMING_WORDS) && is_rarely_shared
        || column.values.iter().any(|value| value.contains('@'))
}

/// Whether a column is one of those that Throng adds to its own `users.csv`.
pub(super) fn is_computed(column: &UserColumn, all: &[UserColumn]) -> bool {
    let has = |name: &&str| all.iter().any(|column| column.name == *name);
    COMPUTED_COLUMNS.contains(&column.name.as_str()) && COMPUTED_COLUMNS.iter().all(has)
}

/// Whether a column of a network's users follows from the network or its drawing.
pub(super) fn is_derived(column: &UserColumn, all: &[UserColumn]) -> bool {
    DERIVED_NAMES.split(' ').any(|name| column.name.eq_ignore_ascii_case(name))
        || is_computed(column, all)
}

/// Adds an attribute, prefixing its name with `input_` while the name is reserved, blank or taken.
pub(super) fn add_renamed(people: &mut PeopleSettings, mut attribute: Attribute) {
    while attribute.has_reserved_name()
        || attribute.name.trim().is_empty()
        || people.attribute(&attribute.name).is_some()
    {
        attribute.name.insert_str(0, "input_");
    }
    people.attributes.push(attribute);
}
