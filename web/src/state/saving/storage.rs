//! What is kept in the browser. Recipes are in local storage, which is written at once; loaded
//! files are in IndexedDB, which has room for them.

use std::cell::Cell;
use std::collections::BTreeSet;

use leptos::prelude::window;
use leptos::task::spawn_local;
use rexie::{ObjectStore, Rexie, TransactionMode};
use serde_json::{Value, json};
use throng_core::Recipe;
use throng_core::sorting::Inserted;
use throng_worker::messages::{Files, LoadedFile};
use wasm_bindgen::{JsCast, JsValue};
use wasm_bindgen_futures::JsFuture;

use crate::browser::{StorageArea, StorageError};
use crate::state::Work;

/// The version that this build writes. It opens every earlier one too.
const VERSION: u64 = 1;
const WORK: &str = "throng.work";
const SHELF: &str = "throng.shelf";
const DATABASE: &str = "throng";
const FILES: &str = "files";
const ROLES: [&str; 3] = ["network", "table", "communities"];

/// Saved work as it is stored. It stays text, so that even what cannot be read is not lost.
#[derive(Clone, PartialEq, Eq)]
pub struct SavedWork(String);

pub fn saved(area: StorageArea) -> Option<SavedWork> {
    area.read(WORK).map(SavedWork)
}

pub fn save(area: StorageArea, work: &SavedWork) -> Result<(), StorageError> {
    area.write(WORK, &work.0)
}

/// Asks the browser, once, not to clear the storage when it is short of room.
pub fn ask_to_persist() {
    thread_local!(static HAS_ASKED: Cell<bool> = const { Cell::new(false) });
    // Pages served over plain HTTP cannot ask.
    let manager = js_sys::Reflect::get(&window().navigator(), &"storage".into()).ok();
    if let Some(manager) = manager.filter(|manager| manager.is_object() && !HAS_ASKED.replace(true))
        && let Ok(answer) = manager.unchecked_into::<web_sys::StorageManager>().persist()
    {
        spawn_local(async { _ = JsFuture::from(answer).await });
    }
}

pub fn shelf() -> Vec<SavedWork> {
    let list: Value = StorageArea::Shared
        .read(SHELF)
        .and_then(|text| serde_json::from_str(&text).ok())
        .unwrap_or_default();
    list.as_array()
        .into_iter()
        .flatten()
        .filter_map(|item| Some(SavedWork(item.as_str()?.into())))
        .collect()
}

pub fn save_shelf(shelf: &[SavedWork]) -> Result<(), StorageError> {
    StorageArea::Shared.write(
        SHELF,
        &shelf.iter().map(|SavedWork(text)| text.as_str()).collect::<Value>().to_string(),
    )
}

impl SavedWork {
    pub fn of(work: &Work) -> Self {
        let Files { network, table, communities } = &work.files;
        let entry = |(role, file): (&str, &Option<LoadedFile>)| {
            file.as_ref()
                .map(|file| (role.to_owned(), json!({ "name": file.name, "key": file.key })))
        };
        let files: Value =
            ROLES.into_iter().zip([network, table, communities]).filter_map(entry).collect();
        let recipe = work.recipe.to_value();
        let work =
            json!({ "version": VERSION, "recipe": recipe, "files": files, "idle": work.idle });
        Self(work.to_string())
    }

    /// Whether the two have the same recipe and files, however they are spelt.
    pub fn is_same_work(&self, other: &Self) -> bool {
        self == other
            || self.recipe().is_ok_and(|recipe| other.recipe() == Ok(recipe))
                && self.file_entries() == other.file_entries()
    }

    fn json(&self) -> Value {
        serde_json::from_str(&self.0).unwrap_or_default()
    }

    pub fn recipe(&self) -> Result<Recipe, String> {
        let json = self.json();
        match json["version"].as_u64() {
            Some(1..=VERSION) => {
                Recipe::from_value(&json["recipe"]).map_err(|problem| problem.to_string())
            }
            Some(0) | None => Err("it is damaged".into()),
            Some(_) => Err("it was saved by a later version of Throng".into()),
        }
    }

    /// Each role's file name and key.
    fn file_entries(&self) -> [Option<(String, String)>; 3] {
        let files = &self.json()["files"];
        ROLES.map(|role| {
            Some((files[role]["name"].as_str()?.into(), files[role]["key"].as_str()?.into()))
        })
    }

    pub(super) fn file_keys(&self) -> impl Iterator<Item = String> + use<> {
        self.file_entries().into_iter().flatten().map(|(_, key)| key)
    }

    /// A file that the browser has dropped is left out, and the recipe then asks for it.
    pub async fn open(&self) -> Result<Work, String> {
        let recipe = self.recipe()?;
        let mut found = [None, None, None];
        for (entry, found) in self.file_entries().into_iter().zip(&mut found) {
            let Some((name, key)) = entry else { continue };
            let blob = with_files(async |files| files.get(key.as_str().into()).await).await;
            *found = blob
                .ok()
                .flatten()
                .and_then(|blob| Some(LoadedFile { name, key, blob: blob.dyn_into().ok()? }));
        }
        let [network, table, communities] = found;
        let idle = self.json()["idle"].as_object().cloned().unwrap_or_default();
        Ok(Work { recipe, files: Files { network, table, communities }, idle, ..Work::default() })
    }
}

async fn with_files<T>(
    use_store: impl AsyncFnOnce(&rexie::Store) -> rexie::Result<T>,
) -> Result<T, StorageError> {
    // Opening the database would throw if the browser has disabled IndexedDB.
    js_sys::Reflect::get(&window(), &"indexedDB".into())
        .ok()
        .filter(JsValue::is_object)
        .ok_or(StorageError)?;
    let attempt = async {
        let database = Rexie::builder(DATABASE)
            .version(1)
            .add_object_store(ObjectStore::new(FILES))
            .build()
            .await?;
        let transaction = database.transaction(&[FILES], TransactionMode::ReadWrite)?;
        let outcome = use_store(&transaction.store(FILES)?).await?;
        let is_kept = transaction.done().await?.is_committed();
        database.close();
        rexie::Result::Ok(is_kept.then_some(outcome))
    };
    attempt.await.ok().flatten().ok_or(StorageError)
}

/// Stores the files that are not stored yet, and deletes those that no saved work and no open
/// tab refers to.
pub async fn save_files(files: Files) -> Result<(), StorageError> {
    with_files(async |store| {
        let kept =
            shelf().into_iter().chain(saved(StorageArea::Shared)).chain(saved(StorageArea::Tab));
        let in_use: BTreeSet<String> =
            kept.flat_map(|work| work.file_keys()).chain(super::open_files::keys()).inserted();
        let stored: Vec<String> =
            store.get_all_keys(None, None).await?.iter().filter_map(JsValue::as_string).collect();
        for key in stored.iter().filter(|key| !in_use.contains(*key)) {
            store.delete(key.into()).await?;
        }
        for file in files.each().filter(|file| !stored.contains(&file.key)) {
            store.put(&file.blob, Some(&file.key.as_str().into())).await?;
        }
        Ok(())
    })
    .await
}
