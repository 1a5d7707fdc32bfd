//! The tables of users and of their links.

use throng_core::Dataset;
use throng_core::measures::LinkMeasure;

use super::society::TieColumns;
use super::summaries::community_type;
use super::{Cell, Column, DataType, Table, category_column, column, user_fields};

/// The type of the users' ids, which is the same in every table and so covers those who left.
fn user_type(data: &Dataset) -> DataType {
    let network = &data.network;
    DataType::of_labels(network.history.as_ref().map_or(&network.ids, |history| &history.ids))
}

/// A column of users' ids.
pub(super) fn id_column(name: &str, data: &Dataset) -> Column {
    Column { holds_users: true, ..column(name, user_type(data)) }
}

/// A column of the final network's users.
pub(super) fn user_column(name: &str, data: &Dataset) -> Column {
    id_column(name, data).referring_to("users")
}

pub(super) fn users(data: &Dataset) -> Table<'_> {
    let (fields, ids) = (user_fields(data), &data.network.ids);
    let mut columns = vec![id_column("id", data)];
    columns.extend(fields.iter().map(|field| field.column(data)));
    Table::new(columns, 1, move |rows| {
        let mut cells = Vec::new();
        (0..ids.count()).try_for_each(|user| {
            cells.clear();
            cells.push(Cell::Label(ids, user));
            cells.extend(fields.iter().map(|field| field.cell(user)));
            rows(&cells)
        })
    })
}

pub(super) fn links(data: &Dataset) -> Table<'_> {
    let network = &data.network;
    let mut columns = Vec::from(["source", "target"].map(|name| user_column(name, data)));
    columns.push(column("weight", DataType::Float));
    columns.extend(network.input_weights.as_ref().map(|_| column("input_weight", DataType::Float)));
    let ties = network.society.as_ref().map(|_| TieColumns::new());
    columns.extend(ties.iter().flat_map(|_| TieColumns::columns()));
    let (first_measure, asked) = (columns.len(), data.recipe.measures.as_ref());
    let is_asked = |measure: &&LinkMeasure| asked.is_some_and(|it| it.links.contains(measure));
    let measures = LinkMeasure::ALL.iter().filter(is_asked);
    columns.extend(measures.clone().map(|measure| column(measure.key(), DataType::Float)));
    let measured = Vec::from_iter(measures.map(|&it| data.measure_links(it, &mut |_| {})));
    let width = columns.len();
    Table::new(columns, 2, move |rows| {
        let mut cells = [Cell::Blank; 3 + TieColumns::COUNT + LinkMeasure::ALL.len()];
        data.link_weights().of_links(network).try_for_each(|(link, weight)| {
            [cells[0], cells[1]] =
                [link.source, link.target].map(|end| Cell::Label(&network.ids, end));
            cells[2] = Cell::Share(weight);
            cells[3] = link.input_weight.map_or(Cell::Blank, Cell::Number);
            if let Some((columns, society)) = ties.as_ref().zip(network.society.as_ref()) {
                let tie = society.ties[link.slot];
                cells[3..][..TieColumns::COUNT].copy_from_slice(&columns.cells(tie));
            }
            for (cell, measured) in cells[first_measure..].iter_mut().zip(&measured) {
                *cell = measured.get(link.slot).map_or(Cell::Blank, Cell::Number);
            }
            rows(&cells[..width])
        })
    })
}

pub(super) fn memberships(data: &Dataset) -> Table<'_> {
    let community = column("community", community_type(data)).referring_to("communities");
    Table::new(
        vec![user_column("user", data), community, column("strength", DataType::Float)],
        2,
        |rows| {
            let (ids, cover) = (&data.network.ids, data.communities.as_cover());
            for user in 0..ids.count() {
                for (community, strength) in cover.of(user) {
                    rows(&[
                        Cell::Label(ids, user),
                        Cell::Label(&cover.labels, community),
                        Cell::Share(strength.into()),
                    ])?;
                }
            }
            Ok(())
        },
    )
}

pub(super) fn endorsements(data: &Dataset) -> Table<'_> {
    let columns =
        vec![user_column("source", data), user_column("target", data), category_column("skill")];
    Table::new(columns, 3, |rows| {
        let (Some(all), ids) = (&data.endorsements, &data.network.ids) else { return Ok(()) };
        all.each(&data.network).try_for_each(|(source, target, skill)| {
            rows(&[
                Cell::Label(ids, source),
                Cell::Label(ids, target),
                Cell::Text(&all.report.skills[skill]),
            ])
        })
    })
}
