//! EpiCNet's communities as they change.

use std::hint::black_box;

use crate::Random;
use crate::history::{MemberSpell, Span};
use crate::random::Categorical;

#[derive(Clone, Copy)]
struct Membership {
    community: u32,
    /// The user's position among the community's members.
    position: u32,
    joined: u16,
}

#[derive(Default)]
pub(super) struct LiveCommunities {
    /// Each community's members. A community that has emptied stays empty.
    members: Vec<Vec<u32>>,
    /// For each entry of `members`, the membership's index in that user's `of_user`. It is stored
    /// because a user may have thousands.
    membership_indices: Vec<Vec<u32>>,
    of_user: Vec<Vec<Membership>>,
    /// The memberships that have ended.
    ended: Vec<MemberSpell>,
    pub now: u16,
    pub merges: u32,
}

impl LiveCommunities {
    pub fn add_user(&mut self) {
        self.of_user.push(Vec::new());
    }

    pub fn found(&mut self) -> u32 {
        self.members.push(Vec::new());
        self.membership_indices.push(Vec::new());
        self.members.len() as u32 - 1
    }

    pub fn count(&self) -> u32 {
        self.members.iter().filter(|members| !members.is_empty()).count() as u32
    }

    /// Draws communities in proportion to their present size, if any has members.
    pub fn by_size(&self) -> Option<Categorical> {
        (self.count() > 0)
            .then(|| Categorical::new(self.members.iter().map(|members| members.len() as f64)))
    }

    pub fn is_in_none(&self, user: u32) -> bool {
        self.of_user[user as usize].is_empty()
    }

    /// Reads a user's memberships into the processor's cache.
    pub fn prefetch(&self, user: u32) {
        let memberships = &self.of_user[user as usize];
        black_box(
            [memberships.first(), memberships.last()].map(|end| end.map(|end| end.community)),
        );
    }

    pub fn is_empty(&self, community: u32) -> bool {
        self.members[community as usize].is_empty()
    }

    /// Adds a user to a community, unless they are already a member.
    pub fn join(&mut self, user: u32, community: u32) {
        if self.of_user[user as usize].iter().all(|membership| membership.community != community) {
            self.enrol(user, community);
        }
    }

    /// A quicker [`LiveCommunities::join`] for the newest community. It is only valid while
    /// nobody has joined any other community since this one was founded.
    pub fn join_newest(&mut self, user: u32, community: u32) {
        if self.of_user[user as usize]
            .last()
            .is_none_or(|membership| membership.community != community)
        {
            self.enrol(user, community);
        }
    }

    fn enrol(&mut self, user: u32, community: u32) {
        let (memberships, members) =
            (&mut self.of_user[user as usize], &mut self.members[community as usize]);
        self.membership_indices[community as usize].push(memberships.len() as u32);
        memberships.push(Membership {
            community,
            position: members.len() as u32,
            joined: self.now,
        });
        members.push(user);
    }

    fn end_membership(&mut self, user: u32, index: usize) {
        let memberships = &mut self.of_user[user as usize];
        let Membership { community, position, joined } = memberships.swap_remove(index);
        if let Some(moved) = memberships.get(index) {
            self.membership_indices[moved.community as usize][moved.position as usize] =
                index as u32;
        }
        let (members, membership_indices) = (
            &mut self.members[community as usize],
            &mut self.membership_indices[community as usize],
        );
        members.swap_remove(position as usize);
        membership_indices.swap_remove(position as usize);
        if let Some((&moved, &index)) =
            members.iter().zip(&*membership_indices).nth(position as usize)
        {
            self.of_user[moved as usize][index as usize].position = position;
        }
        if joined < self.now {
            self.ended.push(MemberSpell {
                user,
                community,
                span: Span { start: joined, end: self.now },
            });
        }
    }

    pub fn leave_one(&mut self, user: u32, random: &mut Random) {
        if !self.is_in_none(user) {
            self.end_membership(
                user,
                random.below(self.of_user[user as usize].len() as u32) as usize,
            );
        }
    }

    pub fn leave_all(&mut self, user: u32) {
        (0..self.of_user[user as usize].len())
            .rev()
            .for_each(|index| self.end_membership(user, index));
        self.of_user[user as usize] = Vec::new();
    }

    /// A sampler of the user's fellow members. Each community has the weight 1 / (steps since
    /// joining + 1).
    pub fn fellows(&self, user: u32) -> Fellows<'_> {
        let memberships = &self.of_user[user as usize];
        let weights =
            memberships.iter().map(|membership| 1.0 / f64::from(self.now - membership.joined + 1));
        Fellows {
            by_recency: Categorical::new(weights),
            memberships: memberships
                .iter()
                .map(|membership| {
                    (&self.members[membership.community as usize][..], membership.position)
                })
                .collect(),
        }
    }

    /// Merges a random community of each user, the smaller into the larger.
    pub fn merge(&mut self, users: [u32; 2], random: &mut Random) {
        let [Some(a), Some(b)] = users.map(|user| {
            random.pick(&self.of_user[user as usize]).map(|membership| membership.community)
        }) else {
            return;
        };
        let (kept, gone) = if self.members[a as usize].len() >= self.members[b as usize].len() {
            (a, b)
        } else {
            (b, a)
        };
        self.merges += u32::from(a != b);
        while let Some(&member) = self.members[gone as usize].last().filter(|_| a != b) {
            let index = self.membership_indices[gone as usize].last().copied().unwrap_or_default();
            self.end_membership(member, index as usize);
            self.join(member, kept);
        }
    }

    /// Every membership, past and present.
    pub fn finish(mut self) -> Vec<MemberSpell> {
        for (memberships, user) in self.of_user.iter().zip(0..) {
            self.ended.extend(memberships.iter().map(|membership| MemberSpell {
                user,
                community: membership.community,
                span: Span::since(membership.joined),
            }));
        }
        self.ended
    }
}

/// The others in one user's communities.
pub(super) struct Fellows<'a> {
    by_recency: Categorical,
    /// Each community's members, and the user's position among them.
    memberships: Vec<(&'a [u32], u32)>,
}

impl<'a> Fellows<'a> {
    /// Draws a fellow member, or `None` from a community of one. It returns a reference, so that
    /// the caller can read many at once and their waits for memory overlap.
    #[inline]
    pub fn draw(&self, random: &mut Random) -> Option<&'a u32> {
        let &(members, own_position) =
            self.memberships.get(self.by_recency.quantile(random.unit()))?;
        let other = random.below(Some(members.len() as u32 - 1).filter(|&others| others > 0)?);
        Some(&members[(other + u32::from(other >= own_position)) as usize])
    }
}
