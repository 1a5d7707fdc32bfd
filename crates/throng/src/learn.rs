//! Learns people from a table.

use serde::{Deserialize, Serialize};
use throng_core::communities::{CommunityMethod, Planted};
use throng_core::fit::{ColumnChoices, ColumnReview, Fidelity, Review, SURVEY_PRIVACY_NOTE};
use throng_core::words::{counted, quoted};
use throng_core::{Dataset, Inputs, Pipeline, Problem, Recipe, Warning, WarningCode};
use throng_formats::{ReadError, SurveyReading, TidyColumns, read_survey_as};

use crate::files::require;
use crate::{Answer, Error, ErrorCode, FileRole, Files, Note, Outcome, Progress, Result};

/// The settings that can answer a question about a table.
const READING_KEYS: [&str; 6] = ["header", "separator", "decimal", "dates", "encoding", "part"];

/// How to [learn](learn()) from a table.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct LearnOptions {
    /// Corrections to how the table is read.
    pub reading: SurveyReading,
    /// Which columns are learnt, and how.
    pub columns: ColumnChoices,
    /// Leaves [`Learnt::fidelity`] empty, which saves generating the double.
    pub skip_comparison: bool,
}

/// A recipe whose people resemble a table's rows.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Learnt {
    /// An ordinary recipe, which can be edited and scaled up.
    pub recipe: Recipe,
    /// What became of each column, and why.
    pub columns: Vec<ColumnReview>,
    /// The double that the recipe gives, beside the table.
    pub fidelity: Option<Fidelity>,
}

impl LearnOptions {
    /// Takes in the answer to a question about the table.
    ///
    /// # Errors
    ///
    /// If the answer is to some other question.
    pub fn apply(&mut self, answer: &Answer) -> Result<()> {
        let mut reading = serde_json::to_value(&self.reading).unwrap_or_default();
        let refusal = || Error::new(ErrorCode::InvalidRequest, "this is no answer about a table");
        for (key, value) in &answer.settings {
            *reading.get_mut(key).ok_or_else(refusal)? = match key.as_str() {
                "header" => u32::from(value == "yes").into(),
                _ => value.as_str().into(),
            };
        }
        self.reading = serde_json::from_value(reading).map_err(|_| refusal())?;
        Ok(())
    }
}

/// An error in a table, which is a question if a setting with this prefix would settle it.
pub(crate) fn reading_error(error: ReadError, name: &str, prefix: &str) -> Error {
    let key = error.setting.clone().filter(|key| READING_KEYS.contains(&key.as_str()));
    match key {
        Some(key) => Error::question(error.in_file(name), prefix, &key),
        None => error.in_file(name).into(),
    }
}

/// A refusal of the user's choices if it names one, and otherwise of the data.
pub(crate) fn refusal(problem: Problem, name: &str) -> Error {
    match problem.field.is_empty() {
        true => Error::new(ErrorCode::UnsuitableData, problem.message.trim_end()).in_file(name),
        false => Error { code: ErrorCode::InvalidRequest, ..problem.into() },
    }
}

/// Reads and reviews a table, and hands the review to `work`.
fn with_review<T>(
    name: &str,
    files: &dyn Files,
    options: &LearnOptions,
    progress: &mut dyn FnMut(Progress),
    work: impl FnOnce(&Review, u32, &mut dyn FnMut(Progress)) -> Result<Outcome<T>>,
) -> Result<Outcome<T>> {
    progress(Progress::Reading(name));
    let read = read_survey_as(
        &require(files, FileRole::Survey, name)?,
        &options.reading,
        &options.columns,
    );
    let (tidy, mut notes) = read.map_err(|error| reading_error(error, name, ""))?;
    let TidyColumns { columns, rows, unused, .. } = &tidy;
    let review =
        Review::of(columns, *rows, None, &options.columns).map_err(|it| refusal(it, name))?;
    let of_columns = tidy.notes(&|at| review.columns[at].is_kept);
    notes.extend(of_columns.map_err(|error| reading_error(error, name, ""))?);
    let unused = unused.iter().map(|&key| {
        let message =
            format!("The setting {} has no effect, because no cell depends on it.", quoted(key));
        Warning::new(WarningCode::NoEffect, key, message)
    });
    let outcome = work(&review, *rows, progress)?;
    let warnings = unused.chain(review.warnings).chain(outcome.warnings).collect();
    Ok(Outcome::new(
        outcome.value,
        [Note::assumptions(name, notes), outcome.notes].concat(),
        warnings,
    ))
}

