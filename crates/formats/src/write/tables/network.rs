//! The tables of users and of their links.

use throng_core::Dataset;
use throng_core::measures::LinkMeasure;
use throng_core::network::Link;
use throng_core::output::IdScheme;
use throng_core::sorting::sort_by_key;

use super::society::TieColumns;
use super::summaries::community_type;
use super::{Cell, Column, DataType, Table, category_column, column, user_fields};

pub(super) fn has_uuids(data: &Dataset) -> bool {
    data.recipe.output.as_ref().is_some_and(|output| output.ids == IdScheme::Uuid)
}

/// A column of users' ids. Their type is the same in every table, and so covers those who left.
pub(super) fn id_column(name: &str, data: &Dataset) -> Column {
    let data_type = DataType::of_labels(data.output_ids_of_everyone().by_row);
    Column { holds_users: true, holds_uuids: has_uuids(data), ..column(name, data_type) }
}

/// A column of the final network's users.
pub(super) fn user_column(name: &str, data: &Dataset) -> Column {
    id_column(name, data).referring_to("users")
}

pub(super) fn users(data: &Dataset) -> Table<'_> {
    let (fields, ids) = (user_fields(data), data.output_ids());
    let mut columns = vec![id_column("id", data)];
    columns.extend(fields.iter().map(|field| field.column(data)));
    Table::new(columns, 1, move |rows| {
        let mut cells = Vec::new();
        ids.users().try_for_each(|user| {
            cells.clear();
            cells.push(Cell::id(ids, user));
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
        let (ids, weights) = (data.output_ids(), data.link_weights());
        let row = |(link, weight): (Link, f64)| {
            (cells[0], cells[1]) = (Cell::id(ids, link.source), Cell::id(ids, link.target));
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
        };
        // In the network's own order, the weights can be fetched ahead.
        let weighed = |link: Link| (link, weights.between(link.source, link.target));
        match ids.are_new() {
            true => ids.links(network).map(weighed).try_for_each(row),
            false => weights.of_links(network).try_for_each(row),
        }
    })
}

pub(super) fn memberships(data: &Dataset) -> Table<'_> {
    let community = column("community", community_type(data)).referring_to("communities");
    Table::new(
        vec![user_column("user", data), community, column("strength", DataType::Float)],
        2,
        |rows| {
            let (ids, cover) = (data.output_ids(), data.communities.as_cover());
            for user in ids.users() {
                for (community, strength) in cover.of(user) {
                    rows(&[
                        Cell::id(ids, user),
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
        let (Some(all), ids) = (&data.endorsements, data.output_ids()) else { return Ok(()) };
        let mut held = ids.users().flat_map(|user| all.skills_of(user).map(move |it| (user, it)));
        held.try_for_each(|(user, skill)| {
            let mut endorsers = all.endorsers(&data.network, user, skill);
            if ids.are_new() {
                sort_by_key(&mut endorsers, |&endorser| ids.row_of(endorser));
            }
            let (user, skill) = (Cell::id(ids, user), Cell::Text(&all.report.skills[skill]));
            endorsers.iter().try_for_each(|&source| rows(&[Cell::id(ids, source), user, skill]))
        })
    })
}
