//! A network's degrees, communities and components, as the look-alike's tables.

use super::Pooling;
use super::comparison::figures;
use super::division::{Community, clique_size, divide};
use crate::Problem;
use crate::graph::Graph;
use crate::measures::{components, core_numbers, local_clustering, rounded, triangles};
use crate::network::{DegreeClasses, LookAlikeModel, Steered};
use crate::sorting::sort_by_key;

/// Beside the largest, so many components of at least so many users get communities of their own.
const MOST_LARGE: usize = 20;
const LEAST_LARGE: usize = 20;
/// So many of a component's communities have a row each, and the rest share about as many.
const OWN_ROWS: usize = 50;
/// The highest number that a recipe allows for a group.
const MOST_GROUPS: u32 = 9999;

pub(super) struct Totals {
    pub model: LookAlikeModel,
    /// The real users of each community that the look-alike will have, largest first.
    pub communities: Vec<Vec<u32>>,
}

/// Three decimals keep a recipe short, and are finer than a look-alike can follow.
pub(super) fn tidy(number: f64) -> f64 {
    (number * 1000.0).round() / 1000.0 + 0.0
}

fn mean(users: &[u32], of: impl Fn(u32) -> f64) -> f64 {
    users.iter().map(|&user| of(user)).sum::<f64>() / users.len() as f64
}

/// What the tables are made from.
struct Users<'a> {
    graph: &'a Graph,
    /// By user: the mean degree of their row.
    degrees: Vec<f64>,
    /// By user: their community, and their group within their component.
    homes: Vec<u32>,
    groups: Vec<u32>,
    model: LookAlikeModel,
}

impl Totals {
    /// `levels` are as for [`divide`].
    pub fn of(
        graph: &Graph,
        levels: Option<&[u16]>,
        seed: u64,
        pooling: Pooling,
    ) -> Result<Self, Problem> {
        let closed = triangles(graph);
        let (real, homes) = figures(graph, &closed, seed)?;
        let targets = Steered {
            transitivity: real.transitivity,
            clustering: real.clustering,
            degree_assortativity: real.degree_assortativity,
            modularity: real.modularity.map(|own| own.max(0.0)),
            path_length: real.path_length,
        };
        let (users, links) = (graph.users(), graph.links());
        let mean_degree = 2.0 * f64::from(links) / f64::from(users);
        let mean_degree = Some(rounded(mean_degree));
        let model =
            LookAlikeModel { users, links, mean_degree, targets, real, ..Default::default() };
        let count = users as usize;
        let mut all = Users {
            graph,
            degrees: vec![0.0; count],
            homes: vec![u32::MAX; count],
            groups: vec![0; count],
            model,
        };

        let (large, small) = split_components(graph, pooling);
        let rows = all.add_degrees(large.concat(), pooling);
        let communities =
            Vec::from_iter(large.iter().map(|own| divide(graph, own, &homes, levels, pooling)));
        for (Community { members, group }, home) in communities.iter().flatten().zip(0..) {
            for user in members.iter().map(|&user| user as usize) {
                (all.homes[user], all.groups[user]) = (home, *group);
            }
        }
        all.add_classes(&rows, &local_clustering(graph, &closed));
        all.add_communities(&communities);
        all.add_components(&small, pooling);

        let (linked, unlinked) = small.split_at(small.partition_point(|own| own.len() > 1));
        let mut communities =
            Vec::from_iter(communities.into_iter().flatten().map(|own| own.members));
        communities.extend(linked.iter().cloned().chain([unlinked.concat()]));
        sort_by_key(&mut communities, |own| !(own.len() as u32));
        Ok(Self { model: all.model, communities })
    }
}

/// The large components and the small ones, each by falling size. Small ones join the largest if it,
/// or they, have too few users for a row.
fn split_components(graph: &Graph, pooling: Pooling) -> (Vec<Vec<u32>>, Vec<Vec<u32>>) {
    let mut large = Vec::from_iter(components(graph.rows()).iter().map(<[u32]>::to_vec));
    sort_by_key(&mut large, |own| !ends(graph, own));
    sort_by_key(&mut large, |own| !(own.len() as u32));
    let count = large.partition_point(|own| own.len() >= LEAST_LARGE).clamp(1, MOST_LARGE);
    let mut small = large.split_off(count);
    while large[0].len() < pooling.fewest_members() && !small.is_empty() {
        large[0].extend(small.remove(0));
    }
    if small.iter().map(Vec::len).sum::<usize>() < pooling.fewest() {
        large[0].extend(small.drain(..).flatten());
    }
    (large, small)
}

fn ends(graph: &Graph, users: &[u32]) -> u32 {
    users.iter().map(|&user| graph.degree(user)).sum()
}

