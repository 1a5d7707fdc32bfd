//! The tables as a database has them: their names, keys and indexes, with parents first.

use std::io;

use throng_core::Dataset;

use super::names::{LONGEST_NAME, identifier, in_place_of_reserved, unreserved};
use crate::write::tables::mapped::{MappedTable, mappings};
use crate::write::tables::{Column, ColumnOrigin, Table};

/// Puts a name in a database's quotes.
pub(super) type Quote = fn(&str) -> String;

/// How the names that the recipe does not give are spelt.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(in crate::write) enum Spelling {
    /// As the format `sql` was released, with reserved words such as `user`.
    Released,
    /// So that no query needs quotes.
    Unreserved,
}

impl Spelling {
    fn of(self, name: &str, is_throngs: bool) -> String {
        match self {
            Self::Released => identifier(name),
            Self::Unreserved if is_throngs => unreserved(in_place_of_reserved(name)),
            Self::Unreserved => unreserved(name),
        }
    }

    pub fn of_table(self, name: &str) -> String {
        self.of(name, true)
    }

    pub fn of_columns(self, table: &Table) -> Vec<String> {
        table.distinct_names(|Column { name, origin, .. }| {
            self.of(name, matches!(origin, ColumnOrigin::Throng | ColumnOrigin::Model))
        })
    }
}

pub(super) struct Schema<'a> {
    /// Each comes after those that it refers to.
    pub relations: Vec<Relation<'a>>,
    /// If there is a view `friends`: whether it leaves out the links that are no friendships.
    friends: Option<bool>,
}

/// One table of a database.
pub(super) struct Relation<'a> {
    pub name: String,
    pub table: Table<'a>,
    /// The names of the columns.
    pub columns: Vec<String>,
    /// The positions of the primary key.
    pub key: Vec<usize>,
    /// Whether the app is to add rows without naming their key.
    generates_key: bool,
    pub foreign_keys: Vec<ForeignKey>,
    /// The name and the column of each index beside the primary key's.
    pub indexes: Vec<(String, usize)>,
    /// Throng's name for the table.
    source: &'static str,
}

pub(super) struct ForeignKey {
    pub name: String,
    pub column: usize,
    pub parent: String,
    pub parent_key: String,
}

impl<'a> Schema<'a> {
    pub fn of(data: &'a Dataset, spelling: Spelling) -> io::Result<Self> {
        let (mut tables, is_usual) = (
            MappedTable::all(data, &|table| spelling.of_columns(table))
                .map_err(io::Error::other)?,
            mappings(data).is_empty(),
        );
        if is_usual {
            let is_first = |name: &str| ["communities", "households", "groups"].contains(&name);
            throng_core::sorting::sort_by_key(&mut tables, |it| (!is_first(it.entry.name)).into());
        }
        let mut names =
            Names(Vec::from_iter(tables.iter().filter_map(|it| it.name.map(str::to_lowercase))));
        let mut waiting =
            Vec::from_iter(tables.into_iter().map(|it| Relation::new(it, spelling, &mut names)));
        let mut relations: Vec<Relation> = Vec::new();
        while !waiting.is_empty() {
            let is_ready = |it: &Relation| waiting.iter().all(|other| !it.is_child_of(other));
            let mut relation =
                waiting.remove(waiting.iter().position(is_ready).unwrap_or_default());
            relation.add_keys(&relations, &mut names);
            relations.push(relation);
        }
        let has_friends = is_usual && data.network.outgoing.is_none();
        Ok(Self { relations, friends: has_friends.then_some(data.network.society.is_some()) })
    }

    /// The names of the tables and the view.
    pub fn names(&self) -> impl Iterator<Item = &str> {
        self.relations.iter().map(|it| it.name.as_str()).chain(self.friends.map(|_| "friends"))
    }

    /// The statement, without its semicolon, for a view that has each friendship both ways.
    pub fn friends_view(&self, quote: Quote) -> Option<String> {
        let [friends, links, source, target, weight, kinds, user, friend] =
            ["friends", "links", "source", "target", "weight", "kinds", "user_id", "friend_id"]
                .map(quote);
        let only =
            if self.friends? { format!(" WHERE {kinds} LIKE '%friend%'") } else { "".into() };
        Some(format!(
            "CREATE VIEW {friends} AS\n  \
             SELECT {source} AS {user}, {target} AS {friend}, {weight} FROM {links}{only}\n  \
             UNION ALL SELECT {target}, {source}, {weight} FROM {links}{only}"
        ))
    }
}

/// The names that are in use, in lower case. Tables and indexes share them.
struct Names(Vec<String>);

