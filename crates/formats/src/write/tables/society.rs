//! The tables and the columns of links that only a society has.

use throng_core::Dataset;
use throng_core::network::{LinkKinds, Society, Tie};

use super::{Cell, Column, DataType, Table, category_column, column};

/// The columns `kinds`, `strength` and `since`.
pub(super) struct TieColumns {
    /// The text of each set of kinds.
    texts: Vec<String>,
}

impl TieColumns {
    pub const COUNT: usize = 3;

    pub fn new() -> Self {
        let text = |set: LinkKinds| Vec::from_iter(set.iter().map(|kind| kind.key())).join("|");
        Self { texts: LinkKinds::every_set().map(text).collect() }
    }

    pub fn columns() -> [Column; Self::COUNT] {
        [
            category_column("kinds"),
            column("strength", DataType::Float),
            column("since", DataType::Date),
        ]
    }

    #[inline]
    pub fn cells(&self, tie: Tie) -> [Cell<'_>; Self::COUNT] {
        [
            Cell::Text(&self.texts[tie.kinds.index()]),
            Cell::Share(tie.strength()),
            Cell::Day(tie.since()),
        ]
    }
}

/// A column of users that holds a key of one of these tables refers to it.
pub(super) fn with_reference(column: Column) -> Column {
    match column.name.as_str() {
        "Household" => Column { data_type: DataType::Int32, ..column }.referring_to("households"),
        "Group" => Column { data_type: DataType::Int32, may_be_blank: true, ..column }
            .referring_to("groups"),
        _ => column,
    }
}

fn whole(name: &str) -> Column {
    column(name, DataType::Int32)
}

pub(super) fn households(data: &Dataset) -> Table<'_> {
    let mut columns =
        vec![whole("household"), category_column("kind"), whole("size"), whole("minors")];
    columns.push(category_column("neighbourhood"));
    columns.extend(["x", "y"].map(|name| column(name, DataType::Float)));
    Table::new(columns, 1, |rows| {
        let Some(Society { households, neighbourhoods, .. }) = &data.network.society else {
            return Ok(());
        };
        households.iter().zip(0..).try_for_each(|(household, number)| {
            let [x, y] = household.position.map(|metres| Cell::Number(f64::from(metres) / 1000.0));
            let [number, size, minors] =
                [number, household.size, household.minors].map(Cell::Whole);
            let neighbourhood = Cell::Text(&neighbourhoods[household.neighbourhood as usize]);
            rows(&[number, Cell::Text(household.kind), size, minors, neighbourhood, x, y])
        })
    })
}

pub(super) fn groups(data: &Dataset) -> Table<'_> {
    let columns = vec![
        whole("group"),
        category_column("kind"),
        whole("size"),
        whole("site"),
        category_column("sector"),
    ];
    Table::new(columns, 1, |rows| {
        let groups = data.network.society.iter().flat_map(|society| &society.groups);
        groups.zip(0..).try_for_each(|(group, number)| {
            let kind = Cell::Text(if group.is_class { "class" } else { "team" });
            let [number, size, site] = [number, group.size, group.site].map(Cell::Whole);
            rows(&[number, kind, size, site, Cell::Text(group.sector)])
        })
    })
}
