//! Each kind of file that is easy to misread, and what is said about it.

mod ids;
mod marked;
mod packed;
#[path = "../support/mod.rs"]
mod support;
mod tables;
mod times;
mod users;

use throng_core::network::{Network, NetworkFile};
use throng_formats::{ReadError, Reading, read_network};

/// The settings in a line such as `shape=pairs weight=advice`.
fn settings(line: &str) -> NetworkFile {
    let mut keys = serde_json::to_value(NetworkFile::default()).unwrap();
    for (key, value) in line.split_whitespace().filter_map(|pair| pair.split_once('=')) {
        keys[key] = value.into();
    }
    serde_json::from_value(keys).unwrap()
}

fn try_with(bytes: impl AsRef<[u8]>, line: &str) -> Result<(Network, Reading), ReadError> {
    read_network(bytes.as_ref(), None, &settings(line))
}

fn outline_with(bytes: impl AsRef<[u8]>, line: &str) -> String {
    support::outline(&try_with(bytes, line).unwrap().0)
}

/// Each choice of the question that a file raises, as its settings and what comes of them.
fn choices(bytes: impl AsRef<[u8]>, line: &str) -> Vec<String> {
    let error = try_with(bytes, line).map(|(_, reading)| reading).unwrap_err();
    let choice = |choice: &throng_formats::Choice| {
        let settings = choice.settings.iter().map(|(key, value)| format!("{key}={value}"));
        format!("{}: {}", settings.collect::<Vec<_>>().join(" "), choice.outcome)
    };
    error.choices.iter().map(choice).collect()
}

#[track_caller]
fn assert_says(remarks: &[String], part: &str) {
    assert!(remarks.iter().any(|remark| remark.contains(part)), "no {part:?} in {remarks:?}");
}

/// Each user's value in a column, with `_` for a blank.
fn values(network: &Network, name: &str) -> String {
    let column = network.columns.iter().find(|column| column.name == name).expect(name);
    let each = (0..network.graph.users()).map(|user| column.get(user).unwrap_or("_"));
    each.collect::<Vec<_>>().join(" ")
}

/// Each spell of a link, as `a-b@start..end`.
fn spells(network: &Network) -> String {
    let history = network.history.as_ref().expect("a history");
    let time = |at: u16| history.times.labels.get(usize::from(at)).map_or("", String::as_str);
    let each = history.links.iter().map(|link| {
        let [source, target] = [link.source, link.target].map(|user| history.ids.get(user));
        format!("{source}-{target}@{}..{}", time(link.span.start), time(link.span.end))
    });
    each.collect::<Vec<_>>().join(" ")
}
