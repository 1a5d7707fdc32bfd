use serde::{Deserialize, Serialize};

use super::{
    Paths, PowerLaw, attribute_assortativity, component_sizes, degree_assortativity,
    directed_clustering, distribution, friendship_paradox, local_clustering, permanence,
    power_law_exponent, rounded, transitivity,
};
use crate::Random;
use crate::data::{ColumnKind, Cover, Network, TypedColumn, UserColumn};
use crate::graph::Graph;

/// How many pairs of neighbours permanence may examine before it takes a sample instead.
const PERMANENCE_BUDGET: u64 = 30_000_000;
/// A second budget, for users' additional communities, of which each may have thousands. The
/// largest preset needs a seventh of it.
const OVERLAP_BUDGET: u64 = 10_000_000_000;

/// A network's measures. Direction and weights are ignored unless a field says otherwise.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Measures {
    /// How many users there are.
    pub users: u32,
    /// How many pairs of users are linked.
    pub links: u32,
    /// How many arcs there are, if the network is directed.
    pub arcs: Option<u32>,
    /// How many connected components there are.
    pub components: u32,
    /// How many users the largest has.
    pub largest_component: u32,
    /// The mean number of neighbours.
    pub mean_degree: f64,
    /// The exponent of a power law fitted to the degrees from a fixed one up, as in the growth
    /// paper. Any network has one, so see `power_law` for whether the degrees follow such a law.
    pub power_law_exponent: Option<f64>,
    /// The lowest degree in that fit.
    pub power_law_least_degree: u32,
    /// The exponent that the model's theory predicts.
    pub predicted_exponent: Option<f64>,
    /// The share of paths of two links that a third closes.
    pub transitivity: Option<f64>,
    /// The mean local clustering, counting users with under two neighbours as 0.
    pub mean_clustering: f64,
    /// The same by Fagiolo's definition, if the network is directed.
    pub directed_clustering: Option<f64>,
    /// The mean length of shortest paths between connected pairs.
    pub mean_path_length: Option<f64>,
    /// The longest of them.
    pub diameter: u32,
    /// The correlation of degrees across links.
    pub degree_assortativity: Option<f64>,
    /// The assortativity of each categorical attribute that came with the network.
    pub attribute_assortativity: Vec<Assortativity>,
    /// The same by rank, for those that are numbers or dates.
    #[serde(default)]
    pub rank_assortativity: Vec<Assortativity>,
    /// Of users with friends, the share with fewer than their friends have on average.
    pub friendship_paradox: Option<f64>,
    /// How many communities there are.
    pub communities: u32,
    /// Their modularity, with the input weights if there are any.
    pub modularity: f64,
    /// Their overlapping permanence.
    pub permanence: f64,
    /// How detected communities agree with the ground truth, where there is one.
    pub ground_truth: Option<Agreement>,
    /// The names of the measures that come from a sample.
    pub estimates: Vec<String>,
    /// Each degree with its number of users.
    pub degree_distribution: Vec<(u32, u32)>,
    /// The same for followers and for following, if the network is directed.
    pub directed_distributions: Option<[Vec<(u32, u32)>; 2]>,
    /// Each number of communities with how many users are in that many, if they overlap.
    pub communities_per_user: Option<Vec<(u32, u32)>>,
    /// The power law that fits the highest degrees best, unless there are too few of them.
    #[serde(default)]
    pub power_law: Option<PowerLaw>,
}

/// One attribute's assortativity.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Assortativity {
    /// The attribute's name.
    pub name: String,
    /// From −1 to 1.
    pub assortativity: f64,
}

/// How detected communities agree with the ground truth.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Agreement {
    /// The method that detected them.
    pub method: String,
    /// How many it found.
    pub detected_communities: u32,
    /// Their modularity.
    pub detected_modularity: f64,
    /// Normalised mutual information of the users' main communities.
    pub nmi: f64,
    /// The adjusted Rand index of the users' main communities.
    pub ari: f64,
    /// Normalised mutual information of all memberships, if either side overlaps.
    pub overlapping_nmi: Option<f64>,
    /// How many users these figures are about: those whom the ground truth lists.
    #[serde(default)]
    pub scored_users: u32,
}

/// What the measures need to know about the communities. [`Measures::of`] supplies it.
pub(crate) struct CommunitySummary<'a> {
    pub communities: u32,
    pub modularity: f64,
    pub cover: &'a Cover,
    pub overlaps: bool,
}

