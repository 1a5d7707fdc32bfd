//! The look-alike's keys.

use crate::network::{LINKS, MEAN_DEGREE, USERS};
use crate::settings::{Kind, Parameter};
use crate::{MAX_LINKS, MAX_USERS};

const COUNTS: Kind = Kind::Numbers(1.0, MAX_USERS as f64);
const LINK_COUNTS: Kind = Kind::Numbers(0.0, MAX_LINKS as f64);
const DEGREES: Kind = Kind::Numbers(0.0, MAX_USERS as f64);
const SHARES: Kind = Kind::Numbers(0.0, 1.0);
const CLIQUES: Kind = Kind::Numbers(0.0, 10_000.0);
const PARTS: Kind = Kind::Numbers(0.0, 99.0);
const GROUPS: Kind = Kind::Numbers(0.0, 9999.0);
const SHARE: Kind = Kind::NumberOrNull(0.0, 1.0);
const FIGURE: Kind = Kind::NumberOrNull(-1.0, MAX_LINKS as f64);

/// In the order of `Steered::all`.
pub(super) const TARGETS: [Parameter; 5] = [
    Parameter::new(
        "transitivity",
        "Transitivity",
        SHARE,
        "How often two friends of someone are friends themselves.",
    ),
    Parameter::new(
        "clustering",
        "Mean local clustering",
        SHARE,
        "The same for each user, then averaged. An empty target is left free.",
    ),
    Parameter::new(
        "degree_assortativity",
        "Degree assortativity",
        Kind::NumberOrNull(-1.0, 1.0),
        "Above 0, the popular befriend the popular.",
    ),
    Parameter::new(
        "modularity",
        "Modularity",
        SHARE,
        "That of the communities that Louvain finds. It is met only at the real size.",
    ),
    Parameter::new(
        "path_length",
        "Mean path length",
        Kind::NumberOrNull(1.0, MAX_USERS as f64),
        "How many links it takes to reach someone. It is met only at the real size.",
    ),
];

pub(super) const ALL: &[Parameter] = &[
    USERS,
    LINKS,
    MEAN_DEGREE,
    TARGETS[0],
    TARGETS[1],
    TARGETS[2],
    TARGETS[3],
    TARGETS[4],
    Parameter::fitted("degrees.mean", DEGREES, "The mean degree of a row."),
    Parameter::fitted("degrees.users", COUNTS, "How many users have it."),
    Parameter::fitted("classes.degree", DEGREES, "The mean degree of a class."),
    Parameter::fitted("classes.clustering", SHARES, "Its mean local clustering."),
    Parameter::fitted("classes.friends", DEGREES, "The geometric mean of its friends' degrees."),
    Parameter::fitted(
        "classes.outside",
        SHARES,
        "The share of its ends of links that leave their community.",
    ),
    Parameter::fitted("communities.count", COUNTS, "How many communities a row stands for."),
    Parameter::fitted("communities.users", COUNTS, "Their users in all."),
    Parameter::fitted("communities.degree", DEGREES, "The mean degree of those."),
    Parameter::fitted(
        "communities.root_mean_square",
        DEGREES,
        "The root of their mean squared degree.",
    ),
    Parameter::fitted(
        "communities.geometric_mean",
        DEGREES,
        "The geometric mean of their degrees.",
    ),
    Parameter::fitted(
        "communities.hubs",
        DEGREES,
        "The mean of a community's three highest degrees.",
    ),
    Parameter::fitted(
        "communities.outside",
        SHARES,
        "The share of their ends of links that leave the community.",
    ),
    Parameter::fitted(
        "communities.beside",
        SHARES,
        "The part of that share which goes to other communities of the same group.",
    ),
    Parameter::fitted(
        "communities.group",
        GROUPS,
        "The number of their group. Communities that an attribute split from one share theirs.",
    ),
    Parameter::fitted("communities.clique", CLIQUES, "The size of a clique to plant in each."),
    Parameter::fitted(
        "communities.component",
        PARTS,
        "The number of the large component that they are in.",
    ),
    Parameter::fitted("components.count", COUNTS, "How many small components a row stands for."),
    Parameter::fitted("components.users", COUNTS, "Their users in all."),
    Parameter::fitted("components.links", LINK_COUNTS, "Their links in all."),
    Parameter::fitted("real.users", FIGURE, "The real network's users."),
    Parameter::fitted("real.links", FIGURE, "The real network's links."),
    Parameter::fitted("real.transitivity", FIGURE, "The real network's transitivity."),
    Parameter::fitted("real.clustering", FIGURE, "The real network's mean local clustering."),
    Parameter::fitted(
        "real.degree_assortativity",
        FIGURE,
        "The real network's degree assortativity.",
    ),
    Parameter::fitted("real.modularity", FIGURE, "The real network's Louvain modularity."),
    Parameter::fitted("real.path_length", FIGURE, "The real network's mean path length."),
    Parameter::fitted("real.components", FIGURE, "The real network's number of components."),
    Parameter::fitted(
        "real.largest_component",
        FIGURE,
        "The real network's users in the largest component.",
    ),
    Parameter::fitted("real.power_law_exponent", FIGURE, "The real network's power-law exponent."),
    Parameter::fitted(
        "real.communities",
        FIGURE,
        "The real network's number of Louvain communities.",
    ),
    Parameter::fitted("real.permanence", FIGURE, "The real network's permanence."),
    Parameter::fitted("real.diameter", FIGURE, "The real network's diameter."),
    Parameter::fitted("real.friendship_paradox", FIGURE, "The real network's friendship paradox."),
    Parameter::fitted("real.spectral_radius", FIGURE, "The real network's spectral radius."),
    Parameter::fitted("real.largest_core", FIGURE, "The real network's largest core number."),
];
