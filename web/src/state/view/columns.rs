//! The columns, colourings and sizings that can be chosen. Each goes by a key made of its name,
//! because links and lessons use the keys too, and a pinned result may have other attributes.

use leptos::prelude::*;
use throng_core::ColumnKind;
use throng_core::people::{Attribute, PeopleSettings};
use throng_core::words::{quoted, suggestion};
use throng_worker::messages::{Colouring, ColumnOf, ColumnSummary};

use super::{ResultTab, ViewState};
use crate::state::{Results, RunResult};
use crate::wording::sentence;

/// What any result can be coloured by: its key, and its name.
const FIXED: [(&str, &str, Colouring); 3] = [
    ("community", "Community", Colouring::Community),
    ("role", "Starters", Colouring::Role),
    ("class", "Label to predict", Colouring::Class),
];

/// The key of the colouring by a contagion's states.
pub const CONTAGION: &str = "contagion:state";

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

/// The columns of the table of users whose kind suits a purpose, starting with those of the file.
fn columns_where(shown: &RunResult, suits: fn(ColumnKind) -> bool) -> Vec<Named<ColumnOf>> {
    // Beside a real network, an invented column has to be marked as such.
    let mark = if shown.summary.reading.is_some() { " (invented)" } else { "" };
    let named = |ColumnSummary { id, name, title, .. }: &ColumnSummary| {
        let (key, mark) = match id {
            ColumnOf::File(_) if shown.summary.report.society.is_some() => (name.clone(), ""),
            ColumnOf::File(_) => (format!("file:{name}"), ""),
            ColumnOf::Recipe(_) => (attribute_key(name), mark),
            // These have colours and charts of their own.
            ColumnOf::Computed(_) if FIXED.iter().any(|(key, ..)| key == name) => return None,
            ColumnOf::Computed(_) | ColumnOf::Measure(_) => (format!("column:{name}"), ""),
        };
        Some(Named { key, name: format!("{title}{mark}"), what: *id })
    };
    shown.summary.columns.iter().filter(|column| suits(column.kind)).filter_map(named).collect()
}

/// The columns that have levels, and so can be drawn in colour and charted.
pub fn columns_of(shown: &RunResult) -> Vec<Named<ColumnOf>> {
    columns_where(shown, |kind| kind != ColumnKind::Text)
}

/// Those of them that were loaded or invented.
pub fn attributes_of(shown: &RunResult) -> Vec<Named<ColumnOf>> {
    let mut columns = columns_of(shown);
    columns.retain(|column| matches!(column.what, ColumnOf::File(_) | ColumnOf::Recipe(_)));
    columns
}

/// The columns of numbers, by their names in the output and in the page. Computed ones come first.
pub fn numbers_of(shown: &RunResult) -> Vec<(String, String)> {
    let mut numbers = columns_where(shown, |kind| kind == ColumnKind::Number);
    let is_given =
        |column: &&Named<_>| matches!(column.what, ColumnOf::File(_) | ColumnOf::Recipe(_));
    let given = numbers.iter().filter(is_given).count();
    numbers.rotate_left(given);
    let with_heading = |Named { name, what, .. }| {
        Some((shown.summary.columns.iter().find(|column| column.id == what)?.heading.clone(), name))
    };
    numbers.into_iter().filter_map(with_heading).collect()
}

/// The same columns as ways to pick the users who are highest in one.
pub fn rankings_of(shown: &RunResult) -> impl Iterator<Item = (String, String)> + use<> {
    // Nobody picks people by their place on a society's map.
    let is_society = shown.work.recipe.is_society();
    let is_offered = move |(name, _): &(String, _)| !is_society || name != "x" && name != "y";
    numbers_of(shown).into_iter().filter(is_offered).map(|(name, title)| match name.as_str() {
        "degree" => (name, format!("Most {}", title.to_lowercase())),
        _ => (name, format!("Highest {title}")),
    })
}

/// What decides the size of the dots.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub enum Sizing {
    /// The number of friends at the time that is shown.
    #[default]
    Degree,
    Column(ColumnOf),
    Equal,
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
        let contagion = self.summary.contagion.as_ref().map(|_| Named {
            key: CONTAGION.into(),
            name: "Contagion".into(),
            what: Colouring::Contagion(0, None),
        });
        let first = [community].into_iter().chain(contagion);
        first.chain(columns).chain(skills).chain([role, class]).collect()
    }

    /// All that the dots can be sized by, the degree first.
    pub fn sizings(&self) -> Vec<Named<Sizing>> {
        let sizing = |Named { key, name, what }: Named<ColumnOf>| {
            let what = if key == "column:degree" { Sizing::Degree } else { Sizing::Column(what) };
            Named { key, name, what }
        };
        let numbers = columns_where(self, |kind| kind == ColumnKind::Number);
        let (degree, others): (Vec<_>, Vec<_>) =
            numbers.into_iter().map(sizing).partition(|sizing| sizing.what == Sizing::Degree);
        let equal = Named { key: "size:equal".into(), name: "Equal".into(), what: Sizing::Equal };
        degree.into_iter().chain(others).chain([equal]).collect()
    }
}

