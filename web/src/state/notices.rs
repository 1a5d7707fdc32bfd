//! The messages that appear in a corner of the page.

use leptos::prelude::*;
use throng_worker::messages::Failure;

const MOST_NOTICES: usize = 4;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Tone {
    /// The notice goes away by itself.
    Transient,
    /// The notice stays until it is dismissed, or the user goes on to something else.
    Warning,
}

#[derive(Clone, Copy, Default)]
pub struct Notices {
    list: RwSignal<Vec<(Tone, String)>>,
}

impl Notices {
    pub fn notify(self, tone: Tone, text: impl Into<String>) {
        let notice = (tone, text.into());
        self.list.update(|list| {
            list.retain(|other| *other != notice);
            list.push(notice);
            list.drain(..list.len().saturating_sub(MOST_NOTICES));
        });
    }

    /// Warns of a failure, unless the work was only cancelled.
    pub fn report(self, failure: Failure) {
        match failure {
            Failure::Refused(error) => self.notify(Tone::Warning, error.to_string()),
            Failure::Died(reason) => self.notify(Tone::Warning, reason),
            Failure::Cancelled => {}
        }
    }

    /// The text of each notice, oldest first.
    pub fn texts(self) -> Vec<String> {
        self.list.read().iter().map(|(_, text)| text.clone()).collect()
    }

    pub fn is_warning(self, text: &str) -> bool {
        let list = self.list.read_untracked();
        list.iter().any(|(tone, other)| *tone == Tone::Warning && other == text)
    }

    /// Removes the warnings, when the user does something that may end their cause.
    pub(super) fn clear_warnings(self) {
        self.list.maybe_update(|list| {
            let count = list.len();
            list.retain(|(tone, _)| *tone != Tone::Warning);
            list.len() < count
        });
    }

    pub fn dismiss(self, text: &str) {
        self.list.update(|list| list.retain(|(_, other)| other != text));
    }
}
