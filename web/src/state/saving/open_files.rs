//! Tells other tabs which stored files this one has open, so that they do not delete them.

use serde_json::{Map, Value, json};

use crate::browser::StorageArea;

/// By a tab's id: the keys of its files, and when it last said so.
const OPEN_FILES: &str = "throng.open-files";
/// A tab that crashes cannot take its entry back, so entries end after a month.
const LIFETIME_MILLISECONDS: f64 = 30.0 * 24.0 * 3600.0 * 1000.0;

fn entries() -> Map<String, Value> {
    let text = StorageArea::Shared.read(OPEN_FILES).unwrap_or_default();
    let mut entries: Map<String, Value> = serde_json::from_str(&text).unwrap_or_default();
    let oldest = js_sys::Date::now() - LIFETIME_MILLISECONDS;
    entries.retain(|_, entry| entry["time"].as_f64().is_some_and(|time| time > oldest));
    entries
}

pub fn announce(tab: &str, keys: Vec<String>) {
    let mut entries = entries();
    if entries.remove(tab).is_none() && keys.is_empty() {
        return;
    }
    if !keys.is_empty() {
        entries.insert(tab.into(), json!({ "keys": keys, "time": js_sys::Date::now() }));
    }
    // The work is saved in the same place, and warns if that is full or blocked.
    let _ = StorageArea::Shared.write(OPEN_FILES, &Value::from(entries).to_string());
}

/// The keys of the files that any tab has open.
pub fn keys() -> Vec<String> {
    let entries = entries();
    let keys = entries.values().filter_map(|entry| entry["keys"].as_array()).flatten();
    keys.filter_map(Value::as_str).map(String::from).collect()
}
