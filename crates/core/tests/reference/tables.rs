//! The reference page's tables.

use serde_json::{Value, json};
use throng_core::Recipe;
use throng_core::communities::CommunityMethod;
use throng_core::network::NetworkModel;
use throng_core::recipe::{OptionalPart, Parameter, Spread, Variant};

use crate::default_at;

pub fn all() -> String {
    let mut sections = vec![
        stage("network", "model", NetworkModel::VARIANTS),
        stage("communities", "method", CommunityMethod::VARIANTS),
        part("people", Spread::PARAMETERS, &json!(Spread::default())),
    ];
    for OptionalPart { key, parameters, defaults, .. } in Recipe::OPTIONAL_PARTS {
        sections.push(part(key, parameters, &defaults()));
    }
    sections.concat()
}

fn part(name: &str, parameters: &[Parameter], defaults: &Value) -> String {
    format!("\n## Settings of `{name}`\n{}", table(parameters, defaults))
}

fn stage(name: &str, tag: &str, variants: &[Variant]) -> String {
    let section = |Variant { key, help, parameters, defaults, .. }: &Variant| {
        format!("\n### `\"{tag}\": \"{key}\"`\n\n{help}\n{}", table(parameters, &defaults()))
    };
    format!("\n## Settings of `{name}`\n{}", variants.iter().map(section).collect::<String>())
}

fn table(parameters: &[Parameter], defaults: &Value) -> String {
    if parameters.is_empty() {
        return String::new();
    }
    let row = |Parameter { key, symbol, help, kind, only_with, .. }: &Parameter| {
        let symbol = if symbol.is_empty() { String::new() } else { format!(" ({symbol})") };
        let (values, default) = (kind.expectation(), default_at(defaults, key, *kind));
        let condition = only_with.map(|(key, choice)| format!(" Used when `{key}` is `{choice}`."));
        format!(
            "| `{key}`{symbol} | {values} | `{default}` | {help}{} |\n",
            condition.unwrap_or_default()
        )
    };
    let rows: String = parameters.iter().map(row).collect();
    format!("\n| Key | Values | Default | Meaning |\n|---|---|---|---|\n{rows}")
}
