//! Times the native build for the benchmark: `stopwatch RECIPE_JSON [LINK_FILE]` prints the
//! seconds that each stage took, the most memory up to its end, and the modularity, as JSON.

use std::time::Instant;

use anyhow::{Context, Result};
use serde_json::json;
use throng::{Error, ErrorCode, FileRole, Files, Progress, Recipe, Session};

/// A file's name is its path.
struct Paths;

impl Files for Paths {
    fn read(&self, _: FileRole, path: &str) -> throng::Result<Option<Vec<u8>>> {
        let fail = |cause: std::io::Error| Error::new(ErrorCode::UnreadableFile, cause.to_string());
        std::fs::read(path).map(Some).map_err(|cause| fail(cause).in_file(path))
    }
}

fn main() -> Result<()> {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    let mut recipe = Recipe::from_json(arguments.first().context("give a recipe's JSON")?)?;
    if let Some(path) = arguments.get(1) {
        recipe.use_network_file(path);
    }
    let mut starts = Vec::new();
    let mut note = |name: String| starts.push((name, most_mebibytes(), Instant::now()));
    let at_each_start = &mut |progress: Progress| {
        if let Progress::Stage(stage, 0.0) = progress {
            note(format!("{stage:?}"));
        }
    };
    let data = Session::new().run(&recipe, &Paths, at_each_start)?.value;
    note(String::new());

    let mut figures = json!({ "modularity": data.report.modularity, "links": data.report.links });
    figures["delta"] = data.endorsements.map(|endorsements| endorsements.report.delta).into();
    for ((stage, _, start), (_, memory, end)) in starts.iter().zip(&starts[1..]) {
        figures[stage] = (*end - *start).as_secs_f64().into();
        figures["memory"][stage] = (*memory).into();
    }
    println!("{figures}");
    Ok(())
}

/// The process's highest resident memory so far, where the system is Linux.
fn most_mebibytes() -> Option<u64> {
    let status = std::fs::read_to_string("/proc/self/status").ok()?;
    let kibibytes = status.split_once("VmHWM:")?.1.split_whitespace().next()?;
    Some(kibibytes.parse::<u64>().ok()? / 1024)
}
