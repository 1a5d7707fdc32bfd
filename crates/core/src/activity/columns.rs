//! Topics and places, from the users' attributes.

use super::ActivitySettings;
use super::text::USUAL_TOPICS;
use crate::data::{ColumnKind, TypedColumn};
use crate::graph::{Graph, Groups};
use crate::people::BLANK_LEVEL;
use crate::problem::require;
use crate::words::{quoted, suggestion};
use crate::{Problem, Random};

/// Prefixes of the attribute names that are used when the recipe names no attribute.
const OF_TOPICS: [&str; 6] = ["interest", "hobb", "pastime", "topic", "like", "subject"];
const OF_PLACES: [&str; 9] =
    ["place", "city", "town", "neighbo", "residence", "location", "office", "region", "country"];
/// The share of posts that are about one of their author's own interests.
const OWN_TOPICS: f64 = 0.85;
/// How many friends in other places a user may visit. A user without any tries this many strangers
/// instead.
const PLACE_TRIES: u32 = 8;

fn first_usual<'a>(names: &[&'a str], usual: &[&str]) -> Option<&'a str> {
    let named = |start: &&str| names.iter().find(|name| name.to_lowercase().starts_with(start));
    usual.iter().find_map(named).copied()
}

/// Which of these names would be taken for the topics, and which for the places.
pub(crate) fn usual_sources<'a>(names: &[&'a str]) -> [Option<&'a str>; 2] {
    [first_usual(names, &OF_TOPICS), first_usual(names, &OF_PLACES)]
}

/// The categorical column with this name or, if the name is empty, the first with a usual name.
fn find<'a>(
    name: &str,
    usual: &[&str],
    columns: &'a [TypedColumn<'a>],
    key: &str,
) -> Result<Option<&'a TypedColumn<'a>>, Problem> {
    let fitting = columns
        .iter()
        .filter(|column| matches!(column.kind(), ColumnKind::Category | ColumnKind::Set));
    let fitting = fitting.filter(|column| column.levels().iter().any(|name| !is_nameless(name)));
    if name.is_empty() {
        // A column "likes" may well be a count.
        let of_words = fitting.filter(|column| column.schema.numbers.is_empty());
        let names = Vec::from_iter(of_words.clone().map(|column| column.name));
        let name = first_usual(&names, usual);
        return Ok(of_words.clone().find(|column| Some(column.name) == name));
    }
    let found = fitting.clone().find(|column| column.name == name);
    require!(
        found.is_some(),
        format!("activity.{key}"),
        "the users have no attribute {} with a list of values; {}",
        quoted(name),
        suggestion(name, fitting.map(|column| column.name))
    );
    Ok(found)
}

/// Whether a level is blank, or is the empty member of a set such as `a||b`.
fn is_nameless(name: &str) -> bool {
    name.is_empty() || name == BLANK_LEVEL
}

/// A user's levels, without a nameless one.
fn levels_of<'a>(column: &'a TypedColumn, user: u32) -> &'a [u32] {
    let levels = column.levels_of(user);
    let mut runs = levels.split(|&level| is_nameless(&column.levels()[level as usize]));
    runs.find(|run| !run.is_empty()).unwrap_or_default()
}

pub(super) struct Topics<'a> {
    pub column: Option<&'a TypedColumn<'a>>,
    pub names: Vec<String>,
}

impl<'a> Topics<'a> {
    pub fn new(name: &str, columns: &'a [TypedColumn<'a>]) -> Result<Self, Problem> {
        let column = find(name, &OF_TOPICS, columns, "topics")?;
        let usual = || USUAL_TOPICS.iter().map(|&(name, _)| name.to_owned()).collect();
        Ok(Self { column, names: column.map_or_else(usual, |column| column.levels().to_vec()) })
    }

    /// One of the author's interests, or now and then one of anyone's.
    pub fn draw(&self, author: u32, random: &mut Random) -> u16 {
        let of_someone = self.column.and_then(|column| {
            let user =
                if random.chance(OWN_TOPICS) { author } else { random.below(column.users()) };
            random.pick(levels_of(column, user))
        });
        let any = || {
            let from_any =
                (0..self.names.len()).cycle().skip(random.below(self.names.len() as u32) as usize);
            from_any
                .take(self.names.len())
                .find(|&at| !is_nameless(&self.names[at]))
                .unwrap_or_default() as u32
        };
        of_someone.unwrap_or_else(any) as u16
    }
}

#[derive(Default)]
pub(super) struct Places {
    pub attribute: Option<String>,
    pub names: Vec<String>,
    /// Each user's home. It is empty if there is no attribute for places.
    pub homes: Vec<Option<u16>>,
    /// For each user, the other places where their friends live, with one entry for each of a few
    /// friends.
    visited: Groups,
    away: f64,
}

impl Places {
    pub fn new(
        settings: &ActivitySettings,
        columns: &[TypedColumn],
        graph: &Graph,
    ) -> Result<Self, Problem> {
        let Some(column) = find(&settings.place, &OF_PLACES, columns, "place")? else {
            return Ok(Self::default());
        };
        let home = |user| levels_of(column, user).first().map(|&level| level as u16);
        let (homes, mut visited) =
            (Vec::from_iter((0..graph.users()).map(home)), Groups::default());
        for (friends, &own_home) in graph.rows().iter().zip(&homes) {
            let places = friends.iter().filter_map(|&friend| homes[friend as usize]);
            visited.push(
                places
                    .filter(|&place| Some(place) != own_home)
                    .take(PLACE_TRIES as usize)
                    .map(u32::from),
            );
        }
        let (attribute, names) = (Some(column.name.into()), column.levels().to_vec());
        Ok(Self { attribute, names, homes, visited, away: settings.away })
    }

    /// Where a user is: at home, at a friend's, or failing that at a stranger's.
    pub fn draw(&self, user: u32, random: &mut Random) -> Option<u16> {
        let home = (*self.homes.get(user as usize)?)?;
        if !random.chance(self.away) {
            return Some(home);
        }
        let of_friend = random.pick(self.visited.of(user)).map(|place| place as u16);
        let mut of_strangers = (0..PLACE_TRIES).filter_map(|_| random.pick(&self.homes)?);
        of_friend.or_else(|| of_strangers.find(|&place| place != home)).or(Some(home))
    }
}
