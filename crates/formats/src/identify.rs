//! Tells what a dropped file is for.

use std::collections::BTreeSet;

use serde::{Deserialize, Serialize};
use throng_core::network::{Separator, Shape};
use throng_core::sorting::Inserted;

use crate::attributes::has_attribute_header;
use crate::error::Result;
use crate::lesson::is_lesson;
use crate::network::{holds_links, is_json_network, marked_format, pick_links};
use crate::table::{Table, names};
use crate::text::{Bundle, PartPath, Text, xml};
use crate::users::USUAL_NAMES;

/// What a file is for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[non_exhaustive]
pub enum FileKind {
    /// Throng's recipe or MEDICI's configuration.
    Recipe,
    /// Users and links.
    Network,
    /// A table of users.
    Users,
    /// Who is in which community.
    Communities,
    /// Attributes with their frequencies.
    Attributes,
    /// A skill matrix. It is never detected, because it looks exactly like an adjacency matrix.
    Skills,
    /// A table of people to learn attributes from. Only the user can distinguish it from a table of
    /// users.
    Survey,
    /// Questions and reveals that step through the page.
    Lesson,
}

/// Guesses what a file is for. Pairs of numbers may be links or memberships, so the file's name
/// counts too. A file that cannot be opened is called a network, so that the network reader
/// explains what is wrong with it.
pub fn identify(name: &str, bytes: &[u8]) -> FileKind {
    try_identify(&name.to_lowercase(), bytes).unwrap_or(FileKind::Network)
}

fn try_identify(name: &str, bytes: &[u8]) -> Result<FileKind> {
    let pick = |bundle: &Bundle| pick_links(bundle, "");
    let (file, _) = Text::open_part(bytes, "", &mut PartPath::default(), &pick)?;
    if is_lesson(&file.text) {
        return Ok(FileKind::Lesson);
    }
    let is_config = xml::root_name(&file.text).is_some_and(|root| root == "config");
    if !file.is_sheet
        && (file.text.trim_start().starts_with('{') && !is_json_network(&file.text) || is_config)
    {
        return Ok(FileKind::Recipe);
    }
    if marked_format(&file, Shape::Auto)?.is_some() {
        return Ok(FileKind::Network);
    }
    let table = Table::open(&file, Separator::Auto)?;
    let first = &table.sample[0];
    let is_labelled = first.cell(0).eq_ignore_ascii_case("label");
    // A table of users may have a column of best friends.
    let is_called_users = USUAL_NAMES.contains(&name.split('.').next().unwrap_or_default());
    let has_ids = (is_labelled || names::find(first, names::ID).is_some())
        && (is_called_users || !holds_links(&file));
    let says = |words: &[&str]| words.iter().any(|word| name.contains(word));
    let is_about_communities =
        says(&["communit", "circle", "cluster", "membership", "partition", "cmty", "labels"]);
    let names_communities = names::find(first, names::COMMUNITY)
        .is_some_and(|at| !first.cell(at).eq_ignore_ascii_case("label"));
    Ok(match () {
        () if table.sample.iter().take(5).any(|row| names::ends(row).is_some()) => {
            FileKind::Network
        }
        () if has_attribute_header(&table) => FileKind::Attributes,
        () if has_ids && first.cells.len() <= 3 && (names_communities || is_about_communities) => {
            FileKind::Communities
        }
        () if has_ids && (first.cells.len() <= 3 || table.sample.len() != first.cells.len()) => {
            FileKind::Users
        }
        () if is_about_communities && !says(&["network", "links"])
            || lists_each_user_once(&table) =>
        {
            FileKind::Communities
        }
        () => FileKind::Network,
    })
}

/// Whether the first column has each user once and the second has few values. These are likely
/// memberships, since as links they would only form a few stars.
fn lists_each_user_once(table: &Table) -> bool {
    let distinct = |column| table.cells(column).inserted::<BTreeSet<_>>().len();
    table.width() <= 3
        && table.sample.len() >= 20
        && distinct(0) == table.sample.len()
        && distinct(1) * 5 <= table.sample.len()
}
