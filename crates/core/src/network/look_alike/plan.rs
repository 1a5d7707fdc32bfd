//! Scales the recipe's tables to its users and links, and gives each user a degree and a community.
//!
//! A network of k times the size is ⌊k⌋ copies of the tables, each stretched to its share of the
//! users. Users are numbered by community, and those of the small components come last.

use std::ops::Range;

use super::seating::{self, Seated, Wish};
use super::{LookAlikeModel, Steered};
use crate::Random;
use crate::apportion::apportion;
use crate::network::pairs_among;

/// Copies may shrink by this much, rather than one fewer being stretched to nearly double.
const MOST_SHRINKING: f64 = 0.15;

pub(super) struct Plan {
    pub links: u32,
    pub targets: Steered,
    /// For each user of the large components.
    pub users: Vec<Seated>,
    pub communities: Vec<Community>,
    /// For every user. The small components have a community each, and unlinked users share one.
    pub homes: Vec<u32>,
    /// The links of the small components, which never change.
    pub fixed_links: Vec<(u32, u32)>,
    /// Empty if the recipe has none.
    pub classes: Vec<Class>,
    pub copies: u32,
}

#[derive(Clone, Default)]
pub(super) struct Community {
    pub members: Range<u32>,
    /// The share of its ends of links that leave it.
    pub outside: f64,
    /// The part of those that go to other communities of its group.
    pub beside: f64,
    pub group: u32,
    pub clique: u32,
    pub component: u32,
    pub copy: u32,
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
        let copies = ((model.scale() + MOST_SHRINKING) as u32).clamp(1, users);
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
            let mut wishes = Vec::new();
            for (size, &row) in apportion(users.len() as u32, &weights).into_iter().zip(&row_of) {
                if size > 0 {
                    let outside = shifted_outside(model, rows.outside[row]);
                    let clique = (rows.clique[row] as u32).min(size);
                    let [group, component] =
                        [&rows.group, &rows.component].map(|own| own[row] as u32);
                    let (members, beside) = (0..0, rows.beside[row]);
                    plan.add_community(
                        size,
                        Community { members, outside, beside, group, clique, component, copy },
                    );
                    let means = [&rows.degree, &rows.root_mean_square, &rows.geometric_mean];
                    wishes.push(Wish {
                        size,
                        means: means.map(|own| own[row] * stretch),
                        hubs: rows.hubs[row] * stretch,
                        outside,
                        clique,
                    });
                }
            }
            match wishes.is_empty() {
                true => plan
                    .add_community(users.len() as u32, Community { copy, ..Community::default() }),
                false => users = seating::seat(&users, &wishes, random),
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

    /// Each is a star, filled in towards a clique.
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

/// Each one's users and links. There are none if they would leave no room for the rest.
fn small_components(model: &LookAlikeModel) -> Vec<(u32, u32)> {
    let (rows, scale, mut all) = (&model.components, model.scale(), Vec::new());
    for ((&count, users), links) in rows.count.iter().zip(&rows.users).zip(&rows.links) {
        let scaled = (count * scale).round();
        let [users, mut links] =
            [users, links].map(|total| (total * scaled / count).round() as u64);
        for at in 0..scaled as u64 {
            let size = ((users + at) / scaled as u64) as u32;
            let own = (links / (scaled as u64 - at)).min(pairs_among(size));
            all.push((size, own as u32));
            links -= own;
        }
    }
    let [users, links] = [|own: &(u32, u32)| own.0, |own: &(u32, u32)| own.1]
        .map(|part| all.iter().map(part).map(u64::from).sum::<u64>());
    if users < model.users.into() && links <= model.links.into() { all } else { Vec::new() }
}

/// Each copy's users, and the factor on the table's degrees that gives so many links.
fn degrees(model: &LookAlikeModel, sizes: &[u32], links: u32) -> (Vec<Vec<Seated>>, f64) {
    let (means, shares) = match model.degrees.mean.iter().any(|&mean| mean > 0.0) {
        true => (&model.degrees.mean[..], &model.degrees.users[..]),
        false => (&[1.0][..], &[1.0][..]),
    };
    let mut rows = Vec::new();
    for (&size, copy) in sizes.iter().zip(0_usize..) {
        let counts = apportion(size, shares).into_iter().zip(means);
        rows.extend(
            counts.filter(|&(count, _)| count > 0).map(|(count, &mean)| (mean, count, copy)),
        );
    }
    // From the lowest, so that the hubs take up what rounding leaves.
    crate::sorting::sort_by(&mut rows, |a, b| a.0.total_cmp(&b.0));
    let total: f64 = rows.iter().map(|&(mean, count, _)| mean * f64::from(count)).sum();
    let stretch = 2.0 * f64::from(links) / total.max(1e-9);
    let most = sizes.iter().sum::<u32>() - 1;
    let (mut of_copies, mut wanted, mut given) = (vec![Vec::new(); sizes.len()], 0.0, 0);
    for (mean, count, copy) in rows {
        let class = model.classes.nearest(mean);
        for _ in 0..count {
            wanted += mean * stretch;
            let degree = (wanted.round() as u32).saturating_sub(given).max((mean >= 1.0).into());
            let degree = degree.min(most).min(2 * links - given);
            of_copies[copy].push(Seated { degree, class });
            given += degree;
        }
    }
    (of_copies, stretch)
}

/// The classes follow an edit of the targets, which they would otherwise hold back.
fn classes(model: &LookAlikeModel, stretch: f64) -> Vec<Class> {
    let (rows, targets, real) = (&model.classes, model.targets, &model.real);
    let edits = [(targets.clustering, real.clustering), (targets.transitivity, real.transitivity)];
    let edits = edits.into_iter().filter_map(|(target, real)| target.zip(real));
    let (target, real) =
        edits.fold((0.0, 0.0), |sum, own| (sum.0 + own.0 / 2.0, sum.1 + own.1 / 2.0));
    let class = |at: usize| Class {
        clustering: match rows.clustering[at] {
            own if target < real => own * target / real,
            own if rows.degree[at] >= 2.0 => (own + target - real).min(1.0),
            own => own,
        },
        friends: libm::log2((rows.friends[at] * stretch).max(1.0)),
        outside: shifted_outside(model, rows.outside[at]),
    };
    (0..rows.degree.len()).map(class).collect()
}

/// A share of ends that leave their community, after any edit of the modularity.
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
