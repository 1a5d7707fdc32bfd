//! The `contagion` part of a recipe.

use serde::{Deserialize, Serialize};
use serde_json::json;

use crate::network::Size;
use crate::problem::require;
use crate::settings::{Fields, Kind, Node, Unused, choices, settings, unused_if};
use crate::words::thousands;
use crate::{MAX_USERS, Problem};

const MAX_DAYS: u64 = 10_000;
/// The most rows that the tables `contagion` and `infections` may be able to reach.
const MAX_DAILY_ROWS: u64 = 5_000_000;
const MAX_INFECTIONS: u64 = 50_000_000;
/// The most times that all runs together may have to try a link, which takes a few minutes.
const MAX_TRIALS: u64 = 100_000_000_000;
pub(super) const RANDOM: &str = "random";
pub(super) const FRIENDS: &str = "friends";

choices! {
    /// The rule by which it spreads.
    ContagionModel {
        Epidemic "epidemic" "Epidemic: one friend is enough",
        Threshold "threshold" "Threshold: it takes several",
    }
}

choices! {
    /// What makes some links likelier to pass it on than others.
    Scaling {
        Equal "none" "Nothing",
        Weight "weight" "Likeness (weight)",
        InputWeight "input_weight" "The file's weights (input_weight)",
        Strength "strength" "A society's strengths (strength)",
    }
}

choices! {
    /// The links that it spreads along, in a network with a history.
    LinksUsed {
        Auto "auto" "Automatic",
        Final "final" "Those of the final network",
        OverTime "over-time" "Those that exist on the day",
    }
}

settings! {
    /// Who has it on day 0.
    #[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
    #[non_exhaustive]
    pub struct FirstCases in "first_cases" {
        /// How many users have it on day 0.
        #[setting("First cases", Kind::Whole(1, MAX_USERS as u64))]
        pub count: u32 = 5,
        /// "random", "friends" for random friends of random users, or a column or measure, whose
        /// highest users are taken.
        #[setting("Choose first cases by", Kind::Text, expert)]
        pub by: String = RANDOM.into(),
        /// These users have it on day 0, instead of chosen ones.
        #[setting("Ids of the first cases", Kind::Texts, expert)]
        pub ids: Vec<String>,
    }
}

settings! {
    /// Who is immune from the start.
    #[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
    #[non_exhaustive]
    pub struct Protection in "protect" {
        /// The share of users who are immune from the start, as if vaccinated.
        #[setting("Protected", Kind::SHARE)]
        pub share: f64,
        /// "random", "friends" for random friends of random users, or a column or measure, whose
        /// highest users are taken.
        #[setting("Protect by", Kind::Text)]
        pub by: String = RANDOM.into(),
    }
}

settings! {
    /// How a disease, a rumour or a habit spreads along the links.
    #[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
    #[non_exhaustive]
    pub struct ContagionSettings {
        /// A disease or a rumour can pass from one friend. A habit may need several.
        #[setting("Kind of contagion", ContagionModel::KIND)]
        pub model: ContagionModel,
        /// The chance that an infectious user passes it to a friend on one day. "Scale the chance
        /// by" can multiply it by each link's weight or strength.
        #[setting("Chance", Kind::SHARE, only_with("model", "epidemic"))]
        pub chance: f64 = 0.05,
        /// How many days pass between catching it and being infectious.
        #[setting("Days latent", Kind::Whole(0, MAX_DAYS), only_with("model", "epidemic"), expert)]
        pub days_latent: u32,
        /// How many days a user can pass it on. One day is the usual model of a rumour.
        #[setting("Days infectious", Kind::Whole(1, MAX_DAYS), only_with("model", "epidemic"))]
        pub days_infectious: u32 = 4,
        /// How many days pass before a user can catch it again. Without a number, they never can.
        #[setting(
            "Days immune", Kind::WholeOrNull(0, MAX_DAYS), only_with("model", "epidemic"), expert
        )]
        pub days_immune: Option<u32>,
        /// How many friends must have adopted it before a user does. A value below 1 is a share of
        /// the user's friends.
        #[setting("Threshold", Kind::Number(0.001, 1e6), only_with("model", "threshold"))]
        pub threshold: f64 = 2.0,
        /// Who has it on day 0.
        #[setting(group)]
        pub first_cases: FirstCases,
        /// Who is immune from the start.
        #[setting(group)]
        pub protect: Protection,
        /// The kinds of link that carry nothing: "inside" or "between" communities, or in a society
        /// such kinds as "classmate", and "visits" for kin who live apart.
        #[setting("Closed links", Kind::Texts, expert)]
        pub without: Vec<String>,
        /// Multiplies the chance on each link. A file's weights count as a share of the highest.
        #[setting("Scale the chance by", Scaling::KIND, only_with("model", "epidemic"), expert)]
        pub scale_by: Scaling,
        /// For a network with a history. Automatic uses the links that exist on each day, unless
        /// the history only shows how a model grew its network.
        #[setting("Links used", LinksUsed::KIND, expert)]
        pub links: LinksUsed,
        /// The last day that is simulated.
        #[setting("Days to follow", Kind::Whole(1, MAX_DAYS), expert)]
        pub days: u32 = 120,
        /// How many times it is simulated, each time with new random draws.
        #[setting("Runs", Kind::Whole(1, 10_000), expert)]
        pub runs: u32 = 20,
    }
}

