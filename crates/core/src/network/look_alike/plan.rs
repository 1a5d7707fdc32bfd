//! Scales the recipe's tables to its users and links, and gives each user a degree and a community.
//!
//! A network of k times the size is ⌊k⌋ copies of the tables, each stretched to its share of the
//! users. Users are numbered by community, and those of the small components come last.

use std::ops::Range;

use super::seating::{self, CommunityTarget, PlannedUser};
use super::tables::DegreeRows;
use super::{LookAlikeModel, Steered};
use crate::Random;
use crate::apportion::apportion;
use crate::network::pairs_among;

/// Copies may shrink by this much, so that one copy fewer need not be stretched to nearly double.
const MAX_SHRINKING: f64 = 0.15;

pub(super) struct Plan {
    pub links: u32,
    pub targets: Steered,
    /// Each user of the large components.
    pub users: Vec<PlannedUser>,
    pub communities: Vec<Community>,
    /// Every user's community. Each small component is a community, and users without links share
    /// one.
    pub homes: Vec<u32>,
    /// The links of the small components, which never change.
    pub fixed_links: Vec<(u32, u32)>,
    /// The degree classes, or none if the recipe has none.
    pub classes: Vec<Class>,
    pub copies: u32,
}

#[derive(Clone, Default)]
pub(super) struct Community {
    pub members: Range<u32>,
    /// The share of its ends of links that leave it.
    pub outside: f64,
    /// The part of those ends that go to other communities of its group.
    pub beside: f64,
    pub group: u32,
    pub clique: u32,
    pub component: u32,
    pub copy: u32,
    /// Its row in the recipe's table.
    pub row: u32,
}

/// What the users of a class of degrees should be like.
pub(super) struct Class {
    pub clustering: f64,
    /// The mean of log₂ of their friends' degrees.
    pub friends: f64,
    pub outside: f64,
}

impl Plan {
    pub fn new(model: &LookAlikeModel, random: &mut Random) -> Self {
        let small = small_components(model);
        let users = model.users - small.iter().map(|&(users, _)| users).sum::<u32>();
        let links = model.links - small.iter().map(|&(_, links)| links).sum::<u32>();
        let copies = ((model.scale() + MAX_SHRINKING) as u32).clamp(1, users);
        let sizes = Vec::from_iter((0..copies).map(|copy| (users + copy) / copies));
        let (of_copies, stretch) = degrees(model, &sizes, links);

        let mut plan = Self {
            links: model.links,
            targets: model.steered(),
            users: Vec::with_capacity(users as usize),
            communities: Vec::new(),
            homes: Vec::with_capacity(model.users as usize),
            fixed_links: Vec::new(),
            classes: classes(model, stretch),
            copies,
        };
        let rows = &model.communities;
        let row_of =
            (0..rows.count.len()).flat_map(|row| (0..rows.count[row] as u32).map(move |_| row));
        let row_of = Vec::from_iter(row_of);
        let weights = Vec::from_iter(row_of.iter().map(|&row| rows.users[row] / rows.count[row]));
        for (mut users, copy) in of_copies.into_iter().zip(0..) {
            let mut targets = Vec::new();
            for (size, &row) in apportion(users.len() as u32, &weights).into_iter().zip(&row_of) {
                if size > 0 {
                    let outside = shifted_outside(model, rows.outside[row]);
                    let clique = (rows.clique[row] as u32).min(size);
                    let [group, component] =
                        [&rows.group, &rows.component].map(|column| column[row] as u32);
                    let (members, beside) = (0..0, rows.beside[row]);
                    let community = Community {
                        members,
                        outside,
                        beside,
                        group,
                        clique,
                        component,
                        copy,
                        row: row as u32,
                    };
                    plan.add_community(size, community);
                    let means = [&rows.degree, &rows.root_mean_square, &rows.geometric_mean];
                    targets.push(CommunityTarget {
                        size,
                        means: means.map(|column| column[row] * stretch),
                        hubs: rows.hubs[row] * stretch,
                        outside,
                        clique,
                    });
                }
            }
            match targets.is_empty() {
                true => plan
                    .add_community(users.len() as u32, Community { copy, ..Community::default() }),
                false => users = seating::seat(&users, &targets, random),
            }
            plan.users.extend(users);
        }
        plan.add_small_components(&small);
        plan
    }

    fn add_community(&mut self, size: u32, community: Community) {
        let (first, number) = (self.homes.len() as u32, self.communities.len() as u32);
        self.homes.extend((0..size).map(|_| number));
        self.communities.push(Community { members: first..first + size, ..community });
    }

    /// Adds the small components. Each is a star, filled in towards a clique.
    fn add_small_components(&mut self, all: &[(u32, u32)]) {
        let mut homes = self.communities.len() as u32..;
        let mut of_unlinked = None;
        for &(users, links) in all {
            let (first, end) = (self.homes.len() as u32, self.homes.len() as u32 + users);
            let pairs = (first..end).flat_map(|a| (a + 1..end).map(move |b| (a, b)));
            self.fixed_links.extend(pairs.take(links as usize));
            let home = match links {
                0 => *of_unlinked.get_or_insert_with(|| homes.next()),
                _ => homes.next(),
            };
            self.homes.extend((0..users).flat_map(|_| home));
        }
    }

