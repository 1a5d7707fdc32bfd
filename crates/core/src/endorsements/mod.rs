//! Skills that occur together as a matrix says (Pérez-Rosés and Sebé, "Synthetic generation of
//! social network data with endorsements"). A user holds a skill when a neighbour endorses it.

mod conflicts;
mod edit;
mod objective;
mod read;
mod search;
mod settings;
mod stage;

use serde::{Deserialize, Serialize};

pub use conflicts::CellConflict;
pub use settings::{MAX_SKILLS, SkillSettings};

use crate::communities::Communities;
use crate::network::Network;
use crate::problem::require;
use crate::sorting::sort_by_key;
use crate::{Problem, Random};
use objective::Objective;
use search::Search;

/// Who holds which skills. The endorsements themselves are drawn as they are asked for.
#[derive(Clone, Debug, PartialEq)]
pub struct Endorsements {
    /// Each user's skills, as bits.
    sets: Vec<u64>,
    endorsing: f64,
    seed: u64,
    /// What was achieved.
    pub report: SkillReport,
}

/// The skill matrix as achieved, beside the one requested.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct SkillReport {
    /// The skills' names.
    pub skills: Vec<String>,
    /// The mean squared difference between the two matrices.
    pub delta: f64,
    /// The same with the weights, which is what the search lowers.
    pub weighted_delta: f64,
    /// Cells that cannot all hold.
    pub conflicts: Vec<CellConflict>,
    /// How many users hold each skill.
    pub holders: Vec<u32>,
    /// The matrix that was asked for.
    pub requested: Vec<Vec<f64>>,
    /// The matrix that the endorsements give.
    pub achieved: Vec<Vec<f64>>,
    /// The weighted δ after some numbers of moves.
    pub convergence: Vec<(u64, f64)>,
}

/// The positions of a set's bits.
fn skills_in(mut set: u64) -> impl Iterator<Item = usize> + Clone {
    std::iter::from_fn(move || {
        let skill = (set != 0).then(|| set.trailing_zeros() as usize);
        set &= set.wrapping_sub(1);
        skill
    })
}

/// Those who can endorse a user: their neighbours, or in a directed network their followers.
fn endorsers(network: &Network, user: u32) -> impl Iterator<Item = u32> {
    let follows = move |&other: &u32| {
        network
            .outgoing
            .as_ref()
            .is_none_or(|arcs| network.graph.slot(other, user).is_some_and(|slot| arcs[slot]))
    };
    network.graph.neighbours(user).iter().copied().filter(follows)
}

impl Endorsements {
    /// Takes about O(users · skills²) time, and O(users · skills) space.
    fn generate(
        network: &Network,
        communities: &Communities,
        settings: &SkillSettings,
        seed: u64,
    ) -> Result<Self, Problem> {
        let users = network.graph.users();
        let eligible: Vec<u32> =
            (0..users).filter(|&user| endorsers(network, user).next().is_some()).collect();
        require!(
            !eligible.is_empty(),
            "endorsements",
            "endorsements run along links, and this network has none"
        );
        let objective = Objective::new(settings, users, eligible.len() as u32);
        let mut random = Random::new(seed, "skills");
        let mut search = Search::start(&objective, &mut random);
        search.run(settings);

        let Search { counts, sets, delta: weighted_delta, curve: convergence, .. } = search;
        let share = |row: usize, column: usize| {
            f64::from(counts[row][column])
                / f64::from(if row == column { users } else { counts[row][row].max(1) })
        };
        let achieved: Vec<Vec<f64>> = (0..counts.len())
            .map(|row| (0..counts.len()).map(|column| share(row, column)).collect())
            .collect();
        let gaps = achieved
            .iter()
            .flatten()
            .zip(settings.matrix.iter().flatten())
            .map(|(a, b)| (a - b) * (a - b));
        let report = SkillReport {
            skills: settings.skills.clone(),
            delta: gaps.sum::<f64>() / (counts.len() * counts.len()) as f64,
            weighted_delta,
            conflicts: conflicts::conflicts(
                settings,
                &achieved,
                users,
                eligible.len() as f64 / f64::from(users),
            ),
            holders: (0..counts.len()).map(|skill| counts[skill][skill]).collect(),
            requested: settings.matrix.clone(),
            achieved,
            convergence,
        };
        let assigner = SkillAssigner {
            network,
            communities,
            holders: &report.holders,
            random: Random::new(seed, "holders"),
        };
        Ok(Self {
            sets: assigner.assign(sets, eligible, settings.gathering),
            endorsing: settings.endorsing,
            seed,
            report,
        })
    }

