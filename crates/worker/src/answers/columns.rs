//! Questions about the columns of the table of users, whether loaded, invented or computed.

use throng::{ColumnOrigin, Dataset, Measured, UserMeasure};
use throng_core::measures::homophily;
use throng_core::people::BLANK_LEVEL;
use throng_core::words::percent;
use throng_core::{ColumnKind, TypedColumn};
use throng_formats::{UserField, user_fields};

use super::numbering::FinalUser;
use crate::ask;
use crate::messages::{Breakdown, ColumnOf, ColumnSummary, Crossing, Failure};
use crate::worker::{Context, Handler, JobResult, ProgressListener};

/// A cross-table shows no more levels than this on either side.
const MOST_CROSSED: usize = 30;
/// This many of the largest communities get a bar.
const MOST_BROKEN_DOWN: u32 = 12;

/// A column of the final users, unless the data no longer has it.
pub(super) fn field(data: &Dataset, id: ColumnOf) -> Option<UserField<'_>> {
    match id {
        ColumnOf::File(position) => [ColumnOrigin::File, ColumnOrigin::Model]
            .into_iter()
            .find_map(|origin| UserField::at(data, origin, position)),
        ColumnOf::Recipe(position) => UserField::at(data, ColumnOrigin::Attribute, position),
        ColumnOf::Computed(position) => UserField::at(data, ColumnOrigin::Throng, position),
        ColumnOf::Measure(measure) => Some(UserField::of_measure(data, measure, &mut |_| {})),
    }
    .map(UserField::shortened)
}

/// Computes a measure now if the column is one, so that the page hears of the progress.
pub(super) fn prepare(data: &Dataset, id: ColumnOf, progress: ProgressListener) {
    if let ColumnOf::Measure(measure) = id {
        data.measure_users(measure, &mut |done| progress(measure.label(), done));
    }
}

/// The column or the measure that has this name in the output.
pub(super) fn named_field<'a>(
    data: &'a Dataset,
    name: &str,
    progress: ProgressListener,
) -> Option<UserField<'a>> {
    user_fields(data).into_iter().find(|field| field.name == name).or_else(|| {
        let &measure = UserMeasure::ALL.iter().find(|&&it| data.name_of_measure(it) == name)?;
        Some(UserField::of_measure(data, measure, &mut |done| progress(measure.label(), done)))
    })
}

/// What a reader has to know about a column, if it is a measure.
pub(super) fn measure_note(data: &Dataset, field: &UserField) -> Option<String> {
    let measure = field.measure()?;
    let measured = data.measure_users(measure, &mut |_| {});
    Some(described(measure.label(), measure.help(), measured))
}

/// A measure's meaning, and its error if it is an estimate.
pub(super) fn described(name: &str, help: &str, measured: &Measured) -> String {
    let caution = match measured.estimate {
        Some(estimate) => {
            format!("These are estimates, with a typical error of {}. ", percent(estimate.error))
        }
        None => String::new(),
    };
    format!("{name}: {}{} {caution}", help[..1].to_lowercase(), &help[1..])
}

/// The columns in the page's order, which has those of the file first.
pub(super) fn fields(data: &Dataset) -> Vec<UserField<'_>> {
    let mut fields = user_fields(data);
    let loaded = fields.iter().filter(|field| field.origin == ColumnOrigin::File).count();
    fields.rotate_right(loaded);
    fields
}

