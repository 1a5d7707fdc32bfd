//! Weighs what a table starts with: titles, a header, a line of counts, or data.

use std::collections::{BTreeMap, BTreeSet};

use throng_core::network::{Answer, NetworkFile};
use throng_core::sorting::Inserted;
use throng_core::words::quoted;

use super::counts::counts;
use super::lists::rows_have_colons;
use super::profile::{WEIGHED_COLUMNS, is_number_like, share};
use crate::error::Result;
use crate::ids::canonical;
use crate::network::tabular::lists::bare;
use crate::table::names::{self, NameHint};
use crate::table::numbers::{is_missing, is_number};
use crate::table::{Row, Table};

/// Evidence of this strength settles the matter, and the alternative is dropped.
const CERTAIN: f64 = 8.0;
// The evidence for a header in one cell of the first row.
const WORD_OVER_FIGURES: f64 = 6.0;
const FIGURE: f64 = -9.0;
/// The evidence from a first row of `0,1` above ids that are all far greater.
const NUMBERS_FAR_FROM_IDS: f64 = 4.0;
// The evidence from the first row's words, in columns that hold words.
const WORD_RECURS: f64 = -8.0;
const NEW_WORDS: f64 = -3.5;
/// This applies in full if the table is long and each of the other rows has a word that recurs.
const ONLY_NEW_WORDS: f64 = 6.0;
const OTHER_STYLE: f64 = 2.0;
const USUAL_NAMES: f64 = 3.0;

/// One interpretation of a table's first line, with its score.
pub(super) struct TableStart<'a> {
    pub table: Table<'a>,
    pub skips_first_line: bool,
    pub score: f64,
}

pub(super) fn tops<'a>(
    table: &Table<'a>,
    settings: &NetworkFile,
    is_konect: bool,
) -> Result<Vec<TableStart<'a>>> {
    let mut plain = table.clone();
    if rows_have_colons(table) && settings.header != Answer::Yes {
        return Ok(vec![TableStart { table: plain, skips_first_line: false, score: 0.0 }]);
    }
    let known = table.known_header(|row, below| is_known(row, below, settings));
    let known = known.filter(|_| settings.header != Answer::No);
    plain.skip_titles(known.unwrap_or_else(|| count_titles(table)));
    let mut skipping = plain.clone();
    let counts = if is_konect || known.is_some() { None } else { counts(&plain) };
    let evidence = match counts {
        Some((lines, evidence)) => {
            let note = |row: &Row| {
                format!(
                    "Line {} was taken for counts, not for a link: {}.",
                    row.line,
                    quoted(&row.cells.join(" "))
                )
            };
            skipping.notes.extend(plain.sample[..lines].iter().map(note));
            skipping.skip(lines);
            evidence
        }
        None => {
            skipping.take_header();
            skipping.skip_survey_rows();
            let names_ends = |row: &Row| names::ends(row).or_else(|| names::pair(row)).is_some();
            let commented = plain
                .commented_header()
                .filter(|row| settings.header == Answer::Auto && names_ends(row));
            let is_weighed = known.is_none() && settings.header == Answer::Auto;
            let evidence = if is_weighed { header_evidence(&plain)? } else { CERTAIN };
            if is_weighed
                && !plain.sample[0].filled().any(|cell| NameHint::of(cell) == NameHint::Source)
            {
                skipping
                    .notes
                    .push(format!("Line {} was taken for the header.", plain.sample[0].line));
            }
            plain.header = commented;
            evidence
        }
    };
    let evidence = match settings.header {
        Answer::Auto => evidence,
        Answer::Yes => CERTAIN,
        _ => -CERTAIN,
    };
    let both = [(plain, false, -evidence), (skipping, true, evidence)].into_iter();
    let open = both.filter(|(.., evidence)| *evidence > -CERTAIN);
    Ok(open
        .map(|(table, skips_first_line, evidence)| TableStart {
            table,
            skips_first_line,
            score: evidence.min(0.0),
        })
        .collect())
}

