//! The users' attributes in GraphML and GEXF, which are declared with a type and a default.

use std::collections::{BTreeMap, BTreeSet};

use super::collector::Collector;
use crate::error::Result;

/// How recent a value is: the end of its interval, then the start. A user's most recent value is
/// kept.
pub(super) type Recency = (f64, f64);
pub(super) const ALWAYS: Recency = (f64::INFINITY, f64::NEG_INFINITY);

/// One user's values, by column.
type Values = BTreeMap<usize, (Recency, String)>;

#[derive(Default)]
pub(super) struct Attributes {
    /// The column of each key.
    columns: BTreeMap<String, usize>,
    defaults: BTreeMap<usize, String>,
    booleans: BTreeMap<usize, BooleanColumn>,
    /// The open nodes, each with its values so far.
    open: Vec<(u32, Values)>,
}

/// The values of a boolean column. They are held back until the end of the file, since `1`, `true`
/// and `True` must become one value.
#[derive(Default)]
struct BooleanColumn {
    /// The spellings that were seen for false, and those for true.
    spellings: [BTreeSet<String>; 2],
    values: Vec<(u32, bool)>,
}

impl Attributes {
    pub fn declare(
        &mut self,
        key: &str,
        name: &str,
        kind: &str,
        collector: &mut Collector,
    ) -> Result<()> {
        let column = collector.column(name)?;
        self.columns.insert(key.into(), column);
        if kind == "boolean" {
            self.booleans.entry(column).or_default();
        }
        Ok(())
    }

    pub fn set_default(&mut self, key: &str, value: &str) {
        let column = self.columns.get(key).filter(|_| !value.is_empty());
        self.defaults.extend(column.map(|&column| (column, value.into())));
    }

    pub fn open_user(&mut self, user: u32) {
        self.open.push((user, BTreeMap::new()));
    }

    /// Gives the innermost open node a value, which may be empty.
    pub fn set(&mut self, key: &str, value: &str, recency: Recency) {
        if let Some(&column) = self.columns.get(key)
            && let Some((_, values)) = self.open.last_mut()
            && values.get(&column).is_none_or(|(latest, _)| recency >= *latest)
        {
            values.insert(column, (recency, value.into()));
        }
    }

    /// Gives the innermost open node a label, unless it has one.
    pub fn label(&mut self, label: &str, collector: &mut Collector) -> Result<()> {
        let column = collector.column("label")?;
        if let Some((_, values)) = self.open.last_mut().filter(|_| !label.is_empty()) {
            values.entry(column).or_insert((ALWAYS, label.into()));
        }
        Ok(())
    }

    /// Stores the innermost open node's values and defaults, and returns its user.
    pub fn close_user(&mut self, collector: &mut Collector) -> Option<u32> {
        let (user, values) = self.open.pop()?;
        let defaults = self.defaults.iter().filter(|(column, _)| !values.contains_key(column));
        for (&column, value) in
            values.iter().map(|(column, (_, value))| (column, value)).chain(defaults)
        {
            let truth = ["false", "true", "0", "1"]
                .iter()
                .position(|word| value.trim().eq_ignore_ascii_case(word));
            match truth.map(|at| at % 2).zip(self.booleans.get_mut(&column)) {
                Some((truth, boolean)) => {
                    boolean.spellings[truth].insert(value.clone());
                    boolean.values.push((user, truth == 1));
                }
                None => collector.set(user, column, value),
            }
        }
        Some(user)
    }

    /// Stores the boolean columns. Each keeps the file's spelling if that is consistent, and
    /// otherwise uses `true` and `false`.
    pub fn finish(self, collector: &mut Collector) {
        for (column, BooleanColumn { spellings, values }) in self.booleans {
            let is_uniform = spellings.iter().all(|seen| seen.len() <= 1);
            for (user, truth) in values {
                let spelling = spellings[usize::from(truth)].first().filter(|_| is_uniform);
                collector.set(
                    user,
                    column,
                    spelling.map_or(if truth { "true" } else { "false" }, String::as_str),
                );
            }
        }
    }
}
