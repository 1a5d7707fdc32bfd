//! The stages that are announced as they start.

use serde::{Deserialize, Serialize};

use crate::stage_list::with_optional_stages;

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

/// The stages that every run has, followed by the optional ones.
macro_rules! declare_stages {
    ($(
        $(#[$doc:meta])*
        $stage:ident {
            key: $key:ident, settings: $settings:ty, output: $output:ty, progress: $label:literal,
        }
    )+) => {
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
            $($(#[$doc])* $stage $label,)+
        }
    };
}
with_optional_stages!(declare_stages);
