//! The `activity` part of a recipe.

use serde::{Deserialize, Serialize};

use crate::problem::require;
use crate::settings::{Kind, Node, Parameter, choices};
use crate::words::{quoted, thousands};
use crate::{Problem, Quantity};

/// The most events that a data set may have.
pub const MAX_EVENTS: u64 = 50_000_000;
pub(super) const MOST_DAYS: u32 = 3660;
pub(super) const USUAL_DAYS: u32 = 30;
/// Rates are for a month of so many days.
const MONTH: f64 = 30.0;

choices! {
    /// When in the day and the week users are active.
    Rhythm {
        Evening "evening" "Evenings",
        Office "office" "Office hours",
        Students "students" "Late at night, as students",
        Flat "flat" "The same at all hours",
    }
}

/// What users do, how much, and when.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct ActivitySettings {
    /// The first day, as `2026-01-31`. Blank for that of a dated history, or else a fixed day.
    pub start: String,
    /// How long it goes on. `None` for as long as a dated history, or else 30.
    pub days: Option<u32>,
    /// For each user in 30 days.
    pub posts: f64,
    /// Likewise.
    pub messages: f64,
    /// For each post.
    pub likes: f64,
    /// Likewise.
    pub comments: f64,
    /// Likewise.
    pub reshares: f64,
    /// The share of all events that the most active tenth make.
    pub concentration: f64,
    /// When users are active.
    pub rhythm: Rhythm,
    /// Instead, a weight for each hour of the day, or of the week from Monday.
    pub hours: Vec<f64>,
    /// The mean number of posts or conversations that one sitting starts.
    pub burst: f64,
    /// The share of messages that are answered.
    pub replies: f64,
    /// The median delay of an answer or a reaction.
    pub reply_minutes: f64,
    /// The share of mutual links along which only one side writes.
    pub one_way: f64,
    /// The attribute that topics come from, or blank to choose one by its name.
    pub topics: String,
    /// Likewise for places.
    pub place: String,
    /// The share of events that are made away from home.
    pub away: f64,
}

impl Default for ActivitySettings {
    fn default() -> Self {
        Self {
            start: String::new(),
            days: None,
            posts: 5.0,
            messages: 10.0,
            likes: 3.0,
            comments: 0.5,
            reshares: 0.25,
            concentration: 0.6,
            rhythm: Rhythm::Evening,
            hours: Vec::new(),
            burst: 3.0,
            replies: 0.5,
            reply_minutes: 30.0,
            one_way: 0.45,
            topics: String::new(),
            place: String::new(),
            away: 0.1,
        }
    }
}

/// How many events of each kind are asked for.
#[derive(Clone, Copy)]
pub(super) struct Totals {
    pub posts: u64,
    pub comments: u64,
    pub reshares: u64,
    pub likes: u64,
    pub messages: u64,
}

impl Totals {
    fn all(self) -> u64 {
        self.posts + self.comments + self.reshares + self.likes + self.messages
    }

    pub fn check(self) -> Result<(), Problem> {
        require!(
            self.all() <= MAX_EVENTS,
            "activity.days",
            "these settings give {} events, and the limit is {}; take fewer days, posts or messages",
            thousands(self.all()),
            thousands(MAX_EVENTS)
        );
        Ok(())
    }
}

const RATE: Kind = Kind::Number(0.0, 10_000.0);

