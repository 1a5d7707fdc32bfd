//! The flags that say how to read files. Most set a key of the recipe's `file` stages.

use std::path::PathBuf;

use clap::Args;
use throng::{NetworkModel, ParameterKind, SurveyReading};

#[derive(Args)]
#[command(next_help_heading = "Reading the network (detected unless given)")]
pub struct NetworkFlags {
    /// A table of users, with labels and attributes
    #[arg(long, value_name = "FILE")]
    pub users: Option<PathBuf>,
    /// That table's column with the ids, or `none` to leave out a table packed with the network
    #[arg(long, value_name = "COLUMN")]
    join: Option<String>,
    /// Whether links have a direction
    #[arg(long, value_parser = ["directed", "undirected"])]
    direction: Option<String>,
    /// Whether the first row names the columns
    #[arg(long, value_parser = ["yes", "no"])]
    header: Option<String>,
    /// Where links start: a column's name, or its position from 1
    #[arg(long, value_name = "COLUMN")]
    source: Option<String>,
    /// Where links end
    #[arg(long, value_name = "COLUMN")]
    target: Option<String>,
    /// The links' weights, or `none`
    #[arg(long, value_name = "COLUMN")]
    weight: Option<String>,
    /// When links were made, or `none`
    #[arg(long, value_name = "COLUMN")]
    time: Option<String>,
    /// How long a snapshot of dated links is
    #[arg(long, value_parser = ["hour", "day", "week", "month", "year"])]
    period: Option<String>,
    /// Cut the times into this many equal snapshots instead
    #[arg(long, value_name = "N")]
    snapshots: Option<u32>,
    /// For how many snapshots a link lasts each time that it is listed [default: for good]
    #[arg(long, value_name = "N")]
    lifetime: Option<u32>,
    /// What dates such as 01/02/2024 start with
    #[arg(long, value_name = "ORDER", value_parser = ["day-first", "month-first"])]
    dates: Option<String>,
    /// The sheet, relation or graph to read, where the file has several
    #[arg(long, value_name = "NAME")]
    part: Option<String>,
    /// What the rows of a table stand for
    #[arg(long, value_parser = keys("shape"))]
    shape: Option<String>,
    /// What stands between columns
    #[arg(long, value_parser = ["comma", "semicolon", "tab", "space", "pipe"])]
    separator: Option<String>,
    /// The decimal mark
    #[arg(long, value_parser = ["point", "comma"])]
    decimal: Option<String>,
    /// The text encoding, such as windows-1250
    #[arg(long, value_name = "NAME")]
    encoding: Option<String>,
    /// Whether NA, null and the like stand for nobody, rather than being ids
    #[arg(long, value_parser = ["yes", "no"])]
    missing: Option<String>,
    /// Keep the numbers of GML and Pajek as ids, rather than their labels
    #[arg(long, value_parser = ["auto", "numbers"])]
    ids: Option<String>,
}

#[derive(Args)]
#[command(next_help_heading = "Reading the communities (detected unless given)")]
pub struct CommunityFlags {
    /// What the lines of the community file stand for
    #[arg(long, value_name = "LAYOUT", value_parser = ["pairs", "lfr", "lines", "circles"])]
    community_layout: Option<String>,
    /// Whether the community file has a header
    #[arg(long, value_name = "HEADER", value_parser = ["yes", "no"])]
    community_header: Option<String>,
    /// The community file's column with the communities
    #[arg(long, value_name = "COLUMN")]
    community_column: Option<String>,
    /// Take the communities from this attribute of the users
    #[arg(long, value_name = "NAME", conflicts_with = "communities")]
    pub community_attribute: Option<String>,
}

