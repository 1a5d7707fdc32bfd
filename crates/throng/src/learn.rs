//! Learns people from a table.

use throng_core::Recipe;
use throng_core::fit::{self, SURVEY_PRIVACY_NOTE};
use throng_core::words::counted;
use throng_formats::read_survey;

use crate::files::read_with;
use crate::{Error, ErrorCode, FileRole, Files, Note, Outcome, Result};

/// A recipe whose people resemble the rows of the table `name`. The notes say what was learnt and
/// what was left out.
///
/// Without `into`, the recipe is a new one with as many users as the table has rows, but at least
/// 100 and at most 100,000. With it, the recipe is a copy of that one with only its people
/// replaced.
///
/// # Errors
///
/// If the table cannot be read, or has no column that can be learnt.
pub fn learn(name: &str, files: &dyn Files, into: Option<&Recipe>) -> Result<Outcome<Recipe>> {
    let (table, notes) = read_with(files, FileRole::Survey, name, read_survey)?;
    let learnt = fit::learn(&table)
        .map_err(|problem| Error::new(ErrorCode::UnsuitableData, problem.message).in_file(name))?;
    let mut recipe = learnt.recipe;
    let mut notes = Note::assumptions(name, notes);
    notes.extend(Note::assumptions("", learnt.notes));
    let (rows, users) = (table.ids.count(), recipe.network.size().users);
    if let Some(into) = into {
        let people = std::mem::replace(&mut recipe, into.clone()).people;
        recipe.people = people;
    } else if u64::from(rows) != users {
        let (users, rows) = (counted(users, "user"), counted(rows, "row"));
        let message = format!("The network starts with {users}, although the table has {rows}.");
        notes.extend(Note::assumptions("", vec![message]));
    }
    notes.push(Note::new("", SURVEY_PRIVACY_NOTE));
    Ok(Outcome::new(recipe, notes, Vec::new()))
}
