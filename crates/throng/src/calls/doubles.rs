//! The calls `learn` and `fit`.

use serde_json::{Value, json};

use super::keywords::{Keywords, refusal};
use super::{CallFiles, recipe};
use crate::{
    ColumnChoices, FileRole, Fit, FitModel, FitOptions, LearnOptions, LearntKind, Note, Outcome,
    Progress, Result, Session, SurveyReading,
};

fn column_choices(keywords: &mut Keywords) -> Result<ColumnChoices> {
    let mut choices = ColumnChoices::default();
    (choices.keep, choices.drop) = (keywords.texts("keep")?, keywords.texts("drop")?);
    for (column, kind) in keywords.object("kind")? {
        let kind = kind.as_str().map_or_else(|| kind.to_string(), String::from);
        choices.kinds.push((column, LearntKind::parse(&kind).map_err(|it| refusal("kind", it))?));
    }
    choices.min_group = keywords.count("min_group")?;
    choices.method = keywords.choice("method", &["trees", "cross-tables"])?.unwrap_or_default();
    Ok(choices)
}

fn survey_reading(keywords: &mut Keywords) -> Result<SurveyReading> {
    let mut reading = SurveyReading::default();
    reading.header = match keywords.take("header").unwrap_or_default() {
        Value::Null => None,
        yes if yes == true || yes == "yes" => Some(1),
        no if no == false || no == "no" => Some(0),
        rows => Some(rows.to_string().trim_matches('"').parse().map_err(|_| {
            refusal("header", format!("it must be yes, no or a number of rows, not {rows}"))
        })?),
    };
    reading.skip = keywords.count("skip")?;
    // A network's `missing` is turned off by "no", and a table's by "none".
    keywords.replace("missing", &[false.into(), "no".into()], "none".into());
    reading.missing = keywords.texts("missing")?;
    let separators = ["comma", "semicolon", "tab", "space", "pipe"];
    reading.separator = keywords.choice("separator", &separators)?.unwrap_or_default();
    reading.decimal = keywords.choice("decimal", &["point", "comma"])?.unwrap_or_default();
    reading.dates = keywords.choice("dates", &["day-first", "month-first"])?.unwrap_or_default();
    reading.encoding = keywords.text("encoding")?.unwrap_or_default();
    reading.part = keywords.text("part")?.unwrap_or_default();
    Ok(reading)
}

pub(super) fn learn(
    mut keywords: Keywords,
    files: &CallFiles,
    progress: &mut dyn FnMut(Progress),
) -> Result<Outcome<Value>> {
    let options = LearnOptions {
        reading: survey_reading(&mut keywords)?,
        columns: column_choices(&mut keywords)?,
        skip_comparison: keywords.flag("compare")? == Some(false),
    };
    let into = keywords.take("into").filter(|it| !it.is_null());
    keywords.finish()?;
    let has_into = into.is_some() || files.name(FileRole::Recipe).is_some();
    let opened = recipe::opened(recipe::start(into.unwrap_or_default())?, FileRole::Recipe, files)?;
    let name = files.name(FileRole::Survey).unwrap_or_default();
    let learnt = crate::learn(name, files, has_into.then_some(&opened.value), &options, progress)?;
    Ok(learnt.after(opened).map(|learnt| {
        json!({
            "recipe": learnt.recipe.to_value(),
            "columns": learnt.columns,
            "fidelity": learnt.fidelity,
            "comparison": [],
            "disclosures": [],
        })
    }))
}

pub(super) fn fit(
    mut keywords: Keywords,
    files: &CallFiles,
    progress: &mut dyn FnMut(Progress),
) -> Result<Outcome<Value>> {
    let options = FitOptions {
        model: keywords.choice("model", &["look-alike", "growth"])?.unwrap_or_default(),
        exact: keywords.flag("exact")?.unwrap_or_default(),
        columns: column_choices(&mut keywords)?,
        skip_comparison: keywords.flag("compare")? == Some(false),
    };
    let real = recipe::from_keywords(keywords, files)?;
    let mut fitted = Session::new().fit(&real.value, files, &options, progress)?.after(real);
    let scaling = (options.model == FitModel::LookAlike).then_some(Fit::SCALING_NOTE);
    let told = fitted.value.learnt.iter().map(String::as_str).chain(scaling);
    let told = Vec::from_iter(told.chain([Fit::PRIVACY_NOTE]).map(|it| Note::new("", it)));
    fitted.notes.extend(told);
    Ok(fitted.map(|fit| {
        json!({
            "recipe": fit.recipe.to_value(),
            "columns": fit.columns,
            "fidelity": fit.fidelity,
            "comparison": fit.comparison,
            "disclosures": fit.disclosures,
        })
    }))
}
