//! The totals that describe a real network.

use serde::{Deserialize, Serialize};

use super::LookAlikeModel;
use crate::problem::require;
use crate::settings::{Kind, settings};
use crate::words::{counted, thousands};
use crate::{MAX_LINKS, MAX_USERS, Problem};

/// The limit on a table's rows, which is far more than a fit writes.
const MAX_ROWS: usize = 10_000;
/// There is one class for each power of two that a degree can reach.
const MAX_CLASSES: usize = 24;

const COUNTS: Kind = Kind::Numbers(1.0, MAX_USERS as f64);
const LINK_COUNTS: Kind = Kind::Numbers(0.0, MAX_LINKS as f64);
const DEGREES: Kind = Kind::Numbers(0.0, MAX_USERS as f64);
const SHARES: Kind = Kind::Numbers(0.0, 1.0);
const CLIQUES: Kind = Kind::Numbers(0.0, 10_000.0);
const PARTS: Kind = Kind::Numbers(0.0, 99.0);
const GROUPS: Kind = Kind::Numbers(0.0, 9999.0);
const FIGURE: Kind = Kind::NumberOrNull(-1.0, MAX_LINKS as f64);

settings! {
    /// The degree histogram, as columns of equal length.
    #[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
    #[non_exhaustive]
    pub struct DegreeRows in "degrees" {
        /// The mean degree of a row.
        #[setting(fitted, DEGREES)]
        pub mean: Vec<f64>,
        /// How many users have it.
        #[setting(fitted, COUNTS)]
        pub users: Vec<f64>,
        /// The width of the range over which their degrees are spread evenly. It is optional.
        #[setting(fitted, DEGREES)]
        #[serde(default, skip_serializing_if = "Vec::is_empty")]
        pub spread: Vec<f64>,
    }
}

impl DegreeRows {
    /// The degree of the user at the place `at` among `count` users of a row, lowest first.
    pub(crate) fn degree(&self, row: usize, at: u32, count: u32) -> f64 {
        let spread = self.spread.get(row).map_or(0.0, |spread| spread.min(2.0 * self.mean[row]));
        self.mean[row] + spread * ((f64::from(at) + 0.5) / f64::from(count) - 0.5)
    }
}

settings! {
    /// Users by the power of two below their degree, as columns of equal length.
    #[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
    #[non_exhaustive]
    pub struct DegreeClasses in "classes" {
        /// The mean degree of a class.
        #[setting(fitted, DEGREES)]
        pub degree: Vec<f64>,
        /// Its mean local clustering.
        #[setting(fitted, SHARES)]
        pub clustering: Vec<f64>,
        /// The geometric mean of its friends' degrees.
        #[setting(fitted, DEGREES)]
        pub friends: Vec<f64>,
        /// The share of its ends of links that leave their community.
        #[setting(fitted, SHARES)]
        pub outside: Vec<f64>,
    }
}

settings! {
    /// Communities, as columns of equal length. A row may stand for several that are alike.
    #[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
    #[non_exhaustive]
    pub struct CommunityRows in "communities" {
        /// How many communities a row stands for.
        #[setting(fitted, COUNTS)]
        pub count: Vec<f64>,
        /// Their users in all.
        #[setting(fitted, COUNTS)]
        pub users: Vec<f64>,
        /// The mean degree of those.
        #[setting(fitted, DEGREES)]
        pub degree: Vec<f64>,
        /// The root of their mean squared degree.
        #[setting(fitted, DEGREES)]
        pub root_mean_square: Vec<f64>,
        /// The geometric mean of their degrees.
        #[setting(fitted, DEGREES)]
        pub geometric_mean: Vec<f64>,
        /// The mean of a community's three highest degrees.
        #[setting(fitted, DEGREES)]
        pub hubs: Vec<f64>,
        /// The share of their ends of links that leave the community.
        #[setting(fitted, SHARES)]
        pub outside: Vec<f64>,
        /// The part of that share which goes to other communities of the same group.
        #[setting(fitted, SHARES)]
        pub beside: Vec<f64>,
        /// The number of their group. Communities that an attribute split from one share theirs.
        #[setting(fitted, GROUPS)]
        pub group: Vec<f64>,
        /// The size of a clique to plant in each.
        #[setting(fitted, CLIQUES)]
        pub clique: Vec<f64>,
        /// The number of the large component that they are in.
        #[setting(fitted, PARTS)]
        pub component: Vec<f64>,
    }
}

settings! {
    /// Small components, as columns of equal length. A row stands for several that are alike.
    #[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
    #[non_exhaustive]
    pub struct ComponentRows in "components" {
        /// How many small components a row stands for.
        #[setting(fitted, COUNTS)]
        pub count: Vec<f64>,
        /// Their users in all.
        #[setting(fitted, COUNTS)]
        pub users: Vec<f64>,
        /// Their links in all.
        #[setting(fitted, LINK_COUNTS)]
        pub links: Vec<f64>,
    }
}

