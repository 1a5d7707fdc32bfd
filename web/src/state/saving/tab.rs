//! Keeps tabs from losing each other's work.
//!
//! Each tab has its own work in session storage, which survives a reload. The work that was saved
//! last is also in local storage, for the next new tab. Before a tab overwrites another's there, it
//! moves that to the shelf. So every open tab's work is the latest or on the shelf, unless the
//! user deletes it there.

use std::cell::Cell;

use super::open_files;
use super::storage::{self, SavedWork};
use crate::browser::{self, StorageArea, StorageError};
use crate::state::Work;

/// The key of the ids of the open tabs that show the latest work, separated by spaces.
const VIEWERS: &str = "throng.viewers";

thread_local! {
    /// This tab's id. It is not stored, because a duplicated tab gets a copy of the session
    /// storage.
    static ID: String = browser::random_number().to_string();
    /// Whether this tab's work can only be on the shelf because another tab put it there.
    static IS_SHELVED_ONLY_BY_OTHERS: Cell<bool> = const { Cell::new(false) };
}

/// This tab's work as it was last saved or opened.
pub fn saved_work() -> Option<SavedWork> {
    storage::saved(StorageArea::Tab)
}

/// This tab's own work, or for a new tab the latest.
pub fn resume() -> Option<SavedWork> {
    let work = saved_work().or_else(|| storage::saved(StorageArea::Shared))?;
    // If this fails, the first save fails too, and warns the user.
    let _ = storage::save(StorageArea::Tab, &work);
    announce(true);
    Some(work)
}

fn other_viewers() -> Vec<String> {
    let all = StorageArea::Shared.read(VIEWERS).unwrap_or_default();
    ID.with(|id| all.split_whitespace().filter(|other| other != id).map(String::from).collect())
}

fn announce_files(work: Option<SavedWork>) {
    ID.with(|id| open_files::announce(id, work.iter().flat_map(SavedWork::file_keys).collect()));
}

/// Tells the other tabs whether this one is open.
pub fn announce(is_open: bool) {
    announce_files(saved_work().filter(|_| is_open));
    let mut viewers = other_viewers();
    if is_open && saved_work().is_some() && saved_work() == storage::saved(StorageArea::Shared) {
        viewers.push(ID.with(String::clone));
    }
    let _ = StorageArea::Shared.write(VIEWERS, &viewers.join(" "));
}

/// Puts work on the shelf, to stay there.
pub fn shelve(work: SavedWork) -> Result<(), StorageError> {
    IS_SHELVED_ONLY_BY_OTHERS
        .set(IS_SHELVED_ONLY_BY_OTHERS.get() && saved_work().as_ref() != Some(&work));
    let mut shelf = storage::shelf();
    shelf.retain(|other| !other.is_same_work(&work));
    shelf.insert(0, work);
    storage::save_shelf(&shelf)
}

/// Saves this tab's work, and returns whether that moved another tab's to the shelf.
pub fn save(work: &Work) -> Result<bool, StorageError> {
    let (new, previous) = (SavedWork::of(work), saved_work());
    let is_from_other_tab = |latest: &SavedWork| {
        (previous.as_ref() != Some(latest) || !other_viewers().is_empty())
            && !latest.is_same_work(&new)
    };
    let displaced = storage::saved(StorageArea::Shared).filter(is_from_other_tab);
    let has_displaced = displaced.is_some();
    displaced.map_or(Ok(()), shelve)?;
    storage::save(StorageArea::Shared, &new)?;
    storage::save(StorageArea::Tab, &new)?;
    StorageArea::Shared.write(VIEWERS, &ID.with(String::clone))?;
    announce_files(Some(new.clone()));

    // Remove this tab's previous work if another tab shelved it. Otherwise, tabs that take turns
    // would fill the shelf with their steps.
    let mut shelf = storage::shelf();
    let is_stale_copy =
        |other: &SavedWork| IS_SHELVED_ONLY_BY_OTHERS.get() && previous.as_ref() == Some(other);
    if let Some(at) = shelf.iter().position(is_stale_copy) {
        shelf.remove(at);
        storage::save_shelf(&shelf)?;
    }
    IS_SHELVED_ONLY_BY_OTHERS.set(!shelf.contains(&new));
    Ok(has_displaced)
}
