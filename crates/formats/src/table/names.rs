//! What people call their columns. Names are compared without case, spaces or punctuation.

use super::Row;
use crate::text::plain_name;
use throng_core::sorting::sort_by;

const SOURCE: &[&str] = &[
    "source", "from", "src", "sender", "origin", "ego", "follower", "tail", "quelle", "von",
    "origen",
];
const TARGET: &[&str] = &[
    "target",
    "to",
    "destination",
    "dest",
    "dst",
    "tgt",
    "trg",
    "receiver",
    "recipient",
    "alter",
    "followee",
    "followed",
    "following",
    "head",
    "userf",
    "friend",
    "ziel",
    "nach",
    "destino",
    "cible",
];
pub(crate) const WEIGHT: &[&str] = &[
    "inputweight",
    "weight",
    "weights",
    "linkweight",
    "edgeweight",
    "strength",
    "value",
    "count",
    "w",
    "wt",
    "gewicht",
    "peso",
    "poids",
];
pub(crate) const TIME: &[&str] = &[
    "time",
    "timestamp",
    "date",
    "datetime",
    "unixtime",
    "unixts",
    "ts",
    "t",
    "year",
    "snapshot",
    "created",
    "createdat",
    "start",
    "startdate",
    "starttime",
    "datum",
    "fecha",
];
pub(crate) const END: &[&str] = &["end", "enddate", "endtime", "until"];
pub(crate) const ID: &[&str] = &[
    "id", "user", "userid", "node", "nodeid", "vertex", "vertexid", "member", "person", "personid",
    "name",
];
pub(crate) const COMMUNITY: &[&str] = &[
    "community",
    "communityid",
    "modularityclass",
    "cluster",
    "clusterid",
    "group",
    "groupid",
    "module",
    "partition",
    "membership",
    "circle",
    "department",
    "class",
    "label",
];
/// Names of columns that say something about a link, and so are not one of its ends.
const ABOUT_LINKS: &[&str] = &[
    "", "unnamed0", "edgeid", "linkid", "index", "row", "type", "label", "relation", "layer",
    "rating", "score", "sign", "wave",
];
/// Names of a column that says whether a pair is linked.
pub(crate) const TIE: &[&str] =
    &["edge", "tie", "link", "linked", "connected", "connection", "exists", "adjacent"];
/// Prefixes of words that suggest a link's source, and of those that suggest its target.
const SENDING: &[&str] =
    &["source", "from", "src", "send", "ego", "nominator", "start", "respondent"];
const RECEIVING: &[&str] = &[
    "target", "to", "dst", "dest", "receiv", "recip", "alter", "nominee", "end", "mention",
    "friend",
];
/// Prefixes of words for people.
const PEOPLE: &[&str] = &[
    "user",
    "person",
    "name",
    "node",
    "vertex",
    "student",
    "pupil",
    "author",
    "actor",
    "member",
    "employee",
    "character",
    "player",
    "participant",
    "customer",
    "classmate",
    "colleague",
    "partner",
    "neighbo",
    "reviewer",
];
/// Prefixes of words for things that people join, make or rate.
const THINGS: &[&str] = &[
    "movie",
    "film",
    "item",
    "product",
    "event",
    "group",
    "club",
    "paper",
    "project",
    "repo",
    "book",
    "song",
    "artist",
    "course",
    "business",
    "committee",
    "board",
];
/// Words that may stand around `source` and `target`, as in `FromNodeId`.
const FILLERS: [&str; 8] = ["", "id", "node", "nodeid", "user", "userid", "name", "vertex"];

pub(crate) fn find(header: &Row, names: &[&str]) -> Option<usize> {
    let plain: Vec<String> =
        header.cells.iter().take(super::MAX_COLUMNS).map(|cell| plain_name(cell)).collect();
    names.iter().find_map(|name| plain.iter().position(|cell| cell == name))
}

