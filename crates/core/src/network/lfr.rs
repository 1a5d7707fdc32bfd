use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::benchmark::{
    Draft, MIXING, Pairing, PowerLaws, repeated, rounded_at_random, seat, share_a_community,
};
use super::{Context, Network, Size};
use crate::graph::Groups;
use crate::problem::require;
use crate::settings::{Fields, Kind, Parameter, Settings, Unused, settings, unused_if};
use crate::words::{counted, thousands};
use crate::{MAX_USERS, Problem, Random};

/// A user's repeated membership is swapped with one of up to this many others, or else the settings
/// are refused.
const MAX_SWAPS: u32 = 1000;
/// The limit on all memberships together.
const MAX_SEATS: u64 = 4 * MAX_USERS as u64;

settings! {
    /// The LFR benchmark (Lancichinetti, Fortunato and Radicchi, 2008,
    /// <https://doi.org/10.1103/PhysRevE.78.046110>), with overlap (Lancichinetti and Fortunato,
    /// 2009, <https://doi.org/10.1103/PhysRevE.80.016118>). Every user has about the same mixing.
    ///
    /// Takes O(links · mean degree) time, and O(links) space.
    #[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
    #[non_exhaustive]
    pub struct Lfr {
        /// The users, their degrees and the communities' sizes.
        #[setting(group)]
        #[serde(flatten)]
        pub laws: PowerLaws,
        /// The share of links whose ends have no community in common.
        #[setting(shared MIXING)]
        pub mixing: f64 = 0.3,
        /// Exactly this many users belong to more than one community.
        #[setting(
            "Users in several communities", Kind::Whole(0, MAX_USERS as u64), symbol("on"), expert,
        )]
        pub overlapping: u32 = 0,
        /// How many communities each such user is in. The user's inside links are split evenly
        /// among those.
        #[setting("Communities for each of those", Kind::Whole(2, 20), symbol("om"), expert)]
        pub memberships: u32 = 2,
    }
    form_starts_with: ["users", "mean_degree", "mixing"]
}

impl Settings for Lfr {
    const LABEL: &str = "LFR benchmark";
    const HELP: &str = "The standard test of community detection. Communities may overlap.";
    const PARAMETERS: &[Parameter] = Self::FIELDS;
    const PLANTS_COMMUNITIES: bool = true;

    fn unused(&self) -> Vec<Unused> {
        unused_if(self.overlapping == 0, &["memberships"], "no user is in several communities")
    }

    fn check(&self) -> Result<(), Problem> {
        require!(
            self.overlapping <= self.laws.users,
            "network.overlapping",
            "there are only {}",
            counted(self.laws.users, "user")
        );
        require!(
            self.seats() <= MAX_SEATS,
            "network.memberships",
            "there can be at most {} memberships in all",
            thousands(MAX_SEATS)
        );
        let fewest = if self.overlapping == self.laws.users { self.memberships } else { 1 };
        self.laws.check(self.seats(), (1.0 - self.mixing) / f64::from(fewest))
    }
}

impl Lfr {
    fn seats(&self) -> u64 {
        u64::from(self.laws.users) + u64::from(self.overlapping) * u64::from(self.memberships - 1)
    }

    pub(super) fn size(&self) -> Size {
        self.laws.size()
    }

    pub(super) fn generate(&self, mut context: Context) -> Result<Arc<Network>, Problem> {
        let random = &mut context.random;
        let degrees = self.laws.degrees()?.draw(self.laws.users, random);
        let sizes = self.laws.sizes(self.seats() as u32, random);
        let memberships = self.deal_memberships(&sizes, random)?;
        let draft =
            Draft::closest(self.mixing, |aim| wire(&degrees, &sizes, &memberships, aim, random));
        Ok(Arc::new(draft.finish(self.laws.mean_degree, self.mixing, random)))
    }

