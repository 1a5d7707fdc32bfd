//! The command and the page's worker give the same results, warnings and questions.

use std::collections::BTreeMap;
use std::fs;
use std::process::Command;

use serde_json::{Value, json};
use tempfile::TempDir;
use throng::words::decimal;
use throng::{
    Error, ErrorCode, Export, FileRole, FitModel, FitOptions, Format, LearnOptions, OpenOptions,
    Recipe, Separator, Session, Sweep, Variation, Warning, WarningCode,
};
use throng_worker::messages::Failure;
use throng_worker::{Handler, Worker, ask};

/// The same files, in a folder for the command and in memory for the worker.
struct Both {
    folder: TempDir,
    files: BTreeMap<String, String>,
    worker: Worker,
}

/// What the command printed.
struct Printed {
    succeeded: bool,
    out: String,
    remarks: Vec<String>,
}

impl Printed {
    fn warnings(&self) -> Vec<&str> {
        self.remarks.iter().filter_map(|line| line.strip_prefix("warning: ")).collect()
    }

    fn json(&self) -> Value {
        assert!(self.succeeded, "{:?}", self.remarks);
        serde_json::from_str(&self.out).unwrap()
    }
}

impl Both {
    fn with(files: &[(&str, &str)]) -> Self {
        let folder = tempfile::tempdir().unwrap();
        files.iter().for_each(|(name, text)| fs::write(folder.path().join(name), text).unwrap());
        let files = files.iter().map(|&(name, text)| (name.into(), text.into())).collect();
        Self { folder, files, worker: Worker::new(Session::new()) }
    }

    fn command(&self, line: &str) -> Printed {
        let mut command = Command::new(env!("CARGO_BIN_EXE_throng"));
        let output = command.current_dir(&self.folder).args(line.split(' ')).output().unwrap();
        let [out, remarks] = [output.stdout, output.stderr].map(|b| String::from_utf8(b).unwrap());
        let remarks = remarks.lines().map(String::from).collect();
        Printed { succeeded: output.status.success(), out, remarks }
    }

    fn written(&self, name: &str) -> String {
        fs::read_to_string(self.folder.path().join(name)).unwrap()
    }

    fn try_ask<Q: Handler>(&mut self, recipe: &Recipe, question: Q) -> Result<Q::Answer, Error> {
        let answer = self.worker.ask(recipe, &self.files, question, &mut |_, _| {});
        answer.map_err(|failure| match failure {
            Failure::Refused(error) => error,
            other => panic!("{other:?}"),
        })
    }

    fn ask<Q: Handler>(&mut self, recipe: &Recipe, question: Q) -> Q::Answer {
        self.try_ask(recipe, question).unwrap()
    }

    /// The recipe after the worker has opened these files in turn.
    fn open(&mut self, files: &[(FileRole, &str)]) -> Recipe {
        files.iter().fold(Recipe::default(), |recipe, &(role, name)| {
            let question = ask::Open { role, name: name.into(), options: OpenOptions::default() };
            Recipe::from_json(&self.ask(&recipe, question).recipe).unwrap()
        })
    }

    /// Runs `generate` with these flags, and expects what the worker makes of the recipe. Returns
    /// the warnings.
    fn expect_same_run(&mut self, flags: &str, recipe: &Recipe) -> Vec<Warning> {
        let _ = fs::remove_dir_all(self.folder.path().join("out"));
        let printed = self.command(&format!("generate {flags} --out out"));
        assert!(printed.succeeded, "{flags}: {:?}", printed.remarks);
        assert_eq!(self.written("out/recipe.json"), recipe.to_json(), "{flags}");

        let summary = self.ask(recipe, ask::Run);
        assert!(printed.out.starts_with(&summary.report.headline()), "{flags}");
        assert_eq!(printed.warnings(), messages(&summary.warnings), "{flags}");

        let page = self.ask(recipe, ask::Users { sort_by: 0, is_falling: false, page: 0 });
        let csv = self.written("out/users.csv");
        let rows = Vec::from_iter(csv.lines().map(|line| Vec::from_iter(line.split(','))));
        assert_eq!(rows[0].len(), page.columns.len());
        for (column, heading) in page.columns.iter().enumerate() {
            let in_csv = rows[0].iter().position(|name| *name == heading.name).unwrap();
            for (shown, written) in page.rows.iter().zip(&rows[1..]) {
                // The page calls the role "seed" a starter.
                let written = if written[in_csv] == "seed" { "starter" } else { written[in_csv] };
                assert_eq!(shown[column], written, "{flags}: {}", heading.name);
            }
        }
        summary.warnings
    }
}

