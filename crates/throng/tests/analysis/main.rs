//! Contagion and the measures of users and links, on random and on awkward networks.

mod contagion;
mod measures;

use std::collections::BTreeMap;

use serde_json::{Value, json};
use throng::{Dataset, Export, Outcome, Recipe, Session};

/// Runs a recipe on a network that is given as a file.
fn on_file(name: &str, content: &str, mut recipe: Value) -> throng::Result<Outcome<Dataset>> {
    recipe["network"]["model"] = json!("file");
    recipe["network"]["name"] = json!(name);
    let files = BTreeMap::from([(name, content)]);
    Session::new().run(&Recipe::from_value(&recipe)?, &files, &mut |_| {})
}

fn run(recipe: Value) -> throng::Result<Outcome<Dataset>> {
    Session::new().run(&Recipe::from_value(&recipe)?, &throng::NoFiles, &mut |_| {})
}

fn csv(data: &Dataset, name: &str) -> String {
    let mut bytes = Vec::new();
    throng::write(data, Export::default(), Some(name), &mut bytes, &mut |_| {}).unwrap();
    String::from_utf8(bytes).unwrap()
}

/// A network in GML, where each user's text stands inside their node.
fn gml(users: &[&str], links: &[(u32, u32)]) -> String {
    let nodes = users.iter().zip(0..).map(|(text, id)| format!("node [ id {id} {text} ]\n"));
    let edges = links.iter().map(|(a, b)| format!("edge [ source {a} target {b} ]\n"));
    format!("graph [\n{}]\n", String::from_iter(nodes.chain(edges)))
}

#[test]
fn the_smallest_networks_give_every_file() {
    let star = gml(&[""; 6], &Vec::from_iter((1..6).map(|leaf| (0, leaf))));
    let mut nobody_left = Recipe::preset("epicnet-small").unwrap().to_value()["network"].take();
    nobody_left["sign_up"] = json!(0);
    for model in ["epidemic", "threshold"] {
        let recipe = json!({
            "contagion": { "model": model, "protect": { "share": 0.5, "by": "constraint" } },
            "measures": { "users": throng::UserMeasure::ALL, "links": throng::LinkMeasure::ALL },
        });
        let of_files = [gml(&[""], &[]), gml(&[""; 3], &[]), star.clone()];
        let mut results = of_files.map(|text| on_file("a.gml", &text, recipe.clone())).to_vec();
        for links in ["final", "over-time"] {
            let mut recipe = recipe.clone();
            (recipe["network"], recipe["contagion"]["links"]) = (nobody_left.clone(), json!(links));
            results.push(run(recipe));
        }
        for data in results.into_iter().map(|result| result.unwrap().value) {
            for (export, _) in Export::choices() {
                let has_support = export.format != throng::Format::Parquet;
                let written = throng::write(&data, export, None, &mut Vec::new(), &mut |_| {});
                assert!(written.is_ok() || !has_support, "{written:?}");
            }
            let report = &data.contagion.as_ref().unwrap().report;
            assert!((0.0..=1.0).contains(&report.final_size.mean));
            assert!(!csv(&data, "users.csv").contains("NaN"));
        }
    }
}
