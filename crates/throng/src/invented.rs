//! Says what was invented where it could pass for real, or for what was asked.

use throng_core::words::{listed, quoted};

use crate::{Dataset, Locale, Note};

/// The notes for a front end that, unlike the page, does not show the settings beside the data.
pub fn notes_on_invented(data: &Dataset) -> Vec<Note> {
    let notes = [values(data), fans(data), language(data)];
    notes.into_iter().flatten().map(|message| Note::new("", message)).collect()
}

/// Beside what a file says about its users, invented values could pass for real ones.
fn values(data: &Dataset) -> Option<String> {
    let names = data.people.attributes.iter().map(|attribute| quoted(&attribute.name));
    let has_real_ones = data.network.columns.iter().any(|column| !column.is_invented());
    (has_real_ones && names.len() > 0).then(|| {
        let names = listed(names, "and");
        format!("The values of {names} are invented. Set people.invent=false to leave them out.")
    })
}

/// Nothing in the files tells a fan's link from a real one.
fn fans(data: &Dataset) -> Option<String> {
    let share = data.recipe.follows.as_ref()?.celebrities;
    (share > 0.0 && data.recipe.network_file().is_some()).then(|| {
        "Invented links to celebrities were added to those of your file. Set \
         follows.celebrities=0 to leave them out."
            .into()
    })
}

fn language(data: &Dataset) -> Option<String> {
    let locale: Locale = data.recipe.people.locale?;
    (!locale.tag().starts_with("en")).then(|| {
        "The locale decides only names, phone numbers and addresses. Posts, biographies and the \
         presets' other values stay in English."
            .into()
    })
}
