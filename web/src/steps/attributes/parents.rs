//! The columns that an attribute's rules and names can refer to.

use leptos::prelude::*;
use throng_core::ColumnKind;
use throng_core::people::{Attribute, Selection};
use throng_worker::messages::ColumnOf;

use crate::state::{App, app};

#[derive(Clone, PartialEq)]
pub struct ColumnLevels {
    pub name: String,
    pub column: ColumnOf,
    pub kind: ColumnKind,
    pub levels: Vec<String>,
}

impl ColumnLevels {
    pub fn of(attribute: &Attribute, place: usize) -> Self {
        Self {
            name: attribute.name.clone(),
            column: ColumnOf::Recipe(place),
            kind: attribute.column_kind(),
            levels: attribute.with_levels().values.into_iter().map(|value| value.name).collect(),
        }
    }

    pub fn is_quantity(&self) -> bool {
        matches!(self.kind, ColumnKind::Number | ColumnKind::Date)
    }

    /// What a new rule starts with: everyone, or else the first value.
    pub fn first(&self) -> Selection {
        match self.levels.first().filter(|_| !self.is_quantity()) {
            Some(level) => Selection::of(level),
            None => Selection::Range(None, None),
        }
    }
}

/// The columns that the attribute at `place` can refer to, starting with those of the loaded file.
pub fn parents(place: usize) -> Memo<Vec<ColumnLevels>> {
    let App { document, results, .. } = app();
    let file_columns = results.memo(|shown| Vec::from_iter(shown.summary.file_columns().cloned()));
    document.people(move |people| {
        let loaded = file_columns.get().into_iter().enumerate().map(|(at, column)| ColumnLevels {
            name: match people.attribute(&column.name) {
                Some(_) => format!("input_{}", column.name),
                None => column.name,
            },
            column: ColumnOf::File(at),
            kind: column.kind,
            levels: column.levels.into_iter().map(|(name, _)| name).collect(),
        });
        let earlier = people.attributes.iter().enumerate();
        let earlier =
            earlier.filter(|(at, attribute)| people.parent_of(place, &attribute.name) == Some(*at));
        let all = loaded.chain(earlier.map(|(at, attribute)| ColumnLevels::of(attribute, at)));
        all.filter(|choices| choices.kind != ColumnKind::Text).collect()
    })
}
