//! The three ways in which the worker numbers users. They agree for a small network without a
//! history, so as bare numbers a mix-up would pass most tests. `View` converts between them.

/// A user of the final network, as the data set numbers them.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct FinalUser(pub u32);

/// One of all who were ever in the network, as its history numbers them. Without a history, these
/// are the final users.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct HistoryUser(pub u32);

/// A user's position among the dots of the picture.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct DotIndex(pub u32);
