//! Scores found communities against the true ones.

mod column;
mod ids;

use std::borrow::Cow;

use serde_json::Value;
use throng_core::Dataset;
use throng_core::communities::{CommunityFile, CommunityMethod, Scores};
use throng_core::graph::Labels;
use throng_core::network::Network;
use throng_core::words::quoted;
use throng_formats::{
    CommunityReading, ReadError, ask_for_community_column, read_community_file, user_fields,
};

use crate::files::{read_with, require};
use crate::{Error, ErrorCode, FileRole, Files, Note, Outcome, Result};
use column::{OwnColumn, is_copy};
use ids::{with_output_ids, with_own_ids};

/// Where the true communities come from.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub enum GroundTruth<'a> {
    /// Those that were planted in a data set, or given to it.
    Dataset(&'a Dataset),
    /// The file of this name, such as Throng's `users.csv`. The network, if it is at hand, tells
    /// where a user in several communities is at home.
    File(&'a str, Option<&'a Network>),
}

/// How well found communities agree with the true ones.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Score {
    /// The figures.
    pub scores: Scores,
    /// The column that was scored, if the file has a column of communities.
    pub column: Option<String>,
    /// Every column of the file that could be scored.
    pub columns: Vec<String>,
    /// The column that the ground truth was taken from, if it is a file that has one.
    pub true_column: Option<String>,
    /// What was compared with what, and how users were matched, in whole sentences.
    pub compared: String,
    true_users: Labels,
}

impl Score {
    /// The users who were put in the wrong community, by the ids that their network has.
    pub fn misplaced(&self) -> impl Iterator<Item = Cow<'_, str>> {
        self.scores.misplaced.iter().map(|&user| self.true_users.get(user))
    }
}

impl Outcome<Score> {
    /// What `throng score` prints: the figures, the warnings, and what was compared.
    pub fn to_value(&self) -> Value {
        let Score { scores, column, true_column, compared, .. } = &self.value;
        let mut summary = serde_json::to_value(scores).unwrap_or_default();
        summary["column"] = column.clone().into();
        summary["true_column"] = true_column.clone().into();
        summary["compared"] = compared.clone().into();
        summary
    }
}

/// Scores the communities in a file. `found` has its name, and can say which column to score.
/// Without that, a column that copies the ground truth is never preferred to one that was added.
///
/// # Errors
///
/// If there is no ground truth, if a file is faulty or raises a question, or if the two have no
/// user in common.
pub fn score(
    truth: GroundTruth,
    found: &CommunityFile,
    files: &dyn Files,
) -> Result<Outcome<Score>> {
    let unsuitable =
        |cause: &str| Error::new(ErrorCode::UnsuitableData, cause).in_file(&found.name);
    let (true_name, truth_read) = match truth {
        GroundTruth::Dataset(data) => {
            let absent = || unsuitable("there is no ground truth to score it against");
            let memberships = with_output_ids(data.ground_truth().ok_or_else(absent)?, data);
            let fields = user_fields(data).into_iter().map(|field| field.name);
            // The table of memberships has one column that the table of users lacks.
            let columns = fields.chain(["strength".into()]).collect();
            ("", CommunityReading { memberships, columns, ..Default::default() })
        }
        GroundTruth::File(name, network) => {
            let known_users = network.map(|network| &network.ids);
            let read = |bytes: &[u8]| read_community_file(bytes, known_users, &Default::default());
            (name, read_with(files, FileRole::GroundTruth, name, read)?)
        }
    };
    let (read, is_chosen) = read_found(found, &truth_read, files)?;
    let (true_ones, found_ones) = (&truth_read.memberships, &read.memberships);
    let (scores, true_users) = match truth {
        GroundTruth::Dataset(data @ Dataset { network, communities, recipe, .. }) => {
            let [true_ones, found_ones] = [true_ones, found_ones].map(|it| with_own_ids(it, data));
            let method = &recipe.communities;
            let scores = Scores::of_dataset(&true_ones, &found_ones, network, communities, method);
            (scores, true_ones.users.clone())
        }
        GroundTruth::File(_, network) => {
            (Scores::of(true_ones, found_ones, network), true_ones.users.clone())
        }
    };
    let scores = scores.map_err(|problem| unsuitable(&problem.message))?;

    let against = match truth {
        GroundTruth::Dataset(data) => data.recipe.communities.name_of_truth(),
        GroundTruth::File(name, _) => source(name, &truth_read),
    };
    let ids = read.id_column.as_ref().map(|column| format!(" in its column {}", quoted(column)));
    let mut compared = format!(
        "Compared {} with {against}, matching users by the ids{}.",
        source(&found.name, &read),
        ids.unwrap_or_default()
    );
    if read.columns.len() > 1 && is_copy(found_ones, true_ones) {
        compared += " The two have the same values.";
    }
    let mut notes = Note::after_summary(true_name, truth_read.notes);
    notes.extend(Note::after_summary(&found.name, read.notes));
    notes.push(Note { is_assumption: is_chosen, ..Note::new("", &compared) });
    let warnings = scores.coded_warnings();
    let score = Score {
        scores,
        column: read.column,
        columns: read.columns,
        true_column: truth_read.column,
        compared,
        true_users,
    };
    Ok(Outcome::new(score, notes, warnings))
}

/// Reads the result, and says whether its column was chosen for the user from among several.
fn read_found(
    found: &CommunityFile,
    truth: &CommunityReading,
    files: &dyn Files,
) -> Result<(CommunityReading, bool)> {
    let (bytes, users) = (require(files, FileRole::Found, &found.name)?, &truth.memberships.users);
    let placed = |error: ReadError| {
        let settings = CommunityMethod::File(found.clone()).variant();
        Error::of_reading(error, "communities", "name", settings)
    };
    // The truth's users help to tell the layout of the other file.
    let read = |settings: &CommunityFile| {
        read_community_file(&bytes, Some(users), settings).map_err(placed)
    };
    let as_given = read(found)?;
    if !found.column.is_empty() {
        return Ok((as_given, false));
    }
    let has_several = as_given.columns.len() > 1;
    match OwnColumn::of(&as_given, &truth.memberships, &truth.columns) {
        OwnColumn::AsRead => Ok((as_given, has_several)),
        OwnColumn::Added(column) => {
            let mut settings = found.clone();
            settings.column = column;
            Ok((read(&settings)?, true))
        }
        OwnColumn::Unclear(columns) => {
            Err(placed(ask_for_community_column(&bytes, users, found, &columns)))
        }
    }
}

/// A file's name, with the column that was taken from it if there is one.
fn source(name: &str, read: &CommunityReading) -> String {
    read.column
        .as_ref()
        .map_or(name.into(), |column| format!("the column {} of {name}", quoted(column)))
}
