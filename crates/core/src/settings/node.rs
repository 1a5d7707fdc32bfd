//! Reads settings from JSON, with errors that name the key.

use serde::Serialize;
use serde::de::DeserializeOwned;
use serde_json::Value;

use super::{Kind, Parameter, Variant, find_variant};
use crate::Problem;
use crate::problem::require;
use crate::words::{listed, quoted, shortened, suggestion};

/// A JSON value that knows where it is.
pub(crate) struct Node<'a> {
    pub value: &'a Value,
    pub path: String,
}

impl<'a> Node<'a> {
    pub fn problem(&self, message: impl Into<String>) -> Problem {
        Problem::new(&self.path, message)
    }

    fn expected(&self, what: &str) -> Problem {
        let subject = if self.path.is_empty() { "a recipe " } else { "" };
        let found = shortened(&self.value.to_string(), 40);
        self.problem(format!("{subject}must be {what}, not {found}"))
    }

    fn child(&self, key: &str, value: &'a Value) -> Self {
        let dot = if self.path.is_empty() { "" } else { "." };
        Self { value, path: format!("{}{dot}{}", self.path, shortened(key, 60)) }
    }

    pub fn get(&self, key: &str) -> Option<Self> {
        self.value.get(key).map(|value| self.child(key, value))
    }

    /// Like [`Node::get`], but takes `null` for a missing key.
    pub fn given(&self, key: &str) -> Option<Self> {
        self.get(key).filter(|node| !node.value.is_null())
    }

    pub fn required(&self, key: &str) -> Result<Self, Problem> {
        self.get(key).ok_or_else(|| self.problem(format!("needs a {}", quoted(key))))
    }

    pub fn entries(&self) -> Result<Vec<(&'a str, Self)>, Problem> {
        let object = self.value.as_object().ok_or_else(|| self.expected("an object in { }"))?;
        Ok(object.iter().map(|(key, value)| (key.as_str(), self.child(key, value))).collect())
    }

    pub fn items(&self) -> Result<Vec<Self>, Problem> {
        let items = self.value.as_array().ok_or_else(|| self.expected("a list in [ ]"))?;
        let node = |(place, value)| Self { value, path: format!("{}[{place}]", self.path) };
        Ok(items.iter().enumerate().map(node).collect())
    }

    /// Checks that this is an object with no other keys than `known`.
    pub fn allow(&self, known: &[&str]) -> Result<(), Problem> {
        for (key, node) in self.entries()? {
            let advice = || suggestion(key, known.iter().copied().filter(|key| *key != "$schema"));
            require!(known.contains(&key), node.path, "unknown key; {}", advice());
        }
        Ok(())
    }

    fn accept(&self, kind: Kind) -> Result<Value, Problem> {
        kind.accept(self.value).map_err(|message| self.problem(message))
    }

    /// Turns a failed conversion into a problem. A value that its parameter accepted fails only if
    /// that parameter does not match the type of its field.
    fn fitted<T>(&self, value: Option<T>) -> Result<T, Problem> {
        value.ok_or_else(|| self.problem("does not fit its setting"))
    }

    pub fn read<T: DeserializeOwned>(&self, kind: Kind) -> Result<T, Problem> {
        self.fitted(serde_json::from_value(self.accept(kind)?).ok())
    }

    /// The text under `key`, or none.
    pub fn text(&self, key: &str) -> Result<String, Problem> {
        self.get(key).map_or(Ok(String::new()), |node| node.read(Kind::Text))
    }

    /// The defaults, with the settings given here laid over them. The caller reads `other_keys`.
    pub fn settings<T: Default + Serialize + DeserializeOwned>(
        &self,
        parameters: &[Parameter],
        other_keys: &[&str],
    ) -> Result<T, Problem> {
        let mut defaults = serde_json::to_value(T::default()).unwrap_or_default();
        self.overlay(&mut defaults, "", parameters, other_keys)?;
        self.fitted(serde_json::from_value(defaults).ok())
    }

    fn overlay(
        &self,
        onto: &mut Value,
        prefix: &str,
        parameters: &[Parameter],
        other_keys: &[&str],
    ) -> Result<(), Problem> {
        let keys = parameters.iter().filter_map(|p| p.key.strip_prefix(prefix)?.split('.').next());
        let mut known: Vec<&str> = other_keys.iter().copied().chain(keys).collect();
        known.dedup();
        self.allow(&known)?;
        for (key, node) in self.entries()?.iter().filter(|(key, _)| !other_keys.contains(key)) {
            let whole_key = format!("{prefix}{key}");
            match parameters.iter().find(|parameter| parameter.key == whole_key) {
                Some(parameter) => onto[key] = node.accept(parameter.kind)?,
                None => node.overlay(&mut onto[key], &format!("{whole_key}."), parameters, &[])?,
            }
        }
        Ok(())
    }

    /// The variant that the key `tag` chooses, with the settings given here.
    pub fn variant<T>(
        &self,
        (tag, variants): (&str, &[Variant]),
        default: &str,
        make: fn(&str, Value) -> Option<T>,
    ) -> Result<T, Problem> {
        let key = self.get(tag).map_or(Ok(default.to_owned()), |node| node.read(Kind::Text))?;
        let variant = find_variant(variants, &key, &format!("{}.{tag}", self.path))?;
        let has = |variant: &Variant, key: &str| {
            variant.parameters.iter().any(|parameter| parameter.key.split('.').next() == Some(key))
        };
        for (entry, node) in self.entries()?.iter().filter(|(entry, _)| !has(&variant, entry)) {
            let others: Vec<_> = variants.iter().filter(|other| has(other, entry)).collect();
            require!(
                others.is_empty(),
                &node.path,
                "unknown key for the {tag} {}; it is a setting of {}",
                quoted(&key),
                listed(others.iter().map(|other| quoted(other.key)), "and")
            );
        }
        let mut settings = (variant.defaults)();
        self.overlay(&mut settings, "", variant.parameters, &[tag])?;
        self.fitted(make(&key, settings))
    }
}