impl ContagionSettings {
    /// Reads the settings. `first_cases` may also be just a number, or just a list of ids.
    pub(super) fn from_node(node: &Node) -> Result<Self, Problem> {
        let mut value = node.value.clone();
        if let Some(first) = value.get_mut("first_cases").filter(|first| !first.is_object()) {
            require!(
                *first != json!([]),
                "contagion.first_cases",
                "the list needs at least one id"
            );
            let key = if first.is_array() { "ids" } else { "count" };
            *first = json!({ key: first.take() });
        }
        Node { value: &value, path: node.path.clone() }.settings(Self::FIELDS, &[])
    }

    pub(super) fn without_effect(&self) -> Vec<Unused> {
        let (is_epidemic, chosen) = (self.is_epidemic(), ["first_cases.count", "first_cases.by"]);
        [
            unused_if(!self.first_cases.ids.is_empty(), &chosen, "the first cases' ids are given"),
            unused_if(self.protect.share == 0.0, &["protect.by"], "nobody is protected"),
            unused_if(
                is_epidemic && self.chance == 0.0,
                &["days_latent", "without", "scale_by", "links"],
                "the chance is 0",
            ),
        ]
        .concat()
    }

    pub(super) fn is_epidemic(&self) -> bool {
        self.model == ContagionModel::Epidemic
    }

    /// How often one user can catch it in a run.
    fn episodes(&self) -> u64 {
        let cycle = |immune: u32| self.days_infectious + immune + 1;
        let again = self.days_immune.filter(|_| self.is_epidemic());
        again
            .map_or(1, |immune| u64::from(1 + self.days.div_ceil(cycle(immune) + self.days_latent)))
    }

    /// The most rows that the table `infections` can have for this many users.
    pub(super) fn most_infections(&self, users: u64) -> u64 {
        u64::from(self.runs) * users * self.episodes()
    }

    /// A rough bound on the work for a network of this size, in trials of a link.
    #[doc(hidden)]
    pub fn work(&self, users: u64, links: u64) -> u64 {
        let days = if self.is_epidemic() { self.days_infectious.into() } else { 1 };
        let days = u64::from(self.days).min(days * self.episodes());
        u64::from(self.runs) * (days * 2 * links + 20 * (users + u64::from(self.days)))
    }

    /// Refuses what could not be held in memory, or would take too long.
    pub(super) fn check_size(&self, Size { users, links, .. }: Size) -> Result<(), Problem> {
        let tables = [
            ("contagion", u64::from(self.runs) * u64::from(self.days + 1), MAX_DAILY_ROWS),
            ("infections", self.most_infections(users), MAX_INFECTIONS),
        ];
        for (table, rows, limit) in tables {
            require!(
                rows <= limit,
                "contagion.runs",
                "the table {table} could reach {} rows, and the limit is {}; take fewer runs or \
                 days",
                thousands(rows),
                thousands(limit)
            );
        }
        check_work(self.work(users, links))
    }
}

pub(super) fn check_work(trials: u64) -> Result<(), Problem> {
    require!(
        trials <= MAX_TRIALS,
        "contagion.runs",
        "the runs could try a link {} times, and the limit is {}; take fewer runs or days",
        thousands(trials),
        thousands(MAX_TRIALS)
    );
    Ok(())
}
