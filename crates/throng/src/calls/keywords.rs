//! The keywords of a call, read one by one. What is left over at the end was mistyped.

use serde::de::DeserializeOwned;
use serde_json::{Map, Value};
use throng_core::words::{quoted, shortened, suggestion};

use crate::{Error, ErrorCode, Result};

pub(super) struct Keywords {
    given: Map<String, Value>,
    /// Those that the call has asked for, from which a mistyped one gets its suggestion.
    known: Vec<String>,
}

pub(super) fn refusal(keyword: &str, message: impl Into<String>) -> Error {
    Error::new(ErrorCode::InvalidRequest, message).at(keyword)
}

pub(super) fn unknown_keyword(keyword: &str, advice: &str) -> Error {
    let error = refusal("", format!("there is no keyword {}; {advice}", quoted(keyword)));
    Error { code: ErrorCode::UnknownKeyword, ..error }
}

/// The keyword that sets a path of the recipe.
pub(super) fn keyword_for(path: &str) -> String {
    match path {
        "network.name" => "graph".into(),
        "network.table" => "users".into(),
        "communities.name" => "communities".into(),
        _ => path.replace("network.", "").replace("communities.", "community_"),
    }
}

impl Keywords {
    pub fn parse(json: &str) -> Result<Self> {
        let given = serde_json::from_str(json)
            .map_err(|cause| refusal("", format!("the keywords cannot be read: {cause}")))?;
        Ok(Self { given, known: Vec::new() })
    }

    /// Makes keywords known that the packages themselves deal with, such as those for files.
    pub fn allow(&mut self, keywords: &[&str]) {
        self.known.extend(keywords.iter().map(|&keyword| keyword.into()));
    }

    /// A keyword's value, even if that is `null`.
    pub fn take(&mut self, keyword: &str) -> Option<Value> {
        self.allow(&[keyword]);
        self.given.shift_remove(keyword)
    }

    /// Gives a keyword another value if it has one of `synonyms`.
    pub fn replace(&mut self, keyword: &str, synonyms: &[Value], meaning: Value) {
        if let Some(value) = self.given.get_mut(keyword).filter(|value| synonyms.contains(value)) {
            *value = meaning;
        }
    }

    /// A keyword's value, where `null` is as good as none. `expected` describes the type.
    pub fn typed<T: DeserializeOwned>(
        &mut self,
        keyword: &str,
        expected: &str,
    ) -> Result<Option<T>> {
        let value = self.take(keyword).unwrap_or_default();
        serde_json::from_value(value.clone()).map_err(|_| wrong_type(keyword, expected, &value))
    }

    pub fn text(&mut self, keyword: &str) -> Result<Option<String>> {
        self.typed(keyword, "text")
    }

    pub fn flag(&mut self, keyword: &str) -> Result<Option<bool>> {
        self.typed(keyword, "true or false")
    }

    pub fn count(&mut self, keyword: &str) -> Result<Option<u32>> {
        self.typed(keyword, "a whole number from 0")
    }

    pub fn object(&mut self, keyword: &str) -> Result<Map<String, Value>> {
        Ok(self.typed(keyword, "a mapping from names to values")?.unwrap_or_default())
    }

    /// One text or a list of them. A number stands for its digits.
    pub fn texts(&mut self, keyword: &str) -> Result<Vec<String>> {
        let items = match self.take(keyword).unwrap_or_default() {
            Value::Null => Vec::new(),
            Value::Array(items) => items,
            single => vec![single],
        };
        let text = |item| match item {
            Value::String(text) => Ok(text),
            Value::Number(number) => Ok(number.to_string()),
            other => Err(wrong_type(keyword, "text or a list of texts", &other)),
        };
        items.into_iter().map(text).collect()
    }

    /// One of some names, as the type that they stand for.
    pub fn choice<T: DeserializeOwned>(
        &mut self,
        keyword: &str,
        names: &[&str],
    ) -> Result<Option<T>> {
        let Some(name) = self.text(keyword)? else { return Ok(None) };
        let chosen = names
            .contains(&name.as_str())
            .then(|| serde_json::from_value(name.as_str().into()).ok());
        chosen.flatten().map(Some).ok_or_else(|| {
            let advice = suggestion(&name, names.iter().copied());
            refusal(keyword, format!("it cannot be {}; {advice}", quoted(&name)))
        })
    }

    /// Those that nothing has asked for yet.
    pub fn remaining(&self) -> impl Iterator<Item = &str> {
        self.given.keys().map(String::as_str)
    }

    /// Refuses the first keyword that nothing has asked for.
    pub fn finish(mut self) -> Result<()> {
        let Some(unknown) = self.given.keys().next() else { return Ok(()) };
        self.known.sort_unstable();
        self.known.dedup();
        let advice = suggestion(unknown, self.known.iter().map(String::as_str));
        Err(unknown_keyword(unknown, &advice))
    }
}

fn wrong_type(keyword: &str, expected: &str, value: &Value) -> Error {
    refusal(keyword, format!("it must be {expected}, not {}", shortened(&value.to_string(), 60)))
}
