//! Asks the user to choose when several ways to read a table score about the same.

use std::hash::{DefaultHasher, Hash, Hasher};

use throng_core::network::{Network, NetworkFile, Shape};
use throng_core::words::{listed, quoted};

use super::plan::Plan;
use crate::error::Result;
use crate::network::Reading;
use crate::network::choices::outcome;
use crate::{Choice, ReadError};

/// A question offers no more readings than this.
const MAX_OFFERED: usize = 5;

/// Returns the first plan's result if its `rivals` give the same network or fail. Otherwise it
/// returns a question, which also offers the less likely `runners_up`.
pub(super) fn settle(
    rivals: &[Plan],
    runners_up: &[Plan],
    settings: &NetworkFile,
) -> Result<(Network, Reading)> {
    let best = rivals[0].read(settings);
    let network = best.as_ref().map(|(network, _)| network);
    let (mut offered, mut seen) =
        (vec![(&rivals[0], outcome(network))], Vec::from_iter(network.ok().map(fingerprint)));
    for (plan, rank) in rivals.iter().chain(runners_up).zip(0..).skip(1) {
        if offered.len() == MAX_OFFERED || offered.len() == 1 && rank == rivals.len() {
            break;
        }
        let other = plan.read(settings).map(|(network, _)| network);
        match other.as_ref().map(fingerprint) {
            Ok(hash) if seen.contains(&hash) => continue,
            Ok(hash) => seen.push(hash),
            Err(error) if error.setting.is_none() => continue,
            Err(_) => {}
        }
        offered.push((plan, outcome(other.as_ref())));
    }
    if offered.len() == 1 {
        return best;
    }
    let plans: Vec<&Plan> = offered.iter().map(|(plan, _)| *plan).collect();
    let mut question = question(&plans);
    question
        .choices
        .iter_mut()
        .zip(offered)
        .for_each(|(choice, (_, outcome))| choice.outcome = outcome);
    match best {
        Err(fault) if fault.setting.is_none() => Err(with_choices(fault, question)),
        _ => Err(question),
    }
}

/// A hash of the users and the linked pairs, so that networks can be compared without keeping each
/// in memory.
fn fingerprint(network: &Network) -> u64 {
    let mut hasher = DefaultHasher::new();
    network.ids.iter().for_each(|id| id.hash(&mut hasher));
    network.graph.pairs().for_each(|pair| pair.hash(&mut hasher));
    hasher.finish()
}

/// Adds a choice to the error that the winning plan met: the best plan of another shape, if that
/// one reads the table.
pub(super) fn with_alternative(
    fault: ReadError,
    plans: &[Plan],
    settings: &NetworkFile,
) -> ReadError {
    let other = plans.iter().find(|plan| plan.form.shape() != plans[0].form.shape());
    let other = other.filter(|plan| fault.setting.is_none() && plan.shows_links);
    match other.map(|plan| (plan, plan.read(settings))) {
        Some((other, Ok((network, _)))) => {
            let mut question = question(&[&plans[0], other]);
            question.choices[1].outcome = outcome(Ok(&network));
            with_choices(fault, question)
        }
        _ => fault,
    }
}

/// The first plan's error, with the other plans as choices.
fn with_choices(fault: ReadError, mut question: ReadError) -> ReadError {
    ReadError { setting: question.setting, choices: question.choices.split_off(1), ..fault }
}

fn question(plans: &[&Plan]) -> ReadError {
    let choices: Vec<Choice> = plans.iter().map(|plan| choice(plan, plans)).collect();
    let mut keys = choices.iter().flat_map(|choice| &choice.settings).map(|(key, _)| key.as_str());
    let first_key = keys.clone().next().unwrap_or("shape");
    let first_row =
        plans.iter().find(|plan| !plan.skips_first_line).and_then(|plan| plan.table.sample.first());
    let question = match first_row.filter(|_| keys.all(|key| key == "header")) {
        Some(row) => {
            let cells = listed(row.filled().take(4).map(quoted), "and");
            ReadError::at(row.line, format!("is the line with {cells} a header, or data?"))
        }
        None => ReadError::new("this table can be read in several ways; which is meant?"),
    };
    let question = question.ask(first_key);
    ReadError { choices, ..question }
}

/// The choice for a plan, with only the settings that distinguish it from the others.
fn choice(plan: &Plan, all: &[&Plan]) -> Choice {
    let (shape, columns) = (plan.form.shape(), plan.form.columns());
    let others = || {
        all.iter().filter(|other| other.form.shape() != shape || other.form.columns() != columns)
    };
    let has_other_forms = others().next().is_some();
    let decides = |key: &str| match key {
        "separator" => all.iter().any(|other| other.table.separator != plan.table.separator),
        "header" => all.iter().any(|other| other.skips_first_line != plan.skips_first_line),
        // Naming two columns already implies links. Setting the shape as well would keep the zeros
        // of a table of all pairs as links.
        "shape" if shape == Shape::Links => others().any(|other| other.form.columns() == columns),
        _ => has_other_forms,
    };
    let settings = plan.settings();
    let settings = settings.iter().filter(|(key, value)| decides(key) && !value.is_empty());
    let settings: Vec<(&str, &str)> = settings.map(|(key, value)| (*key, value.as_str())).collect();
    let mut description = plan.description();
    for setting in &settings {
        match setting {
            ("header", "yes") => description += ", under a header",
            ("header", _) => description += ", from the first line on",
            ("separator", name) => description += &format!(", split at each {name}"),
            _ => {}
        }
    }
    Choice::new(description, &settings)
}
