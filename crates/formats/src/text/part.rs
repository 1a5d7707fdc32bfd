//! The choice among a file's parts: the files of a zip, sheets, networks and relations.

use throng_core::words::{counted, listed, quoted, suggestion};

use crate::error::Result;
use crate::{Choice, ReadError};

/// A question offers no more parts than this.
const MAX_CHOICES: usize = 12;

/// A path to a nested part, such as `survey.xlsx/Wave 1`, which is followed one layer at a time.
#[derive(Clone, Default)]
pub(crate) struct PartPath {
    /// The outer layers, each followed by a slash.
    taken: String,
    rest: String,
}

impl PartPath {
    pub fn new(chosen: &str) -> Self {
        Self { taken: String::new(), rest: chosen.into() }
    }

    /// Whether the user has chosen anything for this layer or one inside it.
    pub fn is_chosen(&self) -> bool {
        !self.rest.is_empty()
    }

    /// Selects the part that was chosen by name or by position from 1, or else the only part.
    /// Otherwise it returns a question.
    pub fn choose(&mut self, names: &[String], noun: &str) -> Result<usize> {
        let inner = |name: &String| match self.rest.strip_prefix(name.as_str())? {
            "" => Some(""),
            rest => rest.strip_prefix('/'),
        };
        let (first, others) = self.rest.split_once('/').unwrap_or((&self.rest, ""));
        let by_name = names.iter().enumerate().filter_map(|(at, name)| Some((at, inner(name)?)));
        let by_position = || {
            let at = first.parse::<usize>().ok()?.checked_sub(1).filter(|&at| at < names.len())?;
            Some((at, others)).filter(|_| names.len() > 1)
        };
        match by_name.min_by_key(|(_, rest)| rest.len()).or_else(by_position) {
            Some((at, rest)) if self.is_chosen() => {
                self.rest = rest.to_owned();
                self.enter(&reference(names, at));
                Ok(at)
            }
            _ if names.len() <= 1 => Ok(0),
            _ => Err(self.question(names, noun)),
        }
    }

    /// Goes into a part that the reader picked.
    pub fn enter(&mut self, name: &str) {
        self.taken = format!("{}{name}/", self.taken);
    }

    pub fn question(&self, names: &[String], noun: &str) -> ReadError {
        let message = if self.is_chosen() {
            let advice = suggestion(&self.rest, names.iter().map(String::as_str));
            format!("there is no {noun} {}; {advice}", quoted(&self.rest))
        } else {
            let held = counted(names.len() as u64, noun);
            let names = listed(names.iter().map(|name| quoted(name)), "or");
            format!("the file holds {held}; which should be read: {names}?")
        };
        let choice = |(at, name): (usize, &String)| {
            let path = format!("{}{}", self.taken, reference(names, at));
            Choice::new(format!("The {noun} {}", quoted(name)), &[("part", &path)])
        };
        let choices = names.iter().enumerate().take(MAX_CHOICES).map(choice).collect();
        ReadError { choices, ..ReadError::new(message).ask("part") }
    }
}

/// A part's name, or its position if the name would not find it.
fn reference(names: &[String], at: usize) -> String {
    let is_found = !names[at].is_empty() && !names[..at].contains(&names[at]);
    if is_found { names[at].clone() } else { (at + 1).to_string() }
}
