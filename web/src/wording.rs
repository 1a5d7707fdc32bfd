//! Turns the messages of the core into text for the page.

/// A message as a sentence.
pub fn sentence(message: &str) -> String {
    // A message may start with the name of a file, whose case matters.
    let is_word = message
        .split(' ')
        .next()
        .is_some_and(|first| first.chars().all(|c| c.is_ascii_lowercase()));
    let mut text = message.to_owned();
    if let (true, Some(first)) = (is_word, text.get_mut(..1)) {
        first.make_ascii_uppercase();
    }
    text + if message.ends_with(['.', '?']) { "" } else { "." }
}
