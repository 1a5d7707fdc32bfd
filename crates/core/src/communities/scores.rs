//! Scores the result of a user's own detection method against a ground truth.

use std::borrow::Cow;

use serde::{Deserialize, Serialize};

use super::given::{counts_from, first_id};
use super::sources::{OUTLIERS, planted};
use super::{Communities, CommunityMethod, Cover, Memberships, MembershipsBuilder};
use crate::measures::{ami, ari, nmi, overlapping_nmi, rounded};
use crate::network::Network;
use crate::problem::require;
use crate::sorting::sort_by_key;
use crate::warning::messages;
use crate::words::counted;
use crate::{Problem, Warning, WarningCode};

/// How well found communities agree with the true ones. Each score is 1 when they are the same.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Scores {
    /// Normalised mutual information of the users' homes.
    pub nmi: f64,
    /// The same, adjusted for chance.
    pub ami: f64,
    /// The adjusted Rand index of the users' homes.
    pub ari: f64,
    /// Normalised mutual information of all memberships. It covers every user of the ground truth,
    /// and takes one whom the result does not list to be in no community.
    pub overlapping_nmi: f64,
    /// How many users the other figures cover: those whom both sides list, except for outliers.
    pub scored_users: u32,
    /// How many users the ground truth has, except for outliers.
    #[serde(default)]
    pub true_users: u32,
    /// Who was left out, and what was assumed.
    pub warnings: Vec<String>,
    /// The indices, among the ground truth's users, of those who were put in the wrong community.
    /// Found and true communities are matched one to one, starting with the pairs that share most
    /// users.
    #[serde(skip)]
    pub misplaced: Vec<u32>,
    #[serde(skip)]
    coded_warnings: Vec<Warning>,
}

impl Scores {
    /// Scores `found` against `truth`. The home of a user in several communities is the one with
    /// most of their friends in `network`, or the first if there is no network. If the two number
    /// the same users, but one from 0 and the other from 1, a warning says that they were aligned.
    ///
    /// # Errors
    ///
    /// If the two have no user in common, or `found` is a list of labels without users.
    pub fn of(
        truth: &Memberships,
        found: &Memberships,
        network: Option<&Network>,
    ) -> Result<Self, Problem> {
        Self::with_homes(truth, None, found, network)
    }

    /// Scores `found` against `truth`, which is the ground truth of a data set with these parts.
    #[doc(hidden)]
    pub fn of_dataset(
        truth: &Memberships,
        found: &Memberships,
        network: &Network,
        communities: &Communities,
        method: &CommunityMethod,
    ) -> Result<Self, Problem> {
        // A result with one community for each user is compared with the homes in `users.csv`. One
        // with several gives no homes, so both sides then get theirs by the same rule.
        let has_overlaps = found.of_user.iter().any(|communities| communities.len() > 1);
        let given = true_communities(network, communities, method).filter(|_| !has_overlaps);
        let home = |user: u32| {
            let (given, at) = (given.as_ref()?, network.ids.find(&truth.users.get(user))?);
            truth.labels.find(&given.labels.get(given.of_user[at as usize]))
        };
        Self::with_homes(truth, Some(&home), found, Some(network))
    }

