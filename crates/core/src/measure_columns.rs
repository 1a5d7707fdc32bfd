//! The stage `measures`, which adds measures of users and of links to their tables as columns.

use std::sync::Arc;

use serde::{Deserialize, Serialize};
use serde_json::{Map, Value, json};

use crate::measures::{FEWEST_SOURCES, LinkMeasure, MeasureCache, Measured, UserMeasure};
use crate::memo::{Earlier, StageInputs};
use crate::network::{Network, Size};
use crate::optional_stage::{EarlierResults, OptionalStage};
use crate::people::People;
use crate::settings::{Kind, Unused, settings, unused_if};
use crate::words::{counted, percent, quoted};
use crate::{MAX_USERS, Problem, Warning, WarningCode};

settings! {
    /// The measures that become columns.
    #[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
    #[non_exhaustive]
    pub struct MeasureSettings {
        /// Each becomes a column of the table of users.
        #[setting("Measures of users", UserMeasure::LIST)]
        pub users: Vec<UserMeasure>,
        /// Each becomes a column of the table of links.
        #[setting("Measures of links", LinkMeasure::LIST)]
        pub links: Vec<LinkMeasure>,
        /// How many users the paths for betweenness and closeness start from. Fewer than all give
        /// an estimate. Without a number, all are used unless the network is large.
        #[setting("Sources", Kind::WholeOrNull(FEWEST_SOURCES as u64, MAX_USERS as u64), expert)]
        pub sources: Option<u32>,
    }
}

/// The measures that a recipe asks for as columns. [`Dataset::measure_users`] and
/// [`Dataset::measure_links`] have their values.
///
/// [`Dataset::measure_users`]: crate::Dataset::measure_users
/// [`Dataset::measure_links`]: crate::Dataset::measure_links
#[derive(Debug, Default)]
pub struct MeasureColumns {
    report: Map<String, Value>,
    warnings: Vec<Warning>,
}

/// A computed column's name in the table of users. It gives way to one that the user has named.
pub(crate) fn column_name(key: &str, network: &Network, people: &People) -> String {
    let loaded = network.columns.iter().map(|column| &column.name);
    let taken = loaded.chain(people.attributes.iter().map(|attribute| &attribute.name));
    let mut name = key.to_owned();
    while taken.clone().any(|other| other.eq_ignore_ascii_case(&name)) {
        name.insert_str(0, "network_");
    }
    name
}

/// A warning about the part of the recipe at `field`, if a column's `name` is not its `key`.
pub(crate) fn renaming(field: &str, key: &str, name: &str) -> Option<Warning> {
    let [own, computed] = [key, name].map(quoted);
    let message = format!("Your own column {own} keeps its name, so the measure is {computed}.");
    (name != key).then(|| Warning::new(WarningCode::ReservedName, field, message))
}

#[derive(PartialEq)]
pub(crate) struct MeasureColumnInputs {
    settings: MeasureSettings,
    network: Earlier<Network>,
    people: Earlier<People>,
    cache: Earlier<MeasureCache>,
}

impl StageInputs for MeasureColumnInputs {
    type Output = MeasureColumns;

    fn compute(&self) -> Result<Arc<MeasureColumns>, Problem> {
        self.compute_in_steps(&mut |_| {})
    }

    fn compute_in_steps(
        &self,
        progress: &mut dyn FnMut(f64),
    ) -> Result<Arc<MeasureColumns>, Problem> {
        let MeasureSettings { users, links, .. } = &self.settings;
        let (network, people, cache) = (self.network.get(), self.people.get(), self.cache.get());
        let (mut columns, count) = (MeasureColumns::default(), (users.len() + links.len()) as f64);
        for (&measure, done) in users.iter().zip(0..) {
            let progress = &mut |share: f64| progress((f64::from(done) + share) / count);
            let name = column_name(measure.key(), &network, &people);
            columns.add("users", measure.key(), &name, cache.of_users(measure, &network, progress));
        }
        for (&measure, done) in links.iter().zip(users.len() as u32..) {
            let progress = &mut |share: f64| progress((f64::from(done) + share) / count);
            let key = measure.key();
            columns.add("links", key, key, cache.of_links(measure, &network, progress));
        }
        Ok(Arc::new(columns))
    }
}

impl MeasureColumns {
    fn add(&mut self, table: &str, key: &str, name: &str, measured: &Measured) {
        let of_table = self.report.entry(table).or_insert(json!({}));
        of_table[key] = json!({ "column": name, "estimate": measured.estimate });
        self.warnings.extend(renaming(&format!("measures.{table}"), key, name));
        let mut warn = |code, message: String| {
            self.warnings.push(Warning::new(code, format!("measures.{table}"), message));
        };
        if let Some(estimate) = measured.estimate {
            let message = format!(
                "The {key} of {table} is an estimate from {}, with a typical error of {}. Raise \
                 measures.sources for a closer one.",
                counted(estimate.sources, "source"),
                percent(estimate.error)
            );
            warn(WarningCode::Estimated, message);
        }
        if key == "betweenness" && measured.values.first().is_some_and(|value| value.is_nan()) {
            let message = format!(
                "The betweenness of {table} is blank, because this network has more shortest paths \
                 than can be counted."
            );
            warn(WarningCode::LimitReached, message);
        }
    }
}

impl OptionalStage for MeasureSettings {
    type Inputs = MeasureColumnInputs;

    /// The released key `measures` has the measures of the whole network.
    const REPORT_KEY: Option<&str> = Some("measure_columns");

    fn inputs(&self, earlier: EarlierResults) -> MeasureColumnInputs {
        let EarlierResults { network, people, measure_cache: cache, .. } = earlier;
        MeasureColumnInputs { settings: self.clone(), network, people, cache }
    }

    fn unused(&self) -> Vec<Unused> {
        let cause = "neither betweenness nor closeness is a column";
        unused_if(!self.follows_paths(), &["sources"], cause)
    }

    fn memory(&self, size: Size) -> u64 {
        let of_searches = if self.follows_paths() { 40 * size.users + 28 * size.links } else { 0 };
        8 * size.users * self.users.len() as u64
            + 16 * size.links * self.links.len() as u64
            + of_searches
    }

    fn report(columns: &MeasureColumns) -> Option<Value> {
        Some(columns.report.clone().into())
    }

    fn warnings(columns: &MeasureColumns) -> Vec<Warning> {
        columns.warnings.clone()
    }
}

impl MeasureSettings {
    /// Whether it has a measure that searches from many users, which is slow in a large network.
    #[doc(hidden)]
    pub fn follows_paths(&self) -> bool {
        let slow = [UserMeasure::Betweenness, UserMeasure::Closeness];
        slow.iter().any(|measure| self.users.contains(measure))
            || self.links.contains(&LinkMeasure::Betweenness)
    }
}
