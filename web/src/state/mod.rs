//! The page's state, in parts that change together.
//!
//! | Part | Holds | Uses |
//! |---|---|---|
//! | [`Notices`] | The messages in the corner | |
//! | [`Document`] | The recipe, its files and the undo history | |
//! | [`Runner`] | The running task, and the latest result or failure | document |
//! | [`Results`] | The pinned result, and questions about either result | document, runner |
//! | [`Drafts`] | What is set up or typed outside the recipe | |
//! | [`ViewState`] | What is open, selected and coloured | drafts |
//! | [`Scoring`] | The scores of the user's own method | runner, view |
//! | [`Doubles`] | The review of real columns, and what was last learnt from them | |
//! | [`Sharing`] | Links and exported recipes | document, view |
//! | [`Saving`] | The browser's storage and the shelf | document, view |
//!
//! Each part is a handle that is cheap to copy, and most can post notices. [`App`] bundles them.

mod app;
mod document;
mod doubles;
mod drafts;
mod idle;
mod navigation;
mod notices;
mod opening;
mod results;
mod runner;
mod saving;
mod scoring;
mod sharing;
mod view;
mod work;

pub use app::{App, app};
pub use document::Document;
pub use doubles::{Doubles, Subject};
pub use drafts::Drafts;
pub use notices::{Notices, Tone};
pub use opening::PASTED;
pub use results::Results;
pub use runner::{RunResult, Runner};
pub use saving::{SavedWork, Saving};
pub use scoring::{MethodScores, Scoring};
pub use sharing::Sharing;
pub use view::{
    Arrangement, CONTAGION, Mode, Named, Pane, ResultTab, Sizing, Step, ViewState, attributes_of,
    columns_of, numbers_of, rankings_of,
};
pub use work::{Work, strength_setting};