#[derive(Args)]
#[command(next_help_heading = "Reading the table (detected unless given)")]
pub struct TableFlags {
    /// Whether the first row names the columns, or how many rows of headings there are
    #[arg(long, value_parser = ["yes", "no", "1", "2", "3", "4"])]
    header: Option<String>,
    /// How many lines stand above the table
    #[arg(long, value_name = "N")]
    skip: Option<u32>,
    /// A further code for "no answer", COLUMN=CODE for one column, or `none` to take NA, -99 and
    /// the like as answers
    #[arg(long, value_name = "CODE", allow_negative_numbers = true)]
    missing: Vec<String>,
    /// What dates such as 01/02/2024 start with
    #[arg(long, value_name = "ORDER", value_parser = keys("dates"))]
    dates: Option<String>,
    /// The decimal mark, for numbers such as 1,250
    #[arg(long, value_parser = keys("decimal"))]
    decimal: Option<String>,
    /// What stands between columns
    #[arg(long, value_parser = keys("separator"))]
    separator: Option<String>,
    /// The sheet or file to read, where there are several
    #[arg(long, value_name = "NAME")]
    part: Option<String>,
    /// The text encoding, such as windows-1250
    #[arg(long, value_name = "NAME")]
    encoding: Option<String>,
}

impl TableFlags {
    pub fn reading(&self) -> serde_json::Result<SurveyReading> {
        let or_auto = |flag: &Option<String>| flag.clone().unwrap_or("auto".into());
        let header =
            self.header.as_ref().map(|rows| rows.parse().unwrap_or(u32::from(rows == "yes")));
        serde_json::from_value(serde_json::json!({
            "header": header,
            "skip": self.skip,
            "missing": self.missing,
            "dates": or_auto(&self.dates),
            "decimal": or_auto(&self.decimal),
            "separator": or_auto(&self.separator),
            "part": self.part.as_deref().unwrap_or_default(),
            "encoding": self.encoding.as_deref().unwrap_or_default(),
        }))
    }
}

/// The values of one of a network file's settings, but for the first, which leaves it to the
/// reader.
fn keys(setting: &str) -> Vec<&'static str> {
    let parameters = NetworkModel::File(Default::default()).variant().parameters;
    let kind = parameters.iter().find(|known| known.key == setting).map(|known| known.kind);
    let Some(ParameterKind::Choice(choices)) = kind else { return Vec::new() };
    choices.iter().skip(1).map(|(key, _)| *key).collect()
}

impl NetworkFlags {
    /// The recipe's paths with the values given for them.
    pub fn settings(&self) -> impl Iterator<Item = (&'static str, serde_json::Value)> {
        let flags = [
            ("network.direction", &self.direction),
            ("network.header", &self.header),
            ("network.source", &self.source),
            ("network.target", &self.target),
            ("network.weight", &self.weight),
            ("network.time", &self.time),
            ("network.period", &self.period),
            ("network.dates", &self.dates),
            ("network.part", &self.part),
            ("network.shape", &self.shape),
            ("network.separator", &self.separator),
            ("network.decimal", &self.decimal),
            ("network.encoding", &self.encoding),
            ("network.ids", &self.ids),
            ("network.join", &self.join),
            ("network.missing", &self.missing),
        ];
        let numbers = [("network.snapshots", self.snapshots), ("network.lifetime", self.lifetime)];
        given(flags)
            .chain(numbers.into_iter().filter_map(|(path, value)| Some((path, value?.into()))))
    }
}

impl CommunityFlags {
    /// The recipe's paths with the values given for them.
    pub fn settings(&self) -> impl Iterator<Item = (&'static str, serde_json::Value)> {
        given([
            ("communities.layout", &self.community_layout),
            ("communities.header", &self.community_header),
            ("communities.column", &self.community_column),
        ])
    }
}

fn given<'a>(
    flags: impl IntoIterator<Item = (&'static str, &'a Option<String>)>,
) -> impl Iterator<Item = (&'static str, serde_json::Value)> {
    flags.into_iter().filter_map(|(path, value)| Some((path, value.as_deref()?.into())))
}

/// The flag that sets a path of the recipe.
pub fn flag_for(path: &str) -> String {
    format!("--{}", path.replace("network.", "").replace("communities.", "community-"))
}
