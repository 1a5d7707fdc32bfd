//! Warnings about the settings of a network's file that its format has no use for.

use throng_core::network::{Network, NetworkFile, Shape};
use throng_core::words::listed;

use super::Reading;
use crate::text::PartPath;

/// Each warning's field and message. `part` is what is left of that setting after reading.
pub(super) fn unused_settings(
    settings: &NetworkFile,
    is_table: bool,
    part: &PartPath,
    network: &Network,
    reading: &Reading,
) -> Vec<(String, String)> {
    let is_list = reading.table.is_some();
    let lacks_weights = matches!(settings.shape, Shape::Lists | Shape::Sif)
        || reading.table.as_ref().is_some_and(|table| table.weight.is_none());
    let causes: [(bool, &[&str], &str); 9] = [
        (settings.join == "none", &["table"], "network.join is \"none\""),
        (lacks_weights, &["decimal"], "no weights are read"),
        (part.is_chosen(), &["part"], "the file has no such sheet or relation"),
        (
            !is_table,
            &["header", "source", "target", "separator", "decimal", "missing"],
            "the file is not a table",
        ),
        (is_table, &["ids"], "a table does not both number and name its users"),
        (
            network.history.is_none(),
            &["period", "snapshots", "lifetime", "dates"],
            "the file has no times",
        ),
        (
            network.history.is_none() && !is_list && settings.time != "none",
            &["time"],
            "the file has no column of times",
        ),
        (
            settings.snapshots.is_some() && network.history.is_some(),
            &["period"],
            "the number of snapshots is given",
        ),
        (
            reading.joined_on.is_none() && settings.join != "none",
            &["join"],
            "there is no table of users",
        ),
    ];
    let [given, defaults] = [settings, &NetworkFile::default()]
        .map(|all| serde_json::to_value(all).unwrap_or_default());
    let warning = |(holds, keys, cause): (bool, &[&str], &str)| {
        let changed = keys.iter().filter(|&&key| holds && given[key] != defaults[key]);
        let paths = Vec::from_iter(changed.map(|key| format!("network.{key}")));
        let field = match &paths[..] {
            [] => return None,
            [only] => only.clone(),
            _ => "network".into(),
        };
        Some((field, format!("Setting {} has no effect, because {cause}.", listed(paths, "and"))))
    };
    causes.into_iter().filter_map(warning).collect()
}
