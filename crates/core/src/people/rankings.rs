//! Ranks the users, for choosing seeds.

use std::cmp::Reverse;
use std::sync::Arc;

use crate::measures::{Ranking, authority, local_clustering, triangles};
use crate::memo::{Earlier, StageInputs};
use crate::network::Network;
use crate::{Problem, batches};

/// How the users rank by authority, degree and clustering. It does not depend on the communities.
#[derive(Clone, Debug)]
pub struct UserRankings {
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
pub(crate) struct RankingInputs {
    pub network: Earlier<Network>,
}

impl StageInputs for RankingInputs {
    type Output = UserRankings;

    fn compute(&self) -> Result<Arc<UserRankings>, Problem> {
        let network = self.network.get();
        let graph = &network.graph;
        let by_authority = || {
            let (authority, mut order) = (authority(&network), Vec::from_iter(0..graph.users()));
            order.sort_by_cached_key(|&user| {
                let billionths = (authority[user as usize] * 1e9) as u32;
                Reverse((billionths, graph.degree(user)))
            });
            (authority, order)
        };
        let others = || {
            let triangles = triangles(graph);
            let by_degree = Ranking::of(&graph.degrees().map(f64::from).collect::<Vec<_>>());
            (by_degree, Ranking::of(&local_clustering(graph, &triangles)), triangles)
        };
        let ((authority, by_authority), (by_degree, by_clustering, triangles)) =
            batches::both(by_authority, others);
        Ok(Arc::new(UserRankings { authority, triangles, by_authority, by_degree, by_clustering }))
    }
}
