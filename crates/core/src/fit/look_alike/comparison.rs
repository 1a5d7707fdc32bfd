//! A look-alike's measures beside the real ones that its recipe holds.

use super::pooling::LeastGroup;
use super::totals::{Totals, tidy};
use crate::communities::{CommunityMethod, Louvain};
use crate::fit::{Comparison, Treatment};
use crate::graph::Graph;
use crate::measures::{Measures, core_numbers, kolmogorov_distance, spectral_radius};
use crate::network::{DegreeRows, LookAlikeModel, Network, NetworkModel, RealFigures};
use crate::{Dataset, Problem};

/// Modularity is averaged over this many runs of Louvain, and the communities are those of the best
/// run.
const LOUVAIN_RUNS: u32 = 5;
/// The tolerances beyond which a measure is missed: a gap between the degree distributions, and
/// fractions of the real spectral radius and largest core.
const DEGREE_TOLERANCE: f64 = 0.02;
const RADIUS_TOLERANCE: f64 = 0.1;
const CORE_TOLERANCE: f64 = 0.2;

/// A look-alike beside the network that it imitates.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct SideBySide {
    /// Each measure that both have, in the order of [`Treatment::ALL`].
    pub rows: Vec<Comparison>,
    /// For each degree, the share of the large components' users who have at least that degree.
    pub degrees: Curves,
    /// The mean clustering of each degree class, against its mean degree.
    pub clustering: Curves,
}

/// The points of the real network and then those of the look-alike, from the highest degree.
pub type Curves = [Vec<(f64, f64)>; 2];

/// A graph's measures, and each user's community. `closed` is each user's number of triangles.
pub(super) fn figures(
    graph: &Graph,
    closed: &[u32],
    seed: u64,
) -> Result<(RealFigures, Vec<u32>), Problem> {
    let (network, method) =
        (Network::plain(graph.clone()), CommunityMethod::Louvain(Louvain::default()));
    let mut best = method.find_in(&network, seed)?;
    let mut sum = best.modularity;
    for run in 1..LOUVAIN_RUNS {
        let other = method.find_in(&network, seed.wrapping_add(run.into()))?;
        sum += other.modularity;
        best = if other.modularity > best.modularity { other } else { best };
    }
    let all = Measures::of(&network, closed, &best, &method, seed);
    let count = |number: u32| Some(number.into());
    let figures = RealFigures {
        users: count(all.users),
        links: count(all.links),
        transitivity: all.transitivity.map(tidy),
        clustering: Some(tidy(all.mean_clustering)),
        degree_assortativity: all.degree_assortativity.map(tidy),
        modularity: Some(tidy(sum / f64::from(LOUVAIN_RUNS))),
        path_length: all.mean_path_length.map(tidy),
        components: count(all.components),
        largest_component: count(all.largest_component),
        power_law_exponent: all.power_law_exponent.map(tidy),
        communities: count(all.communities),
        permanence: Some(tidy(all.permanence)),
        diameter: count(all.diameter),
        friendship_paradox: all.friendship_paradox.map(tidy),
        spectral_radius: Some(tidy(spectral_radius(graph))),
        largest_core: core_numbers(graph).into_iter().max().and_then(count),
    };
    Ok((figures, best.of_user))
}

impl SideBySide {
    /// `None` unless the data set is a look-alike with links, whose recipe has the real figures.
    pub fn of(data: &Dataset) -> Result<Option<Self>, Problem> {
        let NetworkModel::LookAlike(model) = &data.recipe.network else { return Ok(None) };
        if model.real.users.is_none() || data.network.graph.links() == 0 {
            return Ok(None);
        }
        let made = Totals::of(
            &data.network.graph,
            None,
            data.recipe.seed,
            LeastGroup::EXACT,
            Default::default(),
        )?
        .model;
        let (rows, both) = (rows(model, &made), [model, &made]);
        let clustering = |network: &LookAlikeModel| {
            network
                .classes
                .degree
                .iter()
                .copied()
                .zip(network.classes.clustering.iter().copied())
                .collect()
        };
        Ok(Some(Self {
            rows,
            degrees: both.map(|network| at_least(&network.degrees)),
            clustering: both.map(clustering),
        }))
    }
}

