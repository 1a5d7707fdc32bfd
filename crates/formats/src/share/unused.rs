//! The parts of a link that have no effect, as happens when one is typed by hand.

use throng_core::Recipe;
use throng_core::words::{json_or_text, quoted, suggestion};

use super::{all_parts, part};
use crate::lesson::{LINK_COLUMNS, TABS};

const OF_ANY_LINK: [&str; 4] = ["recipe", "set", "title", "view"];
const OF_LESSONS: [&str; 2] = ["lesson", "step"];
pub(super) const OF_RECIPES: [&str; 10] =
    ["preset", "colour", "size", "links", "explore", "attribute", "tab", "grouped", "map", "vary"];
const OF_EXPERIMENTS: [&str; 5] = ["from", "to", "steps", "seeds", "measure"];

/// A sentence for each part of a fragment that does nothing. `recipe` is what the fragment gave.
/// Whether a colouring or an attribute exists only shows in the result.
pub fn unused_parts(fragment: &str, recipe: &Recipe) -> Vec<String> {
    let has = |key: &str| part(fragment, key).is_some();
    let known = [&OF_ANY_LINK[..], &OF_LESSONS, &OF_RECIPES, &OF_EXPERIMENTS].concat();
    let (mut sentences, mut seen) = (Vec::new(), Vec::new());
    for (key, text) in all_parts(fragment) {
        let choices: &[&str] = match &*key {
            "tab" => &TABS,
            "view" => &["present", "embed"],
            "grouped" | "map" => &["yes", "no"],
            "links" => &LINK_COLUMNS,
            _ => &[],
        };
        let cause = match &*key {
            key if !known.contains(&key) => suggestion(key, known.iter().copied()),
            "set" | "preset" if has("recipe") => "the link has a whole recipe".into(),
            "set" => {
                let (path, value) = text.split_once(':').unwrap_or_default();
                let warnings = recipe.overridden(path, &json_or_text(value));
                let warnings = warnings.into_iter().filter(|_| !value.is_empty());
                sentences
                    .extend(warnings.map(|warning| format!("In the link, {}", warning.message)));
                continue;
            }
            _ if seen.contains(&key) => "an earlier part has the same key".into(),
            key if has("lesson") && !OF_ANY_LINK.contains(&key) && !OF_LESSONS.contains(&key) => {
                "the lesson decides that".into()
            }
            "map" if !recipe.is_society() => "only a society has a map".into(),
            "grouped"
                if part(fragment, "map").is_some_and(|it| it == "yes") && recipe.is_society() =>
            {
                "the dots are on the map".into()
            }
            "step" if !has("lesson") => "only a lesson has steps".into(),
            key if OF_EXPERIMENTS.contains(&key) && !has("vary") => "it needs \"vary\"".into(),
            _ if choices.is_empty() || text.is_empty() || choices.contains(&&*text) => {
                seen.push(key);
                continue;
            }
            _ => suggestion(&text, choices.iter().copied()),
        };
        let ending = if cause.ends_with('?') { "" } else { "." };
        let shown = quoted(&format!("{key}={text}"));
        sentences.push(format!("The link's part {shown} was ignored; {cause}{ending}"));
    }
    sentences
}
