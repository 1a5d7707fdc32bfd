//! The settings of the methods that maximise modularity.

use serde::{Deserialize, Serialize};

use super::{Communities, Context};
use crate::detection::{Level, Method, exactly, leiden, louvain};
use crate::graph::Graph;
use crate::problem::require;
use crate::settings::{Fields, Kind, Parameter, Settings, Unused, settings, unused_if};
use crate::words::counted;
use crate::{MAX_USERS, Problem, Random};

settings! {
    /// The Louvain method.
    #[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
    #[non_exhaustive]
    pub struct Louvain {
        /// Exactly this many communities, or `None` for as many as fit best.
        #[setting(shared COUNT)]
        pub count: Option<u32>,
        /// Higher gives more, smaller communities.
        #[setting(shared RESOLUTION)]
        pub resolution: f64 = 1.0,
        /// Whether users without links form one community, rather than one each. An exact count
        /// leaves no room for it.
        #[setting(shared POOL_UNLINKED)]
        #[serde(default)]
        pub pool_unlinked: bool = false,
    }
}

settings! {
    /// The Leiden method.
    #[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
    #[non_exhaustive]
    pub struct Leiden {
        /// As for [`Louvain`].
        #[setting(shared COUNT)]
        pub count: Option<u32>,
        /// As for [`Louvain`].
        #[setting(shared RESOLUTION)]
        pub resolution: f64 = 1.0,
        /// Each pass improves on the last. It stops sooner when nothing is gained.
        #[setting("Limit on passes", Kind::Whole(1, 1000), expert)]
        pub passes: u32 = 20,
        /// As for [`Louvain`].
        #[setting(shared POOL_UNLINKED)]
        #[serde(default)]
        pub pool_unlinked: bool = false,
    }
}

const COUNT: Parameter = Parameter::new(
    "count",
    "Number of communities",
    Kind::WholeOrNull(1, MAX_USERS as u64),
    "Exactly this many. Without a number, as many as fit the links best.",
);

const RESOLUTION: Parameter = Parameter::new(
    "resolution",
    "Resolution",
    Kind::Number(0.001, 1000.0),
    "Higher gives more, smaller communities.",
)
.symbol("γ");

const POOL_UNLINKED: Parameter = Parameter::new(
    "pool_unlinked",
    "Pool users without links",
    Kind::Switch,
    "Users without links form one community, rather than one each. This has no effect if the \
     number of communities is given.",
)
.expert();

impl Settings for Louvain {
    const LABEL: &str = "Louvain";
    const HELP: &str = "Finds groups with many links inside and few between. The quickest.";
    const PARAMETERS: &[Parameter] = Self::FIELDS;

    fn unused(&self) -> Vec<Unused> {
        unused_beside(self.count)
    }
}

impl Settings for Leiden {
    const LABEL: &str = "Leiden";
    const HELP: &str = "Slower than Louvain, but finds better groups.";
    const PARAMETERS: &[Parameter] = Self::FIELDS;

    fn unused(&self) -> Vec<Unused> {
        unused_beside(self.count)
    }
}

fn unused_beside(count: Option<u32>) -> Vec<Unused> {
    unused_if(count.is_some(), &["pool_unlinked"], "the number of communities is given")
}

impl Louvain {
    pub(crate) fn find(&self, context: Context) -> Result<Communities, Problem> {
        detect(context, self.count, self.resolution, self.pool_unlinked, &louvain)
    }
}

impl Leiden {
    pub(super) fn find(&self, context: Context) -> Result<Communities, Problem> {
        let method = |level: &Level, resolution, random: &mut Random| {
            leiden(level, resolution, self.passes, random)
        };
        detect(context, self.count, self.resolution, self.pool_unlinked, &method)
    }
}

fn detect(
    mut context: Context,
    count: Option<u32>,
    resolution: f64,
    pools_unlinked: bool,
    method: Method,
) -> Result<Communities, Problem> {
    let level = Level::of(context.network);
    let of_user = match count {
        Some(count) => {
            require!(
                count <= level.nodes(),
                "communities.count",
                "{} cannot be made of {}",
                counted(count, "community"),
                counted(level.nodes(), "user")
            );
            exactly(count, &level, resolution, method, &mut context.random)
        }
        None => {
            let mut of_user = method(&level, resolution, &mut context.random);
            if pools_unlinked {
                pool_unlinked(&context.network.graph, &mut of_user);
            }
            of_user
        }
    };
    let mut communities = Communities::by_size(context.network, of_user);
    if count.is_none() && resolution < 1.0 {
        let advice = "Raise the resolution to get them.";
        communities.warn_if_collapsed(context.network, "communities.resolution", advice);
    }
    Ok(communities)
}

/// Moves all users without links into the community of the first of them.
fn pool_unlinked(graph: &Graph, of_user: &mut [u32]) {
    let mut pool = None;
    for (community, _) in of_user.iter_mut().zip(graph.degrees()).filter(|(_, links)| *links == 0) {
        *community = *pool.get_or_insert(*community);
    }
}
