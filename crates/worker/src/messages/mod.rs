//! What the page sends the worker beside its [questions](crate::ask), and what it gets back.

mod activity;
mod analysis;
mod answers;
mod picture;
mod society;

use serde::{Deserialize, Serialize};
use serde_wasm_bindgen::preserve;
use throng::{Error, Problem};
use wasm_bindgen::JsValue;
use web_sys::Blob;

use crate::ask::Ask;
pub use activity::*;
pub use analysis::*;
pub use answers::*;
pub use picture::*;
pub use society::*;

#[derive(Serialize, Deserialize)]
pub struct Request {
    pub id: u32,
    pub job: Job,
    pub ask: Ask,
}

/// A recipe with the files that it needs.
#[derive(Clone, Default, PartialEq, Serialize, Deserialize)]
pub struct Job {
    /// As JSON.
    pub recipe: String,
    pub files: Files,
    /// The file that a question is about, if it is about one.
    pub opened: Option<LoadedFile>,
}

/// The real people that a double was learnt from.
#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub enum Original {
    Table(LoadedFile),
    /// The users of this job's network.
    Network(Job),
}

#[derive(Clone, Default, PartialEq, Serialize, Deserialize)]
pub struct Files {
    pub network: Option<LoadedFile>,
    pub table: Option<LoadedFile>,
    pub communities: Option<LoadedFile>,
}

impl Files {
    pub fn each(&self) -> impl Iterator<Item = &LoadedFile> {
        [&self.network, &self.table, &self.communities].into_iter().flatten()
    }
}

#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub struct LoadedFile {
    pub name: String,
    /// Differs from one loading to the next, so equal keys mean equal content.
    pub key: String,
    #[serde(with = "preserve")]
    pub blob: Blob,
}

#[derive(Serialize, Deserialize)]
pub enum Reply {
    /// From `start.js`: the share of the worker's code that has arrived.
    Loading(f64),
    /// The worker's compiled code, for the layout worker to start on.
    Program(#[serde(with = "preserve")] JsValue),
    /// The worker has started, and listens.
    Ready,
    Progress {
        id: u32,
        progress: Progress,
    },
    Done {
        id: u32,
        #[serde(with = "preserve")]
        answer: JsValue,
    },
    Failed {
        id: u32,
        failure: Failure,
    },
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Progress {
    pub activity: String,
    /// From 0 to 1.
    pub done: f64,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Failure {
    /// The recipe or a file is at fault, or a file raises a question.
    Refused(Error),
    /// The user ended the work.
    Cancelled,
    /// The worker stopped, for this reason.
    Died(String),
}

impl From<Error> for Failure {
    fn from(error: Error) -> Self {
        Self::Refused(error)
    }
}

impl From<Problem> for Failure {
    fn from(problem: Problem) -> Self {
        Self::Refused(problem.into())
    }
}