    fn with_homes(
        truth: &Memberships,
        true_home: Option<&dyn Fn(u32) -> Option<u32>>,
        found: &Memberships,
        network: Option<&Network>,
    ) -> Result<Self, Problem> {
        let (users, lines) = (found.users.count(), found.labels.count());
        require!(
            users >= lines || found.of_user.items().len() > lines as usize,
            "found",
            "it seems to hold labels without users; each line needs an id from the ground truth, \
             and then its community"
        );
        let (aligned, offset_warning) = aligned(found, truth);
        let (found, outliers) = (&*aligned, truth.labels.find(OUTLIERS));
        let is_member = |&user: &u32| Some(truth.of_user.of(user)[0]) != outliers;
        let members = Vec::from_iter((0..truth.users.count()).filter(is_member));
        let in_both = |&user: &u32| Some((user, found.users.find(&truth.users.get(user))?));
        let (in_truth, in_found): (Vec<u32>, Vec<u32>) = members.iter().filter_map(in_both).unzip();
        require!(
            !in_truth.is_empty(),
            "found",
            "it names no user of the ground truth: it starts with {}, and the truth with {}",
            first_id(&found.users),
            first_id(&truth.users)
        );

        let mut true_homes = truth.homes(&in_truth, network);
        for (home, &user) in true_homes.iter_mut().zip(&in_truth) {
            *home = true_home.and_then(|home_of| home_of(user)).unwrap_or(*home);
        }
        let found_homes = found.homes(&in_found, network);
        let true_cover = truth.cover(members.iter().map(|&user| Some(user)));
        let found_cover = found.cover(members.iter().map(|user| Some(in_both(user)?.1)));
        let (scored, members) = (in_truth.len() as u32, members.len() as u32);
        let strangers = found.users.iter().filter(|id| truth.users.find(id).is_none()).count();
        let left_out = [
            (truth.users.count() - members, "whom the ground truth calls outliers"),
            (
                members - scored,
                "whom the result does not list, which may flatter it. Only the overlapping NMI \
                 counts them, as being in no community",
            ),
            (strangers as u32, "whom the ground truth does not list"),
        ];
        let left_out = left_out.into_iter().filter(|&(count, _)| count > 0);
        let mut warnings = Vec::from_iter(offset_warning);
        warnings.extend(left_out.map(|(count, why)| {
            let message = format!("Not scored: {} {why}.", counted(count, "user"));
            Warning::new(WarningCode::UnmatchedUsers, "", message)
        }));
        if network.is_none() && (true_cover.overlaps() || found_cover.overlaps()) {
            warnings.push(Warning::new(
                WarningCode::OverlapIgnored,
                "",
                "NMI, AMI and ARI need one community for each user, and take the first. With the \
                 network, they take the one that has most of their friends.",
            ));
        }
        let stands_for = matched(&found_homes, &true_homes, found.labels.count());
        let misplaced = in_truth.iter().zip(&found_homes).filter(|&(&user, &home)| {
            stands_for[home as usize]
                .is_none_or(|matched| !truth.of_user.of(user).contains(&matched))
        });
        Ok(Self {
            nmi: rounded(nmi(&true_homes, &found_homes)),
            ami: rounded(ami(&true_homes, &found_homes)),
            ari: rounded(ari(&true_homes, &found_homes)),
            overlapping_nmi: rounded(overlapping_nmi(&true_cover, &found_cover)),
            scored_users: scored,
            true_users: members,
            misplaced: Vec::from_iter(misplaced.map(|(&user, _)| user)),
            warnings: messages(&warnings),
            coded_warnings: warnings,
        })
    }

    /// The `warnings` that [`Scores::of`] gave, with their codes.
    #[doc(hidden)]
    pub fn coded_warnings(&self) -> Vec<Warning> {
        self.coded_warnings.clone()
    }
}

/// The result with the ground truth's ids, if it has exactly those but for counting from 0 or 1.
fn aligned<'a>(
    found: &'a Memberships,
    truth: &Memberships,
) -> (Cow<'a, Memberships>, Option<Warning>) {
    let Some(offset) = found.offset_to(&truth.users) else { return (Cow::Borrowed(found), None) };
    let cause = counts_from(offset, "The result", "the ground truth");
    let (aligned, effect) = match found.users.count() == truth.users.count() {
        true if offset > 0 => (Cow::Owned(found.shifted(1)), ", so 1 was added to its ids"),
        true => (Cow::Owned(found.shifted(-1)), ", so 1 was taken from its ids"),
        false => (Cow::Borrowed(found), ". If so, these scores compare the wrong users"),
    };
    (aligned, Some(Warning::new(WarningCode::UnmatchedUsers, "", format!("{cause}{effect}."))))
}

