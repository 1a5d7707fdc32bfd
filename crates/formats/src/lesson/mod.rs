//! Lessons: questions and reveals that step through the page. `docs/classroom.md` has the format.

use std::collections::BTreeMap;

use serde::Deserialize;
use serde_json::Value;
use throng_core::Recipe;
use throng_core::sweep::Experiment;
use throng_core::words::{quoted, suggestion};

use crate::error::Result;
use crate::text::Text;
use crate::{ReadError, share};

const MAX_STEPS: usize = 50;

/// The lessons that come with Throng, each with its name in a link.
pub const BUILT_IN: [(&str, &str); 3] = [
    ("friends-alike", include_str!("friends-alike.json")),
    ("friendship-paradox", include_str!("friendship-paradox.json")),
    ("hidden-communities", include_str!("hidden-communities.json")),
];
/// The tabs of the page's results, as links and lessons call them.
pub const TABS: [&str; 6] = ["charts", "measures", "time", "users", "report", "files"];

/// A lesson. The recipe of every scene has been validated.
#[derive(Clone, Debug, PartialEq)]
pub struct Lesson {
    /// What the gallery calls it.
    pub title: String,
    /// A sentence about it.
    pub about: String,
    /// Each step's question, and then its reveal.
    pub scenes: Vec<Scene>,
    /// The lesson's code in a share link: a built-in name, or its compressed JSON.
    pub code: String,
}

/// All that the page shows at one moment of a lesson.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Scene {
    /// The text to show. A measure's name in braces is replaced by its value.
    pub text: String,
    /// What is generated.
    pub recipe: Recipe,
    /// What is shown beside it as "before".
    pub pinned: Option<Recipe>,
    /// What the dots are coloured by, as in a link.
    pub colour: String,
    /// One of [`TABS`], or empty.
    pub tab: String,
    /// Whether the picture is grouped by community.
    pub is_grouped: bool,
    /// What is shown in place of the picture.
    pub experiment: Option<Experiment>,
}

/// A lesson as its file has it. serde shows this type's name in some error messages.
#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Written {
    lesson: String,
    #[serde(default)]
    about: String,
    preset: Option<String>,
    recipe: Option<Value>,
    steps: Vec<Value>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields, expecting = "an object with \"ask\" and \"reveal\"")]
struct Step {
    ask: SceneChange,
    reveal: SceneChange,
}

/// How a scene differs from the one before it.
#[derive(Deserialize)]
#[serde(deny_unknown_fields, expecting = "an object with \"text\"")]
struct SceneChange {
    text: String,
    #[serde(default)]
    set: BTreeMap<String, Value>,
    pin: Option<bool>,
    colour: Option<String>,
    tab: Option<String>,
    grouped: Option<bool>,
    experiment: Option<Experiment>,
}

/// Reads a lesson's file, in any encoding.
pub fn read_lesson(bytes: &[u8]) -> Result<Lesson> {
    Lesson::from_json(&Text::open(bytes, &[])?.text)
}

pub(crate) fn is_lesson(json: &str) -> bool {
    let has_its_keys = |json: Value| json.get("lesson").or(json.get("steps")).is_some();
    json.contains("\"ask\"") && serde_json::from_str(json).is_ok_and(has_its_keys)
}

impl Lesson {
    /// The lesson that [`Lesson::code`] stands for.
    pub fn from_code(code: &str) -> Result<Self> {
        match BUILT_IN.iter().find(|(name, _)| *name == code) {
            Some((_, json)) => Ok(Self { code: code.into(), ..Self::from_json(json)? }),
            // Even the smallest lesson compresses to a longer code, so this must be a mistyped
            // name.
            None if code.len() < 40 => {
                let advice = suggestion(code, BUILT_IN.map(|(name, _)| name));
                Err(ReadError::new(format!("there is no lesson {}; {advice}", quoted(code))))
            }
            None => Self::from_json(&share::unpack(code)?),
        }
    }

    fn from_json(json: &str) -> Result<Self> {
        let written: Written = serde_json::from_str(json)
            .map_err(|error| ReadError::new(format!("this is not a lesson: {error}")))?;
        let recipe = match (&written.preset, &written.recipe) {
            (Some(name), None) => Recipe::preset(name)?,
            (None, Some(recipe)) => Recipe::from_value(recipe)?,
            _ => return Err(ReadError::new("a lesson needs either \"preset\" or \"recipe\"")),
        };
        if !(1..=MAX_STEPS).contains(&written.steps.len()) {
            return Err(ReadError::new(format!("a lesson has from 1 to {MAX_STEPS} steps")));
        }
        let (mut scene, mut scenes) = (Scene { recipe, ..Scene::default() }, Vec::new());
        for (step, number) in written.steps.into_iter().zip(1..) {
            let Step { ask, reveal } = serde_json::from_value(step)
                .map_err(|error| ReadError::new(format!("step {number}: {error}")))?;
            for (part, change) in [("ask", ask), ("reveal", reveal)] {
                let placed = |cause| ReadError::new(format!("step {number}, \"{part}\": {cause}"));
                scene.apply(change).map_err(placed)?;
                scenes.push(scene.clone());
            }
        }
        Ok(Self { title: written.lesson, about: written.about, scenes, code: share::pack(json) })
    }
}

impl Scene {
    fn apply(&mut self, change: SceneChange) -> std::result::Result<(), String> {
        if let Some(is_pinned) = change.pin {
            self.pinned = is_pinned.then(|| self.recipe.clone());
        }
        for (path, value) in change.set {
            self.recipe = self.recipe.with(&path, value).map_err(|problem| problem.to_string())?;
        }
        self.recipe.check().map_err(|problem| problem.to_string())?;
        if let Some(colour) = change.colour {
            let attributes =
                self.recipe.people.attributes.iter().map(|attribute| attribute.name.as_str());
            let known: Vec<&str> = attributes.chain(["community", "role", "class"]).collect();
            // Skills and a loaded file's columns have a prefix with a colon, and are not checked
            // here.
            self.colour = if colour.contains(':') { colour } else { one_of(&known, colour)? };
        }
        if let Some(tab) = change.tab {
            self.tab = one_of(&TABS, tab)?;
        }
        self.is_grouped = change.grouped.unwrap_or(self.is_grouped);
        if let Some(experiment) = &change.experiment {
            experiment.sweep(&self.recipe).map_err(|problem| format!("experiment: {problem}"))?;
        }
        (self.text, self.experiment) = (change.text, change.experiment);
        Ok(())
    }
}

fn one_of(known: &[&str], name: String) -> std::result::Result<String, String> {
    if known.contains(&name.as_str()) {
        return Ok(name);
    }
    Err(format!("{} is unknown; {}", quoted(&name), suggestion(&name, known.iter().copied())))
}
