//! Community files: tables in four layouts, Infomap's trees, and printed collections.

mod columns;
mod infomap;
mod layout;
mod printed;

use throng_core::communities::{CommunityFile, Layout, Memberships, MembershipsBuilder};
use throng_core::graph::Labels;
use throng_core::network::{Separator, Shape};
use throng_core::words::{counted, listed, quoted, thousands};
use throng_core::{MAX_LINKS, MAX_USERS};

use crate::error::{Result, refuse};
use crate::ids::{KnownUsers, canonical, means_nobody};
use crate::network::{is_json_network, marked_format};
use crate::table::numbers::is_error;
use crate::table::{Row, Table};
use crate::text::Text;
use crate::{Choice, ReadError};

/// Each answer to a question is tried, which reads the file once more.
const MOST_CHOICES: usize = 12;
/// The order of such labels is that of the program which found them, and so cannot be known.
const ONLY_LABELS: &str = "it seems to hold labels without users; each line needs a user's id, and \
    then their community";

/// Reads who is in which community, and says what it understood. `known` are the network's users,
/// if they are at hand: they help to tell ids from names.
pub fn read_communities(
    bytes: &[u8],
    known: Option<&Labels>,
    settings: &CommunityFile,
) -> Result<(Memberships, Vec<String>)> {
    read_community_file(bytes, known, settings).map(|read| (read.memberships, read.notes))
}

/// What was read of a community file.
#[derive(Default)]
pub struct CommunityReading {
    /// Who is in which community.
    pub memberships: Memberships,
    /// A summary, and then what was assumed.
    pub notes: Vec<String>,
    /// The column that the ids were taken from, in a layout that has columns.
    pub id_column: Option<String>,
    /// The column that the communities were taken from, likewise.
    pub column: Option<String>,
    /// Every column that they could be taken from.
    pub columns: Vec<String>,
}

/// Like [`read_communities`], and also says which columns there are to choose from.
pub fn read_community_file(
    bytes: &[u8],
    known: Option<&Labels>,
    settings: &CommunityFile,
) -> Result<CommunityReading> {
    let known = known.map(KnownUsers::new);
    read(bytes, known.as_ref(), settings)
        .map_err(|error| with_outcomes(error, bytes, known.as_ref(), settings))
}

/// The question which of these columns of a file holds the communities.
pub fn ask_for_community_column(
    bytes: &[u8],
    known: &Labels,
    settings: &CommunityFile,
    columns: &[String],
) -> ReadError {
    with_outcomes(column_question(columns), bytes, Some(&KnownUsers::new(known)), settings)
}

/// Whether a file can only be a method's result, whatever it is called.
pub(crate) fn is_result(file: &Text) -> bool {
    infomap::open(file).is_some() || printed::is_list_of_sets(&file.text)
}

fn column_question(columns: &[String]) -> ReadError {
    let choice = |column: &String| {
        Choice::new(format!("The communities are in {}", quoted(column)), &[("column", column)])
    };
    let titles = listed(columns.iter().map(|column| quoted(column)), "or");
    let question = ReadError::new(format!("which column holds the communities: {titles}?"));
    let choices = columns.iter().take(MOST_CHOICES).map(choice).collect();
    ReadError { choices, ..question.ask("column") }
}

/// Names the file of an error, and tries each of its choices.
fn with_outcomes(
    mut error: ReadError,
    bytes: &[u8],
    known: Option<&KnownUsers>,
    settings: &CommunityFile,
) -> ReadError {
    for choice in &mut error.choices {
        let mut settings = settings.clone();
        choice.settings.iter().for_each(|(_, column)| settings.column.clone_from(column));
        choice.outcome = match read(bytes, known, &settings) {
            Ok(read) => size(&read.memberships),
            Err(error) => format!("fails: {error}"),
        };
    }
    error.in_file(&settings.name)
}

/// Collects memberships, with each id spelt as the network has it.
struct Members<'a> {
    known: Option<&'a KnownUsers<'a>>,
    builder: MembershipsBuilder,
    count: u32,
}

impl Members<'_> {
    fn add(&mut self, user: &str, community: &str) -> Result<()> {
        self.count += 1;
        if self.count > MAX_LINKS {
            refuse!("there are more than {} memberships", thousands(MAX_LINKS));
        }
        let id = self.known.map_or_else(|| canonical(user), |ids| ids.spelling(user));
        self.builder.add(&id, community);
        Ok(())
    }
}

