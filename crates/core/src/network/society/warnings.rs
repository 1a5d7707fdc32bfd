//! Warnings about settings of a society that do not go together.

use super::SocietyModel;
use super::report::Outcome;
use crate::WarningCode;
use crate::data::{Network, SocietyReport};
use crate::words::{counted, listed, thousands};

/// Real countries lie between these ages of leaving home.
const USUAL_LEAVING: [f64; 2] = [17.0, 35.0];
/// A few lodgers and foster children are realistic. More than this share of the people are not.
const MOST_MISFITS: f64 = 0.02;
const HOUSEHOLDS: &str = "network.households";

pub(super) fn warn(outcome: &Outcome, report: &SocietyReport, network: &mut Network) {
    warn_of_odd_families(outcome, report, network);
    warn_of_sizes(outcome.model, report, network);
    let teachers = &outcome.occupations.teachers;
    let lacking = teachers.iter().filter(|teacher| teacher.is_none()).count();
    if lacking > 0 {
        let message = format!(
            "Not every class has a teacher, because too few adults work (network.employment): {} \
             of {} lack one.",
            thousands(lacking as u64),
            thousands(teachers.len() as u64)
        );
        network.warn(WarningCode::TargetNotMet, "network.employment", message);
    }
}

fn warn_of_odd_families(outcome: &Outcome, report: &SocietyReport, network: &mut Network) {
    let (model, mut effects) = (outcome.model, Vec::new());
    if outcome.leaving_age > USUAL_LEAVING[1] {
        let age = outcome.leaving_age;
        effects.push(format!("half of the adults live with their parents until {age:.0}"));
    } else if outcome.leaving_age < USUAL_LEAVING[0] && report.adults < report.people {
        effects.push("nearly everyone leaves home at 18".into());
    }
    let is_many = |count: u32| f64::from(count) > 1.0 + MOST_MISFITS * f64::from(report.people);
    if is_many(report.lodgers) {
        effects.push(format!("{} are lodgers", counted(report.lodgers, "adult")));
    }
    if is_many(report.minors_without_parent) {
        let minors = counted(report.minors_without_parent, "minor");
        effects.push(format!("{minors} live without a parent"));
    }
    if effects.is_empty() {
        return;
    }
    let (has_ages, has_sizes) = (!model.women.is_empty(), !model.households.is_empty());
    let message = format!(
        "Among {}, the household sizes ({}) go badly with the ages ({}) and the settings for \
         families. To meet the sizes and the ages, {}.",
        counted(report.people, "user"),
        if has_sizes { HOUSEHOLDS } else { "network.country" },
        if has_ages { "network.women and network.men" } else { "network.country" },
        listed(effects, "and")
    );
    let field = match () {
        () if has_sizes => HOUSEHOLDS,
        () if has_ages => "network.women",
        () => "network.users",
    };
    network.warn(WarningCode::TargetNotMet, field, message);
}

fn warn_of_sizes(model: &SocietyModel, report: &SocietyReport, network: &mut Network) {
    let mut sizes = report.households.iter().zip(1..);
    if let Some((_, size)) = sizes.find(|(count, _)| count.requested == 0.0 && count.achieved > 0.0)
    {
        let message = format!(
            "The sizes in {HOUSEHOLDS} do not add up to {}, so there is a household of {size}.",
            counted(report.people, "user")
        );
        network.warn(WarningCode::TargetNotMet, HOUSEHOLDS, message);
    }
    let mut every_other = model.households.iter().step_by(2).zip(1..);
    if model.households.len() >= 6 && every_other.all(|(&count, size)| count == f64::from(size)) {
        let message = format!(
            "Every other number in {HOUSEHOLDS} counts 1, 2, 3 and so on, as if the sizes had been \
             pasted too. Give only how many households there are of each size."
        );
        network.warn(WarningCode::DoubtfulReading, HOUSEHOLDS, message);
    }
}
