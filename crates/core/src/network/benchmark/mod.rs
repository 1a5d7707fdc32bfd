//! What the benchmark models share: degrees and sizes from power laws, and links by the
//! configuration model.

mod degrees;
mod pairing;
mod seating;
mod sizes;

use serde::{Deserialize, Serialize};

pub(super) use degrees::Degrees;
pub(super) use pairing::Pairing;
pub(super) use seating::seat;

use super::{Network, Size, USERS, check_room, links_for};
use crate::data::Cover;
use crate::graph::{Groups, Labels};
use crate::problem::require;
use crate::settings::{Kind, Parameter, settings};
use crate::words::{counted, decimal, thousands};
use crate::{MAX_USERS, Problem, Random, WarningCode};

/// A mixing this close to its target is accepted. Otherwise there are up to `MAX_TRIES` tries.
const CLOSE_ENOUGH: f64 = 0.001;
const MAX_TRIES: u32 = 4;
/// The report warns if the mixing misses by more than this, or the mean degree by more than this
/// share.
const TOLERANCE: f64 = 0.01;

settings! {
    /// The degrees and community sizes of LFR and ABCD.
    #[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
    #[non_exhaustive]
    pub struct PowerLaws {
        /// How many users there are.
        #[setting(shared USERS)]
        pub users: u32 = 1000,
        /// The mean number of friends. It decides the least degree.
        #[setting(shared MEAN_DEGREE)]
        pub mean_degree: f64 = 20.0,
        /// The highest degree that can be drawn.
        #[setting("Maximum degree", COUNT)]
        pub max_degree: u32 = 50,
        /// The exponent of the degrees.
        #[setting(shared DEGREE_EXPONENT)]
        pub degree_exponent: f64 = 2.0,
        /// Lower gives more large communities.
        #[setting("Exponent of the sizes", Kind::Number(0.0, 5.0), symbol("β"), expert)]
        pub size_exponent: f64 = 1.0,
        /// The fewest members that one has.
        #[setting("Smallest community", COUNT)]
        pub min_size: u32 = 20,
        /// The most members that one has.
        #[setting("Largest community", COUNT)]
        pub max_size: u32 = 100,
    }
    form_starts_with: ["users", "mean_degree", "max_degree", "min_size", "max_size"]
}

const COUNT: Kind = Kind::Whole(1, MAX_USERS as u64);

pub(super) const MEAN_DEGREE: Parameter = Parameter::new(
    "mean_degree",
    "Friends for each user",
    Kind::Number(1.0, MAX_USERS as f64),
    "On average.",
);
pub(super) const MIXING: Parameter = Parameter::new(
    "mixing",
    "Mixing",
    Kind::SHARE,
    "The share of links whose ends have no community in common.",
)
.symbol("μ");
pub(super) const DEGREE_EXPONENT: Parameter = Parameter::new(
    "degree_exponent",
    "Exponent of the degrees",
    Kind::Number(0.0, 5.0),
    "Lower gives more hubs.",
)
.symbol("γ")
.expert();

impl PowerLaws {
    /// Checks the settings for communities that have `seats` members in all, and that hold the
    /// share `inside` of each user's links.
    pub(super) fn check(&self, seats: u64, inside: f64) -> Result<(), Problem> {
        check_room(self.users, 0, Some(self.mean_degree))?;
        self.degrees()?;
        require!(
            self.min_size <= self.max_size,
            "network.min_size",
            "the smallest community cannot be larger than the largest, which has {}",
            counted(self.max_size, "member")
        );
        let largest = self.largest_size();
        require!(
            seats.div_ceil(largest.into()) <= seats / u64::from(self.min_size),
            "network.min_size",
            "no communities of {} to {} members add up to {}",
            thousands(self.min_size),
            thousands(largest),
            thousands(seats)
        );
        let most_inside = (inside * f64::from(self.max_degree)) as u32;
        require!(
            most_inside < largest,
            "network.max_size",
            "a user with {} has {} of them in their community, which therefore needs more than \
             {} members",
            counted(self.max_degree, "friend"),
            thousands(most_inside),
            thousands(largest)
        );
        Ok(())
    }

    fn largest_size(&self) -> u32 {
        self.max_size.min(self.users)
    }

    pub(super) fn degrees(&self) -> Result<Degrees, Problem> {
        Degrees::new(self.users, self.mean_degree, self.max_degree, self.degree_exponent)
    }

