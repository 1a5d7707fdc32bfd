//! The two sliders that stand beside the graph while it shows a contagion.

use leptos::prelude::*;
use throng::{ContagionModel, ContagionReport, ContagionSettings, Scaling};
use throng_core::words::{counted, decimal, percent};

use super::dials::Reading;
use crate::forms::{Select, Slider, Track};
use crate::state::{App, app, rankings_of};
use crate::wording::friend_or_contact;

const PROTECTED: &str = "Protected";

fn whole_percent(share: f64) -> String {
    match 100.0 * share {
        percent if !(1.0..=99.0).contains(&percent) => format!("{}%", decimal(percent, 1)),
        percent => format!("{percent:.0}%"),
    }
}

/// The setting that decides how easily it spreads.
#[derive(Clone, PartialEq)]
struct Ease {
    name: &'static str,
    path: &'static str,
    /// Its value in words.
    value: String,
    track: Track,
}

impl Ease {
    /// A threshold counts users who are each called a `source`. The track never shrinks from the
    /// one `before`, or its knob would jump during a drag.
    fn of(settings: &ContagionSettings, source: &str, before: Option<&Self>) -> Self {
        let ContagionSettings { chance, threshold, days_infectious, .. } = *settings;
        let (name, path, value, mut track) = match settings.model {
            ContagionModel::Threshold if threshold < 1.0 => {
                let value = format!("{} of {source}s", percent(threshold));
                ("Threshold", "contagion.threshold", value, Track(0.01, 0.99, 0.01))
            }
            ContagionModel::Threshold => {
                let friends = threshold.ceil();
                let track = Track(1.0, friends.max(6.0), 1.0);
                ("Threshold", "contagion.threshold", counted(friends as u64, source), track)
            }
            _ => {
                // Past this chance, most friends catch it in the course of an infection.
                let most = (10.0 * chance.max(1.0 / f64::from(days_infectious))).ceil() / 10.0;
                let factor =
                    if settings.scale_by == Scaling::Strength { " × strength" } else { "" };
                let value = format!("{}{factor} a day", percent(chance));
                ("Chance of passing it on", "contagion.chance", value, Track(0.0, most, 0.002))
            }
        };
        if let Some(before) = before.filter(|before| before.track.2 == track.2) {
            track.1 = track.1.max(before.track.1);
        }
        Self { name, path, value, track }
    }
}

#[component]
pub fn ContagionDials() -> impl IntoView {
    let App { document, results, view, .. } = app();
    let settings =
        Memo::new(move |_| document.work().read().recipe.contagion.clone().unwrap_or_default());
    let source = Memo::new(move |_| match &document.work().read().recipe {
        recipe if recipe.follows.is_some() => "followed user",
        recipe => friend_or_contact(recipe),
    });
    let ease = Memo::new(move |before| Ease::of(&settings.read(), source.get(), before));
    let figures = |figure: fn(&ContagionReport) -> f64| {
        results.both(|side| {
            side.memo(move |shown| {
                let contagion = shown.summary.contagion.as_ref().filter(|_| !view.hides_outcome());
                Some(figure(&contagion?.report))
            })
        })
    };
    let words = |words: fn(&ContagionReport) -> String| {
        results.memo(move |shown| {
            shown.summary.contagion.as_ref().map_or(String::new(), |it| words(&it.report))
        })
    };
    let range = words(|report| {
        let [least, most] = [report.final_size.min, report.final_size.max].map(whole_percent);
        if least == most { String::new() } else { format!("({least}–{most})") }
    });
    let rules = results.memo(move |shown| {
        let rules = [("random", "At random"), ("friends", "Friends of random users")];
        let highest = rankings_of(shown);
        Vec::from_iter(
            rules.map(|(key, name)| (key.into(), name.into())).into_iter().chain(highest),
        )
    });
    view! {
        <div class="dial" role="group" aria-label=move || ease.get().name>
            <div class="row">
                <strong>{move || ease.get().name}</strong>
                <small>{move || ease.get().value}</small>
            </div>
            <Slider
                path=move || ease.get().path.to_owned()
                track=move || ease.get().track
                label=move || ease.get().name.to_owned()
                resting=None
            />
            <Reading
                name="Reached"
                figures=figures(|report| report.final_size.mean)
                verdict=range
                format=whole_percent
            />
        </div>
        <div class="dial" role="group" aria-label=PROTECTED>
            <div class="row">
                <strong>{PROTECTED}</strong>
                <small>{move || percent(settings.read().protect.share)}</small>
                <Select
                    label="Whom to protect"
                    options=rules
                    value=move || settings.get().protect.by
                    choose=move |by: String| _ = document.set("contagion.protect.by", by.into())
                />
            </div>
            <Slider
                path="contagion.protect.share".to_owned()
                track=Track(0.0, 1.0, 0.01)
                label=PROTECTED.to_owned()
                resting=None
            />
            <Reading
                name="Peak"
                figures=figures(|report| report.peak.mean)
                verdict=words(|report| format!("on day {:.0}", report.peak_day.mean))
                format=whole_percent
            />
        </div>
    }
}
