//! Realistic, entirely invented social networks: people, their links and their communities.
//!
//! A [`Recipe`] says what to make, and a [`Session`] makes it. The result is a [`Dataset`], which
//! you can read as typed [tables](Table) or [write](write()) as files. The same recipe gives the
//! same bytes here, in Throng's page and in its command, which both call this crate.
//!
//! ```
//! use throng::{DataType, Export, NoFiles, Recipe, Session, Table, Value};
//!
//! let recipe = Recipe::preset("town")?.with("network.users", 500.into())?;
//! let run = Session::new().run(&recipe, &NoFiles, &mut |_progress| {})?;
//! for warning in &run.warnings {
//!     eprintln!("{}: {warning}", warning.code.key());
//! }
//!
//! let users = Table::of(&run.value, "users").expect("every data set has users");
//! let age = users.columns().iter().position(|column| column.name == "Age").unwrap();
//! assert_eq!(users.columns()[age].data_type, DataType::Int32);
//! let mut adults = 0;
//! users.for_each_row(|row| adults += u32::from(matches!(row[age], Value::Integer(18..))));
//! assert_eq!(adults, 500);
//!
//! let mut csv = Vec::new();
//! throng::write(&run.value, Export::default(), Some("links.csv"), &mut csv, &mut |_| {})?;
//! assert!(csv.starts_with(b"source,target,weight\n"));
//! # Ok::<(), throng::Error>(())
//! ```
//!
//! | To | Call |
//! |---|---|
//! | Put a file into a recipe | [`open`] |
//! | Make a data set | [`Session::run`] |
//! | Measure a network | [`Session::inspect`] |
//! | Make people like the rows of a table | [`review`], then [`learn`] |
//! | Make a look-alike of a network | [`Session::review`], then [`Session::fit`] |
//! | Compare found communities with the true ones | [`score`] |
//! | Run a recipe over several values and seeds | [`Session::sweep`] |
//! | Write files | [`write()`], or [`list_files`] to write each on its own |
//!
//! Each of these returns an [`Outcome`], which has the result with its notes and warnings, or an
//! [`Error`]. The crate touches neither the disk nor the browser, and reads through the trait
//! [`Files`]. A file that can be read in several ways is never guessed at. The error is then a
//! question, and each of its answers is a change to the recipe:
//!
//! ```
//! use std::collections::BTreeMap;
//! use throng::{ErrorCode, FileRole, Recipe, Session};
//!
//! let files = BTreeMap::from([("links.tsv", "Ada\tBo\t1,250\nBo\tCy\t3\n")]);
//! let (start, options) = (Recipe::default(), Default::default());
//! let opened = throng::open(&start, FileRole::Network, "links.tsv", &files, options)?;
//! let recipe = opened.value.recipe;
//!
//! let mut session = Session::new();
//! let question = session.run(&recipe, &files, &mut |_| {}).unwrap_err();
//! assert_eq!(question.code, ErrorCode::Question);
//! assert_eq!(question.place.field, "network.decimal");
//!
//! let recipe = question.answers[0].apply(&recipe)?;
//! assert_eq!(session.run(&recipe, &files, &mut |_| {})?.value.report.users, 3);
//! # Ok::<(), throng::Error>(())
//! ```

#![warn(missing_docs)]

#[doc(hidden)]
pub mod calls;
mod error;
mod files;
mod fit;
mod inspect;
mod invented;
mod learn;
mod loading;
mod open;
mod outcome;
mod progress;
mod score;
mod session;
mod sweep;
mod write;

pub use error::{Answer, Error, ErrorCode, Place, Result};
pub use files::{FileRole, Files, NoFiles};
pub use fit::{Fit, FitModel, FitOptions};
pub use inspect::Inspection;
pub use learn::{LearnOptions, Learnt, compare_with_table, learn, review};
pub use loading::Loaded;
pub use open::{OpenOptions, Opened, open};
pub use outcome::{Note, Outcome};
pub use progress::Progress;
pub use score::{GroundTruth, Score, score};
pub use session::Session;
pub use sweep::SweepRun;
pub use write::{choose_label, list_files, write};

pub use throng_core::communities::{CommunityFile, CommunityMethod, Scores};
pub use throng_core::contagion::{
    CommunityReach, Contagion, ContagionModel, ContagionReport, ContagionSettings, FirstCases,
    Infection, LinksUsed, OverRuns, Protection, Run as ContagionRun, Scaling,
};
pub use throng_core::fit::{
    ColumnChoices, ColumnFidelity, ColumnReview, Comparison, Fidelity, LearningMethod, LearntKind,
    PairFidelity,
};
pub use throng_core::follows::{FollowSettings, FollowerCounts};
pub use throng_core::measures::{Estimate, LinkMeasure, Measured, Measures, PowerLaw, UserMeasure};
pub use throng_core::network::{
    Country, Network, NetworkFile, NetworkModel, Separator, SocietyModel, SocietyReport,
    SocietyView,
};
pub use throng_core::output::{
    IdScheme, LinkSplitSettings, MappedColumns, OutputPlan, OutputSettings, SplitBy, TableMapping,
    TableMappings,
};
pub use throng_core::people::{AttributeKind, Locale, UserRankings};
pub use throng_core::recipe::{Preset, presets};
pub use throng_core::report::Report;
pub use throng_core::sweep::{Figure, Sweep, Variation};
pub use throng_core::{
    Dataset, MeasureColumns, MeasureSettings, Problem, Recipe, Stage, Warning, WarningCode,
};
pub use throng_formats::{
    Column, ColumnOrigin, DataType, Export, Format, MAX_BYTES, OutputFile, Reading, SWEEP_TABLE,
    SurveyReading, SweepRow, Table, Value, write_sweep,
};

// The front ends build their flags, forms and sentences from these.
#[doc(hidden)]
pub use throng_core::{recipe::Kind as ParameterKind, words};