settings! {
    /// A network's measures. `None` for one that is unknown or not defined.
    #[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
    #[non_exhaustive]
    pub struct RealFigures in "real" {
        /// The real network's users.
        #[setting(fitted, FIGURE)]
        pub users: Option<f64>,
        /// The real network's links.
        #[setting(fitted, FIGURE)]
        pub links: Option<f64>,
        /// The real network's transitivity.
        #[setting(fitted, FIGURE)]
        pub transitivity: Option<f64>,
        /// The real network's mean local clustering.
        #[setting(fitted, FIGURE)]
        pub clustering: Option<f64>,
        /// The real network's degree assortativity.
        #[setting(fitted, FIGURE)]
        pub degree_assortativity: Option<f64>,
        /// The real network's Louvain modularity.
        #[setting(fitted, FIGURE)]
        pub modularity: Option<f64>,
        /// The real network's mean path length.
        #[setting(fitted, FIGURE)]
        pub path_length: Option<f64>,
        /// The real network's number of components.
        #[setting(fitted, FIGURE)]
        pub components: Option<f64>,
        /// The real network's users in the largest component.
        #[setting(fitted, FIGURE)]
        pub largest_component: Option<f64>,
        /// The real network's power-law exponent.
        #[setting(fitted, FIGURE)]
        pub power_law_exponent: Option<f64>,
        /// The real network's number of Louvain communities.
        #[setting(fitted, FIGURE)]
        pub communities: Option<f64>,
        /// The real network's permanence.
        #[setting(fitted, FIGURE)]
        pub permanence: Option<f64>,
        /// The real network's diameter.
        #[setting(fitted, FIGURE)]
        pub diameter: Option<f64>,
        /// The real network's friendship paradox.
        #[setting(fitted, FIGURE)]
        pub friendship_paradox: Option<f64>,
        /// The real network's spectral radius.
        #[setting(fitted, FIGURE)]
        pub spectral_radius: Option<f64>,
        /// The real network's largest core number.
        #[setting(fitted, FIGURE)]
        pub largest_core: Option<f64>,
    }
}

impl DegreeClasses {
    /// The power of two below a degree, which names its class.
    pub(crate) fn power_of(degree: f64) -> u32 {
        (degree as u32).max(1).ilog2()
    }

    /// The index of the class that is nearest to a degree, or 0 if there are none.
    pub(super) fn nearest(&self, degree: f64) -> u8 {
        let distance =
            |&at: &usize| Self::power_of(self.degree[at]).abs_diff(Self::power_of(degree));
        (0..self.degree.len()).min_by_key(distance).unwrap_or_default() as u8
    }
}

/// A column's key, its numbers, and whether they must be whole.
type Column<'a> = (&'static str, &'a [f64], bool);

impl LookAlikeModel {
    pub(super) fn check_tables(&self) -> Result<(), Problem> {
        let Self { degrees, classes, communities, components, .. } = self;
        let mut columns = vec![("mean", &degrees.mean[..], false), ("users", &degrees.users, true)];
        columns.extend((!degrees.spread.is_empty()).then_some((
            "spread",
            &degrees.spread[..],
            false,
        )));
        check_columns("degrees", MAX_ROWS, &columns)?;
        check_columns(
            "classes",
            MAX_CLASSES,
            &[
                ("degree", &classes.degree, false),
                ("clustering", &classes.clustering, false),
                ("friends", &classes.friends, false),
                ("outside", &classes.outside, false),
            ],
        )?;
        check_columns(
            "communities",
            MAX_ROWS,
            &[
                ("count", &communities.count, true),
                ("users", &communities.users, true),
                ("degree", &communities.degree, false),
                ("root_mean_square", &communities.root_mean_square, false),
                ("geometric_mean", &communities.geometric_mean, false),
                ("hubs", &communities.hubs, false),
                ("outside", &communities.outside, false),
                ("beside", &communities.beside, false),
                ("group", &communities.group, true),
                ("clique", &communities.clique, true),
                ("component", &communities.component, true),
            ],
        )?;
        check_columns(
            "components",
            MAX_ROWS,
            &[
                ("count", &components.count, true),
                ("users", &components.users, true),
                ("links", &components.links, true),
            ],
        )?;
        for (name, counts, users) in [
            ("communities", &communities.count, &communities.users),
            ("components", &components.count, &components.users),
        ] {
            let field = |at: usize| format!("network.{name}.count[{at}]");
            for (at, (count, users)) in counts.iter().zip(users).enumerate() {
                require!(
                    count <= users,
                    field(at),
                    "it cannot be more than the row's {users} users"
                );
            }
        }
        for (name, users) in [("degrees", &degrees.users), ("communities", &communities.users)] {
            require!(
                users.iter().chain(&components.users).sum::<f64>() <= MAX_USERS.into(),
                format!("network.{name}.users"),
                "with the components' they can add up to at most {}",
                thousands(MAX_USERS)
            );
        }
        Ok(())
    }
}

fn check_columns(table: &str, most_rows: usize, columns: &[Column]) -> Result<(), Problem> {
    let (first, rows) = (columns[0].0, columns[0].1.len());
    for &(key, numbers, is_whole) in columns {
        let field = format!("network.{table}.{key}");
        require!(rows <= most_rows, field, "it can have at most {most_rows} numbers");
        require!(
            numbers.len() == rows,
            field,
            "it has {}, but {table}.{first} has {rows}",
            counted(numbers.len() as u32, "number")
        );
        let is_fit = !is_whole || numbers.iter().all(|number| number.fract() == 0.0);
        require!(is_fit, field, "its numbers must be whole");
    }
    Ok(())
}
