//! The command's flags and their help.

use std::path::PathBuf;

use anyhow::{Result, anyhow, ensure};
use clap::{Args, Parser, Subcommand, ValueEnum};
use throng::{Dataset, Export, Format, Outcome, OutputFile};

use crate::reading_flags::{CommunityFlags, NetworkFlags, TableFlags};
use crate::review::ColumnFlags;

/// Makes realistic, entirely invented social networks: people, links and communities.
#[derive(Parser)]
#[command(name = "throng", bin_name = "throng", version, args_override_self = true)]
pub struct Arguments {
    #[command(subcommand)]
    pub command: Command,
}

#[derive(Subcommand)]
pub enum Command {
    /// Generate a data set from a recipe
    #[command(after_help = "Examples:
  throng generate --preset town --set network.users=20000 --out data
  throng generate --preset microblog --set people.locale=de --format postgres --out data
  throng generate --preset medici --set network.users=50000 --set network.links=250000 --out data
  throng generate config.xml --graph links.csv --communities communities.csv --out data")]
    Generate(Box<Generate>),
    /// Print a network's measures as JSON
    Inspect(Box<Inspect>),
    /// Print the recipe of a look-alike of a real network
    Fit(Box<Fit>),
    /// Print a recipe whose people resemble a table's rows
    #[command(after_help = "Examples:
  throng learn survey.csv --review
  throng learn survey.csv --drop Comments --kind Country=category > recipe.json")]
    Learn(Box<Learn>),
    /// Run a recipe over several values and seeds, and write each run's measures to sweep.csv
    #[command(after_help = "Example:
  throng sweep --set network.model=lfr --vary network.mixing=0.1,0.3,0.5,0.7 --seeds 5 --out sweep")]
    Sweep(Box<Sweep>),
    /// Print how well found communities agree with the true ones, as JSON
    #[command(after_help = "Example:
  throng score data/users.csv found.csv")]
    Score(Box<Score>),
    /// List the presets, or print one's recipe
    Presets {
        /// The preset whose recipe to print
        name: Option<String>,
    },
}

#[derive(Args)]
pub struct Generate {
    /// Throng's JSON, or a MEDICI XML configuration [default: the preset `default`]
    pub recipe: Option<PathBuf>,
    /// Start from a preset instead (see `throng presets`)
    #[arg(long, value_name = "NAME", conflicts_with = "recipe")]
    pub preset: Option<String>,
    /// Use this network instead of the recipe's
    #[arg(long, value_name = "FILE")]
    pub graph: Option<PathBuf>,
    /// Use these communities instead of the recipe's
    #[arg(long, value_name = "FILE")]
    pub communities: Option<PathBuf>,
    /// Add or replace attributes, from rows of attribute, value and frequency
    #[arg(long, value_name = "FILE")]
    pub attributes: Option<PathBuf>,
    /// The random seed
    #[arg(long, value_name = "N")]
    pub seed: Option<u64>,
    /// Change one value of the recipe, such as network.users=50000
    #[arg(long, value_name = "KEY=VALUE")]
    pub set: Vec<String>,
    /// The format of the files
    #[arg(long, default_value = Format::default().key(), value_parser = format_keys())]
    pub format: String,
    /// For npz: the column to predict [default: community]
    #[arg(long, value_name = "NAME")]
    pub label: Option<String>,
    /// The CSVs' separator; semicolon (with decimal commas) and tab are for Excel
    #[arg(long, value_name = "NAME", default_value = "comma")]
    #[arg(value_parser = ["comma", "semicolon", "tab"])]
    pub out_separator: String,
    /// Start CSVs that have commas with a byte-order mark, so that Excel reads them as UTF-8
    #[arg(long)]
    pub byte_order_mark: bool,
    /// The folder to write to; it is made if missing
    #[arg(long, value_name = "DIR")]
    pub out: PathBuf,
    /// Print only errors, warnings, and what was guessed or left out
    #[arg(long, short)]
    pub quiet: bool,
    #[command(flatten)]
    pub network_flags: NetworkFlags,
    #[command(flatten)]
    pub community_flags: CommunityFlags,
}

