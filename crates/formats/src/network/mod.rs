//! Reads a network from any of the formats, told apart by content.

mod choices;
mod collector;
mod declared;
mod dl;
mod doubts;
mod entries;
mod gexf;
mod gml;
mod graphml;
mod json;
mod marked;
mod matrix_market;
mod metis;
mod packed;
mod pajek;
mod reading;
mod snapshots;
mod tabular;
mod unused;

use throng_core::WarningCode;
use throng_core::network::{Network, NetworkFile};

use crate::ReadError;
use crate::error::Result;
use crate::text::{Bundle, PartPath, Text};
use crate::users::{USUAL_NAMES, join};
use collector::Collector;
pub(crate) use collector::MAX_CELLS;
pub(crate) use graphml::ID_KEY as GRAPHML_ID_KEY;
pub(crate) use json::is_network as is_json_network;
pub(crate) use marked::{MarkedFormat, marked_format};
pub(crate) use packed::{holds_links, pick_links};
pub use reading::{Reading, TableReading};

/// Reads a network, with the table of users beside it if there is one.
///
/// # Errors
///
/// If a file is faulty, or can be read in several ways. The error then has the likely
/// [choices](ReadError::choices), each with the settings that select it.
pub fn read_network(
    bytes: &[u8],
    table: Option<&[u8]>,
    settings: &NetworkFile,
) -> Result<(Network, Reading)> {
    read(bytes, table, settings).map_err(|mut error| {
        choices::try_each(&mut error.choices, settings, |settings| read(bytes, table, settings));
        error.in_file(&settings.name)
    })
}

fn read(bytes: &[u8], table: Option<&[u8]>, settings: &NetworkFile) -> Result<(Network, Reading)> {
    let mut part = PartPath::new(&settings.part);
    let pick = |bundle: &Bundle| pick_links(bundle, &settings.encoding);
    let (file, origin) = Text::open_part(bytes, &settings.encoding, &mut part, &pick)?;
    let format = marked_format(&file, settings.shape)?;
    let is_table = format.is_none();
    let (mut network, mut reading) = read_links(&file, format, &mut part, settings)?;
    reading.notes.splice(0..0, file.notes.iter().cloned());
    drop(file);
    reading.warnings.extend(doubts::about(&network));

    let wants_users = settings.join != "none";
    if let Some((bundle, links)) = origin {
        let is_wanted = wants_users && table.is_none();
        packed::join_users(&bundle, links, is_wanted, (&mut network, &mut reading), settings)?;
    }
    if let Some(table) = table.filter(|_| wants_users) {
        network = Text::open(table, USUAL_NAMES)
            .and_then(|table| join(&network, &table, settings, &mut reading))
            .map_err(|error| error.in_file(&settings.table))?;
    }
    if network.graph.users() == 0
        && network.history.as_ref().is_none_or(|history| history.users.is_empty())
    {
        return Err(ReadError::new("the file holds no users"));
    }
    reading.users = network.graph.users();
    reading.user_attributes = network.columns.iter().map(|column| column.name.clone()).collect();
    network.warnings.extend(reading.warnings.iter().cloned());
    for (field, message) in unused::unused_settings(settings, is_table, &part, &network, &reading) {
        network.warn(WarningCode::NoEffect, field, message);
    }
    Ok((network, reading))
}

fn read_links(
    file: &Text,
    format: Option<MarkedFormat>,
    part: &mut PartPath,
    settings: &NetworkFile,
) -> Result<(Network, Reading)> {
    let Some(MarkedFormat { name, read }) = format else {
        return tabular::read(file, settings);
    };
    let mut collector = Collector::new(settings);
    collector.part = std::mem::take(part);
    read(&file.text, &mut collector)?;
    *part = std::mem::take(&mut collector.part);
    collector.finish(name)
}
