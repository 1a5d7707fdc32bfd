//! The people's part of the report.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use super::{Attribute, Column, People, PeopleSettings, Role, Seeds, Spread};
use crate::communities::Communities;
use crate::graph::Graph;
use crate::measures::{attribute_assortativity, rounded};
use crate::words::{listed, percent, quoted, shortened};

/// The seeds, and the δ test.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct SeedReport {
    /// How many seeds there are.
    pub count: u32,
    /// The largest share of users that could have been seeds.
    pub requested_share: f64,
    /// The share of users who are seeds or their neighbours.
    pub coverage: f64,
    /// The Kolmogorov distance in degree between those users and everyone.
    pub degree_distance: f64,
    /// The same for local clustering.
    pub clustering_distance: f64,
    /// The distance allowed.
    pub delta: f64,
    /// Whether both distances are within it.
    pub within_delta: bool,
    /// The weight on authority, against chance, in choosing the seeds.
    pub authority_weight: f64,
}

/// One attribute's figures.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct AttributeReport {
    /// The attribute's name.
    pub name: String,
    /// Half the summed gaps between requested and generated shares.
    pub total_variation: f64,
    /// The share who hold their profile's value, of the users whose profile has one.
    pub profile_share: Option<f64>,
    /// Newman's assortativity.
    pub assortativity: Option<f64>,
    /// How many users were moved for exact frequencies.
    pub moved: u32,
    /// Each value's figures.
    pub values: Vec<ValueReport>,
}

/// One value's figures.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct ValueReport {
    /// The value's name.
    pub name: String,
    /// The share that was requested.
    pub requested: f64,
    /// The share who hold it.
    pub share: f64,
    /// How many hold it.
    pub count: u32,
}

/// A profile value that is not the most common one in communities that want it.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Conflict {
    /// The attribute's name.
    pub attribute: String,
    /// The value's name.
    pub value: String,
    /// The communities where another value leads.
    pub communities: Vec<String>,
    /// The share of all users that the value was requested for.
    pub requested: f64,
    /// The share of all users in communities whose profile has the value.
    pub wanted: f64,
    /// The same in plain words.
    pub message: String,
}

impl SeedReport {
    pub(crate) fn new(seeds: &Seeds, settings: &Spread) -> Self {
        let with_role = |role: Role| seeds.roles.iter().filter(|&&own| own == role).count() as u32;
        let users = seeds.roles.len().max(1) as f64;
        Self {
            count: with_role(Role::Seed),
            requested_share: settings.seed_share,
            coverage: rounded(1.0 - f64::from(with_role(Role::Other)) / users),
            degree_distance: rounded(seeds.degree_distance),
            clustering_distance: rounded(seeds.clustering_distance),
            delta: settings.delta,
            within_delta: seeds.is_within(settings.delta),
            authority_weight: seeds.authority_weight,
        }
    }
}

/// Each attribute's figures, and the conflicts with the worst first.
pub(crate) fn attribute_reports(
    graph: &Graph,
    communities: &Communities,
    people: &People,
    settings: &PeopleSettings,
) -> (Vec<AttributeReport>, Vec<Conflict>) {
    let (mut attributes, mut conflicts) = (Vec::new(), Vec::new());
    for (place, attribute) in settings.attributes.iter().enumerate() {
        let (column, wanted) = (&people.columns[place], &people.profiles.values[place]);
        let fit = ProfileFit::of(attribute, column, wanted, communities);
        conflicts.extend(fit.conflicts(attribute, communities));
        attributes.push(AttributeReport::new(graph, attribute, column, fit.share()));
    }
    let spare_share = |conflict: &Conflict| conflict.requested - conflict.wanted;
    conflicts.sort_by(|a, b| spare_share(a).total_cmp(&spare_share(b)));
    (attributes, conflicts)
}

impl AttributeReport {
    fn new(
        graph: &Graph,
        attribute: &Attribute,
        column: &Column,
        profile_share: Option<f64>,
    ) -> Self {
        let users = graph.users();
        let counts = column.counts(attribute.values.len(), 0..users);
        let values: Vec<ValueReport> =
            (attribute.values.iter().zip(attribute.shares()).zip(counts))
                .map(|((value, requested), count)| ValueReport {
                    name: value.name.clone(),
                    requested: rounded(requested),
                    share: rounded(f64::from(count) / f64::from(users.max(1))),
                    count,
                })
                .collect();
        Self {
            name: attribute.name.clone(),
            total_variation: rounded(
                values.iter().map(|v| (v.share - v.requested).abs() / 2.0).sum(),
            ),
            profile_share,
            assortativity: attribute_assortativity(graph, &column.values).map(rounded),
            moved: column.moved.len() as u32,
            values,
        }
    }
}

/// How the communities' members match their profiles in one attribute.
struct ProfileFit {
    holders: u32,
    /// By value: the users of the communities that want it.
    wanting: Vec<u32>,
    /// By value: the communities that want it, but where another is more common.
    outnumbered: BTreeMap<usize, Vec<u32>>,
}

impl ProfileFit {
    fn of(
        attribute: &Attribute,
        column: &Column,
        wanted: &[Option<u16>],
        communities: &Communities,
    ) -> Self {
        let values = attribute.values.len();
        let mut fit = Self { holders: 0, wanting: vec![0; values], outnumbered: BTreeMap::new() };
        for ((members, wanted), community) in communities.members.iter().zip(wanted).zip(0..) {
            let Some(wanted) = wanted.map(usize::from) else { continue };
            let counts = column.counts(values, members.iter().copied());
            fit.holders += counts[wanted];
            fit.wanting[wanted] += members.len() as u32;
            if counts.iter().any(|&count| count > counts[wanted]) {
                fit.outnumbered.entry(wanted).or_default().push(community);
            }
        }
        fit
    }

    fn share(&self) -> Option<f64> {
        let wanting: u32 = self.wanting.iter().sum();
        (wanting > 0).then(|| rounded(f64::from(self.holders) / f64::from(wanting)))
    }

    fn conflicts(&self, attribute: &Attribute, communities: &Communities) -> Vec<Conflict> {
        let shares = attribute.shares();
        let conflict = |(&value, outnumbered): (&usize, &Vec<u32>)| {
            let requested = rounded(shares[value]);
            let wanted = rounded(f64::from(self.wanting[value]) / communities.of_user.len() as f64);
            let labels: Vec<String> =
                outnumbered.iter().map(|&c| communities.labels.get(c).into()).collect();
            let cause = if wanted > requested {
                let (requested, wanted) = (percent(requested), percent(wanted));
                format!(
                    "it is requested for {requested} of users, but profiles want it for {wanted}"
                )
            } else {
                "more of the members came by another value".into()
            };
            let name = &attribute.values[value].name;
            let message = format!(
                "{} {} does not lead {} {}: {cause}.",
                shortened(&attribute.name, 60),
                quoted(name),
                if labels.len() == 1 { "community" } else { "communities" },
                listed(labels.iter().map(|label| shortened(label, 40)), "and"),
            );
            let attribute = attribute.name.clone();
            Conflict {
                attribute,
                value: name.clone(),
                communities: labels,
                requested,
                wanted,
                message,
            }
        };
        self.outnumbered.iter().map(conflict).collect()
    }
}