impl ActivitySettings {
    /// Every key.
    pub const PARAMETERS: &[Parameter] = &[
        Parameter::new(
            "days",
            "Days",
            Kind::WholeOrNull(1, MOST_DAYS as u64),
            "Without a number, 30, or as long as a dated history.",
        ),
        Parameter::new("posts", "Posts", RATE, "For each user in 30 days, on average."),
        Parameter::new(
            "messages",
            "Private messages",
            RATE,
            "For each user in 30 days, with the answers.",
        ),
        Parameter::new(
            "rhythm",
            "Busiest",
            Rhythm::KIND,
            "When in the day and the week users are active.",
        ),
        Parameter::new(
            "place",
            "Places from",
            Kind::Text,
            "The attribute that says where users live. If blank, one such as City or Neighbourhood.",
        ),
        Parameter::new(
            "topics",
            "Topics from",
            Kind::Text,
            "The attribute with users' interests. If blank, one such as Interests.",
        )
        .expert(),
        Parameter::new(
            "start",
            "First day",
            Kind::Text,
            "As 2026-01-31. If blank, the first of a dated history, or else 2026-01-01.",
        )
        .expert(),
        Parameter::new("likes", "Likes", RATE, "For each post.").expert(),
        Parameter::new("comments", "Comments", RATE, "For each post.").expert(),
        Parameter::new("reshares", "Reshares", RATE, "For each post.").expert(),
        Parameter::new(
            "concentration",
            "Share of the most active tenth",
            Kind::Number(0.1, 1.0),
            "How much of everything they make.",
        )
        .expert(),
        Parameter::new(
            "burst",
            "Actions in a sitting",
            Kind::Number(1.0, 100.0),
            "How many posts or conversations a user starts in one go, on average.",
        )
        .expert(),
        Parameter::new(
            "replies",
            "Share answered",
            Kind::Number(0.0, 0.9),
            "Of the private messages.",
        )
        .expert(),
        Parameter::new(
            "reply_minutes",
            "Minutes to an answer",
            Kind::Number(0.1, 100_000.0),
            "The median, also for likes, comments and reshares.",
        )
        .expert(),
        Parameter::new(
            "one_way",
            "One-way links",
            Kind::SHARE,
            "The share of mutual links along which only one side writes messages.",
        )
        .expert(),
        Parameter::new(
            "away",
            "Away from home",
            Kind::SHARE,
            "The share of events that are made at another place, mostly a friend's.",
        )
        .expert(),
        Parameter::new(
            "hours",
            "Your own rhythm",
            Kind::Numbers(0.0, 1e6),
            "A weight for each hour of the day, or for the 168 of the week from Monday.",
        )
        .expert(),
    ];

    pub(crate) fn check(&self, users: u64) -> Result<(), Problem> {
        require!(
            self.start.is_empty() || self.first_day().is_some(),
            "activity.start",
            "it must be a day from the year 1000 to 8999, as 2026-01-31, not {}",
            quoted(&self.start)
        );
        require!(
            [0, 24, 168].contains(&self.hours.len()),
            "activity.hours",
            "it needs 24 numbers or 168, not {}",
            self.hours.len()
        );
        let has_weight = self.hours.is_empty() || self.hours.iter().any(|&own| own > 0.0);
        require!(has_weight, "activity.hours", "at least one must be above 0");
        self.totals(users, self.days.unwrap_or(USUAL_DAYS)).check()
    }

    /// As days since 1970.
    pub(super) fn first_day(&self) -> Option<i32> {
        let Some(Quantity::Date(day)) = Quantity::parse(&self.start) else { return None };
        (1000..9000).contains(&crate::data::calendar_date(day).0).then_some(day)
    }

    /// How many events so many users would make, unless a dated history gives the days.
    pub fn events(&self, users: u64) -> u64 {
        self.totals(users, self.days.unwrap_or(USUAL_DAYS)).all()
    }

    pub(super) fn totals(&self, users: u64, days: u32) -> Totals {
        let [posts, messages] = [self.posts, self.messages]
            .map(|rate| (rate * users as f64 * f64::from(days) / MONTH).round());
        let [likes, comments, reshares] =
            [self.likes, self.comments, self.reshares].map(|rate| (rate * posts).round() as u64);
        Totals { posts: posts as u64, comments, reshares, likes, messages: messages as u64 }
    }
}

pub(crate) fn read_settings(node: &Node) -> Result<ActivitySettings, Problem> {
    node.settings(ActivitySettings::PARAMETERS, &[])
}
