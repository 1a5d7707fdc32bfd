//! Scores found communities against the true ones.

use std::borrow::Cow;

use throng_core::Dataset;
use throng_core::communities::{CommunityFile, CommunityMethod, Scores};
use throng_core::graph::Labels;
use throng_core::network::Network;
use throng_formats::{read_communities, read_community_file};

use crate::files::{read_with, require};
use crate::{Error, ErrorCode, FileRole, Files, Note, Outcome, Result};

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
    true_users: Labels,
}

impl Score {
    /// The ids of the users who were put in the wrong community.
    pub fn misplaced(&self) -> impl Iterator<Item = Cow<'_, str>> {
        self.scores.misplaced.iter().map(|&user| self.true_users.get(user))
    }
}

/// Scores the communities in a file. `found` has its name, and can say which column to score.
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
    let (truth, network, mut notes) = match truth {
        GroundTruth::Dataset(data) => {
            let absent = || unsuitable("there is no ground truth to score it against");
            (data.ground_truth().ok_or_else(absent)?, Some(&*data.network), Vec::new())
        }
        GroundTruth::File(name, network) => {
            let known_users = network.map(|network| &network.ids);
            let read = |bytes: &[u8]| read_communities(bytes, known_users, &Default::default());
            let (truth, notes) = read_with(files, FileRole::GroundTruth, name, read)?;
            (truth, network, Note::after_summary(name, notes))
        }
    };

    // The truth's users help to tell the layout of the other file.
    let bytes = require(files, FileRole::Found, &found.name)?;
    let read = read_community_file(&bytes, Some(&truth.users), found).map_err(|error| {
        let settings = CommunityMethod::File(found.clone()).variant();
        Error::of_reading(error, "communities", "name", settings)
    })?;
    notes.extend(Note::after_summary(&found.name, read.notes));
    let scores = Scores::of(&truth, &read.memberships, network)
        .map_err(|problem| unsuitable(&problem.message))?;
    let warnings = scores.coded_warnings();
    let score =
        Score { scores, column: read.column, columns: read.columns, true_users: truth.users };
    Ok(Outcome::new(score, notes, warnings))
}
