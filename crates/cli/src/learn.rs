//! `throng learn`.

use anyhow::Result;
use throng::{FileRole, LearnOptions, Recipe};

use crate::arguments::Learn;
use crate::disk::{Disk, Remarks, name};
use crate::progress::ProgressBar;
use crate::{remark, review};

/// The recipe goes to standard output, and what was learnt to standard error.
pub fn run(arguments: &Learn) -> Result<()> {
    let Learn { table, into, no_comparison, table_flags, column_flags } = arguments;
    let disk = Disk::of([(FileRole::Survey, Some(table)), (FileRole::Recipe, into.as_ref())]);
    let mut opening = Remarks::default();
    let recipe = disk.open_if_given(FileRole::Recipe, Recipe::default(), &mut opening)?;
    let mut options = LearnOptions::default();
    (options.reading, options.columns) = (table_flags.reading()?, column_flags.choices());
    options.skip_comparison = *no_comparison;

    let bar = ProgressBar::start(false);
    if column_flags.review {
        let reviewed = throng::review(&name(table), &disk, &options, &mut |step| bar.show(step))?;
        drop(bar);
        remark(&reviewed.notes, &reviewed.warnings, false);
        return crate::print(&review::table(&reviewed.value));
    }
    let into = into.is_some().then_some(&recipe);
    let learnt = throng::learn(&name(table), &disk, into, &options, &mut |step| bar.show(step))?;
    drop(bar);
    remark(&opening.notes, &opening.warnings, false);
    review::tell_columns(&learnt.value.columns);
    review::tell_fidelity(learnt.value.fidelity.as_ref());
    remark(&learnt.notes, &learnt.warnings, false);
    crate::print(&learnt.value.recipe.to_json())
}
