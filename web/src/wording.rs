//! Turns the messages and figures of the core into text for the page.

use throng_core::Recipe;
use throng_core::people::BLANK_LEVEL;
use throng_core::report::{AttributeReport, Report};
use throng_core::words::{counted, decimal, quoted, thousands};

/// The mean degree of a value that fewer users hold says little.
const LEAST_HOLDERS: u32 = 30;
/// Values whose mean degrees differ by this factor are worth a word.
const NOTABLE_FACTOR: f64 = 1.5;

/// A message as a sentence.
pub fn sentence(message: &str) -> String {
    capitalised(message) + if message.ends_with(['.', '?']) { "" } else { "." }
}

pub fn capitalised(message: &str) -> String {
    // A message may start with the name of a file, whose case matters.
    let is_word = message
        .split(' ')
        .next()
        .is_some_and(|first| first.chars().all(|c| c.is_ascii_lowercase()));
    let mut text = message.to_owned();
    if let (true, Some(first)) = (is_word, text.get_mut(..1)) {
        first.make_ascii_uppercase();
    }
    text
}

/// What the page calls the user at the other end of a link.
pub fn friend_or_contact(recipe: &Recipe) -> &'static str {
    if recipe.has_contacts() { "contact" } else { "friend" }
}

/// Says that an attribute goes with popularity, if it clearly does and that was not asked for.
pub fn popularity_gap(attribute: &AttributeReport, recipe: &Recipe) -> Option<String> {
    let common = attribute.values.iter().filter(|value| value.count >= LEAST_HOLDERS);
    // In a society, the blanks are mostly its children.
    let common = common.filter(|value| !recipe.is_society() || value.name != BLANK_LEVEL);
    let means = common.filter_map(|value| Some((value.mean_degree?, &value.name)));
    let (least, of_least) = means.clone().min_by(|a, b| a.0.total_cmp(&b.0))?;
    let (most, of_most) = means.max_by(|a, b| a.0.total_cmp(&b.0))?;
    (attribute.with_degree.is_none() && most > NOTABLE_FACTOR * least).then(|| {
        format!(
            "{} goes with popularity: users with {} have {} {}s on average, and those with {} have \
             {}.",
            attribute.name,
            quoted(of_most),
            decimal(most, 1),
            friend_or_contact(recipe),
            quoted(of_least),
            decimal(least, 1)
        )
    })
}

/// Says why the charts have fewer communities than the headline, if they do.
pub fn communities_without_home(report: &Report) -> Option<String> {
    (report.communities_without_home > 0).then(|| {
        format!(
            "The charts and profiles cover the {} that users have as their main one. The other {} \
             are nobody's main community.",
            counted(report.communities, "community"),
            thousands(report.communities_without_home)
        )
    })
}
