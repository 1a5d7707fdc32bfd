//! A network's degrees, communities and components, as the look-alike's tables.

use super::comparison::figures;
use super::division::{Community, clique_size, divide};
use super::pooling::{LeastGroup, spreads};
use crate::Problem;
use crate::fit::LearningMethod;
use crate::graph::Graph;
use crate::measures::{components, core_numbers, local_clustering, rounded, triangles};
use crate::network::{DegreeClasses, LookAlikeModel, Steered};
use crate::sorting::sort_by_key;

/// Up to `MAX_LARGE_COMPONENTS` components get communities of their own: the largest, and others
/// with at least `MIN_LARGE_SIZE` users.
const MAX_LARGE_COMPONENTS: usize = 20;
const MIN_LARGE_SIZE: usize = 20;
/// This many of a component's communities get a row each, and the rest share about as many rows.
const SINGLE_ROWS: usize = 50;
/// The highest number that a recipe allows for a group.
const MAX_GROUPS: u32 = 9999;

pub(super) struct Totals {
    pub model: LookAlikeModel,
    /// The real users of each community that the look-alike will have, largest first.
    pub communities: Vec<Vec<u32>>,
    /// The row of each user's community. The small components count as the row after the last.
    pub row_of: Vec<u32>,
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
    /// Each user's degree, averaged over their row.
    degrees: Vec<f64>,
    /// Each user's community, and their group within their component.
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
        least: LeastGroup,
        method: LearningMethod,
    ) -> Result<Self, Problem> {
        let closed = triangles(graph);
        let (mut real, homes) = figures(graph, &closed, seed)?;
        // The few who are outside the largest component could be counted by subtraction.
        let outside =
            real.users.zip(real.largest_component).map(|(all, inside)| (all - inside) as usize);
        if outside.is_some_and(|outside| (1..least.0).contains(&outside)) {
            (real.largest_component, real.components) = (None, None);
        }
        let targets = Steered {
            transitivity: real.transitivity,
            clustering: real.clustering,
            degree_assortativity: real.degree_assortativity,
            modularity: real.modularity.map(|modularity| modularity.max(0.0)),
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

        let (large, small) = split_components(graph, least);
        let rows = all.add_degrees(large.concat(), least, method);
        let communities = Vec::from_iter(
            large.iter().map(|component| divide(graph, component, &homes, levels, least)),
        );
        for (Community { members, group }, home) in communities.iter().flatten().zip(0..) {
            for user in members.iter().map(|&user| user as usize) {
                (all.homes[user], all.groups[user]) = (home, *group);
            }
        }
        all.add_classes(&rows, &local_clustering(graph, &closed));
        let row_of = all.add_communities(&communities);
        all.add_components(&small, least);

        let (linked, unlinked) =
            small.split_at(small.partition_point(|component| component.len() > 1));
        let mut communities =
            Vec::from_iter(communities.into_iter().flatten().map(|community| community.members));
        communities.extend(linked.iter().cloned().chain([unlinked.concat()]));
        sort_by_key(&mut communities, |members| !(members.len() as u32));
        Ok(Self { model: all.model, communities, row_of })
    }
}

/// The large components and the small ones, each largest first. The small ones are merged into the
/// largest if it has too few users for a row, or if they do.
fn split_components(graph: &Graph, least: LeastGroup) -> (Vec<Vec<u32>>, Vec<Vec<u32>>) {
    let mut large = Vec::from_iter(components(graph.rows()).iter().map(<[u32]>::to_vec));
    sort_by_key(&mut large, |component| !volume(graph, component));
    sort_by_key(&mut large, |component| !(component.len() as u32));
    let count = large
        .partition_point(|component| component.len() >= MIN_LARGE_SIZE.max(least.0))
        .clamp(1, MAX_LARGE_COMPONENTS);
    let mut small = large.split_off(count);
    while large[0].len() < least.fewest_members() && !small.is_empty() {
        large[0].extend(small.remove(0));
    }
    if small.iter().map(Vec::len).sum::<usize>() < least.0 {
        large[0].extend(small.drain(..).flatten());
    }
    (large, small)
}

fn volume(graph: &Graph, users: &[u32]) -> u32 {
    users.iter().map(|&user| graph.degree(user)).sum()
}

