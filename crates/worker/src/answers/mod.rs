//! The handlers of the page's questions. They turn a data set into the small pieces that it shows.

mod activity;
mod categories;
mod columns;
mod communities;
mod conflicts;
mod contagion;
mod dots;
mod doubles;
mod download;
mod experiment;
mod exploring;
mod history;
mod link_columns;
mod links;
mod look_alike;
mod measures;
mod numbering;
mod opening;
mod origins;
mod picture;
mod quoting;
mod ranking;
mod removal;
mod score;
mod search;
mod sizes;
mod society;
#[cfg(test)]
mod tests;
mod users;
mod view;

pub(crate) use view::View;
