//! What the command says of things that a user would not otherwise notice.

use std::fs;
use std::path::Path;
use std::process::Command;

/// What it prints on standard error.
fn said(folder: &Path, line: &str) -> String {
    let mut command = Command::new(env!("CARGO_BIN_EXE_throng"));
    String::from_utf8(command.current_dir(folder).args(line.split(' ')).output().unwrap().stderr)
        .unwrap()
}

#[test]
fn a_sweep_names_the_runs_of_an_earlier_one() {
    let folder = tempfile::tempdir().unwrap();
    let sweep = |sizes: &str| {
        let line = "sweep --set network.links=99 --seeds 1 --keep --out a --vary network.users=";
        said(folder.path(), &format!("{line}{sizes}"))
    };
    assert!(!sweep("50,60,70").contains("earlier"));
    assert!(!sweep("51,61,71").contains("earlier"));
    assert!(sweep("55").contains("still has run-2 and run-3 from an earlier sweep"));
}

#[test]
fn a_mapping_says_what_it_leaves_out() {
    let folder = tempfile::tempdir().unwrap();
    let line = "generate --preset karate --out a --set output.tables.users.columns.id=key";
    let of_csv = said(folder.path(), line);
    assert!(of_csv.contains(r#" columns of "users" and all of "links", "#), "{of_csv}");
    assert!(!said(folder.path(), &format!("{line} --format gexf")).contains("That leaves out"));
    assert!(!said(folder.path(), "generate --preset karate --out b").contains("That leaves out"));
}

#[test]
fn a_locale_says_what_stays_in_english() {
    let folder = tempfile::tempdir().unwrap();
    for (locale, is_said) in [("de", true), ("en-GB", false)] {
        let line = format!("generate --preset town --out a --set people.locale={locale}");
        assert_eq!(said(folder.path(), &line).contains("stay in English"), is_said, "{locale}");
    }
}

#[test]
fn a_look_alike_names_only_what_the_links_had() {
    let folder = tempfile::tempdir().unwrap();
    let link = |at: u32| format!("u{},u{}", at % 30, (at + 1 + at / 30) % 30);
    let plain = String::from_iter((0..60).map(|at| link(at) + "\n"));
    let weighted = String::from_iter((0..60).map(|at| format!("{},{}.5\n", link(at), at % 4)));
    fs::write(folder.path().join("plain.csv"), format!("source,target\n{plain}")).unwrap();
    fs::write(folder.path().join("heavy.csv"), format!("source,target,weight\n{weighted}"))
        .unwrap();
    let of_plain = said(folder.path(), "fit plain.csv");
    assert!(of_plain.contains("Transitivity") && !of_plain.contains("leaves out"), "{of_plain}");
    assert!(said(folder.path(), "fit heavy.csv").contains("leaves out the links' weights. Its"));
}

#[test]
fn a_name_in_the_wrong_place_is_pointed_to_the_right_one() {
    let folder = tempfile::tempdir().unwrap();
    for (line, advice) in [
        ("generate microblog --out a", "use --preset microblog"),
        ("generate --preset lfr --out a", "that is a model"),
        ("generate --set network.model=zzz --out a", r#""karate""#),
    ] {
        let error = said(folder.path(), line);
        assert!(error.contains(advice) && !error.contains(" more"), "{error}");
    }
}
