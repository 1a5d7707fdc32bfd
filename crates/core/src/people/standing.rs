//! Ranks the users, for choosing seeds.

use std::cmp::Reverse;
use std::sync::Arc;

use crate::Problem;
use crate::measures::{Ranking, authority, local_clustering, triangles};
use crate::memo::{Earlier, StageInputs};
use crate::network::Network;

/// Where each user stands in the network, whatever the communities are.
#[derive(Clone, Debug)]
pub struct Standing {
    /// HITS authority, from 0 to 1.
    pub authority: Vec<f64>,
    /// How many triangles each user is in.
    pub triangles: Vec<u32>,
    /// Users by falling authority, and equal ones by falling degree.
    pub(super) by_authority: Vec<u32>,
    pub(super) by_degree: Ranking,
    pub(super) by_clustering: Ranking,
}

#[derive(PartialEq)]
pub(crate) struct StandingInputs {
    pub network: Earlier<Network>,
}

impl StageInputs for StandingInputs {
    type Output = Standing;

    fn compute(&self) -> Result<Arc<Standing>, Problem> {
        let network = self.network.get();
        let graph = &network.graph;
        let (authority, triangles) = (authority(&network), triangles(graph));
        let mut by_authority: Vec<u32> = (0..graph.users()).collect();
        by_authority.sort_by_cached_key(|&user| {
            let billionths = (authority[user as usize] * 1e9) as u32;
            Reverse((billionths, graph.degree(user)))
        });
        Ok(Arc::new(Standing {
            by_authority,
            by_degree: Ranking::of(&graph.degrees().map(f64::from).collect::<Vec<_>>()),
            by_clustering: Ranking::of(&local_clustering(graph, &triangles)),
            authority,
            triangles,
        }))
    }
}
