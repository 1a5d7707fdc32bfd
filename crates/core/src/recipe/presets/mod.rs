//! Ready-made recipes.

mod papers;

pub(super) use papers::PAPERS;

use super::Recipe;
use crate::Problem;
use crate::network::NetworkModel;
use crate::words::{json_or_text, quoted, suggestion};

/// A ready-made recipe.
#[derive(Clone, Copy, Debug)]
pub struct Preset {
    /// What `--preset` calls it.
    pub name: &'static str,
    /// What the gallery calls it.
    pub title: &'static str,
    /// A sentence about it.
    pub description: &'static str,
    /// A recipe, or the name of another preset under `like` with changes by path under `but`.
    json: &'static str,
}

/// Every preset: those of the gallery, and then the papers' experiments.
pub fn presets() -> impl Iterator<Item = &'static Preset> + Clone {
    GALLERY.iter().chain(PAPERS)
}

/// Small starting points. The first is what the page opens with.
#[doc(hidden)]
pub const GALLERY: &[Preset] = &[
    Preset {
        name: "town",
        title: "A small town",
        description: "1,000 believable people with names, ages and jobs. The page opens with this.",
        json: include_str!("town.json"),
    },
    Preset {
        name: "social-app",
        title: "A social app",
        description: "The town with a month of posts, likes and messages, to fill a database.",
        json: r#"{ "like": "town", "but": { "network.snapshots": 0, "activity": {} } }"#,
    },
    Preset {
        name: "microblog",
        title: "A microblog",
        description: "Followers and celebrities, with a month of posts, hashtags and mentions.",
        json: r#"{ "like": "social-app", "but": { "follows": {}, "activity.varied_text": true,
            "activity.messages": 3, "activity.likes": 5, "activity.reshares": 0.2 } }"#,
    },
    Preset {
        name: "society",
        title: "A society",
        description: "1,000 people in families, classes, teams and circles of friends, on a map.",
        json: r#"{ "network": { "model": "society" } }"#,
    },
    Preset {
        name: "default",
        title: "The bare defaults",
        description: "1,000 users in distinct communities, with MEDICI's attributes. An empty \
                      recipe gives this.",
        json: "{}",
    },
    Preset {
        name: "medici",
        title: "MEDICI classic",
        description: "1,000 users on an R-MAT network, with MEDICI's eleven attributes and \
                      ten profiles.",
        json: r#"{ "network": { "model": "rmat" },
            "communities": { "method": "louvain", "count": 10 } }"#,
    },
    Preset {
        name: "campus",
        title: "A campus",
        description: "1,200 students in six circles, with subjects, years, housing and pastimes.",
        json: include_str!("campus.json"),
    },
    Preset {
        name: "workplace",
        title: "A workplace",
        description: "400 colleagues in five teams, across four offices.",
        json: include_str!("workplace.json"),
    },
    Preset {
        name: "karate",
        title: "Zachary's karate club",
        description: "The 78 real friendships of Zachary (1977), with invented belts and habits.",
        json: include_str!("karate.json"),
    },
    Preset {
        name: "epicnet-small",
        title: "A network in time",
        description: "Some 400 users who sign up, leave and return, in communities that overlap.",
        json: r#"{ "network": { "model": "epicnet", "population": 900, "steps": 60, "attempts": 1,
            "sign_up": 0.2, "quit": 0.03, "new_communities": 0.015, "community_size": 8, "join":
            0.01, "leave": 0.02, "unlink": 0.3 } }"#,
    },
    Preset {
        name: "linkedin",
        title: "A professional network",
        description: "1,493 users who endorse each other for five skills, as measured on LinkedIn.",
        json: r#"{ "network": { "model": "arrival", "users": 1493, "arrivals": "constant" },
            "endorsements": { } }"#,
    },
];

impl Preset {
    /// Its recipe.
    pub fn recipe(&self) -> Recipe {
        self.read().expect("the tests read every preset")
    }

    fn read(&self) -> Result<Recipe, Problem> {
        let json = json_or_text(self.json);
        let Some(other) = json["like"].as_str() else { return Recipe::from_value(&json) };
        let mut changes = json["but"].as_object().into_iter().flatten();
        changes.try_fold(Recipe::preset(other)?, |recipe, (path, value)| {
            recipe.with(path, value.clone())
        })
    }
}

pub(super) fn find(name: &str) -> Result<&'static Preset, Problem> {
    presets().find(|preset| preset.name == name).ok_or_else(|| {
        let advice = match NetworkModel::VARIANTS.iter().any(|model| model.key == name) {
            true => "that is a model, so give it as the network's model instead".into(),
            false => suggestion(name, presets().map(|preset| preset.name)),
        };
        Problem::new("", format!("there is no preset {}; {advice}", quoted(name)))
    })
}
