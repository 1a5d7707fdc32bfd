//! What the user has set up or typed that is not part of the recipe, such as pasted rows. It
//! outlives the panel that shows it, and a reload.

use std::collections::BTreeMap;

use leptos::prelude::*;
use serde::Serialize;
use serde::de::DeserializeOwned;

use crate::browser::StorageArea;

#[derive(Clone, Copy)]
pub struct Drafts {
    /// Each as JSON. This is all there is where the storage is blocked, or the page is embedded.
    texts: RwSignal<BTreeMap<String, String>>,
    is_stored: bool,
}

fn stored_as(key: &str) -> String {
    format!("throng.draft.{key}")
}

impl Drafts {
    pub(super) fn new(is_stored: bool) -> Self {
        Self { texts: RwSignal::default(), is_stored }
    }

    /// The draft of this key, unless there is none or it cannot be read.
    pub fn get<T: DeserializeOwned>(self, key: &str) -> Option<T> {
        let stored = || {
            let areas = [StorageArea::Tab, StorageArea::Shared].into_iter();
            areas.filter(|_| self.is_stored).find_map(|area| area.read(&stored_as(key)))
        };
        serde_json::from_str(&self.texts.read().get(key).cloned().or_else(stored)?).ok()
    }

    pub fn set(self, key: &str, draft: &impl Serialize) {
        self.set_in(&[StorageArea::Tab], key, draft);
    }

    /// Like [`Drafts::set`], and a new tab starts with it too.
    pub fn set_for_new_tabs(self, key: &str, draft: &impl Serialize) {
        self.set_in(&[StorageArea::Tab, StorageArea::Shared], key, draft);
    }

    fn set_in(self, areas: &[StorageArea], key: &str, draft: &impl Serialize) {
        let text = serde_json::to_string(draft).unwrap_or_default();
        for area in areas.iter().filter(|_| self.is_stored) {
            // The recipe is saved in the same places, and warns if they are full or blocked.
            let _ = area.write(&stored_as(key), &text);
        }
        self.texts.write().insert(key.into(), text);
    }
}
