//! Networks: what they hold, and the models that make them.

mod abcd;
mod arrival;
mod benchmark;
mod blocks;
mod builder;
mod epicnet;
mod file;
mod growing;
mod growth;
mod karate;
mod lfr;
mod look_alike;
mod preferential;
mod rmat;
mod small_world;
mod society;
mod uniform;

use std::sync::Arc;

pub use abcd::Abcd;
pub use arrival::{Arrival, Arrivals, Site};
pub use benchmark::PowerLaws;
pub use blocks::Blocks;
pub use builder::{Merged, NetworkBuilder};
pub use epicnet::Epicnet;
pub(crate) use file::HEADER;
pub use file::{Answer, Dates, Decimal, Direction, Ids, NetworkFile, Period, Separator, Shape};
pub use growth::{Closure, FirstLink, Growth, Mechanisms, Wiring};
pub use karate::Karate;
pub use lfr::Lfr;
pub use look_alike::{
    CommunityRows, ComponentRows, DegreeClasses, DegreeRows, LookAlikeModel, RealFigures, Steered,
};
pub use preferential::Preferential;
pub use rmat::Rmat;
pub use small_world::SmallWorld;
#[doc(hidden)]
pub use society::SOCIETY_COLUMNS;
pub use society::{Country, SocietyModel, SocietyView};
pub use uniform::Uniform;

#[doc(hidden)]
pub use crate::data::{Group, Household, LinkKind, LinkKinds, Resident, Society, Tie};
pub use crate::data::{
    Link, Network, SocietyReport, Target, UserColumn, UserTable, UserTableBuilder,
};
use crate::graph::pairs_among;
use crate::measures::rounded;
use crate::memo::{Earlier, StageInputs};
use crate::problem::require;
use crate::settings::{Kind, Parameter, variants};
use crate::words::{counted, decimal, thousands};
use crate::{MAX_LINKS, MAX_USERS, Problem, Random, WarningCode};

variants! {
    /// Where a recipe's network comes from.
    NetworkModel by "model",
    {
        pub(crate) fn generate(context: Context) -> Result<Arc<Network>, Problem>;
        /// How large the network will be. That of a file is unknown, and given as 0.
        pub fn size() -> Size;
    }
    "growth" => Growth(Growth),
    "society" => Society(Box<SocietyModel>),
    "rmat" => Rmat(Rmat),
    "epicnet" => Epicnet(Epicnet),
    "arrival" => Arrival(Arrival),
    "lfr" => Lfr(Lfr),
    "abcd" => Abcd(Abcd),
    "blocks" => Blocks(Blocks),
    "random" => Uniform(Uniform),
    "small-world" => SmallWorld(SmallWorld),
    "preferential" => Preferential(Preferential),
    "look-alike" => LookAlike(Box<LookAlikeModel>),
    "karate" => Karate(Karate),
    "file" => File(NetworkFile),
}

impl NetworkModel {
    /// Whether its history only shows how the model grew the network, which is then the result.
    #[doc(hidden)]
    pub fn only_grows(&self) -> bool {
        matches!(self, Self::Growth(_) | Self::Arrival(_) | Self::Preferential(_))
    }

    /// Sets `links` to what `mean_degree` asks for, if that is given.
    pub(crate) fn settle_links(&mut self) {
        if let Self::Growth(Growth { users, links, mean_degree, .. })
        | Self::Rmat(Rmat { users, links, mean_degree, .. })
        | Self::Uniform(Uniform { users, links, mean_degree }) = self
        {
            *links = links_for(*users, *links, *mean_degree).min(MAX_LINKS);
        } else if let Self::LookAlike(model) = self {
            model.links = links_for(model.users, model.links, model.mean_degree).min(MAX_LINKS);
        }
    }
}

/// How large a network will be, roughly.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Size {
    /// How many users it will have.
    pub users: u64,
    /// How many links it will have.
    pub links: u64,
    /// How many spells its history will have.
    pub spells: u64,
}

impl Size {
    /// The size of a network that only ever grows.
    fn of(users: u32, links: u32, has_history: bool) -> Self {
        let (users, links) = (users.into(), links.into());
        Self { users, links, spells: if has_history { users + links } else { 0 } }
    }
}

#[derive(PartialEq)]
pub(crate) struct NetworkInputs {
    model: NetworkModel,
    seed: u64,
    loaded: Option<Earlier<Network>>,
}

