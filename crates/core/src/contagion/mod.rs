//! Epidemics, rumours and habits that spread along the links, a day at a time.

mod choosing;
mod contacts;
mod population;
mod report;
mod settings;
mod spreading;
mod stage;

#[doc(hidden)]
pub use contacts::VISITS;
pub use report::{CommunityReach, ContagionReport, OverRuns};
pub use settings::{ContagionModel, ContagionSettings, FirstCases, LinksUsed, Protection, Scaling};

use crate::Warning;
use crate::network::Network;

/// Every run of a contagion. Users are numbered as in the network, or as in its history if the
/// report says `over_time`.
#[derive(Debug)]
#[non_exhaustive]
pub struct Contagion {
    /// The runs.
    pub runs: Vec<Run>,
    /// What they came to.
    pub report: ContagionReport,
    settings: ContagionSettings,
    warnings: Vec<Warning>,
}

/// One run of a contagion.
#[derive(Debug)]
#[non_exhaustive]
pub struct Run {
    /// Every time that somebody caught it, by day and then by user.
    pub infections: Vec<Infection>,
    /// For each day from 0: how many are susceptible, exposed, infectious and recovered at its
    /// start. The protected count as recovered, and adopters as infectious.
    pub counts: Vec<[u32; 4]>,
    protected: Vec<u32>,
    is_unfinished: bool,
}

/// One user catching it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Infection {
    /// Who caught it.
    pub user: u32,
    /// The first day at whose start they have it.
    pub day: u32,
    /// The user themselves if there is no source, which saves a quarter of the memory.
    source: u32,
}

impl Infection {
    fn new(user: u32, day: u32, source: Option<u32>) -> Self {
        Self { user, day, source: source.unwrap_or(user) }
    }

    /// Who passed it on. First cases and adopters have no single source.
    pub fn source(self) -> Option<u32> {
        Some(self.source).filter(|&source| source != self.user)
    }
}

/// A user's state on a day. The first four are in the order of [`Run::counts`].
#[doc(hidden)]
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum State {
    Susceptible,
    Exposed,
    Infectious,
    Recovered,
    Protected,
}

impl Run {
    fn new(
        infections: Vec<Infection>,
        protected: Vec<u32>,
        users: u32,
        settings: &ContagionSettings,
    ) -> Self {
        // Each day first holds the changes, whose wrapping sums are then the counts.
        let mut counts = vec![[0_u32; 4]; settings.days as usize + 1];
        counts[0] = [users - protected.len() as u32, 0, 0, protected.len() as u32];
        for infection in &infections {
            let course = settings.course(infection.day);
            let changes = [infection.day, course.infectious, course.recovered, course.susceptible];
            for (from, day) in changes.into_iter().enumerate() {
                let Some(counts) = counts.get_mut(day as usize) else { break };
                counts[from] = counts[from].wrapping_sub(1);
                counts[(from + 1) % 4] = counts[(from + 1) % 4].wrapping_add(1);
            }
        }
        let mut today = [0_u32; 4];
        for counts in &mut counts {
            today = [0, 1, 2, 3].map(|state| today[state].wrapping_add(counts[state]));
            *counts = today;
        }
        let [susceptible, exposed, infectious, _] = today;
        let is_unfinished = match settings.is_epidemic() {
            true => exposed + infectious > 0 && (susceptible > 0 || settings.days_immune.is_some()),
            false => susceptible > 0 && infections.last().is_some_and(|it| it.day == settings.days),
        };
        Self { infections, counts, protected, is_unfinished }
    }

    /// Each user's first infection. `users` is how many there are.
    #[doc(hidden)]
    pub fn first_infections(&self, users: u32) -> impl Iterator<Item = &Infection> {
        let mut has_had_it = vec![false; users as usize];
        let infections = self.infections.iter();
        infections.filter(move |it| !std::mem::replace(&mut has_had_it[it.user as usize], true))
    }
}

#[doc(hidden)]
impl Contagion {
    /// Everyone's state at the start of a day of a run.
    pub fn states(&self, run: &Run, day: u32) -> Vec<State> {
        let mut states = vec![State::Susceptible; self.report.users as usize];
        run.protected.iter().for_each(|&user| states[user as usize] = State::Protected);
        for infection in run.infections.iter().take_while(|infection| infection.day <= day) {
            let course = self.settings.course(infection.day);
            states[infection.user as usize] = match day {
                day if day < course.infectious => State::Exposed,
                day if day < course.recovered => State::Infectious,
                day if day < course.susceptible => State::Recovered,
                _ => State::Susceptible,
            };
        }
        states
    }

    /// How often each final user is named if everyone names a random friend.
    pub fn chances_of_being_named(network: &Network) -> Vec<f64> {
        choosing::chances_of_being_named(&network.followers())
    }
}
