//! Tells what a dropped file is for.

use std::collections::BTreeSet;

use serde::{Deserialize, Serialize};
use throng_core::network::{Separator, Shape};
use throng_core::sorting::Inserted;

use crate::attributes::has_attribute_header;
use crate::communities::is_result;
use crate::error::Result;
use crate::lesson::is_lesson;
use crate::network::{holds_links, is_json_network, marked_format, pick_links};
use crate::table::numbers::is_number;
use crate::table::{Row, Table, names};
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
    /// A table of people to learn attributes from. One that has a column of ids is detected as a
    /// table of users, since only the user can distinguish the two.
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
    if is_result(&file) {
        return Ok(FileKind::Communities);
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
        () if !is_called_users && !is_about_communities && has_numbered_links(&table) => {
            FileKind::Network
        }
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
        () if is_survey(&file, &table) => FileKind::Survey,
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

/// Whether the first column numbers the rows, and the next two name the same many users.
fn has_numbered_links(table: &Table) -> bool {
    let numbers = Vec::from_iter(table.cells(0).filter_map(|cell| cell.parse::<u64>().ok()));
    let counts_up = numbers.len() + 1 >= table.sample.len()
        && numbers.windows(2).all(|pair| pair[1].checked_sub(1) == Some(pair[0]));
    let [sources, targets] = [1, 2].map(|column| table.cells(column).inserted::<BTreeSet<_>>());
    let shared = sources.intersection(&targets).count();
    // Two answers on one scale share their values too, but often agree, which links never do.
    let loops = table.sample.iter().filter(|row| row.cell(1) == row.cell(2)).count();
    counts_up
        && table.width() <= 5
        && shared >= 3
        && 2 * shared >= sources.len().min(targets.len())
        && 200 * loops <= table.sample.len()
}

/// Whether a table has a header and several columns, and nothing in it looks like links.
fn is_survey(file: &Text, table: &Table) -> bool {
    let (first, rest) = (&table.sample[0], &table.sample[1..]);
    let is_heading = |(column, cell): (usize, &str)| {
        !is_number(cell) && rest.iter().all(|row| row.cell(column) != cell)
    };
    let mut cells = (0..table.width()).map(|column| (column, first.cell(column)));
    table.width() >= 3 && rest.len() >= 5 && cells.all(is_heading) && !holds_links(file)
}

/// Corrects the kinds that [`identify`] gave to files that were opened together, since a table of
/// users needs a network. `bytes` gives the file at an index.
#[doc(hidden)]
pub fn identify_together(
    mut kinds: Vec<FileKind>,
    bytes: &dyn Fn(usize) -> Vec<u8>,
) -> Vec<FileKind> {
    use FileKind::{Communities, Network, Survey, Users};
    let is_table = |at: &usize| matches!(kinds[*at], Users | Communities | Survey);
    let tables = Vec::from_iter((0..kinds.len()).filter(is_table));
    if !kinds.contains(&Network) && tables.len() > 1 {
        let names_users_of = |at: usize, other: usize| has_links_among(&bytes(at), &bytes(other));
        let is_network = |&at: &usize| {
            tables.iter().any(|&other| other != at && names_users_of(at, other).unwrap_or_default())
        };
        let surveys = || tables.iter().copied().find(|&at| kinds[at] == Survey);
        if let Some(at) = tables.iter().copied().find(is_network).or_else(surveys) {
            kinds[at] = Network;
        }
    }
    let beside_others = if kinds.contains(&Network) { Users } else { Network };
    kinds.iter_mut().filter(|kind| **kind == Survey).for_each(|kind| *kind = beside_others);
    kinds
}

/// Whether two columns of one table, after its first, hold the ids of another.
fn has_links_among(links: &[u8], users: &[u8]) -> Result<bool> {
    let (links, users) = (Text::open(links, &[])?, Text::open(users, &[])?);
    let (links, users) =
        (Table::open(&links, Separator::Auto)?, Table::open(&users, Separator::Auto)?);
    let column = names::find(&users.sample[0], names::ID).unwrap_or_default();
    let (mut ids, mut rows, mut row) = (BTreeSet::new(), users.rows(), Row::default());
    while rows.read(&mut row)? {
        ids.insert(row.cell(column).to_owned());
    }
    let holds_ids = |&column: &usize| {
        let known = links.cells(column).filter(|cell| ids.contains(*cell));
        known.count() + 1 >= links.sample.len() * 9 / 10
    };
    // Ages or answers may be among the ids by chance, but then do not cover many of them.
    let named = (1..links.width()).filter(holds_ids).flat_map(|column| links.cells(column));
    let covered = named.inserted::<BTreeSet<_>>().len();
    Ok((1..links.width()).filter(holds_ids).count() >= 2
        && 2 * covered >= ids.len().min(links.sample.len() / 10))
}
