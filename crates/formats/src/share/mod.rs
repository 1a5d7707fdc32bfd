//! A recipe as the fragment of a link, in one of two forms.
//!
//! - `recipe=`, then its JSON in zlib and URL-safe Base64.
//! - `set=PATH:JSON` for each difference from a preset, then `preset=NAME`. The name comes last, so
//!   that a link which was cut short is refused instead of giving other data.
//!
//! Parts are joined by `&`. Any others say how the page shows the result.

mod code;
mod differences;
#[doc(hidden)]
pub mod exploration;
mod unused;

use std::str::FromStr;

use base64::Engine;
use base64::engine::general_purpose::URL_SAFE_NO_PAD;
use miniz_oxide::{deflate, inflate};
use throng_core::Recipe;
use throng_core::recipe::presets;
use throng_core::sweep::Experiment;
use throng_core::words::{json_or_text, quoted};

#[doc(hidden)]
pub use code::Code;
#[doc(hidden)]
pub use unused::unused_parts;

use crate::ReadError;

const MAX_JSON_BYTES: usize = 16 << 20;

/// The fragment with the whole recipe, without its `#`.
///
/// ```
/// use throng_core::Recipe;
/// use throng_formats::share;
///
/// let recipe = Recipe::default();
/// assert_eq!(share::decode(&share::encode(&recipe)), Some(Ok(recipe)));
/// ```
pub fn encode(recipe: &Recipe) -> String {
    format!("recipe={}", pack(&recipe.to_value().to_string()))
}

/// The shortest fragment that gives the recipe, with further parts.
///
/// ```
/// use throng_core::Recipe;
/// use throng_formats::share;
///
/// let recipe = Recipe::preset("campus")?.with("network.inside", 0.3.into())?;
/// let fragment = share::shortest(&recipe, &[("title", "Week 3".into())]);
/// assert_eq!(fragment, "title=Week+3&set=network.inside:0.3&preset=campus");
/// assert_eq!(share::decode(&fragment), Some(Ok(recipe)));
/// assert_eq!(share::part(&fragment, "title").unwrap(), "Week 3");
/// # Ok::<(), throng_core::Problem>(())
/// ```
pub fn shortest(recipe: &Recipe, parts: &[(&str, String)]) -> String {
    let mut best = [encode(recipe), join(parts)].join("&").trim_end_matches('&').to_owned();
    let json = recipe.to_value();
    for preset in presets() {
        let changes = differences::between(&preset.recipe().to_value(), &json);
        let changes = changes.into_iter().map(|change| ("set", change));
        let all = parts.iter().cloned().chain(changes).chain([("preset", preset.name.into())]);
        let fragment = join(&all.collect::<Vec<_>>());
        // Decoding the fragment again catches what a path cannot express, such as a name with a dot
        // in it.
        if fragment.len() < best.len() && decode(&fragment) == Some(Ok(recipe.clone())) {
            best = fragment;
        }
    }
    best
}

/// Parts as a fragment.
pub fn join(parts: &[(&str, String)]) -> String {
    let part = |(key, text): &(&str, String)| {
        let code: String = form_urlencoded::byte_serialize(text.as_bytes()).collect();
        // A final full stop is escaped, or it would be taken for the end of the sentence around the
        // link.
        let code = code.strip_suffix('.').map_or(code.clone(), |start| format!("{start}%2E"));
        format!("{key}={}", code.replace("%3A", ":"))
    };
    parts.iter().map(part).collect::<Vec<_>>().join("&")
}

/// The first part of a fragment that has this key.
pub fn part(fragment: &str, key: &str) -> Option<String> {
    parts(fragment, key).next()
}

fn parts(fragment: &str, key: &str) -> impl Iterator<Item = String> {
    all_parts(fragment).filter(move |(name, _)| name == key).map(|(_, text)| text.into_owned())
}

fn all_parts(fragment: &str) -> form_urlencoded::Parse<'_> {
    // A link at the end of a sentence tends to take its punctuation along.
    form_urlencoded::parse(fragment.trim_end_matches(['.', ',', ')', '>']).as_bytes())
}

