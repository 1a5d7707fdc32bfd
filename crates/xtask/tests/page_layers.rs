//! The page's folders and top-level modules depend one way.
//!
//! This test only reads the source, so it lives here, where it needs no native build of Leptos.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};
use std::{env, fs};

/// From the bottom up. A module may use only those before it, so there can be no circle.
const ORDER: &[&str] = &[
    // These know nothing of the page's state.
    "wording",
    "palette",
    "browser",
    "engine",
    // This knows nothing of any component.
    "state",
    // Several parts of the page are built from these.
    "forms",
    "charts",
    // One part of the page each.
    "graph",
    "experiment",
    "results",
    "steps",
    // This puts the parts together.
    "shell",
];

/// The Rust files in a folder and in the folders below it.
fn rust_files(folder: &Path) -> Vec<PathBuf> {
    let mut files = Vec::new();
    for path in fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path()) {
        if path.is_dir() {
            files.extend(rust_files(&path));
        } else if path.extension().is_some_and(|ending| ending == "rs") {
            files.push(path);
        }
    }
    files
}

/// The path of the module in a file: `["a", "b"]` for both `a/b.rs` and `a/b/mod.rs`.
fn module_path(file: &Path) -> Vec<&str> {
    let names = file.iter().map(|name| name.to_str().unwrap().trim_end_matches(".rs"));
    names.filter(|name| *name != "mod").collect()
}

fn is_in_name(character: char) -> bool {
    character.is_alphanumeric() || character == '_'
}

/// The names at the crate's root that a module uses, if it lies `depth` levels below the root.
fn used_at_root(code: &str, depth: usize) -> BTreeSet<String> {
    let lines = code.lines().filter(|line| !line.trim_start().starts_with("//"));
    let code: String = lines.flat_map(|line| [line, " "]).collect();
    let mut names = BTreeSet::new();
    for (start, _) in code.match_indices("crate::").chain(code.match_indices("super::")) {
        let before = &code[..start];
        if !before.ends_with(is_in_name) && !before.ends_with("super::") {
            follow_path(&code[start..], depth, &mut names);
        }
    }
    names
}

/// Follows the path or group at the start of `text`, and notes the names that it uses at the root.
fn follow_path(text: &str, depth: usize, names: &mut BTreeSet<String>) {
    let text = text.trim_start();
    if let Some(rest) = text.strip_prefix("crate::") {
        follow_path(rest, 0, names);
    } else if let Some(rest) = text.strip_prefix("super::") {
        follow_path(rest, depth.saturating_sub(1), names);
    } else if text.starts_with('{') {
        let mut open_braces = 0;
        for (at, character) in text.char_indices() {
            open_braces += i32::from(character == '{') - i32::from(character == '}');
            match (open_braces, character) {
                (0, _) => break,
                (1, '{' | ',') => follow_path(&text[at + 1..], depth, names),
                _ => {}
            }
        }
    } else if depth == 0 {
        // A glob counts as a name, since it would bring in every module unseen.
        let name = text.split(|character| !is_in_name(character) && character != '*').next();
        names.extend(name.filter(|name| !name.is_empty()).map(String::from));
    }
}

#[test]
fn a_module_of_the_page_uses_only_those_below_it() {
    // Read at run time, since several checkouts may share one build of this test.
    let source = Path::new(&env::var_os("CARGO_MANIFEST_DIR").unwrap()).join("../../web/src");
    let mut seen = BTreeSet::new();
    for file in rust_files(&source) {
        let name = file.strip_prefix(&source).unwrap();
        let path = module_path(name);
        if path == ["main"] {
            continue;
        }
        let place = ORDER.iter().position(|listed| *listed == path[0]);
        let place = place.unwrap_or_else(|| panic!("give {} a place in ORDER", path[0]));
        seen.insert(ORDER[place]);
        for used in used_at_root(&fs::read_to_string(&file).unwrap(), path.len()) {
            let is_allowed = ORDER[..=place].contains(&used.as_str());
            assert!(is_allowed, "{} uses {used}, which is not below {}", name.display(), path[0]);
        }
    }
    assert_eq!(seen, ORDER.iter().copied().collect(), "ORDER lists a module that does not exist");
}

#[test]
fn names_are_found_in_groups_and_expressions() {
    let code = "use crate::{a::{x, y},\n b,\n};\n// crate::no\nlet _ = crate::c::d({ e, f });";
    assert_eq!(Vec::from_iter(used_at_root(code, 2)), ["a", "b", "c"]);
    assert_eq!(Vec::from_iter(used_at_root("use crate::*; use other_crate::a;", 1)), ["*"]);
}

#[test]
fn super_counts_only_where_it_reaches_the_root() {
    let code = "use super::{a, super::b}; use super::super::{c, d::e};";
    assert_eq!(Vec::from_iter(used_at_root(code, 2)), ["b", "c", "d"]);
    assert!(used_at_root(code, 3).is_empty());
    assert_eq!(Vec::from_iter(used_at_root("use super::{a, b::c};", 1)), ["a", "b"]);
    assert_eq!(module_path(Path::new("a/mod.rs")), ["a"]);
    assert_eq!(module_path(Path::new("a/b.rs")), ["a", "b"]);
}
