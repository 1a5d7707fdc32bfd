//! Communities as Python prints them or JSON has them: a list of sets, or a dictionary.

use std::collections::BTreeSet;

use throng_core::sorting::Inserted;

use super::layout::often_recur;
use super::{Members, ONLY_LABELS, means_no_community};
use crate::error::{Result, refuse};

/// No usual result is nested deeper, and the limit bounds the recursion.
const MAX_DEPTH: usize = 8;
/// What Python prints before the parenthesis of a collection.
const CONSTRUCTORS: [&str; 6] = ["frozenset", "set", "dict_values", "dict_items", "array", "list"];

#[derive(Debug)]
pub(super) enum Item {
    /// A number, or a text without its quotes.
    Plain(String),
    /// A list or a set.
    Group(Vec<Item>),
    Tuple(Vec<Item>),
    /// A dictionary's key with its value.
    Entry(String, Box<Item>),
}

impl Item {
    fn plain(&self) -> Option<&str> {
        if let Self::Plain(text) = self { Some(text) } else { None }
    }

    fn items(&self) -> Option<&[Self]> {
        if let Self::Group(items) | Self::Tuple(items) = self { Some(items) } else { None }
    }

    /// A dictionary's entry, or a tuple of two.
    fn pair(&self) -> Option<(&str, &Self)> {
        match self {
            Self::Entry(key, value) => Some((key, value)),
            Self::Tuple(items) if items.len() == 2 => Some((items[0].plain()?, &items[1])),
            _ => None,
        }
    }
}

/// Whether the text is a printed list of sets. A dictionary could also be a recipe, and a list of
/// lists a network.
pub(super) fn is_list_of_sets(text: &str) -> bool {
    let inner = text.trim_start().strip_prefix(['[', '(']).unwrap_or_default().trim_start();
    let is_set =
        |item: &Item| item.items().is_some_and(|all| all.iter().all(|id| id.plain().is_some()));
    (inner.starts_with('{') || inner.starts_with("frozenset("))
        && parse(text).is_some_and(|items| items.iter().all(is_set))
}

/// The items of the collection that the text consists of. Several collections, such as one set on
/// each line, count as one list.
pub(super) fn parse(text: &str) -> Option<Vec<Item>> {
    let mut parser = Parser { rest: text.trim_start() };
    let is_called =
        |name: &&str| parser.rest.strip_prefix(name).is_some_and(|rest| rest.starts_with('('));
    if !parser.rest.starts_with(['[', '{', '(']) && !CONSTRUCTORS.iter().any(is_called) {
        return None;
    }
    let mut items = parser.items(None, 0)?;
    if items.iter().any(|item| item.items().is_none()) {
        return None;
    }
    match items.pop()? {
        Item::Group(inner) | Item::Tuple(inner) if items.is_empty() => Some(inner),
        last => Some(items.into_iter().chain([last]).collect()),
    }
}

struct Parser<'a> {
    rest: &'a str,
}

