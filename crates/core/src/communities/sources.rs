//! The settings of the methods that take communities as a ground truth: from the model, or from the
//! user's files.

use serde::{Deserialize, Serialize};

use super::{Communities, Context, Cover, MembershipsBuilder};
use crate::Problem;
use crate::graph::Labels;
use crate::history::MemberSpell;
use crate::network::{Answer, HEADER, Network};
use crate::settings::{Fields, Kind, Parameter, Settings, Unused, choices, settings, unused_if};
use crate::words::{missing_file, quoted, suggestion};

choices! {
    /// A method to score against a ground truth.
    Detector { Louvain "louvain" "Louvain", Leiden "leiden" "Leiden", Cidlpa "cidlpa" "CIDLPA" }
}

const COMPARE_WITH: Parameter = Parameter::new(
    "compare_with",
    "Score against them",
    Detector::KIND,
    "The measures say how well this method finds these communities.",
);

settings! {
    /// The communities that the network's model planted.
    #[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
    #[non_exhaustive]
    pub struct Planted {
        /// The method that the measures score against them.
        #[setting(shared COMPARE_WITH)]
        pub compare_with: Detector,
    }
}

impl Settings for Planted {
    const LABEL: &str = "As planted";
    const HELP: &str = "The model's own communities: the ground truth.";
    const PARAMETERS: &[Parameter] = Self::FIELDS;
}

impl Planted {
    pub(super) fn find(&self, Context { network, .. }: Context) -> Result<Communities, Problem> {
        let past =
            network.history.as_ref().map(|history| history.memberships.clone()).unwrap_or_default();
        Ok(planted(network, network.planted.as_ref().unwrap_or(&Cover::default()), past))
    }
}

/// The name under which users who are in no community appear.
pub(super) const OUTLIERS: &str = "outliers";

/// The communities that a model planted. Outliers go into a last community with that name, and are
/// left out of the scores. A model with outliers has already numbered the others from largest to
/// smallest.
pub(super) fn planted(network: &Network, cover: &Cover, past: Vec<MemberSpell>) -> Communities {
    let users = 0..cover.of_user.count();
    let unlisted = Vec::from_iter(users.clone().filter(|&user| cover.home(user).is_none()));
    // Users who leave their last community during the history are not outliers.
    if unlisted.is_empty() || network.history.is_some() {
        return Communities::of_cover(network, cover, past);
    }
    let homes = users.map(|user| cover.home(user).unwrap_or(cover.labels.count())).collect();
    let labels = Labels::from_sorted(cover.labels.iter().chain([OUTLIERS.into()]));
    Communities { unlisted, ..Communities::new(network, homes, labels) }
}

settings! {
    /// Communities that the caller reads from a file and hands to the pipeline.
    #[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
    #[non_exhaustive]
    pub struct CommunityFile {
        /// Users with their communities, or one community a line.
        #[setting("Community file", Kind::Text)]
        pub name: String,
        /// How the file lists its communities.
        #[setting("Each line holds", Layout::KIND, expert)]
        pub layout: Layout,
        /// Whether its first row names the columns.
        #[setting(shared HEADER)]
        pub header: Answer,
        /// A column's name, or its position from 1.
        ///
        /// If it is blank, the column is detected.
        #[setting("Community column", Kind::Text, expert)]
        pub column: String,
        /// The method that the measures score against them.
        #[setting(shared COMPARE_WITH)]
        pub compare_with: Detector,
    }
    form_starts_with: ["name", "compare_with"]
}

choices! {
    /// What the lines of a community file stand for.
    Layout {
        Auto "auto" "Detect",
        Pairs "pairs" "A user and their community",
        Lfr "lfr" "A user and all their communities (LFR)",
        Lines "lines" "A community's members",
        Circles "circles" "A name, then the members (SNAP circles)",
    }
}

impl Settings for CommunityFile {
    const LABEL: &str = "From a file";
    const HELP: &str = "Your own communities. Users who are not listed join their friends' \
                        community.";
    const PARAMETERS: &[Parameter] = Self::FIELDS;

    fn unused(&self) -> Vec<Unused> {
        let has_columns = matches!(self.layout, Layout::Auto | Layout::Pairs);
        unused_if(!has_columns, &["column"], "the chosen layout has no column of communities")
    }
}

impl CommunityFile {
    pub(super) fn find(&self, context: Context) -> Result<Communities, Problem> {
        let Some(memberships) = context.loaded else {
            let message = missing_file("community file", &self.name);
            return Err(Problem::new("communities.name", message));
        };
        memberships.on(context.network)
    }
}

settings! {
    /// Communities from something that the network's file says about its users.
    #[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
    #[non_exhaustive]
    pub struct ByAttribute {
        /// One from the network's file or its table of users, or a society's, such as Household.
        #[setting("Attribute", Kind::Text)]
        pub attribute: String,
        /// The method that the measures score against them.
        #[setting(shared COMPARE_WITH)]
        pub compare_with: Detector,
    }
}

impl Settings for ByAttribute {
    const LABEL: &str = "From a loaded attribute";
    const HELP: &str = "Users who share a value in your file, or in a society, form a community.";
    const PARAMETERS: &[Parameter] = Self::FIELDS;
}

impl ByAttribute {
    pub(super) fn find(&self, Context { network, .. }: Context) -> Result<Communities, Problem> {
        let Some(column) = network.columns.iter().find(|column| column.name == self.attribute)
        else {
            let advice =
                suggestion(&self.attribute, network.columns.iter().map(|c| c.name.as_str()));
            let message = match self.attribute.as_str() {
                _ if network.columns.is_empty() => {
                    "this network's users came with no attributes".into()
                }
                "" => advice,
                name => format!("the users have no attribute {}; {advice}", quoted(name)),
            };
            return Err(Problem::new("communities.attribute", message));
        };
        let mut memberships = MembershipsBuilder::default();
        for (id, user) in network.ids.iter().zip(0..) {
            if let Some(value) = column.get(user) {
                memberships.add(&id, value);
            }
        }
        memberships.finish().on(network)
    }
}
