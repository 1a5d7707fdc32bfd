//! Communities: found in the links, or given with them.

mod cidlpa;
mod collapse;
mod detect;
mod given;
mod report;
mod scores;
mod shuffle;
mod sources;
mod stage;

use std::borrow::Cow;

pub use cidlpa::{Cidlpa, Vote};
pub use detect::{Leiden, Louvain};
pub use given::{Memberships, MembershipsBuilder};
pub use scores::Scores;
pub use sources::{ByAttribute, CommunityFile, Detector, Layout, Planted};
pub(crate) use stage::{CommunityInputs, ListedUserInputs};

pub use crate::data::Cover;
use crate::detection::renumber;
use crate::graph::{Groups, Labels};
use crate::history::MemberSpell;
use crate::measures::modularity;
use crate::network::Network;
use crate::settings::variants;
use crate::sorting::sort_by_key;
use crate::words::quoted;
use crate::{Problem, Random, Warning};

variants! {
    /// Where a recipe's communities come from.
    CommunityMethod by "method",
    { pub(crate) fn find(context: Context) -> Result<Communities, Problem>; }
    "planted" => Planted(Planted),
    "louvain" => Louvain(Louvain),
    "leiden" => Leiden(Leiden),
    "cidlpa" => Cidlpa(Cidlpa),
    "file" => File(CommunityFile),
    "attribute" => Attribute(ByAttribute),
}

impl CommunityMethod {
    /// Runs a method that needs no file.
    pub fn find_in(&self, network: &Network, seed: u64) -> Result<Communities, Problem> {
        self.find(Context { network, random: Random::new(seed, "communities"), loaded: None })
    }

    /// If the communities are a ground truth, the detector to score against them.
    pub(crate) fn detector(&self) -> Option<Detector> {
        let (Self::Planted(Planted { compare_with })
        | Self::File(CommunityFile { compare_with, .. })
        | Self::Attribute(ByAttribute { compare_with, .. })) = self
        else {
            return None;
        };
        Some(*compare_with)
    }

    /// Whether it finds the communities in the links, rather than taking given ones.
    #[doc(hidden)]
    pub fn is_detected(&self) -> bool {
        self.detector().is_none()
    }

    /// What to call the communities that others are scored against. Throng cannot know that those
    /// which the user gave are true.
    #[doc(hidden)]
    pub fn name_of_truth(&self) -> String {
        match self {
            Self::File(file) => format!("the communities from {}", quoted(&file.name)),
            Self::Attribute(by) => format!("the groups by {}", quoted(&by.attribute)),
            _ => "the ground truth".into(),
        }
    }

    /// That detector as a method with default settings.
    fn compared_with(&self) -> Option<Self> {
        Some(match self.detector()? {
            Detector::Louvain => Self::Louvain(Louvain::default()),
            Detector::Leiden => Self::Leiden(Leiden::default()),
            Detector::Cidlpa => Self::Cidlpa(Cidlpa::default()),
        })
    }
}

/// What a method has to work with, besides its settings.
pub(crate) struct Context<'a> {
    pub network: &'a Network,
    pub random: Random,
    pub loaded: Option<&'a Memberships>,
}

/// A partition of the users. Every user has one main community, their *home*, and no community is
/// empty.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Communities {
    /// Each user's community.
    pub of_user: Vec<u32>,
    /// Each community's users, in ascending order.
    pub members: Groups,
    /// The communities' names: a file's own, or numbers from the largest to the smallest.
    pub labels: Labels,
    /// Newman's modularity at resolution 1, with the input weights if there are any.
    pub modularity: f64,
    /// All of each user's communities, if anyone has several. Its labels include communities that
    /// are nobody's home.
    pub overlaps: Option<Cover>,
    /// The memberships over time, if they change. Users are numbered as in the history. Communities
    /// keep their labels, and those that are nobody's home in the end get higher ones.
    pub history: Vec<MemberSpell>,
    /// The users whom the ground truth leaves out, in ascending order. They are outliers, or users
    /// whom the given communities did not list and whose homes are therefore guesses.
    pub unlisted: Vec<u32>,
    /// Where the result departs from what was asked.
    pub warnings: Vec<String>,
    coded_warnings: Vec<Warning>,
}

