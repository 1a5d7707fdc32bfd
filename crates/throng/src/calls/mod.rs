//! The library's calls with keywords in and JSON out, for the packages for Python and JavaScript.
//! Both take the same keywords and give the same results, so neither has rules of its own.

mod doubles;
mod keywords;
mod partitions;
mod recipe;
mod sketch;

use serde_json::{Map, Value, json};
use throng_core::words::{quoted, suggestion};

pub use sketch::sketch;
pub use throng_core::batches;
pub use throng_formats::{Array, ArrayValues, TextArray};

pub use crate::invented::notes_on_invented;
use crate::{
    Answer, ColumnOrigin, Dataset, Error, ErrorCode, Export, FileRole, Files, Format, NetworkModel,
    Note, Outcome, Progress, Recipe, Result, Separator, Session, Sweep, Table, Variation, Warning,
    WarningCode,
};
use keywords::{Keywords, keyword_for, refusal};

/// The files of one call, each with its role and name. A call has at most one for each role.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct CallFiles(Vec<(FileRole, String, Vec<u8>)>);

impl CallFiles {
    /// Adds a file. `role` is the name of a [`FileRole`].
    pub fn add(&mut self, role: &str, name: String, content: Vec<u8>) -> Result<()> {
        self.0.push((parse_role(role)?, name, content));
        Ok(())
    }

    fn name(&self, role: FileRole) -> Option<&str> {
        self.0.iter().find(|file| file.0 == role).map(|file| file.1.as_str())
    }
}

/// The role of this name.
pub fn parse_role(name: &str) -> Result<FileRole> {
    serde_json::from_value(name.into()).map_err(|error| refusal("role", error.to_string()))
}

impl Files for CallFiles {
    fn read(&self, role: FileRole, _: &str) -> Result<Option<Vec<u8>>> {
        Ok(self.0.iter().find(|file| file.0 == role).map(|file| file.2.clone()))
    }

    /// Each call has a session of its own, during which no file changes.
    fn revision(&self, _: FileRole, _: &str) -> Option<String> {
        Some(String::new())
    }
}

/// Makes the call of this name with the keywords of a JSON object. The answer has the `value`, the
/// `notes` and the `warnings`. `truth` is for `score`, which can compare with a data set.
pub fn call(
    name: &str,
    keywords: &str,
    files: &CallFiles,
    truth: Option<&Dataset>,
    progress: &mut dyn FnMut(Progress),
) -> Result<Value> {
    let keywords = Keywords::parse(keywords)?;
    let outcome = match name {
        "recipe" => recipe::from_keywords(keywords, files)?.map(|recipe| recipe.to_value()),
        "inspect" => inspect(keywords, files, progress)?,
        "sweep" => sweep(keywords, files, progress)?,
        "learn" => doubles::learn(keywords, files, progress)?,
        "fit" => doubles::fit(keywords, files, progress)?,
        "score" => partitions::score(keywords, files, truth)?,
        "presets" => {
            let each = crate::presets().map(|it| (it.name.to_owned(), it.description.into()));
            Outcome::new(Map::from_iter(each).into(), Vec::new(), Vec::new())
        }
        _ => return Err(refusal("", format!("there is no call {}", quoted(name)))),
    };
    Ok(json!(outcome))
}

/// Runs a recipe that the call `recipe` gave. The answer is as for [`call`], and its value says
/// what the data set holds.
pub fn generate(
    recipe: &Recipe,
    files: &CallFiles,
    progress: &mut dyn FnMut(Progress),
) -> Result<(Dataset, Value)> {
    let mut session = Session::new();
    let mut outcome = session.run(recipe, files, progress)?;
    let data = outcome.value.clone();
    outcome.notes.extend(notes_on_invented(&data));
    outcome.notes.extend(has_mapping(&data).then(|| Note::new("", OF_MAPPING)));
    let users = Table::of(&data, "users").expect("every data set has users");
    let loaded = users.columns().iter().filter(|column| column.origin == ColumnOrigin::File);
    let loaded = data.network.columns.iter().zip(loaded);
    let summary = json!({
        "headline": data.report.headline(),
        "tables": Vec::from_iter(Table::names(&data)),
        "is_benchmark": matches!(
            recipe.network,
            NetworkModel::Lfr(_) | NetworkModel::Abcd(_) | NetworkModel::Blocks(_)
        ),
        "is_directed": data.network.outgoing.is_some(),
        "has_new_ids": data.output_ids().are_new(),
        "reading": session.loaded().reading(),
        // A loaded column is renamed if Throng has one of its name.
        "loaded_columns": Map::from_iter(
            loaded.map(|(given, column)| (column.name.clone(), given.name.as_str().into()))
        ),
    });
    drop(users);
    Ok((data, json!(outcome.map(|_| summary))))
}

const OF_MAPPING: &str = "Your tables and columns (output.tables) apply only to the files that are \
    written. The data set's own tables keep Throng's names.";

fn has_mapping(data: &Dataset) -> bool {
    data.recipe.output.as_ref().is_some_and(|output| !output.tables.is_empty())
}

