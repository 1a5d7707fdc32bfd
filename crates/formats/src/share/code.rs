//! A recipe as code: the nearest preset, and what differs from it.

use serde_json::Value;
use throng_core::Recipe;
use throng_core::recipe::presets;
use throng_core::sorting::sort_by_key;

use super::differences;

/// With more than this, a command gets its recipe on standard input. Shells limit their arguments.
const LONGEST_COMMAND: usize = 4000;
/// A longer call has a line for each argument.
const LONGEST_LINE: usize = 88;
const MODEL: &str = "network.model";

/// Three ways to make a recipe's data outside the page.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Code {
    /// For the package `throng-social`.
    pub python: String,
    /// For the package of the same name.
    pub javascript: String,
    /// For a POSIX shell.
    pub command: String,
}

/// A preset, and the values that are set in turn.
struct Steps {
    preset: &'static str,
    changes: Vec<(String, Value)>,
}

impl Code {
    /// The shortest that were found.
    pub fn of(recipe: &Recipe) -> Self {
        let steps = Steps::nearest(recipe);
        let (python, javascript) = match &steps {
            Some(steps) => {
                (steps.arguments(Language::Python), steps.arguments(Language::JavaScript))
            }
            None => {
                let whole = |language: Language| language.literal(&recipe.to_value());
                (whole(Language::Python), whole(Language::JavaScript))
            }
        };
        let flags = steps.map(|steps| steps.flags()).filter(|flags| flags.len() <= LONGEST_COMMAND);
        Self {
            python: format!("import throng_social as throng\n\ndata = throng.generate({python})"),
            javascript: format!(
                "import {{ generate }} from \"throng-social\";\n\nconst data = await \
                 generate({javascript});"
            ),
            command: match flags {
                Some(flags) => format!("throng generate {flags} --out data"),
                None => format!(
                    "throng generate /dev/stdin --out data <<'END'\n{}\nEND",
                    recipe.to_value()
                ),
            },
        }
    }
}

/// The keyword that the packages have for a path, if they have one that every language can spell.
fn keyword<'a>(path: &'a str, value: &Value) -> Option<&'a str> {
    let is_plain = |key: &&str| {
        key.bytes().all(|byte| byte.is_ascii_lowercase() || byte == b'_')
            && !["lambda", "name", "table"].contains(key)
            && (value.is_number() || *key == "model")
    };
    if path == "seed" { Some(path) } else { path.strip_prefix("network.").filter(is_plain) }
}

impl Steps {
    fn nearest(recipe: &Recipe) -> Option<Self> {
        let (wanted, mut candidates) = (recipe.to_value(), Vec::new());
        let model = &wanted["network"]["model"];
        for preset in presets() {
            let (start, mut first) = (preset.recipe(), Vec::new());
            let before = start.to_value();
            let mut remodelled = before.clone();
            if before["network"]["model"] != *model
                && let Ok(changed) = start.with(MODEL, model.clone())
            {
                (remodelled, first) = (changed.to_value(), vec![(MODEL.into(), model.clone())]);
            }
            // A mean degree decides the number of links, and setting that number would drop it.
            let has_degree = wanted["network"]["mean_degree"].is_number();
            let fine = differences::changes(&remodelled, &wanted).into_iter();
            let fine = fine.filter(|(path, _)| !has_degree || path != "network.links");
            first.extend(fine.map(|(path, value)| (path, value.unwrap_or_default())));
            // A path cannot add to a list, so whole sections are the second choice.
            let sections = [&wanted, &before].into_iter().flat_map(Value::as_object).flatten();
            let mut coarse: Vec<(String, Value)> = Vec::new();
            for (key, _) in sections.filter(|(key, _)| before[key] != wanted[key]) {
                if coarse.iter().all(|(known, _)| known != key) {
                    coarse.push((key.clone(), wanted[key].clone()));
                }
            }
            candidates.extend([first, coarse].map(|changes| Self::new(preset.name, changes)));
        }
        let mut sized = Vec::from_iter(candidates.into_iter().map(|steps| (steps.size(), steps)));
        sort_by_key(&mut sized, |(size, _)| *size);
        sized
            .into_iter()
            .map(|(_, steps)| steps)
            .find(|steps| steps.recipe().as_ref() == Some(recipe))
    }

