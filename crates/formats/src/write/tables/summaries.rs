//! The tables about communities.

use std::borrow::Cow;

use throng_core::people::Attribute;
use throng_core::{Dataset, TypedColumn};

use super::{Cell, DataType, Table, column};

/// Stands in the place of a community, for all users.
pub(crate) const EVERYONE: &str = "ALL";

/// A community's label, with a further underscore if it could be taken for [`EVERYONE`].
pub(crate) fn beside_everyone(label: Cow<str>) -> Cow<str> {
    if label.trim_end_matches('_') == EVERYONE { format!("{label}_").into() } else { label }
}

/// The attributes that have levels to count, each with its column.
fn counted_columns(data: &Dataset) -> Vec<(&Attribute, TypedColumn<'_>)> {
    let listed = data
        .people
        .attributes
        .iter()
        .enumerate()
        .filter(|(_, attribute)| !attribute.values.is_empty());
    listed.map(|(place, attribute)| (attribute, data.people.column(place))).collect()
}

pub(super) fn frequencies(data: &Dataset) -> Table<'_> {
    let mut columns =
        Vec::from(["community", "attribute", "value"].map(|name| column(name, DataType::Text)));
    columns.push(column("count", DataType::Int32));
    columns.extend(["share", "requested"].map(|name| column(name, DataType::Float)));
    Table::new(columns, 0, |rows| {
        let (communities, columns) = (&data.communities, counted_columns(data));
        let each = communities.labels.iter().map(beside_everyone).zip(communities.members.iter());
        for (label, members) in
            [(EVERYONE.into(), communities.members.items())].into_iter().chain(each)
        {
            for (attribute, column) in &columns {
                let counted = attribute.values.iter().zip(column.counts(members));
                for ((value, count), requested) in counted.zip(attribute.holding_shares()) {
                    let [label, name, value] =
                        [&*label, &attribute.name, &value.name].map(Cell::Text);
                    let share = Cell::Share(f64::from(count) / members.len().max(1) as f64);
                    rows(&[label, name, value, Cell::Whole(count), share, Cell::Share(requested)])?;
                }
            }
        }
        Ok(())
    })
}

/// Where communities overlap, some may be nobody's home.
pub(super) fn community_type(data: &Dataset) -> DataType {
    let others = data.communities.overlaps.iter().map(|cover| DataType::of_labels(&cover.labels));
    others.fold(DataType::of_labels(&data.communities.labels), DataType::widened_by)
}

pub(super) fn communities(data: &Dataset) -> Table<'_> {
    let columns = vec![
        column("community", community_type(data)),
        column("size", DataType::Int32),
        column("profile", DataType::Text),
        column("seeds", DataType::Int32),
    ];
    Table::new(columns, 1, |rows| {
        let communities = &data.communities;
        for (members, community) in communities.members.iter().zip(0..) {
            rows(&[
                Cell::Label(&communities.labels, community),
                Cell::Whole(members.len() as u32),
                Cell::Text(data.people.profiles.name(&data.recipe.people, community)),
                Cell::Whole(data.seeds.count_among(members)),
            ])?;
        }
        communities.without_home().try_for_each(|label| {
            rows(&[Cell::Text(&label), Cell::Whole(0), Cell::Blank, Cell::Whole(0)])
        })
    })
}
