//! A contagion's curves, and its outcome in words.

use throng::{Contagion, ContagionModel, ContagionRun, Dataset, OverRuns};
use throng_core::contagion::State;
use throng_core::words::{counted, decimal, percent, thousands};

use super::View;
use crate::messages::{ContagionSummary, Line};

const CHARTED_COMMUNITIES: usize = 12;

fn is_epidemic(data: &Dataset) -> bool {
    data.recipe.contagion.as_ref().is_some_and(|it| it.model == ContagionModel::Epidemic)
}

/// What the legend calls each [`State`]. One that cannot occur has no name.
pub(super) fn state_names(data: &Dataset) -> [&'static str; 5] {
    let Some((settings, contagion)) = data.recipe.contagion.as_ref().zip(data.contagion.as_ref())
    else {
        return [""; 5];
    };
    let only_if = |occurs: bool, name| if occurs { name } else { "" };
    let protected = only_if(contagion.report.protected > 0, "Protected");
    if !is_epidemic(data) {
        return ["Not adopted", "", "Adopted", "", protected];
    }
    let exposed = only_if(settings.days_latent > 0, "Exposed");
    [
        "Susceptible",
        exposed,
        "Infectious",
        only_if(settings.days_immune != Some(0), "Recovered"),
        protected,
    ]
}

pub(super) fn infectious(run: &ContagionRun) -> Vec<u32> {
    run.counts.iter().map(|counts| counts[State::Infectious as usize]).collect()
}

/// For each day, how many have had it by then.
fn reached(run: &ContagionRun, users: u32) -> Vec<u32> {
    let mut counts = vec![0; run.counts.len()];
    run.first_infections(users).for_each(|infection| counts[infection.day as usize] += 1);
    (1..counts.len()).for_each(|day| counts[day] += counts[day - 1]);
    counts
}

/// The mean of the runs' curves, with their range.
fn line(name: &str, contagion: &Contagion, curve: &dyn Fn(&ContagionRun) -> Vec<u32>) -> Line {
    let (days, runs) = (contagion.runs[0].counts.len(), contagion.runs.len() as f64);
    let (mut sums, mut spread) = (vec![0.0; days], vec![[f64::INFINITY, 0.0]; days]);
    for run in &contagion.runs {
        for (day, count) in curve(run).into_iter().map(f64::from).enumerate() {
            sums[day] += count;
            spread[day] = [spread[day][0].min(count), spread[day][1].max(count)];
        }
    }
    Line { spread, ..Line::new(name, sums.into_iter().map(|sum| sum / runs).collect()) }
}

fn sentence(data: &Dataset, Contagion { report, runs, .. }: &Contagion) -> String {
    let OverRuns { mean, min, max, .. } = report.final_size;
    let (all, mean) = (counted(runs.len() as u64, "run"), percent(mean));
    let size = match runs.len() {
        1 => format!("It reached {mean} of the users."),
        _ if min == max => format!("It reached {mean} of the users in each of {all}."),
        _ => format!(
            "It reached {mean} of the users on average, and from {} to {} in {all}.",
            percent(min),
            percent(max)
        ),
    };
    let (peak, day) = (percent(report.peak.mean), decimal(report.peak_day.mean, 0));
    let has_spread = runs.iter().any(|run| run.infections.last().is_some_and(|it| it.day > 0));
    let course = match is_epidemic(data) {
        _ if !has_spread => "It never passed from its first cases to anyone else.".into(),
        true => format!("A run peaked around day {day}, with about {peak} infectious."),
        false => format!("The last user adopted it around day {day}."),
    };
    let links = if report.over_time { " It used the links of each day." } else { "" };
    let cut_short = match report.unfinished_runs {
        0 => String::new(),
        count => format!(
            " These figures end on day {}, when it could still spread in {}.",
            thousands(runs[0].counts.len() as u64 - 1),
            counted(count, "run")
        ),
    };
    format!("{size} {course}{cut_short}{links}")
}

pub(super) fn summary(data: &Dataset, view: &View) -> Option<ContagionSummary> {
    let contagion = data.contagion.as_deref()?;
    let mut report = contagion.report.clone();
    let reach = std::mem::take(&mut report.communities);
    let community =
        |(&at, rank): (&u32, u32)| (view.community_title(data, rank), reach[at as usize].reached);
    let last_day = |run: &ContagionRun| {
        let last_change = run.counts.windows(2).rposition(|days| days[0] != days[1]);
        let last_infection = run.infections.last().map_or(0, |infection| infection.day);
        last_change.map_or(0, |day| day as u32 + 1).max(last_infection)
    };
    Some(ContagionSummary {
        sentence: sentence(data, contagion),
        infectious: line(state_names(data)[State::Infectious as usize], contagion, &infectious),
        reached: line("Reached", contagion, &|run| reached(run, report.users)),
        last_day: contagion.runs.iter().map(last_day).max().unwrap_or_default(),
        communities: view.ranked.iter().zip(0..).take(CHARTED_COMMUNITIES).map(community).collect(),
        report,
    })
}