/// The recipe in a fragment, or `None` if the fragment is about something else.
pub fn decode(fragment: &str) -> Option<Result<Recipe, ReadError>> {
    if part(fragment, "recipe").is_some() {
        return Some(changed(&Recipe::default(), fragment));
    }
    let Some(name) = part(fragment, "preset").filter(|name| !name.is_empty()) else {
        let mut keys = unused::OF_RECIPES.iter().chain(&["set", "title", "view"]);
        return keys.any(|key| part(fragment, key).is_some()).then(|| Err(damaged()));
    };
    Some(Recipe::preset(&name).map_err(Into::into).and_then(|preset| changed(&preset, fragment)))
}

/// The parts that make `recipe` from `base`, for [`changed`].
#[doc(hidden)]
pub fn changes(base: &Recipe, recipe: &Recipe) -> Vec<(&'static str, String)> {
    let changes = differences::between(&base.to_value(), &recipe.to_value());
    let parts = Vec::from_iter(changes.into_iter().map(|change| ("set", change)));
    match changed(base, &join(&parts)).is_ok_and(|made| made == *recipe) {
        true => parts,
        false => vec![("recipe", pack(&recipe.to_value().to_string()))],
    }
}

/// `base` with the changes that a fragment has, or the whole recipe if it has that.
#[doc(hidden)]
pub fn changed(base: &Recipe, fragment: &str) -> Result<Recipe, ReadError> {
    if let Some(code) = part(fragment, "recipe") {
        return Ok(Recipe::from_json(&unpack(&code)?)?);
    }
    let mut recipe = base.to_value();
    for change in parts(fragment, "set") {
        match change.split_once(':') {
            // As with the command's `--set`, settings that the old and new choice share are kept.
            Some((path @ ("network.model" | "communities.method"), choice)) => {
                recipe = Recipe::from_value(&recipe)?.with(path, json_or_text(choice))?.to_value()
            }
            _ => differences::apply(&mut recipe, &change)?,
        }
    }
    Ok(Recipe::from_value(&recipe)?)
}

/// The parts that stand for an experiment.
pub fn experiment_parts(experiment: &Experiment) -> [(&'static str, String); 6] {
    [
        ("vary", experiment.vary.clone()),
        ("from", experiment.from.to_string()),
        ("to", experiment.to.to_string()),
        ("steps", experiment.steps.to_string()),
        ("seeds", experiment.seeds.to_string()),
        ("measure", experiment.measure.clone()),
    ]
}

/// The experiment that a fragment asks for on its recipe, if any. Only `vary` is needed.
pub fn experiment(fragment: &str, recipe: &Recipe) -> Result<Option<Experiment>, ReadError> {
    fn read<T: FromStr>(fragment: &str, key: &str, field: &mut T) -> Result<(), ReadError> {
        if let Some(text) = part(fragment, key) {
            *field = text.parse().map_err(|_| {
                ReadError::new(format!("its {} cannot be {}", quoted(key), quoted(&text)))
            })?;
        }
        Ok(())
    }
    let Some(path) = part(fragment, "vary") else { return Ok(None) };
    let mut experiment = Experiment::of(&path, recipe);
    read(fragment, "from", &mut experiment.from)?;
    read(fragment, "to", &mut experiment.to)?;
    read(fragment, "steps", &mut experiment.steps)?;
    read(fragment, "seeds", &mut experiment.seeds)?;
    read(fragment, "measure", &mut experiment.measure)?;
    Ok(Some(experiment))
}

fn damaged() -> ReadError {
    ReadError::new("it is damaged or cut short")
}

pub(crate) fn pack(text: &str) -> String {
    URL_SAFE_NO_PAD.encode(deflate::compress_to_vec_zlib(text.as_bytes(), 9))
}

pub(crate) fn unpack(code: &str) -> Result<String, ReadError> {
    let packed = URL_SAFE_NO_PAD.decode(code.trim_end_matches(['.', ',', ')', '=', '>'])).ok();
    let bytes = packed.and_then(|packed| {
        inflate::decompress_to_vec_zlib_with_limit(&packed, MAX_JSON_BYTES).ok()
    });
    bytes.and_then(|bytes| String::from_utf8(bytes).ok()).ok_or_else(damaged)
}
