//! Steers the growth model towards a network's measures.
//!
//! Each measure has one setting that moves it most, so the search is a set of feedback loops:
//! modularity steers the share of links inside communities, transitivity the circles, path length
//! the cohorts, and the degrees the activity. This is done in several styles, and the closest kept.

use crate::communities::{Communities, CommunityMethod, Louvain};
use crate::fit::{Comparison, Treatment};
use crate::graph::Graph;
use crate::measures::{Paths, kolmogorov_distance, transitivity, triangles};
use crate::network::{Context, FirstLink, Growth, Mechanisms, Network};
use crate::sorting::sort_by;
use crate::{MAX_USERS, Problem, Random};

const TOLERANCE: f64 = 0.03;
const PATH_TOLERANCE: f64 = 0.08;
const DEGREE_TOLERANCE: f64 = 0.15;
/// How many links all tries together may have.
const BUDGET: u32 = 12_000_000;
const ACTIVITY_POINTS: usize = 21;
const MAX_SIZES: usize = 100;
/// The search uses successive halving. Each phase gives how many of the closest candidates go on,
/// and their share of the tries.
const PHASES: [(u32, u32); 3] = [(16, 1), (4, 2), (1, 4)];
/// Each style's `triangles`, `popular_first` and `tightest`. The styles that suit most networks
/// come first.
const STYLES: [[f64; 3]; 16] = [
    [0.35, 0.8, 0.5],
    [0.85, 0.0, 0.2],
    [0.0, 0.8, 0.5],
    [0.85, 0.8, 0.2],
    [0.6, 0.0, 0.2],
    [0.6, 0.8, 0.5],
    [0.35, 0.0, 0.2],
    [0.0, 0.0, 0.5],
    [0.35, 0.0, 0.5],
    [0.35, 0.8, 0.2],
    [0.6, 0.0, 0.5],
    [0.6, 0.8, 0.2],
    [0.85, 0.0, 0.5],
    [0.85, 0.8, 0.5],
    [0.0, 0.0, 0.2],
    [0.0, 0.8, 0.2],
];

/// The settings that no feedback loop adjusts.
#[derive(Clone, Copy)]
struct Style {
    /// The share of links that close triangles, at full cohesion.
    triangles: f64,
    /// The share of newcomers whose first friend is someone popular.
    popular_first: f64,
    /// The smallest circle size, as a multiple of the mean degree. A circle that is too small fills
    /// up, and then closes no more triangles.
    tightest: f64,
}

/// The measures by which two networks are compared.
pub(super) struct KeyMeasures {
    users: u32,
    links: u32,
    transitivity: f64,
    modularity: f64,
    path_length: f64,
    /// Sorted in ascending order.
    degrees: Vec<f64>,
}

impl KeyMeasures {
    /// Measures a network, and also returns the communities that Louvain finds. Paths are sampled
    /// unless `is_thorough` is set.
    pub fn of(
        network: &Network,
        seed: u64,
        is_thorough: bool,
    ) -> Result<(Self, Communities), Problem> {
        let graph = &network.graph;
        let communities = CommunityMethod::Louvain(Louvain::default()).find_in(network, seed)?;
        let mut degrees: Vec<u32> = graph.degrees().collect();
        degrees.sort_unstable();
        let paths = if is_thorough { Paths::of(graph) } else { Paths::from_sample(graph, 192) };
        let likeness = Self {
            users: graph.users(),
            links: graph.links(),
            transitivity: transitivity(graph, &triangles(graph)).unwrap_or_default(),
            modularity: communities.modularity,
            path_length: paths.mean.unwrap_or_default(),
            degrees: degrees.into_iter().map(f64::from).collect(),
        };
        Ok((likeness, communities))
    }

