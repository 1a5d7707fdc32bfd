//! The form that picks and renames the tables and columns of the files.

use leptos::prelude::*;
use throng::{MappedColumns, TableMapping, TableMappings};
use throng_formats::UsualNames;
use throng_worker::ask;

use crate::forms::{Checkbox, Entry, FieldProblem, Fold};
use crate::state::{App, app};

/// Adds or removes a name. `all` has the usual order, and a new one follows the last before it.
fn toggle<T>(items: &mut Vec<T>, new: T, all: &[&String], name_of: fn(&T) -> &String) {
    let count = items.len();
    items.retain(|item| name_of(item) != name_of(&new));
    if items.len() == count {
        let earlier = &all[..all.iter().position(|it| *it == name_of(&new)).unwrap_or_default()];
        let last = items.iter().rposition(|item| earlier.contains(&name_of(item)));
        items.insert(last.map_or(0, |at| at + 1), new);
    }
}

/// The result's tables, and what the recipe says about them.
#[derive(Clone, Copy)]
struct Tables {
    usual: Memo<Vec<UsualNames>>,
    /// Those that are written. A recipe that lists none has them all.
    written: Memo<Vec<TableMapping>>,
}

impl Tables {
    fn usual(self, table: &str) -> UsualNames {
        self.usual.read().iter().find(|it| it.table == table).cloned().unwrap_or_default()
    }

    fn mapping(self, table: &str) -> Option<TableMapping> {
        self.written.read().iter().find(|it| it.table == table).cloned()
    }

    /// The columns that are written, each with its name in the files.
    fn columns(self, table: &str) -> Vec<(String, String)> {
        let usual = self.usual(table).columns;
        let with_name = |column: String| {
            let known = usual.iter().find(|it| it.0 == column).cloned();
            known.unwrap_or((column.clone(), column))
        };
        match self.mapping(table).unwrap_or_default().columns {
            MappedColumns::Picked(columns) => columns.into_iter().map(with_name).collect(),
            MappedColumns::Named(columns) => columns,
            _ => usual,
        }
    }

    fn edit(self, app: App, change: impl FnOnce(&mut Vec<TableMapping>)) {
        let mut written = self.written.get();
        change(&mut written);
        // Back at the usual, tables that come later are written too.
        let usual = self.usual.get().into_iter().map(|it| TableMapping::new(&it.table));
        let tables = TableMappings(if usual.eq(written.clone()) { Vec::new() } else { written });
        app.document.edit(|recipe| recipe.output.get_or_insert_default().tables = tables);
    }

    fn edit_table(self, app: App, table: &str, change: impl FnOnce(&mut TableMapping)) {
        self.edit(app, |all| _ = all.iter_mut().find(|it| it.table == table).map(change));
    }

    fn edit_columns(self, app: App, table: &str, change: impl FnOnce(&mut Vec<(String, String)>)) {
        let mut columns = self.columns(table);
        change(&mut columns);
        let usual = self.usual(table).columns;
        let listed = match columns.iter().all(|column| usual.contains(column)) {
            true if columns == usual => MappedColumns::All,
            true => MappedColumns::Picked(columns.into_iter().map(|it| it.0).collect()),
            false => MappedColumns::Named(columns),
        };
        self.edit_table(app, table, |mapping| mapping.columns = listed);
    }
}

/// The usual names, and then those that only the recipe has, so that they can be removed.
fn with_strays(usual: Vec<String>, listed: impl Iterator<Item = String>) -> Vec<String> {
    listed.fold(usual, |mut all, name| {
        all.extend((!all.contains(&name)).then_some(name));
        all
    })
}

#[component]
pub fn MappingForm() -> impl IntoView {
    let App { document, results, view, .. } = app();
    let answer = results.query(move || Some(ask::Tables { export: view.export.get() }));
    let usual = Memo::new(move |_| answer.get().map(|all| all.to_vec()).unwrap_or_default());
    let written = Memo::new(move |_| {
        let listed = document.work().read().recipe.output.as_ref().map(|it| it.tables.0.clone());
        let all = || usual.read().iter().map(|it| TableMapping::new(&it.table)).collect();
        listed.filter(|listed| !listed.is_empty()).unwrap_or_else(all)
    });
    let names = move || {
        let usual = usual.get().into_iter().map(|it| it.table).collect();
        with_strays(usual, written.get().into_iter().map(|it| it.table))
    };
    let tables = Tables { usual, written };
    view! {
        <p class="help">"Tick what your app needs, and type the names that it has for them."</p>
        <For each=names key=Clone::clone children=move |name| table_row(tables, name) />
    }
}

