//! How the contagion joins the recipe and the pipeline.

use std::sync::Arc;

use serde_json::{Value, json};

use super::choosing::{Columns, Order};
use super::contacts::Contacts;
use super::population::Population;
use super::settings::check_work;
use super::spreading::Outbreak;
use super::{Contagion, ContagionReport, ContagionSettings, LinksUsed, Run};
use crate::memo::StageInputs;
use crate::network::Size;
use crate::optional_stage::{EarlierResults, OptionalStage};
use crate::people::LinkWeights;
use crate::settings::{Node, Unused};
use crate::words::{counted, quoted, thousands};
use crate::{Problem, Random, Warning, WarningCode, batches};

/// Progress is told about this many times.
const WAVES: usize = 10;

#[derive(PartialEq)]
pub(crate) struct ContagionInputs {
    settings: ContagionSettings,
    earlier: EarlierResults,
}

impl StageInputs for ContagionInputs {
    type Output = Contagion;

    fn compute(&self) -> Result<Arc<Contagion>, Problem> {
        self.compute_in_steps(&mut |_| {})
    }

    fn compute_in_steps(&self, progress: &mut dyn FnMut(f64)) -> Result<Arc<Contagion>, Problem> {
        let Self { settings, earlier } = self;
        let (network, communities) = (earlier.network.get(), earlier.communities.get());
        let is_over_time = match settings.links {
            LinksUsed::Auto => !earlier.has_only_grown,
            links => links == LinksUsed::OverTime,
        };
        let population = Population::new(&network, &communities, is_over_time);
        let mut contacts = Contacts::of(&population);
        check_size(settings, &contacts)?;
        let mut warnings = contacts.close(&settings.without, &population);
        let people = earlier.people.get();
        let likeness =
            || LinkWeights::in_network(&earlier.people_settings.attributes, &people, &network);
        contacts.scale(settings, &population, likeness)?;

        let columns = Columns {
            population: &population,
            people: &people,
            rankings: &earlier.rankings.get(),
            cache: &earlier.measure_cache.get(),
            contacts: &contacts.rows,
        };
        warnings.extend(columns.name_clashes(settings));
        let plan = Plan::new(settings, &contacts, &columns, earlier.seed)?;
        let (mut runs, count) = (Vec::new(), settings.runs as usize);
        let wave = count.div_ceil(WAVES).next_multiple_of(batches::threads());
        while runs.len() < count {
            let next = runs.len()..count.min(runs.len() + wave);
            runs.extend(batches::each(next, |run| plan.run(run as u32)));
            progress(runs.len() as f64 / count as f64);
        }
        let report = ContagionReport::of(&runs, &population, &communities);
        warnings.extend(plan.warnings(&report, network.history.is_some()));
        Ok(Arc::new(Contagion { runs, report, settings: settings.clone(), warnings }))
    }
}

/// The recipe alone does not tell the size of a file's network, or of a history.
fn check_size(settings: &ContagionSettings, contacts: &Contacts) -> Result<(), Problem> {
    let (users, slots) = (contacts.rows.count().into(), contacts.rows.items().len() as u64);
    settings.check_size(Size { users, links: slots / 2, spells: 0 })?;
    // With a threshold, everyone's friends are counted afresh on each day of a history.
    let recounts = contacts.change_over_time() && !settings.is_epidemic();
    let days = u64::from(recounts) * u64::from(settings.runs * settings.days);
    check_work(days * (2 * slots + users))
}

/// What all runs share.
struct Plan<'a> {
    settings: &'a ContagionSettings,
    contacts: &'a Contacts<'a>,
    seed: u64,
    /// For each user, whether they can be a first case.
    may_start: Vec<bool>,
    /// How many first cases and protected users are asked for, and in what order they are chosen.
    first_cases: (u32, Order),
    protected: (u32, Order),
}

