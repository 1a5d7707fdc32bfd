//! A network that is steered to the totals of a real one. `docs/look-alikes.md` has the method.
//!
//! [`plan`] scales the recipe's tables and assigns users to communities, [`start`] gives everyone
//! their degree, and [`steering`] swaps the ends of links until the measures match.

mod energy;
mod plan;
mod positions;
mod seating;
mod start;
mod steering;
mod swap_graph;
mod swaps;
mod tables;

use std::sync::Arc;

use serde::{Deserialize, Serialize};

pub use tables::{CommunityRows, ComponentRows, DegreeClasses, DegreeRows, RealFigures};

use super::{Context, LINKS, MEAN_DEGREE, Network, Size, USERS, check_room, links_for};
use crate::data::Cover;
use crate::graph::{Graph, Groups};
use crate::settings::{Fields, Kind, Parameter, Settings, Unused, settings, unused_if};
use crate::sorting::sort_by_key;
use crate::words::decimal;
use crate::{MAX_USERS, Problem, Random, WarningCode};
use plan::Plan;

/// Modularity and path length are steered only if the number of users is within this share of that
/// in the tables.
const SAME_SIZE: f64 = 0.05;
const SHARE: Kind = Kind::NumberOrNull(0.0, 1.0);

settings! {
    /// A network with given degrees and communities, whose links are swapped until its measures
    /// match their targets. [`look_alike`](crate::fit::look_alike()) fills it in from a real
    /// network. It is related to 2.5K graphs (Gjoka, Kurant and Markopoulou, 2013,
    /// <https://doi.org/10.1109/INFCOM.2013.6566997>).
    ///
    /// Takes O(links) time for each of at most 200 sweeps, and O(links) space.
    #[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
    #[non_exhaustive]
    pub struct LookAlikeModel {
        /// How many users there are. The tables are scaled to it.
        #[setting(shared USERS)]
        pub users: u32 = 1000,
        /// How many links there are. The degrees are scaled to it.
        #[setting(shared LINKS)]
        pub links: u32 = 7000,
        /// If given, it decides the links.
        #[setting(shared MEAN_DEGREE)]
        pub mean_degree: Option<f64>,
        /// The targets.
        #[setting(group)]
        #[serde(flatten)]
        pub targets: Steered,
        /// The degrees in the large components.
        #[setting(group)]
        pub degrees: DegreeRows,
        /// What users of similar degree are like.
        #[setting(group)]
        pub classes: DegreeClasses,
        /// The communities of the large components.
        #[setting(group)]
        pub communities: CommunityRows,
        /// The other components.
        #[setting(group)]
        pub components: ComponentRows,
        /// The real network's measures, to compare with.
        #[setting(group)]
        pub real: RealFigures,
    }
}

settings! {
    /// The measures that a look-alike is steered to. `None` leaves one free.
    #[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
    #[non_exhaustive]
    pub struct Steered {
        /// How often two friends of someone are friends themselves.
        ///
        /// The share of paths of two links that a third closes.
        #[setting("Transitivity", SHARE)]
        pub transitivity: Option<f64>,
        /// The same for each user, then averaged. An empty target is left free.
        #[setting("Mean local clustering", SHARE)]
        pub clustering: Option<f64>,
        /// Above 0, the popular befriend the popular.
        ///
        /// The correlation of friends' degrees.
        #[setting("Degree assortativity", Kind::NumberOrNull(-1.0, 1.0))]
        pub degree_assortativity: Option<f64>,
        /// That of the communities that Louvain finds. It is met only at the real size.
        #[setting("Modularity", SHARE)]
        pub modularity: Option<f64>,
        /// How many links it takes to reach someone. It is met only at the real size.
        #[setting("Mean path length", Kind::NumberOrNull(1.0, MAX_USERS as f64))]
        pub path_length: Option<f64>,
    }
}

impl Steered {
    /// In the order of the fields.
    pub(crate) fn all(self) -> [Option<f64>; 5] {
        let Self { transitivity, clustering, degree_assortativity, modularity, path_length } = self;
        [transitivity, clustering, degree_assortativity, modularity, path_length]
    }

    /// How far each may be from its target and still count as met.
    pub(crate) fn tolerances(self) -> [f64; 5] {
        [0.02, 0.02, 0.02, 0.035, 0.04 * self.path_length.unwrap_or_default()]
    }
}

