use crate::Dataset;
use crate::communities::Detector;
use crate::contagion::ContagionReport;
use crate::measures::{Agreement, rounded};

/// One number that a sweep takes from each run.
#[derive(Clone, Copy, Debug)]
pub struct Figure {
    /// Its column's name.
    pub key: &'static str,
    /// Its name in the page.
    pub label: &'static str,
    take: fn(&Dataset) -> Option<f64>,
}

const fn figure(
    key: &'static str,
    label: &'static str,
    take: fn(&Dataset) -> Option<f64>,
) -> Figure {
    Figure { key, label, take }
}

impl Figure {
    /// In the order of the columns.
    pub const ALL: &[Self] = &[
        figure("users", "Users", |data| Some(data.measures().users.into())),
        figure("links", "Links", |data| Some(data.measures().links.into())),
        figure("components", "Components", |data| Some(data.measures().components.into())),
        figure("largest_component", "Largest component", |data| {
            Some(data.measures().largest_component.into())
        }),
        figure("mean_degree", "Mean degree", |data| Some(data.measures().mean_degree)),
        figure("power_law_exponent", "Exponent from degree 5", |data| {
            data.measures().power_law_exponent
        }),
        figure("transitivity", "Transitivity", |data| data.measures().transitivity),
        figure("mean_clustering", "Mean local clustering", |data| {
            Some(data.measures().mean_clustering)
        }),
        figure("mean_path_length", "Mean path length", |data| data.measures().mean_path_length),
        figure("diameter", "Diameter", |data| Some(data.measures().diameter.into())),
        figure("degree_assortativity", "Degree assortativity", |data| {
            data.measures().degree_assortativity
        }),
        figure("friendship_paradox", "Friendship paradox", |data| {
            data.measures().friendship_paradox
        }),
        figure("communities", "Communities", |data| Some(data.measures().communities.into())),
        figure("modularity", "Modularity", |data| Some(data.measures().modularity)),
        figure("permanence", "Permanence", |data| Some(data.measures().permanence)),
        figure("assortativity", "Attribute assortativity", |data| data.report.assortativity),
        figure("mixing", "Mixing", achieved_mixing),
        figure("nmi_louvain", "Louvain", |data| score(data, Detector::Louvain)),
        figure("nmi_leiden", "Leiden", |data| score(data, Detector::Leiden)),
        figure("nmi_cidlpa", "CIDLPA", |data| score(data, Detector::Cidlpa)),
        figure("final_size", "Share reached", |data| Some(contagion(data)?.final_size.mean)),
        figure("final_size_sd", "Spread of the share reached", |data| {
            Some(contagion(data)?.final_size.sd)
        }),
        figure("peak", "Share infectious at the peak", |data| Some(contagion(data)?.peak.mean)),
        figure("peak_day", "Day of the peak", |data| Some(contagion(data)?.peak_day.mean)),
        figure("reached_1", "1", |data| reached(data, 0)),
        figure("reached_2", "2", |data| reached(data, 1)),
        figure("reached_3", "3", |data| reached(data, 2)),
        figure("reached_4", "4", |data| reached(data, 3)),
        figure("reached_5", "5", |data| reached(data, 4)),
        figure("reached_6", "6", |data| reached(data, 5)),
        figure("reached_7", "7", |data| reached(data, 6)),
        figure("reached_8", "8", |data| reached(data, 7)),
    ];

    /// The key and label of each figure of the network. Those of a contagion follow them in
    /// [`Figure::ALL`].
    pub const NAMES: [(&str, &str); 20] = *Self::ALL_NAMES.first_chunk().unwrap();

    /// Each figure's key and label. A program that uses only these does not link the code of the
    /// measures.
    #[doc(hidden)]
    pub const ALL_NAMES: &[(&str, &str)] = &{
        let (mut names, mut at) = ([("", ""); Self::ALL.len()], 0);
        while at < names.len() {
            names[at] = (Self::ALL[at].key, Self::ALL[at].label);
            at += 1;
        }
        names
    };

    /// Its value for a data set, unless it is not defined there.
    pub fn of(&self, data: &Dataset) -> Option<f64> {
        (self.take)(data)
    }
}

fn contagion(data: &Dataset) -> Option<&ContagionReport> {
    data.contagion.as_ref().map(|contagion| &contagion.report)
}

/// The share that a contagion reached in the community of this rank by size.
fn reached(data: &Dataset, rank: usize) -> Option<f64> {
    let communities = &contagion(data)?.communities;
    Some(communities[*data.communities.largest_first().get(rank)? as usize].reached)
}

fn achieved_mixing(data: &Dataset) -> Option<f64> {
    let of_growth = data.network.inside.map(|inside| rounded(1.0 - inside.achieved));
    let of_model =
        data.network.targets.get("mixing").map(|mixing| mixing.achieved).or(of_growth)?;
    if data.recipe.follows.as_ref().is_none_or(|follows| follows.celebrities == 0.0) {
        return Some(of_model);
    }
    // The model's own figure is from before the fans, who take no notice of communities.
    let (graph, planted) = (&data.network.graph, &data.network.planted.as_ref()?.of_user);
    let is_between =
        |&(a, b): &(u32, u32)| planted.of(a).iter().all(|it| !planted.of(b).contains(it));
    Some(rounded(graph.pairs().filter(is_between).count() as f64 / f64::from(graph.links().max(1))))
}

fn score(data: &Dataset, detector: Detector) -> Option<f64> {
    let Dataset { network, communities, recipe, .. } = data;
    if recipe.communities.detector() == Some(detector) {
        return Some(data.measures().ground_truth.as_ref()?.nmi);
    }
    Some(
        Agreement::of_detector(detector, network, communities, &recipe.communities, recipe.seed)?
            .nmi,
    )
}
