use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::{Context, Network, Size};
use crate::Problem;
use crate::history::MAX_SNAPSHOTS;
use crate::settings::{Fields, Kind, Parameter, Settings, choices, settings};
use crate::words::missing_file;

settings! {
    /// A network that the caller reads from a file and hands to the pipeline. The settings correct
    /// what the reader would otherwise work out from the file; blank ones leave it to the reader.
    #[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
    #[non_exhaustive]
    pub struct NetworkFile {
        /// A link list, spreadsheet, GML, GraphML, GEXF, Pajek or matrix file.
        #[setting("Network file", Kind::Text)]
        pub name: String,
        /// Optional: ids with labels and attributes, which are carried into the output.
        #[setting("Table of users", Kind::Text)]
        pub table: String,
        /// A plain list of links counts as undirected.
        #[setting("Direction", Direction::KIND, expert)]
        pub direction: Direction,
        /// Whether a table's first row names its columns.
        #[setting(shared HEADER)]
        pub header: Answer,
        /// Where links start: a column's name, or its position from 1.
        #[setting("Source column", Kind::Text, expert)]
        pub source: String,
        /// Where links end.
        #[setting("Target column", Kind::Text, expert)]
        pub target: String,
        /// The links' weights, or none.
        ///
        /// It names a column or a link attribute; the text `none` turns weights off.
        #[setting("Weight column", Kind::Text, expert)]
        pub weight: String,
        /// When links were made, or none.
        ///
        /// It names a column; the text `none` turns times off.
        #[setting("Time column", Kind::Text, expert)]
        pub time: String,
        /// Which one to read, where the file has several.
        ///
        /// It may also name a graph.
        #[setting("Sheet or relation", Kind::Text, expert)]
        pub part: String,
        /// What the rows of a table stand for.
        #[setting("Table shape", Shape::KIND, expert)]
        pub shape: Shape,
        /// What stands between columns.
        #[setting("Separator", Separator::KIND, expert)]
        pub separator: Separator,
        /// How weights are written.
        #[setting("Decimal mark", Decimal::KIND, expert)]
        pub decimal: Decimal,
        /// Such as utf-8 or windows-1250, if accents look wrong.
        #[setting("Text encoding", Kind::Text, expert)]
        pub encoding: String,
        /// For GML, Pajek and igraph's GraphML, which number users as well as naming them.
        #[setting("User ids", Ids::KIND, expert)]
        pub ids: Ids,
        /// For links with dates.
        #[setting("A snapshot is", Period::KIND, expert)]
        pub period: Period,
        /// Cuts the times into this many equal parts instead.
        #[setting("Snapshots", Kind::WholeOrNull(1, MAX_SNAPSHOTS as u64), expert)]
        pub snapshots: Option<u32>,
        /// How many snapshots a link lasts each time that the file lists it. Without a number,
        /// links never end.
        #[setting("Links last", Kind::WholeOrNull(1, MAX_SNAPSHOTS as u64), expert)]
        pub lifetime: Option<u32>,
        /// For dates such as 01/02/2024.
        #[setting("Dates start with", Dates::KIND, expert)]
        pub dates: Dates,
        /// The column of the table of users that holds their ids, or none.
        ///
        /// The text `none` leaves out a table that is packed with the network.
        #[setting("Users are joined on", Kind::Text, expert)]
        #[serde(default)]
        pub join: String,
        /// Whether NA, null and the like stand for a missing friend, or are ids.
        #[setting("NA is nobody", Answer::KIND, expert)]
        #[serde(default)]
        pub missing: Answer,
    }
    form_starts_with: [
        "name", "table", "direction", "header", "source", "target", "weight", "time", "period",
        "snapshots", "lifetime", "dates", "join", "missing",
    ]
}

choices! {
    /// Whether links have a direction.
    Direction { Auto "auto" "As the file says", Undirected "undirected" "Undirected", Directed "directed" "Directed" }
}
choices! {
    /// An answer that may be left to the reader.
    Answer { Auto "auto" "Detect", Yes "yes" "Yes", No "no" "No" }
}
choices! {
    /// What a table holds.
    Shape {
        Auto "auto" "Detect",
        Links "links" "One link a row",
        Matrix "matrix" "An adjacency matrix",
        Snapshots "snapshots" "CIDLPA's snapshots",
        Pairs "pairs" "One pair a row, with 0 for no link",
        Lists "lists" "A user and their friends a row",
        Sif "sif" "A user, a relation and their friends (SIF)",
        TwoModeLinks "two-mode-links" "One link a row, between two kinds of users",
        TwoModeMatrix "two-mode-matrix" "A matrix of two kinds of users",
        Metis "metis" "METIS",
    }
}
choices! {
    /// What separates a table's columns.
    Separator { Auto "auto" "Detect", Comma "comma" "Comma", Semicolon "semicolon" "Semicolon", Tab "tab" "Tab", Space "space" "Spaces", Pipe "pipe" "Vertical bar" }
}
choices! {
    /// The decimal mark.
    Decimal { Auto "auto" "Detect", Point "point" "Point (1.5)", Comma "comma" "Comma (1,5)" }
}
choices! {
    /// What identifies users where a file both numbers and labels them.
    Ids { Auto "auto" "Labels, if all differ", Numbers "numbers" "The file's numbers" }
}

choices! {
    /// How long a snapshot of dated links is.
    Period { Auto "auto" "Whatever suits", Hour "hour" "An hour", Day "day" "A day", Week "week" "A week", Month "month" "A month", Year "year" "A year" }
}
choices! {
    /// What dates such as 01/02/2024 start with.
    Dates { Auto "auto" "Detect", DayFirst "day-first" "The day", MonthFirst "month-first" "The month" }
}

pub(crate) const HEADER: Parameter = Parameter::new(
    "header",
    "Header row",
    Answer::KIND,
    "Whether the first row names the columns.",
)
.expert();

impl Settings for NetworkFile {
    const LABEL: &str = "From a file";
    const HELP: &str = "Your own network. The file never leaves this device.";
    const PARAMETERS: &[Parameter] = Self::FIELDS;
}

impl NetworkFile {
    pub(super) fn size(&self) -> Size {
        Size::default()
    }

    pub(super) fn generate(&self, context: Context) -> Result<Arc<Network>, Problem> {
        let missing = || Problem::new("network.name", missing_file("network file", &self.name));
        context.loaded.cloned().ok_or_else(missing)
    }
}
