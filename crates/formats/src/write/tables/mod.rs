//! A data set as typed tables, which the formats `csv`, `sql`, `json`, `neo4j` and `parquet` write.

mod activity;
mod cell;
mod history;
mod network;
mod summaries;

use std::io;

use throng_core::Dataset;
use throng_core::communities::CommunityMethod;

pub(super) use cell::{Cell, Kind};
pub(super) use summaries::{EVERYONE, beside_everyone};

/// Takes one row after another.
pub(super) type Rows<'r> = &'r mut dyn FnMut(&[Cell]) -> io::Result<()>;

pub(super) struct Table<'a> {
    pub columns: Vec<Column>,
    /// So many of the first columns tell the rows apart, if any do.
    pub key: usize,
    rows: Box<dyn Fn(Rows) -> io::Result<()> + 'a>,
}

pub(super) struct Column {
    /// As in the CSV file.
    pub name: String,
    pub kind: Kind,
    /// The table whose key it holds.
    pub refers_to: Option<&'static str>,
    /// Whether its name is Throng's own, and so goes before an attribute's in a clash.
    pub is_fixed: bool,
}

fn column(name: &str, kind: Kind) -> Column {
    Column { name: name.into(), kind, refers_to: None, is_fixed: true }
}

impl Column {
    fn of(self, table: &'static str) -> Self {
        Self { refers_to: Some(table), ..self }
    }
}

impl<'a> Table<'a> {
    fn new(columns: Vec<Column>, key: usize, rows: impl Fn(Rows) -> io::Result<()> + 'a) -> Self {
        Self { columns, key, rows: Box::new(rows) }
    }

    pub fn for_each_row(&self, rows: Rows) -> io::Result<()> {
        (self.rows)(rows)
    }

    /// The columns' names as `spell` has them, numbered where a database would confuse two.
    pub fn distinct_names(&self, spell: impl Fn(&str) -> String) -> Vec<String> {
        let mut names = vec![String::new(); self.columns.len()];
        for is_fixed in [true, false] {
            for (at, column) in
                self.columns.iter().enumerate().filter(|(_, own)| own.is_fixed == is_fixed)
            {
                let plain = spell(&column.name);
                let numbered = (2..).map(|number| format!("{plain}_{number}"));
                let is_free = |name: &String| {
                    names.iter().all(|own| own.to_lowercase() != name.to_lowercase())
                };
                names[at] =
                    [plain.clone()].into_iter().chain(numbered).find(is_free).unwrap_or_default();
            }
        }
        names
    }
}

/// One of the tables that a data set may have.
#[derive(Debug)]
pub(super) struct Listed {
    pub name: &'static str,
    /// Its files in the formats `csv`, `neo4j` and `parquet`.
    pub files: [&'static str; 3],
    pub description: &'static str,
    pub is_due: fn(&Dataset) -> bool,
    pub of: fn(&Dataset) -> Table,
}

macro_rules! tables {
    ($($name:literal $description:literal $of:path, $is_due:expr;)+) => {
        /// In the order of the files.
        pub(super) const TABLES: &[Listed] = &[$(Listed {
            name: $name,
            files: [concat!($name, ".csv"), concat!("neo4j-", $name, ".csv"), concat!($name, ".parquet")],
            description: $description,
            is_due: $is_due,
            of: $of,
        },)+];
    };
}

tables! {
    "users" "Each user with their values" network::users, |_| true;
    "links" "Each link with its weight" network::links, |_| true;
    "frequencies" "Counts of each value, by community" summaries::frequencies, |_| true;
    "communities" "Each community's size and profile" summaries::communities, |_| true;
    "memberships" "All of each user's communities" network::memberships, may_overlap;
    "endorsements" "Who endorses whom for what" network::endorsements, |data| data.endorsements.is_some();
    "posts" "Posts, comments and reshares" activity::posts, has_activity;
    "likes" "Who likes which post" activity::likes, has_activity;
    "messages" "Private messages" activity::messages, has_activity;
    "history-users" "When each user was there" history::users, has_time;
    "history-links" "When each link was there" history::links, has_time;
    "history-memberships" "When users were in each community" history::memberships, has_time;
}

/// The tables that a data set has, each with its name in a database.
pub(super) fn tables_of(data: &Dataset) -> impl Iterator<Item = (String, Table<'_>)> {
    let due = TABLES.iter().filter(|own| (own.is_due)(data));
    due.map(|own| (own.name.replace('-', "_"), (own.of)(data)))
}

pub(super) fn has_time(data: &Dataset) -> bool {
    data.network.history.is_some()
}

pub(super) fn has_activity(data: &Dataset) -> bool {
    data.activity.is_some()
}

/// CIDLPA may find no overlap, and a script should not have to wonder whether it did.
fn may_overlap(data: &Dataset) -> bool {
    data.communities.overlaps.is_some()
        || matches!(data.recipe.communities, CommunityMethod::Cidlpa(_))
}