    /// Draws community sizes that add up to `seats`, in descending order.
    pub(super) fn sizes(&self, seats: u32, random: &mut Random) -> Vec<u32> {
        sizes::draw(seats, self.min_size..=self.largest_size(), self.size_exponent, random)
    }

    pub(super) fn size(&self) -> Size {
        Size::of(self.users, links_for(self.users, 0, Some(self.mean_degree)), false)
    }
}

/// Rounds up or down at random, with chances that preserve the mean.
pub(super) fn rounded_at_random(number: f64, random: &mut Random) -> u32 {
    (number + random.unit()) as u32
}

/// Repeats each index as often as its count says. This gives seats from community sizes, or link
/// ends from degrees.
pub(super) fn repeated(counts: &[u32]) -> Vec<u32> {
    let mut all = Vec::with_capacity(counts.iter().sum::<u32>() as usize);
    counts
        .iter()
        .zip(0..)
        .for_each(|(&count, at)| all.extend(std::iter::repeat_n(at, count as usize)));
    all
}

/// The mixing that random links would have, given each community's number of link ends.
pub(super) fn mixing_by_chance(volumes: &[f64]) -> f64 {
    let whole: f64 = volumes.iter().sum();
    1.0 - volumes.iter().map(|volume| volume / whole * volume / whole).sum::<f64>()
}

/// No more links can cross between communities than do by chance.
pub(super) fn check_mixing(mixing: f64, by_chance: f64) -> Result<(), Problem> {
    require!(
        mixing <= by_chance.max(0.0),
        "network.mixing",
        "with these communities it can be at most {}, where the links ignore them",
        decimal((by_chance * 1000.0).floor() / 1000.0, 3)
    );
    Ok(())
}

pub(super) fn share_a_community(memberships: &Groups, a: u32, b: u32) -> bool {
    let of_b = memberships.of(b);
    memberships.of(a).iter().any(|community| of_b.contains(community))
}

/// A benchmark's links and communities, while users are still numbered by their seats.
pub(super) struct Draft {
    pub pairing: Pairing,
    /// Each user's communities, in ascending order.
    pub memberships: Groups,
    /// The share of links whose ends have none in common.
    pub mixing: f64,
}

impl Draft {
    /// Unmatched link ends and the parity of each community bias the mixing. A draft that misses
    /// `target` is therefore made again with the aim shifted by the error, and the closest is kept.
    pub fn closest(target: f64, mut make: impl FnMut(f64) -> Self) -> Self {
        let (mut best, mut aim) = (make(target), target);
        let mut last = best.mixing;
        for _ in 1..MAX_TRIES {
            let next = (aim + target - last).clamp(0.0, 1.0);
            if (best.mixing - target).abs() <= CLOSE_ENOUGH || next == aim {
                break;
            }
            let draft = make(next);
            (aim, last) = (next, draft.mixing);
            if (last - target).abs() < (best.mixing - target).abs() {
                best = draft;
            }
        }
        best
    }

    /// Makes the network, with its users shuffled so that an id reveals nothing about the
    /// community.
    pub fn finish(self, mean_degree: f64, mixing: f64, random: &mut Random) -> Network {
        let seats = random.order(self.memberships.count());
        let graph = self.pairing.into_graph(&seats);
        let mut of_user = Groups::default();
        seats.iter().for_each(|&seat| of_user.push(self.memberships.of(seat).iter().copied()));
        let count = of_user.items().iter().max().map_or(0, |last| last + 1);
        let planted = Some(Cover::weighed(&graph, Labels::numbered(count), of_user));
        let achieved = 2.0 * f64::from(graph.links()) / f64::from(graph.users());
        let mut network = Network { planted, ..Network::plain(graph) };
        for (key, name, requested, achieved, tolerance) in [
            ("mean_degree", "mean degree", mean_degree, achieved, TOLERANCE * mean_degree),
            ("mixing", "mixing", mixing, self.mixing, TOLERANCE),
        ] {
            network.note_target(key, requested, achieved);
            if (achieved - requested).abs() > tolerance {
                network.warn(
                    WarningCode::TargetNotMet,
                    format!("network.{key}"),
                    format!(
                        "The {name} is {} instead of {}: the communities are too small or too few \
                         for these degrees.",
                        decimal(achieved, 3),
                        decimal(requested, 3)
                    ),
                );
            }
        }
        network
    }
}
