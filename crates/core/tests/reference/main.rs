//! The recipe's reference page and JSON Schema follow from the descriptions of its parameters.
//! `THRONG_REWRITE=1 cargo test --test reference` brings both up to date.

mod schema;
mod tables;

use std::fs;
use std::path::{Path, PathBuf};

use serde_json::Value;
use throng_core::Recipe;
use throng_core::recipe::Kind;

const MARKER: &str =
    "<!-- The rest is generated: THRONG_REWRITE=1 cargo test --test reference -->\n";

fn doc(name: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("../../docs").join(name)
}

fn assert_current(name: &str, expected: &str) {
    if std::env::var_os("THRONG_REWRITE").is_some() {
        fs::write(doc(name), expected).unwrap();
    }
    let is_current = fs::read_to_string(doc(name)).unwrap().lines().eq(expected.lines());
    assert!(is_current, "docs/{name} is out of date: run this test with THRONG_REWRITE=1");
}

/// A switch that saved recipes leave out is off.
fn default_at<'a>(defaults: &'a Value, key: &str, kind: Kind) -> &'a Value {
    let default = key.split('.').fold(defaults, |value, key| &value[key]);
    if default.is_null() && kind == Kind::Switch { &Value::Bool(false) } else { default }
}

#[test]
fn the_reference_page_is_current_and_its_example_runs() {
    let page = fs::read_to_string(doc("recipe.md")).unwrap().replace("\r\n", "\n");
    let (written, _) = page.split_once(MARKER).unwrap();
    assert_current("recipe.md", &format!("{written}{MARKER}{}", tables::all()));
    let (example, _) = written.split_once("```json").unwrap().1.split_once("```").unwrap();
    Recipe::from_json(example).unwrap().check().unwrap();
}

#[test]
fn the_schema_is_current() {
    assert_current("recipe.schema.json", &format!("{:#}\n", schema::recipe()));
}
