//! Communities that come with a network, rather than being found in it.

use std::collections::VecDeque;

use super::{Communities, Cover};
use crate::graph::{Graph, Groups, Interner, Labels, Tally};
use crate::network::Network;
use crate::problem::require;
use crate::words::{counted, quoted};
use crate::{Problem, Warning, WarningCode};

const NONE: u32 = u32::MAX;

/// Who is in which community, by name. A user may be in several.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Memberships {
    /// The users who are listed.
    pub users: Labels,
    /// The communities.
    pub labels: Labels,
    /// Each listed user's communities: at least one, in ascending order.
    pub of_user: Groups,
}

/// Collects memberships by name, in any order.
#[derive(Clone, Debug, Default)]
pub struct MembershipsBuilder {
    users: Interner,
    labels: Interner,
    pairs: Vec<(u32, u32)>,
}

impl MembershipsBuilder {
    /// Puts a user in a community.
    pub fn add(&mut self, user: &str, community: &str) {
        self.pairs.push((self.users.add(user), self.labels.add(community)));
    }

    /// The memberships.
    pub fn finish(self) -> Memberships {
        let ((users, user_at), (labels, label_at)) = (self.users.sorted(), self.labels.sorted());
        let pairs = self.pairs.iter().map(|&(u, c)| (user_at[u as usize], label_at[c as usize]));
        let mut of_user = Groups::from_pairs(users.count(), pairs);
        of_user.sort_and_dedup();
        Memberships { users, labels, of_user }
    }
}

impl Memberships {
    /// How many of the listed users `network` lacks. It is an error if it lacks them all.
    pub fn strangers_to(&self, network: &Network) -> Result<u32, Problem> {
        let strangers =
            self.users.iter().filter(|id| network.ids.find(id).is_none()).count() as u32;
        require!(
            strangers < self.users.count(),
            "communities.name",
            "the communities name no user of the network: they start with {}, and it starts with \
             {}",
            first_id(&self.users),
            first_id(&network.ids)
        );
        Ok(strangers)
    }

    /// What to add to each id, 1 or -1, if some of these users are not among `ids` but all of them
    /// then are. That happens when one side counts its users from 0 and the other from 1.
    pub(super) fn offset_to(&self, ids: &Labels) -> Option<i64> {
        // A few users can fit by chance.
        const MIN_USERS: u32 = 5;
        let fits = |offset: &i64| {
            self.users
                .iter()
                .all(|id| shifted(&id, *offset).is_some_and(|id| ids.find(&id).is_some()))
        };
        let is_large = self.users.count() >= MIN_USERS.max(ids.count() / 2);
        // Users without links may be missing from either side, so one side has to start with 0.
        let starts = [(1, &self.users), (-1, ids)].into_iter();
        let mut offsets =
            starts.filter(|(_, ids)| ids.find("0").is_some()).map(|(offset, _)| offset);
        offsets.find(fits).filter(|_| is_large && !fits(&0))
    }

    /// The same memberships, with [an offset](Self::offset_to) added to each id.
    pub(super) fn shifted(&self, offset: i64) -> Self {
        let ids = self.users.iter().filter_map(|id| shifted(&id, offset));
        Self { users: Labels::from_sorted(ids), ..self.clone() }
    }

    /// These memberships for the network's users, some of whom may have none.
    pub(super) fn cover_of(&self, network: &Network) -> Cover {
        let mut listed = Groups::default();
        for id in network.ids.iter() {
            listed
                .push(self.users.find(&id).map_or(&[][..], |u| self.of_user.of(u)).iter().copied());
        }
        Cover::weighed(&network.graph, self.labels.clone(), listed)
    }