pub(super) fn summaries(data: &Dataset) -> Vec<ColumnSummary> {
    let levels = |column: &TypedColumn| {
        let names = column.levels().iter().cloned().chain([BLANK_LEVEL.into()]);
        let mut levels: Vec<_> =
            names.zip(column.counts(data.communities.members.items())).collect();
        levels.pop_if(|(_, blanks)| *blanks == 0 || column.levels().is_empty());
        levels
    };
    let summary = |field: &UserField| {
        let (id, name, levels) = match field.origin {
            ColumnOrigin::File | ColumnOrigin::Model => {
                (ColumnOf::File(field.position), field.title, levels(&field.typed(data)))
            }
            ColumnOrigin::Attribute => (ColumnOf::Recipe(field.position), field.title, Vec::new()),
            _ => (ColumnOf::Computed(field.position), field.name.as_str(), Vec::new()),
        };
        ColumnSummary {
            id,
            name: name.into(),
            heading: field.name.clone(),
            title: field.title.into(),
            kind: field.kind(),
            levels,
        }
    };
    let of_measure = |&measure: &UserMeasure| {
        let heading = data.name_of_measure(measure);
        ColumnSummary {
            id: ColumnOf::Measure(measure),
            name: measure.key().into(),
            title: if heading == measure.key() { measure.label() } else { &heading }.into(),
            heading,
            kind: ColumnKind::Number,
            levels: Vec::new(),
        }
    };
    let others = fields(data).into_iter().filter(|field| field.measure().is_none());
    others.map(|field| summary(&field)).chain(UserMeasure::ALL.iter().map(of_measure)).collect()
}

impl Handler for ask::Cross {
    fn answer(self, context: Context) -> Result<Self::Answer, Failure> {
        let JobResult { data, progress, .. } = context.run()?;
        [self.rows, self.columns].into_iter().for_each(|id| prepare(data, id, progress));
        let Some((rows, columns)) = field(data, self.rows).zip(field(data, self.columns)) else {
            return Ok(None);
        };
        let (rows, columns) = (rows.typed(data), columns.typed(data));
        let mut crossing = empty_crossing(first_levels(&rows), &columns);
        crossing.is_cut |= rows.levels().len() > MOST_CROSSED;
        for user in (0..rows.users()).filter(|&user| columns.position(user).is_some()) {
            rows.levels_of(user).iter().for_each(|&row| count(&mut crossing, row, &columns, user));
        }
        Ok(Some(crossing))
    }
}

impl Handler for ask::Breakdown {
    fn answer(self, context: Context) -> Result<Self::Answer, Failure> {
        let JobResult { data, view, progress, .. } = context.run()?;
        prepare(data, self.column, progress);
        let Some(field) = field(data, self.column) else { return Ok(None) };
        let column = field.typed(data);
        let ranks = 0..data.communities.count().min(MOST_BROKEN_DOWN);
        let titles = ranks.map(|rank| view.community_title(data, rank));
        let mut crossing = empty_crossing(["Everyone".into()].into_iter().chain(titles), &column);
        for user in 0..column.users() {
            count(&mut crossing, 0, &column, user);
            count(&mut crossing, 1 + view.home(data, FinalUser(user)), &column, user);
        }
        let is_reported = field.origin == ColumnOrigin::Attribute;
        Ok(Some(Breakdown {
            crossing,
            levels: (column.levels().len() as u32, column.is_ordered()),
            homophily: (!is_reported).then(|| homophily(&data.network.graph, &column)).flatten(),
        }))
    }
}

fn first_levels(column: &TypedColumn) -> impl Iterator<Item = String> {
    column.levels().iter().take(MOST_CROSSED).cloned()
}

fn empty_crossing(rows: impl Iterator<Item = String>, column: &TypedColumn) -> Crossing {
    let columns: Vec<String> = first_levels(column).collect();
    Crossing {
        rows: rows.map(|name| (name, 0, vec![0; columns.len()])).collect(),
        is_cut: column.levels().len() > MOST_CROSSED,
        columns,
    }
}

/// Adds a user to a row, if the table has that.
fn count(crossing: &mut Crossing, row: u32, column: &TypedColumn, user: u32) {
    let Some((_, size, counts)) = crossing.rows.get_mut(row as usize) else { return };
    *size += 1;
    for &level in column.levels_of(user) {
        counts.get_mut(level as usize).into_iter().for_each(|count| *count += 1);
    }
}