impl ViewState {
    /// Colours the dots. If the key is a column's, that also becomes the chosen column.
    pub fn colour_by(self, key: String) {
        let is_fixed = key.is_empty() || FIXED.iter().any(|(fixed, ..)| *fixed == key);
        if !is_fixed && !key.starts_with("skill:") && key != CONTAGION {
            self.column.set(key.clone());
        }
        self.colour.set(key);
    }

    /// Turns the picture and the results to an attribute that is being edited.
    pub fn follow_attribute(self, name: &str) {
        self.colour_by(attribute_key(name));
        self.tab.set(ResultTab::Charts);
    }

    /// Goes on from a file's column to the attribute of a look-alike that was learnt from it, or
    /// else to the communities.
    pub(in crate::state) fn colour_like_the_file(self, people: &PeopleSettings) {
        let key = self.colour.get_untracked();
        let learnt = key.strip_prefix("file:").and_then(|name| people.attribute(name));
        self.colour_by(learnt.map(|attribute| attribute_key(&attribute.name)).unwrap_or_default());
    }

    /// For a real network beside its look-alike: the look-alike's attribute that the dots are
    /// coloured by, and the key of the file's column that it was learnt from.
    pub fn imitated_column(self, results: Results) -> Option<(Attribute, String)> {
        let (key, attributes) = (self.colour.get(), results.look_alike_attributes()?);
        let attribute = attributes.into_iter().find(|it| attribute_key(&it.name) == key)?;
        let shown = results.shown().get()?;
        let names = [Some(attribute.name.as_str()), attribute.name.strip_prefix("input_")];
        let name = names
            .into_iter()
            .flatten()
            .find(|name| shown.summary.file_columns().any(|it| it.name == *name))?;
        let key = format!("file:{name}");
        Some((attribute, key))
    }

    /// The colouring that is chosen, or else the communities.
    pub fn colouring(self, results: Results) -> Memo<Option<Named<Colouring>>> {
        results.memo(move |shown| {
            let mut all = shown.colourings();
            all.retain(|colouring| match colouring.what {
                Colouring::Column(column) => !results.would_pass_for_real(shown, column),
                _ => true,
            });
            chosen(all, &self.imitated_column(results).map_or_else(|| self.colour.get(), |it| it.1))
        })
    }

    /// The sizing that is chosen, or else the degree.
    pub fn sizing(self, results: Results) -> Memo<Option<Named<Sizing>>> {
        results.memo(move |shown| {
            let mut all = shown.sizings();
            all.retain(|sizing| match sizing.what {
                Sizing::Column(column) => !results.would_pass_for_real(shown, column),
                _ => true,
            });
            chosen(all, &self.size.read())
        })
    }

    /// The column that is chosen, or else the first attribute.
    pub fn chosen_column(self, results: Results) -> Memo<Option<Named<ColumnOf>>> {
        results.memo(move |shown| {
            let key = self.column.read();
            let chosen = columns_of(shown).into_iter().find(|column| column.key == *key);
            chosen.or_else(|| attributes_of(shown).into_iter().next())
        })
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

    /// A sentence for a chosen colouring or column that a result does not have.
    pub(in crate::state) fn unknown_choices(self, shown: &RunResult) -> Vec<String> {
        let (colour, column) = (self.colour.get_untracked(), self.column.get_untracked());
        let colourings = Vec::from_iter(shown.colourings().into_iter().map(|each| each.key));
        let columns = Vec::from_iter(columns_of(shown).into_iter().map(|each| each.key));
        let column = if column == colour { String::new() } else { column };
        let unknown = |(part, key, keys): (&str, String, Vec<String>)| {
            (!key.is_empty() && !keys.contains(&key)).then(|| {
                let (part, advice) = (
                    quoted(&format!("{part}={key}")),
                    suggestion(&key, keys.iter().map(String::as_str)),
                );
                sentence(&format!("The link's part {part} was ignored; {advice}"))
            })
        };
        let sizings = shown.sizings().into_iter().map(|each| each.key).collect();
        let size = ("size", self.size.get_untracked(), sizings);
        let parts = [("colour", colour, colourings), ("attribute", column, columns), size];
        let mut sentences = Vec::from_iter(parts.into_iter().filter_map(unknown));
        let links = self.links.get_untracked();
        if ["input_weight", "strength"].contains(&links.as_str()) {
            let known = shown.summary.link_columns.iter().map(|(name, _)| name.clone()).collect();
            sentences.extend(unknown(("links", links, known)));
        }
        sentences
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
                for chosen in [self.colour, self.size, self.column] {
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
