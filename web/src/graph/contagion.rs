//! Plays a contagion's days under the picture, beside its curve.

use std::fmt::Write;
use std::sync::Arc;

use leptos::prelude::*;
use throng_core::words::thousands;
use throng_worker::messages::{Colouring, ContagionSummary, Paint};

use super::player::Player;
use crate::browser::prefers_stillness;
use crate::state::{App, app};

/// The curve's own units, which are stretched to its place.
const SIDE: f64 = 1000.0;

#[component]
pub(super) fn DayPlayer(paint: ReadSignal<Option<Arc<Paint>>>) -> impl IntoView {
    let App { runner, results, view, .. } = app();
    let summaries = results.both(|side| side.memo(|shown| shown.summary.contagion.clone()));
    let last = Memo::new(move |_| {
        let last =
            |summary: &Memo<Option<ContagionSummary>>| Some(summary.read().as_ref()?.last_day);
        summaries.iter().filter_map(last).max().unwrap_or_default()
    });
    let run = Memo::new(move |_| match paint.get()?.colouring {
        Colouring::Contagion(run, _) => Some(run),
        _ => None,
    });
    let runs = results.memo(|shown| shown.work.recipe.contagion.as_ref().map_or(1, |it| it.runs));
    let day = Memo::new(move |_| view.day.get().map_or(last.get(), |day| day.min(last.get())));
    let go = move |day: u32| view.day.set(Some(day).filter(|&day| day < last.get_untracked()));
    let is_playing = RwSignal::new(false);
    Effect::new(move || {
        if run.read().is_none() {
            is_playing.set(false);
        } else if view.is_play_due.get() && !runner.is_stale() {
            view.is_play_due.set(false);
            view.day.set((!prefers_stillness()).then_some(0));
            is_playing.set(!prefers_stillness());
        }
    });
    let curves = Memo::new(move |_| {
        let (before, now) = (summaries[0].read(), summaries[1].read());
        let now = now.as_ref().filter(|_| !view.hides_outcome())?;
        Some(Curves::of(now, before.as_ref(), &paint.get()?.curve, last.get()))
    });
    let part = move |part: fn(Curves) -> String| move || curves.get().map(part);
    let marker =
        move || format!("M{} 0V{SIDE}", SIDE * f64::from(day.get()) / f64::from(last.get().max(1)));
    let text = move || Some(format!("Day {}", day.get()));
    let run_text = move || format!("Run {} of {}", run.get().unwrap_or_default() + 1, runs.get());
    let next_run = move |_| view.run.set((run.get().unwrap_or_default() + 1) % runs.get().max(1));
    view! {
        <div
            class="timeline of-days"
            class:comparing=move || results.is_comparing()
            role="group"
            aria-label="Days of the contagion"
            hidden=move || run.read().is_none()
        >
            <small>{part(|curves| curves.key)}</small>
            <svg viewBox="0 0 1000 1000" preserveAspectRatio="none" aria-hidden="true">
                <path class="range" d=part(|curves| curves.range) />
                <path class="before" d=part(|curves| curves.before) />
                <path class="run" d=part(|curves| curves.run) />
                <path class="today" d=marker />
            </svg>
            <Player label="Day" id="days" at=day last=last go=go text=text is_playing=is_playing />
            <p>
                <strong>{text}</strong>
                <button type="button" class="plain" title="Show the next run" on:click=next_run>
                    {run_text}
                </button>
            </p>
        </div>
    }
}

/// The curves of the infectious as SVG paths, and a line on how to read them.
#[derive(Clone, PartialEq)]
struct Curves {
    run: String,
    range: String,
    before: String,
    key: String,
}

impl Curves {
    fn of(
        now: &ContagionSummary,
        before: Option<&ContagionSummary>,
        run: &[u32],
        last: u32,
    ) -> Self {
        let (spread, before) = (&now.infectious.spread, before.map(|it| &it.infectious.ys[..]));
        let heights = spread.iter().map(|[_, most]| most).chain(before.unwrap_or_default());
        let top = heights.copied().fold(1.0, f64::max);
        let points = |counts: &mut dyn Iterator<Item = f64>| {
            let point = |(count, day): (f64, u32)| {
                [SIDE * f64::from(day) / f64::from(last.max(1)), SIDE * (1.0 - count / top)]
            };
            Vec::from_iter(counts.zip(0..=last).map(point))
        };
        let [mut range, upper] = [0, 1].map(|end| points(&mut spread.iter().map(|ends| ends[end])));
        range.extend(upper.into_iter().rev());
        let dashed = if before.is_some() { " Dashed: the mean before." } else { "" };
        Self {
            run: path(&points(&mut run.iter().copied().map(f64::from))),
            range: path(&range),
            before: path(&points(&mut before.unwrap_or_default().iter().copied())),
            key: format!(
                "{}, up to {}. Line: this run. Band: all runs.{dashed}",
                now.infectious.name,
                thousands(top.round() as u64)
            ),
        }
    }
}

fn path(points: &[[f64; 2]]) -> String {
    points.iter().fold(String::new(), |mut path, [x, y]| {
        let command = if path.is_empty() { 'M' } else { 'L' };
        let _ = write!(path, "{command}{x:.0} {y:.0}");
        path
    })
}
