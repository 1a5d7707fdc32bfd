//! The core's top-level modules depend one way.

use std::collections::BTreeSet;
use std::fs;
use std::path::{Path, PathBuf};

use throng_core::Recipe;

/// Stands for the modules of the optional stages, which are named after their keys.
const OPTIONAL_STAGES: &str = "(the optional stages)";

/// From the bottom up. A module may use only those before it, so there can be no circle.
const ORDER: &[&str] = &[
    // These know nothing of any stage.
    "problem",
    "warning",
    "words",
    "sorting",
    "batches",
    "random",
    "apportion",
    "graph",
    "settings",
    "memo",
    // Several stages use these.
    "history",
    "data",
    "measures",
    "detection",
    "layout",
    // One stage each.
    "network",
    "communities",
    "people",
    "optional_stage",
    "measure_columns",
    OPTIONAL_STAGES,
    // These put the stages together.
    "stage_list",
    "report",
    "recipe",
    "pipeline",
    "fit",
    "sweep",
];

/// [`ORDER`], with each optional stage that has no place of its own there.
fn order() -> Vec<&'static str> {
    let stages = Recipe::OPTIONAL_PARTS.iter().map(|part| part.key);
    let place = ORDER.iter().position(|module| *module == OPTIONAL_STAGES).unwrap();
    let mut order = ORDER.to_vec();
    order.splice(place..=place, stages.filter(|stage| !ORDER.contains(stage)));
    order
}

/// The folders and Rust files in a folder, without what editors and systems leave there.
fn sources(folder: &Path) -> impl Iterator<Item = PathBuf> {
    let paths = fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path());
    paths.filter(|path| path.is_dir() || path.extension().is_some_and(|ending| ending == "rs"))
}

/// The code of a file or folder, without comments.
fn code(path: &Path) -> String {
    if path.is_dir() {
        return sources(path).map(|source| code(&source)).collect();
    }
    let text = fs::read_to_string(path).unwrap();
    let lines = text.lines().filter(|line| !line.trim_start().starts_with("//"));
    lines.flat_map(|line| [line, " "]).collect()
}

/// The first names of the paths after each `prefix`: `a` and `c` of `crate::{a::b, c}`.
fn names_after<'a>(prefix: &str, code: &'a str) -> BTreeSet<&'a str> {
    let first_name = |text: &'a str| {
        text.trim_start().split(|c: char| !c.is_alphanumeric() && c != '_').next().unwrap()
    };
    let mut names = BTreeSet::new();
    for rest in code.split(prefix).skip(1) {
        names.insert(first_name(rest));
        let mut depth = 0;
        for (at, character) in rest.char_indices() {
            depth += i32::from(character == '{') - i32::from(character == '}');
            match (depth, character) {
                (..=0, _) => break,
                (1, '{' | ',') => _ = names.insert(first_name(&rest[at + 1..])),
                _ => {}
            }
        }
    }
    names.remove("");
    names
}

#[test]
fn a_module_uses_only_those_below_it() {
    let source = Path::new(env!("CARGO_MANIFEST_DIR")).join("src");
    let root = code(&source.join("lib.rs"));
    let is_exported =
        |module: &str, name: &str| names_after(&format!("use {module}::"), &root).contains(name);
    let order = order();
    for path in sources(&source) {
        let module = path.file_stem().unwrap().to_str().unwrap();
        if module == "lib" {
            continue;
        }
        let place = order.iter().position(|listed| *listed == module);
        let above = &order[place.unwrap_or_else(|| panic!("give {module} a place in ORDER")) + 1..];
        let whole = code(&path);
        // `super` leads to the root too, from a module's own top file.
        let top = if path.is_dir() { code(&path.join("mod.rs")) } else { whole.clone() };
        let used = [("crate::", &whole), ("super::super::", &whole), ("super::", &top)];
        for name in used.into_iter().flat_map(|(prefix, code)| names_after(prefix, code)) {
            let higher = above.iter().find(|higher| **higher == name || is_exported(higher, name));
            assert_eq!(higher, None, "{module} uses {name}, which is above it");
        }
    }
}

#[test]
fn names_are_found_in_nested_imports() {
    let found = names_after("crate::", "use crate::{a::{x, y}, B}; let _ = crate::c::d({ e, f });");
    assert_eq!(found, ["B", "a", "c"].into());
}
