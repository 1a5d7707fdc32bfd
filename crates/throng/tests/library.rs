//! The library as a program sees it. The command's tests cover the calls that it makes.

use std::cell::{Cell, RefCell};
use std::collections::HashSet;

use throng::{
    ColumnOrigin, DataType, Dataset, ErrorCode, Export, FileRole, Files, Format, NoFiles, Progress,
    Recipe, Separator, Session, Sweep, SweepRun, Table, Value, Variation,
};

fn run(recipe: &str) -> Dataset {
    Session::new().run(&Recipe::from_json(recipe).unwrap(), &NoFiles, &mut |_| {}).unwrap().value
}

/// One file that can be edited, and that counts how often it is read.
#[derive(Default)]
struct Editable {
    text: RefCell<String>,
    has_revisions: bool,
    reads: Cell<u32>,
}

impl Files for Editable {
    fn read(&self, _: FileRole, _: &str) -> throng::Result<Option<Vec<u8>>> {
        self.reads.set(self.reads.get() + 1);
        Ok(Some(self.text.borrow().clone().into()))
    }

    fn revision(&self, _: FileRole, _: &str) -> Option<String> {
        self.has_revisions.then(|| self.text.borrow().clone())
    }
}

fn reading_a_file() -> Recipe {
    let mut recipe = Recipe::default();
    recipe.use_network_file("links.csv");
    recipe
}

#[test]
fn a_session_never_serves_a_stale_file_and_rereads_only_when_it_must() {
    for (has_revisions, reads) in [(true, 2), (false, 3)] {
        let file = Editable { has_revisions, ..Editable::default() };
        let mut session = Session::new();
        for (text, links) in [("1,2\n2,3\n", 2), ("1,2\n2,3\n", 2), ("1,2\n2,3\n3,4\n", 3)] {
            file.text.replace(text.into());
            let data = session.run(&reading_a_file(), &file, &mut |_| {}).unwrap().value;
            assert_eq!(data.report.links, links);
        }
        assert_eq!(file.reads.get(), reads);
    }
}

#[test]
fn a_second_run_repeats_only_the_stages_that_changed() {
    let (mut session, recipe) = (Session::new(), Recipe::preset("karate").unwrap());
    let mut stages = |recipe: &Recipe| {
        let mut heard = Vec::new();
        session.run(recipe, &NoFiles, &mut |step: Progress| heard.push(step.to_string())).unwrap();
        heard
    };
    assert_eq!(stages(&recipe)[0], "Linking users");
    let edited = recipe.with("people.diversity", 0.9.into()).unwrap();
    assert_eq!(stages(&edited), ["Spreading attributes"]);
}

#[test]
fn a_sweep_reads_its_file_in_the_way_of_each_run() {
    let file = Editable { text: RefCell::new("a,b\nb,c\nc,d\n".into()), ..Editable::default() };
    let vary = Variation::parse("network.header=yes,no").unwrap();
    let sweep = Sweep::new(reading_a_file(), vec![vary], 1).unwrap();
    let links = |run: throng::Result<SweepRun>| run.unwrap().outcome.unwrap().value.report.links;
    assert_eq!(Vec::from_iter(Session::new().sweep(&sweep, &file).map(links)), [2, 3]);
}