    /// The skills that a user holds.
    pub fn skills_of(&self, user: u32) -> impl Iterator<Item = usize> + Clone + use<> {
        skills_in(self.sets[user as usize])
    }

    /// Whether a user holds a skill.
    pub fn holds(&self, user: u32, skill: usize) -> bool {
        self.sets[user as usize] >> skill & 1 == 1
    }

    /// Every endorsement as its source, its target and its skill, by target.
    pub fn each<'a>(&'a self, network: &'a Network) -> impl Iterator<Item = (u32, u32, usize)> {
        let held = (0..network.graph.users())
            .flat_map(|user| self.skills_of(user).map(move |skill| (user, skill)));
        held.flat_map(|(user, skill)| {
            self.endorsers(network, user, skill)
                .into_iter()
                .map(move |source| (source, user, skill))
        })
    }

    /// Who endorses a user for a skill, in rising order: nobody, unless they hold it.
    pub fn endorsers(&self, network: &Network, user: u32, skill: usize) -> Vec<u32> {
        if !self.holds(user, skill) {
            return Vec::new();
        }
        let mut random =
            Random::numbered(self.seed, "endorsers", user * MAX_SKILLS as u32 + skill as u32);
        let mut chosen: Vec<u32> = endorsers(network, user).collect();
        let first = random.pick(&chosen);
        chosen.retain(|&other| Some(other) == first || random.chance(self.endorsing));
        chosen
    }
}

/// Assigns the sets of skills to users. Any way of doing so gives the same matrix.
struct SkillAssigner<'a> {
    network: &'a Network,
    communities: &'a Communities,
    holders: &'a [u32],
    random: Random,
}

impl SkillAssigner<'_> {
    /// A share of the sets, sorted by their rarest skill, goes to users sorted by community. Of
    /// the rest, larger sets tend to go to users with more friends.
    fn assign(mut self, mut sets: Vec<u64>, mut users: Vec<u32>, gathering: f64) -> Vec<u64> {
        self.random.shuffle(&mut sets);
        self.random.shuffle(&mut users);
        let gathered = (gathering * users.len() as f64) as usize;
        // By their rarest skill, and those without any last.
        sets[..gathered].sort_by_cached_key(|&set| {
            let skills = skills_in(set).map(|skill| (self.holders[skill], skill));
            skills.min().unwrap_or((u32::MAX, usize::MAX))
        });
        sort_by_key(&mut users[..gathered], |&user| self.communities.of_user[user as usize]);
        sort_by_key(&mut sets[gathered..], |set| set.count_zeros());
        // Weighted sampling without replacement: each user's key is exponential, with their degree
        // as its rate.
        let key = |user: u32| {
            (self.random.exponential() / f64::from(self.network.graph.degree(user)), user)
        };
        let mut keyed: Vec<(f64, u32)> = users.drain(gathered..).map(key).collect();
        keyed.sort_by(|a, b| a.0.total_cmp(&b.0));
        users.extend(keyed.into_iter().map(|(_, user)| user));
        let mut dealt = vec![0; self.network.graph.users() as usize];
        users.into_iter().zip(sets).for_each(|(user, set)| dealt[user as usize] = set);
        dealt
    }
}
