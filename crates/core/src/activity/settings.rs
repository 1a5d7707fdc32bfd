//! The `activity` part of a recipe.

use serde::{Deserialize, Serialize};

use crate::problem::require;
use crate::settings::{Fields, Kind, Parameter, choices, settings};
use crate::words::{quoted, thousands};
use crate::{Problem, Quantity};

/// The most events that a data set may have.
pub const MAX_EVENTS: u64 = 50_000_000;
pub(super) const MAX_DAYS: u32 = 3660;
pub(super) const USUAL_DAYS: u32 = 30;
/// Rates are per month of this many days.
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

settings! {
    /// What users do, how much, and when.
    #[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
    #[non_exhaustive]
    pub struct ActivitySettings {
        /// A date such as 2026-01-31. If blank, the first day of the network's history if that has
        /// dates, and otherwise 2026-01-01.
        #[setting("First day", Kind::Text, expert)]
        pub start: String,
        /// Without a number, 30 days, or the length of the network's history if that has dates.
        #[setting("Days", Kind::WholeOrNull(1, MAX_DAYS as u64))]
        pub days: Option<u32>,
        /// For each user in 30 days, on average.
        #[setting("Posts", RATE)]
        pub posts: f64 = 5.0,
        /// For each user in 30 days, with the answers.
        #[setting("Private messages", RATE)]
        pub messages: f64 = 10.0,
        /// For each post.
        #[setting("Likes", RATE, expert)]
        pub likes: f64 = 3.0,
        /// For each post.
        #[setting("Comments", RATE, expert)]
        pub comments: f64 = 0.5,
        /// For each post.
        #[setting("Reshares", RATE, expert)]
        pub reshares: f64 = 0.25,
        /// The share of all activity that comes from the most active tenth of the users.
        #[setting("Share of the most active tenth", Kind::Number(0.1, 1.0), expert)]
        pub concentration: f64 = 0.6,
        /// When in the day and the week users are active.
        #[setting("Busiest", Rhythm::KIND)]
        pub rhythm: Rhythm = Rhythm::Evening,
        /// A weight for each hour of the day, or for the 168 of the week from Monday.
        #[setting("Your own rhythm", Kind::Numbers(0.0, 1e6), expert)]
        pub hours: Vec<f64>,
        /// How many posts or conversations a user starts in one go, on average.
        #[setting("Actions in a sitting", Kind::Number(1.0, 100.0), expert)]
        pub burst: f64 = 3.0,
        /// The share of private messages that get an answer.
        #[setting("Share answered", Kind::Number(0.0, 0.9), expert)]
        pub replies: f64 = 0.5,
        /// The median wait for an answer, and also for a like, a comment or a reshare.
        #[setting("Minutes to an answer", Kind::Number(0.1, 100_000.0), expert)]
        pub reply_minutes: f64 = 30.0,
        /// The share of mutual links along which only one side writes messages.
        #[setting("One-sided messaging", Kind::SHARE, expert)]
        pub one_way: f64 = 0.45,
        /// The attribute with users' interests. If blank, one such as Interests.
        #[setting("Topics from", Kind::Text, expert)]
        pub topics: String,
        /// The attribute that says where users live. If blank, one such as City or Neighbourhood.
        #[setting("Places from", Kind::Text)]
        pub place: String,
        /// The share of events that are made at another place, mostly a friend's.
        #[setting("Away from home", Kind::SHARE, expert)]
        pub away: f64 = 0.1,
        /// Posts seldom repeat, and have hashtags and mentions. Comments keep to their subject.
        #[setting("Varied text", Kind::Switch)]
        #[serde(default, skip_serializing_if = "std::ops::Not::not")]
        pub varied_text: bool,
    }
    form_starts_with: [
        "days", "posts", "messages", "rhythm", "place", "varied_text", "topics", "start", "likes", "comments",
        "reshares", "concentration", "burst", "replies", "reply_minutes", "one_way", "away",
    ]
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
            "these settings give {} events, and the limit is {}; take fewer days, posts or \
             messages",
            thousands(self.all()),
            thousands(MAX_EVENTS)
        );
        Ok(())
    }
}

const RATE: Kind = Kind::Number(0.0, 10_000.0);

impl ActivitySettings {
    /// Every key.
    pub const PARAMETERS: &[Parameter] = Self::FIELDS;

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
        let has_weight = self.hours.is_empty() || self.hours.iter().any(|&weight| weight > 0.0);
        require!(has_weight, "activity.hours", "at least one must be above 0");
        self.totals(users, self.days.unwrap_or(USUAL_DAYS)).check()
    }

    /// The first day, as days since 1970.
    pub(super) fn first_day(&self) -> Option<i32> {
        let Some(Quantity::Date(day)) = Quantity::parse(&self.start) else { return None };
        (1000..9000).contains(&crate::data::calendar_date(day).0).then_some(day)
    }

    /// How many events this many users would make, unless a dated history decides the number of
    /// days.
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