    /// The packages set their keywords first, so the command does too.
    fn new(preset: &'static str, changes: Vec<(String, Value)>) -> Self {
        let (first, later): (Vec<_>, Vec<_>) =
            changes.into_iter().partition(|(path, value)| keyword(path, value).is_some());
        Self { preset, changes: [first, later].concat() }
    }

    fn size(&self) -> u32 {
        self.changes.iter().map(|(path, value)| (path.len() + value.to_string().len()) as u32).sum()
    }

    fn recipe(&self) -> Option<Recipe> {
        let set = |recipe: Recipe, (path, value): &(String, Value)| {
            // The command splits a setting at its first equals sign, and trims its path.
            let is_usable = !path.contains('=') && path.trim() == path;
            recipe.with(path, value.clone()).ok().filter(|_| is_usable)
        };
        self.changes.iter().try_fold(Recipe::preset(self.preset).ok()?, set)
    }

    fn flags(&self) -> String {
        let flag = |(path, value): &(String, Value)| match (path.as_str(), value) {
            ("seed", _) => format!(" --seed {value}"),
            (MODEL, Value::String(model)) => format!(" --set {path}={model}"),
            _ => format!(" --set {}", for_shell(&format!("{path}={value}"))),
        };
        format!("--preset {}{}", self.preset, String::from_iter(self.changes.iter().map(flag)))
    }

    fn arguments(&self, language: Language) -> String {
        let is_python = language == Language::Python;
        let named =
            |name: &str, text| format!("{name}{}{text}", if is_python { "=" } else { ": " });
        let (mut options, mut paths) = (Vec::new(), serde_json::Map::new());
        for (path, value) in &self.changes {
            match keyword(path, value) {
                Some(keyword) => options.push(named(keyword, language.literal(value))),
                None => drop(paths.insert(path.clone(), value.clone())),
            }
        }
        options.extend((!paths.is_empty()).then(|| named("set", language.literal(&paths.into()))));
        let (preset, line) = (format!("\"{}\"", self.preset), options.join(", "));
        match (is_python, line.len() + 40 <= LONGEST_LINE) {
            _ if options.is_empty() => preset,
            (true, true) => format!("{preset}, {line}"),
            (true, false) => format!("\n    {preset},\n    {},\n", options.join(",\n    ")),
            (false, true) => format!("{preset}, {{ {line} }}"),
            (false, false) => format!("{preset}, {{\n  {},\n}}", options.join(",\n  ")),
        }
    }
}

fn for_shell(word: &str) -> String {
    match word.chars().all(|c| c.is_ascii_alphanumeric() || "-_.=".contains(c)) {
        true => word.into(),
        false => format!("'{}'", word.replace('\'', r"'\''")),
    }
}

#[derive(Clone, Copy, PartialEq)]
enum Language {
    Python,
    JavaScript,
}

impl Language {
    fn literal(self, value: &Value) -> String {
        let entry = |(key, item): (&String, &Value)| match (self, key.as_str()) {
            // Without the brackets, this key would set the object's prototype.
            (Self::JavaScript, "__proto__") => format!("[\"{key}\"]: {}", self.literal(item)),
            _ => format!("{}: {}", Value::from(key.as_str()), self.literal(item)),
        };
        match (self, value) {
            (_, Value::Array(items)) => {
                format!("[{}]", Vec::from_iter(items.iter().map(|it| self.literal(it))).join(", "))
            }
            (_, Value::Object(entries)) => {
                format!("{{{}}}", Vec::from_iter(entries.iter().map(entry)).join(", "))
            }
            (Self::Python, Value::Null) => "None".into(),
            (Self::Python, Value::Bool(is_so)) => if *is_so { "True" } else { "False" }.into(),
            _ => value.to_string(),
        }
    }
}
