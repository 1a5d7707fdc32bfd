use crate::graph::{Graph, Groups, Labels, Tally};

/// Communities that may overlap.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Cover {
    /// The communities' names.
    pub labels: Labels,
    /// Each user's communities, in ascending order.
    pub of_user: Groups,
    /// How much the user belongs to each community, in the same order as the items of `of_user`. A
    /// user's strengths add up to 1.
    pub strengths: Vec<f32>,
}

impl Cover {
    /// Each user in the one community given.
    pub fn of_partition(community_of: &[u32]) -> Self {
        Self {
            labels: Labels::numbered(community_of.iter().max().map_or(0, |most| most + 1)),
            of_user: Groups::from_pairs(
                community_of.len() as u32,
                (0..).zip(community_of.iter().copied()),
            ),
            strengths: vec![1.0; community_of.len()],
        }
    }

    /// A user belongs to each of their communities in proportion to the friends they have in it.
    pub fn weighed(graph: &Graph, labels: Labels, of_user: Groups) -> Self {
        let (mut tally, mut strengths) = (Tally::new(labels.count() as usize), Vec::new());
        for (communities, user) in of_user.iter().zip(0..) {
            tally.clear();
            if communities.len() > 1 {
                graph
                    .neighbours(user)
                    .iter()
                    .flat_map(|&other| of_user.of(other))
                    .for_each(|&c| tally.add(c, 1));
            }
            let sum: u32 = communities.iter().map(|&community| tally.get(community)).sum();
            strengths.extend(communities.iter().map(|&c| {
                if sum > 0 {
                    tally.get(c) as f32 / sum as f32
                } else {
                    1.0 / communities.len() as f32
                }
            }));
        }
        Self { labels, of_user, strengths }
    }

    /// A user's communities with their strengths.
    pub fn of(&self, user: u32) -> impl Iterator<Item = (u32, f32)> + Clone {
        self.of_user
            .of(user)
            .iter()
            .copied()
            .zip(self.strengths[self.of_user.slots(user)].iter().copied())
    }

    /// The community to which a user belongs most strongly, or the first one in a tie.
    pub fn home(&self, user: u32) -> Option<u32> {
        self.of(user)
            .reduce(|best, next| if next.1 > best.1 { next } else { best })
            .map(|(community, _)| community)
    }

    /// Whether anyone is in more than one community.
    pub fn overlaps(&self) -> bool {
        self.of_user.iter().any(|communities| communities.len() > 1)
    }

    /// Each community's users, in ascending order.
    pub fn members(&self) -> Groups {
        let pairs = self.of_user.iter().zip(0..).flat_map(|(communities, user)| {
            communities.iter().map(move |&community| (community, user))
        });
        Groups::from_pairs(self.labels.count(), pairs)
    }

    /// Adds the next user, with these communities and strengths.
    pub(crate) fn push(&mut self, memberships: &mut [(u32, f32)]) {
        memberships.sort_by_key(|&(community, _)| community);
        self.of_user.push(memberships.iter().map(|&(community, _)| community));
        self.strengths.extend(memberships.iter().map(|&(_, strength)| strength));
    }
}
