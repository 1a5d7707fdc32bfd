//! `throng learn`.

use anyhow::Result;
use throng::{FileRole, Recipe};

use crate::arguments::Learn;
use crate::disk::{Disk, Remarks, name};

/// The recipe goes to standard output, and what was learnt to standard error.
pub fn run(Learn { table, into }: &Learn) -> Result<()> {
    let disk = Disk::of([(FileRole::Survey, Some(table)), (FileRole::Recipe, into.as_ref())]);
    let mut opening = Remarks::default();
    let recipe = disk.open_if_given(FileRole::Recipe, Recipe::default(), &mut opening)?;
    let learnt = throng::learn(&name(table), &disk, into.is_some().then_some(&recipe))?;
    crate::remark(&opening.notes, &opening.warnings, false);
    crate::remark(&learnt.notes, &learnt.warnings, false);
    crate::print(&learnt.value.to_json())
}