impl Names {
    /// The name itself, or with a number if it is taken.
    fn claim(&mut self, name: &str) -> String {
        let name = &name[..name.floor_char_boundary(LONGEST_NAME)];
        let numbered = (2..).map(|number| format!("{name}_{number}"));
        let mut candidates = [name.to_owned()].into_iter().chain(numbered);
        let free = candidates.find(|it| !self.0.contains(&it.to_lowercase())).unwrap_or_default();
        self.0.push(free.to_lowercase());
        free
    }

    /// A name for an index or a constraint, which is plain whatever its table and column are
    /// called.
    fn claim_for(&mut self, table: &str, column: &str, ending: &str) -> String {
        let name = unreserved(&format!("{table}_{column}{ending}"));
        self.claim(name.trim_start_matches("sqlite_"))
    }
}

impl<'a> Relation<'a> {
    fn new(mapped: MappedTable<'a>, spelling: Spelling, names: &mut Names) -> Self {
        let MappedTable { entry, table, name, column_names, key } = mapped;
        Self {
            name: name.map_or_else(|| names.claim(&spelling.of_table(entry.name)), String::from),
            columns: column_names,
            generates_key: matches!(key[..], [only] if table.columns()[only].name == "id"),
            table,
            key,
            foreign_keys: Vec::new(),
            indexes: Vec::new(),
            source: entry.name,
        }
    }

    fn is_child_of(&self, other: &Self) -> bool {
        let mut parents = self.table.columns().iter().filter_map(|column| column.refers_to);
        other.source != self.source && parents.any(|parent| parent == other.source)
    }

    /// Declares the foreign keys whose parents are written with their key. Those columns and the
    /// times get an index, except the one that the primary key starts with.
    fn add_keys(&mut self, earlier: &[Self], names: &mut Names) {
        let (mut foreign_keys, mut indexes) = (Vec::new(), Vec::new());
        for (at, (column, name)) in self.table.columns().iter().zip(&self.columns).enumerate() {
            let is_time = column.name == "created_at" && column.origin == ColumnOrigin::Throng;
            if (column.refers_to.is_some() || is_time) && self.key.first() != Some(&at) {
                indexes.push((names.claim_for(&self.name, name, ""), at));
            }
            let mut candidates = earlier.iter().chain([&*self]);
            let parent = candidates.find(|other| Some(other.source) == column.refers_to);
            if let Some((parent, &key)) = parent.and_then(|it| Some((it, it.key.first()?))) {
                foreign_keys.push(ForeignKey {
                    name: names.claim_for(&self.name, name, "_fk"),
                    column: at,
                    parent: parent.name.clone(),
                    parent_key: parent.columns[key].clone(),
                });
            }
        }
        (self.foreign_keys, self.indexes) = (foreign_keys, indexes);
    }

    /// The position of the key that the database is to generate for new rows.
    pub fn generated_key(&self) -> Option<usize> {
        self.key.first().copied().filter(|_| self.generates_key)
    }

    /// The names of all columns, between commas.
    pub fn column_list(&self, quote: Quote) -> String {
        Vec::from_iter(self.columns.iter().map(|name| quote(name))).join(", ")
    }

    /// The clause that declares the primary key, if there is one.
    pub fn primary_key(&self, quote: Quote) -> Option<String> {
        let names = Vec::from_iter(self.key.iter().map(|&at| quote(&self.columns[at])));
        (!names.is_empty()).then(|| format!("PRIMARY KEY ({})", names.join(", ")))
    }

    /// The clauses that declare the foreign keys.
    pub fn constraints(&self, quote: Quote) -> impl Iterator<Item = String> {
        self.foreign_keys.iter().map(move |ForeignKey { name, column, parent, parent_key }| {
            let [name, column, parent, key] =
                [name, &self.columns[*column], parent, parent_key].map(|name| quote(name));
            format!("CONSTRAINT {name} FOREIGN KEY ({column}) REFERENCES {parent} ({key})")
        })
    }

    /// The start of the statement that creates it. `declare` gives what follows a column's name.
    pub fn create(
        &self,
        quote: Quote,
        declare: impl Fn(usize, &Column) -> String,
        clauses: impl IntoIterator<Item = String>,
    ) -> String {
        let columns = self.table.columns().iter().zip(&self.columns).enumerate();
        let lines = columns.map(|(at, (it, name))| format!("{} {}", quote(name), declare(at, it)));
        let lines = Vec::from_iter(lines.chain(clauses));
        format!("CREATE TABLE {} (\n  {}\n)", quote(&self.name), lines.join(",\n  "))
    }

    /// The statement that creates an index, without its semicolon.
    pub fn create_index(&self, (name, column): &(String, usize), quote: Quote) -> String {
        let [name, table, column] = [name, &self.name, &self.columns[*column]].map(|it| quote(it));
        format!("CREATE INDEX {name} ON {table} ({column})")
    }
}
