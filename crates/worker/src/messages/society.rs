//! What the worker says of a society.

use serde::{Deserialize, Serialize};

use super::Person;

/// The years in a band of [`AgeMixing`].
pub const MIXING_BAND: usize = 5;

/// For each band of age, how many links its average user has into each band. The last has no end.
pub type AgeMixing = Vec<Vec<f64>>;

/// The people whom a user knows in one way.
#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub struct Contacts {
    /// Such as "Family" or "3 colleagues".
    pub heading: String,
    /// The closest first, each with a word such as "mother" or else none.
    pub people: Vec<(Person, String)>,
    /// How many more there are.
    pub unlisted: u32,
}
