//! The columns and colourings that can be chosen. Each goes by a key made of its name, because
//! links and lessons use the keys too, and a pinned result may have other attributes.

use leptos::prelude::*;
use throng_core::ColumnKind;
use throng_worker::messages::{Colouring, ColumnOf};

use super::{ResultTab, ViewState};
use crate::state::{Results, RunResult};

/// What any result can be coloured by: its key, and its name.
const FIXED: [(&str, &str, Colouring); 3] = [
    ("community", "Community", Colouring::Community),
    ("role", "Starters", Colouring::Role),
    ("class", "Label to predict", Colouring::Class),
];

/// Something to choose in a list.
#[derive(Clone, PartialEq)]
pub struct Named<T> {
    pub key: String,
    pub name: String,
    pub what: T,
}

fn attribute_key(name: &str) -> String {
    let is_taken = name.contains(':') || FIXED.iter().any(|(key, ..)| *key == name);
    if is_taken { format!("attribute:{name}") } else { name.into() }
}

/// The columns that have levels, starting with those of the loaded file.
pub fn columns_of(shown: &RunResult) -> Vec<Named<ColumnOf>> {
    let summary = &shown.summary;
    let loaded =
        summary.own_columns.iter().zip(0..).filter(|(column, _)| column.kind != ColumnKind::Text);
    let loaded = loaded.map(|(column, at)| Named {
        key: format!("file:{}", column.name),
        name: column.name.clone(),
        what: ColumnOf::File(at),
    });
    // Beside a real network, an invented column has to be marked as such.
    let mark = if summary.reading.is_some() { " (invented)" } else { "" };
    let invented = summary.report.attributes.iter().zip(0..);
    let invented = invented.filter(|(attribute, _)| attribute.kind != ColumnKind::Text).map(
        |(attribute, at)| Named {
            key: attribute_key(&attribute.name),
            name: attribute.name.clone() + mark,
            what: ColumnOf::Recipe(at),
        },
    );
    loaded.chain(invented).collect()
}

impl RunResult {
    /// All that the dots can be coloured by, the communities first.
    pub fn colourings(&self) -> Vec<Named<Colouring>> {
        let [community, role, class] =
            FIXED.map(|(key, name, what)| Named { key: key.into(), name: name.into(), what });
        let columns = columns_of(self).into_iter();
        let columns = columns.map(|Named { key, name, what }| Named {
            key,
            name,
            what: Colouring::Column(what),
        });
        let skills = self.summary.skills.iter().flat_map(|report| &report.skills).zip(0..);
        let skills = skills.map(|(name, at)| Named {
            key: format!("skill:{name}"),
            name: format!("Skill: {name}"),
            what: Colouring::Skill(at),
        });
        [community].into_iter().chain(columns).chain(skills).chain([role, class]).collect()
    }
}

impl ViewState {
    /// Colours the dots. If the key is a column's, that also becomes the chosen column.
    pub fn colour_by(self, key: String) {
        let is_fixed = key.is_empty() || FIXED.iter().any(|(fixed, ..)| *fixed == key);
        if !is_fixed && !key.starts_with("skill:") {
            self.column.set(key.clone());
        }
        self.colour.set(key);
    }

    /// Turns the picture and the results to an attribute that is being edited.
    pub fn follow_attribute(self, name: &str) {
        self.colour_by(attribute_key(name));
        self.tab.set(ResultTab::Charts);
    }

    /// The colouring that is chosen, or else the communities.
    pub fn colouring(self, results: Results) -> Memo<Option<Named<Colouring>>> {
        results.memo(move |shown| {
            let mut all = shown.colourings();
            all.retain(|colouring| match colouring.what {
                Colouring::Column(column) => !results.would_pass_for_real(shown, column),
                _ => true,
            });
            chosen(all, &self.colour.read())
        })
    }

    /// The column that is chosen, or else the first.
    pub fn chosen_column(self, results: Results) -> Memo<Option<Named<ColumnOf>>> {
        results.memo(move |shown| chosen(columns_of(shown), &self.column.read()))
    }

    /// The same column in the pinned result, if that has it, and then in the present one.
    pub fn chosen_column_of_both(self, results: Results) -> [Memo<Option<ColumnOf>>; 2] {
        let chosen = self.chosen_column(results);
        results.both(|side| {
            side.memo(move |shown| {
                let key = chosen.get()?.key;
                let column = columns_of(shown).into_iter().find(|column| column.key == key)?.what;
                (!side.would_pass_for_real(shown, column)).then_some(column)
            })
        })
    }

    /// Keeps the chosen colouring and column when their attribute or skill is renamed.
    pub(in crate::state) fn follow_renaming(self, results: Results) {
        let keys = results.memo(|shown| {
            Vec::from_iter(shown.colourings().into_iter().map(|colouring| colouring.key))
        });
        Effect::new(move |before: Option<Vec<String>>| {
            let (before, now) = (before.unwrap_or_default(), keys.get());
            let changed: Vec<_> = before.iter().zip(&now).filter(|(old, new)| old != new).collect();
            if let (true, [(old, new)]) = (before.len() == now.len(), &changed[..]) {
                for chosen in [self.colour, self.column] {
                    if chosen.get_untracked() == **old {
                        chosen.set((*new).clone());
                    }
                }
            }
            now
        });
    }
}

fn chosen<T>(all: Vec<Named<T>>, key: &str) -> Option<Named<T>> {
    let place = all.iter().position(|choice| choice.key == key).unwrap_or(0);
    all.into_iter().nth(place)
}