    /// Each measure's name, its two values, and the tolerated gap between them.
    fn gaps(&self, other: &Self) -> [(&'static str, f64, f64, f64); 6] {
        [
            ("Users", self.users.into(), other.users.into(), 0.5),
            ("Links", self.links.into(), other.links.into(), 0.5),
            ("Transitivity", self.transitivity, other.transitivity, TOLERANCE),
            ("Louvain modularity", self.modularity, other.modularity, TOLERANCE),
            (
                "Mean path length",
                self.path_length,
                other.path_length,
                PATH_TOLERANCE * self.path_length,
            ),
            (
                "Gap between degree distributions",
                0.0,
                kolmogorov_distance(&self.degrees, &other.degrees),
                DEGREE_TOLERANCE,
            ),
        ]
    }

    pub fn beside(&self, other: &Self) -> Vec<Comparison> {
        let row = |(name, real, synthetic, aim): (&str, f64, f64, f64)| Comparison {
            name: name.into(),
            real,
            synthetic,
            is_missed: (real - synthetic).abs() > aim,
            treatment: Treatment::Steered,
        };
        self.gaps(other).map(row).into()
    }

    fn loss(&self, other: &Self) -> f64 {
        self.gaps(other)
            .iter()
            .map(|(_, real, synthetic, aim)| (real - synthetic) / aim)
            .map(|gap| gap * gap)
            .sum()
    }

    /// The mean degree around each of the activity's points. No single user's degree is kept.
    fn profile(&self) -> Vec<f64> {
        let (users, last) = (self.degrees.len(), ACTIVITY_POINTS - 1);
        let around = |point: usize| {
            let (middle, reach) = (
                (point as u64 * (users as u64 - 1) / last as u64) as usize,
                (users / last / 3).max(2),
            );
            let near = &self.degrees[middle.saturating_sub(reach)..users.min(middle + reach + 1)];
            (near.iter().sum::<f64>() / near.len() as f64).max(0.5)
        };
        (0..ACTIVITY_POINTS).map(around).collect()
    }
}

#[derive(Clone)]
struct Candidate {
    style: Style,
    inside: f64,
    /// From 0 to 1.
    cohesion: f64,
    /// From 0 to 1: how far cohorts have tightened.
    distance: f64,
    activity: Vec<f64>,
    loss: f64,
}

struct Search<'a> {
    real: &'a KeyMeasures,
    /// The settings that are not searched.
    base: Growth,
    largest_community: f64,
    seed: u64,
    tries: u32,
}

pub(super) fn search(
    network: &Network,
    real: &KeyMeasures,
    communities: &Communities,
    sizes: Vec<f64>,
    seed: u64,
    progress: &mut dyn FnMut(f64),
) -> Result<Growth, Problem> {
    let graph = &network.graph;
    let inside = f64::from(graph.within(&communities.of_user).links()) / f64::from(graph.links());
    let base = Growth {
        users: real.users,
        links: real.links,
        sizes,
        arrival_span: 0.1,
        snapshots: 0,
        ..Growth::default()
    };
    let mut search =
        Search { real, base, largest_community: communities.size(0).into(), seed, tries: 0 };

    let start = |[triangles, popular_first, tightest]: [f64; 3]| Candidate {
        style: Style { triangles, popular_first, tightest },
        inside,
        cohesion: 0.7,
        distance: 0.3,
        activity: real.profile(),
        loss: f64::NAN,
    };
    let mut candidates = Vec::from(STYLES.map(start));
    // A large network cannot afford the early phases.
    let shares = |phases: &[(u32, u32)]| {
        phases.iter().map(|(survivors, share)| survivors * share).sum::<u32>()
    };
    let rounds = |phases: &[(u32, u32)]| (BUDGET / real.links / shares(phases)).clamp(2, 10);
    let phases = (0..PHASES.len())
        .map(|first| &PHASES[first..])
        .find(|phases| rounds(phases) >= 6)
        .unwrap_or(&PHASES[2..]);
    let (all_tries, rounds) = (shares(phases) * rounds(phases), rounds(phases));
    // The gain falls, so that the last steps average out the noise of single tries.
    for (&(survivors, share), gain) in phases.iter().zip([1.0, 0.6, 0.3]) {
        candidates.truncate(survivors as usize);
        for candidate in &mut candidates {
            for round in 0..share * rounds {
                progress(f64::from(search.tries) / f64::from(all_tries));
                search.steer(candidate, gain * 12.0 / f64::from(12 + round))?;
            }
        }
        sort_by(&mut candidates, |a, b| a.loss.total_cmp(&b.loss));
    }
    Ok(Growth { snapshots: Growth::default().snapshots, ..search.growth(&candidates[0]) })
}