impl Settings for LookAlikeModel {
    const LABEL: &str = "Look-alike";
    const HELP: &str =
        "Steered to the totals of a real network. Open one, and make its look-alike.";
    const PARAMETERS: &[Parameter] = Self::FIELDS;
    const PLANTS_COMMUNITIES: bool = true;

    fn unused(&self) -> Vec<Unused> {
        let targets =
            ["transitivity", "clustering", "degree_assortativity", "modularity", "path_length"];
        let of_size = "it holds only within 5% of the real number of users, so it was dropped";
        let mut unused = unused_if(self.size().links == 0, &targets, "there are no links");
        unused.extend(unused_if(!self.has_real_size(), &targets[3..], of_size));
        unused
    }

    fn check(&self) -> Result<(), Problem> {
        check_room(self.users, self.links, self.mean_degree)?;
        self.check_tables()
    }
}

impl LookAlikeModel {
    /// The number of users divided by the number in the tables.
    pub fn scale(&self) -> f64 {
        let listed: f64 = self.degrees.users.iter().chain(&self.components.users).sum();
        if listed > 0.0 { f64::from(self.users) / listed } else { 1.0 }
    }

    /// Whether it has about as many users as its tables.
    pub fn has_real_size(&self) -> bool {
        (self.scale() - 1.0).abs() <= SAME_SIZE
    }

    /// The targets that are steered to. Modularity and paths do not carry over to another size.
    pub fn steered(&self) -> Steered {
        match self.has_real_size() {
            true => self.targets,
            false => Steered { modularity: None, path_length: None, ..self.targets },
        }
    }

    pub(super) fn size(&self) -> Size {
        Size::of(self.users, links_for(self.users, self.links, self.mean_degree), false)
    }

    pub(super) fn generate(&self, context: Context) -> Result<Arc<Network>, Problem> {
        let Context { mut random, progress, .. } = context;
        let plan = Plan::new(self, &mut random);
        let steering::Outcome { graph, achieved, .. } =
            steering::steer(&plan, &mut random, progress);
        let mut network =
            in_random_order(&graph, &plan, self.communities.count.len() as u32, &mut random);

        let figures = self.steered().all().into_iter().zip(achieved.all());
        let targets = Steered::FIELDS.iter().zip(self.targets.tolerances());
        for ((target, tolerance), (requested, achieved)) in targets.zip(figures) {
            let Some((requested, achieved)) = requested.zip(achieved) else { continue };
            network.note_target(target.key, requested, achieved);
            if (achieved - requested).abs() > tolerance {
                network.warn(
                    WarningCode::TargetNotMet,
                    format!("network.{}", target.key),
                    format!(
                        "The {} is {} instead of {}: the degrees, the communities and the other \
                         targets leave no room for it.",
                        target.label.to_lowercase(),
                        decimal(achieved, 3),
                        decimal(requested, 3)
                    ),
                );
            }
        }
        network.warn_if_sparse(self.users, self.links);
        Ok(Arc::new(network))
    }
}

/// Shuffles the users, so that an id reveals nothing. One user of each community comes first,
/// because communities of equal size are numbered by their first users, and each profile must go to
/// the community of its own row. The small components count as the row after the table's last.
fn in_random_order(graph: &Graph, plan: &Plan, table_rows: u32, random: &mut Random) -> Network {
    let (mut order, mut is_met) = (random.order(graph.users()), vec![false; plan.homes.len()]);
    sort_by_key(&mut order, |&user| {
        let home = plan.homes[user as usize];
        if std::mem::replace(&mut is_met[home as usize], true) { u32::MAX } else { home }
    });
    let mut numbers = vec![0; order.len()];
    order.iter().zip(0..).for_each(|(&old, new)| numbers[old as usize] = new);
    let mut rows = Groups::with_capacity(order.len(), 2 * graph.links() as usize);
    for &user in &order {
        rows.push(graph.neighbours(user).iter().map(|&friend| numbers[friend as usize]));
    }
    let homes = Vec::from_iter(order.iter().map(|&user| plan.homes[user as usize]));
    let row = |&home: &u32| plan.communities.get(home as usize).map_or(table_rows, |it| it.row);
    let imitated = homes.iter().map(row).collect();
    Network {
        planted: Some(Cover::of_partition(&homes)),
        imitated,
        ..Network::plain(Graph::from_rows(rows))
    }
}
