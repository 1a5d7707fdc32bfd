//! The settings of the methods that maximise modularity.

use serde::{Deserialize, Serialize};

use super::{Communities, Context};
use crate::detection::{Level, Method, exactly, leiden, louvain};
use crate::graph::Graph;
use crate::problem::require;
use crate::settings::{Kind, Parameter, Settings};
use crate::words::counted;
use crate::{MAX_USERS, Problem, Random};

/// The Louvain method.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Louvain {
    /// Exactly this many communities, or `None` for as many as fit best.
    pub count: Option<u32>,
    /// Higher gives more, smaller communities.
    pub resolution: f64,
    /// Whether users without links form one community, rather than one each. An exact count
    /// leaves no room for it.
    #[serde(default)]
    pub pool_unlinked: bool,
}

/// The Leiden method.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Leiden {
    /// As for [`Louvain`].
    pub count: Option<u32>,
    /// As for [`Louvain`].
    pub resolution: f64,
    /// The most passes. It stops sooner when modularity no longer rises.
    pub passes: u32,
    /// As for [`Louvain`].
    #[serde(default)]
    pub pool_unlinked: bool,
}

impl Default for Louvain {
    fn default() -> Self {
        Self { count: None, resolution: 1.0, pool_unlinked: false }
    }
}

impl Default for Leiden {
    fn default() -> Self {
        Self { count: None, resolution: 1.0, passes: 20, pool_unlinked: false }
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
    "They form one community, rather than one each. Not with a number of communities.",
)
.expert();

impl Settings for Louvain {
    const LABEL: &str = "Louvain";
    const HELP: &str = "Finds groups with many links inside and few between. The quickest.";
    const PARAMETERS: &[Parameter] = &[COUNT, RESOLUTION, POOL_UNLINKED];
}

impl Settings for Leiden {
    const LABEL: &str = "Leiden";
    const HELP: &str = "Slower than Louvain, but finds better groups.";
    const PARAMETERS: &[Parameter] = &[
        COUNT,
        RESOLUTION,
        Parameter::new(
            "passes",
            "Most passes",
            Kind::Whole(1, 1000),
            "Each pass improves on the last. It stops sooner when nothing is gained.",
        )
        .expert(),
        POOL_UNLINKED,
    ];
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
    Ok(Communities::by_size(context.network, of_user))
}

/// Moves all users without links into the community of the first of them.
fn pool_unlinked(graph: &Graph, of_user: &mut [u32]) {
    let mut pool = None;
    for (community, _) in of_user.iter_mut().zip(graph.degrees()).filter(|(_, links)| *links == 0) {
        *community = *pool.get_or_insert(*community);
    }
}
