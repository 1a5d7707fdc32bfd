//! What the reader tells the user about a network's file.

use serde::{Deserialize, Serialize};
use throng_core::network::Separator;
use throng_core::words::{counted, listed, quoted};

/// What the reader understood of a network's file.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Reading {
    /// The format's name.
    pub format: String,
    /// How many users there are.
    pub users: u32,
    /// How many pairs of users are linked.
    pub links: u32,
    /// How many arcs there are, if links have a direction.
    #[serde(default)]
    pub arcs: Option<u32>,
    /// How many snapshots the file's times were cut into. The counts above are of the last.
    pub snapshots: Option<u32>,
    /// Whether links have a direction.
    pub directed: bool,
    /// Whether links have weights.
    pub weighted: bool,
    /// How many links from a user to themselves were dropped.
    pub loops: u32,
    /// How many repeated links were merged.
    pub duplicates: u32,
    /// The names of the users' attributes.
    pub user_attributes: Vec<String>,
    /// How a list of links was split into columns.
    pub table: Option<TableReading>,
    /// What was assumed or left out.
    pub notes: Vec<String>,
    /// Why the result may not be what the file means. They are also among the network's warnings.
    #[serde(default)]
    pub warnings: Vec<String>,
    /// The column of the table of users that holds their ids.
    #[serde(default)]
    pub joined_on: Option<String>,
    /// Every column of the table of users.
    #[serde(default)]
    pub user_columns: Vec<String>,
}

/// How a list of links was split into columns. Columns go by name, or by position from 1.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct TableReading {
    /// What separates the columns.
    pub separator: Separator,
    /// Whether a row names the columns.
    pub header: bool,
    /// Every column.
    pub columns: Vec<String>,
    /// Where links start.
    pub source: String,
    /// Where links end.
    pub target: String,
    /// The column with weights.
    pub weight: Option<String>,
    /// The column with times.
    pub time: Option<String>,
    /// The column with the times at which links end.
    pub end: Option<String>,
    /// The first few rows.
    pub rows: Vec<Vec<String>>,
    /// Whether the columns' roles were guessed from their cells, rather than named or chosen.
    #[serde(default)]
    pub guessed: bool,
}

impl TableReading {
    /// Each role, with the column that has it.
    pub fn roles(&self) -> [(&'static str, Option<&String>); 5] {
        [
            ("source", Some(&self.source)),
            ("target", Some(&self.target)),
            ("weight", self.weight.as_ref()),
            ("time", self.time.as_ref()),
            ("end", self.end.as_ref()),
        ]
    }
}

impl Reading {
    /// The reading in one sentence.
    pub fn summary(&self) -> String {
        // Links are counted as in the status line and `links.csv`, where each arc is one.
        let links = match self.arcs.filter(|&arcs| arcs != self.links) {
            Some(arcs) => {
                format!("{} between {}", counted(arcs, "link"), counted(self.links, "pair"))
            }
            None => counted(self.links, "link"),
        };
        let mut parts = vec![counted(self.users, "user"), links];
        parts.push(if self.directed { "directed" } else { "undirected" }.into());
        parts.extend(self.weighted.then(|| "weighted".into()));
        parts.extend((self.loops > 0).then(|| format!("{} dropped", counted(self.loops, "loop"))));
        parts.extend(
            (self.duplicates > 0)
                .then(|| format!("{} merged", counted(self.duplicates, "duplicate"))),
        );
        parts.extend(self.snapshots.map(|snapshots| counted(snapshots, "snapshot")));
        format!("{}: {}.", self.format, parts.join(", "))
    }

    /// One sentence for each thing that was dropped, merged or guessed, for callers that do not
    /// show the whole reading.
    pub fn assumptions(&self) -> Vec<String> {
        let summary = (self.loops > 0 || self.duplicates > 0).then(|| self.summary());
        let is_guessed = self.table.as_ref().is_some_and(|table| table.guessed);
        let columns = self.columns().filter(|_| is_guessed);
        summary.into_iter().chain(columns).chain(self.notes.clone()).collect()
    }

    /// The one of the notes that names the column of users' ids.
    #[doc(hidden)]
    pub fn join_note(&self) -> Option<String> {
        let column = quoted(self.joined_on.as_ref()?);
        Some(format!("The table of users is joined on its column {column}."))
    }

    /// Which columns were used for what, if the file is a list of links.
    pub fn columns(&self) -> Option<String> {
        let table = self.table.as_ref()?;
        let name = |column: &String| if table.header { quoted(column) } else { column.clone() };
        let used = table
            .roles()
            .into_iter()
            .filter_map(|(role, column)| Some(format!("{} is the {role}", name(column?))));
        Some(format!("Column {}.", listed(used, "and")))
    }
}