impl Users<'_> {
    /// Adds the rows of degrees, and returns the users from the highest degree to the lowest.
    fn add_degrees(
        &mut self,
        mut users: Vec<u32>,
        least: LeastGroup,
        method: LearningMethod,
    ) -> Vec<u32> {
        let graph = self.graph;
        sort_by_key(&mut users, |&user| !graph.degree(user));
        // The method of cross-tables keeps writing the rows that it always wrote.
        let (is_smooth, mut is_pooled) = (method == LearningMethod::Trees, Vec::new());
        let rows = match is_smooth {
            true => least.rows_from_both_ends(&users, |user| graph.degree(user)),
            false => least.rows(&users, |user| graph.degree(user)),
        };
        for row in rows {
            let degree = tidy(mean(row, |user| graph.degree(user).into()));
            row.iter().for_each(|&user| self.degrees[user as usize] = degree);
            self.model.degrees.mean.push(degree);
            self.model.degrees.users.push(row.len() as f64);
            is_pooled.push(
                is_smooth && row.iter().any(|&user| graph.degree(user) != graph.degree(row[0])),
            );
        }
        self.model.degrees.spread = spreads(&self.model.degrees, &is_pooled);
        users
    }

    /// The mean of a function over these users' links, given as the user and the neighbour.
    fn mean_over_links(&self, users: &[u32], of: impl Fn(u32, u32) -> f64) -> f64 {
        let links =
            users.iter().flat_map(|&a| self.graph.neighbours(a).iter().map(move |&b| (a, b)));
        links.map(|(a, b)| of(a, b)).sum::<f64>() / f64::from(volume(self.graph, users).max(1))
    }

    fn outside(&self, users: &[u32]) -> f64 {
        tidy(self.mean_over_links(users, |a, b| {
            (self.homes[a as usize] != self.homes[b as usize]).into()
        }))
    }

    /// Of these users' links that leave their community, the share that stay in their group.
    fn beside(&self, users: &[u32]) -> f64 {
        let leaving = self.mean_over_links(users, |a, b| {
            (self.groups[a as usize] != self.groups[b as usize]).into()
        });
        let outside = self.mean_over_links(users, |a, b| {
            (self.homes[a as usize] != self.homes[b as usize]).into()
        });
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
            rows.friends
                .push(tidy(libm::exp2(self.mean_over_links(class, |_, far| logs[far as usize]))));
            rows.outside.push(self.outside(class));
        }
        self.model.classes = rows;
    }

    /// Returns each user's row.
    fn add_communities(&mut self, of_components: &[Vec<Community>]) -> Vec<u32> {
        let mut row_of = vec![u32::MAX; self.homes.len()];
        let (inside, logs) = (self.graph.within(&self.homes), self.log_degrees());
        let cores = core_numbers(&inside);
        for (all, component) in of_components.iter().zip(0..) {
            let (largest, others) = all.split_at(all.len().min(SINGLE_ROWS));
            for row in
                largest.chunks(1).chain(others.chunks(others.len().div_ceil(SINGLE_ROWS).max(1)))
            {
                let users = Vec::from_iter(
                    row.iter().flat_map(|community| community.members.iter().copied()),
                );
                let count = row.len() as f64;
                // The communities of a shared row are of several groups.
                let (beside, group) = if let [community] = row {
                    (self.beside(&users), community.group)
                } else {
                    (0.0, 0)
                };
                let (outside, degree) =
                    (self.outside(&users), |user: u32| self.degrees[user as usize]);
                let cliques =
                    row.iter().map(|community| clique_size(&inside, &cores, &community.members));
                let rows = &mut self.model.communities;
                users.iter().for_each(|&user| row_of[user as usize] = rows.count.len() as u32);
                rows.count.push(count);
                rows.users.push(users.len() as f64);
                rows.degree.push(tidy(mean(&users, degree)));
                rows.root_mean_square
                    .push(tidy(mean(&users, |user| degree(user) * degree(user)).sqrt()));
                rows.geometric_mean
                    .push(tidy(libm::exp2(mean(&users, |user| logs[user as usize]))));
                let hubs = row.iter().flat_map(|community| {
                    let mut falling = community.members.clone();
                    sort_by_key(&mut falling, |&user| !self.graph.degree(user));
                    falling.into_iter().take(3)
                });
                rows.hubs.push(tidy(mean(&Vec::from_iter(hubs), degree)));
                rows.outside.push(outside);
                rows.beside.push(beside);
                rows.group.push(group.min(MAX_GROUPS).into());
                rows.clique.push((cliques.sum::<usize>() as f64 / count).round());
                rows.component.push(component.into());
            }
        }
        row_of.into_iter().map(|row| row.min(self.model.communities.count.len() as u32)).collect()
    }

    /// Adds the small components. Those with the same numbers of users and links share a row, and a
    /// row with too few users absorbs the next.
    fn add_components(&mut self, small: &[Vec<u32>], least: LeastGroup) {
        let shape = |component: &[u32]| (component.len(), volume(self.graph, component) / 2);
        let (rows, fewest) = (&mut self.model.components, least.0);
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