fn table_row(tables: Tables, name: String) -> impl IntoView {
    let (app, table) = (app(), StoredValue::new(name.clone()));
    let mapping = Memo::new(move |_| tables.mapping(&table.read_value()));
    let switch = move || {
        let (usual, new) = (tables.usual.get(), TableMapping::new(&table.get_value()));
        let all = Vec::from_iter(usual.iter().map(|it| &it.table));
        tables.edit(app, |written| toggle(written, new, &all, |it| &it.table));
    };
    let usual_name = move || tables.usual(&table.read_value()).name;
    let rename = move |text: String| {
        let name = Some(text).filter(|text| *text != usual_name());
        tables.edit_table(app, &table.get_value(), |mapping| mapping.name = name);
    };
    let columns = move || {
        let (usual, listed) = table.with_value(|it| (tables.usual(it).columns, tables.columns(it)));
        with_strays(usual.into_iter().map(|it| it.0).collect(), listed.into_iter().map(|it| it.0))
    };
    view! {
        <div class="mapping" role="group" aria-label=format!("The table {name}")>
            <NameRow
                usual=name.clone()
                path=TableMapping::new(&name).path() + ".name"
                name=Signal::derive(move || Some(mapping.get()?.name.unwrap_or_else(usual_name)))
                is_only=Signal::derive(move || tables.written.read().len() == 1)
                switch=switch
                rename=rename
            />
            <Show when=move || mapping.read().is_some()>
                <Fold title="Columns">
                    <For
                        each=columns
                        key=Clone::clone
                        children=move |column| column_row(tables, table, column)
                    />
                </Fold>
            </Show>
        </div>
    }
}

fn column_row(tables: Tables, table: StoredValue<String>, name: String) -> impl IntoView {
    let (app, column) = (app(), StoredValue::new(name.clone()));
    let written = Memo::new(move |_| tables.columns(&table.read_value()));
    let is_it = move |entry: &(String, String)| entry.0 == *column.read_value();
    let switch = move || {
        let usual = tables.usual(&table.get_value()).columns;
        let stray = (column.get_value(), String::new());
        let new = usual.iter().find(|it| is_it(it)).cloned().unwrap_or(stray);
        let all = Vec::from_iter(usual.iter().map(|it| &it.0));
        tables.edit_columns(app, &table.get_value(), |it| toggle(it, new, &all, |it| &it.0));
    };
    let rename = move |text: String| {
        tables.edit_columns(app, &table.get_value(), |columns| {
            _ = columns.iter_mut().find(|it| is_it(it)).map(|entry| entry.1 = text);
        });
    };
    view! {
        <NameRow
            usual=name.clone()
            path=TableMapping::new(&table.read_value()).path_of(&name)
            name=Signal::derive(move || Some(written.get().into_iter().find(is_it)?.1))
            is_only=Signal::derive(move || written.read().iter().all(is_it))
            switch=switch
            rename=rename
        />
    }
}

/// A box that says whether something is written, and its name in the files if it is.
#[component]
fn NameRow(
    usual: String,
    /// Where the recipe has its name.
    path: String,
    name: Signal<Option<String>>,
    /// Whether only one of its sort is written, which then has to stay.
    is_only: Signal<bool>,
    switch: impl Fn() + Send + Sync + 'static,
    rename: impl Fn(String) + Copy + Send + Sync + 'static,
) -> impl IntoView {
    let runner = app().runner;
    let is_written = Memo::new(move |_| name.read().is_some());
    let (id, label) = (path.clone(), format!("Name for {usual}"));
    let commit = move |text: String| {
        rename(text);
        Ok(())
    };
    view! {
        <div class="name-row">
            <Checkbox
                label=usual
                is_checked=is_written
                is_disabled=move || is_only.get() && is_written.get()
                toggle=switch
            />
            <Show when=move || is_written.get()>
                <Entry
                    id=id.clone()
                    label=label.clone()
                    value=Signal::derive(move || name.get().unwrap_or_default())
                    commit=commit
                />
            </Show>
        </div>
        <FieldProblem message=Signal::derive(move || runner.problem_at(&path)) />
    }
}
