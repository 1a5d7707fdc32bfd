//! The one list of the stages that are announced.

use serde::{Deserialize, Serialize};

macro_rules! stages {
    ($($(#[$doc:meta])* $stage:ident $activity:literal,)+) => {
        /// A step of the pipeline, announced when it starts.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
        #[non_exhaustive]
        pub enum Stage {
            $($(#[$doc])* $stage,)+
        }

        impl Stage {
            /// Every stage, in order.
            pub const ALL: &[Self] = &[$(Self::$stage),+];

            /// What is going on, for a progress bar.
            pub fn activity(self) -> &'static str {
                match self {
                    $(Self::$stage => $activity,)+
                }
            }

            /// How many stages come before this one.
            pub fn position(self) -> usize {
                self as usize
            }
        }
    };
}

stages! {
    /// The links.
    Network "Linking users",
    /// The communities.
    Communities "Finding communities",
    /// Authority and clustering.
    Standing "Ranking users",
    /// The seeds.
    Seeds "Choosing starters",
    /// The values, and the report on them.
    People "Spreading attributes",
    /// The skills.
    Endorsements "Endorsing skills",
    /// The posts, likes and messages.
    Activity "Posting and writing",
}
