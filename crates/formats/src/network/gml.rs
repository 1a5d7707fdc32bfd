//! GML, as Newman's files, NetworkX, igraph, Gephi and yEd write it.

use std::borrow::Cow;

use throng_core::words::quoted;

use super::collector::{Collector, LinkDirection, parse_weight};
use crate::error::{Result, refuse};
use crate::text::xml::MAX_DEPTH;
use crate::text::{line_at, lines, split_line, unescaped};

#[derive(Clone, Copy, PartialEq)]
enum Token<'a> {
    Open,
    Close,
    Word(&'a str),
    Quoted(&'a str),
    End,
}

#[derive(Clone)]
struct Tokens<'a> {
    rest: &'a str,
    /// Gephi writes ids without quotes, spaces and all, one to a line.
    is_by_gephi: bool,
}

type Entry<'a> = (&'a str, Option<Cow<'a, str>>);

impl<'a> Tokens<'a> {
    fn next(&mut self) -> Result<Token<'a>> {
        self.rest = self.rest.trim_start();
        while self.rest.starts_with('#') {
            self.rest = split_line(self.rest).1.trim_start();
        }
        let (token, length) = match self.rest.as_bytes().first() {
            None => (Token::End, 0),
            Some(b'[') => (Token::Open, 1),
            Some(b']') => (Token::Close, 1),
            Some(b'"') => match self.rest[1..].find('"') {
                Some(end) => (Token::Quoted(&self.rest[1..=end]), end + 2),
                None => refuse!("a quote is opened and never closed"),
            },
            Some(_) => {
                let end = self.rest.find(|c: char| c.is_whitespace() || "[]\"".contains(c));
                let word = &self.rest[..end.unwrap_or(self.rest.len())];
                (Token::Word(word), word.len())
            }
        };
        self.rest = &self.rest[length..];
        Ok(token)
    }

    /// Reads the next key and its value. The value is `None` if it is a list, which is then open.
    /// Returns `None` on reaching `closes`, the token that ends the current list.
    fn entry(&mut self, closes: Token) -> Result<Option<Entry<'a>>> {
        let key = match self.next()? {
            token if token == closes => return Ok(None),
            Token::Word(key) => key,
            Token::End => refuse!("the file is cut short: a [ is never closed"),
            _ => refuse!("a key such as id or label is missing here"),
        };
        let line = if self.is_by_gephi && ["id", "source", "target"].contains(&key) {
            let end = self.rest.find(['\n', '\r', '"', '[', ']']).unwrap_or_default();
            Some(&self.rest[..end]).filter(|_| self.rest[end..].starts_with(['\n', '\r']))
        } else {
            None
        };
        if let Some(line) = line.filter(|line| !line.trim().is_empty()) {
            self.rest = &self.rest[line.len()..];
            return Ok(Some((key, Some(line.trim().into()))));
        }
        match self.next()? {
            Token::Open => Ok(Some((key, None))),
            Token::Word(value) => Ok(Some((key, Some(value.into())))),
            // GML is ASCII, with HTML's entities for the rest.
            Token::Quoted(text) => Ok(Some((key, Some(unescaped(text))))),
            _ => refuse!("the key {} has no value", quoted(key)),
        }
    }

    fn skip_list(&mut self) -> Result<()> {
        let mut depth = 1;
        while depth > 0 {
            match self.entry(Token::Close)? {
                None => depth -= 1,
                Some((_, None)) if depth == MAX_DEPTH => {
                    refuse!("lists are nested more than {MAX_DEPTH} deep")
                }
                Some((_, None)) => depth += 1,
                Some(_) => {}
            }
        }
        Ok(())
    }

    /// The plain values of the list that has just been opened.
    fn values(&mut self) -> Result<Vec<(&'a str, Cow<'a, str>)>> {
        let mut values = Vec::new();
        while let Some((key, value)) = self.entry(Token::Close)? {
            match value {
                Some(value) => values.push((key, value)),
                None => self.skip_list()?,
            }
        }
        Ok(values)
    }
}

/// Whether `graph [` comes within the first few keys.
pub(super) fn is_gml(text: &str) -> bool {
    let mut tokens = Tokens { rest: text, is_by_gephi: false };
    let mut entries = std::iter::from_fn(|| tokens.entry(Token::End).ok()?).take(10);
    entries.any(|(key, value)| key.eq_ignore_ascii_case("graph") && value.is_none())
}

pub(super) fn read(text: &str, collector: &mut Collector) -> Result<()> {
    let is_by_gephi =
        lines(text).take(10).any(|(_, line)| line.starts_with("Creator") && line.contains("Gephi"));
    let mut tokens = Tokens { rest: text, is_by_gephi };
    read_file(&mut tokens, collector).map_err(|error| match error.setting.as_deref() {
        Some("part") => error,
        _ => error.on(line_at(text, text.len() - tokens.rest.len())),
    })?;
    collector.identify_by(&["label", "name"]);
    Ok(())
}

fn read_file(tokens: &mut Tokens, collector: &mut Collector) -> Result<()> {
    // `directed` may come after the links, so a first pass finds it for each graph.
    let mut graphs = Vec::new();
    while let Some((key, value)) = tokens.entry(Token::End)? {
        if value.is_none() {
            let start = tokens.clone();
            let is_directed =
                tokens.values()?.iter().any(|(key, value)| *key == "directed" && value == "1");
            graphs.extend(key.eq_ignore_ascii_case("graph").then_some((start, is_directed)));
        }
    }
    let names: Vec<String> = (1..=graphs.len()).map(|number| number.to_string()).collect();
    let Some((start, is_directed)) = graphs.get(collector.part.choose(&names, "graph")?) else {
        return Ok(());
    };
    *tokens = start.clone();
    read_graph(
        tokens,
        if *is_directed { LinkDirection::Directed } else { LinkDirection::Undirected },
        collector,
    )
}

fn read_graph(
    tokens: &mut Tokens,
    direction: LinkDirection,
    collector: &mut Collector,
) -> Result<()> {
    while let Some((kind, value)) = tokens.entry(Token::Close)? {
        if value.is_some() {
            continue;
        }
        let values = tokens.values()?;
        let get = |key: &str| match values.iter().find(|(name, _)| *name == key) {
            Some((_, value)) => Ok(&**value),
            None => refuse!("this {kind} has no {key}"),
        };
        if kind == "node" {
            let user = collector.declare(get("id")?)?;
            for (key, value) in values.iter().filter(|(key, _)| *key != "id") {
                let column = collector.column(key)?;
                collector.set(user, column, value);
            }
        } else if kind == "edge" {
            let (source, target) =
                (collector.user(get("source")?)?, collector.user(get("target")?)?);
            let direction = match get("directed") {
                Ok("0") => LinkDirection::Undirected,
                Ok("1") => LinkDirection::Directed,
                _ => direction,
            };
            let ranked =
                values.iter().filter_map(|(key, value)| Some((collector.weight_rank(key)?, value)));
            let weight = ranked.min().map_or(Ok(None), |(_, value)| parse_weight(value))?;
            collector.link(source, target, weight, direction)?;
        }
    }
    Ok(())
}
