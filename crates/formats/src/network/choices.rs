//! Tries each answer to a question about a file, so that the user can see what it would give.

use throng_core::network::{Network, NetworkFile};
use throng_core::words::counted;

use super::Reading;
use crate::error::Result;
use crate::{Choice, ReadError};

/// Fills in the outcomes that are still blank.
pub(super) fn try_each(
    choices: &mut [Choice],
    settings: &NetworkFile,
    read: impl Fn(&NetworkFile) -> Result<(Network, Reading)>,
) {
    for choice in choices.iter_mut().filter(|choice| choice.outcome.is_empty()) {
        let result = chosen(choice, settings).and_then(|settings| read(&settings));
        choice.outcome = outcome(result.as_ref().map(|(network, _)| network));
    }
}

fn chosen(choice: &Choice, settings: &NetworkFile) -> Result<NetworkFile> {
    let mut keys = serde_json::to_value(settings).unwrap_or_default();
    choice.settings.iter().for_each(|(key, value)| keys[key] = value.as_str().into());
    serde_json::from_value(keys).map_err(|error| ReadError::new(error.to_string()))
}

pub(super) fn outcome(result: std::result::Result<&Network, &ReadError>) -> String {
    match result {
        Ok(Network { graph, history, .. }) => {
            let size =
                format!("{}, {}", counted(graph.users(), "user"), counted(graph.links(), "link"));
            match history.as_ref().map(|history| &history.times.labels[..]) {
                Some([first, .., last]) => format!("{size}, from {first} to {last}"),
                _ => size,
            }
        }
        Err(error) if !error.choices.is_empty() => "leads to another question".into(),
        Err(error) => format!("fails: {error}"),
    }
}