impl Measures {
    /// Computes every measure except the agreement with the ground truth. `triangles` is each
    /// user's count.
    pub(crate) fn with_communities(
        network: &Network,
        triangles: &[u32],
        summary: CommunitySummary,
    ) -> Self {
        let CommunitySummary { communities, modularity, cover, overlaps } = summary;
        let graph = &network.graph;
        let users = f64::from(graph.users().max(1));
        let (components, paths) = (component_sizes(graph), Paths::of(graph));
        // The paper's own choice, for its karate club and for the rest.
        let least_degree = if graph.users() < 50 { 2 } else { 5 };
        let sample = permanence_sample(network, cover);
        let estimates = [
            ("mean_path_length", paths.is_estimate),
            ("diameter", paths.is_estimate),
            ("permanence", sample.len() < graph.users() as usize),
        ];
        let categorical = network
            .columns
            .iter()
            .filter(|column| column.values.count() < 1000.min(graph.users() / 2))
            .filter(|column| {
                !column.is_invented() || column.typed().kind() == ColumnKind::Category
            });
        let assortativities = categorical.filter_map(|column| {
            let values: Vec<u16> = (0..graph.users())
                .map(|user| column.position(user).map_or(0, |value| value as u16 + 1))
                .collect();
            // A blank is no value, so only links between two users who have one count.
            let has_values = |&(a, b): &(u32, u32)| values[a as usize].min(values[b as usize]) > 0;
            let known = (values.contains(&0))
                .then(|| Graph::from_links(graph.users(), graph.pairs().filter(has_values)));
            let graph = known.as_ref().unwrap_or(graph);
            Some(Assortativity {
                name: column.name.clone(),
                assortativity: rounded(attribute_assortativity(graph, &values)?),
            })
        });
        let by_rank = |column: &UserColumn| {
            let typed = Some(column.typed()).filter(TypedColumn::is_quantity)?;
            Some(Assortativity {
                name: column.name.clone(),
                assortativity: rounded(super::homophily(graph, &typed)?),
            })
        };
        let degree_distribution = distribution(graph.degrees());
        Self {
            users: graph.users(),
            links: graph.links(),
            arcs: network.arcs(),
            components: components.len() as u32,
            largest_component: components.into_iter().max().unwrap_or_default(),
            mean_degree: rounded(2.0 * f64::from(graph.links()) / users),
            power_law_exponent: power_law_exponent(graph, least_degree).map(rounded),
            power_law_least_degree: least_degree,
            predicted_exponent: network.predicted_exponent.map(rounded),
            transitivity: transitivity(graph, triangles).map(rounded),
            mean_clustering: rounded(
                local_clustering(graph, triangles).iter().sum::<f64>() / users,
            ),
            directed_clustering: directed_clustering(network).map(rounded),
            mean_path_length: paths.mean.map(rounded),
            diameter: paths.diameter,
            degree_assortativity: degree_assortativity(graph).map(rounded),
            attribute_assortativity: assortativities.collect(),
            rank_assortativity: network.columns.iter().filter_map(by_rank).collect(),
            friendship_paradox: friendship_paradox(graph).map(rounded),
            communities,
            modularity: rounded(modularity),
            permanence: rounded(permanence(graph, cover, &sample)),
            ground_truth: None,
            estimates: estimates
                .iter()
                .filter(|(_, is_estimate)| *is_estimate)
                .map(|(name, _)| (*name).into())
                .collect(),
            power_law: PowerLaw::of(&degree_distribution),
            degree_distribution,
            directed_distributions: network
                .arc_counts()
                .map(|counts| counts.map(|counts| distribution(counts.into_iter()))),
            communities_per_user: overlaps.then(|| {
                distribution(cover.of_user.iter().map(|communities| communities.len() as u32))
            }),
        }
    }
}

/// The users to measure permanence on: everyone, or as many as the budget allows. That is at least
/// a thousand, unless overlap is extreme.
fn permanence_sample(network: &Network, cover: &Cover) -> Vec<u32> {
    let graph = &network.graph;
    let work: u64 = graph.degrees().map(|degree| u64::from(degree).pow(2) + 20).sum();
    let mut users: Vec<u32> = (0..graph.users()).collect();
    if work > PERMANENCE_BUDGET {
        Random::new(0, "permanence").shuffle(&mut users);
        users.truncate((u64::from(graph.users()) * PERMANENCE_BUDGET / work).max(1000) as usize);
    }
    let overlap_work = |&user: &u32| {
        let further = cover.of_user.of(user).len().saturating_sub(1) as u64;
        further.saturating_mul(u64::from(graph.degree(user)).pow(2))
    };
    let work = users.iter().map(overlap_work).fold(0, u64::saturating_add);
    if work > OVERLAP_BUDGET {
        Random::new(0, "overlap").shuffle(&mut users);
        users.truncate((users.len() as u64 * OVERLAP_BUDGET / work).max(20) as usize);
    }
    users
}
