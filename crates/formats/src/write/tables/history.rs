//! A network's history, as tables of spells. Their users may have left, and so refer to no table.

use throng_core::Dataset;
use throng_core::history::{History, Span, TimeFormat};

use super::summaries::community_kind;
use super::{Cell, Column, Kind, Table, column};

/// Only a network with a history has these tables.
fn history(data: &Dataset) -> &History {
    data.network.history.as_ref().expect("the list of tables asks for a history")
}

fn span_columns(history: &History) -> [Column; 2] {
    let kind = match history.times.format {
        TimeFormat::Integer
            if history.times.labels.iter().all(|own| own.parse::<i64>().is_ok()) =>
        {
            Kind::LargeWhole
        }
        TimeFormat::Integer | TimeFormat::Double => Kind::Fraction,
        TimeFormat::Date => Kind::Date,
        TimeFormat::DateTime => Kind::Moment,
    };
    ["start", "end"].map(|name| column(name, kind))
}

/// What is still there has no end.
fn span_cells(history: &History, span: Span) -> [Cell<'_>; 2] {
    let label = |snapshot: u16| history.times.labels.get(usize::from(snapshot));
    [span.start, span.end].map(|own| label(own).map_or(Cell::Blank, |label| Cell::Text(label)))
}

pub(super) fn users(data: &Dataset) -> Table<'_> {
    let history = history(data);
    let values =
        Vec::from_iter((0..data.people.attributes.len()).map(|at| data.column_of_everyone(at)));
    let mut columns = vec![column("id", Kind::of_labels(&history.ids))];
    columns.extend(values.iter().zip(&data.people.attributes).map(|(own, attribute)| {
        let could_clash = ["start", "end"].contains(&attribute.name.trim_end_matches('_'));
        let name = attribute.name.clone() + if could_clash { "_" } else { "" };
        Column { is_fixed: false, ..column(&name, Kind::of_column(own)) }
    }));
    columns.extend(span_columns(history));
    Table::new(columns, 0, move |rows| {
        let mut cells = Vec::new();
        history.users.iter().try_for_each(|spell| {
            cells.clear();
            cells.push(Cell::Label(&history.ids, spell.user));
            cells.extend(values.iter().map(|own| Cell::Value(own, spell.user)));
            cells.extend(span_cells(history, spell.span));
            rows(&cells)
        })
    })
}

pub(super) fn links(data: &Dataset) -> Table<'_> {
    let (history, ids) = (history(data), &history(data).ids);
    let ends = ["source", "target"].map(|name| column(name, Kind::of_labels(ids)));
    Table::new(ends.into_iter().chain(span_columns(history)).collect(), 0, move |rows| {
        history.links.iter().try_for_each(|link| {
            let [start, end] = span_cells(history, link.span);
            rows(&[Cell::Label(ids, link.source), Cell::Label(ids, link.target), start, end])
        })
    })
}

pub(super) fn memberships(data: &Dataset) -> Table<'_> {
    let history = history(data);
    let own =
        [column("user", Kind::of_labels(&history.ids)), column("community", community_kind(data))];
    Table::new(own.into_iter().chain(span_columns(history)).collect(), 0, move |rows| {
        data.memberships_over_time().iter().try_for_each(|spell| {
            let [start, end] = span_cells(history, spell.span);
            let community = Cell::Label(&data.communities.labels, spell.community);
            rows(&[Cell::Label(&history.ids, spell.user), community, start, end])
        })
    })
}