/// Counts the title rows. A single word at the top is a user without friends rather than a title if
/// it recurs, or if similar rows follow.
fn count_titles(table: &Table) -> usize {
    let titles = table.count_titles();
    let body = &table.sample[titles..];
    let is_user = |row: &Row| {
        let is_like = |other: &Row| style(other.cell(0)) == style(row.cell(0));
        let is_ragged = body.iter().any(|other| other.cells.len() != body[0].cells.len());
        row.cells.len() == 1
            && (body.iter().flat_map(Row::filled).any(|cell| cell == row.cell(0))
                || is_ragged
                    && body.iter().all(is_like)
                    && NameHint::of(row.cell(0)) == NameHint::Unknown)
    };
    table.sample[..titles].iter().position(is_user).unwrap_or(titles)
}

/// Whether the row has the usual names of a link's ends, or those that the user chose.
fn is_known(row: &Row, below: &[Row], settings: &NetworkFile) -> bool {
    let are_names = |(source, target)| {
        ![source, target].iter().any(|&at| is_an_id(row.cell(at), below, &[source, target]))
    };
    // A first row of `a` and `b` is not a header if the other ids are single letters too.
    let is_letter =
        |row: &Row| row.filled().next().is_some_and(|id| id.len() == 1 && !is_number(id));
    let is_lettered = is_letter(row) && below.iter().all(is_letter);
    let has = |name: &&String| !is_number(name) && row.filled().any(|cell| cell == *name);
    names::ends(row).is_some_and(are_names)
        || names::pair(row)
            .is_some_and(|pair| are_names(pair) && !is_an_id(row.cell(pair.0), below, &[0, 1]))
            && !is_lettered
            && !below.is_empty()
        || [&settings.source, &settings.target].iter().all(has)
}

/// Whether the name recurs in these columns below, or others like it do, as `user1` beside
/// `user7`. A header that recurs whole, as in files joined end to end, does not count.
fn is_an_id(name: &str, below: &[Row], columns: &[usize]) -> bool {
    let stem = |cell| {
        Some(str::trim_end_matches(cell, |c: char| c.is_ascii_digit())).filter(|stem| *stem != cell)
    };
    let is_like = |cell| cell == name || stem(name).is_some() && stem(cell) == stem(name);
    let is_header = |row: &Row| row.filled().any(|cell| cell == name) && names::ends(row).is_some();
    below.iter().any(|row| columns.iter().any(|&at| is_like(row.cell(at))))
        && !below.iter().any(is_header)
}

/// Whether a word starts with a capital, and has spaces or digits.
fn style(word: &str) -> [bool; 3] {
    [
        word.starts_with(char::is_uppercase),
        word.contains(' '),
        word.contains(|c: char| c.is_ascii_digit()),
    ]
}