#[test]
fn a_sweep_refuses_to_vary_which_file_is_read() {
    let recipe = reading_a_file().with("network.table", "a.csv".into()).unwrap();
    let sweep = |vary| Sweep::new(recipe.clone(), vec![Variation::parse(vary).unwrap()], 1);
    for vary in ["network.table=a.csv,b.csv", "network.name=other.csv"] {
        assert!(sweep(vary).unwrap_err().message.contains("the same files"), "{vary}");
    }
    assert_eq!(sweep(r#"network.table="a.csv","""#).unwrap().runs(), 2);
}

#[test]
fn every_table_has_the_values_of_its_json_under_the_types_of_its_columns() {
    let data = run(r#"{ "network": { "users": 60, "links": 240, "snapshots": 3 },
        "communities": { "method": "cidlpa" }, "endorsements": {}, "activity": { "days": 2 },
        "people": { "attributes": [
            { "name": "Born", "kind": "date", "quantiles": ["1950-01-01", "2000-01-01"] },
            { "name": "Pet", "values": ["Cat", "Dog"], "blank": 0.3 } ] } }"#);
    let (mut bytes, json) = (Vec::new(), Export::new(Format::Json, Separator::Comma));
    throng::write(&data, json, Some("network.json"), &mut bytes, &mut |_| {}).unwrap();
    let file: serde_json::Value = serde_json::from_slice(&bytes).unwrap();
    assert_eq!(Table::names(&data).count(), 12);

    let mut variants = HashSet::new();
    for name in Table::names(&data) {
        let table = Table::of(&data, name).unwrap();
        let written = match name {
            "users" => &file["nodes"],
            "links" => &file["edges"],
            other => &file["graph"][other.replace('-', "_")],
        };
        let mut rows = written.as_array().unwrap().iter();
        table.for_each_row(|row| {
            let written = rows.next().unwrap();
            for (value, column) in row.iter().zip(table.columns()) {
                let cell = &written[&column.name];
                let is_in_year = |seconds: i64| {
                    let year: f64 = cell.as_str().unwrap()[..4].parse().unwrap();
                    (-0.01..1.01).contains(&(1970.0 + seconds as f64 / 31_556_952.0 - year))
                };
                let agrees = match (*value, column.data_type) {
                    (Value::Blank, _) => cell.is_null(),
                    (Value::Text(text), DataType::Text) => cell == text,
                    (Value::Integer(number), DataType::Int32 | DataType::Int64) => cell == number,
                    (Value::Float(number), DataType::Float) => cell == number,
                    (Value::Date(days), DataType::Date) => is_in_year(86_400 * i64::from(days)),
                    (Value::Timestamp(seconds), DataType::Timestamp) => is_in_year(seconds),
                    _ => false,
                };
                assert!(agrees, "{name}.{}: {value:?} beside {cell}", column.name);
                variants.insert(format!("{value:?}")[..4].to_owned());
            }
        });
        assert!(rows.next().is_none(), "{name}");
    }
    assert_eq!(variants.len(), 6, "{variants:?}");
}

#[test]
fn a_table_names_its_keys_and_stops_at_an_error() {
    let data = run(r#"{ "network": { "users": 50, "links": 200 } }"#);
    let (users, links) = (Table::of(&data, "users").unwrap(), Table::of(&data, "links").unwrap());
    assert!(links.primary_key().iter().map(|column| column.refers_to).eq([Some("users"); 2]));
    let origins = Vec::from_iter(users.columns().iter().map(|column| column.origin));
    assert_eq!(origins[..2], [ColumnOrigin::Throng, ColumnOrigin::Attribute]);
    assert!(Table::of(&data, "posts").is_none());

    let mut seen = 0;
    let outcome = links.try_for_each_row(|_| {
        seen += 1;
        if seen == 3 { Err("enough") } else { Ok(()) }
    });
    assert_eq!((outcome, seen), (Err("enough"), 3));
}

#[test]
fn a_request_that_cannot_be_met_has_a_code_and_says_why() {
    let (data, csv) = (run("{}"), Export::default());
    let write = |name, out: &mut dyn std::io::Write| {
        throng::write(&data, csv, Some(name), out, &mut |_| {}).unwrap_err()
    };
    let npz = Export::new(Format::Npz, Separator::Comma);
    let open = |role| throng::open(&data.recipe, role, "x.csv", &NoFiles, Default::default());
    for (error, key, text) in [
        (write("user.csv", &mut Vec::new()), "invalid-request", "did you mean \"users.csv\"?"),
        (write("users.csv", &mut &mut [0; 10][..]), "cannot-write", "write"),
        (throng::choose_label(&data, csv, "Age").unwrap_err(), "invalid-request", "label: only"),
        (throng::choose_label(&data, npz, "Agee").unwrap_err(), "invalid-request", "\"Age\"?"),
        (open(FileRole::Users).unwrap_err(), "invalid-request", "x.csv: a table of users needs"),
        (open(FileRole::Attributes).unwrap_err(), "missing-file", "x.csv: there is no such file"),
    ] {
        assert!(error.code.key() == key && error.to_string().contains(text), "{error:?}");
    }
    let missing = Session::new().run(&reading_a_file(), &NoFiles, &mut |_| {}).unwrap_err();
    assert_eq!((missing.code, &*missing.place.field), (ErrorCode::MissingFile, "network.name"));
}

#[test]
fn many_conflicts_among_the_skills_are_counted_and_not_all_listed() {
    let skills = Vec::from_iter((0..8).map(|skill| format!("Skill {skill}")));
    let row = |row: usize| Vec::from_iter((0..8).map(|at| if at > row { 0.9 } else { 0.05 }));
    let matrix = Vec::from_iter((0..8).map(row));
    let recipe = serde_json::json!({
        "network": { "users": 100, "links": 500 },
        "endorsements": { "skills": skills, "matrix": matrix },
    });
    let recipe = Recipe::from_value(&recipe).unwrap();
    let run = Session::new().run(&recipe, &NoFiles, &mut |_| {}).unwrap();
    let all = run.value.endorsements.unwrap().report.conflicts.len();
    let last = format!("report.json names {} more conflicts among the skills.", all - 10);
    assert_eq!((run.warnings.len(), &run.warnings[10].message), (11, &last));
}

#[test]
fn learning_says_when_the_network_is_not_of_the_tables_size() {
    for (rows, is_told) in [(30, true), (120, false)] {
        let table = format!("Drink,Pet\n{}", "tea,cat\ncoffee,dog\n".repeat(rows / 2));
        let files = std::collections::BTreeMap::from([("survey.csv", table)]);
        let notes = throng::learn("survey.csv", &files, None, &Default::default(), &mut |_| {})
            .unwrap()
            .notes;
        let told = notes.iter().find(|note| note.message.starts_with("The network starts"));
        let expected = "The network starts with 100 users, although the table has 30 rows.";
        assert_eq!(told.map(|note| note.message.as_str()), is_told.then_some(expected));
    }
}
