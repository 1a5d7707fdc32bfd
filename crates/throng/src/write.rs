//! Writes a data set's files.

use std::io::Write;

use throng_core::words::{counted, listed, quoted, suggestion};
use throng_core::{Dataset, Warning, WarningCode};
use throng_formats::{Export, Format, OutputFile};

use crate::{Error, ErrorCode, Note, Outcome, Progress, Result, Separator, Table, TableMapping};

/// The files that a data set makes in a format, with a warning if the format leaves some of the
/// data out. Each file can [write itself](OutputFile::write), on any thread.
///
/// # Errors
///
/// If the recipe's `output.tables` names a table or a column that the data set lacks, or gives a
/// name that the format cannot hold.
pub fn list_files(data: &Dataset, export: Export) -> Result<Outcome<Vec<OutputFile>>> {
    let mut warnings = export.check(data)?;
    warnings.extend(left_out(data, export.format).chain(without_effect(data, export)));
    Ok(Outcome::new(export.files(data), Vec::from_iter(not_listed(data, export)), warnings))
}

/// Renaming one table or column leaves out all the others, which is easily a surprise.
fn not_listed(data: &Dataset, export: Export) -> Option<Note> {
    let mappings = &data.recipe.output.as_ref()?.tables.0;
    if mappings.is_empty() || !export.format.takes_table_names() {
        return None;
    }
    let columns = |mapping: &TableMapping| {
        let (table, picked) = (Table::of(data, &mapping.table)?, mapping.columns.listed());
        let others = table.columns().iter().filter(|column| !picked.contains(&&column.name));
        let count = others.count() as u64;
        (!picked.is_empty() && count > 0)
            .then(|| format!("{} of {}", counted(count, "column"), quoted(&mapping.table)))
    };
    let tables = Table::names(data).filter(|name| mappings.iter().all(|it| it.table != *name));
    let tables = Vec::from_iter(tables.map(quoted));
    let whole = (!tables.is_empty()).then(|| format!("all of {}", listed(&tables, "and")));
    let parts = Vec::from_iter(mappings.iter().filter_map(columns).chain(whole));
    (!parts.is_empty()).then(|| {
        let parts = listed(parts, "and");
        Note::new("", format!("Only what output.tables lists is written. That leaves out {parts}."))
    })
}

/// A warning for each part of the data that a format has no place for.
fn left_out(data: &Dataset, format: Format) -> impl Iterator<Item = Warning> {
    let measures = data.recipe.measures.as_ref();
    let is_split = data.output.as_ref().is_some_and(|output| output.link_split().is_some());
    let lacks_tables = !format.has_every_table();
    let has_link_columns =
        !lacks_tables || matches!(format, Format::Graphml | Format::Gexf | Format::Gexf12);
    let is_society = data.network.society.is_some();
    let of_society = match has_link_columns {
        true => "the tables of households and groups",
        false => "the tables of households and groups, and the links' kinds, strengths and dates",
    };
    let left_out = [
        (lacks_tables && is_society, "network", of_society),
        (lacks_tables && data.activity.is_some(), "activity", "posts, likes and messages"),
        (lacks_tables && data.contagion.is_some(), "contagion", "the tables of the contagion"),
        (
            format == Format::Cidlpa && measures.is_some_and(|asked| !asked.users.is_empty()),
            "measures.users",
            "the measures of users",
        ),
        (
            !has_link_columns && measures.is_some_and(|asked| !asked.links.is_empty()),
            "measures.links",
            "the measures of links",
        ),
        (
            lacks_tables && format != Format::Npz && is_split,
            "output.link_split",
            "the split of the links",
        ),
    ];
    left_out.into_iter().filter(|part| part.0).map(|(_, field, what)| {
        Warning::new(WarningCode::TablesLeftOut, field, format!("This format leaves out {what}."))
    })
}

/// A warning for each setting that only other formats follow.
fn without_effect(data: &Dataset, export: Export) -> impl Iterator<Item = Warning> {
    let (format, output) = (export.format, data.recipe.output.as_ref());
    let is_plain =
        matches!(export.separator, Separator::Auto | Separator::Comma) && !export.byte_order_mark;
    let unused = [
        (
            format != Format::Csv && !is_plain,
            "separator",
            "The separator and the byte-order mark have no effect on this format, but only on csv.",
        ),
        (
            !format.takes_table_names() && output.is_some_and(|it| !it.tables.is_empty()),
            "output.tables",
            "Your tables and columns (output.tables) have no effect on this format, but only on \
             csv, parquet and those for databases with SQL.",
        ),
        (
            !format.takes_rows_only() && output.is_some_and(|it| it.rows_only),
            "output.rows_only",
            "\"Only the rows\" (output.rows_only) has no effect on this format, but only on \
             postgres, mysql and sqlite.",
        ),
    ];
    let unused = unused.into_iter().filter(|setting| setting.0);
    unused.map(|(_, field, message)| Warning::new(WarningCode::NoEffect, field, message))
}

/// Writes the file of this name, or without a name a zip of all that [`list_files`] has. No file is
/// ever held in memory as a whole.
///
/// # Errors
///
/// If there is no such file, if `out` fails, or as for [`list_files`].
pub fn write(
    data: &Dataset,
    export: Export,
    name: Option<&str>,
    out: &mut dyn Write,
    progress: &mut dyn FnMut(Progress),
) -> Result<Outcome<()>> {
    let Outcome { value: files, notes, warnings } = list_files(data, export)?;
    let mut started = 0.5;
    let mut announce = |name: &str| {
        progress(Progress::Writing(name, started / files.len() as f64));
        started += 1.0;
    };
    let written = match name {
        None => export.write_zip(data, out, &mut announce),
        Some(name) => {
            let file = files.iter().find(|file| file.name == name).ok_or_else(|| {
                let advice = suggestion(name, files.iter().map(|file| file.name.as_str()));
                let message = format!("this result has no file {}; {advice}", quoted(name));
                Error::new(ErrorCode::InvalidRequest, message)
            })?;
            announce(name);
            file.write(data, out)
        }
    };
    written.map_err(|cause| Error::new(ErrorCode::CannotWrite, cause.to_string()))?;
    Ok(Outcome::new((), notes, warnings))
}

/// The same export with a column of users as the label to predict, for the format `npz`.
///
/// # Errors
///
/// If the format is another, or the column is not one of [`Export::labels`].
pub fn choose_label(data: &Dataset, export: Export, label: &str) -> Result<Export> {
    let refuse = |message: String| Err(Error::new(ErrorCode::InvalidRequest, message).at("label"));
    if export.format != Format::Npz {
        return refuse("only the format npz has a label".into());
    }
    let labels = Export::labels(data);
    if !labels.iter().any(|known| known == label) {
        let advice = suggestion(label, labels.iter().map(String::as_str));
        return refuse(format!("{} cannot be the label; {advice}", quoted(label)));
    }
    Ok(export.with_label(label))
}