fn messages(warnings: &[Warning]) -> Vec<&str> {
    warnings.iter().map(|warning| warning.message.as_str()).collect()
}

/// The command's one sentence and its line for each answer must say what the worker's error does.
/// Returns the flags of each answer.
fn expect_same_question(printed: &Printed, question: &Error, flag: &str) -> Vec<String> {
    assert!(!printed.succeeded && question.code == ErrorCode::Question, "{question:?}");
    assert_eq!(printed.remarks[0], format!("error: {question} (say with {flag})"));
    assert!(question.answers.len() > 1 && printed.remarks.len() == 1 + question.answers.len());
    let flags = |(line, answer): (&String, &throng::Answer)| {
        let (flags, comment) = line.split_once("  # ").unwrap();
        assert_eq!(comment, format!("{}: {}", answer.description, answer.outcome));
        flags.trim().to_owned()
    };
    printed.remarks[1..].iter().zip(&question.answers).map(flags).collect()
}

/// Three rings of twenty users, with a few links between the rings.
fn rings(step: u32) -> String {
    let within = (0..60).flat_map(|user| {
        [1, step].map(|step| format!("{user},{}\n", user / 20 * 20 + (user + step) % 20))
    });
    let between = (0..60).step_by(7).map(|user| format!("{user},{}\n", (user + 23) % 60));
    ["source,target\n".into()].into_iter().chain(within).chain(between).collect()
}

/// A row for each of those users, under these two headings: their ring, and another grouping.
fn groups(headings: &str) -> String {
    let rows = (0..60).map(|user| format!("{user},r{},g{}\n", user / 20, user / 15));
    [format!("id,{headings}\n")].into_iter().chain(rows).collect()
}

/// Its skills contradict each other, and most of its users have no friend.
const TROUBLED: &str = r#"{
    "network": { "users": 400, "links": 150 },
    "endorsements": { "skills": ["Knitting", "Rowing"], "matrix": [[0.3, 0.1], [0.02, 0.05]] },
    "activity": { "days": 2 }
}"#;

#[test]
fn a_run_has_the_same_users_and_warnings() {
    let mut both = Both::with(&[("troubled.json", TROUBLED)]);
    let recipe = both.open(&[(FileRole::Recipe, "troubled.json")]);
    let warnings = both.expect_same_run("troubled.json", &recipe);
    for code in [WarningCode::SparseNetwork, WarningCode::SkillConflict] {
        assert!(warnings.iter().any(|warning| warning.code == code), "{warnings:?}");
    }
}

#[test]
fn every_format_has_the_same_files_and_says_what_it_leaves_out() {
    let text = r#"{ "network": { "users": 60, "links": 300 }, "activity": { "days": 1 } }"#;
    let (mut both, recipe) = (Both::with(&[("app.json", text)]), Recipe::from_json(text).unwrap());
    let of_run = both.ask(&recipe, ask::Run).warnings;
    let mut incomplete = Vec::new();
    for &format in Format::ALL {
        let key = format.key();
        let printed = both.command(&format!("generate app.json --format {key} --out {key}"));
        let list = both.ask(&recipe, ask::Files { export: Export::new(format, Separator::Comma) });
        assert_eq!(printed.warnings(), messages(&[&of_run[..], &list.warnings].concat()), "{key}");
        let folder = both.folder.path().join(key);
        assert_eq!(fs::read_dir(&folder).unwrap().count(), list.files.len(), "{key}");
        assert!(list.files.iter().all(|(name, _)| folder.join(name).exists()), "{key}");
        let is_told = list.warnings.iter().any(|one| one.code == WarningCode::TablesLeftOut);
        incomplete.extend(is_told.then_some(key));
    }
    assert_eq!(incomplete, ["medici", "graphml", "gexf", "cidlpa", "gexf-1.2", "npz"]);
}