impl Communities {
    fn new(network: &Network, of_user: Vec<u32>, labels: Labels) -> Self {
        Self {
            members: Groups::by_key(labels.count(), &of_user),
            modularity: modularity(network, &of_user),
            of_user,
            labels,
            overlaps: None,
            history: Vec::new(),
            unlisted: Vec::new(),
            warnings: Vec::new(),
            coded_warnings: Vec::new(),
        }
    }

    fn warn(&mut self, warning: Warning) {
        self.warnings.push(warning.message.clone());
        self.coded_warnings.push(warning);
    }

    /// Its `warnings`, with their codes.
    #[doc(hidden)]
    pub fn coded_warnings(&self) -> Vec<Warning> {
        self.coded_warnings.clone()
    }

    /// Numbers the groups of `of_user` from the largest, and equal ones by their first user.
    fn by_size(network: &Network, mut of_user: Vec<u32>) -> Self {
        let count = renumber(&mut of_user);
        let members = Groups::by_key(count, &of_user);
        let mut order: Vec<u32> = (0..count).collect();
        sort_by_key(&mut order, |&community| !(members.of(community).len() as u32));
        for (&community, number) in order.iter().zip(0..) {
            members.of(community).iter().for_each(|&user| of_user[user as usize] = number);
        }
        Self::new(network, of_user, Labels::numbered(count))
    }

    /// Builds communities from a cover in which everyone has one, and from its history. They are
    /// numbered by how many users have them as their home.
    fn of_cover(network: &Network, cover: &Cover, mut history: Vec<MemberSpell>) -> Self {
        let homes: Vec<u32> =
            (0..cover.of_user.count()).map(|user| cover.home(user).unwrap_or_default()).collect();
        let mut communities = Self::by_size(network, homes.clone());
        let mut numbers = vec![u32::MAX; cover.labels.count() as usize];
        homes.iter().zip(&communities.of_user).for_each(|(&old, &new)| numbers[old as usize] = new);
        let mut count = communities.count();
        let mut number = |old: u32| {
            if numbers[old as usize] == u32::MAX {
                (numbers[old as usize], count) = (count, count + 1);
            }
            numbers[old as usize]
        };
        if cover.overlaps() {
            let mut renumbered = Cover::default();
            for user in 0..cover.of_user.count() {
                renumbered.push(
                    &mut cover
                        .of(user)
                        .map(|(old, strength)| (number(old), strength))
                        .collect::<Vec<_>>(),
                );
            }
            renumbered.labels = Labels::numbered(
                renumbered.of_user.items().iter().max().map_or(0, |most| most + 1),
            );
            communities.overlaps = Some(renumbered);
        }
        history.iter_mut().for_each(|spell| spell.community = number(spell.community));
        sort_by_key(&mut history, |spell| spell.span.start.into());
        sort_by_key(&mut history, |spell| spell.user);
        Self { history, ..communities }
    }

    /// All of each user's communities, whether or not they overlap.
    pub fn as_cover(&self) -> Cow<'_, Cover> {
        let partition = || {
            Cow::Owned(Cover { labels: self.labels.clone(), ..Cover::of_partition(&self.of_user) })
        };
        self.overlaps.as_ref().map_or_else(partition, Cow::Borrowed)
    }

    /// How many communities there are.
    pub fn count(&self) -> u32 {
        self.labels.count()
    }

    /// The labels of the overlapping communities that are nobody's home, which
    /// [`Communities::count`] leaves out.
    #[doc(hidden)]
    pub fn without_home(&self) -> impl Iterator<Item = Cow<'_, str>> {
        let all = self.overlaps.iter().flat_map(|cover| cover.labels.iter());
        all.filter(|label| self.labels.find(label).is_none())
    }

    /// How many users a community has.
    pub fn size(&self, community: u32) -> u32 {
        self.members.of(community).len() as u32
    }

    /// The communities from the largest to the smallest.
    pub fn largest_first(&self) -> Vec<u32> {
        let mut order: Vec<u32> = (0..self.count()).collect();
        sort_by_key(&mut order, |&community| !self.size(community));
        order
    }
}
