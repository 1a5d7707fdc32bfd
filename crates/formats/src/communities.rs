//! Community files: pairs, LFR, one community a line, and SNAP's circles.

use std::collections::BTreeSet;

use throng_core::communities::{CommunityFile, Layout, Memberships, MembershipsBuilder};
use throng_core::graph::Labels;
use throng_core::network::{Answer, Separator, Shape};
use throng_core::sorting::Inserted;
use throng_core::words::{counted, listed, quoted, thousands};
use throng_core::{MAX_LINKS, MAX_USERS};

use crate::error::{Result, refuse};
use crate::id_column::{find_header, likely_id_columns, names_users};
use crate::ids::{KnownUsers, canonical, means_nobody};
use crate::network::marked_format;
use crate::table::numbers::is_number;
use crate::table::{Row, Table, names};
use crate::text::Text;
use crate::{Choice, ReadError};

/// Each answer to a question is tried, which reads the file once more.
const MOST_CHOICES: usize = 12;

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
pub struct CommunityReading {
    /// Who is in which community.
    pub memberships: Memberships,
    /// A summary, and then what was assumed.
    pub notes: Vec<String>,
    /// The column that the communities were taken from, in a layout that has one.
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
    read(bytes, known.as_ref(), settings).map_err(|mut error| {
        for choice in &mut error.choices {
            let mut settings = settings.clone();
            choice.settings.iter().for_each(|(_, column)| settings.column.clone_from(column));
            choice.outcome = match read(bytes, known.as_ref(), &settings) {
                Ok(read) => size(&read.memberships),
                Err(error) => format!("fails: {error}"),
            };
        }
        error.in_file(&settings.name)
    })
}

fn read(
    bytes: &[u8],
    known: Option<&KnownUsers>,
    settings: &CommunityFile,
) -> Result<CommunityReading> {
    let file = Text::open(bytes, &["memberships", "users", "communities", "nodes"])?;
    if let Some(format) = marked_format(&file, Shape::Links)? {
        refuse!(
            "this is {}, not a table of communities; to use an attribute of a network's users as the communities, choose the method \"attribute\"",
            format.name
        );
    }
    let mut table = Table::open(&file, Separator::Auto)?;
    let layout = find_layout(&mut table, known, settings);
    // A user may have several rows, so a column that is named as the id, or comes first, is
    // preferred to one that matches more users.
    let first = likely_id_columns(&table, None)[0];
    let has_users = table.cells(first).any(|id| known.is_some_and(|ids| ids.find(id).is_some()));
    // Numbered communities match numbered users by chance.
    let best = Some(likely_id_columns(&table, known)[0]);
    let id = best.filter(|_| !has_users && best != named_communities(&table)).unwrap_or(first);
    let community =
        if layout == Layout::Pairs { community_column(&table, id, settings)? } else { 0 };

    let has_columns = layout == Layout::Pairs;
    let candidates = candidate_columns(&table, id).into_iter().filter(|_| has_columns);
    let columns = candidates.map(|column| table.reference(column)).collect();
    let column = has_columns.then(|| table.reference(community));

    let mut memberships = MembershipsBuilder::default();
    let mut add = |user: &str, community: &str| {
        memberships.add(&known.map_or_else(|| canonical(user), |ids| ids.spelling(user)), community)
    };
    let (mut rows, mut row) = (table.rows(), Row::default());
    let (mut number, mut entries) = (0_u32, 0);
    while rows.read(&mut row)? {
        entries += row.cells.len();
        if entries > MAX_LINKS as usize {
            refuse!(row.line, "there are more than {} memberships", thousands(MAX_LINKS));
        }
        let mut cells = row.filled();
        match layout {
            Layout::Lines => cells.for_each(|user| add(user, &number.to_string())),
            Layout::Circles => {
                let name = cells.next().unwrap_or_default().trim_end_matches(':');
                cells.for_each(|user| add(user, name));
            }
            Layout::Lfr => {
                let user = cells.next().unwrap_or_default();
                cells.flat_map(str::split_whitespace).for_each(|community| add(user, community));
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
                (_, community) if means_no_community(community) => {}
                (user, community) => add(user, community),
            },
        }
        number += 1;
    }
    let memberships = memberships.finish();
    if !(1..=MAX_USERS).contains(&memberships.users.count()) {
        refuse!("the file must put from 1 to {} users in a community", thousands(MAX_USERS));
    }
    let summary = summary(&memberships, layout);
    if settings.layout == Layout::Auto && table.header.is_none() && table.width() > 2 {
        table.notes.push(format!(
            "The layout was told from the cells: {}.",
            layout_name(layout).to_lowercase()
        ));
    }
    let notes = [summary].into_iter().chain(file.notes.clone()).chain(table.notes);
    let notes = notes.chain(rows.comment_note()).collect();
    Ok(CommunityReading { memberships, notes, column, columns })
}

/// Whether a cell is a missing value. `None` and `-` are not, since they may be real answers, such
/// as to a question about religion.
fn means_no_community(cell: &str) -> bool {
    cell.is_empty() || means_nobody(cell) && !["None", "none", "-"].contains(&cell)
}