fn at_least(rows: &DegreeRows) -> Vec<(f64, f64)> {
    let (all, mut so_far) = (rows.users.iter().sum::<f64>(), 0.0);
    let point = |(&degree, users): (&f64, &f64)| {
        so_far += users;
        (degree, so_far / all)
    };
    rows.mean.iter().zip(&rows.users).map(point).collect()
}

/// Each user's degree, with a row's mean split between the whole numbers around it.
fn each_degree(rows: &DegreeRows) -> Vec<f64> {
    let of_row = |(row, &users): (usize, &f64)| {
        (0..users as u32).scan(0.0_f64, move |sum, at| {
            let before = sum.round();
            *sum += rows.degree(row, at, users as u32);
            Some(sum.round() - before)
        })
    };
    rows.users.iter().enumerate().flat_map(of_row).collect()
}

fn rows(model: &LookAlikeModel, made: &LookAlikeModel) -> Vec<Comparison> {
    use Treatment::{Edited, OfSize, Steered, Unsteered};
    type Figure = fn(&RealFigures) -> Option<f64>;
    let mut rows = Vec::new();
    // `aim` is a target and the tolerance around it.
    let mut add = |name: &str, both: [Option<f64>; 2], treatment, aim: Option<(f64, f64)>| {
        let [Some(real), Some(synthetic)] = both else { return };
        let is_missed = aim.is_some_and(|(target, leeway)| (synthetic - target).abs() > leeway);
        rows.push(Comparison { name: name.into(), real, synthetic, is_missed, treatment });
    };
    let both = |figure: Figure| [figure(&model.real), figure(&made.real)];
    let unless_edited =
        |[real, requested]: [Option<f64>; 2]| if real == requested { Steered } else { Edited };
    let at_real_size = |treatment| if model.has_real_size() { treatment } else { OfSize };

    for (name, both) in
        [("Users", both(|figures| figures.users)), ("Links", both(|figures| figures.links))]
    {
        add(name, both, unless_edited(both), None);
    }
    let gap = tidy(kolmogorov_distance(&each_degree(&model.degrees), &each_degree(&made.degrees)));
    let keeps_degrees = model.real.links.zip(model.real.users).is_some_and(|(links, users)| {
        (links / users * f64::from(model.users) - f64::from(model.links)).abs() <= 1.0
    });
    let (treatment, aim) =
        if keeps_degrees { (Steered, Some((0.0, DEGREE_TOLERANCE))) } else { (Edited, None) };
    add("Gap to the recipe's degrees", [Some(0.0), Some(gap)], treatment, aim);
    add("Power-law exponent", both(|figures| figures.power_law_exponent), treatment, None);

    let steered: [(&str, Figure); 5] = [
        ("Transitivity", |figures| figures.transitivity),
        ("Mean local clustering", |figures| figures.clustering),
        ("Degree assortativity", |figures| figures.degree_assortativity),
        ("Louvain modularity", |figures| figures.modularity),
        ("Mean path length", |figures| figures.path_length),
    ];
    let targets = model.steered().all().into_iter().zip(model.targets.tolerances());
    for (((name, figure), (target, leeway)), given) in
        steered.into_iter().zip(targets).zip(model.targets.all())
    {
        let treatment = match (target, given) {
            (None, Some(_)) => OfSize,
            (None, None) => Unsteered,
            _ => unless_edited([figure(&model.real), target]),
        };
        add(name, both(figure), treatment, target.map(|target| (target, leeway)));
    }
    add("Components", both(|figures| figures.components), at_real_size(Steered), None);
    add(
        "Largest component",
        both(|figures| figures.largest_component),
        at_real_size(Steered),
        None,
    );
    add("Louvain communities", both(|figures| figures.communities), at_real_size(Unsteered), None);
    add("Diameter", both(|figures| figures.diameter), at_real_size(Unsteered), None);
    add("Friendship paradox", both(|figures| figures.friendship_paradox), Unsteered, None);
    add("Permanence", both(|figures| figures.permanence), at_real_size(Unsteered), None);
    for (name, both, share) in [
        ("Spectral radius", both(|figures| figures.spectral_radius), RADIUS_TOLERANCE),
        ("Largest core", both(|figures| figures.largest_core), CORE_TOLERANCE),
    ] {
        add(name, both, Unsteered, both[0].map(|real| (real, share * real)));
    }
    crate::sorting::sort_by_key(&mut rows, |row| row.treatment as u32);
    rows
}
