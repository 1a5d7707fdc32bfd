//! Measures of networks, communities and attributes.

mod agreement;
mod assortativity;
mod authority;
mod betweenness;
mod brokerage;
mod catalogue;
mod closeness;
mod clustering;
mod degrees;
mod density;
mod kolmogorov;
mod mixing;
mod modularity;
mod pagerank;
mod paths;
mod permanence;
mod power_law;
mod sampling;
mod series;
mod summary;

use crate::data::Target;
pub use agreement::{ami, ari, nmi, overlapping_nmi};
pub use assortativity::attribute_assortativity;
pub use authority::authority;
pub(crate) use catalogue::MeasureCache;
pub use catalogue::{LinkMeasure, Measured, UserMeasure};
pub(crate) use clustering::shared_neighbours;
pub use clustering::{directed_clustering, local_clustering, transitivity, triangles};
pub use degrees::{degree_assortativity, distribution, friendship_paradox, power_law_exponent};
pub use density::{core_numbers, spectral_radius};
pub use kolmogorov::{Ranking, kolmogorov_distance};
pub(crate) use mixing::{DegreeCorrelation, Mixing};
pub use mixing::{degree_correlation, homophily};
pub(crate) use modularity::link_strengths;
pub use modularity::modularity;
pub(crate) use paths::components;
pub use paths::{Paths, component_sizes};
pub use permanence::permanence;
pub use power_law::PowerLaw;
pub use sampling::Estimate;
pub(crate) use sampling::FEWEST_SOURCES;
pub(crate) use summary::CommunitySummary;
pub use summary::{Agreement, Assortativity, Measures};

/// Drops the digits that only show rounding error. Adding 0 turns −0 into 0.
pub(crate) fn rounded(number: f64) -> f64 {
    (number * 1e9).round() / 1e9 + 0.0
}

/// Pairs a measure with its requested value, or returns `None` if the measure is undefined.
pub(crate) fn beside(requested: f64, achieved: Option<f64>) -> Option<Target> {
    Some(Target { requested, achieved: rounded(achieved?) })
}
