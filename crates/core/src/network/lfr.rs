use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::benchmark::{
    Draft, MIXING, Pairing, PowerLaws, repeated, rounded_at_random, seat, share_a_community,
};
use super::{Context, Network, Size};
use crate::graph::Groups;
use crate::problem::require;
use crate::settings::{Fields, Kind, Parameter, Settings, settings};
use crate::words::{counted, thousands};
use crate::{MAX_USERS, Problem, Random};

/// A membership that repeats another is swapped for one of so many others, or else refused.
const MOST_SWAPS: u32 = 1000;
/// All memberships together.
const MOST_SEATS: u64 = 4 * MAX_USERS as u64;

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
        /// Exactly so many.
        #[setting(
            "Users in several communities", Kind::Whole(0, MAX_USERS as u64), symbol("on"), expert,
        )]
        pub overlapping: u32 = 0,
        /// Their links inside communities are split evenly among them.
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

    fn check(&self) -> Result<(), Problem> {
        require!(
            self.overlapping <= self.laws.users,
            "network.overlapping",
            "there are only {}",
            counted(self.laws.users, "user")
        );
        require!(
            self.seats() <= MOST_SEATS,
            "network.memberships",
            "there can be at most {} memberships in all",
            thousands(MOST_SEATS)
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

    /// The communities of each place that a user can take, the overlapping places first.
    fn deal_memberships(&self, sizes: &[u32], random: &mut Random) -> Result<Groups, Problem> {
        let (mut seats, each) = (repeated(sizes), self.memberships as usize);
        let shared = self.overlapping as usize * each;
        if shared > 0 {
            random.shuffle(&mut seats);
        }
        // Whether the place that has a seat would be in `community` twice if the seat were.
        let repeats = |seats: &[u32], at: usize, community: u32| {
            let place = at - at % each..at - at % each + each;
            at < shared && place.into_iter().any(|other| other != at && seats[other] == community)
        };
        for at in 0..shared {
            if !repeats(&seats, at, seats[at]) {
                continue;
            }
            let mut others = (0..MOST_SWAPS).map(|_| random.below(seats.len() as u32) as usize);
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
        let mut places = Groups::default();
        let own = seats[..shared].chunks(each).chain(seats[shared..].chunks(1));
        own.for_each(|communities| places.push(communities.iter().copied()));
        places.sort_and_dedup();
        Ok(places)
    }
}

fn wire(
    degrees: &[u32],
    sizes: &[u32],
    places: &Groups,
    mixing: f64,
    random: &mut Random,
) -> Draft {
    let inside =
        |&degree: &u32| rounded_at_random((1.0 - mixing) * f64::from(degree), random).min(degree);
    let needs: Vec<u32> = degrees.iter().map(inside).collect();
    let room = |&community: &u32| sizes[community as usize] - 1;
    let capacities: Vec<u32> = places.iter().map(|own| own.iter().map(room).sum()).collect();
    let user_of = seat(&needs, &capacities, random);

    let mut outside: Vec<u32> = user_of.iter().map(|&user| degrees[user as usize]).collect();
    let mut pairing = Pairing::new(&outside);
    // By membership. The smallest community has the highest number and is served first, so that
    // the others take what it has no room for.
    let (mut shares, mut holders) = (vec![0; places.items().len()], vec![0; places.items().len()]);
    for (&user, place) in user_of.iter().zip(0..) {
        let mut left = needs[user as usize];
        for (slot, others) in places.slots(place).zip(1..places.of(place).len() as u32 + 1).rev() {
            let share = rounded_at_random(f64::from(left) / f64::from(others), random);
            (shares[slot], holders[slot]) =
                (share.min(left).min(room(&places.items()[slot])), place);
            left -= shares[slot];
            outside[place as usize] -= shares[slot];
        }
    }

    let mut ends = Vec::new();
    for slots in Groups::by_key(sizes.len() as u32, places.items()).iter() {
        ends.clear();
        for slot in slots.iter().map(|&slot| slot as usize) {
            ends.extend(std::iter::repeat_n(holders[slot], shares[slot] as usize));
        }
        // An odd end goes outside, or as often is joined by one from there.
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
        // Without overlap a place's community is one read away, which halves the cache misses.
        let (homes, overlaps) = (places.items(), places.items().len() > outside.len());
        let are_apart = |a: u32, b: u32| match overlaps {
            true => !share_a_community(places, a, b),
            false => homes[a as usize] != homes[b as usize],
        };
        pairing.pair(&mut repeated(&outside), are_apart, random);
    }
    let mixing = f64::from(pairing.links - within) / f64::from(pairing.links.max(1));
    Draft { pairing, memberships: places.clone(), mixing }
}