/// The table of this name.
pub fn table<'a>(data: &'a Dataset, name: &str) -> Result<Table<'a>> {
    Table::of(data, name).ok_or_else(|| {
        let advice = suggestion(name, Table::names(data));
        let hint = if has_mapping(data) { format!(" ({OF_MAPPING})") } else { String::new() };
        refusal("", format!("this data set has no table {}; {advice}{hint}", quoted(name)))
    })
}

/// The text of `report.json`.
pub fn report(data: &Dataset) -> Result<String> {
    let mut bytes = Vec::new();
    crate::write(data, Export::default(), Some("report.json"), &mut bytes, &mut |_| {})?;
    Ok(String::from_utf8_lossy(&bytes).into())
}

/// How the keywords `format`, `separator`, `byte_order_mark` and `label` ask to write a data set.
pub fn export(data: &Dataset, keywords: &str) -> Result<Export> {
    let mut keywords = Keywords::parse(keywords)?;
    let formats = Vec::from_iter(Format::ALL.iter().map(|format| format.key()));
    let mut export = Export::new(
        keywords.choice("format", &formats)?.unwrap_or_default(),
        keywords.choice("separator", &["comma", "semicolon", "tab"])?.unwrap_or(Separator::Comma),
    );
    export.byte_order_mark = keywords.flag("byte_order_mark")?.unwrap_or_default();
    let label = keywords.text("label")?;
    keywords.finish()?;
    label.map_or(Ok(export), |label| crate::choose_label(data, export, &label))
}

/// An error as a JSON object. For a question, it names the keywords that answer it.
pub fn error_value(error: &Error) -> Value {
    let answer = |Answer { description, settings, outcome }: &Answer| {
        let keywords = settings.iter().map(|(path, it)| (keyword_for(path), it.as_str().into()));
        let keywords = Map::from_iter(keywords);
        json!({ "description": description, "keywords": keywords, "outcome": outcome })
    };
    let is_answered = matches!(error.code, ErrorCode::Question | ErrorCode::MissingFile);
    json!({
        "code": error.code,
        "message": error.to_string(),
        "field": error.place.field,
        "file": error.place.file,
        "line": error.place.line,
        "keyword": if is_answered { keyword_for(&error.place.field) } else { String::new() },
        "answers": Vec::from_iter(error.answers.iter().map(answer)),
    })
}

fn inspect(
    mut keywords: Keywords,
    files: &CallFiles,
    progress: &mut dyn FnMut(Progress),
) -> Result<Outcome<Value>> {
    let method: Option<String> = keywords.choice("method", &["louvain", "leiden", "cidlpa"])?;
    let opened = recipe::from_keywords(keywords, files)?;
    let mut recipe = opened.value.clone();
    if let Some(method) = method {
        let is_given = recipe.has_ground_truth();
        let path = if is_given { "communities.compare_with" } else { "communities.method" };
        recipe = recipe.with(path, method.into())?;
    }
    let inspection = Session::new().inspect(&recipe, files, progress)?.after(opened);
    let summary = inspection.to_value();
    Ok(inspection.map(|_| summary))
}

/// The value is the text of `sweep.csv`.
fn sweep(
    mut keywords: Keywords,
    files: &CallFiles,
    progress: &mut dyn FnMut(Progress),
) -> Result<Outcome<Value>> {
    let (vary, seeds) = (keywords.object("vary")?, keywords.count("seeds")?.unwrap_or(1));
    let variation = |(key, values): (String, Value)| {
        let path = if key.contains('.') || key == "seed" { key } else { format!("network.{key}") };
        let Value::Array(values) = values else {
            return Err(refusal("vary", format!("{path} needs a list of values, not {values}")));
        };
        Ok(Variation::new(path, values))
    };
    let variations = vary.into_iter().map(variation).collect::<Result<_>>()?;
    let opened = recipe::from_keywords(keywords, files)?;
    let sweep = Sweep::new(opened.value.clone(), variations, seeds)?;
    let mut session = Session::new();
    let notes = session.load(sweep.base(), files, progress)?.notes;
    let (mut rows, mut warnings) = (Vec::new(), Vec::new());
    for run in 0..sweep.runs() {
        progress(Progress::Sweeping(run, sweep.runs()));
        let finished = session.sweep_run(&sweep.recipe(run)?, files)?;
        let refused = |error: Error| {
            vec![Warning::new(WarningCode::RunRefused, &error.place.field, error.to_string())]
        };
        for mut warning in finished.outcome.map_or_else(refused, |outcome| outcome.warnings) {
            let place = format!("{}, seed {}: ", sweep.describe(run), sweep.seed(run));
            warning.message.insert_str(0, place.trim_start_matches(", "));
            warnings.push(warning);
        }
        rows.push(finished.row);
    }
    let mut table = Vec::new();
    crate::write_sweep(&sweep, &rows, Separator::Comma, &mut table)
        .map_err(|cause| Error::new(ErrorCode::CannotWrite, cause.to_string()))?;
    Ok(Outcome::new(String::from_utf8_lossy(&table).into(), notes, warnings).after(opened))
}