fn format_keys() -> Vec<&'static str> {
    Format::ALL.iter().map(|format| format.key()).collect()
}

impl Generate {
    pub fn export(&self) -> Result<Export> {
        let json = serde_json::json!({ "format": self.format, "separator": self.out_separator });
        let mut export: Export = serde_json::from_value(json)?;
        export.byte_order_mark = self.byte_order_mark;
        Ok(export)
    }

    pub fn files(&self, data: &Dataset) -> Result<Outcome<Vec<OutputFile>>> {
        let mut export = self.export()?;
        if let Some(label) = &self.label {
            ensure!(export.format == Format::Npz, "--label needs --format npz");
            export =
                throng::choose_label(data, export, label).map_err(|error| anyhow!("--{error}"))?;
        }
        Ok(throng::list_files(data, export)?)
    }
}

#[derive(Args)]
pub struct Inspect {
    /// A network in any format that Throng reads
    pub file: PathBuf,
    /// Its communities
    #[arg(long, value_name = "FILE")]
    pub communities: Option<PathBuf>,
    /// The method that finds communities, or is scored against those given
    #[arg(long, default_value = "louvain", value_parser = ["louvain", "leiden", "cidlpa"])]
    pub method: String,
    /// The random seed of that method
    #[arg(long, value_name = "N", default_value_t = 1)]
    pub seed: u64,
    #[command(flatten)]
    pub network_flags: NetworkFlags,
    #[command(flatten)]
    pub community_flags: CommunityFlags,
}

#[derive(Args)]
pub struct Fit {
    /// A network in any format that Throng reads
    pub file: PathBuf,
    /// The random seed of the search and of the recipe
    #[arg(long, value_name = "N", default_value_t = 1)]
    pub seed: u64,
    /// The model of the recipe
    #[arg(long, value_enum, default_value_t)]
    pub model: FitModel,
    /// Keep the exact degrees and community sizes, even those of a single user
    #[arg(long)]
    pub exact: bool,
    #[command(flatten)]
    pub column_flags: ColumnFlags,
    #[command(flatten)]
    pub network_flags: NetworkFlags,
}

#[derive(Clone, Copy, Default, PartialEq, ValueEnum)]
pub enum FitModel {
    /// Steered to the network's totals
    #[default]
    LookAlike,
    /// The growth model, which has a history but matches less closely
    Growth,
}

#[derive(Args)]
pub struct Learn {
    /// A table with a row for each person
    pub table: PathBuf,
    /// Replace only this recipe's people, instead of starting a recipe with a user for each row
    #[arg(long, value_name = "RECIPE")]
    pub into: Option<PathBuf>,
    /// Do not generate the double to compare it with the table, which saves time
    #[arg(long)]
    pub no_comparison: bool,
    #[command(flatten)]
    pub column_flags: ColumnFlags,
    #[command(flatten)]
    pub table_flags: TableFlags,
}

#[derive(Args)]
pub struct Sweep {
    /// A setting and its values; given several, every combination is run
    #[arg(long, value_name = "KEY=A,B,C", required = true)]
    pub vary: Vec<String>,
    /// How many seeds each combination gets, counting up from the recipe's
    #[arg(long, value_name = "N", default_value_t = 1)]
    pub seeds: u32,
    /// Also write each run's data set, in a folder of its own
    #[arg(long)]
    pub keep: bool,
    #[command(flatten)]
    pub each: Generate,
}

#[derive(Args)]
pub struct Score {
    /// The true communities, such as Throng's users.csv, or memberships.csv where they overlap
    pub truth: PathBuf,
    /// The communities that a method found; the --community flags are about this file
    #[arg(id = "communities", value_name = "FOUND")]
    pub found: PathBuf,
    /// The network, whose links decide the main community of a user who is in several
    #[arg(long, value_name = "FILE")]
    pub graph: Option<PathBuf>,
    #[command(flatten)]
    pub network_flags: NetworkFlags,
    #[command(flatten)]
    pub community_flags: CommunityFlags,
}

#[test]
fn every_subcommand_is_consistent() {
    <Arguments as clap::CommandFactory>::command().debug_assert();
}
