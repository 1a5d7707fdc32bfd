//! The columns that an attribute's rules and names can refer to.

use leptos::prelude::*;
use throng_core::ColumnKind;
use throng_core::people::{Attribute, Selection};
use throng_worker::messages::ColumnOf;

use crate::state::{App, app};

#[derive(Clone, PartialEq)]
pub struct Choices {
    pub name: String,
    pub column: ColumnOf,
    pub kind: ColumnKind,
    pub levels: Vec<String>,
}

impl Choices {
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

/// Those that the attribute at `place` can refer to, the file's own first.
pub fn parents(place: usize) -> Memo<Vec<Choices>> {
    let App { document, results, .. } = app();
    let own = results.memo(|shown| shown.summary.own_columns.clone());
    document.people(move |people| {
        let loaded = own.get().into_iter().enumerate().map(|(at, own)| Choices {
            name: match people.attribute(&own.name) {
                Some(_) => format!("input_{}", own.name),
                None => own.name,
            },
            column: ColumnOf::File(at),
            kind: own.kind,
            levels: own.levels.into_iter().map(|(name, _)| name).collect(),
        });
        let earlier = people.attributes.iter().enumerate();
        let earlier = earlier.filter(|(at, own)| people.parent_of(place, &own.name) == Some(*at));
        let all = loaded.chain(earlier.map(|(at, own)| Choices::of(own, at)));
        all.filter(|own| own.kind != ColumnKind::Text).collect()
    })
}
