//! CSV files for `neo4j-admin database import`. A table that refers to two others is a kind of
//! relationship, and any other a kind of node.

use std::io::{self, Write};

use throng_core::Dataset;

use super::Export;
use super::tables::{Column, Kind, Listed, TABLES, Table};

/// The label or the type of each table's rows. A node's is also the space of its ids.
const LABELS: [(&str, &str); 12] = [
    ("users", "User"),
    ("links", "KNOWS"),
    ("frequencies", "Frequency"),
    ("communities", "Community"),
    ("memberships", "MEMBER_OF"),
    ("endorsements", "ENDORSES"),
    ("posts", "Post"),
    ("likes", "LIKES"),
    ("messages", "MESSAGED"),
    ("history-users", "UserSpell"),
    ("history-links", "LinkSpell"),
    ("history-memberships", "MemberSpell"),
];
pub(super) const POST_LINKS: [&str; 2] = ["neo4j-authors.csv", "neo4j-parents.csv"];

fn label(table: &str) -> &'static str {
    LABELS.iter().find(|(name, _)| *name == table).map_or("", |(_, label)| label)
}

fn is_relationship(table: &str) -> bool {
    label(table).chars().all(|c| !c.is_ascii_lowercase())
}

pub(super) fn write(listed: &Listed, data: &Dataset, out: &mut dyn Write) -> io::Result<()> {
    let table = (listed.of)(data);
    let names =
        table.distinct_names(|name| name.replace([':', '{', '}', '(', ')', '\n', '\r'], "_"));
    let mut ends = [":START_ID", ":END_ID"].into_iter().filter(|_| is_relationship(listed.name));
    let heading = |(at, (column, name)): (usize, (&Column, &String))| match column
        .refers_to
        .and_then(|other| Some((ends.next()?, other)))
    {
        Some((end, other)) => format!("{end}({})", label(other)),
        None if at == 0 && table.key == 1 && !is_relationship(listed.name) => {
            format!("{name}:ID({})", label(listed.name))
        }
        // Neo4j keeps a node's id as text, and what refers to one must equal it.
        None if column.refers_to.is_some_and(|other| !is_relationship(other)) => {
            format!("{name}:string")
        }
        None => format!("{name}:{}", type_name(column.kind)),
    };
    let mut header = Vec::from_iter(table.columns.iter().zip(&names).enumerate().map(heading));
    header.push(if is_relationship(listed.name) { ":TYPE" } else { ":LABEL" }.into());
    let is_following = listed.name == "links" && data.network.outgoing.is_some();
    let label = if is_following { "FOLLOWS" } else { label(listed.name) };
    rows(&table, &header, &Vec::from_iter(0..names.len()), label, out)
}

fn type_name(kind: Kind) -> &'static str {
    match kind {
        Kind::Text => "string",
        Kind::Whole | Kind::LargeWhole => "long",
        Kind::Fraction => "double",
        Kind::Date => "date",
        Kind::Moment => "localdatetime",
    }
}

/// The chosen columns of each row that has its ends, and then the label. Text is quoted, and never
/// guarded as it is for spreadsheets.
fn rows(
    table: &Table,
    header: &[String],
    chosen: &[usize],
    label: &str,
    out: &mut dyn Write,
) -> io::Result<()> {
    let quoted = |text: &str| format!("\"{}\"", text.replace('"', "\"\""));
    let heading = |own: &String| if own.contains([',', '"']) { quoted(own) } else { own.clone() };
    writeln!(out, "{}", Vec::from_iter(header.iter().map(heading)).join(","))?;
    let (mut line, mut room) = (String::new(), String::new());
    table.for_each_row(&mut |cells| {
        line.clear();
        for (&at, heading) in chosen.iter().zip(header) {
            match cells[at].text(table.columns[at].kind, &mut room) {
                None if heading.starts_with(':') => return Ok(()),
                None => {}
                Some(text) if table.columns[at].kind == Kind::Text => line.push_str(&quoted(text)),
                Some(text) => line.push_str(text),
            }
            line.push(',');
        }
        writeln!(out, "{line}{label}")
    })
}

/// Relationships between two columns of the posts.
fn post_links(
    data: &Dataset,
    ends: [&str; 2],
    spaces: [&str; 2],
    label: &str,
    out: &mut dyn Write,
) -> io::Result<()> {
    let Some(listed) = TABLES.iter().find(|own| own.name == "posts") else { return Ok(()) };
    let table = (listed.of)(data);
    let chosen =
        ends.map(|name| table.columns.iter().position(|own| own.name == name).unwrap_or_default());
    let header =
        [format!(":START_ID({})", spaces[0]), format!(":END_ID({})", spaces[1]), ":TYPE".into()];
    rows(&table, &header, &chosen, label, out)
}

pub(super) fn authors(data: &Dataset, _: Export, out: &mut dyn Write) -> io::Result<()> {
    post_links(data, ["author", "id"], ["User", "Post"], "WROTE", out)
}

pub(super) fn parents(data: &Dataset, _: Export, out: &mut dyn Write) -> io::Result<()> {
    post_links(data, ["id", "parent"], ["Post", "Post"], "RESPONDS_TO", out)
}

/// The arguments for the import, which `neo4j-admin` reads from a file after `@`.
pub(super) fn arguments(data: &Dataset, _: Export, out: &mut dyn Write) -> io::Result<()> {
    writeln!(out, "--multiline-fields=true")?;
    for listed in TABLES.iter().filter(|own| (own.is_due)(data)) {
        let flag = if is_relationship(listed.name) { "relationships" } else { "nodes" };
        writeln!(out, "--{flag}={}", listed.files[1])?;
    }
    let mut of_posts = POST_LINKS.iter().filter(|_| data.activity.is_some());
    of_posts.try_for_each(|file| writeln!(out, "--relationships={file}"))
}

#[test]
fn every_table_has_a_label() {
    assert!(TABLES.iter().all(|listed| !label(listed.name).is_empty()));
}