impl<'a> Plan<'a> {
    fn new(
        settings: &'a ContagionSettings,
        contacts: &'a Contacts,
        columns: &Columns,
        seed: u64,
    ) -> Result<Self, Problem> {
        let ContagionSettings { first_cases: first, protect, .. } = settings;
        let (population, mut may_start) =
            (columns.population, columns.population.is_there_at_first());
        let first_cases = if first.ids.is_empty() {
            (first.count, columns.order(&first.by, "contagion.first_cases.by", seed)?)
        } else {
            let find = |id: &String| {
                let message = || {
                    let id = quoted(id);
                    format!("this network has no user {id}; without ids, first cases are chosen")
                };
                let problem = || Problem::new("contagion.first_cases.ids", message());
                population.ids().find(id).ok_or_else(problem)
            };
            may_start.fill(true);
            let users = first.ids.iter().map(find).collect::<Result<_, _>>()?;
            (first.ids.len() as u32, Order::Fixed(users))
        };
        let protected = match (protect.share * f64::from(population.count())).round() as u32 {
            0 => (0, Order::Random),
            count => (count, columns.order(&protect.by, "contagion.protect.by", seed)?),
        };
        Ok(Self { settings, contacts, seed, may_start, first_cases, protected })
    }

    /// The first cases are chosen first, so that they do not depend on the protection.
    fn run(&self, number: u32) -> Run {
        let users = self.contacts.rows.count();
        let random = |purpose| Random::numbered(self.seed, purpose, number);
        let choose = |(count, order): &(u32, Order), purpose, is_eligible: &dyn Fn(u32) -> bool| {
            order.first(*count, users, random(purpose), is_eligible)
        };
        let mut first =
            choose(&self.first_cases, "first cases", &|user| self.may_start[user as usize]);
        first.sort_unstable();
        let protected =
            choose(&self.protected, "protection", &|user| first.binary_search(&user).is_err());
        let luck = random("contagion").bits();
        let infections = Outbreak::run(self.settings, self.contacts, [&first, &protected], luck);
        Run::new(infections, protected, users, self.settings)
    }

    fn warnings(&self, report: &ContagionReport, has_history: bool) -> Vec<Warning> {
        let (settings, mut warnings) = (self.settings, Vec::new());
        let mut warn = |holds: bool, code, key: &str, message: String| {
            warnings.extend(holds.then(|| Warning::new(code, format!("contagion.{key}"), message)));
        };
        let (asked, users) = (thousands(self.first_cases.0), counted(report.first_cases, "user"));
        warn(
            report.first_cases < self.first_cases.0,
            WarningCode::TargetNotMet,
            "first_cases.count",
            format!("{asked} first cases were asked for, but day 0 has only {users}."),
        );
        warn(
            report.protected < self.protected.0,
            WarningCode::TargetNotMet,
            "protect.share",
            format!(
                "Only {} of the {} asked for are protected, because the first cases cannot be.",
                thousands(report.protected),
                counted(self.protected.0, "user")
            ),
        );
        warn(
            settings.protect.share > 0.0 && self.protected.0 == 0,
            WarningCode::NoEffect,
            "protect.share",
            "The share that is protected comes to less than one user, so nobody is.".into(),
        );
        warn(
            settings.links != LinksUsed::Auto && !has_history,
            WarningCode::NoEffect,
            "links",
            "\"Links used\" (contagion.links) has no effect, because this network has no history."
                .into(),
        );
        // One that users can catch again is not expected to end.
        warn(
            report.unfinished_runs > 0
                && (settings.days_immune.is_none() || !settings.is_epidemic()),
            WarningCode::LimitReached,
            "days",
            format!(
                "In {} of {}, it could still spread on day {}, so its final size may be larger. \
                 Follow it for more days (contagion.days).",
                thousands(report.unfinished_runs),
                counted(settings.runs, "run"),
                thousands(settings.days)
            ),
        );
        warnings
    }
}

impl OptionalStage for ContagionSettings {
    type Inputs = ContagionInputs;

    fn inputs(&self, earlier: EarlierResults) -> ContagionInputs {
        ContagionInputs { settings: self.clone(), earlier }
    }

    fn read(node: &Node) -> Result<Self, Problem> {
        Self::from_node(node)
    }

    fn problem(&self, size: Size) -> Option<Problem> {
        self.check_size(size).err()
    }

    fn unused(&self) -> Vec<Unused> {
        self.without_effect()
    }

    fn memory(&self, size: Size) -> u64 {
        12 * self.most_infections(size.users) + 32 * size.links + 56 * size.spells
    }

    fn report(contagion: &Contagion) -> Option<Value> {
        Some(json!(contagion.report))
    }

    fn warnings(contagion: &Contagion) -> Vec<Warning> {
        contagion.warnings.clone()
    }
}
