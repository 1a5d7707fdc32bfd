//! Reads the `endorsements` part of a recipe.

use super::SkillSettings;
use crate::Problem;
use crate::settings::{Kind, Node};

const CELL_WEIGHT: Kind = Kind::Number(0.0, 1000.0);

pub(super) fn read_settings(node: &Node) -> Result<SkillSettings, Problem> {
    let mut settings: SkillSettings =
        node.settings(SkillSettings::PARAMETERS, &["skills", "matrix", "weights"])?;
    let rows = |node: Node, kind: Kind| {
        let row = |row: &Node| row.items()?.iter().map(|cell| cell.read(kind)).collect();
        node.items()?.iter().map(row).collect::<Result<Vec<Vec<f64>>, Problem>>()
    };
    if let Some(matrix) = node.get("matrix") {
        settings.matrix = rows(matrix, Kind::SHARE)?;
        settings.skills =
            (1..=settings.matrix.len()).map(|number| format!("Skill {number}")).collect();
    }
    if let Some(names) = node.get("skills") {
        settings.skills =
            names.items()?.iter().map(|name| name.read(Kind::Text)).collect::<Result<_, _>>()?;
    }
    if let Some(weights) = node.get("weights").filter(|node| !node.value.is_null()) {
        settings.weights = rows(weights, CELL_WEIGHT)?;
    }
    Ok(settings)
}