fn header_evidence(table: &Table) -> Result<f64> {
    let [first, rest @ ..] = &table.sample[..] else { return Ok(-CERTAIN) };
    let below = |column: usize| {
        rest.iter().map(move |row| row.cell(column)).filter(|cell| !is_missing(cell))
    };
    let columns = (0..first.cells.len().min(WEIGHED_COLUMNS))
        .filter(|&column| below(column).next().is_some());
    let (figures, words): (Vec<_>, Vec<_>) =
        columns.partition(|&column| share(below(column).take(100), is_number_like) > 0.9);
    // pandas numbers the columns that have no names.
    let has_corner = first.cell(0).is_empty() && figures.first() == Some(&0);
    let is_numbering =
        first.filled().zip(0..).all(|(cell, number): (_, u32)| cell == number.to_string());
    if is_numbering
        && first.cells.len() > 1
        && (has_corner || words.iter().any(|&at| !below(at).any(is_number)))
    {
        return Ok(CERTAIN);
    }
    let ids = || {
        rest.iter()
            .flat_map(|row| row.filled().take(2))
            .map(|id| id.parse::<u64>().unwrap_or_default())
    };
    if is_numbering && first.cells.len() > 1 && rest.len() > 1 && ids().all(|id| id > 2) {
        return Ok(if ids().all(|id| id > 10) { NUMBERS_FAR_FROM_IDS } else { 0.0 });
    }
    let cell = |column: &usize| Some(first.cell(*column)).filter(|cell| !is_missing(cell));
    let mut evidence = figures
        .iter()
        .filter_map(cell)
        .map(|cell| if is_number_like(cell) { FIGURE } else { WORD_OVER_FIGURES })
        .sum::<f64>();
    evidence += if has_corner { WORD_OVER_FIGURES } else { 0.0 };
    let names: Vec<(usize, &str)> =
        words.iter().filter_map(|column| Some((*column, cell(column)?))).collect();
    if names.iter().any(|(_, name)| is_number_like(name)) || rest.is_empty() {
        return Ok(evidence + FIGURE);
    }
    if names.is_empty() {
        return Ok(evidence);
    }
    // "friend" may name one column, and be one of the few kinds of link in another.
    let is_kinds = |column: usize| {
        below(column).inserted::<BTreeSet<_>>().len() * 4 <= below(column).count().min(40)
    };
    let kinds: Vec<usize> = words.iter().copied().filter(|&at| at > 1 && is_kinds(at)).collect();
    let others: Vec<usize> = words.iter().copied().filter(|at| !kinds.contains(at)).collect();
    let is_id =
        |&(at, name): &(usize, &str)| is_an_id(name, rest, &others) || is_an_id(name, rest, &[at]);
    if names.iter().any(is_id) || recurs(table, &names, &kinds, evidence > 0.0)? {
        return Ok(evidence + WORD_RECURS);
    }
    let is_name = |cell: &str| NameHint::of(cell) != NameHint::Unknown || cell.ends_with('?');
    let usual =
        share(&names, |&(at, name)| is_name(name) && share(below(at).take(20), is_name) < 0.5);
    let other_style =
        share(&names, |&(at, name)| share(below(at), |cell| style(cell) == style(name)) < 0.1);
    let usual = if names.iter().any(|(_, name)| NameHint::of(name) == NameHint::Detail) {
        usual.max(0.7)
    } else {
        usual
    };
    let plain = (1.0 - usual) * (1.0 - other_style);
    let of_words = NEW_WORDS
        + ONLY_NEW_WORDS * recurrence(rest, &words)
        + USUAL_NAMES * usual
        + OTHER_STYLE * (other_style - plain);
    // If other columns already show a header, the words cannot count against it.
    Ok(evidence + if evidence > 0.0 { of_words.max(0.0) } else { of_words })
}

/// Whether any of the first row's words is in a later row, if only as one of several in a cell.
fn recurs(
    table: &Table,
    names: &[(usize, &str)],
    skipped: &[usize],
    is_sample_enough: bool,
) -> Result<bool> {
    let wanted: BTreeSet<_> =
        names.iter().flat_map(|(_, name)| parts(name)).map(canonical).inserted();
    let (mut rows, mut row) = (table.rows_after(1), Row::default());
    let mut left = if is_sample_enough { table.sample.len() } else { usize::MAX };
    while left > 0 && rows.read(&mut row)? {
        let cells = (0..row.cells.len()).filter(|at| !skipped.contains(at)).map(|at| row.cell(at));
        if cells.flat_map(parts).any(|part| wanted.contains(&canonical(part))) {
            return Ok(true);
        }
        left -= 1;
    }
    Ok(false)
}

fn parts(cell: &str) -> impl Iterator<Item = &str> {
    cell.split([',', ';', '|', ':']).map(bare).filter(|part| !part.is_empty())
}

/// From 0 to 1: how usual it is for words to recur, which a short table cannot show.
fn recurrence<'r>(rows: &'r [Row], columns: &[usize]) -> f64 {
    let mut counts = BTreeMap::<&str, u32>::new();
    let words = |row: &'r Row| columns.iter().flat_map(move |&column| parts(row.cell(column)));
    for word in rows.iter().flat_map(|row| words(row).inserted::<BTreeSet<_>>()) {
        *counts.entry(word).or_default() += 1;
    }
    let of_rows = share(rows, |row| words(row).any(|word| counts[word] > 1));
    let of_words = share(rows.iter().flat_map(words), |word| counts[word] > 1);
    // `half` rows earn half of the trust. A row with any word that recurs is the weaker sign, so it
    // needs more rows.
    let trust = |half: usize| rows.len() as f64 / (rows.len() + half) as f64;
    (of_rows * trust(6)).max(of_words * trust(3))
}
