//! Rules and cross-tables as JSON.

use serde_json::{Value, json};

use super::{CrossTable, Demand, Rule, Selection};
use crate::Problem;
use crate::people::MAX_VALUES;
use crate::people::read::{map, quantity, texts};
use crate::problem::require;
use crate::settings::{Kind, Node};

const TIMES: Kind = Kind::Number(0.0, 1000.0);
const CELLS: Kind = Kind::Numbers(0.0, 1e12);

fn selection(node: &Node) -> Result<Selection, Problem> {
    if !node.value.is_object() {
        return texts(node).map(Selection::Values);
    }
    node.allow(&["min", "max"])?;
    let end = |key| node.given(key).map(|end| quantity(&end)).transpose();
    Ok(Selection::Range(end("min")?, end("max")?))
}

pub fn read_rule(node: &Node) -> Result<Rule, Problem> {
    node.allow(&["value", "never", "only", "share", "times", "among"])?;
    let mut given = ["never", "only", "share", "times"]
        .into_iter()
        .filter_map(|key| Some((key, node.get(key)?)));
    let (Some((key, argument)), None) = (given.next(), given.next()) else {
        return Err(node.problem(r#"needs exactly one of "never", "only", "share" and "times""#));
    };
    let (demand, among) = match key {
        "share" => (Demand::Share(argument.read(Kind::SHARE)?), node.required("among")?),
        "times" => (Demand::Times(argument.read(TIMES)?), node.required("among")?),
        _ if node.get("among").is_some() => {
            return Err(node.problem(format!(r#"the condition stands under "{key}", not "among""#)));
        }
        "never" => (Demand::Never, argument),
        _ => (Demand::Only, argument),
    };
    Ok(Rule { value: selection(&node.required("value")?)?, demand, among: map(&among, selection)? })
}

pub fn read_table(node: &Node) -> Result<CrossTable, Problem> {
    node.allow(&["by", "rows", "columns", "cells"])?;
    let labels = |key| {
        let list = node.required(key)?;
        let labels = texts(&list)?;
        require!(labels.len() <= MAX_VALUES, list.path, "there are more than {MAX_VALUES} {key}");
        Ok(labels)
    };
    let cells = node.required("cells")?.items()?;
    Ok(CrossTable {
        by: node.required("by")?.read(Kind::Text)?,
        rows: labels("rows")?,
        columns: labels("columns")?,
        cells: cells.iter().map(|row| row.read(CELLS)).collect::<Result<_, _>>()?,
    })
}

impl From<&Rule> for Value {
    fn from(rule: &Rule) -> Self {
        let mut value = match &rule.value {
            Selection::Values(names) if names.len() == 1 => json!({ "value": names[0] }),
            several => json!({ "value": several.to_value() }),
        };
        let among = rule
            .among
            .iter()
            .map(|(name, condition)| (name.as_str(), condition.to_value()))
            .collect();
        match rule.demand.amount() {
            Some(amount) => (value[rule.demand.key()], value["among"]) = (amount.into(), among),
            None => value[rule.demand.key()] = among,
        }
        value
    }
}