impl Parser<'_> {
    /// Passes any spaces, and then `mark` if it comes next.
    fn takes(&mut self, mark: char) -> bool {
        self.rest = self.rest.trim_start();
        self.rest.strip_prefix(mark).inspect(|rest| self.rest = rest).is_some()
    }

    /// The items up to a closing bracket, or else up to the end. NumPy prints no commas.
    fn items(&mut self, closing: Option<char>, depth: usize) -> Option<Vec<Item>> {
        let mut items = Vec::new();
        loop {
            self.takes(',');
            if closing.map_or(self.rest.trim_start().is_empty(), |mark| self.takes(mark)) {
                return Some(items);
            }
            match self.item(depth)? {
                Item::Plain(key) if self.takes(':') => {
                    items.push(Item::Entry(key, Box::new(self.item(depth)?)));
                }
                item => items.push(item),
            }
        }
    }

    fn item(&mut self, depth: usize) -> Option<Item> {
        let depth = Some(depth + 1).filter(|&depth| depth <= MAX_DEPTH)?;
        for (opening, closing) in [('[', ']'), ('{', '}')] {
            if self.takes(opening) {
                return self.items(Some(closing), depth).map(Item::Group);
            }
        }
        if self.takes('(') {
            return self.items(Some(')'), depth).map(Item::Tuple);
        }
        if let Some(quote) = ['"', '\''].into_iter().find(|&quote| self.takes(quote)) {
            return self.quoted(quote).map(Item::Plain);
        }
        let end = self.rest.find(|c: char| c.is_whitespace() || "[]{}(),:".contains(c));
        let (word, rest) = self.rest.split_at(end.unwrap_or(self.rest.len()));
        self.rest = rest;
        match rest.strip_prefix('(') {
            _ if word.is_empty() => None,
            // A call such as `frozenset({1, 2})` or `np.int64(7)` stands for its first argument.
            Some(arguments) => {
                self.rest = arguments;
                let first = self.items(Some(')'), depth)?.into_iter().next();
                Some(first.unwrap_or(Item::Group(Vec::new())))
            }
            None => Some(Item::Plain(word.into())),
        }
    }

    /// The text up to the closing quote. Python's escapes are those of JSON, and `\'`.
    fn quoted(&mut self, quote: char) -> Option<String> {
        let (mut json, mut letters) = (String::from('"'), self.rest.chars());
        loop {
            match letters.next()? {
                '\\' => match letters.next()? {
                    '\'' => json.push('\''),
                    escaped => json.extend(['\\', escaped]),
                },
                letter if letter == quote => break,
                '"' => json.push_str("\\\""),
                letter => json.push(letter),
            }
        }
        self.rest = letters.as_str();
        serde_json::from_str(&(json + "\"")).ok()
    }
}

/// Adds the memberships, and returns what to call the file.
pub(super) fn read(items: &[Item], members: &mut Members) -> Result<&'static str> {
    if let Some(labels) = items.iter().map(Item::plain).collect::<Option<Vec<_>>>() {
        if often_recur(labels.into_iter()) {
            refuse!("{ONLY_LABELS}");
        }
        ids(items)?.into_iter().try_for_each(|user| members.add(user, "0"))?;
        return Ok("A printed set");
    }
    let Some(pairs) = items.iter().map(Item::pair).collect::<Option<Vec<_>>>() else {
        for (item, number) in items.iter().zip(0_u32..) {
            let users = ids(item.items().unwrap_or(std::slice::from_ref(item)))?;
            users.into_iter().try_for_each(|user| members.add(user, &number.to_string()))?;
        }
        return Ok("A printed list of sets");
    };

    let mut entries = Vec::new();
    for (key, value) in pairs.iter().copied() {
        let values = ids(value.items().unwrap_or(std::slice::from_ref(value)))?;
        entries.extend(values.into_iter().map(|value| (key, value)));
    }
    // There are more users than communities, whichever of them are the keys.
    let values = entries.iter().map(|&(_, value)| value).inserted::<BTreeSet<_>>();
    let keys_are_users = pairs.len() >= values.len();
    for (key, value) in entries {
        let (user, community) = if keys_are_users { (key, value) } else { (value, key) };
        if !means_no_community(community) {
            members.add(user, community)?;
        }
    }
    Ok(match keys_are_users {
        true => "Printed users with their communities",
        false => "Printed communities with their members",
    })
}

fn ids(items: &[Item]) -> Result<Vec<&str>> {
    let Some(ids) = items.iter().map(Item::plain).collect::<Option<Vec<_>>>() else {
        refuse!(
            "the brackets hold more than one list of communities; print just one, with the users' \
             ids in each"
        );
    };
    if ids.contains(&"...") {
        refuse!("it was cut short with \"...\" when it was printed");
    }
    Ok(ids)
}