    /// Whether two users are in different communities.
    pub fn are_apart(&self, a: u32, b: u32) -> bool {
        self.homes[a as usize] != self.homes[b as usize]
    }

    pub fn community_of(&self, user: u32) -> &Community {
        &self.communities[self.homes[user as usize] as usize]
    }
}

/// The users and links of each small component. There are none if they would leave no room for the
/// rest.
fn small_components(model: &LookAlikeModel) -> Vec<(u32, u32)> {
    let (rows, scale, mut all) = (&model.components, model.scale(), Vec::new());
    for ((&count, users), links) in rows.count.iter().zip(&rows.users).zip(&rows.links) {
        let scaled = (count * scale).round();
        let [users, mut links] =
            [users, links].map(|total| (total * scaled / count).round() as u64);
        for at in 0..scaled as u64 {
            let size = ((users + at) / scaled as u64) as u32;
            let share = (links / (scaled as u64 - at)).min(pairs_among(size));
            all.push((size, share as u32));
            links -= share;
        }
    }
    let [users, links] =
        [|component: &(u32, u32)| component.0, |component: &(u32, u32)| component.1]
            .map(|part| all.iter().map(part).map(u64::from).sum::<u64>());
    if users < model.users.into() && links <= model.links.into() { all } else { Vec::new() }
}

/// Each copy's users, and the factor by which the table's degrees are scaled to give `links` links.
fn degrees(model: &LookAlikeModel, sizes: &[u32], links: u32) -> (Vec<Vec<PlannedUser>>, f64) {
    let all_alike = DegreeRows { mean: vec![1.0], users: vec![1.0], spread: Vec::new() };
    let has_degrees = model.degrees.mean.iter().any(|&mean| mean > 0.0);
    let table = if has_degrees { &model.degrees } else { &all_alike };
    let mut rows = Vec::new();
    for (&size, copy) in sizes.iter().zip(0_usize..) {
        let counts = apportion(size, &table.users).into_iter().enumerate();
        let counts = counts.filter(|&(_, count)| count > 0);
        rows.extend(counts.map(|(row, count)| (table.mean[row], count, (row, copy))));
    }
    // The lowest degrees go first, so that the hubs absorb the rounding errors.
    crate::sorting::sort_by(&mut rows, |a, b| a.0.total_cmp(&b.0));
    let total: f64 = rows.iter().map(|&(mean, count, _)| mean * f64::from(count)).sum();
    let stretch = 2.0 * f64::from(links) / total.max(1e-9);
    let most = sizes.iter().sum::<u32>() - 1;
    let (mut of_copies, mut wanted, mut given) = (vec![Vec::new(); sizes.len()], 0.0, 0);
    for (mean, count, (row, copy)) in rows {
        let class = model.classes.nearest(mean);
        for at in 0..count {
            wanted += table.degree(row, at, count) * stretch;
            let degree = (wanted.round() as u32).saturating_sub(given).max((mean >= 1.0).into());
            let degree = degree.min(most).min(2 * links - given);
            of_copies[copy].push(PlannedUser { degree, class });
            given += degree;
        }
    }
    (of_copies, stretch)
}

/// The degree classes, adjusted to any edit of the clustering targets, which they would otherwise
/// hold back.
fn classes(model: &LookAlikeModel, stretch: f64) -> Vec<Class> {
    let (rows, targets, real) = (&model.classes, model.targets, &model.real);
    let edits = [(targets.clustering, real.clustering), (targets.transitivity, real.transitivity)];
    let edits = edits.into_iter().filter_map(|(target, real)| target.zip(real));
    let (target, real) =
        edits.fold((0.0, 0.0), |sum, edit| (sum.0 + edit.0 / 2.0, sum.1 + edit.1 / 2.0));
    let class = |at: usize| Class {
        clustering: match rows.clustering[at] {
            clustering if target < real => clustering * target / real,
            clustering if rows.degree[at] >= 2.0 => (clustering + target - real).min(1.0),
            clustering => clustering,
        },
        friends: libm::log2((rows.friends[at] * stretch).max(1.0)),
        outside: shifted_outside(model, rows.outside[at]),
    };
    (0..rows.degree.len()).map(class).collect()
}

/// The share of ends that leave their community, adjusted to any edit of the modularity target.
fn shifted_outside(model: &LookAlikeModel, outside: f64) -> f64 {
    let Some((target, real)) = model.targets.modularity.zip(model.real.modularity) else {
        return outside;
    };
    let rows = &model.communities;
    let ends = |row: usize| rows.users[row] * rows.degree[row];
    let all = 0..rows.count.len();
    let mean = all.clone().map(|row| ends(row) * rows.outside[row]).sum::<f64>()
        / all.map(ends).sum::<f64>().max(1e-9);
    match target - real {
        rise if rise > 0.0 => outside * (1.0 - rise / mean.max(1e-9)).max(0.0),
        rise => (outside - rise).min(1.0),
    }
}