impl NetworkInputs {
    /// Only the model `file` depends on the loaded network, and only the others on the seed.
    pub fn new(model: &NetworkModel, seed: u64, loaded: Option<&Arc<Network>>) -> Self {
        let loaded = loaded.filter(|_| matches!(model, NetworkModel::File(_))).map(Earlier::from);
        let mut model = model.clone();
        model.settle_links();
        Self { model, seed: if loaded.is_some() { 0 } else { seed }, loaded }
    }
}

impl StageInputs for NetworkInputs {
    type Output = Network;

    fn compute(&self) -> Result<Arc<Network>, Problem> {
        self.compute_in_steps(&mut |_| {})
    }

    fn compute_in_steps(&self, progress: &mut dyn FnMut(f64)) -> Result<Arc<Network>, Problem> {
        let random = Random::new(self.seed, "network");
        let loaded = self.loaded.as_ref().map(Earlier::get);
        self.model.generate(Context { random, loaded: loaded.as_ref(), progress })
    }
}

/// What a model has to work with, besides its settings.
pub(crate) struct Context<'a> {
    pub random: Random,
    pub loaded: Option<&'a Arc<Network>>,
    /// A slow model calls this with the share that is done.
    pub progress: &'a mut dyn FnMut(f64),
}

const USERS: Parameter = Parameter::new(
    "users",
    "Users",
    Kind::Whole(1, MAX_USERS as u64),
    "How many people there are.",
)
.symbol("n");

const LINKS: Parameter = Parameter::new(
    "links",
    "Links",
    Kind::Whole(0, MAX_LINKS as u64),
    "How many pairs of users are friends.",
)
.symbol("m");

const MEAN_DEGREE: Parameter = Parameter::new(
    "mean_degree",
    "Friends for each user",
    Kind::NumberOrNull(0.0, MAX_USERS as f64),
    "On average. With a number here, the number of links grows with the number of users. Setting \
     the links clears it.",
)
.expert();

/// The links that `mean_degree` asks for, or else those given.
fn links_for(users: u32, links: u32, mean_degree: Option<f64>) -> u32 {
    mean_degree.map_or(links, |degree| (f64::from(users) * degree / 2.0).round() as u32)
}

/// Draws a free user with `draw`. If few are free, drawing might never end, so after a while it
/// picks from a list of all free users.
fn draw_user(
    users: u32,
    random: &mut Random,
    draw: impl Fn(&mut Random) -> u32,
    is_free: impl Fn(u32) -> bool,
) -> Option<u32> {
    const MAX_DRAWS: u32 = 100;
    (0..MAX_DRAWS)
        .map(|_| draw(random))
        .find(|&user| is_free(user))
        .or_else(|| random.pick(&Vec::from_iter((0..users).filter(|&user| is_free(user)))))
}

impl Network {
    pub(crate) fn note_target(&mut self, key: &str, requested: f64, achieved: f64) {
        let target = Target { requested: rounded(requested), achieved: rounded(achieved) };
        self.targets.insert(key.into(), target);
    }

    /// Where another setting decided the mixing, the target is what that one implies. If the mixing
    /// was changed all the same, the report has to show what was asked.
    fn note_unused_mixing(&mut self, mixing: f64, default: f64) {
        if let Some(target) = self.targets.get_mut("mixing").filter(|_| mixing != default) {
            target.requested = rounded(mixing);
        }
    }

    fn note_links(&mut self, requested: u64) {
        self.note_target("links", requested as f64, self.graph.links().into());
    }

    /// Warns of very few links. It is easy to raise the users and forget the links.
    fn warn_if_sparse(&mut self, users: u32, links: u32) {
        if links < users / 2 {
            let message = format!(
                "With only {} for {}, many users have no friends. Social networks have several \
                 links for each user.",
                counted(links, "link"),
                counted(users, "user")
            );
            self.warn(WarningCode::SparseNetwork, "network.links", message);
        }
    }
}

fn check_room(users: u32, links: u32, mean_degree: Option<f64>) -> Result<(), Problem> {
    if let Some(degree) = mean_degree {
        let most =
            f64::from(users.saturating_sub(1)).min(2.0 * f64::from(MAX_LINKS) / f64::from(users));
        require!(
            degree <= most,
            "network.mean_degree",
            "{} can have at most {} friends each, not {degree}",
            counted(users, "user"),
            decimal(most, 2)
        );
        return Ok(());
    }
    require!(
        u64::from(links) <= pairs_among(users),
        "network.links",
        "there are more links ({}) than pairs: {} can have at most {}",
        thousands(links),
        counted(users, "user"),
        counted(pairs_among(users), "link")
    );
    Ok(())
}