/// What [`learn`] would make of each column of the table `name`, without learning anything.
///
/// # Errors
///
/// If the table cannot be read or raises a question, or if the options name an unknown column.
pub fn review(
    name: &str,
    files: &dyn Files,
    options: &LearnOptions,
    progress: &mut dyn FnMut(Progress),
) -> Result<Outcome<Vec<ColumnReview>>> {
    with_review(name, files, options, progress, |review, rows, _| {
        let notes = vec![Note::new(name, format!("The table has {}.", counted(rows, "row")))];
        Ok(Outcome::new(review.columns.clone(), notes, Vec::new()))
    })
}

/// A recipe whose people resemble the rows of the table `name`. No count in it is under the least
/// group, but that is no formal guarantee of privacy.
///
/// Without `into`, the recipe is a new one with as many users as the table has rows, but at least
/// 100 and at most 100,000. With it, the recipe is a copy of that one with only its people
/// replaced.
///
/// ```
/// use throng::LearnOptions;
///
/// let row = |row: u32| format!("p{row}@example.org,{}\n", ["cat", "dog"][row as usize % 2]);
/// let table = format!("contact,pet\n{}", String::from_iter((0..100).map(row)));
/// let files = std::collections::BTreeMap::from([("pets.csv", table)]);
/// let options = LearnOptions::default();
/// let learnt = throng::learn("pets.csv", &files, None, &options, &mut |_| {})?.value;
/// assert!(learnt.columns[0].may_identify && !learnt.columns[0].is_kept);
/// assert_eq!(learnt.recipe.people.attributes[0].name, "pet");
/// # Ok::<(), throng::Error>(())
/// ```
///
/// # Errors
///
/// As for [`review`], or if the table has no column that can be learnt.
pub fn learn(
    name: &str,
    files: &dyn Files,
    into: Option<&Recipe>,
    options: &LearnOptions,
    progress: &mut dyn FnMut(Progress),
) -> Result<Outcome<Learnt>> {
    with_review(name, files, options, progress, |review, rows, progress| {
        let learnt = review.learn(&mut |done| progress(Progress::Learning(done)));
        let learnt = learnt.map_err(|problem| refusal(problem, name))?;
        let (mut recipe, mut notes) = (learnt.recipe, Note::assumptions("", learnt.notes));
        let mut fidelity = None;
        if !options.skip_comparison {
            fidelity = review.compare(&people_alone(&recipe, progress)?, None);
        }
        let users = recipe.network.size().users;
        if let Some(into) = into {
            let people = std::mem::replace(&mut recipe, into.clone()).people;
            recipe.people = people;
        } else if u64::from(rows) != users {
            let (users, rows) = (counted(users, "user"), counted(rows, "row"));
            let message =
                format!("The network starts with {users}, although the table has {rows}.");
            notes.extend(Note::assumptions("", vec![message]));
        }
        notes.push(Note::new("", SURVEY_PRIVACY_NOTE));
        Ok(Outcome::new(
            Learnt { recipe, columns: review.columns.clone(), fidelity },
            notes,
            Vec::new(),
        ))
    })
}

/// The recipe's people. Those from trees are the same on any network, so theirs has few links.
fn people_alone(recipe: &Recipe, progress: &mut dyn FnMut(Progress)) -> Result<Dataset> {
    let mut recipe = recipe.clone();
    if recipe.people.attributes.iter().all(|attribute| attribute.homophily.is_none()) {
        recipe = recipe.with("network.mean_degree", 2.into())?;
        recipe.communities = CommunityMethod::Planted(Planted::default());
    }
    let steps = &mut |stage, done| progress(Progress::Stage(stage, done));
    Ok(Pipeline::default().run_in_steps(&recipe, &Inputs::default(), steps)?)
}

/// Compares a data set with the table `name` that its people were learnt from. Columns are matched
/// by name, and the result is `None` if none matches.
///
/// # Errors
///
/// As for [`review`].
pub fn compare_with_table(
    data: &Dataset,
    name: &str,
    files: &dyn Files,
    options: &LearnOptions,
) -> Result<Option<Fidelity>> {
    let compare = |review: &Review, _, _: &mut dyn FnMut(Progress)| {
        Ok(Outcome::new(review.compare(data, None), Vec::new(), Vec::new()))
    };
    Ok(with_review(name, files, options, &mut |_| {}, compare)?.value)
}