    /// Applies these communities to a network. The main community of a user in several is the one
    /// with most of their friends, and a user in none joins their friends.
    pub fn on(&self, network: &Network) -> Result<Communities, Problem> {
        let graph = &network.graph;
        let mut warnings = Vec::new();
        let mut warn_of_users = |message: String| {
            warnings.push(Warning::new(WarningCode::UnmatchedUsers, "communities", message));
        };
        match self.strangers_to(network)? {
            0 => {}
            strangers => warn_of_users(format!(
                "The communities list {} that the network does not have.",
                counted(strangers, "user")
            )),
        }
        let mut tally = Tally::new(self.labels.count() as usize);
        let given = self.cover_of(network);
        let mut of_user: Vec<u32> =
            (0..graph.users()).map(|user| given.home(user).unwrap_or(NONE)).collect();
        let unlisted: Vec<u32> =
            (0..graph.users()).filter(|&user| of_user[user as usize] == NONE).collect();
        let missing = unlisted.len() as u32;
        let joined = join_neighbours(graph, &mut of_user, &mut tally);
        if joined > 0 {
            warn_of_users(format!(
                "{} missing from the communities joined the one most common among their \
                 neighbours.",
                counted(joined, "user")
            ));
        }
        if missing > joined {
            join_in_proportion(graph, &mut of_user, &mut tally);
            warn_of_users(format!(
                "{} missing from the communities had no path to a listed user, and got a community \
                 in proportion to the sizes.",
                counted(missing - joined, "user")
            ));
        }
        if missing > 0 {
            warn_of_users(format!(
                "Agreement with these communities is scored only on the {} that they list.",
                counted(graph.users() - missing, "user")
            ));
        }
        if self.labels.find("ALL").is_some() {
            let clash = "Among the frequencies, ALL stands for everyone, so the community of that \
                name is written ALL_ there.";
            warnings.push(Warning::new(WarningCode::ReservedName, "communities", clash));
        }

        let overlaps = given.overlaps().then(|| {
            let mut cover = Cover { labels: self.labels.clone(), ..Cover::default() };
            for (&home, user) in of_user.iter().zip(0..) {
                let listed: Vec<_> = given.of(user).collect();
                cover.push(&mut if listed.is_empty() { vec![(home, 1.0)] } else { listed });
            }
            cover
        });
        // A community that is nobody's main one is left out of the partition.
        let mut homes = of_user.clone();
        homes.sort_unstable();
        homes.dedup();
        of_user.iter_mut().for_each(|c| *c = homes.partition_point(|home| home < c) as u32);
        let labels = Labels::from_sorted(homes.iter().map(|&home| self.labels.get(home)));
        let mut communities =
            Communities { overlaps, unlisted, ..Communities::new(network, of_user, labels) };
        warnings.into_iter().for_each(|warning| communities.warn(warning));
        Ok(communities)
    }
}

fn shifted(id: &str, offset: i64) -> Option<String> {
    let number = id.parse::<u32>().ok().filter(|number| number.to_string() == id)?;
    Some((i64::from(number) + offset).to_string())
}

/// How the ids of a file that needs `offset` differ from those of `other`, as the start of a
/// sentence.
pub(super) fn counts_from(offset: i64, file: &str, other: &str) -> String {
    let (first, other_first) = if offset > 0 { (0, 1) } else { (1, 0) };
    format!("{file} seems to count its users from {first}, and {other} from {other_first}")
}

/// The first id, quoted as an example for a message.
pub(super) fn first_id(ids: &Labels) -> String {
    ids.iter().next().map_or("nobody".into(), |id| quoted(&id))
}

/// Puts each unplaced user into the commonest community among their neighbours, and returns how
/// many users were placed.
fn join_neighbours(graph: &Graph, of_user: &mut [u32], tally: &mut Tally) -> u32 {
    let placed = (0..graph.users()).filter(|&user| of_user[user as usize] != NONE).collect();
    spread_from(placed, graph, of_user, tally)
}

fn spread_from(
    mut queue: VecDeque<u32>,
    graph: &Graph,
    of_user: &mut [u32],
    tally: &mut Tally,
) -> u32 {
    let mut placed = 0;
    while let Some(user) = queue.pop_front() {
        for &other in graph.neighbours(user) {
            if of_user[other as usize] == NONE {
                tally.clear();
                let around = graph.neighbours(other).iter().map(|&next| of_user[next as usize]);
                around.filter(|&community| community != NONE).for_each(|c| tally.add(c, 1));
                of_user[other as usize] = tally.commonest().unwrap_or(NONE);
                queue.push_back(other);
                placed += 1;
            }
        }
    }
    placed
}

/// Each component that is still without a community takes that of a placed user, picked by
/// golden-ratio steps so that the picks spread evenly.
fn join_in_proportion(graph: &Graph, of_user: &mut [u32], tally: &mut Tally) {
    let mut homes: Vec<u32> = of_user.iter().copied().filter(|&home| home != NONE).collect();
    homes.sort_unstable();
    let mut turn = 0.0_f64;
    for user in 0..graph.users() {
        if of_user[user as usize] == NONE {
            turn = (turn + 0.618_033_988_749_895).fract();
            of_user[user as usize] = homes[(turn * homes.len() as f64) as usize];
            spread_from([user].into(), graph, of_user, tally);
        }
    }
}