/// The columns that are called source, and those called target, or the like: the likeliest first.
pub(crate) fn sources_and_targets(header: &Row) -> [Vec<usize>; 2] {
    let plain: Vec<String> =
        header.cells.iter().take(super::MAX_COLUMNS).map(|cell| plain_name(cell)).collect();
    let is_called = |name: &str, stem: &str| {
        [name.strip_prefix(stem), name.strip_suffix(stem)]
            .into_iter()
            .flatten()
            .any(|rest| FILLERS.contains(&rest))
    };
    [[SOURCE, &["user"]].concat(), TARGET.to_vec()].map(|stems| {
        let rank = |name: &String| {
            let at = stems.iter().position(|stem| is_called(name, stem))?;
            let rest = name.replacen(stems[at], "", 1);
            Some((at, FILLERS.iter().position(|filler| *filler == rest)))
        };
        let mut ranked: Vec<_> =
            plain.iter().map(rank).zip(0..).filter(|(rank, _)| rank.is_some()).collect();
        sort_by(&mut ranked, Ord::cmp);
        ranked.into_iter().map(|(_, column)| column).collect()
    })
}

/// The likeliest source and target columns, by their names.
pub(crate) fn ends(header: &Row) -> Option<(usize, usize)> {
    let [sources, targets] = sources_and_targets(header);
    Some((*sources.first()?, *targets.first()?)).filter(|(source, target)| source != target)
}

/// Two columns named as a pair, such as `node1` and `node2`, or `u` and `v`.
pub(crate) fn pair(header: &Row) -> Option<(usize, usize)> {
    let plain: Vec<String> = header.cells.iter().take(50).map(|cell| plain_name(cell)).collect();
    (0..plain.len())
        .find_map(|a| Some((a, (a + 1..plain.len()).find(|&b| is_pair(&plain[a], &plain[b]))?)))
}

/// Whether two plain names are those of a pair.
pub(crate) fn is_pair(a: &str, b: &str) -> bool {
    let same_but = |(x, y)| {
        a.strip_suffix(x).is_some_and(|stem| {
            b.strip_suffix(y) == Some(stem) && stem.starts_with(char::is_alphabetic)
        })
    };
    let endings = [("1", "2"), ("a", "b"), ("1id", "2id"), ("i", "j"), ("x", "y"), ("one", "two")];
    [("u", "v"), ("i", "j"), ("a", "b")].contains(&(a, b)) || endings.into_iter().any(same_but)
}

/// What a column's name suggests that it holds.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum NameHint {
    Source,
    Target,
    Person,
    Item,
    /// A weight, a time, a row number or the like.
    Detail,
    Unknown,
}

impl NameHint {
    pub fn of(name: &str) -> Self {
        let (plain, words) = (plain_name(name), words(name));
        // These stems begin many unrelated words, so they must match exactly.
        let starts = |word: &str, stem: &str| {
            word == stem || !["to", "end", "start"].contains(&stem) && word.starts_with(stem)
        };
        let says = |stems: &[&str]| words.iter().any(|w| stems.iter().any(|stem| starts(w, stem)));
        match () {
            () if [WEIGHT, TIME, END, TIE, ABOUT_LINKS].concat().contains(&plain.as_str()) => {
                Self::Detail
            }
            () if says(SENDING) => Self::Source,
            () if says(RECEIVING) => Self::Target,
            () if says(THINGS) => Self::Item,
            () if says(PEOPLE) => Self::Person,
            () => Self::Unknown,
        }
    }
}

/// The words of `replyTo_id` or `Best friend`, in lower case.
pub(crate) fn words(name: &str) -> Vec<String> {
    let (mut spaced, mut last) = (String::new(), ' ');
    for letter in name.chars().take(100) {
        spaced.extend((letter.is_uppercase() && last.is_lowercase()).then_some(' '));
        spaced.extend(letter.to_lowercase().map(|c| if c.is_alphabetic() { c } else { ' ' }));
        last = letter;
    }
    spaced.split_whitespace().map(String::from).collect()
}

/// The name that numbered columns such as `friend1`, `Friend 2` and `3rd friend` share, or `None`
/// if the name has no number.
pub(crate) fn family(name: &str) -> Option<String> {
    let ordinals = ["st", "nd", "rd", "th", "first", "second", "third", "fourth", "fifth"];
    let (numbers, others): (Vec<_>, Vec<_>) =
        words(name).into_iter().partition(|word| ordinals.contains(&word.as_str()));
    (!numbers.is_empty() || name.contains(|c: char| c.is_ascii_digit())).then(|| {
        // Q2_1 and Q2_2 are the parts of one question, and Q3_1 is of another.
        let question = name
            .rsplit_once('_')
            .map(|(question, _)| question)
            .filter(|question| question.contains(|c: char| c.is_ascii_digit()));
        question.map_or_else(|| others.concat(), String::from)
    })
}
