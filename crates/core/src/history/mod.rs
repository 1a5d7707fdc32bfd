//! How a network changed over time, kept as intervals rather than as a graph for each moment.

mod series;

use serde::{Deserialize, Serialize};

pub use series::Series;

use crate::graph::{Graph, Labels};

/// The most snapshots that a history may have.
pub const MAX_SNAPSHOTS: u32 = 2000;

/// The snapshots from `start` up to, but not including, `end`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Span {
    /// The first snapshot, counted from 0.
    pub start: u16,
    /// The first one after it, or [`Span::OPEN`].
    pub end: u16,
}

impl Span {
    /// The `end` of a span that includes the last snapshot.
    pub const OPEN: u16 = u16::MAX;

    /// From `start` to the last snapshot.
    pub fn since(start: u16) -> Self {
        Self { start, end: Self::OPEN }
    }

    /// Whether it lasts to the end.
    pub fn is_open(self) -> bool {
        self.end == Self::OPEN
    }

    /// Whether it includes a snapshot.
    #[inline]
    pub fn holds(self, snapshot: u16) -> bool {
        self.start <= snapshot && snapshot < self.end
    }
}

/// An interval during which a user exists.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct UserSpell {
    /// The user's number in [`History::ids`].
    pub user: u32,
    /// The snapshots in which the user exists.
    pub span: Span,
}

/// An interval during which a link exists.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct LinkSpell {
    /// The user with the lower number, or the source of an arc.
    pub source: u32,
    /// The other user.
    pub target: u32,
    /// The snapshots in which the link exists.
    pub span: Span,
}

/// An interval during which a user is in a community.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct MemberSpell {
    /// The user's number in [`History::ids`].
    pub user: u32,
    /// The community's number.
    pub community: u32,
    /// The snapshots in which the user is a member.
    pub span: Span,
}

/// How times are written, by GEXF's names.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub enum TimeFormat {
    /// Whole numbers.
    #[default]
    Integer,
    /// Any numbers.
    Double,
    /// As in `2004-05-17`.
    Date,
    /// As in `2004-05-17T13:00:00`.
    DateTime,
}

/// When each snapshot is.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Times {
    /// Each snapshot's time as text. They are distinct and in ascending order.
    pub labels: Vec<String>,
    /// How they are written.
    pub format: TimeFormat,
    /// The word that precedes a label in a sentence, such as "Step".
    pub unit: &'static str,
}

impl Times {
    /// Steps 1 to `count`.
    pub fn steps(count: u32) -> Self {
        Self {
            labels: (1..=count).map(|step| step.to_string()).collect(),
            format: TimeFormat::Integer,
            unit: "Step",
        }
    }
}

/// Every user and link that ever existed. The last snapshot is the network itself.
///
/// Spells of one thing do not overlap, and no link or membership outlives its users.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct History {
    /// When each snapshot is. There is at least one.
    pub times: Times,
    /// The ids of everyone who was ever there.
    pub ids: Labels,
    /// Whether the links are arcs.
    pub is_directed: bool,
    /// The users' spells, sorted by user and then by time.
    pub users: Vec<UserSpell>,
    /// The links' spells, in no particular order.
    pub links: Vec<LinkSpell>,
    /// The memberships that the model planted, if they change over time.
    pub memberships: Vec<MemberSpell>,
    /// For EpiCNet, in each snapshot: how many never had an account, have one, and had one.
    pub compartments: Vec<[u32; 3]>,
}

impl History {
    /// Builds a history from spells that may overlap, be empty, or lack their users. A user exists
    /// whenever they have a link.
    pub fn mended(
        times: Times,
        ids: Labels,
        is_directed: bool,
        mut users: Vec<UserSpell>,
        mut links: Vec<LinkSpell>,
    ) -> Self {
        let snapshots = times.labels.len() as u16;
        let is_kept = |span: &mut Span| {
            span.end = if span.end >= snapshots { Span::OPEN } else { span.end };
            span.start < span.end.min(snapshots)
        };
        let absorbs = |earlier: &mut Span, later: Span| {
            let touches = later.start <= earlier.end;
            earlier.end = if touches { earlier.end.max(later.end) } else { earlier.end };
            touches
        };
        links.retain_mut(|link| link.source != link.target && is_kept(&mut link.span));
        for link in links.iter_mut().filter(|link| !is_directed && link.source > link.target) {
            std::mem::swap(&mut link.source, &mut link.target);
        }
        links.sort_unstable();
        links.dedup_by(|later, earlier| {
            (later.source, later.target) == (earlier.source, earlier.target)
                && absorbs(&mut earlier.span, later.span)
        });
        users.retain_mut(|spell| is_kept(&mut spell.span));
        users.extend(links.iter().flat_map(|link| {
            [link.source, link.target].map(|user| UserSpell { user, span: link.span })
        }));
        users.sort_unstable();
        users.dedup_by(|later, earlier| {
            later.user == earlier.user && absorbs(&mut earlier.span, later.span)
        });
        users.shrink_to_fit();
        Self { times, ids, is_directed, users, links, ..Self::default() }
    }

    /// How many snapshots there are.
    pub fn snapshots(&self) -> u16 {
        self.times.labels.len() as u16
    }

    /// The users of a snapshot, in ascending order.
    pub fn users_at(&self, snapshot: u16) -> impl Iterator<Item = u32> + Clone {
        self.users.iter().filter(move |spell| spell.span.holds(snapshot)).map(|spell| spell.user)
    }

    /// The links of a snapshot.
    pub fn links_at(&self, snapshot: u16) -> impl Iterator<Item = (u32, u32)> + Clone {
        self.links
            .iter()
            .filter(move |link| link.span.holds(snapshot))
            .map(|link| (link.source, link.target))
    }

    /// A snapshot as a graph of all users. Those who do not exist at that time have no links.
    pub fn graph_at(&self, snapshot: u16) -> Graph {
        Graph::from_links(self.ids.count(), self.links_at(snapshot))
    }

    /// For each user of the final network, their number here.
    pub fn remaining(&self) -> Vec<u32> {
        self.users.iter().filter(|spell| spell.span.is_open()).map(|spell| spell.user).collect()
    }

    /// For each user here, their number in the final network if they are in it.
    pub fn final_numbers(&self) -> Vec<Option<u32>> {
        let mut numbers = vec![None; self.ids.count() as usize];
        self.remaining()
            .into_iter()
            .zip(0..)
            .for_each(|(user, number)| numbers[user as usize] = Some(number));
        numbers
    }

    /// A copy with the users of `ids` added. Those who are new exist in every snapshot.
    pub(crate) fn with_users(&self, ids: &Labels) -> Self {
        let (ids, new_numbers) = self.ids.joined(ids);
        let new_number = |user: u32| new_numbers[user as usize];
        let old =
            self.users.iter().map(|spell| UserSpell { user: new_number(spell.user), ..*spell });
        let new = (self.ids.count()..ids.count())
            .map(|user| UserSpell { user: new_number(user), span: Span::since(0) });
        let links = self.links.iter().map(|link| LinkSpell {
            source: new_number(link.source),
            target: new_number(link.target),
            ..*link
        });
        Self::mended(
            self.times.clone(),
            ids,
            self.is_directed,
            old.chain(new).collect(),
            links.collect(),
        )
    }
}
