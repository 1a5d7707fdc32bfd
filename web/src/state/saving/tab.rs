//! Keeps tabs from losing each other's work.
//!
//! Each tab has its own work in session storage, which survives a reload. The work that was saved
//! last is also in local storage, for the next new tab. Before a tab overwrites another's there, it
//! moves that to the shelf. So every open tab's work is the latest or on the shelf, and the files
//! of those two are kept.

use std::cell::Cell;

use super::storage::{self, Shelved};
use crate::browser::{self, Area, Unsaved};
use crate::state::Work;

/// The ids of the open tabs that show the latest work, between spaces.
const VIEWERS: &str = "throng.viewers";

thread_local! {
    /// Not stored, since a duplicated tab gets a copy of the session storage.
    static ID: String = browser::random_number().to_string();
    /// Whether this tab's work can only be on the shelf because another tab put it there.
    static IS_ONLY_LENT: Cell<bool> = const { Cell::new(false) };
}

/// This tab's work as it was last saved or opened.
pub fn own() -> Option<Shelved> {
    storage::saved(Area::Tab)
}

/// This tab's own work, or for a new tab the latest.
pub fn resume() -> Option<Shelved> {
    let work = own().or_else(|| storage::saved(Area::Shared))?;
    // If this fails, so does the first save, which says so.
    let _ = storage::save(Area::Tab, &work);
    announce(true);
    Some(work)
}

fn other_viewers() -> Vec<String> {
    let all = Area::Shared.read(VIEWERS).unwrap_or_default();
    ID.with(|id| all.split_whitespace().filter(|other| other != id).map(String::from).collect())
}

/// Tells the other tabs whether this one is open.
pub fn announce(is_open: bool) {
    let mut viewers = other_viewers();
    if is_open && own().is_some() && own() == storage::saved(Area::Shared) {
        viewers.push(ID.with(String::clone));
    }
    let _ = Area::Shared.write(VIEWERS, &viewers.join(" "));
}

/// Puts work on the shelf, to stay there.
pub fn shelve(work: Shelved) -> Result<(), Unsaved> {
    IS_ONLY_LENT.set(IS_ONLY_LENT.get() && own().as_ref() != Some(&work));
    let mut shelf = storage::shelf();
    shelf.retain(|other| !other.is_same_work(&work));
    shelf.insert(0, work);
    storage::save_shelf(&shelf)
}

/// Saves this tab's work, and returns whether that moved another tab's to the shelf.
pub fn save(work: &Work) -> Result<bool, Unsaved> {
    let (new, own) = (Shelved::of(work), own());
    let is_anothers = |latest: &Shelved| {
        (own.as_ref() != Some(latest) || !other_viewers().is_empty()) && !latest.is_same_work(&new)
    };
    let displaced = storage::saved(Area::Shared).filter(is_anothers);
    let has_displaced = displaced.is_some();
    displaced.map_or(Ok(()), shelve)?;
    storage::save(Area::Shared, &new)?;
    storage::save(Area::Tab, &new)?;
    Area::Shared.write(VIEWERS, &ID.with(String::clone))?;

    // Tabs that take turns would otherwise fill the shelf with their steps.
    let mut shelf = storage::shelf();
    let is_lent = |other: &Shelved| IS_ONLY_LENT.get() && own.as_ref() == Some(other);
    if let Some(at) = shelf.iter().position(is_lent) {
        shelf.remove(at);
        storage::save_shelf(&shelf)?;
    }
    IS_ONLY_LENT.set(!shelf.contains(&new));
    Ok(has_displaced)
}