/// The ground truth of a network whose `communities` came from `method`: those, if they were given,
/// and otherwise what was planted.
fn true_communities<'a>(
    network: &Network,
    communities: &'a Communities,
    method: &CommunityMethod,
) -> Option<Cow<'a, Communities>> {
    Some(match method.compared_with() {
        Some(_) => Cow::Borrowed(communities),
        None => Cow::Owned(planted(network, network.planted.as_ref()?, Vec::new())),
    })
}

/// The true community that each of `count` found ones stands for, by greedy matching.
fn matched(found_homes: &[u32], true_homes: &[u32], count: u32) -> Vec<Option<u32>> {
    let pairs = found_homes.iter().zip(true_homes);
    let mut pairs = Vec::from_iter(pairs.map(|(&a, &b)| u64::from(a) << 32 | u64::from(b)));
    pairs.sort_unstable();
    let mut shared = Vec::from_iter(pairs.chunk_by(u64::eq));
    sort_by_key(&mut shared, |same| !(same.len() as u32));
    let mut is_taken = vec![false; true_homes.iter().max().map_or(0, |&last| last as usize + 1)];
    let mut stands_for = vec![None; count as usize];
    for (found, truth) in shared.iter().map(|same| ((same[0] >> 32) as usize, same[0] as u32)) {
        if stands_for[found].is_none() && !is_taken[truth as usize] {
            (stands_for[found], is_taken[truth as usize]) = (Some(truth), true);
        }
    }
    stands_for
}

impl Memberships {
    /// The [true communities](true_communities) of the users whom those list.
    pub(crate) fn ground_truth(
        network: &Network,
        communities: &Communities,
        method: &CommunityMethod,
    ) -> Option<Self> {
        let truth = true_communities(network, communities, method)?;
        let (cover, mut memberships) = (truth.as_cover(), MembershipsBuilder::default());
        for (id, user) in network.ids.iter().zip(0..) {
            let is_listed = truth.unlisted.binary_search(&user).is_err();
            let labels =
                cover.of_user.of(user).iter().map(|&community| cover.labels.get(community));
            labels
                .filter(|label| is_listed || label == OUTLIERS)
                .for_each(|label| memberships.add(&id, &label));
        }
        Some(memberships.finish())
    }

    /// The homes of these listed users.
    fn homes(&self, users: &[u32], network: Option<&Network>) -> Vec<u32> {
        let weighed = network.map(|network| (&network.ids, self.cover_of(network)));
        let home = |&user: &u32| {
            let by_friends =
                weighed.as_ref().and_then(|(ids, all)| all.home(ids.find(&self.users.get(user))?));
            by_friends.unwrap_or(self.of_user.of(user)[0])
        };
        users.iter().map(home).collect()
    }

    /// All the communities of some users, where `None` is a user who is not listed.
    fn cover(&self, users: impl Iterator<Item = Option<u32>>) -> Cover {
        let mut cover = Cover { labels: self.labels.clone(), ..Cover::default() };
        for user in users {
            let communities = user.map_or(&[][..], |user| self.of_user.of(user));
            cover.push(&mut Vec::from_iter(
                communities.iter().map(|&each| (each, 1.0 / communities.len() as f32)),
            ));
        }
        cover
    }
}

#[test]
fn a_split_and_a_merger_both_misplace_their_smaller_part() {
    let memberships = |homes: &str| {
        let mut all = MembershipsBuilder::default();
        homes
            .chars()
            .enumerate()
            .for_each(|(id, home)| all.add(&id.to_string(), &home.to_string()));
        all.finish()
    };
    let misplaced =
        |found| Scores::of(&memberships("aaaabbb"), &memberships(found), None).unwrap().misplaced;
    assert!(misplaced("zzzzyyy").is_empty());
    assert_eq!(misplaced("xxxyzzz"), [3]);
    assert_eq!(misplaced("xxxxxxx"), [4, 5, 6]);
    assert_eq!(misplaced("xxxzzzx"), [3, 6]);
}