fn layout_name(layout: Layout) -> &'static str {
    match layout {
        Layout::Lines => "One community a line",
        Layout::Circles => "Named circles",
        Layout::Lfr => "Users with all their communities",
        _ => "Users with their community",
    }
}

fn summary(memberships: &Memberships, layout: Layout) -> String {
    let name = layout_name(layout);
    let in_several = memberships.of_user.iter().filter(|communities| communities.len() > 1);
    let overlap = match in_several.count() as u64 {
        0 => String::new(),
        users => format!(", {} of them in several", thousands(users)),
    };
    format!("{name}: {}{overlap}.", size(memberships))
}

fn size(memberships: &Memberships) -> String {
    let (users, communities) = (memberships.users.count(), memberships.labels.count());
    format!("{} in {}", counted(users, "user"), counted(communities, "community"))
}

fn find_layout(table: &mut Table, known: Option<&KnownUsers>, settings: &CommunityFile) -> Layout {
    if matches!(settings.layout, Layout::Lines | Layout::Circles) {
        if settings.header == Answer::Yes {
            table.take_header();
        }
        return settings.layout;
    }
    if settings.layout == Layout::Auto
        && settings.header != Answer::Yes
        && is_circles(&table.sample, known)
    {
        return Layout::Circles;
    }
    find_header(table, known, settings.header);
    match settings.layout {
        Layout::Auto if table.header.is_some() || !settings.column.is_empty() => Layout::Pairs,
        Layout::Auto => guess_layout(table),
        chosen => chosen,
    }
}

fn is_circles(rows: &[Row], known: Option<&KnownUsers>) -> bool {
    let is_user =
        |cell: &str| known.map_or_else(|| is_number(cell), |ids| ids.find(cell).is_some());
    let members = rows.iter().flat_map(|row| row.filled().skip(1).take(20));
    let is_named = rows.iter().all(|row| !is_user(row.cell(0)))
        && rows.iter().any(|row| row.cells.len() != rows[0].cells.len() || row.cells.len() > 3)
        && members.clone().filter(|cell| is_user(cell)).count() * 10 >= members.count() * 8
        && !names_users(&rows[0], known);
    is_named || rows.iter().all(|row| row.cell(0).starts_with("circle"))
}

/// Guesses the layout of a file without a header. If the rows are about users, each user starts one
/// row and the communities recur. If the rows list members, nearly every cell is new.
fn guess_layout(table: &Table) -> Layout {
    let rows = &table.sample;
    let widths: BTreeSet<usize> = rows.iter().map(|row| row.filled().count()).inserted();
    let firsts: BTreeSet<&str> = rows.iter().filter_map(|row| row.filled().next()).inserted();
    let seconds: BTreeSet<&str> = rows.iter().filter_map(|row| row.filled().nth(1)).inserted();
    let others: BTreeSet<&str> = rows.iter().flat_map(|row| row.filled().skip(1)).inserted();
    let has_fractions = table.cells(2).any(|cell| is_number(cell) && cell.contains(['.', ',']));
    let is_spaced = matches!(table.separator, Separator::Space | Separator::Tab);
    match widths.last().copied().unwrap_or_default() {
        2 => Layout::Pairs,
        3 if has_fractions => Layout::Pairs,
        3.. if is_spaced
            && firsts.len() == rows.len()
            && others.len() <= rows.len()
            && rows.len() > 2 =>
        {
            Layout::Lfr
        }
        3.. if firsts.len() == rows.len()
            && seconds.len() < rows.len()
            && widths.len() <= 2
            && seconds.len() * 2 <= rows.len() + 2 =>
        {
            Layout::Pairs
        }
        _ => Layout::Lines,
    }
}

/// The column that is named like a community. One called "label" does not count, since beside other
/// columns it holds the user's name.
fn named_communities(table: &Table) -> Option<usize> {
    table.named(names::COMMUNITY).filter(|&at| !table.name(at).eq_ignore_ascii_case("label"))
}

/// The columns other than the ids, which could hold the communities.
fn candidate_columns(table: &Table, id: usize) -> Vec<usize> {
    let mut columns = table.used_columns();
    columns.retain(|&column| {
        column != id && (table.header.is_none() || !table.name(column).is_empty())
    });
    columns
}

fn community_column(table: &Table, id: usize, settings: &CommunityFile) -> Result<usize> {
    if !settings.column.is_empty() {
        return table.chosen(&settings.column, "column");
    }
    let others = candidate_columns(table, id);
    let only = others.first().filter(|_| table.header.is_none() || others.len() == 1);
    only.copied().or(named_communities(table)).ok_or_else(|| {
        let titles = listed(others.iter().map(|&column| quoted(&table.title(column))), "or");
        let choice = |&column: &usize| {
            let description = format!("The communities are in {}", quoted(&table.title(column)));
            Choice::new(description, &[("column", &table.reference(column))])
        };
        let question = ReadError::new(format!("which column holds the communities: {titles}?"));
        let choices = others.iter().take(MOST_CHOICES).map(choice).collect();
        ReadError { choices, ..question.ask("column") }
    })
}