    /// Deals out the communities of each position that a user can take. The positions with overlap
    /// come first.
    fn deal_memberships(&self, sizes: &[u32], random: &mut Random) -> Result<Groups, Problem> {
        let (mut seats, each) = (repeated(sizes), self.memberships as usize);
        let shared = self.overlapping as usize * each;
        if shared > 0 {
            random.shuffle(&mut seats);
        }
        // Whether giving seat `at` this community would put its position into the community twice.
        let repeats = |seats: &[u32], at: usize, community: u32| {
            let position = at - at % each..at - at % each + each;
            at < shared
                && position.into_iter().any(|other| other != at && seats[other] == community)
        };
        for at in 0..shared {
            if !repeats(&seats, at, seats[at]) {
                continue;
            }
            let mut others = (0..MAX_SWAPS).map(|_| random.below(seats.len() as u32) as usize);
            let fits = |&other: &usize| {
                !repeats(&seats, at, seats[other]) && !repeats(&seats, other, seats[at])
            };
            let Some(other) = others.find(fits) else {
                let message = format!(
                    "{} are too few or too uneven for {} to be in {} each; make them smaller",
                    counted(sizes.len() as u32, "community"),
                    counted(self.overlapping, "user"),
                    self.memberships
                );
                return Err(Problem::new("network.memberships", message));
            };
            seats.swap(at, other);
        }
        let mut positions = Groups::default();
        let by_position = seats[..shared].chunks(each).chain(seats[shared..].chunks(1));
        by_position.for_each(|communities| positions.push(communities.iter().copied()));
        positions.sort_and_dedup();
        Ok(positions)
    }
}

fn wire(
    degrees: &[u32],
    sizes: &[u32],
    positions: &Groups,
    mixing: f64,
    random: &mut Random,
) -> Draft {
    let inside =
        |&degree: &u32| rounded_at_random((1.0 - mixing) * f64::from(degree), random).min(degree);
    let needs: Vec<u32> = degrees.iter().map(inside).collect();
    let room = |&community: &u32| sizes[community as usize] - 1;
    let capacities: Vec<u32> =
        positions.iter().map(|communities| communities.iter().map(room).sum()).collect();
    let user_of = seat(&needs, &capacities, random);

    let mut outside: Vec<u32> = user_of.iter().map(|&user| degrees[user as usize]).collect();
    let mut pairing = Pairing::new(&outside);
    // These are indexed by membership. The smallest community has the highest number and is served
    // first, so that the others take the links that it has no room for.
    let (mut shares, mut holders) =
        (vec![0; positions.items().len()], vec![0; positions.items().len()]);
    for (&user, position) in user_of.iter().zip(0..) {
        let mut left = needs[user as usize];
        for (slot, others) in
            positions.slots(position).zip(1..positions.of(position).len() as u32 + 1).rev()
        {
            let share = rounded_at_random(f64::from(left) / f64::from(others), random);
            (shares[slot], holders[slot]) =
                (share.min(left).min(room(&positions.items()[slot])), position);
            left -= shares[slot];
            outside[position as usize] -= shares[slot];
        }
    }

    let mut ends = Vec::new();
    for slots in Groups::by_key(sizes.len() as u32, positions.items()).iter() {
        ends.clear();
        for slot in slots.iter().map(|&slot| slot as usize) {
            ends.extend(std::iter::repeat_n(holders[slot], shares[slot] as usize));
        }
        // With an odd number of ends, one moves outside, or equally often one from outside moves
        // in.
        let member = holders[random.pick(slots).unwrap_or_default() as usize];
        if ends.len() % 2 == 1 && outside[member as usize] > 0 && random.chance(0.5) {
            outside[member as usize] -= 1;
            ends.push(member);
        }
        pairing
            .pair(&mut ends, |_, _| true, random)
            .iter()
            .for_each(|&end| outside[end as usize] += 1);
    }
    let within = pairing.links;
    if mixing > 0.0 {
        // Without overlap a position's community takes a single read, which halves the cache
        // misses.
        let (homes, overlaps) = (positions.items(), positions.items().len() > outside.len());
        let are_apart = |a: u32, b: u32| match overlaps {
            true => !share_a_community(positions, a, b),
            false => homes[a as usize] != homes[b as usize],
        };
        pairing.pair(&mut repeated(&outside), are_apart, random);
    }
    let mixing = f64::from(pairing.links - within) / f64::from(pairing.links.max(1));
    Draft { pairing, memberships: positions.clone(), mixing }
}
