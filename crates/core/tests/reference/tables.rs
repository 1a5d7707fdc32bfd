//! The reference page's tables.

use serde_json::{Value, json};
use throng_core::activity::ActivitySettings;
use throng_core::communities::CommunityMethod;
use throng_core::endorsements::SkillSettings;
use throng_core::network::NetworkModel;
use throng_core::recipe::{Parameter, Spread, Variant};

use crate::default_at;

pub fn all() -> String {
    [
        stage("network", "model", NetworkModel::VARIANTS),
        stage("communities", "method", CommunityMethod::VARIANTS),
        "\n## Settings of `people`\n".into(),
        table(Spread::PARAMETERS, &json!(Spread::default())),
        "\n## Settings of `endorsements`\n".into(),
        table(SkillSettings::PARAMETERS, &json!(SkillSettings::default())),
        "\n## Settings of `activity`\n".into(),
        table(ActivitySettings::PARAMETERS, &json!(ActivitySettings::default())),
    ]
    .concat()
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
        let (values, default) = (kind.expectation(), default_at(defaults, key));
        let condition = only_with.map(|(key, choice)| format!(" Used when `{key}` is `{choice}`."));
        format!(
            "| `{key}`{symbol} | {values} | `{default}` | {help}{} |\n",
            condition.unwrap_or_default()
        )
    };
    let rows: String = parameters.iter().map(row).collect();
    format!("\n| Key | Values | Default | Meaning |\n|---|---|---|---|\n{rows}")
}
