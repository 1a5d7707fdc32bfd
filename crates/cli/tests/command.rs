//! The command as a shell sees it.

use std::collections::BTreeMap;
use std::fs;
use std::path::Path;
use std::process::Command;

use serde_json::Value;

/// Standard output, or else the error.
fn throng(folder: &Path, line: &str) -> Result<String, String> {
    let output = Command::new(env!("CARGO_BIN_EXE_throng"))
        .current_dir(folder)
        .args(line.split(' '))
        .output()
        .unwrap();
    let [out, error] =
        [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
    if output.status.success() { Ok(out) } else { Err(error) }
}

fn files(folder: &Path) -> BTreeMap<String, Vec<u8>> {
    let entries = fs::read_dir(folder).unwrap().map(Result::unwrap);
    entries
        .map(|entry| {
            (entry.file_name().into_string().unwrap(), fs::read(entry.path()).unwrap_or_default())
        })
        .collect()
}

#[test]
fn a_saved_recipe_gives_the_same_bytes_again() {
    let folder = tempfile::tempdir().unwrap();
    let here = folder.path();
    let said = throng(
        here,
        "generate --preset medici --seed 7 --set network.users=300 --set network.links=900 --out a",
    );
    assert_eq!(said.unwrap(), "300 users, 900 links, 10 communities: 6 files in a\n");
    throng(here, "generate a/recipe.json --out b").unwrap();
    assert!(files(&here.join("a")) == files(&here.join("b")));
    throng(here, "generate a/recipe.json --seed 8 --out b").unwrap();
    assert!(files(&here.join("a"))["links.csv"] != files(&here.join("b"))["links.csv"]);
}

#[test]
fn any_number_of_threads_gives_the_same_bytes() {
    let folder = tempfile::tempdir().unwrap();
    let runs = ["1", "2", "7"].map(|threads| {
        let mut command = Command::new(env!("CARGO_BIN_EXE_throng"));
        // So many users are shared among the threads.
        command.args([
            "generate",
            "--preset=town",
            "--set=network.users=9000",
            "--set=activity.days=2",
        ]);
        let out = folder.path().join(threads);
        assert!(
            command
                .arg("--out")
                .arg(&out)
                .env("RAYON_NUM_THREADS", threads)
                .output()
                .unwrap()
                .status
                .success()
        );
        files(&out)
    });
    assert!(runs[0].len() > 10 && runs[0] == runs[1] && runs[0] == runs[2]);
}

#[test]
fn a_format_without_room_for_activity_says_so() {
    let folder = tempfile::tempdir().unwrap();
    for (format, is_told) in [("gexf", true), ("json", false)] {
        let mut command = Command::new(env!("CARGO_BIN_EXE_throng"));
        command.args(["generate", "--set=activity.days=1", "--format", format, "--out", format]);
        let said =
            String::from_utf8(command.current_dir(&folder).output().unwrap().stderr).unwrap();
        assert_eq!(said.contains("leaves out posts"), is_told, "{said}");
    }
}

#[test]
fn a_failure_is_one_line_and_leaves_earlier_output_whole() {
    let folder = tempfile::tempdir().unwrap();
    let here = folder.path();
    throng(here, "generate --out out").unwrap();
    fs::write(here.join("bad.csv"), "1;2\n2;3\noops\n3;4\n").unwrap();
    fs::write(here.join("unclear.csv"), "a\tb\t1,250\nb\tc\t3\n").unwrap();
    fs::remove_file(here.join("out/report.json")).unwrap();
    fs::create_dir(here.join("out/report.json")).unwrap();
    let before = files(&here.join("out"));
    for (flags, expected) in [
        ("--graph bad.csv", "bad.csv, line 3: a link needs two users, but the line has \"oops\""),
        ("--graph unclear.csv", "decimals or thousands? (say with --decimal)"),
        ("--graph missing.csv", "cannot read missing.csv"),
        ("--set network.users=3", "network.links: there are more links"),
        ("--set network.usres=3", "did you mean \"users\"?"),
        ("--set nonsense", "--set needs KEY=VALUE"),
        ("--preset medicci", "did you mean \"medici\"?"),
        ("--format xls", "invalid value 'xls'"),
        ("--header no", "--header needs a file from --graph"),
        ("--users 5000", "use --set network.users=5000"),
        ("out/links.csv", "give a network with --graph"),
        ("--seed 2", "a folder is in the way"),
    ] {
        let error = throng(here, &format!("generate {flags} --out out")).unwrap_err();
        let sentences = error.lines().filter(|line| !line.starts_with("  --"));
        assert!(error.contains(expected) && sentences.count() == 1, "{flags}: {error}");
        assert!(files(&here.join("out")) == before, "{flags} changed the output");
    }
}

#[test]
fn a_recipe_finds_its_files_beside_it_or_asks() {
    let folder = tempfile::tempdir().unwrap();
    let here = folder.path();
    fs::create_dir(here.join("in")).unwrap();
    fs::write(here.join("in/net.txt"), "1 2\n2 3\n").unwrap();
    throng(here, "generate --graph in/net.txt --direction directed --out out").unwrap();
    assert!(
        throng(here, "generate out/recipe.json --out again")
            .unwrap_err()
            .contains("\"net.txt\"; give it with --graph")
    );
    fs::copy(here.join("in/net.txt"), here.join("out/net.txt")).unwrap();
    throng(here, "generate out/recipe.json --out again").unwrap();
    assert_eq!(files(&here.join("again"))["report.json"], files(&here.join("out"))["report.json"]);
}

#[test]
fn presets_are_listed_and_printed() {
    let here = Path::new(".");
    assert!(throng(here, "presets").unwrap().lines().any(|line| line.starts_with("medici ")));
    assert!(throng(here, "presets medici").unwrap().contains("\"model\": \"rmat\""));
    assert!(throng(here, "generate --help").unwrap().contains("--communities <FILE>"));
}

#[test]
fn a_recipe_of_any_release_opens_whole_and_gives_its_data() {
    ["version-1", "release-0.2.0", "release-0.3.0"].into_iter().for_each(check_fixture);
}

fn check_fixture(name: &str) {
    let fixtures = Path::new(env!("CARGO_MANIFEST_DIR")).join("../../tests/fixtures").join(name);
    let folder = tempfile::tempdir().unwrap();
    fs::copy(fixtures.join("recipe.json"), folder.path().join("old.json")).unwrap();
    throng(folder.path(), "generate old.json --out out").unwrap();
    let (stored, written) = (files(&fixtures), files(&folder.path().join("out")));
    for name in ["communities.csv", "frequencies.csv"] {
        let (old, new) = (columns(&stored[name]), columns(&written[name]));
        assert!(old.iter().all(|column| new.contains(column)), "{name} has changed");
    }
    let recipe = |bytes: &[u8]| serde_json::from_slice::<Value>(bytes).unwrap();
    let (mut old, new) = (recipe(&stored["recipe.json"]), recipe(&written["recipe.json"]));
    old["version"] = throng::Recipe::default().version.into();
    assert_keeps(&new, &old, "recipe");
}

/// Each column of a table without quotes, with its heading first.
fn columns(table: &[u8]) -> Vec<Vec<&str>> {
    let lines = str::from_utf8(table).unwrap().lines();
    let rows: Vec<Vec<&str>> = lines.map(|line| line.split(',').collect()).collect();
    (0..rows[0].len()).map(|column| rows.iter().map(|row| row[column]).collect()).collect()
}

/// `new` has all that `old` has, and may have more keys.
fn assert_keeps(new: &Value, old: &Value, path: &str) {
    match (new, old) {
        (Value::Object(new), Value::Object(old)) => old.iter().for_each(|(key, old)| {
            let path = format!("{path}.{key}");
            assert_keeps(new.get(key).unwrap_or_else(|| panic!("{path} is lost")), old, &path);
        }),
        (Value::Array(new), Value::Array(old)) if new.len() == old.len() => {
            new.iter().zip(old).for_each(|(new, old)| assert_keeps(new, old, path));
        }
        _ => assert_eq!(new, old, "{path}"),
    }
}

#[test]
fn the_report_names_the_release_that_made_it() {
    let folder = tempfile::tempdir().unwrap();
    throng(folder.path(), "generate --preset karate --out .").unwrap();
    let report: Value = serde_json::from_slice(&files(folder.path())["report.json"]).unwrap();
    let named = format!("throng {}\n", report["release"].as_str().unwrap());
    assert_eq!(named, throng(folder.path(), "--version").unwrap());
}

/// What a run that succeeds says on standard error.
fn remarks(folder: &Path, line: &str) -> String {
    let mut command = Command::new(env!("CARGO_BIN_EXE_throng"));
    let output = command.current_dir(folder).args(line.split(' ')).output().unwrap();
    assert!(output.status.success(), "{line}");
    String::from_utf8(output.stderr).unwrap()
}

#[test]
fn files_of_an_earlier_run_are_named_and_the_users_own_are_not() {
    let folder = tempfile::tempdir().unwrap();
    let here = folder.path();
    fs::write(here.join("links.csv"), "1,2\n").unwrap();
    assert!(!remarks(here, "generate --format gexf --out .").contains("still has"));
    throng(here, "generate --out out").unwrap();
    assert!(remarks(here, "generate --preset karate --out out").contains("has history-users.csv"));
    assert!(remarks(here, "generate --format gexf --out out").contains("has users.csv, links.csv"));
}

#[test]
fn settings_that_are_likely_slips_are_remarked_on() {
    let folder = tempfile::tempdir().unwrap();
    let here = folder.path();
    for preset in ["default", "medici"] {
        let said = |users: u32| {
            remarks(
                here,
                &format!(
                    "generate --preset {preset} --set network.links=500 --set network.users={users} --out out"
                ),
            )
        };
        assert!(said(2000).contains("warning: With only 500 links for 2,000 users"));
        assert!(!said(400).contains("With only"));
    }
    let said = remarks(here, "generate --graph out/links.csv --snapshots 5 --out again");
    assert!(
        said.contains("network.snapshots has no effect, because the file has no times"),
        "{said}"
    );
}

#[test]
fn a_look_alike_learns_no_column_that_follows_from_the_network() {
    let folder = tempfile::tempdir().unwrap();
    let here = folder.path();
    throng(here, "generate --preset workplace --set network.links=900 --out out").unwrap();
    let names = |recipe: &str| -> std::collections::BTreeSet<String> {
        let attributes = throng::Recipe::from_json(recipe).unwrap().people.attributes;
        attributes.into_iter().map(|attribute| attribute.name).collect()
    };
    let learnt = throng(here, "fit out/links.csv --users out/users.csv").unwrap();
    assert_eq!(names(&learnt), names(&throng(here, "presets workplace").unwrap()));
}

#[test]
fn an_input_is_never_overwritten() {
    let folder = tempfile::tempdir().unwrap();
    let here = folder.path();
    throng(here, "generate --preset karate --out .").unwrap();
    let before = files(here);
    fs::create_dir(here.join("sub")).unwrap();
    for flags in [
        "--graph links.csv --out .",
        "--graph ./sub/../links.csv --out sub/..",
        "--preset karate --communities users.csv --out .",
        "--attributes frequencies.csv --out .",
        "recipe.json --seed 2 --out .",
    ] {
        let error = throng(here, &format!("generate {flags}")).unwrap_err();
        assert!(error.contains("would overwrite the input"), "{flags}: {error}");
    }
    fs::remove_dir(here.join("sub")).unwrap();
    assert!(files(here) == before);

    // A folder can be made again from its own recipe, which stays as it was typed.
    fs::write(here.join("recipe.json"), "{\"seed\": 3}").unwrap();
    throng(here, "generate recipe.json --out .").unwrap();
    assert_eq!(files(here)["recipe.json"], b"{\"seed\": 3}");
    assert!(files(here)["links.csv"] != before["links.csv"]);
}

#[test]
fn each_reading_of_an_unclear_file_is_printed_with_flags_that_choose_it() {
    let folder = tempfile::tempdir().unwrap();
    let here = folder.path();
    let pairs = (1..=5).flat_map(|a| (1..a).map(move |b| (a, b)));
    let rows: String = pairs
        .map(|(a, b)| format!("{a},{b},{},{}\n", u8::from(b == 1), u8::from(a == 4)))
        .collect();
    fs::write(here.join("class.csv"), format!("i,j,plays,works\n{rows}")).unwrap();
    let error = throng(here, "inspect class.csv").unwrap_err();
    let choices: Vec<_> =
        error.lines().skip(1).map(|line| line.split_once("  # ").unwrap()).collect();
    assert_eq!(choices.len(), 3, "{error}");
    for (flags, outcome) in choices {
        let said = throng(here, &format!("inspect class.csv {}", flags.trim())).unwrap();
        let measures: Value = serde_json::from_str(&said).unwrap();
        assert!(outcome.ends_with(&format!(": 5 users, {} links", measures["links"])), "{outcome}");
    }
}

#[test]
fn quiet_hides_no_guess() {
    let folder = tempfile::tempdir().unwrap();
    let here = folder.path();
    let said = |bytes: &[u8]| {
        fs::write(here.join("net.csv"), bytes).unwrap();
        remarks(here, "generate --graph net.csv --quiet --out out")
    };
    assert_eq!(said(b"source,target\nIvo,Kai\nKai,Lea\n"), "");
    assert!(said(b"source,target\nRen\xe9e,Kai\nKai,Lea\n").contains("was read as windows-125"));
    assert!(said(b"7,Ivo,Kai\n8,Kai,Lea\n9,Lea,Ivo\n").contains("2 is the source"));
}

#[test]
fn the_advice_for_a_number_of_communities_gives_that_many() {
    let folder = tempfile::tempdir().unwrap();
    let here = folder.path();
    for start in
        ["--preset default", "--preset karate", "--preset medici", "--set network.model=epicnet"]
    {
        let error =
            throng(here, &format!("generate {start} --communities 5 --out out")).unwrap_err();
        let advice = &error.trim()[error.find("--set").unwrap()..];
        let said = throng(here, &format!("generate {start} {advice} --out out")).unwrap();
        assert!(said.contains(" 5 communities"), "{start} {advice}: {said}");
    }
}

#[test]
fn a_community_called_all_is_told_from_everyone() {
    let folder = tempfile::tempdir().unwrap();
    let here = folder.path();
    fs::write(here.join("net.csv"), "1,2\n2,3\n").unwrap();
    fs::write(here.join("homes.csv"), "user,community\n1,ALL\n2,ALL\n3,ALL_\n").unwrap();
    assert!(
        remarks(here, "generate --graph net.csv --communities homes.csv --out a").contains("ALL_")
    );
    let table = String::from_utf8(files(&here.join("a"))["frequencies.csv"].clone()).unwrap();
    let mut labels: Vec<_> = table.lines().filter_map(|line| line.split(',').next()).collect();
    labels.dedup();
    assert_eq!(labels, ["community", "ALL", "ALL_", "ALL__"]);
    throng(here, "generate --attributes a/frequencies.csv --out b").unwrap();
}

#[test]
fn a_setting_that_a_later_one_replaces_is_reported() {
    let folder = tempfile::tempdir().unwrap();
    for (settings, warning) in [
        ("network.inside=0.5 network.model=random", Some("network.inside=0.5 has no effect")),
        ("network.links=900 network.mean_degree=4", Some("network.links=900 has no effect")),
        ("network.model=abcd network.mixing=0.3 network.xi=0.5", Some("(network.mixing) has no")),
        ("network.model=random network.links=900 network.users=3e2 activity.days=1", None),
    ] {
        let output = Command::new(env!("CARGO_BIN_EXE_throng"))
            .current_dir(&folder)
            .args(["generate", "--quiet", "--out=out"])
            .args(settings.split(' ').map(|setting| format!("--set={setting}")))
            .output()
            .unwrap();
        let said = String::from_utf8(output.stderr).unwrap();
        assert!(output.status.success(), "{said}");
        assert!(
            warning.map_or(!said.contains("no effect"), |words| said.contains(words)),
            "{said}"
        );
    }
}

#[test]
fn a_sweep_saves_its_recipe_and_spares_another() {
    let folder = tempfile::tempdir().unwrap();
    let (here, sweep) =
        (folder.path(), "sweep --vary network.users=50,60 --seeds 1 --set network.links=99");
    let read = |name: &str| fs::read(here.join(name)).unwrap();
    throng(here, &format!("{sweep} --out a")).unwrap();
    throng(here, &format!("{sweep} --seed 4 --out a")).unwrap();
    throng(here, "sweep a/recipe.json --vary network.users=50,60 --seeds 1 --out b").unwrap();
    assert_eq!(read("a/sweep.csv"), read("b/sweep.csv"));

    throng(here, "generate --out c").unwrap();
    let of_data = read("c/recipe.json");
    throng(here, &format!("{sweep} --seed 4 --out c")).unwrap();
    assert_eq!(
        [read("c/recipe.json"), read("c/sweep-recipe.json")],
        [of_data, read("a/recipe.json")]
    );
}

#[test]
fn commas_can_come_with_a_byte_order_mark() {
    let folder = tempfile::tempdir().unwrap();
    throng(folder.path(), "generate --out a").unwrap();
    throng(folder.path(), "generate --byte-order-mark --out b").unwrap();
    let [plain, marked] = ["a", "b"]
        .map(|out| fs::read_to_string(folder.path().join(out).join("users.csv")).unwrap());
    assert_eq!(marked, format!("\u{feff}{plain}"));
}

#[cfg(unix)]
#[test]
fn an_interruption_leaves_the_folder_as_it_was() {
    use std::os::unix::process::ExitStatusExt;

    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("users.csv"), "earlier").unwrap();
    let names =
        || Vec::from_iter(fs::read_dir(&folder).unwrap().map(|entry| entry.unwrap().file_name()));
    let mut command = Command::new(env!("CARGO_BIN_EXE_throng"))
        .current_dir(&folder)
        .args([
            "generate",
            "--set=network.users=100000",
            "--set=network.mean_degree=20",
            "-q",
            "--out=.",
        ])
        .spawn()
        .unwrap();
    while names().len() == 1 {
        assert!(command.try_wait().unwrap().is_none(), "it ended before it wrote");
        std::thread::sleep(std::time::Duration::from_millis(2));
    }
    assert!(
        Command::new("sh")
            .args(["-c", &format!("kill -TERM {}", command.id())])
            .status()
            .unwrap()
            .success()
    );
    assert_eq!(command.wait().unwrap().signal(), Some(15));
    assert_eq!(names(), ["users.csv"]);
    assert_eq!(fs::read_to_string(folder.path().join("users.csv")).unwrap(), "earlier");
}