#[test]
fn a_format_says_what_it_leaves_out_of_a_society() {
    let both = Both::with(&[]);
    for (format, last_word) in [("csv", None), ("gexf", Some("groups.")), ("npz", Some("dates."))] {
        let flags = format!("--preset society --format {format} --out {format}");
        let printed = both.command(&format!("generate {flags}"));
        assert!(printed.succeeded);
        assert_eq!(printed.warnings().last().and_then(|text| text.rsplit(' ').next()), last_word);
    }
}

#[test]
fn a_refusal_names_the_same_place_and_cause() {
    let mut both = Both::with(&[
        ("dense.json", r#"{ "network": { "users": 3 } }"#),
        ("lost.json", r#"{ "network": { "model": "file", "name": "lost.csv" } }"#),
        ("bad.gml", "graph [\n  node [ id 1 ]\n  edge [ source 1 ]\n]\n"),
    ]);
    for (role, name, flags, code, advice) in [
        (FileRole::Recipe, "dense.json", "dense.json", ErrorCode::InvalidRecipe, ""),
        (
            FileRole::Recipe,
            "lost.json",
            "lost.json",
            ErrorCode::MissingFile,
            "; give it with --graph",
        ),
        (FileRole::Network, "bad.gml", "--graph bad.gml", ErrorCode::UnreadableFile, ""),
    ] {
        let recipe = both.open(&[(role, name)]);
        let error = both.try_ask(&recipe, ask::Run).err().unwrap();
        assert!(error.code == code && error.place.field.starts_with("network."), "{error:?}");
        let printed = both.command(&format!("generate {flags} --out out"));
        assert_eq!(printed.remarks, [format!("error: {error}{advice}")]);
    }
}

#[test]
fn an_unclear_file_raises_the_same_question_and_each_answer_gives_the_same_run() {
    let mut both = Both::with(&[
        ("weights.tsv", "a\tb\t1,250\nb\tc\t3\n"),
        ("rings.csv", &rings(2)),
        ("groups.csv", &groups("ring,fifth")),
    ]);
    let (network, communities) = (FileRole::Network, FileRole::Communities);
    for (files, flags, flag) in [
        (&[(network, "weights.tsv")][..], "--graph weights.tsv", "--decimal"),
        (
            &[(network, "rings.csv"), (communities, "groups.csv")],
            "--graph rings.csv --communities groups.csv",
            "--community-column",
        ),
    ] {
        let recipe = both.open(files);
        let question = both.try_ask(&recipe, ask::Run).err().unwrap();
        let printed = both.command(&format!("generate {flags} --out out"));
        for (more, answer) in
            expect_same_question(&printed, &question, flag).iter().zip(question.answers)
        {
            both.expect_same_run(&format!("{flags} {more}"), &answer.apply(&recipe).unwrap());
        }
    }
}

#[test]
fn a_new_network_keeps_the_communities_of_a_file_or_has_them_found() {
    let earlier = json!({
        "network": { "model": "file", "name": "old.csv" },
        "communities": { "method": "file", "name": "groups.csv", "column": "ring" },
    });
    let mut both = Both::with(&[
        ("earlier.json", &earlier.to_string()),
        ("new.csv", &rings(3)),
        ("groups.csv", &groups("ring,fifth")),
    ]);
    let earlier = both.open(&[(FileRole::Recipe, "earlier.json")]);
    for (forget_replaced, flags, method) in
        [(false, "", "file"), (true, " --set communities.method=louvain", "louvain")]
    {
        let mut options = OpenOptions::default();
        options.forget_replaced = forget_replaced;
        let question = ask::Open { role: FileRole::Network, name: "new.csv".into(), options };
        let opened = both.ask(&earlier, question);
        let recipe = Recipe::from_json(&opened.recipe).unwrap();
        assert_eq!(recipe.communities.variant().key, method);
        assert_eq!(opened.notes.concat().contains("Louvain"), forget_replaced);
        both.expect_same_run(&format!("earlier.json --graph new.csv{flags}"), &recipe);
    }
}

#[test]
fn medicis_configuration_keeps_the_communities_of_a_file() {
    let (network, communities) = (rings(2), groups("community,fifth"));
    let files = [("rings.csv", network.as_str()), ("groups.csv", &communities)];
    let maker = Both::with(&files);
    maker.command("generate --preset medici --format medici --out made");
    let config = maker.written("made/throng_config.xml");
    let mut both = Both::with(&[files[0], files[1], ("config.xml", &config)]);
    let recipe = both.open(&[
        (FileRole::Network, "rings.csv"),
        (FileRole::Communities, "groups.csv"),
        (FileRole::Recipe, "config.xml"),
    ]);
    assert_eq!(recipe.communities.variant().key, "file");
    both.expect_same_run("config.xml --graph rings.csv --communities groups.csv", &recipe);
}

#[test]
fn either_column_can_be_scored() {
    let found = groups("louvain,infomap");
    let found = &found[..found.find("\n57,").unwrap()];
    let mut both = Both::with(&[
        ("rings.csv", &rings(2)),
        ("truth.csv", &groups("community,fifth")),
        ("found.csv", found),
    ]);
    let recipe =
        both.open(&[(FileRole::Network, "rings.csv"), (FileRole::Communities, "truth.csv")]);
    let score = |column: &str| ask::Score { name: "found.csv".into(), column: column.into() };
    let line = "score truth.csv found.csv --graph rings.csv";
    let question = both.try_ask(&recipe, score("")).err().unwrap();
    let flags = expect_same_question(&both.command(line), &question, "--community-column");

    let mut nmis = Vec::new();
    for (flags, column) in flags.iter().zip(["louvain", "infomap"]) {
        let (printed, scored) =
            (both.command(&format!("{line} {flags}")), both.ask(&recipe, score(column)));
        for (row, key) in scored.rows.iter().zip(["nmi", "ami", "ari", "overlapping_nmi"]) {
            assert_eq!(row[1], decimal(printed.json()[key].as_f64().unwrap(), 3), "{column} {key}");
        }
        assert_eq!(printed.warnings(), messages(&scored.warnings));
        assert_eq!(scored.warnings[0].code, WarningCode::UnmatchedUsers);
        assert_eq!(scored.column.as_deref(), Some(column));
        assert_eq!(scored.columns, ["louvain", "infomap"]);
        nmis.push(printed.json()["nmi"].as_f64().unwrap());
    }
    assert!(nmis[0] == 1.0 && nmis[1] < 0.8, "{nmis:?}");
}

#[test]
fn learning_takes_the_number_of_rows_or_keeps_the_recipe() {
    let row = |row: usize| format!("{},{}\n", ["tea", "coffee", "water"][row % 3], 20 + row % 47);
    let survey: String = ["Drink,Age\n".into()].into_iter().chain((0..140).map(row)).collect();
    let karate = Recipe::preset("karate").unwrap();
    let mut both = Both::with(&[("survey.csv", &survey), ("karate.json", &karate.to_json())]);
    for (is_new_recipe, flags, users) in [(true, "", 140), (false, " --into karate.json", 34)] {
        let printed = both.command(&format!("learn survey.csv{flags}"));
        let (name, options) = ("survey.csv".into(), LearnOptions::default());
        let learnt = both.ask(&karate, ask::Learn { name, is_new_recipe, options });
        assert_eq!(printed.out, learnt.recipe);
        let notes = printed.remarks.iter().map(|line| line.trim_start_matches("survey.csv: "));
        assert!(
            Vec::from_iter(notes)
                .ends_with(&Vec::from_iter(learnt.notes.iter().map(String::as_str)))
        );
        let report = both.ask(&Recipe::from_json(&learnt.recipe).unwrap(), ask::Run).report;
        assert_eq!((report.users, report.attributes.len()), (users, 2));
    }
}

#[test]
fn the_review_of_columns_is_the_same_list() {
    let row = |row: usize| format!("p{row}@example.org,{},{}\n", row % 3, 20 + row % 47);
    let survey: String =
        ["Contact,Floor,Age\n".into()].into_iter().chain((0..140).map(row)).collect();
    let mut both = Both::with(&[("survey.csv", &survey)]);
    let printed = both.command("learn survey.csv --review --drop Age --kind Floor=category").out;
    let mut options = LearnOptions::default();
    options.columns.drop.push("Age".into());
    options.columns.kinds.push(("Floor".into(), throng::LearntKind::Category));
    let table = Some("survey.csv".into());
    let columns = both.ask(&Recipe::default(), ask::Review { table, options }).columns;
    assert_eq!(Vec::from_iter(columns.iter().map(|column| column.is_kept)), [false, true, false]);
    assert_eq!(printed.lines().count(), 1 + columns.len());
    for (line, column) in printed.lines().skip(1).zip(columns) {
        let is_kept = if column.is_kept { "yes" } else { "no" };
        let expected = format!("{} {} {is_kept} {}", column.name, column.kind.key(), column.reason);
        assert_eq!(Vec::from_iter(line.split_whitespace()).join(" "), expected);
    }
}

#[test]
fn either_model_can_be_fitted() {
    let mut both = Both::with(&[("rings.csv", &rings(2)), ("users.csv", &groups("ring,fifth"))]);
    let real = both.open(&[(FileRole::Network, "rings.csv"), (FileRole::Users, "users.csv")]);
    for (model, exact, flags, key) in [
        (FitModel::LookAlike, false, "", "look-alike"),
        (FitModel::LookAlike, true, " --exact", "look-alike"),
        (FitModel::Growth, false, " --model growth", "growth"),
    ] {
        let mut options = FitOptions::default();
        (options.model, options.exact) = (model, exact);
        let found = both.ask(&real, ask::Fit { options });
        let printed = both.command(&format!("fit rings.csv --users users.csv{flags}"));
        assert_eq!(printed.out, found.recipe, "{flags}");
        assert_eq!(printed.json()["network"]["model"], key);
        // The command puts the name of a note's file before it.
        let is_printed = |note: &String| printed.remarks.iter().any(|line| line.ends_with(note));
        assert!(!found.notes.is_empty() && found.notes.iter().all(is_printed), "{:?}", found.notes);
    }
}

#[test]
fn a_sweep_has_the_same_table_with_the_conflicts_of_the_skills() {
    let mut both = Both::with(&[("troubled.json", TROUBLED)]);
    let vary = "network.links=150,900";
    let printed = both.command(&format!("sweep troubled.json --vary {vary} --seeds 2 --out out"));
    let recipe = Recipe::from_json(TROUBLED).unwrap();
    let sweep = Sweep::new(recipe, vec![Variation::parse(vary).unwrap()], 2).unwrap();
    let mut rows = Vec::new();
    for run in 0..sweep.runs() {
        let recipe = sweep.recipe(run).unwrap();
        let (row, warnings) =
            (both.ask(&recipe, ask::Figures), both.ask(&recipe, ask::Run).warnings);
        assert_eq!(row.warnings, messages(&warnings));
        assert!(warnings.iter().any(|warning| warning.code == WarningCode::SkillConflict));
        rows.push(row);
    }
    let mut table = Vec::new();
    throng::write_sweep(&sweep, &rows, Separator::Comma, &mut table).unwrap();
    assert_eq!(both.written("out/sweep.csv"), String::from_utf8(table).unwrap());
    assert_eq!(printed.warnings().len(), rows.iter().map(|row| row.warnings.len()).sum::<usize>());
}

#[test]
fn inspecting_gives_the_measures_and_the_reading_of_the_page() {
    let mut both = Both::with(&[("rings.csv", &(rings(2) + "5,5\n0,1\n"))]);
    let recipe = both.open(&[(FileRole::Network, "rings.csv")]);
    let (printed, rows) =
        (both.command("inspect rings.csv").json(), both.ask(&recipe, ask::Measures).rows);
    for (name, key) in [("Transitivity", "transitivity"), ("Modularity", "modularity")] {
        let shown = &rows.iter().find(|row| row[0] == name).unwrap()[1];
        assert_eq!(*shown, decimal(printed[key].as_f64().unwrap(), 3), "{name}");
    }
    let reading = both.ask(&recipe, ask::Run).reading.unwrap();
    assert_eq!((reading.loops, reading.duplicates), (1, 1));
    assert_eq!(printed["file"], serde_json::to_value(reading).unwrap());
}
