//! What was achieved, beside what was requested.

use std::collections::BTreeMap;
use std::sync::Arc;

use serde::{Deserialize, Serialize};

use crate::communities::Communities;
use crate::measures::rounded;
use crate::memo::{Earlier, StageInputs};
use crate::network::{Network, SocietyReport, Target};
use crate::people::report::attribute_reports;
pub use crate::people::report::{
    AttributeReport, Conflict, CostOfRules, RuleReport, SeedReport, ValueReport,
};
use crate::people::{People, PeopleSettings, Seeds};
use crate::warning::messages;
use crate::words::{counted, thousands};
use crate::{Problem, Warning, WarningCode};

/// The report warns from this many rows of frequencies, which take about 50 MB.
const MANY_ROWS: u64 = 1_000_000;

/// What was achieved, beside what was requested. It is saved as `report.json`.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Report {
    /// How many users there are.
    pub users: u32,
    /// How many pairs of users are linked.
    pub links: u32,
    /// How many arcs there are, if the network is directed.
    pub arcs: Option<u32>,
    /// How many communities are somebody's home.
    pub communities: u32,
    /// How many further ones there are, whose members all have their home in another.
    #[serde(default)]
    pub communities_without_home: u32,
    /// The communities' modularity.
    pub modularity: f64,
    /// The share of links inside the planted communities, where the model was asked for one.
    #[serde(default)]
    pub inside: Option<Target>,
    /// What else the model was asked for, by the key of its setting.
    #[serde(default)]
    pub targets: BTreeMap<String, Target>,
    /// The pyramid and the households, if the network is a society.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub society: Option<SocietyReport>,
    /// The seeds, and the δ test.
    pub seeds: SeedReport,
    /// The mean of the attributes' total variation.
    pub total_variation: Option<f64>,
    /// The mean of the attributes' profile share.
    pub profile_share: Option<f64>,
    /// The mean of the attributes' assortativity.
    pub assortativity: Option<f64>,
    /// How many users have the class YES.
    pub class_yes: u32,
    /// Profile values that do not lead their community.
    pub conflicts: Vec<Conflict>,
    /// Anything else that departs from what was asked.
    pub warnings: Vec<String>,
    /// Each attribute's figures.
    pub attributes: Vec<AttributeReport>,
}

fn mean(numbers: impl Iterator<Item = f64>) -> Option<f64> {
    let (sum, count) = numbers.fold((0.0, 0.0), |(sum, count), number| (sum + number, count + 1.0));
    (count > 0.0).then(|| rounded(sum / count))
}

/// Puts the stages' own figures together.
#[derive(PartialEq)]
pub(crate) struct ReportInputs {
    /// About the recipe's settings that change nothing.
    pub no_effect: Vec<Warning>,
    pub settings: Arc<PeopleSettings>,
    pub network: Earlier<Network>,
    pub communities: Earlier<Communities>,
    pub seeds: Earlier<Seeds>,
    pub people: Earlier<People>,
}

impl StageInputs for ReportInputs {
    type Output = Report;

    fn compute(&self) -> Result<Arc<Report>, Problem> {
        let (settings, network) = (&self.settings, &self.network.get());
        let (communities, people) = (&self.communities.get(), &self.people.get());
        let (attributes, mut conflicts) = attribute_reports(&network.graph, communities, people);
        // A society has no profiles unless its recipe gives some, so there was no wish to miss.
        conflicts.retain(|_| network.society.is_none() || !settings.profiles.is_empty());
        let of_stages = warnings(settings, network, communities, people, &attributes);
        let warnings = messages(&[&self.no_effect[..], &of_stages].concat());
        Ok(Arc::new(Report {
            users: network.graph.users(),
            links: network.graph.links(),
            arcs: network.arcs(),
            communities: communities.count(),
            communities_without_home: communities.without_home().count() as u32,
            modularity: rounded(communities.modularity),
            inside: network.inside,
            targets: network.targets.clone(),
            society: network.society.as_ref().map(|society| society.report.clone()),
            seeds: SeedReport::new(&self.seeds.get(), &settings.spread),
            total_variation: mean(
                attributes.iter().filter(|a| !a.values.is_empty()).map(|a| a.total_variation),
            ),
            profile_share: mean(attributes.iter().filter_map(|a| a.profile_share)),
            assortativity: mean(attributes.iter().filter_map(|a| a.assortativity)),
            class_yes: people.class.iter().filter(|&&yes| yes).count() as u32,
            conflicts,
            warnings,
            attributes,
        }))
    }
}

/// What [`Report::warnings`] says about the stages, with the codes.
pub(crate) fn warnings(
    settings: &PeopleSettings,
    network: &Network,
    communities: &Communities,
    people: &People,
    attributes: &[AttributeReport],
) -> Vec<Warning> {
    let mut warnings = network.coded_warnings();
    warnings.extend(communities.coded_warnings());
    warnings.extend(crate::people::report::warnings(people, attributes));
    warnings.extend(settings.assignment_warning(communities));
    warnings.extend(network.society.iter().flat_map(|_| settings.contradictions_with_society()));
    warnings.extend(loner_warning(network, communities, people));
    warnings
}

/// The frequencies have a row for every community and value, so many communities of a single user
/// make the files very large.
fn loner_warning(network: &Network, communities: &Communities, people: &People) -> Option<Warning> {
    let is_loner =
        |members: &&[u32]| matches!(members, &&[user] if network.graph.degree(user) == 0);
    let loners = communities.members.iter().filter(is_loner).count() as u64;
    let values: usize = people.attributes.iter().map(|attribute| attribute.values.len()).sum();
    let rows = loners * values as u64;
    (rows > MANY_ROWS).then(|| {
        let message = format!(
            "{} without links are each a community, which adds {} rows to the frequencies. \
             Louvain and Leiden can pool users without links (communities.pool_unlinked=true).",
            counted(loners, "user"),
            thousands(rows)
        );
        Warning::new(WarningCode::LargeOutput, "communities", message)
    })
}

impl Report {
    /// The size of the result, as in "1,000 users, 10,000 links, 10 communities".
    pub fn headline(&self) -> String {
        let links = self.arcs.unwrap_or(self.links);
        let communities = self.communities + self.communities_without_home;
        [(self.users, "user"), (links, "link"), (communities, "community")]
            .map(|(number, noun)| counted(number, noun))
            .join(", ")
    }
}
