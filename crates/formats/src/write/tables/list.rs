//! The one list of the tables. Every format that has tables writes all that are listed here.

use throng_core::Dataset;
use throng_core::communities::CommunityMethod;

use super::{Table, activity, contagion, history, link_split, network, society, summaries};
use crate::Format;

/// One of the tables that a data set may have.
#[derive(Debug)]
pub(crate) struct TableEntry {
    pub name: &'static str,
    /// Its files in the formats `csv`, `neo4j` and `parquet`.
    pub files: [&'static str; 3],
    pub description: &'static str,
    /// Neo4j's label for its rows. One in capitals makes them relationships, and not nodes.
    pub neo4j_label: &'static str,
    pub is_due: fn(&Dataset) -> bool,
    pub build: fn(&Dataset) -> Table,
}

impl TableEntry {
    /// Whether a format has this table for a data set. In Neo4j, only the memberships connect the
    /// users with their communities.
    pub fn is_due_in(&self, format: Format, data: &Dataset) -> bool {
        (self.is_due)(data) || format == Format::Neo4j && self.name == "memberships"
    }
}

macro_rules! tables {
    ($($name:literal $label:literal $description:literal $build:path, $is_due:expr;)+) => {
        /// In the order of the files.
        pub(crate) const TABLES: &[TableEntry] = &[$(TableEntry {
            name: $name,
            files: [
                concat!($name, ".csv"),
                concat!("neo4j-", $name, ".csv"),
                concat!($name, ".parquet"),
            ],
            description: $description,
            neo4j_label: $label,
            is_due: $is_due,
            build: $build,
        },)+];
    };
}

tables! {
    "users" "User" "Each user with their values" network::users, |_| true;
    "links" "KNOWS" "Each link with its weight" network::links, |_| true;
    "frequencies" "Frequency" "Counts of each value, by community" summaries::frequencies, |_| true;
    "communities" "Community" "Each community's size and profile" summaries::communities, |_| true;
    "households" "Household" "Each household's kind, size and place"
        society::households, is_society;
    "groups" "Group" "Each class and team, with its school or workplace"
        society::groups, is_society;
    "memberships" "MEMBER_OF" "All of each user's communities" network::memberships, may_overlap;
    "endorsements" "ENDORSES" "Who endorses whom for what" network::endorsements, has_skills;
    "posts" "Post" "Posts, comments and reshares" activity::posts, has_activity;
    "likes" "LIKES" "Who likes which post" activity::likes, has_activity;
    "messages" "MESSAGED" "Private messages" activity::messages, has_activity;
    "history-users" "UserSpell" "When each user was there" history::users, has_time;
    "history-links" "LinkSpell" "When each link was there" history::links, has_time;
    "history-memberships" "MemberSpell" "When users were in each community"
        history::memberships, has_time;
    "contagion" "ContagionDay" "Each day's states; the protected count as recovered"
        contagion::days, has_contagion;
    "infections" "Infection" "Who caught it when, and from whom"
        contagion::infections, has_contagion;
    "link-split" "SplitPair" "The pairs for training, validation and test"
        link_split::table, |data| link_split::split_of(data).is_some();
}

/// The tables that a data set has, each with its name in a database.
pub(crate) fn tables_of(data: &Dataset) -> impl Iterator<Item = (String, Table<'_>)> {
    let due = TABLES.iter().filter(|entry| (entry.is_due)(data));
    due.map(|entry| (entry.name.replace('-', "_"), (entry.build)(data)))
}

pub(crate) fn has_time(data: &Dataset) -> bool {
    data.network.history.is_some()
}

pub(crate) fn has_activity(data: &Dataset) -> bool {
    data.activity.is_some()
}

fn is_society(data: &Dataset) -> bool {
    data.network.society.is_some()
}

fn has_contagion(data: &Dataset) -> bool {
    data.contagion.is_some()
}

fn has_skills(data: &Dataset) -> bool {
    data.endorsements.is_some()
}

/// CIDLPA may find no overlap, and a script should not have to wonder whether it did.
fn may_overlap(data: &Dataset) -> bool {
    data.communities.overlaps.is_some()
        || matches!(data.recipe.communities, CommunityMethod::Cidlpa(_))
}