impl Users<'_> {
    /// Returns the users by falling degree.
    fn add_degrees(&mut self, mut users: Vec<u32>, pooling: Pooling) -> Vec<u32> {
        let graph = self.graph;
        sort_by_key(&mut users, |&user| !graph.degree(user));
        for row in pooling.rows(&users, |user| graph.degree(user)) {
            let degree = tidy(mean(row, |user| graph.degree(user).into()));
            row.iter().for_each(|&user| self.degrees[user as usize] = degree);
            self.model.degrees.mean.push(degree);
            self.model.degrees.users.push(row.len() as f64);
        }
        users
    }

    /// The mean over the far ends of these users' links.
    fn of_ends(&self, users: &[u32], of: impl Fn(u32, u32) -> f64) -> f64 {
        let links =
            users.iter().flat_map(|&a| self.graph.neighbours(a).iter().map(move |&b| (a, b)));
        links.map(|(a, b)| of(a, b)).sum::<f64>() / f64::from(ends(self.graph, users).max(1))
    }

    fn outside(&self, users: &[u32]) -> f64 {
        tidy(self.of_ends(users, |a, b| (self.homes[a as usize] != self.homes[b as usize]).into()))
    }

    /// The part of their outer ends that stay in their group.
    fn beside(&self, users: &[u32]) -> f64 {
        let leaving =
            self.of_ends(users, |a, b| (self.groups[a as usize] != self.groups[b as usize]).into());
        let outside =
            self.of_ends(users, |a, b| (self.homes[a as usize] != self.homes[b as usize]).into());
        if outside > 0.0 { tidy(1.0 - leaving / outside) } else { 0.0 }
    }

    fn log_degrees(&self) -> Vec<f64> {
        self.degrees.iter().map(|degree| libm::log2(degree.max(1.0))).collect()
    }

    fn add_classes(&mut self, falling: &[u32], clustering: &[f64]) {
        let (logs, mut rows) = (self.log_degrees(), DegreeClasses::default());
        let power = |&user: &u32| DegreeClasses::power_of(self.degrees[user as usize]);
        for class in falling.chunk_by(|a, b| power(a) == power(b)) {
            // Rounded down, so that it stays below the next power of two.
            rows.degree
                .push((mean(class, |user| self.degrees[user as usize]) * 10.0).floor() / 10.0);
            rows.clustering.push(tidy(mean(class, |user| clustering[user as usize])));
            rows.friends.push(tidy(libm::exp2(self.of_ends(class, |_, far| logs[far as usize]))));
            rows.outside.push(self.outside(class));
        }
        self.model.classes = rows;
    }

    fn add_communities(&mut self, of_components: &[Vec<Community>]) {
        let (inside, logs) = (self.graph.within(&self.homes), self.log_degrees());
        let cores = core_numbers(&inside);
        for (all, component) in of_components.iter().zip(0..) {
            let (own, others) = all.split_at(all.len().min(OWN_ROWS));
            for row in own.chunks(1).chain(others.chunks(others.len().div_ceil(OWN_ROWS).max(1))) {
                let users = Vec::from_iter(row.iter().flat_map(|own| own.members.iter().copied()));
                let count = row.len() as f64;
                // The communities of a shared row are of several groups.
                let (beside, group) =
                    if let [own] = row { (self.beside(&users), own.group) } else { (0.0, 0) };
                let (outside, degree) =
                    (self.outside(&users), |user: u32| self.degrees[user as usize]);
                let cliques = row.iter().map(|own| clique_size(&inside, &cores, &own.members));
                let rows = &mut self.model.communities;
                rows.count.push(count);
                rows.users.push(users.len() as f64);
                rows.degree.push(tidy(mean(&users, degree)));
                rows.root_mean_square
                    .push(tidy(mean(&users, |own| degree(own) * degree(own)).sqrt()));
                rows.geometric_mean.push(tidy(libm::exp2(mean(&users, |own| logs[own as usize]))));
                let hubs = row.iter().flat_map(|own| {
                    let mut falling = own.members.clone();
                    sort_by_key(&mut falling, |&user| !self.graph.degree(user));
                    falling.into_iter().take(3)
                });
                rows.hubs.push(tidy(mean(&Vec::from_iter(hubs), degree)));
                rows.outside.push(outside);
                rows.beside.push(beside);
                rows.group.push(group.min(MOST_GROUPS).into());
                rows.clique.push((cliques.sum::<usize>() as f64 / count).round());
                rows.component.push(component.into());
            }
        }
    }

    /// Those that are alike share a row, and one with too few users takes in the next.
    fn add_components(&mut self, small: &[Vec<u32>], pooling: Pooling) {
        let shape = |own: &[u32]| (own.len(), ends(self.graph, own) / 2);
        let (rows, fewest) = (&mut self.model.components, pooling.fewest());
        let mut left: usize = small.iter().map(Vec::len).sum();
        for same in small.chunk_by(|a, b| shape(a) == shape(b)) {
            let ((users, links), count) = (shape(&same[0]), same.len());
            if rows.users.last().is_none_or(|&last| last as usize >= fewest && left >= fewest) {
                for column in [&mut rows.count, &mut rows.users, &mut rows.links] {
                    column.push(0.0);
                }
            }
            let last = rows.count.len() - 1;
            rows.count[last] += count as f64;
            rows.users[last] += (count * users) as f64;
            rows.links[last] += count as f64 * f64::from(links);
            left -= count * users;
        }
    }
}
