//! Bytes to data and data to bytes: the files that Throng opens and saves.
//!
//! ```
//! use throng_core::network::NetworkFile;
//!
//! let text = "From;To;Weight\nAda;Bo;0,5\nBo;Cy;2\n";
//! let (network, _) = throng_formats::read_network(text.as_bytes(), None, &NetworkFile::default())?;
//! assert_eq!((network.graph.users(), network.graph.links()), (3, 2));
//! assert_eq!(network.links().next().unwrap().input_weight, Some(0.5));
//! # Ok::<(), throng_formats::ReadError>(())
//! ```

mod attributes;
mod communities;
mod cross_table;
mod error;
mod id_column;
mod identify;
mod ids;
#[doc(hidden)]
pub mod lesson;
mod medici_config;
mod network;
mod recipe;
mod repeated_keys;
pub mod share;
mod skills;
mod survey;
mod table;
mod text;
mod time;
#[doc(hidden)]
pub mod typed_numbers;
mod users;
mod write;

pub use attributes::read_attributes;
pub use communities::read_communities;
#[doc(hidden)]
pub use communities::{CommunityReading, ask_for_community_column, read_community_file};
pub use cross_table::read_cross_table;
pub use error::{Choice, ReadError};
#[doc(hidden)]
pub use identify::{FileKind, identify, identify_together};
pub use network::{Reading, TableReading, read_network};
pub use recipe::{RecipeFile, read_recipe};
pub use skills::read_skill_matrix;
pub use survey::read_survey;
#[doc(hidden)]
pub use survey::{SurveyReading, TidyColumns, read_survey_as};
pub use text::MAX_BYTES;
#[doc(hidden)]
pub use text::xml::escaped as escape_xml;
/// The name that `UserField` was released under.
#[doc(hidden)]
pub use write::UserField as Field;
#[doc(hidden)]
#[doc(hidden)]
pub use write::UsualNames;
#[doc(hidden)]
pub use write::{Array, ArrayValues, TextArray, UserField, user_fields};
pub use write::{
    Column, ColumnOrigin, DataType, Export, Format, OutputFile, SWEEP_TABLE, SweepRow, Table,
    Value, write_medici_config, write_sweep,
};
