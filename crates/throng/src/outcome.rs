//! A result, with what the user should be told about it.

use std::fmt;

use serde::{Deserialize, Serialize};
use throng_core::Warning;

/// A result with its notes and warnings.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Outcome<T> {
    /// The result.
    pub value: T,
    /// What was understood of the files, and what was assumed.
    pub notes: Vec<Note>,
    /// Where the result is not what was asked, or may not be what was meant.
    pub warnings: Vec<Warning>,
}

impl<T> Outcome<T> {
    pub(crate) fn new(value: T, notes: Vec<Note>, warnings: Vec<Warning>) -> Self {
        Self { value, notes, warnings }
    }

    pub(crate) fn map<U>(self, change: impl FnOnce(T) -> U) -> Outcome<U> {
        Outcome::new(change(self.value), self.notes, self.warnings)
    }

    /// The same result, with the notes and warnings of an earlier step before its own.
    pub(crate) fn after<U>(self, earlier: Outcome<U>) -> Self {
        let notes = [earlier.notes, self.notes].concat();
        Self::new(self.value, notes, [earlier.warnings, self.warnings].concat())
    }
}

/// A sentence about how an input was understood. It prints with its file's name first.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Note {
    /// The name of the file that it is about, or empty.
    pub file: String,
    /// The sentence.
    pub message: String,
    /// Whether it tells of something that was dropped, merged or guessed. Show those even to a
    /// user who has asked for quiet.
    pub is_assumption: bool,
}

impl Note {
    pub(crate) fn new(file: &str, message: impl Into<String>) -> Self {
        Self { file: file.into(), message: message.into(), is_assumption: false }
    }

    pub(crate) fn assumptions(file: &str, messages: Vec<String>) -> Vec<Self> {
        let note = |message| Self { is_assumption: true, ..Self::new(file, message) };
        messages.into_iter().map(note).collect()
    }

    /// The notes of a community file, where the first is a summary and the others are assumptions.
    pub(crate) fn after_summary(file: &str, messages: Vec<String>) -> Vec<Self> {
        let mut notes = Self::assumptions(file, messages);
        notes.iter_mut().take(1).for_each(|summary| summary.is_assumption = false);
        notes
    }
}

impl fmt::Display for Note {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        match self.file.as_str() {
            "" => formatter.write_str(&self.message),
            file => write!(formatter, "{file}: {}", self.message),
        }
    }
}
