use std::sync::Arc;

use serde_json::{Map, Value};
use throng_core::communities::CommunityMethod;
use throng_core::network::{NetworkModel, Wiring};
use throng_core::recipe::GALLERY;
use throng_core::words::missing_file;
use throng_core::{Problem, Recipe};
use throng_formats::lesson::Lesson;
use throng_formats::share::exploration::Exploration;
use throng_worker::messages::{Files, Job, LoadedFile};

use crate::browser;

/// Up to this size a run takes a fraction of a second, so it follows every edit.
const SMALL_USERS: u64 = 20_000;
const SMALL_LINKS: u64 = 200_000;
const SMALL_SPELLS: u64 = 600_000;
const SMALL_EVENTS: u64 = 500_000;
const SMALL_LINK_VISITS: u64 = 200_000_000;
const SMALL_FILE_BYTES: f64 = 4e6;
const LEAST_BYTES_A_USER: f64 = 10.0;

/// What the user has set up.
#[derive(Clone, Default, PartialEq)]
pub struct Work {
    pub recipe: Recipe,
    /// Files are kept even while the recipe does not use them, so that switching back finds them.
    pub files: Files,
    /// The settings of the models and methods that the user has switched away from, under keys such
    /// as `network.rmat`, and likewise of attributes and people.
    pub idle: Map<String, Value>,
    /// The open lesson, and the number of its scene. It is here so that undo takes it along, and is
    /// not saved.
    pub scene: Option<(Arc<Lesson>, usize)>,
    /// What the picture shows of the network. It is here for the same reason.
    pub exploration: Exploration,
}

impl Work {
    /// What the page opens with.
    pub fn first() -> Self {
        Self { recipe: GALLERY[0].recipe(), ..Self::default() }
    }

    /// Other work with this recipe, which may use the same files.
    pub fn with_recipe(mut self, recipe: Recipe) -> Self {
        self.forget_idle_people();
        Self { recipe, scene: None, exploration: Exploration::default(), ..self }
    }

    /// The same work at a scene of a lesson, whose recipe is left to the caller.
    pub fn at_scene(self, lesson: Arc<Lesson>, number: usize) -> Self {
        let exploration = lesson.scenes[number].exploration.clone();
        Self { scene: Some((lesson, number)), exploration, ..self }
    }

    /// The names of the network, the table of users and the communities that the recipe reads.
    pub fn file_names(&self) -> [&str; 3] {
        let [network, table] = match &self.recipe.network {
            NetworkModel::File(file) => [file.name.as_str(), &file.table],
            _ => ["", ""],
        };
        [
            network,
            table,
            if let CommunityMethod::File(file) = &self.recipe.communities {
                &file.name
            } else {
                ""
            },
        ]
    }

    /// The files that the recipe reads.
    pub fn used_files(&self) -> Files {
        let [network, table, communities] = self.file_names();
        let used =
            |file: &Option<LoadedFile>, name: &str| file.clone().filter(|file| file.name == name);
        Files {
            network: used(&self.files.network, network),
            table: used(&self.files.table, table),
            communities: used(&self.files.communities, communities),
        }
    }

    /// Whether the recipe holds the totals of a real network.
    pub fn is_look_alike(&self) -> bool {
        matches!(&self.recipe.network, NetworkModel::LookAlike(model) if model.real.users.is_some())
    }

    pub fn job(&self) -> Job {
        Job { recipe: self.recipe.to_value().to_string(), files: self.used_files(), opened: None }
    }

    pub fn problems(&self) -> Vec<Problem> {
        let mut problems = self.recipe.problems();
        let table = self.file_names()[1];
        if !table.is_empty() && self.used_files().table.is_none() {
            problems.push(Problem::new("network.table", missing_file("table of users", table)));
        }
        if problems.is_empty() && self.memory() > browser::memory_limit() {
            let message = format!(
                "this needs about {:.1} GB of memory, more than a tab can have here. Export the \
                 recipe and run it with the command: throng generate recipe.json --out data",
                self.memory() / 1e9
            );
            problems.push(Problem::new("network.model", message));
        }
        problems
    }

    fn file_bytes(&self) -> f64 {
        self.used_files().each().map(|file| file.blob.size()).sum()
    }

    /// Roughly the most memory that the worker will need, in bytes.
    pub fn memory(&self) -> f64 {
        self.recipe.memory() as f64 + 4.0 * self.file_bytes().min(3e8) + self.file_bytes()
    }

    pub fn is_small(&self) -> bool {
        let mut size = self.recipe.network.size();
        size.links += self.recipe.follows.as_ref().map_or(0, |it| it.fans(size.links));
        // A recipe does not say how many users its file has, so this guesses high.
        let users = size.users + (self.file_bytes() / LEAST_BYTES_A_USER) as u64;
        let links = size.links + (self.file_bytes() / LEAST_BYTES_A_USER) as u64;
        let (contagion, measures) = (&self.recipe.contagion, &self.recipe.measures);
        let follows_paths = measures.as_ref().is_some_and(|measures| measures.follows_paths());
        let visits = contagion.as_ref().map_or(0, |contagion| contagion.work(users, links))
            + if follows_paths { users * links } else { 0 };
        size.users <= SMALL_USERS
            && visits <= SMALL_LINK_VISITS
            && size.links <= SMALL_LINKS
            && size.spells <= SMALL_SPELLS
            && self
                .recipe
                .activity
                .as_ref()
                .is_none_or(|activity| activity.events(users) <= SMALL_EVENTS)
            && self.file_bytes() <= SMALL_FILE_BYTES
    }

    /// Equal for two works exactly when they have the same network and communities.
    pub fn structure(&self) -> impl PartialEq + Clone + Send + Sync + use<> {
        (
            self.recipe.seed,
            self.recipe.network.clone(),
            self.recipe.follows.clone(),
            self.recipe.communities.clone(),
            self.used_files(),
        )
    }
}

/// The path of the setting that decides how many links stay inside communities, if the model has
/// one. The flag is true if the setting counts the links between communities instead.
pub fn strength_setting(model: &NetworkModel) -> Option<(&'static str, bool)> {
    let mixing = Some(("network.mixing", true));
    match model {
        NetworkModel::Growth(model) if model.wiring != Wiring::Custom => {
            Some(("network.inside", false))
        }
        NetworkModel::Lfr(_) => mixing,
        NetworkModel::Abcd(model) if model.xi.is_none() => mixing,
        NetworkModel::Blocks(model) if model.matrix.is_empty() => mixing,
        _ => None,
    }
}
