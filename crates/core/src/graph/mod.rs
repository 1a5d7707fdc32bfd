//! Graphs, and the compact lists that they are made of.

mod csr;
mod groups;
mod labels;
mod prefetch;
mod tally;
mod tiles;

pub use csr::Graph;
pub use groups::Groups;
pub use labels::{Interner, Labels, label_order};
pub(crate) use prefetch::{PREFETCHED, prefetch};
pub(crate) use tally::Tally;
pub(crate) use tiles::Tiles;

/// How many links there could be among so many users.
#[doc(hidden)]
pub fn pairs_among(users: u32) -> u64 {
    u64::from(users) * u64::from(users.saturating_sub(1)) / 2
}
