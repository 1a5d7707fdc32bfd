use serde::{Deserialize, Serialize};

/// Figures for each snapshot of a history, which the measures compute in [`Series::of`].
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Series {
    /// How many users there are.
    pub users: Vec<u32>,
    /// How many links or arcs there are.
    pub links: Vec<u32>,
    /// The mean local clustering, without direction. A large history has it for some snapshots.
    pub clustering: Vec<Option<f64>>,
    /// Whether any of those is from a sample.
    pub is_clustering_estimated: bool,
    /// How many connected components there are, for the same snapshots.
    pub components: Vec<Option<u32>>,
    /// The number of communities, their mean size and the largest size, for the same snapshots.
    pub communities: Vec<Option<[f64; 3]>>,
    /// For EpiCNet: how many never had an account, have one, and had one.
    pub compartments: Vec<[u32; 3]>,
}
