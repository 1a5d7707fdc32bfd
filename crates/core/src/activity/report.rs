//! What the activity achieved, beside what was requested.

use serde::{Deserialize, Serialize};

use super::clock::Clock;
use super::columns::{Places, Topics};
use super::events::{Events, makers};
use super::settings::Totals;
use super::{ActivitySettings, PostKind};
use crate::measures::beside;
use crate::network::Target;
use crate::words::{decimal, percent, thousands};
use crate::{Quantity, Warning, WarningCode};

/// A share that misses its target by more than this gets a warning.
const TOLERANCE: f64 = 0.05;

/// The same for the minutes to an answer, as a factor. The median of few delays varies much by
/// chance, so the default is only judged from [`MIN_ANSWERS`] on.
const TOLERATED_FACTOR: f64 = 1.5;
const MIN_ANSWERS: f64 = 30.0;

/// What the activity achieved. It is saved in `report.json`, under `activity`.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct ActivityReport {
    /// The first day.
    pub start: String,
    /// How many days there are.
    pub days: u32,
    /// How many posts start a thread.
    pub posts: Target,
    /// How many comments there are.
    pub comments: Target,
    /// How many reshares there are.
    pub reshares: Target,
    /// How many likes there are.
    pub likes: Target,
    /// How many messages there are.
    pub messages: Target,
    /// The share of all events that the most active tenth made.
    pub concentration: Option<Target>,
    /// The share of messages that were answered.
    pub replies: Option<Target>,
    /// The median delay of those answers.
    pub reply_minutes: Option<Target>,
    /// The share of events with a place that were made away from home.
    pub away: Option<Target>,
    /// The attribute that the topics came from.
    pub topics: Option<String>,
    /// The attribute that the places came from.
    pub place: Option<String>,
    /// Where the result departs from what was asked.
    pub warnings: Vec<String>,
}

impl ActivityReport {
    pub(super) fn new(
        settings: &ActivitySettings,
        totals: Totals,
        events: &Events,
        clock: &Clock,
        places: &Places,
        topics: &Topics,
        users: u32,
    ) -> Self {
        let Events { posts, likes, messages } = events;
        let count = |requested: u64, achieved: usize| Target {
            requested: requested as f64,
            achieved: achieved as f64,
        };
        let of_kind = |kind| posts.iter().filter(|post| post.kind == kind).count();

        let share = |part: usize, whole: usize| (whole > 0).then(|| part as f64 / whole as f64);
        let delays = messages
            .iter()
            .filter_map(|message| Some(message.time - messages[message.reply_to? as usize].time));
        let mut delays = Vec::from_iter(delays);
        delays.sort_unstable();
        let placed = || makers(posts, likes, messages).filter(|(_, place)| place.is_some());
        let away = placed().filter(|&(user, place)| places.homes[user as usize] != place).count();
        Self {
            start: Quantity::Date(clock.start.day()).to_string(),
            days: clock.days(),
            posts: count(totals.posts, of_kind(PostKind::Post)),
            comments: count(totals.comments, of_kind(PostKind::Comment)),
            reshares: count(totals.reshares, of_kind(PostKind::Reshare)),
            likes: count(totals.likes, likes.len()),
            messages: count(totals.messages, messages.len()),
            concentration: beside(settings.concentration, events.concentration(users)),
            replies: beside(settings.replies, share(delays.len(), messages.len())),
            reply_minutes: beside(
                settings.reply_minutes,
                delays.get(delays.len() / 2).map(|&delay| f64::from(delay) / 60.0),
            ),
            away: beside(settings.away, share(away, placed().count())),
            topics: topics.column.map(|column| column.name.into()),
            place: places.attribute.clone(),
            warnings: Vec::new(),
        }
    }

    /// Each total with its name.
    pub fn totals(&self) -> [(&'static str, Target); 5] {
        [
            ("posts", self.posts),
            ("comments", self.comments),
            ("reshares", self.reshares),
            ("likes", self.likes),
            ("messages", self.messages),
        ]
    }

    /// Each share with a description of what it measures.
    pub fn shares(&self) -> impl Iterator<Item = (&'static str, Target)> {
        self.shares_by_key().map(|(_, name, target)| (name, target))
    }

    /// The same, each after the key of its setting.
    fn shares_by_key(&self) -> impl Iterator<Item = (&'static str, &'static str, Target)> {
        let all = [
            ("concentration", "events by the most active tenth", self.concentration),
            ("replies", "messages answered", self.replies),
            ("away", "events away from home", self.away),
        ];
        all.into_iter().filter_map(|(key, name, target)| Some((key, name, target?)))
    }

    /// The totals and shares that were missed, and the days that were left out.
    pub(super) fn find_warnings(&self, settings: &ActivitySettings, clock: &Clock) -> Vec<Warning> {
        let missed = |key: &str, message: String| {
            Warning::new(WarningCode::TargetNotMet, format!("activity.{key}"), message)
        };
        let mut warnings = Vec::new();
        for (key, Target { requested, achieved }) in self.totals() {
            if achieved < requested {
                let [achieved, requested] = [achieved as u64, requested as u64].map(thousands);
                let message = format!(
                    "There are {achieved} {key} instead of {requested}: too few users and links \
                     are there on these days."
                );
                warnings.push(missed(key, message));
            }
        }
        for (key, name, Target { requested, achieved }) in self.shares_by_key() {
            if (achieved - requested).abs() > TOLERANCE {
                let [achieved, requested] = [achieved, requested].map(percent);
                let message = format!(
                    "The share of {name} is {achieved} instead of {requested}, which is out of \
                     reach here."
                );
                warnings.push(missed(key, message));
            }
        }
        let answers = self.replies.map_or(0.0, |share| share.achieved * self.messages.achieved);
        if let Some(Target { requested, achieved }) = self.reply_minutes
            && (achieved / requested).max(requested / achieved) > TOLERATED_FACTOR
            && (answers >= MIN_ANSWERS || requested != ActivitySettings::default().reply_minutes)
        {
            let cause = match achieved < requested {
                true => "Later answers do not fit into these days, so take more of them.",
                false => "Answers wait for the hours in which users are active.",
            };
            let [achieved, requested] = [achieved, requested].map(|minutes| decimal(minutes, 1));
            let message = format!(
                "The median answer takes {achieved} minutes instead of {requested}. {cause}"
            );
            warnings.push(missed("reply_minutes", message));
        }
        if self.place.is_none() && settings.away != ActivitySettings::default().away {
            let message = "\"Away from home\" (activity.away) has no effect, because no attribute \
                says where users live.";
            warnings.push(Warning::new(WarningCode::NoEffect, "activity.away", message));
        }
        if clock.is_cut_short {
            let message = format!(
                "The activity covers only the first {} days of the history. Set its first day to \
                 cover a later part.",
                thousands(clock.days())
            );
            warnings.push(Warning::new(WarningCode::LimitReached, "activity.start", message));
        }
        warnings
    }
}