fn read<'a>(
    bytes: &[u8],
    known: Option<&'a KnownUsers<'a>>,
    settings: &CommunityFile,
) -> Result<CommunityReading> {
    let file = Text::open(bytes, &["memberships", "users", "communities", "nodes"])?;
    let mut members = Members { known, builder: MembershipsBuilder::default(), count: 0 };
    let mut reading = CommunityReading { notes: file.notes.clone(), ..Default::default() };
    // Choosing a layout or a column says that the file is a table.
    let is_open = settings.layout == Layout::Auto && settings.column.is_empty() && !file.is_sheet;
    let printed = (is_open && !is_json_network(&file.text)).then(|| printed::parse(&file.text));
    let kind = if let Some(collection) = printed.flatten() {
        printed::read(&collection, &mut members)?
    } else if let Some(tree) = is_open.then(|| infomap::open(&file)).flatten() {
        infomap::read(&tree, &mut members)?
    } else {
        read_table(&file, settings, &mut members, &mut reading)?
    };
    reading.memberships = members.builder.finish();
    if !(1..=MAX_USERS).contains(&reading.memberships.users.count()) {
        refuse!("the file must put from 1 to {} users in a community", thousands(MAX_USERS));
    }
    reading.notes.insert(0, summary(&reading.memberships, kind));
    Ok(reading)
}

/// Returns the name of the table's layout.
fn read_table(
    file: &Text,
    settings: &CommunityFile,
    members: &mut Members,
    reading: &mut CommunityReading,
) -> Result<&'static str> {
    if let Some(format) = marked_format(file, Shape::Links)? {
        refuse!(
            "this is {}, not a table of communities; to use an attribute of a network's users as \
             the communities, choose the method \"attribute\"",
            format.name
        );
    }
    let mut table = Table::open(file, Separator::Auto)?;
    let layout = layout::find_layout(&mut table, members.known, settings);
    if settings.layout == Layout::Auto && layout::has_only_labels(&table) {
        refuse!("{ONLY_LABELS}");
    }
    let (mut id, mut community) = (0, 0);
    if layout == Layout::Pairs {
        id = columns::id_column(&table, members.known);
        community = columns::community_column(&table, id, settings)?;
        let candidates = columns::candidate_columns(&table, id).into_iter();
        reading.columns = candidates.map(|column| table.reference(column)).collect();
        reading.id_column = Some(table.reference(id));
        reading.column = Some(table.reference(community));
    }

    let (mut rows, mut row, mut number) = (table.rows(), Row::default(), 0_u32);
    while rows.read(&mut row)? {
        let mut cells = row.filled();
        let added = match layout {
            Layout::Lines => cells.try_for_each(|user| members.add(user, &number.to_string())),
            Layout::Circles => {
                let name = cells.next().unwrap_or_default().trim_end_matches(':');
                cells.try_for_each(|user| members.add(user, name))
            }
            Layout::Lfr => {
                let user = cells.next().unwrap_or_default();
                cells.flat_map(str::split_whitespace).try_for_each(|name| members.add(user, name))
            }
            _ => match (row.cell(id), row.cell(community)) {
                ("", _) => refuse!(row.line, "the user's id is empty"),
                (user, "") if !row.is_split => {
                    refuse!(
                        row.line,
                        "a user and a community are needed, but the line has only {}",
                        quoted(user)
                    )
                }
                (_, community) if means_no_community(community) => Ok(()),
                (user, community) => members.add(user, community),
            },
        };
        added.map_err(|error| error.on(row.line))?;
        number += 1;
    }
    reading.notes.append(&mut table.notes);
    if settings.layout == Layout::Auto && table.header.is_none() && table.width() > 2 {
        let name = layout_name(layout).to_lowercase();
        reading.notes.push(format!("The layout was told from the cells: {name}."));
    }
    reading.notes.extend(rows.comment_note());
    Ok(layout_name(layout))
}

/// Whether a cell is a missing value. `None` and `-` are not, since they may be real answers, such
/// as to a question about religion.
fn means_no_community(cell: &str) -> bool {
    cell.is_empty()
        || is_error(cell)
        || means_nobody(cell) && !["None", "none", "-"].contains(&cell)
}

fn layout_name(layout: Layout) -> &'static str {
    match layout {
        Layout::Lines => "One community a line",
        Layout::Circles => "Named circles",
        Layout::Lfr => "Users with all their communities",
        _ => "Users with their community",
    }
}

fn summary(memberships: &Memberships, kind: &str) -> String {
    let in_several = memberships.of_user.iter().filter(|communities| communities.len() > 1);
    let overlap = match in_several.count() as u64 {
        0 => String::new(),
        users => format!(", {} of them in several", thousands(users)),
    };
    format!("{kind}: {}{overlap}.", size(memberships))
}

fn size(memberships: &Memberships) -> String {
    let (users, communities) = (memberships.users.count(), memberships.labels.count());
    format!("{} in {}", counted(users, "user"), counted(communities, "community"))
}