/// The largest communities' sizes. Users without links, and the communities that are under the
/// `least` group or late in a long list, are shared out among the rest.
pub(super) fn sizes(graph: &Graph, communities: &Communities, least: u32) -> Vec<f64> {
    let linked = communities.members.iter().filter(|members| graph.degree(members[0]) > 0);
    let sizes = linked.take(MAX_SIZES).map(|members| members.len() as u32);
    let mut sizes = Vec::from_iter(sizes.filter(|&size| size >= least));
    // A few who are left over could be counted by subtraction.
    let left = graph.users() - sizes.iter().sum::<u32>();
    match sizes.first_mut() {
        Some(largest) if left < least => *largest += left,
        Some(_) => {}
        None => sizes.push(graph.users()),
    }
    sizes.into_iter().map(f64::from).collect()
}

impl Search<'_> {
    fn growth(&self, candidate: &Candidate) -> Growth {
        let tidy = |number: f64| (number * 1000.0).round() / 1000.0;
        let (style, mean_degree) =
            (candidate.style, 2.0 * f64::from(self.real.links) / f64::from(self.real.users));
        let triangle = tidy(style.triangles * candidate.cohesion);
        // A window's size ranges from one that covers the whole crowd down to one that a single
        // user's links would fill.
        let window = |crowd: f64, tightening: f64| {
            let (widest, tightest) = (
                2.0 * crowd.max(1.0),
                (mean_degree * style.tightest).clamp(2.0, 2.0 * crowd.max(1.0)),
            );
            let size = widest * libm::pow(tightest / widest, tightening);
            (tightening > 0.0).then(|| (size.round() as u32).min(MAX_USERS))
        };
        Growth {
            inside: tidy(candidate.inside),
            existing: Mechanisms {
                random: tidy(1.0 - triangle),
                preferential: 0.0,
                triangle,
                quadrangle: 0.0,
            },
            newcomers: FirstLink {
                random: tidy(1.0 - style.popular_first),
                preferential: style.popular_first,
            },
            activity: candidate.activity.iter().rev().map(|&activity| tidy(activity)).collect(),
            circle: window(self.largest_community, candidate.cohesion),
            cohort: window(self.real.users.into(), candidate.distance),
            ..self.base.clone()
        }
    }

    /// Tries a candidate on a new seed, and moves each setting against its measure's gap.
    fn steer(&mut self, candidate: &mut Candidate, gain: f64) -> Result<(), Problem> {
        self.tries += 1;
        let random = Random::numbered(self.seed, "fit", self.tries);
        let context = Context { random, loaded: None, progress: &mut |_| {} };
        let (made, real) = (
            KeyMeasures::of(&*self.growth(candidate).generate(context)?, self.seed, false)?.0,
            self.real,
        );
        let loss = real.loss(&made);
        candidate.loss =
            if candidate.loss.is_nan() { loss } else { 0.6 * candidate.loss + 0.4 * loss };

        // When nearly all links are inside communities, the few outside are adjusted by a ratio
        // rather than a difference.
        let outside = (1.0 - candidate.inside).max(0.002);
        let change = gain * 1.2 * (real.modularity - made.modularity) / (outside + 0.1);
        candidate.inside = 1.0 - (outside * libm::exp(-change.clamp(-0.7, 0.7))).min(1.0);
        let shortfall = (real.transitivity - made.transitivity) / (real.transitivity + 0.1);
        candidate.cohesion =
            (candidate.cohesion + gain * 0.8 * shortfall.clamp(-0.4, 0.4)).clamp(0.0, 1.0);

        // Cohorts lengthen paths, and also close triangles where circles can tighten no more.
        let nearness = (real.path_length - made.path_length) / real.path_length;
        let spare = if candidate.cohesion == 1.0 {
            shortfall.max(0.0)
        } else if candidate.cohesion == 0.0 {
            shortfall.min(0.0)
        } else {
            0.0
        };
        candidate.distance =
            (candidate.distance + gain * (2.0 * nearness + spare).clamp(-0.3, 0.3)).clamp(0.0, 1.0);

        let (wanted, got) = (real.profile(), made.profile());
        let mut floor = 0.01_f64;
        for ((activity, wanted), got) in candidate.activity.iter_mut().zip(&wanted).zip(got) {
            *activity = (*activity * libm::pow(wanted / got, 0.8 * gain))
                .clamp(floor.max(wanted / 30.0).min(wanted * 8.0), wanted * 8.0);
            floor = *activity;
        }
        Ok(())
    }
}
