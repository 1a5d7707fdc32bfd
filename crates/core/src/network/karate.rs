use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::{Context, Network, NetworkBuilder, Size};
use crate::Problem;
use crate::settings::{Parameter, Settings};

/// Each member's friends with a higher number.
const FRIENDS: &[(u32, &[u32])] = &[
    (1, &[2, 3, 4, 5, 6, 7, 8, 9, 11, 12, 13, 14, 18, 20, 22, 32]),
    (2, &[3, 4, 8, 14, 18, 20, 22, 31]),
    (3, &[4, 8, 9, 10, 14, 28, 29, 33]),
    (4, &[8, 13, 14]),
    (5, &[7, 11]),
    (6, &[7, 11, 17]),
    (7, &[17]),
    (9, &[31, 33, 34]),
    (10, &[34]),
    (14, &[34]),
    (15, &[33, 34]),
    (16, &[33, 34]),
    (19, &[33, 34]),
    (20, &[34]),
    (21, &[33, 34]),
    (23, &[33, 34]),
    (24, &[26, 28, 30, 33, 34]),
    (25, &[26, 28, 32]),
    (26, &[32]),
    (27, &[30, 34]),
    (28, &[34]),
    (29, &[32, 34]),
    (30, &[33, 34]),
    (31, &[33, 34]),
    (32, &[33, 34]),
    (33, &[34]),
];

/// The members who followed the instructor when the club split.
const WITH_INSTRUCTOR: &[u32] = &[1, 2, 3, 4, 5, 6, 7, 8, 9, 11, 12, 13, 14, 17, 18, 20, 22];

/// The karate club that W. W. Zachary observed ("An information flow model for conflict and
/// fission in small groups", 1977), numbered from 1 as in his paper.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Karate {}

impl Settings for Karate {
    const LABEL: &str = "Zachary's karate club";
    const HELP: &str = "A real network of 34 members and 78 friendships (Zachary, 1977).";
    const PARAMETERS: &[Parameter] = &[];
}

impl Karate {
    pub(super) fn size(&self) -> Size {
        Size::of(34, 78, false)
    }

    pub(super) fn generate(&self, _: Context) -> Result<Arc<Network>, Problem> {
        let mut builder = NetworkBuilder::default();
        let club = builder.users.column("club");
        for number in 1..=34 {
            let member = builder.users.add(&number.to_string());
            let side = if WITH_INSTRUCTOR.contains(&number) { "Mr. Hi" } else { "Officer" };
            builder.users.set(member, club, side);
        }
        for (member, friends) in FRIENDS {
            friends.iter().for_each(|friend| builder.link(member - 1, friend - 1, None));
        }
        Ok(Arc::new(builder.finish(false).0))
    }
}
