//! Errors and questions as values.

use std::fmt;

use serde::{Deserialize, Serialize};
use throng_core::recipe::Variant;
use throng_core::{Problem, Recipe};
use throng_formats::{Choice, ReadError};

/// The result of a call that may fail with an [`Error`].
pub type Result<T> = std::result::Result<T, Error>;

/// Why a call gave no result. It prints as one line, with the place first.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Error {
    /// What sort of error it is. Unlike the message, it stays the same between releases.
    pub code: ErrorCode,
    /// Where the cause is.
    pub place: Place,
    /// The cause, with the offending value.
    pub message: String,
    /// The likely answers, if it is a [question](ErrorCode::Question) and they can be listed.
    pub answers: Vec<Answer>,
}

/// Where the cause of an [`Error`] is. A part that does not apply is empty.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Place {
    /// A path in the recipe, such as `network.links`, or the name of an option. For a question, it
    /// is the setting that answers it.
    pub field: String,
    /// The name of a file.
    pub file: String,
    /// The line or spreadsheet row in that file, from 1.
    pub line: Option<u32>,
}

/// One way to read an ambiguous file.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Answer {
    /// What it takes the file for.
    pub description: String,
    /// The paths in the recipe that choose it, with their values. For a table to learn from, they
    /// are fields of its [`SurveyReading`](crate::SurveyReading).
    pub settings: Vec<(String, String)>,
    /// What comes of it, such as how many users and links there then are.
    pub outcome: String,
}

/// The sorts of [`Error`]. Later releases may add more.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum ErrorCode {
    /// A setting is out of bounds, unknown, or at odds with another.
    InvalidRecipe,
    /// The options of the call do not go together, or ask for something that is not there.
    InvalidRequest,
    /// A call from Python or JavaScript has a keyword that does not exist.
    UnknownKeyword,
    /// A file that is needed was not supplied.
    MissingFile,
    /// A file cannot be read, or is faulty.
    UnreadableFile,
    /// A network was given where another kind of file was wanted.
    UnexpectedNetwork,
    /// A file was read, but its content does not suit the task.
    UnsuitableData,
    /// A file can be read in several ways, and a setting has to say which is meant.
    Question,
    /// The output could not be written.
    CannotWrite,
}

impl ErrorCode {
    /// Its name in JSON and in other languages, such as `invalid-recipe`.
    pub fn key(self) -> String {
        let key = serde_json::to_value(self).unwrap_or_default();
        key.as_str().unwrap_or_default().into()
    }
}

impl Error {
    /// An error without a place.
    pub fn new(code: ErrorCode, message: impl Into<String>) -> Self {
        Self { code, place: Place::default(), message: message.into(), answers: Vec::new() }
    }

    /// The same error, about this file.
    #[must_use]
    pub fn in_file(mut self, name: &str) -> Self {
        self.place.file = name.into();
        self
    }

    pub(crate) fn at(mut self, field: impl Into<String>) -> Self {
        self.place.field = field.into();
        self
    }

    /// An error in a file that the recipe names at `section.file_key`. It is a question if one of
    /// the settings of that section would settle it.
    pub(crate) fn of_reading(
        error: ReadError,
        section: &str,
        file_key: &str,
        settings: Variant,
    ) -> Self {
        let is_setting = |key: &String| settings.parameters.iter().any(|known| known.key == key);
        let Some(key) = error.setting.clone().filter(is_setting) else {
            return Self::from(error).at(format!("{section}.{file_key}"));
        };
        Self::question(error, &format!("{section}."), &key)
    }

    /// A question that the setting `key` answers. Every setting's path has the `prefix`.
    pub(crate) fn question(error: ReadError, prefix: &str, key: &str) -> Self {
        let answer = |Choice { description, settings, outcome, .. }: &Choice| {
            let with_path = |(key, value): &(_, String)| (format!("{prefix}{key}"), value.clone());
            let settings = settings.iter().map(with_path).collect();
            Answer { description: description.clone(), settings, outcome: outcome.clone() }
        };
        let answers = error.choices.iter().map(answer).collect();
        Self { code: ErrorCode::Question, answers, ..error.into() }.at(format!("{prefix}{key}"))
    }
}

impl Answer {
    /// A copy of the recipe that reads its file in this way.
    ///
    /// # Errors
    ///
    /// If the recipe does not read the file that the question was about.
    pub fn apply(&self, recipe: &Recipe) -> Result<Recipe> {
        let set = |recipe: Recipe, (path, value): &(String, String)| {
            recipe.with(path, value.as_str().into())
        };
        Ok(self.settings.iter().try_fold(recipe.clone(), set)?)
    }
}

impl From<Problem> for Error {
    fn from(Problem { field, message }: Problem) -> Self {
        Self::new(ErrorCode::InvalidRecipe, message).at(field)
    }
}

impl From<ReadError> for Error {
    fn from(ReadError { file, line, message, .. }: ReadError) -> Self {
        // Libraries quote the input in their messages, at any length.
        let message = ReadError::new(message).to_string();
        let place = Place { field: String::new(), file, line };
        Self { place, ..Self::new(ErrorCode::UnreadableFile, message) }
    }
}

impl fmt::Display for Error {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        let Place { field, file, line } = &self.place;
        match (file.as_str(), line) {
            ("", None) if field.is_empty() => {}
            ("", None) => write!(formatter, "{field}: ")?,
            ("", Some(line)) => write!(formatter, "line {line}: ")?,
            (file, None) => write!(formatter, "{file}: ")?,
            (file, Some(line)) => write!(formatter, "{file}, line {line}: ")?,
        }
        formatter.write_str(&self.message)
    }
}

impl std::error::Error for Error {}
