//! Networks as a reader of files would hand them over.

use std::collections::BTreeSet;

use proptest::collection::vec;
use proptest::option;
use proptest::prelude::*;
use throng_core::history::{History, LinkSpell, Span, Times, UserSpell};
use throng_core::network::{Network, NetworkBuilder};

/// The karate club has a column of this name too, so one recipe serves both.
pub const COLUMN: &str = "club";
const SNAPSHOTS: u16 = 5;

/// What a file says, with loops, repeats and users without links.
#[derive(Clone, Debug)]
pub struct Listing {
    users: Vec<User>,
    links: Vec<Link>,
    is_directed: bool,
    has_weights: bool,
    has_times: bool,
}

#[derive(Clone, Debug)]
struct User {
    club: Option<u8>,
    span: Span,
}

#[derive(Clone, Debug)]
struct Link {
    ends: [usize; 2],
    weight: f64,
    span: Span,
}

fn span() -> impl Strategy<Value = Span> {
    (0..SNAPSHOTS, 1..=SNAPSHOTS).prop_map(|(start, length)| Span { start, end: start + length })
}

pub fn random() -> impl Strategy<Value = Listing> {
    let parts = (1_usize..60).prop_flat_map(|users| {
        let user = (option::of(0_u8..4), span()).prop_map(|(club, span)| User { club, span });
        let link = ([0..users, 0..users], -1.0..10.0, span())
            .prop_map(|(ends, weight, span)| Link { ends, weight, span });
        (vec(user, users), vec(link, 0..4 * users), any::<[bool; 3]>())
    });
    parts.prop_map(|(mut users, links, [is_directed, has_weights, has_times])| {
        // Communities by attribute need someone who has a value in the end.
        users[0] = User { club: Some(0), span: Span::since(0) };
        Listing { users, links, is_directed, has_weights, has_times }
    })
}

fn id(user: usize) -> String {
    format!("user {user}")
}

impl Listing {
    pub fn network(&self) -> Network {
        let mut builder = NetworkBuilder::default();
        let column = builder.users.column(COLUMN);
        let handles: Vec<u32> = (0..self.users.len()).map(|u| builder.users.add(&id(u))).collect();
        for (user, &handle) in self.users.iter().zip(&handles) {
            let club = user.club.map(|club| club.to_string()).unwrap_or_default();
            builder.users.set(handle, column, &club);
        }
        for link in &self.links {
            let [source, target] = link.ends.map(|end| handles[end]);
            builder.link(source, target, self.has_weights.then_some(link.weight));
        }
        let (network, _) = builder.finish(self.is_directed);
        if self.has_times { network.ending_as(self.history(&network)) } else { network }
    }

    fn history(&self, whole: &Network) -> History {
        let number = |user: usize| whole.ids.find(&id(user)).unwrap();
        let users = self.users.iter().enumerate();
        let users = users.map(|(place, user)| UserSpell { user: number(place), span: user.span });
        let links = self.links.iter().map(|link| {
            let [source, target] = link.ends.map(number);
            LinkSpell { source, target, span: link.span }
        });
        let (times, ids) = (Times::steps(SNAPSHOTS.into()), whole.ids.clone());
        History::mended(times, ids, self.is_directed, users.collect(), links.collect())
    }

    /// The network has just the users and links that the file has at its end.
    pub fn check_kept_by(&self, network: &Network) {
        let lasts = |span: Span| !self.has_times || span.holds(SNAPSHOTS - 1);
        let pair = |mut ends: [String; 2]| {
            if !self.is_directed {
                ends.sort();
            }
            ends
        };
        let lasting = self.links.iter().filter(|l| lasts(l.span) && l.ends[0] != l.ends[1]);
        let links: BTreeSet<_> = lasting.map(|link| pair(link.ends.map(id))).collect();
        let stayers = (0..self.users.len()).filter(|&user| lasts(self.users[user].span));
        let users: BTreeSet<_> = stayers.map(id).chain(links.iter().flatten().cloned()).collect();

        let id_of = |user: u32| network.ids.get(user).into_owned();
        let kept = network.links().map(|link| pair([link.source, link.target].map(id_of)));
        assert_eq!(kept.collect::<BTreeSet<_>>(), links);
        assert_eq!(network.ids.iter().map(String::from).collect::<BTreeSet<_>>(), users);
    }
}
