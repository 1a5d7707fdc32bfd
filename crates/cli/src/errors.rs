//! Puts the library's errors in the command's terms, by adding the flags that would settle them.

use throng::words::shortened;
use throng::{Answer, Error, ErrorCode};

use crate::reading_flags::flag_for;

/// One line for the error, and for a question a further line for each answer.
pub fn lines(error: &anyhow::Error) -> Vec<String> {
    let typed = error.downcast_ref::<Error>();
    let advice = typed.map(advice).unwrap_or_default();
    let sentence = format!("error: {error:#}{advice}").replace(['\n', '\r'], " ");
    let answers = typed.iter().flat_map(|error| &error.answers).map(answer_line);
    [sentence].into_iter().chain(answers).collect()
}

fn advice(error: &Error) -> String {
    match (error.code, error.place.field.as_str()) {
        (ErrorCode::Question, setting) => format!(" (say with {})", flag_for(setting)),
        (ErrorCode::MissingFile, "network.name") => "; give it with --graph".into(),
        (ErrorCode::MissingFile, "network.table") => "; give it with --users".into(),
        (ErrorCode::MissingFile, "communities.name") => "; give it with --communities".into(),
        (ErrorCode::UnexpectedNetwork, _) => "; give a network with --graph".into(),
        _ => String::new(),
    }
}

fn answer_line(Answer { description, settings, outcome, .. }: &Answer) -> String {
    let flags = settings.iter().map(|(path, value)| with_value(&flag_for(path), value));
    let colon = if outcome.is_empty() { "" } else { ": " };
    let line = format!("{}  # {description}{colon}{outcome}", Vec::from_iter(flags).join(" "));
    format!("  {}", shortened(&line, 600))
}

/// A flag as it is typed into a shell.
fn with_value(flag: &str, value: &str) -> String {
    let between = if value.starts_with('-') { '=' } else { ' ' };
    match value.chars().all(|c| c.is_alphanumeric() || "-_./".contains(c)) {
        true => format!("{flag}{between}{value}"),
        false => format!("{flag}{between}'{}'", value.replace('\'', r"'\''")),
    }
}
